//! The world outside the program. Every run must be the same, so there is little of it.

use std::rc::Rc;

use super::{Arguments, Call, Entry, Type, Writing, entry, lacking, operator, strings};
use crate::machine::{ANY, Action, Operator, Outcome, Value};
use crate::syntax::Symbol;

/// What `cond-expand` and `features` say that stepex has.
pub const FEATURES: [&str; 6] =
    ["r7rs", "exact-closed", "ieee-float", "full-unicode", "ratios", "stepex"];

/// Generated symbols are ordinary ones, with numbers that no program is likely to write.
const FIRST_GENERATED: u64 = 10_000;

/// The rate for `current-second` and `jiffies-per-second`. The other clocks just count steps.
const STEPS_A_SECOND: i64 = 1000;

pub const ENTRIES: &[Entry] = &[
    entry("runtime real-time current-time current-seconds current-milliseconds", 0, 0, |c| {
        Ok(Value::Int(c.steps as i64))
    }),
    entry("current-inexact-milliseconds", 0, 0, |c| Ok(Value::Float(c.steps as f64))),
    entry("current-jiffy", 0, 0, |c| Ok(Value::Int(c.steps as i64))),
    entry("jiffies-per-second", 0, 0, |_| Ok(Value::Int(STEPS_A_SECOND))),
    entry("current-second", 0, 0, |c| Ok(Value::Float(c.steps as f64 / STEPS_A_SECOND as f64))),
    entry("features", 0, 0, |c| {
        c.make_list(&FEATURES.map(|name| Value::Symbol(Symbol::new(name))))
    }),
    entry("command-line", 0, 0, |c| {
        let name = c.make_text("stepex")?;
        c.make_list(&[name])
    }),
    entry("get-environment-variables", 0, 0, |_| Ok(Value::Nil)),
    entry("get-environment-variable", 1, 1, |c| c.text(0).map(|_| Value::Bool(false))),
    entry("trace", 0, ANY, |c| set_traced(c, c.args, &[])).taking(&[Type::Procedure]),
    entry("untrace", 0, ANY, |c| set_traced(c, &[], c.args)).taking(&[Type::Procedure]),
    operator("exit emergency-exit", 0, 1, |_| Action::Control(Operator::Exit)),
    entry("gensym generate-uninterned-symbol", 0, 1, |c| {
        let prefix = match c.args {
            [] => "g".into(),
            [Value::Bool(false)] if c.dialect == Writing::Mit => "g".into(),
            [_] if c.dialect == Writing::Mit && c.count(0).is_ok() => "g".into(),
            [Value::Text(_)] => c.string(0)?,
            _ => c.symbol(0)?.into(),
        };
        c.world.symbols_made += 1;
        let name = format!("{prefix}{}", FIRST_GENERATED + c.world.symbols_made);
        // The mark keeps the new symbol apart from the ordinary symbol of the same spelling.
        strings::intern(c, &name).map(|_| Value::Symbol(Symbol::new(&name).marked(0)))
    }),
];

fn set_traced(c: &mut Call, added: &[Value], removed: &[Value]) -> Outcome<Value> {
    let births = |procedures: &[Value]| {
        let birth = |&procedure| match procedure {
            Value::Closure(_) if let Some(birth) = c.heap.birth(procedure) => Ok(birth),
            _ => Err(lacking(c, "a built-in procedure")),
        };
        procedures.iter().map(birth).collect::<Outcome<Vec<_>>>()
    };
    let (added, removed) = (births(added)?, births(removed)?);
    let procedures = &mut Rc::make_mut(c.world.tracing.get_or_insert_default()).procedures;
    procedures.retain(|birth| !removed.contains(birth));
    procedures.extend(added);
    Ok(Value::Void)
}
