//! Running so that a slow tick can be abandoned, and coming back from one that has been.

use super::{History, Interrupted, KeepGoing, SLICE, Target};
use crate::machine::{Abandoned, Model, Probe};

/// Copying fewer bytes than this is quicker than going back.
const QUICKLY_COPIED: usize = 16 << 20;

impl History {
    pub(super) fn run_slice(
        &mut self,
        until: u64,
        probe: &mut impl Probe,
    ) -> Result<(), Abandoned> {
        let machine = &mut self.machine;
        let effort = SLICE.min(self.checkpoints.spacing());
        machine.run_impatiently(until, effort, probe, &self.alarm)?;

        // The checkpoint after a slow tick may be as slow as the tick. It can be abandoned too, if
        // there is room to copy its pages before the older checkpoints are dropped.
        if machine.last_slow_tick() == machine.clock()
            && let to_copy @ QUICKLY_COPIED.. = machine.unsaved_bytes()
            && machine.capacity() + machine.snapshot_bytes() + to_copy
                <= machine.limits().bytes_at_peak()
        {
            machine.prepare_snapshot(&self.alarm);
            if self.alarm.is_ringing() {
                return Err(Abandoned::Alarm);
            }
        }
        Ok(())
    }

    /// Goes back to just before the abandoned tick, and waits there until it can be taken.
    pub(super) fn wait_for_calculation(&mut self, pace: KeepGoing) -> Result<(), Interrupted> {
        let before = self.machine.clock().ticks - 1;
        self.machine.restore(self.checkpoints.nearest(|clock| clock.ticks <= before));
        self.machine.replay_unobserved(before);
        self.checkpoints.keep_near(&mut self.machine);
        while !self.machine.heap().has_calculated() {
            if !pace(&self.machine) {
                return Err(Interrupted);
            }
        }
        Ok(())
    }

    /// Moves an interrupted run back near its last checkpoint if that is far behind, since showing
    /// a moment replays from there. A checkpoint before `start`, where this run began, is not used.
    pub(super) fn stop_near_checkpoint(&mut self, start: u64) {
        const SLOW_REPLAY: u64 = 1_000_000;
        let now = self.machine.clock().ticks;
        let checkpoint = self.checkpoint_before(now);
        if checkpoint >= start && now - checkpoint > SLOW_REPLAY {
            self.retreat();
        }
    }

    /// Goes back to a moment that both models can show without taking the abandoned tick again. If
    /// the last checkpoint is long before that tick, it stops a little way past the checkpoint.
    pub(super) fn retreat(&mut self) {
        const LONGEST_REPLAY: u64 = 20_000;
        let abandoned = self.machine.clock();
        self.machine.restore(self.checkpoints.nearest(|clock| clock.ticks < abandoned.ticks));
        let furthest = self.machine.clock().ticks + LONGEST_REPLAY;
        if furthest + LONGEST_REPLAY < abandoned.ticks {
            return self.seek_patiently(Target::Tick(furthest));
        }
        // Substitution has the longer steps.
        match abandoned.steps(Model::Subst).checked_sub(1) {
            Some(step) => self.seek_patiently(Target::Step(Model::Subst, step)),
            None => self.seek_patiently(Target::Tick(abandoned.ticks - 1)),
        }
    }
}
