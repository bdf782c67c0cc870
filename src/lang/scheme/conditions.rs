//! What a program sees of an error: the kind of exception, and its reference's message.
//!
//! The machine gives the cause of a failure as data, which is spread here into a topic and named
//! facts for the tables in `wordings/`. For `(string-ref "a" 4)` the topic is "an index", `who` is
//! `string-ref`, `given` is 4, `at` is 2 and `bound` is 1.

use std::collections::HashMap;

use super::builtins::functions;
use super::dialect::Wording;
use super::libraries::{Library, Meaning};
use super::wordings::{Facts, MIT, RACKET, TEACHING};
use crate::machine::{
    ANY, Arity, Cause, Condition, Conditional, Connective, Failure, Flaw, Location, Machine,
    Outcome, Redex, Stuck, Value, fault,
};
use crate::syntax::{Diagnostic, IfForm, Symbol};

pub fn condition(wording: Wording, machine: &Machine, error: &Failure) -> Condition {
    let mut facts = Facts::of(machine, error, wording);
    // A library's `first` has other words than the language's own.
    let meaning = match machine.control().map(|control| control.redex) {
        Some(Redex::Apply { builtin, .. } | Redex::Construct { builtin, .. }) => {
            machine.program().builtin(builtin).library.and_then(Library::named).map(|it| it.meaning)
        }
        _ => None,
    };
    facts.set("srfi", meaning == Some(Meaning::Srfi));
    let is_own = meaning.is_some_and(|meaning| meaning.is_teaching());
    let own_rows = TEACHING.iter().filter(|_| is_own);
    // Every dialect has Racket's kinds, since a file with no header may test for them.
    let (kind, mut words) = facts.clone().worded(own_rows.chain(&*RACKET));
    if wording == Wording::Mit {
        words = facts.clone().worded(MIT.iter()).1;
    }
    let has_irritants = error.cause == Some(Cause::Announced(Symbol::new("error")));
    let parts = if has_irritants { facts.arguments.to_vec() } else { vec![] };
    let doubtful_from = words.is_none().then_some(0);
    Condition { kind, report: words, doubtful_from, parts }
}

/// Fails unless an error has the message that `(check-error EXPRESSION MESSAGE)` expects.
pub fn match_error(
    wording: Wording,
    machine: &Machine,
    expected: Value,
    error: &Failure,
) -> Outcome<()> {
    let Value::Text(text) = expected else {
        let got = machine.inspector().brief(expected);
        return Err(fault(format!("check-error: expected a string as the message but got {got}")));
    };
    let expected: String = machine.heap().text(text).iter().collect();
    let report = match error.cause {
        Some(Cause::Raised(raised)) => {
            let error = machine.heap().error(raised).filter(|it| it.doubtful_from.is_none());
            error.and_then(|it| {
                if let Value::Text(id) = it.report {
                    Some(String::from_iter(machine.heap().text(id)))
                } else {
                    None
                }
            })
        }
        _ => condition(wording, machine, error).report,
    };
    // Racket's messages name what has failed. One that does might be right, so it gets no verdict.
    if report.is_none() && expected.contains(": ") {
        let refusal = Diagnostic::unsupported("check-error with Racket's own words for this error");
        return Err(refusal.help("without a message, check-error accepts any error").into());
    }
    let actual = report.unwrap_or_else(|| error.message.clone());
    if actual == expected {
        return Ok(());
    }
    Err(fault(format!("check-error failed: expected the error {expected:?} but got {actual:?}")))
}

impl<'a> Facts<'a> {
    fn of(machine: &'a Machine, error: &Failure, wording: Wording) -> Self {
        let (program, control) = (machine.program(), machine.control());
        let arguments = match control.map(|control| control.redex) {
            Some(Redex::Apply { arguments, .. } | Redex::Construct { arguments, .. }) => {
                machine.values(arguments)
            }
            Some(Redex::Call { parts } | Redex::Open { parts }) => &machine.values(parts)[1..],
            _ => &[],
        };
        let is_flaw = matches!(error.cause, Some(Cause::Argument { .. }));
        let mut facts =
            Facts { machine, topic: "", is_flaw, texts: HashMap::new(), given: None, arguments };
        facts.set("own", &error.message);
        facts.set("count", arguments.len());
        facts.set("r5rs", wording == Wording::R5rs);
        facts.set("teaching", wording == Wording::Teaching);
        if let Some(control) = control.filter(|control| program.is_library(control.node)) {
            // The call is part of a rewrite rule, which the user's call of this name has led to.
            let call = &program.tree.nodes[machine.site(control.node, machine.env())];
            let operator = call.children.first().and_then(|&id| program.tree.nodes[id].reference());
            facts.set("within", operator.map_or("", |it| it.name.symbol.as_str()));
        }
        facts.topic = match error.cause {
            Some(Cause::Stuck(stuck)) => facts.of_stuck(stuck),
            Some(Cause::Count { who, wanted, given }) => facts.of_count(who, wanted, given),
            Some(Cause::Argument { who, position, given, flaw }) => {
                facts.of_argument(who, position, given, flaw)
            }
            Some(Cause::NoClause(keyword)) => facts.with("who", keyword, "no clause"),
            Some(Cause::Announced(who)) => facts.with("who", who, "announced"),
            Some(Cause::Raised(_)) | None => "unknown",
        };
        facts
    }

