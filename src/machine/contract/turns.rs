//! The rule of a loop over sequences. `syntax/iteration.rs` has its idea.

use super::several_values::objection_to_values;
use super::*;
use crate::syntax::{Iteration, IterationId, Yield};

impl Machine {
    /// `values` are the accumulators, and then the sequences.
    #[cold]
    pub(super) fn take_turn(
        &mut self,
        program: &Program,
        id: IterationId,
        values: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let iteration = &program.tree.iterations[id];
        let mut slots = self.values(values).to_vec();
        let sequences = slots.split_off(iteration.accumulators);
        if let &[so_far] = &slots[..]
            && iteration
                .ends_once
                .is_some_and(|truth| program.truth.of(so_far).unwrap_or(true) == truth)
        {
            return self.end_loop(program, iteration, Turn::Decided(so_far), values, probe);
        }

        let mut remainders = vec![];
        for sequence in sequences {
            let split = self.apply_at_once(program, Value::builtin(iteration.splitter), sequence);
            let split =
                split.inspect_err(|_| self.report(Step::Turn(Turn::Fails(sequence)), probe));
            let Some(Value::Pair(pair)) = split? else {
                return self.end_loop(program, iteration, Turn::RunsOut(sequence), values, probe);
            };
            slots.push(self.heap.car(pair));
            remainders.push(self.heap.cdr(pair));
        }
        self.report(Step::Turn(Turn::GoesOn { sequences: iteration.sequences }), probe);

        self.continuation.drop_operands(values);
        let new = self.next_frame(program, self.scope_of_redex(program)?, self.registers.env);
        let slots = self.continuation.push_operands(slots.into_iter().chain(remainders));
        self.registers.env = self.make_frame(program, new, slots)?;
        Ok(Next::Evaluate(self.redex_node(program).body()))
    }

    fn end_loop(
        &mut self,
        program: &Program,
        iteration: &Iteration,
        why: Turn,
        values: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let count = iteration.accumulators;
        if let Some(why) = objection_to_values(program, self.layers(), count.max(1)) {
            return self.stuck(why, probe);
        }
        self.report(Step::Turn(why), probe);
        let values = self.take(values);
        let value = match iteration.yields {
            Yield::Nothing => Value::Void,
            Yield::List => Value::Nil,
            Yield::Fold | Yield::Sum | Yield::Product | Yield::Last | Yield::And | Yield::Or => {
                self.heap.bundle(&values[..count])
            }
        };
        self.produce(value, probe)
    }
}
