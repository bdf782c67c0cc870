//! Pointing at things: the source's cursor, selections, and the mouse.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::{App, Notice, Overlay, View};
use crate::debugger::{Command, Reply, Spot, expression_on_line};
use crate::syntax::{FileId, NodeId, Tree};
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
    fn cursor(&mut self) -> Cursor {
        let (subject, sources) = (self.subject(), &self.runs.main.viewer.loaded.tree().sources);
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

    fn node_at(&mut self, cursor: Cursor) -> Option<NodeId> {
        let node = cursor.node.or_else(|| {
            expression_on_line(self.runs.main.viewer.loaded.tree(), cursor.file, cursor.line)
        });
        if node.is_none() {
            self.notice = Notice::Problem(format!("no expression starts at line {}", cursor.line));
        }
        node
    }

    pub(super) fn spot_at_cursor(&mut self) -> Option<Spot> {
        let cursor = self.cursor();
        self.node_at(cursor).map(|node| Spot::at(self.runs.main.viewer.loaded.tree(), node))
    }

    pub(super) fn toggle_breakpoint(&mut self) {
        let cursor = self.cursor();
        self.toggle_breakpoint_at(cursor);
    }

    fn toggle_breakpoint_at(&mut self, cursor: Cursor) {
        let Some(node) = self.node_at(cursor) else { return };
        let there = if cursor.node.is_some() {
            vec![node]
        } else {
            starts_on_line(self.runs.main.viewer.loaded.tree(), cursor)
        };
        if let Reply::Status(status) =
            self.runs.main.toggle_breakpoint(node, |chosen| there.contains(&chosen))
        {
            self.notice = Notice::Status(status);
        }
    }

    pub(super) fn move_selection(&mut self, change: isize, host: &mut dyn Host) {
        match (&mut self.view, self.panes.focus) {
            (View::Diagram { scroll, .. }, _) => *scroll += change * WHEEL_ROWS,
            (_, Pane::Source) => {
                let cursor = self.cursor();
                let last =
                    self.runs.main.viewer.loaded.tree().sources.file(cursor.file).line_count();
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
                self.execute(if change > 0 { Command::Up(1) } else { Command::Down(1) }, host)
            }
            (_, pane) => *self.panes.scroll.entry(pane).or_default() += change,
        }
    }

    pub(super) fn move_sideways(&mut self, change: isize) {
        if let View::Diagram { left, .. } = &mut self.view {
            return *left = left.saturating_add_signed(change * SIDEWAYS_COLUMNS);
        }
        let cursor = self.cursor();
        let nodes = starts_on_line(self.runs.main.viewer.loaded.tree(), cursor);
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
                let now = self.runs.main.level();
                self.panes.focus = Pane::Stack;
                self.execute(
                    if level > now {
                        Command::Up((level - now) as u64)
                    } else {
                        Command::Down((now - level) as u64)
                    },
                    host,
                );
            }
            (_, Some((_, Hit::Pane(pane))), _) => self.panes.focus = pane,
            (_, None, _) => {}
        }
    }

    /// Puts the cursor at the nearest expression that starts at or before a column.
    fn click_source(&mut self, line: usize, column: usize) {
        let cursor = Cursor { line, node: None, ..self.cursor() };
        let tree = self.runs.main.viewer.loaded.tree();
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
        let (model, cell) = (self.runs.main.model(), x - track.x);
        let mut hits = self.runs.main.breakpoints().iter().flat_map(|each| each.hits.values());
        match hits
            .find(|clock| bars::cell_of_step(clock.steps(model), extent, track) == cell)
            .copied()
        {
            Some(clock) => self.with_progress(host, |runs, pace| {
                runs.moving(pace, |main, _| Ok(main.go_to_hit(clock)))
            }),
            None => {
                let step =
                    (u128::from(cell) * u128::from(extent)).div_ceil(u128::from(track.width - 1));
                self.execute(Command::Goto(step as u64), host);
            }
        }
    }
}
