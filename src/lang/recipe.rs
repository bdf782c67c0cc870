//! How a language's programs would make a value that has no literal.

use crate::machine::Value;

pub struct Recipe {
    /// What a definition of it is called, before the subscript.
    pub stem: &'static str,
    pub making: Instruction,
    /// What must then be done to it, in order.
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
    /// As the language writes it.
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
