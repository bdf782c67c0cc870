//! The overloaded operators, `Int`, `Real` and `Math`.

use std::cmp::Ordering;

use dashu_base::{Abs, BitTest};
use dashu_int::IBig;

use super::arguments::{ArgumentAccess, ValueBuilder, count, order, symbol};
use super::{Entry, Function, arithmetic, constant, native, raised};
use crate::lang::integers;
use crate::lang::sml::write::reals;
use crate::machine::arithmetic::Operation::{
    Add, Divide, FloorQuotient, FloorRemainder, Multiply, Quotient, Remainder, Subtract,
};
use crate::machine::arithmetic::{Operation, combine, compare, to_float};
use crate::machine::{Call, Outcome, Primitive, Value, fault};
use crate::syntax::{Datum, Number};

const OVERLOADED: &str = "'number * 'number -> 'number";
const WHOLE: &str = "'whole * 'whole -> 'whole";
const ORDERED: &str = "'ordered * 'ordered -> bool";
const INTS: &str = "int * int -> int";
const REALS: &str = "real * real -> real";
const REAL: &str = "real -> real";

pub const LESS: Function = |call| holds(call, Ordering::is_lt);
pub const AT_MOST: Function = |call| holds(call, Ordering::is_le);
pub const GREATER: Function = |call| holds(call, Ordering::is_gt);
pub const AT_LEAST: Function = |call| holds(call, Ordering::is_ge);
pub const COMPARE: Function = |call| {
    ordering(call)?
        .map(order)
        .ok_or_else(|| raised("IEEEReal.Unordered", "nan is neither less nor greater"))
};
const FROM_INT: Function = |call| Ok(Value::Float(to_float(&Number::Integer(call.int(0)?))));
const SAME: Function = |call| call.int(0).map(|_| call.args[0]);

