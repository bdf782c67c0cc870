//! Following a value back through a run, hop by hop, to the step that computed it.
//!
//! The machine says which tick wrote a holder, and from which other (`machine/provenance/`). This file
//! asks it in an order that passes through the run once, however many hops there are. It takes the
//! stretches between checkpoints from the latest back, and cuts each into parts:
//!
//!     |·······|·······|···w···|·······|     only the third part writes the holder, so it is cut again,
//!                     |·|·|w|·|             until a part is short enough to be taken tick by tick
//!
//! The value of an expression is first followed through a run of that expression, to the holder in
//! which it found the value.

use std::collections::VecDeque;
use std::ops::ControlFlow::{self, Break, Continue};

use super::anchors::journal_of;
use super::expression::written;
use super::inspect::{MOST_STEPS, failure_of};
use super::reply::{Hop, HopKind, Trail};
use super::run::Direction::Backward;
use super::run::Run;
use super::search::{SearchResult, find};
use super::trigger::Trigger;
use super::trying::{Attempt, attempt};
use crate::history::{Interrupted, KeepGoing, Target};
use crate::link;
use crate::machine::{Clock, Earlier, Footprint, Halt, Holder, Passage, Source, Value};
use crate::syntax::{Diagnostic, FileId, NodeId, Problem, text};

const TICKS_TAKEN_SLOWLY: u64 = 256;
const PARTS: u64 = 32;
/// This many hops are kept at each end of a long way.
const HOPS_AT_AN_END: usize = 50;
const LONGEST_VALUE: usize = 200;
const MADE_BY_ITSELF: &str = "The expression itself makes this value; ask about a part of it";

/// Where a walk has ended.
enum End {
    Computed(Clock, NodeId),
    /// The value is a literal, or with `is_part` some part of one.
    Literal {
        node: NodeId,
        is_part: bool,
    },
    Lost(Clock, NodeId),
    /// The holder has had the value since the run began.
    Start,
    Interrupted,
}

/// One step that has moved the value, and how many like it came just before.
struct Move {
    before: Clock,
    site: NodeId,
    passage: Passage,
    times: u64,
}

struct Walk<'a> {
    run: &'a mut Run,
    keep_going: KeepGoing<'a>,
    holder: Holder,
    /// The moment before the earliest tick so far that has moved the value.
    last_use: Option<Clock>,
    /// The moves, latest first. `left_out` more come after the first `HOPS_AT_AN_END`.
    moves: VecDeque<Move>,
    left_out: u64,
}

/// The way that a value has come, and the run of the user's expression if the way ends in that.
pub(super) struct Answer {
    pub trail: Trail,
    pub attempt: Option<Attempt>,
}

/// Follows the value of `text`. That may be written just as one of the redex's operands is, and
/// then means that operand. With no text, it is the value that the user's place is about.
pub(super) fn answer(
    run: &mut Run,
    text: Option<&str>,
    keep_going: KeepGoing,
) -> Result<Result<Answer, Interrupted>, Diagnostic> {
    let Some(text) = text else {
        let holder = run.at_place().holder_in_question();
        return of_holder(run, holder, keep_going).map(Ok);
    };
    let answer = of_expression(run, text, keep_going);
    // The expression comes first, so that a variable is not taken for an operand that is a symbol.
    if matches!(&answer, Ok(Ok(it)) if it.trail.remark != Some(MADE_BY_ITSELF))
        || matches!(answer, Ok(Err(_)))
    {
        return answer;
    }
    let machine = run.at_place();
    let mut operands = machine.holders_of_redex();
    operands.retain(|&(_, value)| machine.inspector().write(value, text.len() + 1) == text);
    match operands[..] {
        [] => answer,
        [(holder, _)] => of_holder(run, Some(holder), keep_going).map(Ok),
        _ => {
            let error = Diagnostic::invalid(format!("this step has more than one {text}"));
            Err(error.help("ask about the expression that gave the one you mean"))
        }
    }
}

fn of_holder(
    run: &mut Run,
    holder: Option<Holder>,
    keep_going: KeepGoing,
) -> Result<Answer, Diagnostic> {
    let machine = run.at_place();
    let Some((holder, value)) = holder.and_then(|it| Some((it, machine.value_in(it)?))) else {
        let error = Diagnostic::invalid("this step has no value to ask about");
        return Err(error.help("why EXPR asks about the value of an expression"));
    };
    let (subject, tick) =
        (written(machine.inspector(), value, LONGEST_VALUE), machine.clock().ticks);
    let mut walk = Walk::new(run, holder, keep_going);
    let end = walk.back_from(tick);
    Ok(Answer { trail: walk.trail(subject, tick, end), attempt: None })
}

