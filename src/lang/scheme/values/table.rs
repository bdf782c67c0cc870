//! Hash tables and sets. They are built of vectors and lists, so that snapshots and the collector
//! need to know nothing of them.
//!
//! A *bucket* is a list of `(key . value)`. A *node* is a bucket, or a vector of nodes of which a
//! key picks one by the next digit of its hash. A mutable table is one wide vector of buckets,
//! changed in place. An immutable one is a hash trie of narrow vectors, so that adding an entry
//! copies only the path to its bucket. A set is a table whose values do not matter.

use std::cmp::Ordering;

use super::Equivalence;
use super::hashing::{hash, lasting_hash};
use crate::lang::scheme::arguments::{Arguments, Call, lacking};
use crate::machine::arithmetic::compare;
use crate::machine::{Cells, Class, Heap, Inspector, Outcome, PAIR_BYTES, Pair, Value};
use crate::syntax::Symbol;

const WIDTH: usize = 8;
/// In an immutable table, a longer bucket is split.
const LONGEST_BUCKET: usize = 4;

/// Two Racket tables of one kind are equal if their entries are. Two MIT Scheme tables never are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TableKind {
    Equal,
    Eqv,
    Hash,
    HashEq,
    HashEqv,
    Set,
}

impl TableKind {
    const ALL: [TableKind; 6] = {
        use TableKind::*;
        [Equal, Eqv, Hash, HashEq, HashEqv, Set]
    };

    /// The kind of table that a built-in such as `make-hasheq` makes.
    pub fn made_by(maker: Symbol) -> TableKind {
        match maker.as_str() {
            name if name.ends_with("eq") => TableKind::HashEq,
            name if name.ends_with("eqv") => TableKind::HashEqv,
            _ => TableKind::Hash,
        }
    }

    pub(super) fn keys(self) -> Equivalence {
        match self {
            TableKind::Equal | TableKind::Hash | TableKind::Set => Equivalence::Equal,
            TableKind::Eqv | TableKind::HashEq | TableKind::HashEqv => Equivalence::Eqv,
        }
    }

    /// Racket's name for this kind of table, or `None` for MIT Scheme's kinds.
    pub fn racket_name(self) -> Option<&'static str> {
        match self {
            TableKind::Equal | TableKind::Eqv => None,
            TableKind::Hash => Some("hash"),
            TableKind::HashEq => Some("hasheq"),
            TableKind::HashEqv => Some("hasheqv"),
            TableKind::Set => Some("set"),
        }
    }

    pub fn is_set(self) -> bool {
        self == TableKind::Set
    }
}

/// The cells of a `Value::Table` or of a `Class::Map`, read out.
#[derive(Clone, Copy)]
pub struct Table {
    start: u32,
    root: Value,
    pub count: i64,
    pub kind: TableKind,
    pub is_mutable: bool,
}

impl Table {
    pub fn of(heap: &Heap, value: Value) -> Option<Table> {
        let (start, is_mutable) = match value {
            Value::Table(start) => (start, true),
            Value::Object(Class::Map, start) => (start, false),
            _ => return None,
        };
        let &[root, Value::Int(count), Value::Int(kind)] = heap.cells(Cells::of_table(start))
        else {
            return None;
        };
        Some(Table { start, root, count, kind: *TableKind::ALL.get(kind as usize)?, is_mutable })
    }

    pub fn mutable(heap: &mut Heap, kind: TableKind) -> Table {
        let root = Value::Vector(heap.allocate([Value::Nil; WIDTH]));
        Table { start: 0, root, count: 0, kind, is_mutable: true }.allocated(heap)
    }

    pub fn immutable(heap: &mut Heap, kind: TableKind) -> Table {
        Table { start: 0, root: Value::Nil, count: 0, kind, is_mutable: false }.allocated(heap)
    }

    fn allocated(self, heap: &mut Heap) -> Table {
        let cells = [self.root, Value::Int(self.count), Value::Int(self.kind as i64)];
        Table { start: heap.allocate(cells).start, ..self }
    }

