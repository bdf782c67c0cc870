//! The plane, with y growing downwards.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const ORIGIN: Point = Point { x: 0.0, y: 0.0 };

    pub fn new(x: f64, y: f64) -> Point {
        Point { x, y }
    }

    /// The point at `distance` from the origin, at an angle measured anticlockwise from the right.
    pub fn polar(distance: f64, degrees: f64) -> Point {
        Matrix::rotation(degrees).of(Point::new(distance, 0.0))
    }

    pub fn map(self, change: impl Fn(f64) -> f64) -> Point {
        Point::new(change(self.x), change(self.y))
    }

    pub fn length(self) -> f64 {
        self.x.hypot(self.y)
    }
}

impl Add for Point {
    type Output = Point;
    fn add(self, other: Point) -> Point {
        Point::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;
    fn sub(self, other: Point) -> Point {
        Point::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Point;
    fn mul(self, factor: f64) -> Point {
        self.map(|length| length * factor)
    }
}

/// An affine transformation: where it takes a step to the right, a step down, and the origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Matrix {
    pub right: Point,
    pub down: Point,
    pub origin: Point,
}

impl Matrix {
    pub fn scaling(x: f64, y: f64) -> Matrix {
        Matrix { right: Point::new(x, 0.0), down: Point::new(0.0, y), origin: Point::ORIGIN }
    }

    pub fn translation(origin: Point) -> Matrix {
        Matrix { origin, ..Matrix::scaling(1.0, 1.0) }
    }

    /// An anticlockwise rotation. Quarter turns are exact.
    pub fn rotation(degrees: f64) -> Matrix {
        let (mut sine, mut cosine) = (degrees % 360.0).to_radians().sin_cos();
        if degrees % 90.0 == 0.0 {
            (sine, cosine) = (sine.round(), cosine.round());
        }
        let (right, down) = (Point::new(cosine, -sine), Point::new(sine, cosine));
        Matrix { right, down, origin: Point::ORIGIN }
    }

    pub fn of(self, point: Point) -> Point {
        self.of_step(point) + self.origin
    }

    fn of_step(self, step: Point) -> Point {
        self.right * step.x + self.down * step.y
    }

    /// The composition that applies `inner` first, and then `self`.
    pub fn after(self, inner: Matrix) -> Matrix {
        let [right, down] = [inner.right, inner.down].map(|step| self.of_step(step));
        Matrix { right, down, origin: self.of(inner.origin) }
    }

    pub fn determinant(self) -> f64 {
        self.right.x * self.down.y - self.down.x * self.right.y
    }

    /// Whether an upright rectangle stays upright.
    pub fn keeps_axes(self) -> bool {
        let is_nil = |length: f64| length.abs() < 1e-12;
        (is_nil(self.right.y) && is_nil(self.down.x))
            || (is_nil(self.right.x) && is_nil(self.down.y))
    }

    /// Half the width and half the height of what becomes of the unit circle.
    pub fn reach(self) -> Point {
        Point::new(self.right.x.hypot(self.down.x), self.right.y.hypot(self.down.y))
    }

