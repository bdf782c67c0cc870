//! The built-ins that work on structures of any type.

use crate::lang::scheme::builtins::{Call, Entry, entry, truth};
use crate::machine::{ANY, Action, Flaw, Outcome, Value};
use crate::syntax::{RecordOperation, RecordType};

pub(super) const ENTRIES: &[Entry] = &[
    entry("%struct-copy", 2, ANY, copy),
    entry("struct?", 1, 1, |c| match c.args[0] {
        Value::Record(shape, _) => truth(c.program.tree.records[shape.id()].is_transparent),
        other => truth(c.heap.error(other).is_some()),
    }),
];

fn copy(c: &mut Call) -> Outcome<Value> {
    let (shape, generation) = if let Value::Builtin(id, generation) = c.args[0]
        && let Action::Record(shape, RecordOperation::Make(_)) = c.program.builtin(id).action
    {
        (shape, generation)
    } else {
        return Err(c.wrong("the name of a structure type", c.args[0]));
    };
    let records = &c.program.tree.records;
    let RecordType { name, fields, parent, .. } = &records[shape.id()];
    let start = c.inspector().record_of_type(shape, generation, c.args[1]);
    let start = start.ok_or_else(|| c.unfit_at(1, Flaw::NotRecord(*name), &format!("a {name}")))?;
    let mut cells = c.heap.cells(shape.cells(start)).to_vec();
    let inherited = parent.map_or(0, |parent| records[parent].fields.len());
    for change in c.args[2..].chunks_exact(2) {
        let field =
            (inherited..fields.len()).find(|&field| Value::Symbol(fields[field]) == change[0]);
        let field = field.ok_or_else(|| {
            c.unfit(Flaw::Not("a field"), &format!("a field of {name} itself"), change[0])
        })?;
        cells[field] = change[1];
    }
    Ok(Value::Record(shape, c.heap.allocate(cells).start))
}
