//! How a language gives the machine its built-in procedures.

use std::rc::Rc;

use super::*;
use crate::syntax::{
    BuiltinId, Diagnostic, NodeId, Problem, RecordOperation, ScopeId, Symbol, text,
};

pub type Fault = Box<Diagnostic>;
pub type Outcome<T> = Result<T, Fault>;
pub type Native = Rc<dyn Fn(&mut Call) -> Outcome<Value>>;

pub const PAIR_BYTES: usize = 2 * size_of::<Value>();
pub const ANY: usize = usize::MAX;

pub fn fault(message: impl Into<String>) -> Fault {
    Diagnostic::new(Problem::Failure, message).into()
}

#[derive(Clone)]
pub struct Builtin {
    /// No two built-ins of a library share this.
    pub name: Symbol,
    /// What terms and sentences call it. A helper that programs cannot name may use any word.
    pub shown_as: Symbol,
    pub min_arguments: usize,
    pub max_arguments: usize,
    pub action: Action,
    pub effect: Effect,
    /// The arithmetic that it does, if a sentence should say "Add" rather than "Apply".
    pub operation: Option<arithmetic::Operation>,
    pub primitive: Option<Primitive>,
    /// Tried in order before `action`. They let a built-in call the user's procedures in steps.
    pub rewrites: Rc<[Rewrite]>,
    /// For a helper that programs cannot name: a lambda that does the same, to show as its
    /// definition under substitution.
    pub definition: Option<NodeId>,
}

#[derive(Clone)]
pub enum Action {
    Native(Native),
    /// The function gives a list of a procedure and its arguments, which is then called.
    Apply(Native),
    /// The function gives a value, which is then forced if it is a promise.
    Force(Native),
    Record(RecordShape, RecordOperation),
}

/// What substitution must know about a built-in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    None,
    /// It changes data in place, which no term can show.
    Mutates,
    /// Terms write data with these.
    MakesList,
    MakesPair,
    MakesVector,
    MakesVoid,
    MakesRecord,
}

impl Builtin {
    pub fn new(name: &str, min_arguments: usize, max_arguments: usize, action: Action) -> Self {
        Builtin {
            name: Symbol::new(name),
            shown_as: Symbol::new(name),
            min_arguments,
            max_arguments,
            action,
            effect: Effect::None,
            operation: None,
            primitive: None,
            rewrites: Rc::default(),
            definition: None,
        }
    }

    #[inline]
    pub(super) fn accepts(&self, count: usize) -> bool {
        (self.min_arguments..=self.max_arguments).contains(&count)
    }

    /// Whether substitution writes the result of this call just as it writes the call.
    #[inline]
    pub(super) fn only_constructs(&self, args: &[Value]) -> bool {
        match (self.effect, args) {
            (Effect::None | Effect::Mutates, _) => false,
            _ if !self.accepts(args.len()) => false,
            (Effect::MakesList, _) => !args.iter().all(|item| item.is_quotable()),
            (Effect::MakesPair, [car, cdr]) => {
                !(cdr.is_proper_list() || car.is_quotable() && cdr.is_quotable())
            }
            (Effect::MakesVoid, _) => args.is_empty(),
            _ => true,
        }
    }
}

#[cold]
pub fn wrong_count(who: &str, min: usize, max: usize, got: usize) -> Fault {
    let expected = match max {
        ANY => format!("at least {}", text::counted(min, "argument")),
        _ if min == max => text::counted(min, "argument"),
        _ => format!("{min} to {max} arguments"),
    };
    fault(format!("{who} expected {expected} but got {got}"))
}

/// A rule of the form `(map f (x . xs))` → `(cons (f x) (map f xs))`.
pub struct Rewrite {
    pub arguments: Vec<Pattern>,
    /// Whether one more slot takes a list of any further arguments.
    pub has_rest: bool,
    /// Further slots, each the result of a built-in applied to earlier ones.
    pub computed: Vec<(BuiltinId, Vec<usize>)>,
    pub scope: ScopeId,
    pub body: NodeId,
}

pub enum Pattern {
    /// Takes the next slot.
    Any,
    /// Takes the next slot, if this built-in says yes to the value.
    Such(BuiltinId),
    Nil,
    Pair(Box<Pattern>, Box<Pattern>),
}

/// The part of the state that built-ins can change, besides the heap.
#[derive(Clone)]
pub struct World {
    pub random: fastrand::Rng,
    /// The end of everything printed so far.
    pub transcript: Rc<String>,
}

impl World {
    pub(super) fn print(&mut self, text: &str) {
        const KEPT_BYTES: usize = 16 << 10;
        let transcript = Rc::make_mut(&mut self.transcript);
        transcript.push_str(text);
        if transcript.len() > 2 * KEPT_BYTES {
            let kept = &transcript[transcript.ceil_char_boundary(transcript.len() - KEPT_BYTES)..];
            *transcript = format!("…{kept}");
        }
    }

    pub fn is_at_line_start(&self) -> bool {
        self.transcript.is_empty() || self.transcript.ends_with('\n')
    }
}

/// One application of a built-in.
pub struct Call<'a, Dialect = ()> {
    pub name: Symbol,
    pub args: &'a [Value],
    pub program: &'a Program,
    pub heap: &'a mut Heap,
    pub world: &'a mut World,
    /// Environment steps so far, which is the only clock that programs have.
    pub steps: u64,
    /// Text added here is displayed.
    pub output: &'a mut String,
    /// Whatever else a language's built-ins need to know. The machine never looks at it.
    pub dialect: Dialect,
}

impl<Dialect> Call<'_, Dialect> {
    pub fn inspector(&self) -> Inspector<'_> {
        Inspector { program: self.program, heap: self.heap }
    }

    /// The error for an argument of the wrong type; `expected` reads as "a pair".
    #[cold]
    pub fn wrong(&self, expected: &str, got: Value) -> Fault {
        fault(format!("{}: expected {expected} but got {}", self.name, self.inspector().brief(got)))
    }
}

impl Call<'_> {
    pub fn in_dialect<Dialect>(&mut self, dialect: Dialect) -> Call<'_, Dialect> {
        Call {
            name: self.name,
            args: self.args,
            program: self.program,
            heap: self.heap,
            world: self.world,
            steps: self.steps,
            output: self.output,
            dialect,
        }
    }

    #[inline(always)]
    pub(super) fn perform(&mut self, action: &Action) -> Outcome<Value> {
        match action {
            Action::Native(native) | Action::Apply(native) | Action::Force(native) => native(self),
            Action::Record(shape, operation) => self.on_record(*shape, operation),
        }
    }

    fn on_record(&mut self, shape: RecordShape, operation: &RecordOperation) -> Outcome<Value> {
        let own = match self.args.first() {
            Some(&Value::Record(other, start)) if other == shape => Some(start),
            _ => None,
        };
        match (operation, own) {
            (RecordOperation::Make(fields), _) => {
                let mut values = vec![Value::Void; shape.fields.into()];
                fields.iter().zip(self.args).for_each(|(&field, &value)| values[field] = value);
                Ok(Value::Record(shape, self.heap.allocate(values).start))
            }
            (RecordOperation::Test, _) => Ok(Value::Bool(own.is_some())),
            (RecordOperation::Get(field), Some(start)) => Ok(self.heap.cell(start + *field as u32)),
            (RecordOperation::Set(field), Some(start)) => {
                self.heap.set_cell(start + *field as u32, self.args[1]);
                Ok(Value::Void)
            }
            (_, None) => {
                let name = self.program.tree.records[shape.id()].name;
                Err(self.wrong(&format!("a {name}"), self.args[0]))
            }
        }
    }
}
