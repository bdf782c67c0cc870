//! The dialects. Everything in which one differs from another is in its entry here, or in what
//! that entry points to: `exports/` for its names and forms, `builtins/` for their meanings and
//! arities, and `restrictions/` for what it refuses.

use super::exports::{self, Module};
use super::restrictions::*;
use crate::lang::{Definitions, Traits};
use crate::machine::{ListNotation, Truth};
use crate::syntax::LetterCase;

pub struct Dialect {
    /// What messages call it.
    pub title: &'static str,
    /// The words after `#lang` that ask for it, or the reader that DrRacket names in its header.
    pub headers: &'static [&'static str],
    /// Its names and forms, and whose built-ins they are.
    pub module: &'static Module,
    pub extras: Extras,
    pub restrictions: &'static [&'static [Restriction]],
    pub case: LetterCase,
    pub writing: Writing,
    pub traits: Traits,
}

/// What a dialect has besides the names of its module.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extras {
    None,
    /// Every other name that stepex has. A file with no header may be meant for any Scheme.
    Borrowed,
    /// Those of a library that stepex lacks.
    Library(&'static str),
}

/// Whose way of reading and writing values a dialect has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Writing {
    /// `(a .5)`
    Mit,
    /// `(a 0.5)`, which is Racket's `write`.
    R5rs,
    /// `'(a 0.5)`
    Racket,
    /// `(cons 'a (cons 0.5 '()))`. Decimals are exact.
    Beginner,
    /// `(list 'a 0.5)`. Likewise.
    Student,
}

impl Writing {
    pub fn is_teaching(self) -> bool {
        matches!(self, Writing::Beginner | Writing::Student)
    }

    /// Whether a result is printed as an expression that would make it.
    pub fn prints_expressions(self) -> bool {
        self == Writing::Racket || self.is_teaching()
    }
}

const SCHEME: Traits = Traits {
    name: "scheme",
    title: "Scheme",
    extensions: &["scm", "ss", "rkt"],
    outermost_frame: "GE",
    is_bracketed: true,
    truth: Truth::ONLY_FALSE,
    lists: ListNotation::Quoted,
    definitions: Definitions::Mutual,
    must_be_closed: false,
    is_dynamic_scope_lazy: false,
    repl_minus: '-',
};

/// The teaching languages are strict about questions.
const TEACHING: Traits = Traits {
    truth: Truth {
        of_other: |_| None,
        expected: "true or false",
        no_clause_error: Some("cond: every question is false, and there is no else"),
        no_case_error: Some("case: no clause lists the value, and there is no else"),
        ..Truth::ONLY_FALSE
    },
    lists: ListNotation::List,
    ..SCHEME
};

/// That of a file with no header.
pub static MIT: Dialect = Dialect {
    title: "MIT Scheme",
    headers: &[],
    module: &exports::MIT,
    extras: Extras::Borrowed,
    restrictions: &[],
    case: LetterCase::Kept,
    writing: Writing::Mit,
    traits: SCHEME,
};

const R5RS: Dialect = Dialect {
    title: "R5RS",
    headers: &["r5rs"],
    module: &exports::R5RS,
    extras: Extras::None,
    restrictions: &[],
    case: LetterCase::Kept,
    writing: Writing::R5rs,
    traits: SCHEME,
};

const SICP: Dialect =
    Dialect { title: "#lang sicp", headers: &["sicp"], module: &exports::SICP, ..R5RS };

const RACKET: Dialect = Dialect {
    title: "Racket",
    headers: &["racket", "scheme"],
    module: &exports::RACKET,
    extras: Extras::None,
    restrictions: &[OF_RACKET],
    case: LetterCase::Kept,
    writing: Writing::Racket,
    traits: SCHEME,
};

const BEGINNER: Dialect = Dialect {
    title: "Beginning Student",
    headers: &["htdp/bsl", "htdp-beginner-reader"],
    module: &exports::BEGINNER,
    extras: Extras::None,
    restrictions: &[
        OF_RACKET,
        OF_ADVANCED,
        OF_LAMBDA,
        OF_INTERMEDIATE,
        OF_ABBREVIATIONS,
        OF_BEGINNER,
    ],
    case: LetterCase::Kept,
    writing: Writing::Beginner,
    traits: Traits { lists: ListNotation::Cons, ..TEACHING },
};

const STUDENT: Dialect = Dialect { writing: Writing::Student, traits: TEACHING, ..BEGINNER };

/// Those that a header can ask for.
pub static DIALECTS: [Dialect; 13] = [
    Dialect { case: LetterCase::Folded, restrictions: &[OF_R5RS], ..R5RS },
    SICP,
    Dialect { headers: &["neil/sicp"], extras: Extras::Library("neil/sicp"), ..SICP },
    Dialect {
        title: "R7RS",
        headers: &["r7rs"],
        module: &exports::MIT,
        extras: Extras::Borrowed,
        ..R5RS
    },
    Dialect {
        title: "#lang eopl",
        headers: &["eopl"],
        module: &exports::EOPL,
        restrictions: &[OF_R5RS],
        ..R5RS
    },
    RACKET,
    Dialect {
        title: "#lang racket/base",
        headers: &["racket/base", "scheme/base"],
        module: &exports::BASE,
        ..RACKET
    },
    Dialect { headers: &["racket/gui"], extras: Extras::Library("racket/gui"), ..RACKET },
    BEGINNER,
    Dialect {
        title: "Beginning Student with List Abbreviations",
        headers: &["htdp/bsl+", "htdp-beginner-abbr-reader"],
        module: &exports::ABBREVIATIONS,
        restrictions: &[OF_RACKET, OF_ADVANCED, OF_LAMBDA, OF_INTERMEDIATE, OF_ABBREVIATIONS],
        ..STUDENT
    },
    Dialect {
        title: "Intermediate Student",
        headers: &["htdp/isl", "htdp-intermediate-reader"],
        module: &exports::INTERMEDIATE,
        restrictions: &[OF_RACKET, OF_ADVANCED, OF_LAMBDA, OF_INTERMEDIATE],
        ..STUDENT
    },
    Dialect {
        title: "Intermediate Student with lambda",
        headers: &["htdp/isl+", "htdp-intermediate-lambda-reader"],
        module: &exports::LAMBDA,
        restrictions: &[OF_RACKET, OF_ADVANCED, OF_LAMBDA],
        ..STUDENT
    },
    Dialect {
        title: "Advanced Student",
        headers: &["htdp/asl", "htdp-advanced-reader"],
        module: &exports::ADVANCED,
        restrictions: &[OF_RACKET, OF_ADVANCED],
        ..STUDENT
    },
];

impl Dialect {
    /// Says which teaching level first has a name that this one lacks.
    pub fn later_level_with(&self, name: &str) -> Option<String> {
        let mut levels = DIALECTS.iter().filter(|dialect| dialect.writing.is_teaching());
        let level = levels.find(|level| level.module.export(name).is_some())?;
        let is_lacking = self.writing.is_teaching() && self.module.export(name).is_none();
        is_lacking.then(|| format!("{name} is part of {}, not of {}", level.title, self.title))
    }
}
