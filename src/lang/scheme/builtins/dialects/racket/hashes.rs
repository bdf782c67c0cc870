//! Racket's tables, mutable and immutable.

use crate::lang::scheme::builtins::Type::{Any, ProcedureOf};
use crate::lang::scheme::builtins::{Call, Entry, by_rules, entry, tables, truth};
use crate::lang::scheme::values::table::{Table, TableKind};
use crate::machine::{ANY, Effect, Flaw, Outcome, Value};

pub(super) const ENTRIES: &[Entry] = &[
    entry("make-hash", 0, 1, |c| mutable(c, in_pair)).with(Effect::ComparesParts),
    entry("make-hasheq make-hasheqv", 0, 1, |c| mutable(c, in_pair)).with(Effect::ComparesIdentity),
    entry("make-immutable-hash", 0, 1, |c| immutable(c, in_pair)).with(Effect::ComparesParts),
    entry("make-immutable-hasheq make-immutable-hasheqv", 0, 1, |c| immutable(c, in_pair))
        .with(Effect::ComparesIdentity),
    entry("hash", 0, ANY, of_arguments).with(Effect::MakesTable),
    entry("hasheq hasheqv", 0, ANY, of_arguments).with(Effect::MakesIdentityTable),
    entry("hash-set", 3, 3, |c| with_all(c, unchanging(c)?, &c.args[1..])),
    entry("hash-set*", 1, ANY, |c| with_all(c, unchanging(c)?, &c.args[1..])),
    entry("hash-remove", 2, 2, |c| Ok(unchanging(c)?.without(c, c.args[1])?.value())),
    entry("hash-clear", 1, 1, |c| {
        let kind = unchanging(c)?.kind;
        Ok(Table::immutable(c.heap, kind).value())
    }),
    entry("hash-copy", 1, 1, |c| {
        let old = tables::table(c)?;
        let mut parts = vec![];
        for entry in old.all(c.heap) {
            c.heap.work(4)?;
            parts.extend(old.parts_of(c.heap, entry));
        }
        let new = Table::mutable(c.heap, old.kind);
        with_all(c, new, &parts)
    }),
    entry("hash-empty?", 1, 1, |c| truth(tables::table(c)?.count == 0)),
    entry("hash-equal?", 1, 1, |c| truth(tables::table(c)?.kind == TableKind::Hash)),
    entry("hash-eq?", 1, 1, |c| truth(tables::table(c)?.kind == TableKind::HashEq)),
    entry("hash-eqv?", 1, 1, |c| truth(tables::table(c)?.kind == TableKind::HashEqv)),
    entry("immutable?", 1, 1, |c| truth(unchanging(c).is_ok() || c.heap.is_literal(c.args[0]))),
    entry("%unchanging", 1, 1, |c| unchanging(c).map(Table::value)),
    by_rules("hash-update", 3, 4).taking(&[Any, Any, ProcedureOf(1), Any]),
    by_rules("hash-map hash-for-each", 2, 3).taking(&[Any, ProcedureOf(2), Any]),
];

fn unchanging(c: &Call) -> Outcome<Table> {
    match tables::table(c)? {
        table if !table.is_mutable => Ok(table),
        _ => Err(c.wrong("an immutable hash table", c.args[0])),
    }
}

pub fn mutable(c: &mut Call, entry_in: tables::EntryIn) -> Outcome<Value> {
    let empty = Table::mutable(c.heap, TableKind::made_by(c.name));
    tables::filled(c, empty, entry_in)
}

pub fn immutable(c: &mut Call, entry_in: tables::EntryIn) -> Outcome<Value> {
    let empty = Table::immutable(c.heap, TableKind::made_by(c.name));
    tables::filled(c, empty, entry_in)
}

fn of_arguments(c: &mut Call) -> Outcome<Value> {
    let empty = Table::immutable(c.heap, TableKind::made_by(c.name));
    with_all(c, empty, c.args)
}

fn in_pair(c: &Call, item: Value) -> Outcome<(Value, Value)> {
    let Value::Pair(pair) = item else { return Err(c.wrong("a list of pairs", c.args[0])) };
    Ok((c.heap.car(pair), c.heap.cdr(pair)))
}

/// Adds entries to a table. `parts` are keys and values in turn.
fn with_all(c: &mut Call, mut table: Table, parts: &[Value]) -> Outcome<Value> {
    for entry in parts.chunks(2) {
        let &[key, value] = entry else {
            let key = c.inspector().brief(entry[0]);
            return Err(c.blame(
                Flaw::Not("a key with a value"),
                c.args[c.args.len() - 1],
                format!("{}: the key {key} has no value", c.name),
            ));
        };
        table = table.with(c, key, value)?;
    }
    Ok(table.value())
}
