//! A drawing as curves and text, for SVG, TikZ and the exported page to write out.
//!
//! A line that runs through a row or a column of cells runs through their centres. Lengths are in
//! units of which a cell is 12 by 28, with y downward.

use super::geometry::{Area, Heading, Point, width};
use super::{Arrow, Drawing, Graphic, Landing, Tone};

/// Stands at the start of every picture, so that stepex knows which files it may replace.
pub const SIGNATURE: &str = "An environment diagram, drawn by stepex";
pub const CELL: Spot = Spot { x: 12, y: 28 };
/// A monospaced character of this size is as wide as a cell.
pub const FONT_SIZE: i32 = 20;
/// The distance from the centre of a row to the baseline of its text.
const BASELINE: i32 = 7;
/// The distance from the centre of a row to the top of a box or a bubble.
const HALF_BOX: i32 = 12;
const MARGIN: i32 = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Spot {
    pub x: i32,
    pub y: i32,
}

#[derive(Clone, Copy)]
pub enum Segment {
    Move(Spot),
    Line(Spot),
    /// A cubic Bézier curve: two control points, and the end.
    Curve([Spot; 3]),
    Close,
}

/// How a path is inked.
#[derive(Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Pen {
    Line,
    Solid,
    /// The path is filled with the background colour of its tone.
    Ground,
}

pub enum Element {
    Path { segments: Vec<Segment>, pen: Pen, tone: Tone },
    Text { start: Spot, text: String, tone: Tone },
}

pub struct Figure {
    pub size: Spot,
    pub elements: Vec<Element>,
}

/// Colours for paper, as `0xRRGGBB`.
impl Tone {
    pub fn ink(self) -> u32 {
        match self {
            Tone::Plain | Tone::Title | Tone::Changed | Tone::Found | Tone::Pointer => 0x1b1f24,
            Tone::Faint => 0x6b7480,
            Tone::Current | Tone::CurrentTitle | Tone::Link => 0x005fa3,
            Tone::Value => 0x00605f,
            Tone::Code => 0x7a2a8c,
            Tone::Path => 0xc25e00,
        }
    }

    pub fn ground(self) -> u32 {
        match self {
            Tone::Changed => 0xc5e6ff,
            Tone::Found => 0xffd866,
            _ => 0xffffff,
        }
    }

    /// Whether this tone has thick lines and bold letters.
    pub fn is_heavy(self) -> bool {
        matches!(self, Tone::Title | Tone::Current | Tone::CurrentTitle | Tone::Path)
    }
}

pub fn of(drawing: &Drawing) -> Figure {
    let size = Spot {
        x: drawing.size.width * CELL.x + 2 * MARGIN,
        y: drawing.size.height * CELL.y + MARGIN,
    };
    let mut figure = Figure { size, elements: vec![] };
    // Arrows go last: text has a background, which hides an outline but must not hide an arrow.
    let is_arrow = |shape: &&Graphic| matches!(shape, Graphic::Arrow(_));
    let (arrows, others): (Vec<_>, Vec<_>) = drawing.shapes.iter().partition(is_arrow);
    for shape in others.into_iter().chain(arrows) {
        figure.add(shape);
    }
    figure
}

fn centre(cell: Point) -> Spot {
    Spot { x: MARGIN + cell.x * CELL.x + CELL.x / 2, y: MARGIN / 2 + cell.y * CELL.y + CELL.y / 2 }
}

impl Spot {
    fn plus(self, x: i32, y: i32) -> Spot {
        Spot { x: self.x + x, y: self.y + y }
    }

    fn moved(self, heading: Heading, distance: i32) -> Spot {
        let unit = Point::default().next(heading);
        self.plus(unit.x * distance, unit.y * distance)
    }

    fn distance_to(self, other: Spot) -> i32 {
        (self.x - other.x).abs() + (self.y - other.y).abs()
    }

    /// The spot `distance` from here toward `other`, which is in the same row or column.
    fn toward(self, other: Spot, distance: i32) -> Spot {
        self.plus((other.x - self.x).signum() * distance, (other.y - self.y).signum() * distance)
    }
}

/// A line through `spots`, with each bend rounded.
fn rounded(spots: &[Spot], radius: i32) -> Vec<Segment> {
    let mut segments = vec![Segment::Move(spots[0])];
    for three in spots.windows(3) {
        let &[before, bend, after] = three else { continue };
        let radius = radius.min(before.distance_to(bend) / 2).min(bend.distance_to(after) / 2);
        // Control points at this distance from the bend make very nearly a quarter circle.
        let pull = radius * 45 / 100;
        segments.push(Segment::Line(bend.toward(before, radius)));
        segments.push(Segment::Curve([
            bend.toward(before, pull),
            bend.toward(after, pull),
            bend.toward(after, radius),
        ]));
    }
    segments.push(Segment::Line(spots[spots.len() - 1]));
    segments
}

/// A closed line that starts halfway along its first side.
fn polygon(corners: &[Spot], radius: i32) -> Vec<Segment> {
    let start = corners[0].toward(corners[1], corners[0].distance_to(corners[1]) / 2);
    let spots = [&[start], &corners[1..], &[corners[0], start]].concat();
    [rounded(&spots, radius), vec![Segment::Close]].concat()
}

fn rectangle(top_left: Spot, bottom_right: Spot) -> Vec<Segment> {
    let [top_right, bottom_left] =
        [Spot { y: top_left.y, ..bottom_right }, Spot { x: top_left.x, ..bottom_right }];
    let sides = [top_right, bottom_right, bottom_left].map(Segment::Line);
    [&[Segment::Move(top_left)], &sides[..], &[Segment::Close]].concat()
}

