//! The whole screen: a header, the view, a caption, messages, the status and the hints.

mod hints;
mod views;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::style::Style;
use ratatui::text::Line;

use super::{App, Confirm, Notice, Overlay, PACES, View};
use crate::tui::host::Picture;
use crate::tui::paint::{self, Row, row, span, width};
use crate::tui::panes::{Hit, bars};

const MOST_MESSAGE_ROWS: usize = 4;

impl App {
    pub fn draw(&mut self, area: Rect) {
        self.picture = Picture { cells: Buffer::empty(area), cursor: None };
        let mut cells = self.picture.cells.clone();
        cells.set_style(area, self.theme.base);
        self.panes.hits.clear();

        let has_timeline = self.broken.is_none() && !matches!(self.view, View::Editor);
        let is_short = |status: &str| !has_timeline || width(status) + 24 <= area.width.into();
        let (reason, message) = match &self.notice {
            Notice::Status(status) if is_short(status) => (status.clone(), None),
            Notice::Status(text) | Notice::Result(text) => {
                (String::new(), Some((text.clone(), self.theme.strong)))
            }
            Notice::Problem(text) => (String::new(), Some((text.clone(), self.theme.warning))),
            Notice::None => (String::new(), None),
        };
        let room = usize::from(area.width.saturating_sub(2));
        let question = self.question().map(|text| (text, self.theme.warning));
        let mut messages: Vec<_> = message
            .or(question)
            .iter()
            .flat_map(|(text, style)| paint::wrap_text(text, *style, room))
            .collect();
        messages.truncate(MOST_MESSAGE_ROWS.min(usize::from(area.height) / 3).max(1));
        let caption = if has_timeline { self.caption(area) } else { vec![] };

        let is_tall = u16::from(area.height >= 6);
        let heights = [
            is_tall,
            0,
            caption.len() as u16,
            messages.len() as u16,
            1,
            is_tall | u16::from(self.overlay.is_some()),
        ];
        let mut constraints = heights.map(Constraint::Length);
        constraints[1] = Constraint::Fill(1);
        let [header, body, caption_area, message_area, status, bottom] =
            Layout::vertical(constraints).areas(area);
        let indented = |area: Rect| Rect {
            x: area.x + area.width.min(1),
            width: area.width.saturating_sub(1),
            ..area
        };

        self.draw_header(&mut cells, header);
        self.draw_body(&mut cells, body);
        paint::draw_rows(&mut cells, caption_area, &caption);
        paint::draw_rows(&mut cells, indented(message_area), &messages);
        if has_timeline {
            self.draw_status(&mut cells, status, &reason);
        } else {
            self.draw_editor_status(&mut cells, indented(status), &reason);
        }
        self.draw_bottom(&mut cells, bottom);
        self.theme.finish(&mut cells);
        self.picture.cells = cells;
    }

    /// The note of this state. A program with notes always has room for one, so nothing jumps.
    fn caption(&mut self, area: Rect) -> Vec<Row> {
        let (theme, viewer) = (self.theme, self.session.main.viewer.clone());
        let wrapped = |text: &str| {
            paint::wrap_text(text, theme.base.bold(), usize::from(area.width.saturating_sub(4)))
        };
        let most =
            viewer.notes.iter().take(200).map(|note| wrapped(&note.text).len()).max().unwrap_or(0);
        let mut rows = self.scenes().main.note.as_deref().map_or(vec![], wrapped);
        rows.iter_mut().for_each(|row| row.spans.insert(0, span(" █ ", theme.accent)));
        rows.resize(most.min(usize::from(area.height) / 5), Row::default());
        rows
    }

    fn question(&self) -> Option<String> {
        let Some(Overlay::Confirm(confirm)) = &self.overlay else { return None };
        Some(match confirm {
            Confirm::Leave(_) => "There are unsaved edits. Save them before leaving?".into(),
            Confirm::Recover(_) => {
                "This program has unsaved edits from last time. Recover them?".into()
            }
            Confirm::Overwrite(path, why) => format!("{} {why}. Overwrite it?", path.display()),
        })
    }

