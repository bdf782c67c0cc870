//! Taking a built-in's arguments by type, with an error that names the value at fault.

use std::borrow::Cow;
use std::ops::Range;

use super::*;
use crate::machine::{Cells, PAIR_BYTES, Pair};

pub trait Arguments {
    fn pair(&self, index: usize) -> Outcome<Pair>;
    fn list(&self, index: usize) -> Outcome<Vec<Value>>;
    fn vector(&self, index: usize) -> Outcome<Cells>;
    fn text(&self, index: usize) -> Outcome<&[char]>;
    fn string(&self, index: usize) -> Outcome<String>;
    fn character(&self, index: usize) -> Outcome<char>;
    fn symbol(&self, index: usize) -> Outcome<&'static str>;
    /// The argument itself, if it is a number.
    fn numeric(&self, index: usize) -> Outcome<Value>;
    fn number(&self, index: usize) -> Outcome<Cow<'_, Number>>;
    /// A count; one too large to make reads as the largest.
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
        match self.args[index] {
            Value::Pair(pair) => Ok(pair),
            other => Err(self.wrong("a pair", other)),
        }
    }

    fn list(&self, index: usize) -> Outcome<Vec<Value>> {
        self.heap.items(self.args[index]).ok_or_else(|| self.wrong("a list", self.args[index]))
    }

    fn vector(&self, index: usize) -> Outcome<Cells> {
        match self.args[index] {
            Value::Vector(cells) => Ok(cells),
            other => Err(self.wrong("a vector", other)),
        }
    }

    fn text(&self, index: usize) -> Outcome<&[char]> {
        match self.args[index] {
            Value::Text(id) => Ok(self.heap.text(id)),
            other => Err(self.wrong("a string", other)),
        }
    }

    fn string(&self, index: usize) -> Outcome<String> {
        let chars = self.text(index)?;
        self.heap.charge(chars.len() / 4);
        Ok(chars.iter().collect())
    }

    fn character(&self, index: usize) -> Outcome<char> {
        match self.args[index] {
            Value::Char(c) => Ok(c),
            other => Err(self.wrong("a character", other)),
        }
    }

    fn symbol(&self, index: usize) -> Outcome<&'static str> {
        match self.args[index] {
            Value::Symbol(symbol) => Ok(symbol.as_str()),
            other => Err(self.wrong("a symbol", other)),
        }
    }

    #[inline]
    fn numeric(&self, index: usize) -> Outcome<Value> {
        let value = self.args[index];
        if value.is_number() { Ok(value) } else { Err(self.wrong("a number", value)) }
    }

    fn number(&self, index: usize) -> Outcome<Cow<'_, Number>> {
        self.heap.number(self.args[index]).ok_or_else(|| self.wrong("a number", self.args[index]))
    }

    fn count(&self, index: usize) -> Outcome<usize> {
        match (self.args[index], self.heap.number(self.args[index]).as_deref()) {
            (Value::Int(n @ 0..), _) => Ok(n.try_into().unwrap_or(usize::MAX)),
            (Value::Big(_), Some(Number::Integer(n))) if *n > 0.into() => Ok(usize::MAX),
            (other, _) => Err(self.wrong("an exact integer that is not negative", other)),
        }
    }

    fn position(&self, index: usize, len: usize) -> Outcome<usize> {
        match self.count(index)? {
            position if position < len => Ok(position),
            _ => Err(self.wrong(&format!("an index below {len}"), self.args[index])),
        }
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
        Ok(self.heap.list(items))
    }

    fn make_text(&mut self, text: &str) -> Outcome<Value> {
        self.heap.reserve(text.len(), size_of::<char>())?;
        Ok(self.heap.add_text(text.chars()))
    }
}
