//! The libraries that a program asks for, and what its own modules take from each other. What is
//! in a library is the language's business.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::{FileId, Span, Symbol};

#[derive(Clone, Debug)]
pub struct Import {
    pub library: String,
    pub names: Selection,
    /// The file that asks for it.
    pub file: FileId,
}

/// Which of a library's names are wanted.
#[derive(Clone, Debug)]
pub enum Selection {
    All,
    Only(Vec<Symbol>),
    Except(Vec<Symbol>),
    /// Some, each under another name, which leads to its own.
    Renamed(Rc<HashMap<Symbol, Symbol>>),
}

impl Selection {
    /// What the library itself calls this name, if that is wanted.
    pub fn original<'a>(&self, name: &'a str) -> Option<&'a str> {
        let is_among = |symbols: &[Symbol]| symbols.iter().any(|symbol| symbol.as_str() == name);
        match self {
            Selection::All => Some(name),
            Selection::Only(symbols) => is_among(symbols).then_some(name),
            Selection::Except(symbols) => (!is_among(symbols)).then_some(name),
            Selection::Renamed(originals) => {
                originals.get(&Symbol::new(name)).map(|it| it.as_str())
            }
        }
    }
}

/// A name in the namespace of one module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Qualified {
    pub namespace: u32,
    pub name: Symbol,
}

#[derive(Clone, Debug, Default)]
pub struct Modules {
    /// The namespaces whose definitions others see only through `links`.
    pub sealed: HashSet<u32>,
    /// The definition that each imported name stands for.
    pub links: HashMap<Qualified, Qualified>,
    /// For each name that a reader has itself found to be global, the namespace that defines it.
    pub definers: HashMap<Span, u32>,
}
