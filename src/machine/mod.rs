//! The one evaluator, in chapters. `docs/machine.md` is its guide, with a trace to follow.
//!
//! It is a CESK machine (Felleisen and Friedman, 1987): an interpreter that keeps its own stack, so
//! that it can stop after any step. Halfway through `(bind a 2 (+ 1 (* a 3)))` its state is:
//!
//!     Control         (* 2 3), the redex: the next expression that a rule can reduce
//!     Environment     a frame that binds a to 2
//!     Store           the heap, which holds frames, closures and data
//!     Kontinuation    what waits for the value: (+ 1 □), and then the return out of a's frame
//!
//! A *tick* contracts the redex by its rule, and then decomposes the result to find the next redex.
//! Chapter 1 runs Bindex, `lambda` and `sigma`. It is this file, `decompose.rs`, `contract.rs`,
//! `frames.rs` and `sums.rs`. A call that leads out of those can be passed over: it serves a *later*
//! chapter, or keeps accounts, or tells the `probe`, which only watches. These are taken for granted:
//!
//!     Node       an expression: a `Kind` and children, of which the first few are operands. A call's
//!                parts are operands, as are `bind`'s value and `sigma`'s bounds. A body never is.
//!     Frame      a slot for each variable of a `Scope`, and a parent frame
//!     Closure    a lambda, and the frame in which it was evaluated
//!     Operands   a run of evaluated operands, on a stack beside the waiting expressions
//!     Waiting    an expression with a hole, its frame, and a `Wait` that says what the hole is for:
//!                the next `Operand`, the `Return` of a body's value, or a sum's `Summand`

pub struct Machine {
    program: Rc<Program>,
    limits: Limits,

    // These three are the state of the run, which is what a snapshot copies.
    registers: Registers,
    heap: Heap,
    continuation: Continuation,

    purpose: Purpose,
    /// The last tick that the fast path may take without coming to rest.
    horizon: u64,
    meter: Meter,
    /// How many predicates of contracts are running inside the present tick.
    nested_checks: u32,
}

/// The parts of the state that have a fixed size.
#[derive(Clone)]
struct Registers {
    control: Control,
    /// The frame in which the redex is evaluated.
    env: FrameId,
    clock: Clock,
    halt: Option<Halt>,
    /// The value of the latest top-level expression.
    answer: Value,
    /// The frame in which top-level expressions wait. As a rule it is the global one.
    outermost: FrameId,
    frames_made: u64,

    // The rest serve the later chapters and the views.
    /// The index of the top-level form being evaluated.
    form: usize,
    /// The global that the top-level form defines, if it is a definition.
    defining: Option<GlobalId>,
    /// The latest `Choice` of an `amb`, or the empty list.
    choices: Value,
    checks: Tally,
    /// The latest frames, by their numbers modulo 64. The diagram shows them even as garbage.
    recent_frames: [FrameId; 64],
    /// The sum that has ended last, until another begins.
    finished_sum: Option<Sum>,
    world: World,
    last_slow_tick: Clock,
}