    fn draw_header(&self, cells: &mut Buffer, area: Rect) {
        let (theme, loaded) = (&self.theme, &self.session.main.viewer.loaded);
        let file = self.document.as_ref().map_or("REPL", |document| &document.loader.file.name);
        let name = std::path::Path::new(file).file_name().unwrap_or_default().to_string_lossy();
        let is_edited = self.document.as_ref().is_some_and(|document| document.is_unsaved());
        let left = Line::from(vec![
            span(format!(" {name}"), theme.base.bold()),
            span(if is_edited { " (edited)" } else { "" }, theme.warning),
            span(format!("  {}", loaded.arguments_in_words()), Style::new()),
        ]);
        let mut right = vec![span(self.session.main.model().title(), theme.strong)];
        if let Some(score) = &self.score {
            let right_answers = score.values().filter(|&&is_right| is_right).count();
            right.insert(
                0,
                span(format!("score {right_answers}/{} · ", score.len()), theme.warning),
            );
        } else if self.next_play.is_some() {
            right.insert(
                0,
                span(format!("playing, {} s · ", PACES[self.pace] as f64 / 1000.0), theme.warning),
            );
        }
        let settings = span(format!(" · {}", loaded.settings_in_words()), theme.faint);
        let fits = left.width()
            + right.iter().map(|each| each.width()).sum::<usize>()
            + settings.width()
            + 2
            <= area.width.into();
        right.extend(
            (self.session.second().is_none() && (fits || settings.content != " · static scope"))
                .then_some(settings),
        );
        right.push(span(" ", Style::new()));
        let right = Line::from(right);
        paint::draw(
            cells,
            Rect { width: area.width.saturating_sub(right.width() as u16 + 1), ..area },
            &left,
        );
        paint::draw_right(cells, area, &right);
    }

    /// Of compared runs, the timeline follows the one that is further on.
    fn draw_status(&mut self, cells: &mut Buffer, area: Rect, reason: &str) {
        let leader = self.sights().into_iter().reduce(|a, b| {
            if (b.scene.step, b.scene.total) > (a.scene.step, a.scene.total) { b } else { a }
        });
        let track = leader.map(|sight| bars::status(cells, area, sight, reason));
        self.panes.hits.extend(track.map(|track| (track, Hit::Timeline)));
    }

    fn draw_editor_status(&mut self, cells: &mut Buffer, area: Rect, reason: &str) {
        let Some(document) = &self.document else { return };
        let reading = self.editor.reading(&document.buffer, &document.loader);
        let at = reading.file.position(document.buffer.cursor);
        let place = if matches!(self.view, View::Editor) {
            format!("{}:{}  ", at.line, at.col)
        } else {
            String::new()
        };
        let error = reading
            .error
            .as_ref()
            .filter(|_| reason.is_empty() && !place.is_empty())
            .map(|error| error.brief());
        let words = vec![
            span(place, self.theme.faint),
            span(error.unwrap_or(reason.into()), self.theme.warning),
        ];
        paint::draw(cells, area, &Line::from(words));
    }

    fn draw_bottom(&mut self, cells: &mut Buffer, area: Rect) {
        let Some(Overlay::Prompt(prompt)) = &self.overlay else {
            return paint::draw(cells, area, &bars::hints(&self.hints(), area.width, &self.theme));
        };
        let label = row(format!(" {}", prompt.label), self.theme.strong);
        let start = (label.width() as u16).min(area.width * 2 / 3);
        let field = Rect { x: area.x + start, width: area.width - start, ..area };
        let skip = prompt.input.visual_scroll(usize::from(field.width).saturating_sub(1));
        paint::draw(cells, Rect { width: start, ..area }, &label);
        if prompt.input.value().is_empty() {
            paint::draw_right(
                cells,
                field,
                &row(hints::of_prompt(&prompt.purpose), self.theme.faint),
            );
        }
        paint::draw_scrolled(cells, field, &Line::from(prompt.input.value()), skip);
        let cursor = Position::new(
            field.x + prompt.input.visual_cursor().saturating_sub(skip) as u16,
            area.y,
        );
        self.picture.cursor = area.contains(cursor).then_some(cursor);
    }
}
