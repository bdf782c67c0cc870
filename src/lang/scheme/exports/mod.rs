//! The names that each language and library exports, whether or not stepex has them.
//!
//! The lists beside this file are made from the references themselves, by a test. Two are not:
//! `sicp.txt` follows the source of that package, and `borrowed.txt` has the commonest names of
//! other Schemes, which a file without a header may well use.

use std::collections::HashMap;
use std::sync::OnceLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Export {
    /// Its operands need not be expressions, so they cannot be read without knowing it.
    Form,
    Value,
}

/// Whose built-ins the names of a module stand for. Racket's `remove` is not MIT Scheme's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Mit,
    R5rs,
    Racket,
    Beginner,
    Intermediate,
    Advanced,
    TestEngine,
    Srfi,
    Teachpack,
}

pub struct Module {
    pub name: &'static str,
    pub meaning: Meaning,
    /// The modules that it exports whole. Its own list leaves their names out.
    pub includes: &'static [&'static Module],
    pub list: &'static str,
    exports: OnceLock<HashMap<&'static str, Export>>,
}

macro_rules! modules {
    ($($id:ident = $name:literal, $meaning:ident $(, $($included:ident)+)?;)*) => {
        $(pub static $id: Module = Module {
            name: $name,
            meaning: Meaning::$meaning,
            includes: &[$($(&$included),+)?],
            list: include_str!(concat!($name, ".txt")),
            exports: OnceLock::new(),
        };)*
        pub static MODULES: &[&Module] = &[$(&$id),*];
    };
}

// Each row has a name, its meaning, and the modules that it includes.
modules! {
    MIT = "mit", Mit;
    BORROWED = "borrowed", Mit;
    R5RS = "r5rs", R5rs;
    SICP = "sicp", R5rs, R5RS;
    EOPL = "eopl", Racket;

    RACKET = "racket", Racket,
        BASE LIST STRING MATH BOOL FUNCTION LOCAL MATCH VECTOR STREAM PROMISE FORMAT SET;
    BASE = "racket/base", Racket;
    LIST = "racket/list", Racket;
    STRING = "racket/string", Racket;
    MATH = "racket/math", Racket;
    BOOL = "racket/bool", Racket;
    FUNCTION = "racket/function", Racket;
    LOCAL = "racket/local", Racket;
    MATCH = "racket/match", Racket;
    VECTOR = "racket/vector", Racket;
    STREAM = "racket/stream", Racket;
    PROMISE = "racket/promise", Racket;
    FORMAT = "racket/format", Racket;
    SET = "racket/set", Racket;
    TRACE = "racket/trace", Racket;
    RACKUNIT = "rackunit", Racket;
    TEXT_UI = "rackunit/text-ui", Racket;
    TEST_ENGINE = "test-engine/racket-tests", TestEngine;
    SRFI_1 = "srfi/1", Srfi;

    BEGINNER = "lang/htdp-beginner", Beginner;
    ABBREVIATIONS = "lang/htdp-beginner-abbr", Beginner, BEGINNER;
    INTERMEDIATE = "lang/htdp-intermediate", Intermediate, ABBREVIATIONS;
    LAMBDA = "lang/htdp-intermediate-lambda", Intermediate, INTERMEDIATE;
    ADVANCED = "lang/htdp-advanced", Advanced, LAMBDA;
    POSN = "lang/posn", Advanced;
    IMAGE = "2htdp/image", Teachpack;
    UNIVERSE = "2htdp/universe", Teachpack;
    BATCH_IO = "2htdp/batch-io", Teachpack;
    DIR = "htdp/dir", Teachpack;
    ABSTRACTION = "2htdp/abstraction", Racket;
}

impl Module {
    /// The library that a program can require by this name.
    pub fn library(name: &str) -> Option<&'static Module> {
        let name = match name.strip_prefix("teachpack/").unwrap_or(name) {
            "scheme" => "racket",
            "scheme/base" => "racket/base",
            "eopl/eopl" => "eopl",
            other => other,
        };
        let is_library = |module: &Module| ![MIT.name, BORROWED.name].contains(&module.name);
        MODULES.iter().copied().find(|module| module.name == name && is_library(module))
    }

    pub fn export(&self, name: &str) -> Option<Export> {
        self.exports().get(name).copied()
    }

    pub fn exports(&self) -> &HashMap<&'static str, Export> {
        self.exports.get_or_init(|| {
            let mut exports = HashMap::new();
            self.add_exports_to(&mut exports);
            exports
        })
    }

    fn add_exports_to(&self, exports: &mut HashMap<&'static str, Export>) {
        for included in self.includes {
            included.add_exports_to(exports);
        }
        let mut section = Export::Value;
        for word in self.list.split_ascii_whitespace() {
            match word {
                "[forms]" => section = Export::Form,
                "[values]" => section = Export::Value,
                name => _ = exports.insert(name, section),
            }
        }
    }
}
