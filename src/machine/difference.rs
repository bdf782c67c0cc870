//! The parts of data, and the first part in which two values differ.

use super::{Cells, Class, Inspector, Value};
use crate::syntax::{Diagnostic, RecordId};

/// Data that contains itself has no end, so a search gives up after this many parts.
const MOST_COMPARED: usize = 2_000_000;

/// The way from a value to one of its parts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Selector {
    /// The item of a list at this index.
    Item(usize),
    /// What follows this many items of a list.
    Rest(usize),
    Element(usize),
    Field(RecordId, usize),
    /// What a box holds.
    Content,
}

/// Where two values first differ.
pub struct Difference {
    /// The selectors that lead there, outermost first, each with the two values that it is applied to.
    path: Vec<(Selector, [Value; 2])>,
    parts: [Value; 2],
    /// The cell that holds the first value's part, unless that is the whole value.
    pub cell: Option<u32>,
}

/// How a language writes the way to a part.
pub trait Selectors {
    /// The expression for a part of the expression `whole`.
    fn select(&self, inspector: Inspector, selector: Selector, whole: &str) -> String;

    /// The expression that makes data, of the kind that `selector` is for, out of these parts.
    fn enclose(&self, inspector: Inspector, selector: Selector, parts: &[String]) -> String;
}

impl Inspector<'_> {
    /// The parts of a list, a vector, a record or a box, each with its cell. A list ends with its
    /// rest, and one that is circular goes on for ever.
    #[allow(
        clippy::wildcard_enum_match_arm,
        reason = "any other value is an array or has no parts"
    )]
    pub fn parts(self, whole: Value) -> impl Iterator<Item = (Selector, u32)> {
        let cells = match whole {
            Value::Vector(cells) => cells,
            Value::Object(Class::Box, start) => Cells { start, len: 1 },
            Value::Record(shape, start) => self.fields(shape, start),
            _ => self.heap.array(whole).unwrap_or(Cells { start: 0, len: 0 }),
        };
        let selector = move |index| match whole {
            Value::Object(Class::Box, _) => Selector::Content,
            Value::Record(shape, _) => Selector::Field(shape.id(), index),
            _ => Selector::Element(index),
        };
        let as_pair = |value| if let Value::Pair(pair) = value { Some(pair) } else { None };
        let pairs =
            std::iter::successors(as_pair(whole), move |&pair| as_pair(self.heap.cdr(pair)));
        let of_list = pairs.enumerate().flat_map(move |(index, pair)| {
            let is_last = as_pair(self.heap.cdr(pair)).is_none();
            let rest = is_last.then_some((Selector::Rest(index + 1), pair.start + 1));
            [(Selector::Item(index), pair.start)].into_iter().chain(rest)
        });
        cells
            .range()
            .enumerate()
            .map(move |(index, cell)| (selector(index), cell as u32))
            .chain(of_list)
    }
}

/// Whether two values have parts that stand for each other.
fn have_same_shape(inspector: Inspector, [a, b]: [Value; 2]) -> bool {
    match (a, b) {
        (Value::Pair(_), Value::Pair(_)) => true,
        (Value::Vector(a), Value::Vector(b)) => a.len == b.len,
        (Value::Record(a, _), Value::Record(b, _)) => {
            a == b && inspector.program.tree.records[a.id()].is_transparent
        }
        _ => [a, b].iter().all(|it| matches!(it, Value::Object(Class::Box, _))),
    }
}

/// The first part, from the left, in which `a` and `b` differ. `are_alike` compares what has no parts.
pub fn first_difference(
    inspector: Inspector,
    a: Value,
    b: Value,
    are_alike: impl Fn(Value, Value) -> bool,
) -> Option<Difference> {
    let heap = inspector.heap;
    let (mut path, mut open) = (vec![], vec![]);
    let (mut parts, mut cell) = ([a, b], None);
    for _ in 0..MOST_COMPARED {
        if parts[0] != parts[1] && have_same_shape(inspector, parts) {
            path.push((Selector::Content, parts));
            open.push(inspector.parts(parts[0]).zip(inspector.parts(parts[1])));
        } else if parts[0] != parts[1] && !are_alike(parts[0], parts[1]) {
            return Some(Difference { path, parts, cell });
        }
        let (first, second) = loop {
            match open.last_mut()?.next() {
                Some(both) => break both,
                None => _ = (open.pop(), path.pop()),
            }
        };
        // Where one list ends and the other goes on, they differ in their rests.
        let (selector, wholes) = path.last_mut()?;
        (*selector, cell) = (first.0, Some(first.1));
        parts = [heap.cell(first.1), heap.cell(second.1)];
        if first.0 != second.0 {
            let (Selector::Item(count) | Selector::Rest(count)) = first.0 else { return None };
            let rest_cell = |list| Some(inspector.parts(list).nth(count - 1)?.1 + 1);
            let cells = [rest_cell(wholes[0])?, rest_cell(wholes[1])?];
            *selector = Selector::Rest(count);
            return Some(Difference {
                path,
                parts: cells.map(|it| heap.cell(it)),
                cell: Some(cells[0]),
            });
        }
    }
    None
}

impl Difference {
    /// Adds the place and the two parts to the failure of a check, whose message starts with `lead`.
    /// For the screen it also folds both values around that place.
    pub fn explain(
        &self,
        inspector: Inspector,
        words: &dyn Selectors,
        lead: &str,
        failure: &mut Diagnostic,
    ) {
        const DEEPEST_WRITTEN: usize = 8;
        if self.path.is_empty() {
            return;
        }
        let (left_out, inner) = self.path.split_at(self.path.len().saturating_sub(DEEPEST_WRITTEN));
        let whole = if left_out.is_empty() { "_" } else { "…" };
        let select = |whole: String, &(selector, _): &(Selector, _)| {
            words.select(inspector, selector, &whole)
        };
        let place = inner.iter().fold(whole.into(), select);
        let [got, expected] = self.parts.map(|part| inspector.brief(part));
        let sentence = format!("they first differ at {place}: expected {expected} but got {got}");

        let [got, expected] = [0, 1].map(|side| {
            let enclose = |part, &(selector, wholes): &(Selector, [Value; 2])| {
                words.enclose(inspector, selector, &around(inspector, wholes[side], selector, part))
            };
            let folded = inner.iter().rev().fold(inspector.brief(self.parts[side]), enclose);
            if left_out.is_empty() { folded } else { format!("… {folded} …") }
        });
        failure.folded =
            Some(format!("{lead}{sentence}\nexpected {expected}\nbut got  {got}").into());
        failure.help = Some(sentence);
    }
}

/// The parts of `whole`, with `part` for the one selected, and `…` for those that are long or far off.
fn around(inspector: Inspector, whole: Value, selected: Selector, part: String) -> Vec<String> {
    const LONGEST: usize = 14;
    let (Selector::Item(index)
    | Selector::Rest(index)
    | Selector::Element(index)
    | Selector::Field(_, index)) = selected
    else {
        return vec![part];
    };
    let is_rest = matches!(selected, Selector::Rest(_));
    let mut parts = Vec::from_iter((index > 2).then(|| "…".to_string()));
    let near = inspector.parts(whole).enumerate().skip(index.saturating_sub(2));
    for (at, (selector, cell)) in near.take(index.min(2) + if is_rest { 1 } else { 4 }) {
        let text = inspector.write(inspector.heap.cell(cell), LONGEST);
        if at == index {
            parts.push(part.clone());
        } else if !matches!(selector, Selector::Rest(_)) {
            parts.push(if at > index + 2 || text.contains('…') { "…".into() } else { text });
        }
    }
    parts
}
