//! The smaller panes: sums, pinned expressions, waiting calls and output.

use ratatui::style::Style;
use ratatui::text::Line;

use super::pane::{Content, Hit};
use crate::debugger::{PinnedValue, Scene};
use crate::syntax::text;
use crate::tui::paint::{self, Row, span, width};
use crate::tui::scenes::Shown;
use crate::view::{Outlook, SumView};

pub(super) fn sums(shown: Shown, room: usize) -> Content {
    let theme = shown.theme;
    let mut content = Content::titled("Σ Sum");
    for (depth, sum) in shown.scene.sums.iter().enumerate() {
        let indent = "  ".repeat(depth.min(3));
        let room = room.saturating_sub(indent.len());
        let range = span(format!("{} = {} … {}", sum.index, sum.from, sum.to), Style::new());
        let total = [span("sum ", theme.faint), span(sum.sum.clone(), theme.strong)];
        let gap = room
            .saturating_sub(range.width() + total.iter().map(|each| each.width()).sum::<usize>());
        let rows = match gap {
            2.. => vec![Line::from([[range, span(" ".repeat(gap), Style::new())], total].concat())],
            _ => vec![Line::from(range), Line::from(total.to_vec())],
        };
        content.anchor = content.rows.len()..content.rows.len() + rows.len() + 2;
        for mut row in rows.into_iter().chain([terms(sum, shown, room), progress(sum, shown, room)])
        {
            row.spans.insert(0, span(indent.clone(), Style::new()));
            content.push(row);
        }
    }
    content
}

/// As many of the latest terms as fit, then a box for the one being evaluated.
fn terms(sum: &SumView, shown: Shown, room: usize) -> Row {
    let is_more_to_come = sum.count > (sum.finished + usize::from(sum.is_in_term)) as f64;
    let ending = [sum.is_in_term.then_some("▢"), is_more_to_come.then_some("…")];
    let with_last = |count: usize| {
        let finished = sum.terms[sum.terms.len() - count..].iter().map(String::as_str);
        let parts = (count < sum.finished)
            .then_some("…")
            .into_iter()
            .chain(finished)
            .chain(ending.into_iter().flatten());
        parts.collect::<Vec<_>>().join(" + ")
    };
    let text = (1..=sum.terms.len())
        .rev()
        .map(with_last)
        .find(|text| width(text) <= room)
        .unwrap_or_else(|| with_last(0));
    let open_term = text.rfind('▢').map(|at| (at..at + '▢'.len_utf8(), shown.theme.strong));
    paint::layered(&text, 0..text.len(), open_term.as_slice())
}

fn progress(sum: &SumView, shown: Shown, room: usize) -> Row {
    const LARGEST_EXACT: f64 = 9e15;
    let count =
        if sum.count < LARGEST_EXACT { text::grouped(sum.count as u64) } else { "many".into() };
    let words = format!("{} of {count}", text::grouped(sum.finished as u64));
    let length = room.saturating_sub(words.len() + 1).min(20);
    let done = ((length as f64 * sum.finished as f64 / sum.count) as usize).min(length);
    let rest = "░".repeat(length - done) + if length > 0 { " " } else { "" };
    Line::from(vec![
        span("█".repeat(done), shown.theme.accent),
        span(rest, shown.theme.border),
        span(words, shown.theme.faint),
    ])
}

pub(super) fn pins(shown: Shown) -> Content {
    let mut content = Content::titled("Pinned");
    for PinnedValue { expression, outcome } in &shown.scene.pins {
        let result = match outcome {
            Ok(value) => span(format!(" = {value}"), shown.theme.strong),
            Err(message) => span(format!("  {message}"), shown.theme.faint),
        };
        content.push(vec![span(expression.clone(), Style::new()), result]);
    }
    content
}

pub(super) fn stack(shown: Shown, room: usize) -> Content {
    let (scene, theme) = (shown.scene, shown.theme);
    let mut content =
        Content::titled(format!("Stack: {}", text::counted(scene.calls_waiting, "call")));
    for (number, level) in (scene.first_level..).zip(&scene.levels) {
        let is_selected = number == scene.selected_level;
        if is_selected {
            content.anchor = content.rows.len()..content.rows.len() + 1;
        }
        let frame = format!(" {}", level.frame);
        let title = text::cut(&level.title, room.saturating_sub(frame.len() + 3));
        let gap = " ".repeat(room.saturating_sub(2 + width(&title) + frame.len()));
        let (mark, style) = if is_selected { ("▶ ", theme.strong) } else { ("  ", Style::new()) };
        let row =
            Line::from(vec![span(format!("{mark}{title}{gap}"), style), span(frame, theme.faint)]);
        content.rows.push((row, Some(Hit::Call { level: number })));
    }
    if let more @ 1.. =
        (scene.calls_waiting + 1).saturating_sub(scene.first_level + scene.levels.len())
    {
        content.push(span(format!("  … and {} more", text::grouped(more as u64)), theme.faint));
    }
    content
}

/// The Step pane shows the last value already, so that alone is no output.
pub(super) fn has_output(scene: &Scene) -> bool {
    !scene.transcript.is_empty()
        && !matches!(&scene.outlook, Outlook::Value(value) if scene.transcript.trim_end() == value)
}

pub(super) fn output(shown: Shown, room: usize) -> Content {
    const LINES_SHOWN: usize = 400;
    let text = shown.scene.transcript.strip_suffix('\n').unwrap_or(&shown.scene.transcript);
    let fresh = [(
        shown.scene.transcript.len().saturating_sub(shown.scene.last_step.printed.len())
            ..text.len(),
        shown.theme.produced,
    )];
    let mut start = text.rmatch_indices('\n').nth(LINES_SHOWN).map_or(0, |(at, _)| at + 1);
    let mut content = Content::titled("Output");
    for line in text[start..].split('\n') {
        paint::wrap(&paint::layered(text, start..start + line.len(), &fresh), room)
            .into_iter()
            .for_each(|row| content.push(row));
        start += line.len() + 1;
    }
    content.anchor = content.rows.len() - 1..content.rows.len();
    content
}
