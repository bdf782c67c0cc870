//! The check at the boundary between a module of R5RS or SICP and a module of Racket.
//! `../expand/foreign_lists.rs` says why there is one, and puts it in place.

use crate::machine::{Class, Monitor, Monitored, Obligation, Outcome, Value};
use crate::syntax::{Diagnostic, Kind, NodeId, Tree};

/// The monitored variable, if the obligation is that of a boundary.
pub fn variable(tree: &Tree, obligation: Obligation) -> Option<NodeId> {
    let Value::Thunk(node, _) = obligation.contract else { return None };
    (tree.nodes[node].kind == Kind::Monitored).then_some(node)
}

/// Lets an atom cross, wraps a procedure, and refuses whatever could hold a list.
pub fn check_value(monitor: &mut Monitor, obligation: Obligation, value: Value) -> Outcome<Value> {
    use Value::{Bool, Char, Nil, Singleton, Symbol, Text, Void};
    match value {
        Void | Nil | Bool(_) | Char(_) | Symbol(_) | Singleton(_) | Text(_) => Ok(value),
        _ if value.is_number() => Ok(value),
        _ if value.is_procedure() => {
            Ok(monitor.heap().add_monitored(Monitored { obligation, procedure: value }))
        }
        Value::Object(Class::Values, _) => {
            let mut values = monitor.heap().unbundle(value);
            check_arguments(monitor, obligation, &mut values)?;
            Ok(monitor.heap().bundle(&values))
        }
        _ => {
            let tree = &monitor.program.tree;
            let name = variable(tree, obligation).map(|it| tree.sources.text(tree.nodes[it].span));
            let (name, value) = (name.unwrap_or_default(), monitor.inspector().brief(value));
            let what =
                format!("passing {value} between R5RS or SICP and Racket, by way of {name},");
            let help = "their lists are different types: give both files the same #lang line";
            Err(Diagnostic::unsupported(&what).help(help).into())
        }
    }
}

pub fn check_arguments(
    monitor: &mut Monitor,
    obligation: Obligation,
    arguments: &mut [Value],
) -> Outcome<Option<Obligation>> {
    for argument in arguments {
        *argument = check_value(monitor, obligation, *argument)?;
    }
    Ok(Some(obligation))
}
