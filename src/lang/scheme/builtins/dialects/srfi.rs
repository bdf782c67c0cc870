//! Racket's `srfi/1`. It is like MIT Scheme's list library, but checks its procedure arguments.

use crate::lang::scheme::builtins::Type::{
    Any, Combiner, List, ListOfOneLength, Natural, Procedure, ProcedureOf,
};
use crate::lang::scheme::builtins::{Entry, entry, lists, narrowed};
use crate::machine::{ANY, Value};

pub const ENTRIES: &[Entry] = &[
    narrowed("map for-each append-map filter-map every list-index", 2, ANY)
        .taking(&[Procedure, Any]),
    narrowed("any", 2, ANY).taking(&[Procedure, List]),
    narrowed("count", 2, ANY).taking(&[Combiner, ListOfOneLength]),
    narrowed("filter", 2, 2).taking(&[ProcedureOf(1), List]),
    narrowed("partition", 2, 2).taking(&[Procedure, List]),
    narrowed("find find-tail take-while drop-while", 2, 2).taking(&[Procedure, Any]),
    narrowed("fold fold-right", 3, ANY).taking(&[Procedure, Any]),
    narrowed("reduce reduce-right", 3, 3).taking(&[Procedure, Any]),
    narrowed("list-tabulate", 2, 2).taking(&[Natural, Procedure]),
    narrowed("delete-duplicates", 1, 2).taking(&[Any, Procedure]),
    // Racket's pairs never change.
    entry("append!", 0, ANY, lists::append),
    entry("reverse!", 1, 1, lists::reversed),
    entry("make-list", 1, 2, |c| lists::repeated(c, Value::Bool(false))),
];
