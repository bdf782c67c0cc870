//! Carrying out the commands of the table on screen.

use std::time::Instant;

use super::progress::Progress;
use super::{App, Confirm, Exit, Notice, Overlay, PACES, Pager, Score, View};
use crate::debugger::{self, Command, Direction, Reply, ScreenCommand};
use crate::history::Pace;
use crate::machine::{Passing, Scoping};
use crate::syntax::{Diagnostic, FileId, text};
use crate::tui::contours::Contours;
use crate::tui::host::Host;
use crate::tui::panes::Pane;
use crate::tui::prompt::Purpose;
use crate::tui::runs::Runs;
use crate::tui::theme::Theme;

fn sign(direction: Direction) -> isize {
    if direction == Direction::Forward { 1 } else { -1 }
}

impl App {
    pub(super) fn run_line(&mut self, line: &str, host: &mut dyn Host) {
        match debugger::parse(line) {
            Ok(command) => command.into_iter().for_each(|command| self.perform(command, host)),
            Err(error) => self.complain(&error),
        }
    }

    /// Fills in what a command takes from the screen, and carries it out.
    pub(super) fn perform(&mut self, command: Command, host: &mut dyn Host) {
        use ScreenCommand::{Arguments, Ascii, Edit, Examples, Prompt, Reload, Save};
        match command {
            Command::Help => self.overlay = Some(Overlay::Pager(Pager { text: None, scroll: 0 })),
            Command::Quit => self.leave(Exit::Quit),
            Command::Screen(
                command @ (Edit
                | Save(_)
                | Reload
                | Prompt
                | Arguments(_)
                | Examples
                | Ascii
                | ScreenCommand::Theme(_)),
            ) => {
                self.change_screen(command, host);
            }
            _ if self.broken.is_some() => {
                self.notice = Notice::Status("The program cannot run; e edits it".into())
            }
            Command::Break(None) => self.toggle_breakpoint(),
            Command::Until(direction, None) => {
                let Some(spot) = self.spot_at_cursor() else { return };
                self.with_progress(host, |runs, pace| {
                    runs.moving(pace, |main, pace| main.run_to_spot(direction, spot, pace))
                });
            }
            Command::Step(Direction::Forward, 1)
                if let Some(question) =
                    self.score.as_ref().and_then(|_| self.runs.main.question()) =>
            {
                let label = format!("{} = ", question.subject);
                self.ask(Purpose::Guess(question), label, "");
            }
            command => self.execute(command, host),
        }
    }

    pub(super) fn execute(&mut self, command: Command, host: &mut dyn Host) {
        self.with_progress(host, |runs, pace| runs.execute(command, pace));
    }

    pub(super) fn with_progress(
        &mut self,
        host: &mut dyn Host,
        act: impl FnOnce(&mut Runs, Pace) -> Result<Reply, Diagnostic>,
    ) {
        let place = |runs: &Runs| {
            (
                runs.main.tick(),
                runs.main.level(),
                runs.main.model(),
                runs.rival.as_ref().map(|rival| rival.tick()),
            )
        };
        let (before, model) = (place(&self.runs), self.runs.main.model());
        let mut progress = Progress::new(host, &self.picture, &self.theme, &mut self.typed_ahead);
        let reply = act(&mut self.runs, &mut |clock| progress.goes_on(clock.steps(model)));
        if place(&self.runs) != before {
            self.panes.follow_step();
            if let View::Diagram { scroll, .. } = &mut self.view {
                *scroll = 0;
            }
        }
        if !matches!(reply, Ok(Reply::Screen(_))) {
            self.scenes = None;
        }
        match reply {
            Ok(reply) => self.show_reply(reply, host),
            Err(error) => self.complain(&error),
        }
    }

    pub(super) fn show_reply(&mut self, reply: Reply, host: &mut dyn Host) {
        match reply {
            Reply::Status(status) => self.notice = Notice::Status(status),
            Reply::Output(text)
                if text.lines().count() <= 3
                    && text.len() <= 2 * usize::from(self.picture.cells.area.width) =>
            {
                self.notice = Notice::Result(text);
            }
            Reply::Output(text) => self.page("Result", text),
            Reply::Failure(error) => self.complain(&error),
            Reply::Quit => self.leave(Exit::Quit),
            Reply::Screen(command) => self.change_screen(command, host),
        }
    }

    fn page(&mut self, title: &str, text: String) {
        const LONGEST: usize = 100_000;
        let text = text::cut(&text, LONGEST).into_owned();
        self.overlay = Some(Overlay::Pager(Pager { text: Some((title.into(), text)), scroll: 0 }));
    }

    fn leave(&mut self, exit: Exit) {
        match &self.document {
            Some(document) if document.is_unsaved() => {
                self.overlay = Some(Overlay::Confirm(Confirm::Leave(exit)))
            }
            _ => {
                self.keep_draft();
                self.exit = Some(exit);
            }
        }
    }

