//! Sentences about looking up, defining and assigning variables.

use super::{Explainer, some_of};
use crate::machine::{FrameId, Generation, Location, Model, Sought, Value};
use crate::syntax::{NodeId, RecordId, Symbol};
use crate::view::Wording;

const DESCRIBED: Wording = Wording::Described(60);

impl Explainer<'_> {
    pub(super) fn lookup(&self, variable: Sought, value: Value) -> String {
        if let Value::Builtin(id, Generation::ONLY) = value
            && self.machine.program().builtin(id).name == variable.name
        {
            return format!("Look up {}: it is built in", variable.name);
        }
        // A term would show a procedure by its name, and "binds f to f" says nothing.
        let value = self.procedure_in_words(value).unwrap_or_else(|| self.show(value));
        format!("{} binds it to {value}", self.search(variable))
    }

    pub(super) fn lookup_of_argument(
        &self,
        variable: Sought,
        expression: NodeId,
        written_in: FrameId,
        evaluated_in: FrameId,
    ) -> String {
        let expression = self.subject().brief_expression(expression, written_in);
        if self.model == Model::Subst {
            let name = self.subject().name_of_variable(variable.location);
            return format!("Replace {name} by its definition, {expression}");
        }
        let search = self.search(variable);
        let place = self.frame_name(evaluated_in);
        format!("{search} binds it to the unevaluated {expression}, so evaluate that in {place}")
    }

    /// The start of a lookup's sentence, as in "Look up x: it is not in E2, but E1".
    fn search(&self, Sought { name, location }: Sought) -> String {
        const MOST_NAMED: usize = 4;
        let chain = self.machine.chain(self.machine.env());
        let passed = chain.take_while(|&frame| frame != location.frame()).take(MOST_NAMED + 1);
        let passed: Vec<_> = passed.map(|frame| self.frame_name(frame)).collect();
        let path = match &passed[..] {
            [] => String::new(),
            [only] => format!("it is not in {only}, but "),
            [first, ..] if passed.len() > MOST_NAMED => {
                format!("it is not in {first} or the frames between, but ")
            }
            [others @ .., last] => format!("it is not in {} or {last}, but ", others.join(", ")),
        };
        let frame = self.frame_name(location.frame());
        match self.viewer.alias_of(self.machine, location) {
            Some(alias) => format!("Look up {name}: {path}{frame}, where it is shown as {alias},"),
            None => format!("Look up {name}: {path}{frame}"),
        }
    }

    pub(super) fn replacement(&self, variable: Sought, value: Value) -> String {
        let name = self.subject().name_of_variable(variable.location);
        format!("Replace {name} by its value, {}", self.show(value))
    }

    pub(super) fn failed_lookup(&self, Sought { name, location }: Sought) -> String {
        let defined_name = || self.subject().name_of_variable(location);
        match (self.model, location) {
            (Model::Env, Location::Global(_)) => format!("Look up {name}: no frame binds it"),
            (Model::Env, Location::Slot(frame, _)) => {
                let frame = self.frame_name(frame);
                format!("Look up {name}: its definition in {frame} has not run yet")
            }
            (Model::Subst, Location::Global(_)) => {
                let name = defined_name();
                format!("Look for the value of {name}: no definition so far gives it one")
            }
            (Model::Subst, Location::Slot(..)) => {
                format!("Look for the value of {}: its definition comes later", defined_name())
            }
        }
    }

    pub(super) fn definition(&self, name: Symbol, value: Value, frame: FrameId) -> String {
        let frame = self.frame_name(frame);
        let words = self.procedure_in_words(value);
        let words = words.unwrap_or_else(|| self.viewer.word(self.machine, value, DESCRIBED));
        // These values end in the name of a frame of their own.
        if matches!(value, Value::Closure(_) | Value::Thunk(..)) {
            return format!("In the current frame, {frame}, bind {name} to {words}");
        }
        format!("Bind {name} to {words} in the current frame, {frame}")
    }

    pub(super) fn record_definition(&self, record: RecordId, frame: FrameId) -> String {
        let procedures = self.tree.records[record].procedures.iter();
        let names = procedures.map(|procedure| procedure.reference.name.symbol.to_string());
        format!("Define {} in {}", some_of(names), self.frame_name(frame))
    }

    pub(super) fn assignment(&self, variable: Sought, old: Value, new: Value) -> String {
        let Sought { name, location } = variable;
        let change = format!("from {} to {}", self.spoken(old), self.spoken(new));
        match self.model {
            Model::Env => {
                format!("Change {name} in {} {change}", self.frame_name(location.frame()))
            }
            Model::Subst => {
                let name = self.subject().name_of_variable(location);
                format!("Change the definition of {name} {change}")
            }
        }
    }
}
