//! Hash tables. They are built of vectors and lists, so that snapshots and the collector need to
//! know nothing of them: each bucket is a list of `(key . value)`.

use super::equality::{Sameness, hash};
use super::*;
use crate::machine::{Cells, Pair, broken};

pub const ENTRIES: &[Entry] = &[
    entry("make-equal-hash-table make-string-hash-table make-hash-table make-hash", 0, 1, |c| {
        make(c, Sameness::Equal)
    })
    .with(Effect::Mutates),
    entry(
        "make-strong-eqv-hash-table make-eqv-hash-table make-eq-hash-table make-hasheq",
        0,
        1,
        |c| make(c, Sameness::Eqv),
    )
    .with(Effect::Mutates),
    entry("hash-table? hash?", 1, 1, |c| truth(matches!(c.args[0], Value::Table(_)))),
    entry("hash-table-set! hash-table/put! hash-set!", 3, 3, |c| {
        Table::of(c)?.set(c, c.args[1], c.args[2])
    })
    .with(Effect::Mutates),
    entry("hash-table-ref hash-ref", 2, 3, get),
    entry("hash-table-ref/default hash-table/get", 3, 3, get),
    entry("hash-table-contains? hash-table-exists? hash-has-key?", 2, 2, |c| {
        truth(Table::of(c)?.find(c, c.args[1]).is_some())
    }),
    entry("hash-table-delete! hash-table/remove! hash-remove!", 2, 2, delete).with(Effect::Mutates),
    entry("hash-table-count hash-table-size hash-table/count hash-count", 1, 1, |c| {
        Ok(Value::Int(Table::of(c)?.count))
    }),
    entry("hash-table-keys hash-table/key-list hash-keys", 1, 1, |c| {
        listed(c, |c, entry| c.heap.car(entry))
    }),
    entry("hash-table-values hash-table/datum-list hash-values", 1, 1, |c| {
        listed(c, |c, entry| c.heap.cdr(entry))
    }),
    entry("hash-table->alist hash->list", 1, 1, |c| {
        listed(c, |c, entry| c.heap.cons(c.heap.car(entry), c.heap.cdr(entry)))
    }),
    entry("hash-table-clear! hash-clear!", 1, 1, |c| {
        Table::of(c)?.reset(c, FIRST_BUCKETS);
        Ok(Value::Void)
    })
    .with(Effect::Mutates),
    entry("hash-table-update! hash-update!", 3, 4, get).with(Effect::Mutates),
    entry("hash-table-update!/default", 4, 4, get).with(Effect::Mutates),
    entry("hash-table-walk", 2, 2, get),
];

const FIRST_BUCKETS: usize = 8;

/// The cells of a `Value::Table`, read out.
#[derive(Clone, Copy)]
struct Table {
    start: u32,
    buckets: Cells,
    count: i64,
    sameness: Sameness,
}

impl Table {
    fn of(c: &Call) -> Outcome<Table> {
        Table::from(c, c.args[0])
    }

    fn from(c: &Call, value: Value) -> Outcome<Table> {
        let Value::Table(start) = value else { return Err(c.wrong("a hash table", value)) };
        let &[Value::Vector(buckets), Value::Int(count), Value::Bool(by_equal)] =
            c.heap.cells(Cells::of_table(start))
        else {
            return Err(broken("a hash table has lost its shape"));
        };
        let sameness = if by_equal { Sameness::Equal } else { Sameness::Eqv };
        Ok(Table { start, buckets, count, sameness })
    }

    fn bucket(self, c: &Call, key: Value) -> u32 {
        self.buckets.start
            + (hash(c.inspector(), key, self.sameness) % u64::from(self.buckets.len)) as u32
    }

    fn entries(c: &Call, bucket: Value) -> impl Iterator<Item = Pair> + use<> {
        let items = c.heap.items(bucket).unwrap_or_default().into_iter();
        items.filter_map(|item| if let Value::Pair(entry) = item { Some(entry) } else { None })
    }

    fn all(self, c: &Call) -> Vec<Pair> {
        c.heap.cells(self.buckets).iter().flat_map(|&bucket| Table::entries(c, bucket)).collect()
    }

    fn find(self, c: &Call, key: Value) -> Option<Pair> {
        let mut entries = Table::entries(c, c.heap.cell(self.bucket(c, key)));
        entries.find(|&entry| self.sameness.holds(c.inspector(), key, c.heap.car(entry)))
    }

    fn reset(&mut self, c: &mut Call, buckets: usize) {
        (self.buckets, self.count) = (c.heap.allocate(vec![Value::Nil; buckets]), 0);
        c.heap.set_cell(self.start, Value::Vector(self.buckets));
        c.heap.set_cell(self.start + 1, Value::Int(0));
    }

    fn add(&mut self, c: &mut Call, key: Value, entry: Value) {
        let bucket = self.bucket(c, key);
        let longer = c.heap.cons(entry, c.heap.cell(bucket));
        self.count += 1;
        c.heap.set_cell(bucket, longer);
        c.heap.set_cell(self.start + 1, Value::Int(self.count));
    }

    fn set(mut self, c: &mut Call, key: Value, value: Value) -> Outcome<Value> {
        if let Some(entry) = self.find(c, key) {
            c.heap.set_cell(entry.start + 1, value);
            return Ok(Value::Void);
        }
        if self.count >= self.buckets.len.into() {
            let entries = self.all(c);
            self.reset(c, 2 * entries.len());
            entries
                .into_iter()
                .for_each(|entry| self.add(c, c.heap.car(entry), Value::Pair(entry)));
        }
        let entry = c.heap.cons(key, value);
        self.add(c, key, entry);
        Ok(Value::Void)
    }
}

fn make(c: &mut Call, sameness: Sameness) -> Outcome<Value> {
    let buckets = Value::Vector(c.heap.allocate([Value::Nil; FIRST_BUCKETS]));
    let table = Value::Table(
        c.heap.allocate([buckets, Value::Int(0), Value::Bool(sameness == Sameness::Equal)]).start,
    );
    for entry in Table::entries(c, c.args.first().copied().unwrap_or(Value::Nil)) {
        Table::from(c, table)?.set(c, c.heap.car(entry), c.heap.cdr(entry))?;
    }
    Ok(table)
}

fn get(c: &mut Call) -> Outcome<Value> {
    let found = Table::of(c)?.find(c, c.args[1]).map(|entry| c.heap.cdr(entry));
    found.or(c.args.get(2).copied()).ok_or_else(|| c.wrong("a key that is in the table", c.args[1]))
}

fn delete(c: &mut Call) -> Outcome<Value> {
    let table = Table::of(c)?;
    if let Some(dropped) = table.find(c, c.args[1]) {
        let bucket = table.bucket(c, c.args[1]);
        let kept = Table::entries(c, c.heap.cell(bucket)).filter(|&entry| entry != dropped);
        let kept = c.heap.list(&kept.map(Value::Pair).collect::<Vec<_>>());
        c.heap.set_cell(bucket, kept);
        c.heap.set_cell(table.start + 1, Value::Int(table.count - 1));
    }
    Ok(Value::Void)
}

fn listed(c: &mut Call, part: fn(&mut Call, Pair) -> Value) -> Outcome<Value> {
    let parts: Vec<_> = Table::of(c)?.all(c).into_iter().map(|entry| part(c, entry)).collect();
    c.make_list(&parts)
}
