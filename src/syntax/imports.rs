//! The libraries that a program asks for. What is in them is the language's business.

use super::{FileId, Symbol};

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
}

impl Selection {
    pub fn includes(&self, name: &str) -> bool {
        let is_among = |symbols: &[Symbol]| symbols.iter().any(|symbol| symbol.as_str() == name);
        match self {
            Selection::All => true,
            Selection::Only(symbols) => is_among(symbols),
            Selection::Except(symbols) => !is_among(symbols),
        }
    }
}
