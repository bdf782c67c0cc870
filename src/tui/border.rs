//! The titled box around a pane.

use ratatui::layout::{Margin, Rect};
use ratatui::widgets::{Block, BorderType, Widget};

use super::paint::{self, row};
use super::sheet::Sheet;
use super::theme::Theme;

/// Whether a pane has the keyboard focus.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Focus {
    Here,
    Elsewhere,
}

#[derive(Clone, Copy)]
pub struct Border {
    pub outer: Rect,
    pub inner: Rect,
}

impl Border {
    /// A very small pane has no border, and all of its area is inside.
    pub fn around(outer: Rect) -> Border {
        let is_small = outer.height < 3 || outer.width < 16;
        Border { outer, inner: if is_small { outer } else { outer.inner(Margin::new(2, 1)) } }
    }

    pub fn is_drawn(self) -> bool {
        self.inner != self.outer
    }

    pub fn draw(cells: &mut Sheet, area: Rect, title: &str, focus: Focus, theme: &Theme) -> Border {
        let border = Border::around(area);
        cells.name(title, border.inner);
        if focus == Focus::Here {
            cells.say(title);
        }
        if !border.is_drawn() {
            return border;
        }
        let (line_style, title_style) = match focus {
            Focus::Here => (theme.accent, theme.strong),
            Focus::Elsewhere => (theme.border, theme.base.bold()),
        };
        Block::bordered()
            .border_type(BorderType::Rounded)
            .border_style(line_style)
            .render(area, cells);
        let between_corners = Rect { x: area.x + 1, width: area.width - 2, ..area };
        paint::draw(cells, between_corners, &row(format!(" {title} "), title_style.not_dim()));
        border
    }

    /// Draws ▲ or ▼ on each edge that hides rows, when `total` rows are shown from row `top` on.
    pub fn mark_overflow(self, cells: &mut Sheet, top: usize, total: usize, theme: &Theme) {
        self.mark_edges(cells, top > 0, top + usize::from(self.inner.height) < total, theme);
    }

    pub fn mark_edges(
        self,
        cells: &mut Sheet,
        has_more_above: bool,
        has_more_below: bool,
        theme: &Theme,
    ) {
        cells.amend(self.outer, |region| region.scrolls = has_more_above || has_more_below);
        if self.inner.x == self.outer.x {
            return;
        }
        let mut mark = |y, arrow| {
            let place = Rect::new(self.outer.right() - 5, y, 3, 1);
            paint::draw(cells, place, &row(arrow, theme.faint));
        };
        if has_more_above {
            mark(self.outer.y, " ▲ ");
        }
        if has_more_below {
            mark(self.outer.bottom().saturating_sub(1), " ▼ ");
        }
    }
}
