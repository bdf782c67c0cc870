//! What the tree remembers of macros, once their uses have been replaced.

use foldhash::HashMap;

use crate::syntax::{Name, NodeId, Span, Symbol};

/// One step of expansion.
#[derive(Clone, Debug)]
pub struct Expansion {
    pub name: Symbol,
    /// The macro use, in the user's own text, whose expansion this step is part of.
    pub span: Span,
    /// How many earlier steps made the use that this step expands: 0 if the user wrote the use.
    pub depth: usize,
    pub before: String,
    /// Which of the macro's rules matched, counted from 1.
    pub rule_number: usize,
    pub pattern: String,
    /// Where the rule was written, or `None` for a macro that is built in.
    pub rule_span: Option<Span>,
    pub after: String,
}

/// Where a piece of code was written, if a macro's template has put it where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Template {
    pub of_macro: Symbol,
    /// The code's place in the template. The span is empty for a macro that is built in.
    pub span: Span,
    /// How many steps of expansion have led to the code.
    pub depth: usize,
    /// How deeply lists made by templates nest in the code. `MAX_NESTING` limits this.
    pub height: usize,
}

/// The names in one rule of a macro, kept because a rule that is never used leaves no nodes.
#[derive(Clone, Debug)]
pub struct RuleNames {
    pub template: Span,
    /// The variables of the rule's pattern.
    pub variables: Vec<Symbol>,
    /// The names in the rule's template that are not pattern variables.
    pub own: Vec<Name>,
}

#[derive(Clone, Debug, Default)]
pub struct Macros {
    /// The steps of expansion, in the order in which they were taken.
    pub steps: Vec<Expansion>,
    pub steps_left_out: usize,
    pub rules: Vec<RuleNames>,
    /// The nodes that come from templates. Their own spans are those of the uses.
    pub templates: HashMap<NodeId, Template>,
}
