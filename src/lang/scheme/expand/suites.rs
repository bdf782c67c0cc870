//! rackunit's cases and suites. A case is one check around a body, and a suite is a procedure of no
//! arguments that runs its parts. Their names are for Racket's reports. stepex's give the place
//! instead, so a name is not evaluated.

use super::forms::Parser::{Definition, Expression};
use super::{Build, Expander, Export, Form, Read, Sexp, Use, form};
use crate::syntax::{Address, Kind, Name, Reference, Symbol};

const NAME_FIRST: &str = "a name, and then the rest";

pub(super) const FORMS: &[Form] = &[
    form("test-case test-begin", NAME_FIRST, Expression(test_case)),
    form(
        "test-check test-= test-eq? test-equal? test-eqv? test-exn test-false test-not-exn \
         test-not-false test-pred test-true test-within",
        NAME_FIRST,
        Expression(named_check),
    ),
    form("test-suite", NAME_FIRST, Expression(suite)),
    form("define-test-suite", "a name and tests", Definition(define_suite)),
];

fn test_case(this: &mut Expander, form: &Use) -> Read {
    let named = usize::from(form.name() == "test-case");
    let body = form.parts().get(named..).ok_or_else(|| this.malformed(form))?;
    let body = if body.is_empty() { this.void(form.span)? } else { this.block(body)? };
    let case = this.as_check(form, body)?;
    this.tree.test_cases.insert(case);
    Ok(case)
}

/// `(test-equal? NAME A B)` is `(check-equal? A B)`.
fn named_check(this: &mut Expander, form: &Use) -> Read {
    let [_, operands @ ..] = form.parts() else { return Err(this.malformed(form)) };
    let symbol =
        Symbol::new(&form.name().replace("test-check", "check").replace("test-", "check-"));
    let export = Export { name: symbol.as_str(), ..form.keyword };
    let address = Address::Global(this.global_of_builtin(symbol, export, super::PRELUDE));
    let name = Name { symbol, span: form.span.before() };
    let operator = this.again(Reference { address, ..name.into() }, name.span)?;
    let case = this.call_of_check(form, operator, operands)?;
    this.tree.test_cases.insert(case);
    Ok(case)
}

fn define_suite(this: &mut Expander, form: &Use) -> Read<Build> {
    let name = form.parts().first().ok_or_else(|| this.malformed(form))?;
    let (target, form) = (this.define(this.name(name)?), form.clone());
    Ok(Box::new(move |this| {
        let suite = suite(this, &form)?;
        this.tree.add_definition(target, suite, form.span)
    }))
}

fn suite(this: &mut Expander, form: &Use) -> Read {
    let [_, parts @ ..] = form.parts() else { return Err(this.malformed(form)) };
    if let Some(option) = parts.iter().find(|part| part.word().starts_with("#:")) {
        return this.lacking(option.span, &format!("{} in a suite", option.word()));
    }
    let part = |part: &Sexp| {
        let node = this.expression(part)?;
        let is_check = this.tree.nodes[node].kind == Kind::Check;
        if is_check { Ok(node) } else { this.call_of_builtin("%run", part.span, &[node]) }
    };
    let mut nodes = parts.iter().map(part).collect::<Read<Vec<_>>>()?;
    nodes.push(this.void(form.span)?);
    let body = this.sequence(nodes, form.span)?;
    this.tree.add_procedure(Kind::Lambda { in_header: false }, form.span, &[], body)
}
