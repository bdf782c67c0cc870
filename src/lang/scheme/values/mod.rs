//! When two values are the same, and how they hash. Both recurse through each kind of value that
//! Scheme adds to the machine's, and the files beside this one say what is inside those.

pub mod image;
pub mod procedures;
pub mod records;
pub mod streams;
pub mod table;

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::machine::{self, Cells, Class, Inspector, Outcome, Value};
use crate::syntax::{Diagnostic, Number};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Equivalence {
    Eqv,
    Equal,
}

impl Equivalence {
    /// Compares two values. Fails only if that takes too much memory, or is abandoned.
    pub fn holds(self, inspector: Inspector, a: Value, b: Value) -> Outcome<bool> {
        match self {
            Equivalence::Eqv => Ok(is_eqv(inspector, a, b)),
            Equivalence::Equal => is_equal(inspector, a, b),
        }
    }

    /// The index of the first item that is the same as `sought`.
    pub fn position(
        self,
        inspector: Inspector,
        sought: Value,
        items: impl IntoIterator<Item = Value>,
    ) -> Outcome<Option<usize>> {
        for (index, item) in items.into_iter().enumerate() {
            if self.holds(inspector, sought, item)? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }
}

pub(super) fn is_eqv(inspector: Inspector, a: Value, b: Value) -> bool {
    let Inspector { heap, program } = inspector;
    if let (Value::Text(x), Value::Text(y)) = (a, b)
        && heap.is_literal(a)
        && heap.is_literal(b)
        && program.notation.shares_literal_strings()
    {
        return heap.text(x) == heap.text(y);
    }
    heap.is_eqv(a, b)
}

pub(super) fn is_equal(inspector: Inspector, a: Value, b: Value) -> Outcome<bool> {
    is_alike(inspector, a, b, |a, b| inspector.heap.is_eqv(a, b))
}

/// Whether two values have one shape, and leaves that `leaves_match` accepts. The time is about
/// linear in the heap, however much is shared or circular.
pub fn is_alike(
    inspector: Inspector,
    a: Value,
    b: Value,
    leaves_match: impl Fn(Value, Value) -> bool,
) -> Outcome<bool> {
    is_alike_at_depth(inspector, a, b, &leaves_match, Images::ByLook, 0)
}

/// Whether two images come from the same calls, which is far quicker than comparing pixels.
pub fn are_made_alike(inspector: Inspector, a: Value, b: Value) -> Outcome<bool> {
    let leaves_match = |a, b| inspector.heap.is_eqv(a, b);
    is_alike_at_depth(inspector, a, b, &leaves_match, Images::ByMaking, DEEPEST_MUTABLE_KEY)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Images {
    ByLook,
    ByMaking,
}

/// The depth of nested keys at which a mutable table equals only itself. Comparing tables means
/// comparing their keys, and a key may hold the table itself.
const DEEPEST_MUTABLE_KEY: usize = 8;

/// The deepest nesting of keys inside keys, which is limited since each level uses Rust's stack.
const DEEPEST_KEY: usize = 100;

/// As `is_alike`, for values that are inside `depth` keys of tables.
fn is_alike_at_depth(
    inspector: Inspector,
    a: Value,
    b: Value,
    leaves_match: &dyn Fn(Value, Value) -> bool,
    images: Images,
    depth: usize,
) -> Outcome<bool> {
    if depth > DEEPEST_KEY {
        let what = format!("comparing tables that are keys of tables, over {DEEPEST_KEY} deep,");
        return Err(Diagnostic::unsupported(&what).into());
    }
    let (heap, records) = (inspector.heap, &inspector.program.tree.records);
    let (mut next, mut pending, mut assumed) = (Some((a, b)), vec![], UnionFind::default());
    let mut visited = 0;
    while let Some((a, b)) = next.take().or_else(|| pending.pop()) {
        use Value::*;
        let has_same_shape = match a {
            Text(text) if matches!(b, Text(other) if heap.text(text) == heap.text(other)) => {
                continue;
            }
            Table(x) | Object(Class::Map, x)
                if let [Some(one), Some(other)] = [a, b].map(|it| table::Table::of(heap, it))
                    && let Some(Cells { start: y, .. }) = b.cells()
                    && x != y
                    && (depth < DEEPEST_MUTABLE_KEY || !one.is_mutable) =>
            {
                let is_same_key = |a, b| {
                    is_alike_at_depth(inspector, a, b, &|a, b| heap.is_eqv(a, b), images, depth + 1)
                };
                let Some(values) = table::matching_values(inspector, [one, other], &is_same_key)?
                else {
                    return Ok(false);
                };
                if assumed.join(x, y) {
                    pending.extend(values);
                }
                continue;
            }
            Object(Class::Image, _) | Singleton(_)
                if images == Images::ByLook
                    && let [Some(one), Some(other)] =
                        [a, b].map(|it| image::Image::of(inspector, it)) =>
            {
                if image::are_equal(inspector, one, other)? {
                    continue;
                }
                return Ok(false);
            }
            Pair(_) => matches!(b, Pair(_)),
            Vector(cells) => matches!(b, Vector(other) if other.len == cells.len),
            Record(shape, start) => {
                let generation = |start| inspector.generation(shape, start);
                matches!(b, Record(other, at) if other == shape && generation(at) == generation(start))
                    && records[shape.id()].is_transparent
            }
            Object(class, _) => {
                matches!(class, Class::Box | Class::MutablePair | Class::Image)
                    && matches!(b, Object(other, _) if other == class)
            }
            // These are leaves.
            Unassigned | Void | Nil | Bool(_) | Int(_) | Float(_) | Big(_) | Char(_) => false,
            Singleton(_) | Stream(_) | Captured(_) => false,
            Symbol(_) | Text(_) | Promise(_) | Table(_) | Closure(_) | Builtin(..) | Thunk(..) => {
                false
            }
        };
        match a.cells().zip(b.cells()).filter(|_| has_same_shape) {
            None if leaves_match(a, b) => {}
            None => return Ok(false),
            Some((a, b)) => {
                heap.charge(a.len as usize);
                visited += a.len as usize;
                // Visiting more cells than there are proves that some are visited again.
                if a != b
                    && a.len > 0
                    && (visited <= 2 * heap.most_pairs() || assumed.join(a.start, b.start))
                {
                    let [a, b] = [a, b].map(|cells| heap.cells(cells).iter().copied());
                    pending.extend(a.zip(b).rev());
                }
            }
        }
    }
    Ok(true)
}

/// Objects that are assumed to be equal, as a union-find forest over their addresses.
#[derive(Default)]
struct UnionFind(Vec<u32>);

impl UnionFind {
    fn root(&mut self, mut object: u32) -> u32 {
        self.0.extend(self.0.len() as u32..=object);
        while self.0[object as usize] != object {
            let grandparent = self.0[self.0[object as usize] as usize];
            self.0[object as usize] = grandparent;
            object = grandparent;
        }
        object
    }

    /// Merges the classes of two objects, and returns whether they were different classes.
    fn join(&mut self, a: u32, b: u32) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a as usize] = b;
        a != b
    }
}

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

