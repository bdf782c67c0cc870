//! How a language gives the machine its built-in procedures.

use std::rc::Rc;

use super::{
    Arity, CapturedId, Cause, Data, Fault, Flaw, Generation, Heap, Inspector, ListNotation,
    Outcome, Owner, Primitive, Program, RecordShape, Rewrite, Tally, Value, World, arithmetic,
    broken, fault,
};
use crate::syntax::{BuiltinId, NodeId, Reach, RecordOperation, Symbol};

pub type Native = Rc<dyn Fn(&mut Call) -> Outcome<Value>>;

/// The `keywords` of a built-in that takes any keyword, and finds them among its other arguments.
pub const ALL_KEYWORDS: &[&str] = &["#:"];

#[derive(Clone)]
pub struct Builtin {
    /// The name in programs. Two built-ins share one only if they belong to different modules.
    pub name: Symbol,
    /// The name in terms and sentences. A helper that programs cannot name may use any word.
    pub shown_as: Symbol,
    pub arity: Arity,
    /// The keywords that the built-in takes, each with its `#:`.
    pub keywords: &'static [&'static str],
    /// Whether a call with too few arguments gives a procedure that waits for the others.
    pub is_curried: bool,
    pub action: Action,
    pub effect: Effect,
    /// The built-in's arithmetic, if a sentence should say "Add" rather than "Apply".
    pub operation: Option<arithmetic::Operation>,
    pub primitive: Option<Primitive>,
    /// A check that fails if the arguments have the wrong types. A call that a rewrite rule writes
    /// is spared, since its arguments are parts of arguments that have passed.
    pub guard: Option<Native>,
    /// Rules that are tried in order before `action`, and call the user's procedures in steps.
    pub rewrites: Rc<Vec<Rewrite>>,
    /// The rules for calling a `Derived` procedure that the built-in has made. The derived
    /// procedure counts as their first argument.
    pub rewrites_of_result: Rc<Vec<Rewrite>>,
    /// With `Effect::MakesObject`: whether the result of these arguments is written as this call.
    pub is_own_result: fn(Inspector, &[Value]) -> bool,
    /// For a helper that programs cannot name: a lambda that does the same, to show as its
    /// definition under substitution.
    pub definition: Option<NodeId>,
    /// The library that provides the built-in, in a language that has libraries.
    pub library: Option<&'static str>,
    /// Whether the built-in's name means something else in the main file.
    pub is_foreign: bool,
}

#[derive(Clone)]
pub enum Action {
    Native(Native),
    /// The function gives a list of a procedure and its arguments, which is then called. Any
    /// other value that it gives is the result.
    Apply(Native),
    /// The function gives a value, which is then forced if it is a promise.
    Force(Native),
    /// The function gives the result of `Call::evaluate`, and the call becomes that code.
    Evaluate(Native),
    Record(RecordShape, RecordOperation),
    Control(Operator),
}

/// The built-ins that work on the continuation, and so are rules of the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    CallWithContinuation(Reach),
    /// `dynamic-wind`, once its first thunk has been called.
    Wind,
    WithHandler,
    Raise,
    RaiseContinuable,
    Values,
    CallWithValues,
    MakeParameter(Initially),
    Exit,
}

/// What a new parameter holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Initially {
    Converted,
    AsGiven,
}

/// What substitution must know about a built-in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    None,
    /// The built-in changes data in place.
    Mutates(Data),
    /// The built-in can tell two objects that look alike from one object.
    ComparesIdentity,
    /// The built-in compares parts, and so compares identity only for records that hide theirs.
    ComparesParts,
    /// The built-in's action is an `Operator`.
    Controls,
    /// A call of the built-in is the rule `Monitor`.
    Monitors,
    /// The built-in runs a world, which takes events.
    RunsWorld,
    /// `parameterize` can give the built-in another value.
    Setting,
    /// Terms write data as calls of the built-ins whose effect starts with `Makes`.
    MakesList,
    MakesPair,
    MakesVector,
    MakesVoid,
    /// A record, a box or the like, which is written as the call that made it.
    MakesObject,
    /// A table that is written as the call that made it, and compares keys by parts or by identity.
    MakesTable,
    MakesIdentityTable,
    MakesValues,
}

/// One application of a built-in.
pub struct Call<'a, Dialect = ()> {
    pub name: Symbol,
    /// The expression that makes the call.
    pub node: NodeId,
    pub(super) generation: Generation,
    /// The captured part of the continuation, which holds the extents around the call.
    pub(super) outside: Option<CapturedId>,
    pub args: &'a [Value],
    /// The arguments that have keywords, which are not among `args`.
    pub named: &'a [(Symbol, Value)],
    pub program: &'a Program,
    pub heap: &'a mut Heap,
    pub world: &'a mut World,
    pub checks: &'a Tally,
    /// Environment steps so far, which is the only clock that programs have.
    pub steps: u64,
    /// Text added here is displayed.
    pub output: &'a mut String,
    /// Whatever else a language's built-ins need to know. The machine never looks at it.
    pub dialect: Dialect,
}

impl Builtin {
    pub fn new(name: &str, arity: Arity, action: Action) -> Self {
        let name = Symbol::new(name);
        Builtin {
            name,
            shown_as: name,
            arity,
            action,
            effect: Effect::None,
            operation: None,
            primitive: None,
            guard: None,
            rewrites: Rc::default(),
            rewrites_of_result: Rc::default(),
            is_own_result: |_, _| true,
            keywords: &[],
            definition: None,
            library: None,
            is_foreign: false,
            is_curried: false,
        }
    }

