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
    entry("set-union", 1, ANY, |c| with_all(c, unchanging(c)?, &members_of_others(c)?)),
    entry("set-subtract", 1, ANY, |c| without_all(c, unchanging(c)?, &members_of_others(c)?)),
    entry("set-intersect", 1, ANY, |c| {
        let absent = (1..c.args.len()).map(|other| outside(c, 0, other));
        without_all(c, unchanging(c)?, &absent.collect::<Outcome<Vec<_>>>()?.concat())
    }),
    entry("subset?", 2, 2, |c| truth(outside(c, 0, 1)?.is_empty())),
    entry("proper-subset?", 2, 2, |c| {
        truth(outside(c, 0, 1)?.is_empty() && set(c, 0)?.count < set(c, 1)?.count)
    }),
    entry("set=?", 2, 2, |c| {
        truth(outside(c, 0, 1)?.is_empty() && set(c, 0)?.count == set(c, 1)?.count)
    }),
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
    members(c, 0)?.first().copied().ok_or_else(|| c.wrong("a set that is not empty", c.args[0]))
}

fn members_of_others(c: &Call) -> Outcome<Vec<Value>> {
    Ok((1..c.args.len()).map(|index| members(c, index)).collect::<Outcome<Vec<_>>>()?.concat())
}

/// The members of one argument that another lacks.
fn outside(c: &Call, one: usize, other: usize) -> Outcome<Vec<Value>> {
    let (members, other) = (members(c, one)?, set(c, other)?);
    let mut absent = vec![];
    for member in members {
        absent.extend((!has(c, other, member)?).then_some(member));
    }
    Ok(absent)
}

fn with_all(c: &mut Call, set: Table, members: &[Value]) -> Outcome<Value> {
    members.iter().try_fold(set, |set, &member| set.with(c, member, Value::Void)).map(Table::value)
}

fn without_all(c: &mut Call, set: Table, members: &[Value]) -> Outcome<Value> {
    members.iter().try_fold(set, |set, &member| set.without(c, member)).map(Table::value)
}
