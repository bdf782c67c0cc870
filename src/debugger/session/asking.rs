//! The two questions that may change which run a session is in: `try` and `why`.

use super::{Comparison, Session};
use crate::debugger::anchors::move_anchor;
use crate::debugger::breakpoints::Breakpoints;
use crate::debugger::marks::Marks;
use crate::debugger::reply::{Output, Reply, Status, Stop, Trail};
use crate::debugger::run::Run;
use crate::debugger::trying::{Attempt, attempt};
use crate::debugger::why::{self, Answer};
use crate::history::{KeepGoing, Target};
use crate::machine::{Anchor, Watched};
use crate::syntax::{Diagnostic, Span, text};

/// The program's own run, with all that belongs to it, while an expression is tried.
pub(super) struct Left {
    run: Run,
    comparison: Option<Comparison>,
    breakpoints: Breakpoints,
    marks: Marks,
    trail: Option<Trail>,
    gaps: Option<Vec<Span>>,
    /// Whether the expression needs no frame, so that it could be tried in another run too.
    is_at_top_level: bool,
}

impl Session {
    /// The program's own run, whether or not an expression is being tried.
    pub fn own_run(&self) -> &Run {
        self.left.as_ref().map_or(&self.main, |left| &left.run)
    }

    /// The expression that is being tried, if it could be tried again after the program has changed.
    pub fn to_try_again(&self) -> Option<&str> {
        let (text, _) = self.main.loaded().tried()?;
        self.left.as_ref().is_some_and(|left| left.is_at_top_level).then_some(text)
    }

    /// Starts a run of `text`. It takes the place of any other try, and starts from the same moment
    /// as that did, unless the user is inside one of its calls.
    pub(in crate::debugger) fn try_expression(
        &mut self,
        text: &str,
        keep_going: KeepGoing,
    ) -> Result<Status, Diagnostic> {
        let is_outside_calls = self.main.at_place().activations().next().is_none();
        let is_afresh = self.left.is_some() && is_outside_calls;
        let run = match &mut self.left {
            Some(left) if is_afresh => &mut left.run,
            _ => &mut self.main,
        };
        let Ok(mut attempt) = attempt(run, text, None, keep_going)? else {
            return Ok(Status::Stopped(Stop::Interrupted));
        };
        if is_afresh {
            self.leave()?;
        }
        let remark = attempt.remark.take();
        self.enter(attempt, keep_going);
        Ok(Status::Trying { remark })
    }

    /// Makes an attempt the main run. It must have been started from the present main run.
    fn enter(
        &mut self,
        Attempt { run, tick, is_at_top_level, .. }: Attempt,
        keep_going: KeepGoing,
    ) {
        let first_of_tried = self.own_run().tree().nodes.len();
        let breakpoints = self.breakpoints.in_run_of(run.loaded(), first_of_tried, |_, watched| {
            let is_moved = move_anchor(&mut self.main, watched, tick, keep_going).is_ok();
            let anchor = watched.anchor.get();
            let heap = self.main.at(Target::Tick(tick)).heap();
            let is_there = is_moved && anchor.tick == tick && heap.has_object(anchor.object);
            let copy = Watched::new(Anchor { tick: 0, ..anchor });
            copy.gone_at.set((!is_there).then_some(0));
            Some(copy)
        });
        self.pins = self.pins.carried(run.loaded());
        let left = Left {
            run: std::mem::replace(&mut self.main, run),
            comparison: self.comparison.take(),
            breakpoints: std::mem::replace(&mut self.breakpoints, breakpoints),
            marks: std::mem::take(&mut self.marks),
            trail: self.trail.take(),
            gaps: self.gaps.take(),
            is_at_top_level,
        };
        match &mut self.left {
            Some(first) => first.is_at_top_level = is_at_top_level,
            None => self.left = Some(Box::new(left)),
        }
    }

    /// Goes back to the program's own run, as it was.
    pub(in crate::debugger) fn leave(&mut self) -> Result<Status, Diagnostic> {
        let nothing =
            || Diagnostic::invalid("nothing is being tried").help("try EXPR steps an expression");
        let Left { run, comparison, breakpoints, marks, trail, gaps, .. } =
            *self.left.take().ok_or_else(nothing)?;
        self.breakpoints = self.breakpoints.back_in(run.loaded(), breakpoints);
        self.pins = self.pins.carried(run.loaded());
        (self.main, self.comparison, self.marks, self.trail, self.gaps) =
            (run, comparison, marks, trail, gaps);
        Ok(Status::Left)
    }

    /// Goes to where a value was computed: that of `text`, or else the one that the step is about.
    pub(in crate::debugger) fn ask_why(
        &mut self,
        text: Option<&str>,
        keep_going: KeepGoing,
    ) -> Result<Reply, Diagnostic> {
        let answer = why::answer(&mut self.main, text, keep_going)?;
        let Ok(Answer { trail, attempt }) = answer else { return Ok(Stop::Interrupted.into()) };
        if let Some(attempt) = attempt {
            self.enter(attempt, keep_going);
        }
        let (hops, model) = (trail.hops.len(), self.main.model());
        self.trail = Some(trail.clone());
        if hops > 0 {
            self.go_to_hop(hops, keep_going)?;
        }
        Ok(Output::Trail(trail, model).into())
    }

    /// Goes to a hop of the latest `why`. They are numbered from 1.
    pub fn go_to_hop(&mut self, number: usize, keep_going: KeepGoing) -> Result<Stop, Diagnostic> {
        let unasked = || Diagnostic::invalid("there are no hops").help("why EXPR lists some");
        let hops = &self.trail.as_ref().ok_or_else(unasked)?.hops;
        let Some(at) = number.checked_sub(1).and_then(|index| hops.get(index)).map(|hop| hop.at)
        else {
            let count = text::counted(hops.len(), "hop");
            return Err(Diagnostic::invalid(format!(
                "there is no hop {number}: the way has {count}"
            )));
        };
        self.move_main(keep_going, |run, _| run.move_to_redex_at(at.ticks));
        if let Some(trail) = &mut self.trail {
            trail.visited = Some((number - 1, self.main.tick()));
        }
        Ok(Stop::Arrived)
    }
}
