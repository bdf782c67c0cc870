//! Fitting a term into a few rows, by folding what is far from its redex.
//!
//!     (insert 12 (cond [«(empty? l)» (cons n '())] [else (if (>= n (first l)) (cons n l) l)]))
//!     (insert 12 (cond [«(empty? l)» (cons n '())] [else (if …)]))
//!     (insert 12 (cond [«(empty? l)» (cons …)] [else …]))
//!     … (cond [«(empty? l)» (cons …)] [else …]) …
//!
//! Distance is counted along the tree: the groups out from the redex, plus the groups in again. The
//! farthest group is folded first. The groups around the redex cannot be folded, so if folding is
//! not enough, the outer ones are left out.

use std::ops::Range;

use super::{Hint, Indentation, Lines, Marked, Printer};
use crate::lang::Mark;
use crate::syntax::text::columns;

/// The fewest bytes that a fold must save to be worth what it hides.
const LEAST_SAVING: usize = 4;

/// Some bytes of the term, and what stands in their place.
#[derive(Clone)]
struct Cut {
    range: Range<usize>,
    text: &'static str,
}

/// Whether a layout may run out of room to indent. That misleads, but it lets a deep recursion
/// show its repetition, which is what there is to see.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Nesting {
    Indented,
    MayBeCramped,
}

/// One of the printer's groups, with its place in the term.
struct Part {
    range: Range<usize>,
    /// The byte of the group's first break or inner group.
    head_end: usize,
    /// How deeply the group is nested: 1 for an outermost group.
    depth: usize,
    /// How many of the groups around this one, itself included, are around the redex too.
    shared_depth: usize,
}

impl Printer {
    /// The whole term, indented in the way that suits its depth.
    pub fn layout_whole(&self, width: usize) -> Marked {
        self.best_lines(width).term
    }

    /// The term folded to fit, with every group around its redex kept, or `None` if it cannot fit.
    pub fn folded_into(&self, width: usize, rows: usize) -> Option<Marked> {
        self.folded(width, rows, Nesting::Indented)
    }

    fn folded(&self, width: usize, rows: usize, nesting: Nesting) -> Option<Marked> {
        let fitting = |cuts: &[Cut]| {
            let Lines { term, is_cramped } = self.without(cuts).best_lines(width);
            let needed: usize =
                term.text.lines().map(|line| columns(line).div_ceil(width.max(1)).max(1)).sum();
            (needed <= rows && (!is_cramped || nesting == Nesting::MayBeCramped)).then_some(term)
        };
        fitting(&[]).or_else(|| {
            let folds = self.folds();
            fitting(&folds)?;
            let counts = Vec::from_iter(0..folds.len());
            fitting(&folds[..counts.partition_point(|&count| fitting(&folds[..count]).is_none())])
        })
    }

    /// As much of the term as fits. What is around the redex may be left out, from the outside in.
    pub fn cropped_into(&self, width: usize, rows: usize) -> Option<Marked> {
        const DEEP_RECURSION: usize = 8;
        let mut around = self.parts();
        around.retain(|part| part.depth == part.shared_depth);
        let mut around: Vec<_> = around.into_iter().map(|part| part.range).collect();
        around.extend(self.line.range_of(Mark::Redex));
        let nesting =
            if around.len() > DEEP_RECURSION { Nesting::MayBeCramped } else { Nesting::Indented };
        let folded = |printer: &Printer| printer.folded(width, rows, nesting);
        self.folded_into(width, rows).or_else(|| folded(self)).or_else(|| {
            let cropped = |part: &Range<usize>| folded(&self.only(part));
            cropped(around.get(around.partition_point(|part| cropped(part).is_none()))?)
        })
    }

    fn best_lines(&self, width: usize) -> Lines {
        let tried = [Indentation::Aligned, Indentation::Narrow].into_iter();
        let best =
            tried.map(|indentation| self.lines(width, indentation)).find(|lines| !lines.is_cramped);
        best.unwrap_or_else(|| Lines {
            is_cramped: true,
            ..self.lines(width, Indentation::Flattened)
        })
    }

    /// All the groups, each before the groups inside it.
    fn parts(&self) -> Vec<Part> {
        let redex = self.line.range_of(Mark::Redex).unwrap_or(0..self.line.text.len());
        let mut parts: Vec<Part> = vec![];
        let mut open: Vec<usize> = vec![];
        for &(at, hint) in &self.hints {
            let outer = open.last().copied();
            if let Some(outer) = outer {
                parts[outer].head_end = parts[outer].head_end.min(at);
            }
            match hint {
                Hint::Open { end, .. } => {
                    let is_around_redex = encloses(&(at..end), &redex);
                    let shared_depth = outer.map_or(0, |outer| parts[outer].shared_depth)
                        + usize::from(is_around_redex);
                    open.push(parts.len());
                    let depth = open.len();
                    parts.push(Part { range: at..end, head_end: end, depth, shared_depth });
                }
                Hint::Close => _ = open.pop(),
                Hint::Gap | Hint::SoftGap | Hint::Hang => {}
            }
        }
        parts
    }

