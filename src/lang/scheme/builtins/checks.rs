//! `check-expect` and its kin, and rackunit's checks. A failed check is an error that shows both
//! values. The expander puts each call inside a check, which catches that error and counts it.

use std::cell::Cell;

use super::higher_order::derived;
use super::numbers::are_within;
use super::{
    Arguments, Call, Entry, Type, by_rules, entry, exceptions, output, printing, regexps, strings,
    truth,
};
use crate::lang::scheme::regexp::search::Search;
use crate::lang::scheme::values::{Equivalence, image, is_alike};
use crate::lang::scheme::write::Selection;
use crate::machine::arithmetic::compare;
use crate::machine::{self, ANY, Effect, Outcome, Value, fault};
use crate::machine::{Fault, first_difference};
use crate::picture::Exhibit;
use crate::syntax::Diagnostic;

pub const ENTRIES: &[Entry] = &[
    // The teaching languages.
    entry("check-expect check-random", 2, 2, |c| equality(c, is_as_expected(c, 1)?)),
    entry("check-member-of", 2, ANY, |c| {
        if let Some(&function) = c.args.iter().find(|value| value.is_procedure()) {
            return Err(c.wrong("values that can be compared", function));
        }
        for index in 1..c.args.len() {
            if is_as_expected(c, index)? {
                return Ok(Value::Void);
            }
        }
        let options: Vec<_> = (1..c.args.len()).map(|index| shown(c, index)).collect();
        verdict(c, false, options.join(" or "))
    }),
    entry("check-range", 3, 3, |c| {
        let (value, low, high) = (c.args[0], c.numeric(1)?, c.numeric(2)?);
        let is_at_most = |a, b| compare(c.heap, a, b).is_some_and(|order| order.is_le());
        let expected = format!("between {} and {}", shown(c, 1), shown(c, 2));
        verdict(c, is_at_most(low, value) && is_at_most(value, high), expected)
    }),
    by_rules("check-satisfied", 2, 2).taking(&[Type::Any, Type::ProcedureOf(1)]),
    // rackunit, whose checks take a remark as their last argument.
    entry("check-equal?", 2, 3, |c| same(c, Equivalence::Equal)).with(Effect::ComparesParts),
    entry("check-eq? check-eqv?", 2, 3, |c| same(c, Equivalence::Eqv))
        .with(Effect::ComparesIdentity),
    entry("check-not-equal?", 2, 3, |c| different(c, Equivalence::Equal))
        .with(Effect::ComparesParts),
    entry("check-not-eq? check-not-eqv?", 2, 3, |c| different(c, Equivalence::Eqv))
        .with(Effect::ComparesIdentity),
    entry("check-true", 1, 2, |c| is_boolean(c, true)),
    entry("check-false", 1, 2, |c| is_boolean(c, false)),
    entry("check-not-false", 1, 2, |c| {
        let expected = format!("anything but {}", c.inspector().brief(Value::Bool(false)));
        with_remark(c, 1, verdict(c, c.args[0] != Value::Bool(false), expected))
    }),
    entry("check-=", 3, 4, |c| {
        nearness(c, are_within(&*c.number(0)?, &*c.number(1)?, &*c.number(2)?))
    }),
    entry("check-within", 3, 4, |c| {
        let tolerance = c.number(2)?;
        let are_close = |a, b| match (c.heap.number(a), c.heap.number(b)) {
            (Some(a), Some(b)) => are_within(&a, &b, &tolerance),
            _ => c.heap.is_eqv(a, b),
        };
        nearness(c, is_alike(c.inspector(), c.args[0], c.args[1], are_close)?)
    }),
    by_rules("check-pred", 2, 3).taking(&[Type::ProcedureOf(1), Type::Any, Type::Remark]),
    by_rules("check", 3, 4).taking(&[Type::ProcedureOf(2), Type::Any, Type::Any, Type::Remark]),
    by_rules("check-exn", 2, 3)
        .taking(&[Type::PredicateOrRegexp, Type::ProcedureOf(0), Type::Remark])
        .with(Effect::Controls),
    by_rules("check-not-exn", 1, 2).taking(&[Type::ProcedureOf(0), Type::Remark]),
    entry("fail", 0, 1, |c| {
        with_remark(c, 0, Err(fault("the check failed, since it called fail")))
    }),
    entry("fail-check", 0, 1, |c| with_remark(c, 0, Err(fault("it called fail-check"))))
        .taking(&[Type::Text]),
    entry("%silence", 0, 1, |c| {
        remarked(c, "check-exn failed: nothing was raised", c.args.first().copied())
    }),
    entry("%fails-with", 1, 1, |c| derived(c, "%fails-with")).with(Effect::MakesObject),
    entry("%unexpected", 2, 2, |c| {
        let report = exceptions::as_error(c).map_or(c.args[0], |error| error.report);
        remarked(c, &printing::displayed(c, report), Some(c.args[1]))
    }),
    entry("%failure", 3, 4, |c| {
        let [operator, a, b] = [0, 1, 2].map(|index| shown(c, index));
        let message = format!("check failed: {operator} does not hold of {a} and {b}");
        remarked(c, &message, c.args.get(3).copied())
    }),
    entry("%says", 1, 1, |c| derived(c, "%says")).with(Effect::MakesObject),
    entry("%has-said?", 2, 2, has_said),
    // Suites.
    by_rules("run-tests", 1, 2).taking(&[Type::ProcedureOf(0), Type::Any]),
    by_rules("%run", 1, 1),
    entry("%tally", 0, 0, |c| {
        let [begun, failed] = [c.checks.outermost, c.checks.failed].map(|it| Value::Int(it.into()));
        Ok(c.heap.cons(begun, failed))
    }),
    entry("%report", 2, 2, report),
    entry("%dissatisfaction", 2, 3, dissatisfaction),
];

