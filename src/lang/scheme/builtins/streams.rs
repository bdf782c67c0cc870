//! Streams, of which there are two kinds. MIT Scheme's is a pair of an item and a promise.
//! Racket's is a type of its own, whose first item is a promise too. A list serves as either.
//!
//! Racket's `stream-rest` evaluates nothing of a `stream-cons`. It gives a *lazy* stream, which is
//! forced only when something asks whether it is empty:
//!
//!     (stream-first (stream-rest (stream-cons 1 e)))
//!     (stream-first (stream-lazy e))
//!     (stream-first (force (delay e)))

use super::Type::{Any, Natural, Procedure, Stream};
use super::{Call, Entry, by_rules, control, entry, truth};
use crate::lang::scheme::values::streams::{has_promised_tail, is_empty, is_stream, size_of_set};
use crate::machine::{ANY, Action, Cells, Class, Effect, Outcome, Value};
use crate::syntax::Singleton;

pub const OF_PAIRS: &[Entry] = &[
    entry("stream-car stream-first", 1, 1, |c| part(c, Part::First)),
    entry("stream-cdr stream-rest", 1, 1, |c| part(c, Part::Rest)).then(Action::Force),
    entry("stream-pair?", 1, 1, |c| truth(has_promised_tail(c, c.args[0]))),
    entry("stream", 0, ANY, too_short),
    entry("list->stream", 1, 1, too_short),
    entry("stream-append", 0, ANY, too_short).taking(&[Stream]),
    entry("stream-map", 2, ANY, too_short).taking(&[Procedure, Stream]),
    entry("stream-filter", 2, 2, too_short).taking(&[Any, Stream]),
    entry("stream-for-each", 2, ANY, too_short).taking(&[Any, Stream]),
    entry("stream->list", 1, 2, too_short).taking(&[Stream, Natural]),
    entry("stream-length", 1, 1, too_short).taking(&[Stream]),
    entry("stream-head stream-tail stream-ref", 2, 2, too_short).taking(&[Any, Natural]),
];

/// Racket's streams. `stream`, `stream-cons` and `stream-lazy` get a promise of each operand.
pub const OF_RACKET: &[Entry] = &[
    entry("stream-cons", 2, 2, |c| Ok(make(c, c.args[0], c.args[1]))).with(Effect::MakesObject),
    entry("stream", 0, ANY, |c| {
        let empty = Value::Singleton(Singleton::EmptyStream);
        Ok(c.args.iter().rev().fold(empty, |rest, &first| {
            let rest = control::forced_promise(c, rest);
            make(c, first, rest)
        }))
    }),
    entry("stream-lazy", 1, 1, |c| Ok(c.heap.add_object(Class::LazyStream, [c.args[0]])))
        .with(Effect::MakesObject),
    entry("stream-first", 1, 1, promise_of_first).then(Action::Force),
    entry("stream-rest", 1, 1, rest_or_its_promise).then(Action::Force),
    entry("stream?", 1, 1, |c| truth(is_stream(c, c.args[0]))),
    entry("stream-empty?", 1, 1, |c| match c.args[0] {
        stream if is_stream(c, stream) => {
            truth(is_empty(stream) || size_of_set(c, stream) == Some(0))
        }
        other => Err(c.wrong("a stream", other)),
    }),
    entry("%lazy?", 1, 1, |c| truth(c.heap.parts(Class::LazyStream, c.args[0]).is_some())),
    entry("%promise", 1, 1, |c| {
        Ok(c.heap.parts(Class::LazyStream, c.args[0]).map_or(c.args[0], |it| it[0]))
    }),
    entry("%members?", 1, 1, |c| truth(size_of_set(c, c.args[0]).is_some_and(|size| size > 0))),
    entry("%ended", 1, 1, |c| Err(c.wrong("a stream that is not empty", c.args[0]))),
    by_rules("%first-to-pass %with-rest", 2, 2),
    by_rules("stream->list stream-length", 1, 1).taking(&[Stream]),
    by_rules("stream-tail stream-ref stream-take", 2, 2).taking(&[Stream, Natural]),
    by_rules("stream-map stream-filter stream-for-each", 2, 2).taking(&[Procedure, Stream]),
    by_rules("stream-append", 0, ANY).taking(&[Stream]),
];

fn make(c: &mut Call, first: Value, rest: Value) -> Value {
    Value::Stream(c.heap.allocate([first, rest]).start)
}

#[derive(Clone, Copy)]
enum Part {
    First,
    Rest,
}

fn part(c: &Call, part: Part) -> Outcome<Value> {
    let cells = match c.args[0] {
        Value::Stream(start) => Cells::of_stream(start),
        stream @ Value::Pair(pair) if is_stream(c, stream) => pair.cells(),
        other => return Err(c.wrong("a stream that is not empty", other)),
    };
    Ok(c.heap.cells(cells)[part as usize])
}

/// What `stream-first` forces. A promise in a list is wrapped, so that it is not forced itself.
fn promise_of_first(c: &mut Call) -> Outcome<Value> {
    match (c.args[0], part(c, Part::First)?) {
        (Value::Pair(_), item @ Value::Promise(_)) => Ok(control::forced_promise(c, item)),
        (_, first) => Ok(first),
    }
}

/// What `stream-rest` forces. As in Racket, the user's tail stays lazy but `stream-map`'s does not.
fn rest_or_its_promise(c: &mut Call) -> Outcome<Value> {
    let rest = part(c, Part::Rest)?;
    let is_waiting =
        |cell| matches!(c.heap.cell(cell), Value::Thunk(it, _) if !c.program.is_library(it));
    Ok(match rest {
        Value::Promise(cell) if is_waiting(cell) => c.heap.add_object(Class::LazyStream, [rest]),
        _ => rest,
    })
}

/// The error for a call of a stream procedure that no rewrite rule fits.
fn too_short(c: &mut Call) -> Outcome<Value> {
    let is_suspect = |value: &Value| !value.is_procedure() && !matches!(value, Value::Pair(_));
    let at_fault = c.args.iter().copied().find(is_suspect);
    Err(c.wrong("a stream with enough items", at_fault.unwrap_or(Value::Nil)))
}