    fn change_screen(&mut self, command: ScreenCommand, host: &mut dyn Host) {
        let (scoping, passing) = (
            self.runs.main.viewer.loaded.program.scoping,
            self.runs.main.viewer.loaded.program.passing,
        );
        match command {
            ScreenCommand::Prompt => self.ask(Purpose::Command, ":", ""),
            ScreenCommand::Diagram if matches!(self.view, View::Diagram { .. }) => {
                self.view = View::Panes
            }
            ScreenCommand::Diagram => self.view = View::Diagram { scroll: 0, left: 0 },
            ScreenCommand::Contours if matches!(self.view, View::Contours(_)) => {
                self.view = View::Panes
            }
            ScreenCommand::Contours => {
                let near = self.offset_of_interest();
                self.view = View::Contours(Box::new(Contours::new(
                    self.runs.main.viewer.loaded.clone(),
                    near,
                )));
            }
            ScreenCommand::Both => {
                self.shows_both = Some(!self.shows_both());
                if let Some(obstacle) =
                    self.runs.main.viewer.obstacle.clone().filter(|_| self.shows_both())
                {
                    self.complain(&obstacle);
                }
            }
            ScreenCommand::Focus(direction) => {
                let offered = &self.panes.offered;
                let at = offered.iter().position(|&pane| pane == self.panes.focus).unwrap_or(0)
                    as isize
                    + sign(direction);
                self.panes.focus = offered
                    .get(at.rem_euclid(offered.len().max(1) as isize) as usize)
                    .copied()
                    .unwrap_or_default();
            }
            ScreenCommand::Zoom => self.panes.is_zoomed ^= true,
            ScreenCommand::Select(direction) => self.move_selection(sign(direction), host),
            ScreenCommand::Sideways(direction) => self.move_sideways(sign(direction)),
            ScreenCommand::Open => match self.runs.main.binding_in_full(self.panes.binding) {
                Some((name, value)) if self.panes.focus == Pane::Environment => {
                    self.page(&name, value)
                }
                _ => {
                    self.notice =
                        Notice::Status("Tab to Environment and choose a variable with ↑ ↓".into())
                }
            },
            ScreenCommand::Play => self.next_play = self.next_play.is_none().then(Instant::now),
            ScreenCommand::Pace(direction) => {
                self.pace = self.pace.saturating_add_signed(sign(direction)).min(PACES.len() - 1);
                self.notice = Notice::Status(format!(
                    "Playing takes {} s a step",
                    PACES[self.pace] as f64 / 1000.0
                ));
            }
            ScreenCommand::Theme(name) => {
                match Theme::named(
                    name.as_deref().unwrap_or(self.theme.next_name()),
                    self.theme.has_colour,
                    self.theme.is_ascii,
                ) {
                    Ok(theme) => {
                        (self.theme, self.notice) =
                            (theme, Notice::Status(format!("Theme: {}", theme.name)))
                    }
                    Err(error) => self.complain(&error),
                }
            }
            ScreenCommand::Ascii => self.theme.is_ascii ^= true,
            ScreenCommand::Predict => {
                (self.score, self.scenes) = (self.score.is_none().then(Score::new), None)
            }
            ScreenCommand::Part => self.with_progress(host, Runs::go_to_parting),
            ScreenCommand::Scope(chosen) => {
                let other =
                    if scoping == Scoping::Static { Scoping::Dynamic } else { Scoping::Static };
                self.change_options(|options| options.scoping = chosen.unwrap_or(other));
            }
            ScreenCommand::Pass(chosen) => {
                let other = if passing == Passing::Value { Passing::Name } else { Passing::Value };
                self.change_options(|options| options.passing = Some(chosen.unwrap_or(other)));
            }
            ScreenCommand::Arguments(words) => self.change_arguments(&words),
            ScreenCommand::Edit => self.open_editor(),
            ScreenCommand::Save(name) => self.save(name.as_deref().map(AsRef::as_ref), false),
            ScreenCommand::Reload => self.reload(),
            ScreenCommand::Examples => self.leave(Exit::Examples),
        }
    }

    /// The byte of the main file that the user is looking at.
    pub(super) fn offset_of_interest(&mut self) -> usize {
        if let View::Contours(contours) = &self.view {
            return contours.selected().map_or(0, |chosen| chosen.name.span.range().start);
        }
        let (subject, tree) = (self.subject(), self.runs.main.viewer.loaded.tree());
        let range = match self
            .panes
            .cursor
            .filter(|cursor| self.panes.follows_cursor && cursor.file == FileId::MAIN)
        {
            Some(cursor) => cursor
                .node
                .map(|node| tree.nodes[node].span.range())
                .or(tree.sources.file(cursor.file).line_range(cursor.line)),
            None => subject.filter(|span| span.file == FileId::MAIN).map(|span| span.range()),
        };
        range.map_or(0, |range| range.start)
    }
}
