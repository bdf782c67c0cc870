//! The teachpacks of How to Design Programs. `2htdp/abstraction` is all forms, and is in `expand/`.

mod batch_io;
pub mod image;
pub mod structures;
mod universe;

use crate::lang::scheme::builtins::Entry;
use crate::machine::{self, Value};

pub(super) const TABLES: &[&[Entry]] =
    &[image::ENTRIES, image::MAKERS, structures::ENTRIES, universe::ENTRIES, batch_io::ENTRIES];
pub(super) const RULES: &str = "(rule (read-csv-file/rows file f) (map f ,(read-csv-file file)))";

/// The text of a string or a symbol. The teachpacks accept either.
fn word(heap: &machine::Heap, value: Value) -> Option<String> {
    match value {
        Value::Text(id) => Some(heap.text(id).iter().collect()),
        Value::Symbol(symbol) => Some(symbol.as_str().into()),
        _ => None,
    }
}
