//! Printing terms. Languages write one line and say where it may break, so the one-line form
//! costs nothing extra and any width can be laid out from it. The groups and breaks are those of
//! Oppen's pretty-printer: `Gap` is a consistent break, and `SoftGap` an inconsistent one.

mod fitting;

use std::ops::Range;

use super::{Mark, Term};
use crate::syntax::text::columns;

/// Text with marked ranges of bytes. An inner mark comes before the one around it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Marked {
    pub text: String,
    pub marks: Vec<(Range<usize>, Mark)>,
}

#[derive(Clone, Copy, Debug)]
enum Hint {
    /// A group starts, to end at the byte `end`; its later lines are indented from its start.
    Open {
        indent: usize,
        end: usize,
    },
    Close,
    /// A space that becomes a line break if its group does not fit on the line.
    Gap,
    /// A space that becomes a line break only if what follows does not fit.
    SoftGap,
    /// The space after a call's operator. It becomes a line break if the operands would otherwise
    /// stand one under another in the right half of the page.
    Hang,
}

/// A group that has been opened and not yet closed.
#[derive(Clone, Copy, Default)]
struct Group {
    /// The column of the group's first character. `indent` is the column of its later lines.
    start: usize,
    indent: usize,
    is_broken: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Indentation {
    /// Operands stand one under another.
    Aligned,
    /// After a long head, later operands stand two columns in from their bracket, which suits deep nesting.
    Narrow,
    /// Like `Narrow`, but very deep nesting stops being indented sooner.
    Flattened,
}

struct Lines {
    term: Marked,
    /// Whether nesting has run out of room, so that lines are not indented as they should be.
    is_cramped: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Printer {
    pub line: Marked,
    hints: Vec<(usize, Hint)>,
    /// The bytes of the parentheses that the user wrote as `[` and `]`.
    squares: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
}

impl Printer {
    /// Prints an error for a form that the language never makes. Any guess would show a wrong step.
    pub fn foreign_form(&mut self) {
        self.text("<internal error: this language has no such form>");
    }

    pub fn text(&mut self, text: &str) {
        self.line.text.push_str(text);
    }

    /// Prints between parentheses, and notes how the user wrote them.
    pub fn enclosed(&mut self, written: Bracket, print: impl FnOnce(&mut Self)) {
        let open = self.line.text.len();
        self.text("(");
        print(self);
        if written == Bracket::Square {
            self.squares.extend([open, self.line.text.len()]);
        }
        self.text(")");
    }

    /// This term with the user's own brackets, for people to read. Scripts get parentheses.
    pub fn as_written(&self) -> Printer {
        let mut written = Printer { squares: vec![], ..self.clone() };
        for &at in &self.squares {
            let square = if self.line.text[at..].starts_with('(') { "[" } else { "]" };
            written.line.text.replace_range(at..=at, square);
        }
        written
    }

    pub fn gap(&mut self) {
        self.hints.push((self.line.text.len(), Hint::Gap));
        self.text(" ");
    }

    pub fn soft_gap(&mut self) {
        self.hints.push((self.line.text.len(), Hint::SoftGap));
        self.text(" ");
    }

    pub fn group(&mut self, indent: usize, print: impl FnOnce(&mut Self)) {
        let open = self.hints.len();
        self.hints.push((self.line.text.len(), Hint::Close));
        print(self);
        self.hints[open].1 = Hint::Open { indent, end: self.line.text.len() };
        self.hints.push((self.line.text.len(), Hint::Close));
    }

    /// Prints a term with `print`, then its frame, and records its mark.
    pub fn term(&mut self, term: &Term, print: impl FnOnce(&mut Self)) {
        let start = self.line.text.len();
        print(self);
        if let Some(frame) = &term.frame {
            let tag = self.line.text.len();
            self.text("|");
            self.text(frame);
            self.line.marks.push((tag..self.line.text.len(), Mark::Tag));
        }
        self.line.marks.extend(term.mark.map(|mark| (start..self.line.text.len(), mark)));
    }

    /// Prints `head` and then the body, on a line of its own if need be.
    pub fn headed(&mut self, head: &str, print_body: impl FnOnce(&mut Self)) {
        self.group(2, |out| {
            out.text(head);
            out.gap();
            print_body(out);
        });
    }

    /// Prints `if … then … else …` with these parts.
    pub fn conditional(&mut self, parts: &[Term], print: impl Fn(&mut Self, &Term)) {
        let parts = ["if ", "then ", "else "].into_iter().zip(parts);
        self.group(0, |out| {
            out.separated(parts, Self::gap, |out, (keyword, part)| {
                out.text(keyword);
                print(out, part);
            });
        });
    }

    pub fn parenthesised_if(&mut self, is_needed: bool, print: impl FnOnce(&mut Self)) {
        self.text(if is_needed { "(" } else { "" });
        print(self);
        self.text(if is_needed { ")" } else { "" });
    }