    pub fn value(self) -> Value {
        if self.is_mutable {
            Value::Table(self.start)
        } else {
            Value::Object(Class::Map, self.start)
        }
    }

    /// Every `(key . value)` entry, in the order of the buckets.
    pub fn all(self, heap: &Heap) -> impl Iterator<Item = Pair> {
        let mut pending = vec![heap.cells(Cells { start: self.start, len: 1 }).iter()];
        let buckets = std::iter::from_fn(move || {
            loop {
                match pending.last_mut()?.next() {
                    Some(&Value::Vector(cells)) => pending.push(heap.cells(cells).iter()),
                    Some(&bucket) => return Some(bucket),
                    None => _ = pending.pop(),
                }
            }
        });
        buckets.flat_map(|bucket| entries(heap, bucket))
    }

    /// Every entry. Racket leaves the order open, so its tables are sorted by key, as its own are
    /// for small numbers.
    pub fn in_order(self, heap: &Heap) -> Vec<Pair> {
        let mut entries: Vec<_> = self.all(heap).collect();
        heap.charge(entries.len());
        if self.kind.racket_name().is_some() {
            sort_by_key(heap, &mut entries);
        } else {
            sort_by_age(heap, &mut entries);
        }
        entries
    }

    /// The key of an entry, and its value unless the table is a set.
    pub fn parts_of(self, heap: &Heap, entry: Pair) -> &[Value] {
        &heap.cells(entry.cells())[..if self.kind.is_set() { 1 } else { 2 }]
    }

    fn hash_of(self, inspector: Inspector, key: Value) -> u64 {
        hash(inspector, key, self.kind.keys())
    }

    /// The cells on the way to the bucket for a hash, from the one that holds the root.
    fn path(self, heap: &Heap, hash: u64) -> impl Iterator<Item = u32> {
        let steps = std::iter::successors(Some((self.start, hash)), move |&(cell, digits)| {
            let Value::Vector(Cells { start, len }) = heap.cell(cell) else { return None };
            Some((start + (digits % u64::from(len)) as u32, digits / u64::from(len)))
        });
        steps.map(|(cell, _)| cell)
    }

    fn cell_of_bucket(self, heap: &Heap, hash: u64) -> u32 {
        self.path(heap, hash).last().unwrap_or(self.start)
    }

    fn bucket(self, heap: &Heap, hash: u64) -> impl Iterator<Item = Pair> {
        entries(heap, heap.cell(self.cell_of_bucket(heap, hash)))
    }

    pub fn find(self, inspector: Inspector, key: Value) -> Outcome<Option<Pair>> {
        self.find_hashed(inspector, key, self.hash_of(inspector, key))
    }

    fn find_hashed(self, inspector: Inspector, key: Value, hash: u64) -> Outcome<Option<Pair>> {
        self.find_by(inspector.heap, hash, |other| self.kind.keys().holds(inspector, key, other))
    }

    fn find_by(
        self,
        heap: &Heap,
        hash: u64,
        is_sought: impl Fn(Value) -> Outcome<bool>,
    ) -> Outcome<Option<Pair>> {
        for entry in self.bucket(heap, hash) {
            heap.work(1)?;
            if is_sought(heap.car(entry))? {
                return Ok(Some(entry));
            }
        }
        Ok(None)
    }

    /// Sets `key` to `value`. A mutable table is changed, and an immutable one is copied.
    pub fn with(mut self, c: &mut Call, key: Value, value: Value) -> Outcome<Table> {
        let hash = lasting_hash(c.program, c.heap, key, self.kind.keys());
        let old = self.find_hashed(c.inspector(), key, hash)?;
        if self.is_mutable {
            if let Some(entry) = old {
                c.heap.set_cell(entry.start + 1, value);
                return Ok(self);
            }
            self = self.with_room(c)?;
        }
        c.heap.check_growth()?;
        let entry = c.heap.cons(key, value);
        self.exchanging(c, hash, old, Some(entry))
    }