/// Follows the value of `text` in the selected call.
fn of_expression(
    run: &mut Run,
    text: &str,
    keep_going: KeepGoing,
) -> Result<Result<Answer, Interrupted>, Diagnostic> {
    let Ok(mut own) = attempt(run, text, Some(MOST_STEPS), keep_going)? else {
        return Ok(Err(Interrupted));
    };
    if own.run.history().seek(Target::Tick(u64::MAX), keep_going).is_err() {
        return Ok(Err(Interrupted));
    }
    let machine = own.run.history().machine();
    if let Some(Halt::Failed(error)) = machine.halt().filter(|it| !is_only_failed_checks(it)) {
        return Err(failure_of(text, (**error).clone()));
    } else if machine.answer() == Value::Void {
        return Err(Diagnostic::invalid(format!("{text} has no value to ask about")));
    }
    let subject =
        format!("{text} = {}", written(machine.inspector(), machine.answer(), LONGEST_VALUE));
    let tick = machine.clock().ticks;

    let mut walk = Walk::new(&mut own.run, Holder::Answer, keep_going);
    let (end, mut holder) = (walk.back_from(tick), walk.holder);
    if let End::Interrupted = end {
        return Ok(Err(Interrupted));
    } else if !matches!(end, End::Start) {
        let mut trail = walk.trail(subject, tick, end);
        let tried = own.run.loaded().tried().map(|(_, file)| file);
        if trail.hops.iter().all(|hop| Some(hop.span.file) == tried) {
            trail.hops.clear();
            trail.remark = Some(MADE_BY_ITSELF);
            return Ok(Ok(Answer { trail, attempt: None }));
        }
        return Ok(Ok(Answer { trail, attempt: Some(own) }));
    }

    let machine = run.at(Target::Tick(own.tick));
    let in_force =
        machine.parameters_in_force().into_iter().rfind(|&(own, _)| Holder::Cell(own) == holder);
    holder = in_force.map_or(holder, |(_, cell)| Holder::Cell(cell));
    let is_built_in = machine.value_in(holder).is_none();
    let mut walk = Walk::new(run, holder, keep_going);
    let end = if is_built_in { End::Start } else { walk.back_from(own.tick) };
    Ok(Ok(Answer { trail: walk.trail(subject, own.tick, end), attempt: None }))
}

fn is_only_failed_checks(halt: &Halt) -> bool {
    matches!(halt, Halt::Failed(error) if error.problem == Problem::FailedChecks)
}

impl<'a> Walk<'a> {
    fn new(run: &'a mut Run, holder: Holder, keep_going: KeepGoing<'a>) -> Self {
        Walk { run, keep_going, holder, last_use: None, moves: VecDeque::new(), left_out: 0 }
    }

    fn back_from(&mut self, mut end: u64) -> End {
        while end > 0 {
            let start = self.run.history().checkpoint_before(end);
            if let Break(found) = self.through(start, end) {
                return found;
            }
            end = start;
        }
        End::Start
    }

    /// Follows the holder back from tick `end` to tick `start`, unless its value is made in between.
    fn through(&mut self, start: u64, end: u64) -> ControlFlow<End> {
        if end - start <= TICKS_TAKEN_SLOWLY {
            return self.tick_by_tick(start, end);
        }
        let length = (end - start).div_ceil(PARTS).max(TICKS_TAKEN_SLOWLY);
        let mut parts = vec![];
        for from in (start..end).step_by(length as usize) {
            let to = end.min(from + length);
            let Ok(journal) = journal_of(self.run, from, to, self.keep_going) else {
                return Break(End::Interrupted);
            };
            parts.push((from, to, journal));
        }
        for (from, to, journal) in parts.into_iter().rev() {
            match journal.earlier(self.holder) {
                Earlier::Kept(holder) => self.holder = holder,
                Earlier::Written(_) => self.through(from, to)?,
            }
        }
        Continue(())
    }

