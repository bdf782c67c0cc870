//! Sentences about the steps of a sum.

use super::Explainer;
use crate::machine::{Model, NewFrame, Value};
use crate::syntax::VariableId;

impl Explainer<'_> {
    pub(super) fn empty_sum(&self, index: VariableId, from: Value, to: Value) -> String {
        let index = self.binder(index);
        let (from, to) = (self.show(from), self.show(to));
        format!("The range of {index}, from {from} to {to}, is empty, so the sum is 0")
    }

    pub(super) fn term(
        &self,
        index: VariableId,
        at: Value,
        finished: usize,
        frame: NewFrame,
    ) -> String {
        let which = if finished == 0 { "first" } else { "next" };
        match self.model {
            Model::Env => format!("Start the {which} term: {}", self.bindings(&[at], frame)),
            Model::Subst => {
                let (index, at) = (self.binder(index), self.show(at));
                format!("Split off the {which} term, replacing {index} by {at} in the body")
            }
        }
    }

    pub(super) fn addition(&self, term: Value, so_far: Value) -> String {
        format!("Add the term {} to the sum so far, {}", self.show(term), self.show(so_far))
    }

    pub(super) fn finished_sum(&self, index: VariableId, last: Value, total: Value) -> String {
        let index = self.binder(index);
        let (last, total) = (self.show(last), self.show(total));
        format!("The range that is left after {index} = {last} is empty, so the sum is {total}")
    }
}
