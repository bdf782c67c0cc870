//! The lines above and below the panes: the status with its timeline, and the hints.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::Sight;
use crate::syntax::text::grouped;
use crate::tui::paint::{self, Row, span, width};
use crate::tui::theme::Theme;

/// As many hints as fit. The last two always stay, since they lead to the rest.
pub fn hints(all: &[(String, &str)], room: u16, theme: &Theme) -> Row {
    let mut shown = all.to_vec();
    while shown.len() > 2
        && shown.iter().map(|(key, label)| width(key) + width(label) + 3).sum::<usize>()
            > usize::from(room) + 1
    {
        shown.remove(shown.len() - 3);
    }
    let spans = shown.into_iter().enumerate().flat_map(|(index, (key, label))| {
        [
            span(format!("{}{key}", if index == 0 { " " } else { "  " }), theme.strong),
            span(format!(" {label}"), theme.faint),
        ]
    });
    spans.collect()
}

/// The last step on the timeline: the end, or as far as the run is known.
pub fn extent(sight: Sight) -> u64 {
    sight.scene.total.unwrap_or(sight.scene.frontier).max(sight.scene.step)
}

pub fn cell_of_step(step: u64, extent: u64, track: Rect) -> u16 {
    (u128::from(step) * u128::from(track.width - 1) / u128::from(extent.max(step).max(1))) as u16
}

/// Draws the status line, and gives the place of its timeline.
pub fn status(cells: &mut Buffer, area: Rect, sight: Sight, reason: &str) -> Rect {
    let (scene, theme) = (sight.scene, sight.theme);
    let total = scene.total.map_or(String::new(), |total| format!(" of {}", grouped(total)));
    let padding = " ".repeat(grouped(extent(sight)).len() - grouped(scene.step).len() + 2);
    let reason = if reason.is_empty() { String::new() } else { format!("{reason}  ") };
    let words = Line::from(vec![
        span(format!(" step {}", grouped(scene.step)), theme.base.bold()),
        span(total + &padding, theme.faint),
        span(reason, theme.warning),
    ]);
    paint::draw(cells, area, &words);

    let used = area.width.min(words.width().min(usize::from(u16::MAX)) as u16);
    let track = Rect { x: area.x + used, width: (area.width - used).saturating_sub(1), ..area };
    if track.width < 6 || area.is_empty() {
        return Rect::ZERO;
    }
    let place = |step: u64| track.x + cell_of_step(step, extent(sight), track);
    let (now, ahead) = (place(scene.step), if scene.total.is_some() { "─" } else { "┄" });
    for x in track.left()..track.right() {
        cells[(x, area.y)].set_symbol(if x < now { "━" } else { ahead }).set_style(if x < now {
            theme.accent
        } else {
            theme.border
        });
    }
    for clock in sight.breakpoints.iter().flat_map(|each| each.hits()) {
        cells[(place(clock.steps(scene.model)), area.y)]
            .set_symbol("◆")
            .set_style(theme.warning.not_dim());
    }
    cells[(now, area.y)].set_symbol("●").set_style(theme.strong.not_dim());
    track
}
