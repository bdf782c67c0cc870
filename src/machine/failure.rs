//! Why a step has failed, both as a sentence and as data.
//!
//! `(vector-ref (vector 1 2) 5)` fails with stepex's own sentence for the student, "vector-ref:
//! expected an index below 2 but got 5". A handler in the program must see something else: the
//! words of the implementation that its dialect follows. So the failure also keeps its `Cause`,
//! here that the second argument of `vector-ref` is `Flaw::IndexNotBelow(2)`, and the language
//! words that only when a handler asks.

use std::ops::{Deref, DerefMut};

use super::{ANY, Arity, ClosureId, Location, Operands, Value};
use crate::syntax::{Diagnostic, IfForm, Problem, RefusalId, Symbol, text};

pub type Fault = Box<Failure>;
pub type Outcome<T> = Result<T, Fault>;

#[derive(Clone, Debug)]
pub struct Failure {
    pub diagnostic: Diagnostic,
    /// The failure as data. The collector cannot see its values, so it must not outlast the tick.
    pub cause: Option<Cause>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[rustfmt::skip]
pub enum Cause {
    Stuck(Stuck),
    /// A built-in has the wrong number of arguments.
    Count { who: Symbol, wanted: Arity, given: usize },
    /// A built-in cannot use `given`, which has no position if it is only a part of an argument.
    Argument { who: Symbol, position: Option<usize>, given: Value, flaw: Flaw },
    /// The form with this keyword has no clause left to try.
    NoClause(&'static str),
    /// The program has chosen the message itself, and raised it with this built-in.
    Announced(Symbol),
    /// The failure is already a value, which a handler is given as it is.
    Raised(Value),
}

/// What is wrong with an argument of a built-in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    /// The argument is not what was expected, such as "a pair".
    Not(&'static str),
    NotRecord(Symbol),
    NotProcedureOf(usize),
    IndexNotBelow(usize),
    FewerItemsThan(usize),
    /// The argument is a format string for this many values, and the call has another number.
    FormatOf(usize),
}

/// Why no rule applies to a redex. This is the program's mistake, and ends in an error.
#[derive(Clone, Copy, Debug, PartialEq)]
#[rustfmt::skip]
pub enum Stuck {
    Unbound(Sought),
    AssignUnbound(Sought),
    NotAProcedure { operator: Value },
    WrongCount { callee: ClosureId, given: usize },
    UnknownKeyword { callee: ClosureId, keyword: Symbol },
    MissingKeyword { callee: ClosureId, keyword: Symbol },
    /// `given` values have come to a place that takes another number of them.
    WrongValues { wanted: Arity, given: usize },
    /// An escape continuation is called when what it holds has stopped waiting.
    LateEscape,
    /// The debugger's expression calls a continuation of the run.
    JumpFromTrial,
    NotAParameter { value: Value },
    /// A parameter, or a derived or curried procedure, is called with the wrong number of arguments.
    Misapplied { parts: Operands },
    WrongProgramCount { expected: usize, given: usize },
    NotACondition { form: Conditional, value: Value },
    NoMatch { keyword: &'static str, subjects: Operands },
    MissedError { keyword: &'static str, value: Value },
    Refused(RefusalId),
}

/// A variable, and where the search for it ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sought {
    pub name: Symbol,
    pub location: Location,
}

/// The forms that test a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Conditional {
    If(IfForm),
    Cond,
    Connective(Connective),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
}

impl Connective {
    /// The boolean that does not decide the form: true for `and`, and false for `or`.
    pub fn undecided(self) -> Value {
        Value::Bool(self == Connective::And)
    }
}

/// An error of the program's own making.
pub fn fault(message: impl Into<String>) -> Fault {
    Diagnostic::new(Problem::Failure, message).into()
}

/// The error for a broken invariant. `what` says what was found.
#[cold]
#[inline(never)]
pub fn broken(what: &str) -> Fault {
    Diagnostic::internal(what).into()
}

impl Failure {
    pub fn because(mut self: Box<Self>, cause: Cause) -> Fault {
        self.cause = Some(cause);
        self
    }

    pub fn help(mut self: Box<Self>, help: impl Into<String>) -> Fault {
        self.diagnostic.help = Some(help.into());
        self
    }
}

impl From<Diagnostic> for Fault {
    #[cold]
    fn from(diagnostic: Diagnostic) -> Fault {
        Box::new(Failure { diagnostic, cause: None })
    }
}

impl Deref for Failure {
    type Target = Diagnostic;

    fn deref(&self) -> &Diagnostic {
        &self.diagnostic
    }
}

impl DerefMut for Failure {
    fn deref_mut(&mut self) -> &mut Diagnostic {
        &mut self.diagnostic
    }
}

impl Arity {
    #[cold]
    pub fn error(self, who: &str, got: usize) -> Fault {
        let Arity { min, max } = self;
        let expected = match max {
            ANY => format!("at least {}", text::counted(min, "argument")),
            _ if min == max => text::counted(min, "argument"),
            _ => format!("{min} to {max} arguments"),
        };
        let cause = Cause::Count { who: Symbol::new(who), wanted: self, given: got };
        fault(format!("{who} expected {expected} but got {got}")).because(cause)
    }
}
