//! The pattern `(app FUNCTION PATTERN)`. Its call takes steps, so it becomes a match of its own
//! inside the clause. If either fails, the later clauses are tried:
//!
//!     (match v [(list (app length 2)) BODY] LATER …)
//!     (match v
//!       [subject_1
//!        (let ([otherwise_2 (lambda () (match subject_1 LATER …))])
//!          (match subject_1
//!            [(list part_3) (match (length part_3) [2 BODY] [_ (otherwise_2)])]
//!            [_ (otherwise_2)]))])

use std::slice::from_ref as one;

use super::ellipsis;
use crate::lang::scheme::expand::{Expander, Read};
use crate::lang::sexp::{Item, Sexp};

/// An `app` that has been taken out of a pattern: the call, and the pattern for its value.
struct Application {
    call: Sexp,
    pattern: Sexp,
}

impl Expander {
    /// If the first of `clauses` has an `app`, one clause with none that does what they all do.
    /// `subjects` is how many patterns a clause lists, or `None` if it has a bare one.
    pub(in crate::lang::scheme::expand) fn without_applications(
        &mut self,
        clauses: &[Sexp],
        subjects: Option<usize>,
    ) -> Read<Option<Sexp>> {
        let [clause, later @ ..] = clauses else { return Ok(None) };
        let Some([heading, rest @ ..]) = clause.list().filter(|items| items.len() > 1) else {
            return Ok(None);
        };
        let patterns = if subjects.is_some() { heading.list() } else { Some(one(heading)) };
        let (mut found, mut outlines) = (vec![], vec![]);
        for pattern in patterns.unwrap_or_default() {
            outlines.push(self.outline(pattern, false, 0, &mut found)?);
        }
        if found.is_empty() {
            return Ok(None);
        }
        self.require_own_variables(&outlines, &found)?;

        let names =
            Vec::from_iter((0..subjects.unwrap_or(1)).map(|_| self.new_name("subject", clause)));
        let otherwise = self.new_name("otherwise", clause);
        let mut body = rest.to_vec();
        for Application { call, pattern } in found.into_iter().rev() {
            let holes: [&[Sexp]; 4] = [&[call], &[pattern], &body, one(&otherwise)];
            body = vec![self.written_as(clause, "(match $0 [$1 $2] [_ ($3)])", &holes)?];
        }
        let template = match subjects {
            None => "[$0 (let ([$1 (lambda () (match $0 $2))]) (match $0 [$3 $4] [_ ($1)]))]",
            Some(_) => {
                "[($0) (let ([$1 (lambda () (match* ($0) $2))]) (match* ($0) [($3) $4] [($0) ($1)]))]"
            }
        };
        self.written_as(clause, template, &[&names, &[otherwise], later, &outlines, &body])
            .map(Some)
    }

    /// `pattern` with a new variable in the place of each `app`, which is added to `found`. One that
    /// is inside `or`, `not` or two ellipses stays, and is refused later.
    fn outline(
        &mut self,
        pattern: &Sexp,
        is_quoted: bool,
        ellipses: usize,
        found: &mut Vec<Application>,
    ) -> Read<Sexp> {
        let (Item::List(items, _) | Item::Vector(items)) = &pattern.item else {
            return Ok(pattern.clone());
        };
        let first_pattern = match (is_quoted, pattern.head(), &items[..]) {
            (false, "app", [_, function, inner]) if ellipses < 2 => {
                let part = self.new_name("part", pattern);
                let call = if ellipses == 0 { "($0 $1)" } else { "(map $0 $1)" };
                let call = self.written_as(pattern, call, &[one(function), one(&part)])?;
                let inner = match ellipses {
                    0 => inner.clone(),
                    _ => self.written_as(inner, "(list $0 ...)", &[one(inner)])?,
                };
                found.push(Application { call, pattern: inner });
                return Ok(part);
            }
            (false, "app" | "quote" | "==" | "or" | "not", _) => return Ok(pattern.clone()),
            (false, "?", _) => 2,
            _ => 0,
        };
        let mut outlines = vec![];
        for (index, item) in items.iter().enumerate() {
            let is_quoted = match index.checked_sub(1).map_or("", |before| items[before].word()) {
                "quasiquote" if !is_quoted => true,
                "unquote" | "unquote-splicing" => false,
                _ => is_quoted,
            };
            let is_repeated = items.get(index + 1).is_some_and(|it| ellipsis(it.word()).is_some());
            outlines.push(match index < first_pattern {
                true => item.clone(),
                false => {
                    self.outline(item, is_quoted, ellipses + usize::from(is_repeated), found)?
                }
            });
        }
        Ok(pattern.with(match &pattern.item {
            Item::List(_, tail) => Item::List(outlines.into(), tail.clone()),
            _ => Item::Vector(outlines.into()),
        }))
    }

    /// Refuses a variable that is both inside an `app` and elsewhere. Its values would have to be
    /// equal, and separate matches cannot ask that.
    fn require_own_variables(&self, outlines: &[Sexp], found: &[Application]) -> Read<()> {
        fn variables<'s>(pattern: &'s Sexp, all: &mut Vec<&'s Sexp>) {
            let skipped = match pattern.head() {
                "quote" | "==" => usize::MAX,
                "?" | "app" => 2,
                head => usize::from(!head.is_empty()),
            };
            let word = pattern.word();
            all.extend((!matches!(word, "" | "_") && ellipsis(word).is_none()).then_some(pattern));
            pattern.children().skip(skipped).for_each(|part| variables(part, all));
        }
        let mut earlier = vec![];
        outlines.iter().for_each(|outline| variables(outline, &mut earlier));
        for Application { pattern, .. } in found {
            let mut own = vec![];
            variables(pattern, &mut own);
            if let Some(both) =
                own.iter().find(|it| earlier.iter().any(|other| other.word() == it.word()))
            {
                return self
                    .lacking(both.span, "a variable both inside and outside an app pattern");
            }
            earlier.extend(own);
        }
        Ok(())
    }
}
