//! From something that the program has printed to the step that printed it.

use std::convert::Infallible;

use super::movement::end_search;
use super::reply::Stop;
use super::run::Direction::Forward;
use super::run::Run;
use super::search::{SearchResult, find_where};
use super::trigger::Trigger;
use crate::history::{KeepGoing, Target};
use crate::machine::{Event, Heap, Machine, Probe, Skim};
use crate::syntax::{Diagnostic, text};

/// Looks for a text in the output, even if it is printed in several pieces.
struct Finder<'a> {
    wanted: &'a str,
    /// The end of the output, as much as could be the start of the text.
    recent: String,
    bytes_before_recent: usize,
    /// How many bytes of output there are up to the end of the text, once that is found.
    end: Option<usize>,
}

impl Probe for Finder<'_> {
    fn notice(&mut self, event: Event, _: &Heap) {
        let (Event::Displayed(printed) | Event::Finished { line: printed }, None) =
            (event, self.end)
        else {
            return;
        };
        self.recent += printed;
        self.end = self
            .recent
            .find(self.wanted)
            .map(|at| self.bytes_before_recent + at + self.wanted.len());
        let dropped =
            self.recent.floor_char_boundary(self.recent.len().saturating_sub(self.wanted.len()));
        self.recent.drain(..dropped);
        self.bytes_before_recent += dropped;
    }

    fn is_triggered(&self) -> bool {
        self.end.is_some()
    }
}

/// Goes to just before the step that first finishes printing `wanted`.
pub(super) fn go_to_text(
    run: &mut Run,
    wanted: &str,
    keep_going: KeepGoing,
) -> Result<Stop, Diagnostic> {
    let mut finder = Finder { wanted, recent: String::new(), bytes_before_recent: 0, end: None };
    run.at(Target::Tick(0));
    if run.history().run(u64::MAX, &mut Skim::output(&mut finder), keep_going).is_err() {
        return Ok(Stop::Interrupted);
    }
    // Quotation marks may be the user's way of saying where the text ends.
    match (finder.end, wanted.strip_prefix('"').and_then(|it| it.strip_suffix('"'))) {
        (Some(end), _) => Ok(go_to_byte(run, end, keep_going)),
        (None, Some(inside)) if !inside.is_empty() => go_to_text(run, inside, keep_going),
        (None, _) => {
            Err(Diagnostic::invalid(format!("the run never prints {}", text::cut(wanted, 60))))
        }
    }
}

/// Goes to just before the step after which `count` bytes have been printed.
pub(super) fn go_to_byte(run: &mut Run, count: usize, keep_going: KeepGoing) -> Stop {
    let from = run.history().skip_while(0, |snapshot| snapshot.bytes_printed() < count);
    let has_printed =
        |_, machine: &mut Machine| Ok::<_, Infallible>(machine.world().bytes_printed >= count);
    let Ok(found) = find_where(run, Forward, from, &[Trigger::Printed], has_printed, keep_going);
    let SearchResult::Hit { at, .. } = found else { return end_search(run, found, Stop::Arrived) };
    run.move_to_redex_at(at.ticks - 1);
    Stop::Prints
}
