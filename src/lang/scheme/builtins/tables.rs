//! The built-ins on hash tables that every dialect has. `../values/table.rs` is the table itself.

use super::Type::{Any, Lacking, Natural, ProcedureOf};
use super::{Arguments, Call, Entry, entry, lacking, truth};
use crate::lang::scheme::values::table::{Table, TableKind};
use crate::machine::{ANY, Data, Effect, Outcome, Pair, Value};

pub(super) const ENTRIES: &[Entry] = &[
    // The optional argument of the next two entries is an initial size.
    entry("make-equal-hash-table make-string-hash-table", 0, 1, |c| Ok(make(c, TableKind::Equal)))
        .with(Effect::ComparesParts)
        .taking(&[Natural]),
    entry("make-strong-eqv-hash-table make-eqv-hash-table make-eq-hash-table", 0, 1, |c| {
        Ok(make(c, TableKind::Eqv))
    })
    .with(Effect::ComparesIdentity)
    .taking(&[Natural]),
    entry("make-hash-table", 0, ANY, with_equivalence).with(Effect::ComparesParts),
    entry("hash-table? hash?", 1, 1, |c| truth(table(c).is_ok())),
    entry("hash-set!", 3, 3, set).with(Effect::Mutates(Data::Other)),
    entry("hash-table-set! hash-table/put!", 3, ANY, set)
        .taking(&[Any, Any, Any, Lacking])
        .with(Effect::Mutates(Data::Other)),
    entry("hash-ref", 2, 3, get),
    entry("hash-table-ref", 2, 4, found),
    entry("hash-table-ref/default hash-table/get", 3, 3, get),
    entry("hash-table-contains? hash-table-exists? hash-has-key?", 2, 2, |c| {
        truth(table(c)?.find(c.inspector(), c.args[1])?.is_some())
    }),
    entry("hash-remove!", 2, 2, delete).with(Effect::Mutates(Data::Other)),
    entry("hash-table-delete! hash-table/remove!", 2, ANY, delete)
        .taking(&[Any, Any, Lacking])
        .with(Effect::Mutates(Data::Other)),
    entry("hash-table-size hash-table/count hash-count", 1, 1, count),
    entry("hash-table-keys hash-table/key-list", 1, 1, keys),
    entry("hash-table-values hash-table/datum-list", 1, 1, values),
    entry("hash-table->alist", 1, 1, pairs),
    // In the next three, the optional argument asks for the keys in order, as they always are.
    entry("hash-keys", 1, 2, keys),
    entry("hash-values", 1, 2, values),
    entry("hash->list", 1, 2, pairs),
    entry("hash-table-clear! hash-clear!", 1, 1, |c| {
        changeable(c)?.clear(c.heap);
        Ok(Value::Void)
    })
    .with(Effect::Mutates(Data::Other)),
    entry("hash-table-update!", 3, 5, found)
        .taking(&[Any, Any, Any, Any, Lacking])
        .with(Effect::Mutates(Data::Other)),
    entry("hash-update!", 3, 4, found)
        .taking(&[Any, Any, ProcedureOf(1), Any])
        .with(Effect::Mutates(Data::Other)),
    entry("hash-table-update!/default", 4, 4, found).with(Effect::Mutates(Data::Other)),
    entry("hash-ref!", 3, 3, found).with(Effect::Mutates(Data::Other)),
    entry("hash-table-walk", 2, 2, found),
];

/// The table that is the first argument.
pub(super) fn table(c: &Call) -> Outcome<Table> {
    let table = Table::of(c.heap, c.args[0]).filter(|table| !table.kind.is_set());
    table.ok_or_else(|| c.wrong("a hash table", c.args[0]))
}

fn changeable(c: &Call) -> Outcome<Table> {
    match table(c)? {
        table if table.is_mutable => Ok(table),
        _ => Err(c.wrong("a mutable hash table", c.args[0])),
    }
}

fn make(c: &mut Call, kind: TableKind) -> Value {
    Table::mutable(c.heap, kind).value()
}

/// Finds the key and the value in an item of a list.
pub(super) type EntryIn = fn(&Call, Value) -> Outcome<(Value, Value)>;

/// Fills `table` from the list in the optional first argument.
pub(super) fn filled(c: &mut Call, mut table: Table, entry_in: EntryIn) -> Outcome<Value> {
    let items = if c.args.is_empty() { vec![] } else { c.list(0)? };
    for item in items {
        let (key, value) = entry_in(c, item)?;
        table = table.with(c, key, value)?;
    }
    Ok(table.value())
}

/// Makes a table for the equivalence that is given, as in `(make-hash-table eq?)`.
fn with_equivalence(c: &mut Call) -> Outcome<Value> {
    let equivalence = match c.args {
        [] => "equal?",
        [Value::Builtin(id, _)] => c.program.builtin(*id).name.as_str(),
        [first, ..] if !first.is_procedure() => return Err(c.wrong("a procedure", *first)),
        _ => "",
    };
    match equivalence {
        "equal?" | "string=?" => Ok(make(c, TableKind::Equal)),
        "eq?" | "eqv?" | "char=?" => Ok(make(c, TableKind::Eqv)),
        _ => Err(lacking(c, "an equivalence of its own")),
    }
}

pub(super) fn count(c: &mut Call) -> Outcome<Value> {
    Ok(Value::Int(table(c)?.count))
}

fn set(c: &mut Call) -> Outcome<Value> {
    changeable(c)?.with(c, c.args[1], c.args[2])?;
    Ok(Value::Void)
}

fn found(c: &mut Call) -> Outcome<Value> {
    let entry = table(c)?.find(c.inspector(), c.args[1])?;
    Ok(c.heap.cdr(entry.ok_or_else(|| c.wrong("a key that is in the table", c.args[1]))?))
}

/// Looks a key up. A third argument is the default for a missing key.
fn get(c: &mut Call) -> Outcome<Value> {
    let [_, key, default] = *c.args else { return found(c) };
    Ok(table(c)?.find(c.inspector(), key)?.map_or(default, |entry| c.heap.cdr(entry)))
}

fn delete(c: &mut Call) -> Outcome<Value> {
    changeable(c)?.without(c, c.args[1]).map(|_| Value::Void)
}

fn keys(c: &mut Call) -> Outcome<Value> {
    listed(c, |c, entry| c.heap.car(entry))
}

fn values(c: &mut Call) -> Outcome<Value> {
    listed(c, |c, entry| c.heap.cdr(entry))
}

fn pairs(c: &mut Call) -> Outcome<Value> {
    listed(c, |c, entry| c.heap.cons(c.heap.car(entry), c.heap.cdr(entry)))
}

fn listed(c: &mut Call, part: fn(&mut Call, Pair) -> Value) -> Outcome<Value> {
    let entries = table(c)?.in_order(c.heap);
    let parts: Vec<_> = entries.into_iter().map(|entry| part(c, entry)).collect();
    c.make_list(&parts)
}
