//! Strings, characters and symbols.

use std::cmp::Ordering;
use std::ops::Range;

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use super::{Arguments, Call, Entry, Type, Writing, entry, lacking, printing, truth, vectors};
use crate::lang::scheme::numerals;
use crate::machine::{ANY, Data, Effect, MAX_PRINTED, Outcome, TextId, Value};
use crate::syntax::{Number, Symbol};

pub const ENTRIES: &[Entry] = &[
    entry("string?", 1, 1, |c| truth(matches!(c.args[0], Value::Text(_)))),
    entry("string-length", 1, 1, |c| Ok(Value::Int(c.text(0)?.len() as i64))),
    entry("string-null?", 1, 1, |c| truth(c.text(0)?.is_empty())),
    entry("string-ref", 2, 2, |c| Ok(Value::Char(character_at(c)?))),
    entry("substring string-copy", 1, 3, |c| part(c, c.part(1, c.text(0)?.len())?)),
    entry("string-tail", 2, 2, |c| part(c, c.part(1, c.text(0)?.len())?)),
    entry("string-head", 2, 2, |c| part(c, 0..c.position(1, c.text(0)?.len() + 1)?)),
    entry("string", 0, ANY, |c| joined(c, c.args, |c, value| Ok(printing::displayed(c, value)))),
    entry("string-append", 0, ANY, |c| joined(c, c.args, string_of)),
    entry("list->string", 1, 1, |c| joined(c, &c.list(0)?, character_of)),
    entry("vector->string", 1, 3, |c| joined(c, &vectors::selected(c, 0)?, character_of)),
    entry("make-string", 1, 2, |c| repeated(c, ' ')),
    entry("string->list", 1, 3, |c| c.make_list(&characters(c)?)),
    entry("string->vector", 1, 3, |c| {
        let (id, part) = (id_of_first(c)?, c.part(1, c.text(0)?.len())?);
        c.heap.long_vector(part.len(), |heap, index| Value::Char(heap.text(id)[part.start + index]))
    }),
    entry("string-upcase", 1, 1, |c| c.make_text(&c.string(0)?.to_uppercase())),
    entry("string-foldcase", 1, 1, |c| {
        let text = c.string(0)?;
        c.heap.long_text(text.len(), folding(text.chars()))
    }),
    entry("string-downcase", 1, 1, |c| c.make_text(&c.string(0)?.to_lowercase())),
    entry("string-trim", 1, 2, |c| c.make_text(c.string(0)?.trim()))
        .taking(&[Type::Text, Type::Lacking]),
    entry("string-reverse", 1, 1, |c| {
        let text = c.string(0)?;
        c.heap.long_text(text.len(), text.chars().rev())
    }),
    entry("string-pad-left", 2, 3, |c| padded(c, Side::Left)),
    entry("string-pad-right", 2, 3, |c| padded(c, Side::Right)),
    entry("string-prefix?", 2, 2, |c| truth(c.text(1)?.starts_with(c.text(0)?))),
    entry("string-suffix?", 2, 2, |c| truth(c.text(1)?.ends_with(c.text(0)?))),
    entry("substring?", 2, 2, |c| contains(c, 1, 0)),
    entry("string-search-forward", 2, 3, |c| {
        let start = c.part(2, c.text(1)?.len())?.start;
        let before = c.heap.find_in_text(&c.text(1)?[start..], c.text(0)?)?;
        Ok(before.map_or(Value::Bool(false), |count| Value::Int((start + count) as i64)))
    }),
    entry("string-set!", 3, 3, |c| {
        overwrite(c, c.position(1, c.text(0)?.len())?, &[c.character(2)?])
    })
    .with(Effect::Mutates(Data::Text)),
    entry("string-fill!", 2, 4, |c| {
        let part = c.part(2, c.text(0)?.len())?;
        overwrite(c, part.start, &vec![c.character(1)?; part.len()])
    })
    .with(Effect::Mutates(Data::Text)),
    entry("string-copy!", 3, 5, |c| {
        let from = c.text(2)?[c.part(3, c.text(2)?.len())?].to_vec();
        overwrite(c, c.position(1, (c.text(0)?.len() + 1).saturating_sub(from.len()))?, &from)
    })
    .with(Effect::Mutates(Data::Text)),
    entry("string=? string-ci=? char=? char-ci=?", 1, ANY, |c| ordered(c, Ordering::is_eq)),
    entry("string<? string-ci<? char<? char-ci<? symbol<?", 1, ANY, |c| {
        ordered(c, Ordering::is_lt)
    }),
    entry("string>? string-ci>? char>? char-ci>?", 1, ANY, |c| ordered(c, Ordering::is_gt)),
    entry("string<=? string-ci<=? char<=? char-ci<=?", 1, ANY, |c| ordered(c, Ordering::is_le)),
    entry("string>=? string-ci>=? char>=? char-ci>=?", 1, ANY, |c| ordered(c, Ordering::is_ge)),
    entry("symbol->string", 1, 1, |c| c.make_text(c.symbol(0)?)),
    entry("string->symbol", 1, 1, |c| intern(c, &c.string(0)?)),
    entry("intern", 1, 1, |c| intern(c, &folded(&c.string(0)?))),
    entry("symbol-append", 0, ANY, |c| {
        intern(c, &(0..c.args.len()).map(|index| c.symbol(index)).collect::<Outcome<String>>()?)
    }),
    entry("number->string", 1, 2, number_to_string),
    entry("string->number", 1, 2, string_to_number),
    entry("char?", 1, 1, |c| truth(matches!(c.args[0], Value::Char(_)))),
    entry("char->integer", 1, 1, |c| Ok(Value::Int(c.character(0)? as i64))),
    entry("integer->char", 1, 1, |c| Ok(Value::Char(character_of_code(c)?))),
    entry("char-upcase", 1, 1, |c| one_character(c, c.character(0)?.to_uppercase())),
    entry("char-downcase", 1, 1, |c| one_character(c, c.character(0)?.to_lowercase())),
    entry("char-foldcase", 1, 1, |c| {
        one_character(c, folded(&c.character(0)?.to_string()).chars())
    }),
    entry("char-alphabetic?", 1, 1, |c| truth(c.character(0)?.is_alphabetic())),
    entry("char-numeric?", 1, 1, |c| truth(c.character(0)?.is_numeric())),
    entry("char-whitespace?", 1, 1, |c| truth(c.character(0)?.is_whitespace())),
    entry("char-upper-case?", 1, 1, |c| truth(c.character(0)?.is_uppercase())),
    entry("char-lower-case?", 1, 1, |c| truth(c.character(0)?.is_lowercase())),
    entry("digit-value", 1, 1, |c| {
        Ok(decimal_digit(c.character(0)?).map_or(Value::Bool(false), Value::Int))
    }),
    entry("digit->char", 1, 2, |c| {
        let radix = radix(c)?;
        let digit = u32::try_from(c.count(0)?).ok().and_then(|n| char::from_digit(n, radix));
        Ok(digit.map_or(Value::Bool(false), Value::Char))
    }),
    entry("char->digit", 1, 2, |c| {
        let digit = c.character(0)?.to_digit(radix(c)?);
        Ok(digit.map_or(Value::Bool(false), |digit| Value::Int(digit.into())))
    }),
];

