//! One step of expansion: the first rule whose pattern fits a use gives its template.

use std::collections::HashMap;
use std::rc::Rc;

use super::rules::{Element, Items, Macro, Pattern, Template};
use super::scopes::ScopeId;
use super::syntax::{Identifier, Shape, Syntax};
use super::{Expand, MOST_STEPS, Pass, Step};
use crate::syntax::{self as tree, Diagnostic, MAX_NESTING};

/// What a variable of a pattern stands for.
#[derive(Clone)]
enum Part {
    One(Syntax),
    Several(Rc<[Part]>),
}

type Parts = HashMap<Identifier, Part>;

/// One use of a macro.
struct Use<'a> {
    used: &'a Macro,
    form: &'a Syntax,
    scope: ScopeId,
    /// The alias that it has for each name of the template.
    aliases: HashMap<Identifier, Identifier>,
}

impl Pass<'_> {
    pub(super) fn expand_once(
        &mut self,
        used: &Rc<Macro>,
        form: &Syntax,
        scope: ScopeId,
    ) -> Expand {
        self.latest = Some((used.name, form.span));
        if form.depth >= MAX_NESTING {
            return Err(self.endless((used.name, form.span)));
        }
        let mut this = Use { used, form, scope, aliases: HashMap::new() };
        for (index, rule) in used.rules.iter().enumerate() {
            let mut parts = Parts::new();
            if !self.fits(&this, &rule.pattern, form, &mut parts)? {
                continue;
            }
            let after = self.fill(&mut this, &rule.template, &mut parts)?;
            self.steps_taken += 1;
            if self.steps.len() < MOST_STEPS {
                let step = Step {
                    used: used.clone(),
                    rule: index,
                    depth: form.depth,
                    before: form.clone(),
                    after: after.clone(),
                };
                self.steps.push(step);
            }
            return Ok(after);
        }
        Err(self.no_rule_fits(used, form))
    }

    fn no_rule_fits(&self, used: &Macro, form: &Syntax) -> Diagnostic {
        const MOST_PATTERNS: usize = 6;
        if used.is_built_in {
            return self.error(
                form.span,
                format!("malformed {}: expected ((NAME VALUE) …) and a body", used.name),
            );
        }
        let patterns =
            used.rules.iter().take(MOST_PATTERNS).map(|rule| self.text(&rule.source, 80));
        let message = format!("no rule of the macro {} fits {}", used.name, self.text(form, 80));
        match &patterns.collect::<Vec<_>>()[..] {
            [] => self.error(form.span, message),
            [only] => self.error(form.span, message).help(format!("its pattern is {only}")),
            all => self
                .error(form.span, message)
                .help(format!("its patterns are {}", tree::text::listed(all))),
        }
    }

    fn fits(
        &mut self,
        this: &Use,
        pattern: &Pattern,
        form: &Syntax,
        parts: &mut Parts,
    ) -> Expand<bool> {
        self.spend(1)?;
        Ok(match (pattern, &form.shape) {
            (Pattern::Wildcard, _) => true,
            (Pattern::Variable(name), _) => {
                parts.insert(*name, Part::One(form.clone()));
                true
            }
            (Pattern::Literal(literal), Shape::Name(name)) => {
                self.scopes.meaning(*literal, this.used.scope)
                    == self.scopes.meaning(*name, this.scope)
            }
            (Pattern::Atom(wanted), Shape::Atom(datum)) => wanted == datum,
            (Pattern::Vector(items), Shape::Vector(forms)) => {
                self.all_fit(this, items, forms, parts)?
            }
            (Pattern::List(items, None), Shape::List(forms, None)) => {
                self.all_fit(this, items, forms, parts)?
            }
            (Pattern::List(items, Some(rest)), Shape::List(forms, tail)) => {
                // An ellipsis takes all the items. Without one, what follows the dot takes the spare ones.
                let taken = if items.repeated.is_some() {
                    forms.len()
                } else {
                    items.before.len().min(forms.len())
                };
                self.spend(forms.len() - taken)?;
                let spare = match (&forms[taken..], tail) {
                    ([], Some(tail)) => Syntax::clone(tail),
                    (spare, tail) => form.with(Shape::List(spare.into(), tail.clone())),
                };
                self.all_fit(this, items, &forms[..taken], parts)?
                    && self.fits(this, rest, &spare, parts)?
            }
            // Anything else is a dotted list of no items.
            (Pattern::List(items, Some(rest)), _) => {
                self.all_fit(this, items, &[], parts)? && self.fits(this, rest, form, parts)?
            }
            _ => false,
        })
    }

    fn all_fit(
        &mut self,
        this: &Use,
        items: &Items,
        forms: &[Syntax],
        parts: &mut Parts,
    ) -> Expand<bool> {
        let Items { before, repeated, after } = items;
        let spare = forms.len().checked_sub(before.len() + after.len());
        let Some(spare) = spare.filter(|&spare| spare == 0 || repeated.is_some()) else {
            return Ok(false);
        };
        let (first, rest) = forms.split_at(before.len());
        let (middle, last) = rest.split_at(spare);
        for (pattern, form) in before.iter().zip(first).chain(after.iter().zip(last)) {
            if !self.fits(this, pattern, form, parts)? {
                return Ok(false);
            }
        }
        let Some(repeated) = repeated else { return Ok(true) };
        let mut columns = vec![vec![]; repeated.variables.len()];
        for form in middle {
            if !self.fits(this, &repeated.pattern, form, parts)? {
                return Ok(false);
            }
            for (column, name) in columns.iter_mut().zip(&repeated.variables) {
                column.extend(parts.remove(name));
            }
        }
        let columns = columns.into_iter().map(|column| Part::Several(column.into()));
        parts.extend(repeated.variables.iter().copied().zip(columns));
        Ok(true)
    }

    fn fill(&mut self, this: &mut Use, template: &Template, parts: &mut Parts) -> Expand {
        self.spend(1)?;
        let (source, shape) = match template {
            Template::Variable(name) => {
                return match parts.get(name) {
                    Some(Part::One(part)) => Ok(part.clone()),
                    _ => Err(self.ambiguous(this, *name)),
                };
            }
            Template::Own(source) if let Some(name) = source.name() => {
                let alias = this
                    .aliases
                    .entry(name)
                    .or_insert_with(|| self.scopes.alias(name, this.used.scope));
                (source, Shape::Name(*alias))
            }
            Template::Own(source) => (source, source.shape.clone()),
            Template::List(source, elements, tail) => {
                let items = self.fill_all(this, elements, parts)?;
                match tail.as_deref().map(|tail| self.fill(this, tail, parts)).transpose()? {
                    Some(tail) if items.is_empty() => return Ok(tail),
                    tail => (source, Shape::list(items, tail)),
                }
            }
            Template::Vector(source, elements) => {
                (source, Shape::Vector(self.fill_all(this, elements, parts)?.into()))
            }
        };
        let span =
            if this.used.is_built_in { this.form.span.before() } else { source.written_at() };
        let template = Some(tree::Template { of_macro: this.used.name, span });
        Ok(Syntax { span: this.form.span, template, depth: this.form.depth + 1, shape })
    }

    fn fill_all(
        &mut self,
        this: &mut Use,
        elements: &[Element],
        parts: &mut Parts,
    ) -> Expand<Vec<Syntax>> {
        let mut items = vec![];
        for Element { template, repeats } in elements {
            self.repeat(this, template, repeats, parts, &mut items)?;
        }
        Ok(items)
    }

    /// Fills a template once for each form of the variables that its ellipses run through.
    fn repeat(
        &mut self,
        this: &mut Use,
        template: &Template,
        repeats: &[Vec<Identifier>],
        parts: &mut Parts,
        items: &mut Vec<Syntax>,
    ) -> Expand<()> {
        let Some((variables, inner)) = repeats.split_first() else {
            items.push(self.fill(this, template, parts)?);
            return Ok(());
        };
        let column = |&name: &Identifier| match parts.get(&name) {
            Some(Part::Several(column)) => Ok((name, column.clone())),
            _ => Err(self.ambiguous(this, name)),
        };
        let columns = variables.iter().map(column).collect::<Expand<Vec<_>>>()?;
        let (first, length) = (columns[0].0, columns[0].1.len());
        if let Some((other, _)) = columns.iter().find(|(_, column)| column.len() != length) {
            let message = format!(
                "the macro {} needs as many forms for {} as for {}",
                this.used.name, first.symbol, other.symbol
            );
            return Err(self.error(this.form.span, message));
        }
        for index in 0..length {
            self.spend(1)?;
            parts.extend(columns.iter().map(|(name, column)| (*name, column[index].clone())));
            self.repeat(this, template, inner, parts, items)?;
        }
        parts.extend(columns.into_iter().map(|(name, column)| (name, Part::Several(column))));
        Ok(())
    }

    fn ambiguous(&self, this: &Use, name: Identifier) -> Diagnostic {
        let message = format!(
            "the macro {} has {} under different numbers of ellipses",
            this.used.name, name.symbol
        );
        self.error(this.form.span, message)
    }
}
