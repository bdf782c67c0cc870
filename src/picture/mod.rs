//! Pictures that programs make: shapes, and the pixels that they come to. It knows no language.
//!
//! | File | What it does |
//! |---|---|
//! | `geometry.rs` | Points, transformations, bounds and paths |
//! | `letters.rs` | The outlines and sizes of text |
//! | `raster.rs` | Shapes → pixels, and whether two drawings look the same |
//! | `blocks.rs` | Drawings → half-blocks, for a terminal |

pub mod blocks;
mod geometry;
pub mod letters;
mod raster;

use std::rc::Rc;

pub use geometry::{Bounds, Matrix, Path, Piece, Point};
pub use raster::look_alike;

/// Its top left corner is the origin, and a unit is a pixel.
#[derive(Clone, Debug, PartialEq)]
pub struct Drawing {
    pub width: f64,
    pub height: f64,
    /// The lowest first.
    pub shapes: Vec<Shape>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub path: Path,
    pub ink: Ink,
    pub clip: Clip,
}

/// Only what lies inside all of these is drawn.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Clip {
    pub upright: Option<Bounds>,
    pub turned: Rc<Vec<Path>>,
}

/// Red, green, blue and opacity.
pub type Colour = [u8; 4];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ink {
    pub colour: Colour,
    /// With none, the shape is filled.
    pub pen: Option<Pen>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    /// Zero is one pixel at any scale.
    pub width: f64,
    /// The lengths of dashes and gaps in turn, in widths. A solid line has none.
    pub dashes: &'static [f32],
    pub cap: Cap,
    pub join: Join,
}

pub type Cap = tiny_skia::LineCap;
pub type Join = tiny_skia::LineJoin;

/// A picture that is put before the user.
#[derive(Clone, Debug)]
pub struct Exhibit {
    pub caption: String,
    /// Absent if it has too many shapes to draw between two keys.
    pub drawing: Option<Rc<Drawing>>,
}

impl Exhibit {
    /// What stands in place of a picture that would take too long.
    pub const TOO_LARGE: &str = "too much to draw";

    pub fn labelled(self, label: &str) -> Exhibit {
        Exhibit { caption: format!("{label} {}", self.caption), ..self }
    }
}
