//! The arithmetic that all languages share: exact and unbounded, behind an `i64` fast path.

use std::cmp::Ordering;

use dashu_base::{BitTest, DivRem, Signed};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::{Heap, Outcome, Value, broken, fault, too_many_digits};
use crate::syntax::Number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    /// Gives a ratio where no integer is exact.
    Divide,
    /// `FloorQuotient` and `FloorRemainder` round toward minus infinity.
    FloorQuotient,
    FloorRemainder,
    /// `Quotient` and `Remainder` round toward zero.
    Quotient,
    Remainder,
}

/// Applies `operation` to `a` and `b`. The caller checks that both are numbers.
#[inline]
pub fn combine(heap: &mut Heap, operation: Operation, a: Value, b: Value) -> Outcome<Value> {
    if let (Value::Int(x), Value::Int(y)) = (a, b)
        && let Some(result) = small(operation, x, y)
    {
        return Ok(Value::Int(result));
    }
    general(heap, operation, a, b)
}

/// Applies `operation` to small integers. Gives `None` if the result is undefined or no `i64`.
#[inline]
pub(super) fn small(operation: Operation, x: i64, y: i64) -> Option<i64> {
    let needs_rounding_down = |remainder: i64| remainder != 0 && (remainder < 0) != (y < 0);
    match operation {
        Operation::Add => x.checked_add(y),
        Operation::Subtract => x.checked_sub(y),
        Operation::Multiply => x.checked_mul(y),
        Operation::Divide => (x.checked_rem(y)? == 0).then(|| x / y),
        Operation::Quotient => x.checked_div(y),
        Operation::Remainder => x.checked_rem(y),
        Operation::FloorQuotient => Some(x.checked_div(y)? - i64::from(needs_rounding_down(x % y))),
        Operation::FloorRemainder => {
            x.checked_rem(y).map(|r| if needs_rounding_down(r) { r + y } else { r })
        }
    }
}

fn general(heap: &mut Heap, operation: Operation, a: Value, b: Value) -> Outcome<Value> {
    let (Some(x), Some(y)) = (heap.number(a), heap.number(b)) else {
        return Err(broken("arithmetic was done on something other than numbers"));
    };
    let is_linear = matches!(operation, Operation::Add | Operation::Subtract);
    let divides = !is_linear && operation != Operation::Multiply;
    let result = match (&*x, &*y) {
        _ if divides && b == Value::Int(0) => return Err(fault("Division by 0")),
        // An exact zero makes a product exact.
        _ if operation == Operation::Multiply && [a, b].contains(&Value::Int(0)) => {
            return Ok(Value::Int(0));
        }
        // An exact zero has no sign, so the inexact operand decides the sign of the result.
        (_, Number::Float(y)) if is_linear && a == Value::Int(0) => {
            Number::Float(if operation == Operation::Add { *y } else { -y })
        }
        (Number::Float(_), _) if is_linear && b == Value::Int(0) => return Ok(a),
        (Number::Integer(x), Number::Integer(y)) if is_linear => integers(operation, x, y),
        (Number::Integer(x), Number::Integer(y))
            if operation == Operation::Multiply
                && x.bit_len() + y.bit_len() > Number::MAX_BITS + 2 =>
        {
            return Err(too_many_digits());
        }
        (Number::Float(_), _) | (_, Number::Float(_)) => {
            Number::Float(floats(operation, to_float(&x), to_float(&y)))
        }
        // Reducing a ratio takes time that grows with the square of its length.
        (Number::Ratio(_), _) | (_, Number::Ratio(_)) if x.bits() + y.bits() > Number::MAX_BITS => {
            return Err(too_many_digits());
        }
        _ => heap.calculate(operation, [&x, &y], move |x, y| exactly(operation, x, y))?,
    };
    heap.add_number(result)
}

fn exactly(operation: Operation, x: &Number, y: &Number) -> Number {
    match (x, y) {
        (Number::Integer(x), Number::Integer(y)) => integers(operation, x, y),
        _ => Number::exact(ratios(operation, to_ratio(x), to_ratio(y))),
    }
}

