//! The data that is written in the program's text.

use std::ops::Range;
use std::rc::Rc;

use super::marks::Marks;
use super::{Accounts, Heap};
use crate::machine::{Outcome, PAIR_BYTES, Pair, Value, fault};
use crate::syntax::Datum;

/// Ranges of an arena's addresses, in order.
#[derive(Clone, Default)]
pub(in crate::machine) struct LaterLiterals(Rc<Vec<Range<u32>>>);

impl LaterLiterals {
    pub fn add(&mut self, start: usize, end: usize) {
        if start < end {
            Rc::make_mut(&mut self.0).push(start as u32..end as u32);
        }
    }

    fn has(&self, address: u32) -> bool {
        let ended = self.0.partition_point(|range| range.end <= address);
        self.0.get(ended).is_some_and(|range| range.contains(&address))
    }

    /// Follows the literals as the collector slides them.
    pub fn slide(&mut self, live: &Marks) {
        let moved = |range: &Range<u32>| live.destination(range.start)..live.destination(range.end);
        self.0 = Rc::new(self.0.iter().map(moved).filter(|range| !range.is_empty()).collect());
    }
}

impl Heap {
    /// Notes that all the data so far was written in the program's text. The collector keeps it,
    /// and keeps its order, so it stays at the start of each arena.
    pub(in crate::machine) fn end_literals(&mut self) {
        self.accounts.literal_cells = self.cells.len();
        self.accounts.literal_texts = self.texts.len();
    }

    /// Whether `value` is a string or a vector that was written in the program's text.
    pub fn is_literal(&self, value: Value) -> bool {
        let Accounts { literal_texts, literal_cells, later_texts, later_cells, .. } =
            &self.accounts;
        matches!(value, Value::Text(id) if id.index() < *literal_texts || later_texts.has(id.0))
            || matches!(value, Value::Vector(cells) if cells.len > 0
                && (cells.range().end <= *literal_cells || later_cells.has(cells.start)))
    }

    pub fn is_literal_pair(&self, pair: Pair) -> bool {
        (pair.start as usize) < self.accounts.literal_cells
    }

    /// Makes the value of a literal; `operands` fill the holes of a quasi-quotation.
    pub fn add_datum(&mut self, datum: &Datum, operands: &[Value]) -> Outcome<Value> {
        Ok(match datum {
            Datum::Void => Value::Void,
            Datum::Bool(truth) => Value::Bool(*truth),
            Datum::Number(number) => self.add_number(number.clone())?,
            Datum::Char(c) => Value::Char(*c),
            Datum::Text(text) => self.add_text(text.chars()),
            Datum::Symbol(symbol) => Value::Symbol(*symbol),
            Datum::Singleton(singleton) => Value::Singleton(*singleton),
            Datum::Builtin(id) => Value::builtin(*id),
            Datum::Unquote(index) | Datum::Splice(index) => operands[*index],
            Datum::Vector(items) => {
                let items = self.add_items(items, operands)?;
                Value::Vector(self.allocate(items))
            }
            Datum::List(items, tail) => {
                let items = self.add_items(items, operands)?;
                let tail =
                    tail.as_ref().map_or(Ok(Value::Nil), |tail| self.add_datum(tail, operands))?;
                self.list_onto(&items, tail)
            }
        })
    }

    fn add_items(&mut self, data: &[Datum], operands: &[Value]) -> Outcome<Vec<Value>> {
        let mut items = vec![];
        for datum in data {
            let value = self.add_datum(datum, operands)?;
            if let Datum::Splice(_) = datum {
                items.extend(self.items(value).ok_or_else(|| fault(",@ needs a list"))?);
                self.check_size(items.len(), PAIR_BYTES)?;
            } else {
                items.push(value);
            }
        }
        Ok(items)
    }
}
