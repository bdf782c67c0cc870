//! Moving by whole calls: `next`, `prev`, `finish` and `reverse-finish`.

use super::movement::{end_search, take_steps};
use super::reply::Stop;
use super::run::Direction::{Backward, Forward};
use super::run::{Run, START};
use super::search::{Found, find};
use super::trigger::Trigger;
use crate::history::{Pace, Target};
use crate::machine::{Clock, Event, Heap, Probe, Rule, Wait, Waiting};
use crate::view::levels;

/// What the ticks between two states did to the stack.
#[derive(Default)]
struct StackWatch {
    lowest_delivery: Option<usize>,
    has_entered: bool,
}

impl Probe for StackWatch {
    fn notice(&mut self, event: Event, _: &Heap) {
        match event {
            Event::Delivered { height } => {
                self.lowest_delivery =
                    Some(self.lowest_delivery.map_or(height, |low| low.min(height)))
            }
            Event::Entered { .. } => self.has_entered = true,
            _ => {}
        }
    }
}

fn is_body(waiting: &Waiting) -> bool {
    matches!(waiting.wait, Wait::LetBody | Wait::CallBody)
}

/// Steps over the call, bind or sigma term that starts here.
pub fn next(run: &mut Run, keep_going: Pace) -> Stop {
    let machine = run.at_state();
    let from = machine.clock().ticks;
    let stack = machine.stack();
    let is_tail = stack.last().is_some_and(is_body);
    let height = match machine.redex().filter(|_| machine.halt().is_none()).map(|redex| redex.rule)
    {
        Some(Rule::FirstTerm | Rule::NextTerm) => stack.len() + 1,
        Some(Rule::Call | Rule::Bind | Rule::StartLoop) => stack.len() - usize::from(is_tail),
        Some(Rule::Builtin | Rule::Resume) => stack.len(),
        _ => return take_steps(run, Forward, 1, keep_going),
    };
    run_to_state_after(run, from, Trigger::Delivered(height), keep_going)
}

/// Goes back over the one that ended here.
pub fn prev(run: &mut Run, keep_going: Pace) -> Stop {
    let model = run.model();
    let now = run.step();
    let machine = run.at(Target::Step(model, now.saturating_sub(1)));
    let from = machine.clock().ticks;
    let mut watch = StackWatch::default();
    let mut has_ended_call = false;
    while let (None, Some(redex)) = (machine.halt(), machine.redex())
        && (machine.clock().steps(model) < now || !machine.is_at_step_of(model))
    {
        has_ended_call |= redex.rule == Rule::Return || machine.program().is_library(redex.node);
        machine.run(machine.clock().ticks + 1, u64::MAX, &mut watch);
    }
    if let Some(height) = watch.lowest_delivery
        && has_ended_call
        && !watch.has_entered
    {
        let triggers = [Trigger::Entered(height), Trigger::Delivered(height)];
        match find(run, Backward, from, &triggers, keep_going) {
            Found::Hit { at, fired } if fired.contains(&0) => return move_just_before(run, at),
            found @ Found::Interrupted { .. } => return end_search(run, found, Stop::Arrived),
            Found::Hit { .. } | Found::Edge { .. } => {}
        }
    }
    take_steps(run, Backward, 1, keep_going)
}

/// Goes to where the selected call or bind has its value.
pub fn finish(run: &mut Run, keep_going: Pace) -> Stop {
    let from = run.at_place().clock().ticks;
    let trigger = match selected_body(run) {
        Some(body) => Trigger::Delivered(body.height),
        None => Trigger::FormFinished,
    };
    run_to_state_after(run, from, trigger, keep_going)
}

/// Goes back to just before it began.
pub fn reverse_finish(run: &mut Run, keep_going: Pace) -> Stop {
    let from = run.at_place().clock().ticks;
    let Some(body) = selected_body(run) else {
        let previous_state = Target::Step(run.model(), run.step().saturating_sub(1));
        let before = run.at(previous_state).clock().ticks.min(from - 1);
        let found = find(run, Backward, before, &[Trigger::FormFinished], keep_going);
        return end_search(run, found, Stop::Arrived);
    };
    match find(run, Backward, from, &[Trigger::Framed(body.frame_number)], keep_going) {
        Found::Hit { at, .. } => move_just_before(run, at),
        found => end_search(run, found, Stop::Arrived),
    }
}

/// The body of a call or a bind that is being evaluated.
struct Body {
    height: usize,
    frame_number: u64,
}

/// The innermost body of the selected call, at the user's place. The top level has none.
fn selected_body(run: &mut Run) -> Option<Body> {
    let viewer = run.viewer.clone();
    let level = run.level();
    let machine = run.at_place();
    let inner =
        level.checked_sub(1).and_then(|inner| levels(&viewer, machine, inner, 1).pop()?.height);
    let stack = &machine.stack()[..inner.unwrap_or(machine.stack().len())];
    let height = stack.iter().rposition(is_body)?;
    Some(Body { height, frame_number: machine.heap().frame(stack[height].env).number })
}

/// Searches forward, and goes on to the state that the model shows.
fn run_to_state_after(run: &mut Run, from: u64, trigger: Trigger, keep_going: Pace) -> Stop {
    match find(run, Forward, from, &[trigger], keep_going) {
        Found::Hit { at, .. } => {
            run.move_to_state_of(at);
            Stop::Arrived
        }
        found => end_search(run, found, Stop::Arrived),
    }
}

/// Moves to the redex whose step ends at `clock`.
fn move_just_before(run: &mut Run, clock: Clock) -> Stop {
    run.move_to(Target::Tick((clock.ticks - 1).max(START)));
    Stop::Arrived
}
