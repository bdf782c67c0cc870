//! The name of each step, and one sentence about it.
//!
//! A sentence puts the machine's own report of the step into words. It decides nothing: which
//! branch is taken, or which frame is the parent, is in the report.

mod builtins;
mod choices;
mod control;
mod frames;
mod patterns;
mod sums;
mod variables;

use super::Viewer;
use super::read_back::{Renamed, StateInModel};
use crate::machine::{Conditional, FrameId, Machine, Model, Report, Sought, Step, Stuck, Value};
use crate::syntax::text::{self, listed};
use crate::syntax::{Tree, VariableId};

pub struct Explanation {
    pub rule: &'static str,
    /// The sentence, without its full stop.
    pub sentence: String,
}

/// Words a step. `subject` is the state before it, and `renamed` the binders that its term renames.
pub(super) fn explain(subject: StateInModel, report: &Report, renamed: &[Renamed]) -> Explanation {
    let StateInModel { viewer, machine, model, .. } = subject;
    let explainer =
        Explainer { viewer, machine, tree: &machine.program().tree, model, report, renamed };
    let (rule, sentence) = explainer.explain();
    Explanation { rule, sentence }
}

struct Explainer<'a> {
    viewer: &'a Viewer,
    machine: &'a Machine,
    tree: &'a Tree,
    model: Model,
    report: &'a Report,
    renamed: &'a [Renamed],
}

