//! The editor: keys become motions and edits of a buffer.

mod brackets;
mod buffer;
mod motion;

use std::rc::Rc;

pub use buffer::Buffer;
use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
pub use motion::offset_at_column;

use super::keys;
use crate::lang::{Language, Loader, Token};
use crate::syntax::{Diagnostic, SourceFile};

pub const HINTS: [(&str, &str); 6] = [
    ("Ctrl-Z", "undo"),
    ("Ctrl-Y", "redo"),
    ("Tab", "indent"),
    ("Ctrl-X/C/V", "cut, copy, paste"),
    ("Ctrl-S", "save"),
    ("Esc", "run"),
];

/// The buffer's text as it was last read.
pub struct Reading {
    version: u64,
    pub file: Rc<SourceFile>,
    pub tokens: Vec<Token>,
    pub error: Option<Diagnostic>,
}

#[derive(Default)]
pub struct Editor {
    /// The first line and column on screen, and how many lines there is room for.
    pub top: usize,
    pub left: usize,
    pub page: usize,
    /// The column that moving up and down tries to keep.
    goal: Option<usize>,
    clipboard: String,
    reading: Option<Reading>,
}

impl Reading {
    /// The bracket at or before `cursor`, and its partner.
    pub fn bracket_pair(&self, cursor: usize) -> Option<[std::ops::Range<usize>; 2]> {
        brackets::pair_at(&self.tokens, cursor)
    }
}

impl Editor {
    pub fn reading(&mut self, buffer: &Buffer, loader: &Loader) -> &Reading {
        /// A longer text is checked only when it is run, so that typing stays quick.
        const LONGEST_CHECKED: usize = 256 << 10;
        self.reading.take_if(|reading| reading.version != buffer.version());
        self.reading.get_or_insert_with(|| {
            let loader = loader.with_text(buffer.rope().to_string());
            let error =
                (loader.file.text.len() <= LONGEST_CHECKED).then(|| loader.read().err()).flatten();
            Reading {
                version: buffer.version(),
                tokens: loader.language.tokens(&loader.file.text),
                file: loader.file,
                error,
            }
        })
    }

    pub fn paste(&mut self, buffer: &mut Buffer, text: &str) {
        let text = text.replace("\r\n", "\n").replace('\r', "\n").replace('\n', buffer.line_end);
        buffer.end_step();
        buffer.replace(buffer.selection(), &text);
        buffer.end_step();
    }

    pub fn key(&mut self, buffer: &mut Buffer, language: &dyn Language, key: KeyEvent) {
        let (selection, by_word) = (
            buffer.selection(),
            key.modifiers.intersects(KeyModifiers::CONTROL | KeyModifiers::ALT),
        );
        let goal = self.goal.take();
        if let Some(to) = self.destination(buffer, key.code, by_word, goal) {
            let is_selecting = key.modifiers.contains(KeyModifiers::SHIFT);
            let to = match key.code {
                KeyCode::Left if !is_selecting && !selection.is_empty() => selection.start,
                KeyCode::Right if !is_selecting && !selection.is_empty() => selection.end,
                _ => to,
            };
            buffer.anchor = is_selecting.then(|| buffer.anchor.unwrap_or(buffer.cursor));
            buffer.cursor = to;
            return buffer.end_step();
        }
        if let Some(c) = keys::typed(key) {
            if c == ' ' || !selection.is_empty() {
                buffer.end_step();
            }
            return buffer.replace(selection, c.encode_utf8(&mut [0; 4]));
        }
        match keys::name(key).as_str() {
            "Backspace" | "Ctrl-H" | "Delete" if !selection.is_empty() => self.paste(buffer, ""),
            "Backspace" | "Ctrl-H" => buffer.replace(
                motion::before(buffer, by_word && key.code == KeyCode::Backspace)..buffer.cursor,
                "",
            ),
            "Ctrl-W" => buffer.replace(motion::before(buffer, true)..buffer.cursor, ""),
            "Delete" => buffer.replace(buffer.cursor..motion::after(buffer, by_word), ""),
            "Enter" | "Ctrl-J" => {
                buffer.end_step();
                buffer.replace(selection, buffer.line_end);
                brackets::indent(buffer, language, buffer.line(), 0);
            }
            "Tab" => shift(buffer, language, 2),
            "Shift-Tab" => shift(buffer, language, -2),
            "Ctrl-Z" => _ = buffer.undo(),
            "Ctrl-Y" => _ = buffer.redo(),
            "Ctrl-A" => (buffer.anchor, buffer.cursor) = (Some(0), buffer.rope().len_bytes()),
            name @ ("Ctrl-C" | "Ctrl-X") if !selection.is_empty() => {
                self.clipboard = buffer.text(selection);
                if name == "Ctrl-X" {
                    self.paste(buffer, "");
                }
            }
            "Ctrl-V" => self.paste(buffer, &self.clipboard.clone()),
            _ => {}
        }
    }

    pub fn move_lines(&mut self, buffer: &mut Buffer, lines: isize) {
        (buffer.cursor, buffer.anchor) = (self.lines_away(buffer, lines, self.goal), None);
        buffer.end_step();
    }

    fn lines_away(&mut self, buffer: &Buffer, lines: isize, goal: Option<usize>) -> usize {
        let column = *self.goal.insert(goal.unwrap_or_else(|| motion::column(buffer)));
        offset_at_column(buffer, buffer.line().saturating_add_signed(lines), column)
    }

    /// Where a key moves the cursor, if it is a motion.
    fn destination(
        &mut self,
        buffer: &Buffer,
        code: KeyCode,
        by_word: bool,
        goal: Option<usize>,
    ) -> Option<usize> {
        let lines = match code {
            KeyCode::Left => return Some(motion::before(buffer, by_word)),
            KeyCode::Right => return Some(motion::after(buffer, by_word)),
            KeyCode::Home if by_word => return Some(0),
            KeyCode::End if by_word => return Some(buffer.rope().len_bytes()),
            KeyCode::Home => return Some(buffer.line_text(buffer.line()).0),
            KeyCode::End => return Some(offset_at_column(buffer, buffer.line(), usize::MAX)),
            KeyCode::Up => -1,
            KeyCode::Down => 1,
            KeyCode::PageUp => -(self.page.max(1) as isize),
            KeyCode::PageDown => self.page.max(1) as isize,
            _ => return None,
        };
        Some(self.lines_away(buffer, lines, goal))
    }
}

/// Indents each selected line, as one step.
fn shift(buffer: &mut Buffer, language: &dyn Language, columns: isize) {
    let selection = buffer.selection();
    let last = selection.end - usize::from(!selection.is_empty());
    buffer.end_step();
    for line in buffer.rope().byte_to_line(selection.start)..=buffer.rope().byte_to_line(last) {
        brackets::indent(buffer, language, line, columns);
    }
    buffer.end_step();
}
