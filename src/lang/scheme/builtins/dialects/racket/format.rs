//! `racket/format`, and numbers that are written to a given number of decimal places.

use dashu_base::Abs;
use dashu_ratio::RBig;

use super::more_strings::named_string;
use crate::lang::scheme::builtins::Type::{Any, Lacking, OutputPort};
use crate::lang::scheme::builtins::{
    Arguments, Call, Entry, entry, lacking, numbers, output, printing,
};
use crate::lang::scheme::numerals::split_at_point;
use crate::lang::scheme::write::Style;
use crate::machine::{ANY, Flaw, Outcome, Value, fault};

const LAYOUT: &[&str] = &[
    "#:separator",
    "#:width",
    "#:min-width",
    "#:max-width",
    "#:limit-marker",
    "#:align",
    "#:pad-string",
];

pub(super) const ENTRIES: &[Entry] = &[
    entry("~a", 0, ANY, |c| laid_out(c, Style::Display)).with_keywords(LAYOUT),
    entry("~s", 0, ANY, |c| laid_out(c, Style::Write)).with_keywords(LAYOUT),
    entry("~v", 0, ANY, |c| laid_out(c, output::result_style(c))).with_keywords(LAYOUT),
    entry("~r", 1, 1, rounded).with_keywords(&["#:precision", "#:min-width", "#:pad-string"]),
    entry("real->decimal-string", 1, 2, |c| {
        let places = if c.args.len() == 2 { c.count(1)? } else { 2 };
        let Decimal { sign, whole, fraction } = decimal(c, places, Ties::ToEven)?;
        c.make_text(&format!("{sign}{whole}.{fraction}"))
    }),
    entry("pretty-print eopl:pretty-print", 1, 3, |c| {
        if c.dialect.is_teaching() {
            return Err(lacking(c, "a teaching language's values"));
        }
        on_one_line(c, output::result_style(c))
    })
    .taking(&[Any, OutputPort, Lacking]),
    entry("pretty-display", 1, 2, |c| on_one_line(c, Style::Display)).taking(&[Any, OutputPort]),
    entry("pretty-write", 1, 2, |c| on_one_line(c, Style::Write)).taking(&[Any, OutputPort]),
];

fn on_one_line(c: &mut Call, style: Style) -> Outcome<Value> {
    const COLUMNS: usize = 79;
    let text = printing::written(c, c.args[0], style);
    if text.chars().count() > COLUMNS && c.args[0].cells().is_some() {
        return Err(lacking(c, "a value that needs several lines"));
    }
    output::put_to(c, output::port_at(c, 1), &(text + "\n"))
}

fn named_count(c: &Call, keyword: &str) -> Outcome<Option<usize>> {
    let Some(value) = c.keyword(keyword) else { return Ok(None) };
    if let Value::Int(count @ 0..) = value {
        return Ok(Some(count.try_into().unwrap_or(usize::MAX)));
    }
    Err(c.unfit(Flaw::Not("a natural number"), &format!("a natural number for {keyword}"), value))
}

/// `count` copies of the `#:pad-string`, which must be one character.
fn padding(c: &Call, count: usize) -> Outcome<String> {
    let pad = named_string(c, "#:pad-string")?.unwrap_or(" ".into());
    if pad.chars().count() != 1 {
        return Err(lacking(c, "padding of other than one character"));
    }
    c.heap.check_size(count, size_of::<char>())?;
    Ok(pad.repeat(count))
}

fn laid_out(c: &mut Call, style: Style) -> Outcome<Value> {
    let (separator, marker) = if style == Style::Display { ("", "") } else { (" ", "...") };
    let separator = named_string(c, "#:separator")?.unwrap_or(separator.into());
    let marker = named_string(c, "#:limit-marker")?.unwrap_or(marker.into());
    let mut text = String::new();
    for (index, &value) in c.args.iter().enumerate() {
        text += if index > 0 { &separator } else { "" };
        text += &printing::written(c, value, style);
        c.heap.check_size(text.len(), size_of::<char>())?;
    }
    let width = named_count(c, "#:width")?;
    if let Some(most) = named_count(c, "#:max-width")?.or(width)
        && text.chars().count() > most
    {
        let kept = most.checked_sub(marker.chars().count());
        let kept = kept.ok_or_else(|| {
            fault(format!("{}: the marker is wider than the text may be", c.name))
        })?;
        text = text.chars().take(kept).chain(marker.chars()).collect();
    }
    let least = named_count(c, "#:min-width")?.or(width).unwrap_or(0);
    let spare = least.saturating_sub(text.chars().count());
    let before = match c.keyword("#:align") {
        None => 0,
        Some(Value::Symbol(side)) if side.as_str() == "left" => 0,
        Some(Value::Symbol(side)) if side.as_str() == "center" => spare / 2,
        Some(Value::Symbol(side)) if side.as_str() == "right" => spare,
        Some(other) => return Err(c.wrong("'left, 'center or 'right", other)),
    };
    c.make_text(&[padding(c, before)?, text, padding(c, spare - before)?].concat())
}

fn rounded(c: &mut Call) -> Outcome<Value> {
    const USUAL_PLACES: Value = Value::Int(6);
    let precision = c.keyword("#:precision").unwrap_or(USUAL_PLACES);
    let (places, is_exactly) = match (precision, c.heap.items(precision).as_deref()) {
        (Value::Int(places @ 0..), _) => (places, false),
        (_, Some(&[Value::Symbol(mark), Value::Int(places @ 0..)])) if mark.as_str() == "=" => {
            (places, true)
        }
        _ => return Err(c.wrong("a precision such as 2 or '(= 2)", precision)),
    };
    let places = places.try_into().unwrap_or(usize::MAX);
    let Decimal { sign, whole, fraction } = decimal(c, places, Ties::Away)?;
    let digits = match fraction.trim_end_matches('0') {
        _ if is_exactly => format!("{whole}.{fraction}"),
        "" => whole,
        fraction => format!("{whole}.{fraction}"),
    };
    let spare = named_count(c, "#:min-width")?.unwrap_or(0).saturating_sub(digits.len());
    c.make_text(&format!("{sign}{}{digits}", padding(c, spare)?))
}

struct Decimal {
    sign: &'static str,
    whole: String,
    fraction: String,
}

#[derive(PartialEq)]
enum Ties {
    Away,
    ToEven,
}

/// The first argument in decimal, rounded to `places` places.
fn decimal(c: &Call, places: usize, ties: Ties) -> Outcome<Decimal> {
    let scaled = numbers::scaled(c, places)?;
    let is_negative =
        scaled < RBig::ZERO || matches!(c.args[0], Value::Float(x) if x.is_sign_negative());
    let is_tie = *scaled.denominator() == 2u8.into();
    let mut nearest = scaled.abs().round();
    if is_tie && ties == Ties::ToEven && &nearest % 2 != 0 {
        nearest -= 1;
    }
    let (whole, fraction) = split_at_point(&nearest.to_string(), places);
    Ok(Decimal { sign: if is_negative { "-" } else { "" }, whole, fraction })
}
