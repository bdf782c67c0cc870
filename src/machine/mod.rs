//! The one evaluator. `docs/machine.md` is its guide, with a table of the rules and a trace.
//!
//! It is a CESK machine. Its state is a **control**, which is the redex to be reduced next; an
//! **environment**, which is a chain of frames; a **store**, here called the heap; and a
//! **continuation**, which is the stack of expressions that wait for a value.
//!
//! A *tick* contracts the redex, and then decomposes what results until it finds the next one.
//! Each tick is a step of the environment model, of substitution, or of both.
//!
//! The machine is deterministic, knows no language, and never recurses on the host's stack over
//! run-time data.

// A new kind of node, redex or value must fail to compile until every match handles it.
#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

// The semantics, in reading order.

mod state;

mod redex;

mod continuation;

mod decompose;

mod contract;

mod run;

// What the semantics is written with.
mod activation;
mod arguments;
mod checks;
mod clock;
mod environment;
mod failure;
mod heap;
mod input;
mod matching;
mod monitor;
mod naming;
mod objects;
mod records;
mod report;
mod runaway;
mod step;
mod stuck;
mod sum;
mod top_level;
mod tracing;
mod value;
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
mod references;
mod snapshot;
mod trial;

pub use activation::{
    Activation, ActivationId, ActivationKind, Beginning, Foothold, OpenActivation,
};
use arguments::has_keyword;
pub use arguments::{Arguments, Arity, Arrangement, Mismatch};
pub use builtin::*;
pub use checks::{CheckNumber, Tally, Verdict};
pub use clock::{Clock, Model};
pub use continuation::{Depth, Extent, Home, Layer, Operands, Position, Sequel, Wait};
pub use contract::{Appetite, appetite};
pub use environment::{Location, Place, Remainder};
pub use failure::{Cause, Failure, Fault, Flaw, Outcome, fault};
pub use fast_path::{Primitive, Shortcuts};
pub use features::Features;
pub use heap::{Closure, Frame, Heap, too_many_digits};
pub use input::{Input, input_ended, needs_input};
pub use invariants::{broken, is_containing_panics};
pub use matching::{Container, Matching, Misfit, Reason, Share};
pub use monitor::{Monitor, Monitored, Obligation};
pub use naming::Owner;
pub use objects::*;
pub use patience::{Abandoned, Alarm};
pub use preview::Report;
pub use program::*;
pub use redex::{Control, Redex};
pub use report::{Event, Probe};
pub use rewrite::{ComputedSlot, Rewrite, RulePattern};
pub use runaway::Runaway;
pub use snapshot::Snapshot;
pub use state::{Halt, Machine};
pub use step::*;
pub use sum::{Sum, SumId};
pub use tracing::{Traced, TracedCall, Tracing};
pub use trial::Trial;
pub use value::*;
pub use world::World;
