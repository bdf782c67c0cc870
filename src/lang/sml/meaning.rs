//! What a name stands for when the program runs. Structures and types have no part in that.
//! `Basis` is how `basis/` tells the checker its names, with their meanings and written types.

use std::rc::Rc;

use crate::syntax::{BuiltinId, Datum, RecordId, Span, Symbol};

/// The namespace of the built-ins, which is also that of the forms that define nothing.
pub const NO_NAMESPACE: u32 = 0;

#[derive(Clone)]
pub enum Denotation {
    Variable(Variable),
    Builtin {
        id: BuiltinId,
        name: Symbol,
        arity: usize,
    },
    /// A constant, such as `Math.pi`.
    Constant(Datum),
    Constructor(Rc<Constructor>),
    /// A constant of the Basis that stepex lacks, by its full name.
    Lacking(Symbol),
    /// A variable of one of the Basis's rewrite rules.
    Slot(u32),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Variable {
    /// The full name, with the structures that the variable is in, as `Stack.push`.
    pub symbol: Symbol,
    pub binder: Span,
    /// The namespace of the top-level declaration that binds the variable, or `None` for a local.
    pub namespace: Option<u32>,
    /// How many curried arguments a `fun` takes before its body runs; 1 for any other variable.
    pub arity: usize,
}

pub struct Constructor {
    pub name: Symbol,
    pub making: Representation,
    /// All the constructors of the same datatype, or `None` for an exception: `exn` is open-ended.
    pub family: Option<Rc<[Sibling]>>,
}

#[derive(Clone, Copy)]
pub struct Sibling {
    pub name: Symbol,
    pub takes_argument: bool,
}

/// What a constructor's values are to the machine.
#[derive(Clone, PartialEq)]
pub enum Representation {
    /// A constructor with no argument: a symbol, or the machine's own value for `true` or `nil`.
    Constant(Datum),
    /// A record with one field.
    Record(RecordId),
    /// An exception that is declared in an expression, and so is new each time that runs. It is a
    /// local record type, whose one variable holds its constructor. If it takes no argument, that
    /// constructor is also its value.
    Local {
        record: RecordId,
        takes_argument: bool,
    },
    Cons,
    Ref,
    /// A constructor of a functor's parameter, while the body is checked with no argument. That
    /// copy of the body is never run.
    Unknown {
        identity: Symbol,
        takes_argument: bool,
    },
}

/// The Basis, as the type checker is told of it.
pub struct Basis {
    /// The declarations of its types and exceptions.
    pub prelude: &'static str,
    /// The members of a structure and of those inside it. The top level's name is empty.
    pub members: fn(&str) -> Vec<Member>,
    /// The full names that stepex lacks and has no types for. `S._` stands for any other name in `S`.
    pub untyped: &'static str,
}

pub struct Member {
    pub name: String,
    pub written_type: &'static str,
    /// Whether the type's names are those of the member's own structure, as in a signature.
    pub is_type_relative: bool,
    pub meaning: Denotation,
}

impl Denotation {
    pub fn constructor(&self) -> Option<&Rc<Constructor>> {
        if let Denotation::Constructor(constructor) = self { Some(constructor) } else { None }
    }

    pub fn arity(&self) -> usize {
        match *self {
            Denotation::Variable(Variable { arity, .. }) | Denotation::Builtin { arity, .. } => {
                arity
            }
            Denotation::Constant(_) | Denotation::Constructor(_) => 1,
            Denotation::Lacking(_) | Denotation::Slot(_) => 1,
        }
    }
}
