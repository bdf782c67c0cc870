//! Shapes → pixels.
//!
//! Two drawings are compared a tile at a time, so that neither has to be held whole, and so that the
//! user can stop the comparison between two shapes.

use tiny_skia::{
    FillRule, FilterQuality, Mask, Paint, PathBuilder, Pattern, Pixmap, Shader, SpreadMode, Stroke,
    StrokeDash, Transform,
};

use super::{Bounds, Clip, Colour, Drawing, Path, Pen, Point, Segment, Shape, Texture};

const TILE: u32 = 256;

/// A rectangle of the pixels of a drawing that has been enlarged by `zoom`.
#[derive(Clone, Copy)]
struct Window {
    zoom: f64,
    corner: Point,
    width: u32,
    height: u32,
}

/// A callback that is told how many pixels are about to be painted, and may cancel the work.
pub type Pause<'a, E> = &'a mut dyn FnMut(usize) -> Result<(), E>;

/// Whether drawings of one size have the same pixels.
pub fn look_alike<E>(one: &Drawing, other: &Drawing, pause: Pause<E>) -> Result<bool, E> {
    /// The edges of shapes are placed only to a quarter of a pixel, so a second look is closer.
    const CLOSER: f64 = 4.0;
    const MOST_PIXELS_SEEN_CLOSER: f64 = 1e6;
    let is_small = one.width * one.height <= MOST_PIXELS_SEEN_CLOSER;
    for zoom in [1.0].into_iter().chain(is_small.then_some(CLOSER)) {
        // An outline lies partly beyond the right and the bottom.
        let [columns, rows] =
            [one.width, one.height].map(|length| ((length.round() + 1.0) * zoom) as u32);
        let starts = |length| (0..length).step_by(TILE as usize);
        for (x, y) in starts(rows).flat_map(|y| starts(columns).map(move |x| (x, y))) {
            let corner = Point::new(x.into(), y.into());
            let tile =
                Window { zoom, corner, width: TILE.min(columns - x), height: TILE.min(rows - y) };
            if one.painted(tile, pause)? != other.painted(tile, pause)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

impl Drawing {
    /// The zoom, at most 1, at which the drawing fits in `width` by `height` pixels.
    pub fn zoom_to_fit(&self, width: usize, height: usize) -> f64 {
        let zoom = |room: usize, length: f64| {
            if length + 1.0 <= room as f64 { 1.0 } else { (room as f64 - 1.0).max(0.5) / length }
        };
        zoom(width, self.width).min(zoom(height, self.height))
    }

    pub fn size_of_preview(&self, zoom: f64) -> [u32; 2] {
        [self.width, self.height].map(|length| (length * zoom) as u32 + 1)
    }

    /// The drawing on white, one pixel wider and higher, or `None` if painting would take too long.
    pub fn preview(&self, zoom: f64) -> Option<Pixmap> {
        const MOST_PAINTED: usize = 30_000_000;
        let [width, height] = self.size_of_preview(zoom);
        let mut left = MOST_PAINTED;
        let mut spend = |pixels| left.checked_sub(pixels).map(|rest| left = rest).ok_or(());
        let mut pixmap = Pixmap::new(width, height)?;
        pixmap.fill(tiny_skia::Color::WHITE);
        self.paint(&mut pixmap, Window { zoom, corner: Point::ORIGIN, width, height }, &mut spend)
            .ok()?;
        Some(pixmap)
    }

    /// The pixels row by row, or `None` if an edge or a translucent colour leaves any in doubt.
    pub fn plain_pixels<E>(&self, pause: Pause<E>) -> Result<Option<Vec<Colour>>, E> {
        let [width, height] =
            [self.width, self.height].map(|length| length.round_ties_even() as u32);
        let whole = |zoom: u32| Window {
            zoom: zoom.into(),
            corner: Point::ORIGIN,
            width: width * zoom,
            height: height * zoom,
        };
        let (Some(plain), Some(doubled)) =
            (self.painted(whole(1), pause)?, self.painted(whole(2), pause)?)
        else {
            return Ok((width == 0 || height == 0).then(Vec::new));
        };
        let mut quarters = (0..2 * height).flat_map(|y| (0..2 * width).map(move |x| (x, y)));
        let is_sharp = quarters.all(|(x, y)| doubled.pixel(x, y) == plain.pixel(x / 2, y / 2));
        let colour = |pixel: &tiny_skia::PremultipliedColorU8| match pixel.alpha() {
            0 => Some([255, 255, 255, 0]),
            255 => Some([pixel.red(), pixel.green(), pixel.blue(), 255]),
            _ => None,
        };
        Ok(if is_sharp { plain.pixels().iter().map(colour).collect() } else { None })
    }

    /// The pixels of the drawing that lie in `window`, or `None` if the window is empty.
    fn painted<E>(&self, window: Window, pause: Pause<E>) -> Result<Option<Pixmap>, E> {
        pause(window.width as usize * window.height as usize + self.shapes.len())?;
        let Some(mut pixmap) = Pixmap::new(window.width, window.height) else { return Ok(None) };
        self.paint(&mut pixmap, window, pause)?;
        Ok(Some(pixmap))
    }

    fn paint<E>(&self, pixmap: &mut Pixmap, window: Window, pause: Pause<E>) -> Result<(), E> {
        /// The cost of one piece of a path, in pixels that could be painted in the same time.
        const COST_OF_A_PIECE: usize = 60;
        let size = Point::new(window.width.into(), window.height.into());
        let shrink = window.zoom.recip();
        let seen = Bounds { least: window.corner * shrink, most: (window.corner + size) * shrink };
        let mut latest_mask: Option<(&Clip, Option<Mask>)> = None;
        for shape in &self.shapes {
            let reach = shape.bounds(window.zoom).within(seen);
            let inside = shape.clip.upright.map_or(reach, |clip| reach.within(clip));
            if inside.area() <= 0.0 {
                continue;
            }
            let pixels = (inside.area() * window.zoom * window.zoom) as usize;
            pause(pixels + COST_OF_A_PIECE * shape.path.0.len())?;
            let is_cut = inside != reach || !shape.clip.turned.is_empty();
            if is_cut && latest_mask.as_ref().is_none_or(|(clip, _)| **clip != shape.clip) {
                pause(pixmap.pixels().len() * (1 + shape.clip.turned.len()))?;
                latest_mask = Some((&shape.clip, window.mask(&shape.clip, seen)));
            }
            let mask = latest_mask.as_ref().filter(|_| is_cut).and_then(|(_, mask)| mask.as_ref());
            let Some(area) = window.area_of(shape) else { continue };
            let [red, green, blue, opacity] = shape.ink.colour;
            let mut paint = Paint::default();
            paint.set_color_rgba8(red, green, blue, opacity);
            let pixels = shape.texture.as_ref().and_then(|it| Some((it, it.picture.pixels()?)));
            if let Some((texture, pixels)) = &pixels {
                paint.shader = window.shader(texture, pixels);
            }
            pixmap.fill_path(&area, &paint, FillRule::Winding, Transform::identity(), mask);
        }
        Ok(())
    }
}

impl Pen {
    /// The pen's width in pixels: at least 1, so that a line does not fade as its picture shrinks.
    fn width_at(self, zoom: f64) -> f64 {
        (self.width.max(1.0) * zoom).max(1.0)
    }
}

impl Shape {
    pub fn bounds(&self, zoom: f64) -> Bounds {
        const LONGEST_CORNER: f64 = 5.0;
        let margin = self.ink.pen.map_or(0.0, |pen| pen.width_at(zoom) / zoom * LONGEST_CORNER);
        Bounds::around(self.path.points()).widened(margin)
    }
}

impl Window {
    fn path(self, path: &Path) -> Option<tiny_skia::Path> {
        let at = |point: Point| {
            let Point { x, y } = point * self.zoom - self.corner;
            (x as f32, y as f32)
        };
        let mut builder = PathBuilder::new();
        for &piece in &path.0 {
            match piece {
                Segment::Move(point) => builder.move_to(at(point).0, at(point).1),
                Segment::Line(point) => builder.line_to(at(point).0, at(point).1),
                Segment::Curve(points) => {
                    let [(x1, y1), (x2, y2), (x, y)] = points.map(at);
                    builder.cubic_to(x1, y1, x2, y2, x, y);
                }
                Segment::Close => builder.close(),
            }
        }
        builder.finish()
    }

    /// The area to fill. For a line it is what the pen covers, so that direction does not matter.
    fn area_of(self, shape: &Shape) -> Option<tiny_skia::Path> {
        const CAIROS_LIMIT: f32 = 10.0;
        let mut path = self.path(&shape.path)?;
        let Some(pen) = shape.ink.pen else { return Some(path) };
        let width = pen.width_at(self.zoom) as f32;
        if let Some(dashes) = StrokeDash::new(pen.dashes.iter().map(|it| it * width).collect(), 0.0)
        {
            path = path.dash(&dashes, 1.0)?;
        }
        let Pen { cap: line_cap, join: line_join, .. } = pen;
        let stroke = Stroke { width, miter_limit: CAIROS_LIMIT, line_cap, line_join, dash: None };
        path.stroke(&stroke, 1.0)
    }

    fn shader<'a>(self, Texture { picture, placing }: &Texture, pixels: &'a Pixmap) -> Shader<'a> {
        let right = placing.right * (self.zoom * picture.size.x / f64::from(pixels.width()));
        let down = placing.down * (self.zoom * picture.size.y / f64::from(pixels.height()));
        let origin = placing.origin * self.zoom - self.corner;
        let [a, b, c, d, e, f] =
            [right.x, right.y, down.x, down.y, origin.x, origin.y].map(|it| it as f32);
        // An enlarged pixel stays a square, so that a picture can equal a shape of the same colour.
        let quality =
            if right.length() >= 1.0 { FilterQuality::Nearest } else { FilterQuality::Bilinear };
        Pattern::new(
            Pixmap::as_ref(pixels),
            SpreadMode::Pad,
            quality,
            1.0,
            Transform::from_row(a, b, c, d, e, f),
        )
    }

    fn mask(self, clip: &Clip, seen: Bounds) -> Option<Mask> {
        let mut mask = Mask::new(self.width, self.height)?;
        let upright = Path::polygon(clip.upright.map_or(seen, |it| it.within(seen)).corners());
        mask.fill_path(&self.path(&upright)?, FillRule::Winding, true, Transform::identity());
        for turned in clip.turned.iter() {
            match self.path(turned) {
                Some(path) => {
                    mask.intersect_path(&path, FillRule::Winding, true, Transform::identity())
                }
                None => mask.clear(),
            }
        }
        Some(mask)
    }
}
