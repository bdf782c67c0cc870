//! Why a step has failed, both as a sentence and as data.
//!
//! `(vector-ref (vector 1 2) 5)` fails with stepex's own sentence for the student, "vector-ref:
//! expected an index below 2 but got 5". A handler in the program must see something else: the
//! words of the implementation that its dialect follows. So the failure also keeps its `Cause`,
//! here that the second argument of `vector-ref` is `Flaw::IndexNotBelow(2)`, and the language
//! words that only when a handler asks.

use std::ops::{Deref, DerefMut};

use super::{Arity, Call, Stuck, Value};
use crate::syntax::{Diagnostic, Problem, Symbol};

pub type Fault = Box<Failure>;
pub type Outcome<T> = Result<T, Fault>;

#[derive(Clone, Debug)]
pub struct Failure {
    pub diagnostic: Diagnostic,
    /// The collector does not see the values in this, so it is dropped when the tick ends.
    pub cause: Option<Cause>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[rustfmt::skip]
pub enum Cause {
    Stuck(Stuck),
    /// A built-in has the wrong number of arguments.
    Count { who: Symbol, wanted: Arity, given: usize },
    /// A built-in cannot use `given`. That has no position if it is only a part of an argument.
    Argument { who: Symbol, position: Option<usize>, given: Value, flaw: Flaw },
    /// The form with this keyword has no clause left to try.
    NoClause(&'static str),
    /// The program has chosen the message itself, and raised it with this built-in.
    Announced(Symbol),
    /// It is already a value, which a handler is given as it is.
    Raised(Value),
}

/// What is wrong with an argument of a built-in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    /// It is not what was expected, such as "a pair".
    Not(&'static str),
    NotRecord(Symbol),
    NotProcedureOf(usize),
    IndexNotBelow(usize),
    FewerItemsThan(usize),
    /// It is a format string that takes this many values, and the call has another number.
    FormatOf(usize),
}

/// An error of the program's own making.
pub fn fault(message: impl Into<String>) -> Fault {
    Diagnostic::new(Problem::Failure, message).into()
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

impl<Dialect> Call<'_, Dialect> {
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
