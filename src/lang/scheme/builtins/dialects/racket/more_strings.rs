//! `racket/string`.

use crate::lang::scheme::builtins::Type::{Lacking, Text};
use crate::lang::scheme::builtins::regexps::{self, Separator};
use crate::lang::scheme::builtins::{Arguments, Call, Entry, entry, strings, truth};
use crate::machine::{ANY, Outcome, Value};

pub(super) const ENTRIES: &[Entry] = &[
    entry("non-empty-string?", 1, 1, |c| truth(c.text(0).is_ok_and(|text| !text.is_empty()))),
    entry("string-contains?", 2, 2, |c| strings::contains(c, 0, 1)),
    entry("string-prefix?", 2, 2, |c| truth(c.text(0)?.starts_with(c.text(1)?))),
    entry("string-suffix?", 2, 2, |c| truth(c.text(0)?.ends_with(c.text(1)?))),
    entry("string-trim", 1, 2, |c| c.make_text(&trimmed(c)?)).with_keywords(&[
        "#:left?",
        "#:right?",
        "#:repeat?",
    ]),
    entry("string-split", 1, 2, split).with_keywords(&["#:trim?", "#:repeat?"]),
    entry("string-join", 1, 2, join).with_keywords(&[
        "#:before-first",
        "#:before-last",
        "#:after-last",
    ]),
    entry("string-append*", 1, ANY, |c| strings::joined(c, &c.spread()?, strings::string_of)),
    entry("string-replace", 3, 3, replace).with_keywords(&["#:all?"]),
    entry("string-normalize-spaces", 1, 3, |c| {
        c.make_text(&c.string(0)?.split_whitespace().collect::<Vec<_>>().join(" "))
    })
    .taking(&[Text, Lacking]),
];

fn is_asked(c: &Call, keyword: &str, default: bool) -> bool {
    c.keyword(keyword).map_or(default, |value| value != Value::Bool(false))
}

pub(super) fn named_string(c: &Call, keyword: &str) -> Outcome<Option<String>> {
    c.keyword(keyword).map(|value| strings::string_of(c, value)).transpose()
}

fn regexp_separator(c: &Call) -> Option<Separator> {
    Separator::of(*c.args.get(1)?, is_asked(c, "#:repeat?", false))
}

/// The string without white space at its ends, or without a separator at each.
fn trimmed(c: &Call) -> Outcome<String> {
    if let Some(separator) = regexp_separator(c) {
        let (text, ends) = (c.text(0)?, ["#:left?", "#:right?"].map(|end| is_asked(c, end, true)));
        return Ok(String::from_iter(&text[separator.trim(c, text, ends)?]));
    }
    let whole = c.string(0)?;
    let separator = (c.args.len() > 1).then(|| c.string(1)).transpose()?;
    let is_repeated = is_asked(c, "#:repeat?", false);
    let without_start = match &separator {
        _ if !is_asked(c, "#:left?", true) => &whole,
        None => whole.trim_start(),
        Some(separator) if is_repeated => whole.trim_start_matches(separator),
        Some(separator) => whole.strip_prefix(separator).unwrap_or(&whole),
    };
    let without_end = match &separator {
        _ if !is_asked(c, "#:right?", true) => &whole,
        None => whole.trim_end(),
        Some(separator) if is_repeated => whole.trim_end_matches(separator.as_str()),
        Some(separator) => whole.strip_suffix(separator).unwrap_or(&whole),
    };
    // Each end is matched by itself, and nothing is left if the two overlap.
    let start = whole.len() - without_start.len();
    Ok(without_end.get(start..).unwrap_or("").into())
}

fn split(c: &mut Call) -> Outcome<Value> {
    if let Some(separator) = regexp_separator(c) {
        let (text, ends) = (c.text(0)?, [is_asked(c, "#:trim?", true); 2]);
        let pieces = separator.split(c, text, separator.trim(c, text, ends)?)?;
        return strings::pieces(c, pieces.iter().map(String::as_str));
    }
    let text = if is_asked(c, "#:trim?", true) { trimmed(c)? } else { c.string(0)? };
    let separator = (c.args.len() > 1).then(|| c.string(1)).transpose()?;
    let (pieces, is_repeated): (Box<dyn Iterator<Item = &str>>, _) = match &separator {
        _ if text.is_empty() && separator.as_deref() != Some("") => return Ok(Value::Nil),
        None => (Box::new(text.split(char::is_whitespace)), true),
        Some(separator) => (Box::new(text.split(separator)), is_asked(c, "#:repeat?", false)),
    };
    // Separators in a row count as one, so an empty piece is left only at either end.
    let mut pieces = pieces.enumerate().peekable();
    let kept = std::iter::from_fn(|| {
        loop {
            let (index, piece) = pieces.next()?;
            if !is_repeated || !piece.is_empty() || index == 0 || pieces.peek().is_none() {
                return Some(piece);
            }
        }
    });
    strings::pieces(c, kept)
}

fn join(c: &mut Call) -> Outcome<Value> {
    let between = if c.args.len() == 2 { c.string(1)? } else { " ".into() };
    let before_last = named_string(c, "#:before-last")?.unwrap_or(between.clone());
    let items = c.list(0)?;
    let mut text = named_string(c, "#:before-first")?.unwrap_or_default();
    for (index, &item) in items.iter().enumerate() {
        if index > 0 {
            text += if index + 1 == items.len() { &before_last } else { &between };
        }
        text += &strings::string_of(c, item)?;
        c.heap.check_size(text.len(), size_of::<char>())?;
    }
    text += &named_string(c, "#:after-last")?.unwrap_or_default();
    c.make_text(&text)
}

fn replace(c: &mut Call) -> Outcome<Value> {
    if regexps::source(c.args[1]).is_some() {
        let (text, insert) = (c.text(0)?, regexps::quoted_insert(&c.string(2)?));
        let is_all = is_asked(c, "#:all?", true);
        return c.make_text(&regexps::replaced(
            c,
            &regexps::argument(c, 1)?,
            text,
            &insert,
            is_all,
        )?);
    }
    let (text, old, new) = (c.string(0)?, c.string(1)?, c.string(2)?);
    let count = if is_asked(c, "#:all?", true) { text.matches(&old).count() } else { 1 };
    c.heap.check_size(count, new.len())?;
    c.make_text(&text.replacen(&old, &new, count))
}
