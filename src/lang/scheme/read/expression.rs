//! Which form an expression is, and the conditionals.

use super::{Read, Reader, checks, control};
use crate::lang::scheme::exports::Meaning;
use crate::lang::scheme::names::is_blank;
use crate::lang::scheme::tokens;
use crate::lang::sexp::{Item, Sexp};
use crate::syntax::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Clauses {
    Cond,
    Case,
}

impl Reader<'_> {
    pub(super) fn expressions(&mut self, forms: &[Sexp]) -> Read<Vec<NodeId>> {
        forms.iter().map(|form| self.expression(form)).collect()
    }

    pub(super) fn expression(&mut self, form: &Sexp) -> Read {
        let read = self.supported_expression(form);
        self.or_refused(form, read)
    }

    fn supported_expression(&mut self, form: &Sexp) -> Read {
        match &form.item {
            Item::Word(_) => self.variable(self.name(form)?, form),
            Item::Atom(_) | Item::Vector(_) => self.quoted(form, form.span),
            Item::List(items, None) if items.is_empty() => self.quoted(form, form.span),
            Item::List(items, None) => self.compound(form, items),
            Item::List(..) => {
                Err(self.tree.error(form.span, "expected an expression, but this list has a dot"))
            }
        }
    }

    fn variable(&mut self, name: Name, form: &Sexp) -> Read {
        if let Some(node) = self.rule_variable(name)? {
            return Ok(node);
        }
        if self.keyword(form) == "=>" || form.word().starts_with("#:") {
            return Err(self.unsupported(name.span, &format!("{} in this place", name.symbol)));
        }
        // The other keywords also serve as plain names, which may be defined further on.
        if matches!(
            self.keyword(form),
            "define" | "lambda" | "let" | "if" | "cond" | "and" | "or" | "set!"
        ) {
            let message = format!("expected an expression, but {} is a keyword", name.symbol);
            return Err(self
                .tree
                .error(name.span, message)
                .help(format!("a form starts with a parenthesis: ({} …)", name.symbol)));
        }
        self.tree.add(Kind::Variable(name.into()), form.span, vec![])
    }

    pub(super) fn simple(&mut self, kind: Kind, form: &Sexp, parts: &[Sexp]) -> Read {
        let parts = self.expressions(parts)?;
        self.tree.add(kind, form.span, parts)
    }

    /// A call that is given a promise of each operand.
    fn lazy_call(&mut self, form: &Sexp, items: &[Sexp]) -> Read {
        let mut parts = vec![self.expression(&items[0])?];
        for item in &items[1..] {
            let operand = self.expression(item)?;
            parts.push(self.tree.add(Kind::Delay { implicit: true }, item.span, vec![operand])?);
        }
        self.tree.add(Kind::Call, form.span, parts)
    }

    fn compound(&mut self, form: &Sexp, items: &[Sexp]) -> Read {
        let (keyword, parts) = self.split(form);
        match (keyword, parts) {
            ("quote", [datum]) => self.quoted(datum, form.span),
            ("quasiquote", [datum]) => self.quasi_quoted(datum, form.span),
            ("unquote", [call]) if self.rule.is_some() => self.computed_slot(call),
            ("if", [_, _] | [_, _, _]) => self.simple(Kind::If(IfForm::If), form, parts),
            ("when" | "unless", [test, body @ ..]) if !body.is_empty() => {
                let kind = Kind::If(if keyword == "when" { IfForm::When } else { IfForm::Unless });
                let parts = vec![self.expression(test)?, self.block(body)?];
                self.tree.add(kind, form.span, parts)
            }
            ("cond", clauses) => {
                let clauses = self.clauses(clauses, Clauses::Cond)?;
                self.tree.add(Kind::Cond, form.span, clauses)
            }
            ("case", [key, clauses @ ..]) => {
                let mut parts = vec![self.expression(key)?];
                parts.extend(self.clauses(clauses, Clauses::Case)?);
                self.tree.add(Kind::Case, form.span, parts)
            }
            ("and", _) => self.simple(Kind::And(self.last_part(parts)), form, parts),
            ("or", _) => self.simple(Kind::Or(self.last_part(parts)), form, parts),
            ("begin", _) if self.has_definitions(parts) => self.block(parts),
            ("begin", _) => self.simple(Kind::Sequence { implicit: false }, form, parts),
            ("set!", [name, _]) => {
                self.simple(Kind::Set(self.name(name)?.into()), form, &parts[1..])
            }
            ("delay", [_]) => self.simple(Kind::Delay { implicit: false }, form, parts),
            ("stream-cons", _) if self.rule.is_some() => self.lazy_call(form, items),
            ("stream" | "stream-cons", _)
                if self.names.meaning(keyword) == Some(Meaning::Racket) =>
            {
                self.lazy_call(form, items)
            }
            ("cons-stream" | "stream-cons", [_, _]) => self.simple(Kind::Stream, form, parts),
            ("lambda" | "λ", [parameters, body @ ..]) if !body.is_empty() => {
                self.lambda(form.span, parameters, body)
            }
            ("named-lambda", [header, body @ ..]) if !body.is_empty() => {
                Ok(self.procedure(form.span, header, body)?.1)
            }
            ("let", [name, _]) if name.name().is_some() => {
                Err(self.malformed(form, "a name, ((NAME VALUE) …) and a body"))
            }
            ("let" | "recur", [name, bindings, body @ ..])
                if let (Some(name), false) = (name.name(), body.is_empty()) =>
            {
                self.named_let(form, name, bindings, body)
            }
            ("let" | "let*" | "letrec" | "letrec*" | "local", [bindings, body @ ..])
                if !body.is_empty() =>
            {
                self.let_form(form, keyword, bindings, body)
            }
            ("do", [bindings, exit, body @ ..]) => self.do_loop(form, bindings, exit, body),
            ("cases", _) => self.cases(form, parts),
            ("type-case", _) if self.names.is_of_abstraction(keyword) => self.cases(form, parts),
            ("struct-copy", _) => self.structure_copy(form, parts),
            _ if control::shape_of(keyword).is_some() => self.control_form(form, keyword, parts),
            _ if super::matches::is_match(keyword) => self.match_form(form, keyword, parts),
            _ if super::is_loop(keyword) => self.for_loop(form, keyword, parts),
            _ if self.is_case_or_suite(keyword) => self.case_or_suite(form, keyword, parts),
            _ if let Some(node) = self.shorthand(form, keyword, parts)? => Ok(node),
            _ if checks::is_check(keyword) => self.check(form, items),
            _ if tokens::is_keyword(keyword) || keyword == "define-values" => {
                Err(self.misused(form, keyword))
            }
            _ if let Some(table) = self.literal_table(form, form.span)? => Ok(table),
            _ => {
                self.require_operator(&items[0])?;
                match self.call(form, items) {
                    // What follows a template's blank is only notes, which need not be whole.
                    Err(_) if is_blank(items[0].word()) => {
                        self.simple(Kind::Call, form, &items[..1])
                    }
                    call => {
                        call.map_err(|error| self.form_of_later_level(&items[0]).unwrap_or(error))
                    }
                }
            }
        }
    }

    /// The true reason why `(local [(define a 1)] a)` cannot be read as a call.
    fn form_of_later_level(&self, head: &Sexp) -> Option<Diagnostic> {
        let word = self.unhidden_word(head);
        let help = self.dialect.later_level_with(word).filter(|_| tokens::is_keyword(word))?;
        Some(self.tree.error(head.span, format!("{word}: this function is not defined")).help(help))
    }

    /// A teaching language tests the last part of `and` and `or` too. Where that cannot fail, the
    /// steps are the usual ones.
    fn last_part(&self, parts: &[Sexp]) -> LastPart {
        match parts {
            [_, .., last] if self.names.is_teaching("and") && !self.is_surely_boolean(last) => {
                LastPart::Tested
            }
            _ => LastPart::InTailPosition,
        }
    }

    fn is_surely_boolean(&self, form: &Sexp) -> bool {
        let (operator, _) = self.split(form);
        matches!(form.item, Item::Atom(Datum::Bool(_)))
            || matches!(self.keyword(form), "true" | "false")
            || matches!(operator, "and" | "or" | "not" | "=" | "<" | ">" | "<=" | ">=")
            || (operator.ends_with('?') && self.names.is_teaching(operator))
    }

    fn misused(&self, form: &Sexp, keyword: &str) -> Diagnostic {
        let shape = match keyword {
            "quote" | "quasiquote" | "delay" => "one part",
            "if" => "(if TEST THEN ELSE)",
            "when" | "unless" => "a test and a body",
            "case" => "(case KEY ((DATUM …) BODY) …)",
            "set!" => "(set! NAME VALUE)",
            "cons-stream" => "(cons-stream HEAD TAIL)",
            "lambda" | "λ" | "named-lambda" => "a list of parameters and a body",
            "let" | "let*" | "letrec" | "letrec*" => "((NAME VALUE) …) and a body",
            "local" => "(local (DEFINITION …) BODY)",
            "do" => "(do ((NAME START STEP) …) (TEST RESULT) BODY)",
            _ => {
                let place = match keyword {
                    "else" | "=>" => "in a clause of cond or case",
                    "unquote" | "unquote-splicing" => "inside a quasi-quotation",
                    "provide" | "require" => "at top level",
                    _ => "at top level or in a body",
                };
                let message = format!("expected an expression: {keyword} can stand only {place}");
                return self.tree.error(form.span, message);
            }
        };
        self.malformed(form, shape)
    }

    pub(super) fn clauses(&mut self, forms: &[Sexp], of: Clauses) -> Read<Vec<NodeId>> {
        let clause = |(index, form): (usize, &Sexp)| match form.list() {
            Some([first, body @ ..]) if self.keyword(first) == "else" => {
                if index + 1 < forms.len() {
                    return Err(self
                        .tree
                        .error(form.span, "expected the else clause to be the last"));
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
            _ => Err(self.tree.error(form.span, "expected a clause in parentheses: (TEST RESULT)")),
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

    /// A clause that starts with `first`, if its body is `=> RECEIVER`.
    fn arrow_clause(
        &mut self,
        style: ClauseForm,
        form: &Sexp,
        first: &[NodeId],
        body: &[Sexp],
    ) -> Read<Option<NodeId>> {
        let [arrow, receiver] = body else { return Ok(None) };
        if self.keyword(arrow) != "=>" {
            return Ok(None);
        }
        let name = Name { symbol: Symbol::unique("tested"), span: arrow.span.before() };
        let call = vec![self.expression(receiver)?, self.hidden_slot(0, name)?];
        let call = self.tree.add(Kind::Call, arrow.span.to(receiver.span), call)?;
        let children = [first, &[call]].concat();
        self.tree.add_binder(Kind::Clause(style), "=>", form.span, &[name], children).map(Some)
    }

    fn case_clause(&mut self, form: &Sexp, data: &Sexp, body: &[Sexp]) -> Read {
        if data.list().is_none() || body.is_empty() {
            return Err(self
                .tree
                .error(form.span, "expected a clause of the form ((DATUM …) BODY)"));
        }
        let data = self.quoted(data, data.span.before())?;
        if let Some(clause) = self.arrow_clause(ClauseForm::Data, form, &[data], body)? {
            return Ok(clause);
        }
        let parts = vec![data, self.block(body)?];
        self.tree.add(Kind::Clause(ClauseForm::Data), form.span, parts)
    }
}
