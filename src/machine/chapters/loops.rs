//! Chapter 8: loops. A named `let` or a `do` becomes the call of a local procedure. A loop over
//! sequences, such as `for/list`, unfolds one turn at a time, as `syntax/tree/iteration.rs` shows.

use super::control::objection_to_values;
use crate::machine::{
    Closure, CountedBy, Evaluated, Location, Machine, Move, Operands, Outcome, Probe, Program,
    Redex, Remainder, Step, Turn, Value, broken,
};
use crate::syntax::{Iteration, IterationId, Yield};

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
#[rustfmt::skip]
pub enum LoopRedex {
    /// A named `let` or a `do`.
    Loop { values: Operands },
    /// A loop over sequences, with its accumulators and what remains of each sequence.
    Turn { iteration: IterationId, values: Operands },
}

impl LoopRedex {
    #[inline(always)]
    pub(super) fn facts(self) -> (CountedBy, Evaluated) {
        match self {
            Self::Loop { values } | Self::Turn { values, .. } => {
                (CountedBy::Both, Evaluated::Operands(values))
            }
        }
    }
}

impl Machine {
    pub(super) fn contract_loop(
        &mut self,
        program: &Program,
        redex: LoopRedex,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        match redex {
            LoopRedex::Loop { values } => self.start_loop(program, values, probe),
            LoopRedex::Turn { iteration, values } => {
                self.take_turn(program, iteration, values, probe)
            }
        }
    }

    /// `(let loop ((x v) …) body)` → `(loop v …)`, in a new frame that binds `loop`.
    fn start_loop(
        &mut self,
        program: &Program,
        values: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let lambda = self.redex_node(program).body();
        let new = self.next_frame(program, self.scope_of_redex(program)?, self.registers.env);
        self.report(Step::StartLoop { frame: new }, probe);

        // The values are for the first call, which happens inside the new frame.
        let arguments = self.values(values).to_vec();
        self.continuation.drop_operands(values);
        let no_values = self.continuation.top_operands(0);
        let frame = self.enter_let(program, new, no_values, probe)?;

        let procedure = self.heap.add_closure(Closure::of(&program.tree, lambda, frame)?);
        let name = Location::Slot(frame, 0);
        self.store(name, procedure);
        self.adopt(name, probe);

        let parts = self.continuation.push_operands([procedure].into_iter().chain(arguments));
        Ok(self.rest_at(self.registers.control.node, Redex::Call { parts }))
    }

    /// Rests at what remains of a loop: the same node, in the same frame, with other operands.
    #[cold]
    pub(super) fn rest_at_next_turn(&mut self, program: &Program, depth: u32) -> Outcome<Move> {
        let remainder = self.remainder_of_loop(self.registers.env, depth);
        let Some(Remainder { node, iteration, env, sequences }) = remainder else {
            return Err(broken("a loop goes on outside its frame"));
        };
        self.continuation.push_operands(self.heap.cells(sequences).iter().copied());
        self.registers.env = env;
        let values = self.continuation.top_operands(program.tree.nodes[node].operands);
        Ok(self.rest_at(node, LoopRedex::Turn { iteration, values }))
    }

    /// Takes one turn of a loop. `values` are the accumulators, and then the sequences.
    #[cold]
    fn take_turn(
        &mut self,
        program: &Program,
        id: IterationId,
        values: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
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
        Ok(Move::Down(self.redex_node(program).body()))
    }

    fn end_loop(
        &mut self,
        program: &Program,
        iteration: &Iteration,
        why: Turn,
        values: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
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
