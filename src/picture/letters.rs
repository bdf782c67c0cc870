//! Text, in DejaVu Sans. The font is built in, so that a picture is the same on every machine.

use std::sync::LazyLock;

use ttf_parser::{Face, OutlineBuilder};

use super::{Path, Point, Segment};

static FACE: LazyLock<Option<Face>> = LazyLock::new(|| {
    #[cfg(not(target_family = "wasm"))]
    let font = dejavu::sans::regular();
    // `web/build` leaves out the tables that are not read here.
    #[cfg(target_family = "wasm")]
    let font = include_bytes!(env!("STEPEX_LETTERS"));
    Face::parse(font, 0).ok()
});

/// A glyph, measured in pixels, with the start of its baseline at the origin.
pub struct Letter {
    pub outline: Path,
    pub width: f64,
    /// Whether the font has the character. If not, the outline is a box.
    pub is_known: bool,
}

/// How far a line of text reaches above its baseline, and below, in whole pixels.
pub fn ascent_and_descent(size: f64) -> Option<[f64; 2]> {
    let face = FACE.as_ref()?;
    let in_pixels =
        |units: i16| (f64::from(units).abs() * size / f64::from(face.units_per_em())).ceil();
    Some([face.ascender(), face.descender()].map(in_pixels))
}

pub fn letter(character: char, size: f64) -> Option<Letter> {
    let face = FACE.as_ref()?;
    let known = face.glyph_index(character);
    let glyph = known.unwrap_or_default();
    let mut tracer = Tracer::default();
    face.outline_glyph(glyph, &mut tracer);
    let scale = size / f64::from(face.units_per_em());
    Some(Letter {
        outline: tracer.path.map(|point| point * scale),
        width: f64::from(face.glyph_hor_advance(glyph)?) * scale,
        is_known: known.is_some(),
    })
}

#[derive(Default)]
struct Tracer {
    path: Path,
    at: Point,
}

/// Converts a point of the font, whose y grows upwards.
fn point(x: f32, y: f32) -> Point {
    Point::new(x.into(), (-y).into())
}

impl Tracer {
    fn add(&mut self, piece: Segment, end: Point) {
        self.path.0.push(piece);
        self.at = end;
    }
}

impl OutlineBuilder for Tracer {
    fn move_to(&mut self, x: f32, y: f32) {
        self.add(Segment::Move(point(x, y)), point(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.add(Segment::Line(point(x, y)), point(x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let end = point(x, y);
        let towards_pull = |from: Point| from + (point(x1, y1) - from) * (2.0 / 3.0);
        self.add(Segment::Curve([towards_pull(self.at), towards_pull(end), end]), end);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.add(Segment::Curve([point(x1, y1), point(x2, y2), point(x, y)]), point(x, y));
    }

    fn close(&mut self) {
        self.path.0.push(Segment::Close);
    }
}
