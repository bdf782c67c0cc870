//! The expressions whose values are shown at every step.

use super::expression::{Budget, Expression};
use super::reply::Status;
use crate::lang::Loaded;
use crate::machine::{FrameId, Machine};
use crate::syntax::Diagnostic;

/// Pins are evaluated for every key, so they get far less than `print` does.
const BUDGET: Budget = Budget { steps: 200_000, length: 160 };

#[derive(Default)]
pub struct Pins(Vec<Expression>);

/// A pin at one moment.
pub struct PinnedValue {
    pub expression: String,
    /// The value, or why there is none.
    pub outcome: Result<String, String>,
}

impl Pins {
    pub(super) fn add(&mut self, loaded: &Loaded, text: &str) -> Result<Status, Diagnostic> {
        self.0.push(Expression::new(loaded, text, None)?);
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
        self.0.iter().map(|pin| pin.text.clone()).collect()
    }

    pub(super) fn values(&self, machine: &mut Machine, frame: FrameId) -> Vec<PinnedValue> {
        let evaluate = |pin: &Expression| PinnedValue {
            expression: pin.text.clone(),
            outcome: pin.value(machine, frame, BUDGET).map_err(|error| error.diagnostic.message),
        };
        self.0.iter().map(evaluate).collect()
    }

    /// The pins that can still be read in a new version of the program.
    pub(super) fn carried(&self, new: &Loaded) -> Pins {
        Pins(self.0.iter().filter_map(|pin| Expression::new(new, &pin.text, None).ok()).collect())
    }
}
