//! Scopes and their variables: what the text says about the frames that a run will make.

use std::rc::Rc;

use crate::syntax::{
    ConventionId, Datum, Diagnostic, GlobalId, Name, NodeId, ScopeId, Span, Symbol, VariableId,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeKind {
    Program,
    Procedure,
    Let,
    Sigma,
    /// Holds values that the program has not named, such as the tested value of a `=>` clause.
    Receiver,
    /// Holds the parts of a built-in's arguments while its rewrite rule is evaluated.
    Rewrite,
}

#[derive(Clone, Debug)]
pub struct Scope {
    pub kind: ScopeKind,
    /// The keyword of the form, or the name under which a procedure was written.
    pub label: Symbol,
    /// The variables in slot order: the parameters, then the inner definitions.
    pub variables: Vec<VariableId>,
    pub parameters: usize,
    /// Whether the last parameter takes a list of the remaining arguments.
    pub has_rest: bool,
    /// Whether the procedure takes its arguments one at a time, and then fits them to patterns.
    pub is_curried: bool,
    /// The parameters' keywords and defaults, or `None` if all are simply given by position.
    pub convention: Option<ConventionId>,
    /// The text in which the variables can be used.
    pub region: Span,
    /// The index of the enclosing top-level form, or `None` outside the user's program.
    pub form: Option<usize>,
    pub enclosure: Enclosure,
    /// The `case-lambda` whose first clause has this scope. That clause's closure stands for all.
    pub first_of_cases: Option<NodeId>,
}

/// The parent of a scope's frames, as far as the text decides it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Enclosure {
    /// The global frame.
    TopLevel,
    /// A frame of this scope.
    Scope(ScopeId),
    /// The text does not say: under dynamic scope, in a rewrite rule, or for the debugger.
    Anything,
}

impl Scope {
    /// The number of parameters, not counting a rest parameter.
    #[inline]
    pub fn fixed_parameters(&self) -> usize {
        self.parameters - usize::from(self.has_rest)
    }

    #[inline]
    pub fn accepts(&self, arguments: usize) -> bool {
        if self.has_rest {
            arguments >= self.fixed_parameters()
        } else {
            arguments == self.parameters
        }
    }

    pub fn is_hidden(&self) -> bool {
        matches!(self.kind, ScopeKind::Receiver | ScopeKind::Rewrite)
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Name,
    /// Whether the variable is bound by a definition, and not as a parameter.
    pub defined: bool,
    pub assigned: bool,
    /// Whether another variable of the same scope has this name, and hides this variable.
    pub overridden: bool,
    /// Whether a form implies the name, so that it does not stand in the source.
    pub implicit: bool,
}

impl Variable {
    pub fn is_lifted(&self) -> bool {
        self.defined || self.assigned
    }
}

/// A slot of the outermost frame: a top-level definition, a built-in or a free name.
#[derive(Clone, Debug)]
pub struct Global {
    pub name: Symbol,
    /// Whether the language, a library or the command line gives the name a meaning.
    pub is_predefined: bool,
    /// The global's value before the program has defined anything.
    pub initial: Option<Datum>,
    /// Why the global has no value, if there is more to say than that nothing defines it.
    pub absence: Option<Rc<Diagnostic>>,
    /// The variable of the global's first definition, and the index of that top-level form.
    pub definition: Option<(VariableId, usize)>,
    pub assigned: bool,
    /// The index of the first top-level form in which the name means this global.
    pub visible_from: usize,
    /// The next global of the same name, which hides this one once it is defined.
    pub successor: Option<GlobalId>,
    /// Whether terms and frames give this name to another module's global, for the whole run.
    pub is_hidden: bool,
    /// The name shown for a hidden global. A hidden built-in goes by the built-in's own name.
    pub alias: Option<Symbol>,
}
