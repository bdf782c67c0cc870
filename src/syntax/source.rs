//! Program files, and places in them.

use std::ops::Range;
use std::rc::Rc;

use ropey::Rope;
use serde::Serialize;

pub const MAX_SOURCE_BYTES: u64 = 16 << 20;

super::index_type!(FileId);

impl FileId {
    /// The file that the user opened.
    pub const MAIN: FileId = FileId(0);
}

/// A range of bytes in one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(file: FileId, range: Range<usize>) -> Self {
        Span { file, start: range.start as u32, end: range.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The smallest span that covers both spans. A macro may have put them in either order.
    pub fn to(self, other: Span) -> Span {
        if self.file != other.file {
            return self;
        }
        Span { start: self.start.min(other.start), end: self.end.max(other.end), ..self }
    }

    /// The empty span at the start of this one, for what is implied and not written.
    pub fn before(self) -> Span {
        Span { end: self.start, ..self }
    }

    /// The empty span at the end of this one, for what is implied and not written.
    pub fn after(self) -> Span {
        Span { start: self.end, ..self }
    }

    pub fn covers(self, inner: Span) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }
}

/// A line and a column, counted from 1; columns are characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Position {
    pub line: usize,
    pub col: usize,
}

impl std::str::FromStr for Position {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers = || {
            let (line, col) = text.split_once(':')?;
            Some(Position { line: line.parse().ok()?, col: col.parse().ok()? })
        };
        numbers().ok_or_else(|| "expected LINE:COL, as in 3:14".into())
    }
}

#[derive(Debug)]
pub struct SourceFile {
    pub name: String,
    /// The text with its own line ends, so that what is written back keeps them.
    pub text: String,
    pub rope: Rope,
}

impl SourceFile {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Rc<Self> {
        let text = text.into();
        Rc::new(SourceFile { name: name.into(), rope: Rope::from_str(&text), text })
    }

    pub fn position(&self, offset: usize) -> Position {
        let char_index = self.rope.byte_to_char(offset.min(self.text.len()));
        let line = self.rope.char_to_line(char_index);
        Position { line: line + 1, col: char_index - self.rope.line_to_char(line) + 1 }
    }

    pub fn offset(&self, position: Position) -> Option<usize> {
        let line = self.line_range(position.line)?;
        let (within, _) =
            self.text[line.clone()].char_indices().nth(position.col.checked_sub(1)?)?;
        Some(line.start + within)
    }

    /// The bytes of a line, without its line end.
    pub fn line_range(&self, line: usize) -> Option<Range<usize>> {
        if !(1..=self.rope.len_lines()).contains(&line) {
            return None;
        }
        let (start, next) = (self.rope.line_to_byte(line - 1), self.rope.line_to_byte(line));
        Some(start..start + self.text[start..next].trim_end_matches(['\r', '\n']).len())
    }

    pub fn line_count(&self) -> usize {
        (self.rope.len_lines() - usize::from(self.text.ends_with(['\r', '\n']))).max(1)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Sources(Vec<Rc<SourceFile>>);

impl Sources {
    pub fn add(&mut self, file: Rc<SourceFile>) -> FileId {
        self.0.push(file);
        FileId(self.0.len() as u32 - 1)
    }

    /// Adds a file, unless one with the same name and text is there already.
    pub fn add_once(&mut self, file: Rc<SourceFile>) -> FileId {
        let same = self.iter().find(|(_, it)| it.name == file.name && it.text == file.text);
        same.map(|(id, _)| id).unwrap_or_else(|| self.add(file))
    }

    pub fn file(&self, id: FileId) -> &Rc<SourceFile> {
        &self.0[id.index()]
    }

    pub fn iter(&self) -> impl Iterator<Item = (FileId, &Rc<SourceFile>)> {
        (0..).map(FileId).zip(&self.0)
    }

    pub fn text(&self, span: Span) -> &str {
        &self.file(span.file).text[span.range()]
    }

    pub fn position(&self, span: Span) -> Position {
        self.file(span.file).position(span.start as usize)
    }
}
