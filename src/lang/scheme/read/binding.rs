//! Forms that bind names, and their bodies.

use super::building::LET;
use super::several_values::names_in;
use super::{Read, Reader};
use crate::lang::sexp::{Item, Sexp};
use crate::lang::token::require_distinct;
use crate::syntax::*;

/// The name that a `define` form defines, under any depth of headers.
pub(super) fn defined_name(parts: &[Sexp]) -> Option<Name> {
    match &parts.first()?.item {
        Item::List(header, _) => defined_name(header),
        _ => parts[0].name(),
    }
}

impl Reader<'_> {
    /// The forms of a body, with each `begin` that holds definitions opened up.
    pub(super) fn spliced<'s>(&self, forms: &'s [Sexp]) -> Vec<&'s Sexp> {
        let opened = forms.iter().flat_map(|form| match self.split(form) {
            ("begin", inner) if self.has_definitions(inner) => self.spliced(inner),
            (keyword, _) if self.is_signature(keyword) => vec![],
            _ => vec![form],
        });
        opened.collect()
    }

    /// `(: f (Number -> Number))`. Racket goes on after a violation, so a program means the same
    /// without it.
    pub(super) fn is_signature(&self, keyword: &str) -> bool {
        keyword == ":" && self.names.is_teaching(keyword)
    }

    pub(super) fn has_definitions(&self, forms: &[Sexp]) -> bool {
        forms.iter().any(|form| match self.split(form) {
            ("begin", inner) => self.has_definitions(inner),
            ("define/match" | "match-define", _) => true,
            (keyword, _) if self.defines_datatype(keyword) => true,
            (keyword, _) => {
                matches!(
                    keyword,
                    "define"
                        | "define-test-suite"
                        | "define-values"
                        | "define-struct"
                        | "struct"
                        | "define-record-type"
                )
            }
        })
    }

    /// Those that are written in a definition, and so may hide keywords.
    pub(super) fn names_defined_by(&self, form: &Sexp) -> Vec<Name> {
        match self.split(form) {
            ("define" | "define/match" | "struct" | "define-struct", parts) => {
                Vec::from_iter(defined_name(parts))
            }
            ("match-define", [pattern, _]) => super::skimming::names_bound_by(pattern),
            ("define-values", [formals, ..]) => names_in(formals),
            ("define-record-type", [_, rest @ ..]) => Vec::from_iter(defined_name(rest)),
            _ => vec![],
        }
    }

    /// The nodes of a body's forms, definitions among them.
    fn statements<T>(
        &mut self,
        forms: &[Sexp],
        then: impl FnOnce(&mut Self, Vec<NodeId>) -> Read<T>,
    ) -> Read<T> {
        let forms = self.spliced(forms);
        forms.iter().for_each(|form| self.note_macro(form));
        let defined = forms.iter().flat_map(|form| self.names_defined_by(form));
        self.with_names(&defined.collect::<Vec<_>>(), |reader| {
            let nodes =
                forms.iter().map(|form| reader.statement(form)).collect::<Read<Vec<_>>>()?;
            for &node in &nodes {
                let Node { kind: Kind::Record(id), span, .. } = reader.tree.nodes[node] else {
                    continue;
                };
                let record = &mut reader.tree.records[id];
                if record.parent.is_some()
                    || record.procedures.iter().any(|it| it.variant.is_some())
                {
                    return Err(reader
                        .unsupported(span, "a datatype or a structure with a parent in a body"));
                }
                record.origin = RecordOrigin::Local;
            }
            then(reader, nodes)
        })
    }

    pub(super) fn statement(&mut self, form: &Sexp) -> Read {
        let read = match self.split(form) {
            ("define", parts) => self.definition(form, parts),
            ("define-test-suite", parts) => self.suite_definition(form, parts),
            ("define-values", parts) => self.define_values(form, parts),
            (keyword @ ("define/match" | "match-define"), parts) => {
                self.match_definition(form, keyword, parts)
            }
            (keyword @ ("define-struct" | "struct" | "define-record-type"), parts) => {
                self.record(form, keyword, parts)
            }
            (keyword, _) if self.defines_datatype(keyword) => self.datatype(form),
            _ => self.expression(form),
        };
        self.or_refused(form, read)
    }

    /// The body of a form that makes a frame; its definitions go into that frame.
    pub(super) fn body(&mut self, forms: &[Sexp]) -> Read {
        let span = forms[0].span.to(forms[forms.len() - 1].span);
        self.statements(forms, |reader, mut nodes| {
            if nodes.last().is_none_or(|&last| reader.tree.nodes[last].is_definition()) {
                nodes.push(reader.void(span)?);
            }
            reader.sequence(nodes, span)
        })
    }

    pub(super) fn sequence(&mut self, nodes: Vec<NodeId>, span: Span) -> Read {
        match nodes[..] {
            [only] => Ok(only),
            _ => self.tree.add(Kind::Sequence { implicit: true }, span, nodes),
        }
    }

    /// The body of a form that makes no frame. With definitions it gets one, as `(let () …)`.
    pub(super) fn block(&mut self, forms: &[Sexp]) -> Read {
        let body = self.body(forms)?;
        if !self.has_definitions(forms) {
            return Ok(body);
        }
        self.tree.add_binder(LET, "let", self.tree.nodes[body].span, &[], vec![body])
    }

    fn definition(&mut self, form: &Sexp, parts: &[Sexp]) -> Read {
        let (name, value) = match parts {
            [name] if let Some(name) = name.name() => (name, self.void(form.span)?),
            [name, value] if let Some(name) = name.name() => (name, self.expression(value)?),
            [header @ Sexp { item: Item::List(..), .. }, body @ ..] if !body.is_empty() => {
                self.procedure(form.span, header, body)?
            }
            _ => {
                return Err(
                    self.malformed(form, "(define NAME VALUE) or (define (NAME PARAMETER …) BODY)")
                );
            }
        };
        self.tree.add_definition(name, value, form.span)
    }

    /// Each binding's name, and the one to `most` expressions that follow it.
    fn bindings<'s>(&self, list: &'s Sexp, most: usize) -> Read<(Vec<Name>, Vec<&'s [Sexp]>)> {
        let expected = |span, what: &str| self.tree.error(span, format!("expected {what}"));
        let bindings = list
            .list()
            .ok_or_else(|| expected(list.span, "a list of bindings: ((NAME VALUE) …)"))?;
        let binding = |form: &'s Sexp| match form.list() {
            Some([name, parts @ ..]) if (1..=most).contains(&parts.len()) => {
                Ok((self.name(name)?, parts))
            }
            _ => Err(expected(form.span, "a binding of one name to one value: (NAME VALUE)")),
        };
        bindings.iter().map(binding).collect()
    }

    fn initial_values(&mut self, names: &[Name], parts: &[&[Sexp]]) -> Read<Vec<NodeId>> {
        require_distinct(self.tree, names)?;
        let value = |(name, parts): (&Name, &&[Sexp])| {
            let value = self.expression(&parts[0])?;
            self.tree.name_procedure(value, name.symbol);
            Ok(value)
        };
        names.iter().zip(parts).map(value).collect()
    }

    pub(super) fn let_form(
        &mut self,
        form: &Sexp,
        keyword: &str,
        list: &Sexp,
        body: &[Sexp],
    ) -> Read {
        let kind = |form| Kind::Let { form, continued: false };
        if keyword == "local" {
            let forms =
                list.list().ok_or_else(|| self.malformed(form, "(local (DEFINITION …) BODY)"))?;
            return self.statements(forms, |reader, definitions| {
                if let Some(&other) =
                    definitions.iter().find(|&&node| !reader.tree.nodes[node].is_definition())
                {
                    return Err(reader
                        .tree
                        .error(reader.tree.nodes[other].span, "expected a definition"));
                }
                let body = reader.block(body)?;
                reader.recursive(kind(LetForm::Local), keyword, form.span, definitions, body)
            });
        }
        let (names, parts) = self.bindings(list, 1)?;
        match keyword {
            "let*" if !names.is_empty() => self.sequential_let(form.span, &names, &parts, body),
            "let" | "let*" => {
                let mut children = self.initial_values(&names, &parts)?;
                children.push(self.with_names(&names, |reader| reader.body(body))?);
                let style = if keyword == "let" { LetForm::Parallel } else { LetForm::Sequential };
                self.tree.add_binder(kind(style), keyword, form.span, &names, children)
            }
            _ => self.with_names(&names, |reader| {
                let values = reader.initial_values(&names, &parts)?;
                let spans = list.list().unwrap_or_default().iter().map(|binding| binding.span);
                let definitions = names.iter().zip(values).zip(spans);
                let definitions = definitions
                    .map(|((&name, value), span)| reader.tree.add_definition(name, value, span));
                let (definitions, body) = (definitions.collect::<Read<_>>()?, reader.block(body)?);
                let style = if keyword == "letrec" {
                    LetForm::Recursive
                } else {
                    LetForm::RecursiveInOrder
                };
                reader.recursive(kind(style), keyword, form.span, definitions, body)
            }),
        }
    }

    fn recursive(
        &mut self,
        kind: Kind,
        keyword: &str,
        span: Span,
        definitions: Vec<NodeId>,
        body: NodeId,
    ) -> Read {
        if definitions.is_empty() {
            return self.tree.add_binder(LET, "let", span, &[], vec![body]);
        }
        self.tree.add_recursive(kind, keyword, span, definitions, body)
    }

    /// Each binding of a `let*` is a `let` of its own, around those after it.
    fn sequential_let(
        &mut self,
        span: Span,
        names: &[Name],
        parts: &[&[Sexp]],
        body: &[Sexp],
    ) -> Read {
        let mut values = vec![];
        for index in 0..names.len() {
            values.extend(self.initial_values(&names[index..=index], &parts[index..=index])?);
            self.declare(&names[index..=index]);
        }
        let mut node = self.body(body)?;
        self.forget(names);
        let mut region = self.tree.nodes[node].span;
        for (index, (&name, value)) in names.iter().zip(values).enumerate().rev() {
            let kind = Kind::Let { form: LetForm::Sequential, continued: index > 0 };
            node = self.tree.add_binder(kind, "let*", span, &[name], vec![value, node])?;
            if let Some(scope) = self.tree.scope_mut(node) {
                scope.region = region;
            }
            region = region.to(parts[index][0].span);
            if span.covers(name.span) && name.span.start > span.start {
                region.start = name.span.start - 1;
            }
        }
        Ok(node)
    }

    pub(super) fn named_let(
        &mut self,
        form: &Sexp,
        name: Name,
        list: &Sexp,
        body: &[Sexp],
    ) -> Read {
        let (names, parts) = self.bindings(list, 1)?;
        let values = self.initial_values(&names, &parts)?;
        let body = self.with_names(&[&[name], &names[..]].concat(), |reader| reader.body(body))?;
        self.add_loop(LoopForm::Named, form.span, name, names, values, body)
    }

    /// A `do` is a named `let` whose name is hidden.
    pub(super) fn do_loop(&mut self, form: &Sexp, list: &Sexp, exit: &Sexp, body: &[Sexp]) -> Read {
        let (names, parts) = self.bindings(list, 2)?;
        let values = self.initial_values(&names, &parts)?;
        let Some([test, results @ ..]) = exit.list() else {
            return Err(self.tree.error(exit.span, "expected the loop's exit: (TEST RESULT)"));
        };
        let name = Name { symbol: Symbol::unique("do-loop"), span: form.span.before() };
        let choice = self.with_names(&names, |reader| {
            let mut call = vec![reader.tree.add_reference(name)?];
            for (variable, parts) in names.iter().zip(&parts) {
                call.push(match parts {
                    [_, step] => reader.expression(step)?,
                    _ => reader
                        .tree
                        .add_reference(Name { span: variable.span.before(), ..*variable })?,
                });
            }
            let test = reader.expression(test)?;
            let result =
                if results.is_empty() { reader.void(exit.span)? } else { reader.block(results)? };
            let mut statements = reader.expressions(body)?;
            statements.push(reader.tree.add(Kind::Call, list.span, call)?);
            let again = reader.sequence(statements, form.span)?;
            reader.tree.add(
                Kind::If(IfForm::If),
                list.span.to(body.last().unwrap_or(exit).span),
                vec![test, result, again],
            )
        })?;
        self.add_loop(LoopForm::Do, form.span, name, names, values, choice)
    }

    fn add_loop(
        &mut self,
        form: LoopForm,
        span: Span,
        name: Name,
        names: Vec<Name>,
        mut values: Vec<NodeId>,
        body: NodeId,
    ) -> Read {
        let region = self.tree.nodes[body].span;
        let lambda =
            self.tree.add_procedure(Kind::Lambda { in_header: true }, span, &names, body)?;
        self.tree.name_procedure(lambda, name.symbol);
        values.push(lambda);
        let label = if form == LoopForm::Do { "do" } else { "let" };
        let node = self.tree.add_binder(Kind::Loop(form), label, span, &[name], values)?;
        if let Some(scope) = self.tree.scope_mut(node) {
            scope.region = region;
            let variable = scope.variables[0];
            self.tree.variables[variable].defined = true;
        }
        Ok(node)
    }
}
