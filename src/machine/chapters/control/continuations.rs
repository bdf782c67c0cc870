//! Continuations as values.
//!
//!     (+ 1 (call/cc (lambda (k) (* 9 (k 2)))))
//!     (+ 1 ((lambda (k) (* 9 (k 2))) (continuation (v) (+ 1 v))))     captured
//!     (+ 1 (* 9 ((continuation (v) (+ 1 v)) 2)))
//!     (+ 1 2)                                                         dropped, and put back
//!
//! A jump that crosses a `dynamic-wind` first goes only as far as that, calls its thunk, and then
//! calls the continuation again. So each thunk is an ordinary call, with steps of its own.

use crate::machine::{
    ActivationKind, Arity, CallStart, CapturedId, Cause, Choice, ContinuationObject, ControlRedex,
    Detour, Event, Extent, ExtentKind, Home, Layer, Location, Machine, Move, Operands, Outcome,
    Probe, Program, Receiver, Resumption, Step, Stuck, Value, ValuesTaken, Wait, fault,
    values_taken,
};
use crate::syntax::{Diagnostic, Reach};

/// The links of the `dynamic-wind`s among some extents, innermost first.
pub(super) fn winds<'a>(extents: impl Iterator<Item = Layer<'a>>) -> Vec<CapturedId> {
    let link = |layer: Layer| match (layer.wait, layer.home) {
        (Wait::Extent { kind: ExtentKind::Wind, .. }, Home::Heap(link)) => Some(link),
        _ => None,
    };
    extents.filter_map(link).collect()
}

impl Machine {
    /// `(call/cc f)` → `(f k)`.
    pub(super) fn call_with_continuation(
        &mut self,
        program: &Program,
        reach: Reach,
        parts: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let procedure = self.values(parts)[1];
        let receiver = Receiver::Procedure(procedure);
        self.report(Step::Capture { receiver }, probe);
        if self.is_previewing() {
            return Ok(Move::Rest);
        }
        self.abandon_redex();
        let continuation = self.reify(reach)?;
        Ok(self.call_next(program, [procedure, continuation]))
    }

    /// `(let/cc k body)` → the body, in a new frame that binds `k`.
    #[cold]
    pub(super) fn bind_continuation(
        &mut self,
        program: &Program,
        reach: Reach,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let new = self.next_frame(program, self.scope_of_redex(program)?, self.registers.env);
        self.report(Step::Capture { receiver: Receiver::Frame(new) }, probe);
        if self.is_previewing() {
            return Ok(Move::Rest);
        }
        let continuation = self.reify(reach)?;
        let values = self.continuation.push_operands([continuation]);
        let frame = self.enter_let(program, new, values, probe)?;
        self.adopt(Location::Slot(frame, 0), probe);
        Ok(Move::Down(self.redex_node(program).body()))
    }

    /// Makes a continuation object of all that waits.
    pub(super) fn reify(&mut self, reach: Reach) -> Outcome<Value> {
        if reach == Reach::Escape {
            self.begin_extent(Extent::Escape)?;
        }
        let waiting = self.capture()?;
        Ok(self.heap.add_continuation(ContinuationObject { waiting, reach }))
    }

    /// `(k v)` → `v`, with what `k` holds waiting for it in place of what waits now.
    pub(in crate::machine) fn jump(
        &mut self,
        program: &Program,
        target: ContinuationObject,
        parts: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        use ExtentKind::{Catch, Handler};
        let values = parts.skip(1);
        if let Some(why) = self.objection_to_jump(target) {
            return self.stuck(why, probe);
        }
        let given = values.len();
        if given != 1 && values_taken(program, self.heap.layers(target.waiting)) == ValuesTaken::One
        {
            let error = self.stuck(Stuck::WrongValues { wanted: Arity::exactly(1), given }, probe);
            // The error belongs after the jump, so another handler might catch it there.
            let extents = self.extents().chain(self.heap.extents(target.waiting));
            let mut waits = extents.map(|layer| layer.wait);
            if waits.any(|wait| matches!(wait, Wait::Extent { kind: Catch | Handler, .. })) {
                let what = "a handler around a jump with the wrong number of values";
                return Err(Diagnostic::unsupported(what).into());
            }
            return error;
        }
        let mut leaving = winds(self.heap.extents(self.continuation.rest()));
        let mut entering = winds(self.heap.extents(target.waiting));
        while !leaving.is_empty() && leaving.last() == entering.last() {
            leaving.pop();
            entering.pop();
        }
        let detour = match (leaving.first(), entering.last()) {
            (Some(&wind), _) => Some(Detour::Leaving(self.thunks_of_wind(wind)?[1])),
            (None, Some(&wind)) => Some(Detour::Entering(self.thunks_of_wind(wind)?[0])),
            (None, None) => None,
        };
        self.report(Step::Jump { values, to: target.waiting, detour }, probe);
        if self.is_previewing() {
            return Ok(Move::Rest);
        }

        let parts = &self.take(parts);
        if let Some(&wind) = leaving.first() {
            return self.leave_wind(program, wind, Resumption::Call { parts }, probe);
        }
        if let (Some(&wind), Some(Detour::Entering(before))) = (entering.last(), detour) {
            self.go_just_outside(wind, probe);
            self.wait_to(Resumption::Reenter { wind, parts });
            return Ok(self.call_next(program, [before]));
        }
        let value = self.heap.bundle(&parts[1..]);
        // The frame of the call is left behind, so the value must come from the user's own text.
        self.registers.control.node = self.site(self.registers.control.node, self.registers.env);
        self.replace_continuation(target.waiting, probe);
        self.produce(value, probe)
    }

