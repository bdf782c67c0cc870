//! The environment diagram: one layout of the graph, and three ways to paint it.
//!
//! ```text
//! ╭─ GE global ────────────────────────────────╮
//! │ square: ●       add-ten: ●                 │
//! ╰─────────┼─▲─────▲────────┼─────────────────╯
//!           ▼ │     │        ╰─────────────────╮
//!          (●|●)  ╭─┴ E1 make-adder ─╮         │
//!           ▼     │ amount: 10       │◀────╮   │
//!          λ (x)  ╰──────────────────╯  (●|●)◀─╯
//!          (* x x)                       ▼
//!                                       λ (n)
//!                                       (+ n amount)
//! ```
//!
//! Everything stands on a grid of character cells, which SVG and TikZ only scale and round off.
//!
//! | File | Its job |
//! |---|---|
//! | `spines` | Which pairs stand in one row |
//! | `things`, `rows`, `groups` | A frame with its data and its procedures, as one piece |
//! | `arrange` | Where each piece goes |
//! | `shapes` | What is drawn for each thing, and where arrows may leave and enter it |
//! | `arrows`, `route` | A route for each arrow that crosses no box |
//! | `text`, `svg`, `tikz` | The painters. The last two share `figure` |
//!
//! A drawing depends only on the graph, so a step looks the same however it was reached. It stays
//! steady from step to step because pieces are placed from the oldest on, and none takes notice of
//! those that come after it. A window that has no room gets the graph with the fewest folds that fit.

pub mod arrange;
mod arrows;
pub mod figure;
pub mod geometry;
mod groups;
mod route;
mod rows;
pub mod shapes;
mod spines;
mod svg;
pub mod text;
pub mod things;
mod tikz;

use std::ops::Range;
use std::path::Path;

use geometry::Heading;
pub use geometry::{Area, Point, Size};
use things::NodeRef;

use crate::view::graph::{Fold, Graph, Tidy};

pub struct Drawing {
    pub size: Size,
    /// The shapes in painting order: later ones cover earlier ones.
    pub shapes: Vec<Graphic>,
    /// The areas that the step is about, the most important first.
    pub focus: Vec<Area>,
    pub handles: Vec<Handle>,
    /// How many arrows have no route. A `…` stands in place of each one's dot.
    pub arrows_left_out: usize,
    /// How many corners the arrows have, blank ones included.
    pub corners: usize,
    /// How much has had to give way to the window's size.
    pub folds: usize,
    pub rows_wrapped: usize,
}

pub enum Graphic {
    /// The corners of a frame or a table, clockwise from the top left.
    Outline(Vec<Point>, Tone),
    /// A row of boxes, with the columns of the walls between them.
    Boxes {
        area: Area,
        walls: Vec<i32>,
        tone: Tone,
    },
    /// A closure's `(●|●)`, with its left end at this point.
    DoubleBubble(Point, Tone),
    /// A line to write on, along the foot of this area.
    Blank(Area),
    Dot(Point, Tone),
    /// The slash for the empty list.
    Nil(Point, Tone),
    Text(Point, String, Tone),
    Arrow(Arrow),
}

pub struct Arrow {
    /// The corners from the dot to the head, joined by horizontal and vertical lines.
    pub corners: Vec<Point>,
    pub heading: Heading,
    pub landing: Landing,
    pub tone: Tone,
}

/// Where an arrow's head is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Landing {
    OnOutline,
    /// The head is in the cell next to the target.
    Beside,
}

/// What a colour means. Each painter has its own colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Tone {
    Plain,
    Faint,
    Title,
    Current,
    CurrentTitle,
    Value,
    Code,
    /// An arrow to a frame.
    Link,
    Pointer,
    /// The path of the coming lookup.
    Path,
    Changed,
    Found,
}

/// A place where a click hides or shows something.
pub struct Handle {
    pub area: Area,
    pub tidy: Tidy,
    pub word: String,
}

