//! `match` and its kin. All are read as `match` or `match*`, which is how terms show them:
//!
//! | Written | Read as |
//! |---|---|
//! | `(match-lambda CLAUSE …)` | `(lambda (part_1) (match part_1 CLAUSE …))` |
//! | `(define/match (f a b) CLAUSE …)` | `(define (f a b) (match* (a b) CLAUSE …))` |
//! | `(match-let ([P E] …) BODY)` | `(match* (E …) [(P …) BODY])` |
//! | `(match-define (list a b) E)` | `(define-values (a b) (match E [(list a b) (values a b)]))` |

use super::building::LET;
use super::control::pairs;
use super::patterns::ReadPatterns;
use super::{Read, Reader};
use crate::lang::sexp::{Item, Sexp};
use crate::lang::token::require_distinct;
use crate::syntax::*;

/// How a form must be written, if it is one of these.
pub fn shape_of_match(keyword: &str) -> Option<&'static str> {
    Some(match keyword {
        "match" => "(match SUBJECT [PATTERN BODY] …)",
        "match*" => "(match* (SUBJECT …) [(PATTERN …) BODY] …)",
        "match-lambda" => "(match-lambda [PATTERN BODY] …)",
        "match-let" | "match-let*" => "([PATTERN VALUE] …) and a body",
        "define/match" => "(define/match (NAME PARAMETER …) [(PATTERN …) BODY] …)",
        "match-define" => "(match-define PATTERN VALUE)",
        _ => return None,
    })
}

pub(super) fn is_match(keyword: &str) -> bool {
    shape_of_match(keyword).is_some()
}

/// Whether a clause starts with its pattern, or with a list of them.
#[derive(Clone, Copy)]
enum Heading {
    Bare,
    Listed,
}

