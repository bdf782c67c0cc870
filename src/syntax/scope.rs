//! Scopes and their variables: what the text says about the frames that a run will make.

use std::rc::Rc;

use super::*;

index_type!(ScopeId for Scope);
index_type!(VariableId for Variable);
index_type!(GlobalId for Global);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeKind {
    Program,
    Procedure,
    Let,
    Sigma,
    /// Holds what a form needs and no one has named, such as the tested value of a `=>` clause.
    Receiver,
    /// Holds the parts of a built-in's arguments while its rewrite rule is evaluated.
    Rewrite,
}

#[derive(Clone, Debug)]
pub struct Scope {
    pub kind: ScopeKind,
    /// The keyword of the form, or the name under which a procedure was written.
    pub label: Symbol,
    /// In slot order: the parameters, then the inner definitions.
    pub variables: Vec<VariableId>,
    pub parameters: usize,
    /// Whether the last parameter takes a list of the remaining arguments.
    pub has_rest: bool,
    /// Absent if each parameter is simply given by position.
    pub convention: Option<ConventionId>,
    /// The text in which the variables can be used.
    pub region: Span,
    /// The top-level form that it is part of, if it is part of the user's program.
    pub form: Option<usize>,
    pub enclosure: Enclosure,
    /// The `case-lambda` that it is the first clause of. A closure of that clause stands for all.
    pub first_of_cases: Option<NodeId>,
}

/// What the frames of a scope hang from.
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
    /// The parameters, without the one that takes the remaining arguments.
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
    /// Bound by a definition, not by a parameter.
    pub defined: bool,
    pub assigned: bool,
    /// Another variable of the same scope has this name, and wins.
    pub overridden: bool,
    /// The name does not stand in the source.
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
    /// Its value before the program has defined anything.
    pub initial: Option<Datum>,
    /// Why it has no value, if there is more to say than that nothing defines it.
    pub absence: Option<Rc<Diagnostic>>,
    /// The first top-level definition of it, and the index of the form that makes it.
    pub definition: Option<(VariableId, usize)>,
    pub assigned: bool,
    /// The first top-level form in which its name means it.
    pub visible_from: usize,
    /// The next global of the same name, which hides this one once it is defined.
    pub successor: Option<GlobalId>,
    /// Whether another module's global has its name in terms and frames, for the whole run.
    pub is_hidden: bool,
    /// What a hidden global is called instead. One that is a built-in goes by that built-in's name.
    pub alias: Option<Symbol>,
}
