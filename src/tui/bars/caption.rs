//! The caption, which shows the `note:` comment that applies to the current step.

use ratatui::layout::{Position, Rect};

use crate::tui::paint::{self, Row, span};
use crate::tui::scenes::Shown;
use crate::tui::sheet::Sheet;

#[derive(Default)]
pub struct Caption {
    /// Where the caption was last drawn.
    area: Rect,
    scroll: isize,
}

impl Caption {
    /// Every state gets as many rows as the longest note needs, so that nothing jumps between steps.
    pub fn height(shown: Shown, screen: Rect) -> u16 {
        const NOTES_MEASURED: usize = 200;
        let measured = shown.run.viewer.notes.iter().take(NOTES_MEASURED);
        let longest = measured.map(|note| wrapped(&note.text, shown, screen).len()).max();
        longest.unwrap_or(0).min(usize::from(screen.height) / 5) as u16
    }

    pub fn contains(&self, at: Position) -> bool {
        self.area.contains(at)
    }

    pub fn scroll_by(&mut self, rows: isize) {
        self.scroll += rows;
    }

    pub fn follow_step(&mut self) {
        self.scroll = 0;
    }

    pub fn draw(&mut self, cells: &mut Sheet, area: Rect, shown: Shown) {
        self.area = area;
        let Some(note) = &shown.scene.note else { return };
        let rows = wrapped(note, shown, area);
        let (total, height) = (rows.len(), usize::from(area.height));
        let top = paint::window(total, height, 0..0, &mut self.scroll);
        for (line, (index, mut row)) in area.rows().zip(rows.into_iter().enumerate().skip(top)) {
            let bar = match index {
                _ if index + 1 == top + height && index + 1 < total => " ▼ ",
                1.. if index == top => " ▲ ",
                _ => " █ ",
            };
            row.spans.insert(0, span(bar, shown.theme.accent));
            paint::draw(cells, line, &row);
        }
        cells.name("Note", area);
        cells.amend(area, |region| region.scrolls = total > height);
        cells.say(note);
    }
}

fn wrapped(text: &str, shown: Shown, area: Rect) -> Vec<Row> {
    paint::wrap_text(text, shown.theme.base.bold(), area.width.saturating_sub(4).into())
}
