//! Which parts of the data that `eval` was given each quotation in its code stands for.
//!
//! In MIT Scheme a quotation gives the very object that it quotes, so this changes `p`:
//!
//!     (eval (list 'set-car! (list 'quote p) 9) user-initial-environment)
//!
//! The expander only has the code's text. So the code's pairs, vectors and strings are numbered from
//! left to right, both here and in `builtins/eval.rs`, and a quotation is noted by those numbers.

use foldhash::HashMap;

use super::{Item, Read, Sexp};
use crate::lang::scheme::sexps::datum;
use crate::syntax::{ConstantId, Datum, Span, Tree};

#[derive(Default)]
pub struct Originals {
    numbers: HashMap<Part, usize>,
    /// As `EvaluatedPiece::quotations`.
    pub quotations: Vec<(ConstantId, Datum)>,
}

#[derive(PartialEq, Eq, Hash)]
enum Part {
    /// A pair is known by its car, since a macro may quote the rest of a list.
    Pair {
        car: Span,
        pairs_left: usize,
    },
    Whole(Span),
}

impl Originals {
    pub fn of(code: &Sexp) -> Originals {
        let mut originals = Originals::default();
        originals.number(code);
        originals
    }

    fn number(&mut self, form: &Sexp) {
        if let Item::Vector(_) | Item::Atom(Datum::Text(_)) = form.item {
            self.numbers.insert(Part::Whole(form.span), self.numbers.len());
        }
        let pairs = if let Item::List(items, _) = &form.item { items.len() } else { 0 };
        for (index, child) in form.children().enumerate() {
            if index < pairs {
                let pair = Part::Pair { car: child.span, pairs_left: pairs - index };
                self.numbers.insert(pair, self.numbers.len());
            }
            self.number(child);
        }
    }

    /// The number of the part that `form` is, unless it is an atom or a macro has made it.
    pub fn number_of(&self, form: &Sexp) -> Option<usize> {
        let part = match &form.item {
            _ if form.template.is_some() => return None,
            Item::List(items, _) => {
                Part::Pair { car: items.first()?.span, pairs_left: items.len() }
            }
            _ => Part::Whole(form.span),
        };
        self.numbers.get(&part).copied()
    }

    /// The datum that quoting `form` gives, with a hole for each part of the code.
    pub fn template(&self, tree: &Tree, form: &Sexp) -> Read<Datum> {
        let each = |items: &[Sexp]| -> Read<Vec<Datum>> {
            items.iter().map(|item| self.template(tree, item)).collect()
        };
        Ok(match &form.item {
            _ if let Some(number) = self.number_of(form) => Datum::Unquote(number),
            Item::List(items, tail) => {
                let tail = tail.as_ref().map(|tail| self.template(tree, tail)).transpose()?;
                Datum::List(each(items)?, tail.map(Box::new))
            }
            Item::Vector(items) => Datum::Vector(each(items)?),
            Item::Word(_) | Item::Atom(_) => datum(tree, form)?,
        })
    }
}