fn integers(operation: Operation, x: &IBig, y: &IBig) -> Number {
    let floored = || {
        let (quotient, remainder) = x.div_rem(y);
        match !remainder.is_zero() && remainder.is_negative() != y.is_negative() {
            true => (quotient - 1, remainder + y),
            false => (quotient, remainder),
        }
    };
    Number::Integer(match operation {
        Operation::Add => x + y,
        Operation::Subtract => x - y,
        Operation::Multiply => x * y,
        Operation::Divide => {
            return Number::exact(RBig::from_parts_signed(x.clone(), y.clone()));
        }
        Operation::Quotient => x / y,
        Operation::Remainder => x % y,
        Operation::FloorQuotient => floored().0,
        Operation::FloorRemainder => floored().1,
    })
}

fn floats(operation: Operation, x: f64, y: f64) -> f64 {
    match operation {
        Operation::Add => x + y,
        Operation::Subtract => x - y,
        Operation::Multiply => x * y,
        Operation::Divide => x / y,
        Operation::Quotient => (x / y).trunc(),
        // An even division leaves 0.0, never -0.0.
        Operation::Remainder | Operation::FloorRemainder if x % y == 0.0 => 0.0,
        Operation::Remainder => x % y,
        Operation::FloorQuotient => (x / y).floor(),
        Operation::FloorRemainder if (x < 0.0) != (y < 0.0) => x % y + y,
        Operation::FloorRemainder => x % y,
    }
}

fn ratios(operation: Operation, x: RBig, y: RBig) -> RBig {
    match operation {
        Operation::Add => x + y,
        Operation::Subtract => x - y,
        Operation::Multiply => x * y,
        Operation::Divide => x / y,
        Operation::Quotient => (x / y).trunc().into(),
        Operation::FloorQuotient => (x / y).floor().into(),
        Operation::Remainder => &x - RBig::from((&x / &y).trunc()) * y,
        Operation::FloorRemainder => &x - RBig::from((&x / &y).floor()) * y,
    }
}

pub fn to_float(number: &Number) -> f64 {
    match number {
        Number::Integer(n) => n.to_f64().value(),
        Number::Ratio(ratio) => ratio.to_f64().value(),
        Number::Float(x) => *x,
    }
}

/// The exact value of a finite number.
pub fn to_ratio(number: &Number) -> RBig {
    match number {
        Number::Integer(n) => n.clone().into(),
        Number::Ratio(ratio) => ratio.clone(),
        Number::Float(x) => RBig::try_from(*x).unwrap_or_default(),
    }
}

/// The order of two numbers, or `None` if either value is NaN or no number.
#[inline]
pub fn compare(heap: &Heap, a: Value, b: Value) -> Option<Ordering> {
    if let (Value::Int(x), Value::Int(y)) = (a, b) {
        return Some(x.cmp(&y));
    }
    if let (Value::Float(x), Value::Float(y)) = (a, b) {
        return x.partial_cmp(&y);
    }
    compare_numbers(&*heap.number(a)?, &*heap.number(b)?)
}

pub fn is_greater(heap: &Heap, a: Value, b: Value) -> bool {
    compare(heap, a, b) == Some(Ordering::Greater)
}

pub fn compare_numbers(a: &Number, b: &Number) -> Option<Ordering> {
    match (a, b) {
        (Number::Integer(x), Number::Integer(y)) => Some(x.cmp(y)),
        (Number::Float(x), Number::Float(y)) => x.partial_cmp(y),
        (Number::Float(x), _) if !x.is_finite() => x.partial_cmp(&0.0),
        (_, Number::Float(y)) if !y.is_finite() => 0.0.partial_cmp(y),
        (Number::Float(x), Number::Integer(n)) if n.bit_len() < 53 => x.partial_cmp(&to_float(b)),
        _ => Some(to_ratio(a).cmp(&to_ratio(b))),
    }
}
