//! The fast path. A reader can skip this folder: it changes nothing but the time that a run takes.
//!
//! Most of a long run is watched by nobody, and most of its steps are lookups and sums as small as
//! `(- n 1)`. The long way, that operand makes the call wait, rests at `n`, rests at the
//! subtraction, and plugs the result back in. *In passing*, it is worked out on the spot, and the
//! clock is put forward by the two ticks that it would have taken.
//!
//! `shortcut.rs` reads off the text what can be done at each node, `operands.rs` finds values, and
//! `control.rs` returns, chooses and applies. A call of the program's own procedure always comes to
//! rest. Each time that it is asked the fast path may decline, and then the ordinary rules apply.
//! It declines
//!
//! - anything but the plainest values, so errors and large numbers always go the long way;
//! - ticks beyond the *horizon*, where the run has been asked to pause;
//! - steps that the probe wants to see.
//!
//! A test runs programs both ways, and compares the states that they come to.

mod calculation;
mod control;
mod operands;
mod primitive;
mod shortcut;

pub use primitive::Primitive;
pub use shortcut::Shortcuts;

use super::*;
use crate::syntax::NodeId;

impl Machine {
    /// Whether the steps of this small expression may be taken in passing.
    #[inline(always)]
    fn may_pass(&self, expression: NodeId, ticks: u64, probe: &impl Probe) -> bool {
        self.registers.clock.ticks + ticks <= self.horizon && probe.may_skip(expression)
    }

    /// Whether one step of another kind may be.
    #[inline(always)]
    fn may_pass_unseen(&self, probe: &impl Probe) -> bool {
        probe.may_skip_control() && self.registers.clock.ticks < self.horizon
    }

    /// If so, the machine will rest again before the form ends, and so will know its last redex.
    #[inline(always)]
    fn is_awaited(&self) -> bool {
        self.continuation.innermost().is_some_and(|waiting| {
            matches!(
                waiting.wait,
                Wait::Return { .. }
                    | Wait::Operand { .. }
                    | Wait::ClauseTest { .. }
                    | Wait::Conjunct { .. }
                    | Wait::Disjunct { .. }
            )
        })
    }
}
