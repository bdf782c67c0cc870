//! Checks. Each call of one is put inside a node that catches its failure.

use super::imports::string;
use super::{Read, Reader};
use crate::lang::scheme::builtins;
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
            | "check-random"
    )
}

pub(super) fn is_check(keyword: &str) -> bool {
    builtins::is_check(keyword) || matches!(keyword, "check-error" | "check-match")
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
            ("check-random", operands) => {
                let mut parts = vec![self.expression(&items[0])?];
                for operand in operands {
                    let node = self.expression(operand)?;
                    parts.push(self.tree.add(Kind::Seeded, operand.span, vec![node])?);
                }
                self.tree.add(Kind::Call, form.span, parts)?
            }
            ("check-match", [subject, pattern, guard @ ..]) if guard.len() <= 1 => {
                let subject = self.expression(subject)?;
                let clause =
                    self.clause_of(form.span, &[pattern], guard.first(), |reader, _| {
                        reader.void(form.span)
                    })?;
                self.add_match(form, vec![subject], vec![clause])?
            }
            ("check-match", _) => {
                return Err(self.malformed(form, "a value, a pattern, and perhaps a test"));
            }
            (keyword, operands) => {
                let operator = self.expression(&items[0])?;
                self.call_of_check(form, keyword, operator, operands)?
            }
        };
        self.as_check(form, checked)
    }

    /// Inside a test case, a failure ends the case, which is then the one check that counts.
    pub(super) fn as_check(&mut self, form: &Sexp, checked: NodeId) -> Read {
        if self.open_test_cases > 0 {
            Ok(checked)
        } else {
            self.tree.add(Kind::Check, form.span, vec![checked])
        }
    }

    pub(super) fn call_of_check(
        &mut self,
        form: &Sexp,
        keyword: &str,
        operator: NodeId,
        operands: &[Sexp],
    ) -> Read {
        let mut parts = vec![operator];
        for (index, operand) in operands.iter().enumerate() {
            parts.push(match (keyword, index, operand.list()) {
                ("check-exn", 0, Some([_, pattern]))
                    if matches!(operand.head(), "#rx" | "#px" | "regexp" | "pregexp") =>
                {
                    self.expected_words(pattern)?
                }
                _ => self.expression(operand)?,
            });
        }
        self.tree.add(Kind::Call, form.span, parts)
    }

    /// A predicate of errors, for a regular expression that is only text.
    fn expected_words(&mut self, pattern: &Sexp) -> Read {
        let is_special = |c| r"\.*+?|^$()[]{}".contains(c);
        if string(pattern).is_none_or(|text| text.contains(is_special)) {
            return Err(
                self.unsupported(pattern.span, "a regular expression that is more than plain text")
            );
        }
        let text = self.expression(pattern)?;
        self.call_of_builtin("%says", pattern.span, &[text])
    }
}
