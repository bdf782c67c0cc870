//! A drawing of any size, of which the screen shows a part.

use std::ops::RangeInclusive;

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::paint::{Corner, glyphs};

const UP: u8 = 1;
const DOWN: u8 = 2;
const LEFT: u8 = 4;
const RIGHT: u8 = 8;
/// The box-drawing character for each combination of `UP`, `DOWN`, `LEFT` and `RIGHT`.
const JOINTS: [&str; 16] =
    [" ", "│", "│", "│", "─", "╯", "╮", "┤", "─", "╰", "╭", "├", "─", "┴", "┬", "┼"];

#[derive(Clone, Default)]
pub struct Dot {
    text: Option<(Cell, Style)>,
    /// The directions in which wires leave this cell. Text goes over wires.
    wires: u8,
    wire_style: Style,
    /// The byte of the source that this cell shows.
    pub offset: Option<usize>,
}

#[derive(Clone, Default)]
pub struct Canvas {
    pub rows: Vec<Vec<Dot>>,
}

impl Canvas {
    pub fn width(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// The column and the row at which a byte of the source is drawn.
    pub fn find(&self, offset: usize) -> Option<(usize, usize)> {
        self.rows.iter().enumerate().find_map(|(y, dots)| {
            let x = dots.iter().position(|dot| dot.offset == Some(offset))?;
            Some((x, y))
        })
    }

    fn row(&mut self, y: usize) -> &mut Vec<Dot> {
        self.rows.resize_with(self.rows.len().max(y + 1), Vec::new);
        &mut self.rows[y]
    }

    fn dot(&mut self, x: usize, y: usize) -> &mut Dot {
        let row = self.row(y);
        row.resize_with(row.len().max(x + 1), Dot::default);
        &mut row[x]
    }

    /// Draws `text`, and returns the column after it.
    pub fn text(&mut self, x: usize, y: usize, text: &str, style: Style) -> usize {
        self.source_text(x, y, text, style, None)
    }

    /// Like `text`, but if `start` is given, records each cell's byte of the source from there.
    pub fn source_text(
        &mut self,
        mut x: usize,
        y: usize,
        text: &str,
        style: Style,
        start: Option<usize>,
    ) -> usize {
        for glyph in glyphs(text, 0) {
            for part in 0..glyph.width {
                let mut cell = Cell::default();
                cell.set_symbol(if part == 0 { &glyph.symbol } else { " " });
                let dot = self.dot(x + part, y);
                dot.text = Some((cell, style));
                dot.offset = start.map(|start| start + glyph.offset);
            }
            x += glyph.width;
        }
        x
    }

    /// A line through `points`, each level with or straight above or below the one before.
    pub fn wire(&mut self, points: &[(usize, usize)], style: Style) {
        for leg in points.windows(2) {
            let (left, top) = leg[0].min(leg[1]);
            let (right, bottom) = leg[0].max(leg[1]);
            let horizontal = (left..right).flat_map(|x| [(x, top, RIGHT), (x + 1, top, LEFT)]);
            let vertical = (top..bottom).flat_map(|y| [(left, y, DOWN), (left, y + 1, UP)]);
            for (x, y, direction) in horizontal.chain(vertical) {
                let dot = self.dot(x, y);
                dot.wires |= direction;
                dot.wire_style = style;
            }
        }
    }

    pub fn outline(
        &mut self,
        columns: RangeInclusive<usize>,
        rows: RangeInclusive<usize>,
        style: Style,
    ) {
        let (left, right) = columns.into_inner();
        let (top, bottom) = rows.into_inner();
        let corners = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)];
        self.wire(&corners, style);
    }

    /// Copies `other` to (`x`, `y`). Each of its rows replaces all that was there from `x` on.
    pub fn paste(&mut self, x: usize, y: usize, other: Canvas) {
        for (y, dots) in (y..).zip(other.rows).filter(|(_, dots)| !dots.is_empty()) {
            let row = self.row(y);
            row.resize_with(x, Dot::default);
            row.extend(dots);
        }
    }

    /// Shows the canvas from a top left corner on. `highlight` styles each byte of the source.
    pub fn show(
        &self,
        cells: &mut Buffer,
        area: Rect,
        Corner { left, top }: Corner,
        highlight: impl Fn(usize) -> Style,
    ) {
        for (y, dots) in (area.top()..area.bottom()).zip(self.rows.iter().skip(top)) {
            for (x, dot) in (area.left()..area.right()).zip(dots.iter().skip(left)) {
                let lit = || dot.offset.map_or(Style::new(), &highlight);
                let (symbol, style) = match &dot.text {
                    Some((cell, style)) => (cell.symbol(), style.patch(lit())),
                    None => (JOINTS[usize::from(dot.wires)], dot.wire_style),
                };
                cells[(x, y)].set_symbol(symbol).set_style(style);
            }
            if dots.len() > left + usize::from(area.width) && area.width > 0 {
                cells[(area.right() - 1, y)].set_symbol("…");
            }
        }
    }
}