    /// Whether substitution writes the result of this call just as it writes the call.
    /// `(list f 2)` stays as it is, but `(list 1 2)` becomes `'(1 2)`.
    #[inline(always)]
    pub(super) fn only_constructs(&self, inspector: Inspector, args: &[Value]) -> bool {
        let lists = inspector.program.lists;
        let is_unchanged = match self.effect {
            Effect::None | Effect::Mutates(_) => return false,
            Effect::ComparesIdentity | Effect::ComparesParts => return false,
            Effect::Controls | Effect::Monitors | Effect::Setting | Effect::RunsWorld => {
                return false;
            }
            Effect::MakesList => match lists {
                ListNotation::Quoted => !args.iter().all(|item| item.is_quotable()),
                ListNotation::List | ListNotation::Calls => !args.is_empty(),
                ListNotation::Cons => false,
            },
            Effect::MakesPair => {
                let &[car, cdr] = args else { return false };
                match lists {
                    ListNotation::Quoted => {
                        let becomes_quotation = car.is_quotable() && cdr.is_quotable();
                        !becomes_quotation && !cdr.is_proper_list()
                    }
                    ListNotation::List => false,
                    ListNotation::Calls => true,
                    ListNotation::Cons => cdr.is_proper_list(),
                }
            }
            Effect::MakesVoid => args.is_empty(),
            Effect::MakesValues => args.len() != 1,
            Effect::MakesVector | Effect::MakesTable | Effect::MakesIdentityTable => true,
            Effect::MakesObject => (self.is_own_result)(inspector, args),
        };
        // An error is a step of both models.
        is_unchanged && self.arity.accepts(args.len())
    }
}

impl<Dialect> Call<'_, Dialect> {
    pub fn inspector(&self) -> Inspector<'_> {
        Inspector { program: self.program, heap: self.heap }
    }

    pub fn keyword(&self, keyword: &str) -> Option<Value> {
        self.named.iter().find(|(given, _)| given.as_str() == keyword).map(|&(_, value)| value)
    }

    /// The value that `parameterize` has given to the built-in of this name, if it has.
    pub fn setting(&self, name: &str) -> Option<Value> {
        let is_named = |key| matches!(key, Value::Builtin(id, _) if self.program.builtin(id).name.as_str() == name);
        self.heap.parameterization(self.outside, is_named).map(|found| self.heap.cell(found.value))
    }

    /// The error for a value of the wrong type; `expected` reads as "a pair".
    #[cold]
    pub fn wrong(&self, expected: &'static str, got: Value) -> Fault {
        self.unfit(Flaw::Not(expected), expected, got)
    }

    /// The error for a value whose flaw depends on the call, as "an index below 2" does.
    #[cold]
    pub fn unfit(&self, flaw: Flaw, expected: &str, got: Value) -> Fault {
        let shown = self.inspector().brief(got);
        self.blame(flaw, got, format!("{}: expected {expected} but got {shown}", self.name))
    }

    /// An error with a sentence of its own. It blames the first argument that is `given`.
    #[cold]
    pub fn blame(&self, flaw: Flaw, given: Value, message: impl Into<String>) -> Fault {
        let position = self.args.iter().position(|&it| self.heap.is_eqv(it, given));
        fault(message).because(Cause::Argument { who: self.name, position, given, flaw })
    }

    /// The error for the argument at `index`, which an earlier argument may equal.
    #[cold]
    pub fn wrong_at(&self, index: usize, expected: &'static str) -> Fault {
        self.unfit_at(index, Flaw::Not(expected), expected)
    }

    #[cold]
    pub fn unfit_at(&self, index: usize, flaw: Flaw, expected: &str) -> Fault {
        let (who, position, given) = (self.name, Some(index), self.args[index]);
        self.unfit(flaw, expected, given).because(Cause::Argument { who, position, given, flaw })
    }

    /// An error whose message the program has chosen.
    #[cold]
    pub fn announce(&self, message: String) -> Fault {
        fault(message).because(Cause::Announced(self.name))
    }
}

impl Call<'_> {
    pub fn in_dialect<Dialect>(&mut self, dialect: Dialect) -> Call<'_, Dialect> {
        Call {
            name: self.name,
            node: self.node,
            generation: self.generation,
            outside: self.outside,
            args: self.args,
            named: self.named,
            program: self.program,
            heap: self.heap,
            world: self.world,
            checks: self.checks,
            steps: self.steps,
            output: self.output,
            dialect,
        }
    }

    #[inline(always)]
    pub(super) fn perform(&mut self, action: &Action) -> Outcome<Value> {
        match action {
            Action::Native(native) | Action::Apply(native) => native(self),
            Action::Force(native) | Action::Evaluate(native) => native(self),
            Action::Record(shape, operation) => self.on_record(*shape, operation),
            Action::Control(_) => Err(broken("a control operator was applied as a function")),
        }
    }
}

impl Program {
    pub fn builtin(&self, id: BuiltinId) -> &Builtin {
        &self.builtins[id.index()]
    }

    /// The first built-in whose action is `operator`.
    pub fn operator(&self, operator: Operator) -> Outcome<Value> {
        let found = self.features.operators.iter().find(|(its, _)| *its == operator);
        let &(_, id) = found.ok_or_else(|| broken("a language lacks an operator that it needs"))?;
        Ok(Value::builtin(id))
    }

    /// The variable that names the built-in `id`, if that is a procedure of a local record type.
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
}
