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

use super::*;
use crate::syntax::NodeId;

/// Seven bytes count the ticks of decades, and keep a waiting expression to two words.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ActivationId([u8; 7]);

impl ActivationId {
    /// The activation that the present tick begins. No tick begins more than one.
    #[inline]
    pub(super) fn beginning_at(clock: Clock) -> ActivationId {
        let [low @ .., _] = clock.ticks.to_le_bytes();
        ActivationId(low)
    }

    /// The count of ticks just after the step that began it.
    pub fn tick(self) -> u64 {
        let mut bytes = [0; 8];
        bytes[..7].copy_from_slice(&self.0);
        u64::from_le_bytes(bytes)
    }
}

impl std::fmt::Debug for ActivationId {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "#{}", self.tick())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActivationKind {
    /// The body of a procedure.
    Call,
    /// The body of a `let`, a loop or a term of a sum.
    Let,
    /// An argument that was passed by name.
    Argument,
    /// The expression of a promise that is being forced.
    Promise,
}

impl ActivationKind {
    /// Whether it made a frame of its own. Only these can hand their return on to a tail call.
    #[inline]
    pub fn is_body(self) -> bool {
        match self {
            ActivationKind::Call | ActivationKind::Let => true,
            ActivationKind::Argument | ActivationKind::Promise => false,
        }
    }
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
pub struct Beginning {
    /// Absent if it is put back, since only its frame has been kept.
    pub callee: Option<ClosureId>,
    pub frame: FrameId,
    /// How many calls wait outside it.
    pub level: usize,
    /// Whether it takes the place of the call that made it.
    pub is_tail: bool,
    /// How much waits, its own return included.
    pub depth: Depth,
    pub at: Clock,
}

/// A call that waits at some depth. Two moments that have the same one are in the same call, and
/// that has made no tail call between them. If only `activation` is the same, it has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Foothold {
    pub activation: ActivationId,
    pub frame_number: u64,
}

/// An activation that has not returned, together with the tail calls that it has made.
#[derive(Clone, Copy, Debug)]
pub struct OpenActivation {
    pub id: ActivationId,
    /// `Call` if any of them is a call.
    pub kind: ActivationKind,
    /// The expression that began the first of them.
    pub site: NodeId,
    /// The frame of the latest of them.
    pub frame: FrameId,
    /// The frame of the expression that waits for the value.
    pub returns_to: FrameId,
}

impl Machine {
    /// Innermost first.
    pub fn activations(&self) -> impl Iterator<Item = OpenActivation> {
        let frames_outside = self.layers().skip(1).map(|layer| layer.env).chain([self.outermost()]);
        self.layers().zip(frames_outside).filter_map(|(layer, returns_to)| {
            let Wait::Return { kind, activation } = layer.wait else { return None };
            Some(OpenActivation {
                id: activation,
                kind,
                site: layer.node,
                frame: layer.env,
                returns_to,
            })
        })
    }

    /// The return of a call has just stopped waiting.
    #[inline(always)]
    pub(super) fn report_end_of_call(&self, value: Option<Value>, probe: &mut impl Probe) {
        let level = self.continuation.calls();
        probe.notice(Event::CallEnded { level, value, at: self.registers.clock }, &self.heap);
    }

    /// How many of them are calls.
    pub fn calls_waiting(&self) -> usize {
        self.continuation.calls()
    }
}
