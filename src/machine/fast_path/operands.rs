//! Evaluating in passing. Each function here pushes an operand's value, and says whether it could.

use super::calculation::{Calculation, Local};
use super::shortcut::Shortcut;
use crate::machine::chapters::{Fetch, Usage};
use crate::machine::{Clock, Event, Machine, Owner, Probe, Program, Value};
use crate::syntax::NodeId;

impl Machine {
    #[inline(always)]
    pub(in crate::machine) fn operand_in_passing(
        &mut self,
        program: &Program,
        id: NodeId,
        probe: &mut impl Probe,
    ) -> bool {
        match *program.shortcuts.of(id) {
            Shortcut::None => false,
            Shortcut::Literal(constant) => {
                self.without_step(id, self.heap.constant(constant), probe)
            }
            Shortcut::Builtin(builtin) => self.without_step(id, Value::builtin(builtin), probe),
            Shortcut::Hidden(local) => {
                local.value(self).is_some_and(|value| self.without_step(id, value, probe))
            }
            Shortcut::Local(local) => self.look_up_local(id, local, probe),
            Shortcut::Calculation(ref calculation) => {
                self.calculate(program, id, calculation, probe)
            }
            Shortcut::Procedure(global) => {
                if let Value::Closure(closure) = self.heap.global(global)
                    && self.heap.closure(closure).owner == Some(Owner::Global(global))
                {
                    return self.without_step(id, Value::Closure(closure), probe);
                }
                self.look_up_any(program, id, Usage::Operator, probe)
            }
            Shortcut::Variable(usage) => self.look_up_any(program, id, usage, probe),
        }
    }

    /// Works out at once a calculation that is a test, or the end of a body.
    #[inline(always)]
    pub(super) fn call_in_passing(
        &mut self,
        program: &Program,
        id: NodeId,
        probe: &impl Probe,
    ) -> bool {
        let Some(calculation) = program.shortcuts.calculation(id) else { return false };
        self.is_awaited() && self.calculate(program, id, calculation, probe)
    }

    /// Takes at once the steps of a variable that is a test, or the end of a body.
    #[inline(always)]
    pub(super) fn variable_in_passing(
        &mut self,
        program: &Program,
        id: NodeId,
        probe: &impl Probe,
    ) -> bool {
        let Shortcut::Local(local) = *program.shortcuts.of(id) else { return false };
        self.is_awaited() && self.look_up_local(id, local, probe)
    }

    #[inline(always)]
    fn without_step(&mut self, id: NodeId, value: Value, probe: &mut impl Probe) -> bool {
        probe.notice(Event::Reached(id), &self.heap);
        self.continuation.push_operand(value);
        true
    }

    #[inline(always)]
    fn with_steps(&mut self, cost: Clock, value: Value) -> bool {
        self.registers.clock.add(cost);
        self.continuation.push_operand(value);
        true
    }

    #[inline(always)]
    fn calculate(
        &mut self,
        program: &Program,
        id: NodeId,
        calculation: &Calculation,
        probe: &impl Probe,
    ) -> bool {
        if self.may_pass(id, calculation.cost.ticks, probe)
            && let Some(value) = calculation.value(self, program)
        {
            return self.with_steps(calculation.cost, value);
        }
        false
    }

    #[inline(always)]
    fn look_up_local(&mut self, id: NodeId, local: Local, probe: &impl Probe) -> bool {
        if self.may_pass(id, 1, probe)
            && let Some(value) = local.value(self)
            && !matches!(value, Value::Unassigned | Value::Thunk(..))
        {
            return self.with_steps(Clock::STEP_OF_ENV, value);
        }
        false
    }

    /// Looks up a variable of any kind. That is rare, so it is kept out of the machine's loop.
    #[inline(never)]
    fn look_up_any(
        &mut self,
        program: &Program,
        id: NodeId,
        usage: Usage,
        probe: &mut impl Probe,
    ) -> bool {
        let Some(reference) = program.tree.nodes[id].reference() else { return false };
        let Some(location) = self.locate(reference.address, self.registers.env) else {
            return false;
        };
        let value = self.load(location);
        let cost = match self.fetch(program, reference, location, usage) {
            Fetch::WithoutStep => return self.without_step(id, value, probe),
            Fetch::LookUp => Clock::STEP_OF_ENV,
            Fetch::DefinedName => Clock::STEP_OF_BOTH,
            Fetch::Alias | Fetch::NoValue => return false,
        };
        self.may_pass(id, 1, probe) && self.with_steps(cost, value)
    }
}
