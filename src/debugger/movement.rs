//! The commands that move through the run. Each is a jump or a search.

use super::Direction::{self, Backward, Forward};
use super::breakpoints::Spot;
use super::search::{Found, Trigger};
use super::session::{Answer, Reply, START, Session};
use crate::history::{Pace, Target};
use crate::machine::*;
use crate::syntax::{Diagnostic, Symbol};
use crate::view::levels;

const STOPPED: &str = "Stopped";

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

impl Session {
    pub(super) fn take_steps(&mut self, direction: Direction, count: u64, pace: Pace) -> Answer {
        let before = self.step();
        let step = if direction == Forward {
            before.saturating_add(count)
        } else {
            before.saturating_sub(count)
        };
        match self.go_to_step(step, pace)? {
            _ if self.step() == before && count > 0 => Ok(Reply::Status(edge(direction).into())),
            reply => Ok(reply),
        }
    }

    pub(super) fn go_to_step(&mut self, step: u64, pace: Pace) -> Answer {
        let target = if step == 0 { Target::Tick(START) } else { Target::Step(self.model, step) };
        if self.history.seek(target, pace).is_err() {
            return self.conclude(Found::Interrupted, Forward, String::new());
        }
        self.stay();
        Ok(Reply::Status(String::new()))
    }

    /// Goes to a moment at which a breakpoint has stopped.
    pub fn go_to_hit(&mut self, clock: Clock) -> Reply {
        self.go(Target::Tick(clock.ticks));
        let stopped = self.breakpoints.iter().filter(|each| each.hits.contains_key(&clock.ticks));
        Reply::Status(
            stopped
                .map(|each| each.describe(self.viewer.loaded.tree()))
                .collect::<Vec<_>>()
                .join("; "),
        )
    }

    /// Makes the machine's place the user's.
    fn stay(&mut self) {
        self.go(Target::Tick(self.history.machine().clock().ticks));
    }

    /// Moves to where a search ended, and says why it did.
    fn conclude(&mut self, found: Found, direction: Direction, reason: String) -> Answer {
        let status = match found {
            Found::Failed(error) => return Err(error),
            Found::Hit(_) => reason,
            Found::Nothing => edge(direction).into(),
            Found::Interrupted => {
                self.history.machine_mut().skip_to_step_of(self.model, &mut ());
                STOPPED.into()
            }
        };
        self.stay();
        Ok(Reply::Status(status))
    }

    /// The first tick that a search in `direction` leaves behind, or looks at.
    fn origin_of(&self, direction: Direction) -> u64 {
        self.now.ticks - u64::from(direction == Backward)
    }

    fn find(&mut self, direction: Direction, from: u64, triggers: &[Trigger], pace: Pace) -> Found {
        self.search(direction, from, triggers, &mut |_, _| Ok(true), pace)
    }

    /// Like `find` going forward, but goes on to the state that the model shows.
    fn find_state(&mut self, from: u64, trigger: Trigger, pace: Pace) -> Answer {
        let found = self.find(Forward, from, &[trigger], pace);
        self.history.machine_mut().skip_to_step_of(self.model, &mut ());
        self.conclude(found, Forward, String::new())
    }

    pub(super) fn step_over(&mut self, direction: Direction, pace: Pace) -> Answer {
        if direction == Backward {
            return self.step_back_over(pace);
        }
        let machine = self.at_state();
        let (from, stack) = (machine.clock().ticks, machine.stack());
        let is_tail = stack.last().is_some_and(is_body);
        let height =
            match machine.redex().filter(|_| machine.halt().is_none()).map(|redex| redex.rule) {
                Some(Rule::FirstTerm | Rule::NextTerm) => stack.len() + 1,
                Some(Rule::Call | Rule::Bind | Rule::StartLoop) => {
                    stack.len() - usize::from(is_tail)
                }
                Some(Rule::Builtin | Rule::Resume) => stack.len(),
                _ => return self.take_steps(Forward, 1, pace),
            };
        self.find_state(from, Trigger::Delivered(height), pace)
    }

    fn step_back_over(&mut self, pace: Pace) -> Answer {
        let (model, now) = (self.model, self.step());
        let machine = self.visit(Target::Step(model, now.saturating_sub(1)));
        let (from, mut watch, mut has_ended_call) =
            (machine.clock().ticks, StackWatch::default(), false);
        while let (None, Some(redex)) = (machine.halt(), machine.redex())
            && (machine.clock().steps(model) < now || !machine.is_at_step_of(model))
        {
            has_ended_call |=
                redex.rule == Rule::Return || machine.program().is_library(redex.node);
            machine.run(machine.clock().ticks + 1, u64::MAX, &mut watch);
        }
        if let Some(height) = watch.lowest_delivery.filter(|_| has_ended_call && !watch.has_entered)
        {
            match self.find(
                Backward,
                from,
                &[Trigger::Entered(height), Trigger::Delivered(height)],
                pace,
            ) {
                Found::Hit(fired) if fired.contains(&0) => return self.just_before(),
                Found::Interrupted => {
                    return self.conclude(Found::Interrupted, Backward, String::new());
                }
                _ => {}
            }
        }
        self.take_steps(Backward, 1, pace)
    }

    /// Moves to the redex whose step the machine has just taken.
    fn just_before(&mut self) -> Answer {
        self.go(Target::Tick((self.history.machine().clock().ticks - 1).max(START)));
        Ok(Reply::Status(String::new()))
    }

