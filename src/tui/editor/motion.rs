//! Where the cursor can stand: between graphemes, and never inside a line end.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use crate::tui::buffer::Buffer;
use crate::tui::paint::{glyphs, width};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Character,
    Word,
}

fn is_in_word(c: char) -> bool {
    !c.is_whitespace() && !"()[]{},;\"".contains(c)
}

/// The cursor's line, split at the cursor.
fn halves(buffer: &Buffer) -> (String, String) {
    let (start, mut before) = buffer.line_text(buffer.line());
    let after = before.split_off((buffer.cursor - start).min(before.len()));
    (before, after)
}

pub fn column(buffer: &Buffer) -> usize {
    width(&halves(buffer).0)
}

pub fn before(buffer: &Buffer, unit: Unit) -> usize {
    let (text, _) = halves(buffer);
    let word = text.trim_end_matches(|c| !is_in_word(c)).trim_end_matches(is_in_word);
    match (text.graphemes(true).next_back(), buffer.line().checked_sub(1)) {
        (Some(_), _) if unit == Unit::Word => buffer.cursor - (text.len() - word.len()),
        (Some(last), _) => buffer.cursor - last.len(),
        (None, Some(line)) => offset_at_column(buffer, line, usize::MAX),
        (None, None) => 0,
    }
}

pub fn after(buffer: &Buffer, unit: Unit) -> usize {
    let (_, text) = halves(buffer);
    let rest = text.trim_start_matches(|c| !is_in_word(c)).trim_start_matches(is_in_word);
    match text.graphemes(true).next() {
        Some(_) if unit == Unit::Word => buffer.cursor + text.len() - rest.len(),
        Some(first) => buffer.cursor + first.len(),
        None => buffer.rope().line_to_byte(buffer.line() + 1),
    }
}

/// The word that the cursor is in or beside, or else the character after it.
pub fn word(buffer: &Buffer) -> Range<usize> {
    let (before, rest) = halves(buffer);
    let back = before.len() - before.trim_end_matches(is_in_word).len();
    let on = rest.len() - rest.trim_start_matches(is_in_word).len();
    let end = if back + on == 0 { after(buffer, Unit::Character) } else { buffer.cursor + on };
    buffer.cursor - back..end
}

/// The place on a line, or on the last one, that is nearest to a column of the screen.
pub fn offset_at_column(buffer: &Buffer, line: usize, column: usize) -> usize {
    let (start, text) = buffer.line_text(line.min(buffer.rope().len_lines() - 1));
    let glyph = glyphs(&text, 0).find(|glyph| glyph.column + glyph.width > column);
    start + glyph.map_or(text.len(), |glyph| glyph.offset)
}
