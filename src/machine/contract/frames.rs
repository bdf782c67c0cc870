//! What the rules share: making a frame, and beginning an activation in one.

use super::*;
use crate::machine::continuation::Waiting;
use crate::syntax::{ScopeId, ScopeKind};

/// How often the continuation's growth is counted against the memory limit.
const FRAMES_A_COUNT: usize = 256;

impl Machine {
    /// The scope in which the redex binds its variables.
    #[inline(always)]
    pub(super) fn scope_of_redex(&self, program: &Program) -> Outcome<ScopeId> {
        self.redex_node(program).scope.ok_or_else(|| broken("a form that binds has no scope"))
    }

    /// The frame that `make_frame` is about to make, for the step to report.
    #[inline(always)]
    pub(super) fn next_frame(
        &self,
        program: &Program,
        scope: ScopeId,
        parent: FrameId,
    ) -> NewFrame {
        let number = match program.tree.scopes[scope].kind {
            ScopeKind::Procedure | ScopeKind::Let | ScopeKind::Sigma => {
                self.registers.frames_made + 1
            }
            // A program's frame is the outermost, and the others are never shown.
            ScopeKind::Program | ScopeKind::Receiver | ScopeKind::Rewrite => Frame::UNNUMBERED,
        };
        NewFrame { number, scope, parent }
    }

    /// Makes a frame whose first variables hold `values`, which are used up. Any others belong to
    /// inner definitions, and have no value yet.
    #[inline(always)]
    pub(super) fn make_frame(
        &mut self,
        program: &Program,
        new: NewFrame,
        values: Operands,
    ) -> Outcome<FrameId> {
        self.check_parent(program, new)?;
        let NewFrame { number, scope, parent } = new;
        let variables = program.tree.scopes[scope].variables.len();
        let slots = self.heap.allocate_slots(self.continuation.values(values), variables);
        self.continuation.drop_operands(values);

        let site = self.site(self.registers.control.node, self.registers.env);
        let frame = self.heap.add_frame(Frame { number, parent, scope, slots, site });
        if number != Frame::UNNUMBERED {
            self.registers.frames_made = number;
        }
        if !program.tree.scopes[scope].is_hidden() {
            let ring = &mut self.registers.recent_frames;
            ring[number as usize % ring.len()] = frame;
        }
        Ok(frame)
    }

    /// Makes the frame of a `let`, a loop or a term, and begins its body.
    pub(super) fn enter_let(
        &mut self,
        program: &Program,
        new: NewFrame,
        values: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<FrameId> {
        let frame = self.make_frame(program, new, values)?;
        probe.notice(Event::Framed { frame: new, callee: None }, &self.heap);
        self.enter_body(ActivationKind::Let, frame, probe);
        Ok(frame)
    }

    /// Begins a body in its new frame, and leaves a return waiting for its value.
    #[inline(always)]
    pub(super) fn enter_body(
        &mut self,
        kind: ActivationKind,
        frame: FrameId,
        probe: &mut impl Probe,
    ) {
        let id = ActivationId::beginning_at(self.registers.clock);
        let mut site = self.heap.frame(frame).site;
        let mut returns_as = id;
        let mut kind_of_chain = kind;
        if frame.index().is_multiple_of(FRAMES_A_COUNT) {
            self.heap.count_continuation(self.continuation.bytes());
        }

        if self.continuation.innermost().is_none() {
            self.reload_return();
        }
        // If a body's return is all that waits, this is its tail, and takes that return over.
        if let Some(&outer) = self.continuation.innermost()
            && let Wait::Return { kind: outer_kind, activation } = outer.wait
            && outer_kind.is_body()
        {
            self.continuation.pop();
            site = outer.node;
            returns_as = activation;
            // A `let` at the end of a procedure is still part of that call.
            if outer_kind == ActivationKind::Call {
                kind_of_chain = ActivationKind::Call;
            }
        }

        probe.notice(Event::Entered(Activation { id, kind, returns_as }), &self.heap);
        self.registers.env = frame;
        self.wait(site, Wait::Return { kind: kind_of_chain, activation: returns_as });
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
}
