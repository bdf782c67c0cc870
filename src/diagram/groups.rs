//! A frame with its data and its procedures, laid out as one piece.
//!
//! A variable's data starts to the right of it, and what a row's boxes hold hangs beneath them.
//! The procedures that point to the frame stand beside it too, below the data.
//!
//! ```text
//! ╭─┴ E2 let ─╮
//! │ pairs:  ●─┼──▶[●|●]──▶[●|╱]
//! │ n: 3      │    ▼       ▼
//! ╰───────────╯   [a|1]   [b|2]
//! ```
//!
//! The outermost frame is a banner across the top, with a leg for the variables that hold data.

use super::geometry::{Area, Point, at, width};
use super::spines::Spines;
use super::things::{BUBBLE_WIDTH, Group, Homes, MARGIN, NodeRef, Placed, Shown, TABLE_TITLE};
use super::things::{caption, homes, shown, slots_of, title, walls};
use crate::view::graph::{FrameNumber, Graph, Object, ObjectIndex};

/// The least width of a frame that may have children: `finished: E10` must fit in its bottom edge.
const NARROWEST_PARENT: i32 = 20;

pub struct Grouper<'a> {
    graph: &'a Graph,
    pub spines: Spines,
    pub homes: Homes,
    is_placed: Vec<bool>,
    /// The frame whose data is being laid out.
    frame: usize,
    window_width: i32,
    /// How many extra columns and rows each gap has.
    slack: i32,
}

/// One object of a row, with each group that hangs from it and the column of that group's dot.
struct Link {
    object: ObjectIndex,
    width: i32,
    hanging: Vec<(i32, Group)>,
}

impl<'a> Grouper<'a> {
    pub fn new(graph: &'a Graph, window_width: i32, slack: i32) -> Self {
        let is_placed = vec![false; graph.objects.len()];
        let (spines, homes) = (Spines::of(graph), homes(graph));
        Grouper { graph, spines, homes, is_placed, frame: 0, window_width, slack }
    }

    pub fn banner(&mut self) -> Group {
        const GAP: i32 = 3;
        let thing = NodeRef::Frame(0);
        let frame = &self.graph.frames[0];
        let (in_leg, in_banner): (Vec<_>, Vec<_>) = (0..frame.slots.len()).partition(|&position| {
            let target = frame.slots[position].cell.target();
            target.is_some_and(|object| !matches!(self.graph.objects[object], Object::Code { .. }))
        });

        let mut slots = vec![Area::default(); frame.slots.len()];
        let mut right = (self.window_width - 1).max(width(&title(frame)) + 2 * MARGIN);
        let is_all_leg = in_banner.is_empty() && !in_leg.is_empty();
        let mut next = at(MARGIN, i32::from(!is_all_leg));
        for position in in_banner {
            let needed = self.slot_width(thing, position);
            let kept = self.width_kept(thing, position);
            if next.x > MARGIN && next.x + kept + MARGIN > self.window_width {
                next = at(MARGIN, next.y + 1);
            }
            slots[position] = Area::new(next, needed, 1);
            right = right.max(next.x + kept + 1);
            next.x += kept + GAP + self.slack;
        }

        let area = Area { left: 0, top: 0, right, bottom: next.y + 1 };
        let mut group = Group::of(thing, area);
        if !in_leg.is_empty() {
            let leg_width = self.column_width(thing, &in_leg);
            let leg =
                self.column(thing, &in_leg, at(0, area.bottom), leg_width, &mut slots, &mut group);
            group.0[0].area.right = right.max(leg.right + MARGIN);
            group.0[0].leg = Some(leg);
        }
        group.0[0].slots = slots;
        self.add_leftovers(&mut group);
        group
    }

    pub fn frame(&mut self, index: usize) -> Group {
        self.frame = index;
        let frame = &self.graph.frames[index];
        let for_title = width(&title(frame)) + 2 * MARGIN + 1;
        let least =
            if frame.may_have_children { for_title.max(NARROWEST_PARENT) } else { for_title };
        let mut group = self.board(NodeRef::Frame(index), least);
        self.add_leftovers(&mut group);

        self.add_bubbles(&mut group, frame.number);
        group
    }

