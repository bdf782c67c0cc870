//! One program being debugged: its run, what the user has set, and perhaps a second run.
//!
//! The second run is of the same program under another option, such as dynamic scope. It only
//! follows: every movement is made in the main run, and the second goes to the same step number.
//! Once the shorter of the two has ended, the other goes on alone.

mod asking;
mod evaluating;
mod playing;

use asking::Left;

use super::breakpoints::Breakpoints;
use super::compare::first_parting;
use super::marks::Marks;
use super::movement::{self, END};
use super::output;
use super::pins::Pins;
use super::reply::{Stop, Stride, Trail};
use super::run::{Direction, Run};
use super::scene::{Extras, Scene};
use super::source::Source;
use super::stride::take_strides;
use crate::history::{KeepGoing, Target};
use crate::lang::{Loaded, Loader, Options};
use crate::machine::{Alarm, Clock, Limits, Machine, Model, Passing, Scoping};
use crate::syntax::{Diagnostic, Order, Problem, Span};
use crate::view::Selection;
use crate::view::graph::Tidying;

pub struct Session {
    /// The run that breakpoints stop and that queries look at.
    pub main: Run,
    pub comparison: Option<Comparison>,
    pub breakpoints: Breakpoints,
    pub pins: Pins,
    pub marks: Marks,
    pub stride: Stride,
    pub tidying: Tidying,
    pub selection: Selection,
    /// The answer to the latest `why`.
    pub trail: Option<Trail>,
    /// What the run never evaluates, while that is to be marked.
    pub gaps: Option<Vec<Span>>,
    /// How often a new event has made the run forget what came after it.
    pub futures_forgotten: u64,
    /// The program's own run, while `main` is that of an expression being tried.
    left: Option<Box<Left>>,
    /// What the program was made from, or `None` for a run from the REPL.
    source: Option<Source>,
}

pub struct Comparison {
    pub aspect: Aspect,
    pub second: Run,
    limits: Limits,
}

/// The option in which compared runs differ.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aspect {
    Scope,
    Pass,
    Order,
}

impl Aspect {
    /// The options of the main run and of the second.
    fn options(self, given: Options) -> [Options; 2] {
        match self {
            Aspect::Scope => {
                [Scoping::Static, Scoping::Dynamic].map(|scoping| Options { scoping, ..given })
            }
            Aspect::Pass => [Passing::Value, Passing::Name]
                .map(|passing| Options { passing: Some(passing), ..given }),
            Aspect::Order => {
                [Order::LeftToRight, Order::RightToLeft].map(|order| Options { order, ..given })
            }
        }
    }
}

impl Session {
    /// Starts a session on a new machine. Fails if `model` cannot show the program.
    pub fn new(loaded: Loaded, limits: Limits, model: Model) -> Result<Session, Diagnostic> {
        // History keeps a copy of the state.
        let machine = Machine::new(loaded.program.clone(), limits.shared(2));
        Session::on(machine, loaded, model)
    }

    /// A session on a machine at tick 0, which may already hold definitions.
    pub fn on(machine: Machine, loaded: Loaded, model: Model) -> Result<Session, Diagnostic> {
        let main = Run::new(machine, loaded, model)?;
        Ok(Session {
            main,
            comparison: None,
            breakpoints: Breakpoints::default(),
            pins: Pins::default(),
            marks: Marks::default(),
            stride: Stride::default(),
            tidying: Tidying::default(),
            selection: Selection::default(),
            trail: None,
            gaps: None,
            futures_forgotten: 0,
            left: None,
            source: None,
        })
    }

    /// Like `load`, but a program that substitution cannot show gets environments, and the reason.
    pub fn load_in_either_model(
        loader: &Loader,
        model: Model,
        compare: Option<Aspect>,
    ) -> Result<(Session, Option<Diagnostic>), Diagnostic> {
        match Session::load(loader, model, compare) {
            Err(refusal) if refusal.problem == Problem::NeedsEnvironments => {
                Ok((Session::load(loader, Model::Env, compare)?, Some(refusal)))
            }
            loaded => Ok((loaded?, None)),
        }
    }

