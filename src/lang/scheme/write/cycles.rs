//! Finding where circular data needs a label, as in `#0=(1 . #0#)`.
//!
//! MIT Scheme labels only the objects that contain themselves. Once Racket has found one such, it
//! labels all that is shared, and numbers the objects in the order in which it meets them again.

use foldhash::{HashMap, HashSet};

use super::sharing::{is_container, printed_parts};
use crate::lang::scheme::dialect::Writing;
use crate::machine::{Cells, Class, Inspector, Value};

#[derive(Clone, Copy, Default)]
pub struct Label {
    /// The label's number, or `None` if labels are numbered as they are written.
    pub number: Option<usize>,
    pub is_written: bool,
}

/// An object's key in the table of labels. All empty vectors are one object.
pub fn key(value: Value) -> Option<u32> {
    match value.cells()? {
        Cells { len: 0, .. } => matches!(value, Value::Vector(_)).then_some(u32::MAX),
        Cells { start, .. } => Some(start),
    }
}

/// The objects that get a label, among the first `limit` that printing comes to.
pub fn labels(
    writing: Writing,
    inspector: Inspector,
    value: Value,
    limit: usize,
) -> HashMap<u32, Label> {
    let is_mit = writing == Writing::Mit;
    let parts_of = |value: Value| {
        let is_opaque = matches!(value, Value::Record(shape, _) if !inspector.program.tree.records[shape.id()].is_transparent);
        let has_parts = is_container(value) || matches!(value, Value::Object(Class::Map, _));
        // MIT Scheme writes as much of a stream as has been forced.
        if let (Value::Promise(cell), true) = (value, is_mit) {
            return Some(vec![inspector.heap.cell(cell)]);
        }
        (has_parts && (is_mit || !is_opaque)).then(|| printed_parts(inspector, value, limit))
    };
    let (mut labels, mut has_cycle) = (HashMap::default(), false);
    let (mut seen, mut open, mut path) = (HashSet::default(), HashSet::default(), vec![]);
    let mut next = Some(value);
    for _ in 0..4 * limit.max(1) {
        if let Some((value, key)) = next.and_then(|it| Some((it, key(it)?))) {
            has_cycle |= open.contains(&key);
            if open.contains(&key) || (seen.contains(&key) && !is_mit) {
                let number = (!is_mit).then_some(labels.len());
                labels.entry(key).or_insert(Label { number, is_written: false });
            } else if !seen.contains(&key)
                && let Some(parts) = parts_of(value)
            {
                seen.insert(key);
                open.insert(key);
                path.push((key, parts.into_iter()));
            }
        }
        let Some((key, parts)) = path.last_mut() else { break };
        next = parts.next();
        if next.is_none() {
            open.remove(key);
            path.pop();
        }
    }
    if has_cycle { labels } else { HashMap::default() }
}
