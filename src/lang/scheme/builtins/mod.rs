//! The built-in procedures.
//!
//! The files here, one a type, give each name its plainest meaning. Those in `dialects/` say where
//! a dialect differs. A program gets, for each name, the meaning of the module that it has the name
//! from.

mod arguments;
mod boxes;
mod checks;
mod contracts;
mod control;
mod dialects;
mod entry;
mod equality;
mod exceptions;
mod higher_order;
mod input;
mod lists;
mod numbers;
mod output;
pub mod ports;
pub mod sequences;
mod streams;
mod strings;
mod system;
pub mod table;
mod tables;
mod transcendental;
mod vectors;

use std::collections::HashMap;
use std::sync::LazyLock;

use arguments::Arguments;
pub use checks::is_check;
use contracts::Type;
pub use dialects::exists;
pub use dialects::racket::{functions, printing};
pub use dialects::teachpacks::image;
use dialects::{Definition, LAYERS};
use entry::{Entry, by_rules, entry, narrowed, operator};
pub use equality::Sameness;
pub use system::FEATURES;

use super::dialect::{Dialect, Writing};
use super::names::{Alias, Names};
use super::read;
use crate::lang::Library;
use crate::machine::{
    self, ANY, Action, Class, Data, Effect, Fault, Outcome, Primitive, Value, fault,
};
use crate::syntax::*;

type Call<'a> = machine::Call<'a, Writing>;

fn truth(value: bool) -> Outcome<Value> {
    Ok(Value::Bool(value))
}

/// `what` reads as "a fraction".
fn lacking(c: &Call, what: &str) -> Fault {
    Diagnostic::unsupported(&format!("{} with {what}", c.name)).into()
}

/// A built-in as a constant, whatever the program has done to its name.
pub fn constant(name: &str) -> Result<Datum, Diagnostic> {
    id(name).map(Datum::Builtin)
}

pub fn id(name: &str) -> Result<BuiltinId, Diagnostic> {
    static IDS: LazyLock<HashMap<&str, BuiltinId>> =
        LazyLock::new(|| dialects::all_names().iter().copied().zip((0..).map(BuiltinId)).collect());
    IDS.get(name).copied().ok_or_else(|| Diagnostic::internal("a form needs a missing built-in"))
}

pub fn library(dialect: &Dialect, tree: &mut Tree) -> Result<Library, Diagnostic> {
    let names = Names::of(dialect, tree);
    let mut library = Library::default();
    // A rule may need any built-in, so all are made, though the program cannot name them all.
    let mut definitions = HashMap::new();
    for &name in dialects::all_names() {
        let own = Definition::of(name, names.closest_meaning(name));
        let is_hidden = name.starts_with('%') || sequences::is_maker(name);
        let is_named = own.is_some() && !is_hidden && names.meaning(name).is_some();
        let Some(definition) = own.or_else(|| Definition::in_any_dialect(name)) else {
            return Err(Diagnostic::internal("a built-in is narrowed that does not exist"));
        };
        let builtin = definition.builtin(name, dialect.writing);
        if is_named {
            let id = BuiltinId(library.builtins.len() as u32);
            library.predefined.insert(builtin.name, Datum::Builtin(id));
        }
        library.builtins.push(builtin);
        definitions.insert(name, definition);
    }
    for layer in LAYERS {
        let applies = |name: &str| definitions.get(name).is_some_and(|it| it.has_rules_of(layer));
        read::add_rewrites(tree, &mut library.builtins, layer.rules, &applies)?;
    }

    let constants: HashMap<_, _> = constants(&names, dialect).collect();
    for (&name, datum) in constants.iter().filter(|(name, _)| names.meaning(name).is_some()) {
        library.predefined.insert(Symbol::new(name), datum.clone());
    }
    // There is one built-in of each name, so an alias is refused if it asks for another.
    for Alias { name, original, meaning } in names.aliases() {
        let made = definitions.get(original).filter(|&made| {
            Definition::of(original, meaning).is_some_and(|wanted| wanted.is_same(made, original))
        });
        match made.map(|_| constant(original)).transpose()?.or(constants.get(original).cloned()) {
            Some(datum) => library.predefined.insert(name, datum),
            None => library.predefined.remove(&name),
        };
    }
    dialects::teachpacks::structures::add_to(tree, &names);
    Ok(library)
}

fn constants(names: &Names, dialect: &Dialect) -> impl Iterator<Item = (&'static str, Datum)> {
    let float = |x| Datum::Number(Number::Float(x));
    let has_streams_of_pairs =
        names.closest_meaning("empty-stream") != super::exports::Meaning::Racket;
    let empty_stream =
        if has_streams_of_pairs { Datum::NIL } else { Datum::Singleton(Singleton::EmptyStream) };
    let lists =
        ["nil", "null", "empty", "the-empty-stream", "stream-nil"].map(|name| (name, Datum::NIL));
    let others = [
        ("empty-stream", empty_stream),
        ("true", Datum::Bool(true)),
        ("false", Datum::Bool(false)),
        ("eof", Datum::Singleton(Singleton::EndOfFile)),
        ("pi", float(std::f64::consts::PI)),
    ];
    // Elsewhere `e` is likelier to be a slip than a constant.
    let e = dialect.writing.is_teaching().then(|| ("e", float(std::f64::consts::E)));
    let has_images = names.meaning("empty-image") == Some(super::exports::Meaning::Teachpack);
    let image = has_images.then_some(("empty-image", Datum::Singleton(Singleton::EmptyImage)));
    lists.into_iter().chain(others).chain(e).chain(image)
}
