//! The Environment pane: the chain of frames, and the path of a lookup along it.

use ratatui::style::Style;
use ratatui::text::Line;

use super::folding::Folding;
use super::pane::{Content, Hit};
use crate::debugger::Sought;
use crate::syntax::text;
use crate::tui::paint::{self, Row, span, width};
use crate::tui::scenes::Shown;
use crate::tui::theme::Theme;
use crate::view::{Binding, FrameView, Lookup};

/// The columns before a binding, in which the line to the parent frame runs.
const MARGIN: usize = 3;
const MOST_ROWS_A_VALUE: usize = 3;
const LONGEST_ALIGNED: usize = 8;
/// A long name is cut so as to leave its value this many columns.
const SHORTEST_VALUE: usize = 4;

/// The pane's rows. With `fold_to`, the bindings that matter least are left out so that the chain
/// fits in that height, and long values wrap into any rows to spare.
pub(super) fn content(
    shown: Shown,
    room: usize,
    selected: Option<usize>,
    fold_to: Option<usize>,
) -> Content {
    let Shown { scene, theme, .. } = shown;
    let mut content = match scene.selected_level {
        0 => Content::titled("Environment"),
        level => Content::titled(format!("Environment of call #{level}")),
    };
    let folding = fold_to
        .map_or_else(|| Folding::none(&scene.chain), |height| Folding::to(&scene.chain, height));
    let frames_folded = folding.slots.iter().filter(|slots| slots.is_none()).count();
    if frames_folded > 0 {
        content.title =
            format!("{}: {} folded", content.title, text::counted(frames_folded, "frame"));
    }
    let mut spare_rows = fold_to.map_or(0, |height| height.saturating_sub(folding.rows()));

    // The pane keeps in view the selected binding, or else the one found, or else one changed.
    let mut wanted_row = None;
    let mut changed_row = None;
    let mut heading_rows = vec![];
    let mut bindings_before = 0;
    for (position, (frame, slots)) in scene.chain.iter().zip(&folding.slots).enumerate() {
        let first_index = bindings_before;
        bindings_before += frame.bindings.len();
        let Some(slots) = slots else { continue };
        let is_outermost = position + 1 == scene.chain.len();
        let style = BindingStyle::new(frame, slots, room.saturating_sub(MARGIN), theme);
        heading_rows.push(content.rows.len());
        let folded = frame.bindings.len() - slots.len();
        content.push(with_count(heading(frame, position, theme), folded, room, theme));
        for &slot in slots {
            let (binding, index) = (&frame.bindings[slot], first_index + slot);
            let is_selected = selected == Some(index);
            if is_selected || (selected.is_none() && binding.is_found) {
                wanted_row.get_or_insert(content.rows.len());
            }
            if binding.is_changed {
                changed_row.get_or_insert(content.rows.len());
            }
            let rows = style.rows(binding, 1 + spare_rows.min(MOST_ROWS_A_VALUE - 1));
            spare_rows -= rows.len() - 1;
            for mut row in rows {
                if is_selected {
                    for span in &mut row.spans {
                        span.style = span.style.patch(theme.selection);
                    }
                }
                row.spans.insert(0, span(if is_outermost { "   " } else { "│  " }, theme.faint));
                content.rows.push((row, Some(Hit::Binding(index))));
            }
        }
    }
    if let Some(row) = wanted_row.or(changed_row) {
        // The binding's frame keeps its heading in view too, if there is room.
        let heading = heading_rows.into_iter().rfind(|&heading| heading < row);
        let top = heading.filter(|heading| fold_to.is_some_and(|height| row - heading < height));
        content.anchor = top.unwrap_or(row)..row + 1;
    }
    content
}

/// The index of the next binding after `index` whose name or value has the text, or else the first.
pub(super) fn find(chain: &[FrameView], sought: &Sought, index: usize) -> Option<usize> {
    let has_it = |binding: &Binding| {
        [&binding.name].into_iter().chain(&binding.value).any(|it| sought.is_in(it))
    };
    let bindings = chain.iter().flat_map(|frame| &frame.bindings).enumerate();
    bindings
        .filter(|(_, binding)| has_it(binding))
        .map(|(it, _)| it)
        .min_by_key(|&it| (it <= index, it))
}

/// A frame's heading with the number of its bindings that are folded. Its label gives way to that.
fn with_count(mut heading: Row, folded: usize, room: usize, theme: &Theme) -> Row {
    const LABEL: usize = 2;
    if folded == 0 {
        return heading;
    }
    heading.push_span(span(format!("  … {folded} more"), theme.faint));
    let excess = heading.width().saturating_sub(room);
    if excess > 0 {
        let label = &mut heading.spans[LABEL].content;
        *label = text::cut(label, width(label).saturating_sub(excess + 1)).into_owned().into();
    }
    heading
}

