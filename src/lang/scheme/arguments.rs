//! Taking a built-in's arguments by type, with an error that names the value at fault.

use std::borrow::Cow;
use std::ops::Range;

use super::dialect::Writing;
use crate::machine::{self, Cells, Fault, Flaw, Outcome, PAIR_BYTES, Pair, Value};
use crate::syntax::{Diagnostic, Number};

pub(super) type Call<'a> = machine::Call<'a, Writing>;

pub trait Arguments {
    fn pair(&self, index: usize) -> Outcome<Pair>;
    fn list(&self, index: usize) -> Outcome<Vec<Value>>;
    /// The items of a list, for a built-in that may need only the first few.
    fn items(&self, index: usize) -> Outcome<impl Iterator<Item = Value>>;
    /// The arguments before the last, and then the items of the last, as `apply` takes them.
    fn spread(&self) -> Outcome<Vec<Value>>;
    fn length(&self, index: usize) -> Outcome<usize>;
    fn vector(&self, index: usize) -> Outcome<Cells>;
    fn text(&self, index: usize) -> Outcome<&[char]>;
    fn string(&self, index: usize) -> Outcome<String>;
    fn character(&self, index: usize) -> Outcome<char>;
    fn symbol(&self, index: usize) -> Outcome<&'static str>;
    /// The argument itself, if it is a number.
    fn numeric(&self, index: usize) -> Outcome<Value>;
    fn number(&self, index: usize) -> Outcome<Cow<'_, Number>>;
    /// An exact integer that is not negative. One too large for a `usize` reads as `usize::MAX`.
    fn count(&self, index: usize) -> Outcome<usize>;
    /// An index below `len`.
    fn position(&self, index: usize, len: usize) -> Outcome<usize>;
    /// The part of `0..len` that optional start and end arguments select.
    fn part(&self, index: usize, len: usize) -> Outcome<Range<usize>>;
    fn make_list(&mut self, items: &[Value]) -> Outcome<Value>;
    fn make_text(&mut self, text: &str) -> Outcome<Value>;
}

impl Arguments for Call<'_> {
    #[inline]
    fn pair(&self, index: usize) -> Outcome<Pair> {
        let Value::Pair(pair) = self.args[index] else {
            return Err(self.wrong_at(index, "a pair"));
        };
        Ok(pair)
    }

    fn list(&self, index: usize) -> Outcome<Vec<Value>> {
        self.heap.long_items(self.args[index])?.ok_or_else(|| self.wrong_at(index, "a list"))
    }

    fn items(&self, index: usize) -> Outcome<impl Iterator<Item = Value>> {
        if !self.heap.is_list(self.args[index]) {
            return Err(self.wrong_at(index, "a list"));
        }
        Ok(self.heap.pairs(self.args[index]).map(|pair| self.heap.car(pair)))
    }

    fn spread(&self) -> Outcome<Vec<Value>> {
        let last = self.args.len() - 1;
        Ok([&self.args[..last], &self.list(last)?].concat())
    }

    fn length(&self, index: usize) -> Outcome<usize> {
        let mut count = 0;
        match self.heap.walk(self.args[index], |_| count += 1) {
            Some(Value::Nil) => Ok(count),
            _ => Err(self.wrong_at(index, "a list")),
        }
    }

    fn vector(&self, index: usize) -> Outcome<Cells> {
        let Value::Vector(cells) = self.args[index] else {
            return Err(self.wrong_at(index, "a vector"));
        };
        Ok(cells)
    }

    fn text(&self, index: usize) -> Outcome<&[char]> {
        let Value::Text(id) = self.args[index] else {
            return Err(self.wrong_at(index, "a string"));
        };
        Ok(self.heap.text(id))
    }

    fn string(&self, index: usize) -> Outcome<String> {
        self.heap.string(self.text(index)?)
    }

    fn character(&self, index: usize) -> Outcome<char> {
        let Value::Char(c) = self.args[index] else {
            return Err(self.wrong_at(index, "a character"));
        };
        Ok(c)
    }

    fn symbol(&self, index: usize) -> Outcome<&'static str> {
        let Value::Symbol(symbol) = self.args[index] else {
            return Err(self.wrong_at(index, "a symbol"));
        };
        Ok(symbol.as_str())
    }

    #[inline]
    fn numeric(&self, index: usize) -> Outcome<Value> {
        let value = self.args[index];
        if value.is_number() { Ok(value) } else { Err(self.wrong_at(index, "a number")) }
    }

    fn number(&self, index: usize) -> Outcome<Cow<'_, Number>> {
        self.heap.number(self.args[index]).ok_or_else(|| self.wrong_at(index, "a number"))
    }

    #[inline]
    fn count(&self, index: usize) -> Outcome<usize> {
        let is_positive = |big| matches!(self.heap.number(big).as_deref(), Some(Number::Integer(n)) if *n > 0.into());
        match self.args[index] {
            Value::Int(n @ 0..) => Ok(n.try_into().unwrap_or(usize::MAX)),
            big @ Value::Big(_) if is_positive(big) => Ok(usize::MAX),
            _ => Err(self.wrong_at(index, "an exact integer that is not negative")),
        }
    }

    #[inline]
    fn position(&self, index: usize, len: usize) -> Outcome<usize> {
        let position = self.count(index)?;
        if position < len {
            return Ok(position);
        }
        Err(self.unfit_at(index, Flaw::IndexNotBelow(len), &format!("an index below {len}")))
    }

    fn part(&self, index: usize, len: usize) -> Outcome<Range<usize>> {
        let given = |index: usize, most: usize, default: usize| match index < self.args.len() {
            true => self.position(index, most + 1),
            false => Ok(default),
        };
        let end = given(index + 1, len, len)?;
        Ok(given(index, end, 0)?..end)
    }

    fn make_list(&mut self, items: &[Value]) -> Outcome<Value> {
        self.heap.reserve(items.len(), PAIR_BYTES)?;
        self.heap.long_list_onto(items, Value::Nil)
    }

    fn make_text(&mut self, text: &str) -> Outcome<Value> {
        self.heap.long_text(text.len(), text.chars())
    }
}

/// The error for a use of a built-in that stepex lacks. `what` is a phrase such as "a fraction".
pub(super) fn lacking(c: &Call, what: &str) -> Fault {
    Diagnostic::unsupported(&format!("{} with {what}", c.name)).into()
}
