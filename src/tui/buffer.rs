//! Text with a cursor, a selection and invertible edits. Positions are bytes.

use std::ops::Range;

use imara_diff::{Algorithm, Diff, InternedInput};
use ropey::Rope;
use unicode_segmentation::UnicodeSegmentation;

#[derive(Clone)]
struct Edit {
    at: usize,
    removed: String,
    inserted: String,
}

#[derive(Default)]
pub struct Buffer {
    rope: Rope,
    pub cursor: usize,
    /// The end of the selection that is away from the cursor, if there is a selection.
    pub anchor: Option<usize>,
    /// The file's own line end, which new lines get.
    pub line_end: &'static str,
    /// The undo stack. Each entry holds the edits that one undo takes back.
    done: Vec<Vec<Edit>>,
    undone: Vec<Vec<Edit>>,
    /// Whether the next edit joins the last entry of `done`.
    is_joining: bool,
    /// Each change since `forget_changes`: the range removed, and the length put in its place.
    changes: Vec<(Range<usize>, usize)>,
    version: u64,
}

fn line_end_of(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

impl Buffer {
    pub fn new(text: &str) -> Buffer {
        Buffer { rope: Rope::from_str(text), line_end: line_end_of(text), ..Buffer::default() }
    }

    pub fn rope(&self) -> &Rope {
        &self.rope
    }

    /// A counter that grows with every change to the text.
    pub fn version(&self) -> u64 {
        self.version
    }

    pub fn text(&self, range: Range<usize>) -> String {
        self.rope.byte_slice(range).to_string()
    }

    pub fn selection(&self) -> Range<usize> {
        let anchor = self.anchor.unwrap_or(self.cursor);
        anchor.min(self.cursor)..anchor.max(self.cursor)
    }

    /// Moves the cursor, and drops the selection.
    pub fn move_to(&mut self, offset: usize) {
        self.anchor = None;
        self.cursor = offset;
        self.end_step();
    }

    /// Moves the cursor's end of the selection, or starts one.
    pub fn select_to(&mut self, offset: usize) {
        self.anchor.get_or_insert(self.cursor);
        self.cursor = offset;
        self.end_step();
    }

    /// The line of the cursor, from 0.
    pub fn line(&self) -> usize {
        self.rope.byte_to_line(self.cursor)
    }

    /// The start of a line, and its text without the line end.
    pub fn line_text(&self, line: usize) -> (usize, String) {
        let mut text = self.rope.line(line).to_string();
        text.truncate(text.trim_end_matches(['\r', '\n']).len());
        (self.rope.line_to_byte(line), text)
    }

    /// Makes the next edit a new step for undo.
    pub fn end_step(&mut self) {
        self.is_joining = false;
    }

    pub fn replace(&mut self, range: Range<usize>, text: &str) {
        let edit = Edit { at: range.start, removed: self.text(range), inserted: text.into() };
        if edit.removed == edit.inserted {
            self.cursor = edit.at + text.len();
            self.anchor = None;
            return;
        }
        self.apply(edit.at, &edit.removed, &edit.inserted);
        match self.done.last_mut().filter(|_| self.is_joining) {
            Some(step) => step.push(edit),
            None => self.done.push(vec![edit]),
        }
        self.undone.clear();
        self.is_joining = true;
    }

    /// Replaces the text by a diff's edits, as one undo step, so that `follow` can track positions.
    pub fn replace_all(&mut self, text: &str) {
        let old = self.rope.to_string();
        let cursor = self.cursor;
        let first_change = self.changes.len();
        let mut words = InternedInput::default();
        words.update_before(old.split_word_bounds());
        words.update_after(text.split_word_bounds());
        let hunks = Vec::from_iter(Diff::compute(Algorithm::Myers, &words).hunks());
        let [in_old, in_new] = [&old, text].map(|whole| {
            Vec::from_iter(whole.split_word_bound_indices().map(|it| it.0).chain([whole.len()]))
        });
        let bytes = |starts: &[usize], words: &Range<u32>| {
            starts[words.start as usize]..starts[words.end as usize]
        };
        self.end_step();
        for hunk in hunks.iter().rev() {
            self.replace(bytes(&in_old, &hunk.before), &text[bytes(&in_new, &hunk.after)]);
        }
        self.end_step();
        self.cursor = text.floor_char_boundary(follow(&self.changes[first_change..], cursor).0);
        self.settle_cursor();
        self.line_end = line_end_of(text);
    }

    fn apply(&mut self, at: usize, removed: &str, inserted: &str) {
        let start = self.rope.byte_to_char(at);
        self.rope.remove(start..start + removed.chars().count());
        self.rope.insert(start, inserted);
        self.changes.push((at..at + removed.len(), inserted.len()));
        self.cursor = at + inserted.len();
        self.anchor = None;
        self.settle_cursor();
        self.version += 1;
    }

    /// Moves the cursor out of a CRLF, which an edit can make of two other line ends.
    fn settle_cursor(&mut self) {
        let byte = |at: Option<usize>| self.rope.get_byte(at?);
        let around = (byte(self.cursor.checked_sub(1)), byte(Some(self.cursor)));
        self.cursor += usize::from(around == (Some(b'\r'), Some(b'\n')));
    }

    pub fn forget_history(&mut self) {
        (self.done, self.undone) = (vec![], vec![]);
    }

    /// Undoes one step, and says whether there was one to undo.
    pub fn undo(&mut self) -> bool {
        self.end_step();
        let Some(step) = self.done.pop() else { return false };
        step.iter().rev().for_each(|edit| self.apply(edit.at, &edit.inserted, &edit.removed));
        self.undone.push(step);
        true
    }

    pub fn redo(&mut self) -> bool {
        self.end_step();
        let Some(step) = self.undone.pop() else { return false };
        step.iter().for_each(|edit| self.apply(edit.at, &edit.removed, &edit.inserted));
        self.done.push(step);
        true
    }

    /// Where the character that was at `offset` at the last `forget_changes` is now.
    pub fn follow(&self, offset: usize) -> usize {
        follow(&self.changes, offset).0
    }

    /// Whether the character that was at `offset` at the last `forget_changes` has been removed.
    pub fn has_removed(&self, offset: usize) -> bool {
        follow(&self.changes, offset).1
    }

    pub fn forget_changes(&mut self) {
        self.changes.clear();
    }
}

fn follow(changes: &[(Range<usize>, usize)], offset: usize) -> (usize, bool) {
    changes.iter().fold((offset, false), |(at, is_removed), (removed, inserted)| match at {
        _ if at >= removed.end => (at - removed.len() + inserted, is_removed),
        _ if at >= removed.start => (removed.start, true),
        _ => (at, is_removed),
    })
}
