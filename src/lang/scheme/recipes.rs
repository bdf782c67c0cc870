//! The calls with which terms write strings, tables, boxes, ports, parameters and errors.

use super::builtins::ports::{self, InputString, OutputString};
use super::builtins::sequences::Sequence;
use super::dialect::Writing;
use super::escapes::quoted;
use super::values::image;
use super::values::table::{Table, TableKind, sort_by_key};
use crate::lang::Ingredient::Itself;
use crate::lang::{Ingredient, Instruction, Recipe};
use crate::machine::{Class, ErrorObject, Inspector, Value};
use crate::syntax::{Singleton, Symbol, Tree};

/// The built-ins that only recipes call. A term that uses one must show its definition too.
pub const HELPERS: [&str; 2] = ["%on-reentry", "%error-object"];

/// The most characters that a recipe holds. A term with more is cut short anyway.
const LONGEST: usize = 11_000;

fn call(builtin: &'static str, arguments: impl IntoIterator<Item = Ingredient>) -> Instruction {
    Instruction { builtin, arguments: arguments.into_iter().collect() }
}

/// The recipe for a value that one call makes, and that needs no name.
fn plain(stem: &'static str, builtin: &'static str, parts: &[Value]) -> Recipe {
    let making = call(builtin, parts.iter().copied().map(Ingredient::Value));
    Recipe { stem, making, finishing: vec![], needs_name: false }
}

fn named(stem: &'static str, making: Instruction, finishing: Vec<Instruction>) -> Recipe {
    Recipe { stem, making, finishing, needs_name: true }
}

pub fn of(
    writing: Writing,
    inspector: Inspector,
    value: Value,
    most_entries: usize,
) -> Option<Recipe> {
    let Inspector { heap, program } = inspector;
    let string = |chars: &[char]| {
        let cut = (chars.len() > LONGEST).then_some('…');
        Ingredient::Literal(quoted(chars.iter().copied().take(LONGEST).chain(cut), '"', writing))
    };
    let closing = |builtin| (!ports::is_open(heap, value)).then(|| call(builtin, [Itself]));
    Some(match value {
        Value::Text(id) => named("string", call("string-copy", [string(heap.text(id))]), vec![]),
        Value::Table(_) => table(inspector, Table::of(heap, value)?, most_entries),
        Value::Object(Class::Map, _) => {
            immutable_table(inspector, Table::of(heap, value)?, most_entries)?
        }
        Value::Object(Class::MutablePair, _) => plain("pair", "mcons", heap.cells(value.cells()?)),
        Value::Object(Class::Values, _) => plain("values", "values", &heap.unbundle(value)),
        Value::Object(Class::Box, cell) => {
            let maker = if has_cells(&program.tree) { "make-cell" } else { "box" };
            plain("box", maker, &[heap.cell(cell)])
        }
        Value::Object(Class::Error, _) => error(writing, inspector, heap.error(value)?)?,
        Value::Object(Class::Reentry, cell) => plain("reentry", "%on-reentry", &[heap.cell(cell)]),
        Value::Object(Class::Sequence, _) => {
            let Sequence { maker, arguments } = Sequence::of(heap, value)?;
            plain("sequence", maker, &arguments)
        }
        Value::Object(Class::Image, _) => {
            let (maker, arguments) = image::making(heap, value)?;
            plain("image", maker.as_str(), &heap.items(arguments)?)
        }
        Value::Object(Class::Derived | Class::Contract, _) => {
            let &[Value::Builtin(maker, _), arguments] = heap.cells(value.cells()?) else {
                return None;
            };
            plain("procedure", program.builtin(maker).name.as_str(), &heap.items(arguments)?)
        }
        Value::Object(Class::Parameter, _) => {
            let parameter = heap.parameter(value)?;
            let parts = [parameter.given].into_iter().chain(parameter.converter);
            named("parameter", call("make-parameter", parts.map(Ingredient::Value)), vec![])
        }
        Value::Object(Class::InputPort, _) => {
            let unread = string(InputString::of(heap, value)?.unread(heap));
            let finishing = closing("close-input-port").into_iter().collect();
            named("port", call("open-input-string", [unread]), finishing)
        }
        Value::Object(Class::OutputPort, _) => {
            let written: Vec<_> = OutputString::of(heap, value)?.text(heap).chars().collect();
            let writing =
                (!written.is_empty()).then(|| call("display", [string(&written), Itself]));
            let finishing = writing.into_iter().chain(closing("close-output-port")).collect();
            named("port", call("open-output-string", []), finishing)
        }
        _ => return None,
    })
}

