//! One run of a program, and the user's place in it.
//!
//! History has one machine, which it can take to any moment of the run. Searches and views borrow
//! that machine and leave it wherever they finish, so where it stands means nothing. The user's
//! place is kept apart from it, as a clock, and whoever wants the machine names a moment:
//! `at_place`, `at_state` or `at`.
//!
//! The place is a tick, which is finer than a step of either model. In `((lambda (x) x) 1)` a
//! breakpoint on the body stops where `x` is about to be looked up. Substitution has no such step,
//! so it shows the state just after, `1`, while `print x` still looks at the place and finds the
//! frame. For the same reason a switch of model loses nothing.
//!
//! That state's redex may be far from the breakpoint, even in the next top-level form. A screen
//! would then point at one line and name another, so there the user is *between states*: the screen
//! shows the place itself, and the next step leads to the state.

use std::rc::Rc;

use foldhash::HashMap;

use crate::history::{History, Target};
use crate::lang::Loaded;
use crate::machine::{Alarm, Clock, FrameId, Machine, Model};
use crate::syntax::{Diagnostic, ScopeId, Tree};
use crate::view::{FORESIGHT, Viewer, levels, nearest_level, redex_span};

/// The tick at which the program's first redex has been found.
pub(super) const START: u64 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

pub struct Run {
    pub viewer: Rc<Viewer>,
    history: History,
    model: Model,
    place: Clock,
    /// The tick of the latest place that the user has been to.
    furthest: u64,
    /// The selected call, counted outward from the current one.
    level: usize,
    pub audience: Audience,
    is_between_states: bool,
    /// What is known of each chain that the stack has shown, by the tick before it began.
    pub(super) replayed: HashMap<u64, Replayed>,
}

/// What has been replayed of a chain of tail calls.
#[derive(Default)]
pub(super) struct Replayed {
    /// Each procedure, with the number of the frame of its first call in the chain.
    pub firsts: Vec<(ScopeId, u64)>,
    /// The frame of the latest call that has been seen.
    pub latest: u64,
    /// Whether the replay has gone as far as it may.
    pub is_spent: bool,
}

/// Who is looking. A script counts steps, so for it the user is never between states.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Audience {
    Script,
    Screen,
}

impl Run {
    /// Starts a run on `machine`, which is at tick 0 and may already hold definitions.
    /// Fails if `model` cannot show the program.
    pub(super) fn new(
        mut machine: Machine,
        loaded: Loaded,
        model: Model,
    ) -> Result<Run, Diagnostic> {
        let loaded = loaded.foreseen(|_| machine.fork(), FORESIGHT, Some(&Alarm::ringing()));
        machine.adopt_program(loaded.program.clone());
        let viewer = Rc::new(Viewer::new(loaded));
        viewer.require(model)?;
        let history = History::new(machine);
        let mut run = Run {
            viewer,
            history,
            model,
            place: Clock::default(),
            furthest: 0,
            level: 0,
            audience: Audience::Script,
            is_between_states: false,
            replayed: HashMap::default(),
        };
        run.move_to(Target::Tick(START));
        Ok(run)
    }

    pub fn loaded(&self) -> &Loaded {
        &self.viewer.loaded
    }

    pub fn tree(&self) -> &Tree {
        self.viewer.loaded.tree()
    }

    pub fn model(&self) -> Model {
        self.model
    }

    /// The user's place, in steps of the current model.
    pub fn step(&self) -> u64 {
        self.place.steps(self.model)
    }

    /// The user's place, in ticks.
    pub fn tick(&self) -> u64 {
        self.place.ticks
    }

    pub fn place(&self) -> Clock {
        self.place
    }

    pub fn furthest_tick(&self) -> u64 {
        self.furthest
    }

    pub fn level(&self) -> usize {
        self.level
    }

    /// The number of steps in the run, once it is known.
    pub fn total(&self) -> Option<u64> {
        let end = self.history.end().filter(|_| !self.history.is_end_open())?;
        Some(end.steps(self.model))
    }

    /// The last step, of a run that has ended or that waits for input.
    pub(super) fn last_step_so_far(&self) -> Option<u64> {
        Some(self.history.end()?.steps(self.model))
    }

    /// Whether the user stands where the run waits for input.
    pub fn is_waiting_for_input(&self) -> bool {
        let is_at_end = self.last_step_so_far() == Some(self.step());
        is_at_end && self.history.is_end_open()
    }

    /// Gives the program a line or, with none, the end of its input. A user who was waiting for that
    /// then stands just before the step that reads it.
    pub(super) fn give_input(&mut self, line: Option<&str>) {
        let input = &self.viewer.loaded.program.input;
        match line {
            Some(line) => input.add(&format!("{line}\n")),
            None => input.close(),
        }
        let was_waiting = self.is_waiting_for_input();
        self.history.reopen();
        if was_waiting {
            self.furthest = self.place.ticks - 1;
            self.move_to(Target::Tick(self.furthest));
        }
    }

