//! `check-expect` and its kin. A check that fails is an error that shows both values.

use super::equality::{Sameness, is_alike};
use super::*;
use crate::machine::arithmetic::{compare, to_float};

pub const ENTRIES: &[Entry] = &[
    entry("check-expect", 2, 2, same_as_second),
    entry("check-equal?", 2, 3, same_as_second),
    entry("check-eq? check-eqv?", 2, 3, |c| {
        verdict(c, c.heap.is_eqv(c.args[0], c.args[1]), shown(c, 1))
    }),
    entry("check-not-equal?", 2, 3, |c| {
        verdict(c, !is_equal_to(c, 1), format!("anything but {}", shown(c, 1)))
    }),
    entry("check-true", 1, 2, |c| {
        verdict(c, c.args[0] == Value::Bool(true), c.inspector().brief(Value::Bool(true)))
    }),
    entry("check-false", 1, 2, |c| {
        verdict(c, c.args[0] == Value::Bool(false), c.inspector().brief(Value::Bool(false)))
    }),
    entry("check-within check-=", 3, 4, |c| {
        let tolerance = to_float(&*c.number(2)?);
        let is_near = |a, b| match (c.heap.number(a), c.heap.number(b)) {
            (Some(a), Some(b)) => (to_float(&a) - to_float(&b)).abs() <= tolerance,
            _ => c.heap.is_eqv(a, b),
        };
        let expected = format!("within {} of {}", shown(c, 2), shown(c, 1));
        verdict(c, is_alike(c.inspector(), c.args[0], c.args[1], is_near), expected)
    }),
    entry("check-member-of", 2, ANY, |c| {
        let options: Vec<_> = (1..c.args.len()).map(|index| shown(c, index)).collect();
        verdict(c, (1..c.args.len()).any(|index| is_equal_to(c, index)), options.join(" or "))
    }),
    entry("check-range", 3, 3, |c| {
        let is_at_most = |a, b| {
            Outcome::Ok(
                compare(c.heap, c.numeric(a)?, c.numeric(b)?).is_some_and(|order| order.is_le()),
            )
        };
        verdict(
            c,
            is_at_most(1, 0)? && is_at_most(0, 2)?,
            format!("between {} and {}", shown(c, 1), shown(c, 2)),
        )
    }),
    entry("check-satisfied", 2, 2, same_as_second),
];

fn shown(c: &Call, index: usize) -> String {
    c.inspector().write(c.args[index], 1000)
}

fn is_equal_to(c: &Call, index: usize) -> bool {
    Sameness::Equal.holds(c.inspector(), c.args[0], c.args[index])
}

fn same_as_second(c: &mut Call) -> Outcome<Value> {
    verdict(c, is_equal_to(c, 1), shown(c, 1))
}

fn verdict(c: &Call, passes: bool, expected: String) -> Outcome<Value> {
    match passes {
        true => Ok(Value::Void),
        false => {
            Err(fault(format!("{} failed: expected {expected} but got {}", c.name, shown(c, 0))))
        }
    }
}
