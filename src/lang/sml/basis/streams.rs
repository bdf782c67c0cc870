//! `TextIO`. A stream is the console, or else a string and how much of it has been read. A file is
//! read whole when it is opened, and `Input` keeps its text for replay. No program writes a file.

use super::arguments::{ArgumentAccess, ValueBuilder, count, symbol};
use super::{Entry, constant, native};
use crate::lang::sml::parse::tokens::as_bytes;
use crate::lang::sml::write::escaped;
use crate::lang::{Ingredient, Instruction, Recipe};
use crate::machine::{Call, Cause, Class, Heap, Outcome, Value, fault, needs_input};
use crate::syntax::{Diagnostic, Symbol};

const STANDARD_ERROR: &str = "TextIO.stdErr";

pub const ENTRIES: &[Entry] = &[
    constant("TextIO.stdIn", "TextIO.instream", || symbol("TextIO.stdIn")),
    constant("TextIO.stdOut", "TextIO.outstream", || symbol("TextIO.stdOut")),
    constant(STANDARD_ERROR, "TextIO.outstream", || symbol(STANDARD_ERROR)),
    native("TextIO.print", "string -> unit", |call| print(call, call.string(call.args[0])?)),
    native("TextIO.output", "TextIO.outstream * string -> unit", |call| {
        print(call, call.string(call.args[1])?)
    }),
    native("TextIO.output1", "TextIO.outstream * char -> unit", |call| {
        print(call, call.letter(call.args[1])?.into())
    }),
    native("TextIO.flushOut", "TextIO.outstream -> unit", |_| Ok(Value::Void)),
    native("TextIO.openIn", "string -> TextIO.instream", open_file),
    native("TextIO.openString", "string -> TextIO.instream", |call| {
        call.letters(call.args[0])?;
        Ok(new_stream(call, call.args[0]))
    }),
    // A closed stream is at its end.
    native("TextIO.closeIn", "TextIO.instream -> unit", |call| {
        match unread(call.heap, call.args[0]) {
            Some(_) => read(call, |_| None).map(|_| Value::Void),
            None => Err(Diagnostic::unsupported("closing TextIO.stdIn").into()),
        }
    }),
    native("TextIO.inputLine", "TextIO.instream -> string option", |call| {
        let line = read(call, up_to_line_end)?;
        let whole =
            |line: &str| if line.ends_with('\n') { line.into() } else { format!("{line}\n") };
        let line = if line.is_empty() { None } else { Some(call.new_string(&whole(&line))?) };
        call.new_option(line)
    }),
    native("TextIO.input1", "TextIO.instream -> char option", |call| {
        let text = read_bytes(call, 1)?;
        call.new_option(text.chars().next().map(Value::Char))
    }),
    native("TextIO.inputN", "TextIO.instream * int -> string", |call| {
        let text = read_bytes(call, call.size(1)?)?;
        call.new_string(&text)
    }),
    native("TextIO.inputAll", "TextIO.instream -> string", |call| {
        read(call, |_| None).and_then(|text| call.new_string(&text))
    }),
    // `input` takes what is at hand: a line of the console, or all of a file.
    native("TextIO.input", "TextIO.instream -> string", |call| {
        let is_console = unread(call.heap, call.args[0]).is_none();
        let text = read(call, |unread| up_to_line_end(unread).filter(|_| is_console))?;
        call.new_string(&text)
    }),
    native("TextIO.lookahead", "TextIO.instream -> char option", |call| {
        let next = next_byte(call)?;
        call.new_option(next.map(Value::Char))
    }),
    native("TextIO.endOfStream", "TextIO.instream -> bool", |call| {
        Ok(Value::Bool(next_byte(call)?.is_none()))
    }),
];

fn print(call: &mut Call, text: String) -> Outcome<Value> {
    if call.args[0] == Value::Symbol(Symbol::new(STANDARD_ERROR)) {
        return Err(Diagnostic::unsupported("writing to TextIO.stdErr").into());
    }
    *call.output += &as_text(&text, "printing")?;
    Ok(Value::Void)
}

/// The text whose UTF-8 is the string `bytes`. `doing` says what is refused if there is none.
fn as_text(bytes: &str, doing: &str) -> Outcome<String> {
    let bytes = Vec::from_iter(bytes.chars().filter_map(|byte| u8::try_from(byte).ok()));
    let refusal =
        |_| Diagnostic::unsupported(&format!("{doing} bytes that are no whole UTF-8 text"));
    Ok(String::from_utf8(bytes).map_err(refusal)?)
}

fn new_stream(call: &mut Call, text: Value) -> Value {
    call.heap.add_object(Class::InputPort, [text, Value::Int(0), Value::Bool(true)])
}

