//! Coarser steps: what `step`, `back` and `play` move by, and the calls that they pass over.

use std::rc::Rc;

use super::movement::{end_search, take_steps};
use super::reply::{Stop, Stride};
use super::run::Direction::{self, Backward, Forward};
use super::run::{Run, START};
use super::search::{SearchResult, find, find_between};
use super::trigger::Trigger;
use crate::history::{Interrupted, KeepGoing, Target};
use crate::view::{Chain, Procedures, Selection, chains};

impl Stride {
    pub fn next(self, has_worlds: bool) -> Stride {
        match self {
            Stride::All if has_worlds => Stride::Events,
            Stride::All | Stride::Events => Stride::Calls,
            Stride::Calls => Stride::Changes,
            Stride::Changes => Stride::All,
        }
    }
}

/// Takes `count` strides, each to another state of the model, or stops at the edge of the run.
pub(super) fn take_strides(
    run: &mut Run,
    stride: Stride,
    selection: &Selection,
    direction: Direction,
    count: u64,
    keep_going: KeepGoing,
) -> Stop {
    const EFFORT_OF_A_STRIDE: u64 = 500;
    let before = run.step();
    for _ in 0..count {
        let from = run.at_state().clock().ticks;
        let outcome =
            take_stride(run, stride, &selection.only, direction, keep_going).and_then(|stop| {
                if matches!(stop, Stop::Arrived) && !selection.skipped.is_empty() {
                    match direction {
                        Forward => pass_over(run, &selection.skipped, from, keep_going)?,
                        Backward => pass_back_over(run, &selection.skipped, from, keep_going)?,
                    }
                }
                run.history().yield_turn(EFFORT_OF_A_STRIDE, keep_going).map(|()| stop)
            });
        match outcome.unwrap_or(Stop::Interrupted) {
            Stop::Arrived => {}
            Stop::Edge(_) if run.step() != before => break,
            stop => return stop,
        }
    }
    Stop::Arrived
}

fn take_stride(
    run: &mut Run,
    stride: Stride,
    only: &Rc<Procedures>,
    direction: Direction,
    keep_going: KeepGoing,
) -> Result<Stop, Interrupted> {
    if stride == Stride::All {
        return Ok(take_steps(run, direction, 1, keep_going));
    }
    let from = match (direction, run.step().checked_sub(1)) {
        (Forward, _) => run.at_state().clock().ticks,
        (Backward, Some(previous)) => run.at(Target::Step(run.model(), previous)).clock().ticks,
        (Backward, None) => 0,
    };
    let found = match (stride, direction) {
        (Stride::Calls, _) if only.is_empty() => {
            find(run, direction, from, &[Trigger::CallOrReturn], keep_going)
        }
        (Stride::Calls, Forward) => next_shown(run, only, from, keep_going)?,
        (Stride::Calls, Backward) => previous_shown(run, only, from, keep_going)?,
        _ => find(run, direction, from, &[Trigger::Change], keep_going),
    };
    Ok(end_search(run, found, Stop::Arrived))
}

/// The next call of one of `shown`, or the return of the innermost that is waiting, if that is sooner.
fn next_shown(
    run: &mut Run,
    shown: &Rc<Procedures>,
    from: u64,
    keep_going: KeepGoing,
) -> Result<SearchResult, Interrupted> {
    let waiting = Vec::from_iter(chains(run.at(Target::Tick(from))));
    let innermost = first_call_among(run, waiting, shown, from, keep_going)?;
    let mut triggers = vec![Trigger::CallOf(shown.clone(), None)];
    triggers.extend(innermost.map(|(chain, _)| Trigger::Ended(chain.activation)));
    Ok(find(run, Forward, from, &triggers, keep_going))
}

/// The last call of one of `shown`, or the last return of one since then.
fn previous_shown(
    run: &mut Run,
    shown: &Rc<Procedures>,
    from: u64,
    keep_going: KeepGoing,
) -> Result<SearchResult, Interrupted> {
    let last_call = find(run, Backward, from, &[Trigger::CallOf(shown.clone(), None)], keep_going);
    let SearchResult::Hit { at, .. } = last_call else { return Ok(last_call) };
    let ended = ended_between(run, at.ticks, from);
    Ok(match first_call_among(run, ended, shown, at.ticks, keep_going)? {
        Some((chain, _)) => {
            find(run, Backward, from, &[Trigger::Ended(chain.activation)], keep_going)
        }
        None => last_call,
    })
}

/// If the movement from tick `from` has gone into a skipped call, goes on to where that has its value.
fn pass_over(
    run: &mut Run,
    skipped: &Rc<Procedures>,
    mut from: u64,
    keep_going: KeepGoing,
) -> Result<(), Interrupted> {
    let call = [Trigger::CallOf(skipped.clone(), None)];
    while let Some(began) = hit(find_between(run, from, run.tick(), &call, keep_going))? {
        let Some(chain) = chains(run.at(Target::Tick(began))).next() else { break };
        match find(run, Forward, began, &[Trigger::Ended(chain.activation)], keep_going) {
            SearchResult::Hit { at, .. } if at.ticks <= run.tick() => from = at.ticks,
            SearchResult::Hit { at, .. } | SearchResult::Edge { at, .. } => {
                run.move_to_state_of(at);
                break;
            }
            SearchResult::Interrupted { .. } => return Err(Interrupted),
        }
    }
    Ok(())
}

/// If the movement back from tick `from` has gone into a skipped call, goes on to just before it.
fn pass_back_over(
    run: &mut Run,
    skipped: &Rc<Procedures>,
    from: u64,
    keep_going: KeepGoing,
) -> Result<(), Interrupted> {
    let here = run.at_place().clock().ticks;
    let ended = ended_between(run, here, from);
    if let Some((_, began)) = first_call_among(run, ended, skipped, here, keep_going)? {
        run.move_to(Target::Tick((began - 1).max(START)));
    }
    Ok(())
}

/// The chains that wait at tick `earlier` and no longer do at `later`, outermost first.
fn ended_between(run: &mut Run, earlier: u64, later: u64) -> Vec<Chain> {
    let survivor = chains(run.at(Target::Tick(later))).find(|it| it.activation.tick() <= earlier);
    let is_inside = |it: &Chain| {
        survivor.is_none_or(|survivor| it.activation.tick() > survivor.activation.tick())
    };
    let mut ended = Vec::from_iter(chains(run.at(Target::Tick(earlier))).take_while(is_inside));
    ended.reverse();
    ended
}

/// The first of `chains` that has had a call of one of `procedures` by tick `until`, and its tick.
fn first_call_among(
    run: &mut Run,
    chains: Vec<Chain>,
    procedures: &Rc<Procedures>,
    until: u64,
    keep_going: KeepGoing,
) -> Result<Option<(Chain, u64)>, Interrupted> {
    for chain in chains {
        let first = chain.activation.tick();
        let (last, call) = (
            if chain.is_single { first } else { until },
            Trigger::CallOf(procedures.clone(), Some(chain.level)),
        );
        if let Some(tick) = hit(find_between(run, first - 1, last, &[call], keep_going))? {
            return Ok(Some((chain, tick)));
        }
    }
    Ok(None)
}

/// The tick at which a search has found what it looked for, if it has.
fn hit(found: SearchResult) -> Result<Option<u64>, Interrupted> {
    match found {
        SearchResult::Hit { at, .. } => Ok(Some(at.ticks)),
        SearchResult::Edge { .. } => Ok(None),
        SearchResult::Interrupted { .. } => Err(Interrupted),
    }
}