    fn tick_by_tick(&mut self, start: u64, end: u64) -> ControlFlow<End> {
        const EFFORT_OF_A_SLOW_TICK: u64 = 20;
        let machine = self.run.at(Target::Tick(start));
        let footprints = Vec::from_iter((start..end).map(|_| machine.tick_with_footprint()));
        for footprint in footprints.iter().rev() {
            match footprint.earlier(self.holder) {
                Earlier::Kept(holder) => self.holder = holder,
                Earlier::Written(written) => self.hop(footprint, written)?,
            }
        }
        match self.run.history().yield_turn((end - start) * EFFORT_OF_A_SLOW_TICK, self.keep_going)
        {
            Ok(()) => Continue(()),
            Err(Interrupted) => Break(End::Interrupted),
        }
    }

    /// Goes back over a tick that has written the holder.
    fn hop(&mut self, footprint: &Footprint, written: Holder) -> ControlFlow<End> {
        let Footprint { before, site, .. } = *footprint;
        let source = match footprint.plain_source(written) {
            Some(source) => Source::Copied(source),
            None => self.run.at(Target::Tick(before.ticks)).source_of(written),
        };
        self.holder = match source {
            Source::Copied(source) => source,
            Source::Literal(node) => {
                return Break(End::Literal {
                    node,
                    is_part: matches!(written, Holder::Cell(_)) && before.ticks == 0,
                });
            }
            // The first tick only gives the built-ins their values.
            Source::Made | Source::Unknown if before.ticks == 0 => return Break(End::Start),
            Source::Made => return Break(End::Computed(before, site)),
            Source::Unknown => return Break(End::Lost(before, site)),
        };
        self.last_use = Some(before);
        let Some(passage) = footprint.passage(self.run.tree(), written, self.holder) else {
            return Continue(());
        };
        match self.moves.back_mut() {
            Some(last) if (last.site, last.passage) == (site, passage) => {
                (last.before, last.times) = (before, last.times + 1)
            }
            _ => self.moves.push_back(Move { before, site, passage, times: 1 }),
        }
        if self.moves.len() > 2 * HOPS_AT_AN_END {
            self.left_out += self.moves.remove(HOPS_AT_AN_END).map_or(0, |it| it.times);
        }
        Continue(())
    }

    /// The moment at which a literal is in the redex. `asked_at` is the tick of the question.
    fn moment_of_literal(&mut self, node: NodeId, is_part: bool, asked_at: u64) -> Clock {
        let used_at = self.last_use.map_or(asked_at, |clock| clock.ticks);
        if is_part
            && let SearchResult::Hit { at, .. } =
                find(self.run, Backward, used_at, &[Trigger::Reached(node)], self.keep_going)
        {
            return at;
        }
        self.last_use.unwrap_or(self.run.place())
    }

    fn trail(mut self, subject: String, asked_at: u64, end: End) -> Trail {
        const LONGEST_TEXT: usize = 100;
        let is_tried = self.run.loaded().tried().is_some();
        let (origin, remark) = match end {
            End::Computed(at, site) => (Some((at, site, HopKind::Computed)), None),
            End::Lost(at, site) => (Some((at, site, HopKind::Lost)), None),
            End::Literal { node, is_part } => {
                let at = self.moment_of_literal(node, is_part, asked_at);
                (Some((at, node, HopKind::Literal { is_part })), None)
            }
            End::Start if is_tried => {
                (None, Some("It was made before this try began; leave, and ask again"))
            }
            End::Start => (None, Some("It is built in, or was given to the program")),
            End::Interrupted => (None, Some("Stopped before its origin was found")),
        };
        let sources = &self.run.tree().sources;
        let hop = |(at, node, kind): (Clock, NodeId, HopKind)| {
            let span = self.run.tree().nodes[node].span;
            let text = text::one_line(sources.text(span), LONGEST_TEXT);
            let file = Some(span.file).filter(|&file| file != FileId::MAIN);
            let file = file.map(|file| link::last_part(&sources.file(file).name).to_string());
            Hop { at, span, file, line: sources.position(span).line, text, kind }
        };
        let moves = self.moves.iter().map(|it| {
            (it.before, it.site, HopKind::Moved { passage: it.passage, times: it.times })
        });
        let hops = moves.chain(origin).map(hop).collect();
        let left_out = (self.left_out > 0).then_some((HOPS_AT_AN_END, self.left_out));
        Trail { subject, hops, left_out, remark, visited: None }
    }
}
