//! Everything about a run that does not change while it runs.

use super::{Model, Program, Value};
use crate::syntax::{BuiltinId, Datum, GlobalId, Node, NodeId, RecordId, Symbol, Testing};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scoping {
    #[default]
    Static,
    Dynamic,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Passing {
    #[default]
    Value,
    Name,
}

/// How a language treats conditions.
#[derive(Clone, Copy)]
pub struct Truth {
    /// What a value other than a boolean counts as, or `None` if it is an error to test it.
    pub of_other: fn(Value) -> Option<bool>,
    /// The values that can be tested, in words for the error of testing another.
    pub expected: &'static str,
    pub short_circuit: ShortCircuit,
    /// The error when every test of a `cond` is false. Without one, its value is unspecified.
    pub no_clause_error: Option<&'static str>,
    /// The error when no clause of a `case` lists the key. Without one, its value is unspecified.
    pub no_case_error: Option<&'static str>,
}

/// The value of an `and` or an `or` that one of its tests has decided.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ShortCircuit {
    GivesTest,
    GivesBoolean,
}

impl Truth {
    /// Only false is false, and any value can be tested.
    pub const ONLY_FALSE: Truth = Truth {
        of_other: |_| Some(true),
        expected: "any value",
        short_circuit: ShortCircuit::GivesTest,
        no_clause_error: None,
        no_case_error: None,
    };

    /// The teaching languages' conditions, which a node with `Testing::Strict` has.
    const STRICT: Truth = Truth {
        of_other: |_| None,
        expected: "true or false",
        no_clause_error: Some("cond: every question is false, and there is no else"),
        no_case_error: Some("case: no clause lists the value, and there is no else"),
        ..Truth::ONLY_FALSE
    };

    #[inline]
    pub fn of(&self, value: Value) -> Option<bool> {
        if let Value::Bool(truth) = value { Some(truth) } else { (self.of_other)(value) }
    }
}

/// How a term writes a list. A call that already looks like its result takes no step under
/// substitution, so the machine must know.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ListNotation {
    /// `'(1 2)`, or `(list f 2)` if an item cannot be quoted.
    Quoted,
    /// `(list 1 2)`
    List,
    /// `(cons 1 (cons 2 '()))`
    Cons,
    /// `(list 1 2)` and `(cons 1 2)`, for pairs that may be changed. Only literals are quoted.
    Calls,
}

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub steps: u64,
    /// The model whose steps are limited.
    pub model: Model,
    pub bytes: usize,
    /// How many copies of a state must fit in `bytes`. History, for example, keeps a copy.
    pub copies: usize,
    /// The bytes that the program may print.
    pub output: usize,
}

impl Limits {
    /// The limits for a machine of which `factor` times as many copies are kept.
    pub fn shared(self, factor: usize) -> Limits {
        Limits { copies: self.copies * factor, ..self }
    }

    /// The bytes that one state may take. Copies share some pages, so each gets a little more
    /// than an even part.
    pub fn bytes_of_state(self) -> usize {
        (self.bytes / 10 / self.copies).saturating_mul(11).min(self.bytes)
    }

    /// The bytes that a state and its history may take together for a moment.
    pub fn bytes_at_peak(self) -> usize {
        (self.bytes_of_state() / 2).saturating_mul(5)
    }
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            steps: 1_000_000_000,
            model: Model::Env,
            bytes: 1 << 30,
            copies: 1,
            output: 256 << 20,
        }
    }
}

impl Program {
    /// The values of the outermost frame's variables, in a language that has such a frame.
    pub fn inputs(&self) -> impl Iterator<Item = &Datum> {
        self.arguments.iter().chain(self.given.iter().map(|(_, datum)| datum))
    }

    /// Whether the user has given a value to the free variable of this name.
    pub fn is_given(&self, name: Symbol) -> bool {
        self.given.iter().any(|(given, _)| *given == name)
    }

    /// Whether a node is part of a rewrite rule, and so stands in no text that the user wrote.
    #[inline]
    pub fn is_library(&self, node: NodeId) -> bool {
        self.tree.nodes[node].is_library
    }

    /// How a conditional treats the values of its tests.
    #[inline(always)]
    pub fn truth_in(&self, conditional: &Node) -> &Truth {
        if conditional.testing == Testing::Strict { &Truth::STRICT } else { &self.truth }
    }

    /// The built-in that a global starts as, if it is one.
    pub fn initial_builtin(&self, global: GlobalId) -> Option<BuiltinId> {
        let Some(Datum::Builtin(id)) = self.tree.globals[global].initial else { return None };
        Some(id)
    }

    /// The built-in that is one of the procedures of a record type's definition.
    pub fn builtin_of_record(&self, record: RecordId, procedure: usize) -> BuiltinId {
        BuiltinId(self.record_builtins[record.index()].0 + procedure as u32)
    }
}
