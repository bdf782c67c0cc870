//! Everything about a run that does not change while it runs.

use std::collections::HashMap;

use super::{
    Action, Builtin, Cells, ClosureId, Failure, Fault, Features, Generation, Heap, Input, Machine,
    Model, Monitor, Monitored, Obligation, Operator, Outcome, Owner, RecordShape, Shortcuts, Stuck,
    Traced, Value, World, broken,
};
use crate::syntax::{BuiltinId, Datum, GlobalId, Node, NodeId, RecordId, Symbol, Testing, Tree};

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
    /// What a value other than a boolean counts as. Nothing, if it is an error to test it.
    pub of_other: fn(Value) -> Option<bool>,
    /// The values that can be tested, in words for that error.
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

    /// The teaching languages' way, which is that of a node with `Testing::Strict`.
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
    /// How many copies of a state must fit in `bytes`. History, for one, keeps a copy.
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

/// A printed value is cut after this many characters.
pub const MAX_PRINTED: usize = 1_000_000;

/// What the machine needs from a language.
pub trait Notation {
    /// A value as the language writes it, cut with `…` after `limit` characters.
    fn write(&self, inspector: Inspector, value: Value, limit: usize) -> String;

    /// The value of a top-level expression, as the program's own output has it.
    fn write_result(&self, inspector: Inspector, _: &World, value: Value) -> String {
        self.write(inspector, value, MAX_PRINTED)
    }

    /// Whether such a value ends a line that the program has begun, before it is printed.
    fn prints_result_on_fresh_line(&self) -> bool {
        true
    }

    /// A call of the procedure that was traced after so many others.
    fn traced_call(
        &self,
        _: Inspector,
        _number: usize,
        _: ClosureId,
        _operands: &[Value],
    ) -> String {
        String::new()
    }

    /// The lines that a trace prints.
    fn trace(&self, _: Inspector, _: &World, _: Traced) -> String {
        String::new()
    }

    /// Whether a value fits a pattern that asks for the other.
    fn is_equal(&self, inspector: Inspector, a: Value, b: Value) -> Outcome<bool> {
        Ok(inspector.heap.is_eqv(a, b))
    }

    /// Whether two literal strings with the same characters are one object.
    fn shares_literal_strings(&self) -> bool {
        false
    }

    /// Fails unless `error`, which the machine's redex has just met, is the one that a check
    /// describes as `expected`, or with no description is any error.
    fn match_error(&self, _: &Machine, _expected: Option<Value>, _error: &Failure) -> Outcome<()> {
        Ok(())
    }

    /// What a program's handler sees of `error`, which the machine's redex has just met.
    fn condition(&self, _: &Machine, _error: &Failure) -> Option<Condition> {
        None
    }

    /// A value that has met a contract, in a wrapper if its calls are to be checked.
    fn check_value(&self, _: &mut Monitor, _: Obligation, value: Value) -> Outcome<Value> {
        Ok(value)
    }

    /// Checks the arguments of a wrapper in place, and says what its result must meet.
    fn check_arguments(
        &self,
        _: &mut Monitor,
        _: Monitored,
        _arguments: &mut [Value],
    ) -> Outcome<Option<Obligation>> {
        Ok(None)
    }

    /// How the debugger writes the value that says nothing.
    fn unspecified(&self) -> &'static str {
        "(void)"
    }

    /// The error for a redex to which no rule applies, if the language has words of its own.
    fn error_of(&self, _: &Machine, _: Stuck) -> Option<Fault> {
        None
    }

    /// Names the slip that is likely to have made the machine's redex fail.
    fn hint(&self, _: &Machine) -> Option<String> {
        None
    }
}

/// What an `ErrorObject` is made from.
pub struct Condition {
    pub kind: Symbol,
    /// The reference's message. Where that is not known, a handler sees stepex's own.
    pub report: Option<String>,
    /// The byte from which what a handler sees may differ from the reference's message.
    pub doubtful_from: Option<usize>,
    /// The message and the irritants. With none, the report is the message.
    pub parts: Vec<Value>,
}

/// What it takes to look inside values.
#[derive(Clone, Copy)]
pub struct Inspector<'a> {
    pub program: &'a Program,
    pub heap: &'a Heap,
}

impl Inspector<'_> {
    pub fn write(self, value: Value, limit: usize) -> String {
        self.program.notation.write(self, value, limit)
    }

    /// A value at the length that suits a message.
    pub fn brief(self, value: Value) -> String {
        self.write(value, 80)
    }

    /// The cells of a record that hold its fields.
    pub fn fields(self, shape: RecordShape, start: u32) -> Cells {
        Cells { start, len: self.program.tree.records[shape.id()].fields.len() as u32 }
    }

    pub fn generation(self, shape: RecordShape, start: u32) -> Generation {
        let fields = self.fields(shape, start).len as usize;
        match self.heap.cells(shape.cells(start))[fields..] {
            [Value::Int(number)] => Generation(number as u32),
            _ => Generation::ONLY,
        }
    }

    /// The name under which a procedure was defined, if it has one.
    pub fn procedure_name(self, id: ClosureId) -> Option<Symbol> {
        let tree = &self.program.tree;
        let closure = self.heap.closure(id);
        match closure.owner {
            Some(Owner::Global(global)) => Some(tree.globals[global].name),
            Some(Owner::Local { variable, .. }) => Some(tree.symbol_of(variable)),
            None => {
                let label = tree.scopes[closure.scope].label;
                (label.as_str() != Tree::NO_LABEL).then_some(label)
            }
        }
    }
}

#[derive(Clone)]
pub struct Program {
    pub tree: Tree,
    pub builtins: Vec<Builtin>,
    /// What names mean in the main file, before the program defines anything.
    pub predefined: HashMap<Symbol, Datum>,
    /// For each record type, the built-in that is its first procedure.
    pub record_builtins: Vec<BuiltinId>,
    pub shortcuts: Shortcuts,
    pub features: Features,
    pub input: Input,
    /// Values for the parameters of the program's header.
    pub arguments: Vec<Datum>,
    /// Values for free variables.
    pub given: Vec<(Symbol, Datum)>,
    pub notation: &'static dyn Notation,
    pub truth: Truth,
    pub lists: ListNotation,
    pub scoping: Scoping,
    pub passing: Passing,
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

    /// The variable that was defined as this procedure of a local record type, if it is one.
    pub fn owner_of_local_builtin(&self, id: BuiltinId, generation: Generation) -> Option<Owner> {
        let Action::Record(shape, _) = self.builtin(id).action else { return None };
        if generation == Generation::ONLY {
            return None;
        }
        let index = id.index() - self.record_builtins[shape.id().index()].index();
        let variable = self.tree.records[shape.id()].procedures[index].reference.binder?;
        let frame_number = generation.0.into();
        Some(Owner::Local { variable, frame_number })
    }

    /// The built-in that is one of the procedures of a record type's definition.
    pub fn builtin_of_record(&self, record: RecordId, procedure: usize) -> BuiltinId {
        BuiltinId(self.record_builtins[record.index()].0 + procedure as u32)
    }

    /// The first built-in that is this operator.
    pub fn operator(&self, operator: Operator) -> Outcome<Value> {
        let is_it = |each: &Builtin| matches!(each.action, Action::Control(its) if its == operator);
        let index = self.builtins.iter().position(is_it);
        let index = index.ok_or_else(|| broken("a language lacks an operator that it needs"))?;
        Ok(Value::builtin(BuiltinId(index as u32)))
    }

    pub fn builtin(&self, id: BuiltinId) -> &Builtin {
        &self.builtins[id.index()]
    }
}
