//! The rules of `sigma`. A sum starts a term, adds its value, and goes round again, so it takes
//! the same memory however many terms it has:
//!
//!     (sigma i 1 2 (* i 7))
//!     (+ (* 1 7) (sigma i 2 2 (* i 7)))           the first term
//!     (+ 7 (sigma i 2 2 (* i 7)))
//!     (+ (+ 7 (* 2 7)) (sigma i 3 2 (* i 7)))     the next term
//!     (+ (+ 7 14) (sigma i 3 2 (* i 7)))
//!     (+ 21 (sigma i 3 2 (* i 7)))                add it
//!     21                                          finish

use super::*;
use crate::machine::arithmetic::{Operation, combine, is_greater};
use crate::syntax::{Kind, VariableId};

impl Machine {
    fn index_of_sigma(&self, program: &Program) -> Outcome<VariableId> {
        Ok(program.tree.scopes[self.scope_of_redex(program)?].variables[0])
    }

    pub(super) fn empty_sum(
        &mut self,
        program: &Program,
        from: Value,
        to: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        self.report(Step::EmptySum { index: self.index_of_sigma(program)?, from, to }, probe);
        self.produce(Value::Int(0), probe)
    }

    pub(super) fn first_term(
        &mut self,
        program: &Program,
        from: Value,
        to: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let Kind::Sigma { plus } = self.redex_node(program).kind else {
            return Err(broken("a sum was begun for another form"));
        };
        let index = self.index_of_sigma(program)?;
        let sum = Sum::new(self.registers.control.node, plus, index, from, to);
        let sum = self.continuation.begin_sum(sum);
        self.start_term(program, sum, probe)
    }

    /// Evaluates the body in a new frame that binds the index.
    pub(super) fn start_term(
        &mut self,
        program: &Program,
        sum: SumId,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let Sum { index, at, finished, .. } = *self.sum(sum);
        let new = self.next_frame(program, self.scope_of_redex(program)?, self.registers.env);
        self.report(Step::StartTerm { index, at, finished, frame: new }, probe);

        self.wait(self.registers.control.node, Wait::Summand { sum });
        let values = self.continuation.push_operands([at]);
        self.enter_let(program, new, values, probe)?;
        Ok(Next::Evaluate(self.redex_node(program).body()))
    }

    pub(super) fn add_term(
        &mut self,
        id: SumId,
        term: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let Sum { at, to, total, .. } = *self.sum(id);
        self.report(Step::AddTerm { term, so_far: total }, probe);
        // Either addition may pass the limit on digits, so both come before any change.
        let total = combine(&mut self.heap, Operation::Add, total, term)?;
        let at = combine(&mut self.heap, Operation::Add, at, Value::Int(1))?;

        let sum = self.continuation.sum_mut(id);
        sum.total = total;
        sum.at = at;
        sum.finish_term(term);
        probe
            .notice(Event::Produced { value: total, position: Position::of_total(id) }, &self.heap);

        let is_done = is_greater(&self.heap, at, to);
        let redex =
            if is_done { Redex::FinishSum { sum: id } } else { Redex::NextTerm { sum: id } };
        Ok(self.rest_at(self.registers.control.node, redex))
    }

    pub(super) fn finish_sum(&mut self, sum: SumId, probe: &mut impl Probe) -> Outcome<Next> {
        let Sum { index, to, total, .. } = *self.sum(sum);
        self.report(Step::FinishSum { index, last: to, total }, probe);
        self.continuation.end_sum(sum);
        self.produce(total, probe)
    }
}
