//! Procedures whose parameters may have keywords and defaults, as in
//! `(lambda (name [times 1] #:mark [mark "!"]) …)`.
//!
//! The body of such a lambda is a `Kind::Defaults`, so its defaults are in the scope of its
//! parameters. In a call, a keyword is a literal operand, and the next operand is its value.

use crate::syntax::{
    ConventionId, Datum, Diagnostic, NodeId, ScopeId, Singleton, Span, Symbol, Tree,
};

/// The keywords and defaults of a procedure's parameters. A rest parameter is not included.
#[derive(Clone, Debug, PartialEq)]
pub struct Convention {
    /// The parameters in slot order, which is the order in which they were written.
    pub parameters: Vec<Formal>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Formal {
    /// The keyword, with its `#:`, or `None` for a parameter that is given by position.
    pub keyword: Option<Symbol>,
    /// The index of the default's expression among the children of the `Kind::Defaults`.
    pub default: Option<usize>,
}

impl Convention {
    pub fn positional(&self) -> impl Iterator<Item = &Formal> {
        self.parameters.iter().filter(|formal| formal.keyword.is_none())
    }
}

impl Tree {
    pub fn add_convention(&mut self, convention: Convention) -> ConventionId {
        self.has_conventions = true;
        self.conventions.push(convention);
        ConventionId(self.conventions.len() as u32 - 1)
    }

    pub fn add_keyword(&mut self, keyword: Symbol, span: Span) -> Result<NodeId, Diagnostic> {
        self.has_conventions = true;
        self.add_literal(Datum::Singleton(Singleton::Keyword(keyword)), span)
    }

    pub fn convention_of(&self, scope: ScopeId) -> Option<&Convention> {
        self.scopes[scope].convention.map(|id| &self.conventions[id])
    }
}
