//! The diagram of each state, delta-encoded: the elements that come and go since the state before.
//!
//! The layout is steady, so a step changes few of them.

use std::collections::BTreeSet;

use serde::Serialize;

use super::pool::Pool;
use crate::diagram::figure::{self, Element, Pen};
use crate::diagram::{self, Size, Tone};
use crate::view::graph::Graph;

const WINDOW: Size = Size { width: 74, height: 30 };

#[derive(Serialize)]
#[serde(untagged)]
pub enum Stroke {
    Path(Tone, Pen, String),
    Text(Tone, i32, i32, String),
}

#[derive(Serialize)]
pub struct Change {
    size: [i32; 2],
    /// The strokes that are in this diagram or the one before, but not in both.
    toggled: Vec<usize>,
}

#[derive(Default)]
pub struct Diagrams {
    pub strokes: Pool<Stroke>,
    latest: BTreeSet<usize>,
}

impl Diagrams {
    pub fn add(&mut self, graph: &Graph) -> Change {
        let figure = figure::of(&diagram::draw(graph, WINDOW));
        let stroke = |element| match element {
            Element::Path { segments, pen, tone } => {
                Stroke::Path(tone, pen, figure::path_data(&segments))
            }
            Element::Text { start, text, tone } => Stroke::Text(tone, start.x, start.y, text),
        };
        let now: BTreeSet<_> =
            figure.elements.into_iter().map(|element| self.strokes.add(stroke(element))).collect();
        let toggled = now.symmetric_difference(&self.latest).copied().collect();
        self.latest = now;
        Change { size: [figure.size.x, figure.size.y], toggled }
    }
}