    fn objection_to_jump(&self, target: ContinuationObject) -> Option<Stuck> {
        let is_trial = |layer: Layer| layer.wait == Wait::Trial;
        if self.is_on_trial() && !self.heap.extents(target.waiting).any(is_trial) {
            return Some(Stuck::JumpFromTrial);
        }
        self.is_late(target).then_some(Stuck::LateEscape)
    }

    /// Whether `continuation` is an escape continuation whose form has stopped waiting.
    pub fn is_late(&self, continuation: ContinuationObject) -> bool {
        let mut in_force = self.heap.extents(self.continuation.rest());
        continuation.reach == Reach::Escape
            && !in_force.any(|layer| Some(layer.home) == continuation.waiting.map(Home::Heap))
    }

    /// Drops all that waits, and puts a chain in its place. The redex must have been used up.
    pub(super) fn replace_continuation(
        &mut self,
        chain: Option<CapturedId>,
        probe: &mut impl Probe,
    ) {
        if probe.follows_calls() {
            self.report_replacement(chain, probe);
        }
        self.continuation.reinstate(&self.heap, chain);
    }

    /// Reports the activations that end, innermost first, and then the calls that are put back.
    fn report_replacement(&self, chain: Option<CapturedId>, probe: &mut impl Probe) {
        let (dropped, restored) = difference(self.layers(), self.heap.layers(chain));
        self.heap.charge(dropped.len() + restored.len());
        let at = self.registers.clock;
        let mut level = self.continuation.calls();
        for layer in &dropped {
            let Wait::Return { kind, activation } = layer.wait else { continue };
            probe.notice(Event::Abandoned { activation }, &self.heap);
            if kind == ActivationKind::Call {
                level -= 1;
                probe.notice(Event::CallEnded { level, value: None, at }, &self.heap);
            }
        }
        if let Some(outermost) = dropped.last() {
            probe.notice(Event::Plugged { depth: outermost.depth.outside() }, &self.heap);
        }
        for layer in restored.iter().rev() {
            if let Wait::Return { kind: ActivationKind::Call, .. } = layer.wait {
                let frame = self.call_frame(layer.env).unwrap_or(layer.env);
                let depth = layer.depth;
                let call = CallStart { callee: None, frame, level, is_tail: false, depth, at };
                probe.notice(Event::CallBegan(call), &self.heap);
                level += 1;
            }
        }
    }

    /// `(amb a b …)` → `a`, and a choice is kept for the others. `(amb)` goes back to the latest.
    #[cold]
    pub(super) fn choose_alternative(
        &mut self,
        program: &Program,
        index: u32,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let alternatives = &self.redex_node(program).children[index as usize..];
        let Some((&alternative, others)) = alternatives.split_first() else {
            return self.backtrack(probe);
        };
        self.report(Step::Choose { alternative, others: others.len() }, probe);
        if self.is_previewing() {
            return Ok(Move::Rest);
        }
        if !others.is_empty() {
            let choice = Choice {
                waiting: self.capture()?,
                amb: self.registers.control.node,
                env: self.registers.env,
                next: index + 1,
                older: self.registers.choices,
            };
            self.registers.choices = self.heap.add_choice(choice);
        }
        Ok(Move::Down(alternative))
    }

    fn backtrack(&mut self, probe: &mut impl Probe) -> Outcome<Move> {
        let latest = self.choices().next();
        self.report(Step::Backtrack { to: latest.map(|choice| choice.amb) }, probe);
        let choice =
            latest.ok_or_else(|| fault("amb tree exhausted").because(Cause::NoClause("amb")))?;
        if winds(self.extents()) != winds(self.heap.extents(choice.waiting)) {
            let what = "going back to an amb across dynamic-wind";
            return Err(Diagnostic::unsupported(what).into());
        }
        if self.is_previewing() {
            return Ok(Move::Rest);
        }
        self.registers.choices = choice.older;
        self.replace_continuation(choice.waiting, probe);
        self.registers.env = choice.env;
        Ok(self.rest_at(choice.amb, ControlRedex::Choose { index: choice.next }))
    }
}

/// What each of two continuations has that the other lacks, innermost first.
fn difference<'a>(
    old: impl Iterator<Item = Layer<'a>>,
    new: impl Iterator<Item = Layer<'a>>,
) -> (Vec<Layer<'a>>, Vec<Layer<'a>>) {
    let mut old = old.peekable();
    let mut new = new.peekable();
    let mut dropped = vec![];
    let mut restored = vec![];
    // Go outward along the deeper continuation, until both come to the same link or to the end.
    while old.peek().map(|layer| layer.home) != new.peek().map(|layer| layer.home) {
        if old.peek().map(|layer| layer.depth) >= new.peek().map(|layer| layer.depth) {
            dropped.extend(old.next());
        } else {
            restored.extend(new.next());
        }
    }
    // A layer that has been copied back to the stack is still shared, though it is no link.
    while let (Some(a), Some(b)) = (dropped.last(), restored.last())
        && (a.node, a.wait) == (b.node, b.wait)
    {
        dropped.pop();
        restored.pop();
    }
    (dropped, restored)
}
