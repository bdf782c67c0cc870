//! Procedures whose parameters may have keywords and defaults, as in
//! `(lambda (name [times 1] #:mark [mark "!"]) …)`.
//!
//! The body of such a lambda is a `Kind::Defaults`, so its defaults are in the scope of its
//! parameters. In a call, a keyword is a literal operand, and the next operand is its value.

use super::*;

index_type!(ConventionId for Convention);

/// How a procedure is given its parameters, but for one that takes the remaining arguments.
#[derive(Clone, Debug, PartialEq)]
pub struct Convention {
    /// In the order of their slots, which is the order in which they were written.
    pub parameters: Vec<Formal>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Formal {
    /// With its `#:`. A parameter that has none is given by position.
    pub keyword: Option<Symbol>,
    /// Which child of the `Kind::Defaults` it is.
    pub default: Option<usize>,
}

impl Convention {
    pub fn positional(&self) -> impl Iterator<Item = &Formal> {
        self.parameters.iter().filter(|formal| formal.keyword.is_none())
    }
}

impl Tree {
    pub fn add_convention(&mut self, convention: Convention) -> ConventionId {
        self.calling = Calling::ByConvention;
        self.conventions.push(convention);
        ConventionId(self.conventions.len() as u32 - 1)
    }

    pub fn add_keyword(&mut self, keyword: Symbol, span: Span) -> Result<NodeId, Diagnostic> {
        self.calling = Calling::ByConvention;
        self.add_literal(Datum::Singleton(Singleton::Keyword(keyword)), span)
    }

    pub fn convention_of(&self, scope: ScopeId) -> Option<&Convention> {
        self.scopes[scope].convention.map(|id| &self.conventions[id])
    }
}
