//! A list of which one item is selected: the examples, or a program's checks.

use ratatui::buffer::Buffer;

use super::border::Border;
use super::keys::Key;
use super::paint::{self, Row};
use super::theme::Theme;

pub struct Menu {
    pub selected: usize,
    count: usize,
    /// Each screen row that was last drawn for an item, with that item's index.
    drawn: Vec<(u16, usize)>,
}

/// A row, and the index of the item that it belongs to. A heading belongs to none.
pub type MenuRow = (Row, Option<usize>);

impl Menu {
    pub fn new(count: usize, selected: usize) -> Menu {
        Menu { selected, count, drawn: vec![] }
    }

    /// How far a key moves the selection, if it is one that does.
    pub fn motion_of(key: Key) -> Option<isize> {
        const PAGE: isize = 10;
        match key {
            Key::Up => Some(-1),
            Key::Down => Some(1),
            Key::PageUp => Some(-PAGE),
            Key::PageDown => Some(PAGE),
            Key::Home => Some(isize::MIN),
            Key::End => Some(isize::MAX),
            _ => None,
        }
    }

    pub fn move_selection(&mut self, change: isize) {
        let last = self.count.saturating_sub(1);
        self.selected = self.selected.saturating_add_signed(change).min(last);
    }

    /// One click selects an item. Says whether this is the second, which chooses it.
    pub fn click(&mut self, y: u16) -> bool {
        let Some(&(_, clicked)) = self.drawn.iter().find(|(row, _)| *row == y) else {
            return false;
        };
        std::mem::replace(&mut self.selected, clicked) == clicked
    }

    /// Draws as many rows as fit around those of the selected item.
    pub fn draw(&mut self, cells: &mut Buffer, border: Border, rows: &[MenuRow], theme: &Theme) {
        let is_selected = |(_, index): &&MenuRow| *index == Some(self.selected);
        let first = rows.iter().position(|row| is_selected(&row)).unwrap_or(0);
        let anchor = first..first + rows.iter().filter(is_selected).count();
        let top = paint::window(rows.len(), border.inner.height.into(), anchor, &mut 0);
        border.mark_overflow(cells, top, rows.len(), theme);
        self.drawn.clear();
        for (line, (row, index)) in border.inner.rows().zip(&rows[top..]) {
            paint::draw(cells, line, row);
            self.drawn.extend(index.map(|index| (line.y, index)));
        }
    }
}
