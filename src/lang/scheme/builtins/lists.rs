//! Pairs and lists. Those that call a procedure are in `higher_order.rs`.

use std::cmp::Ordering;

use foldhash::HashMap;

use super::{Arguments, Call, Entry, entry, truth};
use crate::lang::scheme::values::Equivalence;
use crate::lang::scheme::values::hashing::lasting_hash;
use crate::machine::arithmetic::{Operation, combine, compare, to_float};
use crate::machine::{
    ANY, Cause, Data, Effect, Fault, Flaw, Heap, Outcome, PAIR_BYTES, Pair, Primitive, Value,
};
use crate::syntax::text;

pub const ENTRIES: &[Entry] = &[
    entry("cons", 2, 2, |c| Ok(c.heap.cons(c.args[0], c.args[1]))).with(Effect::MakesPair),
    entry("list", 0, ANY, |c| c.make_list(c.args)).with(Effect::MakesList),
    entry("car first", 1, 1, |c| Ok(c.heap.car(c.pair(0)?))).like(Primitive::Car),
    entry("cdr rest", 1, 1, |c| Ok(c.heap.cdr(c.pair(0)?))).like(Primitive::Cdr),
    entry("caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr", 1, 1, path),
    entry("caaaar caaadr caadar caaddr cadaar cadadr caddar cadddr", 1, 1, path),
    entry("cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr", 1, 1, path),
    entry("second", 1, 1, |c| item_at(c, 1)),
    entry("third", 1, 1, |c| item_at(c, 2)),
    entry("fourth", 1, 1, |c| item_at(c, 3)),
    entry("fifth", 1, 1, |c| item_at(c, 4)),
    entry("sixth", 1, 1, |c| item_at(c, 5)),
    entry("seventh", 1, 1, |c| item_at(c, 6)),
    entry("eighth", 1, 1, |c| item_at(c, 7)),
    entry("ninth", 1, 1, |c| item_at(c, 8)),
    entry("tenth", 1, 1, |c| item_at(c, 9)),
    entry("list-ref", 2, 2, |c| item_at(c, c.count(1)?)),
    entry("set-car!", 2, 2, |c| set(c, c.pair(0)?.start, 1)).with(Effect::Mutates(Data::Pair)),
    entry("set-cdr!", 2, 2, |c| {
        c.heap.set_cdr(c.pair(0)?, c.args[1]);
        Ok(Value::Void)
    })
    .with(Effect::Mutates(Data::Pair)),
    entry("list-set!", 3, 3, |c| set(c, pair_at(c, c.count(1)?)?.start, 2))
        .with(Effect::Mutates(Data::Pair)),
    entry("pair? cons?", 1, 1, |c| truth(matches!(c.args[0], Value::Pair(_))))
        .like(Primitive::IsPair),
    entry("null? empty? stream-null? empty-stream?", 1, 1, |c| {
        truth(matches!(c.args[0], Value::Nil))
    })
    .like(Primitive::IsNull),
    entry("list?", 1, 1, |c| truth(c.heap.is_list(c.args[0]))),
    entry("length", 1, 1, |c| Ok(Value::Int(c.length(0)? as i64))),
    entry("append", 0, ANY, append),
    entry("append!", 0, ANY, append_in_place).with(Effect::Mutates(Data::Pair)),
    entry("cons* list*", 1, ANY, |c| Ok(onto_last(c))),
    entry("reverse", 1, 1, reversed),
    entry("reverse!", 1, 1, reverse_in_place).with(Effect::Mutates(Data::Pair)),
    entry("append-reverse", 2, 2, |c| {
        let mut items = c.list(0)?;
        items.reverse();
        c.heap.long_list_onto(&items, c.args[1])
    }),
    entry("list-copy", 1, 1, |c| {
        let mut items = vec![];
        let end = c.heap.walk(c.args[0], |item| items.push(item));
        let end = end.ok_or_else(|| c.wrong("a list that is not circular", c.args[0]))?;
        c.heap.reserve(items.len(), PAIR_BYTES)?;
        c.heap.long_list_onto(&items, end)
    }),
    entry("except-last-pair", 1, 1, |c| {
        last_pair(c, 0)?;
        sublist(c, 0, c.heap.pairs(c.args[0]).count() - 1)
    }),
    entry("list-tail drop", 2, 2, |c| tail_at(c, c.count(1)?)),
    entry("list-head take", 2, 2, |c| sublist(c, 0, c.count(1)?)),
    entry("sublist", 3, 3, |c| {
        let end = c.count(2)?;
        sublist(c, c.position(1, end.saturating_add(1))?, end)
    }),
    entry("last-pair", 1, 1, |c| last_pair(c, 0).map(Value::Pair)),
    entry("last", 1, 1, |c| Ok(c.heap.car(last_pair(c, 0)?))),
    entry("make-list", 1, 2, |c| repeated(c, Value::Void)),
    entry("iota", 1, 3, |c| {
        let optional = |index, default| {
            if index < c.args.len() { c.numeric(index) } else { Ok(Value::Int(default)) }
        };
        let (start, step) = (optional(1, 0)?, optional(2, 1)?);
        progression(c, c.count(0)?, start, step)
    }),
    entry("memq memv", 2, 2, |c| member(c, Equivalence::Eqv)).with(Effect::ComparesIdentity),
    entry("member", 2, 3, |c| member(c, Equivalence::Equal)).with(Effect::ComparesParts),
    entry("assq assv", 2, 2, |c| association(c, Equivalence::Eqv)).with(Effect::ComparesIdentity),
    entry("assoc", 2, 3, |c| association(c, Equivalence::Equal)).with(Effect::ComparesParts),
    entry("delete", 2, 3, |c| without_any(c, &c.args[..1])).with(Effect::ComparesParts),
    entry("delete-duplicates", 1, 2, without_duplicates).with(Effect::ComparesParts),
    entry("flatten", 1, 1, flatten),
];

