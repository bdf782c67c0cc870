//! What a command acts on. Batch mode offers a bare session; the screen offers itself as well.

use std::path::Path;

use crate::debugger::location::CodeLocation;
use crate::debugger::reply::{Reply, Status, Stop};
use crate::debugger::run::{Direction, Run};
use crate::debugger::session::Session;
use crate::debugger::sought::Sought;
use crate::history::KeepGoing;
use crate::lang::{Choice, Loader};
use crate::machine::{Passing, Scoping};
use crate::syntax::{Diagnostic, Order};

/// Something to do to a session. It may take long, and asks now and then whether to keep going.
pub type Action<'a> = Box<dyn FnOnce(&mut Session, KeepGoing) -> Result<Reply, Diagnostic> + 'a>;

pub trait Frontend {
    fn perform(&mut self, action: Action) -> Result<Reply, Diagnostic>;

    /// False while the user's edits have left the program with an error.
    fn program_can_run(&self) -> bool;

    fn program_has_eval(&self) -> bool;

    fn screen(&mut self) -> Option<&mut dyn Screen>;
}

/// What commands can ask of a screen. A setter given `None` goes on to the next choice.
pub trait Screen {
    fn open_prompt(&mut self);
    fn open_menu(&mut self);
    fn toggle_diagram(&mut self);
    fn open_diagram(&mut self);
    fn toggle_calls(&mut self);
    fn toggle_scope_view(&mut self);
    fn toggle_both_models(&mut self);
    fn toggle_zoom(&mut self);
    fn toggle_images(&mut self);
    fn move_focus(&mut self, direction: Direction);
    fn move_cursor(&mut self, arrow: Arrow);
    /// Opens the selected value, or goes to the step that printed the selected line.
    fn open_selected(&mut self);
    /// Searches the focused pane for `text` or, with `None`, for the last text again. The tree of
    /// calls holds only a part of the run, so it gives the search back.
    fn search(&mut self, text: Option<&str>) -> Option<Sought>;

    /// The expression under the source's cursor.
    fn location_at_cursor(&mut self) -> Result<CodeLocation, Diagnostic>;
    fn toggle_breakpoint_at_cursor(&mut self);

    fn toggle_play(&mut self);
    fn play_faster(&mut self);
    fn play_slower(&mut self);
    fn toggle_predict(&mut self);
    /// In predict mode, asks for the next step's value. Says whether there was anything to ask.
    fn ask_for_prediction(&mut self) -> bool;
    fn set_theme(&mut self, name: Option<&str>);
    fn toggle_ascii(&mut self);

