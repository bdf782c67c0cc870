//! A text that is too long for a message, or the help.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::help;
use super::response::Response;
use crate::syntax::text;
use crate::tui::bars::hints::Hint;
use crate::tui::border::{Border, Focus};
use crate::tui::keys::Key;
use crate::tui::paint;
use crate::tui::sheet::Sheet;
use crate::tui::theme::Theme;

pub struct Pager {
    page: PagerContent,
    scroll: isize,
}

enum PagerContent {
    Help,
    Text { title: String, text: String },
}

impl Pager {
    pub fn help() -> Pager {
        Pager { page: PagerContent::Help, scroll: 0 }
    }

    pub fn text(title: &str, text: &str) -> Pager {
        const LONGEST: usize = 100_000;
        let text = text::cut(text, LONGEST).into_owned();
        Pager { page: PagerContent::Text { title: title.into(), text }, scroll: 0 }
    }

    /// Scrolls the pager. Any key that does not scroll closes it.
    pub fn key(&mut self, key: Key, screen: Rect) -> Response {
        const ROWS_OF_BARS_AND_BORDER: u16 = 6;
        let page = screen.height.saturating_sub(ROWS_OF_BARS_AND_BORDER).max(1) as isize;
        let rows = match key {
            Key::Up | Key::Char('k') => -1,
            Key::Down | Key::Char('j') => 1,
            Key::PageUp => -page,
            Key::PageDown | Key::Char(' ') => page,
            Key::Home => isize::MIN,
            Key::End => isize::MAX,
            _ => return Response::Close,
        };
        self.scroll_by(rows);
        Response::Stay
    }

    pub fn scroll_by(&mut self, rows: isize) {
        self.scroll = self.scroll.saturating_add(rows);
    }

    pub fn draw(&mut self, cells: &mut Sheet, area: Rect, theme: &Theme) {
        let inner = Border::around(area).inner;
        let (title, rows) = match &self.page {
            PagerContent::Help => ("Help", help::rows(inner.width.into(), theme)),
            PagerContent::Text { title, text } => {
                (title.as_str(), paint::wrap_text(text, Style::new(), inner.width.into()))
            }
        };
        let border = Border::draw(cells, area, title, Focus::Here, theme);
        let top = paint::window(rows.len(), inner.height.into(), 0..0, &mut self.scroll);
        paint::draw_rows(cells, inner, &rows[top..]);
        border.mark_overflow(cells, top, rows.len(), theme);
    }

    pub fn hints(&self) -> Vec<Hint> {
        vec![
            Hint::keys(&[Key::Up, Key::Down], "scroll"),
            Hint::key(Key::Char(' '), "page"),
            Hint::key(Key::Esc, "close"),
        ]
    }
}
