//! Declarations, and the generalisation of their types.

use super::coverage::MatchSite;
use super::{Binder, Check, Checker, Environment, Need, Place, Site};
use crate::lang::sml::parse::ast::{Declaration, Exp, Expression, Function, ValBinding};
use crate::lang::sml::types::{Constraint, Form, TooLarge, Tycon, Type, Unknown};
use crate::syntax::{Name, Span, Symbol};

/// The binder of the `it` that a top-level expression defines: an empty span just after it.
pub fn binder_of_it(expression: &Expression) -> Name {
    Name { symbol: Symbol::new("it"), span: expression.span.after() }
}

impl Checker<'_> {
    pub(super) fn declarations(&mut self, declarations: &[Declaration]) -> Check<()> {
        for declaration in declarations {
            // `bind` adds each variable to `sights`. Other kinds of name are added here.
            if let Declaration::Val(..) | Declaration::Fun(..) = declaration {
                self.declaration(declaration)?;
            } else {
                let ((), declared) = self.in_new_scope(|this| this.declaration(declaration))?;
                self.statics.sights.declare(declared.clone());
                self.innermost().extend(declared);
            }
        }
        Ok(())
    }

    /// Checks a declaration, and adds the names that it declares to the innermost scope.
    pub(super) fn declaration(&mut self, declaration: &Declaration) -> Check<()> {
        match declaration {
            Declaration::Val(variables, bindings) => self.values(variables, bindings),
            Declaration::Fun(variables, functions) => self.functions(variables, functions),
            Declaration::Expression(expression, _) => {
                let scheme = self.one_level_deeper(&[], |this| {
                    this.inside_expression(|this| this.infer(expression))
                })?;
                self.finish_type(scheme, expression)?;
                let namespace = self.next_namespace();
                self.bind(Binder { name: binder_of_it(expression), scheme }, namespace, 1);
                Ok(())
            }
            Declaration::Type(abbreviations) => self.abbreviations(abbreviations),
            Declaration::Datatype(datatypes) => self.datatypes(datatypes),
            Declaration::Abstype(datatypes, inside) => self.abstype(datatypes, inside),
            Declaration::Exception(exceptions) => self.exceptions(exceptions),
            Declaration::Local(hidden, shown) => {
                let is_top = self.place == Place::TopLevel;
                let place = if is_top { Place::TopLevel } else { Place::HiddenInExpression };
                let (((), shown), _) = self.in_new_scope(|this| {
                    this.at_place(place, |this| this.declarations(hidden))?;
                    this.in_new_scope(|this| this.declarations(shown))
                })?;
                self.innermost().extend(shown);
                Ok(())
            }
            Declaration::Open(names) => {
                let structures: Vec<_> =
                    names.iter().map(|name| self.structure_named(name)).collect::<Check<_>>()?;
                structures.iter().for_each(|it| self.innermost().extend(Environment::clone(it)));
                Ok(())
            }
            Declaration::Structure(bindings)
                if self.place != Place::TopLevel
                    && let Some((name, _)) = bindings.first() =>
            {
                Err(self.tree.error(name.span, "a structure cannot be declared in an expression"))
            }
            Declaration::Structure(bindings) => self.structures(bindings),
            Declaration::Signature(bindings) => self.signatures(bindings),
            Declaration::Functor(all) if self.place != Place::TopLevel => {
                let message = "a functor cannot be declared in an expression";
                Err(self.tree.error(all[0].name.span, message))
            }
            Declaration::Functor(all) => self.functors(all),
        }
    }

    /// Runs `check` one level deeper. Those of `variables` not yet in scope belong to that level.
    pub(super) fn one_level_deeper<T>(
        &mut self,
        variables: &[Symbol],
        check: impl FnOnce(&mut Self) -> Check<T>,
    ) -> Check<T> {
        let outer = self.type_variables.len();
        self.level += 1;
        for &name in variables {
            if self.type_variables.iter().all(|&(known, _)| known != name) {
                let variable = self.type_variable(name, self.level);
                self.type_variables.push((name, variable));
            }
        }
        let checked = check(self)?;
        self.level -= 1;
        self.type_variables.truncate(outer);
        Ok(checked)
    }

    pub(super) fn generalize(&mut self, of: Type, span: Span) -> Check<()> {
        self.statics.types.generalize(of, self.level).map_err(|TooLarge| self.too_large(span))
    }

    /// The value restriction: a type is made generic only if its expression is a value.
    fn finish_type(&mut self, of: Type, value: &Expression) -> Check<()> {
        if self.is_value(value) {
            return self.generalize(of, value.span);
        }
        self.refuse_written_variable(of, value.span)?;
        self.statics.types.confine(of, self.level).map_err(|TooLarge| self.too_large(value.span))
    }

    /// Reports a written `'a` of this declaration in a type that may not be made generic.
    fn refuse_written_variable(&mut self, of: Type, span: Span) -> Check<()> {
        let types = &self.statics.types;
        let parts = types.descendants(of).map_err(|TooLarge| self.too_large(span))?;
        let own_variable = parts.into_iter().find_map(|part| match types.form(part) {
            Form::Unknown(Unknown { level, constraint: Constraint::Written(name), .. }) => {
                (level > self.level).then_some(name)
            }
            _ => None,
        });
        if let Some(name) = own_variable {
            let message =
                format!("this has to be evaluated, so {name} cannot stand for every type");
            let help = format!("write one type in place of {name}, or declare a function");
            self.report(self.ill_typed(span, message).help(help));
        }
        Ok(())
    }

    /// Checks the bindings of one `val`. None of them sees another.
    fn values(&mut self, variables: &[Symbol], bindings: &[ValBinding]) -> Check<()> {
        let checked = self.one_level_deeper(variables, |this| {
            bindings.iter().map(|it| this.value(it)).collect::<Check<Vec<_>>>()
        })?;
        let names: Vec<_> =
            checked.iter().flat_map(|(_, binders)| binders).map(|binder| binder.name).collect();
        crate::lang::token::require_distinct(self.tree, &names)?;
        for (binding, (whole, binders)) in bindings.iter().zip(checked) {
            self.finish_type(whole, &binding.value)?;
            let namespace = self.next_namespace();
            binders.into_iter().for_each(|binder| self.bind(binder, namespace, 1));
        }
        Ok(())
    }

    fn value(&mut self, binding: &ValBinding) -> Check<(Type, Vec<Binder>)> {
        let ValBinding { pattern, value, .. } = binding;
        let whole = self.unknown(pattern.span);
        let patterns = std::slice::from_ref(pattern);
        let binders = self.patterns(patterns, &[whole])?;
        self.inside_expression(|this| this.check(value, whole, Need::Value(pattern.span)))?;
        self.check_coverage(&[patterns], MatchSite::Val(pattern.span));
        Ok((whole, binders))
    }

    /// Checks the functions of one `fun`. Their types are not yet generic inside their own bodies.
    fn functions(&mut self, variables: &[Symbol], functions: &[Function]) -> Check<()> {
        let namespace = self.next_namespace();
        let headings = self.one_level_deeper(variables, |this| {
            let headings: Vec<_> =
                functions.iter().map(|it| this.heading(it, namespace)).collect::<Check<_>>()?;
            for (Function { name, clauses, .. }, Heading { parameters, result, .. }) in
                functions.iter().zip(&headings)
            {
                this.inside_expression(|this| {
                    this.clauses(clauses, parameters, *result, MatchSite::Fun(*name))
                })?;
                // Terms leave out the type of a result, which may be all that makes `+` a real's.
                let is_real = this.statics.types.tycon(*result) == Some(Tycon::REAL);
                if is_real
                    && clauses.iter().any(|clause| matches!(clause.body.form, Exp::Typed(..)))
                {
                    let copy = this.copy;
                    let sites = clauses[0].patterns.iter().map(|it| Site { copy, span: it.span });
                    this.annotations.extend(sites.zip(parameters.iter().copied()));
                }
            }
            Ok(headings)
        })?;
        for (function, heading) in functions.iter().zip(headings) {
            self.generalize(heading.whole, function.name.span)?;
            self.functions.push((function.name.symbol, function.span, heading.whole));
        }
        Ok(())
    }

    fn heading(&mut self, function: &Function, namespace: Option<u32>) -> Check<Heading> {
        let Function { name, written, clauses, .. } = function;
        let parameters: Vec<_> =
            clauses[0].patterns.iter().map(|pattern| self.unknown(pattern.span)).collect();
        let result = self.unknown(name.span);
        let whole = parameters.iter().rfold(result, |to, &from| self.function(from, to, name.span));
        if let Some(written) = written {
            let written = self.written(written)?;
            self.expect(written, whole, name.span, Need::Annotation);
        }
        self.bind(Binder { name: *name, scheme: whole }, namespace, parameters.len());
        Ok(Heading { parameters, result, whole })
    }
}

/// The type of a function, before anything is known of it but how many arguments it takes.
struct Heading {
    parameters: Vec<Type>,
    result: Type,
    whole: Type,
}