/// Lays out a graph for a window. The drawing is larger than the window only if it has to be.
pub fn draw(graph: &Graph, window: Size) -> Drawing {
    let folds = graph.folds();
    let for_all = before_data(&folds);
    let mut count = folds_needed(graph, &folds, window);
    loop {
        let folded = graph.folded(&folds[..count]);
        let drawing = Drawing { folds: count, ..draw_as_it_is(&folded, window) };
        // Things that fit may still leave no room for their arrows.
        let most = match () {
            () if is_too_large_to_try_again(&folded, window) => count,
            () if drawing.arrows_left_out > 0 && count >= for_all => folds.len(),
            () if drawing.arrows_left_out > 0 || drawing.size.height > window.height => for_all,
            () => count,
        };
        if count >= most {
            return drawing;
        }
        count += (most - count).div_ceil(2);
    }
}

/// How many of `folds` make the graph fit. Data is folded only if that brings all frames into view.
pub fn folds_needed(graph: &Graph, folds: &[Fold], window: Size) -> usize {
    let for_all = before_data(folds);
    let fits = |count: usize| {
        let matters = |thing| count < for_all || matches!(thing, NodeRef::Frame(_));
        arrange::fits(&graph.folded(&folds[..count]), window, matters)
    };
    let fewest = |counts: Range<usize>| {
        counts.start + Vec::from_iter(counts).partition_point(|&it| !fits(it))
    };
    match () {
        () if folds.is_empty() || fits(0) => 0,
        () if fits(for_all) => fewest(1..for_all),
        () if fits(folds.len()) => fewest(for_all + 1..folds.len()),
        () => for_all,
    }
}

fn before_data(folds: &[Fold]) -> usize {
    folds.partition_point(|fold| !matches!(fold, Fold::Data { .. }))
}

/// Whether laying the graph out again and again would make the keys slow. A slide may take longer.
fn is_too_large_to_try_again(graph: &Graph, window: Size) -> bool {
    let most_things = (window.width * window.height / 100).max(48);
    graph.frames.len() + graph.objects.len() > most_things as usize
}

fn draw_as_it_is(graph: &Graph, window: Size) -> Drawing {
    const MOST_SLACK: i32 = 2;
    let attempt = |slack| shapes::draw(graph, &arrange::arrange(graph, window, slack));
    let mut best = attempt(0);
    // Wider gaps have room for more arrows.
    for slack in 1..=MOST_SLACK {
        if best.arrows_left_out == 0 || is_too_large_to_try_again(graph, window) {
            break;
        }
        best = std::cmp::min_by_key(best, attempt(slack), |drawing| drawing.arrows_left_out);
    }
    best
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(target_family = "wasm"), derive(clap::ValueEnum))]
pub enum Format {
    Text,
    Svg,
    Tikz,
}

impl Format {
    pub fn of_path(path: &Path) -> Option<Format> {
        match path.extension()?.to_str()?.to_lowercase().as_str() {
            "txt" | "text" => Some(Format::Text),
            "svg" => Some(Format::Svg),
            "tex" | "tikz" => Some(Format::Tikz),
            _ => None,
        }
    }
}

impl Drawing {
    /// A drawing's cost: what has given way, then size and bends. A row counts as several columns.
    fn awkwardness(&self) -> ([usize; 3], i32) {
        (
            [self.arrows_left_out, self.folds, self.rows_wrapped],
            self.size.width + 6 * self.size.height + 3 * self.corners as i32,
        )
    }
}

/// A picture that stands by itself, in about the shape of a slide.
pub fn picture(graph: &Graph, format: Format) -> String {
    const NARROWEST: i32 = 40;
    const WIDEST: i32 = 112;
    /// Beyond this a picture is no longer a classroom example, and folds.
    const HIGHEST: i32 = 160;
    let at_width = |width| draw(graph, Size { width, height: HIGHEST });
    let narrower = (NARROWEST..WIDEST).step_by(8).map(at_width);
    let better = |best, other| std::cmp::min_by_key(best, other, Drawing::awkwardness);
    let drawing = narrower.fold(at_width(WIDEST), better);
    match format {
        Format::Text => text::plain(&drawing),
        Format::Svg => svg::document(&figure::of(&drawing)),
        Format::Tikz => tikz::picture(&figure::of(&drawing)),
    }
}

/// Whether a file that starts with this text is a picture that `picture` made.
pub fn starts_a_picture(start: &str) -> bool {
    let is_of_value =
        start.starts_with("\n  ") && start.lines().nth(1).is_some_and(|it| it.contains(": ●"));
    is_of_value
        || start.starts_with("╭─")
        || start.lines().take(2).any(|line| line.contains(figure::SIGNATURE))
}
