//! What the step into a state did. That is no part of the state, so it is found by taking the step
//! again and keeping its report.

use crate::machine::{
    CheckNumber, Event, Heap, Machine, Model, Place, Position, Probe, Step, Verdict,
};
use crate::syntax::NodeId;

#[derive(Clone, Default)]
pub struct LastStep {
    pub displayed: String,
    /// The printed values of the top-level expressions that finished.
    pub results: Vec<String>,
    /// Everything printed, in order.
    pub printed: String,
    /// Where the step's result stands in the term, if it still does.
    pub produced: Option<Position>,
    pub changed: Vec<Place>,
    pub has_mutated: bool,
    pub new_frames: Vec<u64>,
    pub reached: Vec<NodeId>,
    /// The checks that ended.
    pub verdicts: Vec<(CheckNumber, Verdict)>,
}

impl LastStep {
    /// A sentence for each check that failed.
    pub fn failures(&self) -> impl Iterator<Item = String> {
        self.verdicts.iter().filter_map(|(number, verdict)| match verdict {
            Verdict::Passed => None,
            Verdict::Failed(failure) => Some(format!("Check {number}: {}", failure.message)),
        })
    }

    /// Takes a machine at tick 0 to state 0 of `model`.
    pub fn start(machine: &mut Machine, model: Model) -> LastStep {
        let mut recorder = Recorder { record: LastStep::default(), result_tick: ResultTick::None };
        machine.skip_to_step_of(model, &mut recorder);
        recorder.record
    }

    /// Takes a machine from one state of `model` to the next.
    pub fn step(machine: &mut Machine, model: Model) -> LastStep {
        let mut recorder =
            Recorder { record: LastStep::default(), result_tick: ResultTick::ToCome };
        machine.step(model, &mut recorder);
        recorder.record
    }

    /// Takes a machine at tick 0 to state `step` of `model`. Gives `None` if the run is shorter.
    pub fn at(machine: &mut Machine, model: Model, step: u64) -> Option<LastStep> {
        let Some(before) = step.checked_sub(1) else {
            return Some(LastStep::start(machine, model));
        };
        machine.run_to_step(model, before);
        machine.halt().is_none().then(|| LastStep::step(machine, model))
    }
}

/// The probe that records a step: one tick that the model counts, then any that it passes over.
struct Recorder {
    record: LastStep,
    result_tick: ResultTick,
}

/// Where the recorder stands relative to the tick whose value counts as the step's result.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ResultTick {
    ToCome,
    Present,
    Past,
    /// The step has no result to mark in the term.
    None,
}

impl Recorder {
    fn begin_tick(&mut self, step: Step) {
        match self.result_tick {
            ResultTick::None => {}
            ResultTick::ToCome => self.result_tick = ResultTick::Present,
            // Substitution passes over adding the first term, whose value lives on as the total.
            ResultTick::Present | ResultTick::Past if matches!(step, Step::AddTerm { .. }) => {
                self.result_tick = ResultTick::Present;
            }
            ResultTick::Present | ResultTick::Past => {
                self.result_tick = ResultTick::Past;
                // These steps may use the result up, and leave another value in its position.
                if matches!(
                    step,
                    Step::Define { .. }
                        | Step::DefineRecord { .. }
                        | Step::Discard { .. }
                        | Step::Apply { .. }
                        | Step::CallDerived { .. }
                ) {
                    self.record.produced = None;
                }
            }
        }
    }

    fn finish_form(&mut self, line: &str) {
        self.result_tick = ResultTick::None;
        self.record.produced = None;
        self.record.printed += line;
        if !line.is_empty() {
            self.record.results.push(line.trim_matches('\n').to_string());
        }
    }
}

impl Probe for Recorder {
    fn notice(&mut self, event: Event, _: &Heap) {
        let record = &mut self.record;
        match event {
            Event::Step(step) => self.begin_tick(step),
            Event::Produced { position, .. } => {
                if self.result_tick == ResultTick::Present {
                    record.produced = Some(position);
                }
            }
            Event::Reached(node) => record.reached.push(node),
            Event::Framed { frame, .. } => record.new_frames.push(frame.number),
            Event::Defined { place, .. } | Event::Assigned { place, .. } => {
                record.changed.push(place)
            }
            Event::Displayed(text) => {
                record.displayed += text;
                record.printed += text;
            }
            Event::Finished { line } => self.finish_form(line),
            Event::CheckEnded { number, verdict } => {
                record.verdicts.push((number, verdict.clone()))
            }
            Event::CheckBegan { .. } | Event::MadeProcedure | Event::Raised(_) => {}
            Event::Mutated => record.has_mutated = true,
            Event::CallBegan(_) | Event::CallEnded { .. } | Event::Calling { .. } => {}
            Event::Entered(_) | Event::Returned { .. } | Event::Abandoned { .. } => {}
            Event::Named(_)
            | Event::Matched(_)
            | Event::Unfolded { .. }
            | Event::Plugged { .. } => {}
        }
    }
}
