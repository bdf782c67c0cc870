//! The forms that work on what waits for them, and `case-lambda`.

use super::expression::Clauses;
use super::{Read, Reader};
use crate::lang::sexp::Sexp;
use crate::syntax::*;

/// How a form must be written, if it is one of these or one of several values.
pub fn shape_of(keyword: &str) -> Option<&'static str> {
    Some(match keyword {
        "guard" => "(guard (NAME CLAUSE …) BODY)",
        "with-handlers" => "(with-handlers ((TEST HANDLER) …) BODY)",
        "parameterize" => "(parameterize ((PARAMETER VALUE) …) BODY)",
        "let/cc" | "let/ec" => "a name and a body",
        "amb" => "(amb ALTERNATIVE …)",
        "case-lambda" => "(case-lambda ((PARAMETER …) BODY) …)",
        "delay-force" | "make-promise-lazy" | "lazy" => "one part",
        "let-values" | "let*-values" => "(((NAME …) VALUES) …) and a body",
        "receive" => "(receive (NAME …) VALUES BODY)",
        _ => return None,
    })
}

impl Reader<'_> {
    pub(super) fn control_form(&mut self, form: &Sexp, keyword: &str, parts: &[Sexp]) -> Read {
        match (keyword, parts) {
            ("guard", [head, body @ ..])
                if let Some([name, clauses @ ..]) = head.list()
                    && !body.is_empty() =>
            {
                self.guard(form, head.span, self.name(name)?, clauses, body)
            }
            ("with-handlers", [list, body @ ..])
                if let Some(pairs) = pairs(list)
                    && !body.is_empty() =>
            {
                self.with_handlers(form, list.span, &pairs, body)
            }
            ("parameterize", [list, body @ ..])
                if let Some(pairs) = pairs(list)
                    && !body.is_empty() =>
            {
                let mut children = self.operands_in(&pairs)?;
                children.push(self.block(body)?);
                self.tree.add(Kind::Control(ControlForm::Parameterize), form.span, children)
            }
            ("let/cc" | "let/ec", [name, body @ ..]) if !body.is_empty() => {
                let reach = if keyword == "let/cc" { Reach::Anywhere } else { Reach::Escape };
                let names = [self.name(name)?];
                let body = self.with_names(&names, |reader| reader.body(body))?;
                let kind = Kind::Control(ControlForm::Capture(reach));
                self.tree.add_binder(kind, keyword, form.span, &names, vec![body])
            }
            ("amb", _) => self.simple(Kind::Control(ControlForm::Amb), form, parts),
            ("case-lambda", []) => Err(self.unsupported(form.span, "case-lambda with no clause")),
            ("case-lambda", _) => self.case_lambda(form, parts),
            ("delay-force" | "make-promise-lazy" | "lazy", [promise]) => {
                let call =
                    vec![self.builtin_literal("force", form.span)?, self.expression(promise)?];
                let forcing = self.tree.add(Kind::Call, promise.span, call)?;
                self.tree.add(Kind::Delay { implicit: false }, form.span, vec![forcing])
            }
            ("let-values" | "let*-values", [list, body @ ..])
                if let Some(pairs) = pairs(list)
                    && !body.is_empty() =>
            {
                self.let_values(form, keyword, &pairs, body)
            }
            ("receive", [formals, values, body @ ..]) if !body.is_empty() => {
                self.let_values(form, keyword, &[[formals, values]], body)
            }
            _ => Err(self.malformed(form, shape_of(keyword).unwrap_or_default())),
        }
    }

    fn operands_in(&mut self, pairs: &[[&Sexp; 2]]) -> Read<Vec<NodeId>> {
        pairs.iter().flatten().map(|form| self.expression(form)).collect()
    }

    fn guard(
        &mut self,
        form: &Sexp,
        head: Span,
        name: Name,
        clauses: &[Sexp],
        body: &[Sexp],
    ) -> Read {
        let body = self.block(body)?;
        let mut names = vec![name];
        let mut clauses =
            self.with_names(&[name], |reader| reader.clauses(clauses, Clauses::Cond))?;
        if !clauses.last().is_some_and(|&last| self.is_sure_clause(last)) {
            let again = Name { symbol: Symbol::unique("raise-again"), span: head.before() };
            let raised = Name { span: head.before(), ..name };
            let call = vec![self.tree.add_reference(again)?, self.tree.add_reference(raised)?];
            clauses.push(self.last_resort(head, call)?);
            names.push(again);
        }
        let handler = self.tree.add(Kind::Cond, head, clauses)?;
        let kind = Kind::Control(ControlForm::Guard);
        self.tree.add_binder(kind, "guard", form.span, &names, vec![body, handler])
    }

    /// Whether a clause is always taken, if those before it are not.
    fn is_sure_clause(&self, clause: NodeId) -> bool {
        let Node { kind, children, .. } = &self.tree.nodes[clause];
        let is_true = |id| self.tree.constants[id] == Datum::Bool(true);
        *kind == Kind::Clause(ClauseForm::Else)
            || matches!(self.tree.nodes[children[0]].kind, Kind::Literal(id) if is_true(id))
    }

    /// `(else (raise v))`, which stands nowhere in the source.
    fn last_resort(&mut self, span: Span, call: Vec<NodeId>) -> Read {
        let call = self.tree.add(Kind::Call, span, call)?;
        self.tree.add(Kind::Clause(ClauseForm::Else), span.before(), vec![call])
    }

    /// Its last child is `(cond ((test v) (handler v)) … (else (raise v)))`.
    fn with_handlers(
        &mut self,
        form: &Sexp,
        list: Span,
        pairs: &[[&Sexp; 2]],
        body: &[Sexp],
    ) -> Read {
        let mut children = self.operands_in(pairs)?;
        let raised = children.len();
        children.push(self.block(body)?);

        let name = Name { symbol: Symbol::unique("raised"), span: list.before() };
        let mut clauses = vec![];
        for (index, pair) in pairs.iter().enumerate() {
            let mut calls = vec![];
            for (offset, procedure) in pair.iter().enumerate() {
                let call = vec![
                    self.hidden_slot(2 * index + offset, name)?,
                    self.hidden_slot(raised, name)?,
                ];
                calls.push(self.tree.add(Kind::Call, procedure.span, call)?);
            }
            clauses.push(self.tree.add(Kind::Clause(ClauseForm::Test), list.before(), calls)?);
        }
        let call = vec![self.builtin_literal("raise", list)?, self.hidden_slot(raised, name)?];
        clauses.push(self.last_resort(list, call)?);
        children.push(self.tree.add(Kind::Cond, list, clauses)?);

        let names: Vec<_> =
            (0..=raised).map(|_| Name { symbol: Symbol::unique("raised"), ..name }).collect();
        let kind = Kind::Control(ControlForm::WithHandlers);
        self.tree.add_binder(kind, "with-handlers", form.span, &names, children)
    }

    fn case_lambda(&mut self, form: &Sexp, clauses: &[Sexp]) -> Read {
        let lambda = |clause: &Sexp| match clause.list() {
            Some([parameters, body @ ..]) if !body.is_empty() => {
                self.lambda(clause.span, parameters, body)
            }
            _ => Err(self.tree.error(clause.span, "expected a clause: ((PARAMETER …) BODY)")),
        };
        let lambdas = clauses.iter().map(lambda).collect::<Read<Vec<_>>>()?;
        let has_convention =
            |&lambda: &NodeId| self.tree.scope_of(lambda).is_some_and(|it| it.convention.is_some());
        if lambdas.iter().any(has_convention) {
            return Err(self.malformed(form, "parameters with no keywords or defaults"));
        }
        let first = lambdas[0];
        let cases = self.tree.add(Kind::CaseLambda, form.span, lambdas)?;
        if let Some(scope) = self.tree.scope_mut(first) {
            scope.first_of_cases = Some(cases);
        }
        Ok(cases)
    }
}

/// The items of `((a b) …)`.
pub(super) fn pairs(list: &Sexp) -> Option<Vec<[&Sexp; 2]>> {
    let pair = |item| match Sexp::list(item)? {
        [first, second] => Some([first, second]),
        _ => None,
    };
    list.list()?.iter().map(pair).collect()
}
