//! Source text, diagnostics, the tree that all languages share, and scope analysis.
//! Nothing here evaluates.

pub mod alpha;
mod building;
mod control;
mod convention;
mod datum;
mod diagnostic;
mod expansion;
mod iteration;
mod modules;
mod node;
pub mod occurrences;
mod pattern;
mod record;
mod resolve;
mod scope;
mod source;
mod symbol;
pub mod text;
mod tree;
mod typing;

pub use building::{MAX_DEPTH, MAX_NESTING};
pub use control::{ControlForm, Formals, FormalsId, Reach, ValuesForm};
pub use convention::{Convention, ConventionId, Formal};
pub use datum::{Datum, MAX_DIGITS, Number, Singleton};
pub use diagnostic::{Diagnostic, Limit, Problem};
pub use expansion::{Expansion, Macros, RuleNames, Template};
pub use iteration::{Inside, Iteration, IterationId, Yield};
pub use modules::{Modules, Qualified};
pub use node::{
    Address, ClauseForm, IfForm, Kind, LastPart, LetForm, LoopForm, Name, Node, Order, Reference,
    Testing,
};
pub use pattern::{ClauseOf, Items, Pattern, Patterns, PatternsId, Piece, Repeated};
pub use record::{
    Field, FieldTest, FieldTests, RecordOperation, RecordOrigin, RecordProcedure, RecordType,
    structure_procedures,
};
pub use resolve::{Addressing, Resolver};
pub use scope::{Enclosure, Global, GlobalId, Scope, ScopeId, ScopeKind, Variable, VariableId};
pub use source::{FileId, MAX_SOURCE_BYTES, Position, SourceFile, Sources, Span};
pub use symbol::{LetterCase, Symbol, SymbolMap};
pub use tree::{
    BuiltinId, ConstantId, NodeId, RecordId, Refusal, RefusalId, Role, Signature, TopLevel, Tree,
};
pub use typing::{Checking, Echo, Statics, Typing, Viewpoint};

/// Declares a typed index, and lets it index the vector of what it names.
macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident $(for $item:ty)?) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        $(
            impl std::ops::Index<$name> for Vec<$item> {
                type Output = $item;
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