/// Whether the program has MIT Scheme's words for boxes.
fn has_cells(tree: &Tree) -> bool {
    tree.global_names.has(Symbol::new("make-cell"))
}

fn table(Inspector { heap, .. }: Inspector, table: Table, most_entries: usize) -> Recipe {
    let (maker, setter) = match table.kind {
        TableKind::Equal => ("make-equal-hash-table", "hash-table-set!"),
        TableKind::Eqv => ("make-strong-eqv-hash-table", "hash-table-set!"),
        TableKind::Hash => ("make-hash", "hash-set!"),
        TableKind::HashEq => ("make-hasheq", "hash-set!"),
        TableKind::HashEqv => ("make-hasheqv", "hash-set!"),
        TableKind::Set => ("mutable-set", "set-add!"),
    };
    let mut entries: Vec<_> = table.all(heap).take(most_entries).collect();
    // Entries are allocated as they are added, so sorting by address gives that order.
    entries.sort_by_key(|entry| entry.start);
    let setting = |entry| {
        let parts = table.parts_of(heap, entry).iter().copied().map(Ingredient::Value);
        call(setter, [Itself].into_iter().chain(parts))
    };
    named("table", call(maker, []), entries.into_iter().map(setting).collect())
}

fn immutable_table(
    Inspector { heap, .. }: Inspector,
    table: Table,
    most_entries: usize,
) -> Option<Recipe> {
    let mut entries: Vec<_> = table.all(heap).take(most_entries).collect();
    sort_by_key(heap, &mut entries);
    let parts = entries.into_iter().flat_map(|entry| table.parts_of(heap, entry)).copied();
    Some(plain("table", table.kind.racket_name()?, &parts.collect::<Vec<_>>()))
}

fn error(writing: Writing, inspector: Inspector, error: ErrorObject) -> Option<Recipe> {
    let kind = error.kind.as_str();
    // `error` cannot make every kind of exception, which matters if the program tests for kinds.
    let mut globals = inspector.program.tree.globals.iter();
    let has_kinds = globals.any(|global| global.name.as_str().starts_with("exn"));
    if error.origin.is_none() || writing.prints_expressions() || has_kinds {
        // Only Racket's own contracts can make the object that says who is to blame.
        let maker = Symbol::new(&format!("make-{}", kind.trim_end_matches(":blame"))).as_str();
        let is_told_apart =
            inspector.program.tree.global_names.has(Symbol::new("exn:fail:contract:blame?"));
        if kind.ends_with(":blame") && is_told_apart {
            return None;
        }
        let parts = [error.report, Value::Singleton(Singleton::Marks)];
        return super::builtins::exists(maker).then(|| plain("error", maker, &parts));
    }
    // Only a failed `read` can make an error that `read-error?` accepts.
    if kind == "exn:fail:read" {
        return None;
    }
    let mut parts = vec![error.message];
    parts.extend(inspector.heap.items(error.irritants)?);
    Some(plain("error", "%error-object", &parts))
}

pub fn assignment(tree: &Tree, holder: Value, index: u32, content: Value) -> Option<Instruction> {
    let content = Ingredient::Value(content);
    Some(match holder {
        Value::Pair(_) => call(if index == 0 { "set-car!" } else { "set-cdr!" }, [Itself, content]),
        Value::Object(Class::MutablePair, _) => {
            call(if index == 0 { "set-mcar!" } else { "set-mcdr!" }, [Itself, content])
        }
        Value::Vector(_) => {
            call("vector-set!", [Itself, Ingredient::Value(Value::Int(index.into())), content])
        }
        Value::Object(Class::Box, _) if has_cells(tree) => {
            call("set-cell-contents!", [Itself, content])
        }
        Value::Object(Class::Box, _) => call("set-box!", [Itself, content]),
        _ => return None,
    })
}
