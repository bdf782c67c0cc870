//! What is drawn for each frame and object, and the arrows between them.

mod frames;
mod objects;

use std::collections::HashSet;

use super::arrange::Arrangement;
use super::arrows::{self, PendingArrow, Ports, RoutingOrder};
use super::geometry::{Area, Heading, Point, Size, width};
use super::route::{Exit, Ground, Port, Router};
use super::things::{self, NodeRef, Placed};
use super::{Drawing, Graphic, Handle, Landing, Tone};
use crate::view::graph::{Cell, Emphasis, FrameNumber, Graph, Object, Tidy};

/// The open columns and rows beyond the last thing, for arrows that have to go round it.
const SURROUND: Size = Size { width: 4, height: 3 };

/// What a dot stands in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    Banner,
    Column,
    Boxes,
}

struct Painter<'a> {
    graph: &'a Graph,
    arrangement: &'a Arrangement,
    router: Router,
    wishes: Vec<PendingArrow>,
    ports: Ports,
    /// Outlines go under the arrows, and everything else over them.
    outlines: Vec<Graphic>,
    shapes: Vec<Graphic>,
    handles: Vec<Handle>,
    focus: Vec<Area>,
}

pub fn draw(graph: &Graph, arrangement: &Arrangement) -> Drawing {
    let areas = arrangement.things.iter().flat_map(Placed::areas);
    let mut bounds = areas.reduce(Area::union).unwrap_or_default();
    // The banner spans the window, and an arrow beyond it would be out of sight.
    let is_wider_than_banner = bounds.right > arrangement.things[0].area.right;
    let beyond = if is_wider_than_banner { SURROUND.width } else { 0 };
    let mut painter = Painter {
        graph,
        arrangement,
        router: Router::new(Size {
            width: bounds.width() + beyond,
            height: bounds.height() + SURROUND.height,
        }),
        wishes: vec![],
        ports: Ports::new(),
        outlines: vec![],
        shapes: vec![],
        handles: vec![],
        focus: vec![],
    };
    for placed in &arrangement.things {
        painter.thing(placed);
    }

    let Painter { router, wishes, ports, outlines, mut shapes, handles, focus, .. } = painter;
    let (arrows, left_out) = arrows::route(router, wishes, &ports);
    // An arrow that is left out has `…` in place of its dot.
    let starts = left_out.iter().map(|wish| wish.exits[0].start);
    let dots: HashSet<Point> = starts.clone().collect();
    shapes.retain(|shape| !matches!(shape, Graphic::Dot(dot, _) if dots.contains(dot)));
    shapes.extend(starts.map(|start| Graphic::Text(start, "…".into(), Tone::Faint)));
    for &corner in arrows.iter().flat_map(|arrow| &arrow.corners) {
        bounds = bounds.union(Area::new(corner, 1, 1));
    }
    let arrows = arrows.into_iter().map(Graphic::Arrow);
    Drawing {
        size: Size { width: bounds.width(), height: bounds.height() },
        shapes: outlines.into_iter().chain(arrows).chain(shapes).collect(),
        focus,
        handles,
        arrows_left_out: left_out.len(),
    }
}

fn tone_of(cell: &Cell, usual: Tone) -> Tone {
    match cell.emphasis {
        Emphasis::None => usual,
        Emphasis::Changed => Tone::Changed,
        Emphasis::Found => Tone::Found,
    }
}

fn exit(start: Point, heading: Heading, cost: u32) -> Exit {
    Exit { start, edge: start, heading, cost }
}

/// An exit that goes through the wall next to its dot.
fn exit_through_wall(start: Point, heading: Heading, cost: u32) -> Exit {
    Exit { start, edge: start.next(heading), heading, cost }
}

/// A port whose arrowhead points at `cell` from the neighbouring cell.
fn port_beside(cell: Point, heading: Heading, cost: u32) -> Port {
    Port { at: cell.next(heading.reversed()), heading, landing: Landing::Beside, cost }
}

impl Painter<'_> {
    fn thing(&mut self, placed: &Placed) {
        match placed.thing {
            NodeRef::Frame(index) => self.frame(&self.graph.frames[index], placed),
            NodeRef::Object(index) => match &self.graph.objects[index] {
                Object::Boxes { title, cells, .. } => self.boxes(title.as_deref(), cells, placed),
                Object::Table(_) => self.table(placed),
                Object::Code { heading, body, frame, .. } => {
                    self.bubble(things::caption(heading, body), *frame, placed)
                }
            },
        }
    }

    fn text(&mut self, start: Point, text: impl Into<String>, tone: Tone) -> Area {
        let text = text.into();
        let area = Area::new(start, width(&text), 1);
        self.router.lay(area.points(), Ground::Blocked);
        self.shapes.push(Graphic::Text(start, text, tone));
        area
    }

    fn handle(&mut self, area: Area, tidy: Tidy, word: &str) {
        self.handles.push(Handle { area, tidy, word: word.into() });
    }

    fn frame_numbered(&self, number: FrameNumber) -> Option<NodeRef> {
        self.graph.frames.iter().position(|frame| frame.number == number).map(NodeRef::Frame)
    }

    /// Asks for an arrow to a frame, which runs inside no other.
    fn arrow(&mut self, urgency: RoutingOrder, exits: Vec<Exit>, target: NodeRef, tone: Tone) {
        self.wishes.push(PendingArrow { urgency, exits, target, passes: [None; 2], tone });
    }

    fn pointer(&mut self, cell: &Cell, exits: Vec<Exit>, start: Start, object: usize) {
        let dot = exits[0].start;
        self.router.lay([dot], Ground::Blocked);
        self.shapes.push(Graphic::Dot(dot, tone_of(cell, Tone::Plain)));

        let target = NodeRef::Object(object);
        let placed = self.arrangement.things.iter().find(|placed| placed.thing == target);
        let offset = placed.map(|placed| placed.area.corner().plus(-dot.x, -dot.y));
        let urgency = match (start, offset) {
            (Start::Boxes, Some(Point { x: 1..8, y: 0 } | Point { x: -1, y: 1.. })) => {
                RoutingOrder::Link
            }
            (Start::Boxes, Some(Point { x: 0..40, y: 0..6 })) => RoutingOrder::Neighbour,
            (Start::Column, Some(Point { x: 1..12, y: -1..=0 })) => RoutingOrder::Neighbour,
            _ => RoutingOrder::Distant,
        };
        let inside = (start == Start::Banner).then_some(NodeRef::Frame(0));
        let home = self.arrangement.homes[object].map(|(frame, _)| NodeRef::Frame(frame));
        let tone = if cell.emphasis == Emphasis::Changed { Tone::Current } else { Tone::Pointer };
        self.wishes.push(PendingArrow { urgency, exits, target, passes: [inside, home], tone });
    }
}
