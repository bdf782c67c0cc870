//! `let` and its kin, and the loops that are a `let` with a name.

use super::bodies::Statement;
use super::building::LET;
use super::forms::Parser::Expression;
use super::names::plain;
use super::{Expander, Form, Read, Sexp, Use, form};
use crate::lang::token::require_distinct;
use crate::syntax::{IfForm, Kind, LetForm, LoopForm, Name, NodeId, Span, Symbol, Tree};

const BINDINGS: &str = "((NAME VALUE) …) and a body";

pub(super) const FORMS: &[Form] = &[
    form("let", BINDINGS, Expression(parallel_let)),
    form("let*", BINDINGS, Expression(sequential_let)),
    form("letrec letrec*", BINDINGS, Expression(recursive_let)),
    form("local", "(local (DEFINITION …) BODY)", Expression(local)),
    form("recur", "a name, ((NAME VALUE) …) and a body", Expression(named_let)),
    form("do", "(do ((NAME START STEP) …) (TEST RESULT) BODY)", Expression(do_loop)),
];

/// One binding: `(NAME VALUE)`, or in a `do` perhaps `(NAME VALUE STEP)`.
struct Binding<'s> {
    name: Name,
    value: &'s Sexp,
    step: Option<&'s Sexp>,
    span: Span,
}

fn names(bindings: &[Binding]) -> Vec<Name> {
    bindings.iter().map(|binding| binding.name).collect()
}

fn parallel_let(this: &mut Expander, form: &Use) -> Read {
    if form.parts().first().is_some_and(|name| name.name().is_some()) {
        return named_let(this, form);
    }
    let (bindings, body) = this.bindings_and_body(form, form.parts())?;
    let values = this.initial_values(&bindings)?;
    this.binder((LET, "let", form.span), &names(&bindings), values, |this| this.body(body))
}

/// Each binding of a `let*` is a `let` of its own, around those after it.
fn sequential_let(this: &mut Expander, form: &Use) -> Read {
    let kind = |continued| Kind::Let { form: LetForm::Sequential, continued };
    let (bindings, body) = this.bindings_and_body(form, form.parts())?;
    if bindings.is_empty() {
        return this.binder((kind(false), "let*", form.span), &[], vec![], |this| this.body(body));
    }
    let mut bound = vec![];
    let mut node = this.scoped(|this| {
        for binding in &bindings {
            let value = this.initial_value(binding)?;
            this.context.environment.open_scope();
            bound.push((binding, this.bind(binding.name), value));
        }
        this.body(body)
    })?;
    let mut region = this.tree.nodes[node].span;
    for (index, (binding, variable, value)) in bound.into_iter().enumerate().rev() {
        let (kind, children) = (kind(index > 0), vec![value, node]);
        node = this.tree.add_binder_of(kind, "let*", form.span, vec![variable], children)?;
        this.tree.set_region(node, region);
        region = region.to(binding.value.span);
        if form.span.covers(binding.name.span) && binding.name.span.start > form.span.start {
            region.start = binding.name.span.start - 1;
        }
    }
    Ok(node)
}

fn recursive_let(this: &mut Expander, form: &Use) -> Read {
    let (bindings, body) = this.bindings_and_body(form, form.parts())?;
    require_distinct(&this.tree, &names(&bindings))?;
    let style =
        if form.name() == "letrec" { LetForm::Recursive } else { LetForm::RecursiveInOrder };
    this.recursive(form, style, body, |this| {
        let targets = Vec::from_iter(bindings.iter().map(|binding| this.define(binding.name)));
        let definition = |(binding, target): (&Binding, _)| {
            let value = this.expression(binding.value)?;
            this.tree.add_definition(target, value, binding.span)
        };
        bindings.iter().zip(targets).map(definition).collect()
    })
}

fn local(this: &mut Expander, form: &Use) -> Read {
    let [list, body @ ..] = form.parts() else { return Err(this.malformed(form)) };
    let definitions =
        list.list().filter(|_| !body.is_empty()).ok_or_else(|| this.malformed(form))?;
    this.recursive(form, LetForm::Local, body, |this| {
        let statements = this.scan(definitions)?;
        for statement in &statements {
            match statement {
                Statement::Refused(_, refusal) => return Err(refusal.clone()),
                Statement::Expression(other) | Statement::Sequence(Use { sexp: other, .. }, _) => {
                    let node = this.expression(other)?;
                    return Err(match this.tree.nodes[node].kind {
                        Kind::Refused(refusal) => this.tree.refusals[refusal].error.clone(),
                        _ => this.tree.error(other.span, "expected a definition"),
                    });
                }
                _ => {}
            }
        }
        this.build_all(statements)
    })
}

