//! Sentences about looking up, defining and assigning variables.

use super::*;

impl Explainer<'_> {
    fn frame_of(&self, location: Location) -> FrameId {
        if let Location::Slot(frame, _) = location { frame } else { FrameId::GLOBAL }
    }

    pub(super) fn lookup(&self) -> String {
        let (name, value) = (self.name(), self.top_values(1)[0]);
        let found =
            sought(self.machine).map_or(FrameId::GLOBAL, |location| self.frame_of(location));
        let mut frame = self.viewer.frame_name(self.machine, found);
        if let Some(alias) =
            sought(self.machine).and_then(|at| self.viewer.alias_of(self.machine, at))
        {
            frame += &format!(", where it is shown as {alias},");
        }
        let missed: Vec<_> = self
            .machine
            .chain(self.machine.env())
            .take_while(|&frame| frame != found)
            .take(5)
            .collect();
        let missed: Vec<_> =
            missed.into_iter().map(|frame| self.viewer.frame_name(self.machine, frame)).collect();
        let path = match &missed[..] {
            [] => String::new(),
            [first, _, _, _, _] => format!("it is not in {first} or the frames between, but "),
            _ => format!("it is not in {}, but ", missed.join(" or ")),
        };
        match value {
            Value::Unassigned if self.model == Model::Subst => {
                let why = if found == FrameId::GLOBAL {
                    "no definition so far gives it one"
                } else {
                    "its definition comes later"
                };
                format!("Look for the value of {}: {why}", self.expression(self.redex.node))
            }
            Value::Unassigned if found == FrameId::GLOBAL => {
                format!("Look up {name}: no frame binds it")
            }
            Value::Unassigned => {
                format!("Look up {name}: its definition in {frame} has not run yet")
            }
            Value::Thunk(node, written_in) => {
                let is_static = self.machine.program().scoping == Scoping::Static;
                let place = if is_static {
                    self.viewer.frame_name(self.machine, written_in)
                } else {
                    self.here()
                };
                let expression = brief(self.viewer, self.machine, Model::Env, |reading| {
                    reading.closed(node, written_in)
                });
                format!(
                    "Look up {name}: {path}{frame} binds it to the unevaluated {expression}, so evaluate that in {place}"
                )
            }
            Value::Builtin(id) if self.machine.program().builtin(id).name.as_str() == name => {
                format!("Look up {name}: it is built in")
            }
            Value::Closure(_) => {
                format!(
                    "Look up {name}: {path}{frame} binds it to {}",
                    self.viewer.word(self.machine, value, Wording::Described(60))
                )
            }
            _ => format!("Look up {name}: {path}{frame} binds it to {}", self.show(value)),
        }
    }

    pub(super) fn definition(&self) -> String {
        let Kind::Record(record) = self.node.kind else {
            let value =
                self.viewer.word(self.machine, self.top_values(1)[0], Wording::Described(60));
            return format!(
                "Bind {} to {value} in the current frame, {}",
                self.name(),
                self.here()
            );
        };
        let names = self.tree.records[record]
            .procedures
            .iter()
            .map(|(each, _)| each.name.symbol.to_string());
        format!("Define {} in {}", some_of(names), self.here())
    }

    pub(super) fn assignment(&self) -> String {
        let Some(location) = sought(self.machine)
            .filter(|&location| self.machine.load(location) != Value::Unassigned)
        else {
            return format!("Try to assign {}, which has no value yet", self.name());
        };
        let change = format!("from {} to {}", self.show(self.machine.load(location)), self.top());
        match (self.model, self.machine.owner_at(location)) {
            (Model::Env, _) => format!(
                "Change {} in {} {change}",
                self.name(),
                self.viewer.frame_name(self.machine, self.frame_of(location))
            ),
            (_, Owner::Local(variable, number)) => {
                format!(
                    "Change the definition of {} {change}",
                    self.viewer.names.subscripted(self.tree.symbol_of(variable), number)
                )
            }
            _ => format!("Change the definition of {} {change}", self.name()),
        }
    }
}
