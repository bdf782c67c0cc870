//! Carrying out the commands of the table on screen.

use std::path::Path;
use std::time::Instant;

use super::progress::Progress;
use super::{App, Confirm, Exit, Notice, Overlay, PACES, Pager, Score, View};
use crate::debugger::commands::{self, Action, Arrow, Frontend, Screen};
use crate::debugger::{
    CodeLocation, Direction, Output, Reply, Session, inspect, movement, predict,
};
use crate::history::Pace;
use crate::machine::{Passing, Scoping};
use crate::syntax::{Diagnostic, FileId, text};
use crate::tui::contours::Contours;
use crate::tui::host::Host;
use crate::tui::panes::Pane;
use crate::tui::prompt::Purpose;
use crate::tui::theme::Theme;

/// The screen, with the host that can interrupt a long run.
pub(super) struct Hosted<'a> {
    pub app: &'a mut App,
    pub host: &'a mut dyn Host,
}

impl Frontend for Hosted<'_> {
    fn perform(&mut self, action: Action) -> Result<Reply, Diagnostic> {
        self.app.with_progress(self.host, action)
    }

    fn program_can_run(&self) -> bool {
        self.app.broken.is_none()
    }

    fn screen(&mut self) -> Option<&mut dyn Screen> {
        Some(self.app)
    }
}

impl App {
    pub(super) fn run_line(&mut self, line: &str, host: &mut dyn Host) {
        let answer = commands::execute(&mut Hosted { app: self, host }, line);
        self.show_answer(answer);
    }

    pub(super) fn travel<T: Into<Reply>>(
        &mut self,
        host: &mut dyn Host,
        act: impl FnOnce(&mut Session, Pace) -> T,
    ) {
        let reply = self.with_progress(host, act).into();
        self.show_answer(Ok(reply));
    }

    fn with_progress<T>(
        &mut self,
        host: &mut dyn Host,
        act: impl FnOnce(&mut Session, Pace) -> T,
    ) -> T {
        let place = |session: &Session| {
            let main = &session.main;
            (main.tick(), main.level(), main.model(), session.second().map(|run| run.tick()))
        };
        let (before, model) = (place(&self.session), self.session.main.model());
        let mut progress = Progress::new(host, &self.picture, &self.theme, &mut self.typed_ahead);
        let outcome = act(&mut self.session, &mut |clock| progress.goes_on(clock.steps(model)));
        if place(&self.session) != before {
            self.follow_step();
        }
        self.scenes = None;
        outcome
    }

    fn follow_step(&mut self) {
        self.panes.follow_step();
        if let View::Diagram { scroll, .. } = &mut self.view {
            *scroll = 0;
        }
    }

    pub(super) fn select_call(&mut self, level: usize) {
        let before = self.session.main.level();
        let status = movement::select_call(&mut self.session.main, level);
        if self.session.main.level() != before {
            self.follow_step();
        }
        self.scenes = None;
        self.notice = Notice::Status(status.to_string());
    }

    pub(super) fn show_answer(&mut self, answer: Result<Reply, Diagnostic>) {
        match answer {
            Ok(Reply::Nothing) => {}
            Ok(Reply::Status(status)) => self.notice = Notice::Status(status.to_string()),
            Ok(Reply::Output(Output::Help)) => {
                self.overlay = Some(Overlay::Pager(Pager { text: None, scroll: 0 }))
            }
            Ok(Reply::Output(output)) => self.show_output(output.to_string()),
            Ok(Reply::Quit) => self.leave(Exit::Quit),
            Ok(Reply::Failure(error)) | Err(error) => self.complain(&error),
        }
    }

