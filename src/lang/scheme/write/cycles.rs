//! Finding where circular data needs a label, as in `#0=(1 . #0#)`.

use std::collections::{HashMap, HashSet};

use crate::machine::{Cells, Inspector, Value};

/// The objects that contain themselves, among the first `limit` that printing comes to.
pub fn starts(inspector: Inspector, value: Value, limit: usize) -> HashMap<u32, Option<usize>> {
    let (mut starts, mut seen, mut open) = (HashMap::new(), HashSet::new(), HashSet::new());
    let (mut path, mut next): (Vec<(Cells, u32)>, _) = (vec![], Some(value));
    for _ in 0..4 * limit.max(1) {
        if let Some(cells) = next.take().and_then(Value::cells).filter(|cells| cells.len > 0) {
            if open.contains(&cells.start) {
                starts.insert(cells.start, None);
            } else if seen.insert(cells.start) {
                open.insert(cells.start);
                path.push((cells, 0));
            }
        }
        let Some((cells, index)) = path.pop() else { break };
        if index < cells.len {
            path.push((cells, index + 1));
            next = Some(inspector.heap.cell(cells.start + index));
        } else {
            open.remove(&cells.start);
        }
    }
    starts
}
