//! Frames and tables: an outline, a title, and a slot for each variable or entry.

use super::{Painter, Start, exit, port_beside, tone_of};
use crate::diagram::arrows::RoutingOrder;
use crate::diagram::geometry::Heading::{Down, Left, Right, Up};
use crate::diagram::geometry::{Area, Point, along, at, width};
use crate::diagram::route::{Exit, Ground, Port};
use crate::diagram::things::{self, MARGIN, NodeRef, Placed, Shown, TABLE_TITLE};
use crate::diagram::{Graphic, Landing, Tone};
use crate::view::graph::{
    Emphasis, FrameNode, FrameNumber, Hidden, Presence, Slot, Standing, Tidy,
};

impl Painter<'_> {
    /// Draws the outline of a frame or a table, and gives the ports along its sides.
    fn outline(&mut self, placed: &Placed, tone: Tone) -> Vec<Port> {
        let Placed { thing, area, leg, .. } = *placed;
        let mut corners =
            vec![area.corner(), at(area.right, area.top), at(area.right, area.bottom)];
        if let Some(leg) = leg {
            corners.extend([at(leg.right, area.bottom), at(leg.right, leg.bottom)]);
        }
        corners.push(at(area.left, leg.unwrap_or(area).bottom));
        // Arrows find their own ways through the banner, but cross no column.
        let is_banner = thing == NodeRef::Frame(0);
        self.router
            .lay(area.points(), if is_banner { Ground::Inside(thing) } else { Ground::Blocked });
        self.router.lay(leg.into_iter().flat_map(Area::points), Ground::Blocked);

        self.router.keep_off_walls(leg.unwrap_or(area));

        let (mut ports, landing) = (vec![], Landing::OnOutline);
        let closed = [&corners[..], &corners[..1]].concat();
        for (point, heading) in along(&closed).filter(|(point, _)| !corners.contains(point)) {
            self.router
                .lay([point], Ground::Outline { of: thing, is_vertical: heading.is_vertical() });
            // The outline runs clockwise, so its heading tells which side this is.
            match heading {
                Down => ports.push(port_beside(point, Left, 0)),
                Up => ports.push(port_beside(point, Right, 0)),
                Left => ports.push(Port { at: point, heading: Up, landing, cost: 0 }),
                Right => {}
            }
        }
        self.router.lay(corners.iter().copied(), Ground::Blocked);
        if self.presence != Presence::Blank {
            self.outlines.push(Graphic::Outline(corners, self.toned(tone)));
        }
        ports
    }

    pub(super) fn frame(&mut self, frame: &FrameNode, placed: &Placed) {
        if self.graph.is_of_value {
            return self.slots(placed, false);
        }
        let area = placed.area;
        let (line, heading) = match frame.standing {
            Standing::Current => (Tone::Current, Tone::CurrentTitle),
            Standing::Live | Standing::Finished => (Tone::Plain, Tone::Title),
        };
        if frame.standing == Standing::Finished {
            self.presence = Presence::Dimmed;
        }
        let mut ports = self.outline(placed, line);
        // An arrow at the banner's leg would seem to point at one of its variables.
        for port in ports.iter_mut().filter(|port| placed.leg.is_some() && port.heading != Up) {
            port.cost = 30;
        }
        self.ports.insert(placed.thing, ports);

        let is_banner = placed.thing == NodeRef::Frame(0);
        let start = at(area.left + MARGIN + i32::from(!is_banner), area.top);
        let title = self.text(start, things::title(frame), heading);
        let is_hidden = frame.hidden == Hidden::Everything;
        self.handle(title, if is_hidden { Tidy::Show } else { Tidy::Hide }, &frame.name);
        if is_hidden {
            let remark = self.text(area.corner().plus(MARGIN, 1), "…", Tone::Faint);
            self.handle(remark, Tidy::Show, &frame.name);
        }
        if frame.standing == Standing::Current && !is_banner {
            self.focus.insert(0, area);
        }

        let room = if is_banner {
            Area { left: title.right + 2, right: area.right - MARGIN, ..title }
        } else {
            let (left, right) = (area.left + MARGIN + 1, area.right - MARGIN);
            Area { left, right, top: area.bottom, ..area }
        };
        self.remarks(frame, room);
        self.slots(placed, frame.is_blank);

        if let Some(target) = frame.parent.and_then(|parent| self.frame_numbered(parent)) {
            let exits = vec![exit(at(area.left + MARGIN, area.top), Up, 0)];
            let tone = if frame.is_passed { Tone::Path } else { Tone::Link };
            self.arrow(RoutingOrder::Parent, exits, target, tone);
        }
    }

    /// Says what is folded away, in the longest words that fit at the right end of `room`.
    fn remarks(&mut self, frame: &FrameNode, mut room: Area) {
        let mut remarks = vec![];
        if !frame.finished.is_empty() {
            let count = frame.finished.len();
            let names = as_ranges(&frame.finished);
            let wordings = vec![
                format!("finished: {names}"),
                format!("done: {names}"),
                format!("{count} finished"),
                format!("{count} done"),
            ];
            remarks.push(("finished", wordings));
        }
        if let Hidden::Variables(count) = frame.hidden {
            remarks.push(("hidden", vec![format!("{count} hidden"), "…".into()]));
        }
        for (word, wordings) in remarks {
            let mut padded = wordings.iter().map(|words| format!(" {words} "));
            if let Some(words) = padded.find(|words| width(words) <= room.width()) {
                let area =
                    self.text(at(room.right + 1 - width(&words), room.top), words, Tone::Faint);
                self.handle(area, Tidy::Show, word);
                room.right = area.left - 2;
            }
        }
    }

    pub(super) fn table(&mut self, placed: &Placed) {
        let mut ports = self.outline(placed, Tone::Plain);
        let corner = placed.area.corner();
        ports.push(port_beside(corner.plus(1, 0), Down, 0));
        self.ports.insert(placed.thing, ports);
        self.text(corner.plus(MARGIN, 0), format!(" {TABLE_TITLE} "), Tone::Faint);
        self.slots(placed, false);
    }

    /// Draws the slots of a frame or a table. If they `are_blank`, even their names are left out.
    fn slots(&mut self, placed: &Placed, are_blank: bool) {
        let own = self.presence;
        let slots = things::slots_of(self.graph, placed.thing);
        for (position, (slot, &room)) in slots.iter().zip(&placed.slots).enumerate() {
            let shown = things::shown(self.graph, &self.arrangement.homes, placed.thing, position);
            if let Shown::Nothing = shown {
                // No arrow may cross the room that is kept for an undefined variable.
                self.router.lay(room.points(), Ground::Blocked);
                continue;
            }
            self.presence = if are_blank { Presence::Blank } else { own };
            let name = self.text(
                room.corner(),
                format!("{}: ", slot.name),
                tone_of(&slot.cell, Tone::Plain),
            );
            let after_name = at(name.right + 1, room.top);
            if let NodeRef::Frame(_) = placed.thing {
                self.handle(name, if slot.is_blank { Tidy::Show } else { Tidy::Hide }, &slot.name);
            }
            if slot.cell.emphasis != Emphasis::None {
                self.focus.push(room);
            }
            if slot.is_blank && !are_blank {
                self.paint(Graphic::Blank(room_to_write(placed, room, after_name)));
                self.presence = Presence::Blank;
            }
            self.value(placed, slot, shown, Area { left: after_name.x, ..room });
        }
        self.presence = own;
    }

    fn value(&mut self, placed: &Placed, slot: &Slot, shown: Shown, room: Area) {
        let after_name = room.corner();
        match shown {
            Shown::Nothing => {}
            Shown::Value(text) => _ = self.text(after_name, text, tone_of(&slot.cell, Tone::Value)),
            Shown::Procedure(object, heading) => {
                let text = self.text(after_name, heading, tone_of(&slot.cell, Tone::Code));
                let end = at(text.right, text.top);
                let mut ports = vec![port_beside(end.next(Right), Left, 0)];
                if placed.thing == NodeRef::Frame(0) {
                    ports.extend(text.points().map(|point| port_beside(point, Up, 0)));
                } else {
                    let to_wall = Area { left: end.x + 1, right: placed.area.right - 1, ..text };
                    self.router.lay(to_wall.points(), Ground::Inside(placed.thing));
                }
                self.ports.insert(NodeRef::Object(object), ports);
            }
            Shown::Dot(object) => {
                let dot = at(room.right, room.top);
                // The dots of the banner lead down, and those of a column through its wall.
                if placed.thing == NodeRef::Frame(0) && dot.y < placed.area.bottom {
                    let exits = vec![exit(dot, Down, 0), exit(dot, Right, 4)];
                    self.pointer(&slot.cell, exits, Start::Banner, object);
                } else {
                    let through_wall = Exit { edge: dot.plus(MARGIN, 0), ..exit(dot, Right, 0) };
                    self.router.lay([dot.next(Right), through_wall.edge], Ground::Blocked);
                    self.pointer(&slot.cell, vec![through_wall], Start::Column, object);
                }
            }
        }
    }
}

/// The line for a blank value: up to the next slot of its row, or else to the wall.
fn room_to_write(placed: &Placed, slot: Area, start: Point) -> Area {
    const LONGEST_IN_BANNER: i32 = 6;
    let wall = placed.leg.filter(|leg| leg.top < slot.top).unwrap_or(placed.area).right;
    let next = placed.slots.iter().filter(|it| it.top == slot.top && it.left > slot.left);
    let mut end = next.map(|it| it.left).fold(wall, i32::min) - MARGIN;
    if placed.thing == NodeRef::Frame(0) {
        end = end.min(slot.right.max(start.x + LONGEST_IN_BANNER - 1));
    }
    Area { left: start.x, right: end.max(start.x), ..slot }
}

/// Frame numbers with each run shortened, as in `E1–E3 E7`.
fn as_ranges(numbers: &[FrameNumber]) -> String {
    let runs = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, _, .., last] => format!("E{first}–E{last}"),
        _ => run.iter().map(|number| format!("E{number}")).collect::<Vec<_>>().join(" "),
    });
    runs.collect::<Vec<_>>().join(" ")
}
