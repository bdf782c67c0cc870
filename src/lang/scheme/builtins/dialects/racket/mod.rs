//! Racket's built-ins, where they are not the plain ones. The files beside this one are its
//! libraries.

mod combinators;
mod eopl;
mod format;
pub mod functions;
pub(super) mod hashes;
mod math;
mod more_lists;
mod more_strings;
mod mutable_pairs;
pub mod plai;
pub mod sets;
mod structures;

use crate::lang::scheme::builtins::Type::{
    Any, Changeable, Character, Combiner, Converter, Lacking, LateCombiner, List, ListOfOneLength,
    Natural, OutputPort, ProcedureOf, Text, VectorOfOneLength,
};
use crate::lang::scheme::builtins::{
    Arguments, Call, Entry, entry, eval, exceptions, input, lacking, lists, narrowed, numbers,
    operator, output, printing, regexps, streams, strings, vectors,
};
use crate::lang::scheme::values::Equivalence;
use crate::machine::arithmetic::Operation::{FloorRemainder, Quotient, Remainder};
use crate::machine::{self, ANY, Action, Effect, Initially, Operator, Outcome, Primitive, Value};
use crate::syntax::Number;

pub(super) const TABLES: &[&[Entry]] = &[
    ENTRIES,
    streams::OF_RACKET,
    functions::ENTRIES,
    more_lists::ENTRIES,
    more_strings::ENTRIES,
    regexps::ENTRIES,
    math::ENTRIES,
    format::ENTRIES,
    hashes::ENTRIES,
    sets::ENTRIES,
    mutable_pairs::ENTRIES,
    printing::ENTRIES,
    structures::ENTRIES,
    eopl::ENTRIES,
    plai::ENTRIES,
    eval::OF_RACKET,
    combinators::ENTRIES,
];
pub(super) const RULES: &str = concat!(
    include_str!("rules.scm"),
    include_str!("functions.scm"),
    include_str!("combinators.scm"),
    include_str!("more_lists.scm")
);

const ENTRIES: &[Entry] = &[
    // Lists.
    entry("first", 1, 1, |c| Ok(c.heap.car(first_pair(c)?))).like(Primitive::First),
    entry("rest", 1, 1, |c| Ok(c.heap.cdr(first_pair(c)?))).like(Primitive::Rest),
    narrowed("second third fourth fifth sixth seventh eighth ninth tenth last", 1, 1)
        .taking(&[List]),
    narrowed("make-list", 2, 2),
    narrowed("member assoc", 2, 3).taking(&[Any, Any, ProcedureOf(2)]),
    entry("remove", 2, 3, |c| lists::without_first(c, Equivalence::Equal))
        .with(Effect::ComparesParts)
        .taking(&[Any, List, ProcedureOf(2)]),
    entry("remq remv", 2, 2, |c| lists::without_first(c, Equivalence::Eqv))
        .with(Effect::ComparesIdentity),
    entry("remove*", 2, 3, |c| lists::without_any(c, &c.list(0)?))
        .with(Effect::ComparesParts)
        .taking(&[List, List, ProcedureOf(2)]),
    entry("remove-duplicates", 1, 2, lists::without_duplicates)
        .with(Effect::ComparesParts)
        .taking(&[List, Any])
        .with_keywords(&["#:key"]),
    entry("index-of", 2, 3, lists::index_of).with(Effect::ComparesParts).taking(&[
        List,
        Any,
        ProcedureOf(2),
    ]),
    entry("range", 1, 3, |c| lists::range(c, std::cmp::Ordering::is_lt)),
    // Procedures that take procedures.
    narrowed("map for-each andmap ormap append-map", 2, ANY)
        .taking(&[LateCombiner, ListOfOneLength]),
    narrowed("count filter-map", 2, ANY).taking(&[Combiner, ListOfOneLength]),
    narrowed("foldl foldr", 3, ANY).taking(&[LateCombiner, Any, ListOfOneLength]),
    narrowed("filter filter-not partition argmin argmax", 2, 2).taking(&[ProcedureOf(1), List]),
    narrowed("findf memf", 2, 2).taking(&[ProcedureOf(1), Any]),
    narrowed("build-list build-vector build-string", 2, 2).taking(&[Natural, ProcedureOf(1)]),
    narrowed("sort", 2, 2).taking(&[List, ProcedureOf(2)]).with_keywords(&["#:key"]),
    narrowed("vector-map", 2, ANY).taking(&[Combiner, VectorOfOneLength]),
    // Numbers.
    entry("quotient", 2, 2, |c| exactly_zero_or(c, Quotient)).like(Primitive::Quotient),
    entry("remainder", 2, 2, |c| exactly_zero_or(c, Remainder)).like(Primitive::Remainder),
    entry("modulo", 2, 2, |c| exactly_zero_or(c, FloorRemainder)).like(Primitive::FloorRemainder),
    entry("random", 0, 2, random),
    entry("number->string", 1, 2, |c| match c.args {
        [_] | [_, Value::Int(2 | 8 | 10 | 16)] => strings::number_to_string(c),
        _ => Err(c.wrong("a radix of 2, 8, 10 or 16", c.args[1])),
    }),
    entry("string->number", 1, 4, |c| match c.args {
        [_] | [_, Value::Int(2..=16)] => strings::string_to_number(c),
        _ => Err(c.wrong("a radix from 2 to 16", c.args[1])),
    })
    .taking(&[Any, Any, Lacking]),
    narrowed("boolean=? symbol=?", 2, 2),
    // Strings and vectors.
    narrowed("string", 0, ANY).taking(&[Character]),
    entry("make-string", 1, 2, |c| strings::repeated(c, '\0')),
    narrowed("substring", 2, 3),
    narrowed("string-copy string->list vector->list", 1, 1),
    narrowed("string-fill! vector-fill!", 2, 2).taking(&[Changeable, Any]),
    narrowed("string-set! vector-set!", 3, 3).taking(&[Changeable, Any]),
    narrowed("string-copy! vector-copy!", 3, 5).taking(&[Changeable, Any]),
    entry("make-vector", 1, 2, |c| vectors::repeated(c, Value::Int(0))),
    // Input, output and errors.
    entry("read-line", 0, 2, input::line_in_mode),
    entry("write-string", 1, 4, |c| Ok(Value::Int(output::write_string(c)? as i64)))
        .taking(&[Text, OutputPort, Any]),
    narrowed("print println", 1, 3).taking(&[Any, OutputPort, Lacking]),
    entry("error raise-user-error", 1, ANY, |c| Err(c.announce(error_message(c)?))),
    // Control.
    narrowed("raise", 1, 2),
    operator("make-parameter", 1, 4, |_| {
        Action::Control(Operator::MakeParameter(Initially::AsGiven))
    })
    .taking(&[Any, Converter, Lacking]),
    narrowed("open-input-string", 1, 2).taking(&[Text, Lacking]),
    narrowed("open-output-string", 0, 1).taking(&[Lacking]),
];

