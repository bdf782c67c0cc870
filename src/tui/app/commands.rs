//! Running commands and showing their replies, and granting what the components ask for.

use std::rc::Rc;

use super::App;
use crate::debugger::commands::{self, Action, Frontend, KeyEffect, Screen};
use crate::debugger::reply::{Stop, Trail};
use crate::debugger::{Direction, Output, Reply, Session, Status, inspect, movement, predict};
use crate::files::{disk, output::Made};
use crate::history::KeepGoing;
use crate::machine::{Machine, WindowState};
use crate::platform::IS_IN_BROWSER;
use crate::syntax::Diagnostic;
use crate::syntax::text::counted;
use crate::tui::host::BufferedHost;
use crate::tui::keys::Key;
use crate::tui::notice::Notice;
use crate::tui::overlay::{CheckPicker, Overlay, Pager, PromptKind, ValueView};
use crate::tui::progress::Progress;
use crate::tui::request::{Exit, PaneRequest, Request};
use crate::tui::scenes::Place;
use crate::tui::score;
use crate::tui::source_cursor::SourceCursor;

/// The app, with the host that shows a long run's progress and can interrupt it.
struct Hosted<'a, 'host> {
    app: &'a mut App,
    host: &'a mut BufferedHost<'host>,
}

impl Frontend for Hosted<'_, '_> {
    fn perform(&mut self, action: Action) -> Result<Reply, Diagnostic> {
        self.app.with_progress(self.host, action)
    }

    fn program_can_run(&self) -> bool {
        self.app.program.error.is_none()
    }

    fn program_has_eval(&self) -> bool {
        self.app.program.session().program_has_eval()
    }

    fn screen(&mut self) -> Option<&mut dyn Screen> {
        Some(self.app)
    }
}

impl App {
    pub(super) fn run_line(&mut self, line: &str, host: &mut BufferedHost) {
        let answer = commands::execute(&mut Hosted { app: self, host }, line);
        self.show_and_ask(answer, line, host);
        self.try_again(host);
    }

    /// Shows a command's reply, and prompts for input if the run has stopped to wait for some.
    fn show_and_ask(
        &mut self,
        answer: Result<Reply, Diagnostic>,
        line: &str,
        host: &mut BufferedHost,
    ) {
        let has_moved = matches!(answer, Ok(Reply::Status(Status::Stopped(_))));
        self.show(answer, host);
        let session = self.program.session_mut();
        if has_moved
            && session.main.is_waiting_for_input()
            && session.window().state != WindowState::Idle
        {
            self.notice = Notice::None;
            self.ask(PromptKind::Input { then: commands::sequel_of(line).into() }, "");
        }
    }

    pub(super) fn run_key(&mut self, key: Key, host: &mut BufferedHost) {
        let Some((command, binding)) = commands::bindings().find(|(_, binding)| binding.key == key)
        else {
            return;
        };
        match binding.effect {
            KeyEffect::Run(argument) => {
                let answer = commands::run(&mut Hosted { app: self, host }, command, argument);
                self.show_and_ask(answer, &format!("{} {argument}", command.name), host);
            }
            KeyEffect::Prompt => self.ask(PromptKind::Command, &format!("{} ", command.name)),
            KeyEffect::PromptWithArguments => {
                let line = format!("{} {}", command.name, self.program.arguments());
                self.ask(PromptKind::Command, &line);
            }
        }
    }

