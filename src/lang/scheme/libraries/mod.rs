//! The names that each language and library exports, whether or not stepex has them.
//!
//! The lists beside this file are made from the references themselves, by a test. Three are not:
//! `sicp.txt` follows the source of that package, `spd/tags.txt` the files of its course, and `borrowed.txt` has the commonest names of
//! other Schemes, which a file without a header may well use. `installed.txt` names the other
//! libraries that come with Racket, so that one which stepex lacks can be told from a misspelling.

use std::sync::OnceLock;

use foldhash::HashMap;

use crate::syntax::Testing;

/// A name that a library exports.
#[derive(Clone, Copy)]
pub struct Export {
    pub library: &'static Library,
    pub name: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ExportKind {
    /// A special form. Its operands need not be expressions, so only its own parser can read them.
    Form,
    Value,
}

/// The family of built-ins that a library's names stand for. Racket's `remove` is not MIT Scheme's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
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

pub struct Library {
    pub name: &'static str,
    pub family: Family,
    /// The family of this library's forms. mzscheme has Racket's built-ins, but R5RS's `case`.
    pub forms: Family,
    /// The libraries whose names this one also exports. `list` leaves those names out.
    pub includes: &'static [&'static Library],
    pub list: &'static str,
    index: OnceLock<HashMap<&'static str, ExportKind>>,
}

macro_rules! libraries {
    ($($id:ident = $name:literal, $family:ident $(/ $forms:ident)? $(, $($included:ident)+)?;)*) => {
        $(pub static $id: Library = Library {
            name: $name,
            family: Family::$family,
            forms: [$(Family::$forms,)? Family::$family][0],
            includes: &[$($(&$included),+)?],
            list: include_str!(concat!($name, ".txt")),
            index: OnceLock::new(),
        };)*
        pub static LIBRARIES: &[&Library] = &[$(&$id),*];
    };
}

// A row is `ID = name, meaning [/ meaning of its forms] [, included libraries];`.
libraries! {
    MIT = "mit", Mit;
    BORROWED = "borrowed", Mit;
    R5RS = "r5rs", R5rs;
    SICP = "sicp", R5rs, R5RS;
    EOPL = "eopl", Racket;
    MZSCHEME = "mzscheme", Racket / R5rs;

    RACKET = "racket", Racket,
        BASE LIST STRING MATH BOOL FUNCTION LOCAL MATCH VECTOR STREAM PROMISE FORMAT SET CONTRACT
        PRETTY;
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
    CONTRACT = "racket/contract", Racket, CONTRACT_BASE CONTRACT_REGION;
    CONTRACT_BASE = "racket/contract/base", Racket;
    CONTRACT_REGION = "racket/contract/region", Racket;
    TRACE = "racket/trace", Racket;
    PRETTY = "racket/pretty", Racket;
    PLAI = "plai", Racket, RACKET;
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
    TAGS = "spd/tags", Teachpack;
}

/// The collections that courses have their students install.
const OF_COURSES: &str = "berkeley csc151 dyoo/simply-scheme neil/sicp plait sicp \
    sicp-concurrency sicp-pict simply-scheme spd";

/// The names that `sicp-pict` has, and `sicp-pict.scm` does not.
pub const LACKING_IN_SICP_PICT: &str = "bitmap->painter color->painter diagonal-shading echo escher \
    load-painter procedure->painter with-brush with-frame with-pen with-transformation";

/// The libraries and collections that Racket has. A name that ends in `/` stands for any in it.
pub fn installed() -> impl Iterator<Item = &'static str> {
    include_str!("installed.txt").split_ascii_whitespace()
}

/// Whether Racket would find a library of this name, as far as stepex can tell.
pub fn is_installed(name: &str) -> bool {
    let is_in = |folder: &str| name.strip_prefix(folder).is_some_and(|rest| rest.starts_with('/'));
    Library::named(name).is_some()
        || installed().any(|it| it == name || it.strip_suffix('/').is_some_and(is_in))
        || OF_COURSES.split_whitespace().any(|it| it == name || is_in(it))
}

impl Family {
    pub fn is_teaching(self) -> bool {
        matches!(self, Family::Beginner | Family::Intermediate | Family::Advanced)
    }

    /// How this family's conditionals test values.
    pub fn testing(self) -> Testing {
        match self {
            _ if self.is_teaching() => Testing::Strict,
            // `check-satisfied` and `stop-when` need a boolean in any language.
            Family::TestEngine | Family::Teachpack => Testing::Strict,
            Family::Racket => Testing::Structural,
            _ => Testing::Usual,
        }
    }

    /// Whether this family's procedures can have keyword arguments and defaults.
    pub fn has_keywords(self) -> bool {
        !self.is_teaching() && self != Family::R5rs
    }
}

impl Export {
    /// Whether this export works on Racket's immutable lists, which R5RS's procedures cannot use.
    pub fn needs_rackets_lists(self) -> bool {
        const OF_BASE: &str = "andmap assf build-list filter findf foldl foldr list* memf ormap remove remq remv sort";
        let is_of_lists = match self.library.family {
            Family::Racket => {
                LIST.find(self.name).is_some() || OF_BASE.split(' ').any(|it| it == self.name)
            }
            family => family == Family::Srfi,
        };
        is_of_lists && !matches!(self.name, "empty" | "empty?")
    }

    pub fn is_form(self) -> bool {
        self.library.index().get(self.name) == Some(&ExportKind::Form)
    }

    pub fn is_teaching(self) -> bool {
        self.library.family.is_teaching()
    }
}

impl PartialEq for Library {
    fn eq(&self, other: &Library) -> bool {
        self.name == other.name
    }
}

impl Library {
    /// The library that a program can require by this name.
    pub fn named(name: &str) -> Option<&'static Library> {
        let name = match name.strip_prefix("teachpack/").unwrap_or(name) {
            "scheme" => "racket",
            "scheme/base" => "racket/base",
            "eopl/eopl" => "eopl",
            "mzlib/trace" => "racket/trace",
            "mzlib/pretty" => "racket/pretty",
            other => other,
        };
        LIBRARIES.iter().copied().find(|&it| it.name == name && *it != MIT && *it != BORROWED)
    }

    pub fn find(&'static self, name: &str) -> Option<Export> {
        self.index().get_key_value(name).map(|(&name, _)| Export { library: self, name })
    }

    /// The library's exports, in no particular order.
    pub fn exports(&'static self) -> impl Iterator<Item = Export> {
        self.index().keys().map(move |&name| Export { library: self, name })
    }

    fn index(&self) -> &HashMap<&'static str, ExportKind> {
        self.index.get_or_init(|| {
            const BYTES_A_NAME: usize = 10;
            let mut index = HashMap::default();
            index.reserve(self.bytes_of_lists() / BYTES_A_NAME);
            self.add_names_to(&mut index);
            index
        })
    }

    fn bytes_of_lists(&self) -> usize {
        self.list.len() + self.includes.iter().map(|it| it.bytes_of_lists()).sum::<usize>()
    }

    fn add_names_to(&self, index: &mut HashMap<&'static str, ExportKind>) {
        for included in self.includes {
            included.add_names_to(index);
        }
        let mut section = ExportKind::Value;
        for word in self.list.split_ascii_whitespace() {
            match word {
                "[forms]" => section = ExportKind::Form,
                "[values]" => section = ExportKind::Value,
                name => _ = index.insert(name, section),
            }
        }
    }
}
