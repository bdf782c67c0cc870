//! The keys worth mentioning now. A command's key is looked up in the command table.

use crate::debugger::Spec;
use crate::tui::app::{App, Confirm, Overlay, View};
use crate::tui::panes::Pane;
use crate::tui::prompt::Purpose;
use crate::tui::{contours, editor};

type Hint = (&'static str, &'static str);

fn command(line: &str, label: &'static str) -> Option<Hint> {
    Spec::key_of_line(line).map(|key| (key, label))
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
                vec![("s", "save"), ("d", "drop them"), ("Esc", "stay")]
            }
            (Some(Overlay::Confirm(Confirm::Recover(_))), _) => {
                vec![("r", "recover"), ("d", "drop them"), ("q", "quit")]
            }
            (Some(Overlay::Confirm(Confirm::Overwrite(..))), _) => {
                vec![("y", "overwrite"), ("Esc", "keep it")]
            }
            (Some(_), _) => vec![("↑↓", "scroll"), ("Space", "page"), ("Esc", "close")],
            (None, View::Editor) => editor::HINTS.into(),
            (None, View::Contours(_)) => contours::HINTS.into(),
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
        let (main, panes) = (&self.runs.main, &self.panes);
        let when = |holds: bool, hint: Option<Hint>| hint.filter(|_| holds);
        let stepping = [command("step", "step"), command("back", "back")];
        if matches!(view, View::Diagram { .. }) {
            return [
                &stepping[..],
                &[Some(("↑↓ h l", "scroll")), command("diagram", "close"), command("zoom", "zoom")],
            ]
            .concat();
        }
        let has_cursor = panes.focus == Pane::Source && panes.cursor.is_some();
        let others = [
            when(self.next_play.is_some(), Some(("+ -", "pace"))),
            when(self.next_play.is_some(), command("play", "pause")),
            when(self.runs.rival.is_some(), command("part", "where they part")),
            when(panes.is_zoomed, command("zoom", "unzoom")),
            when(has_cursor, command("break", "breakpoint")),
            when(has_cursor, command("until", "run here")),
            when(panes.focus == Pane::Environment, command("open", "open")),
            when(panes.focus == Pane::Stack, Some(("↑↓", "select"))),
            when(!main.viewer.notes.is_empty(), command("next-note", "next note")),
            when(!main.breakpoints().is_empty(), command("continue", "continue")),
            when(!main.breakpoints().is_empty(), command("reverse-continue", "reverse")),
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
