//! Evaluating the debugger's expressions, such as a breakpoint's condition, leaving no trace.
//!
//! The expression runs on the same machine, on top of the run's own continuation, so it sees the
//! real frames and data. Afterwards all that it did is undone, in one of two ways:
//!
//! - By a log of its writes. That costs nothing to start, which matters to a condition that is
//!   tested a million times, but a log cannot undo a collection.
//! - By a snapshot, if it turns out to allocate so much that it needs one.

use std::rc::Rc;

use super::purpose::Undoing;
use super::{
    FrameId, Halt, Machine, Move, Outcome, Program, Purpose, Value, Wait, fault, invariants,
};
use crate::syntax::{Limit, NodeId, Problem, text};

/// The bytes that a trial may allocate before it needs the collector.
const LOGGED_BYTES: usize = 1 << 20;
/// The bytes that a trial may keep alive, unless the memory limit is small.
const LIVE_BYTES: usize = 64 << 20;

#[derive(Clone, Copy)]
pub struct Trial<'a> {
    /// The program of the run, extended with the expression.
    pub program: &'a Rc<Program>,
    pub expression: NodeId,
    pub frame: FrameId,
    /// The number of ticks, roughly, after which the trial is given up.
    pub effort: u64,
}

impl Machine {
    /// Evaluates the trial's expression, shows `read` the result, and then undoes every effect.
    pub fn trial<T>(
        &mut self,
        trial: Trial,
        read: impl FnOnce(&Machine, Outcome<Value>) -> T,
    ) -> T {
        let (limits, observers) = (self.limits, self.heap.observers.take());
        let program = std::mem::replace(&mut self.program, trial.program.clone());

        let registers = self.registers.clone();
        let top = self.continuation.save_top(self.operands_of_redex());
        let log = self.heap.start_log();
        let undo_log = |machine: &mut Machine| {
            machine.heap.undo(log);
            machine.continuation.restore_top(top);
            machine.registers = registers;
        };

        let outcome = self.attempt(trial, Undoing::ByLog);
        let result = if outcome.is_err() && self.heap.is_collection_due() {
            undo_log(self);
            let saved = self.snapshot();
            let outcome = self.attempt(trial, Undoing::BySnapshot);
            let result = read(self, outcome);
            self.restore(&saved);
            result
        } else {
            let result = read(self, outcome);
            undo_log(self);
            result
        };

        self.program = program;
        self.limits = limits;
        self.heap.observers = observers;
        self.purpose = Purpose::Run;
        result
    }

    /// The trial's value, if that is an object which the run has too, and not one that it makes.
    pub fn object_of(&mut self, trial: Trial) -> Outcome<Option<Value>> {
        // A collection during the trial would have given the object another address.
        let (value, has_moved) = self.trial(trial, |machine, outcome| {
            outcome.map(|value| (value, machine.heap.accounts.granted != LOGGED_BYTES as isize))
        })?;
        if has_moved {
            return Err(fault("it needs too much memory"));
        }
        Ok(self.heap.has_object(value).then_some(value))
    }

    fn attempt(&mut self, trial: Trial, undoing: Undoing) -> Outcome<Value> {
        let start = self.registers.clock.ticks;
        self.purpose = Purpose::Trial(undoing);
        self.limits.steps = u64::MAX;
        self.horizon = 0;
        self.registers.halt = None;
        self.read_code();
        self.registers.env = trial.frame;
        self.registers.choices = Value::Nil;
        self.link(trial.program)?;
        self.heap.accounts.limit = self.bytes() + LIVE_BYTES.min(self.limits.bytes / 8);
        self.heap.accounts.grant(LOGGED_BYTES);

        // The run's own redex is set aside. It comes back with the rest.
        self.abandon_redex();
        self.wait(trial.expression, Wait::Trial);
        let first_move = Move::Down(trial.expression);
        invariants::containing_panics(|| self.decompose_apart(trial.program, first_move, &mut ()))?;
        self.run(u64::MAX, trial.effort, &mut ());
        while self.wants_code() && self.registers.clock.ticks - start < trial.effort {
            self.run(u64::MAX, trial.effort, &mut ());
        }
        // The clock will be put back, but the time has been spent.
        self.heap.charge((self.registers.clock.ticks - start) as usize);

        match &self.registers.halt {
            Some(Halt::Finished) => Ok(self.registers.answer),
            Some(Halt::Failed(error)) if error.problem == Problem::Limit(Limit::Memory) => {
                Err(fault("it needs too much memory"))
            }
            Some(Halt::Failed(error)) => Err((**error).clone().into()),
            None => Err(fault(format!("no value after {} steps", text::grouped(trial.effort)))),
        }
    }

    pub(super) fn is_on_trial(&self) -> bool {
        matches!(self.purpose, Purpose::Trial(_))
    }

    /// Halts with the value of the expression on trial.
    pub(super) fn finish_trial(&mut self) -> Outcome<Move> {
        self.registers.answer = self.continuation.pop_operand()?;
        Ok(self.finish())
    }
}
