//! What the page is sent to draw. `web/page/messages.d.ts` has the same types.

use anstyle::Ansi256Color;
use ratatui::buffer::Cell;
use ratatui::style::{Color, Modifier};
use serde::Serialize;

use crate::tui::bars::hints::Hint;
use crate::tui::host::Picture;
use crate::tui::paint;

#[derive(Serialize)]
pub struct Frame<'a> {
    rows: Vec<Vec<Stretch>>,
    /// Its column and its row.
    cursor: Option<[u16; 2]>,
    controls: &'a Controls,
}

/// What the user is doing, which decides the buttons that are shown.
#[derive(Serialize)]
#[serde(tag = "mode", rename_all = "camelCase")]
pub enum Controls {
    Choosing,
    Stepping,
    Running,
    Reading,
    Prompting,
    /// At the prompt for a line of the program's input.
    Inputting,
    /// The page puts the selection on the clipboard when the user copies.
    Editing {
        selection: String,
    },
    Asking {
        answers: Vec<Hint>,
    },
}

/// Cells in a row that look alike.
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

impl Frame<'_> {
    pub fn of<'a>(picture: &Picture, controls: &'a Controls) -> Frame<'a> {
        let width = usize::from(picture.cells.area.width).max(1);
        Frame {
            rows: picture.cells.content.chunks(width).map(stretches).collect(),
            cursor: picture.cursor.map(|at| [at.x, at.y]),
            controls,
        }
    }
}

fn stretches(row: &[Cell]) -> Vec<Stretch> {
    let mut stretches: Vec<Stretch> = vec![];
    let mut column = 0;
    while let Some(cell) = row.get(column) {
        let (symbol, look) = (cell.symbol(), Look::of(cell));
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

/// Any other character may come from another font, or run from right to left. It stands alone, so
/// that it cannot push its neighbours out of their cells.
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
        Look { ink, paper, manners: held.map(|(_, name)| name).collect() }
    }
}

/// Themes and images use no named colours.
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
