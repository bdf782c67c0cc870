//! Everything that a screen shows of one moment.

use std::rc::Rc;

use super::inspect::{Expression, PIN_EFFORT};
use super::session::Session;
use crate::history::Target;
use crate::lang::Printer;
use crate::machine::{Machine, Model};
use crate::syntax::Span;
use crate::view::graph::{Graph, graph};
use crate::view::*;

const FRAMES_SHOWN: usize = 200;
const LEVELS_SHOWN: usize = 120;
const LONGEST_VALUE: usize = 160;

/// The parts of a scene that cost time and are not always on screen.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Wants {
    pub other_model: bool,
    pub graph: bool,
    /// How many earlier terms substitution shows.
    pub earlier: u64,
}

pub struct Scene {
    pub model: Model,
    pub step: u64,
    pub total: Option<u64>,
    /// The last step that the run is known to reach.
    pub frontier: u64,
    pub terms: Terms,
    /// The terms of this top-level form's last few steps, oldest first.
    pub earlier: Vec<Printer>,
    pub other_terms: Option<Terms>,
    pub outlook: Outlook,
    /// The expression whose step failed.
    pub failed_at: Option<Span>,
    pub note: Option<String>,
    pub last_step: LastStep,
    pub sums: Vec<SumView>,
    pub transcript: Rc<String>,
    /// The chain of the selected call.
    pub chain: Vec<FrameView>,
    pub calls_waiting: usize,
    /// The levels around the selected one, and the number of the first of them.
    pub levels: Vec<Level>,
    pub first_level: usize,
    pub selected_level: usize,
    pub pins: Vec<(String, Result<String, String>)>,
    pub graph: Option<Graph>,
}

impl Scene {
    /// Takes out whatever points to the next step's value, but for the explanation.
    pub fn without_giveaways(mut self) -> Scene {
        for frame in &mut self.chain {
            frame.lookup = None;
            frame.bindings.iter_mut().for_each(|binding| binding.is_found = false);
        }
        let frames = self.graph.iter_mut().flat_map(|graph| &mut graph.frames);
        frames.flat_map(|frame| &mut frame.slots).for_each(|slot| slot.is_found = false);
        Scene { other_terms: None, pins: vec![], ..self }
    }
}

impl Session {
    /// Brings the machine to the current state by way of the last `count` steps, calling `passing`
    /// at each state before it.
    fn arrive(&mut self, count: u64, mut passing: impl FnMut(&Machine)) -> LastStep {
        let (model, step) = (self.model, self.step());
        if step == 0 {
            return LastStep::start(self.visit(Target::Tick(0)), model);
        }
        let machine = self.visit(Target::Step(model, step.saturating_sub(count)));
        let mut last_step = LastStep::default();
        for _ in 0..count.min(step) {
            passing(machine);
            last_step = LastStep::step(machine, model);
        }
        last_step
    }

    pub(super) fn state_json(&mut self) -> String {
        let last_step = self.arrive(1, |_| {});
        self.viewer.state_json(self.history.machine_mut(), self.model, &last_step)
    }

    pub fn scene(&mut self, wants: Wants) -> Scene {
        let (viewer, model, level) = (self.viewer.clone(), self.model, self.level);
        let count = if model == Model::Subst { wants.earlier } else { 0 };
        let mut earlier = vec![];
        let last_step = self.arrive(count.max(1), |machine| {
            if count > 0 {
                earlier.push((
                    machine.form(),
                    viewer.terms(machine, model, Detail::Screen, &LastStep::default()).term,
                ));
            }
        });
        let machine = self.history.machine_mut();
        let form = if machine.redex().is_some() {
            machine.form()
        } else {
            earlier.last().map_or(0, |&(form, _)| form)
        };
        let outlook = viewer.outlook(machine, model, Detail::Screen);
        let terms = viewer.terms(machine, model, Detail::Screen, &last_step);
        let (sums, transcript) = (sums(machine, LONGEST_VALUE), machine.transcript().clone());

        let failed_at = redex_span(machine).filter(|_| machine.halt().is_some());

        let frame = self.selected_frame();
        let machine = self.history.machine_mut();
        let first_level = level.saturating_sub(LEVELS_SHOWN / 2);
        let pin = |pin: &Expression| {
            (
                pin.text.clone(),
                pin.value(machine, frame, PIN_EFFORT, LONGEST_VALUE).map_err(|error| error.message),
            )
        };
        let mut scene = Scene {
            pins: self.pins.iter().map(pin).collect(),
            chain: viewer.chain(
                machine,
                frame,
                FRAMES_SHOWN,
                Wording::Described(LONGEST_VALUE),
                &last_step,
            ),
            calls_waiting: machine.calls_waiting(),
            levels: levels(&viewer, machine, first_level, LEVELS_SHOWN),
            graph: wants.graph.then(|| graph(&viewer, machine, &last_step)),
            note: viewer.note(&outlook, &last_step).map(String::from),
            earlier: earlier
                .into_iter()
                .filter(|&(its, _)| its == form)
                .map(|(_, term)| term)
                .collect(),
            model,
            step: self.step(),
            total: self.total(),
            frontier: self.history.frontier().steps(model),
            other_terms: None,
            selected_level: level,
            first_level,
            failed_at,
            terms,
            outlook,
            last_step,
            sums,
            transcript,
        };
        if wants.other_model && viewer.require(model.other()).is_ok() {
            let machine = self.visit(Target::Step(model.other(), self.now.steps(model.other())));
            scene.other_terms =
                Some(viewer.terms(machine, model.other(), Detail::Screen, &LastStep::default()));
        }
        scene
    }
}
