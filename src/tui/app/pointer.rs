//! Pointing at things: the source's cursor, selections, and the mouse.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::{App, Notice, Overlay, View};
use crate::debugger::{CodeLocation, expression_on_line};
use crate::syntax::{Diagnostic, FileId, NodeId, Tree};
use crate::tui::editor::offset_at_column;
use crate::tui::host::Host;
use crate::tui::paint::glyphs;
use crate::tui::panes::{Cursor, Hit, Pane, bars};

const WHEEL_ROWS: isize = 3;
const SIDEWAYS_COLUMNS: isize = 8;

/// The outermost expression at each place on the cursor's line where one starts, from the left.
fn starts_on_line(tree: &Tree, cursor: Cursor) -> Vec<NodeId> {
    let line = tree.sources.file(cursor.file).line_range(cursor.line).unwrap_or_default();
    let is_here = |&id: &NodeId| {
        let node = &tree.nodes[id];
        node.is_written()
            && node.span.file == cursor.file
            && line.contains(&node.span.range().start)
    };
    let mut nodes: Vec<_> = tree.walk().filter(is_here).collect();
    nodes.sort_by_key(|&id| tree.nodes[id].span.start);
    nodes.dedup_by_key(|&mut id| tree.nodes[id].span.start);
    nodes
}

impl App {
    /// The cursor, which starts on the line of the redex.
    pub(super) fn cursor(&mut self) -> Cursor {
        let (subject, sources) = (self.subject(), &self.session.main.tree().sources);
        let (file, line) =
            subject.map_or((FileId::MAIN, 1), |span| (span.file, sources.position(span).line));
        let shown =
            self.panes.cursor.filter(|cursor| self.panes.follows_cursor || cursor.file == file);
        shown.unwrap_or(Cursor { file, line, node: None })
    }

    fn set_cursor(&mut self, cursor: Cursor) {
        (self.panes.cursor, self.panes.follows_cursor, self.panes.focus) =
            (Some(cursor), true, Pane::Source);
        self.panes.scroll.remove(&Pane::Source);
    }

    pub(super) fn location_at(&self, cursor: Cursor) -> Result<CodeLocation, Diagnostic> {
        let tree = self.session.main.tree();
        match cursor.node.or_else(|| expression_on_line(tree, cursor.file, cursor.line)) {
            Some(node) => Ok(CodeLocation::of(tree, node)),
            None => {
                Err(Diagnostic::invalid(format!("no expression starts at line {}", cursor.line)))
            }
        }
    }

    pub(super) fn toggle_breakpoint_at(&mut self, cursor: Cursor) {
        let location = match self.location_at(cursor) {
            Ok(location) => location,
            Err(error) => return self.complain(&error),
        };
        let tree = self.session.main.tree();
        let nearby = match cursor.node {
            Some(node) => vec![node],
            None => starts_on_line(tree, cursor),
        };
        let status = self.session.breakpoints.toggle(tree, location, &nearby);
        self.notice = Notice::Status(status.to_string());
    }

    pub(super) fn move_selection(&mut self, change: isize) {
        match (&mut self.view, self.panes.focus) {
            (View::Diagram { scroll, .. }, _) => *scroll += change * WHEEL_ROWS,
            (_, Pane::Source) => {
                let cursor = self.cursor();
                let last = self.session.main.tree().sources.file(cursor.file).line_count();
                self.set_cursor(Cursor {
                    line: cursor.line.saturating_add_signed(change).clamp(1, last),
                    node: None,
                    ..cursor
                });
            }
            (_, Pane::Environment) => {
                let count: usize =
                    self.scenes().main.chain.iter().map(|frame| frame.bindings.len()).sum();
                self.panes.binding =
                    self.panes.binding.saturating_add_signed(change).min(count.saturating_sub(1));
            }
            (_, Pane::Stack) => {
                self.select_call(self.session.main.level().saturating_add_signed(change))
            }
            (_, pane) => *self.panes.scroll.entry(pane).or_default() += change,
        }
    }

    pub(super) fn move_sideways(&mut self, change: isize) {
        if let View::Diagram { left, .. } = &mut self.view {
            return *left = left.saturating_add_signed(change * SIDEWAYS_COLUMNS);
        }
        let cursor = self.cursor();
        let nodes = starts_on_line(self.session.main.tree(), cursor);
        let index = nodes
            .iter()
            .position(|&node| Some(node) == cursor.node)
            .map_or(0, |index| index.saturating_add_signed(change));
        match nodes.get(index) {
            Some(&node) => self.set_cursor(Cursor { node: Some(node), ..cursor }),
            None => self.panes.sideways += change * SIDEWAYS_COLUMNS,
        }
    }

