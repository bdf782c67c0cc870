//! Moving through a run. Each movement is a jump to a known moment or a search for one, and says
//! why it stopped. `calls` has those that move by whole calls.

use super::breakpoints::Breakpoints;
use super::location::CodeLocation;
use super::reply::{Status, Stop};
use super::run::Direction::{self, Backward, Forward};
use super::run::{Run, START};
use super::search::{SearchResult, find, find_where};
use super::trigger::Trigger;
use crate::history::{KeepGoing, Target};
use crate::machine::{Clock, Machine, Value};
use crate::syntax::Diagnostic;

/// A step past the end of every run.
pub const END: u64 = u64::MAX;

pub(super) fn step_beyond(step: u64, direction: Direction, count: u64) -> u64 {
    match direction {
        Forward => step.saturating_add(count),
        Backward => step.saturating_sub(count),
    }
}

pub(super) fn take_steps(
    run: &mut Run,
    direction: Direction,
    count: u64,
    keep_going: KeepGoing,
) -> Stop {
    let before = run.step();
    if run.is_between_states() && direction == Forward && count > 0 {
        let target = Target::Step(run.model(), before.saturating_add(count - 1));
        return jump(run, target, Stop::Arrived, keep_going);
    }
    let stop = go_to_step(run, step_beyond(before, direction, count), keep_going);
    let is_at_edge = count > 0 && run.step() == before && !matches!(stop, Stop::Interrupted);
    if is_at_edge { Stop::Edge(direction) } else { stop }
}

/// Goes to `step`, or to the end if the run is shorter.
pub(super) fn go_to_step(run: &mut Run, step: u64, keep_going: KeepGoing) -> Stop {
    // State 0 may be several ticks in, and a breakpoint among those should still lie ahead.
    let target = if step == 0 { Target::Tick(START) } else { Target::Step(run.model(), step) };
    jump(run, target, Stop::Arrived, keep_going)
}

pub(super) fn jump(run: &mut Run, target: Target, on_arrival: Stop, keep_going: KeepGoing) -> Stop {
    let history = run.history();
    let outcome = history.seek(target, keep_going);
    let at = history.machine().clock();
    if outcome.is_err() {
        return end_search(run, SearchResult::Interrupted { at }, on_arrival);
    }
    run.move_to(Target::Tick(at.ticks));
    on_arrival
}

/// Moves to where a search ended.
pub(super) fn end_search(run: &mut Run, found: SearchResult, on_hit: Stop) -> Stop {
    match found {
        SearchResult::Hit { at, .. } => {
            run.move_to(Target::Tick(at.ticks));
            on_hit
        }
        SearchResult::Edge { at, direction } => {
            run.move_to(Target::Tick(at.ticks));
            Stop::Edge(direction)
        }
        SearchResult::Interrupted { at } => {
            run.move_to_state_of(at);
            Stop::Interrupted
        }
    }
}

/// The tick to search from, such that no search stops at the place where it starts.
fn search_start(run: &Run, direction: Direction) -> u64 {
    match direction {
        Forward => run.tick(),
        Backward => run.tick() - 1,
    }
}

/// Runs to the nearest breakpoint. If a condition raises an error, the user's place stays.
pub(super) fn run_to_breakpoint(
    run: &mut Run,
    breakpoints: &mut Breakpoints,
    direction: Direction,
    keep_going: KeepGoing,
) -> Result<Stop, Diagnostic> {
    let all = breakpoints.all();
    if all.is_empty() && direction == Forward {
        // A jump can start from the last checkpoint, where a search must pass every tick.
        return Ok(jump(run, Target::Tick(u64::MAX), Stop::Edge(Forward), keep_going));
    }
    let triggers: Vec<_> = all.iter().map(|each| each.trigger(run.tree())).collect();
    // A raise stops the run a tick before its trigger fires, while its frame is still there.
    let stop_of = |index: usize, fired_at: u64| match triggers[index] {
        Trigger::Raised => fired_at - 1,
        _ => fired_at,
    };
    let here = run.tick();
    let condition = |index: usize, machine: &mut Machine| {
        let stop = stop_of(index, machine.clock().ticks);
        Ok::<_, Diagnostic>(stop != here && stop >= START && all[index].stops(machine)?)
    };
    match find_where(run, direction, here, &triggers, condition, keep_going)? {
        SearchResult::Hit { at, mut fired } => {
            let stops = fired.iter().map(|&index| stop_of(index, at.ticks));
            let nearest = stops.min_by_key(|stop| stop.abs_diff(here)).unwrap_or(at.ticks);
            fired.retain(|&index| stop_of(index, at.ticks) == nearest);
            let at = run.at(Target::Tick(nearest)).clock();
            breakpoints.record_hit(&fired, at);
            Ok(go_to_hit(run, breakpoints, at))
        }
        found => Ok(end_search(run, found, Stop::Arrived)),
    }
}

