//! The whole screen: a header, the view, a caption, messages, the status and the hints.

use ratatui::layout::{Constraint, Layout, Rect};

use super::App;
use crate::platform::IS_IN_BROWSER;
use crate::tui::bars::caption::Caption;
use crate::tui::bars::header::Header;
use crate::tui::bars::hints::{Hint, HintBar};
use crate::tui::host::Picture;
use crate::tui::notice::Notice;
use crate::tui::overlay::Overlay;
use crate::tui::paint::{self, Row, row, width};
use crate::tui::panes;
use crate::tui::sheet::Sheet;

impl App {
    pub fn draw(&mut self, area: Rect) -> &Picture {
        let scrolled_before = self.views.panes.scrolled_count();
        self.compose(area);
        // Drawing drops a scroll that has no effect, and a pane that is not scrolled folds again.
        if self.views.panes.scrolled_count() < scrolled_before {
            self.compose(area);
        }
        &self.picture
    }

    fn compose(&mut self, area: Rect) {
        // `self.area()` reads the screen's size from the old picture, so that is resized first.
        self.picture.cells.resize(area);
        let mut picture = Picture { cells: Sheet::blank(area, self.theme.base), cursor: None };

        let messages = self.message_rows();
        let mut caption = 0;
        if self.has_timeline() {
            let runs = self.program.cached.shown(self.scene_options(), &self.theme);
            caption = Caption::height(runs.main, area);
            runs.each().for_each(|shown| picture.cells.say(panes::sentences(shown)));
        }
        // A very low screen does without the header and the hints, but never without a prompt.
        let is_tall = area.height >= 6;
        let has_prompt = matches!(self.overlay, Some(Overlay::Prompt(_)));
        // The page has buttons in place of the hints.
        let has_hints = !IS_IN_BROWSER && (is_tall || self.overlay.is_some());
        let heights = [
            Constraint::Length(is_tall.into()),
            Constraint::Fill(1),
            Constraint::Length(caption),
            Constraint::Length(messages.len() as u16),
            Constraint::Length(1),
            Constraint::Length((has_prompt || has_hints).into()),
        ];
        let [top, body, caption_area, message_area, status, bottom] =
            Layout::vertical(heights).areas(area);

        let header = Header {
            program: &self.program,
            score: self.score.as_ref(),
            player: &self.player,
            is_editing: self.views.is_editing(),
            theme: &self.theme,
        };
        header.draw(&mut picture.cells, top);
        match &mut self.overlay {
            Some(Overlay::Pager(pager)) => pager.draw(&mut picture.cells, body, &self.theme),
            Some(Overlay::Checks(checks)) => checks.draw(&mut picture.cells, body, &self.theme),
            Some(Overlay::Chooser(chooser)) => chooser.draw(&mut picture.cells, body, &self.theme),
            Some(Overlay::Value(value)) => value.draw(&mut picture.cells, body, &self.theme),
            _ => self.with_views(|views, context| views.draw(&mut picture, body, context)),
        }
        if self.has_timeline() {
            let runs = self.program.cached.shown(self.scene_options(), &self.theme);
            self.caption.draw(&mut picture.cells, caption_area, runs.main);
        }
        paint::draw_rows(&mut picture.cells, indented(message_area), &messages);
        picture.cells.name("Message", indented(message_area));
        picture.cells.say(self.notice.words());
        if let Some(Overlay::Confirm(confirm)) = &self.overlay {
            let answer = |it: Hint| format!(" {}: {}.", it.presses[0].as_typed(), it.label);
            let answers = confirm.hints().into_iter().map(answer);
            picture.cells.say(confirm.question() + &String::from_iter(answers));
        }
        self.draw_status(&mut picture.cells, status);
        self.draw_bottom(&mut picture, bottom);
        self.theme.finish(&mut picture.cells);
        self.picture = picture;
    }

    /// The notice's text, if it is a status that fits in the status line beside the timeline.
    fn short_status(&self) -> Option<&str> {
        const ROOM_FOR_TIMELINE: usize = 24;
        let Notice::Status(status) = &self.notice else { return None };
        let fits = width(status) + ROOM_FOR_TIMELINE <= self.area().width.into();
        (fits || !self.has_timeline()).then_some(status)
    }

    /// The rows above the status line: a notice that is not shown there, or else the open question.
    fn message_rows(&self) -> Vec<Row> {
        const MOST_ROWS: usize = 4;
        let area = self.area();
        let room = usize::from(area.width.saturating_sub(2));
        let mut rows = match (&self.notice, &self.overlay) {
            (Notice::Status(text) | Notice::Result(text), _) if self.short_status().is_none() => {
                paint::wrap_text(text, self.theme.strong, room)
            }
            (Notice::Problem(text), _) => paint::wrap_text(text, self.theme.warning, room),
            (_, Some(Overlay::Confirm(confirm))) => {
                paint::wrap_text(&confirm.question(), self.theme.warning, room)
            }
            _ => vec![],
        };
        rows.truncate((usize::from(area.height) / 3).clamp(1, MOST_ROWS));
        rows
    }

    fn draw_status(&mut self, cells: &mut Sheet, area: Rect) {
        let status = self.short_status().unwrap_or("").to_string();
        if self.has_timeline() {
            let runs = self.program.cached.shown(self.scene_options(), &self.theme);
            self.timeline.draw(cells, area, runs, &status);
        } else if self.views.is_editing()
            && let Some(document) = self.program.document()
        {
            self.views.editor.draw_status(cells, indented(area), document, &status, &self.theme);
        } else {
            paint::draw(cells, indented(area), &row(status, self.theme.warning));
        }
    }

    fn draw_bottom(&mut self, picture: &mut Picture, area: Rect) {
        if let Some(Overlay::Prompt(prompt)) = &self.overlay {
            self.hint_bar = HintBar::default();
            return prompt.draw(picture, area, &self.theme);
        }
        let menu = self.overlay.is_none().then(|| Hint::command("menu", "more"));
        let hints = self.hints();
        self.hint_bar.draw(&mut picture.cells, area, hints, menu, &self.theme);
    }

    pub fn hints(&self) -> Vec<Hint> {
        match &self.overlay {
            Some(Overlay::Prompt(prompt)) => prompt.hints(),
            Some(Overlay::Pager(pager)) => pager.hints(),
            Some(Overlay::Checks(checks)) => checks.hints(),
            Some(Overlay::Chooser(chooser)) => chooser.hints(),
            Some(Overlay::Value(value)) => value.hints(),
            Some(Overlay::Confirm(confirm)) => confirm.hints(),
            None if self.game.is_some() => App::game_hints(),
            None => self.views.hints(&self.program, &self.player),
        }
    }
}

fn indented(area: Rect) -> Rect {
    let indent = area.width.min(1);
    Rect { x: area.x + indent, width: area.width - indent, ..area }
}
