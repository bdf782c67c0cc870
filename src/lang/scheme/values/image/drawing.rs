//! From an image to all its figures, each in its final place.
//!
//! An image may hold one part many times, so it can have far more figures than cells. Whoever asks
//! for them must first have room for them under the memory limit.

use std::rc::Rc;

use super::design::{Content, Figure, Layer, Outline};
use super::{Given, Image, inks, rounded, tidied};
use crate::lang::scheme::arguments::{Arguments, Call, lacking};
use crate::lang::scheme::values;
use crate::machine::{self, Inspector, Outcome, Value};
use crate::picture::{
    self, Bounds, Clip, Drawing, Exhibit, Ink, Matrix, Path, Pen, Point, Segment, Shape, Texture,
};
use crate::syntax::Diagnostic;

/// Roughly how many bytes of shapes one unit of an image's weight needs.
const BYTES_A_UNIT: usize = 250;
const BYTES_A_PIXEL: usize = 4;

/// The transformation and the clipping that the enclosing designs apply to a layer.
#[derive(Clone)]
struct Setting {
    placing: Matrix,
    clip: Clip,
    /// The bounds of all that the clip leaves.
    limits: Option<Bounds>,
}

impl Setting {
    fn cropped(mut self, size: Point) -> Outcome<Setting> {
        const MOST_TURNED: usize = 64;
        let corners =
            Bounds::of_size(size).corners().map(|corner| snapped(self.placing.of(corner)));
        let own = Bounds::around(corners);
        let narrowed = |outer: Option<Bounds>| Some(outer.map_or(own, |outer| own.within(outer)));
        self.limits = narrowed(self.limits);
        let turned = Path::polygon(corners);
        if self.placing.keeps_axes() {
            self.clip.upright = narrowed(self.clip.upright);
        } else if self.clip.turned.len() == MOST_TURNED {
            let what = "an image that is cropped and rotated so many times";
            return Err(Diagnostic::unsupported(what).into());
        } else if !self.clip.turned.contains(&turned) {
            Rc::make_mut(&mut self.clip.turned).push(turned);
        }
        Ok(self)
    }
}

/// Rounds a point to 256ths of a pixel, as Racket's renderer does, so equal places compare equal.
fn snapped(point: Point) -> Point {
    point.map(|length| (tidied(length) * 256.0).round() / 256.0)
}

/// Visits each figure from the bottom up. It loops, as an image may be too deep for recursion.
fn each_figure(
    inspector: Inspector,
    image: Image,
    placing: Matrix,
    mut visit: impl FnMut(Figure, Setting) -> Outcome<()>,
) -> Outcome<()> {
    let outermost = Setting { placing, clip: Clip::default(), limits: None };
    let mut pending = vec![(Content::Image(image), outermost)];
    let mut visited = 0;
    while let Some((content, mut setting)) = pending.pop() {
        inspector.heap.heed_alarm_at(visited)?;
        visited += 1;
        let design = match content {
            Content::Figure(figure) => {
                visit(figure, setting)?;
                continue;
            }
            Content::Image(image) => image.design(inspector)?,
            Content::Group(design) => design,
        };
        if design.is_cropped {
            setting = setting.cropped(design.measures.size)?;
        }
        for Layer { content, placing } in design.layers.into_iter().rev() {
            let placing = setting.placing.after(placing);
            pending.push((content, Setting { placing, ..setting.clone() }));
        }
    }
    Ok(())
}