    pub fn separated<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        between: impl Fn(&mut Self),
        print: impl Fn(&mut Self, T),
    ) {
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                between(self);
            }
            print(self, item);
        }
    }

    /// Prints `(head item …)`, with later lines under the first item if the head is short.
    pub fn bracketed(&mut self, head: &str, items: &[Term], print: impl Fn(&mut Self, &Term)) {
        const LONGEST_HANGING_HEAD: usize = 12;
        let hangs = columns(head) <= LONGEST_HANGING_HEAD;
        self.group(if hangs { columns(head) + 2 } else { 2 }, |out| {
            out.text("(");
            out.text(head);
            match (items.is_empty(), hangs) {
                (true, _) => {}
                (false, true) => {
                    out.hints.push((out.line.text.len(), Hint::Hang));
                    out.text(" ");
                }
                (false, false) => out.gap(),
            }
            let are_atoms = items.iter().all(|item| item.as_atom().is_some());
            out.separated(items, if are_atoms { Self::soft_gap } else { Self::gap }, print);
            out.text(")");
        });
    }

    /// The text broken into lines of about `width` columns.
    pub fn layout(&self, width: usize) -> Marked {
        self.lines(width, Indentation::Aligned).term
    }

    fn lines(&self, width: usize, indentation: Indentation) -> Lines {
        /// A break after an operator must win this many columns to be worth its line.
        const LEAST_GAIN: usize = 4;
        /// Even narrow indentation lines up what follows a head as short as `(cond `.
        const LONGEST_ALIGNED: usize = 6;
        let text = &self.line.text;
        let is_narrow = indentation != Indentation::Aligned;
        // Deep nesting would push everything off the right edge.
        let kept_free = if indentation == Indentation::Narrow { 16 } else { 24 };
        let deepest = width.saturating_sub(kept_free).max(width / 3);
        let mut next_gaps = vec![text.len(); self.hints.len() + 1];
        for (index, &(at, hint)) in self.hints.iter().enumerate().rev() {
            let is_gap = matches!(hint, Hint::Gap | Hint::SoftGap);
            next_gaps[index] = if is_gap { at } else { next_gaps[index + 1] };
        }
        let gap_after = |end: usize| next_gaps[self.hints.partition_point(|&(at, _)| at < end)];
        let opens_group = |index: usize, byte: usize| matches!(self.hints.get(index), Some(&(at, Hint::Open { .. })) if at == byte);
        let fits = |column: usize, range: Range<usize>| {
            range.len() <= 4 * width && column + columns(&text[range]) <= width
        };

        let (mut out, mut shifts) = (String::new(), vec![(0, 0)]);
        let (mut copied, mut column) = (0, 0);
        let mut groups: Vec<Group> = vec![];
        let mut is_cramped = false;
        let most_closers = if is_narrow { width / 4 } else { width };
        for (index, &(at, hint)) in self.hints.iter().enumerate() {
            out.push_str(&text[copied..at]);
            column += columns(&text[copied..at]);
            copied = at;
            let group = groups.last().copied().unwrap_or_default();
            let indent = match hint {
                Hint::Open { indent, end } => {
                    // Breaking cannot make room for closing brackets that fill a line by themselves.
                    let with_closers =
                        Some(gap_after(end)).filter(|&gap| gap - end <= most_closers);
                    let is_broken = !fits(column, at..with_closers.unwrap_or(end));
                    let indent = if is_narrow && indent > LONGEST_ALIGNED { 2 } else { indent };
                    is_cramped |= is_broken && column + indent > deepest;
                    let indent = (column + indent).min(deepest);
                    groups.push(Group { start: column, indent, is_broken });
                    continue;
                }
                Hint::Close => {
                    groups.pop();
                    continue;
                }
                Hint::SoftGap if fits(column, at..next_gaps[index + 1]) => continue,
                Hint::Gap | Hint::SoftGap if group.is_broken => group.indent,
                Hint::Hang
                    if group.is_broken
                        && 2 * column > width
                        && (!is_narrow || opens_group(index + 1, at + 1))
                        && column >= group.start + LEAST_GAIN =>
                {
                    let indent = (group.start + 1).min(deepest);
                    is_cramped |= !is_narrow;
                    groups.pop();
                    groups.push(Group { indent, ..group });
                    indent
                }
                Hint::Gap | Hint::SoftGap | Hint::Hang => continue,
            };
            out.push('\n');
            out.extend(std::iter::repeat_n(' ', indent));
            (copied, column) = (at + 1, indent);
            shifts.push((copied, out.len() - copied));
        }
        out.push_str(&text[copied..]);
        let moved = |at: usize| at + shifts[shifts.partition_point(|&(from, _)| from <= at) - 1].1;
        let marks = self.line.marks.iter();
        let marks = marks.map(|(range, mark)| (moved(range.start)..moved(range.end), *mark));
        Lines { term: Marked { text: out, marks: marks.collect() }, is_cramped }
    }
}

impl Marked {
    pub fn range_of(&self, wanted: Mark) -> Option<Range<usize>> {
        self.marks.iter().find(|(_, mark)| *mark == wanted).map(|(range, _)| range.clone())
    }

    /// The text with `«` and `»` around the redex.
    pub fn with_brackets(&self) -> String {
        let Some(Range { start, end }) = self.range_of(Mark::Redex) else {
            return self.text.clone();
        };
        format!("{}«{}»{}", &self.text[..start], &self.text[start..end], &self.text[end..])
    }
}