/// `cadr` and its kin. The letters of the built-in's name give the cars and cdrs to follow.
fn path(c: &mut Call) -> Outcome<Value> {
    let name = c.name.as_str().as_bytes();
    name[1..name.len() - 1].iter().rev().try_fold(c.args[0], |value, letter| {
        let Value::Pair(pair) = value else {
            let flaw = Flaw::Not(if *letter == b'a' { "a car" } else { "a cdr" });
            let cause = Cause::Argument { who: c.name, position: None, given: value, flaw };
            return Err(c.wrong("a pair with that part", c.args[0]).because(cause));
        };
        Ok(c.heap.cell(pair.start + u32::from(*letter == b'd')))
    })
}

pub fn set(c: &mut Call, cell: u32, argument: usize) -> Outcome<Value> {
    c.heap.set_cell(cell, c.args[argument]);
    Ok(Value::Void)
}

pub fn too_short(c: &Call, needed: usize) -> Fault {
    // The largest count stands for any that is too large to hold.
    if needed == usize::MAX {
        return c.wrong("a longer list", c.args[0]);
    }
    let expected = format!("a list of at least {}", text::counted(needed, "item"));
    c.unfit_at(0, Flaw::FewerItemsThan(needed), &expected)
}

pub fn tail_at(c: &Call, count: usize) -> Outcome<Value> {
    // A circular list has any number of items, and going round it must not take for ever.
    const LONGEST_WALK: usize = 100_000_000;
    (0..count).try_fold(c.args[0], |list, walked| match list {
        Value::Pair(pair) if walked < LONGEST_WALK => c.heap.work(1).map(|()| c.heap.cdr(pair)),
        _ => Err(too_short(c, count)),
    })
}

pub fn pair_at(c: &Call, index: usize) -> Outcome<Pair> {
    match tail_at(c, index) {
        Ok(Value::Pair(pair)) => Ok(pair),
        _ => Err(too_short(c, index.saturating_add(1))),
    }
}

fn item_at(c: &Call, index: usize) -> Outcome<Value> {
    Ok(c.heap.car(pair_at(c, index)?))
}

pub fn sublist(c: &mut Call, start: usize, end: usize) -> Outcome<Value> {
    tail_at(c, end)?;
    c.heap.reserve(end, PAIR_BYTES)?;
    let pairs = c.heap.pairs(c.args[0]).take(end).skip(start);
    let items: Vec<_> = pairs.map(|pair| c.heap.car(pair)).collect();
    c.make_list(&items)
}

fn last_pair(c: &Call, index: usize) -> Outcome<Pair> {
    let list = c.args[index];
    let last = c.heap.walk(list, |_| {}).and_then(|_| c.heap.pairs(list).last());
    last.ok_or_else(|| c.wrong("a list that is not empty and not circular", list))
}

pub fn changed(c: &mut Call, index: usize, change: fn(&mut Vec<Value>)) -> Outcome<Value> {
    let mut items = c.list(index)?;
    change(&mut items);
    c.make_list(&items)
}

/// The arguments before the last, consed onto the last, as `list*` does.
pub fn onto_last(c: &mut Call) -> Value {
    let last = c.args.len() - 1;
    c.heap.list_onto(&c.args[..last], c.args[last])
}

