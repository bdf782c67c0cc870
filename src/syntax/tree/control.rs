//! The forms that work on their continuation, and the forms that take several values.

use crate::syntax::{FormalsId, Reference, ScopeKind, Tree};

/// The kinds of `Kind::Control` node. Each variant's comment lists the node's children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ControlForm {
    /// Body, and a `cond` whose scope binds what is raised. If every test may fail, a second
    /// variable holds the procedure that raises it again.
    Guard,
    /// Tests and handlers in turn, body, and a `cond` that tries them. Its hidden frame holds them
    /// all, and then what is raised.
    WithHandlers,
    /// Parameters and values in turn, body.
    Parameterize,
    /// Body, whose scope binds the continuation.
    Capture(Reach),
    /// The alternatives.
    Amb,
    /// A captured continuation, with its variable in the hole. Only terms have this form.
    Continuation,
}

/// From where a continuation may be called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Anywhere,
    /// Only while the computation that it would return to is still waiting, as with `let/ec`.
    Escape,
}

impl ControlForm {
    pub(super) fn operands(self, children: usize) -> usize {
        match self {
            ControlForm::WithHandlers => children - 2,
            ControlForm::Parameterize => children - 1,
            ControlForm::Guard | ControlForm::Capture(_) | ControlForm::Amb => 0,
            ControlForm::Continuation => 0,
        }
    }

    pub(super) fn scope_kind(self) -> Option<ScopeKind> {
        match self {
            ControlForm::Guard | ControlForm::Capture(_) => Some(ScopeKind::Let),
            ControlForm::WithHandlers => Some(ScopeKind::Receiver),
            ControlForm::Parameterize | ControlForm::Amb | ControlForm::Continuation => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValuesForm {
    Parallel,
    /// One binding of a `let*-values`. The later bindings are nested inside it.
    Sequential,
    Receive,
}

/// The names that take the values of one expression, as in `(quotient remainder)`.
#[derive(Clone, Debug)]
pub struct Formals {
    /// The names have addresses only in a `define-values`.
    pub names: Vec<Reference>,
    /// Whether the last name takes a list of the remaining values.
    pub has_rest: bool,
}

impl Formals {
    pub fn fixed(&self) -> usize {
        self.names.len() - usize::from(self.has_rest)
    }
}

impl Tree {
    pub fn add_formals(&mut self, formals: Vec<Formals>) -> FormalsId {
        self.formals.push(formals);
        FormalsId(self.formals.len() as u32 - 1)
    }
}
