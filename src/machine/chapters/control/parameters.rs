//! Parameters: procedures whose value `parameterize` changes for as long as its body runs.
//!
//! The new value is held by the waiting `parameterize` itself. So it goes out of force when that is
//! dropped, and comes back with a continuation, and no rule has anything to undo.

use crate::machine::{
    Class, Effect, Event, Extent, Initially, Machine, Move, Operands, Outcome, Parameter, Probe,
    Program, Resumption, Step, Stuck, Value,
};
use crate::syntax::Diagnostic;

impl Machine {
    pub(super) fn make_parameter(
        &mut self,
        program: &Program,
        initially: Initially,
        parts: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let parts = self.take(parts);
        let given = parts[1];
        let converter = parts.get(2).copied().filter(|each| each.is_procedure());
        if let (Some(converter), Initially::Converted) = (converter, initially) {
            self.wait_to(Resumption::MakeParameter { operator: parts[0], given, converter });
            return Ok(self.call_next(program, [converter, given]));
        }
        let parameter = self.heap.add_parameter(Parameter { value: given, given, converter });
        self.produce(parameter, probe)
    }

    pub(super) fn first_non_parameter(&self, program: &Program, values: Operands) -> Option<Value> {
        let is_parameter = |value: &Value| {
            matches!(value, Value::Object(Class::Parameter, _))
                || matches!(value, Value::Builtin(id, _) if program.builtin(*id).effect == Effect::Setting)
        };
        self.values(values).iter().step_by(2).copied().find(|value| !is_parameter(value))
    }

    /// Converts the values that `converted` still lacks, one call at a time, and then begins the body.
    pub(super) fn parameterize(
        &mut self,
        program: &Program,
        operands: &[Value],
        mut converted: Vec<Value>,
    ) -> Outcome<Move> {
        for &[parameter, given] in operands.as_chunks().0.iter().skip(converted.len()) {
            if let Some(converter) = self.heap.parameter(parameter).and_then(|it| it.converter) {
                self.wait_to(Resumption::Parameterize { operands, converted: &converted });
                return Ok(self.call_next(program, [converter, given]));
            }
            converted.push(given);
        }
        self.begin_extent(Extent::Parameters { operands, converted: &converted })?;
        Ok(Move::Down(self.redex_node(program).body()))
    }

    /// `(p)` → its value. `(p v)` changes that value, as in Racket.
    pub(in crate::machine) fn call_parameter(
        &mut self,
        start: u32,
        parts: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let parameter = Value::Object(Class::Parameter, start);
        let in_force = self.heap.parameterization(self.continuation.rest(), |it| it == parameter);
        let cells = in_force.as_ref().map_or([start, start + 1], |it| [it.value, it.given]);
        let value = self.heap.cell(cells[0]);
        match *self.values(parts.skip(1)) {
            [] => {
                let set_by = in_force.map(|it| it.form);
                self.report(Step::ReadParameter { value, set_by }, probe);
                self.continuation.drop_operands(parts);
                self.produce(value, probe)
            }
            [new] => {
                self.report(Step::SetParameter { old: value, new }, probe);
                if self.heap.parameter(parameter).is_some_and(|it| it.converter.is_some()) {
                    let what = "setting a parameter that has a converter";
                    return Err(Diagnostic::unsupported(what).into());
                }
                self.continuation.drop_operands(parts);
                self.heap.begin_change();
                cells.into_iter().for_each(|cell| self.heap.set_cell(cell, new));
                probe.notice(Event::Mutated, &self.heap);
                self.produce(Value::Void, probe)
            }
            _ => self.stuck(Stuck::Misapplied { parts }, probe),
        }
    }
}
