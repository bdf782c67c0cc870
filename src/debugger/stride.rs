//! Coarser steps: what `step`, `back` and `play` move by.

use super::movement::end_search;
use super::reply::{Stop, Stride};
use super::run::Direction::{self, Backward, Forward};
use super::run::Run;
use super::search::{SearchResult, find};
use super::trigger::Trigger;
use crate::history::{KeepGoing, Target};

impl Stride {
    pub fn next(self) -> Stride {
        match self {
            Stride::All => Stride::Calls,
            Stride::Calls => Stride::Changes,
            Stride::Changes => Stride::All,
        }
    }

    /// The trigger that ends a stride, or `None` if every step does.
    pub(super) fn trigger(self) -> Option<Trigger> {
        match self {
            Stride::All => None,
            Stride::Calls => Some(Trigger::CallOrReturn),
            Stride::Changes => Some(Trigger::Change),
        }
    }
}

/// Takes `count` strides, each to another state of the model, or stops at the edge of the run.
pub(super) fn take_strides(
    run: &mut Run,
    trigger: Trigger,
    direction: Direction,
    count: u64,
    keep_going: KeepGoing,
) -> Stop {
    let triggers = [trigger];
    let before = run.step();
    for _ in 0..count {
        let from = match (direction, run.step().checked_sub(1)) {
            (Forward, _) => run.at_state().clock().ticks,
            (Backward, Some(previous)) => run.at(Target::Step(run.model(), previous)).clock().ticks,
            (Backward, None) => 0,
        };
        let found = find(run, direction, from, &triggers, keep_going);
        let is_hit = matches!(found, SearchResult::Hit { .. });
        match end_search(run, found, Stop::Arrived) {
            Stop::Edge(_) if run.step() != before => break,
            stop if !is_hit => return stop,
            _ => {}
        }
    }
    Stop::Arrived
}
