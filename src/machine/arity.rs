//! How many arguments a procedure takes.

use crate::syntax::{ScopeId, Tree};

pub const ANY: usize = usize::MAX;

/// The fewest arguments that a procedure takes, and the most.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arity {
    pub min: usize,
    /// The most arguments, or `ANY` if there is no limit.
    pub max: usize,
}

impl Arity {
    pub const fn exactly(count: usize) -> Arity {
        Arity { min: count, max: count }
    }

    #[inline]
    pub fn accepts(self, count: usize) -> bool {
        (self.min..=self.max).contains(&count)
    }

    /// How many arguments the procedure with these parameters takes by position.
    pub fn of_scope(tree: &Tree, id: ScopeId) -> Arity {
        let scope = &tree.scopes[id];
        let fixed = tree.convention_of(id).map_or(Arity::exactly(scope.fixed_parameters()), |it| {
            let required = it.positional().filter(|formal| formal.default.is_none());
            Arity { min: required.count(), max: it.positional().count() }
        });
        if scope.has_rest { Arity { max: ANY, ..fixed } } else { fixed }
    }
}
