//! What is drawn for each frame and object, and the arrows between them.

use super::arrange::Arrangement;
use super::arrows::{self, Ports, Urgency, Wish};
use super::geometry::Heading::{self, Down, Left, Right, Up};
use super::geometry::{Area, Point, Size, along, at, width};
use super::groups::{self, BUBBLE_WIDTH, MARGIN, Placed, Shown, TABLE_TITLE, Thing};
use super::route::{Exit, Ground, Port, Router};
use super::{Drawing, Handle, Landing, Shape, Tone};
use crate::view::graph::{
    Cell, Content, Emphasis, FrameNode, FrameNumber, Graph, Hidden, Object, Standing, Tidy,
};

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
    wishes: Vec<Wish>,
    ports: Ports,
    /// Outlines go under the arrows, and everything else over them.
    outlines: Vec<Shape>,
    shapes: Vec<Shape>,
    handles: Vec<Handle>,
    focus: Vec<Area>,
}

pub fn draw(graph: &Graph, arrangement: &Arrangement) -> Drawing {
    let areas =
        arrangement.things.iter().flat_map(|placed| [placed.area].into_iter().chain(placed.leg));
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
    for wish in &left_out {
        let start = wish.exits[0].start;
        shapes.retain(|shape| !matches!(shape, Shape::Dot(dot, _) if *dot == start));
        shapes.push(Shape::Text(start, "…".into(), Tone::Faint));
    }
    for &corner in arrows.iter().flat_map(|arrow| &arrow.corners) {
        bounds = bounds.union(Area::new(corner, 1, 1));
    }
    Drawing {
        size: Size { width: bounds.width(), height: bounds.height() },
        shapes: outlines
            .into_iter()
            .chain(arrows.into_iter().map(Shape::Arrow))
            .chain(shapes)
            .collect(),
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

/// One that goes through the wall next to its dot.
fn exit_through_wall(start: Point, heading: Heading, cost: u32) -> Exit {
    Exit { start, edge: start.next(heading), heading, cost }
}

/// A head that points at `cell` from the next one.
fn port_beside(cell: Point, heading: Heading, cost: u32) -> Port {
    Port { at: cell.next(heading.reversed()), heading, landing: Landing::Beside, cost }
}

/// `E1–E3 E7`.
fn as_ranges(numbers: &[FrameNumber]) -> String {
    let runs = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, _, .., last] => format!("E{first}–E{last}"),
        _ => run.iter().map(|number| format!("E{number}")).collect::<Vec<_>>().join(" "),
    });
    runs.collect::<Vec<_>>().join(" ")
}

