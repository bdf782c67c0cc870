//! A large value, as a tree of its parts that fold and unfold.
//!
//! ```text
//! ▶ ▾ (make-game (make-snake "up" (list …
//!     ▾ snake  (make-snake "up" (list …
//!         direction  "up"
//!       ▸ segments  (list (make-posn 1 2) …
//!       score  3
//! ```

use foldhash::HashSet;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use super::pager::Pager;
use super::response::Response;
use crate::tui::bars::hints::Hint;
use crate::tui::border::{Border, Focus};
use crate::tui::keys::Key;
use crate::tui::menu::Menu;
use crate::tui::paint::{Row, span};
use crate::tui::sheet::Sheet;
use crate::tui::theme::Theme;
use crate::view::{ValueNode, ValueTree};

pub struct ValueView {
    title: String,
    nodes: Vec<ValueNode>,
    unfolded: HashSet<usize>,
    /// The nodes that have a row, each with its depth. The menu selects among these.
    rows: Vec<(usize, usize)>,
    menu: Menu,
    /// The value as the program would print it, and whether that is shown in place of the tree.
    text: Pager,
    shows_text: bool,
    screen: Rect,
}

impl ValueView {
    pub fn new(title: String, text: String, ValueTree(nodes): ValueTree) -> ValueView {
        // A flat list of short items would take a row for each, and is better read as text.
        const LONGEST_ITEM: usize = 12;
        let shows_text = nodes[1..].iter().all(|node| node.text.len() <= LONGEST_ITEM);
        let mut view = ValueView {
            text: Pager::text(&title, &text),
            title,
            nodes,
            unfolded: HashSet::from_iter([0]),
            rows: vec![],
            menu: Menu::new(0, 0),
            shows_text,
            screen: Rect::default(),
        };
        view.list_rows();
        view
    }

    fn list_rows(&mut self) {
        self.rows.clear();
        let mut pending = vec![(0, 0)];
        while let Some((node, depth)) = pending.pop() {
            self.rows.push((node, depth));
            if self.unfolded.contains(&node) {
                pending.extend(self.nodes[node].parts.clone().rev().map(|part| (part, depth + 1)));
            }
        }
        self.menu = Menu::new(self.rows.len(), self.menu.selected);
    }

    fn toggle_fold(&mut self) {
        let (node, _) = self.rows[self.menu.selected];
        if !self.unfolded.remove(&node) && !self.nodes[node].parts.is_empty() {
            self.unfolded.insert(node);
        }
        self.list_rows();
    }

    pub fn key(&mut self, key: Key) -> Response {
        let (node, depth) = self.rows[self.menu.selected];
        let is_unfolded = self.unfolded.contains(&node);
        match key {
            Key::Tab => self.shows_text = !self.shows_text,
            _ if self.shows_text => return self.text.key(key, self.screen),
            _ if let Some(change) = Menu::motion_of(key) => self.menu.move_selection(change),
            Key::Enter => self.toggle_fold(),
            Key::Right | Key::Char('l') if is_unfolded => self.menu.move_selection(1),
            Key::Right | Key::Char('l') => self.toggle_fold(),
            Key::Left | Key::Char('h') if is_unfolded => self.toggle_fold(),
            Key::Left | Key::Char('h') => {
                let above = &self.rows[..self.menu.selected];
                self.menu.selected = above.iter().rposition(|&(_, it)| it < depth).unwrap_or(0);
            }
            _ => return Response::Close,
        }
        Response::Stay
    }

    pub fn click(&mut self, at: Position) -> Response {
        if !self.shows_text && self.menu.click(at) {
            self.toggle_fold();
        }
        Response::Stay
    }

    pub fn wheel(&mut self, rows: isize) {
        if self.shows_text { self.text.scroll_by(rows) } else { self.menu.wheel(rows) }
    }

    pub fn draw(&mut self, cells: &mut Sheet, area: Rect, theme: &Theme) {
        self.screen = cells.area;
        if self.shows_text {
            return self.text.draw(cells, area, theme);
        }
        let border = Border::draw(cells, area, &self.title, Focus::Here, theme);
        let deepest = usize::from(border.inner.width) / 4;
        let row = |(index, &(node, depth)): (usize, &(usize, usize))| {
            let ValueNode { label, text, parts } = &self.nodes[node];
            let is_selected = index == self.menu.selected;
            let (triangle, style) = match self.unfolded.contains(&node) {
                true => ("▾ ", theme.faint),
                false => (if parts.is_empty() { "  " } else { "▸ " }, Style::new()),
            };
            let row = Row::from(vec![
                span(if is_selected { "▶ " } else { "  " }, theme.strong),
                span("  ".repeat(depth.min(deepest)) + triangle, theme.accent),
                span(
                    if label.is_empty() { String::new() } else { format!("{label}  ") },
                    theme.accent,
                ),
                span(text.clone(), if is_selected { theme.selection } else { style }),
            ]);
            (row, Some(index))
        };
        let rows = Vec::from_iter(self.rows.iter().enumerate().map(row));
        self.menu.draw(cells, border, &rows, theme);
    }

    pub fn hints(&self) -> Vec<Hint> {
        let mut hints = match self.shows_text {
            true => self.text.hints(),
            false => vec![
                Hint::keys(&[Key::Up, Key::Down], "choose"),
                Hint::key(Key::Right, "unfold"),
                Hint::key(Key::Left, "fold"),
                Hint::key(Key::Esc, "close"),
            ],
        };
        hints.insert(
            hints.len() - 1,
            Hint::key(Key::Tab, if self.shows_text { "as a tree" } else { "as text" }),
        );
        hints
    }
}
