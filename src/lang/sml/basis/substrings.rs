//! `Substring`. A substring is a constructor's value, on a string, a start and a size. That
//! constructor has the name of `Substring.substring`, so a term writes the value as the call that makes it.

use super::arguments::{ArgumentAccess, ValueBuilder, count, order};
use super::{Entry, helper, native, raised, rules};
use crate::machine::{Call, Effect, Inspector, Outcome, PAIR_BYTES, Value};

const CONSTRUCTOR: &str = "Substring.substring";
const PART: &str = "string -> substring -> bool";
const TRIM: &str = "int -> substring -> substring";
const BY_TEST: &str = "(char -> bool) -> substring -> substring";
const SPLIT: &str = "(char -> bool) -> substring -> substring * substring";
const PIECES: &str = "(char -> bool) -> substring -> substring list";
const FOLD: &str = "(char * 'a -> 'a) -> 'a -> substring -> 'a";

pub const ENTRIES: &[Entry] = &[
    Entry {
        effect: Effect::MakesObject,
        is_own_result: is_in_range,
        ..native(CONSTRUCTOR, "string * int * int -> substring", |call| {
            slice(call, Substring::whole(call, call.args[0])?, Some(call.args[2]))
        })
    },
    native("Substring.extract", "string * int * int option -> substring", |call| {
        slice(call, Substring::whole(call, call.args[0])?, call.content_of_option(call.args[2])?)
    }),
    native("Substring.slice", "substring * int * int option -> substring", |call| {
        slice(call, first(call)?, call.content_of_option(call.args[2])?)
    }),
    native("Substring.full", "string -> substring", |call| {
        make(call, Substring::whole(call, call.args[0])?)
    }),
    native("Substring.base", "substring -> string * int * int", |call| {
        let Substring { string, start, size } = first(call)?;
        call.new_record("tuple", &[string, count(start), count(size)])
    }),
    native("Substring.string", "substring -> string", |call| {
        call.new_string(&text(call, call.args[0])?)
    }),
    native("Substring.size", "substring -> int", |call| Ok(count(first(call)?.size))),
    native("Substring.isEmpty", "substring -> bool", |call| {
        Ok(Value::Bool(first(call)?.size == 0))
    }),
    native("Substring.sub", "substring * int -> char", |call| {
        let letters = first(call)?.letters(call)?;
        Ok(Value::Char(letters[call.index(1, letters.len())?]))
    }),
    native("Substring.first", "substring -> char option", |call| {
        call.new_option(first(call)?.letters(call)?.first().copied().map(Value::Char))
    }),
    native("Substring.getc", "substring -> (char * substring) option", |call| {
        let whole = first(call)?;
        let Some(&letter) = whole.letters(call)?.first() else { return call.new_option(None) };
        let rest = make(call, whole.split_at(1).1)?;
        let pair = call.new_pair(Value::Char(letter), rest)?;
        call.new_option(Some(pair))
    }),
    native("Substring.triml", TRIM, |call| {
        let whole = Substring::of(call, call.args[1])?;
        make(call, whole.split_at(trimmed(call, whole)?).1)
    }),
    native("Substring.trimr", TRIM, |call| {
        let whole = Substring::of(call, call.args[1])?;
        make(call, whole.split_at(whole.size - trimmed(call, whole)?).0)
    }),
    native("Substring.splitAt", "substring * int -> substring * substring", |call| {
        let whole = first(call)?;
        make_both(call, whole.split_at(call.index(1, whole.size + 1)?))
    }),
    native("Substring.position", "string -> substring -> substring * substring", |call| {
        let whole = Substring::of(call, call.args[1])?;
        make_both(call, whole.split_at(position(call)?.unwrap_or(whole.size)))
    }),
    native("Substring.span", "substring * substring -> substring", |call| {
        let (left, right) = (first(call)?, Substring::of(call, call.args[1])?);
        let is_of_one_string = left.string == right.string
            || call.letters(left.string)? == call.letters(right.string)?;
        let size = (right.start + right.size).checked_sub(left.start).filter(|_| is_of_one_string);
        let size = size.ok_or_else(|| raised("Span", "these are not in order in one string"))?;
        make(call, Substring { size, ..left })
    }),
    native("Substring.explode", "substring -> char list", |call| {
        let letters = first(call)?.letters(call)?;
        call.heap.check_size(letters.len(), PAIR_BYTES)?;
        call.new_list(&Vec::from_iter(letters.iter().copied().map(Value::Char)))
    }),
    native("Substring.isPrefix", PART, |call| has_part(call, <[char]>::starts_with)),
    native("Substring.isSuffix", PART, |call| has_part(call, <[char]>::ends_with)),
    native("Substring.isSubstring", PART, |call| Ok(Value::Bool(position(call)?.is_some()))),
    native("Substring.compare", "substring * substring -> order", |call| {
        Ok(order(
            first(call)?.letters(call)?.cmp(Substring::of(call, call.args[1])?.letters(call)?),
        ))
    }),
    rules(
        "Substring.concat",
        "substring list -> string",
        "concat all = String.concat (List.map Substring.string all)",
    ),
    rules(
        "Substring.concatWith",
        "string -> substring list -> string",
        "concatWith between all = String.concatWith between (List.map Substring.string all)",
    ),
    rules(
        "Substring.dropl",
        BY_TEST,
        "dropl f s = if Substring.size s > 0 andalso f (Substring.sub (s, 0)) then dropl f (Substring.triml 1 s) else s",
    ),
    rules(
        "Substring.dropr",
        BY_TEST,
        "dropr f s = if Substring.size s > 0 andalso f (Substring.sub (s, Substring.size s - 1))
                     then dropr f (Substring.trimr 1 s) else s",
    ),
    rules(
        "Substring.takel",
        BY_TEST,
        "takel f s = Substring.trimr (Substring.size (Substring.dropl f s)) s",
    ),
    rules(
        "Substring.taker",
        BY_TEST,
        "taker f s = Substring.triml (Substring.size (Substring.dropr f s)) s",
    ),
    rules(
        "Substring.splitl",
        SPLIT,
        "splitl f s = Substring.splitAt (s, Substring.size (Substring.takel f s))",
    ),
    rules(
        "Substring.splitr",
        SPLIT,
        "splitr f s = Substring.splitAt (s, Substring.size (Substring.dropr f s))",
    ),
    rules(
        "Substring.fields",
        PIECES,
        "fields f s = Helper.field (f, Substring.splitl (Bool.not o f) s)",
    ),
    helper(
        "Helper.field",
        "fn (f, (field, rest)) => field :: (if Substring.isEmpty rest then [] else Substring.fields f (Substring.triml 1 rest))",
    ),
    rules(
        "Substring.tokens",
        PIECES,
        "tokens f s = List.filter (Bool.not o Substring.isEmpty) (Substring.fields f s)",
    ),
    rules(
        "Substring.translate",
        "(char -> string) -> substring -> string",
        "translate f s = String.translate f (Substring.string s)",
    ),
    rules(
        "Substring.collate",
        "(char * char -> order) -> substring * substring -> order",
        "collate f (s, t) = List.collate f (Substring.explode s, Substring.explode t)",
    ),
    rules(
        "Substring.app",
        "(char -> unit) -> substring -> unit",
        "app f s = List.app f (Substring.explode s)",
    ),
    rules("Substring.foldl", FOLD, "foldl f a s = List.foldl f a (Substring.explode s)"),
    rules("Substring.foldr", FOLD, "foldr f a s = List.foldr f a (Substring.explode s)"),
];