impl Painter<'_> {
    fn thing(&mut self, placed: &Placed) {
        match placed.thing {
            Thing::Frame(index) => self.frame(&self.graph.frames[index], placed),
            Thing::Object(index) => match &self.graph.objects[index] {
                Object::Boxes { title, cells, .. } => self.boxes(title.as_deref(), cells, placed),
                Object::Table(_) => self.table(placed),
                Object::Code { heading, body, frame, .. } => {
                    self.bubble(groups::caption(heading, body), *frame, placed)
                }
            },
        }
    }

    fn text(&mut self, start: Point, text: impl Into<String>, tone: Tone) -> Area {
        let text = text.into();
        let area = Area::new(start, width(&text), 1);
        self.router.lay(area.points(), Ground::Blocked);
        self.shapes.push(Shape::Text(start, text, tone));
        area
    }

    fn handle(&mut self, area: Area, tidy: Tidy, word: &str) {
        self.handles.push(Handle { area, tidy, word: word.into() });
    }

    fn frame_numbered(&self, number: FrameNumber) -> Option<Thing> {
        self.graph.frames.iter().position(|frame| frame.number == number).map(Thing::Frame)
    }

    /// Draws the outline of a frame or a table, and gives the ports along its sides.
    fn outline(&mut self, placed: &Placed, tone: Tone) -> Vec<Port> {
        let Placed { thing, area, leg, .. } = *placed;
        let mut corners =
            vec![area.corner(), at(area.right, area.top), at(area.right, area.bottom)];
        if let Some(leg) = leg {
            corners.extend([at(leg.right, area.bottom), at(leg.right, leg.bottom)]);
        }
        corners.push(at(area.left, leg.unwrap_or(area).bottom));
        self.router.lay(area.points(), Ground::Inside(thing));
        self.router.lay(leg.into_iter().flat_map(Area::points), Ground::Blocked);

        let mut ports = vec![];
        let closed = [&corners[..], &corners[..1]].concat();
        for (point, heading) in along(&closed).filter(|(point, _)| !corners.contains(point)) {
            self.router
                .lay([point], Ground::Outline { of: thing, is_vertical: heading.is_vertical() });
            // The outline runs clockwise, so its heading tells which side this is.
            match heading {
                Down => ports.push(port_beside(point, Left, 0)),
                Up => ports.push(port_beside(point, Right, 0)),
                Left => ports.push(Port {
                    at: point,
                    heading: Up,
                    landing: Landing::OnOutline,
                    cost: 0,
                }),
                Right => {}
            }
        }
        self.router.lay(corners.iter().copied(), Ground::Blocked);
        self.outlines.push(Shape::Outline(corners, tone));
        ports
    }

    fn frame(&mut self, frame: &FrameNode, placed: &Placed) {
        let area = placed.area;
        let (line, heading) = match frame.standing {
            Standing::Current => (Tone::Current, Tone::CurrentTitle),
            Standing::Live => (Tone::Plain, Tone::Title),
            Standing::Finished => (Tone::Faint, Tone::Faint),
        };
        let mut ports = self.outline(placed, line);
        // An arrow at the banner's leg would seem to point at one of its variables.
        for port in ports.iter_mut().filter(|port| placed.leg.is_some() && port.heading != Up) {
            port.cost = 30;
        }
        self.ports.insert(placed.thing, ports);

        let is_banner = placed.thing == Thing::Frame(0);
        let title = self.text(
            at(area.left + MARGIN + i32::from(!is_banner), area.top),
            groups::title(frame),
            heading,
        );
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
            Area {
                left: area.left + MARGIN + 1,
                top: area.bottom,
                right: area.right - MARGIN,
                bottom: area.bottom,
            }
        };
        self.remarks(frame, room);
        self.slots(
            placed,
            if frame.standing == Standing::Finished { Tone::Faint } else { Tone::Plain },
        );

        if let Some(target) = frame.parent.and_then(|parent| self.frame_numbered(parent)) {
            let exits = vec![exit(at(area.left + MARGIN, area.top), Up, 0)];
            let tone = match frame.standing {
                _ if frame.is_passed => Tone::Path,
                Standing::Finished => Tone::Faint,
                Standing::Current | Standing::Live => Tone::Link,
            };
            self.wishes.push(Wish {
                urgency: Urgency::Parent,
                exits,
                passes: [None; 2],
                target,
                tone,
            });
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

    fn table(&mut self, placed: &Placed) {
        let mut ports = self.outline(placed, Tone::Plain);
        let corner = placed.area.corner();
        ports.push(port_beside(corner.plus(1, 0), Down, 0));
        self.ports.insert(placed.thing, ports);
        self.text(corner.plus(MARGIN, 0), format!(" {TABLE_TITLE} "), Tone::Faint);
        self.slots(placed, Tone::Plain);
    }

    fn slots(&mut self, placed: &Placed, ink: Tone) {
        let coloured = |tone| if ink == Tone::Plain { tone } else { ink };
        let slots = groups::slots_of(self.graph, placed.thing);
        for (position, (slot, &room)) in slots.iter().zip(&placed.slots).enumerate() {
            let shown = groups::shown(self.graph, &self.arrangement.homes, placed.thing, position);
            if let Shown::Nothing = shown {
                // No arrow may take the place that is kept for it.
                self.router.lay(room.points(), Ground::Blocked);
                continue;
            }
            let name =
                self.text(room.corner(), format!("{}: ", slot.name), tone_of(&slot.cell, ink));
            let after_name = at(name.right + 1, room.top);
            if let Thing::Frame(_) = placed.thing {
                self.handle(name, Tidy::Hide, &slot.name);
            }
            if slot.cell.emphasis != Emphasis::None {
                self.focus.push(room);
            }
            match shown {
                Shown::Nothing => {}
                Shown::Value(text) => {
                    _ = self.text(after_name, text, tone_of(&slot.cell, coloured(Tone::Value)))
                }
                Shown::Procedure(object, heading) => {
                    let text =
                        self.text(after_name, heading, tone_of(&slot.cell, coloured(Tone::Code)));
                    let end = at(text.right, text.top);
                    let mut ports = vec![port_beside(end.next(Right), Left, 0)];
                    ports.extend(text.points().map(|point| port_beside(point, Up, 0)));
                    self.ports.insert(Thing::Object(object), ports);
                }
                Shown::Dot(object) => {
                    let dot = at(room.right, room.top);
                    // The dots of the banner lead down, and those of a column through its wall.
                    if placed.thing == Thing::Frame(0) && dot.y < placed.area.bottom {
                        let exits = vec![exit(dot, Down, 0), exit(dot, Right, 4)];
                        self.pointer(&slot.cell, exits, Start::Banner, object);
                    } else {
                        let through_wall =
                            Exit { edge: dot.plus(MARGIN, 0), ..exit(dot, Right, 0) };
                        self.router.lay([dot.next(Right), through_wall.edge], Ground::Blocked);
                        self.pointer(&slot.cell, vec![through_wall], Start::Column, object);
                    }
                }
            }
        }
    }

    fn pointer(&mut self, cell: &Cell, exits: Vec<Exit>, start: Start, object: usize) {
        let dot = exits[0].start;
        self.router.lay([dot], Ground::Blocked);
        self.shapes.push(Shape::Dot(dot, tone_of(cell, Tone::Plain)));

        let target = Thing::Object(object);
        let placed = self.arrangement.things.iter().find(|placed| placed.thing == target);
        let offset = placed.map(|placed| placed.area.corner().plus(-dot.x, -dot.y));
        let urgency = match (start, offset) {
            (Start::Boxes, Some(Point { x: 1..8, y: 0 } | Point { x: -1, y: 1.. })) => {
                Urgency::Link
            }
            (Start::Boxes, Some(Point { x: 0..40, y: 0..6 })) => Urgency::Neighbour,
            (Start::Column, Some(Point { x: 1..12, y: -1..=0 })) => Urgency::Neighbour,
            _ => Urgency::Distant,
        };
        let inside = (start == Start::Banner).then_some(Thing::Frame(0));
        let home = self.arrangement.homes[object].map(|(frame, _)| Thing::Frame(frame));
        let tone = if cell.emphasis == Emphasis::Changed { Tone::Current } else { Tone::Pointer };
        self.wishes.push(Wish { urgency, exits, target, passes: [inside, home], tone });
    }

    fn boxes(&mut self, title: Option<&str>, cells: &[Cell], placed: &Placed) {
        let area = placed.area;
        let walls: Vec<_> =
            groups::walls(title, cells).iter().map(|wall| area.left + wall).collect();
        self.router.lay(area.points(), Ground::Blocked);
        self.router.crowd(area.widened(3, 2));
        self.shapes.push(Shape::Boxes { area, walls: walls[1..walls.len() - 1].to_vec() });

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
                Content::Nil => self.shapes.push(Shape::Nil(start, tone_of(cell, Tone::Plain))),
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

    fn bubble(&mut self, caption: [String; 2], frame: FrameNumber, placed: &Placed) {
        let corner = placed.area.corner();
        self.router.lay(Area::new(corner, BUBBLE_WIDTH, 1).points(), Ground::Blocked);
        self.shapes.push(Shape::DoubleBubble(corner));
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
            self.wishes.push(Wish {
                urgency: if frame == 0 { Urgency::Neighbour } else { Urgency::Link },
                exits,
                passes: [None; 2],
                target,
                tone: Tone::Link,
            });
        }
    }
}
