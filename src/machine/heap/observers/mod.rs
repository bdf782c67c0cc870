//! Who is told of the heap's writes and collections: the journal that `why` reads, and the watches
//! of `watch-data`. With neither, a write costs one test.

mod journal;
mod watch;

use super::Heap;
use super::marks::Reachable;
use crate::machine::{TextId, Value};
use crate::syntax::GlobalId;
pub use journal::{Earlier, Journal};
use watch::Watch;
pub use watch::{Anchor, Watched};

/// Where a value lies at one moment. A collection may move a cell or a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Holder {
    /// A place on the stack of operands. The place just above them all is the redex's own value.
    Operand(usize),
    Cell(u32),
    Global(GlobalId),
    /// The characters of a string.
    Text(TextId),
    /// The value of the latest top-level expression.
    Answer,
}

/// The journal and the watches on data, which are told of each write and each collection.
#[derive(Default)]
pub(in crate::machine) struct Observers {
    journal: Option<Journal>,
    watches: Vec<Watch>,
}

impl Observers {
    pub fn note_collection(&mut self, tick: u64, live: Reachable) {
        self.watches.iter_mut().for_each(|watch| watch.note_collection(tick, &live));
        if let Some(journal) = &mut self.journal {
            journal.note_collection(tick, live);
        }
    }
}

impl Heap {
    /// Tells any observers that `holder` is about to be given the value `new`.
    #[inline(always)]
    pub(in crate::machine) fn note_write(&mut self, holder: Holder, new: Value) {
        if self.observers.is_some() {
            self.tell_observers(holder, new);
        }
    }

    #[inline(never)]
    fn tell_observers(&mut self, holder: Holder, new: Value) {
        let Some(mut observers) = self.observers.take() else { return };
        observers.watches.iter_mut().for_each(|watch| watch.note_write(self, holder, new));
        if let Some(journal) = &mut observers.journal {
            journal.note_write(holder);
        }
        self.observers = Some(observers);
    }

    /// Tells the watches that the program is about to change data. What was written before, as by a
    /// promise that keeps its value, is no change of the program's.
    #[inline(always)]
    pub(in crate::machine) fn begin_change(&self) {
        if let Some(observers) = &self.observers {
            observers.watches.iter().for_each(Watch::begin_change);
        }
    }

    /// Whether `value` has an address of its own, and the heap has come that far.
    #[allow(
        clippy::wildcard_enum_match_arm,
        reason = "any other value is its cells, if it has any"
    )]
    pub fn has_object(&self, value: Value) -> bool {
        match value {
            Value::Text(id) => id.index() < self.texts.len(),
            Value::Closure(id) => id.index() < self.closures.len(),
            _ => value.cells().is_some_and(|it| it.len > 0 && it.range().end <= self.cells.len()),
        }
    }
}