    /// The folds that are worth making, the farthest from the redex first.
    fn folds(&self) -> Vec<Cut> {
        let mut parts = self.parts();
        let redex_depth = parts.iter().map(|part| part.shared_depth).max().unwrap_or(0);
        // A value that has just been produced may be folded, as long as its mark is still seen.
        let produced = self.line.range_of(Mark::Produced);
        let holds_produced = |part: &Part| {
            produced
                .as_ref()
                .is_some_and(|value| encloses(&part.range, value) && part.range != *value)
        };
        parts.retain(|part| part.depth > part.shared_depth && !holds_produced(part));
        parts.sort_by_key(|part| {
            let distance = (redex_depth - part.shared_depth) + (part.depth - part.shared_depth);
            std::cmp::Reverse((distance, part.range.start))
        });
        let folds = parts.iter().map(|part| self.fold(part));
        folds.filter(|cut| cut.range.len() >= cut.text.len() + LEAST_SAVING).collect()
    }

    /// The cut that folds a group. A bracketed group keeps its brackets and any leading word.
    fn fold(&self, part: &Part) -> Cut {
        let text = &self.line.text[part.range.clone()];
        let inside = text.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
        let Some(inside) = inside.filter(|inside| is_balanced(inside)) else {
            return Cut { range: part.range.clone(), text: "…" };
        };
        let head =
            &inside[..inside.len().min((part.head_end - part.range.start).saturating_sub(1))];
        let word =
            head.split(' ').next().filter(|word| !word.contains(['(', '[', '"'])).unwrap_or("");
        let range = part.range.start + 1 + word.len()..part.range.end - 1;
        Cut { range, text: if word.is_empty() { "…" } else { " …" } }
    }

    fn only(&self, kept: &Range<usize>) -> Printer {
        let before = Cut { range: 0..kept.start, text: "… " };
        let after = Cut { range: kept.end..self.line.text.len(), text: " …" };
        let mut inner = self.clone();
        // The groups around what is kept would still indent it.
        inner.hints.clear();
        let mut is_kept = vec![];
        for &(at, hint) in &self.hints {
            let keeps = match hint {
                Hint::Open { end, .. } => {
                    is_kept.push(encloses(kept, &(at..end)));
                    encloses(kept, &(at..end))
                }
                Hint::Close => is_kept.pop().unwrap_or(false),
                Hint::Gap | Hint::SoftGap | Hint::Hang => kept.contains(&at),
            };
            inner.hints.extend(keeps.then_some((at, hint)));
        }
        inner.without(&[before, after])
    }

    /// The printer with `cuts` made. Any two cuts must be disjoint or nested.
    fn without(&self, cuts: &[Cut]) -> Printer {
        let mut cuts = cuts.to_vec();
        cuts.retain(|cut| !cut.range.is_empty());
        cuts.sort_by_key(|cut| (cut.range.start, std::cmp::Reverse(cut.range.end)));
        cuts.dedup_by(|inner, outer| encloses(&outer.range, &inner.range));

        let mut text = String::new();
        let mut copied = 0;
        // Where the text goes on after each cut.
        let mut resumed = vec![];
        for cut in &cuts {
            text += &self.line.text[copied..cut.range.start];
            text += cut.text;
            copied = cut.range.end;
            resumed.push(text.len());
        }
        text += &self.line.text[copied..];

        let cuts_before = |at: usize| cuts.partition_point(|cut| cut.range.end <= at);
        let moved = |at: usize| match cuts_before(at).checked_sub(1) {
            Some(last) => resumed[last] + (at - cuts[last].range.end),
            None => at,
        };
        let is_cut = |range: Range<usize>| {
            cuts.get(cuts_before(range.start)).is_some_and(|cut| encloses(&cut.range, &range))
        };

        let mut hints = vec![];
        let mut is_open_kept = vec![];
        for &(at, hint) in &self.hints {
            match hint {
                Hint::Open { indent, end } => {
                    let is_kept = !is_cut(at..end);
                    is_open_kept.push(is_kept);
                    hints.extend(
                        is_kept.then(|| (moved(at), Hint::Open { indent, end: moved(end) })),
                    );
                }
                Hint::Close => {
                    hints.extend(is_open_kept.pop().unwrap_or(false).then(|| (moved(at), hint)))
                }
                Hint::Gap | Hint::SoftGap | Hint::Hang => {
                    hints.extend((!is_cut(at..at + 1)).then(|| (moved(at), hint)))
                }
            }
        }
        let is_inside_cut =
            |at: usize| cuts.get(cuts_before(at)).is_some_and(|cut| cut.range.start < at);
        let marks = self.line.marks.iter().filter(|(range, _)| {
            !is_cut(range.clone()) && !is_inside_cut(range.start) && !is_inside_cut(range.end)
        });
        let marks =
            marks.map(|(range, mark)| (moved(range.start)..moved(range.end), *mark)).collect();
        Printer { line: Marked { text, marks }, hints, squares: vec![] }
    }
}

/// ML's `(f x) + (g y)` starts and ends with a bracket, and yet is not between two that match.
fn is_balanced(text: &str) -> bool {
    let depth = text.chars().try_fold(0_usize, |depth, c| match c {
        '(' | '[' => Some(depth + 1),
        ')' | ']' => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth == Some(0)
}

fn encloses(outer: &Range<usize>, inner: &Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}
