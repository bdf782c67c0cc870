//! Making and taking apart the structures that libraries define, such as `posn`.

use crate::lang::scheme::arguments::{Call, lacking};
use crate::machine::{ErrorObject, Inspector, Outcome, RecordShape, Value};
use crate::syntax::{RecordId, RecordOrigin, RecordType, Symbol};

pub fn is_named(record: &RecordType, name: &str) -> bool {
    record.origin == RecordOrigin::Predefined && record.name.as_str() == name
}

/// The fields of `value`, or `None` if it is not the predefined structure called `name`.
pub fn fields_of<'a>(inspector: Inspector<'a>, name: &str, value: Value) -> Option<&'a [Value]> {
    let Value::Record(shape, start) = value else { return None };
    is_named(&inspector.program.tree.records[shape.id()], name)
        .then(|| inspector.heap.cells(shape.cells(start)))
}

/// An exception that has only a kind and a message, as one that the program makes does.
pub fn exception(kind: Symbol, message: Value) -> ErrorObject {
    let irritants = Value::Nil;
    ErrorObject { kind, report: message, message, irritants, origin: None, doubtful_from: None }
}

pub fn made(c: &mut Call, name: &str, fields: &[Value]) -> Outcome<Value> {
    let tree = &c.program.tree;
    let found = (0..).map(RecordId).zip(&tree.records).find(|(_, record)| is_named(record, name));
    let (id, _) =
        found.ok_or_else(|| lacking(c, &format!("make-{name} left out of its require")))?;
    Ok(Value::Record(RecordShape::of(tree, id), c.heap.allocate(fields.iter().copied()).start))
}
