//! The middle of the screen.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::style::Style;
use ratatui::text::Line;

use crate::debugger::Aspect;
use crate::debugger::commands::{GROUPS, Group};
use crate::syntax::{Diagnostic, text};
use crate::tui::app::{App, Overlay, Pager, View};
use crate::tui::border::{Border, Focus};
use crate::tui::diagram;
use crate::tui::listing::{LineFrom, Listing};
use crate::tui::paint::{self, Corner, Row, row, span};
use crate::tui::panes::{Hit, Pane, Sight};
use crate::tui::theme::Theme;

impl App {
    pub(super) fn draw_body(&mut self, cells: &mut Buffer, area: Rect) {
        match (&mut self.overlay, &mut self.view, self.broken.clone()) {
            (Some(Overlay::Pager(pager)), ..) => draw_pager(pager, cells, area, &self.theme),
            (_, View::Editor, _) => self.draw_editor(cells, area, None),
            (_, _, Some(error)) => self.draw_broken(cells, area, &error),
            (_, View::Contours(contours), _) => contours.draw(cells, area, &self.theme),
            (_, View::Diagram { .. }, _) => self.draw_diagram(cells, area),
            (_, View::Panes, _) => self.draw_panes(cells, area),
        }
    }

    /// The area of each run on screen, under a heading if there are two.
    fn halves(&self, cells: &mut Buffer, area: Rect) -> Vec<Rect> {
        let Some(comparison) = &self.session.comparison else {
            return vec![area];
        };
        let halves: [Rect; 2] = Layout::horizontal([Constraint::Fill(1); 2]).areas(area);
        let titles = match comparison.aspect {
            Aspect::Scope => [&self.session.main, &comparison.second]
                .map(|run| run.viewer.loaded.settings_in_words()),
            Aspect::Pass => ["by value".into(), "by name".into()],
        };
        let under_heading = |(half, title): (Rect, String)| {
            let [heading, rest] =
                Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(half);
            paint::draw(cells, heading, &row(format!(" {title}"), self.theme.strong));
            rest
        };
        halves.into_iter().zip(titles).map(under_heading).collect()
    }

    fn draw_panes(&mut self, cells: &mut Buffer, area: Rect) {
        let (halves, mut panes) = (self.halves(cells, area), std::mem::take(&mut self.panes));
        let is_half = halves.len() > 1;
        // The main run goes last, so that the keys and the mouse find its panes.
        self.sights()
            .into_iter()
            .zip(halves)
            .rev()
            .for_each(|(sight, area)| panes.draw(cells, area, sight, is_half));
        self.panes = panes;
    }

    fn draw_diagram(&mut self, cells: &mut Buffer, area: Rect) {
        let View::Diagram { mut scroll, mut left } = self.view else { return };
        let (halves, mut panes) = (self.halves(cells, area), std::mem::take(&mut self.panes));
        for (sight, area) in self.sights().into_iter().zip(halves).rev() {
            let step_rows = match area.height {
                _ if panes.is_zoomed => 0,
                0..14 => 0,
                14..18 => 4,
                18..30 => 5,
                30.. => 6,
            };
            let [picture, step] =
                Layout::vertical([Constraint::Fill(1), Constraint::Length(step_rows)]).areas(area);
            draw_graph(cells, picture, sight, (&mut left, &mut scroll));
            panes.draw_pane(cells, step, Pane::Step, sight);
        }
        (self.view, self.panes) = (View::Diagram { scroll, left }, panes);
    }

    fn draw_broken(&mut self, cells: &mut Buffer, area: Rect, error: &Diagnostic) {
        let place = error.place.as_ref().map(|(file, range)| (file, file.position(range.start)));
        let place = place
            .map_or(String::new(), |(file, at)| format!("{}:{}:{}: ", file.name, at.line, at.col));
        let words = paint::wrap_text(
            &(place + &error.brief()),
            self.theme.warning,
            area.width.saturating_sub(4).into(),
        );
        let [listing, message] = Layout::vertical([
            Constraint::Fill(1),
            Constraint::Length(words.len().min(6) as u16 + 2),
        ])
        .areas(area);
        self.draw_editor(
            cells,
            listing,
            Some(error.place.as_ref().map_or(0, |(_, range)| range.start)),
        );
        let inner =
            Border::draw(cells, message, "This program cannot run", Focus::Elsewhere, &self.theme)
                .inner;
        paint::draw_rows(cells, inner, &words);
    }

