//! Hash tables. They are built of vectors and lists, so that snapshots and the collector need to
//! know nothing of them: each bucket is a list of `(key . value)`.

use std::cmp::Ordering;

use super::Type::{Any, Lacking, Natural, ProcedureOf};
use super::equality::hash;
use super::*;
use crate::machine::arithmetic::compare;
use crate::machine::{Cells, Heap, Inspector, PAIR_BYTES, Pair, broken};

pub(super) const ENTRIES: &[Entry] = &[
    // The optional argument of these is a size to start with.
    entry("make-equal-hash-table make-string-hash-table", 0, 1, |c| Ok(make(c, TableKind::Equal)))
        .with(Effect::ComparesParts)
        .taking(&[Natural]),
    entry("make-strong-eqv-hash-table make-eqv-hash-table make-eq-hash-table", 0, 1, |c| {
        Ok(make(c, TableKind::Eqv))
    })
    .with(Effect::ComparesIdentity)
    .taking(&[Natural]),
    entry("make-hash-table", 0, ANY, with_equivalence).with(Effect::ComparesParts),
    entry("hash-table? hash?", 1, 1, |c| truth(matches!(c.args[0], Value::Table(_)))),
    entry("hash-set!", 3, 3, set).with(Effect::Mutates(Data::Other)),
    entry("hash-table-set! hash-table/put!", 3, ANY, set)
        .taking(&[Any, Any, Any, Lacking])
        .with(Effect::Mutates(Data::Other)),
    entry("hash-ref", 2, 3, get),
    entry("hash-table-ref", 2, 4, found),
    entry("hash-table-ref/default hash-table/get", 3, 3, get),
    entry("hash-table-contains? hash-table-exists? hash-has-key?", 2, 2, |c| {
        truth(Table::of(c)?.find(c.inspector(), c.args[1])?.is_some())
    }),
    entry("hash-remove!", 2, 2, delete).with(Effect::Mutates(Data::Other)),
    entry("hash-table-delete! hash-table/remove!", 2, ANY, delete)
        .taking(&[Any, Any, Lacking])
        .with(Effect::Mutates(Data::Other)),
    entry("hash-table-size hash-table/count hash-count", 1, 1, count),
    entry("hash-table-keys hash-table/key-list", 1, 1, keys),
    entry("hash-table-values hash-table/datum-list", 1, 1, values),
    entry("hash-table->alist", 1, 1, pairs),
    // The optional argument of these asks for the keys in order.
    entry("hash-keys", 1, 2, keys),
    entry("hash-values", 1, 2, values),
    entry("hash->list", 1, 2, pairs),
    entry("hash-table-clear! hash-clear!", 1, 1, |c| {
        Table::of(c)?.reset(c, FIRST_BUCKETS);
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

const FIRST_BUCKETS: usize = 8;

/// Two of Racket's tables are equal if they are of one kind and hold the same. MIT Scheme's never are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TableKind {
    Equal,
    Eqv,
    Hash,
    HashEq,
    HashEqv,
}

impl TableKind {
    const ALL: [TableKind; 5] =
        [TableKind::Equal, TableKind::Eqv, TableKind::Hash, TableKind::HashEq, TableKind::HashEqv];

    fn keys(self) -> Sameness {
        match self {
            TableKind::Equal | TableKind::Hash => Sameness::Equal,
            TableKind::Eqv | TableKind::HashEq | TableKind::HashEqv => Sameness::Eqv,
        }
    }

    /// What Racket calls it, if it is one of Racket's.
    pub fn racket_name(self) -> Option<&'static str> {
        match self {
            TableKind::Equal | TableKind::Eqv => None,
            TableKind::Hash => Some("hash"),
            TableKind::HashEq => Some("hasheq"),
            TableKind::HashEqv => Some("hasheqv"),
        }
    }
}

/// The cells of a `Value::Table`, read out.
#[derive(Clone, Copy)]
pub struct Table {
    start: u32,
    buckets: Cells,
    pub count: i64,
    pub kind: TableKind,
}

impl Table {
    pub fn at(heap: &Heap, start: u32) -> Option<Table> {
        let &[Value::Vector(buckets), Value::Int(count), Value::Int(kind)] =
            heap.cells(Cells::of_table(start))
        else {
            return None;
        };
        Some(Table { start, buckets, count, kind: *TableKind::ALL.get(kind as usize)? })
    }

    fn of(c: &Call) -> Outcome<Table> {
        Table::from(c, c.args[0])
    }

    fn from(c: &Call, value: Value) -> Outcome<Table> {
        let Value::Table(start) = value else { return Err(c.wrong("a hash table", value)) };
        Table::at(c.heap, start).ok_or_else(|| broken("a hash table has lost its shape"))
    }

    fn bucket(self, inspector: Inspector, key: Value) -> u32 {
        self.buckets.start
            + (hash(inspector, key, self.kind.keys()) % u64::from(self.buckets.len)) as u32
    }

    fn entries(heap: &Heap, bucket: Value) -> impl Iterator<Item = Pair> + use<> {
        let items = heap.items(bucket).unwrap_or_default().into_iter();
        items.filter_map(|item| if let Value::Pair(entry) = item { Some(entry) } else { None })
    }

    /// Each `(key . value)`.
    pub fn all(self, heap: &Heap) -> impl Iterator<Item = Pair> {
        heap.cells(self.buckets).iter().flat_map(|&bucket| Table::entries(heap, bucket))
    }

    fn find(self, inspector: Inspector, key: Value) -> Outcome<Option<Pair>> {
        self.find_by(inspector, key, &|a, b| self.kind.keys().holds(inspector, a, b))
    }

    fn find_by(
        self,
        inspector: Inspector,
        key: Value,
        is_same: &dyn Fn(Value, Value) -> Outcome<bool>,
    ) -> Outcome<Option<Pair>> {
        let heap = inspector.heap;
        for entry in Table::entries(heap, heap.cell(self.bucket(inspector, key))) {
            if is_same(key, heap.car(entry))? {
                return Ok(Some(entry));
            }
        }
        Ok(None)
    }

    fn reset(&mut self, c: &mut Call, buckets: usize) {
        (self.buckets, self.count) = (c.heap.allocate(vec![Value::Nil; buckets]), 0);
        c.heap.set_cell(self.start, Value::Vector(self.buckets));
        c.heap.set_cell(self.start + 1, Value::Int(0));
    }

    fn add(&mut self, c: &mut Call, key: Value, entry: Value) {
        let bucket = self.bucket(c.inspector(), key);
        let longer = c.heap.cons(entry, c.heap.cell(bucket));
        self.count += 1;
        c.heap.set_cell(bucket, longer);
        c.heap.set_cell(self.start + 1, Value::Int(self.count));
    }

    fn set(mut self, c: &mut Call, key: Value, value: Value) -> Outcome<()> {
        if let Some(entry) = self.find(c.inspector(), key)? {
            c.heap.set_cell(entry.start + 1, value);
            return Ok(());
        }
        // With no room for more buckets, the table still works, only more slowly.
        let bytes_an_entry = 2 * size_of::<Value>() + PAIR_BYTES + size_of::<Pair>();
        let is_crowded = self.count >= self.buckets.len.into();
        if is_crowded && c.heap.reserve(self.count as usize, bytes_an_entry).is_ok() {
            let entries: Vec<_> = self.all(c.heap).collect();
            self.reset(c, 2 * entries.len());
            entries
                .into_iter()
                .for_each(|entry| self.add(c, c.heap.car(entry), Value::Pair(entry)));
        }
        let entry = c.heap.cons(key, value);
        self.add(c, key, entry);
        Ok(())
    }
}

/// Puts entries in the order of their keys, as Racket does if all the keys are plain values.
pub fn sort_by_key(heap: &Heap, entries: &mut [Pair]) {
    let rank = |entry: &Pair| match heap.car(*entry) {
        Value::Bool(_) => Some(0),
        Value::Char(_) => Some(1),
        key if compare(heap, key, key).is_some() => Some(2),
        Value::Symbol(_) => Some(3),
        Value::Text(_) => Some(4),
        _ => None,
    };
    if entries.iter().all(|entry| rank(entry).is_some()) {
        entries.sort_by(|a, b| {
            rank(a).cmp(&rank(b)).then_with(|| match (heap.car(*a), heap.car(*b)) {
                (Value::Bool(a), Value::Bool(b)) => a.cmp(&b),
                (Value::Char(a), Value::Char(b)) => a.cmp(&b),
                (Value::Symbol(a), Value::Symbol(b)) => a.as_str().cmp(b.as_str()),
                (Value::Text(a), Value::Text(b)) => heap.text(a).cmp(heap.text(b)),
                (a, b) => compare(heap, a, b).unwrap_or(Ordering::Equal),
            })
        });
    }
}

/// The values that two tables have for each key. Nothing, if the tables differ in any other way.
pub(super) fn matching_values(
    inspector: Inspector,
    starts: [u32; 2],
    is_equal: &dyn Fn(Value, Value) -> Outcome<bool>,
) -> Outcome<Option<Vec<(Value, Value)>>> {
    let heap = inspector.heap;
    let [Some(one), Some(other)] = starts.map(|start| Table::at(heap, start)) else {
        return Ok(None);
    };
    if one.kind != other.kind || one.kind.racket_name().is_none() || one.count != other.count {
        return Ok(None);
    }
    let values = |entry| {
        let partner = match one.kind.keys() {
            Sameness::Equal => other.find_by(inspector, heap.car(entry), is_equal)?,
            Sameness::Eqv => other.find(inspector, heap.car(entry))?,
        };
        Ok(partner.map(|partner| (heap.cdr(entry), heap.cdr(partner))))
    };
    one.all(heap).map(values).collect()
}

fn make(c: &mut Call, kind: TableKind) -> Value {
    let buckets = Value::Vector(c.heap.allocate([Value::Nil; FIRST_BUCKETS]));
    Value::Table(c.heap.allocate([buckets, Value::Int(0), Value::Int(kind as i64)]).start)
}

/// A table of the key and value that `parts` finds in each item of the optional argument.
pub(super) fn of_items(
    c: &mut Call,
    kind: TableKind,
    expected: &str,
    parts: fn(&Call, Value) -> Option<(Value, Value)>,
) -> Outcome<Value> {
    let items = if c.args.is_empty() { vec![] } else { c.list(0)? };
    let table = make(c, kind);
    for item in items {
        let (key, value) = parts(c, item).ok_or_else(|| c.wrong(expected, c.args[0]))?;
        Table::from(c, table)?.set(c, key, value)?;
    }
    Ok(table)
}

/// `(make-hash-table eq?)`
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
    Ok(Value::Int(Table::of(c)?.count))
}

