//! The patterns of `match`.

mod applications;
mod predicates;

use std::collections::BTreeSet;

use super::forms::Use;
use super::names::{derived, plain};
use super::{Expander, Read};
use crate::lang::scheme::environment::Binding;
use crate::lang::scheme::sexps;
use crate::lang::sexp::{Item, Sexp};
use crate::syntax::{Datum, Items, Name, Pattern, Patterns, Piece, RecordOperation, Repeated};
use predicates::Test;

/// The patterns of one clause. Reading them builds no node, so it can be done in the first pass.
#[derive(Default)]
pub(super) struct ReadPatterns {
    pub patterns: Patterns,
    /// The variables that the patterns bind, in the order of their slots.
    pub variables: Vec<Name>,
    /// The variables that the expander adds, each to hold a part for a test.
    pub unwritten: Vec<Name>,
    pub mentioned: Vec<Mentioned>,
    /// The tests that have moved from the patterns to the clause's guard.
    pub tests: Vec<Test>,
}

/// A name that a pattern refers to and does not bind.
pub(super) enum Mentioned {
    Predicate(Name),
    Structure(Name),
}

/// The fewest items that an ellipsis such as `...` or `..2` matches, or `None` for other words.
fn ellipsis(word: &str) -> Option<usize> {
    match word {
        "..." | "___" => Some(0),
        _ => word.strip_prefix("..").or(word.strip_prefix("__"))?.parse().ok(),
    }
}

/// Whether names stand for variables or, after a quasi-quotation mark, for symbols.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Plain,
    Quoted,
}

/// A construct that encloses a pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Around {
    /// Each ellipsis has a number of its own.
    Ellipsis(usize),
    Or,
    Not,
}

struct PatternReader<'a> {
    expander: &'a mut Expander,
    /// Whether this is Advanced Student's `match`.
    is_teaching: bool,
    read: ReadPatterns,
    pieces: Vec<Piece>,
    around: Vec<Around>,
    ellipses: usize,
    /// For each variable, the ellipses around its first mention.
    homes: Vec<Vec<Around>>,
    /// The slot of each mention of a variable so far.
    mentions: Vec<usize>,
}

const LACKING: &str =
    "== exn app regexp pregexp hash-table hash list-no-order mcons mlist var struct* stream";

impl Expander {
    pub(super) fn patterns(&mut self, form: &Use, forms: &[&Sexp]) -> Read<ReadPatterns> {
        let mut reader = PatternReader {
            expander: self,
            is_teaching: form.keyword.is_teaching(),
            read: ReadPatterns::default(),
            pieces: vec![],
            around: vec![],
            ellipses: 0,
            homes: vec![],
            mentions: vec![],
        };
        for form in forms {
            let pattern = reader.pattern(form, Mode::Plain)?;
            reader.read.patterns.each.push(pattern);
            reader.read.patterns.written.push(std::mem::take(&mut reader.pieces));
        }
        Ok(reader.read)
    }

    /// The node for a predicate that a pattern names. A structure's name implies its predicate.
    pub(super) fn mentioned(&mut self, mentioned: Mentioned) -> Read {
        let name = match mentioned {
            Mentioned::Predicate(name) => return self.implied(name),
            Mentioned::Structure(name) => name,
        };
        if let Some(Binding::Type(id)) = self.look_up(name.symbol).binding
            && let Some(test) = self.tree.records[id]
                .procedures
                .iter()
                .find(|it| it.operation == RecordOperation::Test)
        {
            return self.again(test.reference, name.span);
        }
        let test = derived(name, &format!("{}?", name.symbol));
        let is_hidden = matches!(self.look_up(name.symbol).binding, Some(Binding::Local(it)) if !self.tree.variables[it].defined);
        if is_hidden
            || (self.look_up(test.symbol).binding.is_none()
                && self.context.unknown_source(self.module).is_none())
        {
            let message =
                format!("{} is no structure, so no pattern can start with it", name.symbol);
            return self.mistake(name.span, message);
        }
        self.implied(test)
    }
}