    pub(super) fn grant(&mut self, request: Request, host: &mut BufferedHost) {
        match request {
            Request::RunLine(line) => self.run_line(&line, host),
            Request::Press(press) => self.press(press, host),
            Request::GoToStep(step) => {
                self.travel(host, |it, keep_going| it.go_to_step(step, keep_going))
            }
            Request::GoToMoment(moment) => {
                self.travel(host, |it, keep_going| it.go_to_moment(moment, keep_going))
            }
            Request::GoToHit(hit) => {
                self.travel(host, |it, keep_going| it.go_to_hit(hit, keep_going))
            }
            Request::Guess { question, guess } => {
                if let Some(score) = &mut self.score {
                    score.record(&self.program.session().main, &question, &guess);
                }
                let rival = self.with_progress(host, |session, keep_going| {
                    let rival = predict::rival_behind(&guess, session, &question, keep_going);
                    session.take_steps(Direction::Forward, 1, keep_going);
                    rival
                });
                self.notice = score::verdict(&question, &guess, rival);
            }
            Request::GiveInput { line, then } => {
                self.program.cached.perform(|session| session.give_input(line.as_deref()));
                self.run_line(&then, host);
            }
            Request::Pane(request) => self.grant_pane(request),
            Request::SetArguments(words) => self.set_arguments(&words),
            Request::AskForNewName { offset, old } => {
                self.ask(PromptKind::NewName { offset, old }, "")
            }
            Request::Rename { offset, new } => self.rename(offset, &new),
            Request::LeaveEditor => self.leave_editor(),
            Request::ChooseFile => self.choose_file(),
            Request::Save(save) => self.save_document(save),
            Request::Recover(leftover) => self.recover(&leftover),
            Request::DropLeftover(leftover) => self.drop_leftover(&leftover),
            Request::DropEdits(exit) => self.drop_edits(exit),
            Request::Exit(exit) => self.exit = Some(exit),
        }
    }

    pub(super) fn grant_pane(&mut self, request: PaneRequest) {
        match request {
            PaneRequest::SelectCall(level) => {
                self.move_quickly(|session| movement::select_call(&mut session.main, level))
            }
            PaneRequest::GoToOutput(count) => {
                self.move_quickly(|session| session.go_to_output(count, &mut |_| true))
            }
            PaneRequest::GoToHop(index) => self.move_quickly(|session| {
                let outcome = session.go_to_hop(index + 1, &mut |_| true);
                outcome.map_or_else(|error| error.brief(), |stop| stop.to_string())
            }),
            PaneRequest::ToggleBreakpoint(cursor) => self.toggle_breakpoint(cursor),
            PaneRequest::OpenBinding(index) => self.open_binding(index),
        }
    }

    fn travel(
        &mut self,
        host: &mut BufferedHost,
        go: impl FnOnce(&mut Session, KeepGoing) -> Stop,
    ) {
        self.notice = Notice::status(self.with_progress(host, go));
    }

    pub(super) fn with_progress<T>(
        &mut self,
        host: &mut BufferedHost,
        act: impl FnOnce(&mut Session, KeepGoing) -> T,
    ) -> T {
        // The user may kill stepex during a long run, so the edits go to their draft first.
        self.keep_draft();
        let before = self.program.cached.places();
        let viewer = self.program.session().main.viewer.clone();
        let forgotten = self.program.session().futures_forgotten;
        let model = self.program.session().main.model();
        let is_end_known = self.program.session().main.total().is_some();
        self.program.session_mut().listen_to(&host.inner.alarm());
        let mut progress = Progress::new(host, &self.picture, &self.theme, model, is_end_known);
        let mut keep_going = |machine: &Machine| progress.goes_on(machine);
        let outcome = self.program.cached.perform(|session| act(session, &mut keep_going));
        self.runaway = progress.runaway_when_stopped();
        self.follow_if_moved(&before);
        let session = self.program.session();
        if !Rc::ptr_eq(&viewer, &session.main.viewer) || session.futures_forgotten != forgotten {
            self.with_views(|views, context| views.program_was_replaced(context));
        }
        outcome
    }

    /// Makes a movement that replays no more than the way from one checkpoint to the next.
    fn move_quickly<T: ToString>(&mut self, go: impl FnOnce(&mut Session) -> T) {
        let before = self.program.cached.places();
        self.notice = Notice::status(self.program.cached.perform(go));
        self.follow_if_moved(&before);
    }

    fn follow_if_moved(&mut self, before: &[Place]) {
        if self.program.cached.places() != before {
            self.views.follow_step();
            self.caption.follow_step();
        }
    }

