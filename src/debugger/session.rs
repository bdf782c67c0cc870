//! One program being debugged: where the user is in its run, and what they have set.

use std::rc::Rc;

use super::breakpoints::Breakpoint;
use super::inspect::Expression;
use super::{Command, ScreenCommand, help_rows};
use crate::history::{History, Pace, Target};
use crate::lang::Loaded;
use crate::machine::{Clock, Limits, Machine, Model};
use crate::syntax::{Diagnostic, Span};
use crate::view::Viewer;

/// The tick at which the program's first redex has been found.
pub(super) const START: u64 = 1;

pub struct Session {
    pub viewer: Rc<Viewer>,
    pub(super) history: History,
    pub(super) model: Model,
    /// The user's place, which is finer than a step of either model, so that a breakpoint can
    /// stop in a frame that substitution passes over, and a switch of model loses nothing.
    pub(super) now: Clock,
    /// The selected call, counted outward from the current one.
    pub(super) level: usize,
    pub(super) breakpoints: Vec<Breakpoint>,
    pub(super) breakpoints_made: u64,
    pub(super) pins: Vec<Expression>,
}

/// What came of a command.
#[derive(Debug)]
pub enum Reply {
    /// Why the run stopped, or what was set; it may be empty.
    Status(String),
    /// What the user asked to see.
    Output(String),
    /// The command was right, but what it evaluated failed.
    Failure(Diagnostic),
    Quit,
    Screen(ScreenCommand),
}

pub(super) type Answer = Result<Reply, Diagnostic>;

impl Session {
    /// Fails if `model` cannot show the program.
    pub fn new(loaded: Loaded, limits: Limits, model: Model) -> Result<Session, Diagnostic> {
        let machine = Machine::new(loaded.program.clone(), limits);
        Session::on(machine, loaded, model)
    }

    /// A session on a machine at tick 0, which may already hold definitions.
    pub fn on(machine: Machine, loaded: Loaded, model: Model) -> Result<Session, Diagnostic> {
        let history = History::new(machine);
        let viewer = Rc::new(Viewer::new(loaded));
        viewer.require(model)?;
        let now = Clock::default();
        let mut session = Session {
            viewer,
            history,
            model,
            now,
            level: 0,
            breakpoints: vec![],
            breakpoints_made: 0,
            pins: vec![],
        };
        session.go(Target::Tick(START));
        Ok(session)
    }

    /// Takes over the breakpoints and pins of the session of an earlier version of the program.
    /// `moved` says where a place in the old text is now. Gives the number that were lost.
    pub fn inherit(&mut self, old: &Session, moved: impl Fn(Span) -> usize) -> usize {
        self.breakpoints_made = old.breakpoints_made;
        let carried = old
            .breakpoints
            .iter()
            .filter_map(|each| each.carried(old.viewer.loaded.tree(), &self.viewer.loaded, &moved));
        self.breakpoints = carried.collect();
        self.pins = old
            .pins
            .iter()
            .filter_map(|pin| Expression::new(&self.viewer.loaded, &pin.text).ok())
            .collect();
        old.breakpoints.len() - self.breakpoints.len()
    }

    pub fn model(&self) -> Model {
        self.model
    }

    pub fn step(&self) -> u64 {
        self.now.steps(self.model)
    }

    pub fn tick(&self) -> u64 {
        self.now.ticks
    }

    /// The number of steps in the run, once it is known.
    pub fn total(&self) -> Option<u64> {
        self.history.end().map(|end| end.steps(self.model))
    }

    /// Runs a little further ahead, to learn the total. Says whether more would be worth it.
    pub fn explore(&mut self) -> bool {
        self.history.explore()
    }

    pub fn breakpoints(&self) -> &[Breakpoint] {
        &self.breakpoints
    }

    pub fn execute(&mut self, command: Command, pace: Pace) -> Answer {
        match command {
            Command::Step(direction, count) => self.take_steps(direction, count, pace),
            Command::Next(direction) => self.step_over(direction, pace),
            Command::Finish(direction) => self.step_out(direction, pace),
            Command::Goto(step) => self.go_to_step(step, pace),
            Command::Continue(direction) => self.run_to_breakpoint(direction, pace),
            Command::Until(direction, Some(place)) => self.run_to_place(direction, &place, pace),
            Command::Note(direction) => self.run_to_note(direction, pace),
            Command::Origin(name) => self.go_to_origin(&name, pace),
            Command::Until(_, None) | Command::Break(None) => {
                Err(Diagnostic::invalid("expected a line, as in 12 or 12:5"))
            }
            Command::Break(Some(words)) => self.add_breakpoint(&words),
            Command::Watch(name) => self.add_watch(&name),
            Command::Delete(number) => self.delete(number),
            Command::Breakpoints => Ok(Reply::Output(self.list_breakpoints())),
            Command::Print(text) => self.print(&text),
            Command::Pin(text) => self.pin(&text),
            Command::Unpin(number) => self.unpin(number),
            Command::Env => Ok(Reply::Output(self.list_chain())),
            Command::Stack => Ok(Reply::Output(self.list_calls())),
            Command::Up(count) => self.select(self.level.saturating_add(count as usize)),
            Command::Down(count) => self.select(self.level.saturating_sub(count as usize)),
            Command::Model(model) => {
                let model = model.unwrap_or(self.model.other());
                self.viewer.require(model)?;
                self.model = model;
                Ok(Reply::Status(String::new()))
            }
            Command::State => Ok(Reply::Output(self.state_json())),
            Command::Help => Ok(Reply::Output(help_rows().join("\n"))),
            Command::Quit => Ok(Reply::Quit),
            Command::Screen(command) => Ok(Reply::Screen(command)),
        }
    }

    /// Takes the machine to a place that the run has already reached, or one just beyond.
    pub(super) fn visit(&mut self, target: Target) -> &mut Machine {
        let _ = self.history.seek(target, &mut |_| true);
        self.history.machine_mut()
    }

    /// Makes such a place the user's.
    pub(super) fn go(&mut self, target: Target) {
        self.now = self.visit(target).clock();
        self.level = 0;
    }

    /// The machine in the state that the current model shows.
    pub(super) fn at_state(&mut self) -> &mut Machine {
        self.visit(Target::Step(self.model, self.step()))
    }

    /// The machine at the user's place. At the start, that has the definitions that take no step.
    pub(super) fn at_focus(&mut self) -> &mut Machine {
        if self.now.ticks == START {
            self.at_state()
        } else {
            self.visit(Target::Tick(self.now.ticks))
        }
    }
}
