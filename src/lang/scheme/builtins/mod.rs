//! The built-in procedures, one file a type.

mod arguments;
mod checks;
mod control;
mod equality;
mod lists;
mod numbers;
mod strings;
mod tables;
mod transcendental;
mod vectors;

use std::rc::Rc;

use arguments::Arguments;
pub use equality::Sameness;

use super::dialect::{Dialect, Writing};
use super::names::Names;
use super::read;
use crate::lang::Library;
use crate::machine::arithmetic::Operation;
use crate::machine::{self, ANY, Action, Arity, Builtin, Effect, Outcome, Primitive, Value, fault};
use crate::syntax::*;

type Call<'a> = machine::Call<'a, Writing>;
type Native = fn(&mut Call) -> Outcome<Value>;

/// Built-ins that do the same under several names.
struct Entry {
    /// Separated by spaces. A name that starts with `%` is only for the rewrite rules.
    names: &'static str,
    arity: Arity,
    action: fn(machine::Native) -> Action,
    native: Native,
    effect: Effect,
    operation: Option<Operation>,
    primitive: Option<Primitive>,
}

const fn entry(names: &'static str, min: usize, max: usize, native: Native) -> Entry {
    Entry {
        names,
        arity: Arity { min, max },
        action: Action::Native,
        native,
        effect: Effect::None,
        operation: None,
        primitive: None,
    }
}

impl Entry {
    const fn with(self, effect: Effect) -> Entry {
        Entry { effect, ..self }
    }

    const fn like(self, primitive: Primitive) -> Entry {
        Entry { primitive: Some(primitive), ..self }
    }

    const fn doing(self, operation: Operation) -> Entry {
        Entry { operation: Some(operation), primitive: Primitive::of(operation), ..self }
    }

    const fn then(self, action: fn(machine::Native) -> Action) -> Entry {
        Entry { action, ..self }
    }
}

fn truth(value: bool) -> Outcome<Value> {
    Ok(Value::Bool(value))
}

const TABLES: [&[Entry]; 9] = [
    lists::ENTRIES,
    numbers::ENTRIES,
    transcendental::ENTRIES,
    equality::ENTRIES,
    strings::ENTRIES,
    vectors::ENTRIES,
    tables::ENTRIES,
    control::ENTRIES,
    checks::ENTRIES,
];

/// Whether some dialect has a built-in of this name.
pub fn exists(name: &str) -> bool {
    let mut entries = TABLES.into_iter().flatten();
    entries.any(|entry| entry.names.split_ascii_whitespace().any(|each| each == name))
}

pub fn library(dialect: &Dialect, tree: &mut Tree) -> Result<Library, Diagnostic> {
    let names = Names::of(dialect, tree);
    let writing = dialect.writing;
    let mut library = Library::default();
    for entry in TABLES.into_iter().flatten() {
        let native: machine::Native =
            Rc::new(move |call| (entry.native)(&mut call.in_dialect(writing)));
        for name in entry.names.split_ascii_whitespace() {
            let builtin = Builtin::new(name, entry.arity, (entry.action)(native.clone()));
            let hidden_name = name.strip_prefix('%');
            if hidden_name.is_none() {
                library
                    .predefined
                    .insert(builtin.name, Datum::Builtin(BuiltinId(library.builtins.len() as u32)));
            }
            library.builtins.push(Builtin {
                shown_as: hidden_name.map_or(builtin.name, Symbol::new),
                effect: entry.effect,
                operation: entry.operation,
                primitive: entry.primitive,
                ..builtin
            });
        }
    }
    read::add_rewrites(tree, &mut library.builtins)?;

    let float = |x| Datum::Number(Number::Float(x));
    let constants = [
        ("nil null empty the-empty-stream stream-nil empty-stream", Datum::NIL),
        ("true", Datum::Bool(true)),
        ("false", Datum::Bool(false)),
        ("pi", float(std::f64::consts::PI)),
        (if writing.is_teaching() { "e" } else { "" }, float(std::f64::consts::E)),
    ];
    for (names, datum) in constants {
        library
            .predefined
            .extend(names.split_ascii_whitespace().map(|name| (Symbol::new(name), datum.clone())));
    }
    library.predefined.retain(|name, _| names.meaning(name.as_str()).is_some());
    if names.meaning("make-posn").is_some() {
        add_posn(&names, tree);
    }
    Ok(library)
}

fn add_posn(names: &Names, tree: &mut Tree) {
    let name = Name { symbol: Symbol::new("posn"), span: Span::new(FileId::MAIN, 0..0) };
    let fields = vec![Symbol::new("x"), Symbol::new("y")];
    let field = |&name| read::Field { name, mutability: read::Mutability::Mutable };
    let mutable_fields: Vec<_> = fields.iter().map(field).collect();
    let mut procedures = read::structure_procedures(name, &["make-"], &mutable_fields);
    procedures
        .retain(|procedure| names.meaning(procedure.reference.name.symbol.as_str()).is_some());
    tree.records.push(RecordType {
        name: name.symbol,
        written_name: name,
        span: name.span,
        fields,
        is_transparent: true,
        has_options: false,
        origin: RecordOrigin::Predefined,
        procedures,
    });
}
