//! Going through `for` and its kin, to learn what their clauses bind.

use super::bodies::names_in;
use super::scopes::ScopeId;
use super::syntax::Syntax;
use super::{Expand, Pass};

impl Pass<'_> {
    /// The parts after the keyword.
    pub(super) fn for_loop(
        &mut self,
        keyword: &str,
        parts: &[Syntax],
        outer: ScopeId,
    ) -> Expand<Vec<Syntax>> {
        let lists = if keyword.ends_with("/fold") { 2 } else { 1 };
        let (lists, body) = parts.split_at(lists.min(parts.len()));
        let mut expanded = vec![];
        // What the next sequence can see, and what has been bound so far.
        let (mut seen, mut inner) = (outer, outer);
        for (index, list) in lists.iter().enumerate() {
            let nests = keyword.starts_with("for*") && index + 1 == lists.len();
            let mut is_after_mark = false;
            expanded.push(self.each_part(list, |pass, clause| {
                let is_mark = clause.word().starts_with("#:");
                let is_test = std::mem::replace(&mut is_after_mark, is_mark);
                let (Some([names, value]), false) = (clause.list(), is_test) else {
                    seen = if index + 1 == lists.len() { inner } else { seen };
                    return pass.expression(clause, inner);
                };
                let value = pass.expression(value, seen)?;
                inner = pass.binding(names_in(names), inner);
                seen = if nests { inner } else { seen };
                Ok(clause.with_items(vec![pass.binders(names, inner)?, value]))
            })?);
        }
        Ok([expanded, self.body(body, inner)?].concat())
    }
}