fn first_pair(c: &Call) -> Outcome<machine::Pair> {
    match c.args[0] {
        Value::Pair(pair) if pair.proper || c.length(0).is_ok() => Ok(pair),
        other => Err(c.wrong("a list that is not empty", other)),
    }
}

/// Integer division, whose result is an exact 0 if one exact operand alone makes it zero.
fn exactly_zero_or(c: &mut Call, operation: machine::arithmetic::Operation) -> Outcome<Value> {
    let result = numbers::divide_integers(c, operation)?;
    match (c.args, operation) {
        ([Value::Int(0), _], _) | ([_, Value::Int(1 | -1)], Remainder | FloorRemainder) => {
            Ok(Value::Int(0))
        }
        _ => Ok(result),
    }
}

pub fn random(c: &mut Call) -> Outcome<Value> {
    const WIDEST: i64 = 4_294_967_087;
    let (low, high) = match *c.args {
        [] => return Ok(Value::Float(c.world.random.f64())),
        [Value::Int(high)] => (0, high),
        [Value::Int(low), Value::Int(high)] => (low, high),
        [_, _]
            if (0..2).all(|index| matches!(c.number(index).as_deref(), Ok(Number::Integer(_)))) =>
        {
            return Err(lacking(c, "such large limits"));
        }
        _ => (0, 0),
    };
    if !high.checked_sub(low).is_some_and(|width| (1..=WIDEST).contains(&width)) {
        let expected = "an exact limit from 1 to 4294967087 above the least result";
        return Err(c.wrong_at(c.args.len() - 1, expected));
    }
    Ok(Value::Int(c.world.random.i64(low..high)))
}

fn error_message(c: &Call) -> Outcome<String> {
    match c.args {
        [Value::Symbol(who)] => Ok(format!("error: {who}")),
        [Value::Symbol(who), Value::Text(_), ..] => {
            Ok(format!("{who}: {}", output::formatted(c, 1)?))
        }
        _ => Ok(exceptions::error_message(c)),
    }
}
