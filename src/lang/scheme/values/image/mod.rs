//! The images of `2htdp/image`, whose built-ins are in `builtins/dialects/teachpacks/images.rs`.
//!
//! An image is the call that made it, with its measures: `(beside a b)` holds `a`, `b`, a width and
//! a height. So making one takes no time, a term can write it, and the heap needs to know nothing
//! of shapes. To draw it, each call is turned into its *design*, which says where its parts go.
//!
//! | File | What it does |
//! |---|---|
//! | `object.rs` | An image in the heap |
//! | `given.rs` | The arguments of a call, as lengths, angles and places |
//! | `inks.rs` | Colours, modes and pens |
//! | `design.rs` | Figures, and how parts are laid over each other |
//! | `shapes.rs`, `text.rs`, `combinators.rs` | The design of each kind of call |
//! | `drawing.rs` | From an image to all its shapes, and whether two look the same |

mod combinators;
pub mod design;
pub mod drawing;
pub mod given;
pub mod inks;
pub mod object;
mod shapes;
mod text;

use crate::machine::Value;
use crate::picture::Point;
use design::Measures;
pub use drawing::{are_equal, exhibit};
use given::Given;
pub use object::making;

/// The cells of a `Class::Image`, read out.
#[derive(Clone, Copy)]
pub struct Image {
    pub(super) value: Value,
    pub measures: Measures,
    /// How far a turned image had to be moved to bring its corner back to the origin. Finding that
    /// again would mean going through all its shapes.
    pub(super) shift: Point,
    /// The cost of drawing the image: its designs and pieces of paths, counted at each occurrence.
    pub(super) weight: usize,
}

/// `length` without its floating-point error, since Racket works out most lengths exactly.
pub fn tidied(length: f64) -> f64 {
    const GRAIN: f64 = (1u64 << 30) as f64;
    if length.abs() < GRAIN { (length * GRAIN).round() / GRAIN } else { length }
}

pub fn rounded(length: f64) -> f64 {
    tidied(length).round_ties_even()
}
