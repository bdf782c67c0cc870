//! The designs of the images that are made of others.

use super::design::{Content, Design, Layer, Measures, Outline, Pile};
use super::given::{Alignment, Place};
use super::inks::{BLACK, Style};
use super::{Given, Image, rounded, shapes, tidied};
use crate::machine::{self, Outcome};
use crate::picture::{Bounds, Matrix, Path, Point, Segment};

/// Which end of a list of images lies on top.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Top {
    First,
    Last,
}

/// The matrix and the image of a call that rotates or flips, or `None` for any other call.
pub fn turning(given: Given) -> Outcome<Option<(Matrix, Image)>> {
    Ok(Some(match given.name.as_str() {
        "rotate" => (Matrix::rotation(given.angle(0)?), given.image(1)?),
        "flip-horizontal" => (Matrix::scaling(-1.0, 1.0), given.image(0)?),
        "flip-vertical" => (Matrix::scaling(1.0, -1.0), given.image(0)?),
        _ => return Ok(None),
    }))
}

pub fn design(given: Given) -> Outcome<Design> {
    const CENTRES: Alignment = Alignment::CENTRES;
    let name = given.name.as_str();
    let top = if name.starts_with("underlay") { Top::Last } else { Top::First };
    let image = |index| given.image(index);
    match name {
        "overlay" | "underlay" => overlaid(given, CENTRES, given.images(0)?, top),
        "overlay/align" | "underlay/align" => {
            overlaid(given, given.alignment(0)?, given.images(2)?, top)
        }
        "overlay/pinhole" | "underlay/pinhole" => {
            let images = given.images(0)?.into_iter().map(with_some_pinhole).collect();
            overlaid(given, Alignment { x: Place::Pinhole, y: Place::Pinhole }, images, top)
        }
        "overlay/xy" | "underlay/xy" => offset(given, Alignment::CORNERS, 0, top),
        "overlay/offset" | "underlay/offset" => offset(given, CENTRES, 0, top),
        "overlay/align/offset" | "underlay/align/offset" => {
            offset(given, given.alignment(0)?, 2, top)
        }
        "beside" => beside(given, Place::Middle, given.images(0)?),
        "beside/align" => beside(given, given.y_place(0)?, given.images(1)?),
        "above" => above(given, Place::Middle, given.images(0)?),
        "above/align" => above(given, given.x_place(0)?, given.images(1)?),
        "place-image" => placed(given, vec![(image(0)?, given.point(1)?)], CENTRES, image(3)?),
        "place-image/align" => {
            placed(given, vec![(image(0)?, given.point(1)?)], given.alignment(3)?, image(5)?)
        }
        "place-images" => placed(given, images_and_posns(given)?, CENTRES, image(2)?),
        "place-images/align" => {
            placed(given, images_and_posns(given)?, given.alignment(2)?, image(4)?)
        }
        "put-image" => {
            let (Point { x, y }, scene) = (given.point(1)?, image(3)?);
            let at = Point::new(x, rounded(scene.measures.size.y) - y);
            placed(given, vec![(image(0)?, at)], CENTRES, scene)
        }
        "crop" => Ok(cropped(image(4)?, given.point(0)?, given.size(2)?)),
        "crop/align" => {
            let (alignment, size) = (given.alignment(0)?, given.size(2)?);
            let corner = spot(given, image(4)?.measures, alignment)?
                - spot(given, Measures::of_size(size), alignment)?;
            Ok(cropped(image(4)?, corner, size))
        }
        "freeze" => frozen(given),
        "scale" => Ok(scaled(image(1)?, given.positive(0)?, given.positive(0)?)),
        "scale/xy" => Ok(scaled(image(2)?, given.positive(0)?, given.positive(1)?)),
        "frame" => Ok(framed(image(0)?, shapes::pen_of_frames(BLACK))),
        "color-frame" => Ok(framed(image(1)?, shapes::pen_of_frames(given.colour(0)?))),
        "put-pinhole" => Ok(pinned(image(2)?, Some(given.point(0)?))),
        "center-pinhole" => Ok(pinned(image(0)?, Some(centre(image(0)?.measures)))),
        "clear-pinhole" => Ok(pinned(image(0)?, None)),
        "add-polygon" => {
            let corners = shapes::corners_in_list(given, 1)?;
            let polygon = shapes::polygon(&corners, given.style(2)?);
            let measures = polygon.measures;
            let mut pile = Pile::of(Content::Group(polygon), measures);
            pile.add(Point::ORIGIN - Bounds::around(corners).least, image(0)?);
            Ok(pile.design())
        }
        "scene+polygon" => {
            let outline = Outline::Area(Path::polygon(shapes::corners_in_list(given, 1)?));
            Ok(on_scene(image(0)?, Layer::figure(outline, given.style(2)?)))
        }
        "add-line" | "scene+line" => {
            let ends = [given.point(1)?, given.point(3)?];
            let line = shapes::segment(ends[0], ends[1], given.stroke(5)?);
            Ok(if name == "add-line" {
                added(image(0)?, line, Bounds::around(ends))
            } else {
                on_scene(image(0)?, line)
            })
        }
        "add-curve" | "add-solid-curve" | "scene+curve" => with_curve(given),
        _ => Err(machine::broken("an image has no design")),
    }
}

