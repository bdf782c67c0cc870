//! Calling, forcing, output, errors and the clock.

use super::*;
use crate::lang::scheme::write::{self, Style};
use crate::machine::MAX_PRINTED;

pub const ENTRIES: &[Entry] = &[
    entry("apply", 2, ANY, |c| {
        let last = c.args.len() - 1;
        c.list(last)?;
        Ok(c.heap.list_onto(&c.args[..last], c.args[last]))
    })
    .then(Action::Apply),
    entry("identity identity-procedure", 1, 1, |c| Ok(c.args[0])),
    entry("void", 0, ANY, |_| Ok(Value::Void)).with(Effect::MakesVoid),
    entry("force", 1, 1, |c| Ok(c.args[0])).then(Action::Force),
    entry("make-promise", 1, 1, |c| Ok(Value::Promise(c.heap.allocate([c.args[0]]).start)))
        .with(Effect::Mutates),
    entry("promise?", 1, 1, |c| truth(matches!(c.args[0], Value::Promise(_)))),
    entry("stream-car stream-first", 1, 1, |c| stream_part(c, 0)),
    entry("stream-cdr stream-rest", 1, 1, |c| stream_part(c, 1)).then(Action::Force),
    entry("stream-pair?", 1, 1, |c| {
        truth(
            matches!(c.args[0], Value::Pair(pair) if matches!(c.heap.cdr(pair), Value::Promise(_))),
        )
    }),
    entry("stream stream-append", 0, ANY, no_stream).with(Effect::Mutates),
    entry("list->stream", 1, 1, no_stream).with(Effect::Mutates),
    entry("stream-map", 2, ANY, no_stream).with(Effect::Mutates),
    entry("stream-filter", 2, 2, no_stream).with(Effect::Mutates),
    entry("stream->list", 1, 2, no_stream),
    entry("stream-length", 1, 1, no_stream),
    entry("stream-head stream-tail stream-ref stream-for-each", 2, 2, no_stream),
    entry("display write-string write-char", 1, 2, |c| show(c, Style::Display, "")),
    entry("displayln", 1, 2, |c| show(c, Style::Display, "\n")),
    entry("write", 1, 2, |c| show(c, Style::Write, "")),
    entry("write-line writeln", 1, 2, |c| show(c, Style::Write, "\n")),
    entry("print", 1, 2, |c| show(c, result_style(c), "")),
    entry("println", 1, 2, |c| show(c, result_style(c), "\n")),
    entry("newline", 0, 1, |c| put(c, "\n")),
    entry("fresh-line", 0, 1, |c| put(c, if c.world.is_at_line_start() { "" } else { "\n" })),
    entry("current-output-port", 0, 0, |_| Ok(Value::Symbol(Symbol::new("console")))),
    entry("flush-output flush-output-port", 0, 1, |_| Ok(Value::Void)),
    entry("printf", 1, ANY, |c| put(c, &formatted(c, 0)?)),
    entry("format", 1, ANY, |c| match c.args {
        [Value::Bool(true), _, ..] => put(c, &formatted(c, 1)?),
        [Value::Bool(false), _, ..] => c.make_text(&formatted(c, 1)?),
        _ => c.make_text(&formatted(c, 0)?),
    }),
    entry("error", 1, ANY, |c| Err(fault(error_message(c)?))),
    entry("assert", 1, ANY, |c| match c.args {
        [Value::Bool(false), details @ ..] => {
            Err(fault(with_irritants(c, "Assertion failed".into(), details)))
        }
        _ => Ok(Value::Void),
    }),
    entry(
        "runtime real-time current-time current-milliseconds current-inexact-milliseconds",
        0,
        0,
        |c| Ok(Value::Int(c.steps as i64)),
    ),
];

/// A list serves as a stream that is already forced.
fn stream_part(c: &Call, offset: u32) -> Outcome<Value> {
    let Value::Pair(pair) = c.args[0] else {
        return Err(c.wrong("a stream that is not empty", c.args[0]));
    };
    Ok(c.heap.cell(pair.start + offset))
}

fn no_stream(c: &mut Call) -> Outcome<Value> {
    let at_fault = c
        .args
        .iter()
        .copied()
        .find(|value| !value.is_procedure() && !matches!(value, Value::Pair(_)));
    Err(c.wrong("a stream with enough items", at_fault.unwrap_or(Value::Nil)))
}

fn result_style(c: &Call) -> Style {
    if c.dialect.prints_expressions() { Style::Expression } else { Style::Write }
}

pub fn displayed(c: &Call, value: Value) -> String {
    write::text(c.dialect, c.inspector(), value, Style::Display, MAX_PRINTED)
}

fn put(c: &mut Call, text: &str) -> Outcome<Value> {
    c.output.push_str(text);
    Ok(Value::Void)
}

fn show(c: &mut Call, style: Style, end: &str) -> Outcome<Value> {
    put(c, &(write::text(c.dialect, c.inspector(), c.args[0], style, MAX_PRINTED) + end))
}

/// The argument at `index` as a format string, with those after it filled in.
fn formatted(c: &Call, index: usize) -> Outcome<String> {
    let (pattern, mut values) = (c.string(index)?, c.args[index + 1..].iter());
    let mismatch = || c.wrong("one value for each ~a, ~s or ~v in its format", c.args[index]);
    let (mut text, mut chars) = (String::new(), pattern.chars());
    while let Some(each) = chars.next() {
        let style = match if each == '~' {
            chars.next().map(|letter| letter.to_ascii_lowercase())
        } else {
            None
        } {
            Some('a' | 'c' | 'd') => Style::Display,
            Some('s') => Style::Write,
            Some('v' | 'e') => result_style(c),
            Some('n' | '%') => {
                text.push('\n');
                continue;
            }
            Some('~') | None => {
                text.push(each);
                continue;
            }
            Some(_) => return Err(mismatch()),
        };
        text += &write::text(
            c.dialect,
            c.inspector(),
            *values.next().ok_or_else(mismatch)?,
            style,
            MAX_PRINTED,
        );
        c.heap.check_size(text.len(), size_of::<char>())?;
    }
    values.next().map_or(Ok(text), |_| Err(mismatch()))
}

fn with_irritants(c: &Call, mut message: String, irritants: &[Value]) -> String {
    const LONGEST: usize = 1000;
    let is_teaching = c.dialect.is_teaching();
    for &irritant in irritants.iter().take(100) {
        message += if is_teaching { "" } else { " " };
        let is_words = is_teaching && matches!(irritant, Value::Text(_));
        message +=
            &if is_words { displayed(c, irritant) } else { c.inspector().write(irritant, LONGEST) };
    }
    message
}

fn error_message(c: &Call) -> Outcome<String> {
    let dialect = c.dialect;
    Ok(match c.args {
        [Value::Symbol(who), Value::Text(_), ..] if dialect == Writing::Racket => {
            format!("{who}: {}", formatted(c, 1)?)
        }
        [Value::Symbol(who), words @ Value::Text(_), rest @ ..] => {
            let colon = if dialect.is_teaching() { ":" } else { "" };
            with_irritants(c, format!("{who}{colon} {}", displayed(c, *words)), rest)
        }
        _ => with_irritants(c, displayed(c, c.args[0]), &c.args[1..]),
    })
}