/// Goes to a moment at which a breakpoint has been found to stop.
pub(super) fn go_to_hit(run: &mut Run, breakpoints: &Breakpoints, hit: Clock) -> Stop {
    run.move_to(Target::Tick(hit.ticks));
    run.stay_on_line();
    Stop::Breakpoints(breakpoints.hit_at(run.tree(), hit))
}

/// Runs to `location`. The user's place stays if the run does not come there.
pub(super) fn run_to_location(
    run: &mut Run,
    direction: Direction,
    location: CodeLocation,
    keep_going: KeepGoing,
) -> Stop {
    let from = search_start(run, direction);
    match find(run, direction, from, &[location.trigger(run.tree())], keep_going) {
        SearchResult::Edge { .. } => Stop::LocationNotReached(direction),
        SearchResult::Hit { at, .. } => {
            run.move_to(Target::Tick(at.ticks));
            run.stay_on_line();
            Stop::ReachedLocation
        }
        interrupted => end_search(run, interrupted, Stop::Arrived),
    }
}

pub(super) fn run_to_note(
    run: &mut Run,
    direction: Direction,
    keep_going: KeepGoing,
) -> Result<Stop, Diagnostic> {
    let triggers: Vec<_> =
        run.viewer.notes.iter().map(|note| Trigger::Reached(note.node)).collect();
    if triggers.is_empty() {
        let error = Diagnostic::invalid("this program has no notes");
        return Err(error.help("a comment that starts with note: makes one"));
    }
    // A state shows one note, so the search starts outside the ticks of the present one.
    let from = match direction {
        Forward => run.at_state().clock().ticks,
        Backward if run.step() == 0 => 0,
        Backward => run.at(Target::Step(run.model(), run.step() - 1)).clock().ticks,
    };
    let found = find(run, direction, from, &triggers, keep_going);
    Ok(end_search(run, found, Stop::Arrived))
}

/// Goes back to just after the step that gave a variable of the selected call its value.
pub(super) fn go_to_origin(
    run: &mut Run,
    word: &str,
    keep_going: KeepGoing,
) -> Result<Stop, Diagnostic> {
    let name = run.tree().options.case.symbol(word);
    let (machine, frame) = run.at_selected_call();
    let variable = match machine.search(name, frame) {
        Some(location) if machine.load(location) != Value::Unassigned => machine.place(location),
        _ if machine.program().predefined.contains_key(&name) => return Ok(Stop::BuiltIn(name)),
        _ => {
            let error = Diagnostic::invalid(format!("{word} has no value here"));
            return Err(error.suggesting(word, machine.names_in_scope(frame)));
        }
    };
    let from = machine.clock().ticks;
    match find(run, Backward, from, &[Trigger::Written(variable)], keep_going) {
        SearchResult::Edge { at, .. } => {
            run.move_to(Target::Tick(at.ticks));
            Ok(Stop::ValueFromTheStart(name))
        }
        found => Ok(end_search(run, found, Stop::ValueGiven(name))),
    }
}

/// Moves along the stack, and not in time: selects the call `level` out from the current one.
pub fn select_call(run: &mut Run, level: usize) -> Status {
    let before = run.level();
    run.select(level);
    if run.level() != before {
        Status::Done
    } else if level == 0 {
        Status::CurrentCallIsSelected
    } else {
        Status::NoOtherCall
    }
}