    /// The table without `key`. A mutable table is changed, and an immutable one copied.
    pub fn without(self, c: &mut Call, key: Value) -> Outcome<Table> {
        let hash = self.hash_of(c.inspector(), key);
        let old = self.find_hashed(c.inspector(), key, hash)?;
        c.heap.check_growth()?;
        if old.is_some() { self.exchanging(c, hash, old, None) } else { Ok(self) }
    }

    fn exchanging(
        mut self,
        c: &mut Call,
        hash: u64,
        old: Option<Pair>,
        new: Option<Value>,
    ) -> Outcome<Table> {
        let cell = self.cell_of_bucket(c.heap, hash);
        let mut bucket = c.heap.cell(cell);
        if old.is_some() {
            let kept = entries(c.heap, bucket).filter(|&entry| Some(entry) != old);
            bucket = c.heap.list(&Vec::from_iter(kept.map(Value::Pair)));
        }
        let bucket = new.map_or(bucket, |entry| c.heap.cons(entry, bucket));
        self.count += i64::from(new.is_some()) - i64::from(old.is_some());
        if !self.is_mutable {
            return Ok(Table { root: self.copied_path(c, hash, bucket)?, ..self }.allocated(c.heap));
        }
        c.heap.set_cell(cell, bucket);
        c.heap.set_cell(self.start + 1, Value::Int(self.count));
        Ok(self)
    }

    /// Copies the path for `hash`, with `bucket` at its end, and returns the new root.
    fn copied_path(self, c: &mut Call, hash: u64, bucket: Value) -> Outcome<Value> {
        let path = Vec::from_iter(self.path(c.heap, hash));
        let mut node = match (WIDTH as u64).checked_pow(path.len() as u32 - 1) {
            Some(place) if entries(c.heap, bucket).nth(LONGEST_BUCKET).is_some() => {
                self.spread(c, &Vec::from_iter(entries(c.heap, bucket)), place, WIDTH)?
            }
            _ => bucket,
        };
        for step in path.windows(2).rev() {
            let Some(cells) = c.heap.cell(step[0]).cells() else { continue };
            let mut copy = [Value::Nil; WIDTH];
            copy.copy_from_slice(c.heap.cells(cells));
            copy[(step[1] - cells.start) as usize] = node;
            // An empty node goes, so that a table that has been drained is quick to go through.
            let is_empty = copy.iter().all(|child| matches!(child, Value::Nil));
            node = if is_empty { Value::Nil } else { Value::Vector(c.heap.allocate(copy)) };
        }
        Ok(node)
    }

    /// Shares `entries` among a vector of `width` buckets, by the digit of each hash at `place`.
    fn spread(self, c: &mut Call, entries: &[Pair], place: u64, width: usize) -> Outcome<Value> {
        let mut buckets = vec![Value::Nil; width];
        for &entry in entries {
            c.heap.work(4)?;
            let hash = self.hash_of(c.inspector(), c.heap.car(entry));
            let digit = (hash / place % width as u64) as usize;
            buckets[digit] = c.heap.cons(Value::Pair(entry), buckets[digit]);
        }
        Ok(Value::Vector(c.heap.allocate(buckets)))
    }

    /// Doubles the buckets of a crowded table. If memory is short, the table just gets slower.
    fn with_room(mut self, c: &mut Call) -> Outcome<Table> {
        let bytes_an_entry = 2 * size_of::<Value>() + PAIR_BYTES + size_of::<Pair>();
        let is_crowded = self.root.cells().is_some_and(|buckets| self.count >= buckets.len.into());
        if is_crowded && c.heap.check_size(self.count as usize, bytes_an_entry).is_ok() {
            let entries = Vec::from_iter(self.all(c.heap));
            self.root = self.spread(c, &entries, 1, 2 * entries.len())?;
            c.heap.set_cell(self.start, self.root);
        }
        Ok(self)
    }

