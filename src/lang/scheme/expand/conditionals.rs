//! `if`, `cond` and their kin. Each tests values as the library that it comes from does, so a
//! Racket module's `if` takes any value even when a Beginning Student program calls it.

use super::building::hidden_name;
use super::forms::Parser::{Auxiliary, Expression};
use super::{Expander, Form, Item, Read, Sexp, Use, form};
use crate::syntax::{ClauseForm, Datum, IfForm, Kind, LastPart, NodeId};

pub(super) const FORMS: &[Form] = &[
    form("if", "(if TEST THEN ELSE)", Expression(if_form)),
    form("when unless", "a test and a body", Expression(when_or_unless)),
    form("cond", "clauses", Expression(cond)),
    form("case", "(case KEY ((DATUM …) BODY) …)", Expression(case)),
    form("and or", "questions", Expression(connective)),
    form("else =>", "in a clause of cond or case", Auxiliary),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Clauses {
    Cond,
    Case,
}

fn if_form(this: &mut Expander, form: &Use) -> Read {
    let ([_, _] | [_, _, _]) = form.parts() else { return Err(this.malformed(form)) };
    let parts = this.expressions(form.parts())?;
    this.conditional(Kind::If(IfForm::If), form, parts)
}

fn when_or_unless(this: &mut Expander, form: &Use) -> Read {
    let [test, _, ..] = form.parts() else { return Err(this.malformed(form)) };
    let parts = vec![this.expression(test)?, this.block(&form.parts()[1..])?];
    let style = if form.name() == "when" { IfForm::When } else { IfForm::Unless };
    this.conditional(Kind::If(style), form, parts)
}

fn cond(this: &mut Expander, form: &Use) -> Read {
    let clauses = this.clauses(form.parts(), Clauses::Cond)?;
    this.conditional(Kind::Cond, form, clauses)
}

fn case(this: &mut Expander, form: &Use) -> Read {
    let [key, clauses @ ..] = form.parts() else { return Err(this.malformed(form)) };
    let parts = [vec![this.expression(key)?], this.clauses(clauses, Clauses::Case)?].concat();
    this.conditional(Kind::Case, form, parts)
}

/// Parses `and` and `or`. A teaching language requires a boolean of the last part too. That test is
/// left out where it cannot fail, so that the part stays in tail position.
fn connective(this: &mut Expander, form: &Use) -> Read {
    let last = match form.parts() {
        [_, .., last] if form.keyword.is_teaching() && !this.is_surely_boolean(last) => {
            LastPart::Tested
        }
        _ => LastPart::InTailPosition,
    };
    let parts = this.expressions(form.parts())?;
    let kind = if form.name() == "and" { Kind::And(last) } else { Kind::Or(last) };
    this.conditional(kind, form, parts)
}

impl Expander {
    fn conditional(&mut self, kind: Kind, form: &Use, children: Vec<NodeId>) -> Read {
        let node = self.tree.add(kind, form.span, children)?;
        let family = self.rule.as_ref().map_or(form.keyword.library.forms, |rule| rule.family);
        self.tree.nodes[node].testing = family.testing();
        Ok(node)
    }

    fn is_surely_boolean(&self, form: &Sexp) -> bool {
        let gives_boolean = |name: &str| {
            matches!(name, "and" | "or" | "not" | "=" | "<" | ">" | "<=" | ">=")
                || name.ends_with('?')
        };
        let operator = form.first().and_then(|operator| self.export(operator));
        matches!(form.item, Item::Atom(Datum::Bool(_)))
            || matches!(self.keyword(form), "true" | "false")
            || operator.is_some_and(|it| it.is_teaching() && gives_boolean(it.name))
    }

    pub(super) fn clauses(&mut self, forms: &[Sexp], of: Clauses) -> Read<Vec<NodeId>> {
        let clause = |(index, form): (usize, &Sexp)| match form.list() {
            Some([first, body @ ..]) if self.is_auxiliary(first, "else") => {
                if index + 1 < forms.len() {
                    return self.mistake(form.span, "expected the else clause to be the last");
                }
                if of == Clauses::Case
                    && let Some(clause) = self.arrow_clause(ClauseForm::Else, form, &[], body)?
                {
                    return Ok(clause);
                }
                let body = if body.is_empty() { self.void(form.span)? } else { self.block(body)? };
                self.tree.add(Kind::Clause(ClauseForm::Else), form.span, vec![body])
            }
            Some([data, body @ ..]) if of == Clauses::Case => self.case_clause(form, data, body),
            Some([test, body @ ..]) => self.cond_clause(form, test, body),
            _ => self.mistake(form.span, "expected a clause in parentheses: (TEST RESULT)"),
        };
        forms.iter().enumerate().map(clause).collect()
    }

    fn cond_clause(&mut self, form: &Sexp, test: &Sexp, body: &[Sexp]) -> Read {
        let mut parts = vec![self.expression(test)?];
        if let Some(clause) = self.arrow_clause(ClauseForm::Arrow, form, &parts, body)? {
            return Ok(clause);
        }
        if !body.is_empty() {
            parts.push(self.block(body)?);
        }
        self.tree.add(Kind::Clause(ClauseForm::Test), form.span, parts)
    }

    /// The clause `(FIRST => RECEIVER)`, or `None` if `body` is not `=> RECEIVER`.
    fn arrow_clause(
        &mut self,
        style: ClauseForm,
        form: &Sexp,
        first: &[NodeId],
        body: &[Sexp],
    ) -> Read<Option<NodeId>> {
        let [arrow, receiver] = body else { return Ok(None) };
        if !self.is_auxiliary(arrow, "=>") {
            return Ok(None);
        }
        let name = hidden_name("tested", arrow.span);
        let call = vec![self.expression(receiver)?, self.hidden_slot(0, name)?];
        let call = self.tree.add(Kind::Call, arrow.span.to(receiver.span), call)?;
        let children = [first, &[call]].concat();
        self.tree.add_binder(Kind::Clause(style), "=>", form.span, &[name], children).map(Some)
    }

    fn case_clause(&mut self, form: &Sexp, data: &Sexp, body: &[Sexp]) -> Read {
        if data.list().is_none() || body.is_empty() {
            return self.mistake(form.span, "expected a clause of the form ((DATUM …) BODY)");
        }
        let data = self.quoted(data, data.span.before())?;
        if let Some(clause) = self.arrow_clause(ClauseForm::Data, form, &[data], body)? {
            return Ok(clause);
        }
        let parts = vec![data, self.block(body)?];
        self.tree.add(Kind::Clause(ClauseForm::Data), form.span, parts)
    }
}
