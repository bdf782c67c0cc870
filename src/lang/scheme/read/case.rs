//! Folding the letter case of names, as `#!fold-case` asks and `#!no-fold-case` stops asking.

use crate::lang::Class;
use crate::lang::scheme::tokens;
use crate::lang::sexp::{Item, Sexp};
use crate::syntax::LetterCase;

/// How each part of a file is read.
pub(super) struct Cases {
    at_start: LetterCase,
    /// Each directive, after its offset in the text.
    changes: Vec<(usize, LetterCase)>,
}

impl Cases {
    pub fn of(text: &str, at_start: LetterCase) -> Cases {
        let tokens = if text.contains("fold-case") { tokens::split(text) } else { vec![] };
        let comments = tokens.into_iter().filter(|token| token.class == Class::Comment);
        let changes = comments.filter_map(|token| match &text[token.range.clone()] {
            "#!fold-case" => Some((token.range.start, LetterCase::Folded)),
            "#!no-fold-case" => Some((token.range.start, LetterCase::Kept)),
            _ => None,
        });
        Cases { at_start, changes: changes.collect() }
    }

    pub fn folds_any(&self) -> bool {
        self.at_start == LetterCase::Folded || !self.changes.is_empty()
    }

    pub fn at(&self, offset: usize) -> LetterCase {
        let passed = self.changes.partition_point(|&(start, _)| start < offset);
        self.changes[..passed].last().map_or(self.at_start, |&(_, case)| case)
    }

    /// Changes the names in `form`, but for those that are written between bars.
    pub fn apply(&self, form: &mut Sexp, text: &str) {
        let start = form.span.start as usize;
        match &mut form.item {
            Item::Word(symbol)
                if self.at(start) == LetterCase::Folded && !text[start..].starts_with('|') =>
            {
                *symbol = LetterCase::Folded.symbol(symbol.as_str());
            }
            Item::Word(_) | Item::Atom(_) => {}
            Item::Vector(items) => items.iter_mut().for_each(|item| self.apply(item, text)),
            Item::List(items, tail) => {
                items.iter_mut().chain(tail.as_deref_mut()).for_each(|item| self.apply(item, text))
            }
        }
    }
}
