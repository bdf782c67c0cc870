//! The machine's loop: tick after tick, until it halts or is asked to pause.

use std::ops::Range;
use std::rc::Rc;

use super::purpose::Undoing;
use super::{
    Abandoned, Alarm, Control, Halt, Limits, Machine, Model, Move, Outcome, Probe, Program,
    Purpose, Redex, invariants,
};
use crate::syntax::{Diagnostic, Limit, NodeId, Problem, text};

impl Machine {
    /// Runs until tick `until`, a halt, the probe's trigger, or about `effort` ticks of work.
    /// It also pauses where `eval` needs code, which the next call begins by reading.
    pub fn run(&mut self, until: u64, effort: u64, probe: &mut impl Probe) {
        if self.wants_code() {
            self.read_code();
        }
        // No tick is more than one step, so `steps_left` ticks cannot pass the limit.
        let steps_left = self.limits.steps - self.registers.clock.steps(self.limits.model);
        let until = until.min(self.registers.clock.ticks.saturating_add(steps_left.max(1)));

        let outcome = invariants::containing_panics(|| self.take_ticks(until, effort, probe));
        if self.heap.abandoned.get().is_some() {
            return;
        }
        if let Err(fault) = outcome.and_then(|()| self.check_step_limit()) {
            match self.will_read_code() {
                true => self.registers.clock.take_back(&self.registers.control.redex),
                false => self.fail(fault.diagnostic),
            }
        }
    }

    /// Like `run`, but it may abandon a slow tick. The clock has then counted that tick, and the
    /// machine is good for nothing until it is restored.
    pub fn run_impatiently(
        &mut self,
        until: u64,
        effort: u64,
        probe: &mut impl Probe,
        alarm: &Alarm,
    ) -> Result<(), Abandoned> {
        self.heap.alarm = Some(alarm.clone());
        self.run(until, effort, probe);
        self.heap.alarm = None;
        if let Some(why) = self.heap.abandoned.take() {
            return Err(why);
        }
        self.heap.forget_old_calculations();
        Ok(())
    }

    fn take_ticks(&mut self, until: u64, effort: u64, probe: &mut impl Probe) -> Outcome<()> {
        // The rules change the machine while they read the program, so they borrow it separately.
        let program = self.program.clone();
        let deadline = self.effort().saturating_add(effort);
        // A deep recursion can return all the way in passing, which would outlast the effort.
        self.horizon = until.min(self.registers.clock.ticks.saturating_add(effort));
        while self.registers.halt.is_none() && self.registers.clock.ticks < until {
            self.take_tick(&program, probe)?;
            if probe.is_triggered() || self.effort() >= deadline {
                break;
            }
        }
        Ok(())
    }

    /// Contracts the redex and finds the next one.
    #[inline(always)]
    fn take_tick(&mut self, program: &Program, probe: &mut impl Probe) -> Outcome<()> {
        self.registers.clock.count(&self.registers.control.redex);
        let next = match self.contract(program, probe) {
            Ok(next) => next,
            Err(fault) => self.unwind(program, fault, &mut probe.erased())?,
        };

        // A replay must collect in the very same state, so the fast path may not run ahead.
        let must_collect = self.heap.is_collection_due();
        let horizon = self.horizon;
        if must_collect {
            self.horizon = 0;
        }
        self.decompose(program, next, probe)?;
        if must_collect {
            self.horizon = horizon;
            self.make_room()?;
        }
        Ok(())
    }

    /// `decompose`, compiled once for all who need it outside the machine's loop.
    #[inline(never)]
    pub(super) fn decompose_apart(
        &mut self,
        program: &Program,
        next: Move,
        mut probe: &mut dyn Probe,
    ) -> Outcome<()> {
        self.decompose(program, next, &mut probe)
    }

    /// `contract`, compiled once for all who need it outside the machine's loop.
    #[inline(never)]
    pub(super) fn contract_apart(
        &mut self,
        program: &Program,
        mut probe: &mut dyn Probe,
    ) -> Outcome<Move> {
        self.contract(program, &mut probe)
    }