impl Explainer<'_> {
    /// The name of the rule, and the sentence.
    fn explain(&self) -> (&'static str, String) {
        match self.report.step {
            Step::LookUp { variable, value } => match self.model {
                Model::Env => ("look up", self.lookup(variable, value)),
                Model::Subst => ("defined name", self.replacement(variable, value)),
            },
            Step::EvaluateArgument { variable, expression, written_in, evaluated_in } => {
                ("look up", self.lookup_of_argument(variable, expression, written_in, evaluated_in))
            }
            Step::Define { name, value, frame } => ("define", self.definition(name, value, frame)),
            Step::DefineRecord { record, frame } => {
                ("define", self.record_definition(record, frame))
            }
            Step::Assign { variable, old, new } => ("set!", self.assignment(variable, old, new)),

            Step::MakeProcedure { scope, remembers } => {
                ("make procedure", self.procedure(scope, remembers))
            }
            Step::Call { callee, arguments, frame } => {
                ("call", self.call(callee, arguments, frame))
            }
            Step::ApplyInPart { parts, missing } => {
                ("make procedure", self.partial_call(parts, missing))
            }
            Step::AddDefault { callee, parameter, default, frame } => {
                ("default", self.default(callee, parameter, default, frame))
            }
            Step::CallDerived { parts } => ("built-in", self.call_of_derived(parts)),
            Step::Bind { values, frame } => (self.keyword(frame), self.binding(values, frame)),
            Step::StartLoop { frame } => (self.keyword(frame), self.start_of_loop(frame)),
            Step::Turn(turn) => ("for", self.turn(turn)),
            Step::StartProgram { frame } => ("program", self.start_of_program(frame)),
            Step::Return { kind, value, out_of, to } => {
                ("return", self.leaving(kind, value, out_of, to))
            }

            Step::Apply { builtin, arguments } => {
                ("built-in", self.application(builtin, arguments))
            }
            Step::FillTemplate { values } => ("quasi-quote", self.filling(values)),
            Step::Delay { expression, frame } => ("delay", self.promise(expression, frame)),

            Step::If { form, test, branch } => {
                (choices::keyword(Conditional::If(form)), self.branch(form, test, branch))
            }
            Step::Cond { test } => ("cond", self.clause(test)),
            Step::Case { key, clause } => ("case", self.case(key, clause)),
            Step::Match { clause, frame } => ("match", self.matching(clause, frame)),
            Step::FailInPattern { clause } => {
                ("match", format!("Try the pattern {}", self.patterns(clause)))
            }
            Step::Guard { test } => ("match", self.guard(test)),
            Step::Connective { connective, test, decision } => (
                choices::keyword(Conditional::Connective(connective)),
                self.connective(test, decision),
            ),
            Step::Discard { value } => ("begin", self.discarding(value)),
            Step::Simplify => {
                ("simplify", "Nothing is left to choose between, so keep what remains".into())
            }

            Step::Receive { formals, values, frame } => {
                (self.keyword(frame), self.reception(formals, values, frame))
            }
            Step::DefineValues { formals, value, frame } => {
                ("define", self.definition_of_values(formals, value, frame))
            }
            Step::Capture { receiver } => ("capture", self.capture(receiver)),
            Step::Jump { values, to, detour } => ("jump", self.jump(values, to, detour)),
            Step::Raise { value, catcher, detour } => ("raise", self.raise(value, catcher, detour)),
            Step::Enclose { operator } => self.enclosure(operator),
            Step::Enter { form, values } => self.entering(form, values),
            Step::Leave { extent, node, value } => self.leaving_extent(extent, node, value),
            Step::Proceed { resumption, value } => self.resumption(resumption, value),
            Step::CheckContract => ("contract", "Check the contract".into()),
            Step::ReadParameter { value, set_by } => {
                ("parameter", self.parameter_value(value, set_by))
            }
            Step::SetParameter { old, new } => (
                "parameter",
                format!("Change the parameter from {} to {}", self.show(old), self.show(new)),
            ),
            Step::Choose { alternative, others } => ("amb", self.choice(alternative, others)),
            Step::Backtrack { to } => ("amb", self.backtracking(to)),

            Step::EmptySum { index, from, to } => ("sigma", self.empty_sum(index, from, to)),
            Step::StartTerm { index, at, finished, frame } => {
                ("sigma", self.term(index, at, finished, frame))
            }
            Step::AddTerm { term, so_far } => ("add term", self.addition(term, so_far)),
            Step::FinishSum { index, last, total } => {
                ("sum done", self.finished_sum(index, last, total))
            }

            Step::Stuck(why) => self.attempt(why),
        }
    }

    /// What a step that fails was trying to do. Its error follows in the next state.
    fn attempt(&self, why: Stuck) -> (&'static str, String) {
        let arguments = |count| text::counted(count, "argument");
        match why {
            Stuck::Unbound(variable) => ("look up", self.failed_lookup(variable)),
            Stuck::AssignUnbound(Sought { name, .. }) => {
                ("set!", format!("Try to assign {name}, which has no value yet"))
            }
            Stuck::NotAProcedure { operator } => {
                ("call", format!("Try to call {}, which is not a procedure", self.show(operator)))
            }
            Stuck::WrongCount { callee, given } => (
                "call",
                format!("Try to call {} on {}", self.callee_name(callee), arguments(given)),
            ),
            Stuck::UnknownKeyword { callee, keyword } => {
                ("call", format!("Try to call {} with {keyword}", self.callee_name(callee)))
            }
            Stuck::MissingKeyword { callee, keyword } => {
                ("call", format!("Try to call {} without {keyword}", self.callee_name(callee)))
            }
            Stuck::WrongValues { given, .. } => {
                ("values", format!("Try to pass on {}", text::counted(given, "value")))
            }
            Stuck::LateEscape | Stuck::JumpFromTrial => {
                ("jump", "Try to call the continuation".into())
            }
            Stuck::NotAParameter { value } => {
                ("parameterize", format!("Try to use {} as a parameter", self.show(value)))
            }
            Stuck::Misapplied { parts } => {
                ("call", format!("Try to call it on {}", arguments(parts.len() - 1)))
            }
            Stuck::WrongProgramCount { expected, given } => {
                ("program", format!("The program needs {}, and has {given}", arguments(expected)))
            }
            Stuck::NotACondition { form, value } => {
                (choices::keyword(form), format!("Try to use {} as a condition", self.show(value)))
            }
            Stuck::NoMatch { .. } => ("match", self.no_match()),
            Stuck::MissedError { value, .. } => {
                ("check", format!("An error was expected, but the value is {}", self.show(value)))
            }
            Stuck::Refused(refusal) => match self.tree.refusals[refusal].head {
                Some(head) => ("refuse", format!("Try to evaluate this {head}")),
                None => ("refuse", "Try to evaluate this".into()),
            },
        }
    }

    fn subject(&self) -> StateInModel<'_> {
        self.viewer.subject(self.machine, self.model)
    }

    /// A value, as the term shows it.
    fn show(&self, value: Value) -> String {
        self.subject().brief_value(value)
    }

    fn show_all(&self, values: &[Value]) -> String {
        some_of(values.iter().map(|&value| self.show(value)))
    }

    /// A binder, as the term shows it.
    fn binder(&self, variable: VariableId) -> &str {
        match self.renamed.iter().find(|renamed| renamed.variable == variable) {
            Some(renamed) => &renamed.fresh,
            None => self.tree.symbol_of(variable).as_str(),
        }
    }

    fn frame_name(&self, frame: FrameId) -> String {
        self.viewer.frame_name(self.machine, frame)
    }
}

/// The first few of `items`, in words.
fn some_of(items: impl ExactSizeIterator<Item = String>) -> String {
    const MOST: usize = 6;
    let left_out = items.len().saturating_sub(MOST);
    let mut shown: Vec<_> = items.take(MOST).collect();
    if left_out > 0 {
        shown.push(format!("{left_out} more"));
    }
    listed(&shown)
}
