//! Going through the language's own forms, to expand their expressions in the right scopes.
//!
//! A form of the wrong shape is treated as a call. The reader will say what is wrong with it.

use std::rc::Rc;

use super::bodies::names_in;
use super::scopes::{Meaning, ScopeId};
use super::syntax::{Identifier, Shape, Syntax};
use super::{Expand, Pass};
use crate::lang::scheme::read::is_loop;

/// Which of a `let`'s variables its expressions can see.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sight {
    None,
    Earlier,
    All,
}

impl Pass<'_> {
    pub(super) fn expressions(&mut self, forms: &[Syntax], scope: ScopeId) -> Expand<Vec<Syntax>> {
        forms.iter().map(|form| self.expression(form, scope)).collect()
    }

    pub(super) fn expression(&mut self, form: &Syntax, scope: ScopeId) -> Expand {
        self.nested(form, |pass| {
            let form = pass.expand_head(form, scope)?;
            match &form.shape {
                Shape::Name(name) => pass.reference(&form, *name, scope),
                Shape::List(items, None) if !items.is_empty() => pass.compound(&form, items, scope),
                _ => pass.datum(&form),
            }
        })
    }

    fn reference(&mut self, form: &Syntax, name: Identifier, scope: ScopeId) -> Expand {
        let meaning = self.scopes.meaning(name, scope);
        self.scopes.protect(name.symbol, &meaning, scope);
        match meaning {
            Meaning::Variable(binder) => Ok(form.with(Shape::Variable(binder))),
            Meaning::Free(_) => Ok(form.clone()),
            Meaning::Macro(_) => {
                let error = self.error(
                    form.span,
                    format!("expected an expression, but {} is a macro", name.symbol),
                );
                Err(error
                    .help(format!("a macro is no value, and is used as in ({} …)", name.symbol)))
            }
        }
    }

    /// Code that is only data. Its parts are counted, since sharing may have hidden how many they are.
    pub(super) fn datum(&mut self, form: &Syntax) -> Expand {
        self.each_part(form, |pass, part| pass.nested(part, |pass| pass.datum(part)))
    }

    /// A list or a vector, with a change made to each of its parts.
    pub(super) fn each_part(
        &mut self,
        form: &Syntax,
        mut change: impl FnMut(&mut Self, &Syntax) -> Expand,
    ) -> Expand {
        let mut all = |items: &[Syntax]| {
            items.iter().map(|item| change(self, item)).collect::<Expand<Vec<_>>>()
        };
        Ok(match &form.shape {
            Shape::List(items, tail) => {
                let items = all(items)?;
                let tail = tail.as_deref().map(|tail| change(self, tail)).transpose()?;
                form.with(Shape::List(items.into(), tail.map(Rc::new)))
            }
            Shape::Vector(items) => form.with(Shape::Vector(all(items)?.into())),
            Shape::Name(_) | Shape::Variable(_) | Shape::Atom(_) => form.clone(),
        })
    }

    /// A name, or a list of them at any depth, which `scope` has bound.
    pub(super) fn binders(&mut self, form: &Syntax, scope: ScopeId) -> Expand {
        match form.name().map(|name| self.scopes.meaning(name, scope)) {
            Some(Meaning::Variable(binder)) => Ok(form.with(Shape::Variable(binder))),
            _ => self
                .each_part(form, |pass, part| pass.nested(part, |pass| pass.binders(part, scope))),
        }
    }

    /// A new scope that binds these names.
    pub(super) fn binding(&mut self, names: Vec<Identifier>, outer: ScopeId) -> ScopeId {
        let scope = self.scopes.inside(outer);
        names.into_iter().for_each(|name| _ = self.scopes.bind(name, scope));
        scope
    }

    fn compound(&mut self, form: &Syntax, items: &[Syntax], scope: ScopeId) -> Expand {
        let (keyword, parts) = self.split(form, scope);
        let rest = match (keyword, parts) {
            ("let-syntax" | "letrec-syntax", [list, body @ ..]) if let Some(list) = list.list() => {
                return self.local_macros(form, keyword, list, body, scope);
            }
            (
                "quote" | "define-syntax" | "require" | "provide" | "import" | "define-datatype",
                _,
            ) => parts.iter().map(|part| self.datum(part)).collect::<Expand<_>>()?,
            ("quasiquote", [template]) => vec![self.quasi_quotation(template, 1, scope)?],
            ("lambda" | "λ" | "let/cc" | "let/ec", [formals, body @ ..]) => {
                self.procedure(formals, body, scope)?
            }
            ("define" | "named-lambda", [header, body @ ..]) if header.head().is_some() => {
                self.with_header(header, body, scope)?
            }
            ("define-values", [formals, values]) => {
                vec![self.binders(formals, scope)?, self.expression(values, scope)?]
            }
            // The names of fields are no variables.
            ("define-struct" | "struct", [name, rest @ ..]) => {
                let rest: Vec<_> =
                    rest.iter().map(|part| self.datum(part)).collect::<Expand<_>>()?;
                [vec![self.binders(name, scope)?], rest].concat()
            }
            ("define-record-type", _) => {
                parts.iter().map(|part| self.binders(part, scope)).collect::<Expand<_>>()?
            }
            ("cases" | "type-case", [name, subject, clauses @ ..]) => {
                let clauses = self.clauses(clauses, |pass, variant, rest| {
                    let rest = match rest {
                        [fields, body @ ..] if variant.word() != "else" => {
                            pass.procedure(fields, body, scope)?
                        }
                        body => pass.body(body, scope)?,
                    };
                    Ok([vec![variant.clone()], rest].concat())
                })?;
                [vec![name.clone(), self.expression(subject, scope)?], clauses].concat()
            }
            ("struct-copy", [name, old, changes @ ..]) => {
                let changes = self.clauses(changes, |pass, field, value| {
                    Ok([vec![field.clone()], pass.expressions(value, scope)?].concat())
                })?;
                [vec![name.clone(), self.expression(old, scope)?], changes].concat()
            }
            ("case-lambda", clauses) => {
                self.clauses(clauses, |pass, formals, body| pass.procedure(formals, body, scope))?
            }

            ("let" | "recur", [name, list, body @ ..]) if let Some(own) = name.name() => {
                let around = self.binding(vec![own], scope);
                let mut rest = self.bindings_and_body(list, body, Sight::None, [scope, around])?;
                rest.insert(0, self.binders(name, around)?);
                rest
            }
            ("let" | "let-values", [list, body @ ..]) => {
                self.bindings_and_body(list, body, Sight::None, [scope; 2])?
            }
            ("let*" | "let*-values", [list, body @ ..]) => {
                self.bindings_and_body(list, body, Sight::Earlier, [scope; 2])?
            }
            ("letrec" | "letrec*", [list, body @ ..]) => {
                self.bindings_and_body(list, body, Sight::All, [scope; 2])?
            }
            ("do", [list, exit, body @ ..]) => {
                let (list, inner) = self.bindings(list, Sight::None, [scope; 2])?;
                let exit = self.each_part(exit, |pass, part| pass.expression(part, inner))?;
                [vec![list, exit], self.expressions(body, inner)?].concat()
            }
            ("receive", [formals, values, body @ ..]) => {
                let mut rest = self.procedure(formals, body, scope)?;
                rest.insert(1, self.expression(values, scope)?);
                rest
            }
            ("local", [list, body @ ..]) if let Some(definitions) = list.list() => {
                let inner = self.scopes.inside(scope);
                let definitions = list.with_items(self.body_in(definitions, inner)?);
                [vec![definitions], self.body(body, inner)?].concat()
            }

            ("begin" | "thunk" | "test-begin", [_, ..]) => self.body(parts, scope)?,
            ("when" | "unless" | "test-case", [test, body @ ..]) => {
                self.expression_and_body(test, body, scope)?
            }
            ("cond", clauses) => self
                .clauses(clauses, |pass, test, body| pass.expression_and_body(test, body, scope))?,
            ("case", [key, clauses @ ..]) => {
                let key = self.expression(key, scope)?;
                let clauses = self.clauses(clauses, |pass, data, body| {
                    let data = if data.name().is_some() {
                        pass.expression(data, scope)?
                    } else {
                        pass.datum(data)?
                    };
                    Ok([vec![data], pass.body(body, scope)?].concat())
                })?;
                [vec![key], clauses].concat()
            }
            ("guard", [head, body @ ..]) if let Some([name, clauses @ ..]) = head.list() => {
                let body = self.body(body, scope)?;
                let inner = self.binding(names_in(name), scope);
                let mut items = self.clauses(clauses, |pass, test, body| {
                    pass.expression_and_body(test, body, inner)
                })?;
                items.insert(0, self.binders(name, inner)?);
                [vec![head.with_items(items)], body].concat()
            }
            ("parameterize" | "with-handlers", [list, body @ ..]) => {
                let pair = |pass: &mut Self, pair: &Syntax| {
                    pass.each_part(pair, |pass, part| pass.expression(part, scope))
                };
                [vec![self.each_part(list, pair)?], self.body(body, scope)?].concat()
            }
            _ if is_loop(keyword) => self.for_loop(keyword, parts, scope)?,
            _ if let Some(rest) = self.with_patterns(keyword, parts, scope)? => rest,
            _ => return Ok(form.with_items(self.expressions(items, scope)?)),
        };
        Ok(form.with_items([vec![self.expression(&items[0], scope)?], rest].concat()))
    }

    fn expression_and_body(
        &mut self,
        first: &Syntax,
        body: &[Syntax],
        scope: ScopeId,
    ) -> Expand<Vec<Syntax>> {
        Ok([vec![self.expression(first, scope)?], self.body(body, scope)?].concat())
    }

    /// `read` is given the first item of each clause, and the others.
    pub(super) fn clauses(
        &mut self,
        clauses: &[Syntax],
        read: impl Fn(&mut Self, &Syntax, &[Syntax]) -> Expand<Vec<Syntax>>,
    ) -> Expand<Vec<Syntax>> {
        let clause = |clause: &Syntax| match clause.list() {
            Some([first, rest @ ..]) => Ok(clause.with_items(read(self, first, rest)?)),
            _ => self.datum(clause),
        };
        clauses.iter().map(clause).collect()
    }

    fn procedure(
        &mut self,
        formals: &Syntax,
        body: &[Syntax],
        scope: ScopeId,
    ) -> Expand<Vec<Syntax>> {
        let (formals, inner) = self.parameters(formals, scope)?;
        Ok([vec![formals], self.body(body, inner)?].concat())
    }

    /// Any of them may be `[NAME DEFAULT]`. Also gives the scope that binds them.
    fn parameters(&mut self, formals: &Syntax, outer: ScopeId) -> Expand<(Syntax, ScopeId)> {
        let inner = self.binding(names_in(formals), outer);
        if formals.name().is_some() {
            return Ok((self.binders(formals, inner)?, inner));
        }
        let formals = self.each_part(formals, |pass, formal| match formal.list() {
            Some([name, default]) => Ok(formal
                .with_items(vec![pass.binders(name, inner)?, pass.expression(default, inner)?])),
            _ => pass.binders(formal, inner),
        })?;
        Ok((formals, inner))
    }

    /// `(f x)` or `((f x) y)`, and the body.
    fn with_header(
        &mut self,
        header: &Syntax,
        body: &[Syntax],
        scope: ScopeId,
    ) -> Expand<Vec<Syntax>> {
        let (header, inner) = self.header(header, scope)?;
        Ok([vec![header], self.body(body, inner)?].concat())
    }

    /// Also gives the scope of its last parameters.
    pub(super) fn header(&mut self, header: &Syntax, scope: ScopeId) -> Expand<(Syntax, ScopeId)> {
        let (Shape::List(items, tail), Some(head)) = (&header.shape, header.head()) else {
            return Ok((self.binders(header, scope)?, scope));
        };
        let (head, outer) = self.nested(head, |pass| pass.header(head, scope))?;
        let formals = header.with(Shape::List(items[1..].into(), tail.clone()));
        let (formals, inner) = self.parameters(&formals, outer)?;
        Ok((header.with(Shape::list(vec![head], Some(formals))), inner))
    }

    fn bindings_and_body(
        &mut self,
        list: &Syntax,
        body: &[Syntax],
        sight: Sight,
        scopes: [ScopeId; 2],
    ) -> Expand<Vec<Syntax>> {
        let (list, inner) = self.bindings(list, sight, scopes)?;
        Ok([vec![list], self.body(body, inner)?].concat())
    }

    /// `((NAMES VALUE [STEP]) …)`, and the scope of the body. The values stand in `outside`, and the
    /// new scope lies in `around`.
    fn bindings(
        &mut self,
        list: &Syntax,
        sight: Sight,
        [outside, around]: [ScopeId; 2],
    ) -> Expand<(Syntax, ScopeId)> {
        let Some(bindings) = list.list() else { return Ok((self.datum(list)?, around)) };
        let mut inner = around;
        if sight != Sight::Earlier {
            inner = self.binding(
                bindings.iter().filter_map(Syntax::head).flat_map(names_in).collect(),
                around,
            );
        }
        let mut expanded = vec![];
        for binding in bindings {
            let Some([names, value, steps @ ..]) = binding.list() else {
                expanded.push(self.datum(binding)?);
                continue;
            };
            let value =
                self.expression(value, if sight == Sight::None { outside } else { inner })?;
            if sight == Sight::Earlier {
                inner = self.binding(names_in(names), inner);
                self.spend(expanded.len() / 8)?;
            }
            let items = [vec![self.binders(names, inner)?, value], self.expressions(steps, inner)?];
            expanded.push(binding.with_items(items.concat()));
        }
        Ok((list.with_items(expanded), inner))
    }

    /// `let-syntax` and `letrec-syntax` leave only their bodies.
    fn local_macros(
        &mut self,
        form: &Syntax,
        keyword: &str,
        list: &[Syntax],
        body: &[Syntax],
        scope: ScopeId,
    ) -> Expand {
        let inner = self.scopes.inside(scope);
        let seen_by_macros = if keyword == "let-syntax" { scope } else { inner };
        for binding in list {
            let (Some([_, rules]), Some(name)) =
                (binding.list(), binding.head().and_then(Syntax::name))
            else {
                return Err(self.error(binding.span, "expected a macro: (NAME (syntax-rules …))"));
            };
            let Some(defined) = self.transformer(name, rules, seen_by_macros)? else {
                return self.datum(form);
            };
            self.scopes.give_meaning(name, Meaning::Macro(Rc::new(defined)), inner);
        }
        let body = self.body(body, inner)?;
        let is_expression = |form: &Syntax| {
            form.head()
                .is_none_or(|head| !head.word().starts_with("define") && head.word() != "begin")
        };
        if let [only] = &body[..]
            && is_expression(only)
        {
            return Ok(only.clone());
        }
        let keyword = self.own_keyword("let", form);
        let start = vec![self.expression(&keyword, scope)?, form.with_items(vec![])];
        Ok(form.with_items([start, body].concat()))
    }

    /// `level` counts the quasi-quotations around `form`. Only the outermost has expressions.
    fn quasi_quotation(&mut self, form: &Syntax, level: usize, scope: ScopeId) -> Expand {
        let is_mark =
            |mark: &Syntax| matches!(mark.word(), "quasiquote" | "unquote" | "unquote-splicing");
        // `(a . ,b)` is `(a unquote b)`.
        let Some([before @ .., mark, inner]) =
            form.list().filter(|items| matches!(items, [.., mark, _] if is_mark(mark)))
        else {
            return self.each_part(form, |pass, part| {
                pass.nested(part, |pass| pass.quasi_quotation(part, level, scope))
            });
        };
        let before = before
            .iter()
            .map(|part| self.nested(part, |pass| pass.quasi_quotation(part, level, scope)));
        let before = before.collect::<Expand<Vec<_>>>()?;
        let inner = match if mark.word() == "quasiquote" { level + 1 } else { level - 1 } {
            0 => self.expression(inner, scope)?,
            level => self.nested(inner, |pass| pass.quasi_quotation(inner, level, scope))?,
        };
        Ok(form.with_items([before, vec![mark.clone(), inner]].concat()))
    }
}
