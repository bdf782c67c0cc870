//! Finding the next or the previous moment at which something happens.
//!
//! Forward, the machine runs with a probe that pauses it when a trigger fires. It cannot run
//! backward, so a backward search replays the stretch since the last checkpoint and keeps the
//! latest hit. If that stretch has none, it replays the one before, and so on. With checkpoints at
//! 0, 100 and 200, a search back from 250 replays 200–250, then 100–200, then 0–100.
//!
//! A backward search therefore tests a condition at hits that it does not stop at, and a condition
//! that fails at any of them ends the search.
//!
//! A search says where it ended, and leaves the user's place to its caller.

use std::convert::Infallible;
use std::rc::Rc;

use super::anchors::move_anchor;
use super::run::{Direction, Run, START};
use super::trigger::{Trap, Trigger};
use crate::history::{History, KeepGoing, Target};
use crate::machine::{Clock, Machine, Watched};

/// How a search ended, and at which moment.
pub(super) enum SearchResult {
    /// A trigger stopped the search. `fired` has the indexes of all that did.
    Hit {
        at: Clock,
        fired: Vec<usize>,
    },
    /// The search found nothing before the end of the run, or before its start.
    Edge {
        at: Clock,
        direction: Direction,
    },
    Interrupted {
        at: Clock,
    },
}

/// Searches the ticks after `from`, or going backward those up to and including it.
pub(super) fn find(
    run: &mut Run,
    direction: Direction,
    from: u64,
    triggers: &[Trigger],
    keep_going: KeepGoing,
) -> SearchResult {
    let always = |_, _: &mut Machine| Ok::<_, Infallible>(true);
    let Ok(found) = find_where(run, direction, from, triggers, always, keep_going);
    found
}

/// Searches forward, through the ticks after `from` and up to `to`.
pub(super) fn find_between(
    run: &mut Run,
    from: u64,
    to: u64,
    triggers: &[Trigger],
    keep_going: KeepGoing,
) -> SearchResult {
    let always = |_, _: &mut Machine| Ok::<_, Infallible>(true);
    let Ok(found) = Search::new(run, triggers, always, keep_going).forward(run, from, to);
    found
}

/// Like `find`, but a trigger stops the search only if `condition` holds for its index.
pub(super) fn find_where<E>(
    run: &mut Run,
    direction: Direction,
    from: u64,
    triggers: &[Trigger],
    condition: impl FnMut(usize, &mut Machine) -> Result<bool, E>,
    keep_going: KeepGoing,
) -> Result<SearchResult, E> {
    let mut search = Search::new(run, triggers, condition, keep_going);
    match direction {
        Direction::Forward => search.forward(run, from, u64::MAX),
        Direction::Backward if triggers.is_empty() => Ok(start_of(run)),
        Direction::Backward => search.backward(run, from),
    }
}

fn start_of(run: &mut Run) -> SearchResult {
    let at = run.at(Target::Tick(START)).clock();
    SearchResult::Edge { at, direction: Direction::Backward }
}

struct Search<'a, Condition> {
    trap: Trap<'a>,
    watched: Vec<Rc<Watched>>,
    condition: Condition,
    keep_going: KeepGoing<'a>,
}

impl<'a, E, Condition: FnMut(usize, &mut Machine) -> Result<bool, E>> Search<'a, Condition> {
    fn new(
        run: &Run,
        triggers: &'a [Trigger],
        condition: Condition,
        keep_going: KeepGoing<'a>,
    ) -> Self {
        let watched = triggers.iter().filter_map(|trigger| match trigger {
            Trigger::DataChanged(watched) => Some(watched.clone()),
            _ => None,
        });
        Search {
            trap: Trap::new(triggers, run.tree()),
            watched: watched.collect(),
            condition,
            keep_going,
        }
    }

    /// Takes the machine to tick `from`, and lets `search` run it with any data watched.
    fn starting_at(
        &mut self,
        run: &mut Run,
        from: u64,
        search: impl FnOnce(&mut Self, &mut History) -> Result<SearchResult, E>,
    ) -> Result<SearchResult, E> {
        if self.watched.iter().any(|it| move_anchor(run, it, from, self.keep_going).is_err()) {
            return Ok(SearchResult::Interrupted { at: run.place() });
        }
        run.at(Target::Tick(from)).begin_watching(&self.watched);
        let found = search(self, run.history());
        run.history().machine_mut().end_watching();
        found
    }

    fn forward(&mut self, run: &mut Run, from: u64, to: u64) -> Result<SearchResult, E> {
        self.starting_at(run, from, |search, history| {
            let found = search.next_hit(history, to)?;
            // The next search is likely to start here.
            if !matches!(found, SearchResult::Interrupted { .. }) {
                history.machine().move_anchors();
            }
            Ok(found)
        })
    }

    fn backward(&mut self, run: &mut Run, from: u64) -> Result<SearchResult, E> {
        let mut end = from;
        while end >= START {
            let start = run.history().checkpoint_before(end);
            match self.starting_at(run, start, |search, history| search.last_hit(history, end))? {
                SearchResult::Edge { .. } => end = start,
                found => return Ok(found),
            }
        }
        Ok(start_of(run))
    }

    /// Runs history's machine on to tick `end`, and gives the last hit on the way.
    fn last_hit(&mut self, history: &mut History, end: u64) -> Result<SearchResult, E> {
        let mut latest_hit = None;
        loop {
            match self.next_hit(history, end)? {
                hit @ SearchResult::Hit { .. } => latest_hit = Some(hit),
                edge @ SearchResult::Edge { .. } => return Ok(latest_hit.unwrap_or(edge)),
                interrupted @ SearchResult::Interrupted { .. } => return Ok(interrupted),
            }
        }
    }

    /// Runs history's machine on to the next hit, going no further than tick `end`.
    fn next_hit(&mut self, history: &mut History, end: u64) -> Result<SearchResult, E> {
        const EFFORT_OF_A_PAUSE: u64 = 50;
        loop {
            let outcome = history.run(end, &mut self.trap, self.keep_going);
            let at = history.machine().clock();
            let candidates = self.trap.take_fired();
            if outcome.is_err() {
                return Ok(SearchResult::Interrupted { at });
            } else if candidates.is_empty() {
                return Ok(SearchResult::Edge { at, direction: Direction::Forward });
            }

            let effort_before = history.machine().effort();
            let fired = self.confirmed(candidates, history.machine_mut())?;
            // Conditions count as work, or a slow one that never holds could not be interrupted.
            let effort = history.machine().effort() - effort_before + EFFORT_OF_A_PAUSE;
            if history.yield_turn(effort, self.keep_going).is_err() {
                return Ok(SearchResult::Interrupted { at });
            }
            if !fired.is_empty() {
                return Ok(SearchResult::Hit { at, fired });
            }
        }
    }

    /// The triggers whose conditions hold. If several raise errors, the last error is reported.
    fn confirmed(&mut self, mut fired: Vec<usize>, machine: &mut Machine) -> Result<Vec<usize>, E> {
        let mut failure = None;
        fired.retain(|&index| match (self.condition)(index, machine) {
            Ok(holds) => holds,
            Err(error) => {
                failure = Some(error);
                false
            }
        });
        failure.map_or(Ok(fired), Err)
    }
}
