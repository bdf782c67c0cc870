//! Everything that a screen shows of the user's place.
//!
//! A scene looks at up to three moments. The term and the next step are those of the current
//! model's state. The frames, the calls and the pins are those of the place itself, which may be
//! a few ticks earlier. The other model's term is that of its own state.

use std::rc::Rc;

use super::drawing::{graph_or_reason, graph_to_draw};
use super::pins::{PinnedValue, Pins};
use super::reply::Output;
use super::run::Run;
use super::tail_calls::name_replaced;
use crate::history::Target;
use crate::lang::Printer;
use crate::machine::{Machine, Model, Reading, Tally};
use crate::syntax::Diagnostic;
use crate::syntax::Span;
use crate::view::graph::{Graph, Tidying};
use crate::view::{
    Cutoffs, Detail, FinishedSum, FrameView, HeldContinuation, Images, LastStep, Levels, Outlook,
    StateView, SumView, Terms, Wording, WorldView, held, levels, redex_span,
};

const FRAMES_SHOWN: usize = 200;
const LEVELS_SHOWN: usize = 120;
/// Only the rows nearest to the selected one are replayed, to name the calls that they have replaced.
const LEVELS_REPLAYED: usize = 16;
const LONGEST_VALUE: usize = 160;

/// The parts of a scene that cost time and are not always on screen.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Extras {
    pub other_model: bool,
    pub graph: bool,
    /// How many earlier terms substitution shows.
    pub earlier_terms: u64,
}

pub struct Scene {
    pub model: Model,
    pub step: u64,
    /// The last step that the run is known to reach.
    pub frontier: u64,
    pub terms: Terms,
    /// The current call's part of the term, if other calls wait outside it under environments.
    pub terms_of_call: Option<Terms>,
    /// The terms of this top-level form's last few steps, oldest first.
    pub earlier: Vec<Printer>,
    pub other_terms: Option<Terms>,
    pub outlook: Outlook,
    /// The expression whose step failed.
    pub failed_at: Option<Span>,
    pub note: Option<String>,
    pub last_step: LastStep,
    pub checks: Tally,
    pub sums: Vec<SumView>,
    pub finished_sum: Option<FinishedSum>,
    pub images: Option<Images>,
    pub world: Option<WorldView>,
    pub transcript: Rc<String>,
    pub bytes_printed: usize,
    pub echoes: Vec<Echo>,
    /// The selected call's chain of frames.
    pub chain: Vec<FrameView>,
    pub calls_waiting: usize,
    /// The rows of the stack around the selected one. `first_level` is the number of the first.
    pub levels: Levels,
    pub first_level: usize,
    pub selected_level: usize,
    pub held: Vec<HeldContinuation>,
    pub pins: Vec<PinnedValue>,
    pub graph: Option<Graph>,
}

/// Input that the program has read, to be shown before this byte of the transcript.
pub struct Echo {
    pub at: usize,
    pub text: String,
}

impl Scene {
    pub(super) fn of(run: &mut Run, pins: &mut Pins, tidying: &Tidying, extras: Extras) -> Scene {
        let viewer = run.viewer.clone();
        let (model, step) = (run.model(), run.step());
        let selected_level = run.level();
        let first_level = selected_level.saturating_sub(LEVELS_SHOWN / 2);

        let earlier_count = if model == Model::Subst { extras.earlier_terms } else { 0 };
        let mut earlier = vec![];
        let steps_back = earlier_count.max(1).min(steps_quick_to_replay(run));
        let (_, last_step) = replay_to_state(run, steps_back, |machine| {
            if earlier_count > 0 {
                let terms = viewer.terms(machine, model, Detail::Screen, &LastStep::default());
                earlier.push((machine.form(), terms.term));
            }
        });
        let is_between_states = run.is_between_states();
        let last_step = if is_between_states { LastStep::default() } else { last_step };
        let machine = if is_between_states { run.at_place() } else { run.at_state() };
        let earlier = of_current_form(earlier, machine);
        // The frames are those of the selected call, and are taken below.
        let wording = Wording::Described(LONGEST_VALUE);
        let cutoffs = Cutoffs { detail: Detail::Screen, most_frames: 0, wording };
        let StateView { terms, mut outlook, note, sums, finished_sum, .. } =
            viewer.state(machine, model, &last_step, cutoffs);
        if let Some(redex) = redex_span(machine).filter(|_| is_between_states) {
            let explanation = "This is already a value, so go on to the next redex.".into();
            outlook = Outlook::Step { rule: "value", explanation, redex };
        }
        let images = viewer.images(machine, &last_step);
        let world = viewer.world(machine);
        let checks = machine.checks().clone();
        let (transcript, bytes_printed) =
            (machine.transcript().clone(), machine.world().bytes_printed);
        let echoes = echoes(machine);
        let terms_of_call =
            (model == Model::Env).then(|| viewer.terms_of_call(machine, &last_step)).flatten();
        let failed_at = if machine.halt().is_some() { redex_span(machine) } else { None };

        let (machine, frame) = run.at_selected_call();
        let pins = pins.values(machine, frame, step);
        let mut chain = viewer.chain(machine, frame, FRAMES_SHOWN, wording, &last_step);
        let calls_waiting = machine.calls_waiting();
        let mut levels = levels(&viewer, machine, first_level, LEVELS_SHOWN);
        let selected = selected_level - first_level;
        viewer.rank(machine, frame, levels.shown.get(selected).and_then(|it| it.at), &mut chain);
        let held = held(&viewer, machine, frame);
        let graph =
            extras.graph.then(|| graph_or_reason(&viewer, machine, frame, &last_step, tidying));
        let near = selected.saturating_sub(LEVELS_REPLAYED / 2);
        let end = levels.shown.len().min(near + LEVELS_REPLAYED);
        name_replaced(run, &mut levels.shown[near.min(end)..end]);

        Scene {
            model,
            step,
            frontier: run.frontier(),
            note,
            other_terms: if extras.other_model { other_terms(run) } else { None },
            terms,
            terms_of_call,
            earlier,
            outlook,
            failed_at,
            last_step,
            checks,
            sums,
            finished_sum,
            images,
            world,
            transcript,
            bytes_printed,
            echoes,
            chain,
            calls_waiting,
            levels,
            first_level,
            selected_level,
            held,
            pins,
            graph,
        }
    }

