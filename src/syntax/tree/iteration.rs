//! Loops over sequences, such as Racket's `for/list`.
//!
//! A turn of such a loop unfolds it once, and leaves the same loop over what remains:
//!
//!     (for/list ([x '(1 2)]) (f x))
//!     (cons (let ([x 1]) (f x)) (for/list ([x '(2)]) (f x)))
//!
//! That right side is the loop's last child, an ordinary tree. It stands in a hidden frame of the
//! accumulators, an item of each sequence, and what remains of each. `Again` is the remaining loop.
//! Clauses that nest, as after `#:when`, are a loop of their own inside the `let`.

use crate::syntax::{BuiltinId, IfForm, IterationId, Tree};

#[derive(Clone, Debug, PartialEq)]
pub struct Iteration {
    pub yields: Yield,
    /// The truth value of the accumulator that ends the loop early: false for `for/and`, say.
    pub ends_once: Option<bool>,
    pub accumulators: usize,
    pub sequences: usize,
    /// The built-in that splits a sequence into its first item and the rest, or gives false.
    pub splitter: BuiltinId,
    /// The `#:when` and `#:unless` tests between the sequences and the body or inner loop.
    pub filters: Vec<IfForm>,
    pub inside: Inside,
    /// Whether the loop is a `for*` form, in which each sequence nests inside the one before.
    pub is_starred: bool,
}

/// How a loop combines the values of its body. All but `Nothing` and `List` have accumulators.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Yield {
    Nothing,
    List,
    Fold,
    Sum,
    Product,
    Last,
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inside {
    Body,
    Loop,
}

impl Iteration {
    /// Whether each turn gives a list, and not one item.
    pub fn appends(&self) -> bool {
        self.yields == Yield::List && (self.inside == Inside::Loop || !self.filters.is_empty())
    }
}

impl Tree {
    pub fn add_iteration(&mut self, iteration: Iteration) -> IterationId {
        self.iterations.push(iteration);
        IterationId(self.iterations.len() as u32 - 1)
    }
}
