//! The one change of brackets after which an unbalanced form best agrees with its indentation.

use std::ops::Range;

use super::Suspect;
use super::indentation::{self, BracketKind, PlacedToken, Role, oddities};
use crate::lang::token::Token;
use crate::syntax::SourceFile;

/// The editor asks at every key, so the work is bounded.
const LONGEST_FORM: usize = 5000;
const MOST_PLACES_TRIED: usize = 300;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Repair {
    AddClose,
    RemoveClose,
    AddOpen,
    RemoveOpen,
}

/// A top-level form whose brackets do not balance.
struct Form<'a> {
    pieces: &'a [PlacedToken],
    /// How many brackets must be added or removed.
    imbalance: usize,
}

pub fn bracket(file: &SourceFile, tokens: &[Token]) -> Option<Suspect> {
    let pieces = indentation::pieces(file, tokens);
    let (extent, left_open) = unbalanced_form(&pieces)?;
    let form = Form { pieces: &pieces[extent.clone()], imbalance: left_open.unsigned_abs() };
    let lines = form.pieces.chunk_by(|a, b| a.line == b.line).count();
    let is_whole_text = lines == 1 && extent.len() == pieces.len();
    if form.pieces.len() > LONGEST_FORM || is_whole_text {
        return None;
    }

    let repairs = match left_open {
        1.. => [Repair::AddClose, Repair::RemoveOpen],
        _ => [Repair::RemoveClose, Repair::AddOpen],
    };
    let (repair, at) = form.best_repair(repairs, lines)?;
    let range = tokens[extent.start + at].range.clone();
    let line = file.position(range.start).line;
    let written = &file.text[range.clone()];
    let help = match repair {
        Repair::AddClose => format!("line {line} probably lacks a closing bracket"),
        Repair::AddOpen => format!("line {line} probably lacks an opening bracket"),
        Repair::RemoveClose | Repair::RemoveOpen => {
            format!("line {line} probably has a `{written}` too many")
        }
    };
    Some(Suspect { range, help })
}

/// The first top-level form that does not balance, and how many lists it leaves open.
fn unbalanced_form(pieces: &[PlacedToken]) -> Option<(Range<usize>, isize)> {
    /// A place where a form seems to end, since the next thing is at the margin.
    #[derive(Clone, Copy)]
    struct Boundary {
        index: usize,
        depth: isize,
    }
    let mut boundaries = vec![Boundary { index: 0, depth: 0 }];
    let mut depth = 0;
    for (index, piece) in pieces.iter().enumerate() {
        if piece.column == 0 && !matches!(piece.role, Role::Close(_)) {
            boundaries.push(Boundary { index, depth });
        }
        match piece.role {
            Role::Open(_) => depth += 1,
            Role::Close(_) => depth -= 1,
            Role::Keyword | Role::Other => {}
        }
    }
    boundaries.push(Boundary { index: pieces.len(), depth });

    if let Some(first_below) = boundaries.iter().position(|boundary| boundary.depth < 0) {
        boundaries.truncate(first_below + 1);
    }
    let last_balanced = boundaries.iter().rposition(|boundary| boundary.depth == 0)?;
    let end = boundaries[last_balanced + 1..].iter().min_by_key(|boundary| boundary.depth)?;
    Some((boundaries[last_balanced].index..end.index, end.depth))
}

impl Form<'_> {
    /// The best repair and its piece's index, or `None` if the indentation is too poor to go by.
    fn best_repair(&self, repairs: [Repair; 2], lines: usize) -> Option<(Repair, usize)> {
        const MISFIT_WEIGHT: usize = 3;
        const LINES_A_MISFIT: usize = 4;
        // In a long form, the mistake is sought before the first sign of it.
        let first_sign = oddities(self.pieces).misfits.first().map_or(usize::MAX, |at| at + 1);
        let end = first_sign.max(MOST_PLACES_TRIED).min(self.pieces.len());
        let places = (end.saturating_sub(MOST_PLACES_TRIED)..end).rev();

        // Of equally good repairs the first wins: a closing bracket, and then the latest place.
        let tried =
            repairs.into_iter().flat_map(|repair| places.clone().map(move |at| (repair, at)));
        let judged = tried
            .filter_map(|(repair, at)| Some((oddities(&self.repaired(repair, at)?), repair, at)));
        let (left, repair, at) =
            judged.min_by_key(|(left, ..)| MISFIT_WEIGHT * left.misfits.len() + left.blemishes)?;
        (left.misfits.len() * LINES_A_MISFIT <= lines).then_some((repair, at))
    }

    /// The form's pieces after `repair` at index `at`, or `None` if it makes no sense there.
    fn repaired(&self, repair: Repair, at: usize) -> Option<Vec<PlacedToken>> {
        let here = self.pieces[at];
        let count = self.imbalance;
        let added = |role| vec![PlacedToken { role, ..here }; count];
        let all_are = |test: fn(&PlacedToken) -> bool| {
            self.pieces.get(at..at + count).is_some_and(|run| run.iter().all(test))
        };
        let (replaced, new) = match repair {
            Repair::AddClose => (at + 1..at + 1, added(Role::Close(BracketKind::Any))),
            Repair::AddOpen => (at..at, added(Role::Open(BracketKind::Any))),
            Repair::RemoveClose if all_are(|piece| matches!(piece.role, Role::Close(_))) => {
                (at..at + count, vec![])
            }
            Repair::RemoveOpen if all_are(|piece| matches!(piece.role, Role::Open(_))) => {
                (at..at + count, vec![])
            }
            Repair::RemoveClose | Repair::RemoveOpen => return None,
        };

        let mut pieces = self.pieces.to_vec();
        let shift = new.len() as isize - replaced.len() as isize;
        for later in pieces[replaced.end..].iter_mut().take_while(|piece| piece.line == here.line) {
            later.column = later.column.saturating_add_signed(shift);
        }
        pieces.splice(replaced, new);
        Some(pieces)
    }
}
