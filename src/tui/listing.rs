//! A file's lines in syntax colours, for the Source pane, the editor and the picker.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::paint::{self, Layer, Row, row, span};
use super::theme::Theme;
use crate::lang::Token;
use crate::syntax::SourceFile;

/// In a line longer than this, columns are taken to be bytes, so that drawing stays quick.
const LONGEST_MEASURED: usize = 4000;
/// The columns of the gutter that are not the number: two marks and a space.
const AROUND_NUMBER: usize = 3;

pub struct Listing<'a> {
    pub file: &'a SourceFile,
    pub tokens: &'a [Token],
    pub highlights: Vec<Layer>,
    pub theme: &'a Theme,
}

/// A line of the file, counted from 1, shown from column `left` on.
#[derive(Clone, Copy)]
pub struct LineFrom {
    pub line: usize,
    pub left: usize,
}

impl LineFrom {
    /// The column of the line that is at `x` on the screen, if its text is drawn in `area`.
    pub fn column_at(self, area: Rect, x: u16) -> usize {
        self.left + usize::from(x - area.x)
    }
}

impl Listing<'_> {
    /// The columns that line numbers and marks take.
    pub fn gutter(&self) -> u16 {
        (self.digits() + AROUND_NUMBER) as u16
    }

    fn digits(&self) -> usize {
        self.file.rope.len_lines().to_string().len()
    }

    pub fn column(&self, offset: usize) -> usize {
        let line = self.file.line_range(self.file.position(offset).line);
        let start = line.map_or(0, |line| line.start);
        if offset - start > LONGEST_MEASURED {
            return offset - start;
        }
        paint::width(&self.file.text[start..offset])
    }

    pub fn draw_line(&self, cells: &mut Buffer, area: Rect, LineFrom { line, left }: LineFrom) {
        let Some(whole) = self.file.line_range(line) else { return };
        let text = &self.file.text;
        let boundary = |offset: usize| text.floor_char_boundary(offset.min(whole.end));
        let start =
            if left > LONGEST_MEASURED { boundary(whole.start + left) } else { whole.start };
        let range = start..whole.end;
        let columns_to_skip = if start > whole.start { 0 } else { left };
        paint::draw_scrolled(cells, area, &self.coloured(line, range), columns_to_skip);
    }

    /// The bytes `range` of a line, in their syntax colours and with any highlights.
    pub fn coloured(&self, line: usize, range: Range<usize>) -> Row {
        let whole = self.file.line_range(line).unwrap_or_default();
        let text = &self.file.text;
        let range = range.start
            ..text.floor_char_boundary(range.end.min(range.start + 3 * LONGEST_MEASURED));
        let first = self.tokens.partition_point(|token| token.range.end <= range.start);
        let tokens = self.tokens[first..].iter().take_while(|token| token.range.start < range.end);
        let styled = tokens.map(|token| (token.range.clone(), self.theme.of_class(token.class)));
        let mut layers: Vec<_> = styled.filter(|(_, style)| *style != Style::new()).collect();
        layers.extend(self.highlights.iter().map(|layer| paint::on_line(text, &whole, layer)));
        paint::layered(text, range, &layers)
    }

    /// Draws two marks and a line's number, if there is one. Gives the room that is left for text.
    pub fn draw_gutter(
        &self,
        cells: &mut Buffer,
        area: Rect,
        line: Option<usize>,
        [first, second]: [Span<'static>; 2],
    ) -> Rect {
        let gutter = self.gutter().min(area.width / 2);
        let number =
            line.map_or(String::new(), |line| format!("{line:>digits$}", digits = self.digits()));
        let margin = Line::from(vec![first, second, span(number, self.theme.faint)]);
        paint::draw(cells, Rect { width: gutter, ..area }, &margin);
        Rect { x: area.x + gutter, width: area.width - gutter, ..area }
    }

    /// Draws a line after its two marks and its number, and gives the room that its text has.
    pub fn draw_numbered(
        &self,
        cells: &mut Buffer,
        area: Rect,
        shown: LineFrom,
        marks: [Span<'static>; 2],
    ) -> Rect {
        let room = self.draw_gutter(cells, area, Some(shown.line), marks);
        self.draw_line(cells, room, shown);
        if shown.left > 0 && room.x > area.x && self.has_text(shown.line) {
            let before_text = Rect { x: room.x - 1, width: 1, ..area };
            paint::draw(cells, before_text, &row("…", self.theme.faint));
        }
        room
    }

    fn has_text(&self, line: usize) -> bool {
        self.file.line_range(line).is_some_and(|range| !self.file.text[range].trim().is_empty())
    }
}
