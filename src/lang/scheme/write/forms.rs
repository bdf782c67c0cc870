//! Writing a form as it was read, such as the use of a macro.

use super::{Writing, datum_atom};
use crate::lang::sexp::{ABBREVIATIONS, Item, Sexp};
use crate::syntax::{Datum, LetterCase, Symbol};

struct Writer<'a> {
    name_of: &'a dyn Fn(Symbol) -> Symbol,
    writing: Writing,
    limit: usize,
    abbreviates: bool,
    text: String,
}

/// A form on one line, cut with `…` after about `limit` bytes. `name_of` says how to show a word.
pub fn text_of(
    form: &Sexp,
    writing: Writing,
    limit: usize,
    name_of: &dyn Fn(Symbol) -> Symbol,
) -> String {
    let mut writer = Writer { name_of, writing, limit, abbreviates: true, text: String::new() };
    writer.write(form);
    if writer.text.len() > limit { writer.text + "…" } else { writer.text }
}

/// A form as Racket's `write` gives it, with `(quote a)` for `'a`.
pub fn unabbreviated(form: &Sexp) -> String {
    let (name_of, writing, limit) = (&|name| name, Writing::R5rs, usize::MAX);
    let mut writer = Writer { name_of, writing, limit, abbreviates: false, text: String::new() };
    writer.write(form);
    writer.text
}

impl Writer<'_> {
    fn write(&mut self, form: &Sexp) {
        let atom = |datum: &Datum| datum_atom(self.writing, LetterCase::Kept, datum);
        match &form.item {
            _ if self.text.len() > self.limit => {}
            Item::Word(word) if word.as_str().starts_with("#:") => self.text += word.as_str(),
            Item::Word(word) => self.text += &atom(&Datum::Symbol((self.name_of)(*word))),
            Item::Atom(datum) => self.text += &atom(datum),
            Item::List(items, None)
                if let ([keyword, inner], true) = (&items[..], self.abbreviates)
                    && let Some((mark, _)) =
                        ABBREVIATIONS.iter().find(|it| it.1 == keyword.word()) =>
            {
                self.text += mark;
                self.write(inner);
            }
            Item::List(items, tail) => self.bracketed("(", items, tail.as_deref()),
            Item::Vector(items) => self.bracketed("#(", items, None),
        }
    }

    fn bracketed(&mut self, open: &str, items: &[Sexp], tail: Option<&Sexp>) {
        self.text += open;
        let spaced =
            items.iter().enumerate().map(|(index, item)| (if index == 0 { "" } else { " " }, item));
        for (before, item) in spaced.chain(tail.map(|tail| (" . ", tail))) {
            if self.text.len() > self.limit {
                return;
            }
            self.text += before;
            self.write(item);
        }
        if self.text.len() <= self.limit {
            self.text.push(')');
        }
    }
}
