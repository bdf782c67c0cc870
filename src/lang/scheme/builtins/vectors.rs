//! Vectors.

use super::{Arguments, Call, Entry, entry, truth};
use crate::machine::{ANY, Data, Effect, Outcome, Value};

pub const ENTRIES: &[Entry] = &[
    entry("vector", 0, ANY, |c| make(c, c.args.to_vec())).with(Effect::MakesVector),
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
    entry("list->vector", 1, 1, |c| make(c, c.list(0)?)),
    entry("vector-copy", 1, 3, |c| make(c, selected(c, 0)?)),
    entry("subvector", 3, 3, |c| make(c, selected(c, 0)?)),
    entry("vector-tail", 2, 2, |c| make(c, selected(c, 0)?)),
    entry("vector-head", 2, 2, |c| {
        let items = c.heap.cells(c.vector(0)?);
        make(c, items[..c.position(1, items.len() + 1)?].to_vec())
    }),
    entry("vector-grow", 2, 3, |c| {
        let (mut items, length) = (c.heap.cells(c.vector(0)?).to_vec(), c.count(1)?);
        if length < items.len() {
            return Err(c.wrong("a length no less than the vector's", c.args[1]));
        }
        c.heap.check_size(length, size_of::<Value>())?;
        items.resize(length, c.args.get(2).copied().unwrap_or(Value::Bool(false)));
        make(c, items)
    }),
    entry("vector-append", 0, ANY, |c| {
        let all = (0..c.args.len()).map(|index| c.vector(index)).collect::<Outcome<Vec<_>>>()?;
        c.heap.check_size(all.iter().map(|cells| cells.len as usize).sum(), size_of::<Value>())?;
        make(c, all.iter().flat_map(|&cells| c.heap.cells(cells)).copied().collect())
    }),
];

pub fn repeated(c: &mut Call, default: Value) -> Outcome<Value> {
    let (count, fill) = (c.count(0)?, c.args.get(1).copied().unwrap_or(default));
    c.heap.reserve(count, size_of::<Value>())?;
    c.heap.long_vector(std::iter::repeat_n(fill, count))
}

fn make(c: &mut Call, items: Vec<Value>) -> Outcome<Value> {
    c.heap.reserve(items.len(), size_of::<Value>())?;
    c.heap.long_vector(items.into_iter())
}

fn cell_at(c: &Call) -> Outcome<u32> {
    let cells = c.vector(0)?;
    Ok(cells.start + c.position(1, cells.len as usize)? as u32)
}

/// The items of a vector between the optional start and end that follow it.
pub fn selected(c: &Call, index: usize) -> Outcome<Vec<Value>> {
    let items = c.heap.cells(c.vector(index)?);
    let selected = &items[c.part(index + 1, items.len())?];
    c.heap.charge(selected.len() / 4);
    Ok(selected.to_vec())
}

fn overwrite(c: &mut Call, start: u32, values: impl IntoIterator<Item = Value>) -> Outcome<Value> {
    for (cell, value) in (start..).zip(values) {
        c.heap.work(1)?;
        c.heap.set_cell(cell, value);
    }
    Ok(Value::Void)
}
