//! rackunit's cases and suites. A case is one check around a body, and a suite is a procedure of no
//! arguments that runs its parts.

use super::checks::is_check;
use super::{Read, Reader};
use crate::lang::scheme::builtins;
use crate::lang::sexp::Sexp;
use crate::syntax::*;

/// The check that a form such as `test-equal?` gives a name to.
fn check_named_by(keyword: &str) -> Option<String> {
    let check = match keyword.strip_prefix("test-")? {
        "check" => "check".into(),
        rest => format!("check-{rest}"),
    };
    builtins::is_check(&check).then_some(check)
}

impl Reader<'_> {
    pub(super) fn is_case_or_suite(&self, keyword: &str) -> bool {
        let is_form = matches!(keyword, "test-case" | "test-begin" | "test-suite")
            || check_named_by(keyword).is_some();
        is_form && self.names.origin(keyword).is_some()
    }

    /// A name is for Racket's reports. stepex's give the place instead, so it is not evaluated.
    pub(super) fn case_or_suite(&mut self, form: &Sexp, keyword: &str, parts: &[Sexp]) -> Read {
        let checked = match (keyword, parts) {
            ("test-suite", [_, parts @ ..]) => return self.suite(form, parts),
            ("test-case", [_]) | ("test-begin", []) => self.void(form.span)?,
            ("test-case", [_, body @ ..]) | ("test-begin", body) => {
                self.open_test_cases += 1;
                let body = self.block(body);
                self.open_test_cases -= 1;
                body?
            }
            (_, [_, operands @ ..]) if let Some(check) = check_named_by(keyword) => {
                let operator = self.tree.add_reference(Name {
                    symbol: Symbol::new(&check),
                    span: form.span.before(),
                })?;
                self.call_of_check(form, &check, operator, operands)?
            }
            _ => return Err(self.malformed(form, "a name, and then the rest")),
        };
        self.as_check(form, checked)
    }

    pub(super) fn suite_definition(&mut self, form: &Sexp, parts: &[Sexp]) -> Read {
        let [name, parts @ ..] = parts else {
            return Err(self.malformed(form, "a name and tests"));
        };
        let suite = self.suite(form, parts)?;
        self.tree.add_definition(self.name(name)?, suite, form.span)
    }

    fn suite(&mut self, form: &Sexp, parts: &[Sexp]) -> Read {
        if let Some(option) = parts.iter().find(|part| part.word().starts_with("#:")) {
            return Err(self.unsupported(option.span, &format!("{} in a suite", option.word())));
        }
        let mut nodes = vec![];
        for part in parts {
            let (keyword, _) = self.split(part);
            let is_test =
                is_check(keyword) || (self.is_case_or_suite(keyword) && keyword != "test-suite");
            let node = self.expression(part)?;
            nodes.push(if is_test {
                node
            } else {
                self.call_of_builtin("%run", part.span, &[node])?
            });
        }
        nodes.push(self.void(form.span)?);
        let body = self.sequence(nodes, form.span)?;
        self.tree.add_procedure(Kind::Lambda { in_header: false }, form.span, &[], body)
    }
}
