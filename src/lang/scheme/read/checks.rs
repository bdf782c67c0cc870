//! Checks. Each call of one is put inside a node that catches its failure.

use super::{Read, Reader};
use crate::lang::sexp::Sexp;
use crate::syntax::*;

/// The teaching languages' checks. At top level they run last, so they may use any definition.
pub fn is_test(keyword: &str) -> bool {
    matches!(
        keyword,
        "check-expect"
            | "check-within"
            | "check-error"
            | "check-satisfied"
            | "check-member-of"
            | "check-range"
    )
}

pub(super) fn is_check(keyword: &str) -> bool {
    keyword.starts_with("check-") && crate::lang::scheme::builtins::exists(keyword)
        || keyword == "check-error"
}

impl Reader<'_> {
    pub(super) fn check(&mut self, form: &Sexp, items: &[Sexp]) -> Read {
        let checked = match (items[0].word(), &items[1..]) {
            (keyword @ "check-error", [failing, message @ ..]) if message.len() <= 1 => {
                // As in Racket, the message is evaluated first.
                let mut children = self.expressions(message)?;
                children.push(self.expression(failing)?);
                self.tree.add(Kind::ExpectError { keyword }, form.span, children)?
            }
            ("check-error", _) => {
                return Err(self.malformed(form, "an expression, and perhaps a message"));
            }
            _ => {
                let parts = self.expressions(items)?;
                self.tree.add(Kind::Call, form.span, parts)?
            }
        };
        self.tree.add(Kind::Check, form.span, vec![checked])
    }
}