impl Reader<'_> {
    fn malformed_match(&self, form: &Sexp) -> Diagnostic {
        self.malformed(form, shape_of_match(form.head()).unwrap_or_default())
    }

    pub(super) fn match_form(&mut self, form: &Sexp, keyword: &str, parts: &[Sexp]) -> Read {
        match (keyword, parts) {
            ("match", [subject, clauses @ ..]) => {
                let subject = self.expression(subject)?;
                self.with_clauses(form, vec![subject], Heading::Bare, clauses)
            }
            ("match*", [subjects, clauses @ ..]) if let Some(subjects) = subjects.list() => {
                let subjects = self.expressions(subjects)?;
                self.with_clauses(form, subjects, Heading::Listed, clauses)
            }
            ("match-lambda", clauses) => {
                let name = self.unused_name("part", form.span);
                let subject = self.tree.add_reference(name)?;
                let body = self.with_clauses(form, vec![subject], Heading::Bare, clauses)?;
                self.tree.add_procedure(Kind::Lambda { in_header: false }, form.span, &[name], body)
            }
            ("match-let", [name, ..]) if name.name().is_some() => {
                Err(self.unsupported(form.span, "a named match-let"))
            }
            ("match-let" | "match-let*", [list, body @ ..])
                if let Some(bindings) = pairs(list)
                    && !body.is_empty() =>
            {
                self.match_let(form, &bindings, body)
            }
            ("define/match" | "match-define", _) => {
                let message = format!(
                    "expected an expression: {keyword} can stand only at top level or in a body"
                );
                Err(self.tree.error(form.span, message))
            }
            _ => Err(self.malformed_match(form)),
        }
    }

    pub(super) fn match_definition(&mut self, form: &Sexp, keyword: &str, parts: &[Sexp]) -> Read {
        match (keyword, parts) {
            ("match-define", [pattern, value]) => self.match_define(form, pattern, value),
            ("define/match", [Sexp { item: Item::List(header, rest), .. }, clauses @ ..]) => {
                let names = header.iter().chain(rest.as_deref()).map(Sexp::name);
                let names: Option<Vec<_>> = names.collect();
                let Some([name, parameters @ ..]) = names.as_deref() else {
                    return Err(self.unsupported(form.span, "this header of define/match"));
                };
                require_distinct(self.tree, parameters)?;
                let subjects = self.unwritten_references(parameters)?;
                let body = self.with_names(parameters, |reader| {
                    reader.with_clauses(form, subjects, Heading::Listed, clauses)
                })?;
                let kind = Kind::Lambda { in_header: true };
                let lambda = self.tree.add_procedure(kind, form.span, parameters, body)?;
                if let Some(scope) = self.tree.scope_mut(lambda) {
                    scope.has_rest = rest.is_some();
                }
                self.tree.add_definition(*name, lambda, form.span)
            }
            _ => Err(self.malformed_match(form)),
        }
    }

    fn with_clauses(
        &mut self,
        form: &Sexp,
        subjects: Vec<NodeId>,
        heading: Heading,
        clauses: &[Sexp],
    ) -> Read {
        let clauses =
            clauses.iter().map(|clause| self.written_clause(clause, heading, subjects.len()));
        let clauses = clauses.collect::<Read<Vec<_>>>()?;
        self.add_match(form, subjects, clauses)
    }

    pub(super) fn add_match(
        &mut self,
        form: &Sexp,
        subjects: Vec<NodeId>,
        clauses: Vec<NodeId>,
    ) -> Read {
        // A waiting guard has only so much room to say where it is.
        let parts = u16::try_from(subjects.len() + clauses.len());
        let (Ok(count), Ok(_)) = (u8::try_from(subjects.len()), parts) else {
            return Err(self.unsupported(form.span, "a match of so many values or clauses"));
        };
        let kind = Kind::Match { subjects: count, keyword: form.head() };
        self.tree.add(kind, form.span, [subjects, clauses].concat())
    }

    fn written_clause(&mut self, clause: &Sexp, heading: Heading, subjects: usize) -> Read {
        let Some([first, rest @ ..]) = clause.list().filter(|items| items.len() > 1) else {
            return Err(self.tree.error(clause.span, "expected a clause: [PATTERN BODY]"));
        };
        let patterns = match (heading, first.list()) {
            (Heading::Bare, _) => vec![first],
            (Heading::Listed, Some(patterns)) if patterns.len() == subjects => {
                patterns.iter().collect()
            }
            (Heading::Listed, _) => {
                let message = format!("expected a list of {}", text::counted(subjects, "pattern"));
                return Err(self.tree.error(first.span, message));
            }
        };
        let (guard, body) = match rest {
            [mark, guard, body @ ..] if mark.word() == "#:when" => (Some(guard), body),
            _ => (None, rest),
        };
        match body.first() {
            None => Err(self.tree.error(clause.span, "expected a body after the guard")),
            Some(first) if first.head() == "=>" => {
                Err(self.unsupported(first.span, "=> in a clause of match"))
            }
            Some(_) => self.clause_of(clause.span, &patterns, guard, |reader, _| reader.body(body)),
        }
    }

    /// `body` is given the variables that the patterns name.
    pub(super) fn clause_of(
        &mut self,
        span: Span,
        patterns: &[&Sexp],
        guard: Option<&Sexp>,
        body: impl FnOnce(&mut Self, &[Name]) -> Read,
    ) -> Read {
        let ReadPatterns { patterns: read, variables, mut children, mut tests } =
            self.patterns(patterns)?;
        let body = self.with_names(&variables, |reader| {
            tests.extend(guard.map(|guard| reader.expression(guard)).transpose()?);
            let body = body(reader, &variables)?;
            reader.guarded(tests, body)
        })?;
        children.push(body);
        let kind = Kind::PatternClause(self.tree.add_patterns(read));
        let clause = self.tree.add_binder(kind, "match", span, &variables, children)?;
        if let Some(scope) = self.tree.scope_mut(clause) {
            scope.region = span;
        }
        Ok(clause)
    }

    fn guarded(&mut self, tests: Vec<NodeId>, mut body: NodeId) -> Read {
        let span_of = |tree: &Tree, node: NodeId| tree.nodes[node].span;
        let guard = match tests[..] {
            [] => return Ok(body),
            [only] => only,
            [first, .., last] => {
                let span = span_of(self.tree, first).to(span_of(self.tree, last));
                self.tree.add(Kind::And(LastPart::InTailPosition), span, tests)?
            }
        };
        // The guard must not see the body's definitions, so they need a frame of their own.
        let Node { kind, children, span, .. } = &self.tree.nodes[body];
        if *kind == (Kind::Sequence { implicit: true })
            && children.iter().any(|&child| self.tree.nodes[child].is_definition())
        {
            body = self.tree.add_binder(LET, "let", *span, &[], vec![body])?;
        }
        let span = span_of(self.tree, guard).to(span_of(self.tree, body));
        self.tree.add(Kind::Guarded, span, vec![guard, body])
    }

    /// The bindings of `match-let*` nest.
    fn match_let(&mut self, form: &Sexp, bindings: &[[&Sexp; 2]], body: &[Sexp]) -> Read {
        if bindings.len() > MAX_NESTING {
            return Err(self.tree.error(form.span, Tree::TOO_DEEP));
        }
        let at_once = if form.head() == "match-let*" { 1 } else { bindings.len() };
        let (own, later) = bindings.split_at(at_once.min(bindings.len()));
        let values = own.iter().map(|[_, value]| self.expression(value));
        let values = values.collect::<Read<Vec<_>>>()?;
        let patterns: Vec<_> = own.iter().map(|[pattern, _]| *pattern).collect();
        let clause = self.clause_of(form.span, &patterns, None, |reader, _| match later {
            [] => reader.body(body),
            _ => reader.match_let(form, later, body),
        })?;
        self.add_match(form, values, vec![clause])
    }

    fn match_define(&mut self, form: &Sexp, pattern: &Sexp, value: &Sexp) -> Read {
        let value = self.expression(value)?;
        let mut defined = vec![];
        let clause = self.clause_of(form.span, &[pattern], None, |reader, variables| {
            defined.extend(variables.iter().filter(|name| name.span.start < name.span.end));
            let mut call = vec![reader.builtin_literal("values", form.span)?];
            call.extend(reader.unwritten_references(&defined)?);
            match call[..] {
                [_, only] => Ok(only),
                _ => reader.tree.add(Kind::Call, pattern.span, call),
            }
        })?;
        let values = self.add_match(form, vec![value], vec![clause])?;
        if let [only] = defined[..] {
            return self.tree.add_definition(only, values, form.span);
        }
        let names = defined.into_iter().map(Reference::from).collect();
        let formals = self.tree.add_formals(vec![Formals { names, has_rest: false }]);
        self.tree.add(Kind::DefineValues(formals), form.span, vec![values])
    }
}
