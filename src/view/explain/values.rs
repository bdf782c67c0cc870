//! Sentences about built-ins, choices and sums.

use super::*;
use crate::machine::arithmetic::Operation::*;

impl Explainer<'_> {
    pub(super) fn builtin(&self) -> String {
        let (id, operands) = match (self.node.kind, self.operands()) {
            (Kind::Operator(id), operands) => (id, operands),
            (_, [Value::Builtin(id), operands @ ..]) => (*id, operands),
            _ => return String::new(),
        };
        let builtin = self.machine.program().builtin(id);
        let name = builtin.shown_as;
        match (builtin.operation, operands) {
            (Some(Add), [_, _, ..]) => format!("Add {}", self.all(operands)),
            (Some(Subtract), &[a, b]) => format!("Subtract {} from {}", self.show(b), self.show(a)),
            (Some(Multiply), &[a, b]) => format!("Multiply {} by {}", self.show(a), self.show(b)),
            (Some(Divide | FloorQuotient), &[a, b]) => {
                format!("Divide {} by {}", self.show(a), self.show(b))
            }
            (Some(FloorRemainder), &[a, b]) => {
                format!("Take the remainder of {} divided by {}", self.show(a), self.show(b))
            }
            (_, []) => format!("Apply {name} to no arguments"),
            _ if !builtin.rewrites.is_empty()
                && operands.iter().any(|value| value.is_procedure()) =>
            {
                format!("Unfold {name} once on {}", self.all(operands))
            }
            _ => format!("Apply {name} to {}", self.all(operands)),
        }
    }

    pub(super) fn branch(&self) -> (&'static str, String) {
        let (value, shown) = (self.top_values(1)[0], self.top());
        let name = match self.node.kind {
            Kind::If(IfForm::If) => "if",
            Kind::If(IfForm::When) => "when",
            Kind::If(IfForm::Unless) => "unless",
            Kind::Cond => "cond",
            Kind::Case => "case",
            Kind::And => "and",
            Kind::Or => "or",
            _ => return ("check", format!("An error was expected, but the value is {shown}")),
        };
        let Some(is_true) = self
            .machine
            .program()
            .truth
            .of(value)
            .or((self.node.kind == Kind::Case).then_some(true))
        else {
            return (name, format!("Try to use {shown} as a condition"));
        };
        let test = match value {
            Value::Bool(_) => format!("The test is {shown}"),
            _ => format!("The test is {shown}, which counts as {is_true}"),
        };
        let outcome = match (self.node.kind, is_true) {
            (Kind::Case, _) => {
                let clause = self
                    .machine
                    .matching_clause(self.node, value)
                    .map(|clause| self.expression(clause));
                return (
                    name,
                    format!(
                        "The key is {shown}, so take {}",
                        clause.map_or("no clause".into(), |it| format!("the clause {it}"))
                    ),
                );
            }
            (Kind::If(IfForm::If), true) => "take the first branch",
            (Kind::If(IfForm::If), false) if self.node.children.len() > 2 => {
                "take the second branch"
            }
            (Kind::If(form), _) if is_true == (form != IfForm::Unless) => "evaluate the body",
            (Kind::If(_), _) => "there is nothing to do",
            (Kind::Cond, true) => "take this clause",
            (Kind::Cond, false) => "drop this clause",
            (kind, _) if is_true == (kind == Kind::And) => "go on with the rest",
            _ => "that decides it, and the rest is skipped",
        };
        (name, format!("{test}, so {outcome}"))
    }

    pub(super) fn sum(&self) -> (&'static str, String) {
        let values = self.machine.values();
        let Some(scope) = self.tree.scope_of(self.redex.node) else { return ("", String::new()) };
        let index = self.binder(scope.variables[0]);
        let term = |which: &str, at: Value| match self.model {
            Model::Env => format!(
                "Start the {which} term: {}",
                self.bindings(scope, &[at], self.machine.env())
            ),
            Model::Subst => format!(
                "Split off the {which} term, replacing {index} by {} in the body",
                self.show(at)
            ),
        };
        match (self.redex.rule, self.top_values(2)) {
            (Rule::EmptySum, &[from, to]) => (
                "sigma",
                format!(
                    "No {index} lies from {} to {}, so the sum is 0",
                    self.show(from),
                    self.show(to)
                ),
            ),
            (Rule::FirstTerm, &[from, _]) => ("sigma", term("first", from)),
            (Rule::NextTerm, _) => ("sigma", term("next", Sum::ending(values).at)),
            (Rule::FinishSum, _) => {
                let sum = Sum::ending(values);
                (
                    "sum done",
                    format!(
                        "The last term, for {index} = {}, is in, so the sum is {}",
                        self.show(sum.to),
                        self.show(sum.total)
                    ),
                )
            }
            _ => {
                let total = self.show(Sum::ending(&values[..values.len() - 1]).total);
                ("add term", format!("Add the term {} to the sum so far, {total}", self.top()))
            }
        }
    }
}
