//! Writing atoms: the values that have no parts, and need no heap.

use crate::lang::scheme::dialect::Writing;
use crate::lang::scheme::escapes::{character, quoted};
use crate::lang::scheme::numerals;
use crate::lang::scheme::tokens::is_in_word;
use crate::lang::token::CURLY_QUOTES;
use crate::machine::MAX_PRINTED;
use crate::syntax::{Datum, LetterCase, Singleton, Symbol, TopLevelKind, Tree};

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
        Singleton::Picture(index) => tree.pictures[index as usize].token.as_str(),
        Singleton::Keyword(keyword) => keyword.as_str(),
        Singleton::Regexp { text, is_perls } => Symbol::new(&regexp(text, is_perls)).as_str(),
        Singleton::TopLevel(kind, number) => match kind {
            TopLevelKind::User => "user-initial-environment",
            TopLevelKind::System => "system-global-environment",
            TopLevelKind::Standard => "(environment '(scheme base))",
            TopLevelKind::Report => "(scheme-report-environment 5)",
            TopLevelKind::Base => "(make-base-namespace)",
            TopLevelKind::Anchored => tree.evaluated.anchors[number as usize].0.as_str(),
            TopLevelKind::Empty => "(make-empty-namespace)",
        },
    }
}

pub(super) fn regexp(text: Symbol, is_perls: bool) -> String {
    let mark = if is_perls { "#px" } else { "#rx" };
    format!("{mark}{}", quoted(text.as_str().chars(), '"', Writing::Racket))
}

/// A symbol, quoted only if it would otherwise be read as something else.
pub(super) fn symbol_name(name: &str, writing: Writing, case: LetterCase) -> String {
    let is_special = |c: char| {
        !is_in_word(c)
            || "|\\".contains(c)
            || case == LetterCase::Folded && c.to_lowercase().ne([c])
    };
    let has_special_start = match writing == Writing::Mit {
        true => name.starts_with('#') || name.starts_with(CURLY_QUOTES),
        false => name.starts_with('#') && !name.starts_with("#%"),
    };
    let is_bare = !name.contains(is_special)
        && !has_special_start
        && !matches!(name, "" | ".")
        && !numerals::is_number(writing, name)
        && !numerals::is_extflonum(writing, name)
        && !numerals::is_complex(name);
    if is_bare {
        name.into()
    } else if writing == Writing::Mit {
        quoted(name.chars(), '|', writing)
    } else if !name.contains('|') {
        format!("|{name}|")
    } else {
        // Racket has no escapes between bars, so a name with a bar in it takes backslashes.
        let escaped = name.char_indices().flat_map(|(at, c)| {
            (is_special(c) || at == 0 && has_special_start).then_some('\\').into_iter().chain([c])
        });
        escaped.collect()
    }
}

/// A symbol as the reference's `write` gives it, in a program that is read with this letter case.
pub fn written_symbol(name: &str, writing: Writing, case: LetterCase) -> String {
    // MIT Scheme reads `1st` and `a#`, but writes bars around what R7RS does not allow.
    let is_nonstandard = name.starts_with(|c: char| c.is_ascii_digit())
        || name.contains('#')
        || name.contains(CURLY_QUOTES);
    if writing == Writing::Mit && is_nonstandard {
        return quoted(name.chars(), '|', writing);
    }
    // DrRacket's header folds case only while its file is read.
    symbol_name(name, writing, if writing.is_teaching() { LetterCase::Kept } else { case })
}

/// The text of an atom in code, such as one inside a quasi-quotation.
pub fn datum_atom(writing: Writing, case: LetterCase, datum: &Datum) -> String {
    match datum {
        Datum::Bool(truth) => if *truth { "#t" } else { "#f" }.into(),
        Datum::Number(number) => numerals::write(writing, number, MAX_PRINTED),
        Datum::Char(c) => character(*c, writing),
        Datum::Text(text) => quoted(text.chars(), '"', writing),
        Datum::Symbol(symbol) => symbol_name(symbol.as_str(), writing, case),
        &Datum::Singleton(Singleton::Regexp { text, is_perls }) => regexp(text, is_perls),
        // The caller writes the data that have parts.
        Datum::List(..)
        | Datum::Vector(_)
        | Datum::Unquote(_)
        | Datum::Splice(_)
        | Datum::Void
        | Datum::Singleton(_)
        | Datum::Builtin(_) => "#!unspecific".into(),
    }
}