/// The bounds of an image's figures, once it has been turned.
pub fn bounds(given: Given, image: Image, turn: Matrix) -> Outcome<Bounds> {
    given.inspector.heap.reserve(image.weight, BYTES_A_UNIT)?;
    let mut all = None;
    each_figure(given.inspector, image, turn, |figure, Setting { placing, limits, .. }| {
        let around =
            |points: &[Point]| Bounds::around(points.iter().map(|&point| placing.of(point)));
        let own = match figure.outline {
            Outline::Ellipse { radii } => {
                let reach = placing.after(Matrix::scaling(radii.x, radii.y)).reach();
                Bounds { least: placing.origin - reach, most: placing.origin + reach }
            }
            Outline::Area(path) => around(&path.samples()),
            Outline::Line(path) => {
                let points: Vec<_> = path.points().collect();
                let ends = around(&[points[0], points[points.len() - 1]]);
                Bounds { most: ends.most + Point::new(1.0, 1.0), ..ends }
            }
            Outline::Letter(..) if turn.determinant() < 0.0 => {
                return Err(given.mistake("an image that has text in it cannot be flipped"));
            }
            Outline::Letter(_, room) => around(&room.corners()),
            Outline::Picture(picture) => around(&Bounds::of_size(picture.size).corners()),
        };
        let own = limits.map_or(own, |limits| own.within(limits));
        all = Some(all.map_or(own, |all| own.union(all)));
        Ok(())
    })?;
    all.ok_or_else(|| machine::broken("an image has no figure"))
}

fn drawing(inspector: Inspector, image: Image) -> Outcome<Drawing> {
    let mut shapes = vec![];
    each_figure(inspector, image, Matrix::translation(Point::ORIGIN), |figure, setting| {
        let shape = shape(figure, setting);
        let is_seen = shape.ink.colour[3] > 0 && shape.bounds(1.0).area() > 0.0;
        shapes.extend(is_seen.then_some(shape));
        Ok(())
    })?;
    let Point { x: width, y: height } = image.measures.size.map(tidied);
    Ok(Drawing { width, height, shapes })
}

fn shape(Figure { outline, style }: Figure, Setting { mut placing, clip, .. }: Setting) -> Shape {
    let stretch = (placing.right.length() + placing.down.length()) / 2.0;
    let mut texture = None;
    let path = match outline {
        Outline::Picture(picture) => {
            let corners = Bounds::of_size(picture.size).corners();
            texture = Some(Texture {
                picture,
                placing: Matrix { origin: snapped(placing.origin), ..placing },
            });
            Path::polygon(corners)
        }
        Outline::Ellipse { radii } => {
            placing = placing.after(Matrix::scaling(radii.x, radii.y)).without_spin();
            Path::sector(360.0)
        }
        Outline::Area(path) | Outline::Line(path) | Outline::Letter(path, _) => path,
    };
    let mut path = path.map(|point| snapped(placing.of(point)));
    if style.is_aligned {
        path = path.map(|point| point.map(|length| length.floor() + 0.5));
    }
    let pen = style.ink.pen.map(|pen| Pen { width: tidied(pen.width * stretch), ..pen });
    Shape { path: from_first_corner(path), ink: Ink { pen, ..style.ink }, clip, texture }
}

/// Normalises a polygon's first corner and direction, so that equal polygons have equal paths.
fn from_first_corner(path: Path) -> Path {
    let is_polygon = matches!(&path.0[..], [Segment::Move(_), sides @ .., Segment::Close] if sides.iter().all(|side| matches!(side, Segment::Line(_))));
    if !is_polygon {
        return path;
    }
    let mut corners: Vec<_> = path.points().collect();
    let order = |a: &Point, b: &Point| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y));
    let first = (0..corners.len()).min_by(|&a, &b| order(&corners[a], &corners[b]));
    corners.rotate_left(first.unwrap_or(0));
    if let [_, second, .., last] = corners[..]
        && order(&second, &last).is_gt()
    {
        corners[1..].reverse();
    }
    Path::polygon(corners)
}

fn pausing(inspector: Inspector<'_>) -> impl FnMut(usize) -> Outcome<()> {
    const PIXELS_A_TICK: usize = 16;
    /// How many pixels to draw between checks for an interruption. Fewer take no noticeable time.
    const PIXELS_BETWEEN_LOOKS: usize = 1 << 22;
    let mut unheeded = 0usize;
    move |pixels| {
        inspector.heap.charge(pixels / PIXELS_A_TICK);
        unheeded = unheeded.saturating_add(pixels);
        if unheeded < PIXELS_BETWEEN_LOOKS {
            return Ok(());
        }
        unheeded = 0;
        inspector.heap.heed_alarm()
    }
}