    fn show_output(&mut self, text: String) {
        let width = usize::from(self.picture.cells.area.width);
        if text.lines().count() <= 3 && text.len() <= 2 * width {
            self.notice = Notice::Result(text);
        } else {
            self.page("Result", text);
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

    fn change_pace(&mut self, change: isize) {
        self.pace = self.pace.saturating_add_signed(change).min(PACES.len() - 1);
        let seconds = PACES[self.pace] as f64 / 1000.0;
        self.notice = Notice::Status(format!("Playing takes {seconds} s a step"));
    }

    /// The byte of the main file that the user is looking at.
    pub(super) fn offset_of_interest(&mut self) -> usize {
        if let View::Contours(contours) = &self.view {
            return contours.selected().map_or(0, |chosen| chosen.name.span.range().start);
        }
        let (subject, tree) = (self.subject(), self.session.main.tree());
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

impl Screen for App {
    fn open_prompt(&mut self) {
        self.ask(Purpose::Command, ":", "");
    }

    fn toggle_diagram(&mut self) {
        let is_open = matches!(self.view, View::Diagram { .. });
        self.view = if is_open { View::Panes } else { View::Diagram { scroll: 0, left: 0 } };
    }

    fn toggle_scope_view(&mut self) {
        if matches!(self.view, View::Contours(_)) {
            self.view = View::Panes;
            return;
        }
        let near = self.offset_of_interest();
        self.view =
            View::Contours(Box::new(Contours::new(self.session.main.loaded().clone(), near)));
    }

    fn toggle_both_models(&mut self) {
        self.shows_both = Some(!self.shows_both());
        if self.shows_both()
            && let Some(obstacle) = self.session.main.viewer.obstacle.clone()
        {
            self.complain(&obstacle);
        }
    }

    fn toggle_zoom(&mut self) {
        self.panes.is_zoomed ^= true;
    }

    fn move_focus(&mut self, direction: Direction) {
        let offered = &self.panes.offered;
        let at = offered.iter().position(|&pane| pane == self.panes.focus).unwrap_or(0) as isize;
        let next = if direction == Direction::Forward { at + 1 } else { at - 1 };
        let index = next.rem_euclid(offered.len().max(1) as isize) as usize;
        self.panes.focus = offered.get(index).copied().unwrap_or_default();
    }

    fn move_cursor(&mut self, arrow: Arrow) {
        match arrow {
            Arrow::Up => self.move_selection(-1),
            Arrow::Down => self.move_selection(1),
            Arrow::Left => self.move_sideways(-1),
            Arrow::Right => self.move_sideways(1),
        }
    }

    fn open_selected_value(&mut self) {
        match inspect::binding_in_full(&mut self.session.main, self.panes.binding) {
            Some((name, value)) if self.panes.focus == Pane::Environment => self.page(&name, value),
            _ => {
                self.notice =
                    Notice::Status("Tab to Environment and choose a variable with ↑ ↓".into())
            }
        }
    }

    fn location_at_cursor(&mut self) -> Result<CodeLocation, Diagnostic> {
        let cursor = self.cursor();
        self.location_at(cursor)
    }

    fn toggle_breakpoint_at_cursor(&mut self) {
        let cursor = self.cursor();
        self.toggle_breakpoint_at(cursor);
    }

    fn toggle_play(&mut self) {
        self.next_play = self.next_play.is_none().then(Instant::now);
    }

    fn play_faster(&mut self) {
        self.change_pace(1);
    }

    fn play_slower(&mut self) {
        self.change_pace(-1);
    }

    fn toggle_predict(&mut self) {
        self.score = self.score.is_none().then(Score::new);
        self.scenes = None;
    }

    fn ask_for_prediction(&mut self) -> bool {
        if self.score.is_none() {
            return false;
        }
        let Some(question) = predict::question(&mut self.session.main) else { return false };
        let label = format!("{} = ", question.subject);
        self.ask(Purpose::Guess(question), label, "");
        true
    }

    fn set_theme(&mut self, name: Option<&str>) {
        let name = name.unwrap_or(self.theme.next_name());
        match Theme::named(name, self.theme.abilities) {
            Ok(theme) => {
                self.theme = theme;
                self.notice = Notice::Status(format!("Theme: {}", theme.name));
            }
            Err(error) => self.complain(&error),
        }
    }

    fn toggle_ascii(&mut self) {
        self.theme.abilities.is_ascii ^= true;
    }

    fn edit(&mut self) {
        self.open_editor();
    }

    fn save(&mut self, path: Option<&Path>) {
        App::save(self, path, false);
    }

    fn reload(&mut self) {
        App::reload(self);
    }

    fn set_arguments(&mut self, words: &str) {
        self.change_arguments(words);
    }

    fn set_scoping(&mut self, scoping: Option<Scoping>) {
        let other = match self.session.main.loaded().program.scoping {
            Scoping::Static => Scoping::Dynamic,
            Scoping::Dynamic => Scoping::Static,
        };
        self.change_options(|options| options.scoping = scoping.unwrap_or(other));
    }

    fn set_passing(&mut self, passing: Option<Passing>) {
        let other = match self.session.main.loaded().program.passing {
            Passing::Value => Passing::Name,
            Passing::Name => Passing::Value,
        };
        self.change_options(|options| options.passing = Some(passing.unwrap_or(other)));
    }

    fn choose_example(&mut self) {
        self.leave(Exit::Examples);
    }
}
