//! Sentences about choosing what to evaluate next.

use super::Explainer;
use crate::machine::{Branch, Conditional, Connective, Decision, Test, Turn, Value};
use crate::syntax::{IfForm, NodeId};

/// The name of a form's rule. These names are part of the JSON, whatever the language.
pub(super) fn keyword(form: Conditional) -> &'static str {
    match form {
        Conditional::If(IfForm::If) => "if",
        Conditional::If(IfForm::When) => "when",
        Conditional::If(IfForm::Unless) => "unless",
        Conditional::Cond => "cond",
        Conditional::Connective(Connective::And) => "and",
        Conditional::Connective(Connective::Or) => "or",
    }
}

impl Explainer<'_> {
    /// "The test is 3, which counts as true, so …".
    pub(super) fn tested(&self, Test { value, is_true }: Test, outcome: &str) -> String {
        let shown = self.show(value);
        if let Value::Bool(_) = value {
            format!("The test is {shown}, so {outcome}")
        } else {
            format!("The test is {shown}, which counts as {is_true}, so {outcome}")
        }
    }

    pub(super) fn branch(&self, form: IfForm, test: Test, branch: Branch) -> String {
        let outcome = match branch {
            Branch::First(_) if form == IfForm::If => "take the first branch",
            Branch::First(_) => "evaluate the body",
            Branch::Second(_) => "take the second branch",
            Branch::Neither => "there is nothing to do",
        };
        self.tested(test, outcome)
    }

    pub(super) fn clause(&self, test: Test) -> String {
        self.tested(test, if test.is_true { "take this clause" } else { "drop this clause" })
    }

    pub(super) fn connective(&self, test: Test, decision: Decision) -> String {
        let outcome = match decision {
            Decision::GoesOn => "go on with the rest",
            Decision::SkipsTheRest => "that decides it, and the rest is skipped",
            Decision::IsLast => "that is the answer, as no part is left",
        };
        self.tested(test, outcome)
    }

    pub(super) fn case(&self, key: Value, clause: Option<NodeId>) -> String {
        let key = self.show(key);
        let Some(clause) = clause else { return format!("The key is {key}, so take no clause") };
        let clause = self.subject().brief_expression(clause, self.machine.env());
        format!("The key is {key}, so take the clause {clause}")
    }

    pub(super) fn turn(&self, turn: Turn) -> String {
        match turn {
            Turn::GoesOn { sequences: 1 } => {
                "Take one turn with the first item, and leave a loop over the rest".into()
            }
            Turn::GoesOn { .. } => {
                "Take one turn with the first item of each sequence, and leave a loop over the rest"
                    .into()
            }
            Turn::RunsOut(sequence) => {
                format!("{} has no item, so the loop ends", self.show(sequence))
            }
            Turn::Decided(value) => {
                format!("The last turn gave {}, so the loop ends", self.show(value))
            }
            Turn::Fails(value) => format!("Try to loop over {}", self.show(value)),
        }
    }

    pub(super) fn discarding(&self, value: Value) -> String {
        format!("Drop {}, the value of a statement, and go on with the rest", self.show(value))
    }
}
