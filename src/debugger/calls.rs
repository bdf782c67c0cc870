//! Moving by whole calls: `next`, `prev`, `finish` and `reverse-finish`.
//!
//! A call, a bind and a term of a sum are each an activation, which the machine knows by identity.
//! A search for that identity finds its end, and the identity holds the tick of its beginning.
//!
//! A built-in such as `map` begins no activation: it only unfolds into other calls. It ends when
//! a value first reaches whatever was waiting for it, so it is known by that depth. So is
//! `call/cc`, and a form such as `guard`. A jump that drops any of these ends it too.

use super::movement::{end_search, take_steps};
use super::reply::Stop;
use super::run::Direction::{Backward, Forward};
use super::run::{Run, START};
use super::search::{SearchResult, find};
use super::trigger::Trigger;
use crate::history::{KeepGoing, Target};
use crate::machine::{
    ActivationId, ActivationKind, Depth, Event, Heap, Machine, Probe, Report, Step, Stuck,
};

/// Steps over the call, bind or sigma term that starts here.
pub fn next(run: &mut Run, keep_going: KeepGoing) -> Stop {
    let machine = run.at_state();
    let from = machine.clock().ticks;
    match end_of_next_step(machine) {
        Some(trigger) => run_to_state_after(run, from, trigger, keep_going),
        None => take_steps(run, Forward, 1, keep_going),
    }
}

/// The trigger that fires once the next redex has its value, or `None` if one step will do.
fn end_of_next_step(machine: &mut Machine) -> Option<Trigger> {
    if machine.halt().is_some() {
        return None;
    }
    // If the machine is broken, a plain step comes to the same error and shows it.
    let Report { step, entered, .. } = machine.preview().ok()?;
    // The frame of a default is left before the call is made.
    if let Some(activation) = entered
        && !matches!(step, Step::AddDefault { .. })
    {
        return Some(Trigger::Ended(activation.returns_as));
    }
    let is_call = matches!(
        step,
        Step::Apply { .. }
            | Step::AddDefault { .. }
            | Step::CallDerived { .. }
            | Step::Capture { .. }
            | Step::Enclose { .. }
            | Step::Enter { .. }
            | Step::Stuck(Stuck::NotAProcedure { .. } | Stuck::WrongCount { .. })
    );
    is_call.then(|| Trigger::Plugged(machine.depth()))
}

/// Goes back over the call, bind or sigma term that ended here.
pub fn prev(run: &mut Run, keep_going: KeepGoing) -> Stop {
    let model = run.model();
    let Some(previous) = run.step().checked_sub(1) else {
        return take_steps(run, Backward, 1, keep_going);
    };
    let machine = run.at(Target::Step(model, previous));
    let from = machine.clock().ticks;

    let mut watch = EndingWatch::default();
    loop {
        let control = machine.control();
        watch.is_in_call |=
            control.is_some_and(|control| machine.program().is_library(control.node));
        machine.tick(&mut watch);
        if machine.halt().is_some() || machine.is_at_step_of(model) {
            break;
        }
    }

    match watch.ending() {
        Some(Ending { returned: Some(activation), .. }) => {
            return move_just_before(run, activation.tick());
        }
        Some(Ending { returned: None, depth }) => {
            // An unfolding at this depth has just ended, unless a value has come there since.
            const UNFOLDED: usize = 0;
            let triggers = [Trigger::Unfolded(depth), Trigger::Plugged(depth)];
            match find(run, Backward, from, &triggers, keep_going) {
                SearchResult::Hit { at, fired } if fired.contains(&UNFOLDED) => {
                    return move_just_before(run, at.ticks);
                }
                found @ SearchResult::Interrupted { .. } => {
                    return end_search(run, found, Stop::Arrived);
                }
                SearchResult::Hit { .. } | SearchResult::Edge { .. } => {}
            }
        }
        None => {}
    }
    take_steps(run, Backward, 1, keep_going)
}