fn reserve_pixels(inspector: Inspector, image: Image, copies: usize) -> Outcome<()> {
    let Point { x, y } = image.measures.size.map(|length| length + 1.0);
    inspector.heap.check_size((x * y) as usize, copies * BYTES_A_PIXEL)
}

/// Fails if a drawing has a picture of which only the size is known.
fn require_pixels(drawing: &Drawing) -> Outcome<()> {
    let mut pictures =
        drawing.shapes.iter().filter_map(|it| it.texture.as_ref()).map(|it| &it.picture);
    match pictures.find(|it| it.pixels().is_none()) {
        Some(picture) if picture.bytes.is_empty() => {
            let error = Diagnostic::unsupported(
                "looking at the pixels of an image that was computed and pasted back",
            );
            Err(error.help("write the expression that makes it in its place").into())
        }
        Some(_) => {
            Err(Diagnostic::invalid("a picture is damaged, so its pixels cannot be looked at")
                .into())
        }
        None => Ok(()),
    }
}

/// Whether two images have one size and one pinhole, and look the same.
pub fn are_equal(inspector: Inspector, one: Image, other: Image) -> Outcome<bool> {
    /// The distance beyond which the renderer's numbers cannot tell pixels apart.
    const FURTHEST: f64 = 1e6;
    let outward = |image: Image| {
        (image.measures.size.map(rounded), image.measures.pinhole.map(|it| it.map(tidied)))
    };
    if outward(one) != outward(other) {
        return Ok(false);
    }
    if values::are_made_alike(inspector, one.value, other.value)? {
        return Ok(true);
    }
    inspector.heap.reserve(one.weight.saturating_add(other.weight), BYTES_A_UNIT)?;
    let [first, second] = [drawing(inspector, one)?, drawing(inspector, other)?];
    if first.shapes == second.shapes {
        return Ok(true);
    }
    reserve_pixels(inspector, one, 2)?;
    [&first, &second].into_iter().try_for_each(require_pixels)?;
    let mut points =
        first.shapes.iter().chain(&second.shapes).flat_map(|shape| shape.path.points());
    if !points.all(|point| point.length() < FURTHEST) {
        return Err(
            Diagnostic::unsupported("comparing images that reach over a million pixels").into()
        );
    }
    picture::look_alike(&first, &second, &mut pausing(inspector))
}

/// `image->color-list`: the colour of each pixel of an image.
pub fn colours(c: &mut Call) -> Outcome<Value> {
    const COPIES_IN_A_LIST: usize = 32;
    let image = Given::of(c).image(0)?;
    c.heap.reserve(image.weight, BYTES_A_UNIT)?;
    reserve_pixels(c.inspector(), image, COPIES_IN_A_LIST)?;
    let drawing = drawing(c.inspector(), image)?;
    require_pixels(&drawing)?;
    let pixels = drawing.plain_pixels(&mut pausing(c.inspector()))?;
    let pixels = pixels.ok_or_else(|| lacking(c, "smooth edges or see-through colors"))?;
    let colours = pixels.into_iter().map(|pixel| inks::colour_value(c, pixel));
    let colours = colours.collect::<Outcome<Vec<_>>>()?;
    c.make_list(&colours)
}

/// The picture of `value`, if it is an image. It costs the run nothing, as views ask for it too.
pub fn exhibit(inspector: Inspector, value: Value) -> Option<Exhibit> {
    /// The greatest weight that can be drawn between two key presses.
    const HEAVIEST: usize = 60_000;
    let image = Image::of(inspector, value)?;
    let Point { x, y } = image.measures.size.map(rounded);
    let drawing = (image.weight <= HEAVIEST).then(|| drawing(inspector, image).ok()).flatten();
    Some(Exhibit { caption: format!("{x}×{y}"), drawing: drawing.map(Rc::new) })
}
