//! A drawing is read as a person would read it, from its characters, and must say what the graph does.

use stepex::diagram::arrange::Arrangement;
use stepex::diagram::geometry::Heading::{self, Down, Left, Right, Up};
use stepex::diagram::things::{NodeRef, Placed, Shown, caption_row, shown};
use stepex::diagram::{Area, Drawing, Point, text};
use stepex::view::graph::{Code, Graph, Object};

struct Reader<'a> {
    rows: Vec<Vec<text::Glyph<'a>>>,
    arrangement: &'a Arrangement,
}

impl Reader<'_> {
    fn symbol(&self, point: Point) -> &str {
        let row = self.rows.get(point.y as usize);
        row.and_then(|row| row.get(point.x as usize)).map_or(" ", |glyph| glyph.symbol)
    }

    fn has_arm(&self, point: Point, side: Heading) -> bool {
        let symbols = match side {
            Up => "│╰╯├┤┴┼",
            Right => "─╰╭├┴┬┼",
            Down => "│╭╮├┤┬┼",
            Left => "─╯╮┤┴┬┼",
        };
        self.symbol(point).chars().any(|symbol| symbols.contains(symbol))
    }

    fn head_at(&self, point: Point) -> Option<Heading> {
        let index = ["▲", "▶", "▼", "◀"].iter().position(|&head| head == self.symbol(point))?;
        Some(Heading::ALL[index])
    }

    fn is_on_outline(&self, point: Point) -> bool {
        self.arrangement
            .things
            .iter()
            .filter(|placed| matches!(placed.thing, NodeRef::Frame(_)))
            .any(|placed| {
                placed.area.contains(point)
                    && !placed.area.widened(-1, -1).contains(point)
                    && placed.leg.is_none()
            })
    }

    /// The arrowheads at the ends of the line that leaves `from` toward `heading`.
    fn heads(&self, from: Point, heading: Heading) -> Vec<Point> {
        let point = from.next(heading);
        match self.symbol(point) {
            "┼" => self.heads(point, heading),
            _ if self.head_at(point).is_some() => vec![point],
            // This is where another arrow to the same target starts.
            _ if self.is_on_outline(point) || !self.has_arm(point, heading.reversed()) => vec![],
            _ => {
                let onward = Heading::ALL
                    .into_iter()
                    .filter(|&side| side != heading.reversed() && self.has_arm(point, side));
                onward.flat_map(|side| self.heads(point, side)).collect()
            }
        }
    }

    fn heads_from_dot(&self, dot: Point) -> Vec<Point> {
        let from_side = |side: Heading| {
            let is_wall = matches!((side, self.symbol(dot.next(side))), (Right, "]" | ")"));
            let edge = if is_wall { dot.next(side) } else { dot };
            let next = edge.next(side);
            let leads_away =
                self.has_arm(next, side.reversed()) || self.head_at(next) == Some(side);
            if leads_away { self.heads(edge, side) } else { vec![] }
        };
        Heading::ALL.into_iter().flat_map(from_side).collect()
    }

    /// Checks that the left bubble points to the code, and that nothing has been drawn over that.
    fn check_caption(&self, code: &Code, area: Area) {
        let row = |y: i32| {
            let glyphs =
                &self.rows[(area.top + y) as usize][area.left as usize..=area.right as usize];
            glyphs.iter().map(|glyph| glyph.symbol).collect::<String>()
        };
        assert!(row(0).starts_with("(●|●)") && (code.is_short || row(1).starts_with(" ▼")));
        for (line, y) in [&code.heading].into_iter().chain(&code.body).zip(caption_row(code)..) {
            assert!(row(y).starts_with(line), "{} is not {line}", row(y));
        }
    }

    fn points_at(&self, head: Point, target: NodeRef) -> bool {
        let beyond = head.next(self.head_at(head).unwrap());
        let placed =
            |thing| self.arrangement.things.iter().find(|placed| placed.thing == thing).unwrap();
        if let NodeRef::Object(object) = target
            && let Some((frame, slot)) = self.arrangement.homes[object]
        {
            return placed(NodeRef::Frame(frame)).slots[slot].widened(1, 0).contains(beyond);
        }
        areas(placed(target)).any(|area| area.contains(beyond))
    }
}

fn areas(placed: &Placed) -> impl Iterator<Item = Area> {
    [placed.area].into_iter().chain(placed.leg)
}

/// The dots of a thing, each with what it must lead to.
fn dots(graph: &Graph, reader: &Reader, placed: &Placed) -> Vec<(Point, NodeRef)> {
    let frame = |number| {
        NodeRef::Frame(graph.frames.iter().position(|frame| frame.number == number).unwrap())
    };
    match placed.thing {
        NodeRef::Object(index) if let Object::Code(code) = &graph.objects[index] => {
            reader.check_caption(code, placed.area);
            vec![(placed.area.corner().plus(3, 0), frame(code.frame))]
        }
        NodeRef::Object(index) if let Object::Boxes { .. } = graph.objects[index] => {
            let points: Vec<_> =
                placed.area.points().filter(|&point| reader.symbol(point) == "●").collect();
            let targets = graph.objects[index].targets();
            assert_eq!(points.len(), targets.len());
            points.into_iter().zip(targets.into_iter().map(NodeRef::Object)).collect()
        }
        holder => {
            let dot = |(position, room): (usize, &Area)| match shown(
                graph,
                &reader.arrangement.homes,
                holder,
                position,
            ) {
                Shown::Dot(object) => {
                    Some((Point { x: room.right, y: room.top }, NodeRef::Object(object)))
                }
                _ => None,
            };
            placed.slots.iter().enumerate().filter_map(dot).collect()
        }
    }
}

/// Checks that each arrow, read from the characters, ends at its target. Gives their number.
pub fn check_reading(graph: &Graph, arrangement: &Arrangement, drawing: &Drawing) -> usize {
    let picture = text::plain(drawing);
    let reader = Reader { rows: text::rows(drawing), arrangement };
    let mut followed = 0;
    for placed in &arrangement.things {
        let mut arrows: Vec<_> = dots(graph, &reader, placed)
            .into_iter()
            .map(|(dot, target)| (dot, reader.heads_from_dot(dot), target))
            .collect();
        if let NodeRef::Frame(index @ 1..) = placed.thing {
            let parent = graph
                .frames
                .iter()
                .position(|frame| Some(frame.number) == graph.frames[index].parent);
            let start = placed.area.corner().plus(2, 0);
            arrows.push((start, reader.heads(start, Up), NodeRef::Frame(parent.unwrap())));
        }
        for (start, heads, target) in arrows {
            let is_right = matches!(heads[..], [head] if reader.points_at(head, target));
            assert!(
                is_right,
                "the arrow from {start:?} ends at {heads:?}, not at {target:?}:\n{picture}"
            );
            followed += 1;
        }
    }
    followed
}

pub fn check_boxes(graph: &Graph, arrangement: &Arrangement) {
    let inline = arrangement.homes.iter().flatten().count();
    assert_eq!(arrangement.things.len() + inline, graph.frames.len() + graph.objects.len());
    for (index, placed) in arrangement.things.iter().enumerate() {
        for other in &arrangement.things[..index] {
            assert_ne!(placed.thing, other.thing);
            assert!(!areas(placed).any(|area| areas(other).any(|other| area.overlaps(other))));
        }
    }
}
