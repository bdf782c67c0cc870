//! The help, laid out for the pager: the usual tasks, and then the whole command table.

use ratatui::style::Style;
use ratatui::text::Line;

use crate::debugger::commands::{Command, GROUPS, TASKS};
use crate::tui::paint::{self, Row, row, span};
use crate::tui::theme::Theme;

const KEYS_WIDTH: usize = 11;
const USAGE_WIDTH: usize = 23;
const NARROWEST_FOR_USAGE_COLUMN: usize = 72;

pub fn rows(room: usize, theme: &Theme) -> Vec<Row> {
    let introduction = "Press a key, or type : and a command. Esc closes a view or stops a run.";
    let mut rows = paint::wrap_text(introduction, theme.faint, room);
    for task in TASKS {
        rows.push(Row::default());
        rows.push(row(task.title, theme.base.bold()));
        rows.extend(
            task.ways.iter().flat_map(|way| entry(&way.keys(), way.line, way.effect, room, theme)),
        );
    }
    let command_rows =
        |it: &Command| entry(&keys_that_fit(it), &it.synopsis(), it.help, room, theme);
    for group in GROUPS {
        rows.push(Row::default());
        rows.push(row(group.title, theme.base.bold()));
        rows.extend(group.commands.iter().flat_map(command_rows));
    }
    rows
}

fn entry(keys: &str, usage: &str, help: &str, room: usize, theme: &Theme) -> Vec<Row> {
    let usage_width = if room >= NARROWEST_FOR_USAGE_COLUMN { USAGE_WIDTH } else { 0 };
    let margin = KEYS_WIDTH + usage_width;
    let heading = vec![
        span(format!("{keys:<KEYS_WIDTH$}"), theme.strong),
        span(format!("{usage:<usage_width$}"), theme.literal),
    ];

    // The help starts beside the usage, unless that is too long for its column.
    let mut rows = vec![];
    let mut beside_help = None;
    if paint::width(usage) < usage_width {
        beside_help = Some(heading);
    } else {
        rows.push(Line::from(heading));
    }
    for words in paint::wrap_text(help, Style::new(), room.saturating_sub(margin)) {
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
