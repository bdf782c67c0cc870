//! The rules by which a built-in calls the program's procedures in steps.

use crate::syntax::{BuiltinId, NodeId, RecordId, ScopeId, Symbol};

/// A rule of the form `(map f (x . xs))` → `(cons (f x) (map f xs))`.
#[derive(Clone)]
pub struct Rewrite {
    pub arguments: Vec<RulePattern>,
    /// Whether one more slot takes a list of any further arguments.
    pub has_rest: bool,
    pub computed: Vec<ComputedSlot>,
    pub scope: ScopeId,
    pub body: NodeId,
}

/// A further slot of a rule: the result of a built-in, applied to the values of earlier slots.
#[derive(Clone, PartialEq)]
pub struct ComputedSlot {
    pub helper: BuiltinId,
    pub inputs: Vec<usize>,
}

#[derive(Clone)]
pub enum RulePattern {
    /// Any value but a keyword. It fills the next slot.
    Any,
    /// A value for which this built-in is not false. It fills the next slot.
    Such(BuiltinId),
    Keyword(Symbol),
    /// A `Derived` procedure, with a pattern for the list of what it was made of.
    Derived(Box<RulePattern>),
    Symbol(Symbol),
    Record(RecordId, Vec<RulePattern>),
    Nil,
    Pair(Box<RulePattern>, Box<RulePattern>),
}
