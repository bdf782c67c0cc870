//! What a stretch of the run has written, and how its collections have moved things.
//!
//! The collections cut the stretch into *epochs*, in each of which addresses stand still. A cell is
//! followed back through them: to where it lay before each collection, unless an epoch has written it
//! or a collection finds that it did not yet exist.

use super::{Holder, Observers};
use crate::machine::Machine;
use crate::machine::heap::marks::Reachable;

#[derive(Default)]
pub struct Journal {
    /// How many cells and globals there were at the start.
    cells: usize,
    globals: usize,
    /// How many operands have stayed as they were.
    pub(in crate::machine) operands: usize,
    pub(in crate::machine) ended: Vec<Epoch>,
    /// The holders that have been written since the last collection.
    written: Vec<Holder>,
}

/// A stretch that a collection has ended.
pub(in crate::machine) struct Epoch {
    written: Vec<Holder>,
    pub tick: u64,
    pub live: Reachable,
}

/// What a holder was before a stretch of the run.
pub enum Earlier {
    /// It has kept its value, which lay here at the start.
    Kept(Holder),
    /// It has been written, and was here at that time.
    Written(Holder),
}

impl Journal {
    pub(super) fn note_write(&mut self, holder: Holder) {
        const FEWEST_SORTED: usize = 1024;
        let written = &mut self.written;
        if written.last() == Some(&holder) {
            return;
        }
        // Dropping the repeats keeps the list within the size of the heap, however long the stretch.
        if written.len() == written.capacity() && written.len() >= FEWEST_SORTED {
            written.sort_unstable();
            written.dedup();
            written.reserve(written.len());
        }
        written.push(holder);
    }

    pub(super) fn note_collection(&mut self, tick: u64, live: Reachable) {
        self.ended.push(Epoch { written: std::mem::take(&mut self.written), tick, live });
    }

    /// What `holder`, as it is at the end of the stretch, was before.
    pub fn earlier(&self, mut holder: Holder) -> Earlier {
        let mut is_written = self.written.contains(&holder);
        for epoch in self.ended.iter().rev() {
            if let (Holder::Cell(index), false) = (holder, is_written) {
                let Some(origin) = epoch.live.cells.origin(index) else {
                    return Earlier::Written(holder);
                };
                holder = Holder::Cell(origin);
            }
            is_written = is_written || epoch.written.contains(&holder);
        }
        let is_new = match holder {
            Holder::Operand(index) => index >= self.operands,
            Holder::Cell(index) => index as usize >= self.cells,
            Holder::Global(global) => global.index() >= self.globals,
            Holder::Text(_) | Holder::Answer => false,
        };
        if is_written || is_new { Earlier::Written(holder) } else { Earlier::Kept(holder) }
    }
}

impl Machine {
    /// Starts to keep a journal. The machine must only run forward until `end_journal`.
    pub fn begin_journal(&mut self) {
        self.continuation.take_unchanged_operands();
        let (cells, globals) = (self.heap.cells.len(), self.heap.globals.len());
        let journal = Some(Journal { cells, globals, ..Journal::default() });
        self.heap.observers = Some(Box::new(Observers { journal, watches: vec![] }));
    }

    /// The journal, unless an earlier state has been restored since it was begun.
    pub fn end_journal(&mut self) -> Option<Journal> {
        let journal = self.heap.observers.take().and_then(|observers| observers.journal);
        let operands = self.continuation.take_unchanged_operands();
        Some(Journal { operands, ..journal? })
    }
}
