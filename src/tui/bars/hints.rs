//! The bottom line: the keys worth mentioning now. Each component says which those are.

use std::borrow::Cow;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::debugger::commands;
use crate::tui::paint::{self, Row, span, width};
use crate::tui::theme::Theme;

#[derive(serde::Serialize)]
pub struct Hint {
    keys: Cow<'static, str>,
    label: &'static str,
}

impl Hint {
    pub const fn new(keys: &'static str, label: &'static str) -> Hint {
        Hint { keys: Cow::Borrowed(keys), label }
    }

    /// The key that the command table has for a line, if it has one.
    pub fn of_command(line: &str, label: &'static str) -> Option<Hint> {
        let key = commands::key_for(line)?;
        Some(Hint { keys: key.to_string().into(), label })
    }

    /// With the spaces before and within it.
    fn width(&self) -> usize {
        width(&self.keys) + width(self.label) + 3
    }
}

/// Draws as many hints as fit. The last two always stay, since they lead to the rest.
pub fn draw(cells: &mut Buffer, area: Rect, mut hints: Vec<Hint>, theme: &Theme) {
    // The first hint has one space before it, where the others have two.
    let room = usize::from(area.width) + 1;
    while hints.len() > 2 && hints.iter().map(Hint::width).sum::<usize>() > room {
        hints.remove(hints.len() - 3);
    }
    let mut row = Row::default();
    for (index, Hint { keys, label }) in hints.into_iter().enumerate() {
        let gap = if index == 0 { " " } else { "  " };
        row.push_span(span(format!("{gap}{keys}"), theme.strong));
        row.push_span(span(format!(" {label}"), theme.faint));
    }
    paint::draw(cells, area, &row);
}