fn circle(centre: Spot, radius: i32) -> Vec<Segment> {
    let pull = (radius * 55 + 50) / 100;
    let mut segments = vec![Segment::Move(centre.moved(Heading::Left, radius))];
    let mut from = Heading::Left;
    for to in Heading::ALL {
        let [start, end] = [from, to].map(|side| centre.moved(side, radius));
        segments.push(Segment::Curve([start.moved(to, pull), end.moved(from, pull), end]));
        from = to;
    }
    segments
}

impl Figure {
    fn path(&mut self, segments: Vec<Segment>, pen: Pen, tone: Tone) {
        self.elements.push(Element::Path { segments, pen, tone });
    }

    fn ground(&mut self, area: Area, tone: Tone) {
        let top_left = centre(area.corner()).plus(-CELL.x / 2, 1 - HALF_BOX);
        let bottom_right = top_left.plus(area.width() * CELL.x, 2 * HALF_BOX - 2);
        self.path(rectangle(top_left, bottom_right), Pen::Ground, tone);
    }

    fn highlight(&mut self, area: Area, tone: Tone) {
        if matches!(tone, Tone::Changed | Tone::Found) {
            self.ground(area, tone);
        }
    }

    fn add(&mut self, shape: &Graphic) {
        const DOT_RADIUS: i32 = 4;
        match *shape {
            Graphic::Outline(ref corners, tone) => {
                let corners: Vec<_> = corners.iter().copied().map(centre).collect();
                self.path(polygon(&corners, 8), Pen::Line, tone);
            }
            Graphic::Boxes { area, ref walls, tone } => {
                let top = |x| centre(Point { x, y: area.top }).plus(0, -HALF_BOX);
                let mut segments = rectangle(top(area.left), top(area.right).plus(0, 2 * HALF_BOX));
                for &wall in walls {
                    let bottom = top(wall).plus(0, 2 * HALF_BOX);
                    segments.extend([Segment::Move(top(wall)), Segment::Line(bottom)]);
                }
                self.path(segments, Pen::Line, tone);
            }
            Graphic::DoubleBubble(corner, tone) => {
                let centres = [1, 3].map(|column| centre(corner.plus(column, 0)));
                for (radius, pen) in [(HALF_BOX, Pen::Line), (DOT_RADIUS, Pen::Solid)] {
                    self.path(centres.map(|spot| circle(spot, radius)).concat(), pen, tone);
                }
            }
            Graphic::Blank(area) => {
                let from = centre(area.corner()).plus(-CELL.x / 2, BASELINE + 2);
                let to = from.plus(area.width() * CELL.x, 0);
                self.path(vec![Segment::Move(from), Segment::Line(to)], Pen::Line, Tone::Faint);
            }
            Graphic::Dot(cell, tone) => {
                self.highlight(Area::new(cell, 1, 1), tone);
                self.path(circle(centre(cell), DOT_RADIUS), Pen::Solid, tone);
            }
            Graphic::Nil(cell, tone) => {
                self.highlight(Area::new(cell, 1, 1), tone);
                let [from, to] =
                    [-1, 1].map(|side| centre(cell).plus(side * CELL.x, -side * HALF_BOX));
                self.path(vec![Segment::Move(from), Segment::Line(to)], Pen::Line, tone);
            }
            Graphic::Text(start, ref text, tone) => {
                let area = Area::new(start, width(text), 1);
                // A space before a title keeps it clear of the outline that it stands in.
                if text.starts_with(' ') {
                    self.ground(area, tone)
                } else {
                    self.highlight(area, tone)
                }
                let indent = (text.len() - text.trim_start_matches(' ').len()) as i32;
                let start = centre(start.plus(indent, 0)).plus(-CELL.x / 2, BASELINE);
                let text = text.trim_matches(' ').into();
                self.elements.push(Element::Text { start, text, tone });
            }
            Graphic::Arrow(ref arrow) => self.arrow(arrow),
        }
    }

    fn arrow(&mut self, &Arrow { ref corners, heading, landing, tone }: &Arrow) {
        const HEAD: Spot = Spot { x: 5, y: 10 };
        let mut spots: Vec<_> = corners.iter().copied().map(centre).collect();
        let last = spots.len() - 1;
        let beyond_head = match landing {
            Landing::OnOutline => 0,
            Landing::Beside if heading.is_vertical() => CELL.y - HALF_BOX,
            Landing::Beside => CELL.x,
        };
        let tip = spots[last].moved(heading, beyond_head);
        let base = tip.moved(heading.reversed(), HEAD.y);
        spots[last] = base;
        self.path(rounded(&spots, 12), Pen::Line, tone);

        let [left, right] =
            [1, 3].map(|turn| base.moved(Heading::ALL[(heading as usize + turn) % 4], HEAD.x));
        let head =
            vec![Segment::Move(tip), Segment::Line(left), Segment::Line(right), Segment::Close];
        self.path(head, Pen::Solid, tone);
    }
}

/// A path as SVG writes it.
pub fn path_data(segments: &[Segment]) -> String {
    let spot = |spot: &Spot| format!("{} {}", spot.x, spot.y);
    let command = |segment: &Segment| match segment {
        Segment::Move(to) => format!("M{}", spot(to)),
        Segment::Line(to) => format!("L{}", spot(to)),
        Segment::Curve(spots) => format!("C{}", spots.each_ref().map(spot).join(" ")),
        Segment::Close => "Z".into(),
    };
    segments.iter().map(command).collect()
}
