//! Machine state → plain data: terms, explanations, frames, sums and the diagram.
//! Every view is windowed, so its cost does not grow with the run.

mod calls;
mod data;
mod definitions;
mod explain;
mod frames;
pub mod graph;
mod json;
mod last_step;
mod names;
mod obstacle;
mod read_back;
mod stack_term;
mod sums;

use std::rc::Rc;

pub use calls::{Level, levels};
pub use frames::{Binding, FrameView, Lookup, Wording};
pub use json::to_json;
pub use last_step::LastStep;
pub use read_back::Detail;
use read_back::Mention;
pub use sums::{SumView, sums};

use crate::lang::{Loaded, Note, Printer, Term, notes};
use crate::machine::{Halt, MAX_PRINTED, Machine, Model, Owner, Rule, Value};
use crate::syntax::{Diagnostic, Span, VariableId};

/// What is worked out once for all the views of one program.
pub struct Viewer {
    pub loaded: Loaded,
    pub notes: Vec<Note>,
    /// Why substitution cannot tell the truth about this program, if it cannot.
    pub obstacle: Option<Diagnostic>,
    names: names::FreshNames,
}

/// The program as it stands in one model.
#[derive(Clone, Default)]
pub struct Terms {
    pub definitions: Vec<Printer>,
    pub term: Printer,
}

/// What happens next in a state.
#[derive(Clone)]
pub enum Outlook {
    Step { rule: &'static str, explanation: String, redex: Span },
    Value(String),
    Error(Rc<Diagnostic>),
}

/// Where the next step, or the one that failed, stands in the user's source.
pub fn redex_span(machine: &Machine) -> Option<Span> {
    let site = machine.site(machine.redex()?.node, machine.env());
    Some(machine.program().tree.nodes[site].span)
}

impl Viewer {
    pub fn new(loaded: Loaded) -> Viewer {
        Viewer {
            notes: notes(&loaded),
            obstacle: obstacle::find(&loaded),
            names: names::FreshNames::new(&loaded),
            loaded,
        }
    }

    /// Refuses a model that cannot show this program.
    pub fn require(&self, model: Model) -> Result<(), Diagnostic> {
        match &self.obstacle {
            Some(obstacle) if model == Model::Subst => Err(obstacle.clone()),
            _ => Ok(()),
        }
    }

    pub fn terms(
        &self,
        machine: &Machine,
        model: Model,
        detail: Detail,
        last_step: &LastStep,
    ) -> Terms {
        let board = read_back::board(self, machine, model, detail, last_step.produced);
        let (language, program) = (self.loaded.language, &**machine.program());
        let count = board.definitions.len();
        let definition = |(index, term): (usize, &Term)| {
            let mut out = Printer::default();
            language.print_definition(program, term, (index, count), &mut out);
            out
        };
        let mut term = Printer::default();
        term.text(if board.is_cut { "… " } else { "" });
        language.print(program, &board.term, &mut term);
        term.text(if board.is_cut { " …" } else { "" });
        Terms { definitions: board.definitions.iter().enumerate().map(definition).collect(), term }
    }

    /// The machine is left as it was; it is borrowed to look one step ahead.
    pub fn outlook(&self, machine: &mut Machine, model: Model, detail: Detail) -> Outlook {
        match (machine.halt(), machine.redex()) {
            (Some(Halt::Failed(diagnostic)), _) => Outlook::Error(diagnostic.clone()),
            (None, Some(redex)) => {
                let substitutes = matches!(redex.rule, Rule::Call | Rule::Bind | Rule::StartLoop);
                let is_binder = self.loaded.tree().nodes[redex.node].scope.is_some();
                let may_rename = model == Model::Subst && self.names.may_capture();
                let renamed = match may_rename && (substitutes || is_binder) {
                    true => read_back::board(self, machine, model, detail, None).renamed,
                    false => vec![],
                };
                let (rule, mut explanation) = explain::step(self, machine, model, redex, &renamed);
                if may_rename && substitutes {
                    explanation += &self.renamings_of_next_step(machine, detail, &renamed);
                }
                let site = machine.site(redex.node, machine.env());
                Outlook::Step {
                    rule,
                    explanation: explanation + ".",
                    redex: self.loaded.tree().nodes[site].span,
                }
            }
            _ if machine.answer() == Value::Void => Outlook::Value(self.void_text(machine)),
            _ => {
                let limit = if detail == Detail::Full { MAX_PRINTED } else { 2000 };
                Outlook::Value(machine.inspector().write(machine.answer(), limit))
            }
        }
    }

    fn void_text(&self, machine: &Machine) -> String {
        read_back::brief_value(self, machine, Model::Env, Value::Void)
    }

    fn renamings_of_next_step(
        &self,
        machine: &mut Machine,
        detail: Detail,
        old: &[(VariableId, String)],
    ) -> String {
        let saved = machine.snapshot();
        machine.step(Model::Subst, &mut ());
        let mut new = read_back::board(self, machine, Model::Subst, detail, None).renamed;
        machine.restore(&saved);
        new.retain(|(variable, _)| old.iter().all(|(other, _)| other != variable));
        new.dedup_by_key(|(variable, _)| *variable);
        let clause = |(variable, fresh): &(_, String)| {
            let name = self.loaded.tree().symbol_of(*variable);
            format!(
                ", renaming the inner {name} to {fresh} so that it does not capture the outer {name}"
            )
        };
        new.iter().take(3).map(clause).collect()
    }

    /// The value of a lifted or hidden variable that substitution shows under `name`.
    pub fn value_shown_as(&self, machine: &Machine, name: &str) -> Option<Value> {
        let tree = self.loaded.tree();
        let mentions = self
            .obstacle
            .is_none()
            .then(|| read_back::board(self, machine, Model::Subst, Detail::Full, None).mentions)?;
        let value = mentions.into_iter().find_map(|mention| match mention {
            Mention::Lifted(Owner::Local(variable, number), value) => {
                (self.names.subscripted(tree.symbol_of(variable), number) == name).then_some(value)
            }
            Mention::Global(id) => {
                (self.names.alias(id) == Some(name)).then(|| machine.heap().global(id))
            }
            _ => None,
        });
        value.filter(|&value| value != Value::Unassigned)
    }

    /// The caption for a state: that of an expression just reached, or else of the innermost
    /// one around the redex.
    pub fn note(&self, outlook: &Outlook, last_step: &LastStep) -> Option<&str> {
        if self.notes.is_empty() {
            return None;
        }
        let span_of = |note: &Note| self.loaded.tree().nodes[note.node].span;
        let reached = last_step
            .reached
            .iter()
            .rev()
            .find_map(|&node| self.notes.iter().find(|note| note.node == node));
        let around = || match outlook {
            Outlook::Step { redex, .. } => {
                self.notes.iter().rfind(|note| span_of(note).covers(*redex))
            }
            _ => None,
        };
        reached.or_else(around).map(|note| note.text.as_str())
    }
}
