//! What has come of a program's checks.

use std::rc::Rc;

use crate::syntax::{Diagnostic, Problem, text};

/// Checks are numbered from 1, in the order in which they begin.
pub type CheckNumber = u32;

#[derive(Clone, Debug)]
pub enum Verdict {
    Passed,
    Failed(Rc<Diagnostic>),
}

/// What has come of the checks so far.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub begun: CheckNumber,
    /// How many checks began inside no other check.
    pub outermost: u32,
    pub passed: u32,
    pub failed: u32,
    pub first_failure: Option<Rc<Diagnostic>>,
    /// The state of `random` when the outermost check under way began.
    pub(super) random_at_start: u64,
}

impl Tally {
    /// The error with which the run ends, if any check has failed.
    pub(super) fn error(&self) -> Option<Diagnostic> {
        let first = self.first_failure.as_ref()?;
        let error = Diagnostic::new(Problem::FailedChecks, self.to_string());
        let (place, exhibits) = (first.place.clone(), first.exhibits.clone());
        Some(Diagnostic { place, exhibits, ..error.help(&first.message) })
    }
}

impl std::fmt::Display for Tally {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let [passed, failed, begun] =
            [self.passed, self.failed, self.begun].map(|count| text::grouped(count.into()));
        match self {
            Tally { failed: 1.., .. } => write!(f, "{failed} of {begun} checks failed"),
            _ if self.passed < self.begun => write!(f, "{passed} of {begun} checks passed"),
            Tally { passed: 1, .. } => write!(f, "1 check passed"),
            _ => write!(f, "All {passed} checks passed"),
        }
    }
}