/// A hash that never depends on an address, since collection moves objects.
pub fn hash(inspector: Inspector, value: Value, sameness: Equivalence) -> u64 {
    const PARTS_HASHED: usize = 64;
    let (mut hasher, mut pending) = (PortableHasher::default(), vec![value]);
    for _ in 0..PARTS_HASHED {
        let Some(value) = pending.pop() else { break };
        // Images that look the same may have nothing else in common.
        if image::Image::of(inspector, value).is_some() {
            continue;
        }
        std::mem::discriminant(&value).hash(&mut hasher);
        match value {
            Value::Int(n) => n.hash(&mut hasher),
            Value::Float(x) => machine::identity_of_float(x).hash(&mut hasher),
            Value::Char(c) => c.hash(&mut hasher),
            Value::Bool(truth) => truth.hash(&mut hasher),
            Value::Symbol(symbol) => symbol.as_str().hash(&mut hasher),
            Value::Big(_) => match inspector.heap.number(value).as_deref() {
                Some(Number::Integer(n)) => n.hash(&mut hasher),
                Some(Number::Ratio(ratio)) => ratio.hash(&mut hasher),
                _ => {}
            },
            Value::Object(Class::Map, _)
                if let Some(table) = table::Table::of(inspector.heap, value) =>
            {
                // Equal tables may hold their keys in different orders, so the hashes are summed.
                let keys = table.all(inspector.heap).map(|entry| inspector.heap.car(entry));
                let plain = keys.filter(|key| key.cells().is_none());
                let sum =
                    plain.fold(0u64, |sum, key| sum.wrapping_add(hash(inspector, key, sameness)));
                (table.count, sum).hash(&mut hasher);
            }
            // Each of these equals only itself, and its address cannot be hashed.
            Value::Text(_) | Value::Pair(_) | Value::Vector(_) | Value::Record(..)
                if sameness == Equivalence::Eqv => {}
            Value::Promise(_)
            | Value::Stream(_)
            | Value::Table(_)
            | Value::Closure(_)
            | Value::Object(..)
            | Value::Captured(_)
            | Value::Thunk(..) => {}
            Value::Text(id) => inspector.heap.text(id).hash(&mut hasher),
            Value::Record(shape, _)
                if !inspector.program.tree.records[shape.id()].is_transparent => {}
            Value::Pair(_) | Value::Vector(_) | Value::Record(..) => {
                let cells = value.cells().map_or(&[][..], |cells| inspector.heap.cells(cells));
                pending.extend(cells.iter().take(PARTS_HASHED).rev());
            }
            Value::Unassigned
            | Value::Void
            | Value::Nil
            | Value::Singleton(_)
            | Value::Builtin(..) => {}
        }
    }
    hasher.finish()
}
