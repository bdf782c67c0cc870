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
//! | `(signature …)` | `'signature`, since signatures are not checked |

use super::building::LET;
use super::{Read, Reader};
use crate::lang::sexp::{Item, Sexp};
use crate::lang::token::require_distinct;
use crate::syntax::*;

/// One binding of a `shared`.
struct SharedStructure<'s> {
    name: Name,
    constructor: &'s Sexp,
    /// The setter and the expression of each.
    fields: Vec<(Symbol, &'s Sexp)>,
}

impl Reader<'_> {
    /// Nothing, for any other form.
    pub(super) fn shorthand(
        &mut self,
        form: &Sexp,
        keyword: &str,
        parts: &[Sexp],
    ) -> Read<Option<NodeId>> {
        let span = form.span;
        let node = match (keyword, parts) {
            ("begin0", [first, others @ ..]) => {
                let (value, statements) = (self.expression(first)?, self.expressions(others)?);
                self.keeping(span, value, statements)?
            }
            ("time", [timed]) => self.timing(span, timed)?,
            ("shared", [bindings, body]) => self.shared(form, bindings, body)?,
            ("thunk", [_, ..]) => {
                let no_parameters = Sexp { item: Item::List([].into(), None), ..form.clone() };
                self.lambda(span, &no_parameters, parts)?
            }
            ("nand" | "nor", _) => {
                let connective = if keyword == "nand" { Kind::And } else { Kind::Or };
                let inner = self.simple(connective(LastPart::InTailPosition), form, parts)?;
                self.call_of_builtin("not", span, &[inner])?
            }
            ("implies", [_, _]) => {
                let mut children = self.expressions(parts)?;
                children.push(self.tree.add_literal(Datum::Bool(true), span.before())?);
                self.tree.add(Kind::If(IfForm::If), span, children)?
            }
            ("signature", _) if self.names.is_teaching(keyword) => {
                self.tree.add_literal(Datum::Symbol(Symbol::new(keyword)), span)?
            }
            _ => return Ok(None),
        };
        Ok(Some(node))
    }

    /// Evaluates `value`, then the statements, and gives that value.
    fn keeping(&mut self, span: Span, value: NodeId, mut statements: Vec<NodeId>) -> Read {
        let name = self.unused_name("result", span);
        statements.push(self.tree.add_reference(name)?);
        let body = self.tree.add(Kind::Sequence { implicit: false }, span, statements)?;
        self.tree.add_binder(LET, "let", span, &[name], vec![value, body])
    }

    /// Like every clock here, it counts steps.
    fn timing(&mut self, span: Span, timed: &Sexp) -> Read {
        const CLOCK: &str = "current-milliseconds";
        const REPORT: &str = "cpu time: ~a real time: ~a gc time: 0\n";
        let start = self.unused_name("start", span);
        let mut operands = vec![self.tree.add_literal(Datum::Text(REPORT.into()), span.before())?];
        for _ in REPORT.matches("~a") {
            let times = [self.call_of_builtin(CLOCK, span, &[])?, self.tree.add_reference(start)?];
            operands.push(self.call_of_builtin("-", span, &times)?);
        }
        let report = self.call_of_builtin("printf", span, &operands)?;
        let value = self.expression(timed)?;
        let children =
            vec![self.call_of_builtin(CLOCK, span, &[])?, self.keeping(span, value, vec![report])?];
        self.tree.add_binder(LET, "let", span, &[start], children)
    }

    /// The structures are made empty, and then filled, so that they can hold each other.
    fn shared(&mut self, form: &Sexp, bindings: &Sexp, body: &Sexp) -> Read {
        let mut structures = vec![];
        for binding in
            bindings.list().ok_or_else(|| self.malformed(form, "([NAME VALUE] …) and a body"))?
        {
            structures.push(self.shared_structure(binding)?);
        }
        let names: Vec<_> = structures.iter().map(|it| it.name).collect();
        require_distinct(self.tree, &names)?;
        let mut children = vec![];
        for SharedStructure { constructor, fields, .. } in &structures {
            let mut parts = vec![self.expression(constructor)?];
            for (_, field) in fields {
                parts.push(self.tree.add_literal(Datum::Bool(false), field.span.before())?);
            }
            children.push(self.tree.add(Kind::Call, constructor.span, parts)?);
        }
        let statements = self.with_names(&names, |reader| {
            let mut statements = vec![];
            for SharedStructure { name, fields, .. } in &structures {
                for &(setter, field) in fields {
                    let unwritten = |symbol| Name { symbol, span: field.span.before() };
                    let setter = reader.tree.add_reference(unwritten(setter))?;
                    let structure = reader.tree.add_reference(unwritten(name.symbol))?;
                    let parts = vec![setter, structure, reader.expression(field)?];
                    statements.push(reader.tree.add(Kind::Call, field.span, parts)?);
                }
            }
            statements.push(reader.expression(body)?);
            Ok(statements)
        })?;
        children.push(self.tree.add(Kind::Sequence { implicit: false }, form.span, statements)?);
        self.tree.add_binder(LET, "shared", form.span, &names, children)
    }

    fn shared_structure<'s>(&self, binding: &'s Sexp) -> Read<SharedStructure<'s>> {
        let lacking =
            || self.unsupported(binding.span, "shared of anything but mutable structures");
        let Some([name, value]) = binding.list() else { return Err(lacking()) };
        let [constructor, fields @ ..] = value.list().ok_or_else(lacking)? else {
            return Err(lacking());
        };
        let has_constructor = |record: &&RecordType| {
            let first = record.procedures.first();
            first.is_some_and(|it| it.reference.name.symbol.as_str() == constructor.word())
        };
        let record = self.tree.records.iter().rfind(has_constructor).ok_or_else(lacking)?;
        let setters =
            record.procedures.iter().filter(|it| matches!(it.operation, RecordOperation::Set(_)));
        let setters: Vec<_> = setters.map(|it| it.reference.name.symbol).collect();
        // A field that looks into another structure could find that still empty.
        if setters.len() != record.fields.len()
            || fields.len() != setters.len()
            || !fields.iter().all(is_construction)
        {
            return Err(lacking());
        }
        Ok(SharedStructure {
            name: self.name(name)?,
            constructor,
            fields: setters.into_iter().zip(fields).collect(),
        })
    }
}

/// Whether an expression only puts names and literals together.
fn is_construction(form: &Sexp) -> bool {
    let Some([operator, operands @ ..]) = form.list() else { return true };
    let makes = matches!(operator.word(), "list" | "cons") || operator.word().starts_with("make-");
    operator.word() == "quote" || (makes && operands.iter().all(is_construction))
}
