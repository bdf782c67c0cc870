//! The Environment pane: the chain of frames, and the path of a lookup along it.

use ratatui::style::Style;
use ratatui::text::Line;

use super::pane::{Content, Hit};
use crate::syntax::text;
use crate::tui::paint::{Row, span, width};
use crate::tui::scenes::Shown;
use crate::view::{Binding, FrameView, Lookup};

/// With `fold_to`, bindings of the outermost frame make way so that the chain fits in that height.
pub(super) fn content(
    shown: Shown,
    room: usize,
    selected: Option<usize>,
    fold_to: Option<usize>,
) -> Content {
    let (scene, theme) = (shown.scene, shown.theme);
    let title = if scene.selected_level == 0 {
        "Environment".to_string()
    } else {
        format!("Environment of call #{}", scene.selected_level)
    };
    let mut content = Content::titled(title);
    let rows_needed: usize = scene.chain.iter().map(|frame| 1 + frame.bindings.len()).sum();
    let (mut index, mut found, mut changed) = (0, None, None);
    for (position, frame) in scene.chain.iter().enumerate() {
        let is_last = position + 1 == scene.chain.len();
        content.push(heading(frame, position, shown));
        let folded = folded(
            frame,
            fold_to.filter(|_| is_last).map_or(0, |height| rows_needed.saturating_sub(height)),
        );
        let name_width = frame
            .bindings
            .iter()
            .map(|binding| width(&binding.name))
            .filter(|&width| width <= 8)
            .max()
            .unwrap_or(0);
        for (binding, &is_folded) in frame.bindings.iter().zip(&folded) {
            if !is_folded {
                let here = content.rows.len();
                found = found
                    .or((selected.map_or(binding.is_found, |chosen| chosen == index))
                        .then_some(here));
                changed = changed.or(binding.is_changed.then_some(here));
                let mut row =
                    binding_row(binding, frame.is_new, name_width, room.saturating_sub(3), shown);
                if selected == Some(index) {
                    row.spans
                        .iter_mut()
                        .for_each(|span| span.style = span.style.patch(theme.selection));
                }
                row.spans.insert(0, span(if is_last { "   " } else { "│  " }, theme.faint));
                content.rows.push((row, Some(Hit::Binding(index))));
            }
            index += 1;
        }
        if let count @ 1.. = folded.iter().filter(|&&is_folded| is_folded).count() {
            content.push(span(format!("   … and {count} more"), theme.faint));
        }
    }
    content.anchor = found.or(changed).map_or(0..0, |row| row..row + 1);
    content
}

/// Which bindings to leave out to save `excess` rows: procedures first, and never one that the
/// step is about.
fn folded(frame: &FrameView, excess: usize) -> Vec<bool> {
    let is_procedure =
        |binding: &Binding| binding.value.as_ref().is_some_and(|value| value.starts_with('λ'));
    let mut order: Vec<_> = frame
        .bindings
        .iter()
        .enumerate()
        .filter(|(_, binding)| !binding.is_found && !binding.is_changed)
        .collect();
    order.sort_by_key(|(_, binding)| (binding.is_shadowed, !is_procedure(binding)));
    let mut folded = vec![false; frame.bindings.len()];
    let count = if excess > 0 && order.len() > 1 { excess + 1 } else { 0 };
    order.into_iter().take(count).for_each(|(index, _)| folded[index] = true);
    folded
}

fn heading(frame: &FrameView, position: usize, shown: Shown) -> Row {
    let theme = shown.theme;
    let (mark, style) = if position == 0 { ("▶ ", theme.strong) } else { ("▼ ", theme.faint) };
    let remark = match frame.lookup {
        Some(Lookup::Missed) => span("  not here", theme.warning.not_bold()),
        _ if frame.is_new => span("  new", theme.strong),
        _ if frame.bindings.is_empty() => span("  empty", theme.faint),
        _ => span("", Style::new()),
    };
    let name =
        span(frame.name.clone(), if position == 0 { theme.strong } else { Style::new().bold() });
    Line::from(vec![
        span(mark, style),
        name,
        span(format!(" {}", frame.label), theme.faint),
        remark,
    ])
}

fn binding_row(
    binding: &Binding,
    is_new: bool,
    name_width: usize,
    room: usize,
    shown: Shown,
) -> Row {
    let theme = shown.theme;
    let is_found = binding.is_found;
    let (remark, remark_style) = match binding {
        _ if is_found => (" ◀ found", theme.strong),
        Binding { is_shadowed: true, .. } => (" shadowed", theme.faint),
        _ => ("", Style::new()),
    };
    let (name_style, value_style) = match binding {
        Binding { is_shadowed: true, .. } => (theme.shadowed, theme.shadowed),
        Binding { value: None, .. } => (theme.faint, theme.faint),
        _ if is_found => (theme.redex, theme.redex),
        _ if binding.is_changed || is_new => (Style::new().bold(), theme.produced),
        _ => (Style::new(), Style::new()),
    };
    let name = format!(
        "{}{} ↦ ",
        binding.name,
        " ".repeat(name_width.saturating_sub(width(&binding.name)))
    );
    let value = binding.value.as_deref().unwrap_or("not yet defined");
    let left = room.saturating_sub(width(&name));
    // Of a procedure, the frame matters more than the parameters.
    let frame = value.rsplit_once(')').filter(|_| value.starts_with('λ') && width(value) > left);
    let value = &frame.map_or(value.into(), |(_, frame)| {
        format!("λ{}", if frame.len() < left { frame } else { "" })
    });
    // The value matters more than the remark, unless it is too long in any case.
    let is_crowded = width(value) <= left && width(value) + width(remark) > left;
    let remark = if !is_crowded {
        remark
    } else if is_found {
        " ◀"
    } else {
        ""
    };
    let value = if width(value) > left {
        text::cut(value, left.saturating_sub(width(remark) + 1).max(4))
    } else {
        value.into()
    };
    Line::from(vec![
        span(name, name_style),
        span(value.into_owned(), value_style),
        span(remark, remark_style),
    ])
}
