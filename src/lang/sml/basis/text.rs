//! `Char` and `String`.

use super::arguments::{ArgumentAccess, ValueBuilder, count};
use super::numbers::{AT_LEAST, AT_MOST, COMPARE, GREATER, LESS};
use super::{Entry, constant, helper, native, raised, rules};
use crate::lang::sml::parse::tokens::unescaped;
use crate::lang::sml::write::escaped;
use crate::machine::{Call, Outcome, PAIR_BYTES, Value};
use crate::syntax::Datum;

const TEST: &str = "char -> bool";
const CHARS: &str = "char * char -> bool";
const STRINGS: &str = "string * string -> bool";
const PART: &str = "string -> string -> bool";

pub const ENTRIES: &[Entry] = &[
    native("Char.ord", "char -> int", |call| Ok(Value::Int(code(call)?))),
    native("Char.chr", "int -> char", |call| of_code(call.int(0)?.try_into().unwrap_or(-1))),
    native("Char.succ", "char -> char", |call| of_code(code(call)? + 1)),
    native("Char.pred", "char -> char", |call| of_code(code(call)? - 1)),
    native("Char.toUpper", "char -> char", |call| {
        Ok(Value::Char(call.letter(call.args[0])?.to_ascii_uppercase()))
    }),
    native("Char.toLower", "char -> char", |call| {
        Ok(Value::Char(call.letter(call.args[0])?.to_ascii_lowercase()))
    }),
    native("Char.isAlpha", TEST, |call| is(call, char::is_ascii_alphabetic)),
    native("Char.isAlphaNum", TEST, |call| is(call, char::is_ascii_alphanumeric)),
    native("Char.isAscii", TEST, |call| is(call, char::is_ascii)),
    native("Char.isCntrl", TEST, |call| is(call, char::is_ascii_control)),
    native("Char.isDigit", TEST, |call| is(call, char::is_ascii_digit)),
    native("Char.isGraph", TEST, |call| is(call, char::is_ascii_graphic)),
    native("Char.isHexDigit", TEST, |call| is(call, char::is_ascii_hexdigit)),
    native("Char.isLower", TEST, |call| is(call, char::is_ascii_lowercase)),
    native("Char.isPrint", TEST, |call| is(call, |letter| (' '..='~').contains(letter))),
    native("Char.isPunct", TEST, |call| is(call, char::is_ascii_punctuation)),
    native("Char.isSpace", TEST, |call| is(call, |letter| matches!(letter, ' ' | '\t'..='\r'))),
    native("Char.isUpper", TEST, |call| is(call, char::is_ascii_uppercase)),
    native("Char.contains", "string -> char -> bool", |call| contains(call).map(Value::Bool)),
    native("Char.notContains", "string -> char -> bool", |call| {
        contains(call).map(|has| Value::Bool(!has))
    }),
    native("Char.toString", "char -> string", |call| {
        call.new_string(&escaped(call.letter(call.args[0])?))
    }),
    native("Char.fromString", "string -> char option", |call| {
        const LONGEST_ESCAPE: usize = 100;
        let text = call.string(call.args[0])?;
        // Only the first character has to be well formed.
        let beginnings = text.char_indices().map(|(at, last)| &text[..at + last.len_utf8()]);
        let first = beginnings.take(LONGEST_ESCAPE).find_map(|it| unescaped(it)?.first().copied());
        call.new_option(first.map(Value::Char))
    }),
    native("Char.compare", "char * char -> order", COMPARE),
    native("Char.<", CHARS, LESS),
    native("Char.<=", CHARS, AT_MOST),
    native("Char.>", CHARS, GREATER),
    native("Char.>=", CHARS, AT_LEAST),
    constant("Char.minChar", "char", || Datum::Char('\0')),
    constant("Char.maxChar", "char", || Datum::Char(u8::MAX.into())),
    constant("Char.maxOrd", "int", || Datum::integer(u8::MAX)),
    // String
    native("String.size", "string -> int", |call| Ok(count(call.letters(call.args[0])?.len()))),
    native("String.sub", "string * int -> char", |call| {
        let letters = call.letters(call.args[0])?;
        Ok(Value::Char(letters[call.index(1, letters.len())?]))
    }),
    native("String.substring", "string * int * int -> string", |call| {
        part(call, Some(call.args[2]))
    }),
    native("String.extract", "string * int * int option -> string", |call| {
        part(call, call.content_of_option(call.args[2])?)
    }),
    native("String.^", "string * string -> string", |call| joined(call, call.args, "")),
    native("String.concat", "string list -> string", |call| {
        joined(call, &call.items(call.args[0])?, "")
    }),
    native("String.concatWith", "string -> string list -> string", |call| {
        joined(call, &call.items(call.args[1])?, &call.string(call.args[0])?)
    }),
    native("String.str", "char -> string", |call| {
        call.new_string(&call.letter(call.args[0])?.to_string())
    }),
    native("String.implode", "char list -> string", |call| {
        let letters = call.items(call.args[0])?.into_iter().map(|item| call.letter(item));
        call.new_string(&letters.collect::<Outcome<String>>()?)
    }),
    native("String.explode", "string -> char list", |call| {
        let letters = call.letters(call.args[0])?;
        call.heap.check_size(letters.len(), PAIR_BYTES)?;
        call.new_list(&Vec::from_iter(letters.iter().copied().map(Value::Char)))
    }),
    native("String.isPrefix", PART, |call| has_part(call, <[char]>::starts_with)),
    native("String.isSuffix", PART, |call| has_part(call, <[char]>::ends_with)),
    native("String.isSubstring", PART, |call| {
        let (part, whole) = (call.letters(call.args[0])?, call.letters(call.args[1])?);
        Ok(Value::Bool(call.heap.find_in_text(whole, part)?.is_some()))
    }),
    native("String.toString", "string -> string", |call| {
        let text = call.string(call.args[0])?;
        let spelt = text.chars().flat_map(|letter| Vec::from_iter(escaped(letter).chars()));
        call.heap.long_text(text.len(), spelt)
    }),
    native("String.compare", "string * string -> order", COMPARE),
    native("String.<", STRINGS, LESS),
    native("String.<=", STRINGS, AT_MOST),
    native("String.>", STRINGS, GREATER),
    native("String.>=", STRINGS, AT_LEAST),
    rules(
        "String.map",
        "(char -> char) -> string -> string",
        "map f s = String.implode (List.map f (String.explode s))",
    ),
    rules(
        "String.translate",
        "(char -> string) -> string -> string",
        "translate f s = String.concat (List.map f (String.explode s))",
    ),
    rules(
        "String.collate",
        "(char * char -> order) -> string * string -> order",
        "collate f (s, t) = List.collate f (String.explode s, String.explode t)",
    ),
    rules(
        "String.fields",
        "(char -> bool) -> string -> string list",
        "fields f s = List.map String.implode (ListPair.foldr Helper.cut [[]] (String.explode s, List.map f (String.explode s)))",
    ),
    helper(
        "Helper.cut",
        "fn (c, cuts, first :: rest) => if cuts then [] :: first :: rest else (c :: first) :: rest",
    ),
    rules(
        "String.tokens",
        "(char -> bool) -> string -> string list",
        "tokens f s = List.filter Helper.isToken (String.fields f s)",
    ),
    helper("Helper.isToken", "fn field => field <> \"\""),
    native("String.rev", "string -> string", |call| {
        let text = call.string(call.args[0])?;
        call.heap.long_text(text.len(), text.chars().rev())
    }),
    rules(
        "String.concatWithMap",
        "string -> ('a -> string) -> 'a list -> string",
        "concatWithMap between f xs = String.concatWith between (List.map f xs)",
    ),
];

