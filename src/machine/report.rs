//! How a run reports what it does, to whoever is watching.
//!
//! Each tick reports one `Step`, and then the events that follow from it. The tick that calls `f`
//! in `(+ 1 (f 2))`, where `f` is `(lambda (n) n)`, reports:
//!
//!     Step(Call)    which procedure, on what, in which frame
//!     Framed        that frame now exists
//!     Entered       an activation has begun
//!     CallBegan     it is a call, with none outside it
//!     Reached       decomposition has come to the body, `n`
//!
//! Sentences, searches, highlights and JSON are all made from these. A watcher is a `Probe`, and
//! is no part of the state. The machine is compiled once for each type of probe, so the events
//! that one ignores cost it nothing.

use super::*;
use crate::syntax::{NodeId, Symbol};

#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub enum Event<'a> {
    Step(Step),

    /// A frame that the user can see was made, for a call of this procedure if there is one.
    Framed { frame: NewFrame, callee: Option<ClosureId> },
    Defined { place: Place, name: Symbol, value: Value },
    Assigned { place: Place, name: Symbol },
    /// A procedure that had no name goes by that of this variable from now on.
    Named(Owner),
    MadeProcedure,
    Matched(&'a Matching),
    /// A built-in has changed data in place.
    Mutated,

    Entered(Activation),
    /// This activation has ended, and so have its tail calls. Their value is `Produced` next.
    Returned { activation: ActivationId },
    /// They have ended without one, because an error was caught outside them, or a continuation
    /// has dropped them.
    Abandoned { activation: ActivationId },
    CallBegan(Beginning),
    /// The call at this level has ended, and so have its tail calls. An error leaves no value.
    CallEnded { level: usize, value: Option<Value>, at: Clock },
    /// A call of a built-in was replaced by the right side of a rewrite rule, with this much
    /// waiting. The call is the user's, or else part of another rule.
    Unfolded { depth: Depth, is_users_call: bool },

    /// The redex was replaced by a value.
    Produced { value: Value, position: Position },
    Displayed(&'a str),

    /// An error or a value was raised, whether or not anything catches it. An error has its cause.
    #[allow(dead_code, reason = "only the tests word an error that nothing catches")]
    Raised(Option<Cause>),

    CheckBegan { number: CheckNumber, node: NodeId },
    CheckEnded { number: CheckNumber, verdict: &'a Verdict },

    /// Decomposition has gone down into this expression.
    Reached(NodeId),
    /// It has evaluated all the parts of this call. Only a probe that asks is told.
    Calling { call: NodeId, operator: Value },
    /// It has gone up with a value, into a continuation this deep.
    Plugged { depth: Depth },
    /// A top-level form has finished. The line that prints its value is empty if there is none.
    Finished { line: &'a str },
}

pub trait Probe {
    fn notice(&mut self, event: Event, heap: &Heap);

    /// Whether it reads `Event::Step`. If not, a rule may spare the work of describing itself.
    fn wants_steps(&self) -> bool {
        true
    }

    /// Whether it reads `Event::Calling`.
    #[inline]
    fn wants_operators(&self) -> bool {
        false
    }

    /// Whether it must hear of each call that a jump drops or puts back. If not, a jump takes the
    /// same time at any depth.
    fn follows_calls(&self) -> bool {
        true
    }

    /// Whether the fast path may take the steps of this small expression and report none of them.
    /// Such an expression calls no procedure of the program's, and changes and prints nothing.
    fn may_skip(&self, _expression: NodeId) -> bool {
        false
    }

    /// Whether the fast path may also take returns, tests, discards and quick built-ins unreported.
    fn may_skip_control(&self) -> bool {
        false
    }

    /// Whether the fast path's copy of a built-in may stand in for it. Only the test that compares
    /// the two says no.
    fn may_apply_quickly(&self) -> bool {
        true
    }

    /// Whether the run should pause at the next redex.
    fn is_triggered(&self) -> bool {
        false
    }
}

/// All who watch a tick at a time share one copy of the machine, since their speed does not matter.
impl Probe for &mut dyn Probe {
    fn notice(&mut self, event: Event, heap: &Heap) {
        (**self).notice(event, heap);
    }

    fn may_apply_quickly(&self) -> bool {
        (**self).may_apply_quickly()
    }
}

/// Watches nothing, and costs nothing.
impl Probe for () {
    #[inline]
    fn notice(&mut self, _: Event, _: &Heap) {}

    #[inline]
    fn wants_steps(&self) -> bool {
        false
    }

    #[inline]
    fn follows_calls(&self) -> bool {
        false
    }

    #[inline]
    fn may_skip(&self, _: NodeId) -> bool {
        true
    }

    #[inline]
    fn may_skip_control(&self) -> bool {
        true
    }
}
