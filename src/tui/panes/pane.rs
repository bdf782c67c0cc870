//! What all panes share: their names, and what a click on them means.

use std::ops::Range;

use ratatui::layout::{Position, Rect};

use crate::tui::listing::LineFrom;
use crate::tui::paint::Row;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Pane {
    #[default]
    Source,
    Step,
    /// The term in the model that is not being stepped.
    OtherStep,
    Environment,
    World,
    Images,
    Sums,
    Pins,
    Stack,
    Output,
    /// The hops that `why` has found.
    Why,
}

/// What a click at some place on the screen lands on.
#[derive(Clone, Copy)]
pub enum Hit {
    Pane(Pane),
    Gutter {
        line: usize,
    },
    Text(LineFrom),
    /// A binding, counted along the chain of frames.
    Binding(usize),
    Call {
        level: usize,
    },
    /// Some output or a result, by the number of bytes that are printed up to its end.
    Printed(usize),
    Hop(usize),
}

/// The click targets of the last drawing, each with its area.
#[derive(Default)]
pub struct Hits(Vec<(Rect, Hit)>);

impl Hits {
    pub fn add(&mut self, area: Rect, hit: Hit) {
        self.0.push((area, hit));
    }

    /// What is at a place, from the topmost down.
    pub fn at(&self, at: Position) -> impl Iterator<Item = (Rect, Hit)> {
        self.0.iter().rev().copied().filter(move |(area, _)| area.contains(at))
    }

    pub fn pane_at(&self, at: Position) -> Option<Pane> {
        self.at(at).find_map(|(_, hit)| if let Hit::Pane(pane) = hit { Some(pane) } else { None })
    }
}

/// A pane that is a list of rows.
#[derive(Default)]
pub struct Content {
    pub title: String,
    pub rows: Vec<(Row, Option<Hit>)>,
    /// The rows to keep in view.
    pub anchor: Range<usize>,
}

impl Content {
    pub fn titled(title: impl Into<String>) -> Content {
        Content { title: title.into(), ..Content::default() }
    }

    pub fn push(&mut self, row: impl Into<Row>) {
        self.rows.push((row.into(), None));
    }

    pub fn extend(&mut self, rows: Vec<Row>) {
        rows.into_iter().for_each(|row| self.push(row));
    }
}
