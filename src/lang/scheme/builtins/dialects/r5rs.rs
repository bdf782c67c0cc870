//! R5RS as Racket has it, for `#lang r5rs` and `#lang sicp`.

use crate::lang::scheme::builtins::Type::{Any, ListNoShorter, Promise};
use crate::lang::scheme::builtins::{Entry, entry, narrowed, numbers};
use crate::machine::ANY;

pub const ENTRIES: &[Entry] = &[
    narrowed("member assoc", 2, 2),
    narrowed("force", 1, 1).taking(&[Promise]),
    narrowed("map for-each", 2, ANY).taking(&[Any, ListNoShorter]),
    // This is the `random` of `#lang sicp`.
    entry("random", 1, 1, |c| numbers::random_below(c, c.args[0])),
];