fn code(call: &Call) -> Outcome<i64> {
    Ok(u32::from(call.letter(call.args[0])?).into())
}

fn of_code(code: i64) -> Outcome<Value> {
    let byte = u8::try_from(code)
        .map_err(|_| raised("Chr", "the codes of characters go from 0 to 255"))?;
    Ok(Value::Char(byte.into()))
}

fn is(call: &Call, test: fn(&char) -> bool) -> Outcome<Value> {
    Ok(Value::Bool(test(&call.letter(call.args[0])?)))
}

fn contains(call: &Call) -> Outcome<bool> {
    Ok(call.letters(call.args[0])?.contains(&call.letter(call.args[1])?))
}

fn has_part(call: &Call, test: fn(&[char], &[char]) -> bool) -> Outcome<Value> {
    Ok(Value::Bool(test(call.letters(call.args[1])?, call.letters(call.args[0])?)))
}

/// The substring that starts at the second argument. Without a `length`, it goes to the end.
fn part(call: &mut Call, length: Option<Value>) -> Outcome<Value> {
    let Value::Text(id) = call.args[0] else { return Err(call.wrong("a string", call.args[0])) };
    let size = call.heap.text(id).len();
    let start = call.index(1, size + 1)?;
    let length = match length {
        None => Some(size - start),
        Some(Value::Int(length)) => usize::try_from(length).ok().filter(|&it| it <= size - start),
        Some(_) => None,
    };
    let length =
        length.ok_or_else(|| raised("Subscript", "the string has no part of that length there"))?;
    call.heap.add_part_of_text(id, start..start + length)
}

fn joined(call: &mut Call, strings: &[Value], separator: &str) -> Outcome<Value> {
    let lengths = strings.iter().map(|&it| Ok(call.letters(it)?.len() + separator.len()));
    call.heap.check_size(lengths.sum::<Outcome<usize>>()?, size_of::<char>())?;
    let strings: Vec<_> = strings.iter().map(|&it| call.string(it)).collect::<Outcome<_>>()?;
    call.new_string(&strings.join(separator))
}
