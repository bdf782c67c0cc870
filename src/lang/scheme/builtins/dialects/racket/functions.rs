//! `racket/function`: procedures that make procedures. `functions.scm` says how those are called.

use crate::lang::scheme::builtins::Type::{Any, Lacking, Procedure};
use crate::lang::scheme::builtins::{Arguments, Call, Entry, entry, id, truth};
use crate::lang::scheme::monitoring;
use crate::machine::{ANY, Action, Arity, Class, Derived, Effect, Flaw, Inspector, Outcome, Value};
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

/// The procedure that `maker` makes of this call's arguments.
pub fn derived(c: &mut Call, maker: &str) -> Outcome<Value> {
    let arguments = c.make_list(c.args)?;
    Ok(c.heap.add_derived(Derived { maker: id(maker)?, arguments }))
}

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

pub fn accepts(inspector: Inspector, value: Value, count: usize) -> bool {
    let value = inspector.heap.unmonitored(value);
    let Value::Closure(id) = value else {
        return arity(inspector, value).is_some_and(|arity| arity.accepts(count));
    };
    inspector.heap.closure(id).clause_for(&inspector.program.tree, count).is_some()
}

/// The fewest and the most arguments that a procedure takes, or `None` for any other value.
pub fn arity(inspector: Inspector, mut value: Value) -> Option<Arity> {
    const ANY_NUMBER: Arity = Arity { min: 0, max: ANY };
    let Inspector { program, heap } = inspector;
    // How many arguments the curried procedures on the way have been given.
    let mut curried = None;
    let innermost = loop {
        value = heap.unmonitored(value);
        let Some(Derived { maker, arguments }) = heap.derived(value) else {
            break arity_of_plain(inspector, value)?;
        };
        value = match (program.builtin(maker).name.as_str(), &heap.items(arguments)?[..]) {
            ("compose" | "compose1", &[.., last]) | ("negate", &[last]) => last,
            ("curry" | "curryr", &[procedure, ref given @ ..]) => {
                *curried.get_or_insert(0) += given.len();
                procedure
            }
            ("%by-key", _) => break Arity::exactly(2),
            _ if monitoring::combination(inspector, value).is_some() => break Arity::exactly(1),
            _ => break ANY_NUMBER,
        };
    };
    Some(match (curried, innermost.max) {
        (None, _) => innermost,
        (Some(_), ANY) => ANY_NUMBER,
        (Some(given), max) => Arity { min: 0, max: max.saturating_sub(given) },
    })
}

fn arity_of_plain(Inspector { program, heap }: Inspector, value: Value) -> Option<Arity> {
    let tree = &program.tree;
    match value {
        Value::Builtin(id, _) => Some(program.builtin(id).arity),
        Value::Closure(id) => {
            let clauses = heap.closure(id).clauses(tree).filter_map(|it| tree.nodes[it].scope);
            let arities = clauses.map(|scope| Arity::of_scope(tree, scope));
            arities.reduce(|a, b| Arity { min: a.min.min(b.min), max: a.max.max(b.max) })
        }
        Value::Object(Class::Continuation, _) => Some(Arity { min: 0, max: ANY }),
        Value::Object(Class::Parameter, _) => Some(Arity { min: 0, max: 1 }),
        _ => None,
    }
}

pub fn object_name(inspector: Inspector, procedure: Value) -> Option<Symbol> {
    match inspector.heap.unmonitored(procedure) {
        Value::Builtin(id, _) => Some(inspector.program.builtin(id).shown_as),
        Value::Closure(id) => inspector.procedure_name(id),
        other => name_of(inspector, other),
    }
}

/// The name that Racket prints for a procedure made by `compose`, `curry` or the like.
pub fn name_of(inspector: Inspector, value: Value) -> Option<Symbol> {
    let Derived { maker, arguments } = inspector.heap.derived(value)?;
    let name = match inspector.program.builtin(maker).name.as_str() {
        "compose" | "compose1" => "composed".into(),
        "conjoin" => "conjoined".into(),
        "disjoin" => "disjoined".into(),
        "const" => "const".into(),
        "curry" | "curryr" => match *inspector.heap.items(arguments)?.first()? {
            Value::Builtin(id, _) => format!("curried:{}", inspector.program.builtin(id).name),
            Value::Closure(id) if let Some(name) = inspector.procedure_name(id) => {
                format!("curried:{name}")
            }
            _ => "curried".into(),
        },
        _ => return None,
    };
    Some(Symbol::new(&name))
}
