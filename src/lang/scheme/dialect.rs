//! The dialects. Everything in which one differs from another is in its entry here, or in what
//! that entry points to: `libraries/` for its names and forms, `builtins/` for their meanings and
//! arities, and `restrictions/` for what it refuses.

use super::libraries::{self, Library};
use crate::lang::{Definitions, Traits};
use crate::machine::{ListNotation, Truth};
use crate::syntax::LetterCase;

pub struct Dialect {
    /// The dialect's name in messages.
    pub title: &'static str,
    /// The words after `#lang`, or the readers in DrRacket's header, that select the dialect.
    pub headers: &'static [&'static str],
    /// The library that supplies the dialect's built-ins and forms.
    pub language: &'static Library,
    /// Whether the dialect has every other name of stepex's too, as its files may be any Scheme.
    pub borrows_names: bool,
    /// A library that the dialect includes and stepex lacks, such as `racket/gui`.
    pub unknown_library: Option<&'static str>,
    /// Whether a file is a module, where a name has one meaning throughout, and must have one.
    pub is_module: bool,
    /// Whether a module prints its top-level values even when it is only required.
    pub prints_values: bool,
    pub restrictions: Restrictions,
    pub case: LetterCase,
    pub writing: Writing,
    pub wording: Wording,
    pub traits: Traits,
}

/// What a dialect refuses before the run. Each level has the restrictions of those before it too.
#[derive(Clone, Copy)]
pub enum Restrictions {
    None,
    Racket,
    Advanced,
    Lambda,
    Intermediate,
    Abbreviations,
    Beginner,
}

/// The way in which a dialect reads and writes values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Writing {
    /// Prints a list as `(a .5)`.
    Mit,
    /// Prints a list as `(a 0.5)`, as Racket's `write` does.
    R5rs,
    /// Prints a list as `'(a 0.5)`.
    Racket,
    /// Prints a list as `(cons 'a (cons 0.5 '()))`, and reads decimals as exact.
    Beginner,
    /// Prints a list as `(list 'a 0.5)`, and reads decimals as exact.
    Student,
}

/// The implementation whose error messages a program sees when it catches an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wording {
    Mit,
    Racket,
    /// Racket's messages for mutable pairs: `car` fails as `mcar`.
    R5rs,
    Teaching,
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

/// The dialect of a file with no header.
pub static MIT: Dialect = Dialect {
    title: "MIT Scheme",
    headers: &[],
    language: &libraries::MIT,
    borrows_names: true,
    unknown_library: None,
    is_module: false,
    prints_values: false,
    restrictions: Restrictions::None,
    case: LetterCase::Kept,
    writing: Writing::Mit,
    wording: Wording::Mit,
    traits: SCHEME,
};

const R5RS: Dialect = Dialect {
    title: "R5RS",
    headers: &["r5rs"],
    language: &libraries::R5RS,
    borrows_names: false,
    unknown_library: None,
    is_module: true,
    prints_values: false,
    restrictions: Restrictions::None,
    case: LetterCase::Kept,
    writing: Writing::R5rs,
    wording: Wording::R5rs,
    traits: SCHEME,
};

const SICP: Dialect = Dialect {
    title: "#lang sicp",
    headers: &["sicp"],
    language: &libraries::SICP,
    prints_values: true,
    ..R5RS
};

const RACKET: Dialect = Dialect {
    title: "Racket",
    headers: &["racket", "scheme"],
    language: &libraries::RACKET,
    restrictions: Restrictions::Racket,
    writing: Writing::Racket,
    wording: Wording::Racket,
    ..SICP
};

const BEGINNER: Dialect = Dialect {
    title: "Beginning Student",
    headers: &["htdp/bsl", "htdp-beginner-reader"],
    language: &libraries::BEGINNER,
    restrictions: Restrictions::Beginner,
    writing: Writing::Beginner,
    wording: Wording::Teaching,
    traits: Traits { lists: ListNotation::Cons, ..SCHEME },
    ..RACKET
};

const STUDENT: Dialect = Dialect {
    writing: Writing::Student,
    traits: Traits { lists: ListNotation::List, ..SCHEME },
    ..BEGINNER
};

/// The dialects that a header can ask for.
pub static DIALECTS: [Dialect; 15] = [
    Dialect { case: LetterCase::Folded, ..R5RS },
    SICP,
    Dialect { headers: &["neil/sicp"], unknown_library: Some("neil/sicp"), ..SICP },
    Dialect {
        title: "R7RS",
        headers: &["r7rs"],
        language: &libraries::MIT,
        borrows_names: true,
        is_module: false,
        wording: Wording::Mit,
        ..R5RS
    },
    Dialect {
        title: "#lang eopl",
        headers: &["eopl"],
        language: &libraries::EOPL,
        restrictions: Restrictions::Racket,
        wording: Wording::Racket,
        ..R5RS
    },
    Dialect {
        title: "mzscheme",
        headers: &["mzscheme"],
        language: &libraries::MZSCHEME,
        wording: Wording::Racket,
        ..R5RS
    },
    RACKET,
    Dialect {
        title: "#lang racket/base",
        headers: &["racket/base", "scheme/base"],
        language: &libraries::BASE,
        ..RACKET
    },
    Dialect { headers: &["racket/gui"], unknown_library: Some("racket/gui"), ..RACKET },
    Dialect { title: "#lang plai", headers: &["plai"], language: &libraries::PLAI, ..RACKET },
    BEGINNER,
    Dialect {
        title: "Beginning Student with List Abbreviations",
        headers: &["htdp/bsl+", "htdp-beginner-abbr-reader"],
        language: &libraries::ABBREVIATIONS,
        restrictions: Restrictions::Abbreviations,
        ..STUDENT
    },
    Dialect {
        title: "Intermediate Student",
        headers: &["htdp/isl", "htdp-intermediate-reader"],
        language: &libraries::INTERMEDIATE,
        restrictions: Restrictions::Intermediate,
        ..STUDENT
    },
    Dialect {
        title: "Intermediate Student with lambda",
        headers: &["htdp/isl+", "htdp-intermediate-lambda-reader"],
        language: &libraries::LAMBDA,
        restrictions: Restrictions::Lambda,
        ..STUDENT
    },
    Dialect {
        title: "Advanced Student",
        headers: &["htdp/asl", "htdp-advanced-reader"],
        language: &libraries::ADVANCED,
        restrictions: Restrictions::Advanced,
        ..STUDENT
    },
];

impl Dialect {
    /// The dialect of a module whose language is the library of this name.
    pub fn of_library(name: &str) -> Option<&'static Dialect> {
        let is_it = |it: &&Dialect| it.language.name == name || it.headers.contains(&name);
        DIALECTS.iter().filter(|dialect| dialect.is_module).find(is_it)
    }

    /// A hint naming the first teaching level that has `name`, if this level lacks it.
    pub fn later_level_with(&self, name: &str) -> Option<String> {
        let mut levels = DIALECTS.iter().filter(|dialect| dialect.writing.is_teaching());
        let level = levels.find(|level| level.language.find(name).is_some())?;
        let is_lacking = self.writing.is_teaching() && self.language.find(name).is_none();
        is_lacking.then(|| format!("{name} is part of {}, not of {}", level.title, self.title))
    }
}
