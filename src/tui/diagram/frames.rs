//! The layout of the diagram. Frames stand in a column, each under its parent; what they point to
//! stands to their right; and pointers that must travel use lanes between the two.

use std::collections::HashMap;
use std::ops::Range;

use ratatui::style::Style;

use super::objects::{Objects, Start, Target};
use crate::syntax::text::cut;
use crate::tui::canvas::Canvas;
use crate::tui::paint::width;
use crate::tui::theme::Theme;
use crate::view::graph::{FrameNode, Graph, Pointer, Slot};

const INDENT: usize = 3;
const DEEPEST_INDENT: usize = 30;
const LONGEST_NAME: usize = 28;

pub struct Diagram {
    pub canvas: Canvas,
    /// The rows in which the step is happening.
    pub anchor: Range<usize>,
    /// The row of the variable that the step is about.
    pub focus: Option<usize>,
}

/// A frame with its place worked out, short of the column's width.
struct Placed<'a> {
    frame: &'a FrameNode,
    left: usize,
    top: usize,
    bottom: usize,
    slot_rows: Vec<usize>,
}

struct Builder<'a> {
    theme: &'a Theme,
    children: HashMap<&'a str, Vec<&'a FrameNode>>,
    placed: Vec<Placed<'a>>,
    objects: Objects<'a>,
    canvas: Canvas,
    next_row: usize,
    anchor: Range<usize>,
    focus: Option<usize>,
}

pub fn draw(graph: &Graph, theme: &Theme, screen_width: usize) -> Diagram {
    let mut children: HashMap<_, Vec<_>> = HashMap::new();
    let is_drawn = |name: &&str| graph.frames.iter().any(|frame| frame.name == *name);
    for frame in &graph.frames[1..] {
        children
            .entry(frame.parent.as_deref().filter(is_drawn).unwrap_or(""))
            .or_default()
            .push(frame);
    }
    let objects = Objects::new(graph, theme);
    let outermost = &graph.frames[0];
    let orphans = children.remove("").unwrap_or_default();
    let is_plain = |frame: &&FrameNode| {
        !children.contains_key(&*frame.name)
            && !objects.points_to(&frame.name)
            && frame.slots.iter().all(|slot| !matches!(slot.content, Pointer::Object(_)))
    };
    let (plain, others): (Vec<_>, Vec<_>) =
        children.get(&*outermost.name).into_iter().flatten().copied().partition(is_plain);
    children.insert(&outermost.name, others);

    let mut builder = Builder {
        theme,
        children,
        placed: vec![],
        objects,
        canvas: Canvas::default(),
        next_row: 0,
        anchor: 0..0,
        focus: None,
    };
    let trunk = builder.place(outermost, 0, &plain);
    builder.pack(&plain, trunk, screen_width);
    for orphan in orphans {
        let note = format!("▲ {} is not drawn", orphan.parent.as_deref().unwrap_or_default());
        builder.canvas.text(1, builder.next_row + 1, &note, theme.faint);
        builder.next_row += 2;
        builder.place(orphan, 0, &[]);
    }
    builder.finish()
}

fn title(frame: &FrameNode) -> String {
    format!(" {} {} ", frame.name, cut(frame.label, LONGEST_NAME))
}

fn slot_text(slot: &Slot) -> String {
    let name = cut(&slot.name, LONGEST_NAME);
    match &slot.content {
        Pointer::Atom(text) => format!("{name}: {text}"),
        Pointer::Nil => format!("{name}: ()"),
        Pointer::Object(_) => format!("{name}:"),
    }
}

fn box_width(frame: &FrameNode) -> usize {
    let rows = frame.slots.iter().map(|slot| {
        width(&slot_text(slot)) + if matches!(slot.content, Pointer::Object(_)) { 6 } else { 4 }
    });
    rows.fold(width(&title(frame)) + 3, usize::max)
}

impl<'a> Builder<'a> {
    fn style_of(&self, frame: &FrameNode) -> Style {
        match frame {
            FrameNode { is_current: true, .. } => self.theme.strong,
            FrameNode { is_reachable: false, .. } => self.theme.border,
            _ => Style::new(),
        }
    }

    /// Places a frame and those under it, and gives the row in which its children's arrow ends.
    /// `packed` are its children that `pack` will place.
    fn place(&mut self, frame: &'a FrameNode, left: usize, packed: &[&FrameNode]) -> usize {
        let top = self.next_row;
        let mut slot_rows = vec![];
        let mut row = top + 1;
        for slot in &frame.slots {
            let (at, next) = match slot.content {
                Pointer::Object(object) => self.objects.attach(object, row, frame),
                _ => (row, row + 1),
            };
            slot_rows.push(at);
            row = next;
        }
        self.placed.push(Placed { frame, left, top, bottom: row, slot_rows });
        let children = self.children.remove(&*frame.name).unwrap_or_default();
        let arrow = row + 1;
        self.next_row = arrow + usize::from(!children.is_empty() || !packed.is_empty());
        if self.next_row > arrow {
            self.canvas.text(left + 1, arrow, "▲", self.theme.accent);
        }
        let is_chain = children.len() == 1 && packed.is_empty();
        for child in children {
            let top = self.next_row;
            let child_left = if is_chain { left } else { DEEPEST_INDENT.min(left + INDENT) };
            match is_chain {
                true => self.canvas.wire(&[(left + 1, arrow), (left + 1, top)], self.theme.accent),
                false => self.canvas.wire(
                    &[(left + 1, arrow), (left + 1, top), (child_left.max(left + 1), top)],
                    self.theme.accent,
                ),
            }
            self.place(child, child_left, &[]);
        }
        arrow
    }

