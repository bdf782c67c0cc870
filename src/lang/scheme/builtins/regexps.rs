//! Racket's procedures on regular expressions. Where one is wanted, a string stands for its `#rx`.

use std::ops::Range;

use super::Type::{Any, Lacking, Text};
use super::{Arguments, Call, Entry, Type, Writing, by_rules, entry, lacking, ports, truth};
use crate::lang::scheme::escapes;
use crate::lang::scheme::regexp::search::Search;
use crate::lang::scheme::regexp::{self, Groups, Regexp};
use crate::machine::{Outcome, Value};
use crate::syntax::{Problem, Singleton, Symbol};

const WITH_RANGE: &[Type] = &[Any, Any, Any, Any, Lacking];

pub(super) const ENTRIES: &[Entry] = &[
    entry("regexp pregexp", 1, 2, |c| {
        let (text, is_perls) = (c.string(0)?, c.name.as_str() == "pregexp");
        compiled(c, &text, is_perls)?;
        Ok(Value::Singleton(Singleton::Regexp { text: Symbol::new(&text), is_perls }))
    })
    .taking(&[Text, Lacking]),
    entry("regexp?", 1, 1, |c| truth(source(c.args[0]).is_some())),
    entry("pregexp?", 1, 1, |c| truth(matches!(source(c.args[0]), Some((_, true))))),
    entry("regexp-quote", 1, 2, |c| match (regexp::quoted(&c.string(0)?), c.args) {
        (quoted, [_, Value::Bool(false)]) => c.make_text(&format!("(?i:{quoted})")),
        (quoted, _) => c.make_text(&quoted),
    }),
    entry("regexp-replace-quote", 1, 1, |c| c.make_text(&quoted_insert(&c.string(0)?))),
    entry("regexp-match?", 2, 6, |c| truth(!Found::of(c, Count::First)?.matches.is_empty()))
        .taking(WITH_RANGE),
    entry("regexp-match-exact?", 2, 2, |c| {
        let Found { matches, within } = Found::of(c, Count::First)?;
        truth(matches.first().is_some_and(|groups| groups[0] == Some(within)))
    }),
    entry("regexp-match", 2, 6, |c| first(c, piece)).taking(WITH_RANGE),
    entry("regexp-match-positions", 2, 6, |c| first(c, positions)).taking(WITH_RANGE),
    entry("regexp-match*", 2, 5, |c| each(c, piece))
        .taking(WITH_RANGE)
        .with_keywords(&["#:match-select"]),
    entry("regexp-match-positions*", 2, 5, |c| each(c, positions)).taking(WITH_RANGE),
    entry("regexp-split", 2, 5, |c| gaps(c, Count::All)).taking(WITH_RANGE),
    entry("regexp-replace", 3, 4, |c| replace(c, false)).taking(&[Any, Any, Any, Lacking]),
    entry("regexp-replace*", 3, 6, |c| replace(c, true)).taking(&[Any, Any, Any, Lacking]),
    // For the rules that call a procedure on each match.
    entry("%matches", 2, 2, |c| with_groups(c, Count::All)),
    entry("%replaced-matches", 2, 2, |c| with_groups(c, Count::Replaced)),
    entry("%replaced-gaps", 2, 2, |c| gaps(c, Count::Replaced)),
    entry("%first-matches", 2, 2, |c| with_groups(c, Count::First)),
    entry("%first-gaps", 2, 2, |c| gaps(c, Count::First)),
    by_rules("%spliced", 3, 3),
];

#[derive(Clone, Copy)]
enum Count {
    First,
    All,
    /// As `regexp-replace*` counts, which passes over a character after an empty match.
    Replaced,
}

/// The matches of a call's first argument in its second, between any positions that follow.
struct Found {
    matches: Vec<Groups>,
    within: Range<usize>,
}

/// Makes a value of the part of the call's string that a group has matched.
type Maker = fn(&mut Call, Range<usize>) -> Outcome<Value>;

/// The text of a regular expression, and whether it has Perl's syntax.
pub fn source(value: Value) -> Option<(&'static str, bool)> {
    let Value::Singleton(Singleton::Regexp { text, is_perls }) = value else { return None };
    Some((text.as_str(), is_perls))
}

