//! The continuation: everything that waits for the value of the redex.
//!
//! It is the term with a hole in it, kept inside out as a stack. While `(g 3)` is the redex of
//! `(+ 1 (if (g 3) 4 5))`, two expressions wait:
//!
//!     (if □ 4 5)    for its first operand
//!     (+ 1 □)       for its third, having evaluated `+` and `1`
//!
//! A waiting expression has a fixed size, so what it has evaluated lies on a second stack, and the
//! state of a sum on a third. Only this folder knows how the three line up. Others see `Layer`s.
//!
//! Once a program has captured its continuation, the outer part lies in the heap: `captured.rs`.

mod captured;
mod held;
mod sum;
mod upkeep;

use super::heap::Height;
use super::paged::{Item, Paged};
pub use super::waiting::SumId;
use super::{
    ActivationId, ActivationKind, CapturedId, Depth, Frame, FrameId, Machine, Obligation, Operands,
    Outcome, Redex, Value, Wait, Waiting, broken,
};
use crate::syntax::NodeId;
pub use held::{Extent, Resumption};
pub use sum::Sum;
pub(super) use upkeep::ContinuationSnapshot;

#[derive(Default)]
pub(super) struct Continuation {
    /// The waiting expressions. All three stacks have the outermost first.
    waiting: Paged<Waiting>,
    /// The evaluated operands of each waiting expression in turn, and then those of the redex.
    operands: Paged<Value>,
    sums: Paged<Sum>,
    /// How many of the waiting expressions are calls, here and in the heap.
    calls: usize,
    /// The captured chain that waits outside the stacks. `beneath` says how much it holds.
    rest: Option<CapturedId>,
    beneath: Height,
}

/// Where a redex keeps what it has already evaluated.
pub(super) enum Evaluated {
    None,
    /// In the redex's own fields. Of several values there, this is the rightmost.
    Value(Value),
    /// On the stack of operands, since there can be any number of values.
    Operands(Operands),
}

/// A waiting expression, with what it has evaluated.
#[derive(Clone, Copy, Debug)]
pub struct Layer<'a> {
    pub node: NodeId,
    pub env: FrameId,
    pub wait: Wait,
    pub evaluated: &'a [Value],
    /// How much waits, this expression included.
    pub depth: Depth,
    pub home: Home,
}

/// Where a waiting expression is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Home {
    Stack(Operands),
    Heap(CapturedId),
}

/// Tells one value of the term from another that may be equal to it. A value keeps its position
/// from the step that produces it until the step that uses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position(Holder);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Holder {
    Operand(usize),
    Total(SumId),
}

impl Position {
    pub fn of_total(sum: SumId) -> Position {
        Position(Holder::Total(sum))
    }
}

/// A call that waits at some depth. Two moments with equal `WaitingCall`s are in the same call,
/// with no tail call between them. If only `activation` is equal, there has been a tail call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct WaitingCall {
    pub activation: ActivationId,
    pub frame_number: u64,
}

impl Waiting {
    /// How many values the expression keeps on the stack of operands.
    fn operands_held(&self) -> u32 {
        match self.wait {
            Wait::ExpectedError { index } => index,
            Wait::Extent { held, .. } | Wait::Resumption { held, .. } => u32::from_le_bytes(held.0),
            Wait::Contract => Obligation::PARTS as u32,
            Wait::Operand { held } | Wait::Default { held } => held,
            Wait::Guard { subjects, .. } => subjects.into(),
            // The promise waits there to be given its value.
            Wait::Return { kind: ActivationKind::Promise, .. } => 1,
            Wait::Return { .. } | Wait::Summand { .. } | Wait::Check { .. } | Wait::Trial => 0,
            Wait::Statement { .. } | Wait::ClauseTest { .. } => 0,
            Wait::Conjunct { .. } | Wait::Disjunct { .. } => 0,
        }
    }