fn spot(given: Given, measures: Measures, alignment: Alignment) -> Outcome<Point> {
    measures
        .spot(alignment)
        .ok_or_else(|| given.mistake("to be lined up by pinholes, images must have them"))
}

fn pile_of(image: Image) -> Pile {
    Pile::of(Content::Image(image), image.measures)
}

/// Lays images over each other. The pinhole is that of the first image, whichever lies on top.
fn overlaid(
    given: Given,
    alignment: Alignment,
    mut images: Vec<Image>,
    top: Top,
) -> Outcome<Design> {
    if top == Top::Last {
        images.reverse();
    }
    let mut pile = pile_of(images[0]);
    for &image in &images[1..] {
        let offset =
            spot(given, pile.measures, alignment)? - spot(given, image.measures, alignment)?;
        let [_, below] = pile.add(offset, image);
        if top == Top::Last {
            pile.measures.pinhole = below.pinhole;
        }
    }
    Ok(pile.design())
}

/// Overlays two images. From `first` on, the arguments are an image, x, y and the image to move.
fn offset(given: Given, alignment: Alignment, first: usize, top: Top) -> Outcome<Design> {
    let (still, step, moved) =
        (given.image(first)?, given.point(first + 1)?, given.image(first + 3)?);
    let offset =
        spot(given, still.measures, alignment)? - spot(given, moved.measures, alignment)? + step;
    let mut pile = pile_of(if top == Top::First { still } else { moved });
    let [_, below] = match top {
        Top::First => pile.add(offset, moved),
        Top::Last => pile.add(Point::ORIGIN - offset, still),
    };
    if given.name.as_str() == "underlay/xy" {
        pile.measures.pinhole = below.pinhole;
    }
    Ok(pile.design())
}

fn beside(given: Given, y: Place, images: Vec<Image>) -> Outcome<Design> {
    let mut pile = pile_of(images[0]);
    for &image in &images[1..] {
        let offset = spot(given, pile.measures, Alignment { x: Place::End, y })?
            - spot(given, image.measures, Alignment { x: Place::Start, y })?;
        // The baseline is that of whichever hangs further below its own, as text does.
        let [left, right] = pile.add(offset, image);
        let [left_depth, right_depth] = [left, right].map(|it| tidied(it.size.y - it.baseline));
        if left_depth != right_depth {
            pile.measures.baseline =
                if left_depth > right_depth { left.baseline } else { right.baseline };
        }
    }
    Ok(pile.design())
}

fn above(given: Given, x: Place, images: Vec<Image>) -> Outcome<Design> {
    let mut pile = pile_of(images[0]);
    for &image in &images[1..] {
        let offset = spot(given, pile.measures, Alignment { x, y: Place::End })?
            - spot(given, image.measures, Alignment { x, y: Place::Start })?;
        pile.add(offset, image);
    }
    Ok(pile.design())
}

fn images_and_posns(given: Given) -> Outcome<Vec<(Image, Point)>> {
    let (images, posns) = (given.with(&given.list(0)?).images(0)?, given.posns(1)?);
    if images.len() != posns.len() {
        return Err(given.mistake("there must be one posn for each image"));
    }
    Ok(images.into_iter().zip(posns).collect())
}

