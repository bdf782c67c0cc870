//! Chapter 4: built-ins and data.
//!
//! Most built-ins run the language's own code in one step. One that calls the program's procedures
//! takes its steps by rewrite rules (`unfolding.rs`), and a promise holds an expression for later
//! (`promises.rs`).

mod evaluation;
mod promises;
mod unfolding;

use crate::machine::patience::SLOW_EFFORT;
use crate::machine::{
    Action, Builtin, Call, CountedBy, Effect, Evaluated, Event, Generation, Machine, Model, Move,
    Operands, Outcome, Probe, Program, Step, Value, broken,
};
use crate::syntax::{BuiltinId, ConstantId, Kind};

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
#[rustfmt::skip]
pub enum DataRedex {
    /// A call of a built-in whose result substitution writes just as it wrote the call: `(list f 2)`.
    Construct { builtin: BuiltinId, parts: Operands, arguments: Operands },
    /// A quasi-quotation, with the values for its holes.
    Template { template: ConstantId, values: Operands },
    Delay,
    Stream { head: Value },
}

impl DataRedex {
    #[inline(always)]
    pub(super) fn facts(self) -> (CountedBy, Evaluated) {
        match self {
            Self::Construct { parts, .. } => (CountedBy::Env, Evaluated::Operands(parts)),
            Self::Template { values, .. } => (CountedBy::Both, Evaluated::Operands(values)),
            Self::Delay => (CountedBy::Env, Evaluated::None),
            Self::Stream { head } => (CountedBy::Env, Evaluated::Value(head)),
        }
    }
}

impl Machine {
    pub(super) fn contract_data(
        &mut self,
        program: &Program,
        redex: DataRedex,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        match redex {
            DataRedex::Construct { builtin, parts, arguments } => {
                self.apply(program, builtin, parts, arguments, probe)
            }
            DataRedex::Template { template, values } => {
                self.fill_template(program, template, values, probe)
            }
            DataRedex::Delay => self.delay(program, probe),
            DataRedex::Stream { head } => self.make_stream(program, head, probe),
        }
    }

    /// `(+ 1 2)` → `3`. A built-in that calls the program's procedures is unfolded instead.
    #[inline(always)]
    pub(in crate::machine) fn apply(
        &mut self,
        program: &Program,
        id: BuiltinId,
        parts: Operands,
        arguments: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        self.report(Step::Apply { builtin: id, arguments }, probe);
        let builtin = program.builtin(id);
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
            return Ok(Move::Rest);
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
            Action::Evaluate(_) => self.enter_code(program, value),
            Action::Apply(_) if matches!(value, Value::Pair(_)) => self.call_list(program, value),
            Action::Apply(_) => self.produce(value, probe),
        }
    }

    /// Whether the redex is a rewrite rule's call of `builtin` by name, and not through a variable.
    fn is_call_written_in_rule(&self, program: &Program, builtin: BuiltinId) -> bool {
        let operator = self.redex_node(program).children.first();
        let Some(Kind::Literal(constant)) = operator.map(|&id| program.tree.nodes[id].kind) else {
            return false;
        };
        matches!(self.heap.constant(constant), Value::Builtin(written, Generation::ONLY) if written == builtin)
    }

    pub(super) fn check_arguments(
        &mut self,
        program: &Program,
        builtin: &Builtin,
        arguments: Operands,
    ) -> Outcome<()> {
        if !builtin.arity.accepts(arguments.len()) {
            return Err(builtin.arity.error(builtin.shown_as.as_str(), arguments.len()));
        }
        if let Some(guard) = &builtin.guard {
            guard(&mut self.call_of(program, builtin, arguments, &mut String::new()))?;
        }
        Ok(())
    }

    /// The value of a built-in of one argument, or `None` for a procedure that would take steps.
    pub(in crate::machine) fn apply_at_once(
        &mut self,
        program: &Program,
        procedure: Value,
        argument: Value,
    ) -> Outcome<Option<Value>> {
        let Value::Builtin(id, generation) = procedure else { return Ok(None) };
        let builtin = program.builtin(id);
        if !builtin.rewrites.is_empty()
            || !matches!(builtin.action, Action::Native(_) | Action::Record(..))
        {
            return Ok(None);
        }
        let arguments = self.continuation.push_operands([argument]);
        let value = self.check_arguments(program, builtin, arguments).and_then(|()| {
            let mut output = String::new();
            let call = self.call_of(program, builtin, arguments, &mut output);
            Call { generation, ..call }.perform(&builtin.action)
        });
        self.continuation.drop_operands(arguments);
        value.map(Some)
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
        if let Effect::Mutates(_) = builtin.effect {
            self.heap.begin_change();
        }
        let value = Call { generation, ..self.call_of(program, builtin, arguments, &mut output) }
            .perform(&builtin.action)?;
        if self.heap.effort.get() - effort_before >= SLOW_EFFORT {
            self.registers.last_slow_tick = self.registers.clock;
        }
        if let Effect::Mutates(_) = builtin.effect {
            probe.notice(Event::Mutated, &self.heap);
        }
        self.display(&output, probe).map(|()| value)
    }

    #[inline(always)]
    pub(in crate::machine) fn display(
        &mut self,
        output: &str,
        probe: &mut impl Probe,
    ) -> Outcome<()> {
        if !output.is_empty() {
            self.check_output_limit()?;
            self.registers.world.print(output);
            probe.notice(Event::Displayed(output), &self.heap);
        }
        Ok(())
    }

    /// The `Call` that a built-in's code is given. Any error is in the name of `builtin`.
    #[inline(always)]
    pub(super) fn call_of<'a>(
        &'a mut self,
        program: &'a Program,
        builtin: &Builtin,
        arguments: Operands,
        output: &'a mut String,
    ) -> Call<'a> {
        self.heap.heeded_at.set(self.heap.effort.get());
        Call {
            generation: Generation::ONLY,
            outside: self.continuation.rest(),
            name: builtin.shown_as,
            node: self.registers.control.node,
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

    /// Rests at the call that `list` describes: a procedure, and then its arguments.
    fn call_list(&mut self, program: &Program, list: Value) -> Outcome<Move> {
        let Some(call) = self.heap.items(list).filter(|call| !call.is_empty()) else {
            return Err(broken("a built-in gave no procedure to call"));
        };
        Ok(self.call_next(program, call))
    }

    /// A quasi-quotation → its datum, with the values in its holes.
    fn fill_template(
        &mut self,
        program: &Program,
        template: ConstantId,
        values: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        self.report(Step::FillTemplate { values }, probe);
        let template = &program.tree.constants[template];
        let value = self.heap.add_datum(template, self.continuation.values(values))?;
        self.continuation.drop_operands(values);
        self.produce(value, probe)
    }
}
