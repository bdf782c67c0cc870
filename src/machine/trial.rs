//! Evaluating the debugger's expressions without changing the run.

use std::rc::Rc;

use super::settle::Next;
use super::*;
use crate::syntax::{Limit, NodeId, Problem, text};

/// What a trial may allocate before it needs the collector, and what it may keep alive.
const LOGGED_BYTES: isize = 1 << 20;
const LIVE_BYTES: usize = 64 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Undoing {
    /// Each write is logged. This costs nothing to start, but rules out collection.
    ByLog,
    BySnapshot,
}

impl Machine {
    /// Evaluates `node` of `extended`, a program that extends this one, in `frame`. `read` sees
    /// the result, and then every effect is undone.
    pub fn trial<T>(
        &mut self,
        extended: &Rc<Program>,
        place: (NodeId, FrameId),
        effort: u64,
        read: impl FnOnce(Inspector, Outcome<Value>) -> T,
    ) -> T {
        let (now, accounts, limits) = (self.now.clone(), self.heap.accounts.clone(), self.limits);
        let own = std::mem::replace(&mut self.program, extended.clone());
        self.heap.begin_trial();
        self.stack.begin_trial();
        self.values.begin_trial();
        let undo_log = |machine: &mut Machine| {
            machine.heap.undo_trial();
            machine.stack.undo_trial();
            machine.values.undo_trial();
            (machine.now, machine.heap.accounts) = (now, accounts);
        };

        let outcome = self.attempt(Undoing::ByLog, place, effort);
        let result = if outcome.is_err() && self.heap.accounts.headroom < 0 {
            undo_log(self);
            let saved = self.snapshot();
            let outcome = self.attempt(Undoing::BySnapshot, place, effort);
            let result = read(self.inspector(), outcome);
            self.restore(&saved);
            result
        } else {
            let result = read(self.inspector(), outcome);
            undo_log(self);
            result
        };
        (self.program, self.limits, self.trial) = (own, limits, None);
        result
    }

    fn attempt(
        &mut self,
        undoing: Undoing,
        (node, frame): (NodeId, FrameId),
        effort: u64,
    ) -> Outcome<Value> {
        let (program, start) = (self.program.clone(), self.now.clock.ticks);
        (self.trial, self.horizon, self.limits.steps) = (Some(undoing), 0, u64::MAX);
        (self.now.halt, self.now.env) = (None, frame);
        self.link(&program)?;
        self.heap.accounts.headroom = LOGGED_BYTES;
        self.heap.accounts.limit = self.bytes() + LIVE_BYTES;

        self.wait(Wait::Trial, node, 0);
        self.settle(&program, Next::Eval(node), &mut ());
        self.run(u64::MAX, effort, &mut ());
        self.heap.charge((self.now.clock.ticks - start) as usize);
        match &self.now.halt {
            Some(Halt::Finished) => Ok(self.top()),
            Some(Halt::Failed(error)) if error.problem == Problem::Limit(Limit::Memory) => {
                Err(fault("it needs too much memory"))
            }
            Some(Halt::Failed(error)) => Err(Box::new((**error).clone())),
            None => Err(fault(format!("no value after {} steps", text::grouped(effort)))),
        }
    }
}
