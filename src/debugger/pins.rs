//! The expressions whose values are shown at every step.

use super::expression::{Budget, Expression};
use super::reply::Status;
use crate::lang::Loaded;
use crate::machine::{FrameId, Machine};
use crate::syntax::Diagnostic;

/// Pins are evaluated for every key, so they get far less than `print` does.
const BUDGET: Budget = Budget { steps: 200_000, length: 160 };

#[derive(Default)]
pub struct Pins(Vec<Pin>);

struct Pin {
    expression: Expression,
    /// The value that was last shown, and the step at which it was.
    last: Option<(String, u64)>,
}

/// A pin at one moment.
pub struct PinnedValue {
    pub expression: String,
    pub outcome: PinOutcome,
}

#[derive(Debug)]
pub enum PinOutcome {
    Value(String),
    /// The pin has a variable that is not in scope. It had this value when last seen, at this step.
    OutOfScope(Option<(String, u64)>),
    Failure(String),
}

impl Pins {
    pub(super) fn add(&mut self, loaded: &Loaded, text: &str) -> Result<Status, Diagnostic> {
        self.0.push(Pin { expression: Expression::new(loaded, text, None)?, last: None });
        Ok(Status::Pinned { number: self.0.len() })
    }

    /// Removes a pin by its number, which counts from 1.
    pub(super) fn remove(&mut self, number: usize) -> Result<(), Diagnostic> {
        if !(1..=self.0.len()).contains(&number) {
            return Err(Diagnostic::invalid(format!("there is no pinned expression {number}")));
        }
        self.0.remove(number - 1);
        Ok(())
    }

    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    pub fn texts(&self) -> Vec<String> {
        self.0.iter().map(|pin| pin.expression.text.clone()).collect()
    }

    pub(super) fn values(
        &mut self,
        machine: &mut Machine,
        frame: FrameId,
        step: u64,
    ) -> Vec<PinnedValue> {
        let evaluate = |Pin { expression, last }: &mut Pin| {
            let outcome = match expression.value(machine, frame, BUDGET) {
                Ok(value) => PinOutcome::Value(last.insert((value, step)).0.clone()),
                Err(_) if expression.name_out_of_scope(machine, frame).is_some() => {
                    PinOutcome::OutOfScope(last.clone())
                }
                Err(error) => PinOutcome::Failure(error.diagnostic.message),
            };
            PinnedValue { expression: expression.text.clone(), outcome }
        };
        self.0.iter_mut().map(evaluate).collect()
    }

    /// The pins that can still be read in another run.
    pub(super) fn carried(&self, new: &Loaded) -> Pins {
        let again = |pin: &Pin| Expression::new(new, &pin.expression.text, None).ok();
        Pins(
            self.0
                .iter()
                .filter_map(again)
                .map(|expression| Pin { expression, last: None })
                .collect(),
        )
    }
}
