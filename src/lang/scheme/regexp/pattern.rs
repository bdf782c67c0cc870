//! A regular expression as a tree.

use std::ops::RangeInclusive;
use std::rc::Rc;

pub enum Pattern {
    One(Rc<Class>),
    Edge(Edge),
    Row(Vec<Pattern>),
    Either(Vec<Pattern>),
    /// `most` is `None` if there is no limit. A greedy repetition tries more turns first.
    Repeated {
        part: Box<Pattern>,
        least: usize,
        most: Option<usize>,
        is_greedy: bool,
    },
    Group(usize, Box<Pattern>),
    /// The text that a group has matched. `least` is that group's least length.
    Again {
        group: usize,
        folds_case: bool,
        least: usize,
    },
    /// `(?>…)`, which keeps the first way in which its part matches.
    Committed(Box<Pattern>),
    /// `(?(TEST)THEN|ELSE)`. A lookahead or a lookbehind by itself is one whose branch may fail.
    If(Test, Box<[Pattern; 2]>),
}

pub enum Test {
    HasMatched(usize),
    Ahead(Box<Pattern>),
    Behind(Box<Pattern>),
}

#[derive(Clone, Copy)]
pub enum Edge {
    Start,
    End,
    LineStart,
    LineEnd,
    OfWord(bool),
}

/// A set of characters.
#[derive(Default)]
pub struct Class {
    pub ranges: Vec<RangeInclusive<char>>,
    /// Sets such as `\d`, each with whether its members are meant, or all others.
    pub named: Vec<(Named, bool)>,
    pub is_negated: bool,
    /// Whether a character is in `ranges` if its other case is.
    pub folds_case: bool,
}

pub type Named = fn(char) -> bool;

impl Class {
    pub fn has(&self, c: char) -> bool {
        let is_in_ranges = |c: char| self.ranges.iter().any(|range| range.contains(&c));
        let is_listed = is_in_ranges(c)
            || self.folds_case && cases(c).any(is_in_ranges)
            || self.named.iter().any(|(has, is_meant)| has(c) == *is_meant);
        is_listed != self.is_negated
    }
}

/// The upper and the lower case of a character, where those are single characters.
pub fn cases(c: char) -> impl Iterator<Item = char> {
    let (upper, lower) = (c.to_uppercase(), c.to_lowercase());
    let (has_upper, has_lower) = (upper.len() == 1, lower.len() == 1);
    upper.filter(move |_| has_upper).chain(lower.filter(move |_| has_lower))
}

pub fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

impl Pattern {
    pub fn empty() -> Pattern {
        Pattern::Row(vec![])
    }

    pub fn never() -> Pattern {
        Pattern::Either(vec![])
    }

    /// The fewest characters that a match has, and the most if there is a limit.
    pub fn lengths(&self) -> (usize, Option<usize>) {
        let of_any = |parts: &[Pattern]| {
            let wider = |(a, b): (usize, Option<usize>), (c, d): (usize, Option<usize>)| {
                (a.min(c), b.zip(d).map(|(b, d)| b.max(d)))
            };
            parts.iter().map(Pattern::lengths).reduce(wider).unwrap_or((1, Some(0)))
        };
        match self {
            Pattern::One(_) => (1, Some(1)),
            Pattern::Edge(_) => (0, Some(0)),
            Pattern::Row(parts) => {
                parts.iter().map(Pattern::lengths).fold((0, Some(0)), |(a, b), (c, d)| {
                    (a.saturating_add(c), b.zip(d).map(|(b, d)| b.saturating_add(d)))
                })
            }
            Pattern::Either(parts) => of_any(parts),
            Pattern::If(_, branches) => of_any(&branches[..]),
            Pattern::Repeated { part, least, most, .. } => {
                let (low, high) = part.lengths();
                (low.saturating_mul(*least), high.zip(*most).map(|(a, b)| a.saturating_mul(b)))
            }
            Pattern::Group(_, part) | Pattern::Committed(part) => part.lengths(),
            Pattern::Again { least, .. } => (*least, None),
        }
    }
}