fn open_file(call: &mut Call) -> Outcome<Value> {
    let path = as_text(&call.string(call.args[0])?, "naming a file by")?;
    let error = match call.program.input.file(&path) {
        Ok(file) => return call.new_string(&as_bytes(&file.text)).map(|it| new_stream(call, it)),
        Err(error) => error,
    };
    // The reason ends the message, and the system's own words for it start with a capital.
    let mut reason = error.message.rsplit(": ").next().unwrap_or_default().to_string();
    reason.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    let (reason, code) = (call.new_string(&as_bytes(&reason))?, call.new_option(None)?);
    let reason = call.new_pair(reason, code)?;
    let fields =
        [call.new_record("OS.SysErr", &[reason])?, call.new_string("openIn")?, call.args[0]];
    let fields = call.new_record("{cause,function,name}", &fields)?;
    let exception = call.new_record("IO.Io", &[fields])?;
    let raised = fault("Uncaught exception: IO.Io was raised").help(error.message);
    Err(raised.because(Cause::Raised(exception)))
}

/// The `exnMessage` of an `IO.Io` or an `OS.SysErr`.
pub fn message(call: &Call, exception: Value) -> Outcome<String> {
    let reason = |exception| match call.constructed(exception)? {
        ("OS.SysErr", Some(parts)) => call.string(call.tuple(parts, 2)?[0]),
        (name, _) => Ok(name.into()),
    };
    let ("IO.Io", Some(fields)) = call.constructed(exception)? else {
        return Ok(format!("SysErr: {}", reason(exception)?));
    };
    let fields = call.tuple(fields, 3)?;
    let (function, name) = (call.string(fields[1])?, call.string(fields[2])?);
    Ok(format!("Io: {function} failed on \"{name}\", {}", reason(fields[0])?))
}

/// What is left of a stream, the cell that holds its position, and that position. The console has none.
fn unread(heap: &Heap, stream: Value) -> Option<(&[char], u32, usize)> {
    let Value::Object(Class::InputPort, start) = stream else { return None };
    let (Value::Text(text), Value::Int(position)) = (heap.cell(start), heap.cell(start + 1)) else {
        return None;
    };
    Some((heap.text(text).get(position as usize..)?, start + 1, position as usize))
}

/// A term makes a stream from what is left of it, so that it needs no file.
pub fn recipe(heap: &Heap, stream: Value) -> Option<Recipe> {
    /// A term with a longer string is cut short anyway.
    const LONGEST: usize = 11_000;
    let text =
        String::from_iter(unread(heap, stream)?.0.iter().take(LONGEST).map(|&it| escaped(it)));
    let call = |builtin, argument| Instruction { builtin, arguments: vec![argument] };
    // SML/NJ 110.79 fails on a stream of the empty string, so a finished one is written as closed.
    let finishing =
        Vec::from_iter(text.is_empty().then(|| call("TextIO.closeIn", Ingredient::Itself)));
    let literal = format!("\"{}\"", if text.is_empty() { " " } else { &text });
    let making = call("TextIO.openString", Ingredient::Literal(literal));
    Some(Recipe { stem: "stream", making, finishing, needs_name: true })
}

fn up_to_line_end(unread: &[char]) -> Option<usize> {
    unread.iter().position(|&letter| letter == '\n').map(|end| end + 1)
}

/// Reads as much of the first argument as `length` says. On `None`, waits for more, or takes all if
/// none can come.
fn read(call: &mut Call, length: impl Fn(&[char]) -> Option<usize>) -> Outcome<String> {
    if let Some((unread, cell, position)) = unread(call.heap, call.args[0]) {
        let length = length(unread).unwrap_or(unread.len());
        let text = String::from_iter(&unread[..length]);
        call.heap.set_cell(cell, count(position + length));
        return Ok(text);
    }
    let log = call.program.input.log();
    let unread = &log.text[call.world.chars_read..];
    let length =
        length(unread).or(log.is_closed.then_some(unread.len())).ok_or_else(needs_input)?;
    call.world.read(length);
    Ok(as_bytes(&String::from_iter(&unread[..length])))
}

fn next_byte(call: &mut Call) -> Outcome<Option<char>> {
    if let Some((unread, ..)) = unread(call.heap, call.args[0]) {
        return Ok(unread.first().copied());
    }
    read(call, |unread| (!unread.is_empty()).then_some(0))?;
    let next = call.program.input.log().text.get(call.world.chars_read).copied();
    Ok(next.and_then(|letter| as_bytes(&letter.to_string()).chars().next()))
}

/// Reads `wanted` bytes. The console's input is kept as characters, so a read cannot stop inside one.
fn read_bytes(call: &mut Call, wanted: usize) -> Outcome<String> {
    if unread(call.heap, call.args[0]).is_some() {
        return read(call, |unread| Some(wanted.min(unread.len())));
    }
    let before = call.world.chars_read;
    let bytes = read(call, |unread| {
        let mut sizes = unread.iter().map(|letter| letter.len_utf8());
        let (mut letters, mut size) = (0, 0);
        while size < wanted {
            (letters, size) = (letters + 1, size + sizes.next()?);
        }
        Some(letters)
    })?;
    if bytes.chars().count() > wanted {
        call.world.chars_read = before;
        return Err(Diagnostic::unsupported("reading a part of a UTF-8 character").into());
    }
    Ok(bytes)
}
