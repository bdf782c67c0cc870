//! `match` and its kin. All are read as `match` or `match*`, which is how terms show them:
//!
//! | Written | Read as |
//! |---|---|
//! | `(match-lambda CLAUSE …)` | `(lambda (part_1) (match part_1 CLAUSE …))` |
//! | `(define/match (f a b) CLAUSE …)` | `(define (f a b) (match* (a b) CLAUSE …))` |
//! | `(match-let ([P E] …) BODY)` | `(match* (E …) [(P …) BODY])` |
//! | `(match-define (list a b) E)` | `(define-values (a b) (match E [(list a b) (values a b)]))` |

use super::forms::Parser::{Definition, Expression};
use super::patterns::ReadPatterns;
use super::{Build, Expander, Form, Item, Read, Sexp, Use, form};
use crate::syntax::{
    Datum, Formals, Kind, LastPart, Name, NodeId, Pattern, Span, Tree, VariableId, text,
};

pub(super) const FORMS: &[Form] = &[
    form("match", "(match SUBJECT [PATTERN BODY] …)", Expression(match_one)),
    form("match*", "(match* (SUBJECT …) [(PATTERN …) BODY] …)", Expression(match_several)),
    form("match-lambda", "(match-lambda [PATTERN BODY] …)", Expression(match_lambda)),
    form("match-let match-let*", "([PATTERN VALUE] …) and a body", Expression(match_let)),
    form(
        "define/match",
        "(define/match (NAME PARAMETER …) [(PATTERN …) BODY] …)",
        Definition(define_by_match),
    ),
    form("match-define", "(match-define PATTERN VALUE)", Definition(match_define)),
];

/// Whether a clause starts with its pattern, or with a list of them.
#[derive(Clone, Copy)]
enum Heading {
    Bare,
    Listed,
}

fn match_one(this: &mut Expander, form: &Use) -> Read {
    let [subject, clauses @ ..] = form.parts() else { return Err(this.malformed(form)) };
    let subject = this.expression(subject)?;
    this.with_clauses(form, vec![subject], Heading::Bare, clauses)
}

fn match_several(this: &mut Expander, form: &Use) -> Read {
    let [subjects, clauses @ ..] = form.parts() else { return Err(this.malformed(form)) };
    let subjects = this.expressions(subjects.list().ok_or_else(|| this.malformed(form))?)?;
    this.with_clauses(form, subjects, Heading::Listed, clauses)
}

fn match_lambda(this: &mut Expander, form: &Use) -> Read {
    let name = this.unused_name("part", form.span);
    let lambda = (Kind::Lambda { in_header: false }, Tree::NO_LABEL, form.span);
    this.binder(lambda, &[name], vec![], |this| {
        let subject = this.implied(name)?;
        this.with_clauses(form, vec![subject], Heading::Bare, form.parts())
    })
}

fn match_let(this: &mut Expander, form: &Use) -> Read {
    if form.parts().first().is_some_and(|name| name.name().is_some()) {
        return this.lacking(form.span, "a named match-let");
    }
    let (bindings, body) = this.pairs_and_body(form)?;
    this.match_bindings(form, &bindings, body)
}

fn define_by_match(this: &mut Expander, form: &Use) -> Read<Build> {
    let [Sexp { item: Item::List(header, rest), .. }, ..] = form.parts() else {
        return Err(this.malformed(form));
    };
    let names: Option<Vec<_>> = header.iter().chain(rest.as_deref()).map(Sexp::name).collect();
    let Some([name, parameters @ ..]) = names.as_deref() else {
        return this.lacking(form.span, "this header of define/match");
    };
    let (target, parameters, has_rest, form) =
        (this.define(*name), parameters.to_vec(), rest.is_some(), form.clone());
    Ok(Box::new(move |this| {
        let lambda = (Kind::Lambda { in_header: true }, Tree::NO_LABEL, form.span);
        let lambda = this.binder(lambda, &parameters, vec![], |this| {
            let subjects = this.unwritten_references(&parameters)?;
            this.with_clauses(&form, subjects, Heading::Listed, &form.parts()[1..])
        })?;
        if let Some(scope) = this.tree.scope_mut(lambda) {
            scope.has_rest = has_rest;
        }
        this.tree.add_definition(target, lambda, form.span)
    }))
}

