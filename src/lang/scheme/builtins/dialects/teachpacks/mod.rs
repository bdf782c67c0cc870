//! The teachpacks of How to Design Programs. `2htdp/abstraction` is all forms, and is in `expand/`.

mod batch_io;
pub mod images;
pub mod structures;
pub mod universe;

use crate::lang::scheme::builtins::Entry;

pub(super) const TABLES: &[&[Entry]] =
    &[images::ENTRIES, images::MAKERS, structures::ENTRIES, universe::ENTRIES, batch_io::ENTRIES];
pub(super) const RULES: &str = concat!(
    "(rule (read-csv-file/rows file f) (map f ,(read-csv-file file)))\n",
    include_str!("universe.scm")
);