    /// The symmetric factor of the polar decomposition. It maps the unit circle to the same ellipse
    /// without turning or flipping it. So a circle has the same points however it has been rotated.
    pub fn without_spin(self) -> Matrix {
        let Point { x: across, y: along } = self.reach().map(|half| half * half);
        let shear = self.right.x * self.right.y + self.down.x * self.down.y;
        // The result is the square root of the product of the matrix and its transpose.
        let area = self.determinant().abs();
        let factor = (across + along + 2.0 * area).sqrt().max(f64::MIN_POSITIVE).recip();
        Matrix {
            right: Point::new(across + area, shear) * factor,
            down: Point::new(shear, along + area) * factor,
            ..self
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub least: Point,
    pub most: Point,
}

impl Bounds {
    pub fn of_size(size: Point) -> Bounds {
        Bounds { least: Point::ORIGIN, most: size }
    }

    /// The smallest bounds that hold all of the points. With no points, they are the origin.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Bounds {
        let each = points.into_iter().map(|point| Bounds { least: point, most: point });
        each.reduce(Bounds::union).unwrap_or(Bounds::of_size(Point::ORIGIN))
    }

    pub fn size(self) -> Point {
        self.most - self.least
    }

    /// The corners, clockwise from the top left.
    pub fn corners(self) -> [Point; 4] {
        let Bounds { least, most } = self;
        [least, Point::new(most.x, least.y), most, Point::new(least.x, most.y)]
    }

    pub fn union(self, other: Bounds) -> Bounds {
        Bounds {
            least: Point::new(self.least.x.min(other.least.x), self.least.y.min(other.least.y)),
            most: Point::new(self.most.x.max(other.most.x), self.most.y.max(other.most.y)),
        }
    }

    /// The intersection with `outer` or, if that is empty, a flat piece of `outer`'s nearest edge.
    pub fn within(self, outer: Bounds) -> Bounds {
        let Bounds { least, most } = outer;
        let nearest =
            |Point { x, y }| Point::new(x.max(least.x).min(most.x), y.max(least.y).min(most.y));
        Bounds { least: nearest(self.least), most: nearest(self.most) }
    }

    pub fn widened(self, margin: f64) -> Bounds {
        let margin = Point::new(margin, margin);
        Bounds { least: self.least - margin, most: self.most + margin }
    }

    pub fn area(self) -> f64 {
        self.size().x * self.size().y
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path(pub Vec<Segment>);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Segment {
    Move(Point),
    Line(Point),
    /// A cubic Bézier curve: two control points, and the end.
    Curve([Point; 3]),
    Close,
}

impl Path {
    pub fn polygon(corners: impl IntoIterator<Item = Point>) -> Path {
        let mut corners = corners.into_iter();
        let start = corners.next().map(Segment::Move);
        Path(start.into_iter().chain(corners.map(Segment::Line)).chain([Segment::Close]).collect())
    }

    /// An arc of the unit circle, anticlockwise from its right, closed by two radii unless whole.
    pub fn sector(degrees: f64) -> Path {
        let count = (degrees / 90.0).ceil();
        let each = degrees / count;
        // Control points at this distance make a Bézier curve hug an arc of up to 90 degrees.
        let pull = (each.to_radians() / 4.0).tan() * 4.0 / 3.0;
        let start = Point::polar(1.0, 0.0);
        let mut pieces = vec![Segment::Move(start)];
        for index in 0..count as u32 {
            let [from, to] = [index, index + 1].map(|end| each * f64::from(end));
            let [first, last] = [from, to].map(|angle| Point::polar(1.0, angle));
            pieces.push(Segment::Curve([
                first + Point::polar(pull, from + 90.0),
                last - Point::polar(pull, to + 90.0),
                last,
            ]));
        }
        pieces.extend((degrees < 360.0).then_some(Segment::Line(Point::ORIGIN)));
        pieces.push(Segment::Close);
        Path(pieces)
    }

    pub fn map(&self, change: impl Fn(Point) -> Point) -> Path {
        let changed = |&piece: &Segment| match piece {
            Segment::Move(point) => Segment::Move(change(point)),
            Segment::Line(point) => Segment::Line(change(point)),
            Segment::Curve(points) => Segment::Curve(points.map(&change)),
            Segment::Close => Segment::Close,
        };
        Path(self.0.iter().map(changed).collect())
    }

    /// The path's ends and control points. The whole path lies inside their bounds.
    pub fn points(&self) -> impl Iterator<Item = Point> {
        let points = self.0.iter().flat_map(|piece| match piece {
            Segment::Move(point) | Segment::Line(point) => std::slice::from_ref(point),
            Segment::Curve(points) => points,
            Segment::Close => &[],
        });
        points.copied()
    }

    /// Points along the path, close enough together for their bounds to serve as the path's.
    pub fn samples(&self) -> Vec<Point> {
        const ON_A_CURVE: u32 = 64;
        let mut samples: Vec<Point> = vec![];
        for &piece in &self.0 {
            match (piece, samples.last()) {
                (Segment::Move(point) | Segment::Line(point), _) => samples.push(point),
                (Segment::Curve([first, second, end]), Some(&start)) => {
                    let at = |t: f64| {
                        let u = 1.0 - t;
                        start * (u * u * u)
                            + first * (3.0 * u * u * t)
                            + second * (3.0 * u * t * t)
                            + end * (t * t * t)
                    };
                    let times =
                        (1..=ON_A_CURVE).map(|step| f64::from(step) / f64::from(ON_A_CURVE));
                    samples.extend(times.map(at));
                }
                (Segment::Curve(_), None) | (Segment::Close, _) => {}
            }
        }
        samples
    }
}
