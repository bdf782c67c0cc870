//! The shown calls that wait at the user's place, if only some procedures are shown.
//!
//! The machine's stack does not say: `eval` may have made a tail call of `apply`, and wait no more.
//! So the run is replayed, from the start of the innermost call that is known to wait still.

use crate::history::{History, Target};
use crate::machine::{Event, Heap, Probe, Skim};
use crate::view::Selection;

/// About a millisecond.
const TICKS_A_SLICE: u64 = 50_000;

#[derive(Clone, Copy)]
pub struct ShownCall {
    pub frame: u64,
    pub level: usize,
    pub began: u64,
}

#[derive(Default)]
pub struct ShownStack {
    /// The calls that wait at `tick`, outermost first.
    pub calls: Vec<ShownCall>,
    tick: u64,
}

impl ShownStack {
    /// Replays one slice of the way to tick `place`. Says whether the stack is that of `place` now.
    pub fn advance(&mut self, history: &mut History, selection: &Selection, place: u64) -> bool {
        if self.tick > place {
            self.calls.retain(|call| call.began <= place);
            self.tick = self.calls.last().map_or(0, |call| call.began);
        }
        history.seek_patiently(Target::Tick(self.tick));
        self.tick = place.min(self.tick + TICKS_A_SLICE);
        history.run_patiently(
            self.tick,
            &mut Skim::calls(&mut Replay { calls: &mut self.calls, selection }),
        );
        self.tick == place
    }
}

struct Replay<'a> {
    calls: &'a mut Vec<ShownCall>,
    selection: &'a Selection,
}

impl Probe for Replay<'_> {
    fn notice(&mut self, event: Event, heap: &Heap) {
        if let Event::CallBegan(call) = event
            && self.selection.shows(heap, &call)
        {
            self.calls.pop_if(|last| last.level == call.level);
            let frame = heap.frame(call.frame).number;
            self.calls.push(ShownCall { frame, level: call.level, began: call.at.ticks });
        } else if let Event::CallEnded { level, .. } = event {
            self.calls.pop_if(|last| last.level == level);
        }
    }
}
