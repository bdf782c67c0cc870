//! Whether an error has the message that `(check-error EXPRESSION MESSAGE)` expects.
//!
//! A program's own `error` has the same message here as in Racket. For other errors stepex has
//! words of its own, and what counts is what Racket would say. That is known for the commonest.
//! For the rest, a message that Racket could never give fails the check, and any other is refused:
//! no verdict is better than a wrong one.

use super::expand::is_blank;
use super::libraries::Library;
use crate::machine::{Action, Builtin, Machine, Outcome, Redex, Value, fault};
use crate::syntax::{Diagnostic, IfForm, RecordOperation, Symbol};

pub fn match_error(machine: &Machine, expected: Value, error: &Diagnostic) -> Outcome<()> {
    let brief = |value| machine.inspector().brief(value);
    let Value::Text(text) = expected else {
        let message =
            format!("check-error: expected a string as the message but got {}", brief(expected));
        return Err(fault(message));
    };
    let expected: String = machine.heap().text(text).iter().collect();
    let actual = match racket_message(machine, error) {
        Some(message) => message,
        None if could_be_rackets(machine, &expected) => {
            let refusal =
                Diagnostic::unsupported("check-error with Racket's own words for this error");
            return Err(refusal.help("without a message, check-error accepts any error").into());
        }
        None => error.message.clone(),
    };
    if actual == expected {
        return Ok(());
    }
    Err(fault(format!("check-error failed: expected the error {expected:?} but got {actual:?}")))
}

/// Each of Racket's own messages starts with the name of what failed.
fn could_be_rackets(machine: &Machine, message: &str) -> bool {
    let is_about_arguments = message.contains(": expects ") && message.contains("argument");
    if let Some(Redex::Call { .. }) = machine.control().map(|control| control.redex) {
        return is_about_arguments || message.starts_with("function call: ");
    }
    let who = message.split_once(": ").map(|(who, _)| Symbol::new(who));
    let is_builtin = machine.program().builtins.iter().any(|builtin| Some(builtin.name) == who);
    is_builtin || message.contains("before its definition")
}

/// What Racket's teaching languages say of the step that has just failed, if that is known.
fn racket_message(machine: &Machine, error: &Diagnostic) -> Option<String> {
    let brief = |value| machine.inspector().brief(value);
    let question = |form: &str, value| {
        Some(format!("{form}: question result is not true or false: {}", brief(value)))
    };
    match machine.control()?.redex {
        Redex::Cond { test: Value::Bool(_), .. } => {
            Some("cond: all question results were false".into())
        }
        Redex::Cond { test, .. } => question("cond", test),
        Redex::If { form: IfForm::If, test } => question("if", test),
        Redex::And { test, .. } => question("and", test),
        Redex::Or { test, .. } => question("or", test),
        Redex::Apply { builtin, arguments, .. } => {
            let builtin = machine.program().builtin(builtin);
            if builtin.name.as_str() == "error" {
                return Some(error.message.clone());
            }
            // A library's `first` has other words than the language's own.
            let is_own =
                builtin.library.and_then(Library::named).is_some_and(|it| it.meaning.is_teaching())
                    || matches!(builtin.action, Action::Record(..));
            message_of_builtin(machine, builtin, machine.values(arguments)).filter(|_| is_own)
        }
        Redex::Unbound => {
            let name =
                machine.program().tree.nodes[machine.control()?.node].reference()?.name.symbol;
            is_blank(name.as_str())
                .then(|| format!("{name}: expected a finished expression, but found a template"))
        }
        _ => None,
    }
}

fn message_of_builtin(machine: &Machine, builtin: &Builtin, arguments: &[Value]) -> Option<String> {
    let brief = |value| machine.inspector().brief(value);
    let expects = |what: &str, value| {
        let article = if what.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" };
        format!("expects {article} {what}, given {}", brief(value))
    };
    let complaint = match (builtin.name.as_str(), arguments) {
        (_, &[value]) if let Action::Record(shape, RecordOperation::Get(_)) = builtin.action => {
            expects(machine.program().tree.records[shape.id()].name.as_str(), value)
        }
        ("/" | "modulo" | "remainder" | "quotient", [Value::Int(_), Value::Int(0)]) => {
            "division by zero".into()
        }
        ("+" | "-" | "*" | "/" | "=", &[a, b]) if a.is_number() != b.is_number() => {
            expects("number", if a.is_number() { b } else { a })
        }
        ("<" | ">" | "<=" | ">=", &[a, b]) if a.is_number() != b.is_number() => {
            expects("real", if a.is_number() { b } else { a })
        }
        ("string-length", &[value]) => expects("string", value),
        ("first" | "rest", &[value]) => {
            format!("expects a non-empty list; given: {}", brief(value))
        }
        ("not", &[value]) => format!("expected either #true or #false; given {}", brief(value)),
        ("cons", &[a, b]) => {
            format!("second argument must be a list, but received {} and {}", brief(a), brief(b))
        }
        _ => return None,
    };
    Some(format!("{}: {complaint}", builtin.name))
}
