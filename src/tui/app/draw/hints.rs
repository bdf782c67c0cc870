//! The keys worth mentioning now. A command's key is looked up in the command table.

use crate::debugger::commands;
use crate::tui::app::{App, Confirm, Overlay, View};
use crate::tui::panes::Pane;
use crate::tui::prompt::Purpose;
use crate::tui::{contours, editor};

type Hint = (String, &'static str);

fn fixed(hints: &[(&str, &'static str)]) -> Vec<Hint> {
    hints.iter().map(|&(keys, label)| (keys.into(), label)).collect()
}

fn command(line: &str, label: &'static str) -> Option<Hint> {
    commands::key_for(line).map(|key| (key.to_string(), label))
}

pub fn of_prompt(purpose: &Purpose) -> &'static str {
    match purpose {
        Purpose::Command => "Tab completes, ↑ recalls, Esc cancels ",
        Purpose::Guess(_) => "type the value, then Enter ",
        Purpose::Arguments => "integers, then Enter ",
        Purpose::FileName | Purpose::NewName(_) => "Esc cancels ",
    }
}

impl App {
    pub(super) fn hints(&self) -> Vec<Hint> {
        match (&self.overlay, &self.view) {
            (Some(Overlay::Confirm(Confirm::Leave(_))), _) => {
                fixed(&[("s", "save"), ("d", "drop them"), ("Esc", "stay")])
            }
            (Some(Overlay::Confirm(Confirm::Recover(_))), _) => {
                fixed(&[("r", "recover"), ("d", "drop them"), ("q", "quit")])
            }
            (Some(Overlay::Confirm(Confirm::Overwrite(..))), _) => {
                fixed(&[("y", "overwrite"), ("Esc", "keep it")])
            }
            (Some(_), _) => fixed(&[("↑↓", "scroll"), ("Space", "page"), ("Esc", "close")]),
            (None, View::Editor) => fixed(&editor::HINTS),
            (None, View::Contours(_)) => fixed(&contours::HINTS),
            (None, view) => {
                let hints = if self.broken.is_some() {
                    vec![command("edit", "edit")]
                } else {
                    self.stepping_hints(view)
                };
                hints
                    .into_iter()
                    .chain([command("help", "help"), command("quit", "quit")])
                    .flatten()
                    .collect()
            }
        }
    }

    fn stepping_hints(&self, view: &View) -> Vec<Option<Hint>> {
        let (main, panes) = (&self.session.main, &self.panes);
        let when = |holds: bool, hint: Option<Hint>| hint.filter(|_| holds);
        let stepping = [command("step", "step"), command("back", "back")];
        if matches!(view, View::Diagram { .. }) {
            return [
                &stepping[..],
                &[
                    Some(("↑↓ h l".into(), "scroll")),
                    command("diagram", "close"),
                    command("zoom", "zoom"),
                ],
            ]
            .concat();
        }
        let has_cursor = panes.focus == Pane::Source && panes.cursor.is_some();
        let others = [
            when(self.next_play.is_some(), Some(("+ -".into(), "pace"))),
            when(self.next_play.is_some(), command("play", "pause")),
            when(self.session.second().is_some(), command("part", "where they part")),
            when(panes.is_zoomed, command("zoom", "unzoom")),
            when(has_cursor, command("break", "breakpoint")),
            when(has_cursor, command("until", "run here")),
            when(panes.focus == Pane::Environment, command("open", "open")),
            when(panes.focus == Pane::Stack, Some(("↑↓".into(), "select"))),
            when(!main.viewer.notes.is_empty(), command("next-note", "next note")),
            when(!self.session.breakpoints.all().is_empty(), command("continue", "continue")),
            when(
                !self.session.breakpoints.all().is_empty(),
                command("reverse-continue", "reverse"),
            ),
            when(main.viewer.obstacle.is_none(), command("model", "model")),
            command("goto end", "run"),
            command("diagram", "diagram"),
            command("contours", "scope"),
            command("edit", "edit"),
            command("next", "over"),
            when(!has_cursor, command("break", "break")),
            command("print", "print"),
            command("focus", "pane"),
            command("prompt", "command"),
        ];
        [&stepping[..], &others].concat()
    }
}
