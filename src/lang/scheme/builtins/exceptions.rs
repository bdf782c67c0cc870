//! Raising, and looking at what was raised.
//!
//! There is one type of error object. Its kind has Racket's name in every dialect, and a longer
//! name is a kind of a shorter one: `exn:fail:contract` is an `exn:fail`.

use super::Type::{Procedure, ProcedureOf};
use super::{
    Arguments, Call, Entry, Type, by_rules, entry, lacking, operator, printing, strings, truth,
};
use crate::lang::scheme::values::records::exception;
use crate::machine::{ANY, Action, Effect, ErrorObject, Inspector, Operator, Outcome, Value};
use crate::syntax::{RecordOrigin, Singleton, Symbol};

pub const ENTRIES: &[Entry] = &[
    entry("error", 1, ANY, |c| Err(c.announce(error_message(c)))),
    entry("assert", 1, ANY, |c| match c.args {
        [Value::Bool(false), details @ ..] => {
            Err(c.announce(with_irritants(c, "Assertion failed".into(), details)))
        }
        _ => Ok(Value::Void),
    }),
    operator("raise", 1, 1, |_| Action::Control(Operator::Raise)),
    operator("raise-continuable", 1, 1, |_| Action::Control(Operator::RaiseContinuable)),
    operator("with-exception-handler", 2, 2, |_| Action::Control(Operator::WithHandler))
        .taking(&[Procedure, ProcedureOf(0)]),
    // R7RS and MIT Scheme.
    entry("error-object? error? condition?", 1, 1, |c| truth(c.heap.error(c.args[0]).is_some())),
    entry("error-object-message error-message", 1, 1, |c| Ok(error(c)?.message)),
    entry("error-object-irritants error-irritants", 1, 1, |c| Ok(error(c)?.irritants)),
    entry("condition/report-string", 1, 1, |c| Ok(error(c)?.report)),
    entry("access-condition", 2, 2, |c| match c.symbol(1)? {
        "message" => Ok(error(c)?.message),
        "irritants" => Ok(error(c)?.irritants),
        field => error(c).and(Err(lacking(c, &format!("the field {field}")))),
    }),
    entry("read-error?", 1, 1, |c| truth(is_of_kind(c, "exn:fail:read"))),
    entry("file-error?", 1, 1, |c| truth(is_of_kind(c, "exn:fail:filesystem"))),
    by_rules("%error-object", 1, ANY),
    // Racket.
    entry("exn-message", 1, 1, |c| Ok(error(c)?.report)),
    entry("exn-continuation-marks", 1, 1, |c| error(c).map(|_| Value::Singleton(Singleton::Marks))),
    entry("current-continuation-marks", 0, 0, |_| Ok(Value::Singleton(Singleton::Marks)))
        .with(Effect::MakesObject),
    entry(
        "exn? exn:fail? exn:fail:user? exn:fail:read? exn:fail:filesystem? exn:break? \
         exn:fail:contract? exn:fail:contract:arity? exn:fail:contract:divide-by-zero? \
         exn:fail:contract:variable? exn:fail:contract:continuation? \
         exn:fail:contract:blame?",
        1,
        1,
        |c| truth(is_of_kind(c, c.name.as_str().trim_end_matches('?'))),
    ),
    entry(
        "make-exn make-exn:fail make-exn:fail:user make-exn:fail:contract \
         make-exn:fail:contract:arity make-exn:fail:contract:divide-by-zero \
         make-exn:fail:contract:continuation exn exn:fail exn:fail:user exn:fail:contract",
        2,
        2,
        make,
    )
    .with(Effect::MakesObject),
    entry("raise-arguments-error", 2, ANY, |c| {
        let mut message = format!("{}: {}", c.symbol(0)?, c.string(1)?);
        for detail in c.args[2..].chunks(2).take(MOST_IRRITANTS) {
            let &[label, value] = detail else {
                return Err(c.wrong("a value after each label", detail[0]));
            };
            message +=
                &format!("\n  {}: {}", strings::string_of(c, label)?, c.inspector().brief(value));
        }
        Err(c.announce(message))
    }),
    entry("raise-argument-error", 3, ANY, |c| {
        let (who, expected, given) = (c.symbol(0)?, c.string(1)?, c.inspector().brief(c.args[2]));
        Err(c.announce(format!(
            "{who}: contract violation\n  expected: {expected}\n  given: {given}"
        )))
    })
    .taking(&[Type::Any, Type::Any, Type::Any, Type::Lacking]),
];

fn error(c: &Call) -> Outcome<ErrorObject> {
    as_error(c).ok_or_else(|| c.wrong("an error object", c.args[0]))
}

pub fn as_error(c: &Call) -> Option<ErrorObject> {
    error_in(c.inspector(), c.args[0])
}

/// `value` as an error object. A structure whose ancestor is a kind of exception counts as one.
pub fn error_in(Inspector { program, heap }: Inspector, value: Value) -> Option<ErrorObject> {
    let Value::Record(shape, start) = value else { return heap.error(value) };
    let tree = &program.tree;
    let root = &tree.records[tree.lineage(shape.id()).skip(1).last()?];
    (root.origin == RecordOrigin::Predefined).then(|| exception(root.name, heap.cell(start)))
}

fn is_of_kind(c: &Call, wanted: &str) -> bool {
    let rest = as_error(c).and_then(|error| error.kind.as_str().strip_prefix(wanted));
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(':'))
}

/// Makes an exception of the kind that the built-in's name gives, as in `make-exn:fail`.
fn make(c: &mut Call) -> Outcome<Value> {
    c.text(0)?;
    let &[message, Value::Singleton(Singleton::Marks)] = c.args else {
        return Err(c.wrong("(current-continuation-marks)", c.args[1]));
    };
    let kind = Symbol::new(c.name.as_str().trim_start_matches("make-"));
    Ok(c.heap.add_error(exception(kind, message)))
}

pub const MOST_IRRITANTS: usize = 100;
pub const LONGEST_IRRITANT: usize = 1000;

fn with_irritants(c: &Call, mut message: String, irritants: &[Value]) -> String {
    for &irritant in irritants.iter().take(MOST_IRRITANTS) {
        message += &format!(" {}", c.inspector().write(irritant, LONGEST_IRRITANT));
    }
    message
}

pub fn error_message(c: &Call) -> String {
    match c.args {
        [Value::Symbol(who), words @ Value::Text(_), irritants @ ..] => {
            with_irritants(c, format!("{who} {}", printing::displayed(c, *words)), irritants)
        }
        _ => with_irritants(c, printing::displayed(c, c.args[0]), &c.args[1..]),
    }
}
