//! A drawing as rows of characters.

use super::geometry::{Heading, Point, along, at, graphemes};
use super::{Drawing, Graphic, Tone};

/// The box-drawing character for each set of directions. Bit `n` stands for `Heading::ALL[n]`.
const JOINTS: [&str; 16] =
    [" ", "│", "─", "╰", "│", "│", "╭", "├", "─", "╯", "─", "┴", "╮", "┤", "┬", "┼"];

/// One cell. The cells that a wide character covers after its first have no symbol.
#[derive(Clone, Copy)]
pub struct Glyph<'a> {
    pub symbol: &'a str,
    pub tone: Tone,
    pub is_in_box: bool,
    arms: usize,
}

struct Grid<'a>(Vec<Vec<Glyph<'a>>>);

pub fn rows(drawing: &Drawing) -> Vec<Vec<Glyph<'_>>> {
    let blank = Glyph { symbol: " ", tone: Tone::Plain, is_in_box: false, arms: 0 };
    let mut grid =
        Grid(vec![vec![blank; drawing.size.width as usize]; drawing.size.height as usize]);
    for shape in &drawing.shapes {
        grid.paint(shape);
    }
    grid.0
}

pub fn plain(drawing: &Drawing) -> String {
    let line = |row: Vec<Glyph>| {
        let line: String = row.iter().map(|glyph| glyph.symbol).collect();
        format!("{}\n", line.trim_end())
    };
    rows(drawing).into_iter().map(line).collect()
}

impl<'a> Grid<'a> {
    fn cell(&mut self, point: Point) -> &mut Glyph<'a> {
        &mut self.0[point.y as usize][point.x as usize]
    }

    fn write(&mut self, mut point: Point, text: &'a str, tone: Tone) {
        for (symbol, width) in graphemes(text) {
            for part in 0..width {
                let cell = self.cell(point);
                cell.symbol = if part == 0 { symbol } else { "" };
                cell.tone = tone;
                point.x += 1;
            }
        }
    }

    fn line(&mut self, corners: &[Point], tone: Tone) {
        for (point, heading) in along(corners) {
            for (point, side) in [(point, heading), (point.next(heading), heading.reversed())] {
                let cell = self.cell(point);
                cell.arms |= 1 << side as usize;
                cell.symbol = JOINTS[cell.arms];
                cell.tone = tone;
            }
        }
    }

    fn paint(&mut self, shape: &'a Graphic) {
        match shape {
            Graphic::Outline(corners, tone) => {
                self.line(&[&corners[..], &corners[..1]].concat(), *tone)
            }
            &Graphic::Boxes { area, ref walls, tone } => {
                for point in area.points() {
                    self.cell(point).is_in_box = true;
                }
                self.write(area.corner(), "[", tone);
                for &wall in walls {
                    self.write(at(wall, area.top), "|", tone);
                }
                self.write(at(area.right, area.top), "]", tone);
            }
            Graphic::DoubleBubble(corner, tone) => self.write(*corner, "(●|●)", *tone),
            Graphic::Blank(area) => area.points().for_each(|it| self.write(it, "_", Tone::Faint)),
            Graphic::Dot(point, tone) => self.write(*point, "●", *tone),
            Graphic::Nil(point, tone) => self.write(*point, "╱", *tone),
            Graphic::Text(start, text, tone) => self.write(*start, text, *tone),
            Graphic::Arrow(arrow) => {
                self.line(&arrow.corners, arrow.tone);
                let head = match arrow.heading {
                    Heading::Up => "▲",
                    Heading::Right => "▶",
                    Heading::Down => "▼",
                    Heading::Left => "◀",
                };
                self.write(arrow.corners[arrow.corners.len() - 1], head, arrow.tone);
            }
        }
    }
}
