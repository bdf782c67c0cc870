//! The programs about which substitution cannot tell the truth.

use crate::lang::Loaded;
use crate::machine::{Effect, Passing, Program, Scoping};
use crate::syntax::*;

pub fn find(loaded: &Loaded) -> Option<Diagnostic> {
    let program = &*loaded.program;
    let tree = &program.tree;
    if program.scoping == Scoping::Dynamic {
        let why = "substitution cannot show dynamic scope, in which a name's meaning depends on the caller";
        return Some(Diagnostic::new(Problem::NeedsEnvironments, why));
    }
    let uses = tree
        .walk()
        .filter_map(|id| Some((tree.nodes[id].span, objection(program, &tree.nodes[id])?)));
    let (span, why) = uses.min_by_key(|&(span, _)| span)?;
    let line = tree.sources.position(span).line;
    let message = format!("substitution cannot show this program: on line {line}, {why}");
    Some(Diagnostic::new(Problem::NeedsEnvironments, message).at(&tree.sources, span))
}

fn objection(program: &Program, node: &Node) -> Option<String> {
    const PROMISE: &str = "makes a promise, which changes in place when it is forced";
    match node.kind {
        Kind::Delay => Some(format!("delay {PROMISE}")),
        Kind::Stream => Some(format!("cons-stream {PROMISE}")),
        Kind::Variable(reference) if mutates(program, &reference) => {
            Some(format!("{} works by changing data in place", reference.name.symbol))
        }
        Kind::Set(Reference { name, address: Address::Local { .. }, binder: Some(variable) })
            if program.passing == Passing::Name && !program.tree.variables[variable].defined =>
        {
            Some(format!("set! assigns {}, which may hold an unevaluated expression", name.symbol))
        }
        _ => None,
    }
}

fn mutates(program: &Program, reference: &Reference) -> bool {
    if reference.binder.is_some() {
        let mut procedures = program.tree.records.iter().flat_map(|record| &record.procedures);
        return procedures.any(|(name, operation)| {
            name.binder == reference.binder && matches!(operation, RecordOperation::Set(_))
        });
    }
    matches!(program.predefined.get(&reference.name.symbol), Some(&Datum::Builtin(id)) if program.builtin(id).effect == Effect::Mutates)
}
