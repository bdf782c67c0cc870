//! Numbers as Scheme reads and writes them.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::dialect::Writing;
use crate::lang::integers;
use crate::machine::arithmetic::{to_float, to_ratio};
use crate::machine::too_many_digits;
use crate::syntax::{Diagnostic, MAX_DIGITS, Number};

/// The letters besides `e` once chose a precision.
const EXPONENT_MARKS: [char; 10] = ['e', 'E', 's', 'S', 'f', 'F', 'd', 'D', 'l', 'L'];

enum Numeral<'a> {
    Special(f64),
    Fraction { is_negative: bool, top: &'a str, bottom: &'a str },
    Decimal { whole: &'a str, fraction: &'a str, exponent: &'a str },
}

/// A numeral's shape, its radix, and whether a prefix makes it exact or inexact.
fn classify(mut word: &str, mut radix: u32) -> Option<(Numeral<'_>, u32, Option<bool>)> {
    let mut is_exact = None;
    while let Some(rest) = word.strip_prefix('#') {
        match rest.chars().next()?.to_ascii_lowercase() {
            'e' => is_exact = Some(true),
            'i' => is_exact = Some(false),
            letter => radix = [2, 8, 10, 16]["bodx".find(letter)?],
        }
        word = &rest[1..];
    }
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    let are_digits = |digits: &str| digits.chars().all(|c| c.is_digit(radix));
    let (top, bottom) = unsigned.split_once('/').unwrap_or((unsigned, "1"));
    let is = |special: &str| word.eq_ignore_ascii_case(special);
    let numeral = match word {
        _ if is("+inf.0") => Numeral::Special(f64::INFINITY),
        _ if is("-inf.0") => Numeral::Special(f64::NEG_INFINITY),
        _ if is("+nan.0") || is("-nan.0") => Numeral::Special(f64::NAN),
        _ if [top, bottom].iter().all(|digits| !digits.is_empty() && are_digits(digits)) => {
            Numeral::Fraction { is_negative: word.starts_with('-'), top, bottom }
        }
        _ => {
            let (mantissa, exponent) = word.split_once(EXPONENT_MARKS).unwrap_or((word, "0"));
            let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
            let digits = whole.strip_prefix(['+', '-']).unwrap_or(whole);
            let is_decimal = radix == 10
                && are_digits(digits)
                && are_digits(fraction)
                && digits.len() + fraction.len() > 0
                && integers::is_integer(exponent)
                && !exponent.starts_with('~');
            is_decimal.then_some(Numeral::Decimal { whole, fraction, exponent })?
        }
    };
    Some((numeral, radix, is_exact))
}

pub fn is_number(word: &str) -> bool {
    classify(word, 10).is_some()
}

/// Whether a word is written as `1+2i` or `+i` are.
pub fn is_complex(word: &str) -> bool {
    let Some(parts) = word.strip_suffix('i') else { return false };
    parts.rmatch_indices(['+', '-']).take(2).any(|(sign, _)| {
        let (real, imaginary) = parts.split_at(sign);
        (real.is_empty() || is_number(real)) && (imaginary.len() == 1 || is_number(imaginary))
    })
}

