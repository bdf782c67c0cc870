//! Decomposition: finding the next redex.
//!
//! The textbook takes a step by splitting the whole term into a context and a redex, contracting the
//! redex, and plugging the result back in. The machine keeps the context from one step to the next,
//! which is *refocusing* (Danvy and Nielsen, 2004). So it only has to move a little way:
//!
//! - **down** into an expression;
//! - **along** its operands, leaving it to wait for each in turn;
//! - **up** with a value, which it plugs into the innermost waiting expression.
//!
//! After `(+ 1 2)` has become 3 in `(* (+ 1 2) (- 9 4))`, it goes up to `(* 3 □)`, along, and down
//! to `(- 9 4)`, whose operands are all values. There it rests.
//!
//! No move is a step: the term that the state stands for does not change. Each move first offers
//! its work to the fast path, `…_in_passing`. Without that the run is the same, only slower.

use std::ops::ControlFlow::{Break, Continue};

use super::{Control, Event, Machine, Move, Outcome, Probe, Program, Redex, Value, Wait, Waiting};
use crate::syntax::{Kind, Node, NodeId};

impl Machine {
    /// Moves until the machine is at rest.
    #[inline(always)]
    pub(super) fn decompose(
        &mut self,
        program: &Program,
        mut next: Move,
        probe: &mut impl Probe,
    ) -> Outcome<()> {
        loop {
            next = match next {
                Move::Down(node) => self.down(program, node, probe)?,
                Move::Up { from } => self.up(program, from, probe)?,
                Move::Rest => return Ok(()),
            };
        }
    }

    #[inline(always)]
    fn down(&mut self, program: &Program, id: NodeId, probe: &mut impl Probe) -> Outcome<Move> {
        probe.notice(Event::Reached(id), &self.heap);
        let node = &program.tree.nodes[id];
        if let Some(next) = self.down_in_passing(program, id, node, probe) {
            return Ok(next);
        }
        if let Kind::Literal(constant) = node.kind {
            return Ok(self.found(self.heap.constant(constant), id));
        }
        if let Kind::Variable(reference) = &node.kind {
            let location = self.locate_here(reference)?;
            let later = self.later_variable(program, id, reference, location);
            let look_up = Redex::LookUp { value: self.load(location) };
            return Ok(later.unwrap_or_else(|| self.rest_at(id, look_up)));
        }
        match self.down_into_later_form(program, id, node, probe)? {
            Some(next) => Ok(next),
            None => self.along(program, id, 0, probe),
        }
    }

    /// Along the operands of an expression, of which the first `done` have their values.
    #[inline(always)]
    fn along(
        &mut self,
        program: &Program,
        id: NodeId,
        done: u32,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let node = &program.tree.nodes[id];
        if program.has_later_strategy(node) {
            return self.along_by_strategy(program, id, done, probe);
        }
        match self.along_in_passing(program, id, node, done, probe) {
            Break(next) => Ok(next),
            Continue(done) if done < node.operands => {
                self.wait(id, Wait::Operand { held: done });
                Ok(Move::Down(node.children[done as usize]))
            }
            Continue(_) => {
                self.report_operator(id, node, probe);
                self.rest_at_form(program, id, node)
            }
        }
    }

    /// An expression whose operands all have their values is a redex.
    #[inline(always)]
    #[allow(clippy::wildcard_enum_match_arm, reason = "the later chapters' match lists each kind")]
    pub(super) fn rest_at_form(
        &mut self,
        program: &Program,
        id: NodeId,
        node: &Node,
    ) -> Outcome<Move> {
        let parts = self.continuation.top_operands(node.operands);
        Ok(match node.kind {
            Kind::Call if self.is_plain_closure(parts) => self.rest_at(id, Redex::Call { parts }),
            Kind::Operator(builtin) => {
                self.rest_at(id, Redex::Apply { builtin, parts, arguments: parts })
            }
            Kind::Lambda { .. } => self.rest_at(id, Redex::Lambda),
            Kind::Let { .. } => self.rest_at(id, Redex::Let { values: parts }),
            Kind::Program { .. } => self.rest_at(id, Redex::Program),
            Kind::Sigma { .. } => self.rest_at_sigma(id)?,
            _ => self.rest_at_later_form(program, id, node, parts)?,
        })
    }

    #[inline(always)]
    #[allow(clippy::wildcard_enum_match_arm, reason = "the later chapters' match lists each wait")]
    fn up(&mut self, program: &Program, from: NodeId, probe: &mut impl Probe) -> Outcome<Move> {
        probe.notice(Event::Plugged { depth: self.depth() }, &self.heap);
        let Some(&Waiting { node, env, wait }) = self.continuation.innermost() else {
            // In chapter 1, a value for which nothing waits is the answer, and the machine halts.
            return self.up_from_empty_stack(program, from, probe);
        };
        let found_in = std::mem::replace(&mut self.registers.env, env);
        if let Some(next) = self.up_in_passing(program, node, wait, probe) {
            return Ok(next);
        }
        // A return stays on the stack until its own step, which the source shows at `from`.
        if let Wait::Return { .. } = wait {
            return self.rest_with(self.site(from, found_in), |value| Redex::Return { value });
        }
        self.continuation.pop();
        match wait {
            Wait::Operand { held } => self.along(program, node, held + 1, probe),
            Wait::Summand { sum } => self.rest_at_term(node, sum),
            _ => self.up_into_later_form(program, node, wait, probe),
        }
    }

    /// Leaves `node` to wait for a value, in the current frame.
    #[inline(always)]
    pub(super) fn wait(&mut self, node: NodeId, wait: Wait) {
        self.continuation.push(Waiting { node, env: self.registers.env, wait });
    }

    /// Goes up with `value`, which the expression `from` has come to.
    #[inline(always)]
    pub(super) fn found(&mut self, value: Value, from: NodeId) -> Move {
        self.continuation.push_operand(value);
        Move::Up { from }
    }

    #[inline(always)]
    pub(super) fn rest_at(&mut self, node: NodeId, redex: impl Into<Redex>) -> Move {
        self.registers.control = Control { node, redex: redex.into() };
        Move::Rest
    }

    /// Rests at the redex that `with` makes of the last value found.
    #[inline(always)]
    pub(super) fn rest_with<R: Into<Redex>>(
        &mut self,
        node: NodeId,
        with: impl FnOnce(Value) -> R,
    ) -> Outcome<Move> {
        let value = self.continuation.pop_operand()?;
        Ok(self.rest_at(node, with(value)))
    }
}
