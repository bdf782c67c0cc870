//! The rules that apply built-ins and build data.

use super::*;
use crate::machine::patience::SLOW_EFFORT;
use crate::syntax::{BuiltinId, ConstantId, Kind};

impl Machine {
    /// `(+ 1 2)` → `3`. A built-in that calls the program's procedures is unfolded instead.
    #[inline(always)]
    pub(super) fn apply(
        &mut self,
        program: &Program,
        id: BuiltinId,
        parts: Operands,
        arguments: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        self.report(Step::Apply { builtin: id, arguments }, probe);
        let builtin = program.builtin(id);
        // The fast path has its own copy of a few built-ins. Without it the result is the same.
        if probe.may_apply_quickly()
            && let Some(value) = self.apply_quickly(builtin, arguments)
        {
            self.continuation.drop_operands(parts);
            return self.produce(value, probe);
        }

        if !builtin.arity.accepts(arguments.len()) {
            return Err(builtin.arity.error(builtin.name.as_str(), arguments.len()));
        }
        if let Some(guard) = &builtin.guard
            && !self.is_call_written_in_rule(program, id)
        {
            guard(&mut self.call_of(program, builtin, arguments, &mut String::new()))?;
        }
        if !builtin.rewrites.is_empty()
            && let Some(next) =
                self.unfold(program, builtin, &builtin.rewrites, parts, arguments, probe)?
        {
            return Ok(next);
        }
        // A built-in may take seconds, and a preview does not need its result.
        if self.is_previewing() {
            return Ok(Next::Rest);
        }

        let generation = match *self.values(parts) {
            [Value::Builtin(operator, generation), ..] if operator == id => generation,
            _ => Generation::ONLY,
        };
        let value = self.perform(program, builtin, generation, arguments, probe)?;
        self.continuation.drop_operands(parts);
        match builtin.action {
            Action::Native(_) | Action::Record(..) | Action::Control(_) => {
                self.produce(value, probe)
            }
            Action::Force(_) => self.force(value, probe),
            Action::Apply(_) if value.is_procedure() => self.produce(value, probe),
            Action::Apply(_) => self.call_list(program, value),
        }
    }

    /// Whether the redex is a rule's own call of this built-in, and not of one that it was passed.
    fn is_call_written_in_rule(&self, program: &Program, builtin: BuiltinId) -> bool {
        let operator = self.redex_node(program).children.first();
        let Some(Kind::Literal(constant)) = operator.map(|&id| program.tree.nodes[id].kind) else {
            return false;
        };
        matches!(self.heap.constant(constant), Value::Builtin(written, Generation::ONLY) if written == builtin)
    }

    /// Runs a built-in's own code, and prints what it displays.
    #[inline(always)]
    fn perform(
        &mut self,
        program: &Program,
        builtin: &Builtin,
        generation: Generation,
        arguments: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Value> {
        let mut output = String::new();
        let effort_before = self.heap.effort.get();
        let value = Call { generation, ..self.call_of(program, builtin, arguments, &mut output) }
            .perform(&builtin.action)?;
        if self.heap.effort.get() - effort_before >= SLOW_EFFORT {
            self.registers.last_slow_tick = self.registers.clock;
        }
        if let Effect::Mutates(_) = builtin.effect {
            probe.notice(Event::Mutated, &self.heap);
        }
        if !output.is_empty() {
            self.check_output_limit()?;
            self.registers.world.print(&output);
            probe.notice(Event::Displayed(&output), &self.heap);
        }
        Ok(value)
    }

    /// What a built-in's code is given. Any error is in the name of `builtin`.
    #[inline(always)]
    pub(super) fn call_of<'a>(
        &'a mut self,
        program: &'a Program,
        builtin: &Builtin,
        arguments: Operands,
        output: &'a mut String,
    ) -> Call<'a> {
        Call {
            generation: Generation::ONLY,
            outside: self.continuation.rest(),
            name: builtin.shown_as,
            args: self.continuation.values(arguments),
            named: &[],
            program,
            heap: &mut self.heap,
            world: &mut self.registers.world,
            checks: &self.registers.checks,
            steps: self.registers.clock.steps(Model::Env),
            output,
            dialect: (),
        }
    }

    /// A list of a procedure and its arguments → the call of the one on the others.
    fn call_list(&mut self, program: &Program, list: Value) -> Outcome<Next> {
        let Some(call) = self.heap.items(list).filter(|call| !call.is_empty()) else {
            return Err(broken("a built-in gave no procedure to call"));
        };
        let parts = self.continuation.push_operands(call);
        Ok(self.rest_at_call(program, self.registers.control.node, parts))
    }

    /// A quasi-quotation → its datum, with the values in its holes.
    pub(super) fn fill_template(
        &mut self,
        program: &Program,
        template: ConstantId,
        values: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        self.report(Step::FillTemplate { values }, probe);
        let template = &program.tree.constants[template];
        let value = self.heap.add_datum(template, self.continuation.values(values))?;
        self.continuation.drop_operands(values);
        self.produce(value, probe)
    }
}
