//! The fast path. A reader can skip this folder: it changes nothing but the time that a run takes.
//!
//! Most of a long run is watched by nobody, and most of its steps are lookups and sums as small as
//! `(- n 1)`. The long way, that operand makes the call wait, rests at `n`, rests at the
//! subtraction, and plugs the result back in. *In passing*, it is worked out on the spot, and the
//! clock is put forward by the two ticks that it would have taken.
//!
//! This file has its three entrances, one for each move of decomposition. `shortcut.rs` reads off the
//! text what can be done at each node, `operands.rs` finds values, and `control.rs` chooses and
//! applies. A call of the program's own procedure always comes to rest. The fast path may always
//! decline, and then the ordinary rules apply. It declines
//!
//! - anything but the plainest values, so errors and large numbers always go the long way;
//! - ticks beyond the *horizon*, where the run has been asked to pause;
//! - steps that the probe wants to see.
//!
//! A test runs programs both ways, and compares the states that they come to.

mod calculation;
mod control;
mod operands;
mod shortcut;

pub use super::primitive::Primitive;

use std::ops::ControlFlow;
use std::ops::ControlFlow::{Break, Continue};

use super::chapters::Series;
use super::{Clock, Machine, Move, Probe, Program, Wait};
use crate::syntax::{Kind, Node, NodeId};
use shortcut::Shortcut;

impl Machine {
    /// The move that follows the expression `id`, if its first steps can be taken at once.
    #[inline(always)]
    #[allow(clippy::wildcard_enum_match_arm, reason = "the fast path may decline any form")]
    pub(super) fn down_in_passing(
        &mut self,
        program: &Program,
        id: NodeId,
        node: &Node,
        probe: &impl Probe,
    ) -> Option<Move> {
        match node.kind {
            Kind::Variable(_) => {
                self.variable_in_passing(program, id, probe).then_some(Move::Up { from: id })
            }
            Kind::Call => self.call_in_passing(program, id, probe).then_some(Move::Up { from: id }),
            Kind::If(form) => self.branch_in_passing(program, form, node, probe).map(Move::Down),
            Kind::Cond => self.clauses_in_passing(program, node, id, probe),
            _ => None,
        }
    }

    /// Evaluates further operands for as long as they are small, and then the form itself if it can.
    /// Gives the next move, or else how many operands are done.
    #[inline(always)]
    pub(super) fn along_in_passing(
        &mut self,
        program: &Program,
        id: NodeId,
        node: &Node,
        first: u32,
        probe: &mut impl Probe,
    ) -> ControlFlow<Move, u32> {
        let operands = &node.children[first as usize..node.operands as usize];
        for (&operand, done) in operands.iter().zip(first..) {
            if !self.operand_in_passing(program, operand, probe) {
                return Continue(done);
            }
        }
        if let Kind::If(form) = node.kind
            && let Some(branch) = self.test_in_passing(program, form, node, probe)
        {
            return Break(Move::Down(branch));
        }
        if !probe.wants_operators() && self.apply_in_passing(program, node, probe) {
            return Break(Move::Up { from: id });
        }
        Continue(node.operands)
    }

    /// The move that follows a return, or the dropping of a statement's value, if that step can be
    /// taken at once. `id` and `wait` are those of the innermost waiting expression.
    #[inline(always)]
    pub(super) fn up_in_passing(
        &mut self,
        program: &Program,
        id: NodeId,
        wait: Wait,
        probe: &impl Probe,
    ) -> Option<Move> {
        if !matches!(wait, Wait::Return { .. } | Wait::Statement { .. })
            || !self.may_pass_unseen(probe)
        {
            return None;
        }
        if self.continuation.is_returning_to_operand()
            && !probe.follows_calls()
            && self.registers.world.tracing.is_none()
        {
            self.continuation.pop();
            self.registers.clock.add(Clock::STEP_OF_ENV);
            return Some(Move::Up { from: id });
        }
        let (Wait::Statement { index }, sequence) = (wait, &program.tree.nodes[id]) else {
            return None;
        };
        if program.tree.nodes[sequence.children[index as usize]].is_definition()
            || !self.continuation.waits_outside_innermost(leads_to_rest)
        {
            return None;
        }
        self.continuation.pop();
        self.continuation.drop_operands(self.continuation.top_operands(1));
        self.registers.clock.add(Clock::STEP_OF_SUBST);
        Some(self.part_of_series(sequence, id, Series::Sequence, index + 1))
    }

    /// Whether the steps of this small expression may be taken in passing.
    #[inline(always)]
    fn may_pass(&self, expression: NodeId, ticks: u64, probe: &impl Probe) -> bool {
        self.registers.clock.ticks + ticks <= self.horizon && probe.may_skip(expression)
    }

    /// Whether a return, a test or a discard may be taken in passing.
    #[inline(always)]
    fn may_pass_unseen(&self, probe: &impl Probe) -> bool {
        probe.may_skip_control() && self.registers.clock.ticks < self.horizon
    }

    /// Whether the machine will rest again before the top-level form ends, and so know its last redex.
    #[inline(always)]
    fn is_awaited(&self) -> bool {
        self.continuation.innermost().is_some_and(|waiting| leads_to_rest(waiting.wait))
    }
}

#[inline(always)]
fn leads_to_rest(wait: Wait) -> bool {
    use Wait::{ClauseTest, Conjunct, Disjunct, Operand, Return};
    matches!(
        wait,
        Return { .. } | Operand { .. } | ClauseTest { .. } | Conjunct { .. } | Disjunct { .. }
    )
}

/// The shortcut of each node.
#[derive(Clone, Default)]
pub struct Shortcuts(Vec<Shortcut>);
