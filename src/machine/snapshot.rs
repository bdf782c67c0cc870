//! Copies of the state, for history to go back to. They share all the pages that they can.

use super::continuation::ContinuationSnapshot;
use super::heap::HeapSnapshot;
use super::{Alarm, Clock, Depth, Machine, Registers, WaitingCall};

#[derive(Clone)]
pub struct Snapshot {
    registers: Registers,
    heap: HeapSnapshot,
    continuation: ContinuationSnapshot,
}

impl Snapshot {
    pub fn clock(&self) -> Clock {
        self.registers.clock
    }

    pub fn bytes_printed(&self) -> usize {
        self.registers.world.bytes_printed
    }

    pub fn window(&self) -> &super::Window {
        &self.registers.world.window
    }

    pub fn frames_made(&self) -> u64 {
        self.registers.frames_made
    }

    /// The call whose return waits at `depth`, if there is one and it is on the stack.
    pub fn waiting_call(&self, depth: Depth) -> Option<WaitingCall> {
        self.continuation.waiting_at(depth)?.waiting_call(|frame| self.heap.frame(frame))
    }

    /// The memory that this snapshot shares with no other, apart from its pages.
    pub fn own_bytes(&self) -> usize {
        let indexes = self.heap.index_bytes() + self.continuation.index_bytes();
        size_of::<Self>() + indexes + self.registers.world.transcript.capacity()
    }
}

impl Machine {
    /// Copies the state, which does not change. The machine only notes which pages it now shares.
    pub fn snapshot(&mut self) -> Snapshot {
        Snapshot {
            registers: self.registers.clone(),
            heap: self.heap.snapshot(&self.meter),
            continuation: self.continuation.snapshot(&self.meter),
        }
    }

    /// Does most of the copying for the next snapshot, unless the alarm rings first.
    pub fn prepare_snapshot(&mut self, alarm: &Alarm) {
        self.heap.prepare_snapshot(&self.meter, alarm);
        self.continuation.prepare_snapshot(&self.meter, alarm);
    }

    pub fn restore(&mut self, snapshot: &Snapshot) {
        self.registers = snapshot.registers.clone();
        self.heap.restore(&snapshot.heap);
        self.continuation.restore(&snapshot.continuation);
        self.release_spare();
    }

    /// A second machine in the same state.
    pub fn fork(&mut self) -> Machine {
        let mut twin = Machine::new(self.program.clone(), self.limits);
        twin.restore(&self.snapshot());
        twin
    }

    /// The bytes in the pages of all snapshots that still exist.
    pub fn snapshot_bytes(&self) -> usize {
        self.meter.get()
    }

    /// The bytes that the next snapshot would add to `snapshot_bytes`.
    pub fn unsaved_bytes(&self) -> usize {
        self.heap.unsaved_bytes() + self.continuation.unsaved_bytes()
    }

    /// The memory that the heap and the continuation hold, used or not.
    pub fn capacity(&self) -> usize {
        self.bytes().max(self.heap.capacity() + self.continuation.capacity())
    }

    /// The bytes of the heap and the continuation, roughly, and without counting through them.
    pub fn bytes(&self) -> usize {
        let arenas = self.heap.cells.bytes() + self.heap.frames.bytes();
        self.heap.accounts.in_use().max(arenas + self.continuation.bytes())
    }
}
