//! The control forms, such as `guard` and `let/cc`, and the lazy forms, such as `delay`.

use super::building::hidden_name;
use super::conditionals::Clauses;
use super::forms::Parser::Expression;
use super::{Expander, Form, Read, Use, form};
use crate::lang::scheme::libraries::Family;
use crate::syntax::{ClauseForm, ControlForm, Datum, Kind, Name, NodeId, Reach, Span};

pub(super) const FORMS: &[Form] = &[
    form("guard", "(guard (NAME CLAUSE …) BODY)", Expression(guard)),
    form("with-handlers", "(with-handlers ((TEST HANDLER) …) BODY)", Expression(with_handlers)),
    form("parameterize", "(parameterize ((PARAMETER VALUE) …) BODY)", Expression(parameterize)),
    form("let/cc let/ec", "a name and a body", Expression(capture)),
    form(
        "amb",
        "alternatives",
        Expression(|this, form| this.simple(Kind::Control(ControlForm::Amb), form)),
    ),
    form("delay", "one part", Expression(delay)),
    form("delay-force make-promise-lazy lazy", "one part", Expression(delay_force)),
    form("cons-stream stream-cons", "a head and a tail", Expression(stream_cons)),
    form("stream-lazy", "one part", Expression(lazy_call)),
    form("stream", "items", Expression(lazy_call))
        .only_if(|it| it.library.family == Family::Racket),
];

fn guard(this: &mut Expander, form: &Use) -> Read {
    let [head, _, ..] = form.parts() else { return Err(this.malformed(form)) };
    let Some([name, clauses @ ..]) = head.list() else { return Err(this.malformed(form)) };
    let (name, body) = (this.name(name)?, this.block(&form.parts()[1..])?);
    this.scoped(|this| {
        let mut variables = vec![this.bind(name)];
        let mut clauses = this.clauses(clauses, Clauses::Cond)?;
        if !clauses.last().is_some_and(|&last| this.is_sure_clause(last)) {
            let again = hidden_name("raise-again", head.span);
            variables.push(this.bind(again));
            let raised = Name { span: head.span, ..name };
            let call = this.unwritten_references(&[again, raised])?;
            clauses.push(this.last_resort(head.span, call)?);
        }
        let handler = this.tree.add(Kind::Cond, head.span, clauses)?;
        let kind = Kind::Control(ControlForm::Guard);
        this.tree.add_binder_of(kind, "guard", form.span, variables, vec![body, handler])
    })
}

/// Parses `with-handlers`. Its last child is `(cond ((test v) (handler v)) … (else (raise v)))`.
fn with_handlers(this: &mut Expander, form: &Use) -> Read {
    let (pairs, body) = this.pairs_and_body(form)?;
    let mut children = this.expressions(pairs.concat())?;
    let (raised, list) = (children.len(), form.parts()[0].span);
    children.push(this.block(body)?);

    let names = Vec::from_iter((0..=raised).map(|_| hidden_name("raised", list)));
    let slot_at = |this: &mut Expander, slot: usize| this.hidden_slot(slot, names[slot]);
    let mut clauses = vec![];
    for (index, pair) in pairs.iter().enumerate() {
        let mut calls = vec![];
        for (slot, procedure) in (2 * index..).zip(pair) {
            let call = vec![slot_at(this, slot)?, slot_at(this, raised)?];
            calls.push(this.tree.add(Kind::Call, procedure.span, call)?);
        }
        clauses.push(this.tree.add(Kind::Clause(ClauseForm::Test), list.before(), calls)?);
    }
    let call = vec![this.builtin_literal("raise", list)?, slot_at(this, raised)?];
    clauses.push(this.last_resort(list, call)?);
    children.push(this.tree.add(Kind::Cond, list, clauses)?);
    let kind = Kind::Control(ControlForm::WithHandlers);
    this.tree.add_binder(kind, "with-handlers", form.span, &names, children)
}

fn parameterize(this: &mut Expander, form: &Use) -> Read {
    let (pairs, body) = this.pairs_and_body(form)?;
    let mut children = this.expressions(pairs.concat())?;
    children.push(this.block(body)?);
    this.tree.add(Kind::Control(ControlForm::Parameterize), form.span, children)
}

fn capture(this: &mut Expander, form: &Use) -> Read {
    let [name, _, ..] = form.parts() else { return Err(this.malformed(form)) };
    let reach = if form.name() == "let/cc" { Reach::Anywhere } else { Reach::Escape };
    let binder = (Kind::Control(ControlForm::Capture(reach)), form.name(), form.span);
    this.binder(binder, &[this.name(name)?], vec![], |this| this.body(&form.parts()[1..]))
}

fn delay(this: &mut Expander, form: &Use) -> Read {
    let [_] = form.parts() else { return Err(this.malformed(form)) };
    this.simple(Kind::Delay { implicit: false }, form)
}

fn delay_force(this: &mut Expander, form: &Use) -> Read {
    let [promise] = form.parts() else { return Err(this.malformed(form)) };
    let operand = this.expression(promise)?;
    let forcing = this.call_of_builtin("force", promise.span, &[operand])?;
    this.tree.add(Kind::Delay { implicit: false }, form.span, vec![forcing])
}

/// Racket's `stream-cons` delays both its operands. Other dialects delay only the tail.
fn stream_cons(this: &mut Expander, form: &Use) -> Read {
    let is_rackets = form.keyword.library.family == Family::Racket || this.rule.is_some();
    match form.parts() {
        _ if form.name() == "stream-cons" && is_rackets => lazy_call(this, form),
        [_, _] => this.simple(Kind::Stream, form),
        _ => Err(this.malformed(form)),
    }
}

/// A call of a built-in that is given a promise of each operand.
fn lazy_call(this: &mut Expander, form: &Use) -> Read {
    this.call_with_wrapped(Kind::Delay { implicit: true }, form)
}

impl Expander {
    /// Whether a clause is always taken, if those before it are not.
    fn is_sure_clause(&self, clause: NodeId) -> bool {
        let clause = &self.tree.nodes[clause];
        let is_true = |id| self.tree.constants[id] == Datum::Bool(true);
        clause.kind == Kind::Clause(ClauseForm::Else)
            || matches!(self.tree.nodes[clause.children[0]].kind, Kind::Literal(id) if is_true(id))
    }

    /// Builds a handler's last clause, `(else (raise v))`, which is not in the source.
    fn last_resort(&mut self, span: Span, call: Vec<NodeId>) -> Read {
        let call = self.tree.add(Kind::Call, span, call)?;
        self.tree.add(Kind::Clause(ClauseForm::Else), span.before(), vec![call])
    }
}
