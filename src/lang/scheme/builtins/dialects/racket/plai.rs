//! The tests of `#lang plai`. Each is a check, so one that fails is reported as any check is. One
//! that passes prints what PLAI prints.

use std::rc::Rc;

use crate::lang::scheme::builtins::Type::{Any, Boolean, ProcedureOf};
use crate::lang::scheme::builtins::{
    Call, Entry, by_rules, checks, entry, output, printing, regexps, truth,
};
use crate::lang::scheme::dialect::Writing;
use crate::lang::scheme::escapes::quoted;
use crate::lang::scheme::regexp::search::Search;
use crate::lang::scheme::regexp::{self, Regexp};
use crate::lang::scheme::values::Equivalence;
use crate::lang::scheme::write::Style;
use crate::machine::arithmetic::to_float;
use crate::machine::{Cause, Effect, Failure, Machine, Outcome, Value, World, fault};
use crate::syntax::{NodeId, Tree};

const IS_QUIET: &str = "print-only-errors";
const HALTS: &str = "halt-on-errors";

pub(super) const ENTRIES: &[Entry] = &[
    entry("%test", 2, 2, |c| {
        checks::equality(c, is_about(c)?)?;
        let praise = praise_of_call(c, Some(c.args[1]));
        output::put(c, &praise)
    })
    .with(Effect::ComparesParts),
    by_rules("%test/pred", 2, 2).taking(&[Any, ProcedureOf(1)]),
    entry("%praise", 1, 1, |c| {
        let praise = praise_of_call(c, None);
        Ok(c.heap.add_text(praise.chars()))
    }),
    entry("equal~?", 2, 2, |c| truth(is_about(c)?)).with(Effect::ComparesParts),
    entry("print-only-errors halt-on-errors", 0, 1, |c| {
        let is_on = c.args != [Value::Bool(false)];
        Rc::make_mut(&mut c.world.switches).insert(c.name.as_str(), is_on);
        Ok(Value::Void)
    })
    .taking(&[Boolean]),
];

pub fn halts_on_errors(world: &World) -> bool {
    world.switches.get(HALTS) == Some(&true)
}

/// Whether the arguments are equal or, if one is an inexact number, differ by less than 0.01.
fn is_about(c: &Call) -> Outcome<bool> {
    let (a, b) = (c.args[0], c.args[1]);
    let is_inexact = [a, b].iter().any(|it| matches!(it, Value::Float(_)));
    let numbers = c.heap.number(a).zip(c.heap.number(b)).filter(|_| is_inexact);
    let is_near = numbers.is_some_and(|(a, b)| (to_float(&a) - to_float(&b)).abs() < 0.01);
    Ok(is_near || Equivalence::Equal.holds(c.inspector(), a, b)?)
}

fn praise_of_call(c: &Call, expected: Option<Value>) -> String {
    let printed = |value| printing::written(c, value, Style::Expression);
    praise(&c.program.tree, c.world, c.node, || (expected.map(printed), printed(c.args[0])))
}

/// What the test at `node` prints, having passed. `values` writes what it expected, unless that is
/// a predicate, and what it was given.
fn praise(
    tree: &Tree,
    world: &World,
    node: NodeId,
    values: impl FnOnce() -> (Option<String>, String),
) -> String {
    let is_quiet = world.switches.get(IS_QUIET) == Some(&true);
    let Some([tested, predicate]) = tree.quoted_operands.get(&node).filter(|_| !is_quiet) else {
        return String::new();
    };
    let (line, (expected, given)) = (tree.sources.position(tree.nodes[node].span).line, values());
    let expected = expected.unwrap_or_else(|| format!("'{predicate}"));
    format!("good {tested} at line {line}\n  expected: {expected}\n  given: {given}\n\n")
}

/// Fails unless PLAI's `test/exn` or `test/regexp` takes `error`, and gives what the test prints.
/// They take only the errors that a program raises with `error`.
pub fn match_error(
    machine: &Machine,
    (check, keyword): (NodeId, &str),
    expected: Value,
    error: &Failure,
) -> Outcome<String> {
    let (heap, inspector) = (machine.heap(), machine.inspector());
    let is_programs = match error.cause {
        Some(Cause::Announced(by)) => by.as_str() == "error",
        Some(Cause::Raised(raised)) => heap
            .error(raised)
            .is_some_and(|it| it.kind.as_str() == "exn:fail" && it.origin.is_some()),
        _ => false,
    };
    let (message, shown) = (&error.message, inspector.write(expected, 1000));
    if !is_programs {
        let failure = fault(format!(
            "{keyword} failed: expected the error {shown} but met another: {message}"
        ));
        return Err(failure
            .help(format!("{keyword} takes only the errors that the program raises with error")));
    }
    let (pattern, is_perls) = match (expected, regexps::source(expected)) {
        (_, Some((pattern, is_perls))) if keyword == "test/regexp" => (pattern.into(), is_perls),
        (Value::Text(id), _) if keyword == "test/regexp" => {
            (String::from_iter(heap.text(id)), false)
        }
        (Value::Text(id), _) => (regexp::quoted(&String::from_iter(heap.text(id))), false),
        _ => return Err(fault(format!("{keyword}: expected a string but got {shown}"))),
    };
    let regexp = Regexp::new(&pattern, is_perls)
        .map_err(|it| fault(format!("{keyword}: {}", it.message)))?;
    let given = quoted(message.chars(), '"', Writing::Racket);
    if Search::new(&regexp, &Vec::from_iter(message.chars()), heap).first()?.is_none() {
        return Err(fault(format!(
            "{keyword} failed: expected an error with {shown} but got {given}"
        )));
    }
    Ok(praise(&machine.program().tree, machine.world(), check, || (Some(shown), given)))
}