/// A digit's value in any script. Unicode keeps digits in runs from 0 to 9, and some runs adjoin.
fn decimal_digit(c: char) -> Option<i64> {
    let is_digit = |c: &char| c.general_category() == GeneralCategory::DecimalNumber;
    let up_to_it = ('0'..=c).rev().take_while(is_digit).count() as i64;
    (up_to_it > 0).then(|| (up_to_it - 1) % 10)
}

pub fn character_of_code(c: &Call) -> Outcome<char> {
    let found = u32::try_from(c.count(0)?).ok().and_then(char::from_u32);
    found.ok_or_else(|| c.wrong("the code of a character", c.args[0]))
}

pub fn repeated(c: &mut Call, default: char) -> Outcome<Value> {
    let fill = if c.args.len() == 2 { c.character(1)? } else { default };
    let count = c.count(0)?;
    c.heap.long_text(count, std::iter::repeat_n(fill, count))
}

/// `text` with its case folded, for comparison. Going through capitals first turns ß into ss.
pub fn folded(text: &str) -> String {
    folding(text.chars()).collect()
}

fn folding(chars: impl Iterator<Item = char>) -> impl Iterator<Item = char> {
    chars.flat_map(char::to_uppercase).flat_map(char::to_lowercase)
}

fn order_when_folded(c: &Call, one: &[char], other: &[char]) -> Outcome<Ordering> {
    let [mut one, mut other] = [one, other].map(|chars| folding(chars.iter().copied()));
    loop {
        c.heap.work(1)?;
        let (a, b) = (one.next(), other.next());
        if a != b || a.is_none() {
            return Ok(a.cmp(&b));
        }
    }
}

