//! The control: the expression that the next tick reduces, with the values that it needs.
//!
//! A *redex* is an expression whose parts are evaluated far enough for a rule to apply. In
//! `(* 2 (+ 3 4))` it is `(+ 3 4)`. There is one kind of redex for each rule, so `Redex` is also
//! the list of the rules. `decompose/` finds them, and `contract/` says what they do.

use super::*;
use crate::syntax::{
    BuiltinId, ConstantId, FormalsId, IfForm, IterationId, NodeId, Reach, RecordId, RefusalId,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Control {
    /// The expression of the program that the redex is.
    pub node: NodeId,
    pub redex: Redex,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
#[rustfmt::skip]
pub enum Redex {
    /// No expression: the run has not begun, or is over.
    Start,

    // Variables. With environments all are looked up. Substitution tells them apart.

    /// A variable that substitution has already replaced, or that names its own procedure.
    LookUp { value: Value },
    /// A variable that substitution keeps as a defined name.
    DefinedName { value: Value },
    /// The operator of a call: a global that holds a procedure which goes by another name.
    Alias { value: Value },
    /// A variable that holds an argument passed by name.
    Argument { expression: NodeId, written_in: FrameId },
    /// A variable whose definition is deferred. Substitution has kept it as a name.
    Definiens { expression: NodeId, written_in: FrameId },
    /// A variable that has no value.
    Unbound,
    Define { value: Value },
    DefineRecord { record: RecordId },
    DefineValues { formals: FormalsId, value: Value },
    Assign { value: Value },

    // Procedures and frames.

    Lambda,
    /// The parts are the operator and the arguments. It is a built-in only if they have keywords.
    Call { parts: Operands },
    /// A curried procedure with only some of its arguments, which substitution takes for a value.
    Partial { parts: Operands },
    /// The call of a thunk whose body the term already shows in its place.
    Open { parts: Operands },
    Let { values: Operands },
    /// A `let` whose expressions may each have several values.
    Receive { formals: FormalsId, values: Operands },
    /// A named `let` or a `do`.
    Loop { values: Operands },
    /// A loop over sequences, with its accumulators and what remains of each sequence.
    Turn { iteration: IterationId, values: Operands },
    /// A program with parameters.
    Program,
    /// The value of the innermost activation, which is about to leave its frame.
    Return { value: Value },

    // Built-ins and data.

    /// The parts are the arguments, after the operator if that is an expression.
    Apply { builtin: BuiltinId, parts: Operands, arguments: Operands },
    /// A call of a built-in whose result substitution writes just as it wrote the call: `(list 1 2)`.
    Construct { builtin: BuiltinId, parts: Operands, arguments: Operands },
    /// A quasi-quotation, with the values for its holes.
    Template { template: ConstantId, values: Operands },
    Delay,
    Stream { head: Value },

    // Choices and sequences. An index counts the children of the node.

    If { form: IfForm, test: Value },
    Cond { index: u32, test: Value },
    Case { key: Value },
    /// A match, of which the clauses before the child `first` have been dropped.
    Match { first: u32, subjects: Operands },
    /// The values are the subjects of a match, and then that of a clause's guard.
    Guard { index: u32, values: Operands },
    And { index: u32, test: Value },
    Or { index: u32, test: Value },
    /// A sequence whose statement has a value, which nothing uses.
    Discard { index: u32, value: Value },
    /// A sequence, `and` or `or` of one part, or a `cond` that starts with `else`.
    Unwrap { remaining: NodeId },
    /// One of those with no parts, which stands for this value.
    Empty { value: Value },
    /// An expression that had to fail, and has a value, which is the last of these.
    MissedError { values: Operands },
    /// Text that was not read, since it could not be run.
    Refused { refusal: RefusalId },
    /// A value that is to meet its contract. The parts are an `Obligation` and the value.
    Monitor { parts: Operands },

    // Control.

    /// The call of a built-in that works on the continuation.
    Operate { operator: Operator, parts: Operands },
    /// A call of a control operator whose result substitution writes just as it wrote the call.
    OperateInPlace { operator: Operator, parts: Operands },
    /// `let/cc` or `let/ec`.
    Capture { reach: Reach },
    /// A form that puts something in force for its body.
    Enter { values: Operands },
    /// The value of the innermost extent's body.
    Leave { value: Value },
    /// The value of a call that a rule has made, and waits for.
    Proceed { value: Value },
    /// An `amb`, of which the alternatives before this one have failed.
    Choose { index: u32 },

    // Sums.

    EmptySum { from: Value, to: Value },
    FirstTerm { from: Value, to: Value },
    NextTerm { sum: SumId },
    /// Substitution starts a sum with its first term, not with 0, so it has nothing to add.
    AddFirstTerm { sum: SumId, term: Value },
    AddTerm { sum: SumId, term: Value },
    FinishSum { sum: SumId },
}

/// What a redex has already evaluated, and where that is kept.
pub(super) enum Parts {
    None,
    /// In its own fields. If it has several, this is the rightmost.
    Value(Value),
    /// With the continuation, since there can be any number of them.
    Operands(Operands),
}

impl Redex {
    /// Whether `model` counts the tick that contracts this redex. Substitution counts exactly the
    /// ticks that change its term. Environments count those that look something up, make something
    /// or choose, and pass over those that only tidy the term, such as dropping a statement's
    /// value.
    #[inline]
    pub fn is_step_of(&self, model: Model) -> bool {
        use Redex::*;
        match self {
            Start | Monitor { .. } => false,

            LookUp { .. } | Argument { .. } | Define { .. } | DefineRecord { .. } => {
                model == Model::Env
            }
            Lambda | Return { .. } | Construct { .. } | AddFirstTerm { .. } => model == Model::Env,

            DefineValues { .. } | Open { .. } | Delay | Stream { .. } => model == Model::Env,
            OperateInPlace { .. } | Enter { .. } | Partial { .. } => model == Model::Env,

            Alias { .. } | Discard { .. } | Unwrap { .. } | Empty { .. } => model == Model::Subst,

            DefinedName { .. } | Definiens { .. } | Unbound | Assign { .. } => true,
            Call { .. } | Let { .. } | Loop { .. } | Turn { .. } | Program => true,
            Apply { .. } | Template { .. } | Receive { .. } | Operate { .. } => true,
            Capture { .. } | Leave { .. } | Proceed { .. } | Choose { .. } => true,
            If { .. } | Cond { .. } | Case { .. } | And { .. } | Or { .. } => true,
            MissedError { .. } | Refused { .. } | Match { .. } | Guard { .. } => true,
            EmptySum { .. } | FirstTerm { .. } | NextTerm { .. } => true,
            AddTerm { .. } | FinishSum { .. } => true,
        }
    }

    /// The sum that this redex belongs to, which is the innermost one under way.
    pub fn sum(self) -> Option<SumId> {
        use Redex::*;
        match self {
            NextTerm { sum } | FinishSum { sum } => Some(sum),
            AddFirstTerm { sum, .. } | AddTerm { sum, .. } => Some(sum),

            // The first term begins its sum only as it is contracted.
            FirstTerm { .. } | EmptySum { .. } | Start | Refused { .. } => None,
            LookUp { .. } | DefinedName { .. } | Alias { .. } | Argument { .. } | Unbound => None,
            Definiens { .. } | Partial { .. } | Monitor { .. } => None,
            Define { .. } | DefineRecord { .. } | Assign { .. } | Turn { .. } => None,
            Lambda | Call { .. } | Let { .. } | Loop { .. } | Program | Return { .. } => None,
            Apply { .. } | Construct { .. } | Template { .. } | Delay | Stream { .. } => None,
            If { .. } | Cond { .. } | Case { .. } | And { .. } | Or { .. } => None,
            Discard { .. } | Unwrap { .. } | Empty { .. } | MissedError { .. } => None,
            DefineValues { .. } | Open { .. } | Receive { .. } | Choose { .. } => None,
            Operate { .. } | OperateInPlace { .. } | Capture { .. } => None,
            Enter { .. } | Leave { .. } | Proceed { .. } | Match { .. } | Guard { .. } => None,
        }
    }

    pub(super) fn parts(self) -> Parts {
        use Redex::*;
        match self {
            Start | DefineRecord { .. } | Refused { .. } => Parts::None,
            Lambda | Program | Delay | Unwrap { .. } | Empty { .. } => Parts::None,
            NextTerm { .. } | FinishSum { .. } | Capture { .. } | Choose { .. } => Parts::None,

            LookUp { value } | DefinedName { value } | Alias { value } => Parts::Value(value),
            Define { value } | Assign { value } | Return { value } => Parts::Value(value),
            Discard { value, .. } | DefineValues { value, .. } => Parts::Value(value),
            Leave { value } | Proceed { value } => Parts::Value(value),
            Argument { expression, written_in } | Definiens { expression, written_in } => {
                Parts::Value(Value::Thunk(expression, written_in))
            }
            Unbound => Parts::Value(Value::Unassigned),
            Stream { head } => Parts::Value(head),
            If { test, .. } | Cond { test, .. } => Parts::Value(test),
            And { test, .. } | Or { test, .. } => Parts::Value(test),
            Case { key } => Parts::Value(key),
            EmptySum { to, .. } | FirstTerm { to, .. } => Parts::Value(to),
            AddFirstTerm { term, .. } | AddTerm { term, .. } => Parts::Value(term),

            Call { parts } | Apply { parts, .. } | Construct { parts, .. } => {
                Parts::Operands(parts)
            }
            Let { values } | Loop { values } | Template { values, .. } => Parts::Operands(values),
            MissedError { values } | Receive { values, .. } | Enter { values } => {
                Parts::Operands(values)
            }
            Match { subjects: values, .. } | Guard { values, .. } => Parts::Operands(values),
            Turn { values, .. } | Partial { parts: values } => Parts::Operands(values),
            Monitor { parts } => Parts::Operands(parts),
            Open { parts } | Operate { parts, .. } | OperateInPlace { parts, .. } => {
                Parts::Operands(parts)
            }
        }
    }
}
