//! Printing each call of the procedures that a program has asked to have traced, and its value.
//!
//! The printing is part of the steps that call and return, so a trace changes no step and no term.

use std::rc::Rc;

use crate::machine::{
    CallStart, Event, Inspector, Machine, Operands, Outcome, Probe, Program, Traced, TracedCall,
    Tracing, Value,
};

impl Machine {
    /// How many of the call's `count` operands come from the program, and not from defaults. With
    /// `gains_more`, that number is remembered until the call is made.
    #[cold]
    pub(super) fn operands_given(&mut self, count: usize, gains_more: bool) -> usize {
        let (depth, node) = (self.depth(), self.registers.control.node);
        let Some(tracing) = &mut self.registers.world.tracing else { return count };
        let given = &mut Rc::make_mut(tracing).given;
        let mut ended = given.drain(given.partition_point(|it| it.0 < depth)..);
        let count =
            ended.find(|it| (it.0, it.1) == (depth, node)).map_or(count, |it| it.2.min(count));
        drop(ended);
        given.extend(gains_more.then_some((depth, node, count)));
        count
    }

    /// The operands that a trace would print for a call, if any procedure is being traced.
    #[inline]
    pub(super) fn operands_to_trace(&mut self, parts: Operands) -> Outcome<Option<Vec<Value>>> {
        if self.registers.world.tracing.is_none() {
            return Ok(None);
        }
        self.check_output_limit()?;
        let given = self.operands_given(parts.len() - 1, false);
        Ok(Some(self.values(parts.skip(1))[..given].to_vec()))
    }

    /// Prints a call if it is traced. Any other call may still show that traced ones were abandoned.
    #[cold]
    pub(super) fn trace_call(
        &mut self,
        program: &Program,
        call: CallStart,
        operands: &[Value],
        probe: &mut impl Probe,
    ) {
        let (Some(tracing), Some(callee)) = (&mut self.registers.world.tracing, call.callee) else {
            return;
        };
        let Tracing { procedures, calls, .. } = Rc::make_mut(tracing);
        let first_abandoned = call.level + usize::from(call.is_tail);
        calls.truncate(calls.partition_point(|open| open.level < first_abandoned));
        let birth = self.heap.birth(Value::Closure(callee));
        let Some(number) = procedures.iter().position(|&it| Some(it) == birth) else { return };
        let inspector = Inspector { program, heap: &self.heap };
        let depth =
            calls.last().map_or(0, |open| open.depth + usize::from(open.level < call.level));
        let text = program.notation.traced_call(inspector, number, callee, operands).into();
        let traced = TracedCall { level: call.level, depth, text };
        calls.push(traced.clone());
        self.print_trace(program, Traced::Call(&traced), probe);
    }

    #[cold]
    pub(in crate::machine) fn trace_return(&mut self, value: Value, probe: &mut impl Probe) {
        let level = self.continuation.calls();
        let Some(tracing) = &mut self.registers.world.tracing else { return };
        let calls = &mut Rc::make_mut(tracing).calls;
        calls.truncate(calls.partition_point(|open| open.level <= level));
        let ended = calls.split_off(calls.partition_point(|open| open.level < level));
        if ended.is_empty() {
            return;
        }
        self.print_trace(&self.program.clone(), Traced::Return(&ended, value), probe);
    }

    fn print_trace(&mut self, program: &Program, traced: Traced, probe: &mut impl Probe) {
        let lines = program.notation.trace(self.inspector(), &self.registers.world, traced);
        self.registers.world.print(&lines);
        probe.notice(Event::Displayed(&lines), &self.heap);
    }
}
