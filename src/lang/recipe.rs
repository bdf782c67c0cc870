//! How a language's programs would make a value that has no literal.

use crate::machine::Value;

pub struct Recipe {
    /// The name of the value's definition in a term, before the subscript.
    pub stem: &'static str,
    pub making: Instruction,
    /// The calls that complete the value once it is made, in order.
    pub finishing: Vec<Instruction>,
    /// Whether the call would look like a step that is still to be taken, and so needs a name.
    pub needs_name: bool,
}

/// The call of a built-in.
pub struct Instruction {
    pub builtin: &'static str,
    pub arguments: Vec<Ingredient>,
}

pub enum Ingredient {
    Value(Value),
    /// A literal, as the language writes it.
    Literal(String),
    /// The value that is being made.
    Itself,
}

/// The built-ins that terms need, besides those that make data.
#[derive(Clone, Copy)]
pub enum Word {
    Force,
    Apply,
    Values,
    StreamCons,
    StreamLazy,
    Contract,
    /// The keyword of a test case, which is no built-in.
    TestCase,
}