    /// The call whose return is waiting here, if any. `frame` finds a frame in the heap.
    pub fn waiting_call<'a>(
        self,
        frame: impl Fn(FrameId) -> Option<&'a Frame>,
    ) -> Option<WaitingCall> {
        let Wait::Return { kind: ActivationKind::Call, activation } = self.wait else {
            return None;
        };
        Some(WaitingCall { activation, frame_number: frame(self.env)?.number })
    }

    #[inline]
    fn is_call(&self) -> bool {
        matches!(self.wait, Wait::Return { kind: ActivationKind::Call, .. })
    }
}

impl Item for Waiting {}
impl Item for Sum {}

/// The waiting expressions.
impl Continuation {
    #[inline]
    pub fn push(&mut self, waiting: Waiting) {
        self.calls += usize::from(waiting.is_call());
        self.waiting.push(waiting);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Waiting> {
        let waiting = self.waiting.pop()?;
        self.calls -= usize::from(waiting.is_call());
        Some(waiting)
    }

    #[inline]
    pub fn innermost(&self) -> Option<&Waiting> {
        self.waiting.last()
    }

    /// Whether a call's return waits innermost, with an expression just outside it that has the
    /// call as an operand.
    #[inline]
    pub fn is_returning_to_operand(&self) -> bool {
        let [.., outer, inner] = &*self.waiting else { return false };
        inner.is_call() && matches!(outer.wait, Wait::Operand { .. })
    }

    #[inline]
    pub fn waits_outside_innermost(&self, is_wanted: impl Fn(Wait) -> bool) -> bool {
        matches!(*self.waiting, [.., outer, _] if is_wanted(outer.wait))
    }

    #[inline]
    pub fn depth(&self) -> Depth {
        Depth(self.beneath.layers as usize + self.waiting.len())
    }

    pub fn calls(&self) -> usize {
        self.calls
    }

    /// Drops the innermost expression, with all that it holds.
    pub fn abandon_innermost(&mut self) -> Option<Waiting> {
        let waiting = self.pop()?;
        self.drop_operands(self.top_operands(waiting.operands_held()));
        if let Wait::Summand { sum } = waiting.wait {
            self.end_sum(sum);
        }
        Some(waiting)
    }
}

/// The operands.
impl Continuation {
    #[inline]
    pub fn push_operand(&mut self, value: Value) {
        self.operands.push(value);
    }

    #[inline]
    pub fn push_operands(&mut self, values: impl IntoIterator<Item = Value>) -> Operands {
        let before = self.top_operands(0);
        self.operands.extend(values);
        self.operands_after(before)
    }

    #[inline]
    pub fn pop_operand(&mut self) -> Outcome<Value> {
        self.operands.pop().ok_or_else(|| broken("an evaluated operand is missing"))
    }

    #[inline]
    pub fn last_operand(&self) -> Option<Value> {
        self.operands.last().copied()
    }

    #[inline]
    pub fn top_operands(&self, count: u32) -> Operands {
        Operands { start: self.operands.len() as u32 - count, len: count }
    }

    pub fn reverse_operands(&mut self, count: u32) {
        let range = self.top_operands(count).range();
        self.operands.disturb(range.start);
        for (low, high) in range.clone().zip(range.rev()).take(count as usize / 2) {
            let (first, last) = (self.operands[low], self.operands[high]);
            self.operands.set(low, last);
            self.operands.set(high, first);
        }
    }

    pub fn all_operands(&self) -> &[Value] {
        &self.operands
    }

    pub fn set_operand(&mut self, index: usize, value: Value) {
        self.operands.set(index, value);
    }

    /// How many of the operands have stayed as they were since this was last asked.
    pub fn take_unchanged_operands(&mut self) -> usize {
        self.operands.take_least_len()
    }

    /// The operands that have been pushed since `earlier` were on top.
    pub fn operands_after(&self, earlier: Operands) -> Operands {
        let start = earlier.range().end as u32;
        Operands { start, len: self.operands.len() as u32 - start }
    }

    #[inline]
    pub fn values(&self, operands: Operands) -> &[Value] {
        &self.operands[operands.range()]
    }

    /// Drops `operands`, and any above them.
    #[inline]
    pub fn drop_operands(&mut self, operands: Operands) {
        self.operands.truncate(operands.start as usize);
    }

