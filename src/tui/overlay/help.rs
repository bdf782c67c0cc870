//! The command table, laid out for the pager.

use ratatui::style::Style;
use ratatui::text::Line;

use crate::debugger::commands::{Command, GROUPS};
use crate::tui::paint::{self, Row, row, span};
use crate::tui::theme::Theme;

const KEYS_WIDTH: usize = 11;
const USAGE_WIDTH: usize = 23;
const NARROWEST_FOR_USAGE_COLUMN: usize = 72;

pub fn rows(room: usize, theme: &Theme) -> Vec<Row> {
    let introduction = "Press a key, or type : and a command. Esc closes a view or stops a run.";
    let mut rows = paint::wrap_text(introduction, theme.faint, room);
    for group in GROUPS {
        rows.push(Row::default());
        rows.push(row(group.title, theme.base.bold()));
        rows.extend(group.commands.iter().flat_map(|command| command_rows(command, room, theme)));
    }
    rows
}

fn command_rows(command: &Command, room: usize, theme: &Theme) -> Vec<Row> {
    let usage_width = if room >= NARROWEST_FOR_USAGE_COLUMN { USAGE_WIDTH } else { 0 };
    let margin = KEYS_WIDTH + usage_width;
    let usage = command.synopsis();
    let heading = vec![
        span(format!("{:<KEYS_WIDTH$}", keys_that_fit(command)), theme.strong),
        span(format!("{usage:<usage_width$}"), theme.literal),
    ];

    // The help starts beside the usage, unless that is too long for its column.
    let mut rows = vec![];
    let mut beside_help = None;
    if paint::width(&usage) < usage_width {
        beside_help = Some(heading);
    } else {
        rows.push(Line::from(heading));
    }
    for words in paint::wrap_text(command.help, Style::new(), room.saturating_sub(margin)) {
        let blank = || vec![span(" ".repeat(margin), Style::new())];
        let start = beside_help.take().unwrap_or_else(blank);
        rows.push(Line::from([start, words.spans].concat()));
    }
    rows
}

fn keys_that_fit(command: &Command) -> String {
    let mut names = command.key_names();
    while paint::width(&names.join(" ")) >= KEYS_WIDTH {
        names.pop();
    }
    names.join(" ")
}
