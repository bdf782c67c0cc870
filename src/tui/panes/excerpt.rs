//! Which lines of a file the Source pane shows, and where a long line is broken.
//!
//! A file that does not fit is folded, not scrolled. The lines are ranked, and taken while there is
//! room: the redex's own, those that open the expressions around it, the rest of its top-level
//! form, the first line of each other form, those forms whole, and last the comments.
//!
//! ```text
//!    4 (define (arrange numbers) …
//!   10 (define (insert n sorted)
//! ▶ 11   (cond [(empty? sorted) (list n)]
//!   12         [else (if (>= n (first sorted))
//!                (cons n sorted) …
//! ```
//!
//! While the redex is in one form that fits, the choice is the same wherever in that form it is.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::lang::{Token, TokenKind};
use crate::syntax::SourceFile;
use crate::syntax::text::break_point;
use crate::tui::paint::{glyphs, width};

/// A line that would take more rows than this is scrolled sideways, and not broken.
const MOST_ROWS_A_LINE: usize = 5;

/// A file, as it is to be shown in some room.
pub struct Text<'a> {
    pub file: &'a SourceFile,
    pub tokens: &'a [Token],
    /// The comments that are shown as captions, and so not here. They are in order.
    pub notes: Vec<Range<usize>>,
    pub width: usize,
    pub height: usize,
}

/// One row of the pane.
pub struct SourceRow {
    pub line: usize,
    pub bytes: Range<usize>,
    pub place: RowKind,
    /// Whether code that follows this row has been left out.
    pub is_folded: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RowKind {
    First,
    /// The row continues the line of the row before, at this indentation.
    Continued(usize),
    /// The line is too long to break.
    Scrolled,
}

impl Text<'_> {
    /// The bytes of a line, without any `note:` comment at its end.
    fn bytes(&self, line: usize) -> Range<usize> {
        let whole = self.file.line_range(line).unwrap_or_default();
        let end_of_text = whole.start + self.text(&whole).trim_end().len();
        let note = self.notes.get(self.notes.partition_point(|note| note.end < end_of_text));
        let end = note.map_or(whole.end, |note| note.start.clamp(whole.start, whole.end));
        whole.start..whole.start + self.text(&(whole.start..end)).trim_end().len()
    }

    fn text(&self, bytes: &Range<usize>) -> &str {
        &self.file.text[bytes.clone()]
    }

    fn is_note(&self, line: usize) -> bool {
        let whole = self.file.line_range(line).unwrap_or_default();
        self.bytes(line).is_empty() && !self.text(&whole).trim().is_empty()
    }

    /// The byte after the last code of a line, if it has any.
    fn end_of_code(&self, line: usize) -> Option<usize> {
        let bytes = self.bytes(line);
        let before_end =
            &self.tokens[..self.tokens.partition_point(|token| token.range.start < bytes.end)];
        let mut on_line = before_end.iter().rev().take_while(|token| token.range.end > bytes.start);
        on_line
            .find(|token| token.class != TokenKind::Comment)
            .map(|token| token.range.end.min(bytes.end))
    }

    /// The length of a line's code in bytes, which stands in for its width in columns.
    pub fn code_width(&self, line: usize) -> usize {
        let start = self.bytes(line).start;
        self.end_of_code(line).map_or(0, |end| end - start)
    }

    fn indentation(&self, line: usize) -> usize {
        let text = self.text(&self.bytes(line));
        width(&text[..text.len() - text.trim_start().len()])
    }

    /// The rows of one line. Code is broken; a comment is only cut.
    pub fn pieces(&self, line: usize) -> Vec<SourceRow> {
        let bytes = self.bytes(line);
        let piece = |bytes, place| SourceRow { line, bytes, place, is_folded: false };
        let end_of_code = self.end_of_code(line).unwrap_or(bytes.start);
        let indent = (self.indentation(line) + 2).min(self.width / 2);
        let mut pieces = vec![];
        let mut start = bytes.start;
        while pieces.len() < MOST_ROWS_A_LINE {
            let (place, room) = match pieces.len() {
                0 => (RowKind::First, self.width),
                _ => (RowKind::Continued(indent), self.width - indent),
            };
            let code = self.text(&(start..end_of_code));
            let cells = glyphs(code, 0).map(|it| (it.offset, it.column..it.column + it.width));
            let Some(length) = break_point(code, cells, room) else {
                pieces.push(piece(start..bytes.end, place));
                return pieces;
            };
            pieces.push(piece(start..start + length, place));
            start = end_of_code - self.text(&(start + length..end_of_code)).trim_start().len();
        }
        vec![piece(bytes, RowKind::Scrolled)]
    }

    pub fn rows_of(&self, line: usize) -> usize {
        if self.is_note(line) { 0 } else { self.pieces(line).len() }
    }

