//! The right side of the diagram: procedures as double bubbles, and data as boxes and pointers.

use std::collections::HashMap;

use ratatui::style::Style;

use crate::tui::canvas::Canvas;
use crate::tui::paint::width;
use crate::tui::theme::Theme;
use crate::view::graph::{FrameNode, Graph, Object, Pointer};

/// Where a pointer that travels along a lane ends.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Target {
    Frame(String),
    Object { column: usize, row: usize },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    Frame,
    Object,
}

pub struct Link {
    /// Absent if it starts at a frame.
    pub column: Option<usize>,
    pub row: usize,
    pub target: Target,
}

pub struct Objects<'a> {
    graph: &'a Graph,
    theme: &'a Theme,
    pub canvas: Canvas,
    pub links: Vec<Link>,
    /// The rows of pointers that go straight across, and where each starts.
    pub straight: Vec<(usize, Start)>,
    drawn: HashMap<usize, Target>,
    /// How many pointers lead to each object.
    arrivals: Vec<usize>,
    next_row: usize,
    /// The frame beside which objects are being drawn.
    beside: &'a str,
}

impl<'a> Objects<'a> {
    pub fn new(graph: &'a Graph, theme: &'a Theme) -> Self {
        let slots = graph.frames.iter().flat_map(|frame| &frame.slots).map(|slot| &slot.content);
        let cells = graph.objects.iter().flat_map(|object| {
            if let Object::Cells { cells, .. } = object { &cells[..] } else { &[] }
        });
        let mut arrivals = vec![0; graph.objects.len()];
        for pointer in slots.chain(cells) {
            if let Pointer::Object(index) = pointer {
                arrivals[*index] += 1;
            }
        }
        let canvas = Canvas::default();
        let drawn = HashMap::new();
        Objects {
            graph,
            theme,
            canvas,
            links: vec![],
            straight: vec![],
            drawn,
            arrivals,
            next_row: 0,
            beside: "",
        }
    }

    pub fn points_to(&self, name: &str) -> bool {
        let remembers = |object: &Object| match object {
            Object::Procedure { frame, .. } | Object::Unevaluated { frame, .. } => {
                frame.as_deref() == Some(name)
            }
            Object::Cells { .. } => false,
        };
        self.graph.objects.iter().any(remembers)
    }

    /// Draws what a variable points to, at or below `row`. Gives the row of the variable, and the
    /// next free one.
    pub fn attach(&mut self, object: usize, row: usize, frame: &'a FrameNode) -> (usize, usize) {
        if let Some(target) = self.drawn.get(&object) {
            self.links.push(Link { column: None, row, target: target.clone() });
            return (row, row + 1);
        }
        let has_box = matches!(self.graph.objects[object], Object::Cells { .. });
        let is_first = self.next_row < row && has_box && !self.needs_row_above(object);
        self.beside = &frame.name;
        self.next_row = row - usize::from(is_first);
        let at = self.place(object, 1);
        self.straight.push((at, Start::Frame));
        (at, self.next_row)
    }

    /// The objects of the row that starts with `first`: each is in the last cell of the one before.
    fn chain(&self, first: usize) -> Vec<usize> {
        let mut chain = vec![first];
        while let Object::Cells { cells, .. } = &self.graph.objects[chain[chain.len() - 1]]
            && let Some(&Pointer::Object(next)) = cells.last()
            && matches!(self.graph.objects[next], Object::Cells { .. })
            && !self.drawn.contains_key(&next)
            && !chain.contains(&next)
        {
            chain.push(next);
        }
        chain
    }

    /// Whether a pointer will come down to the middle of this row of boxes.
    fn needs_row_above(&self, first: usize) -> bool {
        self.chain(first)[1..].iter().any(|&object| self.arrivals[object] > 1)
    }

