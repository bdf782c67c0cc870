//! What a program sees of an error: the kind of exception, and its reference's message.
//!
//! The machine gives the cause of a failure as data, which is spread here into a topic and named
//! facts for the tables in `wordings/`. For `(string-ref "a" 4)` the topic is "an index", `who` is
//! `string-ref`, `given` is 4, `at` is 2 and `bound` is 1.

use foldhash::HashMap;

use super::builtins;
use super::dialect::Wording;
use super::libraries::{Family, Library};
use super::restrictions::first_word;
use super::values::procedures;
use super::wordings::{Facts, MIT, RACKET, TEACHING};
use crate::machine::ControlRedex::Open;
use crate::machine::DataRedex::Construct;
use crate::machine::LaterRedex::{Control, Data};
use crate::machine::{
    ANY, Arity, Cause, Condition, Conditional, Connective, Failure, Fault, Flaw, Location, Machine,
    Outcome, Redex, Stuck, Value, Wait, fault,
};
use crate::syntax::{Diagnostic, IfForm, Kind, Symbol};

pub fn condition(wording: Wording, machine: &Machine, error: &Failure) -> Condition {
    let mut facts = Facts::of(machine, error, wording);
    // The message depends on the library of the failed built-in: each `first` has its own.
    let family = match machine.control().map(|control| control.redex) {
        Some(Redex::Apply { builtin, .. } | Redex::Later(Data(Construct { builtin, .. }))) => {
            machine.program().builtin(builtin).library.and_then(Library::named).map(|it| it.family)
        }
        _ => None,
    };
    facts.set("srfi", family == Some(Family::Srfi));
    let is_own = family.is_some_and(|family| family.is_teaching());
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

/// Refuses several values in `begin0` or `time`: each is read as a `let`, which holds only one.
pub fn of_values_in_shorthand(machine: &Machine, stuck: Stuck) -> Option<Fault> {
    let Stuck::WrongValues { .. } = stuck else { return None };
    let tree = &machine.program().tree;
    let taker = machine.layers().find(|layer| matches!(layer.wait, Wait::Operand { .. }))?;
    let taker = Some(&tree.nodes[taker.node]).filter(|it| matches!(it.kind, Kind::Let { .. }))?;
    let keyword =
        Some(first_word(tree, taker.span)).filter(|it| ["begin0", "time"].contains(it))?;
    Some(Diagnostic::unsupported(&format!("{keyword} of several values")).into())
}

/// The error for a predicate that gives `check-satisfied` something other than a boolean. The test
/// that fails is in the built-in's rewrite rule, and not in the user's text.
pub fn of_answer_to_builtin(machine: &Machine, stuck: Stuck) -> Option<Fault> {
    let (tree, node) = (&machine.program().tree, machine.control()?.node);
    let Stuck::NotACondition { value, .. } = stuck else { return None };
    let call = Some(machine.site(node, machine.env())).filter(|_| tree.nodes[node].is_library)?;
    let builtin = tree.operator_variable(call)?.name.symbol;
    let check = Some(&tree.nodes[call]).filter(|_| builtin.as_str() == "check-satisfied")?;
    let predicate =
        tree.nodes[check.body()].reference().map_or("its predicate", |it| it.name.symbol.as_str());
    let answer = machine.inspector().brief(value);
    Some(fault(format!(
        "{builtin} failed: {predicate} must return a boolean, but returned {answer}"
    )))
}

/// Fails unless an error has the message that `(check-error EXPRESSION MESSAGE)` expects. Where the
/// verdict hangs on words that may not be Racket's, it refuses to give one.
pub fn match_error(
    wording: Wording,
    machine: &Machine,
    expected: Option<Value>,
    error: &Failure,
) -> Outcome<()> {
    let (heap, inspector) = (machine.heap(), machine.inspector());
    let string =
        |it| if let Value::Text(id) = it { Some(String::from_iter(heap.text(id))) } else { None };
    let (actual, doubtful_from) = match error.cause {
        Some(Cause::Raised(raised)) => match builtins::error_in(inspector, raised) {
            Some(it) if it.kind.as_str().starts_with("exn:fail") => {
                (string(it.report), it.doubtful_from)
            }
            _ => {
                let raised = inspector.brief(raised);
                return Err(fault(format!("check-error failed: {raised} is no error")));
            }
        },
        _ => {
            let Condition { report, doubtful_from, .. } = condition(wording, machine, error);
            (report, doubtful_from)
        }
    };
    let Some(expected) = expected else { return Ok(()) };
    let Some(expected) = string(expected) else {
        let got = inspector.brief(expected);
        return Err(fault(format!("check-error: expected a string as the message but got {got}")));
    };
    let actual = actual.unwrap_or_default();
    match doubtful_from {
        // Racket's syntax errors start with the file's path, which no check would expect.
        _ if matches!(error.cause, Some(Cause::Stuck(Stuck::Refused(_)))) => Err(fault(format!(
            "check-error failed: expected the error {expected:?} but the check has a mistake: {}",
            error.message
        ))),
        None if actual == expected => Ok(()),
        Some(byte) if expected.starts_with(&actual[..byte]) => {
            let refusal =
                Diagnostic::unsupported("check-error with Racket's own words for this error");
            Err(refusal.help("without a message, check-error accepts any error").into())
        }
        _ => Err(fault(format!(
            "check-error failed: expected the error {expected:?} but got {actual:?}"
        ))),
    }
}

impl<'a> Facts<'a> {
    fn of(machine: &'a Machine, error: &Failure, wording: Wording) -> Self {
        let (program, control) = (machine.program(), machine.control());
        let arguments = match control.map(|control| control.redex) {
            Some(
                Redex::Apply { arguments, .. } | Redex::Later(Data(Construct { arguments, .. })),
            ) => machine.values(arguments),
            Some(Redex::Call { parts } | Redex::Later(Control(Open { parts }))) => {
                &machine.values(parts)[1..]
            }
            _ => &[],
        };
        let is_flaw = matches!(error.cause, Some(Cause::Argument { .. }));
        let mut facts = Facts {
            machine,
            topic: "",
            is_flaw,
            texts: HashMap::default(),
            given: None,
            arguments,
        };
        facts.set("own", &error.message);
        facts.set("count", arguments.len());
        facts.set("r5rs", wording == Wording::R5rs);
        facts.set("teaching", wording == Wording::Teaching);
        if let Some(control) = control.filter(|control| program.is_library(control.node)) {
            // The failure is inside a rewrite rule, so `within` names what the user called.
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
            None if let Some(Redex::Apply { builtin, .. }) = control.map(|it| it.redex) => {
                facts.with("who", program.builtin(builtin).name, "unknown")
            }
            Some(Cause::Raised(_)) | None => "unknown",
        };
        facts
    }

    fn of_argument(&mut self, who: Symbol, at: Option<usize>, given: Value, flaw: Flaw) -> &'a str {
        // `at` may count a rewrite helper's arguments, so it is trusted only if `given` is there.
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
                if let Some(arity) = procedures::arity(self.machine.inspector(), given) {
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
        let closed = if min == max { "exact" } else { "range" };
        self.set("arity", if max == ANY { "open" } else { closed });
        self.set("max", max);
    }
}