    /// Whether the run, as far as it is known, ends at an `eval` whose code the program lacks.
    pub(super) fn wants_code(&mut self) -> bool {
        self.loaded().program.features.has_eval
            && self.history.is_end_open()
            && self.at(Target::Tick(u64::MAX)).wants_code()
    }

    /// Adds the code that the run wants, and all that it will want in as long again. New code can
    /// change how substitution counts the old, so history starts afresh, and goes to `tick`.
    pub(super) fn read_code(&mut self, tick: u64) {
        let end = self.at(Target::Tick(u64::MAX));
        let effort = FORESIGHT.max(end.clock().ticks);
        let program = end.fork().with_code_ahead(effort, Some(&Alarm::ringing()));
        self.forget_after(0);
        self.history.machine_mut().adopt_program(program.clone());
        self.viewer = Rc::new(Viewer::new(Loaded { program, ..self.loaded().clone() }));
        if self.viewer.obstacle.is_some() {
            self.model = Model::Env;
        }
        self.move_to(Target::Tick(tick));
    }

    /// Forgets the run after `tick`, which becomes the user's place.
    pub(super) fn forget_after(&mut self, tick: u64) {
        self.history.forget_after(tick);
        self.replayed.clear();
        self.furthest = tick;
        self.move_to(Target::Tick(tick));
    }

    /// The last step that the run is known to reach.
    pub fn frontier(&self) -> u64 {
        self.history.frontier().steps(self.model)
    }

    /// Runs a little further ahead, to learn the total. Says whether more would be worth it.
    pub(super) fn explore(&mut self) -> bool {
        self.history.explore()
    }

    /// The history, for going to far-off moments in a way that the user can interrupt.
    pub(super) fn history(&mut self) -> &mut History {
        &mut self.history
    }

    /// The machine at a moment that the run has already reached, or at one just beyond.
    pub(super) fn at(&mut self, moment: Target) -> &mut Machine {
        self.history.seek_patiently(moment);
        self.history.machine_mut()
    }

    /// The machine in the state that the current model shows for the user's place.
    pub(super) fn at_state(&mut self) -> &mut Machine {
        self.at_state_of(self.model)
    }

    pub(super) fn at_state_of(&mut self, model: Model) -> &mut Machine {
        self.at(Target::Step(model, self.place.steps(model)))
    }

    /// The machine at the user's place.
    pub(super) fn at_place(&mut self) -> &mut Machine {
        // Definitions that take no step count as made from the start, so that `print` finds them.
        if self.place.ticks == START {
            return self.at_state();
        }
        self.at(Target::Tick(self.place.ticks))
    }

    /// The machine at the user's place, and the frame of the selected call there.
    pub(super) fn at_selected_call(&mut self) -> (&mut Machine, FrameId) {
        let viewer = self.viewer.clone();
        let level = self.level;
        let machine = self.at_place();
        let selected = levels(&viewer, machine, level, 1).shown.pop();
        (machine, selected.map_or(FrameId::GLOBAL, |call| call.env))
    }

    /// Makes `moment` the user's place. Nothing else changes that place.
    pub(super) fn move_to(&mut self, moment: Target) {
        self.place = self.at(moment).clock();
        self.furthest = self.furthest.max(self.place.ticks);
        self.level = 0;
        self.is_between_states = false;
    }

    /// Makes the redex of the tick after `before` the user's place, and keeps its line in view.
    pub(super) fn move_to_redex_at(&mut self, before: u64) {
        self.move_to(Target::Tick(before.max(START)));
        self.stay_on_line();
    }

    /// Puts the user between states if the state's redex is on another line than the place's.
    pub(super) fn stay_on_line(&mut self) {
        let line = |machine: &Machine| {
            let span = redex_span(machine)?;
            Some((span.file, machine.program().tree.sources.position(span).line))
        };
        self.is_between_states = self.audience == Audience::Screen
            && self.model == Model::Subst
            && line(self.at_place()) != line(self.at_state());
    }

    pub fn is_between_states(&self) -> bool {
        self.is_between_states
    }

    /// Moves to the state that the current model shows for `clock`.
    pub(super) fn move_to_state_of(&mut self, clock: Clock) {
        self.move_to(Target::Step(self.model, clock.steps(self.model)));
    }

    /// Selects a waiting call, or the outermost one if there are fewer.
    pub(super) fn select(&mut self, level: usize) {
        self.level = nearest_level(self.at_place(), level);
    }

    /// Switches to `model`, or fails if it cannot show the program.
    pub(super) fn switch_model(&mut self, model: Model) -> Result<(), Diagnostic> {
        self.viewer.require(model)?;
        self.model = model;
        self.is_between_states = false;
        Ok(())
    }
}
