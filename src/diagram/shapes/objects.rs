//! Rows of boxes, and double bubbles.

use super::{Painter, Start, exit, exit_through_wall, port_beside, tone_of};
use crate::diagram::arrows::RoutingOrder;
use crate::diagram::geometry::Heading::{Down, Left, Right, Up};
use crate::diagram::geometry::{Area, Point, at};
use crate::diagram::route::Ground;
use crate::diagram::things::{self, BUBBLE_WIDTH, Placed};
use crate::diagram::{Arrow, Graphic, Landing, Tone};
use crate::view::graph::{Cell, Code, Content, Emphasis};

impl Painter<'_> {
    pub(super) fn boxes(&mut self, title: Option<&str>, cells: &[Cell], placed: &Placed) {
        let area = placed.area;
        let walls: Vec<_> =
            things::walls(title, cells).iter().map(|wall| area.left + wall).collect();
        self.router.lay(area.points(), Ground::Blocked);
        self.router.crowd(area.widened(3, 2));
        let inner = walls[1..walls.len() - 1].to_vec();
        self.paint(Graphic::Boxes { area, walls: inner, tone: self.toned(Tone::Plain) });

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
                Content::Nil => {
                    self.paint(Graphic::Nil(start, self.toned(tone_of(cell, Tone::Plain))))
                }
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

    /// Draws a pair of bubbles. The left one points to the code, and the right one to the frame.
    pub(super) fn bubbles(&mut self, code: &Code, placed: &Placed) {
        let corner = placed.area.corner();
        let [left, right] = [1, 3].map(|column| corner.plus(column, 0));
        let caption = Area { top: corner.y + things::caption_row(code), ..placed.area };
        self.router.lay(Area::new(corner, BUBBLE_WIDTH, 1).points(), Ground::Blocked);
        if !code.is_short {
            // A line that touched the code would read as a part of it.
            self.router.lay(caption.widened(1, 0).points(), Ground::Blocked);
            self.short_arrow(left, left.next(Down), Tone::Code);
        }
        if let Some(name) = things::name_of_absent_frame(self.graph, code) {
            self.short_arrow(right, right.plus(3, 0), Tone::Link);
            self.text(right.plus(4, 0), name, Tone::Title);
        }
        self.paint(Graphic::DoubleBubble(corner, self.toned(Tone::Code)));
        self.text(caption.corner(), &code.heading, Tone::Code);
        for (line, row) in code.body.iter().zip(1..) {
            let words = line.trim_start();
            let start = caption.corner().plus((line.len() - words.len()) as i32, row);
            self.text(start, words, if code.is_short { Tone::Faint } else { Tone::Plain });
        }

        let ports = vec![
            port_beside(left, Down, 0),
            port_beside(corner.plus(BUBBLE_WIDTH - 1, 0), Left, 0),
            port_beside(corner, Right, 0),
        ];
        self.ports.insert(placed.thing, ports);
        if let Some(target) = self.frame_numbered(code.frame) {
            let exits = vec![exit(right, Up, 0), exit_through_wall(right, Right, 6)];
            self.arrow(RoutingOrder::Environment, exits, target, Tone::Link);
        }
    }

    /// Draws an arrow that is a part of its shape, and so needs no route.
    fn short_arrow(&mut self, from: Point, head: Point, tone: Tone) {
        self.router
            .lay(Area::new(from, 1, 1).union(Area::new(head, 1, 1)).points(), Ground::Blocked);
        let (heading, landing) = (from.heading_to(head), Landing::Beside);
        let arrow = Arrow { corners: vec![from, head], heading, landing, tone: self.toned(tone) };
        self.paint(Graphic::Arrow(arrow));
    }
}
