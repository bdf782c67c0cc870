//! Making a frame, and beginning a body in it.
//!
//! A body leaves a *return* waiting, so that leaving its frame is a step of its own. A body in tail
//! position takes over the return that waits already, so a loop of calls runs in constant space.

use super::{
    Activation, ActivationId, ActivationKind, Closure, Event, Frame, FrameId, Machine, NewFrame,
    Operands, Outcome, Probe, Program, Scoping, Wait, broken,
};
use crate::syntax::{ScopeId, ScopeKind};

impl Machine {
    /// The scope in which the redex binds its variables.
    #[inline(always)]
    pub(super) fn scope_of_redex(&self, program: &Program) -> Outcome<ScopeId> {
        self.redex_node(program).scope.ok_or_else(|| broken("a form that binds has no scope"))
    }

    /// The parent of a call's frame. This one choice is the whole difference between the two kinds of scope.
    #[inline(always)]
    pub(super) fn parent_of_call(&self, program: &Program, closure: Closure) -> FrameId {
        match program.scoping {
            Scoping::Static => closure.env,
            Scoping::Dynamic => self.visible(self.registers.env),
        }
    }

    /// The frame that `make_frame` is about to make, for the step to report.
    #[inline(always)]
    pub(super) fn next_frame(
        &self,
        program: &Program,
        scope: ScopeId,
        parent: FrameId,
    ) -> NewFrame {
        // A program's frame is the outermost, and a hidden frame is never shown.
        let is_numbered = matches!(
            program.tree.scopes[scope].kind,
            ScopeKind::Procedure | ScopeKind::Let | ScopeKind::Sigma
        );
        let number = if is_numbered { self.registers.frames_made + 1 } else { Frame::UNNUMBERED };
        NewFrame { number, scope, parent }
    }

    /// Makes a frame whose first slots hold `values`, which are used up. Any further slots belong to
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
        self.record_frame(program, new, frame);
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
        self.prepare_stack_for_body(frame);
        // If a body's return waits innermost, the new body is that one's tail, and takes the return
        // over. `returns_as` tells the probe which body that return was first made for.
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
}
