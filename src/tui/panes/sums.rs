//! The pane of sums: those under way, and under them the one that has finished last.

use ratatui::style::Style;
use ratatui::text::Line;

use super::pane::Content;
use crate::syntax::text;
use crate::tui::paint::{self, Row, span, width};
use crate::tui::scenes::Shown;
use crate::tui::theme::Theme;
use crate::view::{FinishedSum, SumView};

pub(super) fn content(shown: Shown, room: usize) -> Content {
    const DEEPEST_INDENT: usize = 3;
    let (scene, theme) = (shown.scene, shown.theme);
    let mut content = Content::titled("Σ Sum");
    let mut add = |depth: usize, rows_in: &dyn Fn(usize) -> Vec<Row>| {
        let indent = 2 * depth.min(DEEPEST_INDENT);
        let mut rows = rows_in(room.saturating_sub(indent));
        // The innermost sum comes last, and so is the one that stays in view.
        content.anchor = content.rows.len()..content.rows.len() + rows.len();
        paint::indent(&mut rows, indent);
        content.extend(rows);
    };
    for (depth, sum) in scene.sums.iter().enumerate() {
        add(depth, &|room| {
            let mut rows = range_and_total(sum, room, theme);
            rows.extend([terms(sum, room, theme), progress(sum, room, theme)]);
            rows
        });
    }
    if let Some(sum) = &scene.finished_sum {
        add(scene.sums.len(), &|room| {
            // Sums under way need the rows more than a finished one does.
            let is_alone = scene.sums.is_empty();
            let mut rows = if is_alone { tall_sigma(sum, theme) } else { flat_sigma(sum, theme) };
            rows.extend(written_out(sum, room, theme));
            rows
        });
    }
    content
}

/// The Σ with its bounds above and below it, and the body beside it.
fn tall_sigma(sum: &FinishedSum, theme: &Theme) -> Vec<Row> {
    let widest = width(&sum.below).max(width(&sum.above));
    let centred = |text: &str| {
        let left = (widest - width(text)) / 2;
        format!("{}{text}{}", " ".repeat(left), " ".repeat(widest - width(text) - left))
    };
    vec![
        paint::row(centred(&sum.above), Style::new()),
        Line::from(vec![
            span(centred("Σ"), theme.accent),
            span(format!(" {}", sum.body), Style::new()),
        ]),
        paint::row(centred(&sum.below), Style::new()),
    ]
}

fn flat_sigma(sum: &FinishedSum, theme: &Theme) -> Vec<Row> {
    let rest = format!(" {} … {}  {}", sum.below, sum.above, sum.body);
    vec![Line::from(vec![span("Σ", theme.accent), span(rest, Style::new())])]
}

/// The terms and the total, as in `= 9 + 16 + 25 + 36 = 86`, on as many rows as they take.
fn written_out(sum: &FinishedSum, room: usize, theme: &Theme) -> Vec<Row> {
    let total = vec![span("= ", Style::new()), span(sum.total.clone(), theme.strong)];
    let mut parts = vec![];
    if sum.finished > 1 {
        let earlier = (sum.finished > sum.terms.len()).then_some("…");
        let terms = earlier.into_iter().chain(sum.terms.iter().map(String::as_str));
        for (index, term) in terms.enumerate() {
            let sign = if index == 0 { '=' } else { '+' };
            parts.push(vec![span(format!("{sign} {term}"), Style::new())]);
        }
    }
    parts.push(total);
    if sum.finished == 0 {
        parts.push(vec![span("(no terms)", theme.faint)]);
    }
    let mut rows: Vec<Row> = vec![];
    for part in parts.into_iter().map(Line::from) {
        match rows.last_mut().filter(|row| row.width() + 1 + part.width() <= room) {
            Some(row) => row.spans.extend([span(" ", Style::new())].into_iter().chain(part.spans)),
            None => rows.extend(paint::wrap(&part, room)),
        }
    }
    rows
}

/// A sum's range and its total so far: on one row if they fit, and else on two.
fn range_and_total(sum: &SumView, room: usize, theme: &Theme) -> Vec<Row> {
    let mut range = paint::row(format!("{} = {} … {}", sum.index, sum.from, sum.to), Style::new());
    let total = Line::from(vec![span("sum ", theme.faint), span(sum.sum.clone(), theme.strong)]);
    let gap = room.saturating_sub(range.width() + total.width());
    if gap < 2 {
        return vec![range, total];
    }
    range.push_span(span(" ".repeat(gap), Style::new()));
    range.spans.extend(total.spans);
    vec![range]
}

/// As many of the latest terms as fit, then a box for the one being evaluated.
fn terms(sum: &SumView, room: usize, theme: &Theme) -> Row {
    const OPEN_TERM: &str = "▢";
    let begun = sum.finished + usize::from(sum.is_in_term);
    let with_last = |count: usize| {
        let mut parts = vec![];
        if count < sum.finished {
            parts.push("…");
        }
        parts.extend(sum.terms[sum.terms.len() - count..].iter().map(String::as_str));
        if sum.is_in_term {
            parts.push(OPEN_TERM);
        }
        if sum.count > begun as f64 {
            parts.push("…");
        }
        parts.join(" + ")
    };
    let mut longest_first = (1..=sum.terms.len()).rev().map(with_last);
    let text = longest_first.find(|text| width(text) <= room).unwrap_or_else(|| with_last(0));
    let open_term = text.rfind(OPEN_TERM).map(|at| (at..at + OPEN_TERM.len(), theme.strong));
    paint::layered(&text, 0..text.len(), open_term.as_slice())
}

fn progress(sum: &SumView, room: usize, theme: &Theme) -> Row {
    const LARGEST_EXACT: f64 = 9e15;
    const LONGEST_BAR: usize = 20;
    let count =
        if sum.count < LARGEST_EXACT { text::grouped(sum.count as u64) } else { "many".into() };
    let words = format!("{} of {count}", text::grouped(sum.finished as u64));
    let length = room.saturating_sub(words.len() + 1).min(LONGEST_BAR);
    let done = ((length as f64 * sum.finished as f64 / sum.count) as usize).min(length);
    let gap = if length > 0 { " " } else { "" };
    Line::from(vec![
        span("█".repeat(done), theme.accent),
        span("░".repeat(length - done) + gap, theme.border),
        span(words, theme.faint),
    ])
}
