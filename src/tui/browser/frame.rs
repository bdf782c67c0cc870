//! What the page is sent to draw. `web/page/messages.d.ts` has the same types.
//!
//! Each region comes by itself, so that it is heard and selected by itself. It lies over `rows`,
//! which have what is left: borders, tracks and the colours behind.

use anstyle::Ansi256Color;
use ratatui::buffer::Cell;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier};
use serde::Serialize;
use tiny_skia::Pixmap;

use crate::picture::Drawing;
use crate::tui::controls::Controls;
use crate::tui::host::Picture;
use crate::tui::paint;
use crate::tui::sheet::{Region, Sheet};

/// Images are drawn with this character, two pixels to a cell.
const PIXELS: &str = "▀";

#[derive(Serialize)]
pub struct Frame<'a> {
    rows: Vec<Vec<Stretch>>,
    regions: Vec<Part<'a>>,
    said: &'a [String],
    /// The cursor's column and row.
    cursor: Option<[u16; 2]>,
    controls: &'a Controls,
    world: Option<World>,
}

/// Where a world's picture goes. Its pixels are sent beside the frame, as RGBA.
#[derive(Serialize)]
pub struct World {
    /// The column, row, width and height that the picture must fit in.
    area: [u16; 4],
    size: [u32; 2],
    /// How many of these pixels one of the world's is wide.
    zoom: f64,
}

impl World {
    pub fn of(Rect { x, y, width, height }: Rect, drawing: &Drawing) -> Option<(World, Pixmap)> {
        const MOST_PIXELS_ACROSS: usize = 1000;
        let zoom = drawing.zoom_to_fit(MOST_PIXELS_ACROSS, MOST_PIXELS_ACROSS);
        let world =
            World { area: [x, y, width, height], size: drawing.size_of_preview(zoom), zoom };
        Some((world, drawing.preview(zoom)?))
    }
}

#[derive(Serialize)]
struct Part<'a> {
    title: &'a str,
    /// The region's column, row, width and height.
    area: [u16; 4],
    scrolls: bool,
    rows: Vec<Vec<Stretch>>,
}

/// A run of neighbouring cells in one row that have the same style.
#[derive(Serialize)]
struct Stretch {
    text: String,
    columns: usize,
    #[serde(flatten)]
    look: Look,
}

#[derive(PartialEq, Serialize)]
struct Look {
    ink: Option<[u8; 3]>,
    paper: Option<[u8; 3]>,
    /// The names of classes in the page's style sheet.
    manners: Vec<&'static str>,
}

impl<'a> Frame<'a> {
    pub fn of(picture: &'a Picture, controls: &'a Controls, world: Option<World>) -> Frame<'a> {
        let sheet = &picture.cells;
        let mut ground = (**sheet).clone();
        for at in sheet.regions.iter().flat_map(|it| it.area.intersection(sheet.area).positions()) {
            let cell = &mut ground[at];
            if cell.symbol() == PIXELS {
                cell.reset();
            }
            cell.set_symbol(" ").modifier &= Modifier::REVERSED;
        }
        let width = usize::from(sheet.area.width).max(1);
        Frame {
            rows: ground.content.chunks(width).map(|row| stretches(row, 0)).collect(),
            regions: sheet.regions.iter().map(|region| Part::of(sheet, region)).collect(),
            said: &sheet.said,
            cursor: picture.cursor.map(|at| [at.x, at.y]),
            controls,
            world,
        }
    }
}

impl<'a> Part<'a> {
    /// A region's rows without their trailing blanks, which would otherwise be copied too.
    fn of(sheet: &Sheet, region: &'a Region) -> Part<'a> {
        let area @ Rect { x, y, width, height } = region.area.intersection(sheet.area);
        let row_of = |line: Rect| {
            let cells = &sheet.content[sheet.index_of(line.x, line.y)..][..line.width.into()];
            let end =
                cells.iter().rposition(|cell| cell.symbol() != " ").map_or(0, |last| last + 1);
            stretches(&cells[..end], region.gutter.into())
        };
        let mut rows = Vec::from_iter(area.rows().filter(|line| !line.is_empty()).map(row_of));
        while rows.pop_if(|row| row.is_empty()).is_some() {}
        Part { title: &region.title, area: [x, y, width, height], scrolls: region.scrolls, rows }
    }
}

fn stretches(row: &[Cell], gutter: usize) -> Vec<Stretch> {
    let mut stretches: Vec<Stretch> = vec![];
    let mut column = 0;
    while let Some(cell) = row.get(column) {
        let (symbol, mut look) = (cell.symbol(), Look::of(cell));
        look.manners.extend((column < gutter).then_some("gutter"));
        // A wide character hides the cell after it.
        let columns = paint::width(symbol).max(1);
        column += columns;
        match stretches.last_mut() {
            Some(last) if last.look == look && keeps_to_grid(&last.text, symbol) => {
                last.text += symbol;
                last.columns += columns;
            }
            _ => stretches.push(Stretch { text: symbol.into(), columns, look }),
        }
    }
    stretches
}

/// Whether `symbol` may join the run `before`: both must be ASCII or box drawing. Other characters
/// may come from another font or run from right to left, and push their neighbours out of place.
fn keeps_to_grid(before: &str, symbol: &str) -> bool {
    let is_in_font = |c: char| matches!(c, ' '..='~' | '\u{2500}'..='\u{259f}');
    before.chars().next_back().into_iter().chain(symbol.chars()).all(is_in_font)
}

impl Look {
    fn of(cell: &Cell) -> Look {
        const MANNERS: [(Modifier, &str); 5] = [
            (Modifier::BOLD, "bold"),
            (Modifier::DIM, "dim"),
            (Modifier::ITALIC, "italic"),
            (Modifier::UNDERLINED, "underlined"),
            (Modifier::CROSSED_OUT, "crossed-out"),
        ];
        let mut colours = [cell.fg, cell.bg].map(rgb);
        if cell.modifier.contains(Modifier::REVERSED) {
            colours.reverse();
        }
        let [ink, paper] = colours;
        let held = MANNERS.into_iter().filter(|&(modifier, _)| cell.modifier.contains(modifier));
        let drawing = match cell.symbol() {
            PIXELS => Some("pixels"),
            symbol => {
                symbol.starts_with(|c| ('\u{2500}'..='\u{259f}').contains(&c)).then_some("box")
            }
        };
        Look { ink, paper, manners: held.map(|(_, name)| name).chain(drawing).collect() }
    }
}

/// A colour as RGB, or `None` for the default. Themes and images use no named colours.
fn rgb(colour: Color) -> Option<[u8; 3]> {
    match colour {
        Color::Rgb(red, green, blue) => Some([red, green, blue]),
        Color::Indexed(index) => {
            let rgb = anstyle_lossy::xterm_to_rgb(Ansi256Color(index), Default::default());
            Some([rgb.r(), rgb.g(), rgb.b()])
        }
        _ => None,
    }
}
