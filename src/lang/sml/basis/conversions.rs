//! `StringCvt`, and the members that convert between text and numbers or booleans.
//!
//! A `scan` takes its characters from a reader that the program gives, so each is a step. It takes
//! all that could belong to the number, has native code read those, and then goes past as many as
//! that has used.

use dashu_int::IBig;

use super::arguments::{ArgumentAccess, ValueBuilder};
use super::substrings::{self, Substring};
use super::{Entry, Function, Implementation, entry, helper, native, raised, rules};
use crate::lang::integers;
use crate::lang::sml::write::reals;
use crate::machine::{Call, Outcome, Value};
use crate::syntax::Diagnostic;

const fn standing(name: &'static str, shown: &'static str, function: Function) -> Entry {
    entry(name, None, Implementation::Standing(shown, function))
}

pub const ENTRIES: &[Entry] = &[
    native("StringCvt.padLeft", "char -> int -> string -> string", |call| {
        call.new_string(&(padding(call)? + &call.string(call.args[2])?))
    }),
    native("StringCvt.padRight", "char -> int -> string -> string", |call| {
        call.new_string(&(call.string(call.args[2])? + &padding(call)?))
    }),
    rules(
        "StringCvt.splitl",
        "(char -> bool) -> (char, 'a) StringCvt.reader -> 'a -> string * 'a",
        "splitl f getc s = Helper.split (f, getc, [], s, getc s)",
    ),
    helper(
        "Helper.split",
        "fun split (_, _, taken, s, NONE) = (String.implode (List.rev taken), s)
           | split (f, getc, taken, s, SOME (c, rest)) =
               if f c then split (f, getc, c :: taken, rest, getc rest) else split (f, getc, taken, s, NONE)",
    ),
    rules(
        "StringCvt.takel",
        "(char -> bool) -> (char, 'a) StringCvt.reader -> 'a -> string",
        "takel f getc s = #1 (StringCvt.splitl f getc s)",
    ),
    rules(
        "StringCvt.dropl",
        "(char -> bool) -> (char, 'a) StringCvt.reader -> 'a -> 'a",
        "dropl f getc s = #2 (StringCvt.splitl f getc s)",
    ),
    rules(
        "StringCvt.skipWS",
        "(char, 'a) StringCvt.reader -> 'a -> 'a",
        "skipWS getc s = StringCvt.dropl Char.isSpace getc s",
    ),
    rules(
        "StringCvt.scanString",
        "((char, StringCvt.cs) StringCvt.reader -> ('a, StringCvt.cs) StringCvt.reader) -> string -> 'a option",
        "scanString scan text = Option.map Helper.first (scan (Helper.letterOf text) 0)",
    ),
    helper("Helper.first", "fn (x, _) => x"),
    helper(
        "Helper.letterOf",
        "fn text => fn i => if Int.< (i, String.size text) then SOME (String.sub (text, i), Int.+ (i, 1)) else NONE",
    ),
    rules(
        "Int.scan",
        "StringCvt.radix -> (char, 'a) StringCvt.reader -> 'a -> (int * 'a) option",
        "scan radix getc s =
           Helper.scan (Helper.int o Helper.after radix, \"+-~0123456789abcdefxABCDEFX\", getc, StringCvt.skipWS getc s)",
    ),
    helper("Helper.after", "fn radix => fn text => (radix, text)"),
    standing("Helper.int", "fn (radix, text) => Int.scan radix Substring.getc text", |call| {
        let parts = call.tuple(call.args[0], 2)?;
        let radix = radix(call, parts[0])?;
        scanned(call, parts[1], |call, text| leading_int(call, text, radix))
    }),
    rules(
        "Real.scan",
        "(char, 'a) StringCvt.reader -> 'a -> (real * 'a) option",
        "scan getc s = Helper.scan (Helper.real, \"+-~.0123456789eE\", getc, StringCvt.skipWS getc s)",
    ),
    standing("Helper.real", "Real.scan Substring.getc", |call| scanned(call, call.args[0], leading_real)),
    rules(
        "Bool.scan",
        "(char, 'a) StringCvt.reader -> 'a -> (bool * 'a) option",
        "scan getc s = Helper.scan (Helper.bool, \"truefals\", getc, StringCvt.skipWS getc s)",
    ),
    standing("Helper.bool", "Bool.scan Substring.getc", |call| scanned(call, call.args[0], leading_bool)),
    helper(
        "Helper.scan",
        "fn (read, letters, getc, s) =>
           Helper.past (getc, s, read (Substring.full (StringCvt.takel (Char.contains letters) getc s)))",
    ),
    helper(
        "Helper.past",
        "fn (_, _, NONE) => NONE
          | (getc, s, SOME (x, rest)) => SOME (x, Fn.repeat (#2 (Substring.base rest)) (Helper.next getc) s)",
    ),
    helper("Helper.next", "fn getc => fn s => Helper.second (Option.valOf (getc s))"),
    helper("Helper.second", "fn (_, x) => x"),
    native("Int.fromString", "string -> int option", |call| {
        from_string(call, |call, text| leading_int(call, text, 10))
    }),
    native("Real.fromString", "string -> real option", |call| from_string(call, leading_real)),
    native("Bool.fromString", "string -> bool option", |call| from_string(call, leading_bool)),
    native("Int.fmt", "StringCvt.radix -> int -> string", |call| {
        let digits = call.int(1)?.in_radix(radix(call, call.args[0])?).to_string();
        call.new_string(&digits.to_uppercase().replace('-', "~"))
    }),
    native("Real.fmt", "StringCvt.realfmt -> real -> string", format),
];

/// A value that has been read from the start of a text, and how many characters it has taken.
type Leading = Outcome<Option<(Value, usize)>>;

fn padding(call: &Call) -> Outcome<String> {
    let width = usize::try_from(call.int(1)?.max(0.into())).unwrap_or(usize::MAX);
    call.heap.check_size(width, size_of::<char>())?;
    let missing = width.saturating_sub(call.letters(call.args[2])?.len());
    Ok(std::iter::repeat_n(call.letter(call.args[0])?, missing).collect())
}

fn radix(call: &Call, radix: Value) -> Outcome<u8> {
    match call.constructed(radix)?.0 {
        "StringCvt.BIN" => Ok(2),
        "StringCvt.OCT" => Ok(8),
        "StringCvt.DEC" => Ok(10),
        "StringCvt.HEX" => Ok(16),
        _ => Err(call.wrong("a radix", radix)),
    }
}

/// A `fromString`, which ignores spaces before its value, and whatever follows.
fn from_string(call: &mut Call, read: impl Fn(&mut Call, &str) -> Leading) -> Outcome<Value> {
    let text = call.string(call.args[0])?;
    let leading = read(call, text.trim_start_matches(|c| matches!(c, ' ' | '\t'..='\r')))?;
    call.new_option(leading.map(|(value, _)| value))
}

/// What `read` finds at the start of a substring, with the rest of that substring.
fn scanned(
    call: &mut Call,
    text: Value,
    read: impl Fn(&mut Call, &str) -> Leading,
) -> Outcome<Value> {
    let text = Substring::of(call, text)?;
    let letters = String::from_iter(text.letters(call)?);
    let Some((value, length)) = read(call, &letters)? else { return call.new_option(None) };
    let rest = substrings::make(call, text.split_at(length).1)?;
    let pair = call.new_pair(value, rest)?;
    call.new_option(Some(pair))
}

fn leading_int(call: &mut Call, text: &str, radix: u8) -> Leading {
    let is_digit = |letter: char| letter.is_digit(radix.into());
    let unsigned = text.strip_prefix(['~', '-', '+']).unwrap_or(text);
    let after_mark = unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X"));
    let start = after_mark.filter(|it| radix == 16 && it.starts_with(is_digit)).unwrap_or(unsigned);
    let digits = &start[..start.find(|letter| !is_digit(letter)).unwrap_or(start.len())];
    // Reading many decimal digits is slow, so `integers` has a limit on them.
    let size = match radix {
        10 if !digits.is_empty() => Some(integers::parse(digits)?),
        _ => IBig::from_str_radix(digits, radix.into()).ok(),
    };
    let Some(size) = size else { return Ok(None) };
    let number = call.new_int(if text.starts_with(['~', '-']) { -size } else { size })?;
    Ok(Some((number, text.len() - start.len() + digits.len())))
}

fn leading_real(_: &mut Call, text: &str) -> Leading {
    const LONGEST: usize = 1000;
    let is_of_real = |byte: &u8| b"0123456789.eE+-~".contains(byte);
    let text = text[..text.bytes().take(LONGEST).take_while(is_of_real).count()].replace('~', "-");
    // A point needs a digit after it.
    let is_bare_point = |&at: &usize| !text[at + 1..].starts_with(|c: char| c.is_ascii_digit());
    let length = text.find('.').filter(is_bare_point).unwrap_or(text.len());
    Ok((1..=length).rev().find_map(|end| Some((Value::Float(text[..end].parse().ok()?), end))))
}

fn leading_bool(_: &mut Call, text: &str) -> Leading {
    let words = [(true, "true"), (false, "false")];
    let found = words.into_iter().find(|(_, word)| text.starts_with(word));
    Ok(found.map(|(truth, word)| (Value::Bool(truth), word.len())))
}

fn format(call: &mut Call) -> Outcome<Value> {
    const MOST_DIGITS: i64 = 1000;
    let (style, Some(digits)) = call.constructed(call.args[0])? else {
        return Err(Diagnostic::unsupported("StringCvt.EXACT").into());
    };
    let is_general = style == "StringCvt.GEN";
    let digits = match call.content_of_option(digits)? {
        None => None,
        Some(Value::Int(digits)) if (i64::from(is_general)..=MOST_DIGITS).contains(&digits) => {
            Some(digits as usize)
        }
        Some(_) => return Err(raised("Size", "a real cannot be written with that many digits")),
    };
    let real = call.real(1)?;
    call.new_string(&match style {
        "StringCvt.FIX" => reals::fixed(real, digits.unwrap_or(reals::USUAL_DECIMALS)),
        "StringCvt.SCI" => reals::scientific(real, digits.unwrap_or(reals::USUAL_DECIMALS)),
        _ => reals::general(real, digits.unwrap_or(reals::USUAL_DIGITS)),
    })
}
