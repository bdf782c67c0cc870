//! Time travel by checkpoints and replay. It knows nothing of what a step means.

mod checkpoints;

use checkpoints::Checkpoints;

use crate::machine::{Clock, Machine, Model, Probe};

/// About a millisecond of work: how long the machine runs before anyone else gets a turn.
const SLICE: u64 = 100_000;

/// Says whether a long run may go on. It is asked between slices, with the clock reached.
pub type Pace<'a> = &'a mut dyn FnMut(Clock) -> bool;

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
    effort_since_turn: u64,
    effort_explored: u64,
}

impl History {
    /// Starts with `machine` at tick 0.
    pub fn new(mut machine: Machine) -> History {
        History {
            checkpoints: Checkpoints::new(&mut machine),
            machine,
            end: None,
            effort_since_turn: 0,
            effort_explored: 0,
        }
    }

    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    /// For short excursions, which must leave the machine at some moment of the same run.
    pub fn machine_mut(&mut self) -> &mut Machine {
        &mut self.machine
    }

    /// The clock at the end of the run, once the run has been there.
    pub fn end(&self) -> Option<Clock> {
        self.end.or(self.machine.halt().map(|_| self.machine.clock()))
    }

    /// The latest clock that the run is known to reach.
    pub fn frontier(&self) -> Clock {
        let known = [self.end(), Some(self.checkpoints.latest()), Some(self.machine.clock())];
        known.into_iter().flatten().max_by_key(|clock| clock.ticks).unwrap_or_default()
    }

    /// Goes to `target`, or to the end if the run is shorter.
    pub fn seek(&mut self, target: Target, pace: Pace) -> Result<(), Interrupted> {
        // Stops this far short of the target leave checkpoints that make going back quick.
        const APPROACH: [u64; 4] = [1 << 20, 1 << 16, 1 << 11, 0];
        self.rewind_for(target);
        for margin in APPROACH {
            let is_far =
                |clock| target.distance_from(clock).is_some_and(|distance| distance > 2 * margin);
            if !is_far(self.machine.clock()) {
                continue;
            }
            while let Some(distance) =
                target.distance_from(self.machine.clock()).filter(|&distance| distance > margin)
                && self.machine.halt().is_none()
            {
                let until = self.machine.clock().ticks.saturating_add(distance - margin);
                self.run(until, &mut (), pace)?;
            }
            if margin > 0 {
                self.keep_near();
            }
        }
        if let Target::Step(model, _) = target {
            self.machine.skip_to_step_of(model, &mut ());
        }
        self.note_end();
        Ok(())
    }

    /// Restores the nearest checkpoint before the target, unless the machine is nearer.
    fn rewind_for(&mut self, target: Target) {
        let nearest = self.checkpoints.nearest(|clock| target.distance_from(clock).is_some());
        let now = self.machine.clock();
        if target.distance_from(now).is_none() || nearest.clock().ticks > now.ticks {
            self.note_end();
            self.machine
                .restore(self.checkpoints.nearest(|clock| target.distance_from(clock).is_some()));
        }
    }

    /// Runs one slice of new ground, unless the end is known or the run is long or large.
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
        self.effort_explored += SLICE;
        let _ = self.run(u64::MAX, &mut (), &mut |_| false);
        true
    }

    /// Keeps a checkpoint here for a while, because the user is likely to come back.
    pub fn keep_near(&mut self) {
        self.checkpoints.keep_near(&mut self.machine);
    }

    /// The tick of the last checkpoint before `tick`.
    pub fn checkpoint_before(&self, tick: u64) -> u64 {
        self.checkpoints.nearest(|clock| clock.ticks < tick).clock().ticks
    }

    /// Runs on to tick `until`, a halt or the probe's trigger, taking checkpoints on new ground.
    pub fn run(
        &mut self,
        until: u64,
        probe: &mut impl Probe,
        pace: Pace,
    ) -> Result<(), Interrupted> {
        while self.machine.halt().is_none()
            && self.machine.clock().ticks < until
            && !probe.is_triggered()
        {
            let before = self.machine.effort();
            self.machine.run(until, SLICE.min(self.checkpoints.spacing()), probe);
            let effort = self.machine.effort() - before;
            self.checkpoints.advance(&mut self.machine, effort);
            self.yield_turn(effort, pace)?;
        }
        self.note_end();
        Ok(())
    }

    /// Counts effort, and asks `pace` whenever a slice of it has been spent.
    pub fn yield_turn(&mut self, effort: u64, pace: Pace) -> Result<(), Interrupted> {
        self.effort_since_turn += effort;
        if self.effort_since_turn < SLICE {
            return Ok(());
        }
        self.effort_since_turn = 0;
        if pace(self.machine.clock()) { Ok(()) } else { Err(Interrupted) }
    }

    fn note_end(&mut self) {
        self.end = self.end();
    }
}
