//! The teachpacks of How to Design Programs. `2htdp/abstraction` is all forms, and is in `expand/`.

mod batch_io;
pub mod images;
pub mod structures;
mod universe;

use crate::lang::scheme::builtins::Entry;

pub(super) const TABLES: &[&[Entry]] =
    &[images::ENTRIES, images::MAKERS, structures::ENTRIES, universe::ENTRIES, batch_io::ENTRIES];
pub(super) const RULES: &str = "(rule (read-csv-file/rows file f) (map f ,(read-csv-file file)))";
