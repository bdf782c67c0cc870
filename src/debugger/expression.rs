//! The user's own expressions: those of `print`, of pins and of conditions.
//!
//! Each is evaluated as a trial on the run's machine, so whatever it changes is undone.

use std::rc::Rc;

use crate::lang::Loaded;
use crate::machine::{FrameId, Machine, Outcome, Program, Trial, Value, fault};
use crate::syntax::{Diagnostic, NodeId, Viewpoint};

/// An expression of the program's language, ready to be evaluated in any frame.
pub(super) struct Expression {
    pub text: String,
    /// The program that is being debugged, extended with this expression.
    program: Rc<Program>,
    node: NodeId,
}

/// How much an evaluation may cost.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub steps: u64,
    /// The length at which the written value is cut.
    pub length: usize,
}

impl Expression {
    pub fn new(
        loaded: &Loaded,
        text: &str,
        viewpoint: Option<Viewpoint>,
    ) -> Result<Expression, Diagnostic> {
        let (program, node) = loaded.with_expression(text, viewpoint)?;
        Ok(Expression { text: text.into(), program, node })
    }

    fn trial(&self, frame: FrameId, effort: u64) -> Trial<'_> {
        Trial { program: &self.program, expression: self.node, frame, effort }
    }

    /// The expression's value in `frame`, written out.
    pub fn value(&self, machine: &mut Machine, frame: FrameId, budget: Budget) -> Outcome<String> {
        machine.trial(self.trial(frame, budget.steps), |inspector, outcome| {
            let value = outcome?;
            if value == Value::Void {
                return Ok(inspector.program.notation.unspecified().into());
            }
            Ok(inspector.write(value, budget.length))
        })
    }

    /// Whether the expression is true in the machine's current frame.
    pub fn holds(&self, machine: &mut Machine) -> Outcome<bool> {
        const MOST_STEPS: u64 = 5_000_000;
        machine.trial(self.trial(machine.env(), MOST_STEPS), |inspector, outcome| {
            let value = outcome?;
            let truth = inspector.program.truth.of(value);
            truth.ok_or_else(|| {
                fault(format!("{} is neither true nor false", inspector.brief(value)))
            })
        })
    }
}
