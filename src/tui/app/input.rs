//! Keys, sent to the overlay, the view or the command table.

use crossterm::event::KeyEvent;

use super::commands::Hosted;
use super::{App, Confirm, Exit, Notice, Overlay, Pager, View};
use crate::debugger::commands::{self, KeyEffect};
use crate::debugger::{Direction, inspect};
use crate::tui::host::{Host, Input};
use crate::tui::keys;
use crate::tui::prompt::{Prompt, Purpose};

impl App {
    pub fn handle(&mut self, input: Input, host: &mut dyn Host) {
        match input {
            Input::Key(key) => {
                self.notice = Notice::None;
                self.key(key, host);
            }
            Input::Mouse(mouse) => self.mouse(mouse, host),
            Input::Paste(text) => match (&mut self.overlay, &self.view, &mut self.document) {
                (Some(Overlay::Prompt(prompt)), _, _) => prompt.paste(&text),
                (None, View::Editor, Some(document)) => {
                    self.editor.paste(&mut document.buffer, &text)
                }
                _ => {}
            },
            Input::Resized => {}
            Input::Closed => {
                self.keep_draft();
                self.exit = Some(Exit::Quit);
            }
        }
    }

    fn key(&mut self, key: KeyEvent, host: &mut dyn Host) {
        let name = keys::name(key);
        let is_editing = self.overlay.is_none() && matches!(self.view, View::Editor);
        if name == "Ctrl-Z" && !is_editing {
            return host.suspend();
        }
        match self.overlay.take() {
            Some(Overlay::Prompt(prompt)) => self.prompt_key(prompt, key, &name, host),
            Some(Overlay::Pager(pager)) => self.pager_key(pager, &name),
            Some(Overlay::Confirm(confirm)) => self.confirm_key(confirm, &name),
            None if is_editing => self.editor_key(key, &name),
            None => self.view_key(&name, host),
        }
    }

    fn view_key(&mut self, name: &str, host: &mut dyn Host) {
        if let View::Contours(contours) = &mut self.view {
            if contours.key(name) {
                return;
            } else if let ("r", Some(chosen)) = (name, contours.selected().copied()) {
                let label = format!("Rename {} to: ", chosen.name.symbol);
                return self.ask(Purpose::NewName(chosen.name.span.range().start), label, "");
            }
        }
        match (name, commands::bindings().find(|(_, binding)| binding.key.to_string() == name)) {
            ("Esc" | "Ctrl-C", _) if self.next_play.take().is_some() => {}
            ("Esc", _) if !matches!(self.view, View::Panes) => self.view = View::Panes,
            ("Esc", _) => {
                (self.panes.is_zoomed, self.panes.cursor, self.panes.focus) = Default::default();
                self.panes.follow_step();
            }
            ("Ctrl-C", _) => self.notice = Notice::Status("Nothing is running; q quits".into()),
            (_, Some((command, binding))) => match binding.effect {
                KeyEffect::Run(argument) => {
                    let answer = commands::run(&mut Hosted { app: self, host }, command, argument);
                    self.show_answer(answer);
                }
                KeyEffect::Prompt => self.ask(Purpose::Command, ":", &format!("{} ", command.name)),
                KeyEffect::PromptWithArguments => {
                    let line = format!("{} {}", command.name, self.arguments_in_force());
                    self.ask(Purpose::Command, ":", &line);
                }
            },
            (_, None) => {}
        }
    }

    pub(super) fn ask(&mut self, purpose: Purpose, label: impl Into<String>, text: &str) {
        self.overlay = Some(Overlay::Prompt(Prompt::new(purpose, label, text)));
    }

    fn prompt_key(&mut self, mut prompt: Prompt, key: KeyEvent, name: &str, host: &mut dyn Host) {
        let is_command = matches!(prompt.purpose, Purpose::Command);
        match name {
            "Esc" | "Ctrl-C" => return self.exit_after_save = None,
            "Enter" | "Ctrl-J" => return self.submit(prompt, host),
            // A presenter's clicker has no Enter.
            "PageDown" if matches!(prompt.purpose, Purpose::Guess(_)) => {
                return self.submit(prompt, host);
            }
            "↑" | "↓" if is_command => {
                prompt.recall(&self.history, if name == "↑" { 1 } else { -1 })
            }
            "Tab" if is_command => {
                let choices = prompt.complete(&inspect::names_in_scope(&mut self.session.main));
                self.notice = Notice::Result(choices[..choices.len().min(24)].join("  "));
            }
            _ => prompt.key(key),
        }
        self.overlay = Some(Overlay::Prompt(prompt));
    }

    fn submit(&mut self, prompt: Prompt, host: &mut dyn Host) {
        let line = prompt.input.value().trim();
        match prompt.purpose {
            Purpose::Command => {
                self.history.retain(|earlier| earlier != line);
                self.history.extend((!line.is_empty()).then(|| line.into()));
                self.run_line(line, host);
            }
            Purpose::Guess(question) => {
                let (is_right, place) =
                    (question.accepts(line), (self.session.main.model(), self.session.main.step()));
                if let Some(score) = self.score.as_mut().filter(|_| !line.is_empty()) {
                    score.entry(place).or_insert(is_right);
                }
                self.travel(host, |session, keep_going| {
                    session.take_steps(Direction::Forward, 1, keep_going)
                });
                let facts =
                    format!("{} is {}. {}", question.subject, question.answer, question.why);
                self.notice = match line {
                    "" => Notice::Result(facts),
                    _ if is_right => Notice::Result(format!("✓ Right: {facts}")),
                    _ => Notice::Problem(format!("Not {line}: {facts}")),
                };
            }
            Purpose::Arguments => self.change_arguments(line),
            Purpose::FileName if line.is_empty() => self.exit_after_save = None,
            Purpose::FileName => self.save(Some(line.as_ref()), false),
            Purpose::NewName(offset) => self.rename(offset, line),
        }
    }

    fn pager_key(&mut self, mut pager: Pager, name: &str) {
        let page = self.picture.cells.area.height.saturating_sub(6).max(1) as isize;
        pager.scroll = pager.scroll.saturating_add(match name {
            "↑" | "k" => -1,
            "↓" | "j" => 1,
            "PageUp" => -page,
            "PageDown" | "Space" => page,
            "Home" => isize::MIN,
            "End" => isize::MAX,
            _ => return,
        });
        self.overlay = Some(Overlay::Pager(pager));
    }

    fn confirm_key(&mut self, confirm: Confirm, name: &str) {
        match (confirm, name) {
            (Confirm::Leave(exit), "s" | "y" | "Ctrl-S") => {
                self.exit_after_save = Some(exit);
                self.save(None, false);
            }
            (Confirm::Leave(exit), "d") => {
                self.document.iter().for_each(|document| document.discard_draft());
                self.exit = Some(exit);
            }
            (Confirm::Recover(text), "r" | "y" | "Enter") => self.recover(&text),
            (Confirm::Recover(_), "d") => {
                self.document.iter().for_each(|document| document.discard_draft());
                self.ask_for_missing_arguments();
            }
            (Confirm::Recover(_), "q" | "Ctrl-C") => self.exit = Some(Exit::Quit),
            (Confirm::Overwrite(path, _), "y") => self.save(Some(&path), true),
            (Confirm::Leave(_) | Confirm::Overwrite(..), "Esc" | "n" | "Ctrl-C") => {
                self.exit_after_save = None
            }
            (confirm, _) => self.overlay = Some(Overlay::Confirm(confirm)),
        }
    }
}
