//! Replies in words, for the screen and for batch mode alike.

use std::fmt::{self, Display, Formatter};

use super::commands::{GROUPS, TASKS};
use super::reply::{
    BreakpointHits, BreakpointLabel, Call, Check, CheckList, FilePosition, Hop, HopKind,
    LabelSubject, Moment, Output, Progress, Status, Stop, Stride, Trail,
};
use super::run::Direction::{Backward, Forward};
use crate::machine::{Model, Passage, Tally, Verdict};
use crate::syntax::text::{counted, grouped, listed};
use crate::syntax::{Symbol, Tree};
use crate::view::FrameView;

pub const NO_CALLS: &str = "The program calls no procedure of its own";

impl Display for Status {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Status::Done => Ok(()),
            Status::Stopped(stop) => write!(f, "{stop}"),
            Status::BreakpointSet(label) => write!(f, "{label} is set"),
            Status::IdleWatchSet(label) => write!(f, "{label} is set, but no set! assigns it"),
            Status::BreakpointToggledOff => write!(f, "The breakpoint is removed"),
            Status::BreakpointsDeleted { count } => {
                write!(f, "Removed {}", counted(*count, "breakpoint"))
            }
            Status::Pinned { number } => write!(f, "Pinned; unpin {number} removes it"),
            Status::Marked(name) => write!(f, "goto {name} comes back here"),
            Status::Hid(word) => write!(f, "show {word} undoes this"),
            Status::StrideSet(Stride::All) => write!(f, "Every step is shown"),
            Status::StrideSet(Stride::Calls) => write!(f, "Steps go to calls and returns"),
            Status::StrideSet(Stride::Changes) => write!(f, "Steps go to changes of the diagram"),
            Status::StrideSet(Stride::Events) => write!(f, "Steps go from event to event"),
            Status::EventsForgotten(1) => write!(f, "The 1 later event is forgotten"),
            Status::EventsForgotten(count) => {
                write!(f, "The {} later events are forgotten", grouped(*count))
            }
            Status::Trying { remark: None } => write!(f, "leave goes back to the program's run"),
            Status::Trying { remark: Some(remark) } => write!(f, "Trying, but {remark}"),
            Status::Left => write!(f, "Back in the program's run"),
            Status::Skipping(words) if words.is_empty() => write!(f, "Nothing is skipped"),
            Status::Skipping(words) => write!(f, "Steps pass over {}", listed(words)),
            Status::Showing(words) if words.is_empty() => write!(f, "The tree shows every call"),
            Status::Showing(words) => write!(f, "The tree shows only {}", listed(words)),
            Status::GapsUnmarked => write!(f, "Coverage is no longer marked"),
            Status::CurrentCallIsSelected => write!(f, "The current call is selected"),
            Status::NoOtherCall => write!(f, "No other call is waiting"),
            Status::ProgramCannotRun => write!(f, "The program cannot run; e edits it"),
        }
    }
}

impl Display for Stop {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Stop::Arrived => Ok(()),
            Stop::Edge(Forward) => write!(f, "This is the end of the run"),
            Stop::Edge(Backward) => write!(f, "This is the start of the run"),
            Stop::Interrupted => write!(f, "Stopped"),
            Stop::Breakpoints(labels) => {
                let labels: Vec<_> = labels.iter().map(BreakpointLabel::to_string).collect();
                write!(f, "{}", labels.join("; "))
            }
            Stop::ReachedLocation => write!(f, "Reached the chosen expression"),
            Stop::LocationNotReached(Forward) => write!(f, "The run does not come there again"),
            Stop::LocationNotReached(Backward) => write!(f, "The run has not been there before"),
            Stop::ValueGiven(name) => write!(f, "{name} has just been given its value"),
            Stop::ValueFromTheStart(name) => write!(f, "{name} has had its value from the start"),
            Stop::BuiltIn(name) => write!(f, "{name} is built in"),
            Stop::AtCheck(number, Moment::FirstStep) => write!(f, "Check {number} begins here"),
            Stop::AtCheck(number, Moment::LastStep) => {
                write!(f, "This step decides check {number}")
            }
            Stop::Prints => write!(f, "This step prints it; why follows its value"),
            Stop::RunsPart => write!(f, "The runs part here"),
            Stop::RunsNeverPart => write!(f, "The runs never part"),
        }
    }
}

