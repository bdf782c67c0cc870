//! Output, and the strings that `format` fills in. There is one port, which is the console.

use super::Type::{Any, Character, Lacking, Port, Text};
use super::*;
use crate::lang::scheme::write::{self, Style};
use crate::machine::MAX_PRINTED;

pub const ENTRIES: &[Entry] = &[
    entry("display", 1, 2, |c| show(c, Style::Display, "")).taking(&[Any, Port]),
    entry("displayln", 1, 2, |c| show(c, Style::Display, "\n")).taking(&[Any, Port]),
    entry("write-string", 1, 4, |c| show(c, Style::Display, "")).taking(&[Text, Port, Lacking]),
    entry("write-char", 1, 2, |c| show(c, Style::Display, "")).taking(&[Character, Port]),
    entry("write", 1, 2, |c| show(c, Style::Write, "")).taking(&[Any, Port]),
    entry("write-line writeln", 1, 2, |c| show(c, Style::Write, "\n")).taking(&[Any, Port]),
    entry("print", 1, 2, |c| show(c, result_style(c), "")).taking(&[Any, Port]),
    entry("println", 1, 2, |c| show(c, result_style(c), "\n")).taking(&[Any, Port]),
    entry("newline", 0, 1, |c| put(c, "\n")).taking(&[Port]),
    entry("fresh-line", 0, 1, |c| put(c, if c.world.is_at_line_start() { "" } else { "\n" }))
        .taking(&[Port]),
    entry("flush-output flush-output-port", 0, 1, |_| Ok(Value::Void)).taking(&[Port]),
    entry("current-output-port", 0, 1, |_| Ok(Value::Singleton(Singleton::OutputPort)))
        .taking(&[Lacking]),
    entry("eof-object?", 1, 1, |c| truth(c.args[0] == Value::Singleton(Singleton::EndOfFile))),
    entry("printf", 1, ANY, |c| put(c, &formatted(c, 0)?)),
    entry("format", 1, ANY, |c| c.make_text(&formatted(c, 0)?)),
];

fn result_style(c: &Call) -> Style {
    if c.dialect.prints_expressions() { Style::Expression } else { Style::Write }
}

fn written(c: &Call, value: Value, style: Style) -> String {
    write::text(c.dialect, c.inspector(), value, style, MAX_PRINTED)
}

pub fn displayed(c: &Call, value: Value) -> String {
    written(c, value, Style::Display)
}

pub fn put(c: &mut Call, text: &str) -> Outcome<Value> {
    c.output.push_str(text);
    Ok(Value::Void)
}

fn show(c: &mut Call, style: Style, end: &str) -> Outcome<Value> {
    let text = if let Value::Big(_) = c.args[0]
        && let number @ Number::Integer(_) = &*c.number(0)?
    {
        strings::in_decimal(c, c.dialect, number)?
    } else {
        written(c, c.args[0], style)
    };
    put(c, &(text + end))
}

/// The argument at `index` as a format string, with those after it filled in.
pub fn formatted(c: &Call, index: usize) -> Outcome<String> {
    let pattern = c.string(index)?;
    let mismatch = || c.wrong("one value for each ~a, ~s or ~v in its format", c.args[index]);
    let mut values = c.args[index + 1..].iter().copied();
    let mut text = String::new();
    let mut rest = pattern.as_str();
    while let Some((before, after)) = rest.split_once('~') {
        text += before;
        // `~.a` may cut a long value short, and is otherwise `~a`.
        let mut chars = after.strip_prefix('.').unwrap_or(after).chars();
        let directive = chars.next().ok_or_else(mismatch)?.to_ascii_lowercase();
        rest = chars.as_str();
        match directive {
            'n' | '%' => text.push('\n'),
            '~' => text.push('~'),
            _ if directive.is_whitespace() => rest = rest.trim_start(),
            _ => text += &directed(c, directive, values.next().ok_or_else(mismatch)?)?,
        }
        c.heap.check_size(text.len(), size_of::<char>())?;
    }
    values.next().map_or(Ok(text + rest), |_| Err(mismatch()))
}

fn directed(c: &Call, directive: char, value: Value) -> Outcome<String> {
    let in_radix = |radix| {
        let digits = c.heap.number(value).and_then(|number| strings::in_radix(&number, radix));
        digits.ok_or_else(|| c.wrong(&format!("an exact number for ~{directive}"), value))
    };
    match directive {
        'a' => Ok(displayed(c, value)),
        'd' if c.dialect == Writing::Mit => Ok(displayed(c, value)),
        's' => Ok(written(c, value, Style::Write)),
        'v' | 'e' => Ok(written(c, value, result_style(c))),
        'c' if let Value::Char(character) = value => Ok(character.into()),
        'c' => Err(c.wrong("a character for ~c", value)),
        'b' => in_radix(2),
        'o' => in_radix(8),
        'x' => in_radix(16),
        _ => Err(fault(format!("{}: ~{directive} is not a directive", c.name))),
    }
}