    /// The lines from `top` on, with none left out. A note's line is there, but not its words.
    pub fn unfolded(&self, top: usize) -> Vec<SourceRow> {
        let pieces = (top..=self.file.line_count()).flat_map(|line| self.pieces(line));
        let marked = pieces.map(|piece| SourceRow { is_folded: self.is_note(piece.line), ..piece });
        marked.take(self.height).collect()
    }

    /// The smallest `top` for which `unfolded` still shows `line`.
    pub fn top_that_ends_with(&self, line: usize) -> usize {
        let mut rows = 0;
        let fitting = (1..=line).rev().take_while(|&each| {
            rows += self.pieces(each).len();
            rows <= self.height
        });
        fitting.last().unwrap_or(line)
    }

    /// The file's rows, folded around the lines `subject`. `forms` has each nearby form's lines.
    pub fn folded(&self, subject: Range<usize>, forms: &[Range<usize>]) -> Vec<SourceRow> {
        let own =
            forms.iter().find(|form| form.contains(&subject.start)).unwrap_or(&subject).clone();
        let mut choice = Choice { text: self, lines: BTreeSet::new(), rows: 0 };
        if !choice.take(own.clone()) {
            self.choose_within(&mut choice, &own, &subject);
        }

        let mut others: Vec<_> = forms.iter().filter(|form| **form != own).collect();
        others.sort_by_key(|form| {
            if form.start < own.start {
                own.start.saturating_sub(form.end)
            } else {
                form.start.saturating_sub(own.end)
            }
        });
        for form in &others {
            choice.take(form.start..form.start + 1);
        }
        for form in others {
            choice.take(form.clone());
        }
        let reach = 2 * self.height;
        let end = (own.end + reach).min(self.file.line_count() + 1);
        let mut near = Vec::from_iter(own.start.saturating_sub(reach).max(1)..end);
        near.retain(|line| !forms.iter().any(|form| form.contains(line)));
        near.sort_by_key(|&line| (self.bytes(line).is_empty(), line.abs_diff(own.start)));
        for line in near {
            choice.take(line..line + 1);
        }

        let mut pieces = vec![];
        for &line in choice.lines.iter().filter(|&&line| !self.is_note(line)) {
            pieces.extend(self.pieces(line));
            let is_within_form =
                forms.iter().any(|form| form.contains(&line) && form.contains(&(line + 1)));
            if let Some(last) = pieces.last_mut() {
                last.is_folded = is_within_form && !choice.lines.contains(&(line + 1));
            }
        }
        pieces
    }

    /// Chooses lines of a form that does not fit. The view moves by several lines at a time.
    fn choose_within(&self, choice: &mut Choice, form: &Range<usize>, subject: &Range<usize>) {
        choice.lines.insert(subject.start);
        choice.rows += self.rows_of(subject.start);
        choice.take(form.start..form.start + 1);
        choice.take(subject.clone());

        for line in self.openers(subject.start, form) {
            choice.take(line..line + 1);
        }
        let stride = (self.height / 2).max(1);
        let centre = form.start + (subject.start - form.start) / stride * stride + stride / 2;
        let start = form.start.max(centre.saturating_sub(self.height));
        let mut rest = Vec::from_iter(start..form.end.min(centre + self.height));
        rest.sort_by_key(|line| line.abs_diff(centre));
        for line in rest {
            // Without the lines that open its expressions, a line would seem part of another one.
            choice.take(self.openers(line, form).into_iter().chain([line]));
        }
    }

    /// The lines of `form` that open the expressions around a line, to judge by their indentation.
    fn openers(&self, line: usize, form: &Range<usize>) -> Vec<usize> {
        const LINES_SEARCHED: usize = 100;
        let mut depth = self.indentation(line);
        let mut openers = vec![];
        for above in (form.start..line).rev().take(LINES_SEARCHED) {
            if self.indentation(above) < depth && self.end_of_code(above).is_some() {
                depth = self.indentation(above);
                openers.push(above);
            }
        }
        openers
    }
}

/// The lines that have been chosen so far, and the rows that they take.
struct Choice<'a> {
    text: &'a Text<'a>,
    lines: BTreeSet<usize>,
    rows: usize,
}

impl Choice<'_> {
    /// Takes all of these lines if there is room for them, and says whether there was.
    fn take(&mut self, lines: impl Iterator<Item = usize> + Clone) -> bool {
        let mut rows = self.rows;
        for line in lines.clone().filter(|line| !self.lines.contains(line)) {
            rows += self.text.rows_of(line);
            if rows > self.text.height {
                return false;
            }
        }
        self.rows = rows;
        self.lines.extend(lines);
        true
    }
}
