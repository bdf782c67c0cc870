//! What Racket's contracts and Advanced Student's signatures ask of a value. The machine decides
//! when they are asked (`machine/monitor.rs`).
//!
//! A contract is a predicate, a literal, or the call of a combinator that made it, such as
//! `(listof number?)`. It is *flat* if it has no `->` inside, and so can be checked at once.
//!
//! | File | What it says |
//! |---|---|
//! | `checking.rs` | What each combinator asks |
//! | `arrows.rs` | What `->` and `->*` ask of a procedure, its arguments and its result |
//! | `blame.rs` | Who is at fault for a violation, and Racket's words for it |
//! | `signatures.rs` | All of that, for signatures |
//! | `boundary.rs` | What may pass between modules whose lists differ |

mod arrows;
mod blame;
mod boundary;
mod checking;
mod signatures;

pub use signatures::{is_base_signature, is_signature_of};

use crate::machine::{Monitor, Monitored, Obligation, Outcome, Value};
use crate::syntax::Diagnostic;
use checking::Checker;

/// The deepest nesting of contracts, which is limited since checking recurses on Rust's stack.
const DEEPEST: usize = if crate::platform::IS_IN_BROWSER { 100 } else { 2000 };

pub fn check_value(monitor: &mut Monitor, obligation: Obligation, value: Value) -> Outcome<Value> {
    if boundary::variable(&monitor.program.tree, obligation).is_some() {
        return boundary::check_value(monitor, obligation, value);
    } else if obligation.is_signature() {
        return signatures::check_value(monitor, obligation, value);
    }
    Checker::new(monitor, obligation)?.check(obligation.contract, value)
}

pub fn check_arguments(
    monitor: &mut Monitor,
    wrapper: Monitored,
    arguments: &mut [Value],
) -> Outcome<Option<Obligation>> {
    if boundary::variable(&monitor.program.tree, wrapper.obligation).is_some() {
        return boundary::check_arguments(monitor, wrapper.obligation, arguments);
    } else if wrapper.obligation.is_signature() {
        return signatures::check_arguments(monitor, wrapper.obligation, arguments);
    }
    Checker::new(monitor, wrapper.obligation)?.check_arguments(wrapper, arguments)
}

/// Charges for a check that is `depth` contracts deep, and fails if that is too deep.
fn descend(monitor: &mut Monitor, depth: usize) -> Outcome<()> {
    if depth > DEEPEST {
        return Err(Diagnostic::unsupported("a contract that is nested so deeply").into());
    }
    monitor.heap().charge(1);
    monitor.heap().heed_alarm()
}
