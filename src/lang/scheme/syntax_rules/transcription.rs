//! One step of expansion: the first rule whose pattern fits a use gives its template.
//!
//! Fitting `(my-or a b c)` to `(_ first rest ...)` gives `first` the form `a`, and `rest` the forms
//! `b c`. Filling the template puts those in place, and marks each of the template's own names.

use std::rc::Rc;

use foldhash::HashMap;

use super::rules::{Element, Items, Macro, Pattern, Template};
use crate::lang::sexp::{Item, Sexp};
use crate::syntax::{self, MAX_NESTING, Symbol};

/// What a variable of a pattern stands for.
#[derive(Clone)]
enum Part {
    One(Sexp),
    Several(Rc<[Part]>),
}

type Parts = HashMap<Symbol, Part>;

pub enum Failure {
    NoRuleFits,
    /// One ellipsis iterates over these two variables, and they have different numbers of forms.
    UnequalLengths(Symbol, Symbol),
    /// This variable stands under different numbers of ellipses.
    UnequalDepths(Symbol),
    OutOfFuel,
    TooDeep,
}

type Transcribe<T> = Result<T, Failure>;

/// One use of a macro.
pub struct Transcriber<'a> {
    pub used: &'a Macro,
    pub form: &'a Sexp,
    pub mark: u32,
    /// Whether a literal of a pattern has the same binding as a name in the macro's use.
    pub is_literal: &'a dyn Fn(Symbol, Symbol) -> bool,
    /// How many more pieces of code may be looked at or made.
    pub fuel: &'a mut usize,
}

