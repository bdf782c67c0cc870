//! Keys become motions and edits of a buffer.

use super::brackets;
use super::motion::{self, Unit, offset_at_column};
use crate::lang::Language;
use crate::tui::buffer::Buffer;
use crate::tui::keys::{Key, Keystroke};

const INDENT: isize = 2;

#[derive(Default)]
pub struct Typing {
    /// The column that moving up and down tries to keep, across lines that are too short for it.
    goal: Option<usize>,
    clipboard: String,
}

impl Typing {
    /// `page` is the number of lines that PageUp and PageDown move by.
    pub fn key(
        &mut self,
        buffer: &mut Buffer,
        language: &dyn Language,
        stroke: Keystroke,
        page: usize,
    ) {
        let goal = self.goal.take();
        let key = stroke.key;
        let by_word = stroke.is_by_word();
        let unit = if by_word { Unit::Word } else { Unit::Character };
        let is_selecting = stroke.held.shift;
        let selection = buffer.selection();
        let leaves_selection = !is_selecting && !selection.is_empty();

        let destination = match key {
            Key::Left if leaves_selection => selection.start,
            Key::Right if leaves_selection => selection.end,
            Key::Left => motion::before(buffer, unit),
            Key::Right => motion::after(buffer, unit),
            Key::Home if by_word => 0,
            Key::End if by_word => buffer.rope().len_bytes(),
            Key::Home => buffer.line_text(buffer.line()).0,
            Key::End => offset_at_column(buffer, buffer.line(), usize::MAX),
            Key::Up => self.lines_away(buffer, -1, goal),
            Key::Down => self.lines_away(buffer, 1, goal),
            Key::PageUp => self.lines_away(buffer, -(page as isize), goal),
            Key::PageDown => self.lines_away(buffer, page as isize, goal),
            _ => return self.edit(buffer, language, key, unit),
        };
        if is_selecting {
            buffer.select_to(destination);
        } else {
            buffer.move_to(destination);
        }
    }

    fn lines_away(&mut self, buffer: &Buffer, lines: isize, goal: Option<usize>) -> usize {
        let column = goal.unwrap_or_else(|| motion::column(buffer));
        self.goal = Some(column);
        offset_at_column(buffer, buffer.line().saturating_add_signed(lines), column)
    }

    fn edit(&mut self, buffer: &mut Buffer, language: &dyn Language, key: Key, unit: Unit) {
        let selection = buffer.selection();
        let has_selection = !selection.is_empty();
        match key {
            Key::Char(c) => {
                // Undo takes back a word at a time.
                if c == ' ' || has_selection {
                    buffer.end_step();
                }
                buffer.replace(selection, c.encode_utf8(&mut [0; 4]));
            }
            Key::Backspace | Key::Ctrl('H') | Key::Delete if has_selection => paste(buffer, ""),
            Key::Backspace => delete_before(buffer, unit),
            // Some terminals send Ctrl-H for Backspace.
            Key::Ctrl('H') => delete_before(buffer, Unit::Character),
            Key::Ctrl('W') => delete_before(buffer, Unit::Word),
            Key::Delete => buffer.replace(buffer.cursor..motion::after(buffer, unit), ""),
            Key::Enter => {
                buffer.end_step();
                buffer.replace(selection, buffer.line_end);
                brackets::indent(buffer, language, buffer.line(), 0);
            }
            Key::Tab => shift(buffer, language, INDENT),
            Key::ShiftTab => shift(buffer, language, -INDENT),
            Key::Ctrl('Z') => _ = buffer.undo(),
            Key::Ctrl('Y') => _ = buffer.redo(),
            Key::Ctrl('A') => {
                buffer.anchor = Some(0);
                buffer.cursor = buffer.rope().len_bytes();
            }
            Key::Ctrl('C') if has_selection => self.clipboard = buffer.text(selection),
            Key::Ctrl('X') if has_selection => {
                self.clipboard = buffer.text(selection);
                paste(buffer, "");
            }
            Key::Ctrl('V') => paste(buffer, &self.clipboard),
            _ => {}
        }
    }
}

/// Replaces the selection, as one undo step. The text takes the file's own line ends.
pub fn paste(buffer: &mut Buffer, text: &str) {
    let text = text.replace("\r\n", "\n").replace('\r', "\n").replace('\n', buffer.line_end);
    buffer.end_step();
    buffer.replace(buffer.selection(), &text);
    buffer.end_step();
}

/// Deletes the code point before the cursor. Unlike Backspace, it leaves the rest of a grapheme.
pub fn untype(buffer: &mut Buffer) {
    let rope = buffer.rope();
    let start = rope.char_to_byte(rope.byte_to_char(buffer.cursor).saturating_sub(1));
    buffer.replace(start..buffer.cursor, "");
}

fn delete_before(buffer: &mut Buffer, unit: Unit) {
    buffer.replace(motion::before(buffer, unit)..buffer.cursor, "");
}

/// Indents each selected line, as one undo step.
fn shift(buffer: &mut Buffer, language: &dyn Language, columns: isize) {
    let selection = buffer.selection();
    // A selection that ends at the start of a line leaves that line out.
    let last = selection.end - usize::from(!selection.is_empty());
    buffer.end_step();
    for line in buffer.rope().byte_to_line(selection.start)..=buffer.rope().byte_to_line(last) {
        brackets::indent(buffer, language, line, columns);
    }
    buffer.end_step();
}
