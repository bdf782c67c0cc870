//! A large value as a tree of its parts, for the screen to fold and unfold.

use std::collections::VecDeque;
use std::ops::Range;

use super::Viewer;
use crate::machine::{Inspector, Selector, Value};

/// A value that is written in this many characters is read at a glance, and is given no parts.
const LONGEST_LEAF: usize = 50;
const LONGEST_TEXT: usize = 200;
const MOST_PARTS: usize = 1000;
const MOST_NODES: usize = 10_000;

/// The nodes of a tree. The first is the whole value.
pub struct ValueTree(pub Vec<ValueNode>);

pub struct ValueNode {
    /// Which part of its parent the node is: an index, a field or a key.
    pub label: String,
    pub text: String,
    /// The nodes of its parts. The furthest nodes of a huge value have none.
    pub parts: Range<usize>,
}

impl Viewer {
    /// The tree of `value`, unless that is short or has no parts.
    pub fn value_tree(&self, inspector: Inspector, value: Value) -> Option<ValueTree> {
        let node = |label, value| ValueNode {
            label,
            text: inspector.write(value, LONGEST_TEXT),
            parts: 0..0,
        };
        let mut nodes = vec![node(String::new(), value)];
        let mut pending = VecDeque::from([(0, value)]);
        while let Some((index, whole)) = pending.pop_front().filter(|_| nodes.len() < MOST_NODES) {
            if nodes[index].text.chars().count() <= LONGEST_LEAF {
                continue;
            }
            let (first, parts) = (nodes.len(), self.labelled_parts(inspector, whole));
            let has_more = parts.len() > MOST_PARTS;
            for (label, part) in parts.into_iter().take(MOST_PARTS) {
                pending.push_back((nodes.len(), part));
                nodes.push(node(label, part));
            }
            nodes.extend(has_more.then(|| ValueNode {
                label: "…".into(),
                text: "and more".into(),
                parts: 0..0,
            }));
            nodes[index].parts = first..nodes.len();
        }
        (nodes.len() > 1).then_some(ValueTree(nodes))
    }

    fn labelled_parts(&self, inspector: Inspector, whole: Value) -> Vec<(String, Value)> {
        let heap = inspector.heap;
        if let Some((entries, _)) =
            self.loaded.language.entries_of_table(heap, whole, MOST_PARTS + 1)
        {
            let entry = |pair| (inspector.write(heap.car(pair), LONGEST_LEAF), heap.cdr(pair));
            return entries.into_iter().map(entry).collect();
        }
        let labelled = |(selector, cell)| {
            let label = match selector {
                Selector::Rest(_) if heap.cell(cell) == Value::Nil => return None,
                Selector::Rest(_) => ".".into(),
                Selector::Item(index) | Selector::Element(index) => index.to_string(),
                Selector::Field(record, field) => {
                    inspector.program.tree.records[record].fields[field].to_string()
                }
                Selector::Content => "content".into(),
            };
            Some((label, heap.cell(cell)))
        };
        inspector.parts(whole).filter_map(labelled).take(MOST_PARTS + 1).collect()
    }
}
