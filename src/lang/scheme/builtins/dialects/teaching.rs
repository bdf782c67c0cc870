//! The built-ins of the teaching languages, where they are not Racket's.

use dashu_base::Abs;
use dashu_ratio::RBig;

use super::racket::hashes;
use super::teachpacks::images;
use crate::lang::scheme::builtins::Type::{
    Any, Boolean, Combiner, List, ListOfOneLength, ProcedureOf,
};
use crate::lang::scheme::builtins::{
    Arguments, Call, Entry, checks, entry, exceptions, lists, narrowed, numbers, printing, strings,
    truth,
};
use crate::lang::scheme::numerals::with_point;
use crate::lang::scheme::values::Equivalence;
use crate::machine::{ANY, Class, Effect, Outcome, Primitive, Value};

pub(super) const ENTRIES: &[Entry] = &[
    entry("not", 1, 1, |c| truth(c.args[0] == Value::Bool(false)))
        .taking(&[Boolean])
        .like(Primitive::NotOfBoolean),
    entry("boolean->string", 1, 1, |c| c.make_text(&printing::displayed(c, c.args[0])))
        .taking(&[Boolean]),
    entry("struct?", 1, 1, |c| {
        truth(matches!(
            c.args[0],
            Value::Record(..) | Value::Promise(_) | Value::Table(_) | Value::Object(Class::Map, _)
        ))
    }),
    entry("image?", 1, 1, images::is_image),
    entry("image=?", 2, 2, images::are_same_images),
    entry("error", 0, ANY, |c| Err(c.announce(error_message(c)))),
    // Every pair is part of a list.
    narrowed("cons", 2, 2).taking(&[Any, List]),
    narrowed("append", 0, ANY).taking(&[List]),
    entry("list*", 1, ANY, |c| {
        c.items(c.args.len() - 1).map(drop)?;
        Ok(lists::onto_last(c))
    }),
    entry("member member?", 2, 2, |c| is_member(c, Equivalence::Equal)),
    entry("memq memq?", 2, 2, |c| is_member(c, Equivalence::Eqv)).with(Effect::ComparesIdentity),
    narrowed("remove", 2, 2),
    entry("remove-all", 2, 2, |c| lists::without_any(c, &c.args[..1])),
    narrowed("range", 3, 3),
    narrowed("map andmap ormap", 2, ANY).taking(&[Combiner, ListOfOneLength]),
    narrowed("foldl foldr", 3, ANY).taking(&[Combiner, Any, ListOfOneLength]),
    narrowed("quicksort", 2, 2).taking(&[List, ProcedureOf(2)]),
    // Numbers.
    entry("random", 1, 1, super::racket::random),
    entry("=~", 3, 3, |c| c.numeric(0).and(c.numeric(1)).and_then(|_| truth(checks::are_near(c)?))),
    entry("equal~?", 3, 3, |c| truth(checks::are_near(c)?)),
    entry("number->string-digits", 2, 2, with_digits),
    // A string of one character stands for that character.
    entry("string-ith", 2, 2, |c| c.make_text(&strings::character_at(c)?.to_string())),
    entry("explode", 1, 1, |c| strings::pieces(c, c.string(0)?.split_inclusive(|_| true))),
    entry("implode", 1, 1, |c| {
        strings::joined(c, &c.list(0)?, |c, item| Ok(letter(c, item)?.into()))
    }),
    entry("string->int", 1, 1, |c| Ok(Value::Int(letter(c, c.args[0])? as i64))),
    entry("int->string", 1, 1, |c| c.make_text(&strings::character_of_code(c)?.to_string())),
    entry("replicate", 2, 2, |c| {
        c.heap.reserve(c.count(0)?, size_of_val(c.text(1)?))?;
        c.make_text(&c.string(1)?.repeat(c.count(0)?))
    }),
    entry("string-alphabetic?", 1, 1, |c| all_characters(c, char::is_alphabetic)),
    entry("string-numeric?", 1, 1, |c| all_characters(c, char::is_numeric)),
    entry("string-whitespace?", 1, 1, |c| all_characters(c, char::is_whitespace)),
    entry("string-upper-case?", 1, 1, |c| all_characters(c, char::is_uppercase)),
    entry("string-lower-case?", 1, 1, |c| all_characters(c, char::is_lowercase)),
    // The substring is the first argument here, and the second in Racket.
    entry("string-contains?", 2, 2, |c| strings::contains(c, 1, 0)),
    entry("string-contains-ci?", 2, 2, |c| {
        truth(strings::folded(&c.string(1)?).contains(&strings::folded(&c.string(0)?)))
    }),
    entry("check-within", 3, 3, |c| checks::nearness(c, checks::are_near(c)?)),
];

pub const OF_BEGINNER: &[Entry] = &[
    narrowed("assoc", 2, 2),
    narrowed("+ * / = append string-append", 2, ANY),
    narrowed("string=? string<? string>? string<=? string>=?", 2, 2),
    narrowed("string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?", 2, 2),
];

pub const OF_ADVANCED: &[Entry] = &[
    narrowed("random", 0, 2),
    entry("make-hash", 0, 1, |c| hashes::mutable(c, in_list)),
    entry("make-hasheq make-hasheqv", 0, 1, |c| hashes::mutable(c, in_list))
        .with(Effect::ComparesIdentity),
    entry("make-immutable-hash", 0, 1, |c| hashes::immutable(c, in_list)),
    entry("make-immutable-hasheq make-immutable-hasheqv", 0, 1, |c| hashes::immutable(c, in_list))
        .with(Effect::ComparesIdentity),
];

pub const OF_TEST_ENGINE: &[Entry] = &[entry("test", 0, 0, checks::summary)];

fn is_member(c: &Call, sameness: Equivalence) -> Outcome<Value> {
    truth(lists::member(c, sameness)? != Value::Bool(false))
}

fn letter(c: &Call, value: Value) -> Outcome<char> {
    match value {
        Value::Text(id) if let [only] = c.heap.text(id) => Ok(*only),
        _ => Err(c.wrong("a string of one letter", value)),
    }
}

fn all_characters(c: &Call, test: fn(char) -> bool) -> Outcome<Value> {
    truth(c.string(0)?.chars().all(test))
}

/// `number->string-digits`: the first argument, rounded to as many places as the second says.
fn with_digits(c: &mut Call) -> Outcome<Value> {
    let places = c.count(1)?;
    c.heap.check_size(places, size_of::<char>())?;
    if places == 0 || !numbers::is_finite(c.numeric(0)?) {
        return Err(c.wrong("a finite number, and at least one digit", c.args[0]));
    }
    let scaled = numbers::scaled(c, places)?;
    let sign = if scaled < RBig::ZERO { "-" } else { "" };
    c.make_text(&format!("{sign}{}", with_point(&scaled.abs().round().to_string(), places)))
}

/// The message of `error`: its string arguments as they are, and the others as they print.
fn error_message(c: &Call) -> String {
    let words = |(index, &value): (usize, &Value)| match value {
        Value::Symbol(who) if index == 0 => format!("{who}: "),
        Value::Text(_) => printing::displayed(c, value),
        _ => c.inspector().write(value, exceptions::LONGEST_IRRITANT),
    };
    c.args.iter().take(exceptions::MOST_IRRITANTS).enumerate().map(words).collect()
}

fn in_list(c: &Call, item: Value) -> Outcome<(Value, Value)> {
    match c.heap.items(item).as_deref() {
        Some(&[key, value, ..]) => Ok((key, value)),
        _ => Err(c.wrong("a list of lists of a key and a value", c.args[0])),
    }
}