fn heading(frame: &FrameView, position: usize, theme: &Theme) -> Row {
    let is_current = position == 0;
    let mark = if is_current { span("▶ ", theme.strong) } else { span("▼ ", theme.faint) };
    let name =
        span(frame.name.clone(), if is_current { theme.strong } else { Style::new().bold() });
    let mut row = Line::from(vec![mark, name, span(format!(" {}", frame.label), theme.faint)]);
    if matches!(frame.lookup, Some(Lookup::Missed)) {
        row.push_span(span("  not here", theme.warning.not_bold()));
    } else if frame.is_new {
        row.push_span(span("  new", theme.strong));
    } else if frame.bindings.is_empty() {
        row.push_span(span("  empty", theme.faint));
    }
    row
}

/// How the bindings of one frame are drawn.
struct BindingStyle<'a> {
    is_new: bool,
    /// The width that names are padded to, so that their arrows line up.
    name_width: usize,
    room: usize,
    theme: &'a Theme,
}

impl<'a> BindingStyle<'a> {
    fn new(frame: &FrameView, slots: &[usize], room: usize, theme: &'a Theme) -> Self {
        let widths = slots.iter().map(|&slot| width(&frame.bindings[slot].name));
        let name_width = widths.filter(|&width| width <= LONGEST_ALIGNED).max().unwrap_or(0);
        BindingStyle { is_new: frame.is_new, name_width, room, theme }
    }

    fn name(&self, binding: &Binding) -> String {
        let padding = " ".repeat(self.name_width.saturating_sub(width(&binding.name)));
        format!(
            "{}{padding} ↦ ",
            text::cut(
                &binding.name,
                self.room.saturating_sub(SHORTEST_VALUE + 4).max(LONGEST_ALIGNED)
            )
        )
    }

    /// A binding's rows. A value that does not fit on one row is wrapped into at most `most`.
    fn rows(&self, binding: &Binding, most: usize) -> Vec<Row> {
        const NARROWEST_WRAPPED: usize = 12;
        let name = self.name(binding);
        let indent = width(&name);
        let room = self.room.saturating_sub(indent);
        let value = fitted_value(binding, room);
        if most == 1 || width(&value) <= room {
            return vec![self.row(binding)];
        }
        let (name_style, value_style) = self.name_and_value_styles(binding);
        if room < NARROWEST_WRAPPED {
            let below = span(
                format!("  {}", fitted_value(binding, self.room.saturating_sub(2))),
                value_style,
            );
            return vec![paint::row(name, name_style), below.into()];
        }
        // The last column is kept for the mark of a value that is still too long.
        let mut rows = paint::wrap(&paint::row(value, value_style), room - 1);
        if rows.len() > most {
            rows.truncate(most);
            rows[most - 1].push_span(span("…", value_style));
        }
        rows[0].spans.insert(0, span(name, name_style));
        paint::indent(&mut rows[1..], indent);
        rows
    }

    fn row(&self, binding: &Binding) -> Row {
        let theme = self.theme;
        let name = self.name(binding);
        let room = self.room.saturating_sub(width(&name));
        let value = fitted_value(binding, room);

        // The value matters more than the remark, unless it is too long in any case.
        let fits_with = |remark: &str| width(&value) + width(remark) <= room;
        let is_cut = !fits_with("");
        let remark = if binding.is_found && (is_cut || fits_with(" ◀")) {
            span(if is_cut || fits_with(" ◀ found") { " ◀ found" } else { " ◀" }, theme.strong)
        } else if binding.is_shadowed && (is_cut || fits_with(" shadowed")) {
            span(" shadowed", theme.faint)
        } else {
            span("", Style::new())
        };
        let value = if is_cut {
            let length = room.saturating_sub(width(&remark.content) + 1).max(4);
            text::cut(&value, length).into_owned()
        } else {
            value
        };

        let (name_style, value_style) = self.name_and_value_styles(binding);
        Line::from(vec![span(name, name_style), span(value, value_style), remark])
    }

    fn name_and_value_styles(&self, binding: &Binding) -> (Style, Style) {
        let theme = self.theme;
        if binding.is_shadowed {
            (theme.shadowed, theme.shadowed)
        } else if binding.value.is_none() {
            (theme.faint, theme.faint)
        } else if binding.is_found {
            (theme.redex, theme.redex)
        } else if binding.is_changed || self.is_new {
            (Style::new().bold(), theme.produced)
        } else {
            (Style::new(), Style::new())
        }
    }
}

/// A binding's value as text. A procedure is abbreviated to fit `room`, and keeps its name if that
/// is not the variable's. Other values are cut later.
fn fitted_value(binding: &Binding, room: usize) -> String {
    let value = binding.value.as_deref().unwrap_or("not yet defined");
    let Some(brief) = &binding.procedure_in_brief else { return value.into() };
    let named = |words: &str| {
        binding.procedure_name.map_or(words.into(), |name| format!("{name}: {words}"))
    };
    let shortest = binding.procedure_name.map_or("λ".into(), |name| format!("λ {name}"));
    [value, brief].into_iter().map(named).find(|words| width(words) <= room).unwrap_or(shortest)
}
