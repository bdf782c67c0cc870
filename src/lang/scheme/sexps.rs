//! Scheme text → S-expressions.

use super::dialect::Writing;
use super::{escapes, numerals, tokens};
use crate::lang::sexp::{self, Sexp};
use crate::lang::token::{Class, Tokens, normalized};
use crate::syntax::{Datum, Diagnostic, FileId, Symbol, Tree};

pub fn all(writing: Writing, tree: &Tree, file: FileId) -> Result<Vec<Sexp>, Diagnostic> {
    sexp::read_all(Tokens::new(tree, file, tokens::split)?, &|token, class| {
        atom(writing, token, class)
    })
}

/// It is an error if the file has any more.
pub fn one(writing: Writing, tree: &Tree, file: FileId) -> Result<Sexp, Diagnostic> {
    sexp::read_one(Tokens::new(tree, file, tokens::split)?, &|token, class| {
        atom(writing, token, class)
    })
}

/// The value of a number, a boolean, a character, a string, or a name between bars.
fn atom(writing: Writing, token: &str, class: Class) -> Result<Datum, Diagnostic> {
    if class == Class::Number {
        let number = numerals::parse(&normalized(token), 10, writing.is_teaching())?;
        return number
            .map(Datum::Number)
            .ok_or_else(|| Diagnostic::invalid("this is not a number"));
    }
    if let Some(name) = token.strip_prefix("#\\") {
        let unknown = || Diagnostic::invalid("expected a character, as in #\\a or #\\space");
        return escapes::named_character(name).map(Datum::Char).ok_or_else(unknown);
    }
    let inside = || &token[1..token.len() - 1];
    Ok(match token {
        "#t" | "#T" | "#true" => Datum::Bool(true),
        "#f" | "#F" | "#false" => Datum::Bool(false),
        _ if token.starts_with('#') => Datum::Void,
        _ if class != Class::Word => Datum::Text(escapes::unescape(inside(), writing).into()),
        _ if writing == Writing::Mit => {
            Datum::Symbol(Symbol::new(&escapes::unescape(inside(), writing)))
        }
        _ => Datum::Symbol(Symbol::new(inside())),
    })
}
