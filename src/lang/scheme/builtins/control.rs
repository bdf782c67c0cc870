//! Calling, forcing, errors and the clock.

use super::*;

pub const ENTRIES: &[Entry] = &[
    entry("apply", 2, ANY, spread).then(Action::Apply),
    entry("identity identity-procedure", 1, 1, |c| Ok(c.args[0])),
    entry("void", 0, ANY, |_| Ok(Value::Void)).with(Effect::MakesVoid),
    entry("force", 1, 1, |c| Ok(c.args[0])).then(Action::Force),
    entry("make-promise", 1, 1, |c| match c.args[0] {
        promise @ Value::Promise(_) => Ok(promise),
        value => Ok(forced_promise(c, value)),
    })
    .with(Effect::MakesPromise),
    entry("promise?", 1, 1, |c| truth(matches!(c.args[0], Value::Promise(_)))),
    entry("error", 1, ANY, |c| Err(fault(error_message(c)))),
    entry("assert", 1, ANY, |c| match c.args {
        [Value::Bool(false), details @ ..] => {
            Err(fault(with_irritants(c, "Assertion failed".into(), details)))
        }
        _ => Ok(Value::Void),
    }),
    entry("runtime real-time current-time current-seconds current-milliseconds", 0, 0, |c| {
        Ok(Value::Int(c.steps as i64))
    }),
    entry("current-inexact-milliseconds", 0, 0, |c| Ok(Value::Float(c.steps as f64))),
];

/// The procedure and the arguments of `apply`, as one list.
pub fn spread(c: &mut Call) -> Outcome<Value> {
    c.length(c.args.len() - 1)?;
    Ok(lists::onto_last(c))
}

pub fn forced_promise(c: &mut Call, value: Value) -> Value {
    Value::Promise(c.heap.allocate([value]).start)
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
            with_irritants(c, format!("{who} {}", output::displayed(c, *words)), irritants)
        }
        _ => with_irritants(c, output::displayed(c, c.args[0]), &c.args[1..]),
    }
}
