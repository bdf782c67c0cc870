//! The designs of the images that are not made of others.

use std::rc::Rc;

use super::design::{Design, Layer, Measures, Outline};
use super::inks::{BLACK, Style, WHITE};
use super::{Given, text, tidied};
use crate::machine::{Outcome, Value};
use crate::picture::{Bounds, Colour, Pasted, Path, Point, Segment};

/// The memory that one corner of a polygon needs while it is drawn.
const BYTES_A_CORNER: usize = 200;

/// The design of a basic shape, or `None` if the call combines other images.
pub fn design(given: Given) -> Outcome<Option<Design>> {
    // Nearly every shape's last two arguments are a mode and a colour.
    let style = || given.style(given.arguments.len() - 2);
    let corners = match given.name.as_str() {
        "circle" => return Ok(Some(ellipse(Point::new(2.0, 2.0) * given.length(0)?, style()?))),
        "ellipse" => return Ok(Some(ellipse(given.size(0)?, style()?))),
        "wedge" => return wedge(given).map(Some),
        "line" => return Ok(Some(line(given.point(0)?, given.stroke(2)?))),
        "empty-scene" => return empty_scene(given).map(Some),
        "color-list->bitmap" => return bitmap(given).map(Some),
        "bitmap" | "bitmap/file" => return picture_file(given).map(Some),
        "text" | "text/font" => return text::design(given).map(Some),
        "square" => Bounds::of_size(Point::new(1.0, 1.0) * given.length(0)?).corners().into(),
        "rectangle" => Bounds::of_size(given.size(0)?).corners().into(),
        "polygon" => corners_in_list(given, 0)?,
        "triangle" => regular(given, 3.0, 1.0)?,
        "star" => regular(given, 5.0, 2.0)?,
        "regular-polygon" => regular(given, given.integer(1, 3.0, f64::MAX)?, 1.0)?,
        "star-polygon" => star_polygon(given)?,
        "radial-star" => radial_star(given)?,
        "right-triangle" => {
            let legs = given.size(0)?;
            vec![Point::new(0.0, -legs.y), Point::ORIGIN, Point::new(legs.x, 0.0)]
        }
        name @ ("isosceles-triangle" | "rhombus") => {
            let (side, half) = (given.length(0)?, given.angle(1)? / 2.0);
            let [right, left] = [half, -half].map(|angle| Point::polar(side, angle - 90.0));
            let bottom = (name == "rhombus").then_some(left + right);
            [Point::ORIGIN, right].into_iter().chain(bottom).chain([left]).collect()
        }
        name if let Some(known) = name.strip_prefix("triangle/") => triangle(given, known)?,
        _ => return Ok(None),
    };
    Ok(Some(polygon(&corners, style()?)))
}

pub fn picture(picture: &Rc<Pasted>) -> Design {
    // The grey shows only where the pixels are unknown.
    let layer =
        Layer::figure(Outline::Picture(picture.clone()), Style::solid([200, 200, 200, 255]));
    Design::new(
        Measures { baseline: picture.baseline, ..Measures::of_size(picture.size) },
        vec![layer],
    )
}

fn picture_file(given: Given) -> Outcome<Design> {
    let Value::Text(path) = given.arguments[0] else { return Err(given.wrong("a file's name", 0)) };
    let file =
        given.inspector.program.input.picture(&String::from_iter(given.inspector.heap.text(path)));
    Ok(picture(&file.map_err(|error| given.mistake(&error.message))?))
}

pub fn nothing() -> Design {
    rectangle(Point::ORIGIN, Style::solid(BLACK))
}

pub fn polygon(corners: &[Point], style: Style) -> Design {
    let outline = Outline::Area(Path::polygon(corners.iter().copied()));
    Design::around(Bounds::around(corners.iter().copied()), Layer::figure(outline, style))
}

pub fn rectangle(size: Point, style: Style) -> Design {
    polygon(&Bounds::of_size(size).corners(), style)
}

fn ellipse(size: Point, style: Style) -> Design {
    if size.x == 0.0 || size.y == 0.0 {
        return rectangle(size, style);
    }
    let radii = size * 0.5;
    let layer = Layer::figure(Outline::Ellipse { radii }, style).moved(radii);
    Design::new(Measures::of_size(size), vec![layer])
}

fn wedge(given: Given) -> Outcome<Design> {
    let (radius, degrees) = (given.positive(0)?, given.real(1)?);
    if degrees <= 0.0 || degrees >= 360.0 {
        return Err(given.wrong("an angle between 0 and 360", 1));
    }
    let axes = [0.0, 90.0, 180.0, 270.0].into_iter().filter(|&angle| angle < degrees);
    let extremes = axes.chain([degrees]).map(|angle| Point::polar(radius, angle));
    let outline = Outline::Area(Path::sector(degrees).map(|point| point * radius));
    let bounds = Bounds::around(extremes.chain([Point::ORIGIN]));
    Ok(Design::around(bounds, Layer::figure(outline, given.style(2)?)))
}

pub fn segment(from: Point, to: Point, style: Style) -> Layer {
    Layer::figure(Outline::Line(Path(vec![Segment::Move(from), Segment::Line(to)])), style)
}

fn line(end: Point, style: Style) -> Design {
    let Bounds { least, most } = Bounds::around([Point::ORIGIN, end]);
    let bounds = Bounds { least, most: most + Point::new(1.0, 1.0) };
    Design::around(bounds, segment(Point::ORIGIN, end, style))
}

