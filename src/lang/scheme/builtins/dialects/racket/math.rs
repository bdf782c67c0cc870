//! `racket/math` and `racket/bool`, and integers as bits.

use std::cmp::Ordering;
use std::f64::consts::PI;

use dashu_base::BitTest;
use dashu_int::IBig;

use crate::lang::scheme::builtins::{Arguments, Call, Entry, entry, numbers, truth};
use crate::machine::arithmetic::{Operation, combine, compare, to_float};
use crate::machine::{self, ANY, Outcome, Value};
use crate::syntax::Number;

pub(super) const ENTRIES: &[Entry] = &[
    entry("degrees->radians", 1, 1, |c| {
        combine(c.heap, Operation::Multiply, c.numeric(0)?, Value::Float(PI / 180.0))
    }),
    entry("radians->degrees", 1, 1, |c| {
        combine(c.heap, Operation::Multiply, c.numeric(0)?, Value::Float(180.0 / PI))
    }),
    entry("tanh", 1, 1, |c| match c.args[0] {
        Value::Int(0) => Ok(Value::Int(0)),
        _ => Ok(Value::Float(to_float(&*c.number(0)?).tanh())),
    }),
    entry("positive-integer?", 1, 1, |c| is_integer_whose_sign(c, Ordering::is_gt)),
    entry("negative-integer?", 1, 1, |c| is_integer_whose_sign(c, Ordering::is_lt)),
    entry("nonpositive-integer?", 1, 1, |c| is_integer_whose_sign(c, Ordering::is_le)),
    entry("nonnegative-integer?", 1, 1, |c| is_integer_whose_sign(c, Ordering::is_ge)),
    entry("flonum? inexact-real?", 1, 1, |c| truth(matches!(c.args[0], Value::Float(_)))),
    entry("xor", 2, 2, |c| match *c.args {
        [Value::Bool(false), other] | [other, Value::Bool(false)] => Ok(other),
        _ => truth(false),
    }),
    entry("bitwise-and", 0, ANY, |c| bitwise(c, IBig::NEG_ONE, |a, b| a & b)),
    entry("bitwise-ior", 0, ANY, |c| bitwise(c, IBig::ZERO, |a, b| a | b)),
    entry("bitwise-xor", 0, ANY, |c| bitwise(c, IBig::ZERO, |a, b| a ^ b)),
    entry("bitwise-not", 1, 1, |c| bitwise(c, IBig::NEG_ONE, |a, b| a ^ b)),
    entry("arithmetic-shift", 2, 2, shifted),
];

fn is_integer_whose_sign(c: &Call, is_wanted: fn(Ordering) -> bool) -> Outcome<Value> {
    let is_integer = numbers::is_integer(c, c.args[0]);
    truth(is_integer && compare(c.heap, c.args[0], Value::Int(0)).is_some_and(is_wanted))
}

fn exact_integer(c: &Call, index: usize) -> Outcome<IBig> {
    match c.heap.number(c.args[index]).as_deref() {
        Some(Number::Integer(n)) => Ok(n.clone()),
        _ => Err(c.wrong("an exact integer", c.args[index])),
    }
}

fn bitwise(c: &mut Call, mut result: IBig, join: fn(IBig, IBig) -> IBig) -> Outcome<Value> {
    for index in 0..c.args.len() {
        result = join(result, exact_integer(c, index)?);
    }
    c.heap.add_number(Number::Integer(result))
}

fn shifted(c: &mut Call) -> Outcome<Value> {
    let (n, places) = (exact_integer(c, 0)?, exact_integer(c, 1)?);
    let result = match usize::try_from(&places) {
        _ if n.is_zero() => n,
        _ if places < IBig::ZERO => {
            let places = usize::try_from(-places).unwrap_or(usize::MAX).min(n.bit_len());
            n >> places
        }
        Ok(places) if places < Number::MAX_BITS => n << places,
        _ => return Err(machine::too_many_digits()),
    };
    c.heap.add_number(Number::Integer(result))
}