    /// The entry that `set-first` takes. In a small table that is the first in order. In a large one
    /// it is the first by the digits of its hash, which is found without a look at the others.
    pub fn first(self, inspector: Inspector) -> Option<Pair> {
        const MOST_IN_ORDER: i64 = 100;
        let heap = inspector.heap;
        if self.count <= MOST_IN_ORDER {
            return self.in_order(heap).first().copied();
        }
        let hash_of = |entry: &Pair| self.hash_of(inspector, heap.car(*entry));
        // How deep a bucket lies depends on the table's past, but the least of these does not.
        let digits = |entry: &Pair| {
            let hash = hash_of(entry);
            std::array::from_fn::<_, 22, _>(|place| {
                (hash >> (place as u32 * WIDTH.ilog2())) % WIDTH as u64
            })
        };
        let some = self.all(heap).next()?;
        self.bucket(heap, hash_of(&some)).chain([some]).min_by_key(digits)
    }

    pub fn clear(self, heap: &mut Heap) {
        let root = Value::Vector(heap.allocate([Value::Nil; WIDTH]));
        heap.set_cell(self.start, root);
        heap.set_cell(self.start + 1, Value::Int(0));
    }
}

fn entries(heap: &Heap, bucket: Value) -> impl Iterator<Item = Pair> {
    let entry = |link| if let Value::Pair(entry) = heap.car(link) { Some(entry) } else { None };
    heap.pairs(bucket).filter_map(entry)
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
    let integer = |entry: &Pair| if let Value::Int(n) = heap.car(*entry) { Some(n) } else { None };
    if entries.iter().all(|entry| integer(entry).is_some()) {
        entries.sort_by_cached_key(integer);
    } else if entries.iter().all(|entry| rank(entry).is_some()) {
        entries.sort_by(|a, b| {
            rank(a).cmp(&rank(b)).then_with(|| match (heap.car(*a), heap.car(*b)) {
                (Value::Bool(a), Value::Bool(b)) => a.cmp(&b),
                (Value::Char(a), Value::Char(b)) => a.cmp(&b),
                (Value::Symbol(a), Value::Symbol(b)) => a.as_str().cmp(b.as_str()),
                (Value::Text(a), Value::Text(b)) => heap.text(a).cmp(heap.text(b)),
                (a, b) => compare(heap, a, b).unwrap_or(Ordering::Equal),
            })
        });
    } else {
        sort_by_age(heap, entries);
    }
}

/// Puts keys that have serial numbers in the order in which they got them. A step that is run as a
/// program gives its keys other numbers, but in the same order.
fn sort_by_age(heap: &Heap, entries: &mut [Pair]) {
    entries.sort_by_cached_key(|&entry| heap.serial(heap.car(entry)));
}

/// The two tables' values for each key, or `None` if the tables differ in kind or in keys.
pub(super) fn matching_values(
    inspector: Inspector,
    [one, other]: [Table; 2],
    is_equal: &dyn Fn(Value, Value) -> Outcome<bool>,
) -> Outcome<Option<Vec<(Value, Value)>>> {
    let heap = inspector.heap;
    if (one.kind, one.is_mutable) != (other.kind, other.is_mutable)
        || one.kind.racket_name().is_none()
        || one.count != other.count
    {
        return Ok(None);
    }
    let values = |entry| {
        let key = heap.car(entry);
        let partner = match one.kind.keys() {
            Equivalence::Equal => {
                other.find_by(heap, other.hash_of(inspector, key), |it| is_equal(key, it))?
            }
            Equivalence::Eqv => other.find(inspector, key)?,
        };
        Ok(partner.map(|partner| (heap.cdr(entry), heap.cdr(partner))))
    };
    one.all(heap).map(values).collect()
}

pub fn set(c: &Call, index: usize) -> Outcome<Table> {
    match Table::of(c.heap, c.args[index]) {
        Some(table) if table.kind.is_set() => Ok(table),
        _ if c.length(index).is_ok() => Err(lacking(c, "a list for a set")),
        _ => Err(c.wrong("a set", c.args[index])),
    }
}

pub fn members(c: &Call, index: usize) -> Outcome<Vec<Value>> {
    Ok(set(c, index)?.in_order(c.heap).into_iter().map(|entry| c.heap.car(entry)).collect())
}