/// The outermost place to which a step brought a value.
#[derive(Clone, Copy)]
struct Ending {
    depth: Depth,
    /// The activation that returned the value, if any.
    returned: Option<ActivationId>,
}

/// Watches the ticks of one step. Under substitution they may hold several returns.
#[derive(Default)]
struct EndingWatch {
    outermost: Option<Ending>,
    /// The activation whose value is on its way up.
    returning: Option<ActivationId>,
    /// Whether any tick was a return, or part of an unfolding.
    is_in_call: bool,
    has_begun_call: bool,
}

impl EndingWatch {
    /// Where the step brought a value, or `None` if it ended no call that had begun before it.
    fn ending(&self) -> Option<Ending> {
        if self.is_in_call && !self.has_begun_call { self.outermost } else { None }
    }
}

impl Probe for EndingWatch {
    fn notice(&mut self, event: Event, _: &Heap) {
        if let Event::Entered(activation) = event {
            // A tail call only carries on the call that it replaces.
            self.has_begun_call |= activation.returns_as == activation.id;
        } else if let Event::Unfolded { is_users_call, .. } = event {
            self.has_begun_call |= is_users_call;
        } else if let Event::Returned { activation } = event {
            self.is_in_call = true;
            self.returning = Some(activation);
        } else if let Event::Plugged { depth } = event {
            let returned = self.returning.take();
            if self.outermost.is_none_or(|outermost| depth < outermost.depth) {
                self.outermost = Some(Ending { depth, returned });
            }
        }
    }
}

/// Goes to where the selected call or bind has its value.
pub fn finish(run: &mut Run, keep_going: KeepGoing) -> Stop {
    let from = run.at_place().clock().ticks;
    let trigger = match selected_body(run) {
        Some(body) => Trigger::Ended(body.activation),
        None => Trigger::FormFinished,
    };
    run_to_state_after(run, from, trigger, keep_going)
}

/// Goes back to just before the selected call or bind began.
pub fn reverse_finish(run: &mut Run, keep_going: KeepGoing) -> Stop {
    let from = run.at_place().clock().ticks;
    let Some(body) = selected_body(run) else {
        let previous_state = Target::Step(run.model(), run.step().saturating_sub(1));
        let before = run.at(previous_state).clock().ticks.min(from - 1);
        let found = find(run, Backward, before, &[Trigger::FormFinished], keep_going);
        return end_search(run, found, Stop::Arrived);
    };
    match find(run, Backward, from, &[Trigger::Framed(body.frame_number)], keep_going) {
        SearchResult::Hit { at, .. } => move_just_before(run, at.ticks),
        found => end_search(run, found, Stop::Arrived),
    }
}

/// The body of a call or a bind that is being evaluated.
struct Body {
    activation: ActivationId,
    /// The number of the body's frame. After tail calls, it is the latest call's frame.
    frame_number: u64,
}

/// The innermost body of the selected call, at the user's place. The top level has none.
fn selected_body(run: &mut Run) -> Option<Body> {
    let mut levels_inside = run.level();
    let machine = run.at_place();
    for activation in machine.activations() {
        if levels_inside > 0 {
            levels_inside -= usize::from(activation.kind != ActivationKind::Let);
        } else if activation.kind.is_body() {
            let frame_number = machine.heap().frame(activation.frame).number;
            return Some(Body { activation: activation.id, frame_number });
        }
    }
    None
}

/// Searches forward, and goes on to the state that the model shows.
fn run_to_state_after(run: &mut Run, from: u64, trigger: Trigger, keep_going: KeepGoing) -> Stop {
    match find(run, Forward, from, &[trigger], keep_going) {
        SearchResult::Hit { at, .. } => {
            run.move_to_state_of(at);
            Stop::Arrived
        }
        found => end_search(run, found, Stop::Arrived),
    }
}

/// Moves to the redex whose step ends at `tick`.
fn move_just_before(run: &mut Run, tick: u64) -> Stop {
    run.move_to(Target::Tick((tick - 1).max(START)));
    Stop::Arrived
}
