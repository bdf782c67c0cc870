//! The built-in procedures.
//!
//! The files here, one for each type, give each name its plainest meaning. Those in `dialects/` say
//! where a dialect differs. In a module, each name has the meaning of the library that the module
//! imports it from.

mod boxes;
mod checks;
mod contracts;
mod control;
pub(super) mod dialects;
pub(super) mod entry;
pub(super) mod equality;
pub(super) mod eval;
mod exceptions;
pub(super) mod higher_order;
mod input;
mod lists;
pub(super) mod numbers;
mod output;
pub mod ports;
pub mod printing;
mod regexps;
pub mod sequences;
mod streams;
mod strings;
mod system;
mod tables;
mod transcendental;
mod vectors;

use std::sync::LazyLock;

use foldhash::HashMap;

use super::arguments::{Arguments, Call, lacking};
use super::dialect::Writing;
use super::libraries::{self, Export, Family};
use crate::machine::{Outcome, Value};
use crate::syntax::{BuiltinId, Datum, Diagnostic, Number, Singleton, TopLevelKind};
use contracts::Type;
use entry::{Entry, by_rules, entry, narrowed, operator};

pub use dialects::teachpacks::{images, structures, universe};
pub use dialects::{Definition, LAYERS, RIGHT_TO_LEFT, all_names, exists};
pub use exceptions::error_in;
pub use system::FEATURES;

pub(super) fn truth(value: bool) -> Outcome<Value> {
    Ok(Value::Bool(value))
}

/// The main file's built-in of this name, whatever the program has done to that name.
pub fn id(name: &str) -> Result<BuiltinId, Diagnostic> {
    static IDS: LazyLock<HashMap<&str, BuiltinId>> =
        LazyLock::new(|| dialects::all_names().iter().copied().zip((0..).map(BuiltinId)).collect());
    IDS.get(name).copied().ok_or_else(|| Diagnostic::internal("a form needs a missing built-in"))
}

/// The export that gives `export` its meaning. A file with no header may use names that MIT Scheme
/// lacks, and each is borrowed from the first of `lenders` that has it.
pub fn lent(export: Export) -> Export {
    use libraries::{ADVANCED, BORROWED, EOPL, MIT, RACKET, RACKUNIT};
    let lenders = [export.library, &MIT, &RACKET, &RACKUNIT, &ADVANCED, &EOPL].into_iter();
    lenders.filter(|&it| *it != BORROWED).find_map(|it| it.find(export.name)).unwrap_or(export)
}

/// Whether a program can name this built-in. Some are only for rewrite rules, or for loops.
pub fn is_nameable(name: &str) -> bool {
    !name.starts_with('%') && !sequences::is_maker(name)
}

/// The definition of an exported procedure, or `None` if stepex lacks it.
fn procedure(export: Export) -> Option<Definition> {
    let Export { library, name } = lent(export);
    Definition::of(name, library.family).filter(|_| is_nameable(name))
}

/// Whether stepex has a value for an export.
pub fn has(export: Export) -> bool {
    procedure(export).is_some() || constant(export).is_some() || structures::is_of_posn(export.name)
}

/// Whether two libraries' procedures of one name do different things.
pub fn differ(a: Export, b: Export) -> bool {
    procedure(a).zip(procedure(b)).is_some_and(|(a, b)| !a.is_alike(&b))
}

/// Whether a built-in surely makes no list and takes none apart, though it may pass one on.
pub fn is_blind_to_lists(name: &str) -> bool {
    const WITH_LISTS: &str = "apply error-object-irritants error-irritants features command-line \
        get-environment-variables";
    let tables = [
        numbers::ENTRIES,
        transcendental::ENTRIES,
        equality::ENTRIES,
        strings::ENTRIES,
        vectors::ENTRIES,
        boxes::ENTRIES,
        control::ENTRIES,
        exceptions::ENTRIES,
        output::ENTRIES,
        system::ENTRIES,
        checks::ENTRIES,
    ];
    let names = tables.into_iter().flatten().flat_map(|entry| entry.names.split_whitespace());
    names.chain(constant_names()).chain(["null?", "random", "~a"]).any(|it| it == name)
        && !name.contains("list")
        && !WITH_LISTS.split_whitespace().any(|it| it == name)
}

pub fn constant_names() -> impl Iterator<Item = &'static str> {
    const NAMES: &str = "nil null empty the-empty-stream stream-nil empty-stream true false \
        false/c eof pi e empty-image user-initial-environment system-global-environment";
    NAMES.split(' ')
}

/// The value of an export that is one of `constant_names`.
pub fn constant(export: Export) -> Option<Datum> {
    let float = |x| Datum::Number(Number::Float(x));
    Some(match export.name {
        "empty-stream" if lent(export).library.family == Family::Racket => {
            Datum::Singleton(Singleton::EmptyStream)
        }
        "nil" | "null" | "empty" | "the-empty-stream" | "stream-nil" | "empty-stream" => Datum::NIL,
        "true" => Datum::Bool(true),
        "false" | "false/c" => Datum::Bool(false),
        "eof" => Datum::Singleton(Singleton::EndOfFile),
        "user-initial-environment" => Datum::Singleton(Singleton::TopLevel(TopLevelKind::User, 0)),
        "system-global-environment" => {
            Datum::Singleton(Singleton::TopLevel(TopLevelKind::System, 0))
        }
        "pi" => float(std::f64::consts::PI),
        // Elsewhere `e` is likelier to be a slip than a constant.
        "e" if export.is_teaching() => float(std::f64::consts::E),
        "empty-image" if *export.library == libraries::IMAGE => {
            Datum::Singleton(Singleton::EmptyImage)
        }
        _ => return None,
    })
}
