//! Checks such as `check-expect`. Each call of a check is put inside a node that catches failure.

use super::forms::Parser::Expression;
use super::{Expander, Form, Read, Sexp, Use, form};
use crate::lang::scheme::libraries::{self, Export};
use crate::syntax::{Kind, NodeId};

const TESTS: &str = "check-expect check-within check-satisfied check-member-of check-range";

pub(super) const FORMS: &[Form] = &[
    form(TESTS, "operands", Expression(check)),
    form("check-error", "an expression, and perhaps a message", Expression(check_error)),
    form("check-random", "two expressions", Expression(check_random)),
    form(
        "check check-= check-eq? check-equal? check-eqv? check-exn check-false check-not-eq? \
         check-not-equal? check-not-eqv? check-not-exn check-not-false check-pred check-true fail",
        "operands",
        Expression(check),
    ),
    form("check-match", "a value, a pattern, and perhaps a test", Expression(check_match)),
];

/// Whether `keyword` is one of the teaching languages' checks. At top level they run last, so they
/// may use any definition. rackunit has a `check-within` too, which runs where it stands.
pub fn is_test(keyword: Export) -> bool {
    let mut tests = TESTS.split(' ').chain(["check-error", "check-random"]);
    tests.any(|name| name == keyword.name) && keyword.library.name != libraries::RACKUNIT.name
}

fn check(this: &mut Expander, form: &Use) -> Read {
    let operator = this.expression(&form.items()[0])?;
    this.call_of_check(form, operator, form.parts())
}

fn check_error(this: &mut Expander, form: &Use) -> Read {
    let ([failing] | [failing, _]) = form.parts() else { return Err(this.malformed(form)) };
    // As in Racket, the message is evaluated first.
    let mut children = this.expressions(&form.parts()[1..])?;
    children.push(this.expression(failing)?);
    let checked = this.tree.add(Kind::ExpectError { keyword: form.name() }, form.span, children)?;
    this.as_check(form, checked)
}

fn check_random(this: &mut Expander, form: &Use) -> Read {
    let checked = this.call_with_wrapped(Kind::Seeded, form)?;
    this.as_check(form, checked)
}

fn check_match(this: &mut Expander, form: &Use) -> Read {
    let ([subject, pattern] | [subject, pattern, _]) = form.parts() else {
        return Err(this.malformed(form));
    };
    let (subject, patterns) = (this.expression(subject)?, this.patterns(form, &[pattern])?);
    let clause =
        this.clause_of(form.span, patterns, form.parts().get(2), |this| this.void(form.span))?;
    let checked = this.add_match(form, vec![subject], vec![clause])?;
    this.as_check(form, checked)
}

impl Expander {
    pub(super) fn as_check(&mut self, form: &Use, checked: NodeId) -> Read {
        self.tree.add(Kind::Check, form.span, vec![checked])
    }

    /// A call of a check, inside a node that catches its failure.
    pub(super) fn call_of_check(
        &mut self,
        form: &Use,
        operator: NodeId,
        operands: &[Sexp],
    ) -> Read {
        let parts = [vec![operator], self.expressions(operands)?].concat();
        let call = self.tree.add(Kind::Call, form.span, parts)?;
        self.as_check(form, call)
    }
}
