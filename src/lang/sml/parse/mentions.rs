//! Which modules a text names. That says which parts of the Basis it needs, and which files of a
//! CM group must come before it.

use std::collections::BTreeMap;

use crate::syntax::{Name, Span};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum ModuleKind {
    Structure,
    Signature,
    Functor,
}

pub type Module = (ModuleKind, &'static str);

#[derive(Default)]
pub struct Mentions {
    /// Each module that is named, with the first place at which the text itself has not declared it.
    pub all: BTreeMap<Module, Option<Span>>,
    /// The modules that the text has declared, and whose scopes have not ended.
    pub declared: Vec<Module>,
}

impl Mentions {
    pub(super) fn declare(&mut self, kind: ModuleKind, name: Name) {
        self.declared.push((kind, name.symbol.as_str()));
    }

    pub(super) fn add(&mut self, kind: ModuleKind, name: Name) {
        let module = (kind, name.symbol.as_str());
        let first_free = self.all.entry(module).or_default();
        if first_free.is_none() && !self.declared.contains(&module) {
            *first_free = Some(name.span);
        }
    }
}
