//! Interned names.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

#[derive(Default)]
struct Table {
    texts: Vec<&'static str>,
    symbols: HashMap<&'static str, Symbol>,
    bytes: usize,
}

thread_local!(static TABLE: RefCell<Table> = RefCell::default());

impl Symbol {
    pub fn new(text: &str) -> Self {
        const ENTRY_BYTES: usize = 64;
        TABLE.with_borrow_mut(|table| {
            if let Some(&known) = table.symbols.get(text) {
                return known;
            }
            let (symbol, text) = (Symbol(table.texts.len() as u32), &*String::leak(text.into()));
            table.texts.push(text);
            table.symbols.insert(text, symbol);
            table.bytes += text.len() + ENTRY_BYTES;
            symbol
        })
    }

    /// A symbol that prints as `text` and that no program can write.
    pub fn unique(text: &'static str) -> Self {
        TABLE.with_borrow_mut(|table| {
            table.texts.push(text);
            Symbol(table.texts.len() as u32 - 1)
        })
    }

    pub fn as_str(self) -> &'static str {
        TABLE.with_borrow(|table| table.texts[self.0 as usize])
    }

    /// The memory that all symbols take. It is never given back.
    pub fn table_bytes() -> usize {
        TABLE.with_borrow(|table| table.bytes)
    }
}

/// Whether `Total` and `total` are two names or one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LetterCase {
    #[default]
    Kept,
    Folded,
}

impl LetterCase {
    /// The name that a word stands for.
    pub fn symbol(self, word: &str) -> Symbol {
        match self {
            LetterCase::Kept => Symbol::new(word),
            LetterCase::Folded => Symbol::new(&word.to_lowercase()),
        }
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.as_str().fmt(f)
    }
}