    pub(super) fn mouse(&mut self, mouse: MouseEvent, host: &mut dyn Host) {
        let at = Position::new(mouse.column, mouse.row);
        match mouse.kind {
            MouseEventKind::ScrollUp => self.wheel(at, -WHEEL_ROWS),
            MouseEventKind::ScrollDown => self.wheel(at, WHEEL_ROWS),
            MouseEventKind::Down(MouseButton::Left) | MouseEventKind::Drag(MouseButton::Left)
                if self.overlay.is_none() =>
            {
                self.notice = Notice::None;
                self.click(at, mouse.kind == MouseEventKind::Drag(MouseButton::Left), host);
            }
            _ => {}
        }
    }

    fn wheel(&mut self, at: Position, rows: isize) {
        let pane = self
            .panes
            .hits_at(at)
            .find_map(|(_, hit)| if let Hit::Pane(pane) = hit { Some(pane) } else { None });
        match (&mut self.overlay, &mut self.view, pane, &mut self.document) {
            (Some(Overlay::Pager(pager)), ..) => pager.scroll += rows,
            (_, View::Editor, _, Some(document)) => {
                self.editor.move_lines(&mut document.buffer, rows)
            }
            (_, _, Some(pane), _) => *self.panes.scroll.entry(pane).or_default() += rows,
            (_, View::Diagram { scroll, .. }, ..) => *scroll += rows,
            (_, View::Contours(contours), ..) => contours.scroll += rows,
            _ => {}
        }
    }

    fn click(&mut self, at: Position, is_drag: bool, host: &mut dyn Host) {
        let hit = self.panes.hits_at(at).next();
        match (&mut self.view, hit, &mut self.document) {
            (View::Editor, Some((area, Hit::Line(line, left))), Some(document)) => {
                let buffer = &mut document.buffer;
                buffer.anchor = is_drag.then(|| buffer.anchor.unwrap_or(buffer.cursor));
                buffer.cursor =
                    offset_at_column(buffer, line - 1, left + usize::from(at.x - area.x));
                buffer.end_step();
            }
            (View::Editor, ..) => {}
            _ if self.broken.is_some() => {}
            (_, Some((area, Hit::Timeline)), _) => self.click_timeline(area, at.x, host),
            _ if is_drag => {}
            (View::Contours(contours), ..) => contours.click(at),
            (_, Some((_, Hit::Gutter(line))), _) => {
                let cursor = Cursor { line, node: None, ..self.cursor() };
                self.toggle_breakpoint_at(cursor);
            }
            (_, Some((area, Hit::Line(line, left))), _) => {
                self.click_source(line, left + usize::from(at.x - area.x))
            }
            (_, Some((_, Hit::Binding(index))), _) => {
                let is_again = (self.panes.focus, self.panes.binding) == (Pane::Environment, index);
                (self.panes.focus, self.panes.binding) = (Pane::Environment, index);
                if is_again {
                    self.run_line("open", host);
                }
            }
            (_, Some((_, Hit::Level(level))), _) => {
                self.panes.focus = Pane::Stack;
                self.select_call(level);
            }
            (_, Some((_, Hit::Pane(pane))), _) => self.panes.focus = pane,
            (_, None, _) => {}
        }
    }

    /// Puts the cursor at the nearest expression that starts at or before a column.
    fn click_source(&mut self, line: usize, column: usize) {
        let cursor = Cursor { line, node: None, ..self.cursor() };
        let tree = self.session.main.tree();
        let file = tree.sources.file(cursor.file);
        let Some(range) = file.line_range(line) else { return };
        let offset = glyphs(&file.text[range.clone()], 0)
            .find(|glyph| glyph.column + glyph.width > column)
            .map(|glyph| range.start + glyph.offset);
        let is_before = |&node: &NodeId| {
            offset.is_some_and(|offset| tree.nodes[node].span.range().start <= offset)
        };
        let node = starts_on_line(tree, cursor).into_iter().rfind(is_before);
        // What was clicked is in view already, so the pane must not move under the pointer.
        (self.panes.cursor, self.panes.focus) = (Some(Cursor { node, ..cursor }), Pane::Source);
    }

    /// Jumps to a breakpoint's hit if one is marked there, and else to the step of that place.
    fn click_timeline(&mut self, track: Rect, x: u16, host: &mut dyn Host) {
        let extent = self.sights().into_iter().map(bars::extent).max().unwrap_or(0);
        let (model, cell) = (self.session.main.model(), x - track.x);
        let mut hits = self.session.breakpoints.all().iter().flat_map(|each| each.hits());
        let marked =
            hits.find(|clock| bars::cell_of_step(clock.steps(model), extent, track) == cell);
        drop(hits);
        match marked {
            Some(clock) => {
                self.travel(host, |session, keep_going| session.go_to_hit(clock, keep_going))
            }
            None => {
                let step =
                    (u128::from(cell) * u128::from(extent)).div_ceil(u128::from(track.width - 1));
                self.travel(host, |session, keep_going| {
                    session.go_to_step(step as u64, keep_going)
                });
            }
        }
    }
}