impl PatternReader<'_> {
    fn write(&mut self, text: &str) {
        self.pieces.push(Piece::Text(text.into()));
    }

    fn write_form(&mut self, form: &Sexp) {
        self.write(&self.expander.text(form, usize::MAX));
    }

    fn mistake<T>(&self, form: &Sexp, message: &str) -> Read<T> {
        self.expander.mistake(form.span, message)
    }

    fn lacking<T>(&self, form: &Sexp, what: &str) -> Read<T> {
        self.expander.lacking(form.span, what)
    }

    fn inside<T>(&mut self, around: Around, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        self.around.push(around);
        let result = read(self);
        self.around.pop();
        result
    }

    fn ellipses_around(&self) -> Vec<Around> {
        self.around.iter().copied().filter(|each| matches!(each, Around::Ellipsis(_))).collect()
    }

    fn pattern(&mut self, form: &Sexp, mode: Mode) -> Read<Pattern> {
        match (&form.item, mode) {
            (Item::Word(_), _) if ellipsis(form.word()).is_some() => {
                self.mistake(form, "expected a pattern before this ellipsis")
            }
            (Item::Word(_), Mode::Plain) if form.word() == "_" => {
                self.write("_");
                Ok(Pattern::Anything)
            }
            (Item::Word(_), Mode::Plain) if let Some(datum) = self.constant_of_teaching(form) => {
                self.write_form(form);
                Ok(Pattern::Literal(self.expander.tree.add_constant(datum)))
            }
            (Item::Word(_), Mode::Plain) if !form.word().starts_with('#') => self.variable(form),
            (Item::Word(_) | Item::Atom(_), _) => self.literal(form, form),
            (Item::Vector(items), _) => {
                let items = self.bracketed("#(", |this| this.items(items, mode, ""))?;
                Ok(Pattern::Vector(items))
            }
            (Item::List(items, tail), Mode::Quoted) => {
                self.quoted_list(form, items, tail.as_deref())
            }
            (Item::List(items, None), Mode::Plain) if !items.is_empty() => {
                self.compound(form, items)
            }
            (Item::List(..), Mode::Plain) => {
                self.mistake(form, "expected a pattern, such as (list a b), (cons a b) or '()")
            }
        }
    }

    /// The constant for `true`, `false` or `empty`. Outside Advanced Student these are variables.
    fn constant_of_teaching(&self, form: &Sexp) -> Option<Datum> {
        let datum = match form.word() {
            "true" => Datum::Bool(true),
            "false" => Datum::Bool(false),
            "empty" => Datum::NIL,
            _ => return None,
        };
        self.is_teaching.then_some(datum)
    }

    /// A pattern that matches `datum`. `written` is its text, with any quotation mark.
    fn literal(&mut self, written: &Sexp, datum: &Sexp) -> Read<Pattern> {
        let datum = sexps::datum(&self.expander.tree, datum)?;
        self.write_form(written);
        Ok(Pattern::Literal(self.expander.tree.add_constant(datum)))
    }

    fn variable(&mut self, form: &Sexp) -> Read<Pattern> {
        let name = self.expander.name(form)?;
        let Some(slot) = self.read.variables.iter().position(|it| it.symbol == name.symbol) else {
            if self.around.contains(&Around::Not) {
                return self.lacking(form, "a new variable inside the pattern not");
            }
            return Ok(self.new_variable(name));
        };
        // Each alternative binds its variables afresh, so it may have an ellipsis of its own.
        let (here, home) = (self.ellipses_around(), &self.homes[slot]);
        let is_in_other_alternative = !self.mentions.contains(&slot) && here.len() == home.len();
        if here != *home && !is_in_other_alternative {
            return self.lacking(form, "a variable both inside and outside an ellipsis");
        }
        self.homes[slot] = here;
        self.read.patterns.repeats.push((plain(name), slot));
        Ok(self.mention(slot))
    }

    fn new_variable(&mut self, name: Name) -> Pattern {
        self.read.variables.push(name);
        self.homes.push(self.ellipses_around());
        self.mention(self.read.variables.len() - 1)
    }

    fn mention(&mut self, slot: usize) -> Pattern {
        self.mentions.push(slot);
        self.pieces.push(Piece::Variable(slot));
        Pattern::Variable(slot)
    }

    fn bracketed<T>(&mut self, open: &str, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        self.write(open);
        let result = read(self)?;
        self.write(")");
        Ok(result)
    }

    /// Reads each pattern, and writes a space before it.
    fn each(&mut self, forms: &[Sexp]) -> Read<Vec<Pattern>> {
        let spaced = |form| {
            self.write(" ");
            self.pattern(form, Mode::Plain)
        };
        forms.iter().map(spaced).collect()
    }

    fn compound(&mut self, form: &Sexp, items: &[Sexp]) -> Read<Pattern> {
        let (head, parts) = (items[0].word(), &items[1..]);
        let open = &format!("({head}");
        match (head, parts) {
            ("quote", [datum]) => self.literal(form, datum),
            ("quasiquote", [inner]) => {
                self.write("`");
                self.pattern(inner, Mode::Quoted)
            }
            ("list" | "vector", _) => {
                let items = self.bracketed(open, |this| this.items(parts, Mode::Plain, " "))?;
                Ok(if head == "list" { Pattern::List(items, None) } else { Pattern::Vector(items) })
            }
            ("cons", [_, _]) | ("list-rest" | "list*", [_, ..]) => self.bracketed(open, |this| {
                let (first, last) = parts.split_at(parts.len() - 1);
                let items = this.items(first, Mode::Plain, " ")?;
                this.write(" ");
                this.with_tail(items, &last[0], Mode::Plain)
            }),
            ("box", [content]) => self.bracketed("(box ", |this| {
                Ok(Pattern::Box(this.pattern(content, Mode::Plain)?.into()))
            }),
            ("and", _) => self.bracketed(open, |this| this.each(parts)).map(Pattern::AllOf),
            ("or", _) => self.bracketed(open, |this| this.alternatives(parts)),
            ("not", _) => self.bracketed(open, |this| {
                this.inside(Around::Not, |this| this.each(parts)).map(Pattern::NoneOf)
            }),
            ("?", [test, others @ ..]) if self.is_tested_at_once(test) => {
                self.bracketed("(? ", |this| {
                    let predicate = Mentioned::Predicate(this.expander.name(test)?);
                    let test = Pattern::Satisfying(this.child(predicate, Piece::Child));
                    Ok(Pattern::AllOf([vec![test], this.each(others)?].concat()))
                })
            }
            ("?", [test, others @ ..]) => self.moved(form, test, others),
            ("==", [expected]) => self.moved(form, expected, &[]),
            ("struct", [name, fields]) if let Some(fields) = fields.list() => {
                self.record(name, fields)
            }
            (
                "quote" | "quasiquote" | "cons" | "list-rest" | "list*" | "box" | "?" | "struct",
                _,
            ) => self.mistake(form, &format!("this {head} pattern has the wrong number of parts")),
            ("" | "unquote" | "unquote-splicing", _) => {
                self.mistake(form, "expected a pattern, such as (list a b), (cons a b) or '()")
            }
            _ if LACKING.split(' ').any(|it| it == head)
                || head.starts_with("exn:")
                || head.starts_with('#') =>
            {
                self.lacking(form, &format!("this {head} pattern"))
            }
            _ => self.record(&items[0], parts),
        }
    }

    fn quoted_list(&mut self, form: &Sexp, items: &[Sexp], tail: Option<&Sexp>) -> Read<Pattern> {
        let is_mark = |mark: &Sexp| mark.word() == "unquote";
        match (items, tail) {
            ([mark, inner], None) if is_mark(mark) => {
                self.write(",");
                self.pattern(inner, Mode::Plain)
            }
            ([mark, _], None) if matches!(mark.word(), "unquote-splicing" | "quasiquote") => {
                self.lacking(form, &format!("this {} in a pattern", mark.word()))
            }
            // `(a . ,b)` reads as `(a unquote b)`, and `(a ,@b)` means the same.
            ([before @ .., mark, last], None) if is_mark(mark) => {
                self.dotted(before, " . ,", last, Mode::Plain)
            }
            ([before @ .., last], None)
                if let ("unquote-splicing", Some([_, inner])) = (last.head(), last.list()) =>
            {
                let mark = if before.is_empty() { ",@" } else { " ,@" };
                self.dotted(before, mark, inner, Mode::Plain)
            }
            (_, Some(tail)) => self.dotted(items, " . ", tail, Mode::Quoted),
            (_, None) => Ok(Pattern::List(
                self.bracketed("(", |this| this.items(items, Mode::Quoted, ""))?,
                None,
            )),
        }
    }

    fn dotted(&mut self, items: &[Sexp], dot: &str, tail: &Sexp, mode: Mode) -> Read<Pattern> {
        self.bracketed("(", |this| {
            let items = this.items(items, Mode::Quoted, "")?;
            this.write(dot);
            this.with_tail(items, tail, mode)
        })
    }

    fn with_tail(&mut self, items: Items, tail: &Sexp, mode: Mode) -> Read<Pattern> {
        if items.repeated.is_some() {
            return self.lacking(tail, "a pattern for the rest of a list after an ellipsis");
        }
        Ok(Pattern::List(items, Some(self.pattern(tail, mode)?.into())))
    }

    /// Reads the items of a list or vector pattern, and writes `gap` before the first.
    fn items(&mut self, mut forms: &[Sexp], mode: Mode, mut gap: &'static str) -> Read<Items> {
        let mut items = Items::default();
        while let [form, rest @ ..] = forms {
            self.write(std::mem::replace(&mut gap, " "));
            forms = rest;
            if let [mark, rest @ ..] = rest
                && let Some(at_least) = ellipsis(mark.word())
            {
                if items.repeated.is_some() {
                    return self.lacking(mark, "a second ellipsis in one list of a pattern");
                }
                items.repeated = Some(self.repeated(form, mode, at_least)?);
                self.write(&format!(" {}", mark.word()));
                forms = rest;
            } else if items.repeated.is_some() {
                items.after.push(self.pattern(form, mode)?);
            } else {
                items.before.push(self.pattern(form, mode)?);
            }
        }
        Ok(items)
    }

    fn repeated(&mut self, form: &Sexp, mode: Mode, at_least: usize) -> Read<Repeated> {
        self.ellipses += 1;
        let first = self.mentions.len();
        let pattern =
            self.inside(Around::Ellipsis(self.ellipses), |this| this.pattern(form, mode))?;
        let slots = BTreeSet::from_iter(self.mentions[first..].iter().copied());
        Ok(Repeated { pattern: pattern.into(), at_least, slots: Vec::from_iter(slots) })
    }

    fn alternatives(&mut self, forms: &[Sexp]) -> Read<Pattern> {
        let first = self.mentions.len();
        let mut bound: Option<BTreeSet<usize>> = None;
        let mut alternatives = vec![];
        for form in forms {
            self.write(" ");
            alternatives.push(self.inside(Around::Or, |this| this.pattern(form, Mode::Plain))?);
            let mut own = BTreeSet::from_iter(self.mentions.split_off(first));
            own.retain(|slot| !self.mentions.contains(slot));
            if *bound.get_or_insert_with(|| own.clone()) != own {
                return self.mistake(form, "each alternative of or must bind the same variables");
            }
        }
        self.mentions.extend(bound.into_iter().flatten());
        Ok(Pattern::AnyOf(alternatives))
    }

    fn record(&mut self, name: &Sexp, fields: &[Sexp]) -> Read<Pattern> {
        let name = self.expander.name(name)?;
        self.bracketed("(", |this| {
            let test = this.child(Mentioned::Structure(name), Piece::TypeOf);
            Ok(Pattern::Record(test, this.each(fields)?))
        })
    }

    /// Adds a name to the clause's children, and writes it.
    fn child(&mut self, name: Mentioned, piece: fn(usize) -> Piece) -> usize {
        let index = self.read.mentioned.len();
        self.read.mentioned.push(name);
        self.pieces.push(piece(index));
        index
    }
}
