//! Reading from a port.
//!
//! Each built-in looks at what is unread and says how much of it it takes. The console's text may
//! be still to come, so one that runs out of it fails in a way that lets the step be taken again.

use super::ports::{self, InputString};
use super::{Arguments, Call, Entry, Writing, entry, truth};
use crate::lang::scheme::sexps;
use crate::machine::{self, Effect, Outcome, Value};
use crate::syntax::{Diagnostic, Problem, Singleton, Symbol};

pub const ENTRIES: &[Entry] = &[
    entry("read", 0, 1, datum),
    entry("read-line", 0, 1, |c| line(c, &["\r\n", "\r", "\n"])),
    entry("read-char", 0, 1, |c| character(c, 1)),
    entry("peek-char", 0, 1, |c| character(c, 0)),
    entry("read-string", 1, 2, |c| {
        let count = c.count(0)?;
        let source = Source::at(c, 1)?;
        let text = source.look(c, |text, end| {
            (text.len() >= count || end == End::Known)
                .then(|| String::from_iter(text.iter().take(count)))
        })?;
        if text.is_empty() && count > 0 {
            return source.end_of_file(c);
        }
        source.advance(c, text.chars().count());
        c.make_text(&text)
    }),
    entry("char-ready?", 0, 1, |c| Source::at(c, 0).map(|_| Value::Bool(true))),
    entry("eof-object", 0, 0, |_| Ok(END_OF_FILE)).with(Effect::MakesObject),
    entry("eof-object?", 1, 1, |c| truth(c.args[0] == END_OF_FILE)),
];

const END_OF_FILE: Value = Value::Singleton(Singleton::EndOfFile);

#[derive(Clone, Copy)]
enum Source {
    Console,
    String(InputString),
}

/// Whether the unread text is all that there will be.
#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Known,
    StillOpen,
}

impl Source {
    /// The port in the optional argument at `index`, or else the current input port.
    fn at(c: &Call, index: usize) -> Outcome<Source> {
        let port = c.args.get(index).copied();
        let port = port.unwrap_or_else(|| ports::current(c, Singleton::InputPort));
        if !ports::is_input(port) || !ports::is_open(c.heap, port) {
            return Err(c.wrong("an open input port", port));
        }
        Ok(InputString::of(c.heap, port).map_or(Source::Console, Source::String))
    }

    /// Applies `find` to the unread text. `find` returns `None` only when it needs more input.
    fn look<T>(self, c: &Call, find: impl FnOnce(&[char], End) -> Option<T>) -> Outcome<T> {
        let found = match self {
            Source::String(port) => find(port.unread(c.heap), End::Known),
            Source::Console => {
                let log = c.program.input.log();
                let end = if log.is_closed { End::Known } else { End::StillOpen };
                find(&log.text[c.world.chars_read..], end)
            }
        };
        found.ok_or_else(machine::needs_input)
    }

    fn advance(self, c: &mut Call, count: usize) {
        c.heap.charge(count);
        match self {
            Source::String(port) => port.advance(c.heap, count),
            Source::Console => c.world.read(count),
        }
    }

    /// The result of reading at the end of input. In MIT Scheme the end of the console's input ends
    /// the run, unless the program uses `eof-object?`, since it might otherwise loop for ever.
    fn end_of_file(self, c: &Call) -> Outcome<Value> {
        let can_notice = c.program.tree.global_names.has(Symbol::new("eof-object?"));
        match self {
            Source::Console if c.dialect == Writing::Mit && !can_notice => {
                Err(machine::input_ended())
            }
            Source::Console | Source::String(_) => Ok(END_OF_FILE),
        }
    }
}

/// Returns the next character, and consumes `taken` characters: 1 to read, or 0 to peek.
fn character(c: &mut Call, taken: usize) -> Outcome<Value> {
    let source = Source::at(c, 0)?;
    let next = source.look(c, |text, end| {
        (!text.is_empty() || end == End::Known).then_some(text.first().copied())
    })?;
    let Some(next) = next else { return source.end_of_file(c) };
    source.advance(c, taken);
    Ok(Value::Char(next))
}

/// Racket's `read-line`, whose second argument says what ends a line.
pub fn line_in_mode(c: &mut Call) -> Outcome<Value> {
    let mode = if c.args.len() == 2 { c.symbol(1)? } else { "linefeed" };
    let endings: &[&str] = match mode {
        "linefeed" => &["\n"],
        "return" => &["\r"],
        "return-linefeed" => &["\r\n"],
        "any" => &["\r\n", "\r", "\n"],
        "any-one" => &["\r", "\n"],
        _ => return Err(c.wrong("a mode such as 'linefeed or 'any", c.args[1])),
    };
    line(c, endings)
}

/// Reads a line and its ending. Where several `endings` fit, the first in the list is taken.
fn line(c: &mut Call, endings: &[&str]) -> Outcome<Value> {
    let source = Source::at(c, 0)?;
    let (line, taken) = source.look(c, |text, end| {
        let ending_at = |at: usize| {
            let fits =
                |ending: &&&str| ending.chars().eq(text[at..].iter().copied().take(ending.len()));
            endings.iter().find(fits).map(|ending| (at, ending.len()))
        };
        match (0..text.len()).find_map(ending_at) {
            Some((length, ending)) => Some((String::from_iter(&text[..length]), length + ending)),
            None => (end == End::Known).then(|| (String::from_iter(text), text.len())),
        }
    })?;
    if taken == 0 {
        return source.end_of_file(c);
    }
    source.advance(c, taken);
    c.make_text(&line)
}

fn datum(c: &mut Call) -> Outcome<Value> {
    let source = Source::at(c, 0)?;
    let read = source.look(c, |text, end| {
        let read = sexps::first_datum(c.dialect, c.program.tree.options.case, text);
        let needs_more = match &read {
            Ok(read) => read.datum.is_none(),
            Err(error) => error.problem == Problem::Unfinished,
        };
        (!needs_more || end == End::Known).then_some(read)
    })?;
    let read = read.map_err(|error| match error.problem {
        Problem::Unsupported => Diagnostic { place: None, ..error }.into(),
        _ => c.announce(format!("read: {}", error.message)),
    })?;
    let value = match read.datum {
        Some(datum) => c.heap.add_datum(&datum, &[])?,
        None => source.end_of_file(c)?,
    };
    source.advance(c, read.length);
    Ok(value)
}
