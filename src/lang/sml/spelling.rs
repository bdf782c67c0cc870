//! How terms spell names.
//!
//! A term and its definitions have one scope, where the program had many. So a name that would
//! clash there gets another spelling:
//!
//! | In the program | In a term |
//! |---|---|
//! | The `x` of structure `S` | `S'x` |
//! | A constructor or a type whose name is taken | `Green'1` |
//! | A constructor of the Basis whose name the program has taken | `List.Empty` |
//! | A symbolic name that needs any of those, or a subscript | `op'plus_1` |

use foldhash::HashMap;

use super::meaning::{Constructor, Representation};
use crate::syntax::{Datum, Symbol, Tree};

/// The constants that terms spell differently, by the symbols that are their values. A constructor
/// that takes an argument is spelt as its built-in is named.
#[derive(Clone, Default)]
pub struct Spellings(HashMap<Symbol, Symbol>);

impl Spellings {
    pub fn of_constant(&self, constant: Symbol) -> Symbol {
        self.0.get(&constant).copied().unwrap_or(constant)
    }

    pub fn of(&self, tree: &Tree, constructor: &Constructor) -> Symbol {
        match constructor.making {
            Representation::Constant(Datum::Symbol(constant)) => self.of_constant(constant),
            Representation::Record(record) | Representation::Local { record, .. } => {
                tree.records[record].procedures[0].reference.name.symbol
            }
            Representation::Constant(_) | Representation::Unknown { .. } => constructor.name,
            Representation::Cons | Representation::Ref => constructor.name,
        }
    }

    pub fn change(&mut self, tree: &mut Tree, constructor: &Constructor, spelling: Symbol) {
        match constructor.making {
            Representation::Constant(Datum::Symbol(constant)) => {
                _ = self.0.insert(constant, spelling)
            }
            Representation::Record(record) | Representation::Local { record, .. } => {
                tree.records[record].procedures[0].reference.name.symbol = spelling;
            }
            Representation::Constant(_) | Representation::Unknown { .. } => {}
            Representation::Cons | Representation::Ref => {}
        }
    }
}

/// The `number`th other spelling of a name.
pub fn numbered(name: Symbol, number: usize) -> Symbol {
    Symbol::new(&definable(&format!("{name}'{number}")))
}

/// `name` as an identifier that a declaration can bind. That has no dots, and has either letters or
/// symbols, but not both.
pub fn definable(name: &str) -> String {
    if !name.contains(|letter: char| letter.is_alphanumeric()) {
        return name.into();
    }
    let (mut spelt, mut is_after_symbol) = (String::new(), false);
    for letter in name.chars() {
        let word = word_for(letter);
        match word {
            Some(word) if is_after_symbol => spelt.extend(["'", word]),
            Some(word) => spelt.extend(["op'", word]),
            None => spelt.push(if letter == '.' { '\'' } else { letter }),
        }
        is_after_symbol = word.is_some();
    }
    spelt
}

fn word_for(symbol: char) -> Option<&'static str> {
    const SYMBOLS: &str = "!%&$#+-/:<=>?@\\~`^|*";
    const WORDS: &str = "bang percent amp dollar hash plus minus slash colon less equal greater \
        query at backslash tilde tick caret bar star";
    WORDS.split(' ').nth(SYMBOLS.find(symbol)?)
}
