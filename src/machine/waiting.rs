//! Waiting expressions, and the small types that they hold. `continuation/` keeps their stack.

use super::{CheckNumber, Clock, FrameId};
use crate::syntax::{NodeId, index_type};

/// An expression that waits for a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Waiting {
    pub node: NodeId,
    /// The frame in which the expression goes on.
    pub env: FrameId,
    pub wait: Wait,
}

// Deep recursion keeps millions of these.
const _: () = assert!(size_of::<Waiting>() == 16);

/// What an expression waits for. An `index` counts the children of its node, and `held` counts the
/// values that it keeps on the stack of operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Wait {
    // Chapter 1.

    /// The next operand.
    Operand { held: u32 },
    /// The value of a body, which then leaves its frame by a step of its own.
    Return { kind: ActivationKind, activation: ActivationId },
    /// A term of a sum.
    Summand { sum: SumId },

    // The later chapters.

    /// A statement of a sequence, short of the last.
    Statement { index: u32 },
    /// The test of a clause of `cond`.
    ClauseTest { index: u32 },
    /// A part of `and`, short of the last.
    Conjunct { index: u32 },
    /// A part of `or`, short of the last.
    Disjunct { index: u32 },
    /// The default for an argument that a call has left out. The call's other parts are held.
    Default { held: u32 },
    /// The guard of a clause of a match, in that clause's frame. The subjects are held.
    Guard { index: u16, subjects: u8 },
    /// A body, during which something is in force. `Layer::extent` decodes what is held.
    Extent { kind: ExtentKind, held: Count },
    /// A call that a rule has made, after which the rule goes on. `Layer::resumption` decodes that.
    Resumption { kind: ResumptionKind, held: Count },
    /// An expression that must fail. The operands before it say how.
    ExpectedError { index: u32 },
    /// The expression of a check, whose value or error is the verdict.
    Check { number: CheckNumber },
    /// The result of a call, which must meet a contract. The parts of an `Obligation` are held.
    Contract,
    /// An expression of the debugger's. Neither its value nor its failure goes any further.
    Trial,
}

impl Wait {
    /// Whether this is the wait of a raise whose handler is running.
    pub fn is_handling(self) -> bool {
        matches!(self, Wait::Extent { kind: ExtentKind::Handling, .. })
    }

    /// Whether the waiting expression affects what happens inside it, as a handler does.
    pub fn is_extent(self) -> bool {
        matches!(
            self,
            Wait::Extent { .. } | Wait::ExpectedError { .. } | Wait::Check { .. } | Wait::Trial
        )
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
    /// Whether the activation made a frame of its own. Only then can a tail call take its return.
    #[inline]
    pub fn is_body(self) -> bool {
        match self {
            ActivationKind::Call | ActivationKind::Let => true,
            ActivationKind::Argument | ActivationKind::Promise => false,
        }
    }
}

/// The tick that began an activation. Seven bytes last for decades, and keep `Waiting` small.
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

index_type!(SumId);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExtentKind {
    Catch,
    Parameters,
    Wind,
    Handler,
    Handling,
    Escape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResumptionKind {
    Give,
    Call,
    Consume,
    Reenter,
    Unwind,
    MakeParameter,
    Parameterize,
}

/// A number kept as bytes, which need no alignment and so keep a waiting expression to two words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count(pub(super) [u8; 4]);

/// Consecutive evaluated operands. `Machine::values` gives them, until a step uses them up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operands {
    pub(super) start: u32,
    pub(super) len: u32,
}

#[allow(clippy::len_without_is_empty, reason = "operands are only ever counted")]
impl Operands {
    #[inline]
    pub fn len(self) -> usize {
        self.len as usize
    }

    pub(super) fn count(self) -> Count {
        Count(self.len.to_le_bytes())
    }

    /// These operands without the first `count`.
    #[inline]
    pub fn skip(self, count: usize) -> Operands {
        let count = count.min(self.len()) as u32;
        Operands { start: self.start + count, len: self.len - count }
    }

    #[inline]
    pub(super) fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.start as usize + self.len()
    }
}

/// How much is waiting. The deeper of two moments has more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Depth(pub(super) usize);

impl Depth {
    pub const NOTHING: Depth = Depth(0);

    /// The depth of what waits for an expression of this depth.
    pub fn outside(self) -> Depth {
        Depth(self.0.saturating_sub(1))
    }

    pub fn waiting_expressions(self) -> usize {
        self.0
    }
}
