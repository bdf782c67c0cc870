//! The list of a run's checks, which is found by replaying it, and the way to each of them.

use super::movement::end_search;
use super::reply::{Check, CheckList, Moment, Progress, Stop};
use super::run::Direction::Forward;
use super::run::Run;
use super::search::{SearchResult, find};
use super::trigger::Trigger;
use crate::history::{KeepGoing, Target};
use crate::machine::{CheckNumber, Event, Halt, Heap, Probe, Skim, Verdict};
use crate::syntax::{Diagnostic, Kind, NodeId, Problem, Tree, text};

/// A check in a loop may run millions of times. Past this many, only failures are listed.
const MOST_LISTED: usize = 1000;

impl Check {
    fn at(tree: &Tree, node: NodeId, progress: Progress) -> Check {
        const LONGEST: usize = 200;
        let span = tree.nodes[node].span;
        let text = text::one_line(tree.sources.text(span), LONGEST);
        Check { line: tree.sources.position(span).line, text, progress }
    }

    pub fn number(&self) -> Option<CheckNumber> {
        match self.progress {
            Progress::NotBegun => None,
            Progress::Begun(number) | Progress::Ended(number, _) => Some(number),
        }
    }

    pub fn failure(&self) -> Option<&Diagnostic> {
        match &self.progress {
            Progress::Ended(_, Verdict::Failed(failure)) => Some(failure),
            _ => None,
        }
    }
}

#[derive(Default)]
struct Recorder {
    /// The checks under way, outermost first.
    open: Vec<(CheckNumber, NodeId)>,
    ended: Vec<(CheckNumber, NodeId, Verdict)>,
}

impl Probe for Recorder {
    fn notice(&mut self, event: Event, _: &Heap) {
        if let Event::CheckBegan { number, node } = event {
            self.open.push((number, node));
        } else if let Event::CheckEnded { verdict, .. } = event
            && let Some((number, node)) = self.open.pop()
        {
            let room = match verdict {
                Verdict::Passed => MOST_LISTED,
                Verdict::Failed(_) => 2 * MOST_LISTED,
            };
            if self.ended.len() < room {
                self.ended.push((number, node, verdict.clone()));
            }
        }
    }
}

/// Replays the run to list its checks. If the user interrupts, the list has those found so far.
pub(super) fn list(run: &mut Run, keep_going: KeepGoing) -> Result<CheckList, Diagnostic> {
    require_checks(run)?;
    let viewer = run.viewer.clone();
    let tree = viewer.loaded.tree();
    let mut recorder = Recorder::default();
    run.at(Target::Tick(0));
    let _ = run.history().run(u64::MAX, &mut Skim::output(&mut recorder), keep_going);
    let machine = run.history().machine();

    let ended = recorder
        .ended
        .into_iter()
        .map(|(number, node, verdict)| Check::at(tree, node, Progress::Ended(number, verdict)));
    let open = recorder.open.into_iter().take(MOST_LISTED);
    let open = open.map(|(number, node)| Check::at(tree, node, Progress::Begun(number)));
    let mut checks: Vec<_> = ended.chain(open).collect();
    checks.sort_by_key(Check::number);

    let forms_left = tree.forms.iter().skip(machine.form() + 1).map(|form| form.node);
    let not_begun = forms_left.filter(|&node| tree.nodes[node].kind == Kind::Check);
    checks.extend(not_begun.map(|node| Check::at(tree, node, Progress::NotBegun)));
    let is_whole = match machine.halt() {
        Some(Halt::Finished) => true,
        Some(Halt::Failed(error)) => error.problem == Problem::FailedChecks,
        None => false,
    };
    Ok(CheckList { checks, tally: machine.checks().clone(), is_whole })
}

fn require_checks(run: &Run) -> Result<(), Diagnostic> {
    let has_checks = run.loaded().program.features.has_checks;
    if has_checks { Ok(()) } else { Err(Diagnostic::invalid("this program has no checks")) }
}

pub(super) fn go_to(
    run: &mut Run,
    number: CheckNumber,
    moment: Moment,
    keep_going: KeepGoing,
) -> Result<Stop, Diagnostic> {
    require_checks(run)?;
    let trigger = match moment {
        Moment::FirstStep => Trigger::CheckBegan(number),
        Moment::LastStep => Trigger::CheckEnded(number),
    };
    match (find(run, Forward, 0, &[trigger], keep_going), moment) {
        (SearchResult::Hit { at, .. }, Moment::LastStep) => {
            run.move_to(Target::Tick(at.ticks - 1));
            Ok(Stop::AtCheck(number, moment))
        }
        (edge @ SearchResult::Edge { at, .. }, _) => {
            let begun = run.at(Target::Tick(at.ticks)).checks().begun;
            if (1..=begun).contains(&number) {
                // The run has ended inside the check.
                return Ok(end_search(run, edge, Stop::Arrived));
            }
            let count = text::counted(begun as usize, "check");
            Err(Diagnostic::invalid(format!("there is no check {number}: the run makes {count}")))
        }
        (found, _) => Ok(end_search(run, found, Stop::AtCheck(number, moment))),
    }
}
