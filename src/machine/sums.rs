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
//!
//! The index and the total are a `Sum`, on a stack of their own. A `Summand` waits only while a term
//! runs, so the term's body is not in tail position, and has its own return.

use super::arithmetic::{Operation, combine, is_greater};
use super::{
    CountedBy, Evaluated, Event, Machine, Move, Outcome, Position, Probe, Program, Redex, Step,
    Sum, SumId, Value, Wait, broken,
};
use crate::syntax::{Kind, NodeId};

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
#[rustfmt::skip]
pub enum SumRedex {
    EmptySum { from: Value, to: Value },
    FirstTerm { from: Value, to: Value },
    NextTerm { sum: SumId },
    /// The total starts at 0, but substitution writes just the first term, and so has no step here.
    AddFirstTerm { sum: SumId, term: Value },
    AddTerm { sum: SumId, term: Value },
    FinishSum { sum: SumId },
}
use SumRedex::{AddFirstTerm, AddTerm, EmptySum, FinishSum, FirstTerm, NextTerm};

impl SumRedex {
    #[inline(always)]
    pub(super) fn facts(self) -> (CountedBy, Evaluated) {
        match self {
            EmptySum { to, .. } | FirstTerm { to, .. } => (CountedBy::Both, Evaluated::Value(to)),
            NextTerm { .. } | FinishSum { .. } => (CountedBy::Both, Evaluated::None),
            AddFirstTerm { term, .. } => (CountedBy::Env, Evaluated::Value(term)),
            AddTerm { term, .. } => (CountedBy::Both, Evaluated::Value(term)),
        }
    }
}

impl Machine {
    /// Rests at a `sigma` whose bounds are the last two values found.
    pub(super) fn rest_at_sigma(&mut self, node: NodeId) -> Outcome<Move> {
        let (to, from) = (self.continuation.pop_operand()?, self.continuation.pop_operand()?);
        let is_empty = is_greater(&self.heap, from, to);
        let redex = if is_empty { EmptySum { from, to } } else { FirstTerm { from, to } };
        Ok(self.rest_at(node, Redex::Sum(redex)))
    }

    /// Rests at the addition of a term, whose value is the last one found.
    pub(super) fn rest_at_term(&mut self, node: NodeId, sum: SumId) -> Outcome<Move> {
        let (term, is_first) = (self.continuation.pop_operand()?, self.sum(sum).finished == 0);
        let redex = if is_first { AddFirstTerm { sum, term } } else { AddTerm { sum, term } };
        Ok(self.rest_at(node, Redex::Sum(redex)))
    }

    pub(super) fn contract_sum(
        &mut self,
        program: &Program,
        redex: SumRedex,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let (node, scope) = (self.registers.control.node, self.scope_of_redex(program)?);
        let Kind::Sigma { plus } = self.redex_node(program).kind else {
            return Err(broken("a sum was begun for another form"));
        };
        let index = program.tree.scopes[scope].variables[0];
        match redex {
            // (sigma i 1 0 e)  →  0
            EmptySum { from, to } => {
                self.report(Step::EmptySum { index, from, to }, probe);
                self.registers.finished_sum = Some(Sum::new(node, plus, index, from, to));
                self.produce(Value::Int(0), probe)
            }

            // (sigma i 1 9 e)  →  a sum of no terms so far, whose first term starts in this same tick
            FirstTerm { from, to } => {
                self.registers.finished_sum = None;
                let sum = self.continuation.begin_sum(Sum::new(node, plus, index, from, to));
                self.contract_sum(program, NextTerm { sum }, probe)
            }

            // a sum with terms to come  →  e, in a new frame that binds i, while the sum waits
            NextTerm { sum } => {
                let Sum { at, finished, .. } = *self.sum(sum);
                let new = self.next_frame(program, scope, self.registers.env);
                self.report(Step::StartTerm { index, at, finished, frame: new }, probe);
                self.wait(node, Wait::Summand { sum });
                let values = self.continuation.push_operands([at]);
                self.enter_let(program, new, values, probe)?;
                Ok(Move::Down(self.redex_node(program).body()))
            }

            // a sum and the value of its term  →  the sum, with a new total and the next index
            AddFirstTerm { sum, term } | AddTerm { sum, term } => {
                let Sum { at, to, total, .. } = *self.sum(sum);
                self.report(Step::AddTerm { term, so_far: total }, probe);
                // Either addition may pass the limit on digits, so both come before any change.
                let total = combine(&mut self.heap, Operation::Add, total, term)?;
                let at = combine(&mut self.heap, Operation::Add, at, Value::Int(1))?;
                self.continuation.sum_mut(sum).finish_term(term, total, at);
                let position = Position::of_total(sum);
                probe.notice(Event::Produced { value: total, position }, &self.heap);
                let is_done = is_greater(&self.heap, at, to);
                let redex = if is_done { FinishSum { sum } } else { NextTerm { sum } };
                Ok(self.rest_at(node, Redex::Sum(redex)))
            }

            // a sum with no terms to come  →  its total
            FinishSum { sum } => {
                let Sum { to, total, .. } = *self.sum(sum);
                self.report(Step::FinishSum { index, last: to, total }, probe);
                self.registers.finished_sum = Some(*self.sum(sum));
                self.continuation.end_sum(sum);
                self.produce(total, probe)
            }
        }
    }
}
