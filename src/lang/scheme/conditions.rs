//! What a program's handler sees of an error.
//!
//! A program may print the message, so for the commonest errors it gets the reference's words. For
//! the others it gets stepex's own.

use super::dialect::Writing;
use crate::machine::{Class, Condition, Machine, Program, Redex, Value};
use crate::syntax::{ControlForm, Diagnostic, Kind, Symbol};

/// Whether the program's errors are Racket's. A file with no header shows that by its handlers.
pub fn are_rackets(writing: Writing, program: &Program) -> bool {
    let is_rackets = |kind| kind == Kind::Control(ControlForm::WithHandlers);
    writing.prints_expressions()
        || program.tree.walk().any(|id| is_rackets(program.tree.nodes[id].kind))
}

/// What went wrong, as far as either reference has words for it.
enum Mishap<'a> {
    /// The program has called `error` on these.
    Announced(&'a [Value]),
    UserError,
    NoMatch,
    Unbound,
    NotAProcedure(Value),
    WrongCount,
    LateEscape,
    DivisionByZero(&'static str),
    /// Such as `(log 0)`, which Racket counts as a division by zero.
    UndefinedAtZero,
    NotAPair {
        who: &'static str,
        given: Value,
    },
    NotANumber {
        who: &'static str,
        given: Value,
        index: usize,
    },
    OutOfRange {
        vector: Value,
        length: u32,
        index: i64,
    },
    MissingKey(Value),
    Unreadable,
    Other,
}

pub fn condition(writing: Writing, machine: &Machine, error: &Diagnostic) -> Condition {
    let mishap = mishap(machine, error);
    let words = match are_rackets(writing, machine.program()) {
        true => rackets_words(machine, &mishap),
        false => mits_words(machine, &mishap),
    };
    let kind = match mishap {
        Mishap::Announced(_) | Mishap::NoMatch => "exn:fail",
        Mishap::UserError => "exn:fail:user",
        Mishap::Unreadable => "exn:fail:read",
        Mishap::Unbound => "exn:fail:contract:variable",
        Mishap::WrongCount => "exn:fail:contract:arity",
        Mishap::LateEscape => "exn:fail:contract:continuation",
        Mishap::DivisionByZero(_) | Mishap::UndefinedAtZero => "exn:fail:contract:divide-by-zero",
        _ => "exn:fail:contract",
    };
    let parts = if let Mishap::Announced(parts) = mishap { parts.to_vec() } else { vec![] };
    Condition { kind: Symbol::new(kind), report: words.unwrap_or(error.message.clone()), parts }
}

fn mishap<'a>(machine: &'a Machine, error: &Diagnostic) -> Mishap<'a> {
    let Some(control) = machine.control() else { return Mishap::Other };
    match control.redex {
        Redex::Unbound | Redex::Assign { .. } => Mishap::Unbound,
        Redex::Receive { .. } | Redex::DefineValues { .. } | Redex::OperateInPlace { .. } => {
            Mishap::WrongCount
        }
        Redex::Choose { .. } => Mishap::Announced(&[]),
        Redex::Match { .. } if error.message.contains("no matching clause") => Mishap::NoMatch,
        Redex::Call { parts } | Redex::Open { parts } => {
            let operator = machine.values(parts)[0];
            match machine.heap().continuation(operator) {
                Some(continuation) if machine.is_late(continuation) => Mishap::LateEscape,
                _ if operator.is_procedure() => Mishap::WrongCount,
                _ => Mishap::NotAProcedure(operator),
            }
        }
        Redex::Apply { builtin, arguments, .. } => {
            let builtin = machine.program().builtin(builtin);
            if !builtin.arity.accepts(arguments.len()) {
                return Mishap::WrongCount;
            }
            mishap_of_builtin(builtin.name.as_str(), machine.values(arguments), error)
        }
        _ => Mishap::Other,
    }
}

