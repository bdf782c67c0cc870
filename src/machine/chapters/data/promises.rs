//! The rules of promises. A promise is one cell, which holds an unevaluated expression until it
//! is first forced, and that expression's value from then on.

use crate::machine::{ActivationKind, Machine, Move, Outcome, Probe, Program, Step, Value, broken};

impl Machine {
    /// `(delay e)` → a promise to evaluate `e`.
    pub(super) fn delay(&mut self, program: &Program, probe: &mut impl Probe) -> Outcome<Move> {
        let promise = self.make_promise(program, probe);
        self.produce(promise, probe)
    }

    /// A stream → a pair of its head, which has been evaluated, and a promise of its tail.
    pub(super) fn make_stream(
        &mut self,
        program: &Program,
        head: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let tail = self.make_promise(program, probe);
        let stream = self.heap.cons(head, tail);
        self.produce(stream, probe)
    }

    fn make_promise(&mut self, program: &Program, probe: &mut impl Probe) -> Value {
        let expression = self.redex_node(program).body();
        let frame = self.registers.env;
        self.report(Step::Delay { expression, frame }, probe);
        Value::Promise(self.heap.allocate([Value::Thunk(expression, frame)]).start)
    }

    /// A promise → its value if it has one, and otherwise its expression. Any other value → itself.
    pub(super) fn force(&mut self, value: Value, probe: &mut impl Probe) -> Outcome<Move> {
        let Value::Promise(cell) = value else { return self.produce(value, probe) };
        let content = self.heap.cell(cell);
        let Value::Thunk(expression, frame) = content else { return self.produce(content, probe) };
        // The promise waits with the return, which stores the value in it.
        self.continuation.push_operand(value);
        self.enter_suspended(ActivationKind::Promise, frame, probe);
        Ok(Move::Down(expression))
    }

    /// Stores `value` in the promise being forced, and gives what the promise then holds.
    pub(in crate::machine) fn fulfil_promise(&mut self, value: Value) -> Outcome<Value> {
        let Value::Promise(cell) = self.continuation.pop_operand()? else {
            return Err(broken("the promise being forced is missing"));
        };
        // A promise that its own expression has forced keeps that first value.
        if let Value::Thunk(..) = self.heap.cell(cell) {
            self.heap.set_cell(cell, value);
        }
        Ok(self.heap.cell(cell))
    }
}
