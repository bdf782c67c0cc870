//! Putting styled text on the screen. Every character that is drawn passes through `glyphs`, so
//! none can act on the terminal.

use std::borrow::Cow;
use std::ops::{Range, RangeInclusive};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::syntax::text::{self, is_plain};

pub type Row = Line<'static>;
/// A style for a range of bytes. Later layers go over earlier ones.
pub type Layer = (Range<usize>, Style);

pub const TAB_STOP: usize = 8;

pub fn span(text: impl Into<Cow<'static, str>>, style: Style) -> Span<'static> {
    Span::styled(text, style)
}

pub fn row(text: impl Into<Cow<'static, str>>, style: Style) -> Row {
    Line::from(span(text, style))
}

/// What a cell shows of one grapheme, and how many cells that takes.
pub struct Glyph<'a> {
    pub offset: usize,
    pub symbol: Cow<'a, str>,
    pub column: usize,
    pub width: usize,
}

/// The glyphs of text that starts at `column`.
pub fn glyphs(text: &str, mut column: usize) -> impl Iterator<Item = Glyph<'_>> {
    text.grapheme_indices(true).map(move |(offset, grapheme)| {
        let (symbol, width) = match grapheme.chars().find(|&c| text::is_control(c)) {
            Some('\t') => (" ".into(), TAB_STOP - column % TAB_STOP),
            Some(control) => (text::visible(control).to_string().into(), 1),
            None if grapheme.width() == 0 => (" ".into(), 1),
            None => (grapheme.into(), grapheme.width()),
        };
        column += width;
        Glyph { offset, symbol, column: column - width, width }
    })
}

pub fn width(text: &str) -> usize {
    if is_plain(text) {
        return text.len();
    }
    glyphs(text, 0).last().map_or(0, |last| last.column + last.width)
}

/// Draws a row on the first line of `area` from its column `skip` on; `…` shows where it is cut.
pub fn draw_scrolled(cells: &mut Buffer, area: Rect, row: &Line, skip: usize) {
    let area = area.intersection(cells.area);
    if area.is_empty() {
        return;
    }
    let end = skip + usize::from(area.width);
    let mut column = 0;
    for span in &row.spans {
        for glyph in glyphs(&span.content, column) {
            column = glyph.column + glyph.width;
            if column > end {
                cells[(area.right() - 1, area.y)].set_symbol("…");
                return;
            }
            for at in glyph.column.max(skip)..column {
                let symbol = if at == glyph.column { &glyph.symbol } else { " " };
                cells[(area.x + (at - skip) as u16, area.y)]
                    .set_symbol(symbol)
                    .set_style(span.style);
            }
        }
    }
}

pub fn draw(cells: &mut Buffer, area: Rect, row: &Line) {
    draw_scrolled(cells, area, row, 0);
}

pub fn draw_right(cells: &mut Buffer, area: Rect, row: &Line) {
    let width = area.width.min(row.width() as u16);
    draw(cells, Rect { x: area.right() - width, width, ..area }, row);
}

pub fn draw_rows(cells: &mut Buffer, area: Rect, rows: &[Row]) {
    area.rows().zip(rows).for_each(|(line, row)| draw(cells, line, row));
}

pub fn indent(rows: &mut [Row], columns: usize) {
    rows.iter_mut().for_each(|row| row.spans.insert(0, " ".repeat(columns).into()));
}

/// The bytes `range` of `text`, styled by the layers that touch them.
pub fn layered(text: &str, range: Range<usize>, layers: &[Layer]) -> Row {
    let touches = |(over, _): &&Layer| over.start < range.end && range.start < over.end;
    let touching: Vec<_> = layers.iter().filter(touches).collect();
    let ends = touching.iter().flat_map(|(over, _)| [over.start, over.end]);
    let mut edges: Vec<_> =
        ends.filter(|edge| range.contains(edge)).chain([range.start, range.end]).collect();
    edges.sort_unstable();
    edges.dedup();
    let piece = |edges: &[usize]| {
        let over = touching.iter().filter(|(over, _)| over.contains(&edges[0]));
        let style = over.fold(Style::new(), |style, (_, more)| style.patch(*more));
        span(text[edges[0]..edges[1]].to_string(), style)
    };
    edges.windows(2).map(piece).collect()
}

/// The part of a highlight that lies on one line, without that line's indentation.
pub fn on_line(text: &str, line: &Range<usize>, (range, style): &Layer) -> Layer {
    let is_continued = range.start < line.start && line.start < range.end;
    let start =
        if is_continued { line.end - text[line.clone()].trim_start().len() } else { range.start };
    (start..range.end, *style)
}

/// Breaks a row at spaces, or anywhere if it must, into rows of at most `width` columns.
pub fn wrap(row: &Line, width: usize) -> Vec<Row> {
    if row.spans.iter().all(|span| is_plain(&span.content)) && row.width() <= width {
        let owned = row.spans.iter().map(|each| span(each.content.to_string(), each.style));
        return vec![owned.collect()];
    }
    let mut rows = vec![];
    let mut current = Row::default();
    let mut column = 0;
    let width = width.max(2);
    let pieces = row
        .spans
        .iter()
        .flat_map(|span| span.content.split_inclusive(' ').map(|word| (word, span.style)));
    for (word, style) in pieces {
        let needed = self::width(word.trim_end());
        if column > 0 && column + needed > width && needed <= width {
            rows.push(std::mem::take(&mut current));
            column = 0;
        }
        let mut piece = String::new();
        for glyph in glyphs(word, column) {
            if column + glyph.width > width && glyph.symbol != " " {
                current.push_span(span(std::mem::take(&mut piece), style));
                rows.push(std::mem::take(&mut current));
                column = 0;
            }
            if column + glyph.width <= width {
                piece += &glyph.symbol.repeat(if glyph.symbol == " " { glyph.width } else { 1 });
                column += glyph.width;
            }
        }
        current.push_span(span(piece, style));
    }
    rows.push(current);
    rows
}

pub fn wrap_text(text: &str, style: Style, width: usize) -> Vec<Row> {
    text.lines().flat_map(|line| wrap(&Line::from(Span::styled(line, style)), width)).collect()
}

/// The column and the row of some content that are shown at the top left of its area.
#[derive(Clone, Copy, Default)]
pub struct Corner {
    pub left: usize,
    pub top: usize,
}

/// The first row to show so that `anchor` is in view, plus the user's `scroll`.
pub fn window(total: usize, height: usize, anchor: Range<usize>, scroll: &mut isize) -> usize {
    let last = total.saturating_sub(height);
    let natural = if anchor.end <= height {
        0
    } else {
        anchor.start.saturating_sub(height.saturating_sub(anchor.len()) / 2).min(last)
    };
    scrolled(natural, 0..=last, scroll)
}

/// `natural` plus the user's `scroll`, within `bounds`. The scroll is clamped in place, so that
/// scrolling past either end does not build up.
pub fn scrolled(natural: usize, bounds: RangeInclusive<usize>, scroll: &mut isize) -> usize {
    let place = natural.saturating_add_signed(*scroll).clamp(*bounds.start(), *bounds.end());
    *scroll = place as isize - natural as isize;
    place
}
