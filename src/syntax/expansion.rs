//! What the tree remembers of macros, once their uses have been replaced.

use std::collections::HashMap;

use super::*;

/// One step of expansion.
#[derive(Clone, Debug)]
pub struct Expansion {
    pub name: Symbol,
    /// The use in the user's text that it is part of.
    pub span: Span,
    /// How many steps have led to this use. One that the user wrote has none.
    pub depth: usize,
    pub before: String,
    /// Counted from 1.
    pub rule_number: usize,
    pub pattern: String,
    /// Absent for a macro that is built in.
    pub rule_span: Option<Span>,
    pub after: String,
}

/// Where a piece of code was written, if a macro's template has put it where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Template {
    pub of_macro: Symbol,
    /// It is empty for a macro that is built in.
    pub span: Span,
    /// How many steps of expansion have led to it.
    pub depth: usize,
    /// How deeply the lists that templates have made are nested in it.
    pub height: usize,
}

/// The names in one rule of a macro, which may never be used.
#[derive(Clone, Debug)]
pub struct RuleNames {
    pub template: Span,
    /// The variables of the rule's pattern.
    pub variables: Vec<Symbol>,
    /// All the others in its template.
    pub own: Vec<Name>,
}

#[derive(Clone, Debug, Default)]
pub struct Macros {
    /// In the order in which they were taken.
    pub steps: Vec<Expansion>,
    pub steps_left_out: usize,
    pub rules: Vec<RuleNames>,
    /// The nodes that come from templates. Their own spans are those of the uses.
    pub templates: HashMap<NodeId, Template>,
}