    /// Sets frames that have no pointers side by side, so that many calls fit on a screen.
    fn pack(&mut self, mut frames: &[&'a FrameNode], trunk: usize, screen_width: usize) {
        while !frames.is_empty() {
            let bus = self.next_row;
            let mut left = INDENT;
            let mut height = 0;
            while let [frame, rest @ ..] = frames
                && (left == INDENT || left + box_width(frame) <= screen_width)
            {
                let top = bus + 1;
                let right = left + box_width(frame) - 1;
                let slot_rows = (top + 1..).take(frame.slots.len()).collect();
                self.canvas.wire(
                    &[(1, trunk), (1, bus), (left + 1, bus), (left + 1, top)],
                    self.theme.accent,
                );
                self.draw_frame(
                    &Placed { frame, left, top, bottom: top + frame.slots.len() + 1, slot_rows },
                    right,
                );
                left = right + 2;
                height = height.max(frame.slots.len() + 3);
                frames = rest;
            }
            self.next_row += height;
        }
    }

    fn draw_frame(
        &mut self,
        &Placed { frame, left, top, bottom, ref slot_rows }: &Placed,
        right: usize,
    ) {
        let style = self.style_of(frame);
        self.canvas.outline(left..=right, top..=bottom, style);
        let ink = if frame.is_reachable { Style::new() } else { self.theme.faint };
        let heading = match frame {
            FrameNode { is_current: true, .. } => style.reversed(),
            FrameNode { is_reachable: true, .. } => style.bold(),
            _ => ink,
        };
        self.canvas.text(left + 2, top, &title(frame), heading);
        if frame.is_current {
            self.anchor = top..bottom + 1;
        }
        for (slot, &row) in frame.slots.iter().zip(slot_rows) {
            if slot.is_found || slot.is_changed && self.focus.is_none() {
                self.focus = Some(row);
            }
            let look = match slot {
                Slot { is_found: true, .. } => self.theme.redex,
                Slot { is_changed: true, .. } => self.theme.produced,
                _ => ink,
            };
            self.canvas.text(left + 2, row, &slot_text(slot), look);
            if matches!(slot.content, Pointer::Object(_)) {
                self.canvas.text(right - 2, row, "●", ink);
                self.canvas.wire(&[(right - 2, row), (right + 1, row)], style);
            }
        }
    }

    fn finish(mut self) -> Diagram {
        let placed = std::mem::take(&mut self.placed);
        let right = placed.iter().map(|each| each.left + box_width(each.frame)).max().unwrap_or(0);
        placed.iter().for_each(|each| self.draw_frame(each, right));

        let entry_of =
            |name: &str| placed.iter().find(|each| each.frame.name == name).map(|each| each.top);
        let row_of = |target: &Target| match target {
            Target::Frame(name) => entry_of(name),
            Target::Object { row, .. } => Some(*row),
        };
        let lanes = lanes(
            self.objects
                .links
                .iter()
                .filter_map(|link| Some((link.row, row_of(&link.target)?, &link.target))),
        );
        let origin = right + 5 + 2 * lanes.values().max().map_or(0, |lane| lane + 1);
        let style = self.theme.faint;
        for &(row, start) in &self.objects.straight {
            self.canvas.wire(&[(right + 1, row), (origin, row)], style);
            if start == Start::Object {
                self.canvas.text(right + 1, row, "◀", style);
            }
        }
        for link in &self.objects.links {
            let (Some(to), Some(lane)) = (row_of(&link.target), lanes.get(&link.target)) else {
                continue;
            };
            let lane = right + 3 + 2 * lane;
            let start = link.column.map_or(right + 1, |column| origin + column);
            let end = match link.target {
                Target::Frame(_) => self.canvas.text(right + 1, to, "◀", self.theme.accent) - 1,
                Target::Object { column, .. } => origin + column,
            };
            let style = if matches!(link.target, Target::Frame(_)) {
                self.theme.accent
            } else {
                self.theme.literal
            };
            self.canvas.wire(&[(start, link.row), (lane, link.row), (lane, to), (end, to)], style);
        }
        self.canvas.paste(origin, 0, self.objects.canvas);
        Diagram { canvas: self.canvas, anchor: self.anchor, focus: self.focus }
    }
}

/// A lane for each target, shared by all pointers to it and by others that do not overlap them.
fn lanes<'a>(links: impl Iterator<Item = (usize, usize, &'a Target)>) -> HashMap<Target, usize> {
    let mut extents: Vec<(&Target, Range<usize>)> = vec![];
    for (from, to, target) in links {
        let rows = from.min(to)..from.max(to) + 1;
        match extents.iter_mut().find(|(other, _)| *other == target) {
            Some((_, extent)) => *extent = extent.start.min(rows.start)..extent.end.max(rows.end),
            None => extents.push((target, rows)),
        }
    }
    extents.sort_by_key(|(_, rows)| rows.start);
    let mut free_from: Vec<usize> = vec![];
    let assign = |(target, rows): (&Target, Range<usize>)| {
        let lane = free_from.iter().position(|&row| row <= rows.start).unwrap_or(free_from.len());
        free_from.resize(free_from.len().max(lane + 1), 0);
        free_from[lane] = rows.end;
        (target.clone(), lane)
    };
    extents.into_iter().map(assign).collect()
}