    /// Draws an object with an arrowhead just left of `column`, and gives the arrow's row.
    fn place(&mut self, object: usize, column: usize) -> usize {
        let (code, frame, row) = match &self.graph.objects[object] {
            Object::Cells { .. } => return self.place_boxes(object, column),
            Object::Procedure { parameters, body, frame } => {
                (("( ● )( ● )─▶ ", format!("λ ({parameters}) "), body), frame, self.next_row)
            }
            Object::Unevaluated { expression, frame } => {
                (("[ ● ]─▶ ", "unevaluated ".into(), expression), frame, self.next_row)
            }
        };
        self.drawn.insert(object, Target::Object { column: column - 1, row });
        self.canvas.text(column - 1, row, "▶", self.theme.faint);
        let bubbles = if frame.is_some() { code.0.into() } else { code.0.replacen('●', " ", 1) };
        let end = self.canvas.text(column, row, &bubbles, self.theme.keyword);
        let end = self.canvas.text(end, row, &code.1, Style::new().bold());
        self.canvas.text(end, row, code.2, Style::new());
        self.next_row += 1;
        if let Some(frame) = frame {
            let is_near = frame == self.beside;
            let style = if is_near { self.theme.faint } else { self.theme.accent };
            self.canvas.wire(&[(column + 2, row), (column + 2, row + 1), (0, row + 1)], style);
            if is_near {
                self.straight.push((row + 1, Start::Object));
            } else {
                self.canvas.text(column + 4, row + 1, frame, style);
                self.links.push(Link {
                    column: Some(0),
                    row: row + 1,
                    target: Target::Frame(frame.clone()),
                });
            }
            self.next_row += 1;
        }
        row
    }

    fn place_boxes(&mut self, first: usize, column: usize) -> usize {
        let graph = self.graph;
        let chain = self.chain(first);
        let pointer_style = self.theme.faint;
        let row = self.next_row + 1 + usize::from(self.needs_row_above(first));
        let mut x = column;
        let mut hanging = vec![];
        for (position, &object) in chain.iter().enumerate() {
            let Object::Cells { title, cells } = &graph.objects[object] else { continue };
            self.canvas.text(x - 1, row, "▶", pointer_style);
            let mut target = Target::Object { column: x - 1, row };
            if position > 0 && self.arrivals[object] > 1 {
                self.canvas.wire(&[(x + 2, row - 2), (x + 2, row - 1)], self.theme.literal);
                self.canvas.text(x + 2, row - 1, "▼", self.theme.literal);
                target = Target::Object { column: x + 2, row: row - 2 };
            }
            self.drawn.insert(object, target);
            let titled = (!title.is_empty()).then(|| Pointer::Atom(title.clone()));
            for (index, cell) in titled.iter().chain(cells).enumerate() {
                let (text, style) = match cell {
                    Pointer::Atom(text) if index < titled.iter().len() => {
                        (&text[..], self.theme.faint)
                    }
                    Pointer::Atom(text) => (&text[..], self.theme.literal),
                    Pointer::Nil => ("╱", Style::new()),
                    Pointer::Object(_) => ("●", Style::new()),
                };
                self.canvas.outline(x..=x + width(text) + 3, row - 1..=row + 1, Style::new());
                self.canvas.text(x + 2, row, text, style);
                hanging.extend(if let Pointer::Object(inner) = cell {
                    Some((x + 2, *inner))
                } else {
                    None
                });
                x += width(text) + 3;
            }
            if position + 1 < chain.len() {
                hanging.pop();
                self.canvas.wire(&[(x - 2, row), (x + 2, row)], pointer_style);
            }
            x += 3;
        }
        self.next_row = row + 2;
        // The rightmost goes first, so that no pointer has to cross what an earlier one leads to.
        for (x, inner) in hanging.into_iter().rev() {
            if let Some(target) = self.drawn.get(&inner) {
                self.canvas.wire(
                    &[(x, row), (x, self.next_row), (x - 1, self.next_row)],
                    self.theme.literal,
                );
                self.links.push(Link {
                    column: Some(x - 1),
                    row: self.next_row,
                    target: target.clone(),
                });
                self.next_row += 1;
            } else {
                let below = self.place(inner, x + 2);
                self.canvas.wire(&[(x, row), (x, below), (x + 1, below)], pointer_style);
            }
        }
        row
    }
}