pub fn character_at(c: &Call) -> Outcome<char> {
    Ok(c.text(0)?[c.position(1, c.text(0)?.len())?])
}

fn selected<'a>(c: &'a Call) -> Outcome<&'a [char]> {
    Ok(&c.text(0)?[c.part(1, c.text(0)?.len())?])
}

fn id_of_first(c: &Call) -> Outcome<TextId> {
    if let Value::Text(id) = c.args[0] { Ok(id) } else { Err(c.wrong_at(0, "a string")) }
}

fn part(c: &mut Call, range: Range<usize>) -> Outcome<Value> {
    c.heap.add_part_of_text(id_of_first(c)?, range)
}

/// Whether the argument at index `whole` has that at index `part` in it.
pub fn contains(c: &Call, whole: usize, part: usize) -> Outcome<Value> {
    truth(c.heap.find_in_text(c.text(whole)?, c.text(part)?)?.is_some())
}

fn characters(c: &Call) -> Outcome<Vec<Value>> {
    c.heap.reserve(selected(c)?.len(), size_of::<Value>())?;
    Ok(selected(c)?.iter().map(|&each| Value::Char(each)).collect())
}

fn one_character(c: &Call, mut changed: impl Iterator<Item = char>) -> Outcome<Value> {
    Ok(match (changed.next(), changed.next()) {
        (Some(only), None) => Value::Char(only),
        _ => c.args[0],
    })
}

pub fn string_of(c: &Call, value: Value) -> Outcome<String> {
    let Value::Text(id) = value else { return Err(c.wrong("a string", value)) };
    c.heap.string(c.heap.text(id))
}

fn character_of(c: &Call, value: Value) -> Outcome<String> {
    if let Value::Char(each) = value { Ok(each.into()) } else { Err(c.wrong("a character", value)) }
}

pub fn joined(
    c: &mut Call,
    items: &[Value],
    text_of: fn(&Call, Value) -> Outcome<String>,
) -> Outcome<Value> {
    let mut text = String::new();
    for &item in items {
        text += &text_of(c, item)?;
        c.heap.work(2)?;
        c.heap.check_size(text.len(), size_of::<char>())?;
    }
    c.make_text(&text)
}

pub fn pieces<'a>(c: &mut Call, pieces: impl Iterator<Item = &'a str>) -> Outcome<Value> {
    let strings = pieces.map(|piece| c.heap.check_growth().and_then(|()| c.make_text(piece)));
    let strings = strings.collect::<Outcome<Vec<_>>>()?;
    c.make_list(&strings)
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
}

