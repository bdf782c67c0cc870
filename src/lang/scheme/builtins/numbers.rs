//! Arithmetic, comparison and rounding.

use std::cmp::Ordering;

use dashu_base::{Abs, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::{Arguments, Call, Entry, Writing, entry, lacking, truth};
use crate::machine::arithmetic::Operation::{
    Add, Divide, FloorQuotient, FloorRemainder, Multiply, Quotient, Remainder, Subtract,
};
use crate::machine::arithmetic::{
    Operation, combine, compare, compare_numbers, to_float, to_ratio,
};
use crate::machine::{ANY, Fault, Flaw, Outcome, Primitive, Value, too_many_digits};
use crate::syntax::{MAX_DIGITS, Number};

pub const ENTRIES: &[Entry] = &[
    entry("+", 0, ANY, |c| fold(c, Add, 0)).doing(Add),
    entry("*", 0, ANY, |c| fold(c, Multiply, 1)).doing(Multiply),
    entry("-", 1, ANY, |c| match c.args {
        [Value::Float(x)] => Ok(Value::Float(-x)),
        _ => fold(c, Subtract, 0),
    })
    .doing(Subtract),
    entry("/", 1, ANY, divide).doing(Divide),
    entry("=", 1, ANY, |c| ordered(c, Ordering::is_eq)).like(Primitive::Equal),
    entry("<", 1, ANY, |c| ordered(c, Ordering::is_lt)).like(Primitive::Less),
    entry(">", 1, ANY, |c| ordered(c, Ordering::is_gt)).like(Primitive::Greater),
    entry("<=", 1, ANY, |c| ordered(c, Ordering::is_le)).like(Primitive::AtMost),
    entry(">=", 1, ANY, |c| ordered(c, Ordering::is_ge)).like(Primitive::AtLeast),
    entry("1+ add1 inc", 1, 1, |c| combine(c.heap, Add, c.numeric(0)?, Value::Int(1))),
    entry("-1+ sub1 dec", 1, 1, |c| combine(c.heap, Subtract, c.numeric(0)?, Value::Int(1))),
    entry("square sqr", 1, 1, |c| combine(c.heap, Multiply, c.numeric(0)?, c.args[0])),
    entry("cube", 1, 1, |c| {
        let square = combine(c.heap, Multiply, c.numeric(0)?, c.args[0])?;
        combine(c.heap, Multiply, square, c.args[0])
    }),
    entry("quotient truncate-quotient", 2, 2, |c| divide_integers(c, Quotient))
        .like(Primitive::Quotient),
    entry("remainder truncate-remainder", 2, 2, |c| divide_integers(c, Remainder))
        .like(Primitive::Remainder),
    entry("floor-quotient", 2, 2, |c| divide_integers(c, FloorQuotient)),
    entry("modulo floor-remainder", 2, 2, |c| divide_integers(c, FloorRemainder))
        .like(Primitive::FloorRemainder),
    entry("gcd", 0, ANY, |c| common(c, 0, [gcd, lcm])),
    entry("lcm", 0, ANY, |c| {
        // Racket's result is then negative, against its own manual.
        let is_negative = |&it: &Value| compare(c.heap, it, Value::Int(0)) == Some(Ordering::Less);
        if has_fraction(c) && c.args.iter().any(is_negative) {
            return Err(lacking(c, "a fraction and a negative number"));
        }
        common(c, 1, [lcm, gcd])
    }),
    entry("abs magnitude", 1, 1, |c| match (c.args[0], sign(c)?) {
        (Value::Float(x), _) => Ok(Value::Float(x.abs())),
        (n, Some(Ordering::Less)) => combine(c.heap, Subtract, Value::Int(0), n),
        (n, _) => Ok(n),
    }),
    entry("real-part", 1, 1, |c| c.numeric(0)),
    entry("imag-part", 1, 1, |c| c.numeric(0).map(|_| Value::Int(0))),
    entry("sgn", 1, 1, |c| match sign(c)? {
        Some(Ordering::Equal) | None => Ok(c.args[0]),
        Some(sign) => as_exact_as(c, Number::Integer((sign as i8).into())),
    }),
    entry("min", 1, ANY, |c| extreme(c, Ordering::Less, NotANumber::Wins)),
    entry("max", 1, ANY, |c| extreme(c, Ordering::Greater, NotANumber::Wins)),
    entry("zero?", 1, 1, |c| truth(sign(c)? == Some(Ordering::Equal))).like(Primitive::IsZero),
    entry("positive?", 1, 1, |c| truth(sign(c)? == Some(Ordering::Greater))),
    entry("negative?", 1, 1, |c| truth(sign(c)? == Some(Ordering::Less))),
    entry("even?", 1, 1, |c| truth(is_even(c)?)).like(Primitive::IsEven),
    entry("odd?", 1, 1, |c| truth(!is_even(c)?)).like(Primitive::IsOdd),
    entry("number? real? complex?", 1, 1, |c| truth(c.args[0].is_number())),
    entry("rational?", 1, 1, |c| truth(c.args[0].is_number() && is_finite(c.args[0]))),
    entry("integer?", 1, 1, |c| truth(is_integer(c, c.args[0]))),
    entry("exact-integer?", 1, 1, |c| truth(is_integer(c, c.args[0]) && is_exact(c.args[0]))),
    entry("exact-rational?", 1, 1, |c| truth(is_exact(c.args[0]))),
    entry("exact-nonnegative-integer? natural?", 1, 1, |c| truth(c.count(0).is_ok())),
    entry("exact-positive-integer?", 1, 1, |c| truth(c.count(0).is_ok_and(|n| n > 0))),
    entry("exact?", 1, 1, |c| truth(is_exact(c.numeric(0)?))),
    entry("inexact?", 1, 1, |c| truth(!is_exact(c.numeric(0)?))),
    entry("finite?", 1, 1, |c| truth(is_finite(c.numeric(0)?))),
    entry("infinite?", 1, 1, |c| {
        truth(matches!(c.numeric(0)?, Value::Float(x) if x.is_infinite()))
    }),
    entry("nan?", 1, 1, |c| truth(sign(c)?.is_none())),
    entry("inexact exact->inexact", 1, 1, |c| Ok(Value::Float(to_float(&*c.number(0)?)))),
    entry("exact inexact->exact", 1, 1, |c| exactly(c, |ratio| ratio)),
    entry("floor", 1, 1, |c| rounded(c, f64::floor, RBig::floor)),
    entry("ceiling", 1, 1, |c| rounded(c, f64::ceil, RBig::ceil)),
    entry("truncate", 1, 1, |c| rounded(c, f64::trunc, RBig::trunc)),
    entry("round", 1, 1, |c| rounded(c, f64::round_ties_even, round_to_even)),
    entry("floor->exact exact-floor", 1, 1, |c| exactly(c, |ratio| ratio.floor().into())),
    entry("ceiling->exact exact-ceiling", 1, 1, |c| exactly(c, |ratio| ratio.ceil().into())),
    entry("truncate->exact exact-truncate", 1, 1, |c| exactly(c, |ratio| ratio.trunc().into())),
    entry("round->exact exact-round", 1, 1, |c| exactly(c, |ratio| round_to_even(&ratio).into())),
    entry("numerator", 1, 1, |c| match is_integer(c, c.args[0]) {
        true => Ok(c.args[0]),
        false => as_exact_as(c, Number::Integer(ratio(c, 0)?.into_parts().0)),
    }),
    entry("denominator", 1, 1, |c| {
        as_exact_as(c, Number::Integer(ratio(c, 0)?.into_parts().1.into()))
    }),
    entry("rationalize", 2, 2, rationalize),
];

#[inline]
fn fold(c: &mut Call, operation: Operation, identity: i64) -> Outcome<Value> {
    let first = usize::from(c.args.len() > 1);
    let start = if first == 1 { c.numeric(0)? } else { Value::Int(identity) };
    (first..c.args.len()).try_fold(start, |total, index| {
        let total = combine(c.heap, operation, total, c.numeric(index)?)?;
        c.heap.check_growth().map(|()| total)
    })
}

fn by_zero(c: &Call, what: &str) -> Fault {
    let dividend = if c.args.len() > 1 { c.args[0] } else { Value::Int(1) };
    let message = format!("{what} by 0: {}", c.inspector().brief(dividend));
    c.blame(Flaw::Not("a divisor"), Value::Int(0), message)
}

fn divide(c: &mut Call) -> Outcome<Value> {
    if c.args[usize::from(c.args.len() > 1)..].contains(&Value::Int(0)) {
        c.numeric(0)?;
        return Err(by_zero(c, "Division"));
    }
    let quotient = fold(c, Divide, 1)?;
    Ok(if c.args[0] == Value::Int(0) { Value::Int(0) } else { quotient })
}

#[inline]
fn ordered(c: &mut Call, test: fn(Ordering) -> bool) -> Outcome<Value> {
    (0..c.args.len()).try_for_each(|index| c.numeric(index).map(|_| ()))?;
    truth(c.args.windows(2).all(|pair| compare(c.heap, pair[0], pair[1]).is_some_and(test)))
}

fn sign(c: &Call) -> Outcome<Option<Ordering>> {
    Ok(compare(c.heap, c.numeric(0)?, Value::Int(0)))
}

/// Whether two numbers differ by at most `tolerance`. Exact ones are compared exactly.
pub fn are_within(a: &Number, b: &Number, tolerance: &Number) -> bool {
    let distance = match (a, b) {
        (Number::Float(_), _) | (_, Number::Float(_)) => {
            Number::Float((to_float(a) - to_float(b)).abs())
        }
        _ => Number::exact((to_ratio(a) - to_ratio(b)).abs()),
    };
    compare_numbers(&distance, tolerance).is_some_and(Ordering::is_le)
}

pub fn is_exact(value: Value) -> bool {
    matches!(value, Value::Int(_) | Value::Big(_))
}

pub fn is_finite(value: Value) -> bool {
    !matches!(value, Value::Float(x) if !x.is_finite())
}

pub fn is_integer(c: &Call, value: Value) -> bool {
    if let Value::Float(x) = value {
        return x.fract() == 0.0;
    }
    matches!(value, Value::Int(_))
        || matches!(c.heap.number(value).as_deref(), Some(Number::Integer(_)))
}

fn integer(c: &Call, index: usize) -> Outcome<Value> {
    let value = c.args[index];
    if is_integer(c, value) { Ok(value) } else { Err(c.wrong_at(index, "an integer")) }
}

fn ratio(c: &Call, index: usize) -> Outcome<RBig> {
    match is_finite(c.numeric(index)?) {
        true => Ok(to_ratio(&*c.number(index)?)),
        false => Err(c.wrong("a finite number", c.args[index])),
    }
}

/// The first argument, which must be finite, with its point moved `places` to the right.
pub fn scaled(c: &Call, places: usize) -> Outcome<RBig> {
    let number = ratio(c, 0)?;
    if places > MAX_DIGITS {
        return Err(too_many_digits());
    }
    Ok(number * RBig::from(10).pow(places as isize))
}

fn is_even(c: &Call) -> Outcome<bool> {
    if let Value::Int(n) = integer(c, 0)? {
        return Ok(n % 2 == 0);
    }
    Ok(ratio(c, 0)?.numerator() % 2 == 0)
}

pub fn divide_integers(c: &mut Call, operation: Operation) -> Outcome<Value> {
    let (a, b) = (integer(c, 0)?, integer(c, 1)?);
    if matches!(b, Value::Int(0) | Value::Float(0.0)) {
        let is_quotient = matches!(operation, Quotient | FloorQuotient);
        return Err(by_zero(c, if is_quotient { "Division" } else { "Remainder" }));
    }
    combine(c.heap, operation, a, b)
}

/// `result`, made inexact if any argument is.
fn as_exact_as(c: &mut Call, result: Number) -> Outcome<Value> {
    match c.args.iter().all(|&value| is_exact(value)) {
        true => c.heap.add_number(result),
        false => Ok(Value::Float(to_float(&result))),
    }
}

fn gcd(a: UBig, b: UBig) -> UBig {
    if a.is_zero() { b } else { a.gcd(b) }
}

fn lcm(a: UBig, b: UBig) -> UBig {
    if a.is_zero() { a } else { &a / gcd(a.clone(), b.clone()) * b }
}

/// Whether an argument is a fraction, in a dialect whose `gcd` takes those.
fn has_fraction(c: &Call) -> bool {
    let is_fraction = |&it: &Value| it.is_number() && is_finite(it) && !is_integer(c, it);
    c.dialect != Writing::Mit && c.args.iter().any(is_fraction)
}

/// The arguments' greatest common divisor or least common multiple. Racket also has those of
/// fractions, by one operation on their numerators and the other on their denominators.
fn common(
    c: &mut Call,
    identity: u8,
    [above, below]: [fn(UBig, UBig) -> UBig; 2],
) -> Outcome<Value> {
    if has_fraction(c) && c.args.iter().any(|it| matches!(it, Value::Float(_))) {
        return Err(lacking(c, "a fraction and an inexact number"));
    }
    let mut result = None;
    for index in 0..c.args.len() {
        if c.dialect == Writing::Mit || !is_finite(c.numeric(index)?) {
            integer(c, index)?;
        }
        let next = Number::exact(ratio(c, index)?.abs());
        let function = move |a: &Number, b: &Number| {
            let [(a, of_a), (b, of_b)] = [a, b].map(|it| to_ratio(it).into_parts());
            let numerator = above(a.unsigned_abs(), b.unsigned_abs());
            Number::exact(RBig::from_parts(numerator.into(), below(of_a, of_b)))
        };
        let so_far: Number = match result {
            None => next,
            Some(so_far) => c.heap.calculate(c.name.as_str(), [&so_far, &next], function)?,
        };
        if so_far.bits() > Number::MAX_BITS {
            return Err(too_many_digits());
        }
        result = Some(so_far);
    }
    as_exact_as(c, result.unwrap_or(Number::Integer(identity.into())))
}

/// What `min` and `max` do about NaN.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NotANumber {
    Wins,
    IsPassedOver,
}

