//! Replies in words, for the screen and for batch mode alike.

use std::fmt::{self, Display, Formatter};

use super::commands::GROUPS;
use super::reply::{
    BreakpointHits, BreakpointLabel, Call, Check, CheckList, FilePosition, LabelSubject, Moment,
    Output, Progress, Status, Stop, Stride,
};
use super::run::Direction::{Backward, Forward};
use crate::machine::{Tally, Verdict};
use crate::syntax::text::counted;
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
            Output::Value { expression, value } => return write!(f, "{expression} = {value}"),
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
            Output::Expansion(lines) => lines.clone(),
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
    let line = |(level, Call { title, frame, at }): (usize, &Call)| {
        let mark = if level == selected { '>' } else { ' ' };
        let place = at.as_ref().map(|FilePosition { file, position }| {
            format!(" at {file}:{}:{}", position.line, position.col)
        });
        format!("{mark} #{level} {title} in {frame}{}", place.unwrap_or_default())
    };
    calls.iter().enumerate().map(line).chain(rest.map(|rest| format!("  {rest}"))).collect()
}

fn help_lines() -> Vec<String> {
    let mut lines = vec![];
    for group in GROUPS {
        lines.push(group.title.to_string());
        for command in group.commands {
            let keys = command.key_names().join(" ");
            lines.push(format!("  {:<28} {keys:<17} {}", command.synopsis(), command.help));
        }
    }
    lines
}
