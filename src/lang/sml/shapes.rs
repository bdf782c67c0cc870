//! Tuples, records and constructed values. To the machine all are records, each of a type that has
//! one built-in to make it. A term writes the value as a call of that built-in, whose name tells the
//! printer what it is:
//!
//! | Value | Type's name | Built-in | Fields |
//! |---|---|---|---|
//! | `(1, 2)` | `tuple` | `(,)` | `1`, `2` |
//! | `{b = 1, a = 2}` | `{a,b}` | `{a,b}`, and `{b,a}` for that order | `a`, `b` |
//! | `SOME 1` | `SOME` | `SOME` | `of` |

use super::types::{is_tuple, label_order};
use crate::machine::{Action, Program};
use crate::syntax::{
    BuiltinId, Diagnostic, FileId, Name, RecordId, RecordOperation, RecordOrigin, RecordProcedure,
    RecordType, Span, Symbol, Tree,
};

/// The field that holds a constructor's argument. `of` is a keyword, so no label can clash.
const ARGUMENT: &str = "of";

pub enum RecordKind {
    Tuple,
    Record,
    Constructed,
}

pub fn shape_of(record: &RecordType) -> RecordKind {
    match record.fields[..] {
        [only] if only.as_str() == ARGUMENT => RecordKind::Constructed,
        _ if is_tuple(record.fields.iter().copied()) => RecordKind::Tuple,
        _ => RecordKind::Record,
    }
}

/// The name of the built-in that takes these fields, in this order.
pub fn maker_name(labels: &[Symbol]) -> Symbol {
    Symbol::new(&match is_tuple(labels.iter().copied()) {
        true => format!("({})", ",".repeat(labels.len().saturating_sub(1))),
        false => {
            format!("{{{}}}", Vec::from_iter(labels.iter().map(|label| label.as_str())).join(","))
        }
    })
}

pub fn sorted(labels: &[Symbol]) -> Vec<Symbol> {
    let mut sorted = labels.to_vec();
    sorted.sort_by_cached_key(|&label| label_order(label));
    sorted
}

pub fn add_constructor(tree: &mut Tree, name: Name) -> Result<RecordId, Diagnostic> {
    let maker = Maker { name: name.symbol, order: vec![0], of: None };
    add(tree, name, vec![Symbol::new(ARGUMENT)], maker)
}

/// The type of an exception that is declared in an expression.
pub fn add_local_exception(
    tree: &mut Tree,
    name: Name,
    takes_argument: bool,
) -> Result<RecordId, Diagnostic> {
    let fields = Vec::from_iter(takes_argument.then(|| Symbol::new(ARGUMENT)));
    let maker = Maker { name: name.symbol, order: (0..fields.len()).collect(), of: None };
    let id = add(tree, name, fields, maker)?;
    let record = &mut tree.records[id];
    (record.origin, record.span) = (RecordOrigin::Local, name.span);
    record.procedures[0].reference = name.into();
    Ok(id)
}

/// The exception's name, if `builtin` stands for a local exception that takes no argument.
pub fn constant_exception(program: &Program, builtin: BuiltinId) -> Option<Symbol> {
    let Action::Record(shape, _) = program.builtin(builtin).action else { return None };
    let record = &program.tree.records[shape.id()];
    (record.origin == RecordOrigin::Local && record.fields.is_empty()).then_some(record.name)
}

/// Adds the type of a tuple or a record. `labels` must be sorted.
pub fn add_record(tree: &mut Tree, labels: &[Symbol], at: Span) -> Result<RecordId, Diagnostic> {
    let name = maker_name(labels);
    let symbol = if is_tuple(labels.iter().copied()) { Symbol::new("tuple") } else { name };
    let maker = Maker { name, order: (0..labels.len()).collect(), of: None };
    add(tree, Name { symbol, span: at }, labels.to_vec(), maker)
}

/// A type with no values of its own, whose built-in makes those of `record` from fields in another order.
pub fn add_reordering(
    tree: &mut Tree,
    record: RecordId,
    labels: &[Symbol],
    at: Span,
) -> Result<RecordId, Diagnostic> {
    let fields = &tree.records[record].fields;
    let order =
        labels.iter().filter_map(|label| fields.iter().position(|it| it == label)).collect();
    let name = maker_name(labels);
    add(tree, Name { symbol: name, span: at }, vec![], Maker { name, order, of: Some(record) })
}

struct Maker {
    name: Symbol,
    /// The field that each argument fills.
    order: Vec<usize>,
    /// The type that the built-in makes, if that is not the type being added.
    of: Option<RecordId>,
}

fn add(
    tree: &mut Tree,
    name: Name,
    fields: Vec<Symbol>,
    maker: Maker,
) -> Result<RecordId, Diagnostic> {
    const MOST_FIELDS: usize = 1000;
    if fields.len() > MOST_FIELDS {
        return Err(tree.error(name.span, "a tuple or a record can have at most 1,000 fields"));
    }
    if tree.records.len() > usize::from(u16::MAX) {
        let message = "a program can have at most 65,000 constructors and kinds of record";
        return Err(tree.error(name.span, message));
    }
    let span = Span::new(FileId::MAIN, 0..0);
    let procedure = RecordProcedure {
        reference: Name { symbol: maker.name, span }.into(),
        operation: RecordOperation::Make(maker.order),
        variant: maker.of,
        suffix_length: None,
    };
    let bare = RecordType::bare(Name { span, ..name }, span, RecordOrigin::TopLevel);
    let procedures = vec![procedure];
    tree.records.push(RecordType { fields, is_transparent: true, procedures, ..bare });
    Ok(RecordId(tree.records.len() as u32 - 1))
}

/// Every record type, with the name of the built-in that makes it.
pub fn makers(tree: &Tree) -> impl Iterator<Item = (Symbol, RecordId)> {
    let procedures = tree.records.iter().flat_map(|record| &record.procedures);
    let names = procedures.map(|it| it.reference.name.symbol);
    names.zip((0..).map(RecordId))
}
