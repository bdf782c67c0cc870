//! The Step pane: lifted definitions, the last few terms, the term, and what happens next.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::pane::Pane;
use crate::advice::advised;
use crate::lang::{Class, Mark, Marked, Printer};
use crate::machine::Model;
use crate::tui::border::{Border, Focus};
use crate::tui::paint::{self, Layer, Row, span};
use crate::tui::scenes::Shown;
use crate::view::Outlook;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Current,
    Earlier,
}

/// A term's rows, and the first of them that has the redex.
fn term_rows(
    printer: &Printer,
    role: Role,
    lead: &'static str,
    shown: Shown,
    width: usize,
) -> (Vec<Row>, Option<usize>) {
    let (theme, width) = (shown.theme, width.saturating_sub(paint::width(lead)));
    let laid_out = printer.layout(width);
    let Marked { text, marks } = &laid_out;
    let colours: Vec<Layer> = match role {
        Role::Earlier => vec![(0..text.len(), theme.faint)],
        Role::Current => {
            let keywords = shown
                .run
                .viewer
                .loaded
                .language
                .tokens(text)
                .into_iter()
                .filter(|token| token.class == Class::Keyword);
            keywords.map(|token| (token.range, theme.keyword)).collect()
        }
    };
    let inside_redex = |range: &std::ops::Range<usize>| {
        laid_out.range_of(Mark::Redex).is_some_and(|redex| redex.contains(&range.start))
    };
    let style = |(range, mark): &(std::ops::Range<usize>, Mark)| match (role, mark) {
        (Role::Earlier, Mark::Redex) => Some((range.clone(), theme.earlier_redex)),
        (Role::Earlier, _) => None,
        (_, Mark::Tag) if inside_redex(range) => None,
        _ => Some((range.clone(), theme.of_mark(*mark))),
    };
    let marks: Vec<_> = marks.iter().rev().filter_map(style).collect();
    let redex = laid_out.range_of(Mark::Redex).map(|range| range.start);
    let (mut rows, mut redex_row, mut start) = (vec![], None, 0);
    for line in text.split('\n') {
        let range = start..start + line.len();
        let layers: Vec<_> = colours
            .iter()
            .cloned()
            .chain(marks.iter().map(|layer| paint::on_line(text, &range, layer)))
            .collect();
        if let Some(at) = redex.filter(|at| range.contains(at)) {
            redex_row = Some(rows.len() + paint::width(&text[range.start..at]) / width.max(1));
        }
        rows.extend(paint::wrap(&paint::layered(text, range, &layers), width));
        start += line.len() + 1;
    }
    for (index, row) in rows.iter_mut().enumerate() {
        let style = if role == Role::Current { theme.strong } else { theme.faint };
        row.spans.insert(
            0,
            span(if index == 0 { lead.into() } else { " ".repeat(paint::width(lead)) }, style),
        );
    }
    (rows, redex_row)
}

fn outlook_rows(shown: Shown, width: usize) -> Vec<Row> {
    let (theme, plain) = (shown.theme, Style::new());
    let labelled = |label: String, style, words: String| {
        paint::wrap(&Line::from(vec![span(label, style), span(words, plain)]), width)
    };
    match &shown.scene.outlook {
        Outlook::Step { .. } if shown.hides_answer => labelled(
            "Predict: ".into(),
            theme.strong,
            "what is the value of the highlighted part?".into(),
        ),
        Outlook::Step { explanation, .. } => {
            labelled("Next: ".into(), theme.strong, explanation.clone())
        }
        Outlook::Value(value) if value.is_empty() || value == "(void)" => {
            labelled("Done.".into(), theme.strong, String::new())
        }
        Outlook::Value(value) => {
            labelled("Done. ".into(), theme.strong, format!("The value is {value}"))
        }
        Outlook::Error(error) => {
            let error = advised(error);
            let help =
                error.help.iter().flat_map(|help| paint::wrap_text(help, theme.faint, width));
            paint::wrap_text(&format!("Error: {}", error.message), theme.warning, width)
                .into_iter()
                .chain(help)
                .collect()
        }
    }
}

pub fn draw(
    cells: &mut Buffer,
    area: Rect,
    pane: Pane,
    shown: Shown,
    focus: Focus,
    scroll: &mut isize,
) {
    let scene = shown.scene;
    let (model, terms) = match (pane, &scene.other_terms) {
        (Pane::OtherStep, Some(other)) => (scene.model.other(), other),
        _ => (scene.model, &scene.terms),
    };
    let title = match (pane, model) {
        (Pane::Step, _) if let Outlook::Step { rule, .. } = scene.outlook => {
            &format!("Step · {rule}")
        }
        (Pane::Step, _) => "Step",
        (_, Model::Subst) => "The same moment by substitution",
        (_, Model::Env) => "The same moment with environments",
    };
    let inner = Border::draw(cells, area, title, focus, shown.theme).inner;
    let (width, height) = (usize::from(inner.width), usize::from(inner.height));
    let mut outlook = if pane == Pane::Step { outlook_rows(shown, width) } else { vec![] };
    let earlier = if pane == Pane::Step { &scene.earlier[..] } else { &[] };

    let (mut rows, mut anchor) = (vec![], None);
    for definition in &terms.definitions {
        let (more, redex) = term_rows(definition, Role::Current, "", shown, width);
        anchor = anchor.or(redex.map(|row| rows.len() + row));
        rows.extend(more);
    }
    let lead = if earlier.is_empty() { "" } else { "→ " };
    let (term, redex) = term_rows(&terms.term, Role::Current, lead, shown, width);
    let spare = height.saturating_sub(rows.len() + term.len());
    let most = spare.max(height.div_ceil(2)).min(height.saturating_sub(1));
    if outlook.len() > most {
        outlook.truncate(most);
        outlook.last_mut().into_iter().for_each(|last| last.push_span("…"));
    }
    let room = height - outlook.len();
    if !rows.is_empty() && room > term.len() + 2 {
        rows.push(paint::row("┄".repeat(width), shown.theme.border));
    }
    let mut blackboard = vec![];
    for (index, printer) in earlier.iter().enumerate().rev() {
        let (before, redex) =
            term_rows(printer, Role::Earlier, if index == 0 { "  " } else { "→ " }, shown, width);
        let spare = room.saturating_sub(
            rows.len() + blackboard.len() + term.len() + usize::from(index + 1 < earlier.len()),
        );
        if before.len() > spare {
            // Of a term that is too tall, the part around its redex says the most.
            let around =
                paint::window(before.len(), spare, redex.map_or(0..0, |row| row..row + 1), &mut 0);
            blackboard.extend(
                before.into_iter().skip(around).take(if index + 1 == earlier.len() {
                    spare
                } else {
                    0
                }),
            );
            break;
        }
        blackboard.splice(..0, before);
    }
    rows.extend(blackboard);
    let anchor = anchor.unwrap_or(rows.len() + redex.unwrap_or(0));
    rows.extend(term);

    let top = paint::window(rows.len(), room, anchor..anchor + 1, scroll);
    let total = rows.len();
    let mut visible: Vec<_> = rows.into_iter().skip(top).take(room).collect();
    visible.extend((visible.len() < room && !outlook.is_empty()).then(Row::default));
    visible.extend(outlook);
    paint::draw_rows(cells, inner, &visible);
    let scrolled = Border { outer: area, inner: Rect { height: room as u16, ..inner } };
    scrolled.mark_overflow(cells, top, total, shown.theme);
}
