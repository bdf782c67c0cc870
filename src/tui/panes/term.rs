//! A term as rows: laid out for a width, with its keywords and marks in colour.

use std::ops::Range;

use ratatui::style::Style;

use crate::lang::{Mark, Marked, Printer, TokenKind};
use crate::tui::paint::{self, Layer, Row, span};
use crate::tui::scenes::Shown;
use crate::tui::theme::Theme;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Current,
    /// The term of a step that has been taken, which is drawn faint.
    Earlier,
}

pub struct TermRows {
    pub rows: Vec<Row>,
    /// The row on which the redex starts, if it is in this term.
    pub redex: Option<usize>,
}

/// How much of a term is shown.
#[derive(Clone, Copy)]
pub enum Fit {
    Whole,
    /// What is far from the redex is folded until the term fits this many rows, if it can.
    Folded(usize),
    /// Like `Folded`, but if that is not enough, the outer expressions are left out too.
    Cropped(usize),
}

/// Lays a term out in `room` columns. `lead` starts the first row; the others are indented by it.
pub fn rows(
    printer: &Printer,
    fit: Fit,
    role: Role,
    lead: &'static str,
    shown: Shown,
    room: usize,
) -> TermRows {
    let theme = shown.theme;
    let indent = paint::width(lead);
    let width = room.saturating_sub(indent);
    let printer = printer.as_written();
    let fitted = match fit {
        Fit::Whole => None,
        Fit::Folded(rows) => printer.folded_into(width, rows),
        Fit::Cropped(rows) => printer.cropped_into(width, rows),
    };
    let term = fitted.unwrap_or_else(|| printer.layout_whole(width));
    let text = &term.text;
    let colours = colours(text, role, shown);
    let marks = marks(&term, role, theme);
    let redex_start = term.range_of(Mark::Redex).map(|range| range.start);

    let mut rows = vec![];
    let mut redex = None;
    let mut start = 0;
    for line in text.split('\n') {
        let range = start..start + line.len();
        if let Some(at) = redex_start
            && range.contains(&at)
        {
            // A line that is still too long is wrapped, and the redex may be on a later part.
            redex = Some(rows.len() + paint::width(&text[start..at]) / width.max(1));
        }
        let mut layers = colours.clone();
        layers.extend(marks.iter().map(|layer| paint::on_line(text, &range, layer)));
        rows.extend(paint::wrap(&paint::layered(text, range, &layers), width));
        start += line.len() + 1;
    }

    let lead_style = if role == Role::Current { theme.strong } else { theme.faint };
    for (index, row) in rows.iter_mut().enumerate() {
        let margin = if index == 0 { lead.into() } else { " ".repeat(indent) };
        row.spans.insert(0, span(margin, lead_style));
    }
    TermRows { rows, redex }
}

fn colours(text: &str, role: Role, shown: Shown) -> Vec<Layer> {
    if role == Role::Earlier {
        return vec![(0..text.len(), shown.theme.faint)];
    }
    let tokens = shown.run.loaded().language.tokens(text);
    let keywords = tokens.into_iter().filter(|token| token.class == TokenKind::Keyword);
    keywords.map(|token| (token.range, shown.theme.keyword)).collect()
}

fn marks(term: &Marked, role: Role, theme: &Theme) -> Vec<Layer> {
    let redex = term.range_of(Mark::Redex);
    let is_in_redex =
        |range: &Range<usize>| redex.as_ref().is_some_and(|redex| redex.contains(&range.start));
    let mut layers = vec![];
    for (range, mark) in term.marks.iter().rev() {
        let style = match (role, mark) {
            (Role::Earlier, Mark::Redex) => theme.earlier_redex,
            (Role::Earlier, _) => continue,
            // A tag's colour cannot be read on the redex's.
            (Role::Current, Mark::Tag) if is_in_redex(range) => continue,
            // The faint colour cannot be read there either, so the text is dimmed instead.
            (Role::Current, Mark::Spent) if is_in_redex(range) => Style::new().dim(),
            (Role::Current, _) => theme.of_mark(*mark),
        };
        layers.push((range.clone(), style));
    }
    layers
}
