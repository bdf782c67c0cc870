//! The tree of calls on screen.
//!
//! ```text
//!   ▾ (fib 3)
//!   │ ▸ (fib 2) → 1
//! ▶ │   (fib 1)
//! ```

use web_time::{Duration, Instant};

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use super::bars::hints::Hint;
use super::border::{Border, Focus};
use super::keys::Key;
use super::paint::{self, span, width};
use super::request::{KeyUse, Request};
use super::scenes::{Shown, ShownRuns};
use super::sheet::Sheet;
use crate::debugger::call_tree::{CallTree, Fold, Row, RowKind};
use crate::debugger::{NO_CALLS, Session};
use crate::machine::Clock;
use crate::syntax::text::{counted, cut};
use crate::view::call_listing::Call;

/// How long the tree is built for at a time, between drawings and checks for a key.
const TIME_A_TURN: Duration = Duration::from_millis(4);
const MARK_WIDTH: usize = 2;
const INDENT_WIDTH: usize = 2;

#[derive(Default)]
pub struct CallsView {
    tree: CallTree,
    /// The row that the user has selected. With `None`, the current call is selected.
    chosen: Option<RowKind>,
    /// Whether Enter has just asked to move the run, in which case the move keeps `chosen`.
    is_travelling: bool,
    /// What was last drawn: the rows, their area, the first row in view and the run's moment.
    rows: Vec<Row>,
    window: Rect,
    top: usize,
    place: Clock,
}

impl CallsView {
    /// Builds the tree for up to `TIME_A_TURN`, and says whether there was anything to build.
    pub fn work(&mut self, Session { main, selection, .. }: &mut Session) -> bool {
        let start = Instant::now();
        let had_work = self.tree.work(main, selection);
        while had_work && start.elapsed() < TIME_A_TURN && self.tree.work(main, selection) {}
        had_work
    }

    pub fn follow_step(&mut self) {
        if !std::mem::take(&mut self.is_travelling) {
            self.chosen = None;
        }
    }

    fn selected(&self) -> Option<usize> {
        let position = |subject| self.rows.iter().position(|row| row.subject == subject);
        let has_begun = |row: &Row| {
            row.indent == 0
                && row.call.as_ref().is_some_and(|call| call.began.ticks <= self.place.ticks)
        };
        let current = self.tree.current().map(RowKind::Call);
        let wanted = self.chosen.and_then(position).or_else(|| current.and_then(position));
        wanted
            .or_else(|| self.rows.iter().rposition(has_begun))
            .or((!self.rows.is_empty()).then_some(0))
    }

    pub fn move_selection(&mut self, change: isize) {
        if let Some(selected) = self.selected() {
            let index = selected.saturating_add_signed(change).min(self.rows.len() - 1);
            self.chosen = Some(self.rows[index].subject);
        }
    }

    pub fn key(&mut self, key: Key) -> KeyUse {
        let Some(index) = self.selected() else { return KeyUse::Ignored };
        let Row { subject, parent, fold, .. } = self.rows[index];
        match (key, subject) {
            (Key::Up, _) => self.move_selection(-1),
            (Key::Down, _) => self.move_selection(1),
            (Key::Char('h'), RowKind::Call(call)) if fold == Some(Fold::Unfolded) => {
                self.chosen = Some(subject);
                self.tree.set_fold(call, Fold::Folded);
            }
            (Key::Char('h'), _) => self.chosen = parent.map(RowKind::Call).or(self.chosen),
            (Key::Char('l'), RowKind::Call(call)) => self.tree.set_fold(call, Fold::Unfolded),
            (Key::Char('l') | Key::Enter, _) => {
                return self.open(index).map_or(KeyUse::Used, KeyUse::Asks);
            }
            _ => return KeyUse::Ignored,
        }
        KeyUse::Used
    }

    /// Goes to the start of a row's call or, from there, to its end.
    fn open(&mut self, index: usize) -> Option<Request> {
        let Row { subject, ref call, .. } = self.rows[index];
        match subject {
            RowKind::Call(_) | RowKind::Unknown(_) => self.chosen = Some(subject),
            RowKind::Earlier(parent) => {
                self.tree.show_earlier(parent);
                self.chosen = Some(RowKind::Call(parent));
            }
            RowKind::Later(parent) => {
                self.tree.show_later(parent);
                self.chosen = self.rows.get(index.checked_sub(1)?).map(|row| row.subject);
            }
        }
        let Call { began, ending, .. } = call.as_ref()?;
        self.is_travelling = true;
        Some(match ending {
            _ if self.place != *began => Request::GoToMoment(*began),
            Some(ending) => Request::GoToMoment(ending.at),
            None => Request::RunLine("finish".into()),
        })
    }

    /// A click on a triangle folds or unfolds. Any other selects, and a second goes to the call.
    pub fn click(&mut self, at: Position) -> Option<Request> {
        let index = self.top + usize::from(at.y.checked_sub(self.window.y)?);
        let row = self.rows.get(index).filter(|_| self.window.contains(at))?;
        let is_on_triangle =
            usize::from(at.x - self.window.x) == MARK_WIDTH + INDENT_WIDTH * self.indent_of(row);
        match (row.subject, row.fold) {
            (RowKind::Call(call), Some(Fold::Folded)) if is_on_triangle => {
                self.tree.set_fold(call, Fold::Unfolded)
            }
            (RowKind::Call(call), Some(Fold::Unfolded)) if is_on_triangle => {
                self.tree.set_fold(call, Fold::Folded)
            }
            _ if self.selected() == Some(index) => return self.open(index),
            _ => {}
        }
        self.chosen = Some(row.subject);
        None
    }

