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
//! that one ignores cost it nothing. Each type also adds to the build, so most share a `Skim`.

use super::{
    ActivationId, ActivationKind, Cause, CheckNumber, Clock, ClosureId, Depth, FrameId, Heap,
    Machine, Matching, NewFrame, Owner, Place, Position, Step, Value, Verdict,
};
use crate::syntax::{Kind, Node, NodeId, Symbol};

#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub enum Event<'a> {
    Step(Step),

    /// A frame that the user can see was made, for a call of this procedure if there is one.
    Framed { frame: NewFrame, callee: Option<ClosureId> },
    Defined { place: Place, name: Symbol, value: Value },
    Assigned { place: Place, name: Symbol },
    /// A procedure that had no name goes by this variable's name from now on.
    Named(Owner),
    MadeProcedure,
    Matched(&'a Matching),
    /// A built-in has changed data in place.
    Mutated,

    Entered(Activation),
    /// This activation has ended, and so have its tail calls. Their value is `Produced` next.
    Returned { activation: ActivationId },
    /// This activation and its tail calls have ended with no value, because an error was caught
    /// outside them, or a continuation has dropped them.
    Abandoned { activation: ActivationId },
    CallBegan(CallStart),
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
    /// Decomposition has evaluated all the parts of this call. Only a probe that asks is told.
    Calling { call: NodeId, operator: Value },
    /// Decomposition has gone up with a value, into a continuation this deep.
    Plugged { depth: Depth },
    /// A top-level form has finished. The line that prints its value is empty if there is none.
    Finished { line: &'a str },
}

/// An activation, as it begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Activation {
    pub id: ActivationId,
    pub kind: ActivationKind,
    /// The activation whose return will end this one: itself, unless it is in tail position.
    pub returns_as: ActivationId,
}

/// A call of a procedure, as it begins or as a continuation puts it back.
#[derive(Clone, Copy, Debug)]
pub struct CallStart {
    /// The procedure, or `None` for a call that is put back, of which only the frame is kept.
    pub callee: Option<ClosureId>,
    pub frame: FrameId,
    /// How many calls wait outside this call.
    pub level: usize,
    /// Whether this call takes the place of its caller.
    pub is_tail: bool,
    /// How much waits, the call's own return included.
    pub depth: Depth,
    pub at: Clock,
}

pub trait Probe {
    fn notice(&mut self, event: Event, heap: &Heap);

    /// Whether the probe reads `Event::Step`. If not, a rule may spare the work of describing itself.
    fn wants_steps(&self) -> bool {
        true
    }

    /// Whether the probe reads `Event::Calling`.
    #[inline]
    fn wants_operators(&self) -> bool {
        false
    }

    /// Whether the probe must hear of each return, and of each call that a jump drops or puts back.
    /// If not, a jump takes the same time at any depth.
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

    /// Whether the run should pause at the next redex.
    fn is_triggered(&self) -> bool {
        false
    }

    /// This probe as a `dyn Probe`, so that a rare rule is compiled once for all types of probe.
    fn erased(&mut self) -> &mut dyn Probe
    where
        Self: Sized,
    {
        self
    }
}

impl Machine {
    #[inline(always)]
    pub(super) fn report(&self, step: Step, probe: &mut impl Probe) {
        probe.notice(Event::Step(step), &self.heap);
    }

    /// Reports the operator of a call whose parts have all been evaluated.
    #[inline(always)]
    pub(super) fn report_operator(&self, id: NodeId, node: &Node, probe: &mut impl Probe) {
        if probe.wants_operators() && node.kind == Kind::Call {
            let operator = self.values(self.continuation.top_operands(node.operands))[0];
            probe.notice(Event::Calling { call: id, operator }, &self.heap);
        }
    }
}

/// The probes whose speed does not matter share one copy of the machine, which has no fast path.
impl Probe for &mut dyn Probe {
    fn notice(&mut self, event: Event, heap: &Heap) {
        (**self).notice(event, heap);
    }

    fn follows_calls(&self) -> bool {
        (**self).follows_calls()
    }

    fn is_triggered(&self) -> bool {
        (**self).is_triggered()
    }

    fn erased(&mut self) -> &mut dyn Probe {
        *self
    }
}

/// A probe that passes on only what is printed, the verdicts of checks, and perhaps the start and
/// the end of each call. The machine runs at nearly full speed for it.
pub struct Skim<'a> {
    probe: &'a mut dyn Probe,
    follows_calls: bool,
    is_triggered: bool,
}

impl<'a> Skim<'a> {
    pub fn output(probe: &'a mut dyn Probe) -> Self {
        Skim { is_triggered: probe.is_triggered(), probe, follows_calls: false }
    }

    pub fn calls(probe: &'a mut dyn Probe) -> Self {
        Skim { follows_calls: true, ..Skim::output(probe) }
    }
}

impl Probe for Skim<'_> {
    #[inline(always)]
    fn notice(&mut self, event: Event, heap: &Heap) {
        use Event::{CallBegan, CallEnded, CheckBegan, CheckEnded, Displayed, Finished};
        if matches!(event, Displayed(_) | Finished { .. } | CheckBegan { .. } | CheckEnded { .. })
            || (self.follows_calls && matches!(event, CallBegan(_) | CallEnded { .. }))
        {
            self.probe.notice(event, heap);
            self.is_triggered = self.probe.is_triggered();
        }
    }

    #[inline]
    fn wants_steps(&self) -> bool {
        false
    }

    #[inline]
    fn follows_calls(&self) -> bool {
        self.follows_calls
    }

    #[inline]
    fn may_skip(&self, _: NodeId) -> bool {
        true
    }

    #[inline]
    fn may_skip_control(&self) -> bool {
        true
    }

    #[inline]
    fn is_triggered(&self) -> bool {
        self.is_triggered
    }
}

/// The probe that watches nothing, and costs nothing.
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
