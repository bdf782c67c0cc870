//! Equality and hashing, and the tests for simple types such as booleans and symbols.

use super::{Call, Entry, entry, truth};
use crate::lang::scheme::values::{is_equal, is_eqv};
use crate::machine::{ANY, Effect, Outcome, Primitive, Value};

pub const ENTRIES: &[Entry] = &[
    entry("eq? eqv?", 2, 2, |c| truth(is_eqv(c.inspector(), c.args[0], c.args[1])))
        .with(Effect::ComparesIdentity),
    entry("equal?", 2, 2, |c| truth(is_equal(c.inspector(), c.args[0], c.args[1])?))
        .with(Effect::ComparesParts),
    entry("not false?", 1, 1, |c| truth(matches!(c.args[0], Value::Bool(false))))
        .like(Primitive::Not),
    entry("boolean?", 1, 1, |c| truth(matches!(c.args[0], Value::Bool(_)))),
    entry("symbol?", 1, 1, |c| truth(matches!(c.args[0], Value::Symbol(_)))),
    entry("procedure?", 1, 1, |c| truth(c.args[0].is_procedure())),
    entry("void? default-object?", 1, 1, |c| truth(c.args[0] == Value::Void)),
    entry("boolean=?", 2, ANY, |c| {
        all_same(c, "a boolean", |value| matches!(value, Value::Bool(_)))
    }),
    entry("symbol=?", 2, ANY, |c| {
        all_same(c, "a symbol", |value| matches!(value, Value::Symbol(_)))
    }),
];

fn all_same(c: &Call, expected: &'static str, is_expected: fn(Value) -> bool) -> Outcome<Value> {
    match c.args.iter().find(|&&value| !is_expected(value)) {
        Some(&other) => Err(c.wrong(expected, other)),
        None => truth(c.args.iter().all(|&value| value == c.args[0])),
    }
}
