//! The scope view: a contour around each scope of the source, and links between names.

mod outline;

use std::ops::Range;

use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::style::Style;
use ratatui::text::Line;

use super::bars::hints::Hint;
use super::border::{Border, Focus};
use super::canvas::Canvas;
use super::keys::Key;
use super::paint::{self, Corner, Row, span};
use super::request::{KeyUse, Request};
use super::sheet::Sheet;
use super::theme::Theme;
use crate::debugger::Direction;
use crate::lang::Loaded;
use crate::syntax::occurrences::{Names, Occurrence, Use};
use crate::syntax::{Diagnostic, FileId, NodeId, text};

pub struct Contours {
    loaded: Loaded,
    names: Vec<Occurrence>,
    selected: usize,
    /// How many expressions out from the name the selected expression is.
    widening: usize,
    /// The reference that a refused renaming would have captured.
    captured: Option<Range<usize>>,
    scroll: isize,
    drawing: Option<Drawing>,
    /// Where the drawing was last shown, and which part of it.
    area: Rect,
    corner: Corner,
}

/// The source with its contours, kept while the width and the theme stay the same.
struct Drawing {
    width: u16,
    theme: &'static str,
    canvas: Canvas,
}

impl Contours {
    /// Opens the view with the first name at or after byte `near` selected.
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
            area: Rect::ZERO,
            corner: Corner::default(),
        }
    }

    fn selected(&self) -> Option<&Occurrence> {
        self.names.get(self.selected)
    }

    /// The byte at which the selected name starts.
    pub fn selected_offset(&self) -> Option<usize> {
        Some(self.selected()?.name.span.range().start)
    }

    fn select(&mut self, index: usize) {
        self.selected = index.min(self.names.len().saturating_sub(1));
        self.widening = 0;
        self.scroll = 0;
        self.captured = None;
    }

    /// Marks the reference that a refused renaming would have captured.
    pub fn mark_refusal(&mut self, refusal: &Diagnostic) {
        self.captured = refusal.place.as_ref().map(|(_, range)| range.clone());
    }

    pub fn scroll_by(&mut self, rows: isize) {
        self.scroll += rows;
    }

    pub fn key(&mut self, key: Key) -> KeyUse {
        let page = self.area.height as isize;
        match key {
            Key::Left | Key::Char('h') | Key::ShiftTab => {
                self.select(self.selected.saturating_sub(1))
            }
            Key::Right | Key::Char('l' | ' ') | Key::Tab => self.select(self.selected + 1),
            Key::Home => self.select(0),
            Key::End => self.select(usize::MAX),
            Key::Up => self.select(self.on_another_line(Direction::Backward)),
            Key::Down => self.select(self.on_another_line(Direction::Forward)),
            Key::PageUp => self.scroll_by(-page),
            Key::PageDown => self.scroll_by(page),
            Key::Char('+' | '=') => {
                let widest = self.enclosing().len().saturating_sub(1);
                self.widening = (self.widening + 1).min(widest);
            }
            Key::Char('-') => self.widening = self.widening.saturating_sub(1),
            Key::Char('r') if let Some(Occurrence { name, .. }) = self.selected() => {
                let offset = name.span.range().start;
                return KeyUse::Asks(Request::AskForNewName { offset, old: name.symbol });
            }
            _ => return KeyUse::Ignored,
        }
        KeyUse::Used
    }

    pub fn hints(&self) -> Vec<Hint> {
        vec![
            Hint::keys(&[Key::Left, Key::Right, Key::Up, Key::Down], "choose a name"),
            Hint::key(Key::Char('+'), "wider"),
            Hint::key(Key::Char('-'), "narrower"),
            Hint::key(Key::Char('r'), "rename"),
            Hint::key(Key::Esc, "back"),
            Hint::command("help", "help"),
        ]
    }

    /// The name nearest to the selected one's column on the next line that has any.
    fn on_another_line(&self, direction: Direction) -> usize {
        if self.names.is_empty() {
            return 0;
        }
        let position =
            |index: usize| self.loaded.tree().sources.position(self.names[index].name.span);
        let here = position(self.selected);
        let mut others: Box<dyn Iterator<Item = usize>> = match direction {
            Direction::Forward => Box::new(self.selected..self.names.len()),
            Direction::Backward => Box::new((0..self.selected).rev()),
        };
        let Some(first) = others.find(|&index| position(index).line != here.line) else {
            return self.selected;
        };
        let same_line = others.take_while(|&index| position(index).line == position(first).line);
        let distance = |&index: &usize| position(index).col.abs_diff(here.col);
        same_line.chain([first]).min_by_key(distance).unwrap_or(first)
    }

    pub fn click(&mut self, at: Position) {
        if let Some(offset) = self.offset_drawn_at(at)
            && let Some(index) = self.name_at(offset)
        {
            self.select(index);
        }
    }

    fn offset_drawn_at(&self, at: Position) -> Option<usize> {
        if !self.area.contains(at) {
            return None;
        }
        let row = self.corner.top + usize::from(at.y - self.area.y);
        let column = self.corner.left + usize::from(at.x - self.area.x);
        self.drawing.as_ref()?.canvas.rows.get(row)?.get(column)?.offset
    }

    fn name_at(&self, offset: usize) -> Option<usize> {
        let index = self.names.partition_point(|each| each.name.span.range().end <= offset);
        let is_within = self.names.get(index)?.name.span.range().contains(&offset);
        is_within.then_some(index)
    }

    /// The expressions around the selected name, innermost first.
    fn enclosing(&self) -> Vec<NodeId> {
        let Some(chosen) = self.selected() else { return vec![] };
        let tree = self.loaded.tree();
        let is_around = |&id: &NodeId| {
            tree.nodes[id].is_written() && tree.nodes[id].span.covers(chosen.name.span)
        };
        let mut nodes: Vec<_> = tree.walk().filter(is_around).collect();
        nodes.dedup_by_key(|&mut id| tree.nodes[id].span);
        // The name by itself says nothing about scope, so it counts only if nothing is around it.
        if nodes.len() > 1 {
            nodes.pop_if(|&mut id| tree.nodes[id].children.is_empty());
        }
        nodes.into_iter().rev().collect()
    }

    pub fn draw(&mut self, cells: &mut Sheet, area: Rect, theme: &Theme) {
        let expression = self.enclosing().get(self.widening).copied();
        let facts = self.facts(expression, theme);
        let height = (facts.len() as u16 + 2).min(area.height / 2);
        let [picture, below] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(height)]).areas(area);
        let inside = Border::draw(cells, below, "Selected", Focus::Elsewhere, theme).inner;
        paint::draw_rows(cells, inside, &facts);
        facts.iter().for_each(|fact| cells.say(fact));

        let border = Border::draw(cells, picture, "Scope", Focus::Here, theme);
        let inner = border.inner;
        let drawing = match self.drawing.take() {
            Some(drawing) if drawing.width == inner.width && drawing.theme == theme.name => drawing,
            _ => {
                let canvas = outline::draw(self.loaded.tree(), inner.width.into(), theme);
                Drawing { width: inner.width, theme: theme.name, canvas }
            }
        };
        let canvas = &drawing.canvas;
        self.area = inner;
        self.scroll_to_selection(canvas);
        let extent = expression.map_or(0..0, |id| self.loaded.tree().nodes[id].span.range());
        canvas.show(cells, inner, self.corner, |offset| self.style_at(offset, &extent, theme));
        border.mark_overflow(cells, self.corner.top, canvas.rows.len(), theme);
        self.drawing = Some(drawing);
    }

    fn scroll_to_selection(&mut self, canvas: &Canvas) {
        const ROOM_FOR_NAME: usize = 8;
        let width = usize::from(self.area.width);
        let height = usize::from(self.area.height);
        // With no name to show, or one beyond what is drawn, the view starts at the top left.
        let (x, y) =
            self.selected_offset().and_then(|offset| canvas.find(offset)).unwrap_or((0, 0));
        self.corner = Corner {
            left: if x + ROOM_FOR_NAME > width { x.saturating_sub(width / 2) } else { 0 },
            top: paint::window(canvas.rows.len(), height, y..y + 2, &mut self.scroll),
        };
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
        let (Some(chosen), Some(expression)) = (self.selected(), expression) else {
            return vec![paint::row("This program has no variables.", theme.faint)];
        };
        let tree = self.loaded.tree();
        let about = match chosen.usage.variable() {
            None => " is free: nothing binds it".into(),
            Some(variable) => {
                let uses = self.names.iter().filter(|each| each.usage == Use::Bound(variable));
                let uses = text::counted(uses.count(), "use");
                let at = tree.sources.position(tree.variables[variable].name.span);
                let (line, col) = (at.line, at.col);
                match chosen.usage {
                    Use::Binding(_) => format!(" is bound here, and has {uses}"),
                    _ => format!(" refers to the binder at {line}:{col}, which has {uses}"),
                }
            }
        };
        let (free, bound) = self.loaded.survey(|survey| survey.free_and_bound([expression]));
        let set = |names: Names| format!("{{{}}}", Vec::from_iter(names).join(", "));
        let name = span(chosen.name.symbol.as_str(), theme.redex);
        let code = text::one_line(tree.sources.text(tree.nodes[expression].span), 200);
        vec![
            Line::from(vec![name, span(about, Style::new())]),
            Line::from(vec![span("in ", theme.faint), span(code, Style::new())]),
            Line::from(vec![
                span("free ", theme.faint),
                span(set(free), theme.warning),
                span("   bound ", theme.faint),
                span(set(bound), theme.strong),
            ]),
        ]
    }
}