impl Display for BreakpointLabel {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let number = self.number;
        match &self.subject {
            LabelSubject::Line { file, line, col } => {
                match file {
                    Some(file) => write!(f, "Breakpoint {number} at {file}:{line}")?,
                    None => write!(f, "Breakpoint {number} at line {line}")?,
                }
                if let Some(col) = col {
                    write!(f, ":{col}")?;
                }
            }
            LabelSubject::Name(name) => write!(f, "Breakpoint {number} on {name}")?,
            LabelSubject::Raise => write!(f, "Breakpoint {number} on a raise")?,
            LabelSubject::Data(text) => write!(f, "Watch {number} on the data of {text}")?,
            LabelSubject::Watch(name) => write!(f, "Watch {number} on {name}")?,
        }
        if let Some(condition) = &self.condition {
            write!(f, " if {condition}")?;
        }
        Ok(())
    }
}

impl Display for Output {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let lines = match self {
            Output::Value { expression, value, .. } => return write!(f, "{expression} = {value}"),
            Output::Type { expression, words } => return write!(f, "{expression} : {words}"),
            Output::Json(json) | Output::Link(json) => return write!(f, "{json}"),
            Output::Breakpoints(list) if list.is_empty() => {
                return write!(f, "No breakpoints are set");
            }
            Output::Breakpoints(list) => list.iter().map(breakpoint_line).collect(),
            Output::Checks(list) => {
                list.checks.iter().map(check_line).chain([list.summary()]).collect()
            }
            Output::Frames(frames) => frames.iter().flat_map(frame_lines).collect(),
            Output::Stack { calls, selected, rest } => {
                stack_lines(calls, *selected, rest.as_deref())
            }
            Output::Calls { calls, .. } if calls.is_empty() => vec![NO_CALLS.into()],
            Output::Calls { calls, has_more } => {
                let more = has_more.then(|| "… and more, which stepex calls prints".into());
                calls.iter().map(|call| call.line()).chain(more).collect()
            }
            Output::Gaps(lines) if lines.is_empty() => vec!["The run evaluates everything".into()],
            Output::Expansion(lines) | Output::Picture(lines) | Output::Gaps(lines) => {
                lines.clone()
            }
            Output::Trail(trail, model) => trail_lines(trail, *model),
            Output::Help => help_lines(),
        };
        write!(f, "{}", lines.join("\n"))
    }
}

fn breakpoint_line(breakpoint: &BreakpointHits) -> String {
    format!("{}: {}", breakpoint.label, counted(breakpoint.hits, "hit"))
}

impl CheckList {
    pub fn summary(&self) -> String {
        let Tally { begun, passed, failed, .. } = self.tally;
        match self.is_whole {
            true if begun == 0 => "The run comes to none of its checks".into(),
            true => self.tally.to_string(),
            false => format!("The run stopped early: {passed} passed and {failed} failed"),
        }
    }
}

fn check_line(Check { line, text, progress }: &Check) -> String {
    match progress {
        Progress::NotBegun => format!("- not run, line {line}: {text}"),
        Progress::Begun(number) => format!("{number} unfinished, line {line}: {text}"),
        Progress::Ended(number, Verdict::Passed) => format!("{number} passed, line {line}: {text}"),
        Progress::Ended(number, Verdict::Failed(failure)) => {
            format!("{number} failed, line {line}: {text}\n  {}", failure.brief())
        }
    }
}

fn frame_lines(frame: &FrameView) -> Vec<String> {
    let mut lines = vec![format!("{} {}", frame.name, frame.label)];
    for binding in &frame.bindings {
        let value = binding.value.as_deref().unwrap_or("(not yet defined)");
        let remark = if binding.is_shadowed { " (shadowed)" } else { "" };
        lines.push(format!("  {} = {value}{remark}", binding.name));
    }
    lines
}

