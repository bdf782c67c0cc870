//! The scope view: a contour around each scope of the source, and links between names.

mod outline;

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::style::Style;
use ratatui::text::Line;

use super::border::{Border, Focus};
use super::canvas::{Canvas, Dot};
use super::paint::{self, Corner, Row, span};
use super::theme::Theme;
use crate::lang::Loaded;
use crate::syntax::occurrences::{Names, Occurrence, Use};
use crate::syntax::{FileId, NodeId, text};

pub const HINTS: [(&str, &str); 5] = [
    ("←→↑↓", "choose a name"),
    ("+ -", "wider, narrower"),
    ("r", "rename"),
    ("Esc", "back"),
    ("?", "help"),
];

pub struct Contours {
    loaded: Loaded,
    names: Vec<Occurrence>,
    selected: usize,
    /// How many expressions out from the name the selected expression is.
    widening: usize,
    /// The reference that a refused renaming would have captured.
    pub captured: Option<Range<usize>>,
    pub scroll: isize,
    /// The drawing, with the width and the theme that it was made for.
    drawing: Option<(u16, &'static str, Canvas)>,
    /// Where it was last shown, and its column and row at that corner.
    shown: (Rect, (usize, usize)),
}

impl Contours {
    /// Starts at the first name from byte `near` on.
    pub fn new(loaded: Loaded, near: usize) -> Contours {
        let mut names = loaded.survey(|survey| survey.all());
        names.retain(|each| each.usage != Use::Builtin && each.name.span.file == FileId::MAIN);
        let selected = names
            .partition_point(|each| each.name.span.range().end <= near)
            .min(names.len().saturating_sub(1));
        Contours {
            loaded,
            names,
            selected,
            widening: 0,
            captured: None,
            scroll: 0,
            drawing: None,
            shown: Default::default(),
        }
    }

    pub fn selected(&self) -> Option<&Occurrence> {
        self.names.get(self.selected)
    }

    fn select(&mut self, index: usize) {
        (self.selected, self.widening, self.scroll) =
            (index.min(self.names.len().saturating_sub(1)), 0, 0);
        self.captured = None;
    }

    /// Says whether the key is one of this view's.
    pub fn key(&mut self, key: &str) -> bool {
        match key {
            "←" | "h" | "Shift-Tab" => self.select(self.selected.saturating_sub(1)),
            "→" | "l" | "Tab" | "Space" => self.select(self.selected + 1),
            "Home" => self.select(0),
            "End" => self.select(usize::MAX),
            "↑" | "↓" => self.select(self.on_another_line(key == "↓")),
            "PageUp" | "PageDown" => {
                self.scroll += (self.shown.0.height as isize) * if key == "PageUp" { -1 } else { 1 }
            }
            "+" | "=" => {
                self.widening = (self.widening + 1).min(self.enclosing().len().saturating_sub(1))
            }
            "-" => self.widening = self.widening.saturating_sub(1),
            _ => return false,
        }
        true
    }

    /// The name nearest to the selected one's column on the next line that has any.
    fn on_another_line(&self, is_down: bool) -> usize {
        let position =
            |index: usize| self.loaded.tree().sources.position(self.names[index].name.span);
        let Some(here) = self.selected().map(|_| position(self.selected)) else { return 0 };
        let mut others: Box<dyn Iterator<Item = usize>> = if is_down {
            Box::new(self.selected..self.names.len())
        } else {
            Box::new((0..self.selected).rev())
        };
        let Some(first) = others.find(|&index| position(index).line != here.line) else {
            return self.selected;
        };
        let same_line = others.take_while(|&index| position(index).line == position(first).line);
        same_line
            .chain([first])
            .min_by_key(|&index| position(index).col.abs_diff(here.col))
            .unwrap_or(first)
    }

    pub fn click(&mut self, at: Position) {
        let (area, (left, top)) = self.shown;
        let dots = self
            .drawing
            .as_ref()
            .filter(|_| area.contains(at))
            .and_then(|(_, _, canvas)| canvas.rows.get(top + usize::from(at.y - area.y)));
        let offset = dots.and_then(|dots| dots.get(left + usize::from(at.x - area.x))?.offset);
        if let Some(index) = offset.and_then(|offset| self.name_at(offset)) {
            self.select(index);
        }
    }

    fn name_at(&self, offset: usize) -> Option<usize> {
        let index = self.names.partition_point(|each| each.name.span.range().end <= offset);
        self.names.get(index).filter(|each| each.name.span.range().contains(&offset)).map(|_| index)
    }

