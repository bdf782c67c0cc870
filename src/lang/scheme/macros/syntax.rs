//! Code during expansion. Its parts are shared, so a template can repeat one at no cost.

use std::rc::Rc;

use super::scopes::{AliasId, BinderId, Scopes};
use crate::lang::scheme::dialect::Writing;
use crate::lang::scheme::write;
use crate::lang::sexp::{Item, Sexp};
use crate::syntax::{Datum, LetterCase, Span, Symbol, Template};

#[derive(Clone)]
pub struct Syntax {
    pub span: Span,
    pub template: Option<Template>,
    /// How many steps of expansion have led to it.
    pub depth: usize,
    pub shape: Shape,
}

#[derive(Clone)]
pub enum Shape {
    Name(Identifier),
    /// A name that has been found to mean this binder's variable.
    Variable(BinderId),
    Atom(Rc<Datum>),
    /// The items, and what follows the dot if there is one.
    List(Rc<[Syntax]>, Option<Rc<Syntax>>),
    Vector(Rc<[Syntax]>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Identifier {
    pub symbol: Symbol,
    /// Absent for a name as the user wrote it.
    pub alias: Option<AliasId>,
}

impl Shape {
    /// `(a . (b))` is `(a b)`, and `( . b)` is `b`.
    pub fn list(mut items: Vec<Syntax>, tail: Option<Syntax>) -> Shape {
        match tail {
            Some(Syntax { shape: Shape::List(more, tail), .. }) => {
                items.extend_from_slice(&more);
                Shape::List(items.into(), tail)
            }
            Some(tail) if items.is_empty() => tail.shape,
            tail => Shape::List(items.into(), tail.map(Rc::new)),
        }
    }
}

impl Syntax {
    pub fn of(form: &Sexp) -> Syntax {
        let all = |items: &[Sexp]| items.iter().map(Syntax::of).collect();
        let shape = match &form.item {
            Item::Word(symbol) => Shape::Name(Identifier { symbol: *symbol, alias: None }),
            Item::Atom(datum) => Shape::Atom(Rc::new(datum.clone())),
            Item::List(items, tail) => {
                Shape::List(all(items), tail.as_deref().map(Syntax::of).map(Rc::new))
            }
            Item::Vector(items) => Shape::Vector(all(items)),
        };
        Syntax { span: form.span, template: form.template, depth: 0, shape }
    }

    pub fn to_sexp(&self, scopes: &Scopes) -> Sexp {
        let all = |items: &[Syntax]| items.iter().map(|item| item.to_sexp(scopes)).collect();
        let item = match &self.shape {
            Shape::Name(name) => Item::Word(name.symbol),
            Shape::Variable(binder) => Item::Word(scopes.name_of(*binder)),
            Shape::Atom(datum) => Item::Atom(Datum::clone(datum)),
            Shape::List(items, tail) => {
                Item::List(all(items), tail.as_ref().map(|it| Rc::new(it.to_sexp(scopes))))
            }
            Shape::Vector(items) => Item::Vector(all(items)),
        };
        Sexp { span: self.span, template: self.template, item }
    }

    /// Other code in the same place.
    pub fn with(&self, shape: Shape) -> Syntax {
        Syntax { shape, ..*self }
    }

    pub fn with_items(&self, items: Vec<Syntax>) -> Syntax {
        self.with(Shape::List(items.into(), None))
    }

    pub fn written_at(&self) -> Span {
        self.template.map_or(self.span, |template| template.span)
    }

    pub fn name(&self) -> Option<Identifier> {
        if let Shape::Name(name) = self.shape { Some(name) } else { None }
    }

    /// The text of a name, or nothing.
    pub fn word(&self) -> &'static str {
        self.name().map_or("", |name| name.symbol.as_str())
    }

    /// The items of a list that has no dot.
    pub fn list(&self) -> Option<&[Syntax]> {
        if let Shape::List(items, None) = &self.shape { Some(items) } else { None }
    }

    /// The first item of any list.
    pub fn head(&self) -> Option<&Syntax> {
        if let Shape::List(items, _) = &self.shape { items.first() } else { None }
    }

    /// On one line, cut with `…` after about `limit` bytes.
    pub fn text(&self, scopes: &Scopes, writing: Writing, limit: usize) -> String {
        let mut writer = Writer { scopes, writing, limit, text: String::new() };
        writer.write(self);
        if writer.text.len() > limit { writer.text + "…" } else { writer.text }
    }
}

struct Writer<'a> {
    scopes: &'a Scopes,
    writing: Writing,
    limit: usize,
    text: String,
}

impl Writer<'_> {
    fn write(&mut self, syntax: &Syntax) {
        let atom = |datum: &Datum| write::datum_atom(self.writing, LetterCase::Kept, datum);
        match &syntax.shape {
            _ if self.text.len() > self.limit => {}
            Shape::Name(_) if syntax.word().starts_with("#:") => self.text += syntax.word(),
            Shape::Name(name) => self.text += &atom(&Datum::Symbol(self.scopes.shown_as(*name))),
            Shape::Variable(binder) => self.text += self.scopes.name_of(*binder).as_str(),
            Shape::Atom(datum) => self.text += &atom(datum),
            Shape::List(items, None)
                if let [mark, inner] = &items[..]
                    && let Some(mark) = abbreviation(mark.word()) =>
            {
                self.text += mark;
                self.write(inner);
            }
            Shape::List(items, tail) => self.bracketed("(", items, tail.as_deref()),
            Shape::Vector(items) => self.bracketed("#(", items, None),
        }
    }

    fn bracketed(&mut self, open: &str, items: &[Syntax], tail: Option<&Syntax>) {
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

fn abbreviation(keyword: &str) -> Option<&'static str> {
    match keyword {
        "quote" => Some("'"),
        "quasiquote" => Some("`"),
        "unquote" => Some(","),
        "unquote-splicing" => Some(",@"),
        _ => None,
    }
}