/// A rectangle's outline, cropped so that only the inner half of its line shows.
pub fn frame(size: Point, style: Style) -> Design {
    rectangle(size, style).cropped()
}

pub fn pen_of_frames(colour: Colour) -> Style {
    Style::line(colour, 2.0)
}

fn empty_scene(given: Given) -> Outcome<Design> {
    let size = given.size(0)?;
    let ground = if given.arguments.len() == 3 { given.colour(2)? } else { WHITE };
    let mut scene = frame(size, pen_of_frames(BLACK));
    scene.layers.splice(..0, rectangle(size, Style::solid(ground)).layers);
    Ok(scene)
}

fn bitmap(given: Given) -> Outcome<Design> {
    let (colours, size) = (given.list(0)?, given.size(1)?);
    if size.x * size.y != colours.len() as f64 || size.map(f64::fract) != Point::ORIGIN {
        return Err(given.mistake("the list must have one color for each pixel"));
    }
    given.inspector.heap.reserve(colours.len(), 4 * BYTES_A_CORNER)?;
    let mut layers = vec![];
    for index in 0..colours.len() {
        let corner = Point::new(index as f64 % size.x, (index as f64 / size.x).floor());
        let pixel =
            rectangle(Point::new(1.0, 1.0), Style::solid(given.with(&colours).colour(index)?));
        layers.extend(pixel.layers.into_iter().map(|layer| layer.moved(corner)));
    }
    if layers.is_empty() {
        return Ok(rectangle(size, Style::solid(BLACK)));
    }
    Ok(Design::new(Measures::of_size(size), layers))
}

pub fn corners_in_list(given: Given, index: usize) -> Outcome<Vec<Point>> {
    let corners = given.posns(index)?;
    if corners.len() < 3 {
        return Err(given.wrong("a list of at least three posns", index));
    }
    Ok(corners)
}

/// The corners of a regular polygon, taking every `stride`th. The polygon starts along its base.
fn regular(given: Given, sides: f64, stride: f64) -> Outcome<Vec<Point>> {
    let side = given.length(0)?;
    let (count, stride) = (sides as usize, stride as usize);
    given.inspector.heap.reserve(count, BYTES_A_CORNER)?;
    let mut corners = vec![Point::ORIGIN];
    for index in 0..count - 1 {
        corners.push(corners[index] + Point::polar(side, 360.0 * index as f64 / sides));
    }
    let visited = std::iter::successors(Some(0), |index| Some((index + stride % count) % count));
    Ok(visited.take(count).map(|index| corners[index]).collect())
}

fn star_polygon(given: Given) -> Outcome<Vec<Point>> {
    let sides = given.integer(1, 3.0, f64::MAX)?;
    let stride = given.integer(2, 1.0, sides - 1.0)?;
    if dashu_base::Gcd::gcd(sides as u64, stride as u64) != 1 {
        return Err(given.wrong(&format!("a number that has no factor in common with {sides}"), 2));
    }
    regular(given, sides, stride)
}

fn radial_star(given: Given) -> Outcome<Vec<Point>> {
    let points = given.integer(0, 2.0, f64::MAX)?;
    // Racket takes a pixel off each.
    let radii = [given.length(1)? - 1.0, given.length(2)? - 1.0];
    given.inspector.heap.reserve(points as usize, 2 * BYTES_A_CORNER)?;
    let corner = |index: usize| Point::polar(radii[index % 2], 180.0 * index as f64 / points);
    Ok((0..2 * points as usize).map(corner).collect())
}

/// The corners of a triangle. `known` says whether each of A, B and C has its angle (`a`) or its
/// opposite side (`s`) given. A is at the origin, and the side c runs from there to the right.
fn triangle(given: Given, known: &str) -> Outcome<Vec<Point>> {
    let part = |index: usize| match known.as_bytes()[index] {
        b's' => given.length(index),
        _ => given.angle(index).map(f64::to_radians),
    };
    let [first, second, third] = [part(0)?, part(1)?, part(2)?];
    let across =
        |a: f64, b: f64, between: f64| (a * a + b * b - 2.0 * a * b * between.cos()).sqrt();
    let from_sides =
        |a: f64, b: f64, c: f64| [tidied((b * b + c * c - a * a) / (2.0 * b * c)).acos(), b, c];
    let from_angles = |angles: [f64; 3], side: f64, its_angle: f64| {
        let opposite = |angle: f64| side * angle.sin() / its_angle.sin();
        [angles[0], opposite(angles[1]), opposite(angles[2])]
    };
    let left_by = |one: f64, other: f64| std::f64::consts::PI - one - other;
    let [angle, b, c] = match known {
        "ass" => [first, second, third],
        "sss" => from_sides(first, second, third),
        "sas" => from_sides(first, across(first, third, second), third),
        "ssa" => from_sides(first, second, across(first, second, third)),
        "aas" => {
            from_angles([first, second, left_by(first, second)], third, left_by(first, second))
        }
        "asa" => from_angles([first, left_by(first, third), third], second, left_by(first, third)),
        _ => from_angles([left_by(second, third), second, third], first, left_by(second, third)),
    };
    if ![angle, b, c].iter().all(|part| part.is_finite()) {
        return Err(given.mistake("these sides and angles make no triangle"));
    }
    Ok(vec![Point::ORIGIN, Point::new(c, 0.0), Point::new(angle.cos(), angle.sin()) * b])
}
