//! Expanding uses, and bodies.
//!
//! A definition is in force in its whole body, and a use of a macro may turn out to be one. So a body
//! is gone through twice: to expand each form until it shows what it defines, and then for the rest.

use std::rc::Rc;

use super::rules::Macro;
use super::scopes::{Meaning, ScopeId};
use super::syntax::{Identifier, Shape, Syntax};
use super::{Expand, FLUID_LET, Pass};
use crate::lang::scheme::builtins::FEATURES;
use crate::lang::scheme::read::is_argument_keyword;
use crate::syntax::{Datum, Diagnostic, MAX_NESTING, Symbol, Tree};

/// A form of a body, after the first time through.
enum Pending {
    Form(Syntax),
    /// A `begin`, with what is in it.
    Sequence(Syntax, Vec<Pending>),
}

impl Pass<'_> {
    /// The keyword that a name is, or nothing.
    pub(super) fn keyword(&self, form: &Syntax, scope: ScopeId) -> &'static str {
        match form.name().map(|name| self.scopes.meaning(name, scope)) {
            Some(Meaning::Free(symbol)) if (self.setting.is_keyword)(symbol) => symbol.as_str(),
            _ => "",
        }
    }

    /// The keyword that a list starts with, and its other items.
    pub(super) fn split<'s>(
        &self,
        form: &'s Syntax,
        scope: ScopeId,
    ) -> (&'static str, &'s [Syntax]) {
        match form.list() {
            Some([head, parts @ ..]) => (self.keyword(head, scope), parts),
            _ => ("", &[]),
        }
    }

    /// Goes one form further in.
    pub(super) fn nested<T>(
        &mut self,
        form: &Syntax,
        work: impl FnOnce(&mut Self) -> Expand<T>,
    ) -> Expand<T> {
        // Finding a name takes longer the deeper it stands.
        self.spend(1 + self.nesting / 8)?;
        if self.nesting > MAX_NESTING {
            return Err(self
                .latest
                .map_or(self.error(form.span, Tree::TOO_DEEP), |latest| self.endless(latest)));
        }
        self.nesting += 1;
        let result = work(self);
        self.nesting -= 1;
        result
    }

    /// Expands a form until it is no use of a macro.
    pub(super) fn expand_head(&mut self, form: &Syntax, scope: ScopeId) -> Expand {
        let mut form = form.clone();
        while let Some(head) = form.head()
            && let Some(name) = head.name()
        {
            form = match (self.scopes.meaning(name, scope), self.keyword(head, scope)) {
                (Meaning::Macro(used), _) => self.expand_once(&used, &form, scope)?,
                (_, FLUID_LET) => {
                    let used = self.built_in(name.symbol)?;
                    self.expand_once(&used, &form, scope)?
                }
                (_, "cond-expand") => self.cond_expand(&form)?,
                (_, "syntax-error") => return Err(self.syntax_error(&form)),
                _ => break,
            };
        }
        Ok(form)
    }

    fn syntax_error(&self, form: &Syntax) -> Diagnostic {
        let words = form.list().unwrap_or_default().iter().skip(1).map(|part| match &part.shape {
            Shape::Atom(datum) if let Datum::Text(text) = &**datum => text.to_string(),
            _ => self.text(part, 80),
        });
        self.error(form.span, format!("syntax-error: {}", words.collect::<Vec<_>>().join(" ")))
    }

    /// A keyword that no variable of the user's can hide, in the place of `form`.
    pub(super) fn own_keyword(&mut self, word: &str, form: &Syntax) -> Syntax {
        let name = Identifier { symbol: Symbol::new(word), alias: None };
        form.with(Shape::Name(self.scopes.alias(name, ScopeId::TOP)))
    }

    /// A `begin` of the first clause whose requirement is met.
    fn cond_expand(&mut self, form: &Syntax) -> Expand {
        let mut items = vec![self.own_keyword("begin", form)];
        for clause in form.list().unwrap_or_default().iter().skip(1) {
            let Some([requirement, body @ ..]) = clause.list() else {
                return Err(self
                    .error(clause.span, "expected a clause of cond-expand: (REQUIREMENT FORM …)"));
            };
            if is_met(requirement) {
                items.extend_from_slice(body);
                break;
            }
        }
        Ok(form.with_items(items))
    }

    /// The forms of a body that has a scope of its own inside `outer`.
    pub(super) fn body(&mut self, forms: &[Syntax], outer: ScopeId) -> Expand<Vec<Syntax>> {
        let scope = self.scopes.inside(outer);
        self.body_in(forms, scope)
    }

    pub(super) fn body_in(&mut self, forms: &[Syntax], scope: ScopeId) -> Expand<Vec<Syntax>> {
        let pending = self.find_definitions(forms, scope)?;
        self.finish(pending, scope)
    }

    fn find_definitions(&mut self, forms: &[Syntax], scope: ScopeId) -> Expand<Vec<Pending>> {
        let mut pending = vec![];
        for form in forms {
            let form = self.expand_head(form, scope)?;
            let (keyword, parts) = self.split(&form, scope);
            if keyword == "begin" {
                let inside = self.nested(&form, |pass| pass.find_definitions(parts, scope))?;
                // One that only defined macros has nothing left to do.
                if parts.is_empty() || !inside.is_empty() {
                    pending.push(Pending::Sequence(form, inside));
                }
            } else if let Some((name, defined)) = self.macro_definition(&form, scope)? {
                self.has_changed_macros |= scope == ScopeId::TOP;
                self.rules.extend(defined.rules.iter().map(|rule| rule.names.clone()));
                let name = self.as_defined(name, scope);
                self.scopes.give_meaning(name, Meaning::Macro(Rc::new(defined)), scope);
            } else {
                let names = match (keyword, parts) {
                    ("match-define", [pattern, _]) => self.pattern_variables(pattern)?,
                    _ => defined_names(keyword, parts),
                };
                for name in names {
                    self.define(name, scope);
                }
                pending.push(Pending::Form(form));
            }
        }
        Ok(pending)
    }

    /// Outside Racket's modules, a template's own name at top level is the user's too.
    fn as_defined(&self, name: Identifier, scope: ScopeId) -> Identifier {
        let is_shared = scope == ScopeId::TOP && !self.setting.writing.prints_expressions();
        if is_shared { Identifier { alias: None, ..name } } else { name }
    }

    fn define(&mut self, name: Identifier, scope: ScopeId) {
        let name = self.as_defined(name, scope);
        if scope == ScopeId::TOP && name.alias.is_none() {
            self.has_changed_macros |= self.scopes.unbind(name, scope);
        } else {
            self.scopes.bind(name, scope);
        }
    }

    fn macro_definition(
        &self,
        form: &Syntax,
        scope: ScopeId,
    ) -> Expand<Option<(Identifier, Macro)>> {
        match self.split(form, scope) {
            ("define-syntax", [name, rules]) if let Some(name) = name.name() => {
                Ok(self.transformer(name, rules, scope)?.map(|defined| (name, defined)))
            }
            ("define-syntax", [_, _, ..]) => Ok(None),
            ("define-syntax", _) => Err(self
                .error(form.span, "malformed define-syntax: expected a name and (syntax-rules …)")),
            ("define-syntax-rule", [pattern, template])
                if let Some(name) = pattern.head().and_then(Syntax::name) =>
            {
                let rules = vec![self.rule(pattern, template, &[], Symbol::new("..."))?];
                Ok(Some((name, Macro { name: name.symbol, scope, rules, is_built_in: false })))
            }
            ("define-syntax-rule", _) => Err(self.error(
                form.span,
                "malformed define-syntax-rule: expected (NAME PATTERN …) and one template",
            )),
            _ => Ok(None),
        }
    }

    /// Nothing, for a kind of macro that the reader is to refuse.
    pub(super) fn transformer(
        &self,
        name: Identifier,
        rules: &Syntax,
        scope: ScopeId,
    ) -> Expand<Option<Macro>> {
        // Some dialects have the word only here, so it is not among their names.
        let head = rules.head().and_then(Syntax::name).map(|it| self.scopes.meaning(it, scope));
        let is_by_rules =
            matches!(head, Some(Meaning::Free(word)) if word.as_str() == "syntax-rules");
        is_by_rules.then(|| self.syntax_rules(name.symbol, rules, scope)).transpose()
    }

    fn finish(&mut self, pending: Vec<Pending>, scope: ScopeId) -> Expand<Vec<Syntax>> {
        let finish = |each| match each {
            Pending::Form(form) => self.expression(&form, scope),
            Pending::Sequence(form, inside) => {
                let mut items = self.expressions(&form.list().unwrap_or_default()[..1], scope)?;
                items.extend(self.nested(&form, |pass| pass.finish(inside, scope))?);
                Ok(form.with_items(items))
            }
        };
        pending.into_iter().map(finish).collect()
    }
}

