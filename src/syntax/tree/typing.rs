//! What is asked of a language's type checker, and what it has found. The tree itself has no types.

use std::any::Any;
use std::rc::Rc;

use crate::syntax::{Datum, Diagnostic, Span, Symbol, Tree};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Checking {
    #[default]
    Strict,
    /// A program with a type error runs up to the step at which it goes wrong.
    Unchecked,
}

/// Whether a run prints each top-level binding, with its type.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Echo {
    #[default]
    Silent,
    InFile,
    /// Echoes at the prompt, where a declaration that could go on must end with `;`.
    AtPrompt,
}

#[derive(Clone, Debug, Default)]
pub struct Typing {
    pub checking: Checking,
    pub echo: Echo,
    /// The values of `NAME=VALUE`, which give those names their types.
    pub given: Vec<(Symbol, Datum)>,
    /// The viewpoint of the debugger's expression being read, or `None` if it may run anywhere.
    pub viewpoint: Option<Viewpoint>,
    /// Each top-level name, with its type in words.
    pub names: Vec<(Symbol, String)>,
    pub warnings: Vec<Diagnostic>,
    /// The declarations that take no step, and that terms need in order to be programs.
    pub preamble: Vec<String>,
    pub statics: Option<Rc<dyn Statics>>,
}

/// The place in the program from which a debugger's expression looks up its names.
#[derive(Clone, Copy, Debug)]
pub struct Viewpoint {
    pub place: Span,
    /// The top-level form that is meant, where several have been made from the text at `place`.
    pub form: Option<usize>,
    /// Whether the expression is evaluated only at `place`, so that it must fit the types there.
    pub is_exact: bool,
}

impl Viewpoint {
    /// The viewpoint of an expression that is evaluated only at `place`.
    pub fn at(place: Span) -> Viewpoint {
        Viewpoint { place, form: None, is_exact: true }
    }
}

/// All that a type checker knows at the end of a program. Only its language looks inside.
pub trait Statics: Any {
    /// The type that an expression would have at `viewpoint`.
    fn type_of(&self, tree: &Tree, text: &str, viewpoint: Viewpoint) -> Result<String, Diagnostic>;
}

impl std::fmt::Debug for dyn Statics {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("Statics")
    }
}