pub fn compiled(c: &Call, text: &str, is_perls: bool) -> Outcome<Regexp> {
    c.heap.charge(text.len());
    Regexp::new(text, is_perls).map_err(|error| match error.problem {
        Problem::Unsupported => error.into(),
        _ => {
            let who = if is_perls { "pregexp" } else { "regexp" };
            let pattern = escapes::quoted(text.chars(), '"', Writing::Racket);
            c.announce(format!("{who}: {}\n  pattern: {pattern}", error.message))
        }
    })
}

/// The regular expression at `index`, or the one that a string there stands for.
pub fn argument(c: &Call, index: usize) -> Outcome<Regexp> {
    match (source(c.args[index]), c.string(index)) {
        (Some((text, is_perls)), _) => compiled(c, text, is_perls),
        (None, Ok(text)) => compiled(c, &text, false),
        (None, Err(_)) => Err(c.wrong_at(index, "a regular expression or a string")),
    }
}

impl Found {
    fn of(c: &Call, count: Count) -> Outcome<Found> {
        let (regexp, text) = (argument(c, 0)?, subject(c)?);
        let within = match c.args {
            [_, _, _, Value::Bool(false)] => c.position(2, text.len() + 1)?..text.len(),
            _ => c.part(2, text.len())?,
        };
        Found::within(c, &regexp, text, within, count)
    }

    fn within(
        c: &Call,
        regexp: &Regexp,
        text: &[char],
        within: Range<usize>,
        count: Count,
    ) -> Outcome<Found> {
        let mut search = Search::new(regexp, &text[within.clone()], c.heap);
        let mut matches = match count {
            Count::First => Vec::from_iter(search.first()?),
            Count::All => search.all(true)?,
            Count::Replaced => search.all(false)?,
        };
        for group in matches.iter_mut().flatten().flatten() {
            *group = group.start + within.start..group.end + within.start;
        }
        Ok(Found { matches, within })
    }

    fn wholes(&self) -> impl Iterator<Item = Range<usize>> {
        self.matches.iter().filter_map(|groups| groups[0].clone())
    }

    /// What lies before, between and after the matches.
    fn gaps(&self) -> Vec<Range<usize>> {
        let starts = [self.within.start].into_iter().chain(self.wholes().map(|it| it.end));
        let ends = self.wholes().map(|it| it.start).chain([self.within.end]);
        starts.zip(ends).map(|(start, end)| start..end).collect()
    }
}

fn subject<'a>(c: &'a Call) -> Outcome<&'a [char]> {
    if ports::is_input(c.args[1]) {
        return Err(lacking(c, "a port"));
    }
    c.text(1)
}

fn piece(c: &mut Call, range: Range<usize>) -> Outcome<Value> {
    c.make_text(&String::from_iter(&c.text(1)?[range]))
}

fn positions(c: &mut Call, range: Range<usize>) -> Outcome<Value> {
    Ok(c.heap.cons(Value::Int(range.start as i64), Value::Int(range.end as i64)))
}

/// A list of what `make` makes of each range, with false for a group that has not matched.
fn listed(
    c: &mut Call,
    ranges: impl IntoIterator<Item = Option<Range<usize>>>,
    make: Maker,
) -> Outcome<Value> {
    let mut items = vec![];
    for range in ranges {
        c.heap.check_growth()?;
        items.push(range.map_or(Ok(Value::Bool(false)), |range| make(c, range))?);
    }
    c.make_list(&items)
}

fn first(c: &mut Call, make: Maker) -> Outcome<Value> {
    let groups = Found::of(c, Count::First)?.matches.pop();
    groups.map_or(Ok(Value::Bool(false)), |groups| listed(c, groups, make))
}

fn each(c: &mut Call, make: Maker) -> Outcome<Value> {
    if c.keyword("#:match-select").is_some() {
        return Err(lacking(c, "both positions and #:match-select"));
    }
    listed(c, Found::of(c, Count::All)?.wholes().map(Some), make)
}

fn gaps(c: &mut Call, count: Count) -> Outcome<Value> {
    listed(c, Found::of(c, count)?.gaps().into_iter().map(Some), piece)
}

