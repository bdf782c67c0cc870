//! Contraction: the rules of chapter 1, each with its transition. `v` is a value and `e` an expression.
//!
//! A rule decides what to do, reports that as a `Step`, and then does it. A rule that fails leaves
//! the redex and its operands as they were, so that the last state can still be shown.

use super::{
    Closure, Event, FrameId, Machine, Move, Outcome, Probe, Program, Redex, Scoping, Step, Value,
    broken,
};
use crate::syntax::Node;

impl Machine {
    /// Contracts the redex, and says where decomposition goes on.
    #[inline(always)]
    pub(super) fn contract(&mut self, program: &Program, probe: &mut impl Probe) -> Outcome<Move> {
        let (node, env) = (self.registers.control.node, self.registers.env);
        match self.registers.control.redex {
            // The first tick goes down into the program, and is no step.
            Redex::Start => self.start(program),

            // x  →  v, which decomposition has found in x's slot
            Redex::LookUp { value } => {
                self.report_look_up(program, value, probe)?;
                self.produce(value, probe)
            }

            // (lambda (x) e)  →  a closure of that lambda and the current frame
            Redex::Lambda => {
                let closure = Closure::of(&program.tree, node, env)?;
                let remembers = (program.scoping == Scoping::Static).then_some(env);
                self.report(Step::MakeProcedure { scope: closure.scope, remembers }, probe);
                let procedure = self.heap.add_closure(closure);
                probe.notice(Event::MadeProcedure, &self.heap);
                self.produce(procedure, probe)
            }

            // (f v …)  →  f's body, in a new frame under f's own that binds the parameters
            Redex::Call { parts } => {
                let Some((callee, closure)) = self.plain_callee(program, parts) else {
                    return self.later_call(program, parts, probe);
                };
                let (arguments, parent) = (parts.skip(1), self.parent_of_call(program, closure));
                let new = self.next_frame(program, closure.scope, parent);
                self.report(Step::Call { callee, arguments, frame: new }, probe);
                let frame = self.make_frame(program, new, arguments)?;
                self.continuation.drop_operands(parts);
                self.enter_call(callee, new, frame, probe);
                Ok(Move::Down(program.tree.nodes[closure.lambda].body()))
            }

            // (bind x v e)  →  e, in a new frame under the current one that binds x
            Redex::Let { values } => {
                let new = self.next_frame(program, self.scope_of_redex(program)?, env);
                self.report(Step::Bind { values, frame: new }, probe);
                let frame = self.enter_let(program, new, values, probe)?;
                self.name_procedures_in(frame, values.len(), probe);
                Ok(Move::Down(self.redex_node(program).body()))
            }

            // (bindex (x …) e)  →  e, in an outermost frame that binds the program's arguments.
            // A program that is a bare expression has no such tick.
            Redex::Program => {
                let new = self.next_frame(program, self.scope_of_redex(program)?, FrameId::GLOBAL);
                let values = self.push_program_arguments(program, new, probe)?;
                let frame = self.make_frame(program, new, values)?;
                probe.notice(Event::Framed { frame: new, callee: None }, &self.heap);
                // Nothing is outside this frame, so no return waits.
                (self.registers.env, self.registers.outermost) = (frame, frame);
                Ok(Move::Down(self.redex_node(program).body()))
            }

            // v, the value of a body  →  v, the value of the call or the bind that began the body
            Redex::Return { value } => {
                let waiting = self.continuation.pop().ok_or_else(|| broken("no return waits"))?;
                let value = self.end_activation(waiting, value, probe)?;
                self.registers.control.node = waiting.node;
                self.produce(value, probe)
            }

            // (+ 1 2)  →  3, by the code that the language gives for its built-in
            Redex::Apply { builtin, parts, arguments } => {
                self.apply(program, builtin, parts, arguments, probe)
            }

            Redex::Sum(redex) => self.contract_sum(program, redex, probe),
            Redex::Later(redex) => self.contract_later(program, redex, probe),
        }
    }

    /// Replaces the redex by a value.
    #[inline(always)]
    pub(super) fn produce(&mut self, value: Value, probe: &mut impl Probe) -> Outcome<Move> {
        probe.notice(Event::Produced { value, position: self.continuation.hole() }, &self.heap);
        Ok(self.found(value, self.registers.control.node))
    }

    #[inline(always)]
    pub(super) fn redex_node<'p>(&self, program: &'p Program) -> &'p Node {
        &program.tree.nodes[self.registers.control.node]
    }
}
