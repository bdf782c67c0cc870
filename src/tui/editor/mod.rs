//! The editor. The text and the cursor are the document's; the editor has only its view of them.

mod brackets;
mod motion;
mod pointer;
mod reading;
mod typing;
mod viewport;

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use super::bars::hints::Hint;
use super::border::{Border, Focus};
use super::buffer::Buffer;
use super::document::Document;
use super::host::{Click, Picture};
use super::keys::{Key, Keystroke};
use super::paint::{self, span};
use super::request::{KeyUse, Request, Save};
use super::sheet::Sheet;
use super::theme::Theme;
use crate::lang::Language;
use crate::syntax::{Diagnostic, Problem, text};
use pointer::Pointer;
use reading::ReadingCache;
use typing::Typing;
use viewport::{EditorContent, Viewport};

#[derive(Default)]
pub struct Editor {
    typing: Typing,
    viewport: Viewport,
    pointer: Pointer,
    reading: ReadingCache,
    /// The cursor's line and byte and the buffer's version at the last `news`, and its words.
    told: (Option<(usize, usize, u64)>, String),
}

impl Editor {
    /// The editor takes every key, so none runs a command.
    pub fn key(
        &mut self,
        buffer: &mut Buffer,
        language: &dyn Language,
        stroke: Keystroke,
    ) -> KeyUse {
        self.viewport.follow_cursor();
        self.pointer.forget();
        match stroke.key {
            Key::Ctrl('G') => KeyUse::Asks(Request::ChooseFile),
            Key::Ctrl('S') => KeyUse::Asks(Request::Save(Save::IN_PLACE)),
            Key::Esc => KeyUse::Asks(Request::LeaveEditor),
            _ => {
                self.typing.key(buffer, language, stroke, self.viewport.page_height());
                KeyUse::Used
            }
        }
    }

    pub fn paste(&mut self, buffer: &mut Buffer, text: &str) {
        self.viewport.follow_cursor();
        typing::paste(buffer, text);
    }

    pub fn untype(&mut self, buffer: &mut Buffer) {
        typing::untype(buffer);
    }

    /// Drops the cached error, which can go stale with no edit, as when a missing file arrives.
    pub fn forget_reading(&mut self) {
        self.reading = ReadingCache::default();
    }

    pub fn scroll_by(&mut self, rows: isize, columns: isize) {
        self.viewport.scroll_by(rows, columns);
    }

    /// Moves the cursor to `offset`, or to a character boundary before it if the text has changed.
    pub fn place_cursor(&mut self, buffer: &mut Buffer, offset: usize) {
        let rope = buffer.rope();
        let character = rope.byte_to_char(offset.min(rope.len_bytes()));
        buffer.move_to(rope.char_to_byte(character));
        self.viewport.follow_cursor();
        self.told = Default::default();
    }

    pub fn click(&mut self, buffer: &mut Buffer, click: Click) {
        let Some((line, column)) = self.viewport.line_and_column_at(click.at) else { return };
        let offset = motion::offset_at_column(buffer, line, column);
        self.pointer.click(buffer, click, offset);
    }

    pub fn draw(&mut self, picture: &mut Picture, area: Rect, document: &Document, theme: &Theme) {
        let reading = self.reading.of(document);
        let offset = document.buffer.cursor;
        let page = EditorContent {
            title: &format!("Editor · {}", document.name()),
            reading,
            offset,
            brackets: brackets::pair_at(&reading.tokens, offset),
            selection: document.buffer.selection(),
        };
        picture.cursor = self.viewport.draw(&mut picture.cells, area, &page, theme);
        picture.cells.say(self.news(&document.buffer));
    }

    /// What a screen reader is to say: the selection, the cursor's new line, or its new character
    /// within a line. Typing is left out, since a screen reader echoes that by itself.
    fn news(&mut self, buffer: &Buffer) -> &str {
        const LONGEST: usize = 300;
        let now @ (line, cursor, version) = (buffer.line(), buffer.cursor, buffer.version());
        let (last, words) = &mut self.told;
        let cut = |text: &str| text::cut(text, LONGEST).into_owned();
        match last.replace(now) {
            Some(last) if last == now => {}
            _ if !buffer.selection().is_empty() => {
                *words = format!("Selected: {}", cut(&buffer.text(buffer.selection())))
            }
            Some((old, _, seen)) if old == line && seen != version => words.clear(),
            Some((old, ..)) if old == line => {
                let next = buffer.text(cursor..motion::after(buffer, motion::Unit::Character));
                *words = format!("{next}, column {}", motion::column(buffer) + 1);
            }
            _ => *words = format!("Line {}: {}", line + 1, cut(&buffer.line_text(line).1)),
        }
        words
    }

    /// Draws the source around `error`, and its message, in place of the panes of a broken program.
    pub fn draw_error(
        &mut self,
        cells: &mut Sheet,
        area: Rect,
        document: &Document,
        error: &Diagnostic,
        theme: &Theme,
    ) {
        const MOST_ROWS: usize = 6;
        let mut message = error.brief();
        let mut offset = 0;
        if let Some((file, range)) = &error.place {
            let at = file.position(range.start);
            message = format!("{}:{}:{}: {message}", file.name, at.line, at.col);
            offset = error.place_to_mend().map_or(range.start, |(_, offset)| offset);
        }
        let rows = paint::wrap_text(&message, theme.warning, area.width.saturating_sub(4).into());
        let height = rows.len().min(MOST_ROWS) as u16 + 2;
        let [above, below] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(height)]).areas(area);

        let reading = self.reading.of(document);
        let page = EditorContent {
            title: "Source",
            reading,
            offset: reading.file.text.floor_char_boundary(offset),
            brackets: None,
            selection: error.suspect.as_deref().cloned().unwrap_or_default(),
        };
        self.viewport.draw(cells, above, &page, theme);
        let border = Border::draw(cells, below, "This program cannot run", Focus::Elsewhere, theme);
        paint::draw_rows(cells, border.inner, &rows);
        cells.say(format!("This program cannot run. {message}"));
    }

    /// The cursor's line and column, then `status`, or if that is empty the text's first error.
    pub fn draw_status(
        &mut self,
        cells: &mut Sheet,
        area: Rect,
        document: &Document,
        status: &str,
        theme: &Theme,
    ) {
        let reading = self.reading.of(document);
        let at = reading.file.position(document.buffer.cursor);
        let words = match &reading.error {
            // The status line is short, so the likely cause goes before the error's own message.
            Some(Diagnostic { suspect: Some(_), help: Some(help), message, problem, .. })
                if status.is_empty() && *problem != Problem::IllTyped =>
            {
                format!("{help}: {message}")
            }
            Some(error) if status.is_empty() => error.brief(),
            _ => status.into(),
        };
        let place = span(format!("{}:{}  ", at.line, at.col), theme.faint);
        cells.name("Status", area);
        paint::draw(cells, area, &Line::from(vec![place, span(words, theme.warning)]));
    }

    pub fn hints(&self, has_other_files: bool) -> Vec<Hint> {
        let control = |letter, label| Hint::key(Key::Ctrl(letter), label);
        let mut hints = Vec::from_iter(has_other_files.then(|| control('G', "other file")));
        hints.extend([
            control('Z', "undo"),
            control('Y', "redo"),
            Hint::key(Key::Tab, "indent"),
            control('X', "cut"),
            control('C', "copy"),
            control('V', "paste"),
            control('S', "save"),
            Hint::key(Key::Esc, "run"),
        ]);
        hints
    }
}
