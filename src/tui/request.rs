//! What a component asks the app to do for it, after a key or a click.

use std::path::PathBuf;
use std::rc::Rc;

use super::document::Overwrite;
use super::keys::Key;
use super::source_cursor::SourceCursor;
use crate::debugger::predict::Question;
use crate::files::recovery::OrphanedDraft;
use crate::lang::Choice;
use crate::machine::Clock;
use crate::syntax::Symbol;

/// What a view did with a key.
pub enum KeyUse {
    /// The key is left to the command table.
    Ignored,
    Used,
    Asks(Request),
}

pub enum Request {
    RunLine(String),
    Press(Press),
    GoToStep(u64),
    GoToMoment(Clock),
    /// Go to a moment at which a breakpoint has stopped.
    GoToHit(Clock),
    Pane(PaneRequest),
    /// Judge the guess, which may be empty, and take the step.
    Guess {
        question: Rc<Question>,
        guess: String,
    },
    SetArguments(String),
    /// Give the program a line of input, or with `None` end its input. Then run the command `then`.
    GiveInput {
        line: Option<String>,
        then: String,
    },
    /// Prompt for a new name for the variable `old`, which stands at byte `offset`.
    AskForNewName {
        offset: usize,
        old: Symbol,
    },
    Rename {
        offset: usize,
        new: String,
    },
    LeaveEditor,
    ChooseFile,
    Save(Save),
    /// Put these edits, left from an earlier run of stepex, in the editor.
    Recover(Rc<OrphanedDraft>),
    DropLeftover(Rc<OrphanedDraft>),
    /// Leave, and keep no draft of the unsaved edits.
    DropEdits(Exit),
    Exit(Exit),
}

/// What a click on a button stands for.
#[derive(Clone, PartialEq)]
pub enum Press {
    Key(Key),
    Line(String),
}

/// What the panes ask for. None of it takes long.
pub enum PaneRequest {
    SelectCall(usize),
    ToggleBreakpoint(SourceCursor),
    /// Show in full a binding, counted along the chain of frames.
    OpenBinding(usize),
    /// Go to the step after which the program has printed this many bytes.
    GoToOutput(usize),
    /// Go to the hop with this index.
    GoToHop(usize),
}

#[derive(Clone, Copy)]
pub enum Exit {
    Quit,
    StartScreen,
    /// Begin a new program. Without a language, the user is asked for one.
    New(Option<&'static Choice>),
}

pub struct Save {
    /// Where to save, or `None` for the program's own file.
    pub path: Option<PathBuf>,
    pub overwrite: Overwrite,
    /// Where to go once the save has succeeded.
    pub then: Option<Exit>,
}

impl Save {
    pub const IN_PLACE: Save = Save { path: None, overwrite: Overwrite::Ask, then: None };
}
