//! Source text, diagnostics, the tree that all languages share, and scope analysis.
//! Nothing here evaluates.

pub mod alpha;
mod building;
mod datum;
mod diagnostic;
pub mod markup;
pub mod occurrences;
mod resolve;
mod source;
mod symbol;
pub mod text;
mod tree;

pub use building::{MAX_DEPTH, MAX_NESTING};
pub use datum::{BuiltinId, Datum, MAX_DIGITS, Number, Singleton, TopLevelKind};
pub use diagnostic::{Diagnostic, Limit, Problem};
pub use resolve::{Addressing, Resolver};
pub use source::{FileId, MAX_SOURCE_BYTES, Position, SourceFile, Sources, Span};
pub use symbol::{LetterCase, Symbol, SymbolMap};
pub use tree::control::{ControlForm, Formals, Reach, ValuesForm};
pub use tree::convention::{Convention, Formal};
pub use tree::evaluated::{Code, Evaluated, EvaluatedPiece};
pub use tree::expansion::{Expansion, Macros, RuleNames, Template};
pub use tree::iteration::{Inside, Iteration, Yield};
pub use tree::modules::{Modules, Qualified};
pub use tree::node::{ClauseForm, IfForm, Kind, LastPart, LetForm, LoopForm, Node, Order, Testing};
pub use tree::pattern::{ClauseOf, Items, Pattern, Patterns, Piece, Repeated};
pub use tree::record::{
    Field, FieldTest, FieldTests, RecordOperation, RecordOrigin, RecordProcedure, RecordType,
    structure_procedures,
};
pub use tree::reference::{Address, Name, Reference};
pub use tree::scope::{Enclosure, Global, Scope, ScopeKind, Variable};
pub use tree::typing::{Checking, Echo, Statics, Typing, Viewpoint};
pub use tree::{
    ConstantId, ConventionId, FormalsId, GlobalId, IterationId, NodeId, PastedPicture, PatternsId,
    RecordId, Refusal, RefusalId, Role, ScopeId, Signature, TopLevel, Tree, VariableId,
};

/// Declares a typed index, and lets it index the vector of what it names.
macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident $(for $item:ty)?) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        $(
            impl std::ops::Index<$name> for Vec<$item> {
                type Output = $item;
                #[inline]
                fn index(&self, id: $name) -> &$item {
                    &self[id.index()]
                }
            }

            impl std::ops::IndexMut<$name> for Vec<$item> {
                fn index_mut(&mut self, id: $name) -> &mut $item {
                    &mut self[id.index()]
                }
            }
        )?
    };
}
pub(crate) use index_type;
