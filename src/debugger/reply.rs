//! What came of a command, as data. `wording` puts it into words.

use super::run::Direction;
use crate::files::output::Made;
use crate::link::Link;
use crate::machine::{CheckNumber, Clock, Model, Passage, Tally, Verdict};
use crate::syntax::{Diagnostic, Position, Span, Symbol};
use crate::view::{FrameView, ValueTree, call_listing};

pub enum Reply {
    /// The line was blank, or the screen has dealt with it.
    Nothing,
    Status(Status),
    Output(Output),
    /// The command was right, but what it evaluated failed.
    Failure(Diagnostic),
    /// A file for the front end to write.
    File(Made),
    Share(Box<Share>),
    Quit,
}

impl From<Stop> for Reply {
    fn from(stop: Stop) -> Reply {
        Reply::Status(Status::Stopped(stop))
    }
}

impl From<Status> for Reply {
    fn from(status: Status) -> Reply {
        Reply::Status(status)
    }
}

impl From<Output> for Reply {
    fn from(output: Output) -> Reply {
        Reply::Output(output)
    }
}

/// A link that may yet need the address of the page.
pub struct Share {
    pub link: Link,
    pub base: Option<String>,
}

impl Share {
    /// The link's full address. `usual_base` is the front end's own page, if it has one.
    pub fn address(&self, usual_base: Option<&str>) -> Result<String, Diagnostic> {
        let missing = || {
            let error = Diagnostic::invalid("a link needs the address of stepex's web page");
            error.help("share --base URL gives it")
        };
        Ok(self.link.address(self.base.as_deref().or(usual_base).ok_or_else(missing)?))
    }
}

/// What a command did. The screen shows it, and batch mode does not.
pub enum Status {
    /// What was asked for has happened, and shows by itself.
    Done,
    Stopped(Stop),
    BreakpointSet(BreakpointLabel),
    /// A watch was set on a variable that nothing assigns.
    IdleWatchSet(BreakpointLabel),
    BreakpointToggledOff,
    BreakpointsDeleted {
        count: usize,
    },
    Pinned {
        number: usize,
    },
    Marked(String),
    Hid(String),
    StrideSet(Stride),
    Trying {
        remark: Option<String>,
    },
    Left,
    /// These procedures and files are skipped now.
    Skipping(Vec<String>),
    /// Only these procedures are shown now, or all if there are none.
    Showing(Vec<String>),
    GapsUnmarked,
    /// An event was given in the past, in place of this many.
    EventsForgotten(u64),
    CurrentCallIsSelected,
    NoOtherCall,
    /// The edited text has an error, so there is no run to act on.
    ProgramCannotRun,
}

/// What `step`, `back` and `play` move by.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Stride {
    /// A stride is one step.
    #[default]
    All,
    /// A stride ends just after a call has made its frame, or just after a return.
    Calls,
    /// A stride ends at a change of the diagram.
    Changes,
    /// A stride ends when a world has been drawn.
    Events,
}

/// Why a movement ended where it did.
pub enum Stop {
    /// The movement came to the step that was asked for.
    Arrived,
    /// The run goes no further in this direction.
    Edge(Direction),
    Interrupted,
    Breakpoints(Vec<BreakpointLabel>),
    ReachedLocation,
    /// The location is nowhere in this direction, so the place is as it was.
    LocationNotReached(Direction),
    ValueGiven(Symbol),
    ValueFromTheStart(Symbol),
    /// The name has no origin in the run, so the place is as it was.
    BuiltIn(Symbol),
    AtCheck(CheckNumber, Moment),
    /// The next step prints what was asked for.
    Prints,
    RunsPart,
    RunsNeverPart,
}

/// Which step of a check to go to.
#[derive(Clone, Copy)]
pub enum Moment {
    FirstStep,
    /// The step that gives its verdict: the comparison, or an error on the way to that.
    LastStep,
}

/// What the user asked to see.
pub enum Output {
    /// On screen, a large value comes with its tree.
    Value {
        expression: String,
        value: String,
        tree: Option<ValueTree>,
    },
    Trail(Trail, Model),
    /// A line for each expression that the run never evaluates.
    Gaps(Vec<String>),
    Type {
        expression: String,
        words: String,
    },
    Breakpoints(Vec<BreakpointHits>),
    Checks(CheckList),
    Frames(Vec<FrameView>),
    Stack {
        calls: Vec<Call>,
        selected: usize,
        rest: Option<String>,
    },
    Calls {
        calls: Vec<call_listing::Call>,
        has_more: bool,
    },
    Expansion(Vec<String>),
    Picture(Vec<String>),
    Json(String),
    Link(String),
    Help,
}

/// A breakpoint as the user knows it.
pub struct BreakpointLabel {
    pub number: u64,
    pub subject: LabelSubject,
    pub condition: Option<String>,
}

pub enum LabelSubject {
    /// The main file goes without its name, and a line's first expression without its column.
    Line {
        file: Option<String>,
        line: usize,
        col: Option<usize>,
    },
    Name(Symbol),
    Watch(Symbol),
    Data(String),
    Raise,
}

pub struct BreakpointHits {
    pub label: BreakpointLabel,
    pub hits: usize,
}

pub struct CheckList {
    pub checks: Vec<Check>,
    pub tally: Tally,
    /// Whether the run came to its end, so that there are no other checks.
    pub is_whole: bool,
}

pub struct Check {
    pub line: usize,
    /// The check's source, on one line.
    pub text: String,
    pub progress: Progress,
}

pub enum Progress {
    /// The run stopped before the check.
    NotBegun,
    /// The run stopped inside the check.
    Begun(CheckNumber),
    Ended(CheckNumber, Verdict),
}

/// The current call, one that waits for it, or the top level.
pub struct Call {
    /// The procedure and its arguments.
    pub title: String,
    pub frame: String,
    /// The position of the expression that the call has reached.
    pub at: Option<FilePosition>,
    /// The procedures whose calls this one has replaced by tail calls.
    pub replaced: Vec<&'static str>,
}

pub struct FilePosition {
    pub file: String,
    pub position: Position,
}

/// The way by which a value has come to where the user asked about it.
#[derive(Clone)]
pub struct Trail {
    /// What was asked about, with its value.
    pub subject: String,
    /// The hops, from the latest back to the origin.
    pub hops: Vec<Hop>,
    /// Of a long way: before which hop some are left out, and how many.
    pub left_out: Option<(usize, u64)>,
    /// Why the hops end in no origin, if they do not.
    pub remark: Option<&'static str>,
    /// The index of the hop that the user last went to, and the tick at which that left them.
    pub visited: Option<(usize, u64)>,
}

#[derive(Clone)]
pub struct Hop {
    /// The moment just before the step.
    pub at: Clock,
    pub span: Span,
    /// The span's file, unless it is the main one, its line and its text.
    pub file: Option<String>,
    pub line: usize,
    pub text: String,
    pub kind: HopKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HopKind {
    /// The step moves the value, and is the first of so many like it in a row.
    Moved {
        passage: Passage,
        times: u64,
    },
    Computed,
    Literal {
        is_part: bool,
    },
    /// The step gives the value, and it cannot be told from where.
    Lost,
}