    /// Adds a frame's closures. The first needs a row that no arrow leaves, so the frame may grow.
    fn add_bubbles(&self, group: &mut Group, number: FrameNumber) {
        let Placed { thing, area, ref slots, .. } = group.0[0];
        let is_dot = |position: &usize| {
            matches!(shown(self.graph, &self.homes, thing, *position), Shown::Dot(_))
        };
        let last_dot = (0..slots.len()).rfind(is_dot).map(|position| slots[position].top);
        let left = area.right + if last_dot.is_some() { 5 } else { 3 } + self.slack;
        for (object, code) in self.graph.objects.iter().enumerate() {
            if matches!(code, Object::Code { frame, .. } if *frame == number)
                && self.homes[object].is_none()
            {
                let below_others =
                    group.areas().skip(1).map(|area| area.bottom + 2 + self.slack).max();
                let row = below_others.unwrap_or(1).max(last_dot.map_or(1, |row| row + 1));
                if below_others.is_none() {
                    group.0[0].area.bottom = area.bottom.max(row + 1);
                }
                group.add(self.bubble(object), at(left, row));
            }
        }
    }

    pub fn bubble(&self, object: ObjectIndex) -> Group {
        let widest = match &self.graph.objects[object] {
            Object::Code { heading, body, .. } => {
                caption(heading, body).iter().map(|line| width(line)).max()
            }
            Object::Boxes { .. } | Object::Table(_) => None,
        };
        Group::of_object(object, widest.unwrap_or(0).max(BUBBLE_WIDTH), 3)
    }

    /// Lays out a frame or a table, with one slot a row.
    fn board(&mut self, thing: NodeRef, least_width: i32) -> Group {
        let positions = Vec::from_iter(0..slots_of(self.graph, thing).len());
        let mut slots = vec![Area::default(); positions.len()];
        let mut group = Group::of(thing, Area::default());
        let width = self.column_width(thing, &positions).max(least_width);
        group.0[0].area = self.column(thing, &positions, at(0, 0), width, &mut slots, &mut group);
        group.0[0].slots = slots;
        group
    }

    fn slot_width(&self, holder: NodeRef, position: usize) -> i32 {
        let value = match shown(self.graph, &self.homes, holder, position) {
            Shown::Value(text) | Shown::Procedure(_, text) => width(text),
            Shown::Nothing | Shown::Dot(_) => 1,
        };
        width(&slots_of(self.graph, holder)[position].name) + ": ".len() as i32 + value
    }

    /// The width reserved for a slot. A short value gets extra, so most new values move nothing.
    fn width_kept(&self, holder: NodeRef, position: usize) -> i32 {
        let slot = &slots_of(self.graph, holder)[position];
        let expected = width(&slot.name) + ": ".len() as i32 + slot.expected_width as i32;
        self.slot_width(holder, position).max(expected)
    }

    fn column_width(&self, holder: NodeRef, positions: &[usize]) -> i32 {
        let widest = positions.iter().map(|&position| self.width_kept(holder, position)).max();
        widest.unwrap_or(0) + 2 * MARGIN
    }

    /// Sets slots one under another, adds their data to `group`, and gives their outline.
    fn column(
        &mut self,
        holder: NodeRef,
        positions: &[usize],
        corner: Point,
        width: i32,
        slots: &mut [Area],
        group: &mut Group,
    ) -> Area {
        let data_left = width + 3 + 2 * self.slack;
        let mut row = corner.y + 1;
        let mut free_for_data = row;
        let mut free_for_dot = row;
        for &position in positions {
            let target = slots_of(self.graph, holder)[position].cell.target();
            if let Some(first) = target.filter(|&object| self.starts_new_row(object)) {
                let data = self.structure(first, self.window_width - data_left);
                // A table's title stands above the row in which the arrow comes.
                let raised = i32::from(matches!(self.graph.objects[first], Object::Table(_)));
                row = row.max(free_for_data + raised);
                free_for_data = row - raised + data.bounds().bottom + 2 + self.slack;
                free_for_dot = free_for_data;
                group.add(data, at(data_left, row - raised));
            } else if target.is_some_and(|object| self.is_own_data(object)) {
                // An arrow into the middle of a row needs a row to run along, and one for its head.
                row = row.max(free_for_dot);
                free_for_data = row + 2 + self.slack;
            }
            let room = match shown(self.graph, &self.homes, holder, position) {
                Shown::Dot(_) => width - 2 * MARGIN,
                _ => self.slot_width(holder, position),
            };
            slots[position] = Area::new(at(MARGIN, row), room, 1);
            row += 1;
        }
        Area { left: 0, top: corner.y, right: width - 1, bottom: row.max(corner.y + 2) }
    }