fn mishap_of_builtin<'a>(
    who: &'static str,
    arguments: &'a [Value],
    error: &Diagnostic,
) -> Mishap<'a> {
    let non_number = arguments.iter().position(|value| !value.is_number());
    match (who, arguments) {
        ("error", _) => Mishap::Announced(arguments),
        ("raise-user-error", _) => Mishap::UserError,
        ("read", _)
            if error.message.starts_with("read: ") && !error.message.contains("input port") =>
        {
            Mishap::Unreadable
        }
        ("car" | "cdr", &[given]) => Mishap::NotAPair { who, given },
        ("+" | "-" | "*" | "/" | "=" | "<" | ">", _) if let Some(index) = non_number => {
            Mishap::NotANumber { who, given: arguments[index], index }
        }
        ("/" | "modulo" | "remainder" | "quotient", [.., Value::Int(0)])
            if non_number.is_none() =>
        {
            Mishap::DivisionByZero(who)
        }
        ("/", [_, divisors @ ..]) if divisors.contains(&Value::Int(0)) => {
            Mishap::DivisionByZero(who)
        }
        ("modulo" | "remainder" | "quotient", [_, Value::Float(0.0)])
        | ("expt", [Value::Int(0), _])
        | ("log", [Value::Int(0), ..] | [_, Value::Int(0 | 1)])
        | ("atan", [Value::Int(0), Value::Int(0)])
            if non_number.is_none() =>
        {
            Mishap::UndefinedAtZero
        }
        ("vector-ref", &[vector @ Value::Vector(cells), Value::Int(index @ 0..)]) => {
            Mishap::OutOfRange { vector, length: cells.len, index }
        }
        ("hash-ref", &[Value::Table(_) | Value::Object(Class::Map, _), key]) => {
            Mishap::MissingKey(key)
        }
        _ => Mishap::Other,
    }
}

fn rackets_words(machine: &Machine, mishap: &Mishap) -> Option<String> {
    let brief = |value| machine.inspector().brief(value);
    let violation = |who, expected, given| {
        format!("{who}: contract violation\n  expected: {expected}\n  given: {}", brief(given))
    };
    Some(match *mishap {
        Mishap::NotAPair { who, given } => violation(who, "pair?", given),
        Mishap::NotANumber { who: who @ ("<" | ">"), given, .. } => violation(who, "real?", given),
        Mishap::NotANumber { who, given, .. } => violation(who, "number?", given),
        Mishap::DivisionByZero(who) => format!("{who}: division by zero"),
        Mishap::MissingKey(key) => {
            format!("hash-ref: no value found for key\n  key: {}", brief(key))
        }
        Mishap::NotAProcedure(given) => format!(
            "application: not a procedure;\n expected a procedure that can be applied to arguments\n  given: {}",
            brief(given)
        ),
        Mishap::OutOfRange { vector, length: length @ 1.., index } => format!(
            "vector-ref: index is out of range\n  index: {index}\n  valid range: [0, {}]\n  vector: {}",
            length - 1,
            brief(vector)
        ),
        _ => return None,
    })
}

fn mits_words(machine: &Machine, mishap: &Mishap) -> Option<String> {
    let brief = |value| machine.inspector().brief(value);
    let passed = |given, index: usize, who, fault| {
        let place = if index == 0 { "first" } else { "second" };
        format!(
            "The object {}, passed as the {place} argument to {who}, is not {fault}.",
            brief(given)
        )
    };
    let wrong_type = |given, index, who| passed(given, index, who, "the correct type");
    Some(match *mishap {
        Mishap::NotAPair { who, given } => wrong_type(given, 0, who),
        Mishap::NotANumber { who, given, index } => match who {
            "+" => wrong_type(given, index, "integer-add"),
            "-" => wrong_type(given, index, "integer-subtract"),
            "*" if index == 0 => wrong_type(given, index, "integer-zero?"),
            "*" => wrong_type(given, index, "integer-multiply"),
            "=" => wrong_type(given, index, "integer-equal?"),
            "<" => wrong_type(given, index, "integer-less?"),
            ">" => wrong_type(given, usize::from(index == 0), "integer-less?"),
            _ => wrong_type(given, index, who),
        },
        Mishap::DivisionByZero("/") => "Division by zero signalled by /.".into(),
        Mishap::NotAProcedure(given) => format!("The object {} is not applicable.", brief(given)),
        Mishap::OutOfRange { index, .. } => {
            passed(Value::Int(index), 1, "vector-ref", "in the correct range")
        }
        _ => return None,
    })
}