    /// Reads a program, and starts two runs of it if there is an aspect to compare.
    pub fn load(
        loader: &Loader,
        model: Model,
        compare: Option<Aspect>,
    ) -> Result<Session, Diagnostic> {
        let runs = if compare.is_some() { 2 } else { 1 };
        let limits = loader.options.limits.shared(runs);
        let mut source = Source::of(loader);
        let noting = source.loader.clone();
        let start =
            |options| Session::new(Loader { options, ..noting.clone() }.load()?, limits, model);
        let session = match compare {
            None => start(loader.options)?,
            Some(aspect) => {
                let [main_options, second_options] = aspect.options(loader.options);
                let session = start(main_options)?;
                let second = start(second_options)?.main;
                // A link or a page records the main run's options.
                source.loader.options = main_options;
                Session { comparison: Some(Comparison { aspect, second, limits }), ..session }
            }
        };
        Ok(Session { source: Some(source), ..session })
    }

    pub fn source(&self) -> Result<&Source, Diagnostic> {
        let refusal = || Diagnostic::invalid("this run comes from the REPL, so it has no file");
        self.source.as_ref().ok_or_else(refusal)
    }

    /// Takes over the breakpoints and pins of the session of an earlier version of the program.
    /// `moved` says where a place in the old text is now. Gives the number of breakpoints lost.
    pub fn inherit(&mut self, old: &Session, moved: impl Fn(Span) -> usize) -> usize {
        let loaded = self.main.loaded();
        self.breakpoints = old.breakpoints.carried(old.main.tree(), loaded, moved);
        self.stride = old.stride;
        self.selection = old.selection.carried(loaded.tree());
        self.tidying = old.tidying.clone();
        self.pins = old.pins.carried(loaded);
        old.breakpoints.all().len() - self.breakpoints.all().len()
    }

    /// The main run, and then the second if there is one.
    pub fn runs(&self) -> impl Iterator<Item = &Run> {
        [&self.main].into_iter().chain(self.second())
    }

    fn second(&self) -> Option<&Run> {
        self.comparison.as_ref().map(|comparison| &comparison.second)
    }

    fn second_mut(&mut self) -> Option<&mut Run> {
        self.comparison.as_mut().map(|comparison| &mut comparison.second)
    }

    /// Lets `alarm` stop any movement, even in the middle of a step.
    pub fn listen_to(&mut self, alarm: &Alarm) {
        self.main.history().alarm = alarm.clone();
        if let Some(second) = self.second_mut() {
            second.history().alarm = alarm.clone();
        }
    }

    /// Gives each run a line or, with none, the end of its input.
    pub fn give_input(&mut self, line: Option<&str>) {
        self.main.give_input(line);
        if let Some(second) = self.second_mut() {
            second.give_input(line);
        }
    }

    /// Runs a little further ahead, to learn the totals. Says whether more would be worth it.
    pub fn explore(&mut self) -> bool {
        self.main.explore() || self.second_mut().is_some_and(Run::explore)
    }

    pub fn scene(&mut self, extras: Extras) -> Scene {
        Scene::of(&mut self.main, &mut self.pins, &self.tidying, extras)
    }

    pub fn second_scene(&mut self, extras: Extras) -> Option<Scene> {
        let second = &mut self.comparison.as_mut()?.second;
        Some(Scene::of(second, &mut Pins::default(), &self.tidying, extras))
    }

    /// Lets `movement` move the main run, and brings the second along.
    pub(super) fn move_main<T>(
        &mut self,
        keep_going: KeepGoing,
        movement: impl FnOnce(&mut Run, KeepGoing) -> T,
    ) -> T {
        let before = self.main.tick();
        let outcome = movement(&mut self.main, keep_going);
        self.follow_main(before, keep_going);
        outcome
    }

    pub fn take_strides(
        &mut self,
        direction: Direction,
        count: u64,
        keep_going: KeepGoing,
    ) -> Stop {
        let (stride, selection) = (self.stride, self.selection.clone());
        if stride == Stride::Events {
            return self.pass_events(direction, count, keep_going);
        } else if direction == Direction::Forward && self.wind_clock(keep_going).is_err() {
            return Stop::Interrupted;
        }
        if stride == Stride::All && selection.skipped.is_empty() {
            return self.take_steps(direction, count, keep_going);
        }
        self.move_main(keep_going, |run, keep_going| {
            take_strides(run, stride, &selection, direction, count, keep_going)
        })
    }

