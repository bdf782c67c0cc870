//! The readers of `2htdp/batch-io`. No program writes a file.

use crate::lang::scheme::builtins::Type::{Any, ProcedureOf};
use crate::lang::scheme::builtins::{
    Arguments, Call, Entry, Writing, by_rules, entry, lacking, output, strings,
};
use crate::lang::scheme::numerals;
use crate::machine::{Flaw, Outcome, Value};

pub(super) const ENTRIES: &[Entry] = &[
    entry("read-file", 1, 1, |c| c.make_text(&without_last_line_end(c)?)),
    entry("read-1strings", 1, 1, |c| {
        strings::pieces(c, without_last_line_end(c)?.split_inclusive(|_| true))
    }),
    entry("read-lines", 1, 1, |c| strings::pieces(c, with_plain_line_ends(c)?.lines())),
    entry("read-words", 1, 1, |c| {
        strings::pieces(c, with_plain_line_ends(c)?.lines().flat_map(words))
    }),
    entry("read-words/line", 1, 1, |c| rows_of_words(c, |c, word| c.make_text(word))),
    entry("read-words-and-numbers/line", 1, 1, |c| {
        rows_of_words(c, |c, word| match numerals::parse(Writing::Racket, word, 10)? {
            Some(number) => c.heap.add_number(number),
            None => c.make_text(word),
        })
    }),
    entry("read-csv-file", 1, 1, table),
    by_rules("read-csv-file/rows", 2, 2).taking(&[Any, ProcedureOf(1)]),
    entry("write-file", 2, 2, |c| match (c.symbol(0), c.string(1)?) {
        (Ok("stdout" | "standard-out"), text) => output::put(c, &text).map(|_| c.args[0]),
        _ => c.string(0).and(Err(lacking(c, "a file to write"))),
    }),
];

/// The text of the file that the first argument names.
fn content(c: &Call) -> Outcome<String> {
    if let Ok("stdin" | "standard-in") = c.symbol(0) {
        return Err(lacking(c, "the console"));
    }
    let file = c.program.input.file(&c.string(0)?);
    let file = file.map_err(|error| {
        c.blame(Flaw::Not("a file"), c.args[0], format!("{}: {}", c.name, error.message))
    })?;
    c.heap.reserve(file.text.len(), size_of::<char>())?;
    Ok(file.text.clone())
}

fn without_last_line_end(c: &Call) -> Outcome<String> {
    let text = content(c)?;
    Ok(text.strip_suffix('\n').unwrap_or(&text).into())
}

fn with_plain_line_ends(c: &Call) -> Outcome<String> {
    Ok(content(c)?.replace("\r\n", "\n").replace('\r', "\n"))
}

/// The words of a line. Only spaces separate them, and tabs do not.
fn words(line: &str) -> impl Iterator<Item = &str> {
    line.trim().split(' ').filter(|word| !word.is_empty())
}

fn rows_of_words(c: &mut Call, value_of: fn(&mut Call, &str) -> Outcome<Value>) -> Outcome<Value> {
    let mut rows = vec![];
    for line in with_plain_line_ends(c)?.lines() {
        let row = words(line).map(|word| value_of(c, word)).collect::<Outcome<Vec<_>>>()?;
        c.heap.check_growth()?;
        rows.push(c.make_list(&row)?);
    }
    c.make_list(&rows)
}

fn table(c: &mut Call) -> Outcome<Value> {
    let text = content(c)?;
    let (mut rest, mut rows) = (text.as_str(), vec![]);
    while !rest.trim_start_matches(' ').is_empty() {
        let mut row = vec![];
        loop {
            row.push(c.make_text(&take_field(&mut rest))?);
            match rest.chars().next() {
                Some(',') => rest = &rest[1..],
                None | Some('\r' | '\n') => break,
                Some(junk) => {
                    let junk = c.inspector().brief(Value::Char(junk));
                    let what = "Erroneous CSV format: Junk after close of quoted field";
                    return Err(c.announce(format!("[csv-reader] : {what}: {junk}")));
                }
            }
        }
        rest = rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or_default();
        c.heap.check_growth()?;
        rows.push(c.make_list(&row)?);
    }
    c.make_list(&rows)
}

/// Takes one field of CSV from the start of `text`, with the spaces around it. Racket keeps the
/// spaces inside quotation marks, where `""` is one such mark. Further on in a field, a mark is an
/// ordinary character.
fn take_field(text: &mut &str) -> String {
    let start = text.trim_start_matches(' ');
    let Some(mut quoted) = start.strip_prefix('"') else {
        let field;
        (field, *text) = start.split_at(start.find([',', '\r', '\n']).unwrap_or(start.len()));
        return field.trim_end_matches(' ').into();
    };
    let mut pieces = vec![];
    loop {
        let (piece, after) = quoted.split_once('"').unwrap_or((quoted, ""));
        pieces.push(piece);
        let Some(more) = after.strip_prefix('"') else {
            *text = after.trim_start_matches(' ');
            return pieces.join("\"");
        };
        quoted = more;
    }
}
