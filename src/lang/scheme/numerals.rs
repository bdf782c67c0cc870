//! Numbers as Scheme reads and writes them.

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::dialect::Writing;
use crate::lang::integers;
use crate::machine::arithmetic::{to_float, to_ratio};
use crate::machine::too_many_digits;
use crate::syntax::{Diagnostic, MAX_DIGITS, Number};

/// The letters that can start an exponent. In the Scheme reports, all but `e` choose a precision.
const EXPONENT_MARKS: &str = "eEsSfFdDlL";

/// A real number as it is written, without its sign. A `#` among its digits is an unknown digit.
enum Magnitude<'a> {
    Special(f64),
    /// `WHOLE.FRACTION` or `WHOLE/DENOMINATOR`, and then `eEXPONENT`.
    Finite {
        whole: &'a str,
        fraction: Option<&'a str>,
        denominator: Option<&'a str>,
        exponent: Option<&'a str>,
    },
}

/// What the prefixes of a numeral ask for, such as `#x` and `#e`.
struct Prefixes {
    radix: u32,
    is_exact: Option<bool>,
}

fn split_prefixes(mut word: &str, usual_radix: u32) -> Option<(Prefixes, &str)> {
    let (mut radix, mut is_exact) = (None, None);
    while let Some(rest) = word.strip_prefix('#') {
        match rest.chars().next()?.to_ascii_lowercase() {
            letter @ ('e' | 'i') if is_exact.is_none() => is_exact = Some(letter == 'e'),
            letter if radix.is_none() => radix = Some([2, 8, 10, 16]["bodx".find(letter)?]),
            _ => return None,
        }
        word = &rest[1..];
    }
    Some((Prefixes { radix: radix.unwrap_or(usual_radix), is_exact }, word))
}

/// The parts of a real number that has no prefixes, if the word is one.
fn magnitude(writing: Writing, word: &str, radix: u32) -> Option<Magnitude<'_>> {
    fn unsigned(text: &str) -> &str {
        text.strip_prefix(['+', '-']).unwrap_or(text)
    }
    fn split(text: &str, is_mark: impl Fn(char) -> bool) -> (&str, Option<&str>) {
        text.split_once(is_mark).map_or((text, None), |(before, after)| (before, Some(after)))
    }
    let is_special = |name: &str| {
        let (start, end) = split(unsigned(word), |c| c == '.');
        word.starts_with(['+', '-'])
            && start.eq_ignore_ascii_case(name)
            && (end == Some("0") || writing != Writing::Mit && matches!(end, Some("f" | "F")))
    };
    if is_special("inf") || is_special("nan") {
        return Some(Magnitude::Special(if is_special("inf") { f64::INFINITY } else { f64::NAN }));
    }
    let (mantissa, exponent) =
        split(unsigned(word), |c| EXPONENT_MARKS.contains(c) && !c.is_digit(radix));
    let (numerator, denominator) = split(mantissa, |c| c == '/');
    let (whole, fraction) = split(numerator, |c| c == '.');
    let are_digits = |text: &str| !text.is_empty() && text.chars().all(|c| c.is_digit(radix));
    let is_integer = |text: &str| are_digits(text.trim_end_matches('#'));
    let is_well_formed = match (fraction, denominator) {
        (Some(fraction), None) => is_integer(&[whole, fraction].concat()),
        (None, _) => is_integer(whole) && denominator.is_none_or(is_integer),
        (Some(_), Some(_)) => false,
    };
    let may_have_exponent = writing != Writing::Mit || radix == 10 && denominator.is_none();
    (is_well_formed && exponent.is_none_or(|it| may_have_exponent && are_digits(unsigned(it))))
        .then_some(Magnitude::Finite { whole, fraction, denominator, exponent })
}

pub fn is_number(writing: Writing, word: &str) -> bool {
    split_prefixes(word, 10).is_some_and(|(it, word)| magnitude(writing, word, it.radix).is_some())
}

/// Whether a word is one of Racket's numbers of extended precision, such as `1t3` or `+inf.t`.
pub fn is_extflonum(writing: Writing, word: &str) -> bool {
    writing != Writing::Mit
        && !word.starts_with(char::is_alphabetic)
        && word.contains(['t', 'T'])
        && is_number(writing, &word.replace(['t', 'T'], "f"))
}