fn stack_lines(calls: &[Call], selected: usize, rest: Option<&str>) -> Vec<String> {
    let line = |(level, Call { title, frame, at, replaced }): (usize, &Call)| {
        let mark = if level == selected { '>' } else { ' ' };
        let place = at.as_ref().map(|FilePosition { file, position }| {
            format!(" at {file}:{}:{}", position.line, position.col)
        });
        let replaced = in_place_of(replaced).map(|words| format!(", {words}"));
        format!(
            "{mark} #{level} {title} in {frame}{}{}",
            place.unwrap_or_default(),
            replaced.unwrap_or_default()
        )
    };
    calls.iter().enumerate().map(line).chain(rest.map(|rest| format!("  {rest}"))).collect()
}

/// The words for the calls that a row of the stack has replaced, if there are any.
pub fn in_place_of(replaced: &[&str]) -> Option<String> {
    (!replaced.is_empty()).then(|| format!("in place of {}", replaced.join(", ")))
}

impl Hop {
    pub fn place(&self) -> String {
        match &self.file {
            Some(file) => format!("{file}:{}", self.line),
            None => format!("line {}", self.line),
        }
    }

    /// What the step does with the value. The hop's text follows these words.
    pub fn deed(&self) -> String {
        let named = |procedure: Symbol| match procedure.as_str() {
            Tree::NO_LABEL => "λ",
            name => name,
        };
        let (passage, times) = match self.kind {
            HopKind::Moved { passage, times } => (passage, times),
            HopKind::Computed => return "computed by".into(),
            HopKind::Literal { is_part: false } => return "written as the literal".into(),
            HopKind::Literal { is_part: true } => return "written as part of the literal".into(),
            HopKind::Lost => return "cannot be followed further back than".into(),
        };
        let (deed, link) = match passage {
            Passage::Passed { procedure, parameter } => {
                (format!("passed to {} as {parameter}", named(procedure)), "by")
            }
            Passage::Bound(name) => (format!("bound to {name}"), "by"),
            Passage::Defined(name) => (format!("defined as {name}"), "by"),
            Passage::Assigned(name) => (format!("assigned to {name}"), "by"),
            Passage::Read(_) => ("read".into(), "from"),
            Passage::Returned(procedure) => (format!("returned by {}", named(procedure)), "from"),
            Passage::Stored => ("put into data".into(), "by"),
            Passage::Taken => ("taken out of data".into(), "by"),
            Passage::HandedOn => ("handed on".into(), "by"),
        };
        match times {
            1 => format!("{deed} {link}"),
            _ => format!("{deed}, {} times, {link}", grouped(times)),
        }
    }
}

impl Trail {
    /// The line that stands for the hops that are left out before the one at `index`, if any are.
    pub fn gap_before(&self, index: usize) -> Option<String> {
        let (_, count) = self.left_out.filter(|&(before, _)| before == index)?;
        Some(format!("… and {}", counted(count as usize, "more hop")))
    }
}

fn trail_lines(trail: &Trail, model: Model) -> Vec<String> {
    let mut lines = vec![trail.subject.clone()];
    for (index, hop) in trail.hops.iter().enumerate() {
        lines.extend(trail.gap_before(index).map(|gap| format!("     {gap}")));
        let step = hop.at.steps(model);
        lines.push(format!(
            "{:>3}  step {step}, {}: {} {}",
            index + 1,
            hop.place(),
            hop.deed(),
            hop.text
        ));
    }
    lines.extend(trail.remark.map(String::from));
    lines
}

fn help_lines() -> Vec<String> {
    let mut lines = vec![];
    for task in TASKS {
        lines.push(task.title.to_string());
        lines.extend(
            task.ways
                .iter()
                .map(|way| format!("  {:<28} {:<17} {}", way.line, way.keys(), way.effect)),
        );
    }
    for group in GROUPS {
        lines.push(group.title.to_string());
        for command in group.commands {
            let keys = command.key_names().join(" ");
            lines.push(format!("  {:<28} {keys:<17} {}", command.synopsis(), command.help));
        }
    }
    lines
}
