//! Checking, collecting, copying and restoring the continuation's three stacks.

use super::{Continuation, Height};
use crate::machine::paged::{Pages, Tail};
use crate::machine::value::Tracer;
use crate::machine::{
    Alarm, CapturedId, Depth, Meter, Operands, Outcome, Sum, SumId, Value, Wait, Waiting, broken,
};

#[derive(Clone)]
pub(in crate::machine) struct ContinuationSnapshot {
    waiting: Pages<Waiting>,
    operands: Pages<Value>,
    sums: Pages<Sum>,
    calls: usize,
    rest: Option<CapturedId>,
    beneath: Height,
}

impl ContinuationSnapshot {
    pub fn waiting_at(&self, depth: Depth) -> Option<&Waiting> {
        self.waiting.get(depth.0.checked_sub(self.beneath.layers as usize + 1)?)
    }

    pub fn index_bytes(&self) -> usize {
        self.waiting.index_bytes() + self.operands.index_bytes() + self.sums.index_bytes()
    }
}

/// All of the continuation that contracting one redex can change.
pub(in crate::machine) struct SavedTop {
    waiting: Tail<Waiting>,
    operands: Tail<Value>,
    sums: Tail<Sum>,
    calls: usize,
    rest: Option<CapturedId>,
    beneath: Height,
}

impl Continuation {
    /// Checks that the stacks line up, given what the redex holds.
    pub fn check(&self, of_redex: Operands, sum_of_redex: Option<SumId>) -> Outcome<()> {
        let mut operands = 0;
        let mut terms = 0;
        let mut calls = self.beneath.calls as usize;
        let mut is_in_body = false;
        for waiting in self.waiting.iter() {
            operands += waiting.operands_held() as usize;
            terms += usize::from(matches!(waiting.wait, Wait::Summand { .. }));
            calls += usize::from(waiting.is_call());
            let is_body = matches!(waiting.wait, Wait::Return { kind, .. } if kind.is_body());
            if is_body && is_in_body {
                return Err(broken("a tail call waits to return by itself"));
            }
            is_in_body = is_body;
        }
        if of_redex.range() != (operands..self.operands.len()) {
            return Err(broken("the evaluated operands are not those of the waiting expressions"));
        }
        if self.sums.len() != terms + usize::from(sum_of_redex.is_some()) {
            return Err(broken("the sums under way are not those of the waiting terms"));
        }
        if calls != self.calls {
            return Err(broken("the count of waiting calls is wrong"));
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty() && self.operands.is_empty() && self.sums.is_empty()
    }

    pub fn clear(&mut self) {
        self.waiting.truncate(0);
        self.operands.truncate(0);
        self.sums.truncate(0);
        self.calls = 0;
        self.rest = None;
        self.beneath = Height::default();
    }

    pub fn bytes(&self) -> usize {
        self.waiting.bytes() + self.operands.bytes() + self.sums.bytes()
    }

    /// The bytes that the stacks have room for, used or not.
    pub fn capacity(&self) -> usize {
        self.waiting.capacity() + self.operands.capacity()
    }

    pub fn release_spare(&mut self) {
        self.waiting.release_spare();
        self.operands.release_spare();
    }

    /// The bytes that the next snapshot would have to copy.
    pub fn unsaved_bytes(&self) -> usize {
        self.waiting.unsaved_bytes() + self.operands.unsaved_bytes() + self.sums.unsaved_bytes()
    }

    /// Shows `tracer` every reference into the heap.
    pub fn trace(&self, tracer: &mut impl Tracer) {
        self.waiting.trace(tracer);
        self.operands.trace(tracer);
        self.sums.trace(tracer);
        if let Some(chain) = self.rest {
            tracer.captured(chain);
        }
    }

    /// Replaces every reference into the heap by what `tracer` gives for it.
    pub fn retrace(&mut self, tracer: &mut impl Tracer) {
        self.waiting.retrace(tracer);
        self.operands.retrace(tracer);
        self.sums.retrace(tracer);
        self.rest = self.rest.map(|chain| tracer.captured(chain));
    }

    pub fn prepare_snapshot(&mut self, meter: &Meter, alarm: &Alarm) {
        self.waiting.prepare_snapshot(meter, alarm);
        self.operands.prepare_snapshot(meter, alarm);
    }

    pub fn snapshot(&mut self, meter: &Meter) -> ContinuationSnapshot {
        ContinuationSnapshot {
            waiting: self.waiting.snapshot(meter),
            operands: self.operands.snapshot(meter),
            sums: self.sums.snapshot(meter),
            calls: self.calls,
            rest: self.rest,
            beneath: self.beneath,
        }
    }

    pub fn restore(&mut self, saved: &ContinuationSnapshot) {
        self.waiting.restore(&saved.waiting);
        self.operands.restore(&saved.operands);
        self.sums.restore(&saved.sums);
        self.calls = saved.calls;
        self.rest = saved.rest;
        self.beneath = saved.beneath;
    }

    /// Saves what one contraction can use up: the operands of its redex, the innermost waiting
    /// expression and the innermost sum. A rule that uses up more stops short in a preview.
    pub fn save_top(&self, of_redex: Operands) -> SavedTop {
        let of_innermost = self.innermost().map_or(0, |waiting| waiting.operands_held());
        SavedTop {
            waiting: self.waiting.save_last(1),
            operands: self.operands.save_last(of_innermost as usize + of_redex.len()),
            sums: self.sums.save_last(1),
            calls: self.calls,
            rest: self.rest,
            beneath: self.beneath,
        }
    }

    pub fn restore_top(&mut self, saved: SavedTop) {
        self.waiting.restore_tail(saved.waiting);
        self.operands.restore_tail(saved.operands);
        self.sums.restore_tail(saved.sums);
        self.calls = saved.calls;
        self.rest = saved.rest;
        self.beneath = saved.beneath;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::machine::{ActivationId, ActivationKind, Clock, FrameId};
    use crate::syntax::NodeId;

    /// What `check` says of `waits`, with this many values on the stack of operands.
    fn verdict(waits: &[Wait], operands: usize) -> String {
        let mut continuation = Continuation::default();
        for &wait in waits {
            continuation.push(Waiting { node: NodeId(0), env: FrameId::GLOBAL, wait });
        }
        continuation.push_operands(vec![Value::Nil; operands]);
        match continuation.check(continuation.top_operands(0), None) {
            Ok(()) => "fine".into(),
            Err(fault) => fault.diagnostic.message,
        }
    }

    #[test]
    fn stacks_that_do_not_line_up_are_noticed() {
        let activation = ActivationId::beginning_at(Clock::default());
        let call = Wait::Return { kind: ActivationKind::Call, activation };
        let operand = Wait::Operand { held: 2 };
        assert_eq!(verdict(&[call, operand, call], 2), "fine");
        assert!(verdict(&[call, operand, call], 3).contains("operands"));
        assert!(verdict(&[call, call], 0).contains("tail call"));
        assert!(verdict(&[Wait::Summand { sum: SumId(0) }], 0).contains("sums"));
    }
}
