//! The patterns `(? PREDICATE …)` and `(== EXPECTED)`.
//!
//! Fitting a pattern is one step, so it can call only built-in predicates. One of the program's own
//! takes steps, and so moves to the clause's guard:
//!
//!     [(list (? leaf? a) (? number? b)) …]
//!     [(list a b) #:when (and (leaf? a) (number? b)) …]
//!
//! Later predicates move too, since they may rely on it. If the pattern can fail after a moved
//! predicate, terms show the tests in place, and `../matches.rs` sees that they are still made.

use super::{Around, PatternReader};
use crate::lang::scheme::expand::Read;
use crate::lang::sexp::Sexp;
use crate::syntax::{Name, Pattern, Piece, RecordOperation, Span};

/// A test that has moved to the guard: `(OPERAND VARIABLE)`, or `(THROUGH OPERAND VARIABLE)`.
pub struct Test {
    pub through: Option<&'static str>,
    pub operand: Sexp,
    pub variable: Name,
    /// Whether the operand is one of the program's own predicates, whose calls can be observed.
    pub is_programs: bool,
    pub span: Span,
}

const OF_ANY_VALUE: &str = "number? integer? real? symbol? string? char? boolean? pair? cons? null? empty? list? vector? procedure?";

impl PatternReader<'_> {
    fn is_in_choice(&self) -> bool {
        self.around.iter().any(|each| matches!(each, Around::Or | Around::Not))
    }

    fn is_of_structure(&self, test: &Sexp) -> bool {
        matches!(self.expander.operation_of(test), Some((_, RecordOperation::Test)))
    }

    fn is_built_in(&self, test: &Sexp) -> bool {
        self.expander.is_builtin_predicate(test) || self.is_of_structure(test)
    }

    pub(super) fn is_tested_at_once(&self, test: &Sexp) -> bool {
        let word = self.expander.keyword(test);
        // No test can move out of `or` or `not`. One that takes any value needs no earlier test.
        let cannot_fail =
            self.is_of_structure(test) || OF_ANY_VALUE.split(' ').any(|it| it == word);
        (self.is_built_in(test) && self.read.tests.is_empty())
            || (cannot_fail && self.is_in_choice())
    }

    /// Reads `(? PREDICATE PATTERN …)` or `(== EXPECTED)`, and moves its test to the guard.
    pub(super) fn moved(&mut self, form: &Sexp, operand: &Sexp, others: &[Sexp]) -> Read<Pattern> {
        let depth = self.ellipses_around().len();
        let is_predicate = form.head() == "?";
        if self.is_in_choice() || depth > usize::from(is_predicate) {
            return self.lacking(form, "this test inside or, not or an ellipsis");
        }
        let own = match others {
            [only] if only.word() != "_" && !only.word().starts_with('#') => only.name(),
            _ => None,
        };
        let name = own.unwrap_or_else(|| self.expander.unused_name("part", form.span));
        let through = match (is_predicate, depth) {
            (true, 0) => None,
            (true, _) => Some("andmap"),
            (false, _) => Some("equal?"),
        };
        self.pieces.push(Piece::Test { index: self.read.tests.len(), is_equality: !is_predicate });
        self.read.tests.push(Test {
            through,
            operand: operand.clone(),
            variable: name,
            is_programs: is_predicate && !self.is_built_in(operand),
            span: form.span,
        });
        self.read.unwritten.extend(own.is_none().then_some(name));

        let pattern = match (own, others) {
            (Some(_), _) => self.variable(&others[0]),
            (None, []) => Ok(self.new_variable(name)),
            (None, _) => self.bracketed("(and ", |this| {
                let whole = this.new_variable(name);
                Ok(Pattern::AllOf([vec![whole], this.each(others)?].concat()))
            }),
        };
        self.pieces.push(Piece::EndOfTest);
        pattern
    }
}
