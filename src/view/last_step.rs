//! What the step into a state did. It is no part of the state, so it is found by taking that step.

use crate::machine::{Event, Heap, Machine, Model, Place, Probe, Rule};
use crate::syntax::NodeId;

#[derive(Clone, Default)]
pub struct LastStep {
    pub displayed: String,
    /// The printed values of the top-level expressions that finished.
    pub results: Vec<String>,
    /// Everything printed, in order.
    pub printed: String,
    /// Where on the value stack the step's result stands, if it still does.
    pub produced: Option<usize>,
    pub changed: Vec<Place>,
    pub new_frames: Vec<u64>,
    pub reached: Vec<NodeId>,
    latest_value: Option<usize>,
    has_finished_form: bool,
}

impl LastStep {
    /// Takes a machine at tick 0 to state 0 of `model`.
    pub fn start(machine: &mut Machine, model: Model) -> LastStep {
        let mut last_step = LastStep::default();
        machine.skip_to_step_of(model, &mut last_step);
        last_step
    }

    /// Takes a machine at tick 0 to state `step` of `model`; gives nothing if the run is shorter.
    pub fn at(machine: &mut Machine, model: Model, step: u64) -> Option<LastStep> {
        let Some(before) = step.checked_sub(1) else {
            return Some(LastStep::start(machine, model));
        };
        LastStep::run_to(machine, model, before);
        machine.halt().is_none().then(|| LastStep::step(machine, model))
    }

    /// Takes a machine on to state `step` of `model`, or to its end, without watching.
    pub fn run_to(machine: &mut Machine, model: Model, step: u64) {
        while let Some(left @ 1..) = step.checked_sub(machine.clock().steps(model))
            && machine.halt().is_none()
        {
            machine.run(machine.clock().ticks.saturating_add(left), u64::MAX, &mut ());
        }
        machine.skip_to_step_of(model, &mut ());
    }

    /// Takes a machine from one state of `model` to the next.
    pub fn step(machine: &mut Machine, model: Model) -> LastStep {
        let mut last_step = LastStep::default();
        let mut is_first = true;
        while let (None, Some(redex)) = (machine.halt(), machine.redex())
            && (is_first || !machine.is_at_step_of(model))
        {
            last_step.latest_value = None;
            machine.run(machine.clock().ticks + 1, u64::MAX, &mut last_step);
            last_step.produced = match redex.rule {
                _ if last_step.has_finished_form => None,
                _ if is_first => last_step.latest_value,
                Rule::AddFirstTerm => last_step.latest_value,
                Rule::Define | Rule::Discard | Rule::Construct => None,
                _ => last_step.produced,
            };
            is_first = false;
        }
        last_step
    }
}

impl Probe for LastStep {
    fn notice(&mut self, event: Event, _: &Heap) {
        match event {
            Event::Reached(node) => self.reached.push(node),
            Event::Framed { number, .. } => self.new_frames.push(number),
            Event::Defined { place, .. } | Event::Assigned { place, .. } => {
                self.changed.push(place)
            }
            Event::Produced { index, .. } => self.latest_value = Some(index),
            Event::Displayed(text) => {
                self.displayed += text;
                self.printed += text;
            }
            Event::Finished { line } => {
                self.has_finished_form = true;
                self.results
                    .extend((!line.is_empty()).then(|| line.trim_matches('\n').to_string()));
                self.printed += line;
            }
            Event::Delivered { .. } | Event::Entered { .. } => {}
        }
    }
}
