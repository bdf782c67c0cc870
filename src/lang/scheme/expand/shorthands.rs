//! Forms that are read as, and shown as, the longer ones that they stand for.
//!
//! | Written | Read as |
//! |---|---|
//! | `(begin0 a b)` | `(let ([result_1 a]) b result_1)` |
//! | `(thunk a)` | `(lambda () a)` |
//! | `(nand a b)`, `(nor a b)` | `(not (and a b))`, `(not (or a b))` |
//! | `(implies a b)` | `(if a b #t)` |
//! | `(time a)` | `(let ([start_1 (current-milliseconds)]) (begin0 a (printf …)))` |
//! | `(shared ([a (make-s b)]) c)` | `(let ([a (make-s #f)]) (set-s-field! a b) c)` |
//! | `(trace-define (f x) a)` | `(begin (define (f x) a) (trace f))` |

use super::bodies::innermost_head;
use super::building::LET;
use super::forms::Parser::{Expression, Rewrite};
use super::{Expander, Form, Item, Read, Sexp, Use, form};
use crate::syntax::{
    Datum, IfForm, Kind, LastPart, Name, NodeId, RecordOperation, Reference, Span,
};

pub(super) const FORMS: &[Form] = &[
    form("begin0", "expressions", Expression(begin0)),
    form("thunk", "a body", Expression(thunk)),
    form("nand nor", "questions", Expression(negated)),
    form("implies", "two questions", Expression(implies)),
    form("time", "one expression", Expression(time)),
    form("shared", "([NAME VALUE] …) and a body", Expression(shared)),
    form("trace-define", "what define takes", Rewrite(trace_define)),
];

struct SharedStructure<'s> {
    name: Name,
    constructor: &'s Sexp,
    /// The setter and the expression of each field.
    fields: Vec<(Reference, &'s Sexp)>,
}

fn begin0(this: &mut Expander, form: &Use) -> Read {
    let [first, others @ ..] = form.parts() else { return Err(this.malformed(form)) };
    let (value, statements) = (this.expression(first)?, this.expressions(others)?);
    this.keeping(form.span, value, statements)
}

fn trace_define(this: &mut Expander, form: &Use) -> Read<Sexp> {
    let [header, _, ..] = form.parts() else { return Err(this.malformed(form)) };
    let name = std::slice::from_ref(innermost_head(header));
    this.written_as(&form.sexp, "(begin (define $0) (trace $1))", &[form.parts(), name])
}

fn thunk(this: &mut Expander, form: &Use) -> Read {
    let [_, ..] = form.parts() else { return Err(this.malformed(form)) };
    this.lambda(form, form.span, &form.sexp.with(Item::List([].into(), None)), form.parts())
}

fn negated(this: &mut Expander, form: &Use) -> Read {
    let connective = if form.name() == "nand" { Kind::And } else { Kind::Or };
    let inner = this.simple(connective(LastPart::InTailPosition), form)?;
    this.call_of_builtin("not", form.span, &[inner])
}

fn implies(this: &mut Expander, form: &Use) -> Read {
    let [_, _] = form.parts() else { return Err(this.malformed(form)) };
    let mut children = this.expressions(form.parts())?;
    children.push(this.tree.add_literal(Datum::Bool(true), form.span.before())?);
    this.tree.add(Kind::If(IfForm::If), form.span, children)
}

/// Parses `time`, which counts steps, as every clock in stepex does.
fn time(this: &mut Expander, form: &Use) -> Read {
    const CLOCK: &str = "current-milliseconds";
    const REPORT: &str = "cpu time: ~a real time: ~a gc time: 0\n";
    let ([timed], span) = (form.parts(), form.span) else { return Err(this.malformed(form)) };
    let (start, now) = (this.unused_name("start", span), this.call_of_builtin(CLOCK, span, &[])?);
    this.binder((LET, "let", span), &[start], vec![now], |this| {
        let mut operands = vec![this.tree.add_literal(Datum::Text(REPORT.into()), span.before())?];
        for _ in REPORT.matches("~a") {
            let times = [this.call_of_builtin(CLOCK, span, &[])?, this.implied(start)?];
            operands.push(this.call_of_builtin("-", span, &times)?);
        }
        let (report, value) =
            (this.call_of_builtin("printf", span, &operands)?, this.expression(timed)?);
        this.keeping(span, value, vec![report])
    })
}

/// Parses `shared`. Its structures are made empty and then filled, so they can hold each other.
fn shared(this: &mut Expander, form: &Use) -> Read {
    let [bindings, body] = form.parts() else { return Err(this.malformed(form)) };
    let bindings = bindings.list().ok_or_else(|| this.malformed(form))?;
    let structures =
        bindings.iter().map(|it| this.shared_structure(it)).collect::<Read<Vec<_>>>()?;
    let mut children = vec![];
    for SharedStructure { constructor, fields, .. } in &structures {
        let mut parts = vec![this.expression(constructor)?];
        for (_, field) in fields {
            parts.push(this.tree.add_literal(Datum::Bool(false), field.span.before())?);
        }
        children.push(this.tree.add(Kind::Call, constructor.span, parts)?);
    }
    let names = Vec::from_iter(structures.iter().map(|it| it.name));
    this.binder((LET, "shared", form.span), &names, children, |this| {
        let mut statements = vec![];
        for &SharedStructure { name, ref fields, .. } in &structures {
            for &(setter, field) in fields {
                let (setter, structure) =
                    (this.again(setter, field.span.before())?, Name { span: field.span, ..name });
                let parts = vec![setter, this.unwritten(structure)?, this.expression(field)?];
                statements.push(this.tree.add(Kind::Call, field.span, parts)?);
            }
        }
        statements.push(this.expression(body)?);
        this.tree.add(Kind::Sequence { implicit: false }, form.span, statements)
    })
}

impl Expander {
    /// Builds a `let` that evaluates `value`, then the statements, and gives the first result.
    fn keeping(&mut self, span: Span, value: NodeId, mut statements: Vec<NodeId>) -> Read {
        let name = self.unused_name("result", span);
        self.binder((LET, "let", span), &[name], vec![value], |this| {
            statements.push(this.implied(name)?);
            this.tree.add(Kind::Sequence { implicit: false }, span, statements)
        })
    }

    fn shared_structure<'s>(&self, binding: &'s Sexp) -> Read<SharedStructure<'s>> {
        let lacking =
            || self.unsupported(binding.span, "shared of anything but mutable structures");
        let Some([name, value]) = binding.list() else { return Err(lacking()) };
        let Some([constructor, fields @ ..]) = value.list() else { return Err(lacking()) };
        let Some((id, RecordOperation::Make(_))) = self.operation_of(constructor) else {
            return Err(lacking());
        };
        let record = &self.tree.records[id];
        let setters =
            record.procedures.iter().filter(|it| matches!(it.operation, RecordOperation::Set(_)));
        let setters: Vec<_> = setters.map(|it| it.reference).collect();
        // A field's expression must not read another structure, which may still be empty.
        if setters.len() != record.fields.len()
            || fields.len() != setters.len()
            || !fields.iter().all(is_construction)
        {
            return Err(lacking());
        }
        let fields = setters.into_iter().zip(fields).collect();
        Ok(SharedStructure { name: self.name(name)?, constructor, fields })
    }
}

/// Whether an expression only puts names and literals together.
fn is_construction(form: &Sexp) -> bool {
    let Some([operator, operands @ ..]) = form.list() else { return true };
    let makes = matches!(operator.word(), "list" | "cons") || operator.word().starts_with("make-");
    operator.word() == "quote" || (makes && operands.iter().all(is_construction))
}