pub fn extreme(c: &mut Call, wanted: Ordering, nan: NotANumber) -> Outcome<Value> {
    let mut best = 0;
    for index in 0..c.args.len() {
        let candidate = c.numeric(index)?;
        let is_better = match compare(c.heap, candidate, c.args[best]) {
            // -0.0 counts as less than 0.0.
            Some(Ordering::Equal) => {
                matches!((candidate, c.args[best]), (Value::Float(x), Value::Float(y)) if x.total_cmp(&y) == wanted)
            }
            Some(order) => order == wanted,
            None => matches!(candidate, Value::Float(x) if x.is_nan()) == (nan == NotANumber::Wins),
        };
        if is_better {
            best = index;
        }
    }
    let best = c.number(best)?.into_owned();
    as_exact_as(c, best)
}

fn exactly(c: &mut Call, change: fn(RBig) -> RBig) -> Outcome<Value> {
    c.heap.add_number(Number::exact(change(ratio(c, 0)?)))
}

fn rounded(c: &mut Call, of_float: fn(f64) -> f64, of_ratio: fn(&RBig) -> IBig) -> Outcome<Value> {
    if let Value::Float(x) = c.args[0] {
        return Ok(Value::Float(of_float(x)));
    }
    c.heap.add_number(Number::Integer(of_ratio(&ratio(c, 0)?)))
}

