//! The state of a `sigma` that is under way.

use crate::machine::Value;
use crate::syntax::{BuiltinId, NodeId, VariableId};

const TERMS_KEPT: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sum {
    pub node: NodeId,
    /// The built-in with which substitution writes the sum's additions.
    pub plus: BuiltinId,
    pub index: VariableId,
    pub from: Value,
    pub to: Value,
    /// The index of the term being evaluated, or of the next one.
    pub at: Value,
    /// The sum of the finished terms.
    pub total: Value,
    pub finished: usize,
    /// A ring of the latest terms, which only the screen needs.
    pub(in crate::machine) latest: [Value; TERMS_KEPT],
}

impl Sum {
    pub(in crate::machine) fn new(
        node: NodeId,
        plus: BuiltinId,
        index: VariableId,
        from: Value,
        to: Value,
    ) -> Sum {
        let latest = [Value::Void; TERMS_KEPT];
        Sum { node, plus, index, from, to, at: from, total: Value::Int(0), finished: 0, latest }
    }

    pub(in crate::machine) fn finish_term(&mut self, term: Value, total: Value, next: Value) {
        (self.total, self.at) = (total, next);
        self.latest[self.finished % TERMS_KEPT] = term;
        self.finished += 1;
    }

    /// The last few finished terms, in order.
    pub fn latest_terms(&self) -> impl Iterator<Item = Value> {
        let first = self.finished.saturating_sub(TERMS_KEPT);
        (first..self.finished).map(|count| self.latest[count % TERMS_KEPT])
    }
}
