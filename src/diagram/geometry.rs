//! The grid of character cells. Columns count from the left, and rows from the top.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Point {
    pub x: i32,
    pub y: i32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Size {
    pub width: i32,
    pub height: i32,
}

/// A rectangle of cells. `right` and `bottom` are inclusive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Area {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Heading {
    Up,
    Right,
    Down,
    Left,
}

pub fn at(x: i32, y: i32) -> Point {
    Point { x, y }
}

/// Each grapheme of a text, with the columns that it takes.
pub fn graphemes(text: &str) -> impl Iterator<Item = (&str, i32)> {
    text.graphemes(true).map(|grapheme| (grapheme, grapheme.width().max(1) as i32))
}

pub fn width(text: &str) -> i32 {
    if text.is_ascii() { text.len() as i32 } else { graphemes(text).map(|(_, width)| width).sum() }
}

impl Heading {
    pub const ALL: [Heading; 4] = [Heading::Up, Heading::Right, Heading::Down, Heading::Left];

    pub fn reversed(self) -> Heading {
        Heading::ALL[(self as usize + 2) % 4]
    }

    pub fn is_vertical(self) -> bool {
        matches!(self, Heading::Up | Heading::Down)
    }
}

impl Point {
    pub fn plus(self, x: i32, y: i32) -> Point {
        at(self.x + x, self.y + y)
    }

    pub fn next(self, heading: Heading) -> Point {
        match heading {
            Heading::Up => self.plus(0, -1),
            Heading::Right => self.plus(1, 0),
            Heading::Down => self.plus(0, 1),
            Heading::Left => self.plus(-1, 0),
        }
    }

    /// The direction to `other`, which is another point of the same row or column.
    pub fn heading_to(self, other: Point) -> Heading {
        match (other.x - self.x, other.y - self.y) {
            (0, ..0) => Heading::Up,
            (0, _) => Heading::Down,
            (..0, _) => Heading::Left,
            _ => Heading::Right,
        }
    }
}

/// Each cell along a line through `corners`, with the direction to the next cell.
pub fn along(corners: &[Point]) -> impl Iterator<Item = (Point, Heading)> {
    corners.windows(2).flat_map(|leg| {
        let heading = leg[0].heading_to(leg[1]);
        let cells = std::iter::successors(Some(leg[0]), move |point| Some(point.next(heading)));
        cells.take_while(|&point| point != leg[1]).map(move |point| (point, heading))
    })
}

impl Area {
    pub fn new(corner: Point, width: i32, height: i32) -> Area {
        let Point { x: left, y: top } = corner;
        Area { left, top, right: left + width - 1, bottom: top + height - 1 }
    }

    pub fn corner(self) -> Point {
        at(self.left, self.top)
    }

    pub fn width(self) -> i32 {
        self.right - self.left + 1
    }

    pub fn height(self) -> i32 {
        self.bottom - self.top + 1
    }

    pub fn shifted(self, by: Point) -> Area {
        Area::new(self.corner().plus(by.x, by.y), self.width(), self.height())
    }

    pub fn widened(self, x: i32, y: i32) -> Area {
        Area::new(self.corner().plus(-x, -y), self.width() + 2 * x, self.height() + 2 * y)
    }

    pub fn union(self, other: Area) -> Area {
        Area {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    pub fn overlaps(self, other: Area) -> bool {
        let shares_columns = self.left <= other.right && other.left <= self.right;
        shares_columns && self.top <= other.bottom && other.top <= self.bottom
    }

    pub fn contains(self, point: Point) -> bool {
        self.overlaps(Area::new(point, 1, 1))
    }

    pub fn points(self) -> impl Iterator<Item = Point> {
        (self.top..=self.bottom).flat_map(move |y| (self.left..=self.right).map(move |x| at(x, y)))
    }
}
