//! The calls that begin within a page's part of the run.

use serde::Serialize;

use crate::machine::{Limits, Machine, Model};
use crate::view::call_listing::{CallFormatter, Listing};
use crate::view::{Selection, Viewer};

const LONGEST_VALUE: usize = 60;

#[derive(Serialize)]
pub struct Call {
    level: usize,
    text: String,
    mark: &'static str,
    /// The tick at which the call begins. `to` is the tick at which it ends.
    from: u64,
    to: u64,
    /// The call's value, or `None` unless it returns within the page's steps.
    value: Option<String>,
}

/// The calls that begin between steps `first` and `last` of `model`.
pub fn calls(viewer: &Viewer, limits: Limits, model: Model, [first, last]: [u64; 2]) -> Vec<Call> {
    let mut machine =
        Machine::new(viewer.loaded.program.clone(), Limits { steps: last, model, ..limits });
    machine.run_to_step(model, first);
    let scribe = CallFormatter { viewer, longest_value: LONGEST_VALUE };
    let every_call = Selection::default();
    let mut listing =
        Listing::prepare(scribe, &every_call, usize::MAX, u64::MAX, &mut machine.fork());
    let mut calls = vec![];
    while let Some(call) = listing.next(&mut machine) {
        let ending = call.ending.as_deref();
        calls.push(Call {
            level: call.level,
            mark: call.mark(),
            from: call.began.ticks,
            to: ending.map_or(call.began, |ending| ending.at).ticks,
            value: ending.and_then(|ending| ending.value.clone()),
            text: call.text,
        });
    }
    calls
}
