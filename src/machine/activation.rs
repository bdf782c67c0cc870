//! Activations: the stretches of a run that begin by entering a frame and end with a return.
//!
//! An activation is known by the tick that began it. That never changes, however the run is
//! replayed or its heap collected, and it says where to go to see the activation begin.
//!
//! A call or a `let` in tail position does not wait to return by itself. It takes over the return
//! that is already waiting, so a loop runs in constant space and returns once:
//!
//!     (define (down n) (if (= n 0) 'end (down (- n 1))))
//!
//! `(down 2)` begins three activations. All three return as the first.

use super::{
    Activation, ActivationId, ActivationKind, CallStart, ClosureId, Event, Frame, FrameId, Machine,
    NewFrame, Outcome, Probe, Program, Step, Value, Wait, Waiting, broken,
};
use crate::syntax::NodeId;

/// An activation that has not returned, together with the tail calls that it has made.
#[derive(Clone, Copy, Debug)]
pub struct OpenActivation {
    pub id: ActivationId,
    /// `Call` if the activation or any of its tail calls is a call.
    pub kind: ActivationKind,
    /// The expression that began the activation.
    pub site: NodeId,
    /// The frame of the latest tail call, or the activation's own if it has made none.
    pub frame: FrameId,
    /// The frame of the expression that waits for the value.
    pub returns_to: FrameId,
}

impl Machine {
    /// The activations that have not returned, innermost first.
    pub fn activations(&self) -> impl Iterator<Item = OpenActivation> {
        let frames_outside =
            self.layers().skip(1).map(|layer| layer.env).chain([self.registers.outermost]);
        self.layers().zip(frames_outside).filter_map(|(layer, returns_to)| {
            let Wait::Return { kind, activation: id } = layer.wait else { return None };
            Some(OpenActivation { id, kind, site: layer.node, frame: layer.env, returns_to })
        })
    }

    /// Begins the body of a call in its new frame, and reports the call.
    #[inline(always)]
    pub(super) fn enter_call(
        &mut self,
        callee: ClosureId,
        new: NewFrame,
        frame: FrameId,
        probe: &mut impl Probe,
    ) -> CallStart {
        probe.notice(Event::Framed { frame: new, callee: Some(callee) }, &self.heap);
        let calls_before = self.continuation.calls();
        self.enter_body(ActivationKind::Call, frame, probe);
        let start = CallStart {
            callee: Some(callee),
            frame,
            level: self.continuation.calls() - 1,
            is_tail: self.continuation.calls() == calls_before,
            depth: self.continuation.depth(),
            at: self.registers.clock,
        };
        probe.notice(Event::CallBegan(start), &self.heap);
        start
    }

    /// Counts a new frame, and keeps it among the recent ones if the user can see it.
    #[inline(always)]
    pub(super) fn record_frame(&mut self, program: &Program, new: NewFrame, frame: FrameId) {
        if new.number != Frame::UNNUMBERED {
            self.registers.frames_made = new.number;
        }
        if !program.tree.scopes[new.scope].is_hidden() {
            let ring = &mut self.registers.recent_frames;
            ring[new.number as usize % ring.len()] = frame;
        }
    }

    /// Counts the stack against the memory limit now and then, and fetches a captured return.
    #[inline(always)]
    pub(super) fn prepare_stack_for_body(&mut self, frame: FrameId) {
        const FRAMES_BETWEEN_COUNTS: usize = 256;
        if frame.index().is_multiple_of(FRAMES_BETWEEN_COUNTS) {
            self.heap.count_continuation(self.continuation.bytes());
        }
        if self.continuation.innermost().is_none() {
            self.reload_return();
        }
    }

    /// A return that has been captured must be on the stack for a tail call to take it over.
    #[cold]
    fn reload_return(&mut self) {
        let innermost = self.heap.layers(self.continuation.rest()).next();
        if innermost.is_some_and(|layer| matches!(layer.wait, Wait::Return { .. })) {
            self.continuation.reload(&self.heap);
        }
    }

    /// Begins an expression that was put off, in a frame that exists already.
    pub(super) fn enter_suspended(
        &mut self,
        kind: ActivationKind,
        frame: FrameId,
        probe: &mut impl Probe,
    ) {
        let id = ActivationId::beginning_at(self.registers.clock);
        let site = self.site(self.registers.control.node, self.registers.env);
        // The continuation grows and the heap does not, so the memory limit would never be checked.
        self.heap.spend(4 * size_of::<Waiting>());

        probe.notice(Event::Entered(Activation { id, kind, returns_as: id }), &self.heap);
        self.registers.env = frame;
        self.wait(site, Wait::Return { kind, activation: id });
    }

    /// Reports the return that has just stopped waiting, and gives the value that goes on outward.
    #[inline(always)]
    pub(super) fn end_activation(
        &mut self,
        waiting: Waiting,
        mut value: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Value> {
        let Waiting { env: out_of, wait: Wait::Return { kind, activation }, .. } = waiting else {
            return Err(broken("a return has no activation"));
        };
        if probe.wants_steps() {
            let in_heap = || Some(&self.heap.link(self.continuation.rest()?).waiting);
            let outside = self.continuation.innermost().or_else(in_heap);
            let to = outside.map_or(self.registers.outermost, |waiting| waiting.env);
            self.report(Step::Return { kind, value, out_of, to }, probe);
        }
        if kind == ActivationKind::Promise {
            value = self.fulfil_promise(value)?;
        }
        probe.notice(Event::Returned { activation }, &self.heap);
        if kind == ActivationKind::Call {
            self.report_end_of_call(Some(value), probe);
            if self.registers.world.tracing.is_some() {
                self.trace_return(value, probe);
            }
        }
        Ok(value)
    }

    /// Reports that the return of a call has just stopped waiting.
    #[inline(always)]
    pub(super) fn report_end_of_call(&self, value: Option<Value>, probe: &mut impl Probe) {
        let level = self.continuation.calls();
        probe.notice(Event::CallEnded { level, value, at: self.registers.clock }, &self.heap);
    }

    pub fn calls_waiting(&self) -> usize {
        self.continuation.calls()
    }
}