    /// A row's level of indentation, capped so that a deep row still has room for its text.
    fn indent_of(&self, row: &Row) -> usize {
        row.indent.min(usize::from(self.window.width) * 2 / 3 / INDENT_WIDTH)
    }

    pub fn draw(&mut self, cells: &mut Sheet, area: Rect, runs: ShownRuns) {
        let shown = runs.main;
        let theme = shown.theme;
        let mut title: String = match self.tree.levels_above {
            0 => "Tree of calls".into(),
            above => format!("Tree of calls, inside {}", counted(above, "other")),
        };
        if runs.second.is_some() {
            title += &format!(" · only the run with {}", shown.run.loaded().settings_in_words());
        }
        let border = Border::draw(cells, area, &title, Focus::Here, theme);
        self.window = border.inner;
        self.rows = self.tree.rows();
        self.place = shown.run.place();
        let Some(selected) = self.selected() else {
            return paint::draw(cells, self.window, &paint::row(NO_CALLS, theme.faint));
        };

        // The view moves only when it has to, and keeps a row beyond the selected one in sight.
        let height = usize::from(self.window.height);
        let margin = usize::from(height > 4);
        let lowest = (selected + margin + 1).saturating_sub(height);
        self.top = self.top.min(selected.saturating_sub(margin)).max(lowest);
        self.top = self.top.min(self.rows.len().saturating_sub(height));
        let in_view = self.rows.iter().enumerate().skip(self.top);
        for (line, (index, row)) in self.window.rows().zip(in_view) {
            let styled = self.styled(row, index == selected, shown);
            paint::draw(cells, line, &styled);
            if index == selected {
                cells.say(styled);
            }
        }
        border.mark_overflow(cells, self.top, self.rows.len(), theme);
    }

    fn styled(&self, row: &Row, is_selected: bool, shown: Shown) -> paint::Row {
        let theme = shown.theme;
        let is_current = self.tree.current().map(RowKind::Call) == Some(row.subject);
        let triangle = match row.fold {
            Some(Fold::Folded) => "▸ ",
            Some(Fold::Unfolded) => "▾ ",
            None => "  ",
        };
        let mut line = paint::Row::from(vec![
            span(if is_current { "▶ " } else { "  " }, theme.strong),
            span("│ ".repeat(self.indent_of(row)), theme.border),
            span(triangle, theme.accent),
        ]);
        let selection = if is_selected { theme.selection } else { Style::new() };
        let (RowKind::Call(id), Some(call)) = (row.subject, &row.call) else {
            let words = match row.subject {
                RowKind::Earlier(_) => "… earlier calls",
                RowKind::Later(_) => "… more calls",
                RowKind::Unknown(_) | RowKind::Call(_) => "…",
            };
            line.push_span(span(words, theme.faint.patch(selection)));
            return line;
        };

        let style = if self.tree.is_waiting(id) {
            theme.strong
        } else if call.began.ticks > self.place.ticks {
            theme.faint
        } else {
            Style::new()
        };
        // A value shows once the user has seen its return. In predict mode, going back hides it.
        let known_until =
            if shown.is_predicting { self.place.ticks } else { shown.run.furthest_tick() };
        let ending = call.ending.as_deref().filter(|ending| ending.at.ticks <= known_until);
        let outcome = match ending.map(|ending| ending.value.as_deref()) {
            None | Some(Some("")) => span("", Style::new()),
            Some(Some(value)) => span(format!(" → {value}"), theme.literal),
            Some(None) => span(" did not return", theme.warning),
        };
        line.push_span(span(call.mark(), theme.faint));
        let room = usize::from(self.window.width).saturating_sub(line.width());
        let room_for_call = room.saturating_sub(width(&outcome.content)).max(room * 2 / 3);
        let text = if width(&call.text) > room_for_call {
            cut(&call.text, room_for_call.saturating_sub(1))
        } else {
            call.text.as_str().into()
        };
        line.push_span(span(text.into_owned(), style.patch(selection)));
        line.push_span(outcome);
        line
    }

    pub fn hints(&self) -> Vec<Hint> {
        let call = self.selected().and_then(|index| self.rows[index].call.as_ref());
        let enter = match call {
            Some(call) if call.began == self.place => "its end",
            Some(_) => "its start",
            None => "show",
        };
        vec![
            Hint::keys(&[Key::Up, Key::Down], "choose"),
            Hint::key(Key::Enter, enter),
            Hint::key(Key::Char('h'), "fold"),
            Hint::key(Key::Char('l'), "unfold"),
            Hint::command("calls", "close"),
            Hint::command("search", "search"),
            Hint::command("step", "step"),
            Hint::command("stride", "stride"),
            Hint::command("zoom", "zoom"),
        ]
    }
}