fn match_define(this: &mut Expander, form: &Use) -> Read<Build> {
    let [pattern, value] = form.parts() else { return Err(this.malformed(form)) };
    let patterns = this.patterns(form, &[pattern])?;
    let names = Vec::from_iter(
        patterns.variables.iter().copied().filter(|it| !patterns.unwritten.contains(it)),
    );
    let targets = Vec::from_iter(names.iter().map(|&name| this.define(name)));
    let (span, value, form) = (pattern.span, value.clone(), form.clone());
    Ok(Box::new(move |this| {
        let value = this.expression(&value)?;
        let clause = this.clause_of(form.span, patterns, None, |this| {
            match &this.unwritten_references(&names)?[..] {
                &[only] => Ok(only),
                several => this.call_of_builtin("values", span, several),
            }
        })?;
        let values = this.add_match(&form, vec![value], vec![clause])?;
        if let [only] = targets[..] {
            return this.tree.add_definition(only, values, form.span);
        }
        let formals = this.tree.add_formals(vec![Formals { names: targets, has_rest: false }]);
        this.tree.add(Kind::DefineValues(formals), form.span, vec![values])
    }))
}

fn always_fits(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::AllOf(parts) => parts.iter().all(always_fits),
        _ => matches!(pattern, Pattern::Anything | Pattern::Variable(_)),
    }
}

impl Expander {
    fn with_clauses(
        &mut self,
        form: &Use,
        subjects: Vec<NodeId>,
        heading: Heading,
        clauses: &[Sexp],
    ) -> Read {
        let (listed, mut nodes) =
            (matches!(heading, Heading::Listed).then_some(subjects.len()), vec![]);
        for (index, clause) in clauses.iter().enumerate() {
            let for_all = match form.keyword.is_teaching() {
                true => None,
                false => self.without_applications(&clauses[index..], listed)?,
            };
            let clause = for_all.as_ref().unwrap_or(clause);
            nodes.push(self.written_clause(form, clause, heading, subjects.len())?);
            if for_all.is_some() {
                break;
            }
        }
        self.add_match(form, subjects, nodes)
    }

    pub(super) fn add_match(
        &mut self,
        form: &Use,
        subjects: Vec<NodeId>,
        clauses: Vec<NodeId>,
    ) -> Read {
        // `Wait::Guard` keeps the index of a clause in 16 bits, and the count of subjects in 8.
        let parts = u16::try_from(subjects.len() + clauses.len());
        let (Ok(count), Ok(_)) = (u8::try_from(subjects.len()), parts) else {
            return self.lacking(form.span, "a match of so many values or clauses");
        };
        let kind = Kind::Match { subjects: count, keyword: form.name() };
        self.tree.add(kind, form.span, [subjects, clauses].concat())
    }

    fn written_clause(
        &mut self,
        form: &Use,
        clause: &Sexp,
        heading: Heading,
        subjects: usize,
    ) -> Read {
        let Some([first, rest @ ..]) = clause.list().filter(|items| items.len() > 1) else {
            return self.mistake(clause.span, "expected a clause: [PATTERN BODY]");
        };
        let patterns = match (heading, first.list()) {
            (Heading::Bare, _) => vec![first],
            (Heading::Listed, Some(patterns)) if patterns.len() == subjects => {
                patterns.iter().collect()
            }
            (Heading::Listed, _) => {
                let message = format!("expected a list of {}", text::counted(subjects, "pattern"));
                return self.mistake(first.span, message);
            }
        };
        let (guard, body) = match rest {
            [mark, guard, body @ ..] if mark.word() == "#:when" => (Some(guard), body),
            _ => (None, rest),
        };
        match body.first() {
            None => self.mistake(clause.span, "expected a body after the guard"),
            Some(first) if first.head() == "=>" => {
                self.lacking(first.span, "=> in a clause of match")
            }
            Some(_) => {
                let patterns = self.patterns(form, &patterns)?;
                self.clause_of(clause.span, patterns, guard, |this| this.body(body))
            }
        }
    }