    /// The position of the next value to be found.
    #[inline]
    pub fn hole(&self) -> Position {
        self.position(self.operands.len())
    }

    /// The position of the operand at `index`. Captured operands count, so capturing changes none.
    #[inline]
    fn position(&self, index: usize) -> Position {
        Position(Holder::Operand(self.beneath.operands as usize + index))
    }
}

/// The sums.
impl Continuation {
    pub fn begin_sum(&mut self, sum: Sum) -> SumId {
        self.sums.push(sum);
        SumId(self.sums.len() as u32 - 1)
    }

    pub fn sum_mut(&mut self, id: SumId) -> &mut Sum {
        self.sums.get_mut(id.index())
    }

    pub fn end_sum(&mut self, id: SumId) {
        self.sums.truncate(id.index());
    }
}

/// Questions about the continuation.
impl Machine {
    /// The waiting expressions, innermost first.
    pub fn layers(&self) -> impl Iterator<Item = Layer<'_>> {
        self.stacked_layers().chain(self.heap.layers(self.continuation.rest))
    }

    /// The waiting expressions that are extents. In the heap, the others are passed over at no cost.
    pub fn extents(&self) -> impl Iterator<Item = Layer<'_>> {
        let stacked = self.stacked_layers().filter(|layer| layer.wait.is_extent());
        stacked.chain(self.heap.extents(self.continuation.rest))
    }

    fn stacked_layers(&self) -> impl Iterator<Item = Layer<'_>> {
        let continuation = &self.continuation;
        let mut end = self.operands_of_redex().start;
        continuation.waiting.iter().enumerate().rev().map(move |(index, waiting)| {
            let len = waiting.operands_held();
            end -= len;
            let Waiting { node, env, wait } = *waiting;
            let operands = Operands { start: end, len };
            let evaluated = continuation.values(operands);
            let depth = Depth(continuation.beneath.layers as usize + index + 1);
            Layer { node, env, wait, evaluated, depth, home: Home::Stack(operands) }
        })
    }

    /// Where each of the operands stands in the term.
    pub fn positions(&self, operands: Operands) -> impl DoubleEndedIterator<Item = Position> {
        operands.range().map(|index| self.continuation.position(index))
    }

    pub fn depth(&self) -> Depth {
        self.continuation.depth()
    }

    /// The call whose return waits at `depth`, if there is one and it is on the stack.
    pub fn waiting_call(&self, depth: Depth) -> Option<WaitingCall> {
        // A call that can be left and entered again is no proof of what has happened between.
        if self.program.features.has_continuations {
            return None;
        }
        let index = depth.0.checked_sub(self.continuation.beneath.layers as usize + 1)?;
        let waiting = self.continuation.waiting.get(index)?;
        waiting.waiting_call(|frame| self.heap.frames.get(frame.index()))
    }

    #[inline]
    pub fn values(&self, operands: Operands) -> &[Value] {
        self.continuation.values(operands)
    }

    /// The position of one of the values that the redex holds itself, counted from the left.
    pub fn position_in_redex(&self, index: usize) -> Position {
        self.continuation.position(self.continuation.operands.len() + index)
    }

    pub fn sum(&self, id: SumId) -> &Sum {
        &self.continuation.sums[id.index()]
    }

    pub fn finished_sum(&self) -> Option<&Sum> {
        self.registers.finished_sum.as_ref()
    }

    /// The sums under way, outermost first.
    pub fn sums(&self) -> &[Sum] {
        &self.continuation.sums
    }

    /// Drops what the redex holds, when it will not be contracted after all.
    pub(super) fn abandon_redex(&mut self) {
        self.continuation.drop_operands(self.operands_of_redex());
        if let Some(sum) = self.registers.control.redex.sum() {
            self.continuation.end_sum(sum);
        }
        self.registers.control.redex = Redex::Start;
    }

    pub(super) fn operands_of_redex(&self) -> Operands {
        match self.registers.control.redex.evaluated() {
            Evaluated::Operands(operands) => operands,
            Evaluated::None | Evaluated::Value(_) => self.continuation.top_operands(0),
        }
    }
}
