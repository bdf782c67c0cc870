//! The error that a program gets when no rule applies.

use super::{
    ANY, Arity, Cause, Fault, Location, Machine, Outcome, Probe, Sought, Step, Stuck, fault,
};
use crate::syntax::{Diagnostic, Kind, text};

impl Machine {
    /// Reports that no rule applies, and gives the error.
    #[cold]
    pub(super) fn stuck<T>(&self, why: Stuck, probe: &mut impl Probe) -> Outcome<T> {
        self.report(Step::Stuck(why), probe);
        Err(why.error(self))
    }
}

impl Stuck {
    pub(super) fn error(self, machine: &Machine) -> Fault {
        let own = machine.program().notation.error_of(machine, self);
        own.unwrap_or_else(|| self.explained(machine)).because(Cause::Stuck(self))
    }

    fn explained(self, machine: &Machine) -> Fault {
        let program = machine.program();
        let brief = |value| machine.inspector().brief(value);
        let name_of = |callee| {
            machine.inspector().procedure_name(callee).map_or("The procedure", |name| name.as_str())
        };
        match self {
            Stuck::Unbound(variable) | Stuck::AssignUnbound(variable) => {
                no_value(machine, variable)
            }
            Stuck::NotAProcedure { operator } => {
                fault(format!("{} is not a procedure, so it cannot be called", brief(operator)))
            }
            Stuck::WrongCount { callee, given } => {
                let name = name_of(callee);
                let scope = machine.heap().closure(callee).scope;
                if program.tree.scopes[scope].first_of_cases.is_some() {
                    let given = text::counted(given, "argument");
                    return fault(format!("{name} has no clause that takes {given}"));
                }
                Arity::of_scope(&program.tree, scope).error(name, given)
            }
            Stuck::UnknownKeyword { callee, keyword } => {
                fault(format!("{} has no parameter with the keyword {keyword}", name_of(callee)))
            }
            Stuck::MissingKeyword { callee, keyword } => {
                fault(format!("{} needs an argument with the keyword {keyword}", name_of(callee)))
            }
            Stuck::WrongValues { wanted: Arity { min, max }, given } => {
                let at_least = if max == ANY { "at least " } else { "" };
                let wanted = text::counted(min, "value");
                fault(format!("What waits here takes {at_least}{wanted} but got {given}"))
            }
            Stuck::LateEscape => {
                fault("An escape continuation was called after its form had ended")
                    .help("call/cc and let/cc make continuations that can be called at any time")
            }
            Stuck::JumpFromTrial => fault("a continuation of the run cannot be called from here"),
            Stuck::NotAParameter { value } => {
                fault(format!("parameterize: expected a parameter but got {}", brief(value)))
            }
            Stuck::Misapplied { parts } => {
                let given = text::counted(parts.len() - 1, "argument");
                fault(format!("{} cannot take {given}", brief(machine.values(parts)[0])))
            }
            Stuck::WrongProgramCount { expected, given } => {
                fault(format!("Program expected {expected} arguments but got {given}"))
            }
            Stuck::NotACondition { value, .. } => {
                let expected = program.truth_in(machine.redex_node(program)).expected;
                fault(format!("A condition must be {expected}, not {}", brief(value)))
            }
            Stuck::NoMatch { keyword, subjects } => {
                let shown: Vec<_> = machine.values(subjects).iter().map(|&it| brief(it)).collect();
                fault(format!("{keyword}: no matching clause for {}", text::listed(&shown)))
            }
            Stuck::MissedError { keyword, value } => {
                fault(format!("{keyword} failed: expected an error but got {}", brief(value)))
            }
            Stuck::Refused(refusal) => program.tree.refusals[refusal].error.clone().into(),
        }
    }
}

fn no_value(machine: &Machine, Sought { name, location }: Sought) -> Fault {
    let program = machine.program();
    let tree = &program.tree;
    let Location::Global(global) = location else {
        return fault(format!("{name} is used before its definition"));
    };
    let unbound = fault(format!("Unbound variable: {name}"));
    if let Some((_, form)) = tree.globals[global].definition {
        let definition = &tree.nodes[tree.forms[form].node];
        let line = tree.sources.position(definition.span).line;
        let what = if matches!(definition.kind, Kind::Record(_)) { "its type" } else { "it" };
        return unbound.help(format!("{what} is used before its definition on line {line}"));
    }
    // A name that the language has and stepex lacks is not the student's mistake.
    if let Some(absence) = &tree.globals[global].absence {
        return Diagnostic::clone(absence).into();
    }
    unbound.diagnostic.suggesting(name.as_str(), machine.names_in_scope(machine.env())).into()
}
