//! Pictures for a terminal, under their captions: side by side, or stacked if they are then larger.
//!
//! A cell is about twice as high as it is wide, so it holds two square pixels: `▀` in the upper
//! one's colour, on the lower one's. All the pictures shrink alike, so that their sizes compare.

use anstyle::{Ansi256Color, RgbColor};
use tiny_skia::Pixmap;

use super::Exhibit;

const GAP: usize = 2;
const PIXELS_A_ROW: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    Letter(char),
    Pixels { upper: RgbColor, lower: RgbColor },
}

/// The space that pictures may take, in terminal cells.
#[derive(Clone, Copy)]
pub struct Room {
    pub columns: usize,
    pub rows: usize,
}

#[derive(Clone, Copy)]
enum Arrangement {
    SideBySide,
    Stacked,
}

struct Plan {
    arrangement: Arrangement,
    /// The room that each picture may take, with its caption.
    share: Room,
    zoom: f64,
}

impl Plan {
    fn best(exhibits: &[Exhibit], room: Room) -> Plan {
        let [side_by_side, stacked] =
            [Arrangement::SideBySide, Arrangement::Stacked].map(|it| Plan::of(it, exhibits, room));
        if stacked.zoom > side_by_side.zoom { stacked } else { side_by_side }
    }

    fn of(arrangement: Arrangement, exhibits: &[Exhibit], room: Room) -> Plan {
        let count = exhibits.len().max(1);
        let share = match arrangement {
            Arrangement::SideBySide => {
                Room { columns: ((room.columns + GAP) / count).saturating_sub(GAP), ..room }
            }
            Arrangement::Stacked => Room { rows: room.rows / count, ..room },
        };
        let height = share.rows.saturating_sub(1) * PIXELS_A_ROW;
        let drawings = exhibits.iter().filter_map(|exhibit| exhibit.drawing.as_ref());
        let zoom =
            drawings.map(|drawing| drawing.zoom_to_fit(share.columns, height)).fold(1.0, f64::min);
        Plan { arrangement, share, zoom }
    }
}

pub fn gallery(exhibits: &[Exhibit], room: Room) -> Vec<Vec<Cell>> {
    let Plan { arrangement, share, zoom } = Plan::best(exhibits, room);
    let pictures = exhibits.iter().map(|exhibit| captioned(exhibit, zoom, share.columns));
    match arrangement {
        Arrangement::SideBySide => pictures.reduce(beside).unwrap_or_default(),
        Arrangement::Stacked => pictures.flatten().collect(),
    }
}

/// How many rows `gallery` would give, without the time of painting them.
pub fn height(exhibits: &[Exhibit], room: Room) -> usize {
    let Plan { arrangement, zoom, .. } = Plan::best(exhibits, room);
    let heights = exhibits.iter().map(|exhibit| match &exhibit.drawing {
        Some(drawing) => 1 + (drawing.size_of_preview(zoom)[1] as usize).div_ceil(PIXELS_A_ROW),
        None => 2,
    });
    match arrangement {
        Arrangement::SideBySide => heights.max().unwrap_or(0),
        Arrangement::Stacked => heights.sum(),
    }
}

fn beside(mut left: Vec<Vec<Cell>>, right: Vec<Vec<Cell>>) -> Vec<Vec<Cell>> {
    let width = left.iter().map(Vec::len).max().unwrap_or(0);
    left.resize(left.len().max(right.len()), vec![]);
    for (row, cells) in left.iter_mut().zip(right) {
        row.resize(width + GAP, Cell::Letter(' '));
        row.extend(cells);
    }
    left
}

fn captioned(exhibit: &Exhibit, zoom: f64, columns: usize) -> Vec<Vec<Cell>> {
    let letters = |text: &str| {
        let is_cut = text.chars().count() > columns;
        let kept = text.chars().take(columns.saturating_sub(is_cut.into()));
        kept.chain(is_cut.then_some('…')).map(Cell::Letter).collect()
    };
    let mut rows = vec![letters(&exhibit.caption)];
    match exhibit.drawing.as_ref().and_then(|drawing| drawing.preview(zoom)) {
        Some(pixmap) => rows.extend(cells(&pixmap)),
        None => rows.push(letters(Exhibit::TOO_LARGE)),
    }
    rows
}

fn cells(pixmap: &Pixmap) -> impl Iterator<Item = Vec<Cell>> {
    const PAPER: RgbColor = RgbColor(255, 255, 255);
    let colour = |x, y| {
        pixmap.pixel(x, y).map_or(PAPER, |pixel| RgbColor(pixel.red(), pixel.green(), pixel.blue()))
    };
    let cell = move |x, y| Cell::Pixels { upper: colour(x, y), lower: colour(x, y + 1) };
    let tops = (0..pixmap.height()).step_by(PIXELS_A_ROW);
    tops.map(move |y| (0..pixmap.width()).map(|x| cell(x, y)).collect())
}

/// What a cell shows in the 256 colours that every current terminal has.
pub struct Painted {
    pub letter: char,
    /// The foreground and background colours.
    pub colours: Option<[Ansi256Color; 2]>,
}

impl Cell {
    pub fn in_colour(self) -> Painted {
        match self {
            Cell::Letter(letter) => Painted { letter, colours: None },
            Cell::Pixels { upper, lower } => {
                let colours = [upper, lower].map(anstyle_lossy::rgb_to_xterm);
                Painted { letter: '▀', colours: Some(colours) }
            }
        }
    }

    /// The cell without colour: the further its pixels are from white, the heavier the letter.
    pub fn shaded(self) -> Painted {
        const SHADES: [char; 6] = [' ', '.', ':', '+', '*', '#'];
        let ink = |RgbColor(red, green, blue)| usize::from(u8::MAX - red.min(green).min(blue));
        let letter = match self {
            Cell::Letter(letter) => letter,
            Cell::Pixels { upper, lower } => {
                SHADES[(ink(upper) + ink(lower)) * SHADES.len() / (2 * 256)]
            }
        };
        Painted { letter, colours: None }
    }
}
