//! What a rule says about the step that it takes: what it worked on, and what it decided.
//!
//! Every rule reports a `Step`, even where a model does not count that tick among its own steps.
//!
//! The sentence under the term is made from the `Step`, so it cannot disagree with the machine.
//! Values and operands are those of the state *before* the step.

use super::{
    ActivationKind, CapturedId, ClosureId, Connective, Depth, ExtentKind, FrameId, Operands,
    Operator, ResumptionKind, Sought, Stuck, Value, Wait,
};
use crate::syntax::{
    BuiltinId, ControlForm, FormalsId, IfForm, NodeId, RecordId, ScopeId, Symbol, VariableId,
};

#[derive(Clone, Copy, Debug, PartialEq)]
#[rustfmt::skip]
pub enum Step {
    LookUp { variable: Sought, value: Value },
    /// The variable holds an expression that was passed by name, or deferred.
    EvaluateArgument {
        variable: Sought,
        expression: NodeId,
        written_in: FrameId,
        evaluated_in: FrameId,
    },
    Define { name: Symbol, value: Value, frame: FrameId },
    DefineRecord { record: RecordId, frame: FrameId },
    DefineValues { formals: FormalsId, value: Value, frame: FrameId },
    Assign { variable: Sought, old: Value, new: Value },

    /// Under dynamic scope a procedure remembers no frame.
    MakeProcedure { scope: ScopeId, remembers: Option<FrameId> },
    Call { callee: ClosureId, arguments: Operands, frame: NewFrame },
    ApplyInPart { parts: Operands, missing: usize },
    /// A default that is a literal needs no frame.
    AddDefault { callee: ClosureId, parameter: VariableId, default: NodeId, frame: Option<NewFrame> },
    CallDerived { parts: Operands },
    Bind { values: Operands, frame: NewFrame },
    Receive { formals: FormalsId, values: Operands, frame: NewFrame },
    StartLoop { frame: NewFrame },
    Turn(Turn),
    StartProgram { frame: NewFrame },
    Return { kind: ActivationKind, value: Value, out_of: FrameId, to: FrameId },

    Apply { builtin: BuiltinId, arguments: Operands },
    FillTemplate { values: Operands },
    Delay { expression: NodeId, frame: FrameId },

    If { form: IfForm, test: Test, branch: Branch },
    Cond { test: Test },
    Case { key: Value, clause: Option<NodeId> },
    /// This clause is the first that fits. `Event::Matched` follows, with the details.
    Match { clause: NodeId, frame: NewFrame },
    /// A pattern of this clause has met an error.
    FailInPattern { clause: NodeId },
    Guard { test: Test },
    Connective { connective: Connective, test: Test, decision: Decision },
    Discard { value: Value },
    /// A form had nothing to choose between.
    Simplify,

    /// What waits becomes a value, which is passed to a procedure or bound in a new frame.
    Capture { receiver: Receiver },
    /// A continuation is called on these values.
    Jump { values: Operands, to: Option<CapturedId>, detour: Option<Detour> },
    /// Without a catcher, the run fails.
    Raise { value: Value, catcher: Option<Catcher>, detour: Option<Detour> },
    /// The thunk of a built-in is about to be called.
    Enclose { operator: Operator },
    Enter { form: ControlForm, values: Operands },
    Leave { extent: ExtentKind, node: NodeId, value: Value },
    Proceed { resumption: ResumptionKind, value: Value },
    CheckContract,
    ReadParameter { value: Value, set_by: Option<NodeId> },
    SetParameter { old: Value, new: Value },
    /// `amb` tries an alternative, and has `others` more.
    Choose { alternative: NodeId, others: usize },
    /// An `amb` has no alternative, and goes back to the latest `amb` that has, if there is one.
    Backtrack { to: Option<NodeId> },

    EmptySum { index: VariableId, from: Value, to: Value },
    /// The term in which the index is `at`, after `finished` others.
    StartTerm { index: VariableId, at: Value, finished: usize, frame: NewFrame },
    AddTerm { term: Value, so_far: Value },
    FinishSum { index: VariableId, last: Value, total: Value },

    Stuck(Stuck),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Receiver {
    Procedure(Value),
    Frame(NewFrame),
}

/// What a loop over sequences finds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Turn {
    GoesOn {
        sequences: usize,
    },
    RunsOut(Value),
    /// The loop's accumulator has this value, which no further turn could change.
    Decided(Value),
    /// The loop was given this value, which is no sequence.
    Fails(Value),
}

/// A thunk of a `dynamic-wind` that must be called on the way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Detour {
    Leaving(Value),
    Entering(Value),
}

/// The waiting expression that takes what is raised.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Catcher {
    pub node: NodeId,
    pub wait: Wait,
    pub depth: Depth,
}

/// A frame that a step makes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NewFrame {
    /// The N of the frame's name `EN`.
    pub number: u64,
    pub scope: ScopeId,
    pub parent: FrameId,
}

/// The value of a test, and what it counted as.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Test {
    pub value: Value,
    pub is_true: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Branch {
    First(NodeId),
    Second(NodeId),
    Neither,
}

/// What the test of one part of `and` or `or` comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decision {
    GoesOn,
    SkipsTheRest,
    IsLast,
}