    /// With `fixed_at`, shows the text around that byte and has no cursor.
    fn draw_editor(&mut self, cells: &mut Buffer, area: Rect, fixed_at: Option<usize>) {
        let (Some(document), theme) = (&self.document, &self.theme) else { return };
        let (buffer, (mut top, mut left)) = (&document.buffer, (self.editor.top, self.editor.left));
        let reading = self.editor.reading(buffer, &document.loader);
        let (file, cursor) = (
            &reading.file,
            fixed_at.map_or(buffer.cursor, |at| reading.file.text.floor_char_boundary(at)),
        );
        let error = reading
            .error
            .as_ref()
            .and_then(|error| error.place.as_ref())
            .filter(|(place, _)| place.text == file.text);
        let brackets = reading
            .bracket_pair(cursor)
            .filter(|_| fixed_at.is_none())
            .into_iter()
            .flatten()
            .map(|range| (range, theme.produced));
        let mut highlights: Vec<_> = error
            .map(|(_, range)| (range.clone(), theme.warning.underlined()))
            .into_iter()
            .chain(brackets)
            .collect();
        highlights.push((buffer.selection(), theme.selection));
        let listing = Listing { file, tokens: &reading.tokens, highlights, theme };

        let border = Border::draw(
            cells,
            area,
            if fixed_at.is_some() { "Source" } else { "Editor" },
            Focus::Here,
            theme,
        );
        let inner = border.inner;
        let (height, room) = (
            usize::from(inner.height).max(1),
            usize::from(inner.width.saturating_sub(listing.gutter())).max(1),
        );
        let (line, column) = (file.position(cursor).line - 1, listing.column(cursor));
        top = top
            .min(file.rope.len_lines().saturating_sub(height))
            .clamp((line + 1).saturating_sub(height), line);
        left = if column + 1 < room {
            0
        } else {
            left.clamp((column + 2).saturating_sub(room).min(column), column)
        };
        let error_line = error.map(|(_, range)| file.position(range.start).line);
        for (area, number) in inner.rows().zip(top + 1..=file.rope.len_lines()) {
            let marks = [
                span(if error_line == Some(number) { "!" } else { " " }, theme.warning),
                span(" ", Style::new()),
            ];
            let text_area =
                listing.draw_numbered(cells, area, LineFrom { line: number, left }, marks);
            self.panes.hits.push((text_area, Hit::Line(number, left)));
            let at = Position::new(text_area.x.saturating_add((column - left) as u16), area.y);
            if number == line + 1 && fixed_at.is_none() && text_area.contains(at) {
                self.picture.cursor = Some(at);
            }
        }
        border.mark_overflow(cells, top, file.line_count(), theme);
        (self.editor.top, self.editor.left, self.editor.page) = (top, left, height);
    }
}

fn draw_graph(
    cells: &mut Buffer,
    area: Rect,
    sight: Sight,
    (left, scroll): (&mut usize, &mut isize),
) {
    let Some(graph) = &sight.scene.graph else { return };
    let title = match graph.frames_left_out {
        0 => "Environment diagram".into(),
        count => {
            format!("Environment diagram, without {}", text::counted(count as usize, "older frame"))
        }
    };
    let border = Border::draw(cells, area, &title, Focus::Here, sight.theme);
    let inner = border.inner;
    let diagram::Diagram { canvas, anchor, focus } =
        diagram::draw(graph, sight.theme, inner.width.into());
    // The current frame's ancestors are above it, so it goes as low as it can.
    let height = usize::from(inner.height);
    let lowest = anchor.end.saturating_sub(height).min(anchor.start);
    let natural = focus.map_or(lowest, |row| {
        lowest.max((row + 2).saturating_sub(height)).min(row.saturating_sub(1))
    });
    let top = paint::window(canvas.rows.len(), height, natural..natural + height, scroll);
    *left = (*left).min(canvas.width().saturating_sub(inner.width.into()));
    canvas.show(cells, inner, Corner { left: *left, top }, |_| Style::new());
    border.mark_overflow(cells, top, canvas.rows.len(), sight.theme);
}

fn draw_pager(pager: &mut Pager, cells: &mut Buffer, area: Rect, theme: &Theme) {
    let border = Border::draw(
        cells,
        area,
        pager.text.as_ref().map_or("Help", |(title, _)| title),
        Focus::Here,
        theme,
    );
    let inner = border.inner;
    let rows = match &pager.text {
        Some((_, text)) => paint::wrap_text(text, Style::new(), inner.width.into()),
        None => help(inner.width.into(), theme),
    };
    let top = paint::window(rows.len(), inner.height.into(), 0..0, &mut pager.scroll);
    paint::draw_rows(cells, inner, &rows[top..]);
    border.mark_overflow(cells, top, rows.len(), theme);
}

fn help(room: usize, theme: &Theme) -> Vec<Row> {
    const KEYS: usize = 11;
    let usage_width = if room >= 72 { 23 } else { 0 };
    let mut rows = paint::wrap_text(
        "Press a key, or type : and a command. Esc closes a view or stops a run.",
        theme.faint,
        room,
    );
    for Group { title, commands } in GROUPS {
        rows.extend([Row::default(), row(title, theme.base.bold())]);
        for spec in commands {
            let fits = |keys: &String| paint::width(keys) < KEYS;
            let keys = (0..=spec.keys.len())
                .rev()
                .map(|count| spec.key_names()[..count].join(" "))
                .find(fits);
            let mut heads = vec![vec![
                span(format!("{:<KEYS$}", keys.unwrap_or_default()), theme.strong),
                span(format!("{:<usage_width$}", spec.synopsis()), theme.literal),
            ]];
            if paint::width(&spec.synopsis()) >= usage_width {
                rows.extend(heads.drain(..).map(Line::from));
            }
            let margin =
                std::iter::repeat_with(|| vec![span(" ".repeat(KEYS + usage_width), Style::new())]);
            let effect =
                paint::wrap_text(spec.help, Style::new(), room.saturating_sub(KEYS + usage_width));
            rows.extend(
                heads
                    .into_iter()
                    .chain(margin)
                    .zip(effect)
                    .map(|(head, words)| Line::from([head, words.spans].concat())),
            );
        }
    }
    rows
}
