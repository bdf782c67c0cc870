//! The hash of a key. It never depends on an address, since collection moves objects. An object that is
//! equal only to itself is hashed by its serial number, which it gets as it is first stored in a key.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::Equivalence;
use super::image::Image;
use super::table::Table;
use crate::machine::{self, Class, Heap, Inspector, Program, Value};
use crate::syntax::Number;

/// Keys that agree in this many parts have one hash. A circular key has no end of parts.
const MOST_PARTS: usize = 2048;
/// Tables that lie deeper than this inside a key are hashed by their sizes alone.
const DEEPEST_TABLE: usize = 2;

/// A hasher that writes each length in 64 bits. A table's order follows its hashes, and must be the
/// same in a browser, where `usize` has 32 bits, as in a terminal.
#[derive(Default)]
struct PortableHasher(DefaultHasher);

impl Hasher for PortableHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0.write(bytes);
    }

    fn write_usize(&mut self, length: usize) {
        self.0.write_u64(length as u64);
    }

    fn finish(&self) -> u64 {
        self.0.finish()
    }
}

/// The hash of a key that is sought. One that lacks a serial number is in no table, so any hash will do.
pub fn hash(inspector: Inspector, key: Value, sameness: Equivalence) -> u64 {
    Hashing { inspector, sameness, unnumbered: vec![] }.of(key, 0)
}

/// The hash of a key that is about to be stored.
pub fn lasting_hash(program: &Program, heap: &mut Heap, key: Value, sameness: Equivalence) -> u64 {
    let mut hashing =
        Hashing { inspector: Inspector { program, heap }, sameness, unnumbered: vec![] };
    let (first_try, unnumbered) = (hashing.of(key, 0), hashing.unnumbered);
    if unnumbered.is_empty() {
        return first_try;
    }
    unnumbered.into_iter().for_each(|object| heap.give_serial(object));
    hash(Inspector { program, heap }, key, sameness)
}

struct Hashing<'a> {
    inspector: Inspector<'a>,
    sameness: Equivalence,
    /// The objects met so far that have no serial number.
    unnumbered: Vec<Value>,
}

impl Hashing<'_> {
    /// The hash of a value that lies inside `depth` tables.
    fn of(&mut self, value: Value, depth: usize) -> u64 {
        let (mut hasher, mut next, mut pending) = (PortableHasher::default(), Some(value), vec![]);
        for _ in 0..MOST_PARTS {
            let Some(value) = next.take().or_else(|| pending.pop()) else { break };
            self.inspector.heap.charge(1);
            if self.write(value, depth, &mut hasher) {
                let cells = value.cells().map_or(&[][..], |cells| self.inspector.heap.cells(cells));
                pending.extend(cells.iter().take(MOST_PARTS).rev());
            }
        }
        hasher.finish()
    }

    /// Writes what `value` has of its own, and says whether the values in its cells count too.
    fn write(&mut self, value: Value, depth: usize, hasher: &mut PortableHasher) -> bool {
        let Inspector { heap, program } = self.inspector;
        // Images that look the same may have nothing else in common.
        if Image::of(self.inspector, value).is_some() {
            return false;
        }
        let value = heap.without_signatures(value);
        let by_parts = self.sameness == Equivalence::Equal;
        std::mem::discriminant(&value).hash(hasher);
        match value {
            Value::Int(n) => n.hash(hasher),
            Value::Float(x) => machine::identity_of_float(x).hash(hasher),
            Value::Char(c) => c.hash(hasher),
            Value::Bool(truth) => truth.hash(hasher),
            Value::Symbol(symbol) => symbol.as_str().hash(hasher),
            Value::Big(_) => match heap.number(value).as_deref() {
                Some(Number::Integer(n)) => n.hash(hasher),
                Some(Number::Ratio(ratio)) => ratio.hash(hasher),
                _ => {}
            },
            Value::Text(id)
                if by_parts
                    || (heap.is_literal(value) && program.notation.shares_literal_strings()) =>
            {
                heap.charge(heap.text(id).len() / 4);
                heap.text(id).hash(hasher);
            }
            Value::Pair(_)
            | Value::Vector(_)
            | Value::Object(Class::Box | Class::MutablePair, _)
                if by_parts =>
            {
                return true;
            }
            Value::Record(shape, _)
                if by_parts && program.tree.records[shape.id()].is_transparent =>
            {
                return true;
            }
            // Racket's tables are equal if their entries are, and a mutable one may yet change.
            Value::Table(_) | Value::Object(Class::Map, _)
                if let Some(table) = Table::of(heap, value)
                    && by_parts
                    && table.kind.racket_name().is_some() =>
            {
                if !table.is_mutable {
                    (table.count, self.of_entries(table, depth)).hash(hasher);
                }
            }
            Value::Text(_)
            | Value::Pair(_)
            | Value::Vector(_)
            | Value::Record(..)
            | Value::Promise(_)
            | Value::Stream(_)
            | Value::Table(_)
            | Value::Closure(_)
            | Value::Object(..) => {
                let serial = heap.serial(value);
                self.unnumbered.extend((serial == 0).then_some(value));
                serial.hash(hasher);
            }
            Value::Unassigned | Value::Void | Value::Nil | Value::Singleton(_) => {}
            Value::Builtin(..) | Value::Captured(_) | Value::Thunk(..) => {}
        }
        false
    }

    /// Equal tables may hold their entries in different orders, so the hashes of those are summed.
    fn of_entries(&mut self, table: Table, depth: usize) -> u64 {
        let heap = self.inspector.heap;
        let entries = table.all(heap).take_while(|_| depth < DEEPEST_TABLE);
        entries.fold(0, |sum: u64, entry| {
            self.sameness = table.kind.keys();
            let key = self.of(heap.car(entry), depth + 1);
            self.sameness = Equivalence::Equal;
            let value =
                if table.kind.is_set() { 1 } else { self.of(heap.cdr(entry), depth + 1) | 1 };
            sum.wrapping_add(key.wrapping_mul(value))
        })
    }
}
