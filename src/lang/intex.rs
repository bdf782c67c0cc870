//! The header of a program in Bindex and in HOFL, where Intex numbers its arguments: `(intex 2 (+ $1 $2))`.

use super::sexp::{Item, Sexp};
use crate::syntax::{Datum, Name, Number, Span, Symbol};

pub const SHAPE: &str = "(intex COUNT BODY), with a count of at most 10,000";
const MOST_ARGUMENTS: usize = 10_000;

/// The parameters that `list` declares, after the word `header`.
pub fn parameters(header: &str, list: &Sexp) -> Option<Vec<Name>> {
    if header != "intex" {
        return list.names();
    }
    let last = count(list).filter(|&last| last <= MOST_ARGUMENTS)?;
    Some((1..=last).map(|number| argument(number, list.span.before())).collect())
}

pub fn count(form: &Sexp) -> Option<usize> {
    let Item::Atom(Datum::Number(Number::Integer(n))) = &form.item else { return None };
    n.try_into().ok()
}

pub fn argument(number: usize, span: Span) -> Name {
    Name { symbol: Symbol::new(&format!("${number}")), span }
}
