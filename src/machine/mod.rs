//! The one evaluator: control, environment and an explicit stack.
//!
//! At rest the machine is always poised at a redex. A *tick* contracts that redex and finds the
//! next. Each tick is a step of the environment model, of substitution, or of both, and the
//! clock counts all three. The machine is deterministic, and never recurses on the host's stack
//! over run-time data.

pub mod arithmetic;
mod builtin;
mod calls;
mod collect;
mod contract;
mod heap;
mod paged;
mod probe;
mod program;
mod rule;
mod settle;
mod shortcut;
mod sigma;
mod state;
mod trial;
mod value;
mod variables;

pub use builtin::*;
pub use heap::{Closure, Frame, Heap, Owner, too_many_digits};
pub use probe::{Event, Place, Probe};
pub use program::*;
pub use rule::{Clock, Model, Rule};
pub use shortcut::{Primitive, Shortcut, shortcuts};
pub use sigma::Sum;
pub use state::{Halt, Machine, Redex, Snapshot, Wait, Waiting};
pub use value::*;
pub use variables::Location;
