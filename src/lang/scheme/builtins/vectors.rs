//! Vectors.

use super::{Arguments, Call, Entry, entry, truth};
use crate::machine::{ANY, Cells, Data, Effect, Outcome, Value};

pub const ENTRIES: &[Entry] = &[
    entry("vector", 0, ANY, |c| make(c, c.args)).with(Effect::MakesVector),
    entry("vector?", 1, 1, |c| truth(matches!(c.args[0], Value::Vector(_)))),
    entry("make-vector", 1, 2, |c| repeated(c, Value::Bool(false))),
    entry("vector-length", 1, 1, |c| Ok(Value::Int(c.vector(0)?.len.into()))),
    entry("vector-ref", 2, 2, |c| Ok(c.heap.cell(cell_at(c)?))),
    entry("vector-set!", 3, 3, |c| overwrite(c, cell_at(c)?, [c.args[2]]))
        .with(Effect::Mutates(Data::Vector)),
    entry("vector-fill!", 2, 4, |c| {
        let cells = c.vector(0)?;
        let part = c.part(2, cells.len as usize)?;
        overwrite(c, cells.start + part.start as u32, std::iter::repeat_n(c.args[1], part.len()))
    })
    .with(Effect::Mutates(Data::Vector)),
    entry("vector-copy!", 3, 5, |c| {
        let (cells, from) = (c.vector(0)?, selected(c, 2)?);
        let at = c.position(1, (cells.len as usize + 1).saturating_sub(from.len()))?;
        overwrite(c, cells.start + at as u32, from)
    })
    .with(Effect::Mutates(Data::Vector)),
    entry("vector->list", 1, 3, |c| c.make_list(&selected(c, 0)?)),
    entry("list->vector", 1, 1, |c| make(c, &c.list(0)?)),
    entry("vector-copy", 1, 3, |c| copy(c, selected_cells(c, 0)?)),
    entry("subvector", 3, 3, |c| copy(c, selected_cells(c, 0)?)),
    entry("vector-tail", 2, 2, |c| copy(c, selected_cells(c, 0)?)),
    entry("vector-head", 2, 2, |c| {
        let cells = c.vector(0)?;
        copy(c, Cells { len: c.position(1, cells.len as usize + 1)? as u32, ..cells })
    }),
    entry("vector-grow", 2, 3, |c| {
        let (cells, length) = (c.vector(0)?, c.count(1)?);
        if length < cells.len as usize {
            return Err(c.wrong("a length no less than the vector's", c.args[1]));
        }
        let fill = c.args.get(2).copied().unwrap_or(Value::Bool(false));
        c.heap.long_vector(length, |heap, index| {
            heap.cells(cells).get(index).copied().unwrap_or(fill)
        })
    }),
    entry("vector-append", 0, ANY, |c| {
        // Each vector, after the number of items that come before it.
        let (mut all, mut length) = (vec![], 0usize);
        for index in 0..c.args.len() {
            all.push((length, c.vector(index)?));
            length = length.saturating_add(c.vector(index)?.len as usize);
        }
        c.heap.long_vector(length, |heap, index| {
            let (before, cells) = all[all.partition_point(|&(before, _)| before <= index) - 1];
            heap.cells(cells)[index - before]
        })
    }),
];

pub fn repeated(c: &mut Call, default: Value) -> Outcome<Value> {
    let (count, fill) = (c.count(0)?, c.args.get(1).copied().unwrap_or(default));
    c.heap.long_vector(count, |_, _| fill)
}

fn make(c: &mut Call, items: &[Value]) -> Outcome<Value> {
    c.heap.long_vector(items.len(), |_, index| items[index])
}

fn copy(c: &mut Call, cells: Cells) -> Outcome<Value> {
    c.heap.long_vector(cells.len as usize, |heap, index| heap.cell(cells.start + index as u32))
}

fn cell_at(c: &Call) -> Outcome<u32> {
    let cells = c.vector(0)?;
    Ok(cells.start + c.position(1, cells.len as usize)? as u32)
}

/// The cells of a vector between the optional start and end that follow it.
fn selected_cells(c: &Call, index: usize) -> Outcome<Cells> {
    let cells = c.vector(index)?;
    let part = c.part(index + 1, cells.len as usize)?;
    Ok(Cells { start: cells.start + part.start as u32, len: part.len() as u32 })
}

pub fn selected(c: &Call, index: usize) -> Outcome<Vec<Value>> {
    let items = c.heap.cells(selected_cells(c, index)?);
    c.heap.charge(items.len() / 4);
    Ok(items.to_vec())
}

fn overwrite(c: &mut Call, start: u32, values: impl IntoIterator<Item = Value>) -> Outcome<Value> {
    for (cell, value) in (start..).zip(values) {
        c.heap.work(1)?;
        c.heap.set_cell(cell, value);
    }
    Ok(Value::Void)
}
