//! Parameters: procedures whose value `parameterize` changes for as long as its body runs.
//!
//! The new value is held by the waiting `parameterize` itself. So it goes out of force when that is
//! dropped, and comes back with a continuation, and no rule has anything to undo.

use super::*;
use crate::syntax::{Diagnostic, NodeId};

/// The cells in which a `parameterize` keeps what it has for one parameter.
pub(in crate::machine) struct Parameterization {
    pub value: u32,
    given: u32,
    form: NodeId,
}

impl Heap {
    /// The innermost one of a chain whose parameter passes `is_wanted`.
    pub(in crate::machine) fn parameterization(
        &self,
        chain: Option<CapturedId>,
        is_wanted: impl Fn(Value) -> bool,
    ) -> Option<Parameterization> {
        self.extents(chain).find_map(|layer| {
            let (Wait::Extent { kind: Extent::Parameters, .. }, Home::Heap(link)) =
                (layer.wait, layer.home)
            else {
                return None;
            };
            // There are so many pairs of a parameter and what was given, and then as many values.
            let count = layer.evaluated.len() as u32 / 3;
            let index =
                (0..count).rfind(|&index| is_wanted(layer.evaluated[2 * index as usize]))?;
            let start = self.link(link).held.start;
            let given = start + 2 * index + 1;
            Some(Parameterization { value: start + 2 * count + index, given, form: layer.node })
        })
    }
}

impl Machine {
    pub(super) fn make_parameter(
        &mut self,
        program: &Program,
        initially: Initially,
        parts: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let parts = self.take(parts);
        let given = parts[1];
        let converter = parts.get(2).copied().filter(|each| each.is_procedure());
        if let (Some(converter), Initially::Converted) = (converter, initially) {
            self.wait_to(Sequel::MakeParameter, parts);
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

    /// Converts the values that `held` still lacks, one call at a time, and then begins the body.
    pub(super) fn parameterize(
        &mut self,
        program: &Program,
        mut held: Vec<Value>,
    ) -> Outcome<Next> {
        let node = self.redex_node(program);
        let operands = node.operands as usize;
        for index in held.len() - operands..operands / 2 {
            let [parameter, given] = [held[2 * index], held[2 * index + 1]];
            if let Some(converter) = self.heap.parameter(parameter).and_then(|it| it.converter) {
                self.wait_to(Sequel::Parameterize, held);
                return Ok(self.call_next(program, [converter, given]));
            }
            held.push(given);
        }
        self.begin_extent(Extent::Parameters, held)?;
        Ok(Next::Evaluate(node.body()))
    }

    /// `(p)` → its value. `(p v)` changes that value, as in Racket.
    pub(super) fn call_parameter(
        &mut self,
        start: u32,
        parts: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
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
                cells.into_iter().for_each(|cell| self.heap.set_cell(cell, new));
                probe.notice(Event::Mutated, &self.heap);
                self.produce(Value::Void, probe)
            }
            _ => self.stuck(Stuck::Misapplied { parts }, probe),
        }
    }
}