    pub(super) fn clause_of(
        &mut self,
        span: Span,
        patterns: ReadPatterns,
        guard: Option<&Sexp>,
        body: impl FnOnce(&mut Self) -> Read,
    ) -> Read {
        let ReadPatterns { mut patterns, variables, mentioned, tests, .. } = patterns;
        let children = mentioned.into_iter().map(|it| self.mentioned(it)).collect::<Read<_>>()?;
        let can_fail = !patterns.each.iter().all(always_fits);
        let called = (0..tests.len()).filter(|&index| can_fail && tests[index].is_programs);
        let slot_of = |index: usize| {
            variables.iter().position(|it| it.symbol == tests[index].variable.symbol)
        };
        patterns.predicate_slots = called.clone().filter_map(slot_of).collect();
        patterns.tests_in_place = if patterns.predicate_slots.is_empty() { 0 } else { tests.len() };

        // Each guard makes the first `count` tests. Their operands are outside the pattern's scope.
        let mut operands = vec![];
        for count in called.map(|index| index + 1).chain([tests.len()]) {
            let own =
                tests[..count].iter().map(|test| self.operand_of_test(&test.operand, &variables));
            operands.push(own.collect::<Read<Vec<_>>>()?);
        }
        let kind = Kind::PatternClause(self.tree.add_patterns(patterns));
        let clause = self.binder((kind, "match", span), &variables, children, |this| {
            let mut guards = vec![];
            for (index, own) in operands.iter().enumerate() {
                let mut nodes = vec![];
                for (test, &operand) in tests.iter().zip(own) {
                    let subject = this.unwritten(test.variable)?;
                    nodes.push(match test.through {
                        Some(builtin) => {
                            this.call_of_builtin(builtin, test.span, &[operand, subject])?
                        }
                        None => this.tree.add(Kind::Call, test.span, vec![operand, subject])?,
                    });
                }
                if index + 1 < operands.len() {
                    let end = tests[own.len() - 1].span.after();
                    nodes.push(this.tree.add_literal(Datum::Bool(false), end)?);
                } else if let Some(guard) = guard {
                    nodes.push(this.expression(guard)?);
                }
                guards.extend(this.conjunction(nodes)?);
            }
            let body = body(this)?;
            this.guarded(guards, body)
        })?;
        self.tree.set_region(clause, span);
        Ok(clause)
    }

    /// Expands a test's operand, which must not name a pattern variable: Racket leaves that open.
    fn operand_of_test(&mut self, form: &Sexp, variables: &[Name]) -> Read {
        let first_own = Some(VariableId(self.tree.variables.len() as u32));
        let operand = self.expression(form)?;
        let references =
            self.tree.descendants(operand).filter_map(|it| self.tree.nodes[it].reference());
        let mut free = references.filter(|reference| reference.binder < first_own);
        let clash =
            free.find_map(|it| variables.iter().find(|own| own.symbol.plain() == it.name.symbol));
        let Some(Name { symbol, span }) = clash else { return Ok(operand) };
        self.lacking(*span, &format!("a pattern that both binds {symbol} and tests with it"))
    }

    fn conjunction(&mut self, tests: Vec<NodeId>) -> Read<Option<NodeId>> {
        let [first, .., last] = tests[..] else { return Ok(tests.first().copied()) };
        let span = self.tree.nodes[first].span.to(self.tree.nodes[last].span);
        self.tree.add(Kind::And(LastPart::InTailPosition), span, tests).map(Some)
    }

    fn guarded(&mut self, mut guards: Vec<NodeId>, body: NodeId) -> Read {
        let Some(&guard) = guards.last() else { return Ok(body) };
        // The guard must not see the body's definitions, so they need a frame of their own.
        let body = self.with_frame_if_needed(body)?;
        let span = self.tree.nodes[guard].span.to(self.tree.nodes[body].span);
        guards.push(body);
        self.tree.add(Kind::Guarded, span, guards)
    }

    /// Builds a `match-let` as one match, and a `match-let*` as a nested match for each binding.
    fn match_bindings(&mut self, form: &Use, bindings: &[[&Sexp; 2]], body: &[Sexp]) -> Read {
        let at_once = if form.name() == "match-let*" { 1 } else { bindings.len() };
        let (own, later) = bindings.split_at(at_once.min(bindings.len()));
        let values = self.expressions(own.iter().map(|[_, value]| *value))?;
        let patterns =
            self.patterns(form, &Vec::from_iter(own.iter().map(|[pattern, _]| *pattern)))?;
        let clause = self.clause_of(form.span, patterns, None, |this| match later {
            [] => this.body(body),
            _ => this.nested(&form.sexp, |this| this.match_bindings(form, later, body)),
        })?;
        self.add_match(form, values, vec![clause])
    }
}
