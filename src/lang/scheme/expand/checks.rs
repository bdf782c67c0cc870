//! Checks such as `check-expect`. Each call of a check is put inside a node that catches failure.

use super::forms::Parser::{Definition, Expression, Rewrite};
use super::{Binding, Build, Expander, Form, Read, Sexp, Use, form};
use crate::lang::scheme::libraries::{self, Export};
use crate::lang::scheme::write;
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
    form(
        "define-check define-simple-check define-binary-check",
        "(NAME PARAMETER …) and a body",
        Definition(define_check),
    ),
    form("with-check-info", "((NAME VALUE) …) and a body", Rewrite(with_check_info)),
    form("test test/pred test/exn test/regexp", "two expressions", Expression(test_of_plai))
        .only_if(|it| *it.library == libraries::PLAI),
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

/// Defines a procedure that takes a remark too, and whose calls by name are checks.
fn define_check(this: &mut Expander, form: &Use) -> Read<Build> {
    let (header, body) = match (form.name(), form.parts()) {
        ("define-binary-check", [header]) if let Some([name, test, a, b]) = header.list() => {
            let call = [test.clone(), a.clone(), b.clone()];
            (
                vec![name.clone(), a.clone(), b.clone()],
                vec![this.written_as(header, "($0)", &[&call])?],
            )
        }
        (_, [header, body @ ..]) if let (Some(all @ [_, ..]), [_, ..]) = (header.list(), body) => {
            (all.to_vec(), body.to_vec())
        }
        _ => return Err(this.malformed(form)),
    };
    let template = match form.name() {
        "define-check" => "(lambda ($0 [remark #f]) (let () $1) (void))",
        _ => "(lambda ($0 [remark #f]) (unless (let () $1) (fail-check)))",
    };
    let procedure = this.written_as(&form.sexp, template, &[&header[1..], &body])?;
    let (target, span) = (this.define(this.name(&header[0])?), form.span);
    this.context.own_checks.extend(target.global());
    Ok(Box::new(move |this| {
        let procedure = this.expression(&procedure)?;
        this.tree.add_definition(target, procedure, span)
    }))
}

/// The information is for Racket's reports, so it is only evaluated.
fn with_check_info(this: &mut Expander, form: &Use) -> Read<Sexp> {
    let (information, body) = this.pairs_and_body(form)?;
    let information = Vec::from_iter(information.into_iter().flatten().cloned());
    this.written_as(&form.sexp, "(let () (void $0) (let () $1))", &[&information, body])
}

fn test_of_plai(this: &mut Expander, form: &Use) -> Read {
    let [tested, expected] = form.parts() else { return Err(this.malformed(form)) };
    let test = match form.name() {
        name @ ("test" | "test/pred") => {
            let operands = this.expressions([tested, expected])?;
            this.call_of_builtin(&format!("%{name}"), form.span, &operands)?
        }
        keyword => {
            let children = this.expressions([expected, tested])?;
            this.tree.add(Kind::ExpectError { keyword }, form.span, children)?
        }
    };
    this.tree.quoted_operands.insert(test, [tested, expected].map(write::unabbreviated));
    this.as_check(form, test)
}

impl Expander {
    pub(super) fn is_own_check(&self, operator: &Sexp) -> bool {
        matches!(self.binding(operator), Some(Binding::Global(it)) if self.context.own_checks.contains(&it))
    }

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