fn padded(c: &mut Call, side: Side) -> Outcome<Value> {
    let (width, fill) = (c.count(1)?, if c.args.len() == 3 { c.character(2)? } else { ' ' });
    c.heap.reserve(width, size_of::<char>())?;
    let mut chars = c.text(0)?.to_vec();
    if side == Side::Left {
        chars.reverse();
    }
    chars.resize(width, fill);
    if side == Side::Left {
        chars.reverse();
    }
    Ok(c.heap.add_text(chars))
}

fn overwrite(c: &mut Call, at: usize, with: &[char]) -> Outcome<Value> {
    c.heap.overwrite_text(id_of_first(c)?, at, with);
    Ok(Value::Void)
}

/// Whether the arguments are in order. The built-in's name gives their type, and `-ci` folds case.
fn ordered(c: &Call, test: fn(Ordering) -> bool) -> Outcome<Value> {
    let name = c.name.as_str();
    let folds = name.contains("-ci");
    let order = |[one, other]: [usize; 2]| {
        Outcome::Ok(match &name[..4] {
            "char" if folds => order_when_folded(c, &[c.character(one)?], &[c.character(other)?])?,
            "char" => c.character(one)?.cmp(&c.character(other)?),
            "symb" => c.symbol(one)?.cmp(c.symbol(other)?),
            _ if folds => order_when_folded(c, c.text(one)?, c.text(other)?)?,
            _ => c.text(one)?.cmp(c.text(other)?),
        })
    };
    // A single argument must have the right type too.
    let mut holds = c.args.len() > 1 || order([0, 0]).map(|_| true)?;
    for index in 1..c.args.len() {
        holds &= test(order([index - 1, index])?);
    }
    truth(holds)
}

pub fn intern(c: &Call, name: &str) -> Outcome<Value> {
    c.heap.check_size(Symbol::table_bytes() + name.len(), 1)?;
    Ok(Value::Symbol(Symbol::new(name)))
}

fn radix(c: &Call) -> Outcome<u32> {
    match c.args.get(1) {
        None => Ok(10),
        Some(&Value::Int(radix @ 2..=36)) => Ok(radix as u32),
        Some(&other) => Err(c.wrong("a radix from 2 to 36", other)),
    }
}

pub fn string_to_number(c: &mut Call) -> Outcome<Value> {
    let (text, radix) = (c.string(0)?, radix(c)?);
    // Even a teaching language reads a decimal as inexact here.
    let writing = if c.dialect.is_teaching() { Writing::Racket } else { c.dialect };
    match numerals::parse(writing, &text, radix)? {
        Some(number) => c.heap.add_number(number),
        None if numerals::is_complex(&text) => Err(lacking(c, "a complex number")),
        None => truth(false),
    }
}

pub fn number_to_string(c: &mut Call) -> Outcome<Value> {
    let dialect = c.dialect;
    let text = match (&*c.number(0)?, radix(c)?) {
        (number, 10) => {
            let writing = if dialect.is_teaching() { Writing::Racket } else { dialect };
            in_decimal(c, writing, number)?
        }
        (number, radix) if let Some(digits) = in_radix(number, radix) => digits,
        _ if dialect == Writing::Mit => return Err(lacking(c, "an inexact number in this radix")),
        _ => return Err(c.wrong("an exact number for this radix", c.args[0])),
    };
    c.make_text(&text)
}

pub fn in_decimal(c: &Call, writing: Writing, number: &Number) -> Outcome<String> {
    let write = move |number: &Number, _: &Number| numerals::write(writing, number, MAX_PRINTED);
    c.heap.calculate(("decimal", writing), [number, number], write)
}

/// The digits of an exact number in `radix`, or `None` for an inexact number.
pub fn in_radix(number: &Number, radix: u32) -> Option<String> {
    let radix = radix as u8;
    match number {
        Number::Integer(n) => Some(n.in_radix(radix).to_string()),
        Number::Ratio(r) => {
            Some(format!("{}/{}", r.numerator().in_radix(radix), r.denominator().in_radix(radix)))
        }
        Number::Float(_) => None,
    }
}
