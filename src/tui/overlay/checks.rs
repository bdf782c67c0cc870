//! The list of checks, each with its verdict. Choosing one goes to it.
//!
//! ```text
//!   ✓ 1  line 7  (check-expect (double 0) 0)
//! ▶ ✗ 2  line 8  (check-expect (double 21) 42)
//!                check-expect failed: expected 42 but got 43
//! ```

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::Line;

use super::response::Response;
use crate::debugger::reply::{Check, CheckList, Progress};
use crate::machine::Verdict;
use crate::picture::blocks::Room;
use crate::tui::bars::hints::Hint;
use crate::tui::border::{Border, Focus};
use crate::tui::gallery;
use crate::tui::keys::Key;
use crate::tui::menu::{Menu, MenuRow};
use crate::tui::paint::{self, Row, span};
use crate::tui::request::Request;
use crate::tui::sheet::Sheet;
use crate::tui::theme::Theme;

pub struct CheckPicker {
    list: CheckList,
    pub menu: Menu,
}

impl CheckPicker {
    /// Opens the list at the first check that has not passed.
    pub fn new(list: CheckList) -> CheckPicker {
        let has_passed =
            |check: &Check| matches!(check.progress, Progress::Ended(_, Verdict::Passed));
        let selected = list.checks.iter().position(|check| !has_passed(check)).unwrap_or(0);
        CheckPicker { menu: Menu::new(list.checks.len(), selected), list }
    }

    pub fn key(&mut self, key: Key) -> Response {
        match key {
            Key::Enter | Key::Right => return self.go("goto check"),
            Key::Char('v') => return self.go("goto verdict"),
            _ if let Some(change) = Menu::motion_of(key) => self.menu.move_selection(change),
            Key::Tab => self.select_next_failure(),
            _ => return Response::Close,
        }
        Response::Stay
    }

    pub fn click(&mut self, at: Position) -> Response {
        // One click selects a check, to show its pictures. A second goes to it.
        let before = self.menu.selected;
        let is_second = self.menu.click(at) && self.menu.selected == before;
        if is_second { self.go("goto check") } else { Response::Stay }
    }

    fn go(&self, command: &str) -> Response {
        match self.list.checks.get(self.menu.selected).and_then(Check::number) {
            Some(number) => Response::CloseAnd(Request::RunLine(format!("{command} {number}"))),
            None => Response::Stay,
        }
    }

    fn select_next_failure(&mut self) {
        let checks = &self.list.checks;
        let mut round = (self.menu.selected + 1..checks.len()).chain(0..self.menu.selected);
        self.menu.selected =
            round.find(|&index| checks[index].failure().is_some()).unwrap_or(self.menu.selected);
    }

    pub fn draw(&mut self, cells: &mut Sheet, area: Rect, theme: &Theme) {
        let border = Border::draw(cells, area, &self.list.summary(), Focus::Here, theme);
        let checks = &self.list.checks;
        let digits = |largest: Option<usize>| largest.unwrap_or(0).to_string().len();
        let columns = Columns {
            number: digits(checks.iter().filter_map(Check::number).max().map(|n| n as usize)),
            line: digits(checks.iter().map(|check| check.line).max()),
            all: border.inner.width.into(),
        };

        let mut rows: Vec<MenuRow> = vec![];
        for (index, check) in checks.iter().enumerate() {
            let is_selected = index == self.menu.selected;
            let mut own = rows_of(check, is_selected, columns, theme);
            if is_selected {
                let rows_left = usize::from(border.inner.height).saturating_sub(own.len());
                let room = Room { columns: columns.all, rows: rows_left };
                own.extend(pictures_of(check, room, theme));
            }
            rows.extend(own.into_iter().map(|row| (row, Some(index))));
        }
        self.menu.draw(cells, border, &rows, theme);
    }

    pub fn hints(&self) -> Vec<Hint> {
        let mut hints =
            vec![Hint::keys(&[Key::Up, Key::Down], "choose"), Hint::key(Key::Enter, "first step")];
        if self.list.tally.failed > 1 {
            hints.push(Hint::key(Key::Tab, "next failure"));
        }
        hints.push(Hint::key(Key::Char('v'), "step of the verdict"));
        hints.push(Hint::key(Key::Esc, "close"));
        hints
    }
}

/// The widths, in cells, of a check's number, its line number and the whole row.
#[derive(Clone, Copy)]
struct Columns {
    number: usize,
    line: usize,
    all: usize,
}

fn rows_of(check: &Check, is_selected: bool, columns: Columns, theme: &Theme) -> Vec<Row> {
    const MOST_ROWS_OF_REASON: usize = 4;
    let (mark, mark_style) = match check.progress {
        Progress::Ended(_, Verdict::Passed) => ("✓", theme.accent),
        Progress::Ended(_, Verdict::Failed(_)) => ("✗", theme.warning),
        Progress::Begun(_) => ("?", theme.warning),
        Progress::NotBegun => ("·", theme.faint),
    };
    let number = check.number().map(|number| number.to_string()).unwrap_or_default();
    let mut first = Line::from(vec![
        span(if is_selected { "▶ " } else { "  " }, theme.strong),
        span(format!("{mark} {number:>width$}", width = columns.number), mark_style),
        span(format!("  line {:<width$}  ", check.line, width = columns.line), theme.faint),
    ]);
    let indent = first.width();
    first.push_span(span(check.text.clone(), if is_selected { theme.redex } else { Style::new() }));

    let reason = match &check.progress {
        Progress::Ended(_, Verdict::Failed(failure)) => failure.for_screen(),
        Progress::Begun(_) => "the run stopped inside this check".into(),
        Progress::Ended(_, Verdict::Passed) | Progress::NotBegun => return vec![first],
    };
    let mut rows = paint::wrap_text(&reason, theme.warning, columns.all.saturating_sub(indent));
    rows.truncate(MOST_ROWS_OF_REASON);
    paint::indent(&mut rows, indent);
    rows.insert(0, first);
    rows
}

fn pictures_of(check: &Check, room: Room, theme: &Theme) -> Vec<Row> {
    const INDENT: usize = 4;
    const MOST_ROWS: usize = 24;
    let exhibits = check.failure().map_or(&[][..], |failure| &failure.exhibits);
    let room =
        Room { columns: room.columns.saturating_sub(INDENT), rows: room.rows.min(MOST_ROWS) };
    let mut rows = gallery::rows(exhibits, room, theme);
    paint::indent(&mut rows, INDENT);
    rows
}
