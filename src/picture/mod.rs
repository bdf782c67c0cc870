//! Pictures that programs make: shapes, and their pixels. This module knows no language.
//!
//! | File | What it does |
//! |---|---|
//! | `geometry.rs` | Points, transformations, bounds and paths |
//! | `letters.rs` | The outlines and sizes of text |
//! | `pasted.rs` | Pictures from PNG and JPEG files |
//! | `raster.rs` | Shapes → pixels, and whether two drawings look the same |
//! | `blocks.rs` | Drawings → half-blocks, for a terminal |

pub mod blocks;
mod geometry;
pub mod letters;
mod pasted;
mod raster;

use std::rc::Rc;

pub use geometry::{Bounds, Matrix, Path, Point, Segment};
pub use pasted::{PICTURES_OF, Pasted};
pub use raster::look_alike;

/// A picture as a list of shapes. Its top left corner is the origin, and a unit is a pixel.
#[derive(Clone, Debug, PartialEq)]
pub struct Drawing {
    pub width: f64,
    pub height: f64,
    /// The shapes in painting order: later ones cover earlier ones.
    pub shapes: Vec<Shape>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub path: Path,
    pub ink: Ink,
    pub clip: Clip,
    /// A picture whose pixels fill the path, in place of the ink.
    pub texture: Option<Texture>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Texture {
    pub picture: Rc<Pasted>,
    /// Where each point of the picture goes in the drawing.
    pub placing: Matrix,
}

/// A clipping region: only what lies inside `upright` and every path of `turned` is drawn.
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
    /// The pen that draws the outline, or `None` if the shape is filled.
    pub pen: Option<Pen>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    /// The width of the line. A width below 1 counts as 1, and no line is thinner than a pixel.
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
    /// The picture, or `None` if it has too many shapes to draw between two key presses.
    pub drawing: Option<Rc<Drawing>>,
}

impl Exhibit {
    /// What stands in place of a picture that would take too long.
    pub const TOO_LARGE: &str = "too much to draw";

    pub fn labelled(self, label: &str) -> Exhibit {
        Exhibit { caption: format!("{label} {}", self.caption), ..self }
    }
}
