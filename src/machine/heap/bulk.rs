//! Lists and vectors that may be so long that the user wants to stop while they are worked on.

use super::Heap;
use crate::machine::{Cells, Outcome, Value, broken};

/// Work on fewer items than this is over before anyone could notice it.
const ITEMS_BETWEEN_LOOKS: usize = 1 << 16;

impl Heap {
    /// Heeds the alarm now and then, in a built-in's loop that has come to its item `index`.
    #[inline]
    pub fn heed_alarm_at(&self, index: usize) -> Outcome<()> {
        if (index + 1).is_multiple_of(ITEMS_BETWEEN_LOOKS) { self.heed_alarm() } else { Ok(()) }
    }

    /// Like `items`, but fails if the alarm has stopped the walk.
    pub fn long_items(&self, list: Value) -> Outcome<Option<Vec<Value>>> {
        let mut items = vec![];
        let end = self.walk(list, |item| items.push(item));
        if self.abandoned.get().is_some() {
            return Err(broken("an abandoned tick was kept"));
        }
        Ok((end == Some(Value::Nil)).then_some(items))
    }

    /// Like `list_onto`, but heeds the alarm.
    pub fn long_list_onto(&mut self, items: &[Value], tail: Value) -> Outcome<Value> {
        items.iter().rev().enumerate().try_fold(tail, |rest, (index, &item)| {
            self.heed_alarm_at(index)?;
            Ok(self.cons(item, rest))
        })
    }

    /// Makes a vector of `count` items, within the memory limit, and heeds the alarm meanwhile.
    /// `item` gives the one at an index.
    pub fn long_vector(
        &mut self,
        count: usize,
        item: impl Fn(&Heap, usize) -> Value,
    ) -> Outcome<Value> {
        self.reserve(count, size_of::<Value>())?;
        let cells = Cells { start: self.cells.len() as u32, len: count as u32 };
        self.spend(count * size_of::<Value>());
        for index in 0..count {
            self.heed_alarm_at(index)?;
            self.cells.push(item(self, index));
        }
        Ok(Value::Vector(cells))
    }
}