fn named_let(this: &mut Expander, form: &Use) -> Read {
    let [name, _, _, ..] = form.parts() else {
        let message = format!("malformed {}: expected a name, {BINDINGS}", form.name());
        return this.mistake(form.span, message);
    };
    let (bindings, body) = this.bindings_and_body(form, &form.parts()[1..])?;
    this.add_loop(form, LoopForm::Named, this.name(name)?, &bindings, |this| this.body(body))
}

/// A `do` is a named `let` whose name is hidden.
fn do_loop(this: &mut Expander, form: &Use) -> Read {
    let [list, exit, body @ ..] = form.parts() else { return Err(this.malformed(form)) };
    let bindings = this.bindings(list, true)?;
    let Some([test, results @ ..]) = exit.list() else {
        return this.mistake(exit.span, "expected the loop's exit: (TEST RESULT)");
    };
    let name = Name { symbol: Symbol::unique("do-loop"), span: form.span.before() };
    this.add_loop(form, LoopForm::Do, name, &bindings, |this| {
        let mut call = vec![this.implied(name)?];
        for binding in &bindings {
            call.push(match binding.step {
                Some(step) => this.expression(step)?,
                None => this.unwritten(binding.name)?,
            });
        }
        let test = this.expression(test)?;
        let result = if results.is_empty() { this.void(exit.span)? } else { this.block(results)? };
        let mut statements = this.expressions(body)?;
        statements.push(this.tree.add(Kind::Call, list.span, call)?);
        let again = this.sequence(statements, form.span)?;
        let span = list.span.to(body.last().unwrap_or(exit).span);
        this.tree.add(Kind::If(IfForm::If), span, vec![test, result, again])
    })
}

impl Expander {
    fn bindings_and_body<'s>(
        &self,
        form: &Use,
        parts: &'s [Sexp],
    ) -> Read<(Vec<Binding<'s>>, &'s [Sexp])> {
        match parts {
            [list, body @ ..] if !body.is_empty() => Ok((self.bindings(list, false)?, body)),
            _ => Err(self.malformed(form)),
        }
    }

    fn bindings<'s>(&self, list: &'s Sexp, may_step: bool) -> Read<Vec<Binding<'s>>> {
        let expected = |span, what: &str| self.tree.error(span, format!("expected {what}"));
        let binding = |form: &'s Sexp| match form.list() {
            Some([name, value, step @ ..]) if step.len() <= usize::from(may_step) => {
                Ok(Binding { name: self.name(name)?, value, step: step.first(), span: form.span })
            }
            _ => Err(expected(form.span, "a binding of one name to one value: (NAME VALUE)")),
        };
        let bindings = list
            .list()
            .ok_or_else(|| expected(list.span, "a list of bindings: ((NAME VALUE) …)"))?;
        bindings.iter().map(binding).collect()
    }

    fn initial_value(&mut self, binding: &Binding) -> Read {
        let value = self.expression(binding.value)?;
        self.tree.name_procedure(value, binding.name.symbol.plain());
        Ok(value)
    }

    fn initial_values(&mut self, bindings: &[Binding]) -> Read<Vec<NodeId>> {
        bindings.iter().map(|binding| self.initial_value(binding)).collect()
    }

    /// A form that makes `definitions` in a new frame, and then evaluates `body` there.
    pub(super) fn recursive(
        &mut self,
        form: &Use,
        style: LetForm,
        body: &[Sexp],
        definitions: impl FnOnce(&mut Self) -> Read<Vec<NodeId>>,
    ) -> Read {
        let (definitions, body) =
            self.scoped(|this| Ok((definitions(this)?, this.block(body)?)))?;
        if definitions.is_empty() {
            return self.tree.add_binder(LET, "let", form.span, &[], vec![body]);
        }
        let kind = Kind::Let { form: style, continued: false };
        self.tree.add_recursive(kind, form.name(), form.span, definitions, body)
    }

    /// Builds a loop: binds `name` to a procedure of the bindings' names, and calls the procedure.
    fn add_loop(
        &mut self,
        form: &Use,
        style: LoopForm,
        name: Name,
        bindings: &[Binding],
        body: impl FnOnce(&mut Self) -> Read,
    ) -> Read {
        let values = self.initial_values(bindings)?;
        let label = if style == LoopForm::Do { "do" } else { "let" };
        let node = self.binder((Kind::Loop(style), label, form.span), &[name], values, |this| {
            let lambda = (Kind::Lambda { in_header: true }, Tree::NO_LABEL, form.span);
            this.binder(lambda, &names(bindings), vec![], body)
        })?;
        let lambda = self.tree.nodes[node].body();
        self.tree.name_procedure(lambda, plain(name).symbol);
        self.tree.set_region(node, self.tree.nodes[self.tree.nodes[lambda].body()].span);
        if let Some(variable) = self.tree.scope_of(node).map(|scope| scope.variables[0]) {
            self.tree.variables[variable].defined = true;
        }
        Ok(node)
    }
}
