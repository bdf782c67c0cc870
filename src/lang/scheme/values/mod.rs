//! When two values are the same. The comparison recurses through each kind of value that
//! Scheme adds to the machine's, and the files beside this one say what is inside those.

pub mod hashing;
pub mod image;
pub mod procedures;
pub mod records;
pub mod streams;
pub mod table;

use crate::machine::{Cells, Class, Inspector, Outcome, Revisits, Value};
use crate::syntax::Diagnostic;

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
            inspector.heap.work(1)?;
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
    let (mut next, mut pending, mut revisits) = (Some((a, b)), vec![], Revisits::default());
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
                if revisits.join(x, y) {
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
                if a != b && revisits.are_new(heap, a, b)? {
                    let [a, b] = [a, b].map(|cells| heap.cells(cells).iter().copied());
                    pending.extend(a.zip(b).rev());
                }
            }
        }
    }
    Ok(true)
}
