//! The part of the text that is on screen. It moves only as far as it must.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use super::reading::Reading;
use crate::tui::border::{Border, Focus};
use crate::tui::listing::{LineFrom, Listing};
use crate::tui::paint::{Corner, Layer, span};
use crate::tui::theme::Theme;

#[derive(Default)]
pub struct Viewport {
    /// Its line is counted from 0.
    corner: Corner,
    height: usize,
    /// Where each line's text was last drawn.
    lines: Vec<(Rect, LineFrom)>,
}

pub struct Page<'a> {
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

    /// The line, counted from 0, and the column that are drawn at a place.
    pub fn line_and_column_at(&self, at: Position) -> Option<(usize, usize)> {
        let (area, text) = self.lines.iter().find(|(area, _)| area.contains(at))?;
        Some((text.line - 1, text.column_at(*area, at.x)))
    }

    /// Gives the place on screen of the page's offset, if there is room for it.
    pub fn draw(
        &mut self,
        cells: &mut Buffer,
        area: Rect,
        page: &Page,
        theme: &Theme,
    ) -> Option<Position> {
        let Reading { file, tokens, .. } = page.reading;
        let listing = Listing { file, tokens, highlights: highlights(page, theme), theme };
        let border = Border::draw(cells, area, page.title, Focus::Here, theme);
        let line_count = file.rope.len_lines();
        let cursor_line = file.position(page.offset).line;
        let cursor_column = listing.column(page.offset);
        self.height = usize::from(border.inner.height).max(1);
        self.scroll_to_line(cursor_line - 1, line_count);
        self.scroll_to_column(cursor_column, border.inner.width.saturating_sub(listing.gutter()));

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
            let x = text_area.x.saturating_add((cursor_column - left) as u16);
            let at = Position::new(x, area.y);
            if line == cursor_line && text_area.contains(at) {
                cursor = Some(at);
            }
        }
        border.mark_overflow(cells, top, file.line_count(), theme);
        cursor
    }

    fn scroll_to_line(&mut self, line: usize, line_count: usize) {
        let last_top = line_count.saturating_sub(self.height);
        let with_line_at_bottom = (line + 1).saturating_sub(self.height);
        self.corner.top = self.corner.top.min(last_top).clamp(with_line_at_bottom, line);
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

fn highlights(page: &Page, theme: &Theme) -> Vec<Layer> {
    let mut highlights = vec![];
    if let Some(error) = page.reading.error_range() {
        highlights.push((error, theme.warning.underlined()));
    }
    for bracket in page.brackets.iter().flatten() {
        highlights.push((bracket.clone(), theme.produced));
    }
    highlights.push((page.selection.clone(), theme.selection));
    highlights
}