impl Transcriber<'_> {
    /// The index of the rule that fits, and the code that it gives.
    pub fn run(mut self) -> Transcribe<(usize, Sexp)> {
        for (index, rule) in self.used.rules.iter().enumerate() {
            let mut parts = Parts::default();
            if self.fits(&rule.pattern, self.form, &mut parts)? {
                return Ok((index, self.fill(&rule.template, &mut parts)?));
            }
        }
        Err(Failure::NoRuleFits)
    }

    fn spend(&mut self, pieces: usize) -> Transcribe<()> {
        *self.fuel = self.fuel.checked_sub(pieces).ok_or(Failure::OutOfFuel)?;
        Ok(())
    }

    fn fits(&mut self, pattern: &Pattern, form: &Sexp, parts: &mut Parts) -> Transcribe<bool> {
        self.spend(1)?;
        Ok(match (pattern, &form.item) {
            (Pattern::Wildcard, _) => true,
            (Pattern::Variable(name), _) => {
                parts.insert(*name, Part::One(form.clone()));
                true
            }
            (Pattern::Literal(literal), Item::Word(name)) => (self.is_literal)(*literal, *name),
            (Pattern::Atom(wanted), Item::Atom(datum)) => wanted == datum,
            (Pattern::Vector(items), Item::Vector(forms))
            | (Pattern::List(items, None), Item::List(forms, None)) => {
                self.all_fit(items, forms, parts)?
            }
            (Pattern::List(items, Some(rest)), Item::List(forms, tail)) => {
                // An ellipsis takes all the items. With none, the spare ones go to the tail.
                let wanted = if items.repeated.is_some() { usize::MAX } else { items.before.len() };
                let (taken, spare) = forms.split_at(wanted.min(forms.len()));
                self.spend(spare.len())?;
                let spare = match (spare, tail) {
                    ([], Some(tail)) => Sexp::clone(tail),
                    (spare, tail) => form.with(Item::List(spare.into(), tail.clone())),
                };
                self.all_fit(items, taken, parts)? && self.fits(rest, &spare, parts)?
            }
            // Anything else is a dotted list of no items.
            (Pattern::List(items, Some(rest)), _) => {
                self.all_fit(items, &[], parts)? && self.fits(rest, form, parts)?
            }
            _ => false,
        })
    }

    fn all_fit(&mut self, items: &Items, forms: &[Sexp], parts: &mut Parts) -> Transcribe<bool> {
        let Items { before, repeated, after } = items;
        let spare = forms.len().checked_sub(before.len() + after.len());
        let Some(spare) = spare.filter(|&spare| spare == 0 || repeated.is_some()) else {
            return Ok(false);
        };
        let (first, rest) = forms.split_at(before.len());
        let (middle, last) = rest.split_at(spare);
        for (pattern, form) in before.iter().zip(first).chain(after.iter().zip(last)) {
            if !self.fits(pattern, form, parts)? {
                return Ok(false);
            }
        }
        let Some(repeated) = repeated else { return Ok(true) };
        let mut columns = vec![vec![]; repeated.variables.len()];
        for form in middle {
            if !self.fits(&repeated.pattern, form, parts)? {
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

    fn fill(&mut self, template: &Template, parts: &mut Parts) -> Transcribe<Sexp> {
        self.spend(1)?;
        let (source, item) = match template {
            &Template::Variable { name, is_copy } => {
                let Some(Part::One(part)) = parts.get(&name) else {
                    return Err(Failure::UnequalDepths(name));
                };
                if is_copy {
                    self.pay_for_copy(part)?;
                }
                return Ok(part.clone());
            }
            Template::Own(source) if let Item::Word(name) = source.item => {
                (source, Item::Word(name.marked(self.mark)))
            }
            Template::Own(source) => (source, source.item.clone()),
            Template::List(source, elements, tail) => {
                let mut items = self.fill_all(elements, parts)?;
                let tail = match tail.as_deref().map(|tail| self.fill(tail, parts)).transpose()? {
                    Some(tail) if items.is_empty() => return Ok(tail),
                    // `(a . (b))` is `(a b)`.
                    Some(Sexp { item: Item::List(more, tail), .. }) => {
                        self.spend(more.len())?;
                        items.extend_from_slice(&more);
                        tail
                    }
                    tail => tail.map(Rc::new),
                };
                (source, Item::List(items.into(), tail))
            }
            Template::Vector(source, elements) => {
                (source, Item::Vector(self.fill_all(elements, parts)?.into()))
            }
        };
        let span =
            if self.used.is_built_in { self.form.span.before() } else { source.written_at() };
        let depth = self.form.expansion_depth() + 1;
        let made = Sexp { span: self.form.span, template: None, item };
        // Later passes recurse over this code, so its nesting needs a bound.
        let height =
            1 + made.children().filter_map(|it| Some(it.template?.height)).max().unwrap_or(0);
        if height > MAX_NESTING {
            return Err(Failure::TooDeep);
        }
        let template = syntax::Template { of_macro: self.used.name, span, depth, height };
        Ok(Sexp { template: Some(template), ..made })
    }

    /// Spends fuel on each part of a copied form. Copying is free, but each copy must be expanded.
    fn pay_for_copy(&mut self, form: &Sexp) -> Transcribe<()> {
        let mut pending = Vec::from_iter(form.children());
        while let Some(part) = pending.pop() {
            self.spend(1)?;
            pending.extend(part.children());
        }
        Ok(())
    }

    fn fill_all(&mut self, elements: &[Element], parts: &mut Parts) -> Transcribe<Vec<Sexp>> {
        let mut items = vec![];
        for Element { template, repeats } in elements {
            self.repeat(template, repeats, parts, &mut items)?;
        }
        Ok(items)
    }

    /// Fills a template once for each form of the variables that its ellipses run through.
    fn repeat(
        &mut self,
        template: &Template,
        repeats: &[Vec<Symbol>],
        parts: &mut Parts,
        items: &mut Vec<Sexp>,
    ) -> Transcribe<()> {
        let Some((variables, inner)) = repeats.split_first() else {
            items.push(self.fill(template, parts)?);
            return Ok(());
        };
        let column = |&name: &Symbol| match parts.get(&name) {
            Some(Part::Several(column)) => Ok((name, column.clone())),
            _ => Err(Failure::UnequalDepths(name)),
        };
        let columns = variables.iter().map(column).collect::<Transcribe<Vec<_>>>()?;
        let (first, length) = (columns[0].0, columns[0].1.len());
        if let Some(&(other, _)) = columns.iter().find(|(_, column)| column.len() != length) {
            return Err(Failure::UnequalLengths(first, other));
        }
        for index in 0..length {
            self.spend(1)?;
            parts.extend(columns.iter().map(|(name, column)| (*name, column[index].clone())));
            self.repeat(template, inner, parts, items)?;
        }
        parts.extend(columns.into_iter().map(|(name, column)| (name, Part::Several(column))));
        Ok(())
    }
}