/// Places images on a scene, with the first on top, and crops them to the scene.
fn placed(
    given: Given,
    images: Vec<(Image, Point)>,
    alignment: Alignment,
    scene: Image,
) -> Outcome<Design> {
    let mut design = Design::of_image(scene);
    for (image, at) in images.into_iter().rev() {
        let corner = at - spot(given, image.measures, alignment)?;
        let mut both = pile_of(image);
        both.add(Point::ORIGIN - corner, Image { measures: design.measures, ..scene });
        design.measures.baseline = both.measures.baseline.min(design.measures.size.y);
        design.layers.push(Layer::at(corner, Content::Image(image)));
        design.is_cropped = true;
    }
    Ok(design)
}

fn cropped(image: Image, corner: Point, size: Point) -> Design {
    let pinhole = image.measures.pinhole.map(|pinhole| pinhole - corner);
    let measures = Measures { size, baseline: image.measures.baseline.min(size.y), pinhole };
    Design::transformed(image, Matrix::translation(Point::ORIGIN - corner), measures).cropped()
}

/// `freeze`. Racket makes a bitmap, which has the same pixels until it is scaled or turned.
fn frozen(given: Given) -> Outcome<Design> {
    let image = given.image(given.arguments.len() - 1)?;
    if given.arguments.len() > 1 {
        return Err(given.lacking("a part to keep"));
    }
    let measures = Measures::of_size(image.measures.size.map(rounded));
    let mut design = Design { measures, ..Design::of_image(image) }.cropped();
    design.layers.extend(shapes::rectangle(measures.size, Style::solid([0; 4])).layers);
    Ok(design)
}

fn scaled(image: Image, x: f64, y: f64) -> Design {
    let scaling = Matrix::scaling(x, y);
    let Measures { size, baseline, pinhole } = image.measures;
    let pinhole = pinhole.map(|pinhole| scaling.of(pinhole));
    let measures = Measures { size: scaling.of(size), baseline: baseline * y, pinhole };
    Design::transformed(image, scaling, measures)
}

fn framed(image: Image, style: Style) -> Design {
    let mut design = Design::of_image(image);
    let frame = shapes::frame(image.measures.size, style);
    design.layers.push(Layer::at(Point::ORIGIN, Content::Group(frame)));
    design
}

fn centre(measures: Measures) -> Point {
    Point::new(measures.size.x, measures.baseline) * 0.5
}

fn with_some_pinhole(mut image: Image) -> Image {
    image.measures.pinhole.get_or_insert(centre(image.measures));
    image
}

fn pinned(image: Image, pinhole: Option<Point>) -> Design {
    Design { measures: Measures { pinhole, ..image.measures }, ..Design::of_image(image) }
}

/// Draws a figure on a scene. Only the figure is cropped to the scene's size.
fn on_scene(scene: Image, figure: Layer) -> Design {
    let mut design = Design::of_image(scene);
    let cut = Design::new(scene.measures, vec![figure]).cropped();
    design.layers.push(Layer::at(Point::ORIGIN, Content::Group(cut)));
    design
}

/// Draws a figure on an image, which grows to hold it. As in Racket, the pinhole is not moved.
fn added(image: Image, figure: Layer, bounds: Bounds) -> Design {
    let all = bounds.union(Bounds::of_size(image.measures.size));
    let shift = Point::ORIGIN - all.least;
    let baseline = image.measures.baseline + shift.y;
    let measures = Measures { size: all.size(), baseline, ..image.measures };
    Design::new(measures, vec![Layer::at(shift, Content::Image(image)), figure.moved(shift)])
}

/// Adds a cubic Bézier curve. Each end has a point, an angle, and a pull along that angle.
fn with_curve(given: Given) -> Outcome<Design> {
    let (image, start, end) = (given.image(0)?, given.point(1)?, given.point(5)?);
    let pull = |index| {
        let direction = Point::polar((end - start).length(), given.angle(index)?);
        Outcome::Ok(direction * given.real(index + 1)?)
    };
    let path =
        Path(vec![Segment::Move(start), Segment::Curve([start + pull(3)?, end - pull(7)?, end])]);
    let style = match given.name.as_str() {
        "add-solid-curve" => Style::solid(given.colour(9)?),
        _ => given.stroke(9)?,
    };
    let thickness = style.ink.pen.map_or(1.0, |pen| pen.width.max(1.0));
    let bounds = Bounds::around(path.samples()).widened(thickness / 2.0);
    let curve = Layer::figure(Outline::Line(path), style);
    let is_on_scene = given.name.as_str() == "scene+curve";
    Ok(if is_on_scene { on_scene(image, curve) } else { added(image, curve, bounds) })
}
