//! `eval`, and the procedures that give its environments.

use std::rc::Rc;

use super::{Call, Entry, Writing, entry, lacking, narrowed, truth};
use crate::lang::scheme::write::layout;
use crate::machine::{ANY, Action, Effect, Outcome, Scoping, Value, fault};
use crate::syntax::TopLevelKind::{self, Base, Empty, Report, Standard, System, User};
use crate::syntax::{Datum, MAX_NESTING, Singleton};

const CURRENT: &str = "current-namespace";

pub(super) const ENTRIES: &[Entry] = &[
    entry("eval", 2, 2, eval).then(Action::Evaluate),
    entry("environment?", 1, 1, |c| truth(environment(c, c.args[0]).is_some())),
    entry("interaction-environment nearest-repl/environment", 0, 0, |_| Ok(value(User, 0))),
    entry("scheme-report-environment", 1, 1, |c| match c.args[0] {
        Value::Int(5) => Ok(value(System, 0)),
        other => Err(c.wrong("the version 5", other)),
    }),
    entry("environment", 0, ANY, standard).constructing_if(|inspector, libraries| {
        matches!(libraries, &[only] if inspector.brief(only) == "(scheme base)")
    }),
];

pub const OF_RACKET: &[Entry] = &[
    narrowed("eval", 1, 2),
    entry("namespace?", 1, 1, |c| truth(top_level(c.args[0]).is_some())),
    entry("make-base-namespace", 0, 0, |c| Ok(new(c, Base))).with(Effect::MakesObject),
    entry("interaction-environment", 0, 0, |c| Ok(current(c))),
    entry("scheme-report-environment", 1, 1, |c| match c.args[0] {
        Value::Int(5) => Ok(new(c, Report)),
        other => Err(c.wrong("the version 5", other)),
    })
    .constructing_if(|_, version| version == [Value::Int(5)]),
    entry(CURRENT, 0, 1, |c| match *c.args {
        [] => Ok(current(c)),
        [_] if c.setting(CURRENT).is_some() => Err(lacking(c, "an argument inside parameterize")),
        [Value::Singleton(namespace @ Singleton::TopLevel(..))] => {
            c.world.evaluation.current = Some(namespace);
            Ok(Value::Void)
        }
        _ => Err(c.wrong_at(0, "a namespace")),
    })
    .with(Effect::Setting),
];

fn value(kind: TopLevelKind, number: u32) -> Value {
    Value::Singleton(Singleton::TopLevel(kind, number))
}

fn top_level(value: Value) -> Option<(TopLevelKind, u32)> {
    let Value::Singleton(Singleton::TopLevel(kind, number)) = value else { return None };
    Some((kind, number))
}

/// The top level that `eval` takes a value for. To MIT Scheme, false is its system environment.
fn environment(c: &Call, value: Value) -> Option<(TopLevelKind, u32)> {
    let is_system = c.dialect == Writing::Mit && value == Value::Bool(false);
    if is_system { Some((System, 0)) } else { top_level(value) }
}

fn new(c: &mut Call, kind: TopLevelKind) -> Value {
    let made = &mut c.world.evaluation.top_levels_made;
    *made = made.wrapping_add(1);
    value(kind, *made)
}

fn current(c: &Call) -> Value {
    let set = c.world.evaluation.current.map(Value::Singleton);
    c.setting(CURRENT).or(set).unwrap_or(value(Empty, 0))
}

fn standard(c: &mut Call) -> Outcome<Value> {
    let is_standard = |&library: &Value| matches!(library, Value::Pair(it) if matches!(c.heap.car(it), Value::Symbol(first) if first.as_str() == "scheme"));
    match c.args.iter().all(is_standard) && !c.args.is_empty() {
        true => Ok(value(Standard, 0)),
        false => Err(lacking(c, "anything but whole libraries such as (scheme base)")),
    }
}

fn eval(c: &mut Call) -> Outcome<Value> {
    let given = c.args.get(1).copied().unwrap_or_else(|| current(c));
    let expected = if c.dialect == Writing::Mit { "an environment" } else { "a namespace" };
    let top_level = environment(c, given).ok_or_else(|| c.wrong(expected, given))?;
    let mut walk = Walk { room: MOST_PARTS, originals: vec![] };
    let code = as_datum(c, c.args[0], 0, &mut walk)?;
    c.heap.charge(MOST_PARTS - walk.room);
    if c.program.scoping == Scoping::Dynamic {
        return Err(lacking(c, "dynamic scope"));
    } else if top_level.0 == Empty {
        let error = fault("eval: the current namespace is empty, so no name is bound");
        return Err(error.help("in a module, give eval a namespace, such as (make-base-namespace)"));
    }
    let writing = if c.dialect == Writing::Mit { Writing::Mit } else { Writing::R5rs };
    // Racket makes syntax of the code, and so its quotations give copies.
    let originals = (writing == Writing::Mit).then_some(&walk.originals[..]);
    c.evaluate(layout::of_code(&code, writing), top_level, originals)
}

/// Parts that are shared count each time, so this also ends the walk round a circular list.
const MOST_PARTS: usize = 1_000_000;

struct Walk {
    room: usize,
    /// The code's pairs, vectors and strings, in the order that `expand/originals.rs` numbers them.
    originals: Vec<Value>,
}

fn as_datum(c: &Call, value: Value, depth: usize, walk: &mut Walk) -> Outcome<Datum> {
    if depth > MAX_NESTING || walk.room == 0 {
        let message =
            "eval: the code is circular, or nested too deeply, or has over a million parts";
        return Err(fault(message));
    }
    walk.room -= 1;
    if let Value::Text(_) | Value::Vector(_) = value {
        walk.originals.push(value);
    }
    let part = |value, walk: &mut Walk| as_datum(c, value, depth + 1, walk);
    Ok(match value {
        Value::Nil => Datum::NIL,
        Value::Bool(truth) => Datum::Bool(truth),
        Value::Char(letter) => Datum::Char(letter),
        Value::Symbol(symbol) => Datum::Symbol(symbol),
        Value::Singleton(regexp @ Singleton::Regexp { .. }) => Datum::Singleton(regexp),
        Value::Text(id) => Datum::Text(Rc::from(String::from_iter(c.heap.text(id)))),
        Value::Vector(cells) => Datum::Vector(
            c.heap.cells(cells).iter().map(|&it| part(it, walk)).collect::<Outcome<_>>()?,
        ),
        Value::Pair(_) => {
            let (mut items, mut rest) = (vec![], value);
            while let Value::Pair(pair) = rest {
                walk.originals.push(rest);
                items.push(part(c.heap.car(pair), walk)?);
                rest = c.heap.cdr(pair);
            }
            Datum::List(
                items,
                (rest != Value::Nil).then(|| part(rest, walk).map(Box::new)).transpose()?,
            )
        }
        _ if let Some(number) = c.heap.number(value) => Datum::Number(number.into_owned()),
        _ => return Err(lacking(c, &format!("{} in its code", c.inspector().brief(value)))),
    })
}