fn with_groups(c: &mut Call, count: Count) -> Outcome<Value> {
    let matches = Found::of(c, count)?.matches.into_iter();
    let lists = matches.map(|groups| listed(c, groups, piece)).collect::<Outcome<Vec<_>>>()?;
    c.make_list(&lists)
}

fn replace(c: &mut Call, is_all: bool) -> Outcome<Value> {
    let (regexp, text) = (argument(c, 0)?, c.text(1)?);
    let insert = c.string(2).map_err(|_| c.wrong_at(2, "a string or a procedure"))?;
    let replaced = replaced(c, &regexp, text, &insert, is_all)?;
    c.make_text(&replaced)
}

/// `text` with `insert` in place of its first match, or of each.
pub fn replaced(
    c: &Call,
    regexp: &Regexp,
    text: &[char],
    insert: &str,
    is_all: bool,
) -> Outcome<String> {
    let count = if is_all { Count::Replaced } else { Count::First };
    let (found, mut result) =
        (Found::within(c, regexp, text, 0..text.len(), count)?, String::new());
    for (index, gap) in found.gaps().into_iter().enumerate() {
        result.extend(&text[gap]);
        if let Some(groups) = found.matches.get(index) {
            add_insert(&mut result, insert, text, groups);
        }
        c.heap.check_size(result.len(), size_of::<char>())?;
    }
    Ok(result)
}

/// The insert that stands for just `text`.
pub fn quoted_insert(text: &str) -> String {
    text.replace('\\', r"\\").replace('&', r"\&")
}

/// Adds `insert`, in which `&` is the whole match and `\1` its first group. `\&` and `\\` are those
/// characters, and `\$` is nothing.
fn add_insert(result: &mut String, insert: &str, text: &[char], groups: &Groups) {
    let mut rest = insert.chars().peekable();
    while let Some(next) = rest.next() {
        if next == '\\'
            && let Some(escaped) = rest.next_if(|c| r"&\$".contains(*c))
        {
            result.extend((escaped != '$').then_some(escaped));
        } else if next == '\\' || next == '&' {
            let digits =
                std::iter::from_fn(|| rest.next_if(|c| next == '\\' && c.is_ascii_digit()));
            let digits = digits.filter_map(|digit| digit.to_digit(10));
            let group =
                digits.fold(0usize, |n, digit| n.saturating_mul(10).saturating_add(digit as usize));
            result.extend(groups.get(group).cloned().flatten().map_or(&[][..], |it| &text[it]));
        } else {
            result.push(next);
        }
    }
}

/// A regular expression as the separator of `string-trim` or `string-split`.
pub struct Separator {
    pattern: String,
    is_perls: bool,
}

impl Separator {
    pub fn of(value: Value, is_repeated: bool) -> Option<Separator> {
        let (text, is_perls) = source(value)?;
        Some(Separator {
            pattern: format!("(?:{text}){}", if is_repeated { "+" } else { "" }),
            is_perls,
        })
    }

    /// What is left of `text` without a separator at its start, if `left`, and at its end, if `right`.
    pub fn trim(&self, c: &Call, text: &[char], [left, right]: [bool; 2]) -> Outcome<Range<usize>> {
        let find = |is_asked: bool, pattern: String| -> Outcome<_> {
            let regexp = compiled(c, &pattern, self.is_perls)?;
            let found = if is_asked { Search::new(&regexp, text, c.heap).first()? } else { None };
            Ok(found.and_then(|groups| groups[0].clone()))
        };
        let start = find(left, format!("^{}", self.pattern))?.map_or(0, |it| it.end);
        let end = find(right, format!("{}$", self.pattern))?.map_or(text.len(), |it| it.start);
        Ok(start..end.max(start))
    }

    pub fn split(&self, c: &Call, text: &[char], within: Range<usize>) -> Outcome<Vec<String>> {
        let regexp = compiled(c, &self.pattern, self.is_perls)?;
        let gaps = Found::within(c, &regexp, text, within, Count::All)?.gaps();
        let is_nothing = matches!(&gaps[..], [only] if only.is_empty());
        Ok(gaps
            .into_iter()
            .filter(|_| !is_nothing)
            .map(|gap| String::from_iter(&text[gap]))
            .collect())
    }
}