    /// The expressions around the selected name, innermost first.
    fn enclosing(&self) -> Vec<NodeId> {
        let (tree, Some(chosen)) = (self.loaded.tree(), self.selected()) else { return vec![] };
        let is_around = |&id: &NodeId| {
            tree.nodes[id].is_written() && tree.nodes[id].span.covers(chosen.name.span)
        };
        let mut nodes: Vec<_> = tree.walk().filter(is_around).collect();
        nodes.dedup_by_key(|&mut id| tree.nodes[id].span);
        if nodes.len() > 1 {
            nodes.pop_if(|&mut id| tree.nodes[id].children.is_empty());
        }
        nodes.into_iter().rev().collect()
    }

    pub fn draw(&mut self, cells: &mut Buffer, area: Rect, theme: &Theme) {
        let expression = self.enclosing().get(self.widening).copied();
        let facts = self.facts(expression, theme);
        let [picture, below] = Layout::vertical([
            Constraint::Fill(1),
            Constraint::Length((facts.len() as u16 + 2).min(area.height / 2)),
        ])
        .areas(area);
        let inside = Border::draw(cells, below, "Selected", Focus::Elsewhere, theme).inner;
        paint::draw_rows(cells, inside, &facts);

        let border = Border::draw(cells, picture, "Scope", Focus::Here, theme);
        let inner = border.inner;
        let (_, _, canvas) = match self.drawing.take() {
            Some(drawing) if (drawing.0, drawing.1) == (inner.width, theme.name) => drawing,
            _ => (
                inner.width,
                theme.name,
                outline::draw(self.loaded.tree(), inner.width.into(), theme),
            ),
        };
        let start = self.selected().map(|chosen| chosen.name.span.range().start);
        let find = |(y, dots): (usize, &Vec<Dot>)| {
            Some((dots.iter().position(|dot| start.is_some() && dot.offset == start)?, y))
        };
        let (x, y) = canvas.rows.iter().enumerate().find_map(find).unwrap_or_default();
        let top = paint::window(canvas.rows.len(), inner.height.into(), y..y + 2, &mut self.scroll);
        let left = if x + 8 > inner.width.into() {
            x.saturating_sub(usize::from(inner.width) / 2)
        } else {
            0
        };
        let extent = expression.map_or(0..0, |id| self.loaded.tree().nodes[id].span.range());
        canvas.show(cells, inner, Corner { left, top }, |offset| {
            self.style_at(offset, &extent, theme)
        });
        border.mark_overflow(cells, top, canvas.rows.len(), theme);
        (self.shown, self.drawing) =
            ((inner, (left, top)), Some((inner.width, theme.name, canvas)));
    }

    fn style_at(&self, offset: usize, expression: &Range<usize>, theme: &Theme) -> Style {
        let ground = if expression.contains(&offset) && theme.abilities.has_colour {
            theme.selection
        } else {
            Style::new()
        };
        let (Some(index), Some(chosen)) = (self.name_at(offset), self.selected()) else {
            return ground;
        };
        let Occurrence { name, usage } = self.names[index];
        let is_linked =
            usage.variable() == chosen.usage.variable() && name.symbol == chosen.name.symbol;
        match usage {
            _ if self.captured.as_ref().is_some_and(|range| range.contains(&offset)) => {
                theme.error_mark
            }
            _ if index == self.selected => theme.redex.bold(),
            Use::Binding(_) if is_linked => theme.produced,
            _ if is_linked => theme.produced.not_bold(),
            Use::Free => ground.patch(theme.warning).underlined(),
            Use::Binding(_) => ground.bold(),
            _ => ground,
        }
    }

    fn facts(&self, expression: Option<NodeId>, theme: &Theme) -> Vec<Row> {
        let (tree, Some(chosen), Some(expression)) =
            (self.loaded.tree(), self.selected(), expression)
        else {
            return vec![paint::row("This program has no variables.", theme.faint)];
        };
        let about = match chosen.usage.variable() {
            None => " is free: nothing binds it".into(),
            Some(variable) => {
                let uses = text::counted(
                    self.names.iter().filter(|each| each.usage == Use::Bound(variable)).count(),
                    "use",
                );
                let at = tree.sources.position(tree.variables[variable].name.span);
                match chosen.usage {
                    Use::Binding(_) => format!(" is bound here, and has {uses}"),
                    _ => {
                        format!(" refers to the binder at {}:{}, which has {uses}", at.line, at.col)
                    }
                }
            }
        };
        let (free, bound) = self.loaded.survey(|survey| survey.free_and_bound([expression]));
        let set = |names: Names| format!("{{{}}}", Vec::from_iter(names).join(", "));
        vec![
            Line::from(vec![
                span(chosen.name.symbol.as_str(), theme.redex),
                span(about, Style::new()),
            ]),
            Line::from(vec![
                span("in ", theme.faint),
                span(
                    text::one_line(tree.sources.text(tree.nodes[expression].span), 200),
                    Style::new(),
                ),
            ]),
            Line::from(vec![
                span("free ", theme.faint),
                span(set(free), theme.warning),
                span("   bound ", theme.faint),
                span(set(bound), theme.strong),
            ]),
        ]
    }
}
