//! Two ways of getting a heap back as it was: a snapshot, and a log of writes.

use std::rc::Rc;

use super::{Accounts, Captured, Closure, Frame, Heap, Text};
use crate::machine::paged::{Paged, Pages};
use crate::machine::{Alarm, FrameId, Meter, Value};
use crate::syntax::Number;

#[derive(Clone)]
pub(in crate::machine) struct HeapSnapshot {
    cells: Pages<Value>,
    frames: Pages<Frame>,
    closures: Pages<Closure>,
    captured: Pages<Captured>,
    numbers: Pages<Rc<Number>>,
    texts: Pages<Text>,
    serials: [Pages<u32>; 3],
    globals: Pages<Value>,
    constants: Pages<Value>,
    accounts: Accounts,
}

impl HeapSnapshot {
    pub fn frame(&self, id: FrameId) -> Option<&Frame> {
        self.frames.get(id.index())
    }

    /// The memory of the page lists that grow with the heap.
    pub fn index_bytes(&self) -> usize {
        let code = self.closures.index_bytes() + self.captured.index_bytes();
        self.cells.index_bytes()
            + self.frames.index_bytes()
            + code
            + self.accounts.cell_births.bytes()
    }
}

/// Stands for a log that has been started, and must be undone.
#[must_use]
pub(in crate::machine) struct Log(Accounts);

impl Heap {
    pub(in crate::machine) fn prepare_snapshot(&mut self, meter: &Meter, alarm: &Alarm) {
        self.cells.prepare_snapshot(meter, alarm);
        self.frames.prepare_snapshot(meter, alarm);
        self.closures.prepare_snapshot(meter, alarm);
        self.captured.prepare_snapshot(meter, alarm);
    }

    pub(in crate::machine) fn snapshot(&mut self, meter: &Meter) -> HeapSnapshot {
        HeapSnapshot {
            cells: self.cells.snapshot(meter),
            frames: self.frames.snapshot(meter),
            closures: self.closures.snapshot(meter),
            captured: self.captured.snapshot(meter),
            numbers: self.numbers.snapshot(meter),
            texts: self.texts.snapshot(meter),
            serials: self.serials.each_mut().map(|serials| serials.snapshot(meter)),
            globals: self.globals.snapshot(meter),
            constants: self.constants.snapshot(meter),
            accounts: self.accounts.clone(),
        }
    }

    pub(in crate::machine) fn restore(&mut self, saved: &HeapSnapshot) {
        self.cells.restore(&saved.cells);
        self.frames.restore(&saved.frames);
        self.closures.restore(&saved.closures);
        self.captured.restore(&saved.captured);
        self.numbers.restore(&saved.numbers);
        self.texts.restore(&saved.texts);
        self.serials.iter_mut().zip(&saved.serials).for_each(|(own, saved)| own.restore(saved));
        self.globals.restore(&saved.globals);
        self.constants.restore(&saved.constants);
        self.accounts = saved.accounts.clone();
    }

    /// Starts to log writes. There must be no collection until the log is undone.
    pub(in crate::machine) fn start_log(&mut self) -> Log {
        self.cells.start_log();
        self.frames.start_log();
        self.closures.start_log();
        self.captured.start_log();
        self.numbers.start_log();
        self.texts.start_log();
        self.serials.iter_mut().for_each(Paged::start_log);
        self.globals.start_log();
        self.constants.start_log();
        Log(self.accounts.clone())
    }

    pub(in crate::machine) fn undo(&mut self, Log(accounts): Log) {
        self.cells.undo_log();
        self.frames.undo_log();
        self.closures.undo_log();
        self.captured.undo_log();
        self.numbers.undo_log();
        self.texts.undo_log();
        self.serials.iter_mut().for_each(Paged::undo_log);
        self.globals.undo_log();
        self.constants.undo_log();
        self.accounts = accounts;
    }

    /// Cuts off all that the globals and the constants lead to.
    pub(in crate::machine) fn forget_globals(&mut self) {
        for roots in [&mut self.globals, &mut self.constants] {
            for index in 0..roots.len() {
                roots.set(index, Value::Unassigned);
            }
        }
    }
}
