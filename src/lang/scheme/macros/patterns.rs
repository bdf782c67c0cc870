//! Going through `match` and its kin, to learn which names their patterns bind.

use super::scopes::ScopeId;
use super::syntax::{Identifier, Shape, Syntax};
use super::{Expand, Pass};
use crate::lang::scheme::read::ellipsis;

/// What a part of a pattern is.
#[derive(Clone, Copy)]
enum Part {
    Variable,
    Expression,
}

type Visit<'v, 'p> = &'v mut dyn FnMut(&mut Pass<'p>, &Syntax, Part) -> Expand;

impl<'p> Pass<'p> {
    /// The parts after the keyword. Nothing, if they have the wrong shape.
    pub(super) fn with_patterns(
        &mut self,
        keyword: &str,
        parts: &[Syntax],
        scope: ScopeId,
    ) -> Expand<Option<Vec<Syntax>>> {
        let (first, clauses, inner) = match (keyword, parts) {
            ("match", [subject, clauses @ ..]) => {
                (vec![self.expression(subject, scope)?], clauses, scope)
            }
            ("match*", [subjects, clauses @ ..]) => (
                vec![self.each_part(subjects, |pass, each| pass.expression(each, scope))?],
                clauses,
                scope,
            ),
            ("match-lambda", clauses) => (vec![], clauses, scope),
            ("define/match", [header, clauses @ ..]) => {
                let (header, inner) = self.header(header, scope)?;
                (vec![header], clauses, inner)
            }
            ("match-define", [pattern, value]) => {
                return Ok(Some(vec![
                    self.bound_pattern(pattern, scope)?,
                    self.expression(value, scope)?,
                ]));
            }
            ("match-let" | "match-let*", [list, body @ ..]) => {
                return self.match_let(keyword, list, body, scope).map(Some);
            }
            _ => return Ok(None),
        };
        let is_listed = matches!(keyword, "match*" | "define/match");
        let clauses = self.clauses(clauses, |pass, heading, rest| {
            let patterns = heading.list().filter(|_| is_listed);
            let scope =
                pass.binding_patterns(patterns.unwrap_or(std::slice::from_ref(heading)), inner)?;
            let heading = match patterns {
                Some(_) => pass.each_part(heading, |pass, each| pass.bound_pattern(each, scope))?,
                None => pass.bound_pattern(heading, scope)?,
            };
            let has_guard = rest.len() > 1 && rest[0].word() == "#:when";
            let (guard, body) = rest.split_at(if has_guard { 2 } else { 0 });
            Ok([vec![heading], pass.expressions(guard, scope)?, pass.body(body, scope)?].concat())
        })?;
        Ok(Some([first, clauses].concat()))
    }

    fn match_let(
        &mut self,
        keyword: &str,
        list: &Syntax,
        body: &[Syntax],
        outer: ScopeId,
    ) -> Expand<Vec<Syntax>> {
        let mut inner = outer;
        let list = self.each_part(list, |pass, binding| {
            let Some([pattern, value]) = binding.list() else { return pass.datum(binding) };
            let value =
                pass.expression(value, if keyword == "match-let" { outer } else { inner })?;
            inner = pass.binding_patterns(std::slice::from_ref(pattern), inner)?;
            Ok(binding.with_items(vec![pass.bound_pattern(pattern, inner)?, value]))
        })?;
        Ok([vec![list], self.body(body, inner)?].concat())
    }

    pub(super) fn pattern_variables(&mut self, pattern: &Syntax) -> Expand<Vec<Identifier>> {
        let mut names = vec![];
        self.pattern(pattern, &mut |_, form, part| {
            if let (Part::Variable, Some(name)) = (part, form.name())
                && !names.contains(&name)
            {
                names.push(name);
            }
            Ok(form.clone())
        })?;
        Ok(names)
    }

    fn binding_patterns(&mut self, patterns: &[Syntax], outer: ScopeId) -> Expand<ScopeId> {
        let mut names = vec![];
        for pattern in patterns {
            let own = self.pattern_variables(pattern)?;
            names.retain(|name| !own.contains(name));
            names.extend(own);
        }
        Ok(self.binding(names, outer))
    }

    /// A pattern whose variables `scope` has bound.
    fn bound_pattern(&mut self, pattern: &Syntax, scope: ScopeId) -> Expand {
        self.pattern(pattern, &mut |pass, form, part| match part {
            Part::Variable => pass.binders(form, scope),
            Part::Expression => pass.expression(form, scope),
        })
    }

    fn pattern(&mut self, form: &Syntax, visit: Visit<'_, 'p>) -> Expand {
        self.nested(form, |pass| match (&form.shape, form.list()) {
            (Shape::Name(_), _) if form.word() == "_" || ellipsis(form.word()).is_some() => {
                Ok(form.clone())
            }
            (Shape::Name(_), _) => visit(pass, form, Part::Variable),
            (_, Some([head, parts @ ..])) => {
                let mut items = vec![head.clone()];
                for (index, part) in parts.iter().enumerate() {
                    items.push(match (head.word(), index) {
                        ("quote", _) | ("struct", 0) => pass.datum(part)?,
                        ("quasiquote", _) => pass.quoted_pattern(part, visit)?,
                        ("?" | "==" | "app", 0) => visit(pass, part, Part::Expression)?,
                        ("struct", _) => {
                            pass.each_part(part, |pass, each| pass.pattern(each, visit))?
                        }
                        _ => pass.pattern(part, visit)?,
                    });
                }
                Ok(form.with_items(items))
            }
            _ => pass.each_part(form, |pass, part| pass.pattern(part, visit)),
        })
    }

    fn quoted_pattern(&mut self, form: &Syntax, visit: Visit<'_, 'p>) -> Expand {
        let is_mark = |mark: &Syntax| matches!(mark.word(), "unquote" | "unquote-splicing");
        self.nested(form, |pass| match form.list() {
            Some([before @ .., mark, inner]) if is_mark(mark) => {
                let before = before.iter().map(|part| pass.quoted_pattern(part, visit));
                let before = before.collect::<Expand<Vec<_>>>()?;
                Ok(form
                    .with_items([before, vec![mark.clone(), pass.pattern(inner, visit)?]].concat()))
            }
            _ => pass.each_part(form, |pass, part| pass.quoted_pattern(part, visit)),
        })
    }
}