    fn of_argument(&mut self, who: Symbol, at: Option<usize>, given: Value, flaw: Flaw) -> &'a str {
        // A helper of a rewrite rule has other arguments than the call that it fails for.
        let holds = |&index: &usize| {
            self.arguments.get(index).is_some_and(|&it| self.machine.heap().is_eqv(it, given))
        };
        let position = at.filter(holds).or((0..self.arguments.len()).find(holds));
        self.place(position.map_or(0, |index| index + 1));
        self.given = Some(given);
        self.set("who", who);
        match flaw {
            Flaw::Not(expected) => expected,
            Flaw::NotRecord(name) => self.with("it", name, "a record"),
            Flaw::NotProcedureOf(count) => {
                if let Some(arity) = functions::arity(self.machine.inspector(), given) {
                    self.set_arity(arity);
                }
                self.with("bound", count, "a procedure of")
            }
            Flaw::FormatOf(count) => self.with("bound", count, "a format"),
            Flaw::IndexNotBelow(bound) | Flaw::FewerItemsThan(bound) => {
                self.set("last", bound as i128 - 1);
                let is_index = flaw == Flaw::IndexNotBelow(bound);
                self.with("bound", bound, if is_index { "an index" } else { "a longer list" })
            }
        }
    }

    fn of_count(&mut self, who: impl ToString, wanted: Arity, given: usize) -> &'a str {
        self.set("count", given);
        self.set("type", who.to_string().trim_start_matches("make-"));
        self.set_arity(wanted);
        self.with("who", who, if given < wanted.min { "too few" } else { "too many" })
    }

    fn of_stuck(&mut self, stuck: Stuck) -> &'a str {
        let (machine, inspector) = (self.machine, self.machine.inspector());
        let name_of =
            |callee| inspector.procedure_name(callee).map_or("#<procedure>", |it| it.as_str());
        self.given = match stuck {
            Stuck::NotAProcedure { operator: value }
            | Stuck::NotAParameter { value }
            | Stuck::NotACondition { value, .. } => Some(value),
            Stuck::WrongCount { callee, .. } => Some(Value::Closure(callee)),
            Stuck::NoMatch { subjects: values, .. } | Stuck::Misapplied { parts: values } => {
                machine.values(values).first().copied()
            }
            _ => None,
        };
        match stuck {
            Stuck::Unbound(sought) | Stuck::AssignUnbound(sought) => {
                self.set("local", !matches!(sought.location, Location::Global(_)));
                self.set("assigned", matches!(stuck, Stuck::AssignUnbound(_)));
                self.with("who", sought.name, "unbound")
            }
            Stuck::WrongCount { callee, given } => {
                let scope = machine.heap().closure(callee).scope;
                let wanted = Arity::of_scope(&machine.program().tree, scope);
                self.of_count(name_of(callee), wanted, given)
            }
            Stuck::WrongValues { wanted, given } => {
                self.of_count("", wanted, given);
                "values"
            }
            Stuck::UnknownKeyword { callee, keyword } => {
                self.set("it", keyword);
                self.with("who", name_of(callee), "unknown keyword")
            }
            Stuck::MissingKeyword { callee, keyword } => {
                self.set("it", keyword);
                self.with("who", name_of(callee), "missing keyword")
            }
            Stuck::NotACondition { form, .. } => {
                let keyword = match form {
                    Conditional::If(IfForm::If) => "if",
                    Conditional::If(IfForm::When) => "when",
                    Conditional::If(IfForm::Unless) => "unless",
                    Conditional::Cond => "cond",
                    Conditional::Connective(Connective::And) => "and",
                    Conditional::Connective(Connective::Or) => "or",
                };
                self.with("who", keyword, "question")
            }
            Stuck::NoMatch { keyword, .. } => self.with("who", keyword, "no match"),
            Stuck::NotAProcedure { .. } => "operator",
            Stuck::NotAParameter { .. } => "parameter",
            Stuck::Misapplied { .. } => "misapplied",
            Stuck::LateEscape => "late escape",
            _ => "unknown",
        }
    }

    fn set_arity(&mut self, Arity { min, max }: Arity) {
        self.set("min", min);
        self.set(
            "arity",
            if max == ANY {
                "open"
            } else if min == max {
                "exact"
            } else {
                "range"
            },
        );
        self.set("max", max);
    }
}
