//! Time travel, by checkpoints and replay. It knows nothing of what a step means.
//!
//! The machine only runs forward, but it is deterministic. So no step is recorded or undone. To go
//! back from tick 5,000 to tick 4,999, history restores a snapshot from, say, tick 4,096, and runs
//! the 903 ticks again. `checkpoints.rs` chooses the snapshots that are kept.
//!
//! A long run is taken in slices, and between them the caller is asked whether to go on. A slow
//! tick may be abandoned halfway, and history then goes back to a moment before it.

mod checkpoints;
mod slow_ticks;

use checkpoints::Checkpoints;

use crate::machine::{Abandoned, Alarm, Clock, Machine, Model, Probe, Snapshot};

/// About a millisecond of work: how long the machine runs before anyone else gets a turn.
const SLICE: u64 = 100_000;

/// A callback that says whether a long run may go on. It is given the machine between slices.
pub type KeepGoing<'a> = &'a mut dyn FnMut(&Machine) -> bool;

/// The user stopped a run.
#[derive(Debug, PartialEq, Eq)]
pub struct Interrupted;

#[derive(Clone, Copy, Debug)]
pub enum Target {
    Tick(u64),
    /// The state of a model after this many of its steps.
    Step(Model, u64),
}

impl Target {
    /// The fewest ticks between `clock` and the target, or `None` if `clock` is past it.
    fn distance_from(self, clock: Clock) -> Option<u64> {
        match self {
            Target::Tick(tick) => tick.checked_sub(clock.ticks),
            Target::Step(model, step) => step.checked_sub(clock.steps(model)),
        }
    }
}

pub struct History {
    machine: Machine,
    checkpoints: Checkpoints,
    end: Option<Clock>,
    /// Whether `end` is only a wait for input.
    is_end_open: bool,
    /// Stops a run even in the middle of a tick.
    pub alarm: Alarm,
    /// The effort spent since the caller was last asked whether to go on.
    effort_since_turn: u64,
    /// The effort spent on running ahead unasked, to learn how long the run is.
    effort_explored: u64,
}

impl History {
    /// Starts with `machine` at tick 0.
    pub fn new(mut machine: Machine) -> History {
        History {
            checkpoints: Checkpoints::new(&mut machine),
            machine,
            end: None,
            is_end_open: false,
            alarm: Alarm::default(),
            effort_since_turn: 0,
            effort_explored: 0,
        }
    }

    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    /// The machine, for short excursions that must leave it at some moment of the same run.
    pub fn machine_mut(&mut self) -> &mut Machine {
        &mut self.machine
    }

    /// The clock at the end of the run, once the run has been there.
    pub fn end(&self) -> Option<Clock> {
        self.end.or(self.machine.halt().map(|_| self.machine.clock()))
    }

    /// Whether the run ends in a wait for input, and so would go on if it had some.
    pub fn is_end_open(&self) -> bool {
        self.is_end_open || self.machine.is_waiting_for_input()
    }

    /// The program has been given more input, so a run that ended in a wait for it goes on.
    pub fn reopen(&mut self) {
        let Some(end) = self.end().filter(|_| self.is_end_open()) else { return };
        self.checkpoints.forget_from(end.ticks);
        self.machine.retry_input();
        self.end = None;
        self.is_end_open = false;
        self.effort_explored = 0;
    }

    /// Forgets the run after `tick`, since the input that it takes from there on is about to change.
    pub fn forget_after(&mut self, tick: u64) {
        self.seek_patiently(Target::Tick(tick));
        self.checkpoints.forget_from(tick + 1);
        (self.end, self.is_end_open, self.effort_explored) = (None, false, 0);
    }

    /// The latest clock that the run is known to reach.
    pub fn frontier(&self) -> Clock {
        let known = [self.end(), Some(self.checkpoints.latest()), Some(self.machine.clock())];
        known.into_iter().flatten().max_by_key(|clock| clock.ticks).unwrap_or_default()
    }

    /// Goes to `target`, or to the end if the run is shorter.
    pub fn seek(&mut self, target: Target, pace: KeepGoing) -> Result<(), Interrupted> {
        // The user may well step back from the target. Checkpoints this far short of it make
        // the first steps back quick, and each of those leaves closer ones in turn.
        const MARGINS: [u64; 3] = [1 << 20, 1 << 16, 1 << 11];
        self.rewind_for(target);
        for margin in MARGINS {
            if self.distance_to(target) > 2 * margin {
                self.run_to_within(margin, target, pace)?;
                self.checkpoints.keep_near(&mut self.machine);
            }
        }
        self.run_to_within(0, target, pace)?;
        if let Target::Step(model, _) = target {
            self.machine.skip_to_step_of(model, &mut ());
        }
        self.note_end();
        Ok(())
    }

    /// Like `seek`, but nothing stops it.
    pub fn seek_patiently(&mut self, target: Target) {
        let alarm = std::mem::take(&mut self.alarm);
        // With no alarm, and a pace that always goes on, this cannot fail.
        let _ = self.seek(target, &mut |_| true);
        self.alarm = alarm;
    }