    pub(super) fn toggle_breakpoint(&mut self, cursor: SourceCursor) {
        let session = self.program.session_mut();
        let tree = session.main.tree();
        self.notice = match cursor.location(tree) {
            Ok(at) => {
                Notice::status(session.breakpoints.toggle(tree, at, &cursor.expressions(tree)))
            }
            Err(error) => Notice::of_error(&error),
        };
    }

    pub(super) fn source_cursor(&mut self) -> SourceCursor {
        self.with_views(|views, mut context| views.panes.source.cursor(context.runs().main))
    }

    fn show(&mut self, answer: Result<Reply, Diagnostic>, host: &mut BufferedHost) {
        match answer {
            Ok(Reply::Nothing) => {}
            Ok(Reply::Status(status)) => {
                self.notice = match self.runaway.take() {
                    Some(runaway) => Notice::Status(format!("{status}. {runaway}")),
                    None => Notice::status(status),
                }
            }
            Ok(Reply::Output(Output::Help)) => self.overlay = Some(Overlay::Pager(Pager::help())),
            Ok(Reply::Output(Output::Checks(list))) => {
                self.overlay = Some(Overlay::Checks(CheckPicker::new(list)))
            }
            Ok(Reply::Output(Output::Expansion(lines))) => {
                self.overlay = Some(Overlay::Pager(Pager::text("Expansion", &lines.join("\n"))))
            }
            Ok(Reply::Output(Output::Value { expression, value, tree })) => match tree {
                Some(tree) if value.len() > usize::from(self.area().width) => {
                    self.overlay = Some(Overlay::Value(ValueView::new(expression, value, tree)))
                }
                _ => self.show_output(format!("{expression} = {value}")),
            },
            Ok(Reply::Output(Output::Trail(trail, _))) => self.show_trail(&trail),
            Ok(Reply::Output(Output::Gaps(gaps))) if !gaps.is_empty() => {
                self.with_views(|views, context| views.show_gaps(context));
                let count = counted(gaps.len(), "expression");
                self.notice =
                    Notice::Status(format!("○ marks {count} never evaluated; / finds the next"));
                self.sought = None;
            }
            Ok(Reply::Output(output)) => self.show_output(output.to_string()),
            Ok(Reply::File(file)) => self.write(file),
            Ok(Reply::Share(share)) => match share.address(self.base.as_deref()) {
                Ok(address) => self.notice = Notice::status(host.inner.hand_over(&address)),
                Err(error) => self.complain(&error),
            },
            Ok(Reply::Quit) => self.leave(Exit::Quit),
            Ok(Reply::Failure(error)) | Err(error) => self.complain(&error),
        }
    }

    fn show_trail(&mut self, trail: &Trail) {
        self.notice = match trail.remark {
            Some(remark) if trail.hops.is_empty() => {
                Notice::Result(format!("{}. {remark}", trail.subject))
            }
            _ => Notice::None,
        };
        if !trail.hops.is_empty() {
            self.views.show_trail();
        }
    }

    fn open_binding(&mut self, index: usize) {
        let opened = inspect::binding_in_full(&mut self.program.session_mut().main, index);
        self.overlay = opened.map(|(name, value, tree)| match tree {
            Some(tree) => Overlay::Value(ValueView::new(name, value, tree)),
            None => Overlay::Pager(Pager::text(&name, &value)),
        });
    }

    fn write(&mut self, file: Made) {
        let file = Made { path: disk::expand_home(&file.path), ..file };
        let extent = file.extent.as_ref().map_or(String::new(), |words| format!(", with {words}"));
        match file.write() {
            Ok(()) => {
                let done = if IS_IN_BROWSER { "Downloading" } else { "Saved" };
                self.notice = Notice::Status(format!("{done} {}{extent}", file.path.display()))
            }
            Err(error) => self.complain(&error),
        }
    }

    fn show_output(&mut self, text: String) {
        let is_short =
            text.lines().count() <= 3 && text.len() <= 2 * usize::from(self.area().width);
        if is_short {
            self.notice = Notice::Result(text);
        } else {
            self.overlay = Some(Overlay::Pager(Pager::text("Result", &text)));
        }
    }
}
