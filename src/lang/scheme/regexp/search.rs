//! The matcher. It backtracks, as Racket's does, and so finds the same match.
//!
//! Racket takes exponential time to see that `(a+)+b` does not match a row of `a`s. Here a choice
//! that has been made at some place in the text is not made there again, since it would fail again.
//! That does not hold in a lookahead or with back-references, so those have a limit on their work.

use std::ops::Range;

use foldhash::HashSet;

use super::compile::{Instruction, Trial};
use super::pattern::{Edge, cases, is_in_word};
use super::{Groups, Regexp};
use crate::machine::{Heap, Outcome};
use crate::syntax::{Diagnostic, Problem};

/// The instructions that one call may carry out, besides `MOST_WORK_A_CHARACTER` for each character.
const MOST_WORK: u64 = 100_000_000;
const MOST_WORK_A_CHARACTER: u64 = 200;
/// So much work is over before anyone could want to stop it.
const WORK_UNNOTICED: u64 = 1_000_000;
/// How many instructions pass between two looks at the keys.
const LOOK_EVERY: u64 = 1 << 10;
/// Most searches make so few choices for each character that none is worth remembering.
const WORK_BEFORE_REMEMBERING: u64 = 50;

pub struct Search<'a> {
    regexp: &'a Regexp,
    text: &'a [char],
    heap: &'a Heap,
    /// For each group, where it has been opened, and then where its last whole match starts and ends.
    marks: Vec<Option<usize>>,
    /// The choices that have been made since the last match, each with its place.
    chosen: HashSet<(usize, usize)>,
    work: u64,
}

/// What to do when a way fails.
enum Retreat {
    Resume { instruction: usize, at: usize },
    Restore { mark: usize, old: Option<usize> },
}

/// Where a match may end.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    /// The whole pattern's may end anywhere but here.
    Whole {
        not_at: Option<usize>,
    },
    Part {
        at: Option<usize>,
    },
}

