//! A list of which one item is selected: programs, languages, hints or checks.

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use super::border::Border;
use super::keys::Key;
use super::paint::{self, Row, row, span};
use super::sheet::Sheet;
use super::theme::Theme;
use crate::platform::IS_IN_BROWSER;

pub struct Menu {
    pub selected: usize,
    count: usize,
    /// Each screen row that was last drawn for an item, with that item's index.
    drawn: Vec<(Rect, usize)>,
}

/// A row, and the index of the item that it belongs to. A heading belongs to none.
pub type MenuRow = (Row, Option<usize>);

impl Menu {
    pub fn new(count: usize, selected: usize) -> Menu {
        Menu { selected, count, drawn: vec![] }
    }

    /// How far a key moves the selection, or `None` if the key does not move it.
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

    /// Selects the item at a place, and says whether there is one.
    pub fn click(&mut self, at: Position) -> bool {
        let clicked = self.drawn.iter().find(|(area, _)| area.contains(at));
        clicked.inspect(|&&(_, index)| self.selected = index).is_some()
    }

    pub fn wheel(&mut self, rows: isize) {
        // A notch of a terminal's wheel moves by one item, but a swipe on a page by its length.
        self.move_selection(if IS_IN_BROWSER { rows } else { rows.signum() });
    }

    /// An item's name and detail: side by side if there is room, and else on two rows.
    pub fn rows_of(
        &self,
        index: usize,
        [name, detail]: [&str; 2],
        column: usize,
        area: Rect,
        theme: &Theme,
    ) -> Vec<MenuRow> {
        const ROOM_FOR_DETAIL: usize = 30;
        let is_selected = index == self.selected;
        let mut first = Row::from(vec![
            span(if is_selected { "▶ " } else { "  " }, theme.strong),
            span(name.to_string(), if is_selected { theme.redex } else { Style::new() }),
        ]);
        if column + ROOM_FOR_DETAIL + 8 > area.width.into() {
            let second = row(format!("    {detail}"), theme.faint);
            return vec![(first, Some(index)), (second, Some(index))];
        }
        let gap = " ".repeat(column.saturating_sub(paint::width(name)) + 2);
        first.push_span(span(gap + detail, theme.faint));
        vec![(first, Some(index))]
    }

    /// Draws as many rows as fit around those of the selected item.
    pub fn draw(&mut self, cells: &mut Sheet, border: Border, rows: &[MenuRow], theme: &Theme) {
        let is_selected = |(_, index): &&MenuRow| *index == Some(self.selected);
        let first = rows.iter().position(|row| is_selected(&row)).unwrap_or(0);
        let anchor = first..first + rows.iter().filter(is_selected).count();
        let top = paint::window(rows.len(), border.inner.height.into(), anchor, &mut 0);
        border.mark_overflow(cells, top, rows.len(), theme);
        self.drawn.clear();
        let words = rows.iter().filter(is_selected).map(|(row, _)| row.to_string());
        cells.say(String::from_iter(words));
        for (line, (row, index)) in border.inner.rows().zip(&rows[top..]) {
            paint::draw(cells, line, row);
            self.drawn.extend(index.map(|index| (line, index)));
        }
    }
}