    pub fn take_steps(&mut self, direction: Direction, count: u64, keep_going: KeepGoing) -> Stop {
        let Some(second) = self.second() else {
            return movement::take_steps(&mut self.main, direction, count, keep_going);
        };
        let furthest = self.main.step().max(second.step());
        self.go_to_step(movement::step_beyond(furthest, direction, count), keep_going)
    }

    pub fn go_to_step(&mut self, step: u64, keep_going: KeepGoing) -> Stop {
        let stop = movement::go_to_step(&mut self.main, step, keep_going);
        // If the main run was interrupted, the second goes only as far.
        let reached = if self.main_has_ended() { step } else { self.main.step() };
        self.bring_second_to(reached, keep_going);
        stop
    }

    pub(super) fn run_to_breakpoint(
        &mut self,
        direction: Direction,
        keep_going: KeepGoing,
    ) -> Result<Stop, Diagnostic> {
        let before = self.main.tick();
        let Session { main, breakpoints, .. } = self;
        let stop = movement::run_to_breakpoint(main, breakpoints, direction, keep_going)?;
        if direction == Direction::Forward && self.main_has_ended() {
            self.bring_second_to(END, keep_going);
        } else {
            self.follow_main(before, keep_going);
        }
        Ok(stop)
    }

    /// Goes to a moment that the main run is known to have.
    pub fn go_to_moment(&mut self, moment: Clock, keep_going: KeepGoing) -> Stop {
        let target = Target::Tick(moment.ticks);
        self.move_main(keep_going, |run, keep_going| {
            movement::jump(run, target, Stop::Arrived, keep_going)
        })
    }

    /// Goes to just before the step after which the program has printed `count` bytes.
    pub fn go_to_output(&mut self, count: usize, keep_going: KeepGoing) -> Stop {
        self.move_main(keep_going, |run, keep_going| output::go_to_byte(run, count, keep_going))
    }

    /// Goes to a moment at which a breakpoint has been found to stop.
    pub fn go_to_hit(&mut self, hit: Clock, keep_going: KeepGoing) -> Stop {
        let before = self.main.tick();
        let stop = movement::go_to_hit(&mut self.main, &self.breakpoints, hit);
        self.follow_main(before, keep_going);
        stop
    }

    /// Goes to the first step at which the compared runs differ. Gives `None` for a single run.
    pub(super) fn go_to_parting(&mut self, keep_going: KeepGoing) -> Option<Stop> {
        let Comparison { second, limits, .. } = self.comparison.as_ref()?;
        let machines = [&self.main, second]
            .map(|run| Machine::new(run.loaded().program.clone(), limits.shared(2)));
        Some(match first_parting(machines, self.main.model(), keep_going) {
            Ok(Some(step)) => {
                self.go_to_step(step, keep_going);
                Stop::RunsPart
            }
            Ok(None) => Stop::RunsNeverPart,
            Err(_) => Stop::Interrupted,
        })
    }

    /// Switches both runs to `model`, or fails if it cannot show one of them.
    pub(super) fn switch_model(
        &mut self,
        model: Model,
        keep_going: KeepGoing,
    ) -> Result<(), Diagnostic> {
        if let Some(second) = self.second_mut() {
            second.switch_model(model)?;
        }
        self.main.switch_model(model)?;
        self.bring_second_to(self.main.step(), keep_going);
        Ok(())
    }

    fn main_has_ended(&self) -> bool {
        self.main.total() == Some(self.main.step())
    }

    fn follow_main(&mut self, tick_before: u64, keep_going: KeepGoing) {
        if self.main.tick() != tick_before {
            self.bring_second_to(self.main.step(), keep_going);
        }
    }

    fn bring_second_to(&mut self, step: u64, keep_going: KeepGoing) {
        if let Some(second) = self.second_mut() {
            movement::go_to_step(second, step, keep_going);
        }
    }
}
