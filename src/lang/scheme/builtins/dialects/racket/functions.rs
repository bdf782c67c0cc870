//! `racket/function`: procedures that make procedures. `functions.scm` says how those are called.

use crate::lang::scheme::builtins::Type::{Any, Lacking, Procedure};
use crate::lang::scheme::builtins::higher_order::derived;
use crate::lang::scheme::builtins::{Arguments, Call, Entry, entry, id, truth};
use crate::lang::scheme::values::procedures::{accepts, arity};
use crate::machine::{ANY, Action, Arity, Effect, Flaw, Inspector, Outcome, Value};
use crate::syntax::Symbol;

pub(super) const ENTRIES: &[Entry] = &[
    entry("compose compose1", 0, ANY, |c| match *c.args {
        [] => Ok(Value::builtin(id("values")?)),
        [only] => Ok(only),
        [ref outer @ .., _]
            if c.name.as_str() == "compose1"
                && let Some(&misfit) = outer.iter().find(|&&it| !accepts(c.inspector(), it, 1)) =>
        {
            Err(c.unfit(Flaw::NotProcedureOf(1), "a procedure of 1 argument", misfit))
        }
        _ => derived(c, c.name.as_str()),
    })
    .taking(&[Procedure])
    .constructing_if(|_, procedures| procedures.len() > 1),
    entry("curry curryr", 1, ANY, curried)
        .taking(&[Procedure, Any])
        .then(Action::Apply)
        .constructing_if(|inspector, arguments| !is_saturated(inspector, arguments)),
    entry("const", 1, 1, |c| derived(c, "const")).with(Effect::MakesObject),
    entry("negate", 1, 1, |c| derived(c, "negate")).taking(&[Procedure]).with(Effect::MakesObject),
    entry("conjoin disjoin", 0, ANY, |c| derived(c, c.name.as_str()))
        .taking(&[Procedure])
        .with(Effect::MakesObject),
    entry("procedure-arity-includes?", 2, 3, |c| {
        truth(accepts(c.inspector(), c.args[0], c.count(1)?))
    })
    .taking(&[Procedure, Any, Lacking]),
    entry("%by-key", 2, 2, |c| derived(c, "%by-key")).with(Effect::MakesObject),
    entry("%later", 2, 2, |c| derived(c, "%later")).with(Effect::MakesObject),
    entry("%enough?", 3, 3, |c| {
        truth(accepts(c.inspector(), c.args[0], c.length(1)? + c.length(2)?))
    }),
    entry("%binary?", 1, 1, |c| truth(accepts(c.inspector(), c.args[0], 2))),
    entry("%gets-one-value?", 1, 1, |c| truth(gets_one_value(c))),
];

fn curried(c: &mut Call) -> Outcome<Value> {
    match arity(c.inspector(), c.args[0]) {
        _ if is_saturated(c.inspector(), c.args) => c.make_list(c.args),
        Some(Arity { max, .. }) if c.args.len() - 1 > max => {
            Err(Arity { min: 1, max: max + 1 }.error(c.name.as_str(), c.args.len()))
        }
        _ => derived(c, c.name.as_str()),
    }
}

/// Whether `call`, a procedure and its arguments, has all the arguments that it can take.
fn is_saturated(inspector: Inspector, call: &[Value]) -> bool {
    let [procedure, arguments @ ..] = call else { return false };
    !arguments.is_empty()
        && arity(inspector, *procedure).is_some_and(|it| it.max == arguments.len())
}

/// Whether `f` surely gets one value from `g`, so that their composition can be `(f (g x))`.
fn gets_one_value(c: &Call) -> bool {
    const GIVING_SEVERAL: [&str; 6] =
        ["values", "partition", "split-at", "splitf-at", "split-at-right", "quotient/remainder"];
    let is_used = |name: &&str| c.program.tree.global_names.has(Symbol::new(name));
    arity(c.inspector(), c.args[0]) == Some(Arity::exactly(1))
        || !GIVING_SEVERAL.iter().any(is_used)
}