pub const ENTRIES: &[Entry] = &[
    arithmetic("+", OVERLOADED, Add),
    arithmetic("-", OVERLOADED, Subtract),
    arithmetic("*", OVERLOADED, Multiply),
    arithmetic("/", REALS, Divide),
    arithmetic("div", WHOLE, FloorQuotient),
    arithmetic("mod", WHOLE, FloorRemainder),
    native("~", "'number -> 'number", negated),
    native("abs", "'number -> 'number", absolute),
    native("<", ORDERED, LESS).quickly(Primitive::Less),
    native("<=", ORDERED, AT_MOST),
    native(">", ORDERED, GREATER).quickly(Primitive::Greater),
    native(">=", ORDERED, AT_LEAST),
    native("real", "int -> real", FROM_INT),
    // Int
    arithmetic("Int.+", INTS, Add),
    arithmetic("Int.-", INTS, Subtract),
    arithmetic("Int.*", INTS, Multiply),
    arithmetic("Int.div", INTS, FloorQuotient),
    arithmetic("Int.mod", INTS, FloorRemainder),
    arithmetic("Int.quot", INTS, Quotient),
    arithmetic("Int.rem", INTS, Remainder),
    native("Int.~", "int -> int", negated),
    native("Int.abs", "int -> int", absolute),
    native("Int.<", "int * int -> bool", LESS),
    native("Int.<=", "int * int -> bool", AT_MOST),
    native("Int.>", "int * int -> bool", GREATER),
    native("Int.>=", "int * int -> bool", AT_LEAST),
    native("Int.compare", "int * int -> order", COMPARE),
    native("Int.min", INTS, |call| call.new_int(call.int(0)?.min(call.int(1)?))),
    native("Int.max", INTS, |call| call.new_int(call.int(0)?.max(call.int(1)?))),
    native("Int.sign", "int -> int", |call| call.new_int(call.int(0)?.signum())),
    native("Int.sameSign", "int * int -> bool", |call| {
        Ok(Value::Bool(call.int(0)?.signum() == call.int(1)?.signum()))
    }),
    native("IntInf.pow", INTS, |call| {
        let (base, exponent) = (SAME(call)?, call.int(1)?);
        if exponent >= IBig::ZERO {
            return integers::power(call.heap, base, call.size(1)? as u64);
        }
        match base {
            Value::Int(0) => Err(raised("Div", "0 has no negative power")),
            Value::Int(-1) if exponent % 2 != 0 => Ok(base),
            Value::Int(1 | -1) => Ok(Value::Int(1)),
            _ => Ok(Value::Int(0)),
        }
    }),
    native("Int.toInt", "int -> int", SAME),
    native("Int.fromInt", "int -> int", SAME),
    native("Int.toLarge", "int -> int", SAME),
    native("Int.fromLarge", "int -> int", SAME),
    native("Int.toString", "int -> string", |call| {
        call.new_string(&call.int(0)?.to_string().replace('-', "~"))
    }),
    constant("Int.maxInt", "int option", || symbol("NONE")),
    constant("Int.minInt", "int option", || symbol("NONE")),
    constant("Int.precision", "int option", || symbol("NONE")),
    native("IntInf.divMod", "int * int -> int * int", |call| {
        both(call, FloorQuotient, FloorRemainder)
    }),
    native("IntInf.quotRem", "int * int -> int * int", |call| both(call, Quotient, Remainder)),
    native("IntInf.andb", INTS, |call| call.new_int(call.int(0)? & call.int(1)?)),
    native("IntInf.orb", INTS, |call| call.new_int(call.int(0)? | call.int(1)?)),
    native("IntInf.xorb", INTS, |call| call.new_int(call.int(0)? ^ call.int(1)?)),
    native("IntInf.notb", "int -> int", |call| call.new_int(!call.int(0)?)),
    native("IntInf.log2", "int -> int", |call| match call.int(0)? {
        positive if positive > IBig::ZERO => Ok(count(positive.bit_len() - 1)),
        _ => Err(raised("Domain", "only a positive number has a logarithm")),
    }),
    // Real
    arithmetic("Real.+", REALS, Add),
    arithmetic("Real.-", REALS, Subtract),
    arithmetic("Real.*", REALS, Multiply),
    arithmetic("Real./", REALS, Divide),
    native("Real.~", REAL, negated),
    native("Real.abs", REAL, absolute),
    native("Real.<", "real * real -> bool", LESS),
    native("Real.<=", "real * real -> bool", AT_MOST),
    native("Real.>", "real * real -> bool", GREATER),
    native("Real.>=", "real * real -> bool", AT_LEAST),
    native("Real.==", "real * real -> bool", |call| {
        Ok(Value::Bool(call.real(0)? == call.real(1)?))
    }),
    native("Real.!=", "real * real -> bool", |call| {
        Ok(Value::Bool(call.real(0)? != call.real(1)?))
    }),
    native("Real.compare", "real * real -> order", COMPARE),
    native("Real.min", REALS, |call| of_two(call, f64::min)),
    native("Real.max", REALS, |call| of_two(call, f64::max)),
    native("Real.rem", REALS, |call| of_two(call, |a, b| a % b)),
    native("Real.sign", "real -> int", |call| {
        let sign =
            call.real(0)?.partial_cmp(&0.0).ok_or_else(|| raised("Domain", "nan has no sign"))?;
        Ok(Value::Int(sign as i64))
    }),
    native("Real.isNan", "real -> bool", |call| Ok(Value::Bool(call.real(0)?.is_nan()))),
    native("Real.isFinite", "real -> bool", |call| Ok(Value::Bool(call.real(0)?.is_finite()))),
    native("Real.fromInt", "int -> real", FROM_INT),
    native("Real.fromLargeInt", "int -> real", FROM_INT),
    native("Real.floor", "real -> int", |call| whole(call, f64::floor)),
    native("Real.ceil", "real -> int", |call| whole(call, f64::ceil)),
    native("Real.trunc", "real -> int", |call| whole(call, f64::trunc)),
    native("Real.round", "real -> int", |call| whole(call, f64::round_ties_even)),
    native("Real.realFloor", REAL, |call| of_one(call, f64::floor)),
    native("Real.realCeil", REAL, |call| of_one(call, f64::ceil)),
    native("Real.realTrunc", REAL, |call| of_one(call, f64::trunc)),
    native("Real.realRound", REAL, |call| of_one(call, f64::round_ties_even)),
    native("Real.toString", "real -> string", |call| {
        call.new_string(&reals::rounded(call.real(0)?))
    }),
    constant("Real.posInf", "real", || real(f64::INFINITY)),
    constant("Real.negInf", "real", || real(f64::NEG_INFINITY)),
    constant("Real.maxFinite", "real", || real(f64::MAX)),
    constant("Real.minNormalPos", "real", || real(f64::MIN_POSITIVE)),
    constant("Real.minPos", "real", || real(f64::from_bits(1))),
    // Math
    constant("Math.pi", "real", || real(std::f64::consts::PI)),
    constant("Math.e", "real", || real(std::f64::consts::E)),
    native("Math.sqrt", REAL, |call| of_one(call, f64::sqrt)),
    native("Math.exp", REAL, |call| of_one(call, f64::exp)),
    native("Math.ln", REAL, |call| of_one(call, f64::ln)),
    native("Math.log10", REAL, |call| of_one(call, f64::log10)),
    native("Math.sin", REAL, |call| of_one(call, f64::sin)),
    native("Math.cos", REAL, |call| of_one(call, f64::cos)),
    native("Math.tan", REAL, |call| of_one(call, f64::tan)),
    native("Math.asin", REAL, |call| of_one(call, f64::asin)),
    native("Math.acos", REAL, |call| of_one(call, f64::acos)),
    native("Math.atan", REAL, |call| of_one(call, f64::atan)),
    native("Math.sinh", REAL, |call| of_one(call, f64::sinh)),
    native("Math.cosh", REAL, |call| of_one(call, f64::cosh)),
    native("Math.tanh", REAL, |call| of_one(call, f64::tanh)),
    native("Math.atan2", REALS, |call| of_two(call, f64::atan2)),
    native("Math.pow", REALS, |call| of_two(call, |x, y| if y.is_nan() { y } else { x.powf(y) })),
];