    /// Like `run`, but nothing stops it.
    pub fn run_patiently(&mut self, until: u64, probe: &mut impl Probe) {
        let alarm = std::mem::take(&mut self.alarm);
        let _ = self.run(until, probe, &mut |_| true);
        self.alarm = alarm;
    }

    fn distance_to(&self, target: Target) -> u64 {
        target.distance_from(self.machine.clock()).unwrap_or(0)
    }

    fn run_to_within(
        &mut self,
        margin: u64,
        target: Target,
        pace: KeepGoing,
    ) -> Result<(), Interrupted> {
        // Not every tick is a step, so one stretch may fall short of a target that is a step.
        while self.machine.halt().is_none() && self.distance_to(target) > margin {
            let ticks = self.distance_to(target) - margin;
            self.run(self.machine.clock().ticks.saturating_add(ticks), &mut (), pace)?;
        }
        Ok(())
    }

    /// Restores the nearest checkpoint before the target, unless the machine is nearer.
    fn rewind_for(&mut self, target: Target) {
        // If the machine is at the end of the run, record that before it moves away.
        self.note_end();
        let is_early_enough = |clock| target.distance_from(clock).is_some();
        let nearest = self.checkpoints.nearest(is_early_enough);
        let now = self.machine.clock();
        if !is_early_enough(now) || nearest.clock().ticks > now.ticks {
            self.machine.restore(nearest);
        }
    }

    /// Runs one slice further ahead. Gives false if the end is known or the run is long or large.
    pub fn explore(&mut self) -> bool {
        const MOST_EFFORT: u64 = 20_000_000;
        const MOST_BYTES: usize = 16 << 20;
        if self.end().is_some()
            || self.effort_explored > MOST_EFFORT
            || self.checkpoints.largest_state() > MOST_BYTES
        {
            return false;
        }
        self.rewind_for(Target::Tick(u64::MAX));

        // Nobody has asked for this run, so it stops after one slice, or at the first slow tick.
        let alarm = std::mem::replace(&mut self.alarm, Alarm::ringing());
        let before = self.machine.effort();
        match self.run_slice(u64::MAX, &mut ()) {
            Ok(()) => {
                let effort = self.machine.effort() - before;
                self.checkpoints.advance(&mut self.machine, effort);
                self.effort_explored += effort;
                self.note_end();
            }
            Err(Abandoned::Alarm | Abandoned::Calculating) => {
                self.retreat();
                self.effort_explored = u64::MAX;
            }
        }
        self.alarm = alarm;
        true
    }

    /// The tick of the last checkpoint before `tick`.
    pub fn checkpoint_before(&self, tick: u64) -> u64 {
        self.checkpoints.nearest(|clock| clock.ticks < tick).clock().ticks
    }

    /// The tick of the latest checkpoint after `tick` that passes `test`, or else `tick`. Once a
    /// checkpoint fails the test, all later ones must.
    pub fn skip_while(&self, tick: u64, test: impl Fn(&Snapshot) -> bool) -> u64 {
        self.checkpoints.latest_after(tick, test).map_or(tick, |snapshot| snapshot.clock().ticks)
    }

    /// Runs on to tick `until`, a halt or the probe's trigger, taking checkpoints as they fall due.
    pub fn run(
        &mut self,
        until: u64,
        probe: &mut impl Probe,
        pace: KeepGoing,
    ) -> Result<(), Interrupted> {
        let start = self.machine.clock().ticks;
        while self.machine.halt().is_none()
            && self.machine.clock().ticks < until
            && !probe.is_triggered()
        {
            let before = self.machine.effort();
            match self.run_slice(until, probe) {
                Ok(()) => {}
                Err(Abandoned::Calculating) => {
                    self.wait_for_calculation(pace)?;
                    continue;
                }
                Err(Abandoned::Alarm) => {
                    self.retreat();
                    // `pace` is called only so that the caller learns of the alarm.
                    pace(&self.machine);
                    return Err(Interrupted);
                }
            }
            let effort = self.machine.effort() - before;
            self.checkpoints.advance(&mut self.machine, effort);
            self.yield_turn(effort, pace).inspect_err(|_| self.stop_near_checkpoint(start))?;
        }
        self.note_end();
        Ok(())
    }

    /// Counts effort, and asks `pace` whenever a slice of it has been spent.
    pub fn yield_turn(&mut self, effort: u64, pace: KeepGoing) -> Result<(), Interrupted> {
        self.effort_since_turn += effort;
        if self.effort_since_turn < SLICE {
            return Ok(());
        }
        self.effort_since_turn = 0;
        if pace(&self.machine) { Ok(()) } else { Err(Interrupted) }
    }

    fn note_end(&mut self) {
        self.end = self.end();
        self.is_end_open = self.is_end_open();
    }
}