pub fn repeated(c: &mut Call, default: Value) -> Outcome<Value> {
    let count = c.count(0)?;
    c.heap.reserve(count, PAIR_BYTES)?;
    let item = c.args.get(1).copied().unwrap_or(default);
    (0..count).try_fold(Value::Nil, |rest, index| {
        c.heap.heed_alarm_at(index)?;
        Ok(c.heap.cons(item, rest))
    })
}

pub fn append(c: &mut Call) -> Outcome<Value> {
    appended(c, c.args)
}

pub fn appended(c: &mut Call, lists: &[Value]) -> Outcome<Value> {
    let Some((&last, others)) = lists.split_last() else { return Ok(Value::Nil) };
    let mut items = vec![];
    for &list in others {
        items.extend(c.heap.long_items(list)?.ok_or_else(|| c.wrong("a list", list))?);
        c.heap.check_size(items.len(), PAIR_BYTES)?;
    }
    c.heap.long_list_onto(&items, last)
}

fn append_in_place(c: &mut Call) -> Outcome<Value> {
    let mut joined = c.args.last().copied().unwrap_or(Value::Nil);
    for index in
        (0..c.args.len().saturating_sub(1)).rev().filter(|&index| c.args[index] != Value::Nil)
    {
        c.heap.set_cdr(last_pair(c, index)?, joined);
        joined = c.args[index];
    }
    Ok(joined)
}

pub fn reversed(c: &mut Call) -> Outcome<Value> {
    changed(c, 0, |items| items.reverse())
}

fn reverse_in_place(c: &mut Call) -> Outcome<Value> {
    c.length(0)?;
    let (mut reversed, mut rest) = (Value::Nil, c.args[0]);
    while let Value::Pair(pair) = rest {
        rest = c.heap.cdr(pair);
        c.heap.set_cdr(pair, reversed);
        reversed = Value::Pair(pair);
    }
    Ok(reversed)
}

fn progression(c: &mut Call, count: usize, start: Value, step: Value) -> Outcome<Value> {
    let item_bytes =
        [start, step].iter().filter_map(|&n| c.heap.number(n)).map(|n| n.bits() / 64 * 8).max();
    c.heap.reserve(count, PAIR_BYTES + item_bytes.unwrap_or(0))?;
    (0..count).rev().try_fold(Value::Nil, |rest, index| {
        c.heap.heed_alarm_at(index)?;
        let offset = combine(c.heap, Operation::Multiply, Value::Int(index as i64), step)?;
        let item = combine(c.heap, Operation::Add, start, offset)?;
        Ok(c.heap.cons(item, rest))
    })
}

/// Racket's `range`. Each item is the previous one plus the step, so rounding errors add up, as in
/// Racket. `goes_on` is told how an item compares with the end, as if the range went up.
pub fn range(c: &mut Call, goes_on: fn(Ordering) -> bool) -> Outcome<Value> {
    let (start, end, step) = match c.args.len() {
        1 => (Value::Int(0), c.numeric(0)?, Value::Int(1)),
        2 => (c.numeric(0)?, c.numeric(1)?, Value::Int(1)),
        _ => (c.numeric(0)?, c.numeric(1)?, c.numeric(2)?),
    };
    let is_ascending = compare(c.heap, step, Value::Int(0)).is_some_and(Ordering::is_ge);
    let is_inside = |heap: &Heap, item| {
        let order = if is_ascending { compare(heap, item, end) } else { compare(heap, end, item) };
        order.is_some_and(goes_on)
    };
    if !is_inside(c.heap, start) {
        return Ok(Value::Nil);
    }
    let [from, to, by] = [start, end, step].map(|n| c.heap.number(n).map_or(0.0, |n| to_float(&n)));
    c.heap.reserve(((to - from) / by).abs() as usize, PAIR_BYTES)?;

    let mut items = vec![];
    let mut item = start;
    while is_inside(c.heap, item) {
        items.push(item);
        c.heap.heed_alarm_at(items.len())?;
        // A step can be too small to change a large inexact number at all.
        c.heap.check_size(items.len(), PAIR_BYTES)?;
        c.heap.check_growth()?;
        item = combine(c.heap, Operation::Add, item, step)?;
    }
    c.make_list(&items)
}

/// The first pair of the second argument whose car passes `test`.
fn search(c: &Call, test: impl Fn(Value) -> Outcome<bool>) -> Outcome<Option<Pair>> {
    let mut list = c.args[1];
    for _ in 0..=c.heap.most_pairs() {
        c.heap.work(1)?;
        if list == Value::Nil {
            return Ok(None);
        }
        let Value::Pair(pair) = list else { break };
        if test(c.heap.car(pair))? {
            return Ok(Some(pair));
        }
        list = c.heap.cdr(pair);
    }
    Err(c.wrong("a list", c.args[1]))
}