/// Whether the first argument is an error whose message matches the second.
fn has_said(c: &mut Call) -> Outcome<Value> {
    let error = exceptions::as_error(c).filter(|it| it.kind.as_str().starts_with("exn:fail"));
    let Some(error) = error else { return truth(false) };
    let report = strings::string_of(c, error.report)?;
    let certain = Vec::from_iter(report[..error.doubtful_from.unwrap_or(report.len())].chars());
    let is_said = Search::new(&regexps::argument(c, 1)?, &certain, c.heap).first()?.is_some();
    if !is_said && error.doubtful_from.is_some() {
        return Err(
            Diagnostic::unsupported("check-exn with Racket's own words for this error").into()
        );
    }
    truth(is_said)
}

/// Prints the summary of `run-tests` and returns its number of failures, given the earlier tally
/// and the verbosity. If a test has failed, Racket's line goes to standard error and is left out.
fn report(c: &mut Call) -> Outcome<Value> {
    let before = c.pair(0)?;
    let &[Value::Int(begun), Value::Int(failed)] = c.heap.cells(before.cells()) else {
        return Err(machine::broken("a tally is no pair of counts"));
    };
    let (run, failed) =
        (i64::from(c.checks.outermost) - begun, i64::from(c.checks.failed) - failed);
    if failed == 0 && c.symbol(1)? != "quiet" {
        output::put(c, &format!("{run} success(es) 0 failure(s) 0 error(s) {run} test(s) run\n"))?;
    }
    Ok(Value::Int(failed))
}

/// Prints the summary of `(test)`. Failures have been reported as they happened.
pub fn summary(c: &mut Call) -> Outcome<Value> {
    match (c.checks.failed, c.checks.passed) {
        (1.., _) | (_, 0) => Ok(Value::Void),
        (_, 1) => output::put(c, "The test passed!\n"),
        (_, 2) => output::put(c, "Both tests passed!\n"),
        (_, count) => output::put(c, &format!("All {count} tests passed!\n")),
    }
}

fn shown(c: &Call, index: usize) -> String {
    c.inspector().write(c.args[index], 1000)
}

fn verdict(c: &Call, passes: bool, expected: String) -> Outcome<Value> {
    if passes {
        return Ok(Value::Void);
    }
    let mut failure =
        fault(format!("{} failed: expected {expected} but got {}", c.name, shown(c, 0)));
    failure.exhibits = images_compared(c).into();
    Err(failure)
}

/// The verdict of a check that its first two arguments are equal.
pub fn equality(c: &Call, passes: bool) -> Outcome<Value> {
    let are_equal = |a, b| Equivalence::Equal.holds(c.inspector(), a, b).is_ok_and(|it| it);
    let expected = if passes { String::new() } else { shown(c, 1) };
    verdict(c, passes, expected).map_err(|failure| with_difference(c, failure, are_equal))
}

fn with_difference(
    c: &Call,
    mut failure: Fault,
    are_alike: impl Fn(Value, Value) -> bool,
) -> Fault {
    if let Some(difference) = first_difference(c.inspector(), c.args[0], c.args[1], are_alike) {
        difference.explain(
            c.inspector(),
            &Selection,
            &format!("{} failed: ", c.name),
            &mut failure,
        );
    }
    failure
}

/// The images that a failed check compared. They take room, so only the first failures keep them.
fn images_compared(c: &Call) -> Vec<Exhibit> {
    const MOST_ILLUSTRATED: u32 = 20;
    if c.checks.failed >= MOST_ILLUSTRATED {
        return vec![];
    }
    let labelled =
        |(index, label)| Some(image::exhibit(c.inspector(), *c.args.get(index)?)?.labelled(label));
    let expected = (!c.name.as_str().starts_with("check-not")).then_some((1, "expected"));
    expected.into_iter().chain([(0, "got")]).filter_map(labelled).collect()
}

