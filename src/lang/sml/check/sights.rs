//! Which names are in sight at each place of a program, for the debugger's expressions.
//!
//! The checker numbers expressions as it comes to them. Each declaration is kept with the numbers
//! of the expressions that can see it. So inside `structure S`, `print f 2` finds `S.f`, and has the
//! types that the code beside it has.

use std::rc::Rc;

use super::{CopyId, Environment, Site};
use crate::syntax::Span;

#[derive(Clone, Default)]
pub struct ScopeIndex {
    expressions: Vec<Site>,
    /// The names of every declaration, in the order of the program.
    all: Vec<Sight>,
    /// The indexes in `all` of the declarations whose scopes have not ended.
    open: Vec<usize>,
}

#[derive(Clone)]
struct Sight {
    names: Rc<Environment>,
    seen_by: std::ops::Range<usize>,
}

impl ScopeIndex {
    pub(super) fn reach(&mut self, expression: Site) {
        self.expressions.push(expression);
    }

    /// Puts `names` in sight until the present scope ends.
    pub(super) fn declare(&mut self, names: Environment) {
        self.open.push(self.all.len());
        self.all.push(Sight { names: names.into(), seen_by: self.expressions.len()..usize::MAX });
    }

    /// Starts a scope, and gives the argument for the matching `end_scope`.
    pub(super) fn begin_scope(&self) -> usize {
        self.open.len()
    }

    pub(super) fn end_scope(&mut self, beginning: usize) {
        for index in self.open.drain(beginning..) {
            self.all[index].seen_by.end = self.expressions.len();
        }
    }

    /// The names in sight of the first expression that starts at `place` or after it. If the text
    /// there has been checked more than once, `copy` says which time is meant.
    pub(super) fn at(&self, place: Span, copy: Option<CopyId>) -> Environment {
        let numbered = self.expressions.iter().enumerate();
        let later =
            numbered.filter(|(_, it)| it.span.file == place.file && it.span.start >= place.start);
        let mut names = Environment::default();
        if let Some((number, _)) =
            later.min_by_key(|(_, it)| (it.span.start, Some(it.copy) != copy))
        {
            let seen = self.all.iter().filter(|sight| sight.seen_by.contains(&number));
            seen.for_each(|sight| names.extend((*sight.names).clone()));
        }
        names
    }
}
