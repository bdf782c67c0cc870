//! The programs about which substitution cannot tell the truth.
//!
//! A term copies a value to each place that uses it. That is harmless until the value changes:
//! after `(set-car! p 9)`, every copy of the pair would have to change too. Such programs are
//! refused whole, by looking at their text, so no run shows even one untrue step.

use crate::lang::Loaded;
use crate::machine::{Effect, Passing, Program, Scoping};
use crate::syntax::*;

/// The first reason in the text, if there is any.
pub fn find(loaded: &Loaded) -> Option<Diagnostic> {
    let tree = loaded.tree();
    if loaded.program.scoping == Scoping::Dynamic {
        let why = "substitution cannot show dynamic scope, in which a name's meaning depends on the caller";
        return Some(Diagnostic::new(Problem::NeedsEnvironments, why));
    }
    let objections = tree.walk().filter_map(|id| {
        let node = &tree.nodes[id];
        Some((node.span, objection(loaded, node.kind)?))
    });
    let (span, why) = objections.min_by_key(|&(span, _)| span)?;
    let line = tree.sources.position(span).line;
    let message = format!("substitution cannot show this program: on line {line}, {why}");
    Some(Diagnostic::new(Problem::NeedsEnvironments, message).at(&tree.sources, span))
}

const MAKES_PROMISE: &str = "makes a promise, which changes in place when it is forced";

fn objection(loaded: &Loaded, kind: Kind) -> Option<String> {
    use Kind::*;
    let program = &*loaded.program;
    match kind {
        Delay { .. } | Stream => {
            let keyword = loaded.language.keywords(kind).first().unwrap_or(&"this");
            Some(format!("{keyword} {MAKES_PROMISE}"))
        }
        Variable(reference) => {
            let what_it_does = match effect_of(program, &reference) {
                Effect::Mutates => "works by changing data in place",
                Effect::MakesPromise => MAKES_PROMISE,
                Effect::MakesTable => "makes a hash table, which no term can write",
                Effect::None
                | Effect::MakesList
                | Effect::MakesPair
                | Effect::MakesVector
                | Effect::MakesVoid
                | Effect::MakesRecord => return None,
            };
            Some(format!("{} {what_it_does}", reference.name.symbol))
        }
        // Its definition would evaluate the expression once, not at each use.
        Set(target) if program.passing == Passing::Name && is_parameter(program, &target) => {
            Some(format!(
                "set! assigns {}, which may hold an unevaluated expression",
                target.name.symbol
            ))
        }
        // The definition of its type would have to keep the old procedure, and define the new.
        Set(target) if is_of_local_record(program, &target) => Some(format!(
            "set! assigns {}, which belongs to a local record type",
            target.name.symbol
        )),
        Set(_) | Literal(_) | Template(_) | Define(_) | Record(_) => None,
        Check | Refused(_) => None,
        Lambda { .. }
        | Call
        | Operator(_)
        | Let { .. }
        | Loop(_)
        | Sigma { .. }
        | Program { .. } => None,
        If(_) | Cond | Case | Clause(_) | And(_) | Or(_) | Sequence { .. } | ExpectError { .. } => {
            None
        }
    }
}

fn is_of_local_record(program: &Program, reference: &Reference) -> bool {
    let mut procedures = program.tree.local_records().flat_map(|(_, record)| &record.procedures);
    procedures.any(|procedure| procedure.reference.binder == reference.binder)
}

fn is_parameter(program: &Program, reference: &Reference) -> bool {
    let is_local = matches!(reference.address, Address::Local { .. });
    is_local && reference.binder.is_some_and(|variable| !program.tree.variables[variable].defined)
}

/// That of the built-in, or the record's setter, that a name means.
fn effect_of(program: &Program, reference: &Reference) -> Effect {
    if reference.binder.is_some() {
        let mut procedures = program.tree.records.iter().flat_map(|record| &record.procedures);
        let is_setter = procedures.any(|each| {
            each.reference.binder == reference.binder
                && matches!(each.operation, RecordOperation::Set(_))
        });
        return if is_setter { Effect::Mutates } else { Effect::None };
    }
    let Some(&Datum::Builtin(id)) = program.predefined.get(&reference.name.symbol) else {
        return Effect::None;
    };
    program.builtin(id).effect
}
