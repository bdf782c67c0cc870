//! What a program's text says that it may do. No feature changes the answer: features decide how
//! states are written, and spare work for the programs that lack them.

use std::collections::BTreeSet;

use super::{Action, Builtin, Data, Effect, ListNotation, Operator, Program};
use crate::syntax::{
    BuiltinId, ControlForm, Datum, Kind, NodeId, Reach, RecordOperation, VariableId,
};

#[derive(Clone, Default)]
pub struct Features {
    pub changes: BTreeSet<Data>,
    /// The kinds of data whose identity the program may compare.
    pub compares: BTreeSet<Data>,
    /// Whether the program has control forms or operators, such as `guard` or `call/cc`.
    pub has_control: bool,
    /// Whether an expression may be given a value more than once.
    pub has_continuations: bool,
    pub has_cons_stream: bool,
    pub has_checks: bool,
    pub has_eval: bool,
    /// The built-ins that are control operators, so that a raise need not search all the others.
    pub(super) operators: Vec<(Operator, BuiltinId)>,
}

impl Program {
    /// Finds the features of the whole program.
    pub fn find_features(&mut self) {
        self.features =
            Features { has_checks: !self.tree.signatures.is_empty(), ..Features::default() };
        for (id, builtin) in (0..).map(BuiltinId).zip(&self.builtins) {
            if let Action::Control(operator) = builtin.action {
                self.features.operators.push((operator, id));
            }
        }
        self.add_features(&Vec::from_iter(self.tree.walk()));
    }

    /// Adds the features of `nodes`, among which each parent comes just before its first child.
    pub fn add_features(&mut self, nodes: &[NodeId]) {
        self.features = Features::with(std::mem::take(&mut self.features), self, nodes);
        if self.features.changes.contains(&Data::Pair) && self.lists == ListNotation::Quoted {
            self.lists = ListNotation::Calls;
        }
    }
}

impl Features {
    fn with(mut features: Features, program: &Program, nodes: &[NodeId]) -> Features {
        let tree = &program.tree;
        let procedures = tree.records.iter().flat_map(|record| &record.procedures);
        let setters: BTreeSet<VariableId> = procedures
            .filter(|each| matches!(each.operation, RecordOperation::Set(_)))
            .filter_map(|each| each.reference.binder)
            .collect();

        let mut harmless_operator = None;
        for &id in nodes {
            let kind = tree.nodes[id].kind;
            if compares_with_atom(program, id) {
                harmless_operator = tree.nodes[id].children.first().copied();
            }
            if harmless_operator == Some(id) {
                continue;
            }
            features.has_cons_stream |= matches!(kind, Kind::Stream);
            features.has_checks |= matches!(kind, Kind::Check);
            if let Kind::Control(form) = kind {
                features.has_control = true;
                features.has_continuations |=
                    matches!(form, ControlForm::Amb | ControlForm::Capture(Reach::Anywhere));
            }
            let Kind::Variable(reference) = kind else { continue };
            if let Some(variable) = reference.binder {
                features.changes.extend(setters.contains(&variable).then_some(Data::Record));
            } else if let Some(id) = reference.global().and_then(|it| program.initial_builtin(it)) {
                features.add_those_of(program, program.builtin(id));
            }
        }
        features
    }

    fn add_those_of(&mut self, program: &Program, builtin: &Builtin) {
        if let Effect::Mutates(data) = builtin.effect {
            self.changes.insert(data);
        }
        if matches!(builtin.effect, Effect::ComparesIdentity | Effect::MakesIdentityTable) {
            use Data::{Pair, Procedure, Record, Text, Vector};
            self.compares.extend([Pair, Vector, Text, Record, Procedure]);
        } else if matches!(builtin.effect, Effect::ComparesParts | Effect::MakesTable)
            && program.tree.records.iter().any(|record| !record.is_transparent)
        {
            self.compares.insert(Data::Record);
        }
        self.has_eval |= matches!(builtin.action, Action::Evaluate(_));
        let is_about_values =
            matches!(builtin.action, Action::Control(Operator::Values | Operator::CallWithValues));
        self.has_control |= builtin.effect == Effect::Controls && !is_about_values;
        self.has_continuations |= matches!(
            builtin.action,
            Action::Control(Operator::CallWithContinuation(Reach::Anywhere))
        );
    }
}

/// Whether `call` is like `(eq? x 'leaf)`, which tells no two objects apart.
fn compares_with_atom(program: &Program, call: NodeId) -> bool {
    let tree = &program.tree;
    let Some(operator) = tree.operator_variable(call) else { return false };
    let Some(id) = operator.global().and_then(|it| program.initial_builtin(it)) else {
        return false;
    };
    let is_atom = |&operand: &NodeId| {
        let Kind::Literal(constant) = tree.nodes[operand].kind else { return false };
        let datum = &tree.constants[constant];
        *datum == Datum::NIL
            || !matches!(datum, Datum::List(..) | Datum::Vector(_) | Datum::Text(_))
    };
    program.builtin(id).effect == Effect::ComparesIdentity
        && tree.nodes[call].children[1..].iter().take(2).any(is_atom)
}