#[derive(Clone, Copy)]
pub struct Substring {
    string: Value,
    start: usize,
    size: usize,
}

impl Substring {
    pub fn of(call: &Call, value: Value) -> Outcome<Substring> {
        if let Ok((CONSTRUCTOR, Some(parts))) = call.constructed(value)
            && let [string, Value::Int(start), Value::Int(size)] = call.tuple(parts, 3)?[..]
        {
            return Ok(Substring { string, start: start as usize, size: size as usize });
        }
        Err(call.wrong("a substring", value))
    }

    fn whole(call: &Call, string: Value) -> Outcome<Substring> {
        Ok(Substring { string, start: 0, size: call.letters(string)?.len() })
    }

    pub fn letters<'c>(self, call: &'c Call) -> Outcome<&'c [char]> {
        Ok(&call.letters(self.string)?[self.start..][..self.size])
    }

    pub fn split_at(self, size: usize) -> (Substring, Substring) {
        let rest = Substring { start: self.start + size, size: self.size - size, ..self };
        (Substring { size, ..self }, rest)
    }
}

pub fn make(call: &mut Call, Substring { string, start, size }: Substring) -> Outcome<Value> {
    let parts = call.new_record("tuple", &[string, count(start), count(size)])?;
    call.new_record(CONSTRUCTOR, &[parts])
}

fn make_both(call: &mut Call, (left, right): (Substring, Substring)) -> Outcome<Value> {
    let (left, right) = (make(call, left)?, make(call, right)?);
    call.new_pair(left, right)
}

fn first(call: &Call) -> Outcome<Substring> {
    Substring::of(call, call.args[0])
}

fn text(call: &Call, substring: Value) -> Outcome<String> {
    Substring::of(call, substring)?.letters(call).map(String::from_iter)
}

fn has_part(call: &Call, test: fn(&[char], &[char]) -> bool) -> Outcome<Value> {
    let whole = Substring::of(call, call.args[1])?.letters(call)?;
    Ok(Value::Bool(test(whole, call.letters(call.args[0])?)))
}

/// How many characters the first argument trims from `whole`.
fn trimmed(call: &Call, whole: Substring) -> Outcome<usize> {
    Ok(call.index(0, usize::MAX)?.min(whole.size))
}

/// The part of `whole` that starts at the second argument. Without a `size`, it goes to the end.
fn slice(call: &mut Call, whole: Substring, size: Option<Value>) -> Outcome<Value> {
    let (_, rest) = whole.split_at(call.index(1, whole.size + 1)?);
    match size {
        None => make(call, rest),
        Some(Value::Int(size)) if (0..=rest.size as i64).contains(&size) => {
            make(call, rest.split_at(size as usize).0)
        }
        Some(_) => Err(raised("Subscript", "the string has no part of that length there")),
    }
}

/// Whether `Substring.substring` makes a value of these arguments, and raises nothing.
fn is_in_range(inspector: Inspector, arguments: &[Value]) -> bool {
    let parts = arguments.first().and_then(|it| it.cells()).map(|it| inspector.heap.cells(it));
    let Some(&[Value::Text(text), Value::Int(start), Value::Int(size)]) = parts else {
        return false;
    };
    start >= 0 && (0..=inspector.heap.text(text).len() as i64 - start).contains(&size)
}

/// Where the string that is the first argument first stands in the substring that is the second.
fn position(call: &Call) -> Outcome<Option<usize>> {
    let whole = Substring::of(call, call.args[1])?.letters(call)?;
    call.heap.find_in_text(whole, call.letters(call.args[0])?)
}