    pub(super) fn step_out(&mut self, direction: Direction, pace: Pace) -> Answer {
        let (viewer, level) = (self.viewer.clone(), self.level);
        let machine = self.at_focus();
        let from = machine.clock().ticks;
        let inner =
            level.checked_sub(1).and_then(|inner| levels(&viewer, machine, inner, 1).pop()?.height);
        let stack = &machine.stack()[..inner.unwrap_or(machine.stack().len())];
        let body = stack
            .iter()
            .rposition(is_body)
            .map(|height| (height, machine.heap().frame(stack[height].env).number));
        match (direction, body) {
            (Forward, Some((height, _))) => self.find_state(from, Trigger::Delivered(height), pace),
            (Forward, None) => self.find_state(from, Trigger::FormFinished, pace),
            (Backward, Some((_, frame))) => {
                match self.find(Backward, from, &[Trigger::Framed(frame)], pace) {
                    Found::Hit(_) => self.just_before(),
                    other => self.conclude(other, Backward, String::new()),
                }
            }
            (Backward, None) => {
                let before = self
                    .visit(Target::Step(self.model, self.step().saturating_sub(1)))
                    .clock()
                    .ticks;
                let found =
                    self.find(Backward, before.min(from - 1), &[Trigger::FormFinished], pace);
                self.conclude(found, Backward, String::new())
            }
        }
    }

    pub(super) fn run_to_breakpoint(&mut self, direction: Direction, pace: Pace) -> Answer {
        let viewer = self.viewer.clone();
        let (tree, breakpoints) = (viewer.loaded.tree(), std::mem::take(&mut self.breakpoints));
        let triggers: Vec<_> = breakpoints.iter().map(|each| each.spot.trigger(tree)).collect();
        let mut confirm = |index: usize, machine: &mut Machine| {
            let Some(condition) = &breakpoints[index].condition else { return Ok(true) };
            condition.holds(machine).map_err(|error| {
                let message = format!(
                    "the condition of breakpoint {}, {}, failed: {}",
                    breakpoints[index].number, condition.text, error.message
                );
                Diagnostic { message, place: None, ..*error }
            })
        };
        let found = match triggers.is_empty() && direction == Forward {
            true if self.history.seek(Target::Tick(u64::MAX), pace).is_err() => Found::Interrupted,
            true => Found::Nothing,
            false => {
                self.search(direction, self.origin_of(direction), &triggers, &mut confirm, pace)
            }
        };
        self.breakpoints = breakpoints;
        let Found::Hit(fired) = found else {
            return self.conclude(found, direction, String::new());
        };
        let clock = self.history.machine().clock();
        fired
            .into_iter()
            .for_each(|index| _ = self.breakpoints[index].hits.insert(clock.ticks, clock));
        Ok(self.go_to_hit(clock))
    }

    pub(super) fn run_to_place(&mut self, direction: Direction, place: &str, pace: Pace) -> Answer {
        let tree = self.viewer.loaded.tree();
        let spot = Spot::of_place(tree, place)
            .unwrap_or_else(|| Err(Diagnostic::invalid("expected a line, as in 12 or 12:5")))?;
        self.run_to_spot(direction, spot, pace)
    }

    /// The user stays where they are if the run does not come there.
    pub fn run_to_spot(&mut self, direction: Direction, spot: Spot, pace: Pace) -> Answer {
        let trigger = spot.trigger(self.viewer.loaded.tree());
        match self.find(direction, self.origin_of(direction), &[trigger], pace) {
            Found::Nothing if direction == Forward => {
                Ok(Reply::Status("The run does not come there again".into()))
            }
            Found::Nothing => Ok(Reply::Status("The run has not been there before".into())),
            found => self.conclude(found, direction, "Reached the chosen expression".into()),
        }
    }

    pub(super) fn run_to_note(&mut self, direction: Direction, pace: Pace) -> Answer {
        let triggers: Vec<_> =
            self.viewer.notes.iter().map(|note| Trigger::Reached(note.node)).collect();
        if triggers.is_empty() {
            return Err(Diagnostic::invalid("this program has no notes")
                .help("a comment that starts with note: makes one"));
        }
        // A state shows one note, so the search starts outside the ticks of the present one.
        let (model, step) = (self.model, self.step());
        let from = match (direction, step.checked_sub(1)) {
            (Forward, _) => self.at_state().clock().ticks,
            (Backward, Some(before)) => self.visit(Target::Step(model, before)).clock().ticks,
            (Backward, None) => 0,
        };
        let found = self.find(direction, from, &triggers, pace);
        self.conclude(found, direction, String::new())
    }

    pub(super) fn go_to_origin(&mut self, name: &str, pace: Pace) -> Answer {
        let frame = self.selected_frame();
        let machine = self.at_focus();
        let found = machine
            .search(Symbol::new(name), frame)
            .filter(|&location| machine.load(location) != Value::Unassigned);
        let Some(location) = found else {
            if machine.program().predefined.contains_key(&Symbol::new(name)) {
                return Ok(Reply::Status(format!("{name} is built in")));
            }
            let error = Diagnostic::invalid(format!("{name} has no value here"));
            return Err(error.suggesting(name, machine.names_in_scope(frame)));
        };
        let (from, place) = (machine.clock().ticks, machine.place(location));
        match self.find(Backward, from, &[Trigger::Written(place)], pace) {
            Found::Nothing => self.conclude(
                Found::Hit(vec![]),
                Backward,
                format!("{name} has had its value from the start"),
            ),
            found => {
                self.conclude(found, Backward, format!("{name} has just been given its value"))
            }
        }
    }
}

fn edge(direction: Direction) -> &'static str {
    match direction {
        Forward => "This is the end of the run",
        Backward => "This is the start of the run",
    }
}