fn real(real: f64) -> Datum {
    Datum::Number(Number::Float(real))
}

fn of_one(call: &Call, function: fn(f64) -> f64) -> Outcome<Value> {
    Ok(Value::Float(function(call.real(0)?)))
}

fn of_two(call: &Call, function: fn(f64, f64) -> f64) -> Outcome<Value> {
    Ok(Value::Float(function(call.real(0)?, call.real(1)?)))
}

pub fn combined(call: &mut Call, operation: Operation) -> Outcome<Value> {
    let (a, b) = (call.args[0], call.args[1]);
    let is_overloaded = matches!(operation, Add | Subtract | Multiply);
    if operation == Divide || (is_overloaded && matches!(a, Value::Float(_))) {
        return call.real(0).and(call.real(1)).and_then(|_| combine(call.heap, operation, a, b));
    }
    if let Some(other) = [a, b].into_iter().find(|it| !matches!(it, Value::Int(_) | Value::Big(_)))
    {
        return Err(call.wrong("an int", other));
    }
    if !is_overloaded && b == Value::Int(0) {
        return Err(raised("Div", format!("{} is divided by 0", call.inspector().brief(a))));
    }
    combine(call.heap, operation, a, b)
}

fn both(call: &mut Call, quotient: Operation, remainder: Operation) -> Outcome<Value> {
    let (quotient, remainder) = (combined(call, quotient)?, combined(call, remainder)?);
    call.new_pair(quotient, remainder)
}

fn negated(call: &mut Call) -> Outcome<Value> {
    let Value::Float(real) = call.args[0] else { return call.new_int(-call.int(0)?) };
    Ok(Value::Float(-real))
}

fn absolute(call: &mut Call) -> Outcome<Value> {
    let Value::Float(real) = call.args[0] else { return call.new_int(call.int(0)?.abs()) };
    Ok(Value::Float(real.abs()))
}

/// The order of the two arguments, or `None` if either is `nan`.
fn ordering(call: &Call) -> Outcome<Option<Ordering>> {
    use Value::*;
    Ok(match (call.args[0], call.args[1]) {
        (a @ (Int(_) | Big(_)), b @ (Int(_) | Big(_))) => compare(call.heap, a, b),
        (Float(a), Float(b)) => a.partial_cmp(&b),
        (Char(a), Char(b)) => Some(a.cmp(&b)),
        (Text(a), Text(b)) => Some(call.heap.text(a).cmp(call.heap.text(b))),
        (a, b) => {
            let [a, b] = [a, b].map(|it| call.inspector().brief(it));
            return Err(fault(format!("{} cannot compare {a} with {b}", call.name)));
        }
    })
}

fn holds(call: &Call, test: fn(Ordering) -> bool) -> Outcome<Value> {
    Ok(Value::Bool(ordering(call)?.is_some_and(test)))
}

fn whole(call: &mut Call, rounding: fn(f64) -> f64) -> Outcome<Value> {
    let real = call.real(0)?;
    let exception = if real.is_nan() { "Domain" } else { "Overflow" };
    let whole = IBig::try_from(rounding(real));
    call.new_int(
        whole.map_err(|_| raised(exception, format!("no int is near {}", reals::rounded(real))))?,
    )
}
