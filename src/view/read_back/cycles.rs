//! Where to cut circular data, so that definitions can make it.
//!
//! An object is made after its parts, so only a change can make it point to itself or to something
//! younger. Every cycle has such a pointer, and the object that holds it can evidently be changed.
//! That pointer is left out of the definition, and *back-patched* by an assignment:
//!
//!     (define pair_1 (list 4))  (define pair_2 (cons 3 pair_1))  (set-cdr! pair_1 pair_2)

use foldhash::HashSet;

use crate::machine::{Cells, Class, Heap, Value};

/// A term with more objects than this is too long to be whole.
const MOST_SEARCHED: usize = 6000;

#[derive(Default)]
pub(super) struct Cycles {
    /// The objects that are known to lead to no cycle.
    harmless: HashSet<u32>,
}

/// The cells that must have their values before an object can be made. A promise has none, as its
/// content is delayed. Nor has a table, which is filled afterwards.
fn needed_cells(value: Value) -> Option<Cells> {
    let is_strict = matches!(value, Value::Pair(_) | Value::Vector(_) | Value::Record(..))
        || matches!(
            value,
            Value::Object(
                Class::Box
                    | Class::Error
                    | Class::Values
                    | Class::MutablePair
                    | Class::Map
                    | Class::Derived
                    | Class::Contract
                    | Class::Monitored,
                _
            )
        );
    value.cells().filter(|cells| is_strict && cells.len > 0)
}

impl Cycles {
    /// Whether the pointer from `holder` to `part` is one to cut.
    pub fn is_cut(&mut self, heap: &Heap, holder: Value, part: Value) -> bool {
        let (Some(goal), Some(first)) = (needed_cells(holder), needed_cells(part)) else {
            return false;
        };
        if first.start < goal.start {
            return false;
        }
        let mut seen = HashSet::default();
        let mut is_tree = true;
        let mut pending = vec![first];
        while let Some(cells) = pending.pop() {
            if cells.start == goal.start {
                return true;
            }
            if self.harmless.contains(&cells.start) {
                continue;
            }
            if seen.len() == MOST_SEARCHED {
                break;
            }
            if seen.insert(cells.start) {
                let parts = heap.cells(cells).iter().take(MOST_SEARCHED);
                pending.extend(parts.filter_map(|&part| needed_cells(part)));
            } else {
                is_tree = false;
            }
        }
        if is_tree {
            self.harmless.extend(seen);
        }
        false
    }
}
