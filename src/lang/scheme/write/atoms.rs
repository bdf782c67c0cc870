//! How to spell what has no parts, and needs no heap.

use crate::lang::scheme::dialect::Writing;
use crate::lang::scheme::escapes::{character, quoted};
use crate::lang::scheme::numerals;
use crate::lang::token::is_plain;
use crate::machine::MAX_PRINTED;
use crate::syntax::{Datum, LetterCase, Singleton, Symbol, Tree, text};

pub fn expression_for(singleton: Singleton, writing: Writing, tree: &Tree) -> &'static str {
    let has_eof = writing.prints_expressions() || tree.global_names.has(Symbol::new("eof"));
    match singleton {
        Singleton::InputPort => "(current-input-port)",
        Singleton::ErrorPort => "(current-error-port)",
        Singleton::Marks => "(current-continuation-marks)",
        Singleton::EndOfFile if !has_eof => "(eof-object)",
        Singleton::OutputPort => "(current-output-port)",
        Singleton::EndOfFile => "eof",
        Singleton::EmptyStream => "empty-stream",
        Singleton::EmptyImage => "empty-image",
        Singleton::Keyword(keyword) => keyword.as_str(),
    }
}

pub(super) fn symbol_name(name: &str, writing: Writing, case: LetterCase) -> String {
    let is_bare = name.chars().all(|c| is_plain(c) && !"\"`,|\\".contains(c) || c == '’')
        && !matches!(name, "" | ".")
        && !name.starts_with('\'')
        && (!name.starts_with('#') || name.starts_with("#:") || name.starts_with("#%"))
        && !numerals::is_number(name)
        && !numerals::is_complex(name)
        && (case == LetterCase::Kept || name.to_lowercase() == name);
    // Racket has no escapes between bars.
    let is_verbatim =
        writing != Writing::Mit && !name.contains(|c| c == '|' || text::is_control(c));
    if is_bare {
        name.into()
    } else if is_verbatim {
        format!("|{name}|")
    } else {
        quoted(name.chars(), '|', Writing::Mit)
    }
}

/// A literal that has no value of its own, as part of a quasi-quotation.
pub fn datum_atom(writing: Writing, case: LetterCase, datum: &Datum) -> String {
    match datum {
        Datum::Bool(truth) => if *truth { "#t" } else { "#f" }.into(),
        Datum::Number(number) => numerals::write(writing, number, MAX_PRINTED),
        Datum::Char(c) => character(*c, writing),
        Datum::Text(text) => quoted(text.chars(), '"', writing),
        Datum::Symbol(symbol) => symbol_name(symbol.as_str(), writing, case),
        // The template itself writes those that have parts.
        Datum::List(..)
        | Datum::Vector(_)
        | Datum::Unquote(_)
        | Datum::Splice(_)
        | Datum::Void
        | Datum::Singleton(_)
        | Datum::Builtin(_) => "#!unspecific".into(),
    }
}
