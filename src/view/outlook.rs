//! What happens next in a state: a step, or the end of the run.

use std::rc::Rc;

use super::explain::{Explanation, explain};
use super::read_back::Renamed;
use super::{Detail, Viewer};
use crate::machine::{Halt, MAX_PRINTED, Machine, Model, Report, Step, Value};
use crate::syntax::{Diagnostic, Span};

#[derive(Clone)]
pub enum Outlook {
    Step { rule: &'static str, explanation: String, redex: Span },
    Value(Answer),
    Error(Rc<Diagnostic>),
}

/// The value of a finished run.
#[derive(Clone)]
pub struct Answer {
    pub text: String,
    /// Whether the answer is the unspecified value, which is not worth announcing.
    pub is_void: bool,
}

/// Where the next step, or the one that failed, stands in the user's source.
pub fn redex_span(machine: &Machine) -> Option<Span> {
    let site = machine.site(machine.control()?.node, machine.env());
    Some(machine.program().tree.nodes[site].span)
}

impl Viewer {
    /// What happens next. The machine is mutable only to preview a step, and is left as it was.
    pub fn outlook(&self, machine: &mut Machine, model: Model, detail: Detail) -> Outlook {
        if let Some(Halt::Failed(error)) = machine.halt() {
            return Outlook::Error(error.clone());
        }
        let Some(redex) = redex_span(machine) else {
            return Outlook::Value(self.answer(machine, detail));
        };
        match machine.preview() {
            Ok(report) => {
                let Explanation { rule, sentence } =
                    self.explanation(machine, model, detail, &report);
                let explanation = format!("{sentence}{}.", self.origin_in_macro(machine));
                Outlook::Step { rule, explanation, redex }
            }
            Err(internal_error) => Outlook::Error(internal_error.diagnostic.into()),
        }
    }

    /// " (from the macro m)" if the redex comes from a macro's template, and otherwise "".
    fn origin_in_macro(&self, machine: &Machine) -> String {
        let site = machine.control().map(|control| machine.site(control.node, machine.env()));
        let template = site.and_then(|site| self.loaded.tree().macros.templates.get(&site));
        template
            .map_or(String::new(), |template| format!(" (from the macro {})", template.of_macro))
    }

    fn answer(&self, machine: &Machine, detail: Detail) -> Answer {
        if machine.answer() == Value::Void {
            return Answer { text: self.void_text(machine), is_void: true };
        }
        let limit = match detail {
            Detail::Full => MAX_PRINTED,
            Detail::Screen => 2000,
        };
        Answer { text: machine.inspector().write(machine.answer(), limit), is_void: false }
    }

    fn explanation(
        &self,
        machine: &mut Machine,
        model: Model,
        detail: Detail,
        report: &Report,
    ) -> Explanation {
        // Finding what is renamed means reading the whole term, which few programs need.
        if model == Model::Env || !self.names.may_need_renaming() {
            return explain(self.subject(machine, model), report, &[]);
        }
        let substitutes =
            matches!(report.step, Step::Call { .. } | Step::Bind { .. } | Step::StartLoop { .. });
        let is_binder = machine
            .control()
            .is_some_and(|control| self.loaded.tree().scope_of(control.node).is_some());
        let renamed = if substitutes || is_binder { self.renamed(machine, detail) } else { vec![] };

        let mut explanation = explain(self.subject(machine, model), report, &renamed);
        if substitutes {
            explanation.sentence += &self.renamings_of_next_step(machine, detail, &renamed);
        }
        explanation
    }

    fn renamed(&self, machine: &Machine, detail: Detail) -> Vec<Renamed> {
        self.subject(machine, Model::Subst).read(detail, None).renamed
    }

    /// The clauses that say which binders the next step renames. Renaming belongs to read-back, so
    /// the machine cannot report it. It is found by reading the next state and comparing.
    fn renamings_of_next_step(
        &self,
        machine: &mut Machine,
        detail: Detail,
        before: &[Renamed],
    ) -> String {
        const MOST: usize = 3;
        let saved = machine.snapshot();
        machine.step(Model::Subst, &mut ());
        let mut after = self.renamed(machine, detail);
        machine.restore(&saved);

        after.retain(|new| before.iter().all(|old| old.variable != new.variable));
        after.dedup_by_key(|renamed| renamed.variable);
        let clause = |Renamed { variable, fresh }: &Renamed| {
            let name = self.loaded.tree().symbol_of(*variable);
            format!(
                ", renaming the inner {name} to {fresh} so that it does not capture the outer {name}"
            )
        };
        after.iter().take(MOST).map(clause).collect()
    }
}