/// `None` if the word is no number. The teaching languages read decimals as exact.
pub fn parse(
    word: &str,
    radix: u32,
    are_decimals_exact: bool,
) -> Result<Option<Number>, Diagnostic> {
    let Some((numeral, radix, is_exact)) = classify(word, radix) else { return Ok(None) };
    let number = match numeral {
        Numeral::Special(x) => Number::Float(x),
        Numeral::Fraction { top, bottom, .. } if top.len().max(bottom.len()) > MAX_DIGITS => {
            return Err(*too_many_digits());
        }
        Numeral::Fraction { is_negative, top, bottom } => {
            let digits = |digits| UBig::from_str_radix(digits, radix).unwrap_or_default();
            let (top, bottom) = (IBig::from(digits(top)), digits(bottom));
            if bottom.is_zero() {
                return Ok(None);
            }
            Number::exact(RBig::from_parts(if is_negative { -top } else { top }, bottom))
        }
        Numeral::Decimal { whole, fraction, exponent }
            if is_exact.unwrap_or(are_decimals_exact) =>
        {
            let scale = exponent.parse::<i32>().map(|e| i64::from(e) - fraction.len() as i64);
            let scale = scale.ok().filter(|scale| scale.unsigned_abs() < MAX_DIGITS as u64);
            let scale = scale.ok_or_else(|| *too_many_digits())?;
            let digits = RBig::from(integers::parse(&format!("{whole}{fraction}"))?);
            let power = RBig::from(UBig::from(10u8).pow(scale.unsigned_abs() as usize));
            Number::exact(if scale < 0 { digits / power } else { digits * power })
        }
        Numeral::Decimal { whole, fraction, exponent } => {
            Number::Float(format!("{whole}.{fraction}0e{exponent}").parse().unwrap_or(f64::NAN))
        }
    };
    Ok(Some(if is_exact == Some(false) { Number::Float(to_float(&number)) } else { number }))
}

pub fn write(writing: Writing, number: &Number, limit: usize) -> String {
    match number {
        Number::Integer(n) => integers::decimal(n, limit),
        Number::Float(x) if writing.is_teaching() => format!("#i{}", float(writing, *x)),
        Number::Float(x) => float(writing, *x),
        Number::Ratio(_)
            if let Some(text) = writing.is_teaching().then(|| terminating(number)).flatten() =>
        {
            text
        }
        Number::Ratio(ratio) => {
            let bottom = ratio.denominator().clone().into();
            format!(
                "{}/{}",
                integers::decimal(ratio.numerator(), limit),
                integers::decimal(&bottom, limit)
            )
        }
    }
}

/// A ratio as a decimal, if it has an exact one that is not absurdly long.
fn terminating(number: &Number) -> Option<String> {
    const MOST_BITS: usize = 4000;
    // A denominator of twos and fives has fewer of either than the number has bits.
    let places = Some(number.bits()).filter(|&bits| bits < MOST_BITS)?;
    let scaled = to_ratio(number) * RBig::from(UBig::from(10u8).pow(places));
    let text = scaled.denominator().is_one().then(|| scaled.numerator().to_string())?;
    let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
    Some(format!("{sign}{}", with_point(digits, places)))
}

/// The digits with a point before the last `places` of them, and no zeros or point to spare.
pub fn with_point(digits: &str, places: usize) -> String {
    let padded = "0".repeat((places + 1).saturating_sub(digits.len())) + digits;
    let (whole, fraction) = padded.split_at(padded.len() - places);
    format!("{whole}.{}", fraction.trim_end_matches('0')).trim_end_matches('.').into()
}

/// The shortest digits that read back as `x`, placed as the dialect's reference places them.
pub fn float(writing: Writing, x: f64) -> String {
    if !x.is_finite() {
        return if x.is_nan() {
            "+nan.0"
        } else if x > 0.0 {
            "+inf.0"
        } else {
            "-inf.0"
        }
        .into();
    }
    let scientific = format!("{:e}", x.abs());
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let (digits, exponent) = (mantissa.replace('.', ""), exponent.parse().unwrap_or(0));
    let (count, point): (i32, i32) = (digits.len() as i32, exponent + 1);
    let (is_positional, zero, plus) = match writing {
        Writing::Mit => (point <= 18 && (point > 0 || count - point <= 17), "", ""),
        _ => ((-3..=21).contains(&point) && (point <= 14 || point - count <= 3), "0", "+"),
    };
    let zeros = |count: i32| "0".repeat(count as usize);
    let size = match point {
        _ if !is_positional => {
            format!("{mantissa}e{}{exponent}", if exponent > 0 { plus } else { "" })
        }
        ..=0 => format!("{zero}.{}{digits}", zeros(-point)),
        _ if point >= count => format!("{digits}{}.{zero}", zeros(point - count)),
        _ => format!("{}.{}", &digits[..point as usize], &digits[point as usize..]),
    };
    if x.is_sign_negative() { format!("-{size}") } else { size }
}
