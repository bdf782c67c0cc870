//! `mcons`. Racket's other pairs never change.

use crate::lang::scheme::builtins::{Call, Entry, Writing, entry, lacking, lists, truth};
use crate::machine::{Class, Data, Effect, Outcome, Value};
use crate::syntax::Problem;

pub(super) const ENTRIES: &[Entry] = &[
    entry("mcons", 2, 2, |c| Ok(c.heap.add_object(Class::MutablePair, [c.args[0], c.args[1]])))
        .with(Effect::MakesObject),
    entry("mpair?", 1, 1, |c| match first_cell(c) {
        Err(error) if error.problem == Problem::Unsupported => Err(error),
        cell => truth(cell.is_ok()),
    }),
    entry("mcar", 1, 1, |c| Ok(c.heap.cell(first_cell(c)?))),
    entry("mcdr", 1, 1, |c| Ok(c.heap.cell(first_cell(c)? + 1))),
    entry("set-mcar!", 2, 2, |c| lists::set(c, first_cell(c)?, 1))
        .with(Effect::Mutates(Data::Other)),
    entry("set-mcdr!", 2, 2, |c| lists::set(c, first_cell(c)? + 1, 1))
        .with(Effect::Mutates(Data::Other)),
];

fn first_cell(c: &Call) -> Outcome<u32> {
    match c.args[0] {
        Value::Object(Class::MutablePair, start) => Ok(start),
        // In Racket's R5RS every pair is an `mcons`, but stepex keeps the two kinds apart.
        Value::Pair(_) if c.dialect == Writing::R5rs => Err(lacking(c, "this dialect's pairs")),
        other => Err(c.wrong("a mutable pair", other)),
    }
}