    /// Adds the frame's unplaced rows of data, which arrows enter only in the middle.
    fn add_leftovers(&mut self, group: &mut Group) {
        let left = group.0[0].leg.unwrap_or(group.0[0].area).right + 4;
        for object in 0..self.graph.objects.len() {
            if self.starts_new_row(object) {
                let data = self.structure(object, self.window_width - left);
                group.add(data, at(left, group.bounds().bottom + 2 + self.slack));
            }
        }
    }

    fn is_own_data(&self, object: ObjectIndex) -> bool {
        self.spines.owner[object] == Some(self.frame)
            && !matches!(self.graph.objects[object], Object::Code { .. })
    }

    fn starts_new_row(&self, object: ObjectIndex) -> bool {
        self.spines.is_first(object) && self.is_own_data(object) && !self.is_placed[object]
    }

    /// Lays out a row, or a table, with all that hangs from it.
    fn structure(&mut self, first: ObjectIndex, room: i32) -> Group {
        let row = self.spines.row(first);
        for &object in &row {
            self.is_placed[object] = true;
        }
        let mut links = vec![];
        for object in row {
            let Object::Boxes { title, cells, .. } = &self.graph.objects[object] else {
                return self.board(NodeRef::Object(object), width(TABLE_TITLE) + 3 * MARGIN);
            };
            let walls = walls(title.as_deref(), cells);
            let mut hanging = vec![];
            for (cell, wall) in cells.iter().zip(&walls[usize::from(title.is_some())..]) {
                if let Some(inner) = cell.target().filter(|&inner| self.starts_new_row(inner)) {
                    hanging.push((wall + 1, self.structure(inner, room - wall)));
                }
            }
            links.push(Link { object, width: walls[walls.len() - 1] + 1, hanging });
        }
        let widths = links.iter().map(|link| {
            let below: i32 = link.hanging.iter().map(|(_, inner)| inner.bounds().width() + 2).sum();
            below.max(link.width + 2)
        });
        if widths.sum::<i32>() <= room { self.side_by_side(links) } else { self.as_stairs(links) }
    }

    /// Lays out a row, stretched until all that hangs from it fits at one level.
    fn side_by_side(&self, links: Vec<Link>) -> Group {
        let gap = 2 + self.slack;
        let mut group = Group::default();
        let mut hanging = vec![];
        let mut left = 0;
        let mut free_below = 0;
        let mut most_bends = 0;
        for link in links {
            if let Some((dot, _)) = link.hanging.first() {
                left = left.max(free_below + 1 - dot);
            }
            let mut bends = 0;
            for (dot, inner) in link.hanging {
                let under_dot = left + dot - 1;
                let x = under_dot.max(free_below);
                bends += i32::from(x != under_dot);
                free_below = x + inner.bounds().width() + gap;
                hanging.push((x, inner));
            }
            // Each arrow that bends needs a row of its own to run along.
            most_bends = most_bends.max(bends);
            group.add(Group::of_object(link.object, link.width, 1), at(left, 0));
            left += link.width + gap;
        }
        for (x, inner) in hanging {
            group.add(inner, at(x, 2 + most_bends + self.slack));
        }
        group
    }

    /// Lays out a row with its rightmost part hanging highest, so that no arrow crosses a part.
    fn as_stairs(&self, links: Vec<Link>) -> Group {
        let mut group = Group::default();
        let mut hanging = vec![];
        let mut left = 0;
        for link in links {
            group.add(Group::of_object(link.object, link.width, 1), at(left, 0));
            hanging.extend(link.hanging.into_iter().map(|(dot, inner)| (left + dot - 1, inner)));
            left += link.width + 2 + self.slack;
        }
        for (x, inner) in hanging.into_iter().rev() {
            let right = x + inner.bounds().right + 1;
            let in_the_way =
                group.areas().filter(|area| area.left <= right).map(|area| area.bottom);
            let top = in_the_way.max().unwrap_or(0) + 2 + self.slack;
            group.add(inner, at(x, top));
        }
        group
    }
}
