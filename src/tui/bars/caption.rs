//! The note of the current state.

use ratatui::layout::Rect;

use crate::tui::paint::{self, Row, span};
use crate::tui::scenes::Shown;

/// Every state gets as many rows as the longest note needs, so that nothing jumps between steps.
pub fn rows(shown: Shown, screen: Rect) -> Vec<Row> {
    const NOTES_MEASURED: usize = 200;
    let theme = shown.theme;
    let width = usize::from(screen.width.saturating_sub(4));
    let wrapped = |text: &str| paint::wrap_text(text, theme.base.bold(), width);
    let measured = shown.run.viewer.notes.iter().take(NOTES_MEASURED);
    let longest = measured.map(|note| wrapped(&note.text).len()).max().unwrap_or(0);

    let mut rows = shown.scene.note.as_deref().map_or(vec![], wrapped);
    for row in &mut rows {
        row.spans.insert(0, span(" █ ", theme.accent));
    }
    rows.resize(longest.min(usize::from(screen.height) / 5), Row::default());
    rows
}