    #[cold]
    pub(super) fn make_room(&mut self) -> Outcome<()> {
        if self.registers.halt.is_some() {
            return Ok(());
        }
        // A log of writes could not undo a collection, so such a trial must start again.
        if self.purpose == Purpose::Trial(Undoing::ByLog) {
            return Err(self.heap.out_of_memory());
        }
        self.check_continuation()?;
        self.collect()
    }

    /// Collects garbage whether or not that is due, for the tests of the collector.
    pub fn collect_now(&mut self) -> Outcome<()> {
        self.make_room()
    }

    fn check_step_limit(&self) -> Outcome<()> {
        let Limits { steps, model, .. } = self.limits;
        let wants_more = self.registers.halt.is_none() && self.is_at_step_of(model);
        if wants_more && self.registers.clock.steps(model) == steps {
            let limit = text::counted(steps as usize, "step");
            let message = format!("The program was stopped at its limit of {limit}");
            return Err(Diagnostic::new(Problem::Limit(Limit::Steps), message).into());
        }
        Ok(())
    }

    pub(super) fn check_output_limit(&self) -> Outcome<()> {
        if self.registers.world.bytes_printed < self.limits.output {
            return Ok(());
        }
        let limit = text::grouped(self.limits.output as u64 >> 20);
        let message = format!("The program has reached its output limit of {limit} MiB");
        Err(Diagnostic::new(Problem::Limit(Limit::Output), message).into())
    }

    /// Halts with an error, which is placed at the redex unless it has a place.
    #[cold]
    pub(super) fn fail(&mut self, mut fault: Diagnostic) {
        if fault.problem == Problem::Internal {
            self.forget_broken_state();
        }
        if let Problem::Limit(_) = fault.problem
            && let Some(runaway) = self.runaway()
        {
            let depth = runaway.depth().map(|depth| format!(", with {depth}")).unwrap_or_default();
            fault.message += &format!("{depth}: {}", runaway.question());
            fault.help = runaway.repetition();
            fault.suspect = self.on_another_line(runaway.site).map(Box::new);
        }
        let Control { node, redex } = self.registers.control;
        if redex != Redex::Start && fault.problem != Problem::Internal && fault.place.is_none() {
            let tree = &self.program.tree;
            let site = self.site(node, self.registers.env);
            fault = fault.at(&tree.sources, tree.nodes[site].span);
        }
        self.registers.halt = Some(Halt::Failed(Rc::new(fault)));
    }

    /// Where `node` is, if that is in the redex's file but not on its line.
    fn on_another_line(&self, node: NodeId) -> Option<Range<usize>> {
        let tree = &self.program.tree;
        let redex = self.site(self.control()?.node, self.registers.env);
        let [here, there] = [redex, node].map(|id| tree.nodes[id].span);
        let is_apart = here.file == there.file
            && tree.sources.position(here).line != tree.sources.position(there).line;
        is_apart.then(|| there.range())
    }

    /// Takes one tick.
    pub fn tick(&mut self, mut probe: &mut dyn Probe) {
        let until = self.registers.clock.ticks + 1;
        self.run(until, u64::MAX, &mut probe);
        if self.wants_code() {
            self.run(until, u64::MAX, &mut probe);
        }
    }

    /// Takes one step of `model`, and rests just before the next.
    pub fn step(&mut self, model: Model, probe: &mut dyn Probe) {
        self.skip_to_step_of(model, probe);
        self.tick(probe);
        self.skip_to_step_of(model, probe);
    }

    /// Goes on to state `step` of `model`, or to the end, without watching.
    pub fn run_to_step(&mut self, model: Model, step: u64) {
        // No tick is more than one step, so `steps_left` ticks cannot overshoot.
        while self.halt().is_none() && self.clock().steps(model) < step {
            let steps_left = step - self.clock().steps(model);
            self.run(self.clock().ticks.saturating_add(steps_left), u64::MAX, &mut ());
        }
        self.skip_to_step_of(model, &mut ());
    }

    /// Takes the ticks that `model` does not count.
    pub fn skip_to_step_of(&mut self, model: Model, probe: &mut dyn Probe) {
        while self.registers.halt.is_none() && !self.is_at_step_of(model) {
            self.tick(probe);
        }
    }

    /// A count that grows with the time spent running. Only its differences mean anything.
    #[inline]
    pub fn effort(&self) -> u64 {
        self.registers.clock.ticks + self.heap.effort.get()
    }
}
