//! Output, and the strings that `format` fills in.

use super::Type::{Any, Character, OutputPort, Text};
use super::ports::{self, OutputString};
use super::printing::{self, displayed, written};
use super::{Arguments, Call, Entry, Writing, entry, lacking, strings};
use crate::lang::scheme::write::Style;
use crate::machine::{ANY, Effect, Flaw, Outcome, Value};
use crate::syntax::{Number, Singleton};

pub const ENTRIES: &[Entry] = &[
    entry("display", 1, 2, |c| show(c, Style::Display, "")).taking(&[Any, OutputPort]),
    entry("displayln", 1, 2, |c| show(c, Style::Display, "\n")).taking(&[Any, OutputPort]),
    entry("write-string", 1, 4, |c| write_string(c).map(|_| Value::Void))
        .taking(&[Text, OutputPort, Any]),
    entry("write-char", 1, 2, |c| show(c, Style::Display, "")).taking(&[Character, OutputPort]),
    entry("write write-simple", 1, 2, |c| show(c, Style::Write, "")).taking(&[Any, OutputPort]),
    entry("write-line writeln", 1, 2, |c| show(c, Style::Write, "\n")).taking(&[Any, OutputPort]),
    entry("print", 1, 2, |c| show(c, result_style(c), "")).taking(&[Any, OutputPort]),
    entry("println", 1, 2, |c| show(c, result_style(c), "\n")).taking(&[Any, OutputPort]),
    entry("write-shared", 1, 2, |c| show(c, Style::Shared, ""))
        .taking(&[Any, OutputPort])
        .with(Effect::ComparesIdentity),
    entry("newline", 0, 1, |c| put_to(c, port_at(c, 0), "\n")).taking(&[OutputPort]),
    entry("fresh-line", 0, 1, |c| {
        let is_at_start = match OutputString::of(c.heap, port_at(c, 0)) {
            Some(port) => port.is_at_line_start(c.heap),
            None => c.world.is_at_line_start(),
        };
        put_to(c, port_at(c, 0), if is_at_start { "" } else { "\n" })
    })
    .taking(&[OutputPort]),
    entry("flush-output flush-output-port", 0, 1, |_| Ok(Value::Void)).taking(&[OutputPort]),
    entry("printf", 1, ANY, |c| put(c, &formatted(c, 0)?)),
    entry("fprintf", 2, ANY, |c| put_to(c, c.args[0], &formatted(c, 1)?)),
    entry("eprintf", 1, ANY, |c| {
        put_to(c, ports::current(c, Singleton::ErrorPort), &formatted(c, 0)?)
    }),
    entry("format", 1, ANY, |c| c.make_text(&formatted(c, 0)?)),
];

pub fn result_style(c: &Call) -> Style {
    printing::of_call(c).of_results()
}

pub fn put(c: &mut Call, text: &str) -> Outcome<Value> {
    put_to(c, ports::current(c, Singleton::OutputPort), text)
}

/// The port in the optional argument at `index`, or else the current output port.
pub fn port_at(c: &Call, index: usize) -> Value {
    c.args.get(index).copied().unwrap_or_else(|| ports::current(c, Singleton::OutputPort))
}

pub fn put_to(c: &mut Call, port: Value, text: &str) -> Outcome<Value> {
    if !super::contracts::is_output(port) || !ports::is_open(c.heap, port) {
        return Err(c.wrong("an open output port", port));
    }
    match OutputString::of(c.heap, port) {
        Some(port) => port.write(c, text)?,
        // MIT Scheme has one console for output and errors. Racket's error port is separate.
        None if port == Value::Singleton(Singleton::ErrorPort) && c.dialect != Writing::Mit => {
            return Err(lacking(c, "the console's error port"));
        }
        None => c.output.push_str(text),
    }
    Ok(Value::Void)
}

/// Writes a string, or the part between an optional start and end. Returns the length written.
pub fn write_string(c: &mut Call) -> Outcome<usize> {
    let text = String::from_iter(&c.text(0)?[c.part(2, c.text(0)?.len())?]);
    put_to(c, port_at(c, 1), &text)?;
    Ok(text.chars().count())
}

fn show(c: &mut Call, style: Style, end: &str) -> Outcome<Value> {
    let text = if let Value::Big(_) = c.args[0]
        && let number @ Number::Integer(_) = &*c.number(0)?
    {
        strings::in_decimal(c, c.dialect, number)?
    } else {
        written(c, c.args[0], style)
    };
    put_to(c, port_at(c, 1), &(text + end))
}

/// The argument at `index` as a format string, with those after it filled in.
pub fn formatted(c: &Call, index: usize) -> Outcome<String> {
    let pattern = c.string(index)?;
    let mismatch = || {
        let takes_value = |rest: &&str| rest.starts_with(|it| "aAsSvVeEcCbBoOxX.".contains(it));
        let wanted = pattern.replace("~~", "").split('~').skip(1).filter(takes_value).count();
        c.unfit_at(index, Flaw::FormatOf(wanted), "one value for each ~a, ~s or ~v in its format")
    };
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
            _ if directive.is_whitespace() => {
                rest = past_white_space(after.strip_prefix('.').unwrap_or(after))
            }
            _ => text += &directed(c, directive, values.next().ok_or_else(mismatch)?)?,
        }
        c.heap.check_size(text.len(), size_of::<char>())?;
    }
    values.next().map_or(Ok(text + rest), |_| Err(mismatch()))
}

/// `text` without its leading white space, of which at most one line end is skipped.
fn past_white_space(text: &str) -> &str {
    let is_blank = |c: char| c.is_whitespace() && !matches!(c, '\r' | '\n');
    let at_line_end = text.trim_start_matches(is_blank);
    let next_line = ["\r\n", "\r", "\n"].iter().find_map(|end| at_line_end.strip_prefix(end));
    next_line.unwrap_or(at_line_end).trim_start_matches(is_blank)
}

fn directed(c: &Call, directive: char, value: Value) -> Outcome<String> {
    let in_radix = |radix| {
        let digits = c.heap.number(value).and_then(|number| strings::in_radix(&number, radix));
        let expected = || format!("an exact number for ~{directive}");
        digits.ok_or_else(|| c.unfit(Flaw::Not("an exact number"), &expected(), value))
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
        _ => {
            let message = format!("{}: ~{directive} is not a directive", c.name);
            Err(c.blame(Flaw::Not("a directive"), Value::Char(directive), message))
        }
    }
}
