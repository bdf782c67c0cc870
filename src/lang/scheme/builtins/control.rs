//! Calling, forcing, continuations, several values and parameters.

use dashu_base::UnsignedAbs;

use super::Type::{Any, Procedure, ProcedureOf};
use super::{Arguments, Call, Entry, by_rules, entry, lists, operator, truth};
use crate::machine::{ANY, Action, Class, Effect, Initially, Operator, Outcome, Value};
use crate::syntax::{Number, Reach};

pub const ENTRIES: &[Entry] = &[
    entry("apply", 2, ANY, spread).then(Action::Apply),
    entry("identity identity-procedure", 1, 1, |c| Ok(c.args[0])),
    entry("void", 0, ANY, |_| Ok(Value::Void)).with(Effect::MakesVoid),
    entry("force", 1, 1, |c| Ok(c.args[0])).then(Action::Force),
    entry("make-promise", 1, 1, |c| match c.args[0] {
        promise @ Value::Promise(_) => Ok(promise),
        value => Ok(forced_promise(c, value)),
    }),
    entry("promise?", 1, 1, |c| truth(matches!(c.args[0], Value::Promise(_)))),
    // Continuations.
    operator("call/cc call-with-current-continuation", 1, 1, |_| {
        Action::Control(Operator::CallWithContinuation(Reach::Anywhere))
    })
    .taking(&[ProcedureOf(1)]),
    operator("call/ec call-with-escape-continuation", 1, 1, |_| {
        Action::Control(Operator::CallWithContinuation(Reach::Escape))
    })
    .taking(&[ProcedureOf(1)]),
    entry("continuation?", 1, 1, |c| truth(c.heap.continuation(c.args[0]).is_some())),
    by_rules("dynamic-wind", 3, 3).taking(&[ProcedureOf(0)]).with(Effect::Controls),
    operator("%dynamic-wind", 3, 3, |_| Action::Control(Operator::Wind)),
    entry("%on-reentry", 1, 1, |c| Ok(c.heap.add_object(Class::Reentry, [c.args[0]]))),
    // Several values.
    operator("values", 0, ANY, |_| Action::Control(Operator::Values)),
    operator("call-with-values with-values", 2, 2, |_| Action::Control(Operator::CallWithValues))
        .taking(&[ProcedureOf(0), Procedure]),
    by_rules("floor/ truncate/ quotient/remainder", 2, 2),
    by_rules("exact-integer-sqrt", 1, 1),
    entry("%integer-root", 1, 1, |c| {
        root_and_excess(c).and_then(|[root, _]| c.heap.add_number(root))
    }),
    entry("%root-excess", 1, 1, |c| {
        root_and_excess(c).and_then(|[_, rest]| c.heap.add_number(rest))
    }),
    // Parameters.
    operator("make-parameter", 1, 2, |_| {
        Action::Control(Operator::MakeParameter(Initially::Converted))
    })
    .taking(&[Any, ProcedureOf(1)]),
    entry("parameter?", 1, 1, |c| {
        let is_setting = |id| c.program.builtin(id).effect == Effect::Setting;
        let is_builtin = matches!(c.args[0], Value::Builtin(id, _) if is_setting(id));
        truth(is_builtin || c.heap.parameter(c.args[0]).is_some())
    }),
];

/// The procedure and the arguments of `apply`, as one list.
pub fn spread(c: &mut Call) -> Outcome<Value> {
    c.length(c.args.len() - 1)?;
    Ok(lists::onto_last(c))
}

pub fn forced_promise(c: &mut Call, value: Value) -> Value {
    Value::Promise(c.heap.allocate([value]).start)
}

/// The largest integer whose square is at most the argument, and what is left over.
fn root_and_excess(c: &Call) -> Outcome<[Number; 2]> {
    c.count(0)?;
    let Number::Integer(n) = &*c.number(0)? else { return Err(c.wrong("an integer", c.args[0])) };
    let (root, excess) = dashu_base::SquareRootRem::sqrt_rem(&n.unsigned_abs());
    Ok([root, excess].map(|part| Number::Integer(part.into())))
}
