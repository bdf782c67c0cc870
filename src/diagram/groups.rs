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

use super::geometry::{Area, at, width};
use super::rows::{self, Link};
use super::spines::Spines;
use super::things::{Group, Homes, MARGIN, NodeRef, Placed, Shown, TABLE_TITLE};
use super::things::{homes, shown, size_of_code, slots_of, title, walls};
use crate::view::graph::{FrameNumber, Graph, Object, ObjectIndex};

/// A row in less room than this runs off the edge, since wrapping would make a column of it.
const NARROWEST_ROW: i32 = 20;
/// The least width of a frame that may have children: `finished: E10` must fit in its bottom edge.
const NARROWEST_PARENT: i32 = 20;

pub struct Grouper<'a> {
    graph: &'a Graph,
    pub spines: Spines,
    pub homes: Homes,
    pub rows_wrapped: usize,
    is_placed: Vec<bool>,
    /// The frame whose data is being laid out.
    frame: usize,
    window_width: i32,
    /// How many extra columns and rows each gap has.
    slack: i32,
}

/// The right edge of the room that is kept for the banner's data, so that most changes move nothing.
pub fn with_room_to_grow(right: i32) -> i32 {
    (right as u32).next_multiple_of(8) as i32
}

impl<'a> Grouper<'a> {
    pub fn new(graph: &'a Graph, window_width: i32, slack: i32) -> Self {
        let is_placed = vec![false; graph.objects.len()];
        let (spines, homes) = (Spines::of(graph), homes(graph));
        Grouper { graph, spines, homes, rows_wrapped: 0, is_placed, frame: 0, window_width, slack }
    }

    pub fn banner(&mut self) -> Group {
        const GAP: i32 = 3;
        let thing = NodeRef::Frame(0);
        if self.graph.is_of_value {
            let mut group = self.board(thing, 0);
            self.add_leftovers(&mut group);
            return group;
        }
        let frame = &self.graph.frames[0];
        let (in_leg, in_banner): (Vec<_>, Vec<_>) = (0..frame.slots.len()).partition(|&position| {
            let target = frame.slots[position].cell.target();
            target.is_some_and(|object| self.graph.objects[object].as_code().is_none())
        });

        let mut slots = vec![Area::default(); frame.slots.len()];
        // The leg is laid out first, at the top, since procedures hang to the right of its data.
        let mut data = Group::default();
        let leg_width = self.column_width(thing, &in_leg);
        let leg = self.column(thing, &in_leg, leg_width, &mut slots, &mut data);
        let mut free_for_bubbles = match in_leg.is_empty() {
            true => 0,
            false => with_room_to_grow(data.bounds().right) + GAP + 1 + 2 * self.slack,
        };

        let mut right = (self.window_width - 1).max(width(&title(frame)) + 2 * MARGIN);
        let is_all_leg = in_banner.is_empty() && !in_leg.is_empty();
        let mut next = at(MARGIN, i32::from(!is_all_leg));
        for position in in_banner {
            let needed = self.slot_width(thing, position);
            let mut kept = self.width_kept(thing, position);
            let hanging = self.width_hanging_from(position);
            if let Some(below) = hanging {
                // A procedure's dot stands straight above its left bubble, if there is room for that.
                let aligned = next.x.max(free_for_bubbles + 2 - needed);
                if next.y == 1 && aligned + needed + below <= self.window_width {
                    next.x = aligned;
                    free_for_bubbles = aligned + needed - 2 + below + GAP + 1 + 2 * self.slack;
                }
                kept = needed;
            }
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
            let down = at(0, area.bottom);
            let leg = leg.shifted(down);
            in_leg.iter().for_each(|&position| slots[position] = slots[position].shifted(down));
            group.add(data, down);
            group.0[0].area.right = right.max(leg.right + MARGIN);
            group.0[0].leg = Some(leg);
        }
        group.0[0].slots = slots;
        self.add_leftovers(&mut group);
        group
    }

    /// The width of the procedure that hangs under this slot of the banner, if one does.
    fn width_hanging_from(&self, position: usize) -> Option<i32> {
        let Shown::Dot(object) = shown(self.graph, &self.homes, NodeRef::Frame(0), position) else {
            return None;
        };
        let code = self.graph.objects[object].as_code().filter(|code| code.frame == 0)?;
        Some(size_of_code(self.graph, code).width)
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

    /// Adds a frame's closures, side by side while there is room. Their arrows run back to the frame
    /// along a row that no other arrow leaves by, so the frame may grow.
    fn add_bubbles(&self, group: &mut Group, number: FrameNumber) {
        let Placed { thing, area, ref slots, .. } = group.0[0];
        let is_dot = |position: &usize| {
            matches!(shown(self.graph, &self.homes, thing, *position), Shown::Dot(_))
        };
        let last_dot = (0..slots.len()).rfind(is_dot).map(|position| slots[position].top);
        let below_data = group.areas().skip(1).map(|area| area.bottom + 2 + self.slack).max();
        let return_row = below_data.unwrap_or(1).max(last_dot.map_or(1, |row| row + 1));
        // An arrow from one of the frame's own variables needs a row for its head.
        let drop = 1 + i32::from(last_dot.is_some());
        let left = area.right + if last_dot.is_some() { 4 } else { 3 } + self.slack;

        let mut next = at(left, return_row + drop);
        for object in 0..self.graph.objects.len() {
            if self.graph.objects[object].as_code().is_none_or(|code| code.frame != number)
                || self.homes[object].is_some()
                || self.graph.frames.iter().any(|frame| frame.procedure == Some(object))
            {
                continue;
            }
            let bubbles = self.bubbles(object);
            let width = bubbles.bounds().width();
            if next.x > left && next.x + width + 1 >= self.window_width {
                next = at(left, group.bounds().bottom + 3 + self.slack);
            }
            if below_data.is_none() {
                group.0[0].area.bottom = area.bottom.max(return_row + 1);
            }
            group.add(bubbles, next);
            next.x += width + 3 + self.slack;
        }
    }

    pub fn bubbles(&self, object: ObjectIndex) -> Group {
        let code = self.graph.objects[object].as_code();
        let size = code.map(|code| size_of_code(self.graph, code)).unwrap_or_default();
        Group::of_object(object, size.width, size.height)
    }

    /// Lays out a frame or a table, with one slot a row.
    fn board(&mut self, thing: NodeRef, least_width: i32) -> Group {
        let positions = Vec::from_iter(0..slots_of(self.graph, thing).len());
        let mut slots = vec![Area::default(); positions.len()];
        let mut group = Group::of(thing, Area::default());
        let width = self.column_width(thing, &positions).max(least_width);
        group.0[0].area = self.column(thing, &positions, width, &mut slots, &mut group);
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
        width: i32,
        slots: &mut [Area],
        group: &mut Group,
    ) -> Area {
        let data_left = width + 3 + 2 * self.slack;
        let mut row = 1;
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
        Area { left: 0, top: 0, right: width - 1, bottom: row.max(2) }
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
            && self.graph.objects[object].as_code().is_none()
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
        let (group, is_wrapped) = rows::lay_out(&links, room.max(NARROWEST_ROW), self.slack);
        self.rows_wrapped += usize::from(is_wrapped);
        group
    }
}
