//! The programs about which substitution cannot tell the truth.
//!
//! They are refused whole, by looking at their text, so no run shows even one untrue step.

use crate::lang::Loaded;
use crate::machine::{Passing, Program, Scoping};
use crate::syntax::{Address, Diagnostic, Kind, Problem, Reference};

/// The first construct in the text that substitution cannot show, as an error, if there is one.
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
    let apart = tree.evaluated.pieces.iter().filter(|piece| piece.is_apart);
    let apart = apart.filter_map(|piece| piece.root.as_ref().ok()).map(|&root| {
        (
            tree.nodes[root].span,
            "eval defines a name in an environment that no term can write".into(),
        )
    });
    let (span, why) = objections.chain(apart).min_by_key(|&(span, _)| span)?;
    let line = tree.sources.position(span).line;
    let message = format!("substitution cannot show this program: on line {line}, {why}");
    Some(Diagnostic::new(Problem::NeedsEnvironments, message).at(&tree.sources, span))
}

fn objection(loaded: &Loaded, kind: Kind) -> Option<String> {
    use Kind::*;
    let program = &*loaded.program;
    match kind {
        // The parameter's lifted definition would evaluate the argument once, not at each use.
        Set(target) if program.passing == Passing::Name && is_parameter(program, &target) => {
            Some(format!(
                "set! assigns {}, which may hold an unevaluated expression",
                target.name.symbol
            ))
        }
        // The record type's definition would have to keep the old procedure, and define the new.
        Set(target) if is_of_local_record(program, &target) => Some(format!(
            "set! assigns {}, which belongs to a local record type",
            target.name.symbol
        )),
        // The terms of the run that was left have had that variable replaced by its value.
        Set(target) if may_be_replaced(program, &target) => Some(format!(
            "set! assigns {}, which the program itself never does",
            target.name.symbol
        )),

        Set(_) | Literal(_) | Template(_) | Define(_) | Record(_) => None,
        Check | Deferred | Refused(_) | Variable(_) | Delay { .. } | Stream => None,
        CaseLambda | LetValues(..) | DefineValues(_) | Control(_) | Defaults(_) => None,
        Match { .. } | PatternClause(_) | Guarded | For(_) | Again { .. } => None,
        Lambda { .. } | Call | Operator(_) | Let { .. } | Loop(_) | Sigma { .. } => None,
        If(_) | Cond | Case | Clause(_) | And(_) | Or(_) | Sequence { .. } => None,
        Program { .. } | ExpectError { .. } | Seeded | Monitored => None,
    }
}

/// Whether a tried expression's name may mean a local variable that substitution does not lift.
fn may_be_replaced(program: &Program, reference: &Reference) -> bool {
    let tree = &program.tree;
    let mut locals =
        tree.user_scopes().flat_map(|scope| &scope.variables).map(|&id| &tree.variables[id]);
    matches!(reference.address, Address::Search(_))
        && locals.any(|local| local.name.symbol == reference.name.symbol && !local.assigned)
}

fn is_of_local_record(program: &Program, reference: &Reference) -> bool {
    let mut procedures = program.tree.local_records().flat_map(|(_, record)| &record.procedures);
    procedures.any(|procedure| procedure.reference.binder == reference.binder)
}

fn is_parameter(program: &Program, reference: &Reference) -> bool {
    let is_local = matches!(reference.address, Address::Local { .. });
    is_local && reference.binder.is_some_and(|variable| !program.tree.variables[variable].defined)
}
