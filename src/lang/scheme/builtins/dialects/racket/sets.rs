//! `racket/set`, for sets whose members are compared with `equal?`.

use crate::lang::scheme::builtins::Type::{Any, Procedure};
use crate::lang::scheme::builtins::{Arguments, Call, Entry, by_rules, entry, truth};
use crate::lang::scheme::values::table::{Table, TableKind, members, set};
use crate::machine::{ANY, Data, Effect, Outcome, Value};

pub(super) const ENTRIES: &[Entry] = &[
    entry("set", 0, ANY, |c| immutable(c, c.args)).with(Effect::MakesTable),
    entry("list->set", 1, 1, |c| immutable(c, &c.list(0)?)).with(Effect::ComparesParts),
    entry("mutable-set", 0, ANY, |c| mutable(c, c.args)).with(Effect::ComparesParts),
    entry("list->mutable-set", 1, 1, |c| mutable(c, &c.list(0)?)).with(Effect::ComparesParts),
    entry("set?", 1, 1, |c| truth(unchanging(c).is_ok())),
    entry("set-mutable?", 1, 1, |c| truth(changeable(c).is_ok())),
    entry("set-member?", 2, 2, |c| truth(has(c, set(c, 0)?, c.args[1])?)),
    entry("set-empty?", 1, 1, |c| truth(set(c, 0)?.count == 0)),
    entry("set-count", 1, 1, |c| Ok(Value::Int(set(c, 0)?.count))),
    entry("set-first", 1, 1, |c| first(c)),
    entry("set-rest", 1, 1, |c| without_all(c, unchanging(c)?, &[first(c)?])),
    entry("set->list", 1, 1, |c| c.make_list(&Vec::from_iter(members(c, 0)?.into_iter().rev()))),
    entry("%members", 1, 1, |c| c.make_list(&members(c, 0)?)),
    entry("set-add", 2, 2, |c| with_all(c, unchanging(c)?, &c.args[1..])),
    entry("set-remove", 2, 2, |c| without_all(c, unchanging(c)?, &c.args[1..])),
    entry("set-union", 1, ANY, union),
    entry("set-subtract", 1, ANY, subtract),
    entry("set-intersect", 1, ANY, intersect),
    entry("subset?", 2, 2, |c| truth(is_subset(c)?)),
    entry("proper-subset?", 2, 2, |c| truth(set(c, 0)?.count < set(c, 1)?.count && is_subset(c)?)),
    entry("set=?", 2, 2, |c| truth(set(c, 0)?.count == set(c, 1)?.count && is_subset(c)?)),
    entry("set-add!", 2, 2, |c| with_all(c, changeable(c)?, &c.args[1..]).map(|_| Value::Void))
        .with(Effect::Mutates(Data::Other)),
    entry("set-remove!", 2, 2, |c| {
        without_all(c, changeable(c)?, &c.args[1..]).map(|_| Value::Void)
    })
    .with(Effect::Mutates(Data::Other)),
    by_rules("set-map set-for-each", 2, 2).taking(&[Any, Procedure]),
];

fn unchanging(c: &Call) -> Outcome<Table> {
    let set = set(c, 0)?;
    if set.is_mutable { Err(c.wrong("an immutable set", c.args[0])) } else { Ok(set) }
}

fn changeable(c: &Call) -> Outcome<Table> {
    let set = set(c, 0)?;
    if set.is_mutable { Ok(set) } else { Err(c.wrong("a mutable set", c.args[0])) }
}

fn immutable(c: &mut Call, members: &[Value]) -> Outcome<Value> {
    let empty = Table::immutable(c.heap, TableKind::Set);
    with_all(c, empty, members)
}

fn mutable(c: &mut Call, members: &[Value]) -> Outcome<Value> {
    let empty = Table::mutable(c.heap, TableKind::Set);
    with_all(c, empty, members)
}

fn has(c: &Call, set: Table, value: Value) -> Outcome<bool> {
    Ok(set.find(c.inspector(), value)?.is_some())
}

fn first(c: &Call) -> Outcome<Value> {
    let entry = set(c, 0)?.first(c.inspector());
    Ok(c.heap.car(entry.ok_or_else(|| c.wrong("a set that is not empty", c.args[0]))?))
}

/// The arguments' sizes. Each operation on several sets goes through as few members as it can.
fn sizes(c: &Call) -> Outcome<Vec<i64>> {
    unchanging(c)?;
    (0..c.args.len()).map(|index| Ok(set(c, index)?.count)).collect()
}

fn union(c: &mut Call) -> Outcome<Value> {
    let (sizes, mut largest) = (sizes(c)?, 0);
    for index in 1..sizes.len() {
        if sizes[index] > sizes[largest] && !set(c, index)?.is_mutable {
            largest = index;
        }
    }
    let others = (0..sizes.len()).filter(|&index| index != largest).map(|index| members(c, index));
    with_all(c, set(c, largest)?, &others.collect::<Outcome<Vec<_>>>()?.concat())
}

fn subtract(c: &mut Call) -> Outcome<Value> {
    let (sizes, mut unwanted) = (sizes(c)?, vec![]);
    for other in 1..sizes.len() {
        unwanted.extend(match sizes[other] <= sizes[0] {
            true => members(c, other)?,
            false => those_in(c, members(c, 0)?, set(c, other)?)?,
        });
    }
    without_all(c, set(c, 0)?, &unwanted)
}

fn intersect(c: &mut Call) -> Outcome<Value> {
    let sizes = sizes(c)?;
    let mut kept = members(c, (0..sizes.len()).min_by_key(|&index| sizes[index]).unwrap_or(0))?;
    for other in 0..sizes.len() {
        kept = those_in(c, kept, set(c, other)?)?;
    }
    if kept.len() as i64 == sizes[0] { Ok(c.args[0]) } else { immutable(c, &kept) }
}

fn those_in(c: &Call, candidates: Vec<Value>, set: Table) -> Outcome<Vec<Value>> {
    let mut found = vec![];
    for candidate in candidates {
        found.extend(has(c, set, candidate)?.then_some(candidate));
    }
    Ok(found)
}

fn is_subset(c: &Call) -> Outcome<bool> {
    let (one, other) = (set(c, 0)?, set(c, 1)?);
    for entry in one.all(c.heap) {
        if !has(c, other, c.heap.car(entry))? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn with_all(c: &mut Call, set: Table, members: &[Value]) -> Outcome<Value> {
    members.iter().try_fold(set, |set, &member| set.with(c, member, Value::Void)).map(Table::value)
}

fn without_all(c: &mut Call, set: Table, members: &[Value]) -> Outcome<Value> {
    members.iter().try_fold(set, |set, &member| set.without(c, member)).map(Table::value)
}