    /// The program in the editor, if it has an error and cannot run.
    fn broken_program(&self) -> Option<Loader>;
    /// Edits `file` or, with `None`, the file that the user is looking at.
    fn edit(&mut self, file: Option<&str>);
    /// Reads the program in another language or, with `None`, lists the languages.
    fn set_language(&mut self, choice: Option<&'static Choice>);
    /// Saves the program to `path` or, with `None`, to its own file.
    fn save(&mut self, path: Option<&Path>);
    fn reload(&mut self);
    fn rerun(&mut self);
    fn set_arguments(&mut self, words: &str);
    fn set_scoping(&mut self, scoping: Option<Scoping>);
    fn set_passing(&mut self, passing: Option<Passing>);
    fn set_order(&mut self, order: Option<Order>);
    fn run_unchecked(&mut self);
    fn choose_example(&mut self);
    /// Begins a program in a language or, with `None`, lists the languages.
    fn begin_program(&mut self, choice: Option<&'static Choice>);
}

#[derive(Clone, Copy)]
pub enum Arrow {
    Up,
    Down,
    Left,
    Right,
}

/// Batch mode: no screen, and nobody to interrupt a run.
impl Frontend for Session {
    fn perform(&mut self, action: Action) -> Result<Reply, Diagnostic> {
        action(self, &mut |_| true)
    }

    fn program_can_run(&self) -> bool {
        true
    }

    fn program_has_eval(&self) -> bool {
        self.main.loaded().program.features.has_eval
    }

    fn screen(&mut self) -> Option<&mut dyn Screen> {
        None
    }
}

/// Why a command was not carried out.
pub(super) enum Refusal {
    /// The command's arguments do not fit its usage.
    Usage,
    NeedsScreen,
    ProgramCannotRun,
    Error(Diagnostic),
}

impl From<Diagnostic> for Refusal {
    fn from(error: Diagnostic) -> Refusal {
        Refusal::Error(error)
    }
}

pub(super) type Outcome = Result<Reply, Refusal>;

/// The ways in which handlers use a frontend.
impl dyn Frontend + '_ {
    pub(super) fn require_program(&self) -> Result<(), Refusal> {
        if self.program_can_run() { Ok(()) } else { Err(Refusal::ProgramCannotRun) }
    }

    /// Runs a command on a program whose `eval` may need more code than has been read. If the
    /// command comes up against such code, it is run again from the same place once that is read.
    pub(super) fn keeping_up_with_eval(
        &mut self,
        command: impl Fn(&mut Self) -> Outcome,
    ) -> Outcome {
        let mut start = None;
        self.travel(|session, _| {
            session.read_code_nearby()?;
            start = Some((
                session.main.tick(),
                session.main.loaded().tried().map(|it| it.0.to_owned()),
            ));
            Ok(Reply::Nothing)
        })?;
        loop {
            let outcome = command(self);
            if let Ok(Reply::Status(Status::Stopped(Stop::Interrupted))) = outcome {
                return outcome;
            }
            let may_repeat = matches!(
                outcome,
                Ok(Reply::Status(Status::Stopped(_)) | Reply::Output(_) | Reply::Failure(_))
                    | Err(Refusal::Error(_))
            );
            let mut must_repeat = false;
            if self.program_can_run() {
                self.travel(|session, _| {
                    if let Some((tick, tried)) = &start
                        && may_repeat
                        && tried.as_deref() == session.main.loaded().tried().map(|it| it.0)
                    {
                        must_repeat = session.read_code(*tick)?;
                    }
                    session.read_code_nearby().map(|()| Reply::Nothing)
                })?;
            }
            if !must_repeat {
                return outcome;
            }
        }
    }

    /// Runs an action that may take long, and that the user can interrupt.
    pub(super) fn travel<T: Into<Reply>>(
        &mut self,
        act: impl FnOnce(&mut Session, KeepGoing) -> Result<T, Diagnostic>,
    ) -> Outcome {
        self.require_program()?;
        let action =
            |session: &mut Session, keep_going: KeepGoing| Ok(act(session, keep_going)?.into());
        Ok(self.perform(Box::new(action))?)
    }

    /// Moves the main run, and brings a compared run along.
    pub(super) fn move_run(
        &mut self,
        movement: impl FnOnce(&mut Run, KeepGoing) -> Result<Stop, Diagnostic>,
    ) -> Outcome {
        self.travel(|session, keep_going| session.move_main(keep_going, movement))
    }

    /// Runs a quick action on the session.
    pub(super) fn in_session<T: Into<Reply>>(
        &mut self,
        act: impl FnOnce(&mut Session) -> Result<T, Diagnostic>,
    ) -> Outcome {
        self.travel(|session, _| act(session))
    }

    /// Runs an action that needs the screen, and a program that can run.
    pub(super) fn on_screen(&mut self, act: impl FnOnce(&mut dyn Screen)) -> Outcome {
        self.require_program()?;
        self.on_screen_even_if_broken(act)
    }

    /// Runs an action that needs the screen, but works even while the program cannot run.
    pub(super) fn on_screen_even_if_broken(
        &mut self,
        act: impl FnOnce(&mut dyn Screen),
    ) -> Outcome {
        act(self.screen().ok_or(Refusal::NeedsScreen)?);
        Ok(Reply::Nothing)
    }
}
