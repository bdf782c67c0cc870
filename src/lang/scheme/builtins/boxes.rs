//! Boxes, which MIT Scheme calls cells.

use super::{Call, Entry, entry, lists, truth};
use crate::machine::{Class, Data, Effect, Outcome, Value};

pub const ENTRIES: &[Entry] = &[
    entry("box make-cell", 1, 1, |c| Ok(c.heap.add_object(Class::Box, [c.args[0]])))
        .with(Effect::MakesObject),
    entry("box? cell?", 1, 1, |c| truth(matches!(c.args[0], Value::Object(Class::Box, _)))),
    entry("unbox cell-contents", 1, 1, |c| Ok(c.heap.cell(cell(c)?))),
    entry("set-box! set-cell-contents!", 2, 2, |c| lists::set(c, cell(c)?, 1))
        .with(Effect::Mutates(Data::Other)),
];

fn cell(c: &Call) -> Outcome<u32> {
    match c.args[0] {
        Value::Object(Class::Box, cell) => Ok(cell),
        other => Err(c.wrong("a box", other)),
    }
}
