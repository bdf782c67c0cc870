//! The fast path. A reader can skip this folder: it changes nothing but the time that a run takes.
//!
//! Most of a long run is watched by nobody, and most of its steps are lookups and sums as small as
//! `(- n 1)`. The long way, that operand makes the call wait, rests at `n`, rests at the
//! subtraction, and plugs the result back in. *In passing*, it is worked out on the spot, and the
//! clock is put forward by the two ticks that it would have taken.
//!
//! The machine asks at an operand, at a call that is a test or ends a body, at an `if`, at a return,
//! after a statement, and before it applies a built-in. Each time the fast path may decline, and
//! then the ordinary rules apply. It declines
//!
//! - anything but the plainest values, so errors and large numbers always go the long way;
//! - ticks beyond the *horizon*, where the run has been asked to pause;
//! - steps that the probe wants to see.
//!
//! A test runs programs both ways, and compares the states that they come to.

mod primitive;
mod shortcut;

pub use primitive::Primitive;
pub use shortcut::Shortcuts;

use super::decompose::{Fetch, Usage};
use super::*;
use crate::syntax::{Address, Kind, NodeId, Reference};

impl Machine {
    /// Adds an operand's value to those evaluated, if it can be had without resting. Says whether
    /// it could.
    #[inline(always)]
    pub(super) fn evaluate_in_passing(
        &mut self,
        program: &Program,
        operand: NodeId,
        usage: Usage,
        probe: &mut impl Probe,
    ) -> bool {
        let kind = &program.tree.nodes[operand].kind;
        if let Kind::Variable(reference) = kind {
            return self.variable_in_passing(program, operand, reference, usage, probe);
        }
        if let Kind::Literal(constant) = kind {
            probe.notice(Event::Reached(operand), &self.heap);
            self.continuation.push_operand(self.heap.constant(*constant));
            return true;
        }
        self.shortcut_in_passing(program, operand, probe)
    }

    /// Likewise for a call that is a test, or the end of a body.
    #[inline(always)]
    pub(super) fn call_in_passing(
        &mut self,
        program: &Program,
        call: NodeId,
        probe: &mut impl Probe,
    ) -> bool {
        // Each of these rests as soon as it has the value. What else waits may end a whole form.
        let is_awaited = |wait| {
            matches!(
                wait,
                Wait::ClauseTest { .. }
                    | Wait::Conjunct { .. }
                    | Wait::Disjunct { .. }
                    | Wait::Return { .. }
            )
        };
        program.shortcuts.of(call).is_some()
            && self.continuation.innermost().is_some_and(|waiting| is_awaited(waiting.wait))
            && self.shortcut_in_passing(program, call, probe)
    }

    /// Takes the return that waits innermost, if the call is an operand. The value stays where it
    /// is, as the last of those evaluated.
    #[inline(always)]
    pub(super) fn return_in_passing(&mut self, probe: &impl Probe) -> bool {
        let may_pass = self.may_pass_unseen(probe)
            && self.registers.world.tracing.is_none()
            && self.continuation.is_returning_to_operand();
        if may_pass {
            self.continuation.pop();
            self.registers.clock.add(Clock::STEP_OF_ENV);
        }
        may_pass
    }

    /// Counts the step that drops the value of a statement in a body, if that may be done at once.
    #[inline(always)]
    pub(super) fn discard_in_passing(&mut self, probe: &impl Probe) -> bool {
        let may_pass = self.may_pass_unseen(probe) && self.is_at_end_of_body();
        if may_pass {
            self.registers.clock.add(Clock::STEP_OF_SUBST);
        }
        may_pass
    }

    /// Takes the step that looks at the last value found, if that is the test of an `if` in a body.
    /// Says whether the test holds.
    #[inline(always)]
    pub(super) fn test_in_passing(
        &mut self,
        program: &Program,
        probe: &impl Probe,
    ) -> Option<bool> {
        if !self.may_pass_unseen(probe) || !self.is_at_end_of_body() {
            return None;
        }
        let is_true = program.truth.of(self.continuation.last_operand()?)?;
        self.continuation.drop_operands(self.continuation.top_operands(1));
        self.registers.clock.add(Clock::STEP_OF_BOTH);
        Some(is_true)
    }

    /// If so, the machine will rest again before the form ends, and so will know its last redex.
    #[inline(always)]
    fn is_at_end_of_body(&self) -> bool {
        self.continuation.innermost().is_some_and(|it| matches!(it.wait, Wait::Return { .. }))
    }

    #[inline(always)]
    fn may_pass_unseen(&self, probe: &impl Probe) -> bool {
        probe.may_skip_control() && self.registers.clock.ticks < self.horizon
    }

    #[inline(always)]
    fn shortcut_in_passing(
        &mut self,
        program: &Program,
        operand: NodeId,
        probe: &mut impl Probe,
    ) -> bool {
        if let Some(shortcut) = program.shortcuts.of(operand)
            && self.may_pass(operand, shortcut.cost.ticks, probe)
            && let Some(value) = shortcut.take(self, program)
        {
            self.registers.clock.add(shortcut.cost);
            self.continuation.push_operand(value);
            return true;
        }
        false
    }

    #[inline(always)]
    fn variable_in_passing(
        &mut self,
        program: &Program,
        id: NodeId,
        reference: &Reference,
        usage: Usage,
        probe: &mut impl Probe,
    ) -> bool {
        // The commonest case by far, for which `fetch` would ask several questions first.
        if let (Usage::Operator, Address::Global(global)) = (usage, reference.address)
            && let procedure = self.heap.global(global)
            && self.is_name_of(program, Location::Global(global), procedure)
        {
            probe.notice(Event::Reached(id), &self.heap);
            self.continuation.push_operand(procedure);
            return true;
        }
        let Some(location) = self.locate(reference.address, self.registers.env) else {
            return false;
        };
        let value = self.load(location);
        match self.fetch(program, reference, location, usage) {
            Fetch::WithoutStep => probe.notice(Event::Reached(id), &self.heap),
            Fetch::LookUp if self.may_pass(id, 1, probe) => {
                self.registers.clock.add(Clock::STEP_OF_ENV)
            }
            Fetch::DefinedName if self.may_pass(id, 1, probe) => {
                self.registers.clock.add(Clock::STEP_OF_BOTH)
            }
            Fetch::LookUp | Fetch::DefinedName | Fetch::Alias | Fetch::NoValue => return false,
        }
        self.continuation.push_operand(value);
        true
    }

    #[inline(always)]
    fn may_pass(&self, operand: NodeId, ticks: u64, probe: &impl Probe) -> bool {
        self.registers.clock.ticks + ticks <= self.horizon && probe.may_skip(operand)
    }

    /// The result of a built-in, if that can be had without calling its own code.
    #[inline(always)]
    pub(super) fn apply_quickly(
        &mut self,
        builtin: &Builtin,
        arguments: Operands,
    ) -> Option<Value> {
        let arguments = self.continuation.values(arguments);
        if let Some(primitive) = builtin.primitive {
            return primitive.apply(&self.heap, arguments);
        }
        if let (Effect::MakesPair, &[car, cdr]) = (builtin.effect, arguments)
            && (builtin.guard.is_none() || cdr.is_proper_list())
        {
            return Some(self.heap.cons(car, cdr));
        }
        None
    }
}