impl<'a> Search<'a> {
    pub fn new(regexp: &'a Regexp, text: &'a [char], heap: &'a Heap) -> Search<'a> {
        Search { regexp, text, heap, marks: vec![], chosen: HashSet::default(), work: 0 }
    }

    /// The leftmost match.
    pub fn first(&mut self) -> Outcome<Option<Groups>> {
        self.next(0, None)
    }

    /// The matches from left to right. An empty one may follow another, but not at the same place.
    /// If `may_start_twice`, a longer match may start where an empty one has.
    pub fn all(&mut self, may_start_twice: bool) -> Outcome<Vec<Groups>> {
        let (mut found, mut from, mut not_at) = (vec![], 0, None);
        while let Some(groups) = self.next(from, not_at)?
            && let Some(whole) = groups[0].clone()
        {
            self.heap.check_size(found.len() * groups.len(), 3 * size_of::<usize>())?;
            not_at = whole.is_empty().then_some(whole.end);
            from = whole.end + usize::from(whole.is_empty() && !may_start_twice);
            found.push(groups);
        }
        Ok(found)
    }

    fn next(&mut self, from: usize, not_at: Option<usize>) -> Outcome<Option<Groups>> {
        self.marks = vec![None; 3 * self.regexp.groups];
        self.chosen = HashSet::default();
        for start in from..=self.text.len() {
            if self.run(0, start, Goal::Whole { not_at })?.is_some() {
                return Ok(Some((0..self.regexp.groups).map(|it| self.group(it)).collect()));
            }
        }
        Ok(None)
    }

    fn group(&self, group: usize) -> Option<Range<usize>> {
        Some(self.marks[3 * group + 1]?..self.marks[3 * group + 2]?)
    }

    /// Matches from an instruction at a place, and gives the place where the match ends.
    fn run(&mut self, mut instruction: usize, mut at: usize, goal: Goal) -> Outcome<Option<usize>> {
        let mut retreats = vec![];
        loop {
            self.spend(retreats.len())?;
            let mut next = instruction + 1;
            let goes_on = match self.regexp.instructions[instruction] {
                Instruction::One(ref class) => {
                    at += 1;
                    self.text.get(at - 1).is_some_and(|&c| class.has(c))
                }
                Instruction::Edge(edge) => self.is_at(edge, at),
                Instruction::Choose(..) if self.is_made_again(instruction, at, goal) => false,
                Instruction::Choose(first, second) => {
                    retreats.push(Retreat::Resume { instruction: second, at });
                    next = first;
                    true
                }
                Instruction::Jump(target) => {
                    next = target;
                    true
                }
                Instruction::Open { group } => self.mark(&mut retreats, 3 * group, Some(at)),
                Instruction::Close { group } => {
                    self.mark(&mut retreats, 3 * group + 1, self.marks[3 * group])
                        && self.mark(&mut retreats, 3 * group + 2, Some(at))
                }
                Instruction::Again { group, folds_case } => {
                    self.after_copy(group, folds_case, at).map(|end| at = end).is_some()
                }
                Instruction::If { test, then, otherwise } => {
                    let olds = self.marks.iter().enumerate();
                    retreats.extend(olds.map(|(mark, &old)| Retreat::Restore { mark, old }));
                    let end = self.try_part(test, instruction + 1, at)?;
                    (next, at) = end.map_or((otherwise, at), |end| (then, end));
                    true
                }
                Instruction::Succeed => match goal {
                    Goal::Whole { not_at } if not_at == Some(at) => false,
                    Goal::Part { at: Some(end) } if end != at => false,
                    Goal::Whole { .. } | Goal::Part { .. } => return Ok(Some(at)),
                },
                Instruction::Fail => false,
            };
            let Some(way) = goes_on.then_some((next, at)).or_else(|| self.retreat(&mut retreats))
            else {
                return Ok(None);
            };
            (instruction, at) = way;
        }
    }

    fn retreat(&mut self, retreats: &mut Vec<Retreat>) -> Option<(usize, usize)> {
        loop {
            match retreats.pop()? {
                Retreat::Resume { instruction, at } => return Some((instruction, at)),
                Retreat::Restore { mark, old } => self.marks[mark] = old,
            }
        }
    }

    /// Sets a mark until the next retreat. This always succeeds.
    fn mark(&mut self, retreats: &mut Vec<Retreat>, mark: usize, new: Option<usize>) -> bool {
        retreats
            .push(Retreat::Restore { mark, old: std::mem::replace(&mut self.marks[mark], new) });
        true
    }

    fn is_made_again(&mut self, choice: usize, at: usize, goal: Goal) -> bool {
        self.work > WORK_BEFORE_REMEMBERING * (self.text.len() as u64 + 1)
            && matches!(goal, Goal::Whole { .. })
            && !self.regexp.reads_groups
            && !self.chosen.insert((choice, at))
    }

    /// The place from which a match goes on if `test` holds at `at`. Its part starts at `start`.
    fn try_part(&mut self, test: Trial, start: usize, at: usize) -> Outcome<Option<usize>> {
        Ok(match test {
            Trial::HasMatched { group } => self.group(group).map(|_| at),
            Trial::Ahead => self.run(start, at, Goal::Part { at: None })?.map(|_| at),
            Trial::Committed => self.run(start, at, Goal::Part { at: None })?,
            Trial::Behind { least, most } => {
                for length in least..=most.min(at) {
                    if self.run(start, at - length, Goal::Part { at: Some(at) })?.is_some() {
                        return Ok(Some(at));
                    }
                }
                None
            }
        })
    }

    /// The end of the copy of a group's text that starts at `at`, if there is one.
    fn after_copy(&mut self, group: usize, folds_case: bool, at: usize) -> Option<usize> {
        let own = &self.text[self.group(group)?];
        let is_alike =
            |(&a, &b): (&char, &char)| a == b || folds_case && cases(a).any(|it| it == b);
        let alike = own.iter().zip(&self.text[at..]).take_while(|&it| is_alike(it)).count();
        self.work += alike as u64 / LOOK_EVERY * LOOK_EVERY;
        (alike == own.len()).then_some(at + alike)
    }

    fn is_at(&self, edge: Edge, at: usize) -> bool {
        let (before, after) = (self.text[..at].last().copied(), self.text.get(at).copied());
        match edge {
            Edge::Start => before.is_none(),
            Edge::End => after.is_none(),
            Edge::LineStart => before.is_none_or(|c| c == '\n'),
            Edge::LineEnd => after.is_none_or(|c| c == '\n'),
            Edge::OfWord(is_wanted) => {
                (before.is_some_and(is_in_word) != after.is_some_and(is_in_word)) == is_wanted
            }
        }
    }

    /// Counts an instruction, and now and then looks to the keys and the limits.
    fn spend(&mut self, retreats: usize) -> Outcome<()> {
        self.work += 1;
        if !self.work.is_multiple_of(LOOK_EVERY) {
            return Ok(());
        }
        self.heap.charge(LOOK_EVERY as usize / 4);
        self.heap.check_size(retreats + self.chosen.len(), 2 * size_of::<Retreat>())?;
        if self.work > MOST_WORK + MOST_WORK_A_CHARACTER * self.text.len() as u64 {
            let message =
                "The regular expression was stopped, as it goes back over the text too often";
            return Err(Diagnostic::new(Problem::Unsupported, message).into());
        }
        if self.work < WORK_UNNOTICED { Ok(()) } else { self.heap.heed_alarm() }
    }
}
