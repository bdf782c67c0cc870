//! Rows of boxes, and double bubbles.

use super::{Painter, Start, exit, exit_through_wall, port_beside, tone_of};
use crate::diagram::arrows::RoutingOrder;
use crate::diagram::geometry::Heading::{Down, Left, Right, Up};
use crate::diagram::geometry::{Area, at};
use crate::diagram::route::Ground;
use crate::diagram::things::{self, BUBBLE_WIDTH, Placed};
use crate::diagram::{Graphic, Tone};
use crate::view::graph::{Cell, Content, Emphasis, FrameNumber};

impl Painter<'_> {
    pub(super) fn boxes(&mut self, title: Option<&str>, cells: &[Cell], placed: &Placed) {
        let area = placed.area;
        let walls: Vec<_> =
            things::walls(title, cells).iter().map(|wall| area.left + wall).collect();
        self.router.lay(area.points(), Ground::Blocked);
        self.router.crowd(area.widened(3, 2));
        self.shapes.push(Graphic::Boxes { area, walls: walls[1..walls.len() - 1].to_vec() });

        let mut ports = vec![port_beside(area.corner(), Right, 0)];
        for point in area.widened(-1, 0).points() {
            let cost = 2 * (point.x - area.left - 1) as u32;
            ports.extend([port_beside(point, Down, cost), port_beside(point, Up, cost + 1)]);
        }
        if cells.last().is_some_and(|last| last.target().is_none()) {
            ports.push(port_beside(at(area.right, area.top), Left, 12));
        }
        self.ports.insert(placed.thing, ports);

        let mut starts = walls.iter().map(|wall| at(wall + 1, area.top));
        if let Some(title) = title
            && let Some(start) = starts.next()
        {
            self.text(start, title, Tone::Faint);
        }
        for (index, (cell, start)) in cells.iter().zip(starts).enumerate() {
            if cell.emphasis != Emphasis::None {
                self.focus.push(area);
            }
            match &cell.content {
                Content::Undefined => {}
                Content::Nil => self.shapes.push(Graphic::Nil(start, tone_of(cell, Tone::Plain))),
                Content::Atom(text) => _ = self.text(start, text, tone_of(cell, Tone::Value)),
                &Content::Pointer(object) => {
                    let mut exits = vec![exit(start, Down, 0), exit(start, Up, 4)];
                    if index + 1 == cells.len() {
                        exits.insert(0, exit_through_wall(start, Right, 0));
                    }
                    self.pointer(cell, exits, Start::Boxes, object);
                }
            }
        }
    }

    pub(super) fn bubble(&mut self, caption: [String; 2], frame: FrameNumber, placed: &Placed) {
        let corner = placed.area.corner();
        self.router.lay(Area::new(corner, BUBBLE_WIDTH, 1).points(), Ground::Blocked);
        self.shapes.push(Graphic::DoubleBubble(corner));
        let [heading, body] = caption;
        self.text(corner.plus(0, 1), heading, Tone::Code);
        self.text(corner.plus(0, 2), body, Tone::Faint);

        // Where the bubble stands beside its frame, its own arrow takes the place of the last port.
        let ports = vec![
            port_beside(corner.plus(3, 0), Down, 0),
            port_beside(corner.plus(4, 0), Left, 0),
            port_beside(corner, Right, 0),
        ];
        self.ports.insert(placed.thing, ports);
        if let Some(target) = self.frame_numbered(frame) {
            let dot = corner.plus(1, 0);
            let exits = vec![exit_through_wall(dot, Left, 0), exit(dot, Up, 0)];
            let urgency = if frame == 0 { RoutingOrder::Neighbour } else { RoutingOrder::Link };
            self.arrow(urgency, exits, target, Tone::Link);
        }
    }
}
