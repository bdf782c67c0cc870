//! What a `for` loop runs through. A sequence is only the call that made it, so the rest of
//! `(in-range 3)` is `(in-range 1 3)`.

use std::cmp::Ordering;

use super::Type::{Any, Lacking, List, Natural};
use super::{Arguments, Call, Entry, Type, contracts, entry, truth};
use crate::lang::scheme::values::table::{self, Table};
use crate::machine::arithmetic::{Operation, combine, compare};
use crate::machine::{Class, Effect, Flaw, Heap, Outcome, Value};
use crate::syntax::{Diagnostic, Symbol};

pub(super) const ENTRIES: &[Entry] = &[
    entry("in-range", 1, 3, |c| {
        (0..c.args.len()).try_for_each(|index| c.numeric(index).map(|_| ()))?;
        made_of(c, &[])
    })
    .with(Effect::MakesObject),
    entry("in-naturals", 0, 1, |c| made_of(c, &[Natural])).with(Effect::MakesObject),
    entry("in-list", 1, 1, |c| made_of(c, &[List])).with(Effect::MakesObject),
    entry("in-string", 1, 4, |c| from_position(c, c.text(0)?.len())).with(Effect::MakesObject),
    entry("in-vector", 1, 4, |c| from_position(c, c.vector(0)?.len as usize))
        .with(Effect::MakesObject),
    entry(SPLITTER, 1, 1, split),
    entry(SPLITTER_INTO_LETTERS, 1, 1, |c| match c.args[0] {
        Value::Text(id) if let length @ 1.. = c.heap.text(id).len() => {
            let first = c.heap.add_part_of_text(id, 0..1)?;
            let rest = c.heap.add_part_of_text(id, 1..length)?;
            Ok(c.heap.cons(first, rest))
        }
        _ => split(c),
    }),
];

pub const SPLITTER: &str = "%split-sequence";
/// The splitter for `2htdp/abstraction`, whose loops take a string's items as strings.
pub const SPLITTER_INTO_LETTERS: &str = "%split-into-letters";

/// Whether `name` makes a sequence. Only a loop's clause can call one, as nothing else takes it.
pub fn is_maker(name: &str) -> bool {
    matches!(name, "in-range" | "in-naturals" | "in-list" | "in-string" | "in-vector")
}

pub struct Sequence {
    pub maker: &'static str,
    pub arguments: Vec<Value>,
}

impl Sequence {
    pub fn of(heap: &Heap, value: Value) -> Option<Sequence> {
        let &[Value::Symbol(maker), arguments] = heap.parts(Class::Sequence, value)? else {
            return None;
        };
        Some(Sequence { maker: maker.as_str(), arguments: heap.items(arguments)? })
    }
}

fn sequence(heap: &mut Heap, maker: &str, arguments: &[Value]) -> Value {
    let arguments = heap.list(arguments);
    heap.add_object(Class::Sequence, [Value::Symbol(Symbol::new(maker)), arguments])
}

/// Makes a sequence of this call. It checks `types` itself, as a clause skips an entry's types.
fn made_of(c: &mut Call, types: &[Type]) -> Outcome<Value> {
    contracts::enforce(c, types)?;
    Ok(sequence(c.heap, c.name.as_str(), c.args))
}

fn from_position(c: &mut Call, length: usize) -> Outcome<Value> {
    let sequence = made_of(c, &[Any, Any, Lacking])?;
    c.part(1, length).map(|_| sequence)
}

fn split(c: &mut Call) -> Outcome<Value> {
    let value = c.args[0];
    let plain = |maker| Sequence { maker, arguments: vec![value] };
    let Sequence { maker, arguments } = match value {
        _ if let Some(made) = Sequence::of(c.heap, value) => made,
        Value::Nil => return truth(false),
        // The pair's `proper` flag saves a walk along the list.
        Value::Pair(_) if value.is_proper_list() || c.length(0).is_ok() => return Ok(value),
        Value::Text(_) => plain("in-string"),
        Value::Vector(_) => plain("in-vector"),
        _ if c.count(0).is_ok() => plain("in-range"),
        _ if Table::of(c.heap, value).is_some_and(|table| table.kind.is_set()) => {
            let members = c.make_list(&table::members(c, 0)?)?;
            return Ok(if members == Value::Nil { Value::Bool(false) } else { members });
        }
        Value::Table(_)
        | Value::Stream(_)
        | Value::Singleton(_)
        | Value::Object(Class::InputPort | Class::Map | Class::MutablePair, _) => {
            return Err(Diagnostic::unsupported("a for loop over this kind of value").into());
        }
        _ => {
            let message =
                format!("for: expected a sequence but got {}", c.inspector().brief(value));
            return Err(c.blame(Flaw::Not("a sequence"), value, message));
        }
    };
    let Some((item, rest)) = first_and_rest(c.heap, maker, &arguments)? else {
        return truth(false);
    };
    let rest = sequence(c.heap, maker, &rest);
    Ok(c.heap.cons(item, rest))
}

/// A sequence's first item and the arguments that make its rest, or `None` if it is empty.
fn first_and_rest(
    heap: &mut Heap,
    maker: &str,
    arguments: &[Value],
) -> Outcome<Option<(Value, Vec<Value>)>> {
    const ZERO: Value = Value::Int(0);
    const ONE: Value = Value::Int(1);
    Ok(match (maker, arguments) {
        ("in-list", &[Value::Pair(pair)]) => Some((heap.car(pair), vec![heap.cdr(pair)])),
        ("in-naturals", _) => {
            let item = arguments.first().copied().unwrap_or(ZERO);
            Some((item, vec![combine(heap, Operation::Add, item, ONE)?]))
        }
        ("in-range", &[end]) => return first_and_rest(heap, maker, &[ZERO, end]),
        ("in-range", &[start, end, ref others @ ..]) => {
            let step = others.first().copied().unwrap_or(ONE);
            let is_ascending = compare(heap, step, ZERO).is_some_and(Ordering::is_ge);
            let before_end = if is_ascending { Ordering::Less } else { Ordering::Greater };
            if compare(heap, start, end) != Some(before_end) {
                return Ok(None);
            }
            let next = combine(heap, Operation::Add, start, step)?;
            Some((start, [&[next, end], others].concat()))
        }
        ("in-string" | "in-vector", &[whole]) => {
            return first_and_rest(heap, maker, &[whole, ZERO]);
        }
        (_, &[whole, Value::Int(index)]) => {
            let item = match whole {
                Value::Text(id) => heap.text(id).get(index as usize).copied().map(Value::Char),
                _ => whole.cells().and_then(|cells| heap.cells(cells).get(index as usize).copied()),
            };
            item.map(|item| (item, vec![whole, Value::Int(index + 1)]))
        }
        _ => None,
    })
}
