//! What the checker knows before a program and after it. The REPL and the debugger go on from there.

use std::any::Any;
use std::collections::BTreeMap;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::sights::ScopeIndex;
use super::{Check, Checker, CopyId, Environment, TypeName};
use crate::lang::sml::meaning::{Denotation, Member};
use crate::lang::sml::parse::ast::{Expression, Identifier};
use crate::lang::sml::parse::{Fixities, Parser};
use crate::lang::sml::spelling::Spellings;
use crate::lang::sml::types::{Naming, Tycon, Type, TypePrinter, Types};
use crate::syntax::{
    Diagnostic, FileId, Problem, RecordId, SourceFile, Statics, Symbol, Tree, Viewpoint,
};

#[derive(Clone)]
pub struct StaticBasis {
    pub fixities: Fixities,
    pub spellings: Spellings,
    /// The type that each local exception carries, as terms write it.
    pub carried_types: HashMap<RecordId, String>,
    /// The spellings that the program's constructors have, and those of its types.
    pub(super) constructor_names: HashSet<Symbol>,
    pub(super) type_names: HashSet<Symbol>,
    /// The error for a free variable, which stops a run but no analysis.
    pub unbound: Option<Diagnostic>,
    pub(super) types: Types,
    pub(super) basis: Rc<Environment>,
    pub(super) members: fn(&str) -> Vec<Member>,
    /// The structures of the Basis whose values have been declared.
    pub(super) structures_declared: Vec<&'static str>,
    pub(super) top: Environment,
    pub(super) sights: ScopeIndex,
    pub(super) datatypes: BTreeMap<Tycon, TypeName>,
    /// The type of each top-level binding.
    pub(super) echoed: Vec<Type>,
    /// How many namespaces have been handed out.
    pub(super) namespaces: u32,
    /// How many copies of text have been checked.
    pub(super) copies: u32,
    /// The copy that each top-level form of the tree has been made from.
    pub copy_of_form: Vec<CopyId>,
    /// Whether the Basis itself is being declared.
    pub(super) is_being_made: bool,
}

impl StaticBasis {
    pub fn of(tree: &Tree) -> Option<&StaticBasis> {
        StaticBasis::within(tree.typing.statics.as_deref()?)
    }

    pub fn within(statics: &dyn Statics) -> Option<&StaticBasis> {
        (statics as &dyn Any).downcast_ref()
    }

    /// Makes names mean what they do at `viewpoint`. A name that means nothing there keeps the
    /// meaning that it has at the end of the program.
    pub fn look_from(&mut self, Viewpoint { place, form, .. }: Viewpoint) {
        let copy = form.and_then(|form| self.copy_of_form.get(form)).copied();
        self.top.extend(self.sights.at(place, copy));
    }

    /// Parses a file that holds one expression, and declares what that needs of the Basis.
    pub fn parse_expression(&mut self, tree: &mut Tree, file: FileId) -> Check<Expression> {
        let mut parser = Parser::new(tree, file, self.fixities.clone())?;
        let (expression, mentions) = (parser.whole_expression()?, parser.mentions);
        self.declare_needed(tree, &mentions).map(|()| expression)
    }

    pub(super) fn new_copy(&mut self) -> CopyId {
        self.copies += 1;
        CopyId(self.copies)
    }

    /// What a name of the Basis means, whatever the program has declared.
    pub fn meaning_in_basis(&self, identifier: &Identifier) -> Option<Denotation> {
        let structure = self.basis.at(&identifier.structures)?;
        Some(structure.values.get(&identifier.name)?.meaning.clone())
    }
}

impl Statics for StaticBasis {
    fn type_of(&self, tree: &Tree, text: &str, viewpoint: Viewpoint) -> Check<String> {
        let mut known = self.clone();
        known.look_from(viewpoint);
        let mut scratch = Tree::default();
        scratch.sources = tree.sources.clone();
        let file = scratch.sources.add(SourceFile::new("expression", text));
        let expression = known.parse_expression(&mut scratch, file)?;
        let found = Checker::new(&mut scratch, &mut known).type_of(&expression);
        let found = found.map_err(|error| Diagnostic { problem: Problem::Invalid, ..error })?;
        Ok(TypePrinter::new(&known.types, Naming::Answers).of(found))
    }
}