pub fn nearness(c: &Call, passes: bool) -> Outcome<Value> {
    let are_near = |a, b| match [a, b, c.args[2]].map(|it| c.heap.number(it)) {
        [Some(a), Some(b), Some(tolerance)] => are_within(&a, &b, &tolerance),
        _ => Equivalence::Equal.holds(c.inspector(), a, b).is_ok_and(|it| it),
    };
    let verdict = verdict(c, passes, format!("within {} of {}", shown(c, 2), shown(c, 1)));
    with_remark(c, 3, verdict.map_err(|failure| with_difference(c, failure, are_near)))
}

/// Adds the optional argument at `index` to the message of a failure.
fn with_remark(c: &Call, index: usize, verdict: Outcome<Value>) -> Outcome<Value> {
    let aside = aside(c, c.args.get(index).copied())?;
    verdict.map_err(|mut failure| {
        failure.message += &aside;
        failure.folded = failure.folded.take().map(|folded| format!("{folded}{aside}").into());
        failure
    })
}

/// The string that a check's rewrite rule fails with: `message`, and then any remark.
fn remarked(c: &mut Call, message: &str, remark: Option<Value>) -> Outcome<Value> {
    c.make_text(&format!("{message}{}", aside(c, remark)?))
}

fn aside(c: &Call, remark: Option<Value>) -> Outcome<String> {
    match remark {
        None | Some(Value::Bool(false)) => Ok(String::new()),
        Some(remark) => Ok(format!(" ({})", strings::string_of(c, remark)?)),
    }
}

fn same(c: &Call, sameness: Equivalence) -> Outcome<Value> {
    let passes = sameness.holds(c.inspector(), c.args[0], c.args[1])?;
    with_remark(c, 2, equality(c, passes))
}

fn different(c: &Call, sameness: Equivalence) -> Outcome<Value> {
    let passes = !sameness.holds(c.inspector(), c.args[0], c.args[1])?;
    with_remark(c, 2, verdict(c, passes, format!("anything but {}", shown(c, 1))))
}

fn is_boolean(c: &Call, truth: bool) -> Outcome<Value> {
    let expected = Value::Bool(truth);
    with_remark(c, 1, verdict(c, c.args[0] == expected, c.inspector().brief(expected)))
}

/// Whether the first argument equals the one at `index`. It is an error to ask that of inexact
/// numbers or of functions, since the answer would mean nothing.
fn is_as_expected(c: &Call, index: usize) -> Outcome<bool> {
    let is_incomparable = |value: &Value| matches!(value, Value::Float(_)) || value.is_procedure();
    let culprit = Cell::new(None);
    let is_equal = is_alike(c.inspector(), c.args[0], c.args[index], |a, b| {
        culprit.set([a, b].into_iter().find(is_incomparable));
        culprit.get().is_none() && c.heap.is_eqv(a, b)
    })?;
    let Some(culprit) = culprit.get() else { return Ok(is_equal) };
    let (name, got, expected) = (c.name, shown(c, 0), shown(c, index));
    let failed = format!("{name} failed: it cannot compare {got} with {expected}");
    Err(match culprit {
        Value::Float(_) => fault(format!("{failed}, since inexact numbers need check-within")),
        _ => fault(format!("{failed}, since functions cannot be compared")),
    })
}

/// Whether the first two arguments are equal but for their numbers, which may differ by the third.
pub fn are_near(c: &Call) -> Outcome<bool> {
    let tolerance = c.number(2)?;
    if compare(c.heap, c.args[2], Value::Int(0)).is_none_or(|order| order.is_lt()) {
        return Err(c.wrong("a tolerance that is not negative", c.args[2]));
    }
    // Racket takes a lone `#false` for a missing value.
    if c.args[..2].contains(&Value::Bool(false)) {
        return Err(c.wrong("values that can be compared", Value::Bool(false)));
    }
    let function = Cell::new(None);
    let are_near = is_alike(c.inspector(), c.args[0], c.args[1], |a, b| {
        if let Some(number) = c.heap.number(a) {
            return c.heap.number(b).is_some_and(|other| are_within(&number, &other, &tolerance));
        }
        function.set([a, b].into_iter().find(|value| value.is_procedure()));
        function.get().is_none() && c.heap.is_eqv(a, b)
    })?;
    match function.get() {
        Some(function) => Err(c.wrong("values that can be compared", function)),
        None => Ok(are_near),
    }
}

/// The message for a value, a predicate that it does not satisfy, and perhaps a remark.
fn dissatisfaction(c: &mut Call) -> Outcome<Value> {
    let predicate = match c.args[1] {
        Value::Builtin(id, _) => Some(c.program.builtin(id).name),
        Value::Closure(id) => c.inspector().procedure_name(id),
        _ => None,
    };
    let predicate = predicate.map_or("the predicate", |name| name.as_str());
    let value = c.inspector().write(c.args[0], 200);
    let message = format!("{} failed: {value} does not satisfy {predicate}", c.name);
    remarked(c, &message, c.args.get(2).copied())
}
