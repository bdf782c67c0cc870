//! The whole screen: a header, the view, a caption, messages, the status and the hints.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};

use super::App;
use crate::tui::bars::header::Header;
use crate::tui::bars::{caption, hints};
use crate::tui::host::Picture;
use crate::tui::notice::Notice;
use crate::tui::overlay::Overlay;
use crate::tui::paint::{self, Row, row, width};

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
        // What is drawn depends on the screen's size, which is known by this picture's.
        self.picture.cells.resize(area);
        let mut picture = Picture { cells: Buffer::empty(area), cursor: None };
        picture.cells.set_style(area, self.theme.base);

        let messages = self.message_rows();
        let mut caption = vec![];
        if self.has_timeline() {
            let runs = self.program.cached.shown(self.scene_options(), &self.theme);
            caption = caption::rows(runs.main, area);
        }
        // A very low screen does without the header and the hints, but never without a prompt.
        let is_tall = area.height >= 6;
        let heights = [
            Constraint::Length(is_tall.into()),
            Constraint::Fill(1),
            Constraint::Length(caption.len() as u16),
            Constraint::Length(messages.len() as u16),
            Constraint::Length(1),
            Constraint::Length((is_tall || self.overlay.is_some()).into()),
        ];
        let [top, body, caption_area, message_area, status, bottom] =
            Layout::vertical(heights).areas(area);

        let header = Header {
            program: &self.program,
            score: self.score.as_ref(),
            player: &self.player,
            theme: &self.theme,
        };
        header.draw(&mut picture.cells, top);
        match &mut self.overlay {
            Some(Overlay::Pager(pager)) => pager.draw(&mut picture.cells, body, &self.theme),
            Some(Overlay::Checks(checks)) => checks.draw(&mut picture.cells, body, &self.theme),
            _ => self.with_views(|views, context| views.draw(&mut picture, body, context)),
        }
        paint::draw_rows(&mut picture.cells, caption_area, &caption);
        paint::draw_rows(&mut picture.cells, indented(message_area), &messages);
        self.draw_status(&mut picture.cells, status);
        self.draw_bottom(&mut picture, bottom);
        self.theme.finish(&mut picture.cells);
        self.picture = picture;
    }

    /// The notice, if it is a status that leaves the timeline enough room.
    fn short_status(&self) -> Option<&str> {
        const ROOM_FOR_TIMELINE: usize = 24;
        let Notice::Status(status) = &self.notice else { return None };
        let fits = width(status) + ROOM_FOR_TIMELINE <= self.area().width.into();
        (fits || !self.has_timeline()).then_some(status)
    }

    /// Any other notice, or else the question that is being asked.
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

    fn draw_status(&mut self, cells: &mut Buffer, area: Rect) {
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

    fn draw_bottom(&self, picture: &mut Picture, area: Rect) {
        let hints = match &self.overlay {
            Some(Overlay::Prompt(prompt)) => return prompt.draw(picture, area, &self.theme),
            Some(Overlay::Pager(pager)) => pager.hints(),
            Some(Overlay::Checks(checks)) => checks.hints(),
            Some(Overlay::Confirm(confirm)) => confirm.hints(),
            None => self.views.hints(&self.program, &self.player),
        };
        hints::draw(&mut picture.cells, area, hints, &self.theme);
    }
}

fn indented(area: Rect) -> Rect {
    let indent = area.width.min(1);
    Rect { x: area.x + indent, width: area.width - indent, ..area }
}
