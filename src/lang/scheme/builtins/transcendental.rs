//! Roots, powers and the functions of analysis. Exact arguments give exact results where they can.

use dashu_base::{BitTest, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::numbers::{is_exact, is_integer};
use super::{Arguments, Call, Entry, Writing, entry};
use crate::machine::arithmetic::{compare, to_float, to_ratio};
use crate::machine::{Cause, Fault, Flaw, Outcome, Value, fault, too_many_digits};
use crate::syntax::{Diagnostic, Number, Problem, Symbol};

pub const ENTRIES: &[Entry] = &[
    entry("sqrt", 1, 1, sqrt),
    entry("integer-sqrt", 1, 1, |c| {
        if !is_integer(c, c.args[0]) {
            return Err(c.wrong("an integer", c.args[0]));
        } else if is_negative(c, 0)? {
            return Err(complex(c));
        } else if let Value::Float(0.0) = c.args[0] {
            return Ok(c.args[0]);
        }
        let root =
            Number::Integer(to_ratio(&*c.number(0)?).numerator().unsigned_abs().sqrt().into());
        c.heap.add_number(if is_exact(c.args[0]) { root } else { Number::Float(to_float(&root)) })
    }),
    entry("expt", 2, 2, expt),
    entry("exp", 1, 1, |c| function(c, f64::exp, (0, 1))),
    entry("log", 1, 2, log),
    entry("sin", 1, 1, |c| function(c, f64::sin, (0, 0))),
    entry("cos", 1, 1, |c| function(c, f64::cos, (0, 1))),
    entry("tan", 1, 1, |c| function(c, f64::tan, (0, 0))),
    entry("asin", 1, 1, |c| inverse(c, f64::asin, (0, 0))),
    entry("acos", 1, 1, |c| inverse(c, f64::acos, (1, 0))),
    entry("sinh", 1, 1, |c| function(c, f64::sinh, (0, 0))),
    entry("cosh", 1, 1, |c| Ok(Value::Float(float(c, 0)?.cosh()))),
    entry("atan", 1, 2, |c| match c.args {
        [_] => function(c, f64::atan, (0, 0)),
        [Value::Int(0), Value::Int(0)] => Err(by_zero(c, "atan: the origin has no angle")),
        [Value::Int(0), _]
            if c.dialect != Writing::Mit
                && float(c, 1)?.is_sign_positive()
                && !float(c, 1)?.is_nan() =>
        {
            Ok(Value::Int(0))
        }
        [Value::Int(0), x] if is_exact(*x) && float(c, 1)? > 0.0 => Ok(Value::Int(0)),
        _ => Ok(Value::Float(float(c, 0)?.atan2(float(c, 1)?))),
    }),
];

fn float(c: &Call, index: usize) -> Outcome<f64> {
    Ok(to_float(&*c.number(index)?))
}

/// Whether an argument is negative. It is compared exactly, as a tiny ratio rounds to a zero.
fn is_negative(c: &Call, index: usize) -> Outcome<bool> {
    Ok(compare(c.heap, c.numeric(index)?, Value::Int(0)).is_some_and(|order| order.is_lt()))
}

/// Whether a number is exact, and too large or too near to 0 to be a float.
fn is_beyond_floats(number: &Number) -> bool {
    !matches!(number, Number::Float(_)) && number.bits() > 0 && !to_float(number).is_normal()
}

fn complex(c: &Call) -> Fault {
    let (name, argument) = (c.name, c.inspector().brief(c.args[0]));
    let message =
        format!("{name} of {argument} is a complex number, and those are not supported by stepex");
    Diagnostic::new(Problem::Unsupported, message).into()
}

/// Applies `of_float`. `exact` holds the one argument that has an exact result, and that result.
fn function(c: &Call, of_float: fn(f64) -> f64, exact: (i64, i64)) -> Outcome<Value> {
    if c.args[0] == Value::Int(exact.0) {
        return Ok(Value::Int(exact.1));
    }
    Ok(Value::Float(of_float(float(c, 0)?)))
}

/// As `function`, for `asin` and `acos`, which are real only from -1 to 1.
fn inverse(c: &Call, of_float: fn(f64) -> f64, exact: (i64, i64)) -> Outcome<Value> {
    if float(c, 0)?.abs() > 1.0 { Err(complex(c)) } else { function(c, of_float, exact) }
}

/// The logarithm of a number that may be too large for a float.
fn logarithm(number: &Number) -> f64 {
    let of_integer = |n: &UBig| {
        let dropped = n.bit_len().saturating_sub(1000);
        (n >> dropped).to_f64().value().ln() + dropped as f64 * std::f64::consts::LN_2
    };
    match to_float(number) {
        x if x.is_normal() || matches!(number, Number::Float(_)) => x.ln(),
        _ => {
            let (top, bottom) = to_ratio(number).into_parts();
            of_integer(&top.unsigned_abs()) - of_integer(&bottom)
        }
    }
}

/// The error for a function that is undefined at its argument. It counts as a division by zero.
fn by_zero(c: &Call, message: &str) -> Fault {
    c.blame(Flaw::Not("a divisor"), Value::Int(0), message)
}

fn log(c: &mut Call) -> Outcome<Value> {
    if c.dialect != Writing::Mit && c.args.contains(&Value::Int(0)) {
        return Err(by_zero(c, "log: undefined for 0"));
    } else if c.args.get(1) == Some(&Value::Int(1)) {
        return Err(by_zero(c, "log: undefined for a base of 1"));
    }
    for index in 0..c.args.len() {
        if is_negative(c, index)? {
            return Err(complex(c));
        }
    }
    let base = if c.args.len() == 2 { logarithm(&*c.number(1)?) } else { 1.0 };
    if c.args[0] == Value::Int(1) {
        return Ok(Value::Int(0));
    }
    Ok(Value::Float(logarithm(&*c.number(0)?) / base))
}

/// The `degree`th root of an exact number that is not negative, if it is exact too.
fn exact_root(number: &Number, degree: usize) -> Option<RBig> {
    let root = |n: UBig| Some(n.nth_root(degree)).filter(|root| root.pow(degree) == n);
    let (top, bottom) =
        Some(number).filter(|n| !matches!(n, Number::Float(_))).map(to_ratio)?.into_parts();
    Some(RBig::from_parts(root(top.try_into().ok()?)?.into(), root(bottom)?))
}

/// The square root of a number that is not negative, and may be too large for a float.
fn inexact_root(number: &Number) -> f64 {
    const SPARE_BITS: usize = 64;
    if !is_beyond_floats(number) {
        return to_float(number).sqrt();
    }
    // The root is taken of an integer, scaled up so that it has all the digits that a float needs.
    let (top, bottom) = to_ratio(number).into_parts();
    let shift = bottom.bit_len() + SPARE_BITS;
    let scaled = (top.unsigned_abs() << (2 * shift)) / bottom;
    to_float(&Number::exact(RBig::from_parts(scaled.sqrt().into(), UBig::ONE << shift)))
}

fn sqrt(c: &mut Call) -> Outcome<Value> {
    if is_negative(c, 0)? {
        return Err(complex(c));
    }
    let number = c.number(0)?;
    let result = match exact_root(&number, 2) {
        Some(root) => Number::exact(root),
        None => Number::Float(inexact_root(&number)),
    };
    c.heap.add_number(result)
}

fn expt(c: &mut Call) -> Outcome<Value> {
    const HIGHEST_EXACT_ROOT: usize = 64;
    let (base, power) = (c.number(0)?, c.number(1)?);
    let exact = match (&*base, &*power) {
        (Number::Float(_), _) => None,
        (_, Number::Integer(power)) => Some((to_ratio(&base), power)),
        (_, Number::Ratio(power)) if !is_taken_as_root(c.dialect, power) => None,
        (_, Number::Ratio(power)) => {
            let degree =
                power.denominator().try_into().ok().filter(|&degree| degree <= HIGHEST_EXACT_ROOT);
            let root = degree.and_then(|degree| exact_root(&base, degree));
            root.map(|root| (root, power.numerator()))
        }
        (_, Number::Float(_)) => None,
    };
    let result = match exact {
        Some((base, power)) => Number::exact(exact_power(base, power)?),
        // In Racket an exact operand that settles the result makes it exact.
        None if c.dialect != Writing::Mit
            && let Some(settled) = settled_power(c)? =>
        {
            Number::Integer(settled.into())
        }
        None => Number::Float(inexact_power(c)?),
    };
    c.heap.charge(result.bits());
    c.heap.add_number(result)
}

fn inexact_power(c: &Call) -> Outcome<f64> {
    let (base, power) = (c.number(0)?, float(c, 1)?);
    if is_negative(c, 0)? && power.fract() != 0.0 {
        return Err(complex(c));
    }
    if is_beyond_floats(&base) && !is_negative(c, 0)? {
        let is_root = power == 0.5 && is_exact(c.args[1]);
        return Ok(if is_root { inexact_root(&base) } else { (logarithm(&base) * power).exp() });
    }
    Ok(match (c.args[1], c.dialect) {
        (Value::Int(power @ 0..), Writing::Mit) => power_by_squaring(to_float(&base), power),
        _ => to_float(&base).powf(power),
    })
}

/// Whether the dialect looks for an exact result when a power is this fraction.
fn is_taken_as_root(dialect: Writing, power: &RBig) -> bool {
    power.numerator().is_one()
        && (dialect == Writing::Mit || *power.denominator() == UBig::from(2u8))
}

fn settled_power(c: &Call) -> Outcome<Option<u8>> {
    Ok(match c.args {
        [_, Value::Int(0)] | [Value::Int(1), _] => Some(1),
        [Value::Int(0), _] if float(c, 1)? > 0.0 => Some(0),
        [Value::Int(0), _] if float(c, 1)? < 0.0 => return Err(by_zero(c, "Division by 0: 1")),
        _ => None,
    })
}

/// Exponentiation by squaring, as in MIT Scheme. Its last digits differ from those of `powf`.
fn power_by_squaring(mut base: f64, mut power: i64) -> f64 {
    let mut result = 1.0;
    while power > 0 {
        if power % 2 == 1 {
            result *= base;
        }
        base *= base;
        power /= 2;
    }
    result
}

fn exact_power(base: RBig, power: &IBig) -> Outcome<RBig> {
    if base.is_zero() && *power < IBig::ZERO {
        let (who, flaw) = (Symbol::new("expt"), Flaw::Not("a divisor"));
        let cause = Cause::Argument { who, position: Some(0), given: Value::Int(0), flaw };
        return Err(fault("Division by 0: 1").because(cause));
    }
    let (top, bottom) = base.clone().into_parts();
    let larger = Number::Integer((&top).unsigned_abs().max(bottom.clone()).into());
    let bits_each = logarithm(&larger) / std::f64::consts::LN_2;
    let times = match usize::try_from(power.unsigned_abs()) {
        Ok(0) => 0,
        // The powers of 0, 1 and -1 depend only on whether the power is odd.
        _ if bits_each == 0.0 => 2 - usize::from(power.unsigned_abs().bit(0)),
        Ok(times) if bits_each * times as f64 <= (Number::MAX_BITS + 64) as f64 => times,
        _ => return Err(too_many_digits()),
    };
    let result = base.pow(times as isize);
    Ok(if *power < IBig::ZERO { RBig::ONE / result } else { result })
}