fn round_to_even(ratio: &RBig) -> IBig {
    let floor = ratio.floor();
    match *ratio.denominator() == UBig::from(2u8) {
        true if &floor % 2 == 0 => floor,
        true => floor + 1,
        false => ratio.round(),
    }
}

/// The simplest rational that differs from the first argument by at most the second.
fn rationalize(c: &mut Call) -> Outcome<Value> {
    let [x, tolerance] = [c.numeric(0)?, c.numeric(1)?];
    match (is_finite(x), tolerance) {
        (true, Value::Float(tolerance)) if tolerance.is_infinite() => return Ok(Value::Float(0.0)),
        (false, Value::Float(tolerance)) if tolerance.is_nan() && c.dialect != Writing::Mit => {
            return Ok(x);
        }
        _ if !is_finite(tolerance) => return Ok(Value::Float(f64::NAN)),
        (false, _) => return Ok(x),
        (true, _) => {}
    }
    let (x, tolerance) = (ratio(c, 0)?, ratio(c, 1)?.abs());
    let (low, high) = (&x - &tolerance, &x + &tolerance);
    let complexity = |ratio: &RBig| (ratio.denominator().clone(), ratio.numerator().unsigned_abs());
    let candidates = [RBig::simplest_in(low.clone(), high.clone()), low, high];
    let simplest = candidates.into_iter().min_by_key(complexity).unwrap_or(x);
    if simplest.is_zero() && is_exact(c.args[0]) && c.dialect != Writing::Mit {
        return Ok(Value::Int(0));
    }
    as_exact_as(c, Number::exact(simplest))
}

/// A random number from 0 up to but not including `limit`. It is exact if `limit` is.
pub fn random_below(c: &mut Call, limit: Value) -> Outcome<Value> {
    match (limit, c.heap.number(limit).map(|limit| limit.into_owned())) {
        (Value::Int(limit @ 1..), _) => Ok(Value::Int(c.world.random.i64(0..limit))),
        (Value::Float(limit), _) if limit > 0.0 => Ok(Value::Float(c.world.random.f64() * limit)),
        (_, Some(ref limit @ Number::Integer(ref n))) if *n > IBig::ZERO => {
            let mut bytes = vec![0; limit.bits() / 8 + 16];
            c.world.random.fill(&mut bytes);
            c.heap.add_number(Number::Integer(IBig::from(UBig::from_le_bytes(&bytes)) % n))
        }
        _ => Err(c.wrong("a positive limit", limit)),
    }
}
