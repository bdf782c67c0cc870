//! What is drawn for each frame and object, and the arrows between them.

mod frames;
mod objects;

use foldhash::HashSet;

use super::arrange::Arrangement;
use super::arrows::{self, PendingArrow, Ports, Routed, RoutingOrder};
use super::geometry::{Area, Heading, Point, Size, width};
use super::route::{Exit, Ground, Port, Router};
use super::things::{NodeRef, Placed};
use super::{Drawing, Graphic, Handle, Landing, Tone};
use crate::view::graph::{Cell, Emphasis, FrameNumber, Graph, Object, Presence, Tidy};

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
    /// How the thing at hand is painted.
    presence: Presence,
}

pub fn draw(graph: &Graph, arrangement: &Arrangement) -> Drawing {
    let areas = arrangement.things.iter().flat_map(Placed::areas);
    let bounds = areas.reduce(Area::union).unwrap_or_default();
    // The banner spans the window, and an arrow beyond it would be out of sight.
    let is_wider_than_banner = bounds.right > arrangement.things[0].area.right;
    let beyond = if is_wider_than_banner { SURROUND.width } else { 0 };
    let size = Size { width: bounds.width() + beyond, height: bounds.height() + SURROUND.height };
    let mut painter = Painter {
        graph,
        arrangement,
        router: Router::new(size, arrangement.window),
        wishes: vec![],
        ports: Ports::default(),
        outlines: vec![],
        shapes: vec![],
        handles: vec![],
        focus: vec![],
        presence: Presence::Shown,
    };
    let presence = graph.presence();
    for placed in &arrangement.things {
        painter.presence = match placed.thing {
            NodeRef::Object(object) => presence[object],
            NodeRef::Frame(_) => Presence::Shown,
        };
        painter.thing(placed);
    }

    let Painter { router, wishes, ports, outlines, mut shapes, handles, focus, .. } = painter;
    let Routed { arrows, left_out, failures, extent, corners } =
        arrows::route(router, wishes, &ports);
    // An arrow that is left out has `…` in place of its dot.
    let starts = left_out.iter().map(|wish| wish.exits[0].start);
    let dots: HashSet<Point> = starts.clone().collect();
    shapes.retain(|shape| !matches!(shape, Graphic::Dot(dot, _) if dots.contains(dot)));
    shapes.extend(starts.map(|start| Graphic::Text(start, "…".into(), Tone::Faint)));
    let bounds = bounds.union(extent);
    let arrows = arrows.into_iter().map(Graphic::Arrow);
    Drawing {
        size: Size { width: bounds.width(), height: bounds.height() },
        shapes: outlines.into_iter().chain(arrows).chain(shapes).collect(),
        focus,
        handles,
        arrows_left_out: failures,
        corners,
        folds: 0,
        rows_wrapped: arrangement.rows_wrapped,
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
                Object::Code(code) => self.bubbles(code, placed),
            },
        }
    }

    /// The tone in which the thing at hand is painted, if it would otherwise have `tone`.
    fn toned(&self, tone: Tone) -> Tone {
        let is_emphasis = matches!(tone, Tone::Changed | Tone::Found);
        if self.presence == Presence::Dimmed && !is_emphasis { Tone::Faint } else { tone }
    }

    fn paint(&mut self, shape: Graphic) {
        if self.presence != Presence::Blank {
            self.shapes.push(shape);
        }
    }

    fn text(&mut self, start: Point, text: impl Into<String>, tone: Tone) -> Area {
        let text = text.into();
        let area = Area::new(start, width(&text), 1);
        self.router.lay(area.points(), Ground::Blocked);
        self.paint(Graphic::Text(start, text, self.toned(tone)));
        area
    }

    fn handle(&mut self, area: Area, tidy: Tidy, word: &str) {
        if self.presence != Presence::Blank && !self.graph.is_of_value {
            self.handles.push(Handle { area, tidy, word: word.into() });
        }
    }

    fn frame_numbered(&self, number: FrameNumber) -> Option<NodeRef> {
        self.graph.index_of(number).map(NodeRef::Frame)
    }

    /// Asks for an arrow to a frame, which runs inside no other.
    fn arrow(&mut self, urgency: RoutingOrder, exits: Vec<Exit>, target: NodeRef, tone: Tone) {
        self.wish(PendingArrow {
            urgency,
            exits,
            target,
            passes: [None; 2],
            tone,
            is_blank: false,
        });
    }

    fn wish(&mut self, arrow: PendingArrow) {
        let is_blank = self.presence == Presence::Blank || self.graph.has_blank_arrows;
        self.wishes.push(PendingArrow { tone: self.toned(arrow.tone), is_blank, ..arrow });
    }

    fn pointer(&mut self, cell: &Cell, exits: Vec<Exit>, start: Start, object: usize) {
        let dot = exits[0].start;
        self.router.lay([dot], Ground::Blocked);
        self.paint(Graphic::Dot(dot, self.toned(tone_of(cell, Tone::Plain))));

        let target = NodeRef::Object(object);
        let placed = self.arrangement.things.iter().find(|placed| placed.thing == target);
        let offset = placed.map(|placed| placed.area.corner().plus(-dot.x, -dot.y));
        let urgency = match (start, offset) {
            (Start::Boxes, Some(Point { x: 1..8, y: 0 } | Point { x: -1, y: 1.. })) => {
                RoutingOrder::Link
            }
            (Start::Boxes, Some(Point { x: 0..40, y: 0..6 })) => RoutingOrder::Neighbour,
            (Start::Banner, Some(Point { x: -1, y: 0..6 })) => RoutingOrder::Neighbour,
            (Start::Column, Some(Point { x: 1..12, y: -1..=0 })) => RoutingOrder::Neighbour,
            _ => RoutingOrder::Distant,
        };
        let inside = (start == Start::Banner).then_some(NodeRef::Frame(0));
        let home = self.arrangement.homes[object].map(|(frame, _)| NodeRef::Frame(frame));
        let tone = if cell.emphasis == Emphasis::Changed { Tone::Current } else { Tone::Pointer };
        let passes = [inside, home];
        self.wish(PendingArrow { urgency, exits, target, passes, tone, is_blank: false });
    }
}