pub fn member(c: &Call, sameness: Equivalence) -> Outcome<Value> {
    let found = search(c, |item| sameness.holds(c.inspector(), c.args[0], item))?;
    Ok(found.map_or(Value::Bool(false), Value::Pair))
}

fn association(c: &Call, sameness: Equivalence) -> Outcome<Value> {
    let found = search(c, |item| {
        let Value::Pair(pair) = item else {
            let flaw = Flaw::Not("a list of pairs");
            let cause = Cause::Argument { who: c.name, position: None, given: item, flaw };
            return Err(c.wrong("a list of pairs", c.args[1]).because(cause));
        };
        sameness.holds(c.inspector(), c.args[0], c.heap.car(pair))
    })?;
    Ok(found.map_or(Value::Bool(false), |pair| c.heap.car(pair)))
}

pub fn index_of(c: &mut Call) -> Outcome<Value> {
    let index = Equivalence::Equal.position(c.inspector(), c.args[1], c.items(0)?)?;
    Ok(index.map_or(Value::Bool(false), |index| Value::Int(index as i64)))
}

/// The second argument, without its first item that is the same as the first argument.
pub fn without_first(c: &mut Call, sameness: Equivalence) -> Outcome<Value> {
    let found = sameness.position(c.inspector(), c.args[0], c.items(1)?)?;
    let Some((index, pair)) = found.and_then(|it| c.heap.pairs(c.args[1]).enumerate().nth(it))
    else {
        return Ok(c.args[1]);
    };
    let before = Vec::from_iter(c.items(1)?.take(index));
    c.heap.reserve(index, PAIR_BYTES)?;
    c.heap.long_list_onto(&before, c.heap.cdr(pair))
}

/// The second argument, without the items that equal one of `unwanted`.
pub fn without_any(c: &mut Call, unwanted: &[Value]) -> Outcome<Value> {
    let mut kept = vec![];
    for item in c.list(1)? {
        let found = Equivalence::Equal.position(c.inspector(), item, unwanted.iter().copied())?;
        kept.extend(found.is_none().then_some(item));
    }
    c.make_list(&kept)
}

/// The number of each item's class under `equal?`. Classes are numbered as they first appear.
pub fn classes(c: &mut Call, items: &[Value]) -> Outcome<Vec<usize>> {
    let mut firsts = vec![];
    let mut by_hash = HashMap::<u64, Vec<usize>>::default();
    let class_of = |&item: &Value| {
        let alike =
            by_hash.entry(lasting_hash(c.program, c.heap, item, Equivalence::Equal)).or_default();
        let candidates = alike.iter().map(|&class| firsts[class]);
        if let Some(found) = Equivalence::Equal.position(c.inspector(), item, candidates)? {
            return Ok(alike[found]);
        }
        c.heap.work(8)?;
        alike.push(firsts.len());
        firsts.push(item);
        Ok(firsts.len() - 1)
    };
    items.iter().map(class_of).collect()
}

#[derive(Default)]
pub struct FirstsAndRepeats {
    pub firsts: Vec<Value>,
    pub repeats: Vec<Value>,
}

/// Splits the items of the first argument into first occurrences and repeats.
pub fn firsts_and_repeats(c: &mut Call) -> Outcome<FirstsAndRepeats> {
    let items = c.list(0)?;
    let mut found = FirstsAndRepeats::default();
    for (class, item) in classes(c, &items)?.into_iter().zip(items) {
        let is_first = class == found.firsts.len();
        if is_first { found.firsts.push(item) } else { found.repeats.push(item) }
    }
    Ok(found)
}

pub fn without_duplicates(c: &mut Call) -> Outcome<Value> {
    let firsts = firsts_and_repeats(c)?.firsts;
    c.make_list(&firsts)
}

fn flatten(c: &mut Call) -> Outcome<Value> {
    let (mut leaves, mut pending) = (vec![], vec![c.args[0]]);
    for visited in 0.. {
        match pending.pop() {
            Some(Value::Pair(pair)) => pending.extend([c.heap.cdr(pair), c.heap.car(pair)]),
            Some(Value::Nil) => {}
            Some(leaf) => leaves.push(leaf),
            None => break,
        }
        if visited % 4096 == 0 {
            c.heap.work(4096)?;
            c.heap.check_size(visited / 2, PAIR_BYTES)?;
        }
    }
    c.make_list(&leaves)
}