/// Whether a word is written as `1+2i`, `+i` or `1@2` are.
pub fn is_complex(word: &str) -> bool {
    let Some((Prefixes { radix, .. }, word)) = split_prefixes(word, 10) else { return false };
    let is_real = |part| magnitude(Writing::Racket, part, radix).is_some();
    let Some(parts) = word.strip_suffix(['i', 'I']) else {
        return word.split_once('@').is_some_and(|(size, angle)| is_real(size) && is_real(angle));
    };
    parts.rmatch_indices(['+', '-']).take(2).any(|(sign, _)| {
        let (real, imaginary) = parts.split_at(sign);
        (real.is_empty() || is_real(real)) && (imaginary.len() == 1 || is_real(imaginary))
    })
}

/// The real number that a word spells, or `None`. The teaching languages read decimals as exact.
pub fn parse(writing: Writing, word: &str, radix: u32) -> Result<Option<Number>, Diagnostic> {
    let Some((Prefixes { radix, is_exact }, word)) = split_prefixes(word, radix) else {
        return Ok(None);
    };
    let is_negative = word.starts_with('-');
    let inexact = |size: f64| Ok(Some(Number::Float(if is_negative { -size } else { size })));
    let (whole, fraction, denominator, exponent) = match magnitude(writing, word, radix) {
        Some(Magnitude::Finite { whole, fraction, denominator, exponent }) => {
            (whole, fraction, denominator, exponent)
        }
        Some(Magnitude::Special(size)) if is_exact != Some(true) => return inexact(size),
        _ => return Ok(None),
    };
    let looks_exact = fraction.is_none() && exponent.is_none() && !word.contains('#');
    let is_exact = is_exact.unwrap_or(looks_exact || writing.is_teaching());
    let (fraction, exponent) = (fraction.unwrap_or(""), exponent.unwrap_or("0"));
    if !is_exact && radix == 10 && denominator.is_none() {
        // Rust's float parser takes an exponent of any size, which exact arithmetic cannot.
        let decimal = format!("{whole}.{fraction}0e{exponent}").replace('#', "0");
        return decimal.parse().map_or(Ok(None), inexact);
    }
    let integer = |digits: &str| match digits.trim_start_matches('0').len() {
        ..=MAX_DIGITS => {
            Ok(UBig::from_str_radix(&digits.replace('#', "0"), radix).unwrap_or_default())
        }
        _ => Err(too_many_digits().diagnostic),
    };
    let scale =
        i32::from_str_radix(exponent, radix).map(|it| i64::from(it) - fraction.len() as i64);
    let scale = scale.ok().filter(|scale| scale.unsigned_abs() < MAX_DIGITS as u64);
    let scale = scale.ok_or_else(|| too_many_digits().diagnostic)?;
    let power = |exponent: i64| UBig::from(radix).pow(exponent.max(0) as usize);
    let top = integer(&[whole, fraction].concat())? * power(scale);
    let bottom = integer(denominator.unwrap_or("1"))? * power(-scale);
    if bottom.is_zero() {
        return Ok(None);
    }
    let size = RBig::from_parts(top.into(), bottom);
    if !is_exact {
        return inexact(to_float(&Number::exact(size)));
    }
    Ok(Some(Number::exact(if is_negative { -size } else { size })))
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
            let bottom = integers::decimal(&ratio.denominator().clone().into(), limit);
            format!("{}/{bottom}", integers::decimal(ratio.numerator(), limit))
        }
    }
}

/// A ratio as an exact decimal, or `None` if the decimal recurs or the ratio is very large.
fn terminating(number: &Number) -> Option<String> {
    const MOST_BITS: usize = 4000;
    // A denominator of twos and fives has fewer of either than the number has bits.
    let places = Some(number.bits()).filter(|&bits| bits < MOST_BITS)?;
    let scaled = to_ratio(number) * RBig::from(UBig::from(10u8).pow(places));
    let text = scaled.denominator().is_one().then(|| scaled.numerator().to_string())?;
    let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
    Some(format!("{sign}{}", with_point(digits, places)))
}

/// Splits off the last `places` digits. Zeros are added so that at least one comes before those.
pub fn split_at_point(digits: &str, places: usize) -> (String, String) {
    let mut whole = "0".repeat((places + 1).saturating_sub(digits.len())) + digits;
    let fraction = whole.split_off(whole.len() - places);
    (whole, fraction)
}

/// The digits with a point before the last `places` of them, and no zeros or point to spare.
pub fn with_point(digits: &str, places: usize) -> String {
    let (whole, fraction) = split_at_point(digits, places);
    format!("{whole}.{}", fraction.trim_end_matches('0')).trim_end_matches('.').into()
}

/// The shortest digits that read back as `x`, placed as the dialect's reference places them.
pub fn float(writing: Writing, x: f64) -> String {
    if x.is_nan() {
        return "+nan.0".into();
    } else if x.is_infinite() {
        return if x > 0.0 { "+inf.0" } else { "-inf.0" }.into();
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
