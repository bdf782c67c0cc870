//! The combinators of `racket/contract`. Each keeps its operands, and `monitoring/` says what they
//! ask of a value. A flat contract is also a predicate, whose rules are in `combinators.scm`.

use crate::lang::scheme::builtins::higher_order::derived;
use crate::lang::scheme::builtins::{Arguments, Call, Entry, by_rules, entry, id, lacking, truth};
use crate::lang::scheme::values::procedures::{
    is_contract, is_flat, is_literally, is_within_bounds,
};
use crate::machine::{ALL_KEYWORDS, ANY, Class, Effect, Outcome, Value};
use crate::syntax::Number;

const fn combinator(names: &'static str, min: usize, max: usize, native: entry::Native) -> Entry {
    entry(names, min, max, native).with(Effect::MakesObject)
}

pub(super) const ENTRIES: &[Entry] = &[
    entry("any/c", 1, 1, |_| truth(true)),
    entry("natural-number/c", 1, 1, |c| {
        let bounds = [Value::Int(0), Value::Bool(false)];
        truth(is_within_bounds(c.heap, "integer-in", &bounds, c.args[0]))
    }),
    combinator("or/c and/c list/c", 0, ANY, of_contracts),
    combinator("listof non-empty-listof", 1, 1, of_contracts),
    combinator("cons/c", 2, 2, of_contracts),
    combinator("not/c", 1, 1, |c| match is_flat(c.args[0]) {
        true => of_contracts(c),
        false => Err(c.wrong("a flat contract", c.args[0])),
    }),
    combinator("one-of/c", 0, ANY, |c| {
        let is_atom =
            |it: &Value| it.is_quotable() && !matches!(it, Value::Pair(_) | Value::Text(_));
        match c.args.iter().all(is_atom) {
            true => of_contracts(c),
            false => Err(lacking(c, "anything but symbols, numbers, characters and booleans")),
        }
    }),
    combinator("=/c </c >/c <=/c >=/c", 1, 1, of_numbers),
    combinator("between/c real-in", 2, 2, of_numbers),
    combinator("integer-in", 2, 2, |c| {
        let is_bound = |&it: &Value| {
            it == Value::Bool(false)
                || matches!(c.heap.number(it).as_deref(), Some(Number::Integer(_)))
        };
        match c.args.iter().find(|it| !is_bound(it)) {
            Some(&misfit) => Err(c.wrong("an exact integer", misfit)),
            None => derived(c, "integer-in"),
        }
    }),
    // The forms `->` and `->*` call these. `%` alone makes a list of contracts in `->*`.
    combinator("%-> %->* %values %", 0, ANY, |c| require_contracts(c).and_then(|()| kept(c, "%")))
        .with_keywords(ALL_KEYWORDS),
    entry("%any", 1, 1, |_| truth(true)),
    by_rules("contract", 4, 6).with(Effect::Monitors),
    // The operand of `%signature` is a promise, only so that its text is not evaluated.
    combinator("%signature", 1, 1, |c| {
        let text = c.args[0].cells().map_or(Value::Void, |promise| c.heap.cell(promise.start));
        let parts = [Value::builtin(id("%signature")?), c.heap.list(&[text])];
        Ok(c.heap.add_object(Class::Contract, parts))
    }),
    entry("%predicate", 1, 1, |c| match c.args[0] {
        predicate if predicate.is_procedure() => Ok(predicate),
        _ => derived(c, "or/c"),
    }),
    entry("%literally?", 2, 2, |c| truth(is_literally(c.inspector(), c.args[0], c.args[1])?)),
    entry("%within?", 3, 3, |c| {
        truth(is_within_bounds(c.heap, "between/c", &c.args[..2], c.args[2]))
    }),
    entry("%integer-within?", 3, 3, |c| {
        truth(is_within_bounds(c.heap, "integer-in", &c.args[..2], c.args[2]))
    }),
];

fn require_contracts(c: &Call) -> Outcome<()> {
    let is_allowed = |it: Value| it.as_keyword().is_some() || is_contract(c.inspector(), it);
    match c.args.iter().position(|&it| !is_allowed(it)) {
        Some(index) => Err(c.wrong_at(index, "a contract")),
        None => Ok(()),
    }
}

fn of_contracts(c: &mut Call) -> Outcome<Value> {
    require_contracts(c)?;
    match c.args.iter().copied().all(is_flat) {
        true => derived(c, c.name.as_str()),
        false => kept(c, ""),
    }
}

fn of_numbers(c: &mut Call) -> Outcome<Value> {
    (0..c.args.len()).try_for_each(|index| c.numeric(index).map(|_| ()))?;
    derived(c, c.name.as_str())
}

/// Makes a contract that is not a procedure. `prefix` restores the `%` that `c.name` leaves out.
fn kept(c: &mut Call, prefix: &str) -> Outcome<Value> {
    let parts = [Value::builtin(id(&format!("{prefix}{}", c.name))?), c.make_list(c.args)?];
    Ok(c.heap.add_object(Class::Contract, parts))
}
