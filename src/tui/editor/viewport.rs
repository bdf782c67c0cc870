//! The part of the text that is on screen. It moves only as far as it must.

use std::ops::Range;

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use super::reading::Reading;
use crate::tui::border::{Border, Focus};
use crate::tui::listing::{LineFrom, Listing};
use crate::tui::paint::{Corner, Layer, span};
use crate::tui::sheet::Sheet;
use crate::tui::theme::Theme;

#[derive(Default)]
pub struct Viewport {
    /// The first column and the first line in view, both counted from 0.
    corner: Corner,
    height: usize,
    /// Whether the user has scrolled, so that the cursor need not be in view.
    is_scrolled: bool,
    /// Where each line's text was last drawn.
    lines: Vec<(Rect, LineFrom)>,
}

pub struct EditorContent<'a> {
    pub title: &'a str,
    pub reading: &'a Reading,
    /// The byte to keep in view.
    pub offset: usize,
    /// A pair of brackets to mark.
    pub brackets: Option<[Range<usize>; 2]>,
    pub selection: Range<usize>,
}

impl Viewport {
    /// The lines that PageUp and PageDown move by.
    pub fn page_height(&self) -> usize {
        self.height.max(1)
    }

    pub fn scroll_by(&mut self, rows: isize, columns: isize) {
        self.corner.left = self.corner.left.saturating_add_signed(columns);
        self.corner.top = self.corner.top.saturating_add_signed(rows);
        self.is_scrolled = true;
    }

    pub fn follow_cursor(&mut self) {
        self.is_scrolled = false;
    }

    /// The line, counted from 0, and the column that are drawn nearest to a place.
    pub fn line_and_column_at(&self, at: Position) -> Option<(usize, usize)> {
        let (area, text) = self.lines.iter().min_by_key(|(area, _)| area.y.abs_diff(at.y))?;
        let column =
            if at.y > area.y { usize::MAX } else { text.column_at(*area, at.x.max(area.x)) };
        Some((text.line - 1, column))
    }

    /// Draws the text, and returns where `page.offset` is on the screen, if it is in view.
    pub fn draw(
        &mut self,
        cells: &mut Sheet,
        area: Rect,
        page: &EditorContent,
        theme: &Theme,
    ) -> Option<Position> {
        let Reading { file, tokens, .. } = page.reading;
        let listing = Listing { file, tokens, highlights: highlights(page, theme), theme };
        let border = Border::draw(cells, area, page.title, Focus::Here, theme);
        let line_count = file.rope.len_lines();
        let cursor_line = file.position(page.offset).line;
        let cursor_column = listing.column(page.offset);
        self.height = usize::from(border.inner.height).max(1);
        let room = border.inner.width.saturating_sub(listing.gutter());
        cells.amend(area, |region| region.gutter = listing.gutter());
        self.corner.top = self.corner.top.min(line_count.saturating_sub(self.height));
        if self.is_scrolled {
            let shown = file.rope.lines_at(self.corner.top).take(self.height);
            let longest = shown.map(|line| line.len_chars()).max().unwrap_or(0);
            self.corner.left = self.corner.left.min(longest.saturating_sub(room.into()));
        } else {
            self.scroll_to_line(cursor_line - 1);
            self.scroll_to_column(cursor_column, room);
        }

        let Corner { left, top } = self.corner;
        let error_line = page.reading.error_range().map(|range| file.position(range.start).line);
        let mut cursor = None;
        self.lines.clear();
        for (area, line) in border.inner.rows().zip(top + 1..=line_count) {
            let error_mark = span(if error_line == Some(line) { "!" } else { " " }, theme.warning);
            let text = LineFrom { line, left };
            let text_area =
                listing.draw_numbered(cells, area, text, [error_mark, span(" ", Style::new())]);
            self.lines.push((text_area, text));
            let column =
                cursor_column.checked_sub(left).filter(|&column| column < text_area.width.into());
            if let Some(column) = column.filter(|_| line == cursor_line) {
                cursor = Some(Position::new(text_area.x + column as u16, area.y));
            }
        }
        border.mark_overflow(cells, top, file.line_count(), theme);
        cursor
    }

    fn scroll_to_line(&mut self, line: usize) {
        let with_line_at_bottom = (line + 1).saturating_sub(self.height);
        self.corner.top = self.corner.top.clamp(with_line_at_bottom, line);
    }

    fn scroll_to_column(&mut self, column: usize, room: u16) {
        let room = usize::from(room).max(1);
        if column + 1 < room {
            self.corner.left = 0;
            return;
        }
        // The last column may hold the `…` of a line that goes on, so the cursor stays short of it.
        let with_column_at_right = (column + 2).saturating_sub(room).min(column);
        self.corner.left = self.corner.left.clamp(with_column_at_right, column);
    }
}

fn highlights(page: &EditorContent, theme: &Theme) -> Vec<Layer> {
    let error = page.reading.error_range().map(|range| (range, theme.warning.underlined()));
    let brackets = page.brackets.iter().flatten().map(|range| (range.clone(), theme.produced));
    error.into_iter().chain(brackets).chain([(page.selection.clone(), theme.selection)]).collect()
}
