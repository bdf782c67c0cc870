//! The smaller panes: images, pinned expressions, waiting calls and the hops of `why`.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::pane::{Content, Hit};
use crate::debugger::reply::Hop;
use crate::debugger::{PinOutcome, PinnedValue, in_place_of};
use crate::picture::blocks::{self, Room};
use crate::syntax::text;
use crate::tui::gallery;
use crate::tui::paint::{self, span, width};
use crate::tui::scenes::Shown;
use crate::view::HeldContinuation;

pub(super) fn images(shown: Shown, inner: Rect) -> Content {
    let Some(images) = &shown.scene.images else {
        let mut content = Content::titled("Images");
        content.push(span("none in this step", shown.theme.faint));
        return content;
    };
    let mut content = Content::titled(&images.title);
    content.extend(gallery::rows(&images.exhibits, room_in(inner), shown.theme));
    content
}

pub(super) fn height_of_images(shown: Shown, inner: Rect) -> usize {
    let images = shown.scene.images.as_ref();
    images.map_or(0, |images| blocks::height(&images.exhibits, room_in(inner)))
}

fn room_in(area: Rect) -> Room {
    Room { columns: area.width.into(), rows: area.height.into() }
}

pub(super) fn pins(shown: Shown, room: usize) -> Content {
    let mut content = Content::titled("Pinned");
    for PinnedValue { expression, outcome } in &shown.scene.pins {
        let result = match outcome {
            PinOutcome::Value(value) => span(format!(" = {value}"), shown.theme.strong),
            PinOutcome::OutOfScope(_) => span("  out of scope", shown.theme.faint),
            PinOutcome::Failure(message) => span(format!("  {message}"), shown.theme.faint),
        };
        let mut row = Line::from(vec![span(expression.clone(), Style::new()), result]);
        if let PinOutcome::OutOfScope(Some((value, step))) = outcome {
            let last = format!("was {value} at step {}", text::grouped(*step));
            if row.width() + width(&last) + 2 > room {
                content.push(std::mem::replace(&mut row, paint::row(" ", Style::new())));
            } else {
                row.push_span(span(";", shown.theme.faint));
            }
            row.push_span(span(format!(" {last}"), shown.theme.faint));
        }
        content.push(row);
    }
    content
}

pub(super) fn stack(shown: Shown, room: usize) -> Content {
    let Shown { scene, theme, .. } = shown;
    let mut content = Content::titled(match scene.calls_waiting {
        0 => "Stack".into(),
        count => format!("Stack: {}", text::counted(count, "call")),
    });
    let row_of_call = |mark: &str, title: &str, frame: &str, style| {
        let frame = format!(" {frame}");
        let room_for_title = room.saturating_sub(width(mark) + frame.len());
        let title = text::cut(title, room_for_title.saturating_sub(1));
        let gap = " ".repeat(room_for_title.saturating_sub(width(&title)));
        Line::from(vec![span(format!("{mark}{title}{gap}"), style), span(frame, theme.faint)])
    };
    for (level, call) in (scene.first_level..).zip(&scene.levels.shown) {
        let is_selected = level == scene.selected_level;
        if is_selected {
            content.anchor = content.rows.len()..content.rows.len() + 1;
        }
        let mark = if is_selected { "▶ " } else { "  " };
        let style = if is_selected { theme.strong } else { Style::new() };
        let row = row_of_call(mark, &call.title, &call.frame, style);
        content.rows.push((row, Some(Hit::Call { level })));
        if let Some(replaced) = replaced_calls(&call.replaced, room.saturating_sub(2)) {
            content.rows.push((
                paint::row(format!("  {replaced}"), theme.faint),
                Some(Hit::Call { level }),
            ));
        }
    }
    if let Some(rest) = &scene.levels.rest {
        content.push(span(format!("  {rest}"), theme.faint));
    }
    for HeldContinuation { name, context, calls, has_more_calls } in &scene.held {
        let heading = format!("{} holds ", name.unwrap_or("the continuation"));
        let context = text::cut(context, room.saturating_sub(width(&heading) + 1)).into_owned();
        content.push(vec![span(heading, theme.strong), span(context, Style::new())]);
        for (title, frame) in calls {
            content.push(row_of_call("│ ", title, frame, theme.faint));
        }
        if *has_more_calls {
            content.push(span("│ …", theme.faint));
        }
    }
    content
}

/// The words for the calls that a row has replaced. If they do not fit, the earliest are left out.
fn replaced_calls(names: &[&str], room: usize) -> Option<String> {
    let latest = |start| in_place_of(&[&["…"][..usize::from(start > 0)], &names[start..]].concat());
    (0..names.len())
        .filter_map(latest)
        .find(|words| width(words) <= room)
        .or(in_place_of(&[names.last()?]))
}

/// The hops of the latest `why`, from where the user asked back to the value's origin.
pub(super) fn trail(shown: Shown) -> Content {
    let Some((trail, current)) = shown.trail else { return Content::titled("Why") };
    let theme = shown.theme;
    let mut content = Content::titled(format!("Why {}", trail.subject));
    let step_of = |hop: &Hop| text::grouped(hop.at.steps(shown.scene.model));
    let widest = |of: &dyn Fn(&Hop) -> String| {
        trail.hops.iter().map(|hop| width(&of(hop))).max().unwrap_or(0)
    };
    let (step_width, place_width) = (widest(&step_of), widest(&Hop::place));
    for (index, hop) in trail.hops.iter().enumerate() {
        content.extend(Vec::from_iter(
            trail.gap_before(index).map(|gap| paint::row(format!("  {gap}"), theme.faint)),
        ));
        if index == current {
            content.anchor = content.rows.len()..content.rows.len() + 1;
        }
        let row = Line::from(vec![
            span(if index == current { "▶ " } else { "  " }, theme.strong),
            span(
                format!("step {:>step_width$}  {:<place_width$}  ", step_of(hop), hop.place()),
                theme.faint,
            ),
            span(
                format!("{} ", hop.deed()),
                if index == current { theme.strong } else { Style::new() },
            ),
            span(hop.text.clone(), theme.literal),
        ]);
        content.rows.push((row, Some(Hit::Hop(index))));
    }
    if let Some(remark) = trail.remark {
        content.push(span(format!("  {remark}"), theme.warning));
        content.anchor.end += usize::from(current + 1 == trail.hops.len());
    }
    content
}