fn set(c: &mut Call) -> Outcome<Value> {
    Table::of(c)?.set(c, c.args[1], c.args[2])?;
    Ok(Value::Void)
}

fn found(c: &mut Call) -> Outcome<Value> {
    let entry = Table::of(c)?.find(c.inspector(), c.args[1])?;
    entry
        .map(|entry| c.heap.cdr(entry))
        .ok_or_else(|| c.wrong("a key that is in the table", c.args[1]))
}

/// With a third argument, that is the value of a key that is missing.
fn get(c: &mut Call) -> Outcome<Value> {
    let [_, key, default] = *c.args else { return found(c) };
    Ok(Table::of(c)?.find(c.inspector(), key)?.map_or(default, |entry| c.heap.cdr(entry)))
}

fn delete(c: &mut Call) -> Outcome<Value> {
    let table = Table::of(c)?;
    if let Some(dropped) = table.find(c.inspector(), c.args[1])? {
        let bucket = table.bucket(c.inspector(), c.args[1]);
        let kept = Table::entries(c.heap, c.heap.cell(bucket)).filter(|&entry| entry != dropped);
        let kept = c.heap.list(&kept.map(Value::Pair).collect::<Vec<_>>());
        c.heap.set_cell(bucket, kept);
        c.heap.set_cell(table.start + 1, Value::Int(table.count - 1));
    }
    Ok(Value::Void)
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
    let mut entries: Vec<_> = Table::of(c)?.all(c.heap).collect();
    if c.args.get(1).is_some_and(|&in_order| in_order != Value::Bool(false)) {
        sort_by_key(c.heap, &mut entries);
    }
    let parts: Vec<_> = entries.into_iter().map(|entry| part(c, entry)).collect();
    c.make_list(&parts)
}
