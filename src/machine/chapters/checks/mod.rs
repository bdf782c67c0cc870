//! Chapter 10: checks, the tests that a program makes of itself.
//!
//! A check waits around an expression such as `(check-expect (f 1) 2)`, and takes no step of its
//! own. If the expression has a value, the check has passed. If it fails in any way, the check has
//! failed, and the run goes on after it. Only at its end does the run fail as a whole.
//!
//! Standard ML's checks are plain comparisons, which give false and catch nothing.
//!
//! Inside another check or a test case, even through calls, a check is an ordinary expression. So
//! its failure ends the test case, which is the one check that counts.

mod monitoring;

use std::rc::Rc;

use crate::machine::{
    CheckNumber, CountedBy, Evaluated, Event, Machine, Move, Obligation, Operands, Outcome, Probe,
    Program, Stuck, Tally, USUAL_SEED, Value, Verdict, Wait, broken,
};
use crate::syntax::{Diagnostic, Kind, Node, NodeId, RefusalId};

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
#[rustfmt::skip]
pub enum CheckRedex {
    /// An expression that had to fail, and has a value, which is the last of `values`.
    MissedError { values: Operands },
    /// A form that stepex lacks, or a mistake in what a check tests.
    Refused { refusal: RefusalId },
    /// A value that is to meet its contract. The parts are an `Obligation` and the value.
    Monitor { parts: Operands },
}

impl CheckRedex {
    #[inline(always)]
    pub(super) fn facts(self) -> (CountedBy, Evaluated) {
        match self {
            Self::MissedError { values } => (CountedBy::Both, Evaluated::Operands(values)),
            Self::Refused { .. } => (CountedBy::Both, Evaluated::None),
            Self::Monitor { parts } => (CountedBy::Neither, Evaluated::Operands(parts)),
        }
    }
}

impl Machine {
    pub fn checks(&self) -> &Tally {
        &self.registers.checks
    }

    pub(super) fn contract_check(
        &mut self,
        program: &Program,
        redex: CheckRedex,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        match redex {
            CheckRedex::MissedError { values } => self.miss_error(program, values, probe),
            CheckRedex::Refused { refusal } => self.stuck(Stuck::Refused(refusal), probe),
            CheckRedex::Monitor { parts } => self.monitor(program, parts, probe),
        }
    }

    /// Fails, because an expression that had to fail has a value.
    fn miss_error(
        &mut self,
        program: &Program,
        values: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let (Kind::ExpectError { keyword }, &[.., value]) =
            (self.redex_node(program).kind, self.values(values))
        else {
            return Err(broken("a handler belongs to a form that expects no error"));
        };
        self.stuck(Stuck::MissedError { keyword, value }, probe)
    }

    /// Goes down into a check, or into a part of one. No term shows these nodes.
    #[cold]
    pub(super) fn down_into_check(
        &mut self,
        id: NodeId,
        node: &Node,
        probe: &mut impl Probe,
    ) -> Move {
        if node.kind == Kind::Check {
            self.begin_check(id, probe);
        } else if node.kind == Kind::Seeded {
            let of_run = self.program.seed.wrapping_sub(USUAL_SEED).rotate_left(32);
            self.registers.world.random.seed(of_run ^ u64::from(self.registers.checks.begun));
        } else {
            self.wait_to_check(Obligation::of_signature(id, Value::Void));
        }
        Move::Down(node.body())
    }

    fn begin_check(&mut self, node: NodeId, probe: &mut impl Probe) {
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

    pub(in crate::machine) fn count_check(
        &mut self,
        node: NodeId,
        probe: &mut impl Probe,
    ) -> CheckNumber {
        let checks = &mut self.registers.checks;
        let is_inside_another = checks.begun > checks.passed.saturating_add(checks.failed);
        checks.outermost = checks.outermost.saturating_add(u32::from(!is_inside_another));
        checks.begun = checks.begun.saturating_add(1);
        if !is_inside_another {
            checks.random_at_start = self.registers.world.random.get_seed();
        }
        let number = checks.begun;
        probe.notice(Event::CheckBegan { number, node }, &self.heap);
        number
    }

    /// Ends a check whose expression has a value. It has passed, unless its comparison has said no.
    pub(in crate::machine) fn end_check_with_value(
        &mut self,
        node: NodeId,
        number: CheckNumber,
        probe: &mut impl Probe,
    ) -> Move {
        let tree = &self.program.tree;
        let verdict = match self.registers.world.mismatch.take() {
            None => Verdict::Passed,
            Some(mismatch) => {
                let mut error = Rc::unwrap_or_clone(mismatch);
                let name = self
                    .registers
                    .defining
                    .map_or("the check", |it| tree.globals[it].name.as_str());
                error.message = format!("{name} failed: {}", error.message);
                error.folded = error.folded.map(|folded| format!("{name} failed: {folded}").into());
                self.failure_of_check(node, error, tree.nodes[node].body())
            }
        };
        self.end_check(node, number, verdict, probe)
    }

    /// Records a check's verdict, and goes up with its value, the last of the evaluated operands.
    #[cold]
    pub(in crate::machine) fn end_check(
        &mut self,
        node: NodeId,
        number: CheckNumber,
        verdict: Verdict,
        probe: &mut impl Probe,
    ) -> Move {
        let checks = &mut self.registers.checks;
        match &verdict {
            Verdict::Passed => checks.passed = checks.passed.saturating_add(1),
            Verdict::Failed(failure) => {
                checks.failed = checks.failed.saturating_add(1);
                checks.first_failure.get_or_insert(failure.clone());
            }
        }
        probe.notice(Event::CheckEnded { number, verdict: &verdict }, &self.heap);
        Move::Up { from: node }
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
        let mut failure = if site == check.body() {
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
        if self.registers.world.random.get_seed() != self.registers.checks.random_at_start {
            let seed = self.program.seed;
            let remark =
                format!("this check drew a random number, with seed {seed}; --seed N draws others");
            failure.folded = failure.folded.map(|folded| format!("{folded}\n{remark}").into());
            failure.help =
                Some(failure.help.map_or(remark.clone(), |help| format!("{help}\n{remark}")));
        }
        Verdict::Failed(Rc::new(failure.at(&tree.sources, check.span)))
    }
}