    /// Takes out whatever points to the next step's value, but for the explanation.
    pub fn without_giveaways(mut self) -> Scene {
        for frame in &mut self.chain {
            frame.lookup = None;
            for binding in &mut frame.bindings {
                binding.is_found = false;
            }
        }
        if let Some(graph) = &mut self.graph {
            graph.forget_lookup();
        }
        Scene { other_terms: None, images: None, pins: vec![], ..self }
    }
}

/// The input that was read while the transcript was printed.
fn echoes(machine: &Machine) -> Vec<Echo> {
    const LONGEST: usize = 2000;
    let (world, log) = (machine.world(), machine.program().input.log());
    let echo = |reading: &Reading| {
        let at =
            (world.transcript.len() + reading.bytes_printed).checked_sub(world.bytes_printed)?;
        let read = log.text.get(reading.chars.clone())?;
        let text =
            String::from_iter(&read[read.len().saturating_sub(LONGEST)..]).trim().to_string();
        (!text.is_empty() && world.transcript.is_char_boundary(at)).then_some(Echo { at, text })
    };
    world.readings.iter().filter_map(echo).collect()
}

/// The current state, as `trace --json` prints it.
pub(super) fn state_json(run: &mut Run) -> Output {
    let viewer = run.viewer.clone();
    let model = run.model();
    let (machine, last_step) = replay_to_state(run, 1, |_| {});
    Output::Json(viewer.state_json(machine, model, &last_step))
}

/// The graph of the diagram at the user's place.
pub(super) fn graph_at_place(run: &mut Run, tidying: &Tidying) -> Result<Graph, Diagnostic> {
    let viewer = run.viewer.clone();
    let (_, last_step) = replay_to_state(run, 1, |_| {});
    let (machine, frame) = run.at_selected_call();
    graph_to_draw(&viewer, machine, frame, &last_step, tidying)
}

/// How many steps before this state are quick enough to replay at every key press: those since
/// the last slow tick.
fn steps_quick_to_replay(run: &mut Run) -> u64 {
    let model = run.model();
    run.step().saturating_sub(run.at_state().last_slow_tick().steps(model))
}

/// The machine in the current state, and the step into it, which only a replay can tell.
/// The replay passes through the last `count` states, and shows each of them to `passing`.
fn replay_to_state(
    run: &mut Run,
    count: u64,
    mut passing: impl FnMut(&Machine),
) -> (&mut Machine, LastStep) {
    let model = run.model();
    let step = run.step();
    if step == 0 {
        let machine = run.at(Target::Tick(0));
        let last_step = LastStep::start(machine, model);
        return (machine, last_step);
    }
    let machine = run.at(Target::Step(model, step.saturating_sub(count)));
    let mut last_step = LastStep::default();
    for _ in 0..count.min(step) {
        passing(machine);
        last_step = LastStep::step(machine, model);
    }
    (machine, last_step)
}

/// Each of `earlier` comes with the top-level form that was being evaluated.
fn of_current_form(earlier: Vec<(usize, Printer)>, machine: &Machine) -> Vec<Printer> {
    let Some(&(latest, _)) = earlier.last() else { return vec![] };
    // A finished run is past its last form, whose steps are still the ones to show.
    let form = if machine.control().is_some() { machine.form() } else { latest };
    earlier.into_iter().filter(|(its, _)| *its == form).map(|(_, term)| term).collect()
}

/// The other model's state, if that model can show the program.
fn other_terms(run: &mut Run) -> Option<Terms> {
    let viewer = run.viewer.clone();
    let other = run.model().other();
    viewer.require(other).ok()?;
    Some(viewer.terms(run.at_state_of(other), other, Detail::Screen, &LastStep::default()))
}
