//! Declarations, at top level and in `let`. Only `val`, `fun` and a local `exception` leave
//! anything to run.

use super::patterns::{Head, PatternPlace};
use super::{Lower, Lowering, builtin_named, no_argument};
use crate::lang::sml::basis;
use crate::lang::sml::check::{CopyId, Findings, Site, TopBinding, binder_of_it};
use crate::lang::sml::meaning::{Denotation, NO_NAMESPACE, Representation};
use crate::lang::sml::parse::ast::{
    Declaration, Exception, Expression, Function, Pat, Structure, ValBinding,
};
use crate::syntax::{
    ClauseOf, Datum, Diagnostic, Echo, Formals, Kind, LetForm, Name, NodeId, Role, Span, Symbol,
    TopLevel, Tree,
};

/// A declaration that takes steps.
enum Running<'d> {
    Val(&'d [ValBinding]),
    Fun(&'d [Function]),
    Expression(&'d Expression, Role),
    /// An exception's declaration, which takes a step only in a `let`.
    Exception(Name),
    /// A functor's declaration, which takes no step of its own.
    Functor(Span),
}

/// The declarations that take steps, in order, each with the copy of the text that it is in.
struct Gathered<'d> {
    findings: &'d Findings,
    all: Vec<(CopyId, Running<'d>)>,
}

impl<'d> Gathered<'d> {
    fn declarations(&mut self, copy: CopyId, declarations: &'d [Declaration]) -> Lower<()> {
        for declaration in declarations {
            match declaration {
                Declaration::Val(_, bindings) => self.all.push((copy, Running::Val(bindings))),
                Declaration::Fun(_, functions) => self.all.push((copy, Running::Fun(functions))),
                Declaration::Expression(expression, role) => {
                    self.all.push((copy, Running::Expression(expression, *role)))
                }
                Declaration::Abstype(_, inside) => self.declarations(copy, inside)?,
                Declaration::Local(hidden, shown) => {
                    self.declarations(copy, hidden)?;
                    self.declarations(copy, shown)?;
                }
                Declaration::Structure(bindings) => {
                    bindings.iter().try_for_each(|(_, it)| self.structure(copy, it))?
                }
                Declaration::Exception(exceptions) => {
                    self.all.extend(exceptions.iter().filter_map(|exception| match exception {
                        Exception::New(variant) => Some((copy, Running::Exception(variant.name))),
                        Exception::Same(..) => None,
                    }))
                }
                Declaration::Functor(functors) => {
                    self.all.extend(functors.iter().map(|it| (copy, Running::Functor(it.span))))
                }
                Declaration::Type(_) | Declaration::Datatype(_) => {}
                Declaration::Open(_) | Declaration::Signature(_) => {}
            }
        }
        Ok(())
    }

    fn structure(&mut self, copy: CopyId, structure: &'d Structure) -> Lower<()> {
        match structure {
            Structure::Name(_) => Ok(()),
            Structure::Body(declarations) => self.declarations(copy, declarations),
            Structure::Ascribed(inner, ..) => self.structure(copy, inner),
            Structure::Let(declarations, body) => {
                self.declarations(copy, declarations)?;
                self.structure(copy, body)
            }
            Structure::Applied(name, argument, _) => {
                self.structure(copy, argument)?;
                let application = self.findings.applications.get(&Site { copy, span: name.span });
                let (copy, functor) = application.ok_or_else(no_argument)?;
                self.structure(*copy, &functor.body)
            }
        }
    }
}

impl<'a> Lowering<'a> {
    fn running<'d>(&self, declarations: &'d [Declaration]) -> Lower<Vec<(CopyId, Running<'d>)>>
    where
        'a: 'd,
    {
        let mut gathered = Gathered { findings: self.findings, all: vec![] };
        gathered.declarations(self.copy, declarations).map(|()| gathered.all)
    }

    /// Adds a program's forms to the tree, and gives the copy that each has been made from.
    pub fn program(mut self, declarations: &[Declaration]) -> Lower<Vec<CopyId>> {
        for (declaration, (copy, bindings)) in declarations.iter().zip(&self.findings.bindings) {
            self.copy = *copy;
            for (copy, each) in self.running(std::slice::from_ref(declaration))? {
                self.copy = copy;
                match each {
                    Running::Val(bindings) => {
                        bindings.iter().try_for_each(|binding| self.global_value(binding))?
                    }
                    Running::Fun(functions) => {
                        functions.iter().try_for_each(|function| self.global_function(function))?
                    }
                    Running::Expression(expression, role) => {
                        self.top_level_expression(expression, role)?
                    }
                    Running::Exception(_) => {}
                    Running::Functor(span) if self.findings.applied.contains(&span) => {}
                    Running::Functor(span) => self.tree.mentions.unapplied.push(span),
                }
            }
            if self.tree.typing.echo != Echo::Silent {
                bindings.iter().try_for_each(|binding| self.echo(binding))?;
            }
        }
        Ok(self.copy_of_form)
    }

    fn namespace_of(&self, binder: Option<Name>) -> u32 {
        match binder.and_then(|binder| self.findings.meanings.get(&self.site(binder.span))) {
            Some(Denotation::Variable(variable)) => variable.namespace.unwrap_or(NO_NAMESPACE),
            _ => NO_NAMESPACE,
        }
    }

    /// Adds a top-level form, in the namespace of `binder`, which is a name that the form defines.
    fn add_form(&mut self, node: NodeId, role: Role, binder: Option<Name>) {
        let namespace = self.namespace_of(binder);
        self.tree.forms.push(TopLevel { node, role, namespace });
        self.copy_of_form.push(self.copy);
    }

    fn define(&mut self, name: Name, value: NodeId, span: Span) -> Lower<()> {
        self.tree
            .add_definition(name, value, span)
            .map(|definition| self.add_form(definition, Role::Quiet, Some(name)))
    }

    fn global_function(&mut self, function: &Function) -> Lower<()> {
        self.definition(function)
            .map(|definition| self.add_form(definition, Role::Quiet, Some(function.name)))
    }

    fn definition(&mut self, Function { name, clauses, span, .. }: &Function) -> Lower {
        let start = clauses[0].span.start;
        let clauses =
            self.clauses(clauses, ClauseOf::Function { in_header: true }, Tree::NO_LABEL)?;
        let function = self.function(clauses, Span { start, ..*span })?;
        self.tree.add_definition(self.binder(*name), function, *span)
    }

    /// `val (a, b) = e` defines `a` and `b` as the values of `case e of (a, b) => a, b`.
    fn global_value(&mut self, ValBinding { pattern, value, span }: &ValBinding) -> Lower<()> {
        let value = self.expression(value)?;
        if let Some(name) = self.lone_variable(pattern) {
            let value = self.as_check(name, value, *span)?;
            return self.define(name, value, *span);
        }
        if matches!(&pattern.form, Pat::Wildcard)
            || matches!(&pattern.form, Pat::Record(fields) if fields.is_empty())
        {
            self.add_form(value, Role::Quiet, None);
            return Ok(());
        }
        let Head { mut patterns, variables: names, mentions } =
            self.patterns([pattern], PatternPlace::Anywhere)?;
        patterns.repeats.clear();
        let unwritten = |name: &Name| Name {
            symbol: Symbol::new(self.tree.sources.text(name.span)),
            span: name.span.before(),
        };
        let variables: Vec<_> = names.iter().map(unwritten).collect();
        let references = variables.iter().map(|&name| self.tree.add_reference(name));
        let mut parts = references.collect::<Lower<Vec<_>>>()?;
        let result = match parts.len() {
            0 => self.tree.add_literal(Datum::Void, pattern.span)?,
            1 => parts.remove(0),
            _ => self.call(basis::VALUES, parts, pattern.span)?,
        };
        let clause =
            self.clause(Head { patterns, variables, mentions }, "val", result, pattern.span)?;
        let kind = Kind::Match { subjects: 1, keyword: "val" };
        let mut form = self.tree.add(kind, *span, vec![value, clause])?;
        if !names.is_empty() {
            let formals =
                Formals { names: names.iter().map(|&name| name.into()).collect(), has_rest: false };
            let kind = Kind::DefineValues(self.tree.add_formals(vec![formals]));
            form = self.tree.add(kind, *span, vec![form])?;
        }
        self.add_form(form, Role::Quiet, names.first().copied());
        Ok(())
    }

    /// Makes a check of the value in `val NAME = A = B`, if the name has `test` in it. Several such
    /// comparisons that `andalso` joins are one check.
    fn as_check(&mut self, name: Name, value: NodeId, span: Span) -> Lower {
        let (mut pending, mut comparisons) = (vec![value], vec![]);
        while let Some(id) = pending.pop() {
            match self.tree.nodes[id].kind {
                Kind::And(_) => pending.extend(&self.tree.nodes[id].children),
                _ => comparisons.push(id),
            }
        }
        let is_test = self.tree.sources.text(name.span).to_lowercase().contains("test");
        let equals = Kind::Operator(builtin_named("=")?);
        if !is_test || comparisons.iter().any(|&id| self.tree.nodes[id].kind != equals) {
            return Ok(value);
        }
        for id in comparisons {
            self.tree.nodes[id].kind = Kind::Operator(builtin_named(basis::TEST)?);
        }
        self.tree.add(Kind::Check, span, vec![value])
    }

    /// Lowers a top-level expression. Defining `it` is a step, so that is done only if needed.
    fn top_level_expression(&mut self, expression: &Expression, role: Role) -> Lower<()> {
        let (value, it) = (self.expression(expression)?, binder_of_it(expression));
        let is_echoed = self.tree.typing.echo != Echo::Silent;
        if !is_echoed && !self.findings.used.contains(&it.span) {
            self.add_form(value, role, None);
            return Ok(());
        }
        self.define(it, value, expression.span)?;
        if !is_echoed && role == Role::Shown {
            let reference = self.reference(it, Some(self.namespace_of(Some(it))))?;
            self.add_form(reference, role, None);
        }
        Ok(())
    }

    fn echo(&mut self, TopBinding { variable, words, number }: &TopBinding) -> Lower<()> {
        let span = variable.binder;
        let parts = vec![
            self.tree.add_literal(Datum::Text(variable.symbol.as_str().into()), span)?,
            self.reference(Name { symbol: variable.symbol, span }, variable.namespace)?,
            self.tree.add_literal(Datum::integer(*number), span)?,
            self.tree.add_literal(Datum::Text(words.as_str().into()), span)?,
        ];
        self.call(basis::ECHO, parts, span).map(|echo| self.add_form(echo, Role::Quiet, None))
    }

    /// Lowers a `let`. Each declaration becomes a form around all that follows it.
    pub(super) fn let_in_end(
        &mut self,
        declarations: &[Declaration],
        body: &Expression,
        whole: Span,
    ) -> Lower {
        let mut inside = self.expression(body)?;
        for (index, (_, declaration)) in self.running(declarations)?.into_iter().enumerate().rev() {
            let continued = index > 0;
            let kind = Kind::Let { form: LetForm::Recursive, continued };
            let from = |own: Span| if continued { own.to(whole.after()) } else { whole };
            inside = match declaration {
                Running::Val(bindings) => {
                    self.local_values(bindings, inside, continued, from(bindings[0].span))?
                }
                Running::Fun(functions) => {
                    let definitions =
                        functions.iter().map(|it| self.definition(it)).collect::<Lower<_>>()?;
                    let span = from(functions[0].span);
                    self.tree.add_recursive(kind, "let", span, definitions, inside)?
                }
                Running::Exception(name) => {
                    let definitions = vec![self.local_exception(name)?];
                    self.tree.add_recursive(kind, "let", from(name.span), definitions, inside)?
                }
                Running::Expression(..) | Running::Functor(_) => {
                    return Err(Diagnostic::internal("a let holds what only the top level may"));
                }
            };
        }
        Ok(inside)
    }

    fn local_exception(&mut self, name: Name) -> Lower {
        match self.constructor_of(&name.into()).map(|constructor| constructor.making.clone()) {
            Some(Representation::Local { record, .. }) => {
                self.tree.add(Kind::Record(record), name.span, vec![])
            }
            _ => Err(Diagnostic::internal("an exception in a let is not local")),
        }
    }

    fn local_values(
        &mut self,
        bindings: &[ValBinding],
        body: NodeId,
        continued: bool,
        span: Span,
    ) -> Lower {
        let mut parts =
            bindings.iter().map(|it| self.expression(&it.value)).collect::<Lower<Vec<_>>>()?;
        let names: Option<Vec<_>> =
            bindings.iter().map(|it| self.lone_variable(&it.pattern)).collect();
        if let Some(names) = names {
            for (&value, name) in parts.iter().zip(&names) {
                self.tree.name_procedure(value, name.symbol);
            }
            parts.push(body);
            let kind = Kind::Let { form: LetForm::Parallel, continued };
            return self.tree.add_binder(kind, "let", span, &names, parts);
        }
        let subjects = u8::try_from(bindings.len())
            .map_err(|_| self.tree.error(span, "one val can have at most 255 patterns"))?;
        let head = self.patterns(bindings.iter().map(|it| &it.pattern), PatternPlace::Anywhere)?;
        parts.push(self.clause(head, "let", body, span)?);
        self.tree.add(Kind::Match { subjects, keyword: "let" }, span, parts)
    }
}