#[derive(Clone, Debug)]
pub enum Halt {
    Finished,
    Failed(Rc<Diagnostic>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Control {
    /// The expression of the program that the redex stands for.
    pub node: NodeId,
    pub redex: Redex,
}

/// There is one kind of redex for each rule. It carries the values that the rule needs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
#[rustfmt::skip]
pub enum Redex {
    /// No expression: the run has not begun, or is over.
    Start,
    /// `x`
    LookUp { value: Value },
    /// `(lambda (x) e)`
    Lambda,
    /// `(f v …)`. The parts are the operator and the arguments.
    Call { parts: Operands },
    /// `(bind x v e)`
    Let { values: Operands },
    /// `(bindex (x …) e)`, a whole program with parameters.
    Program,
    /// The value of a body, which is about to leave the body's frame.
    Return { value: Value },
    /// `(+ v v)`. The parts are the arguments, after the operator if that is an expression.
    Apply { builtin: BuiltinId, parts: Operands, arguments: Operands },
    Sum(SumRedex),
    Later(LaterRedex),
}

impl Redex {
    /// Which models count the rule's tick as a step, and where its evaluated parts are kept.
    /// Substitution counts only the ticks that change its term, in which `x` is already a value.
    #[inline(always)]
    fn facts(self) -> (CountedBy, Evaluated) {
        match self {
            Redex::Start => (Neither, Evaluated::None),
            Redex::LookUp { value } | Redex::Return { value } => (Env, Evaluated::Value(value)),
            Redex::Lambda => (Env, Evaluated::None),
            Redex::Program => (Both, Evaluated::None),
            Redex::Call { parts } | Redex::Let { values: parts } | Redex::Apply { parts, .. } => {
                (Both, Evaluated::Operands(parts))
            }
            Redex::Sum(redex) => redex.facts(),
            Redex::Later(redex) => redex.facts(),
        }
    }
}

/// Where decomposition goes next. Each rule ends by giving one, which fits in a register.
enum Move {
    /// Down into an expression, in the current frame.
    Down(NodeId),
    /// Up with the value of the expression `from`, which is the last of the evaluated operands.
    Up { from: NodeId },
    /// Nowhere: the control holds the next redex, or the machine has halted.
    Rest,
}

// Chapter 1 goes on in these files, in this order.
mod decompose;

mod contract;

mod frames;

mod sums;

// The later chapters.
mod chapters;

// What the rules are written with.
mod activation;
mod arguments;
mod arity;
mod beginning;
mod clock;
mod continuation;
mod difference;
mod environment;
mod events;
mod failure;
mod heap;
mod input;
mod inspector;
mod location;
mod matching;
mod monitor;
mod notation;
mod objects;
mod primitive;
mod purpose;
mod queries;
mod records;
mod report;
mod run;
mod runaway;
mod step;
mod stuck;
mod value;
mod verdict;
mod waiting;
mod world;

// What a language gives the machine.
pub mod arithmetic;
mod builtin;
mod features;
mod program;
mod rewrite;

// What keeps it fast, small and honest. None of this changes what a program means.
mod collect;
mod fast_path;
mod invariants;
mod paged;
mod patience;
mod preview;
mod provenance;
mod references;
mod snapshot;
mod trial;

use std::rc::Rc;

use foldhash::HashMap;

use crate::syntax::{BuiltinId, Datum, Diagnostic, GlobalId, NodeId, Symbol, Tree};
use arguments::has_keyword;
use clock::CountedBy;
use clock::CountedBy::{Both, Env, Neither};
use continuation::{Continuation, Evaluated};
use paged::Meter;
use purpose::Purpose;
use waiting::Waiting;

pub use activation::OpenActivation;
pub use arguments::{Arguments, Arrangement, Mismatch};
pub use arity::{ANY, Arity};
pub use beginning::Beginning;
pub use builtin::{ALL_KEYWORDS, Action, Builtin, Call, Effect, Initially, Native, Operator};
pub use chapters::{
    CallRedex, CheckRedex, ConditionalRedex, ControlRedex, DataRedex, DefinitionRedex, LaterRedex,
    LoopRedex, PatternRedex, StrategyRedex, ValuesTaken, values_taken,
};
pub use clock::{Clock, Model};
pub use continuation::{Extent, Home, Layer, Position, Resumption, Sum, WaitingCall};
pub use difference::{Difference, Selector, Selectors, first_difference};
pub use environment::Remainder;
pub use events::{Events, Handlers, Window, WindowState, WorldEvent, is_key, is_mouse_event};
pub use failure::{
    Cause, Conditional, Connective, Failure, Fault, Flaw, Outcome, Sought, Stuck, broken, fault,
};
pub use fast_path::Shortcuts;
pub use features::Features;
pub use heap::{Anchor, Earlier, Holder, Journal, Watched};
pub use heap::{Closure, Frame, Heap, Revisits, too_many_digits};
pub use input::{Input, input_ended, needs_input};
pub use inspector::{Inspector, MAX_PRINTED};
pub use invariants::is_containing_panics;
pub use location::{Location, Owner, Place};
pub use matching::{Container, Matching, Misfit, Reason, Share};
pub use monitor::Monitor;
pub use notation::{Condition, Failures, Notation};
pub use objects::{
    Choice, ContinuationObject, Derived, ErrorObject, Monitored, Obligation, Parameter,
};
pub use patience::{Abandoned, Alarm};
pub use preview::Report;
pub use primitive::Primitive;
pub use program::{Limits, ListNotation, Passing, Scoping, ShortCircuit, Truth};
pub use provenance::{Footprint, Passage, Source};
pub use report::{Activation, CallStart, Event, Probe, Skim};
pub use rewrite::{ComputedSlot, Rewrite, RulePattern};
pub use runaway::Runaway;
pub use snapshot::Snapshot;
pub use step::{Branch, Catcher, Decision, Detour, NewFrame, Receiver, Step, Test, Turn};
pub use sums::SumRedex;
pub use trial::Trial;
pub use value::{
    BigId, CapturedId, Cells, Class, ClosureId, Data, FrameId, Generation, PAIR_BYTES, Pair,
    RecordShape, TextId, Value, identity_of_float,
};
pub use verdict::{CheckNumber, Tally, Verdict};
pub use waiting::{
    ActivationId, ActivationKind, Depth, ExtentKind, Operands, ResumptionKind, SumId, Wait,
};
pub use world::{Reading, Traced, TracedCall, Tracing, USUAL_SEED, World};

#[derive(Clone)]
pub struct Program {
    pub tree: Tree,
    pub builtins: Vec<Builtin>,
    /// What names mean in the main file, before the program defines anything.
    pub predefined: HashMap<Symbol, Datum>,
    /// For each record type, the built-in that is its first procedure.
    pub record_builtins: Vec<BuiltinId>,
    pub shortcuts: Shortcuts,
    pub features: Features,
    pub input: Input,
    /// Values for the parameters of the program's header.
    pub arguments: Vec<Datum>,
    /// Values for free variables.
    pub given: Vec<(Symbol, Datum)>,
    pub notation: &'static dyn Notation,
    pub truth: Truth,
    pub lists: ListNotation,
    pub scoping: Scoping,
    pub passing: Passing,
    pub seed: u64,
    /// The state from which the last form alone is evaluated, if that form is being tried.
    pub beginning: Option<Rc<Beginning>>,
}
