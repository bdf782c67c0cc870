//! Learning what the next step does, without moving.
//!
//! A state is shown with a sentence about the step that is still to come. Nothing predicts that
//! step: the machine contracts the redex, keeps the report, and puts back the little that one
//! contraction can change.
//!
//! The report has no result, because a preview stops short of running a built-in's own code.

use super::{
    Activation, Event, Heap, Machine, Matching, Outcome, Owner, Probe, Purpose, Step, broken,
    invariants,
};
use crate::syntax::Problem;

/// What one contraction reported.
#[derive(Debug)]
pub struct Report {
    pub step: Step,
    /// The activation that the step began.
    pub entered: Option<Activation>,
    /// Whether the step replaced a call of a built-in by the right side of a rewrite rule.
    pub is_unfolding: bool,
    /// The variables whose names the step gave to procedures.
    pub named: Vec<Owner>,
    pub matching: Matching,
}

/// Starts a report at the step, and adds the events that follow it.
impl Probe for Option<Report> {
    fn notice(&mut self, event: Event, _: &Heap) {
        if let Event::Step(step) = event {
            *self = Some(Report {
                step,
                entered: None,
                is_unfolding: false,
                named: vec![],
                matching: Matching::default(),
            });
        }
        let Some(report) = self else { return };
        if let Event::Entered(activation) = event {
            report.entered = Some(activation);
        } else if let Event::Unfolded { .. } = event {
            report.is_unfolding = true;
        } else if let Event::Named(variable) = event {
            report.named.push(variable);
        } else if let Event::Matched(matching) = event {
            report.matching = matching.clone();
        }
    }
}

impl Machine {
    /// Whether a rule that is slow, or moves the whole continuation, must stop once it has reported.
    #[inline(always)]
    pub(super) fn is_previewing(&self) -> bool {
        self.purpose == Purpose::Preview
    }

    /// The report of the next step, of a machine that has not halted. The state is left as it was.
    /// A step that fails has a report like any other, so the only error here is an internal one.
    pub fn preview(&mut self) -> Outcome<Report> {
        let program = self.program.clone();
        let registers = self.registers.clone();
        let top = self.continuation.save_top(self.operands_of_redex());
        let undo = self.heap.start_log();
        self.purpose = Purpose::Preview;

        let mut report = None;
        self.registers.clock.count(&registers.control.redex);
        let outcome = invariants::containing_panics(|| self.contract_apart(&program, &mut report));

        self.purpose = Purpose::Run;
        self.heap.undo(undo);
        self.continuation.restore_top(top);
        self.registers = registers;

        match (outcome, report) {
            (Err(fault), _) if fault.problem == Problem::Internal => Err(fault),
            (_, Some(report)) => Ok(report),
            (_, None) => Err(broken("a rule did not report its step")),
        }
    }
}
