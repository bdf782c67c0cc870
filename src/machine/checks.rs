//! Checks: the tests that a program makes of itself.
//!
//! A check waits around an expression such as `(check-expect (f 1) 2)`, and takes no step of its
//! own. If the expression has a value, the check has passed. If it fails in any way, the check has
//! failed, and the run goes on after it. Only at its end does the run fail as a whole.
//!
//! Inside another check or a test case, even through calls, a check is an ordinary expression. So
//! its failure ends the test case, which is the one check that counts.

use std::rc::Rc;

use super::decompose::Next;
use super::*;
use crate::syntax::{Diagnostic, NodeId, Problem, text};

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
    /// The checks that began inside no other check.
    pub outermost: u32,
    pub passed: u32,
    pub failed: u32,
    pub first_failure: Option<Rc<Diagnostic>>,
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

impl Tally {
    /// The error with which the run ends, if any check has failed.
    pub(super) fn error(&self) -> Option<Diagnostic> {
        let first = self.first_failure.as_ref()?;
        let error = Diagnostic::new(Problem::FailedChecks, self.to_string());
        let (place, exhibits) = (first.place.clone(), first.exhibits.clone());
        Some(Diagnostic { place, exhibits, ..error.help(&first.message) })
    }
}

impl Machine {
    pub fn checks(&self) -> &Tally {
        &self.registers.checks
    }

    /// Down into a check.
    #[cold]
    pub(super) fn begin_check(&mut self, node: NodeId, probe: &mut impl Probe) {
        let Tally { begun, passed, failed, .. } = self.registers.checks;
        // The tally spares most checks a search of all that waits.
        let is_inside_another = begun > passed.saturating_add(failed)
            && self.extents().any(|layer| matches!(layer.wait, Wait::Check { .. }));
        if is_inside_another && !self.program.tree.test_cases.contains(&node) {
            return;
        }
        let number = self.count_check(node, probe);
        self.wait(node, Wait::Check { number });
    }

    pub(super) fn count_check(&mut self, node: NodeId, probe: &mut impl Probe) -> CheckNumber {
        let checks = &mut self.registers.checks;
        let is_inside_another = checks.begun > checks.passed.saturating_add(checks.failed);
        checks.outermost = checks.outermost.saturating_add(u32::from(!is_inside_another));
        checks.begun = checks.begun.saturating_add(1);
        let number = checks.begun;
        probe.notice(Event::CheckBegan { number, node }, &self.heap);
        number
    }

    /// Up out of a check, whose value is the last of the evaluated operands.
    #[cold]
    pub(super) fn end_check(
        &mut self,
        node: NodeId,
        number: CheckNumber,
        verdict: Verdict,
        probe: &mut impl Probe,
    ) -> Next {
        let checks = &mut self.registers.checks;
        match &verdict {
            Verdict::Passed => checks.passed = checks.passed.saturating_add(1),
            Verdict::Failed(failure) => {
                checks.failed = checks.failed.saturating_add(1);
                checks.first_failure.get_or_insert(failure.clone());
            }
        }
        probe.notice(Event::CheckEnded { number, verdict: &verdict }, &self.heap);
        Next::Plug { from: node }
    }

    /// Why the check at `check` has failed, given an error that has come from `site`.
    pub(super) fn failure_of_check(
        &self,
        check: NodeId,
        error: Diagnostic,
        site: NodeId,
    ) -> Verdict {
        let tree = &self.program.tree;
        let check = &tree.nodes[check];
        let failure = if site == check.body() {
            error
        } else {
            let origin = tree.nodes[site].span;
            let line = tree.sources.position(origin).line;
            let place = match origin.file == check.span.file {
                true => format!("line {line}"),
                false => format!("line {line} of {}", tree.sources.file(origin.file).name),
            };
            let message = format!("the check met an error on {place}: {}", error.message);
            Diagnostic { message, ..error }
        };
        Verdict::Failed(Rc::new(failure.at(&tree.sources, check.span)))
    }
}
