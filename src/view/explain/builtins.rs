//! Sentences about built-ins, and about making data.

use super::{Explainer, some_of};
use crate::machine::arithmetic::Operation;
use crate::machine::{Arguments, FrameId, Operands, Value};
use crate::syntax::{BuiltinId, NodeId};

impl Explainer<'_> {
    pub(super) fn application(&self, builtin: BuiltinId, arguments: Operands) -> String {
        let builtin = self.machine.program().builtin(builtin);
        let arguments = self.machine.values(arguments);
        if let Some(operation) = builtin.operation
            && let Some(sentence) = self.arithmetic(operation, arguments)
        {
            return sentence;
        }
        let name = builtin.shown_as;
        let show = |values: &[Value]| self.show_all(values);
        if let Some(sentence) =
            self.viewer.loaded.language.sentence_for(name.as_str(), arguments, &show)
        {
            return sentence;
        }
        if arguments.is_empty() {
            return format!("Apply {name} to no arguments");
        }
        // "Unfold" is kept for `map` and its kin, which a course presents as unfolding.
        if self.report.is_unfolding && arguments.iter().any(|value| value.is_procedure()) {
            return format!("Unfold {name} once on {}", self.arguments(arguments));
        }
        format!("Apply {name} to {}", self.arguments(arguments))
    }

    pub(super) fn call_of_derived(&self, parts: Operands) -> String {
        let procedure = self.show(self.machine.values(parts)[0]);
        match self.machine.values(parts.skip(1)) {
            [] => format!("Unfold {procedure} on no arguments"),
            arguments => format!("Unfold {procedure} on {}", self.arguments(arguments)),
        }
    }

    fn arguments(&self, operands: &[Value]) -> String {
        let Arguments { positional, named } = Arguments::of(operands);
        if named.is_empty() {
            return self.show_all(operands);
        }
        let named = named.iter().map(|&(keyword, value)| format!("{keyword} {}", self.show(value)));
        format!("{}, with {}", self.show_all(&positional), some_of(named))
    }

    /// The everyday words for an operation, if there are any for this number of arguments.
    fn arithmetic(&self, operation: Operation, arguments: &[Value]) -> Option<String> {
        if operation == Operation::Add && arguments.len() > 2 {
            return Some(format!("Add {}", self.show_all(arguments)));
        }
        let &[a, b] = arguments else { return None };
        let [a, b] = [a, b].map(|value| self.show(value));
        Some(match operation {
            Operation::Add => format!("Add {a} and {b}"),
            Operation::Subtract => format!("Subtract {b} from {a}"),
            Operation::Multiply => format!("Multiply {a} by {b}"),
            Operation::Divide | Operation::Quotient | Operation::FloorQuotient => {
                format!("Divide {a} by {b}")
            }
            Operation::Remainder | Operation::FloorRemainder => {
                format!("Take the remainder of {a} divided by {b}")
            }
        })
    }

    pub(super) fn filling(&self, values: Operands) -> String {
        format!("Fill the quasi-quotation with {}", self.show_all(self.machine.values(values)))
    }

    pub(super) fn promise(&self, expression: NodeId, frame: FrameId) -> String {
        let expression = self.subject().brief_expression(expression, frame);
        format!("Make a promise to evaluate {expression} later, in {}", self.frame_name(frame))
    }
}
