//! The steps of a sum. While one is under way its state is a run of values on the value stack.

use std::cmp::Ordering;

use super::arithmetic::{Operation, combine, compare};
use super::settle::Next;
use super::*;
use crate::syntax::Node;

const FROM: usize = 0;
const TO: usize = 1;
const AT: usize = 2;
const TOTAL: usize = 3;
const FINISHED: usize = 4;
/// The latest terms follow, in a ring.
const TERMS: usize = 5;
const TERMS_KEPT: usize = 12;

pub struct Sum {
    pub from: Value,
    pub to: Value,
    /// The index of the term being evaluated, or of the next one.
    pub at: Value,
    /// The sum of the finished terms.
    pub total: Value,
    pub finished: usize,
    ring: [Value; TERMS_KEPT],
}

impl Sum {
    /// How many values the state of a sum takes.
    pub const LEN: usize = TERMS + TERMS_KEPT;
    /// Where the total stands among them.
    pub const TOTAL_INDEX: usize = TOTAL;

    /// The sum whose state ends `values`.
    pub fn ending(values: &[Value]) -> Sum {
        let state = &values[values.len() - Self::LEN..];
        Sum {
            from: state[FROM],
            to: state[TO],
            at: state[AT],
            total: state[TOTAL],
            finished: finished(state),
            ring: std::array::from_fn(|index| state[TERMS + index]),
        }
    }

    /// The last few finished terms, in order.
    pub fn latest_terms(&self) -> impl Iterator<Item = Value> {
        (self.finished.saturating_sub(TERMS_KEPT)..self.finished).map(|n| self.ring[n % TERMS_KEPT])
    }
}

fn finished(state: &[Value]) -> usize {
    if let Value::Int(count) = state[FINISHED] { count as usize } else { 0 }
}

impl Machine {
    fn is_past(&self, at: Value, to: Value) -> bool {
        compare(&self.heap, at, to) == Some(Ordering::Greater)
    }

    pub(super) fn first_rule_of_sum(&self) -> Rule {
        let from = self.values[self.values.len() - 2];
        if self.is_past(from, self.top()) { Rule::EmptySum } else { Rule::FirstTerm }
    }

    pub(super) fn rule_after_term(&self) -> Rule {
        match finished(&self.values[self.values.len() - 1 - Sum::LEN..]) {
            0 => Rule::AddFirstTerm,
            _ => Rule::AddTerm,
        }
    }

    pub(super) fn start_term(
        &mut self,
        program: &Program,
        node: &Node,
        probe: &mut impl Probe,
    ) -> Next {
        if self.now.redex.rule == Rule::FirstTerm {
            self.values.push(self.values[self.values.len() - 2]);
            self.values.extend([Value::Int(0); Sum::LEN - TOTAL]);
        }
        self.values.push(self.values[self.values.len() - Sum::LEN + AT]);
        self.wait(Wait::Term, self.now.redex.node, 0);
        self.enter_scope(program, node, 1, probe);
        Next::Eval(node.body())
    }

    pub(super) fn add_term(&mut self, probe: &mut impl Probe) -> Outcome<Next> {
        let (term, base) = (self.top(), self.values.len() - 1 - Sum::LEN);
        let total = combine(&mut self.heap, Operation::Add, self.values[base + TOTAL], term)?;
        let at = combine(&mut self.heap, Operation::Add, self.values[base + AT], Value::Int(1))?;
        let count = finished(&self.values[base..]);
        self.values.pop();
        self.values.set(base + TOTAL, total);
        self.values.set(base + AT, at);
        self.values.set(base + FINISHED, Value::Int(count as i64 + 1));
        self.values.set(base + TERMS + count % TERMS_KEPT, term);
        probe.notice(Event::Produced { index: base + TOTAL, value: total }, &self.heap);
        let is_done = self.is_past(at, self.values[base + TO]);
        Ok(self.poise(
            if is_done { Rule::FinishSum } else { Rule::NextTerm },
            self.now.redex.node,
            0,
        ))
    }

    pub(super) fn finish_sum(&mut self, probe: &mut impl Probe) -> Next {
        self.produce(Sum::LEN, Sum::ending(&self.values).total, probe)
    }
}