fn is_met(requirement: &Syntax) -> bool {
    match requirement.list() {
        Some([head, parts @ ..]) => match head.word() {
            "and" => parts.iter().all(is_met),
            "or" => parts.iter().any(is_met),
            "not" => !parts.iter().any(is_met),
            "library" => {
                parts.iter().all(|name| name.head().is_some_and(|it| it.word() == "scheme"))
            }
            _ => false,
        },
        _ => requirement.word() == "else" || FEATURES.contains(&requirement.word()),
    }
}

/// The names in a list of parameters, with or without a dot.
pub(super) fn names_in(formals: &Syntax) -> Vec<Identifier> {
    match &formals.shape {
        Shape::List(items, tail) => {
            let formals = items.iter().chain(tail.as_deref());
            let names = formals.filter_map(|formal| formal.head().unwrap_or(formal).name());
            names.filter(|name| !is_argument_keyword(name.symbol.as_str())).collect()
        }
        _ => Vec::from_iter(formals.name()),
    }
}

/// Those that are written in a definition. A structure's procedures are named after it by the reader.
fn defined_names(keyword: &str, parts: &[Syntax]) -> Vec<Identifier> {
    match (keyword, parts) {
        ("define" | "define/match", [header, ..]) => {
            let heads = std::iter::successors(Some(header), |header| header.head());
            Vec::from_iter(heads.last().and_then(Syntax::name))
        }
        ("define-values", [formals, ..]) => names_in(formals),
        ("define-record-type", [_, maker, test, fields @ ..]) => {
            let accessors =
                fields.iter().flat_map(|field| field.list().unwrap_or_default().iter().skip(1));
            [maker.head().unwrap_or(maker), test]
                .into_iter()
                .chain(accessors)
                .filter_map(Syntax::name)
                .collect()
        }
        _ => vec![],
    }
}
