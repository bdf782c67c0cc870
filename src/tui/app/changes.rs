//! What the screen does and asks when the program changes: its text, its language or its options.

use std::path::Path;

use super::App;
use crate::lang::{Argument, Choice, Loader, Options};
use crate::syntax::text::counted;
use crate::tui::host::BufferedHost;
use crate::tui::notice::Notice;
use crate::tui::overlay::{Chooser, Overlay, PromptKind};
use crate::tui::program::{EndedTry, Losses};
use crate::tui::score::Score;
use crate::tui::views::Active;

impl App {
    pub(super) fn open_editor(&mut self, file: Option<&str>) {
        let documents = match self.program.editable() {
            Ok(documents) => documents,
            Err(error) => return self.complain(&error),
        };
        match file {
            None => self.with_views(|views, context| views.open_editor(context)),
            Some(name)
                if documents.choose(|it| Path::new(&it.loader.file.name).ends_with(name)) =>
            {
                let buffer = &mut documents.current_mut().buffer;
                self.views.editor.place_cursor(buffer, buffer.cursor);
                self.views.active = Active::Editor;
            }
            Some(name) => self.notice = Notice::Problem(format!("the program has no file {name}")),
        }
        self.player.stop();
    }

    pub(super) fn choose_file(&mut self) {
        self.overlay = self.program.documents.as_ref().map(Chooser::of_files).map(Overlay::Chooser);
    }

    /// Runs the program in another language. For a dialect, this edits the `#lang` line.
    pub(super) fn change_language(&mut self, choice: &Choice) {
        let documents = match self.program.editable() {
            Ok(documents) => documents,
            Err(error) => return self.complain(&error),
        };
        documents.set_language(choice.language);
        let buffer = &mut documents.main_mut().buffer;
        buffer.replace_all(&choice.heading(&buffer.rope().to_string()));
        self.run_edits(&format!("Read as {}", choice.title));
    }

    pub(super) fn leave_editor(&mut self) {
        self.views.active = Active::Panes;
        if self.program.has_edits_to_run() {
            self.run_edits("");
            self.follow_typed_language();
        }
    }

    /// Switches to the language of a program that the user has typed over an example.
    pub(super) fn follow_typed_language(&mut self) {
        if let Some(language) = self.program.language_typed_over_example()
            && let Some(documents) = &mut self.program.documents
        {
            documents.set_language(language);
            self.run_edits(&format!("Read as {}", Choice::of(language).title));
        }
    }

    /// Runs the editor's text. Shows `status`, unless a breakpoint or the model had to be dropped.
    pub(super) fn run_edits(&mut self, status: &str) {
        self.views.editor.forget_reading();
        match self.program.run_edits() {
            Some(losses) => self.show_new_run(losses, status),
            None if self.views.is_editing() => {}
            // The error is shown in place of the panes.
            None => self.views.active = Active::Panes,
        }
    }

    fn show_new_run(&mut self, losses: Losses, status: &str) {
        self.player.stop();
        if let Some(score) = &mut self.score {
            *score = Score::default();
        }
        self.with_views(|views, context| views.program_was_replaced(context));
        self.notice = if let Some(refusal) = losses.model {
            Notice::Problem(refusal.message)
        } else if losses.breakpoints > 0 {
            let lost = counted(losses.breakpoints, "breakpoint");
            Notice::Status(format!("{lost} had no place left"))
        } else if let Some(EndedTry::Lost) = losses.attempt {
            Notice::status("The try has ended, since its frame was of the old run")
        } else {
            Notice::status(status)
        };
        if let Some(EndedTry::ToRepeat(expression)) = losses.attempt {
            self.chores.to_try = Some(expression);
        }
        self.ask_for_missing_arguments();
    }

    /// Tries again what was being tried before the program changed. That runs the program, and so
    /// waits for a host that can stop it.
    pub(super) fn try_again(&mut self, host: &mut BufferedHost) {
        let Some(expression) = self.chores.to_try.take() else { return };
        let notice = std::mem::take(&mut self.notice);
        self.run_line(&format!("try {expression}"), host);
        if !notice.words().is_empty() && !matches!(self.notice, Notice::Problem(_)) {
            self.notice = notice;
        }
    }

    pub(super) fn change_options(&mut self, change: impl FnOnce(&mut Options)) {
        let mut loader = match self.program.editable() {
            Ok(documents) => documents.main().edited(),
            Err(error) => return self.complain(&error),
        };
        change(&mut loader.options);
        match self.program.run_again(loader) {
            Ok(losses) => self.show_new_run(losses, "Running again from the start"),
            Err(error) => self.complain(&error),
        }
    }

    pub(super) fn change_arguments(&mut self, words: &str) {
        let loader = match self.program.editable() {
            Ok(documents) => documents.main().edited(),
            Err(error) => return self.complain(&error),
        };
        let run_with = |arguments| self.program.run_again(Loader { arguments, ..loader });
        match Argument::parse_all(words).and_then(run_with) {
            Ok(losses) => self.show_new_run(losses, ""),
            Err(error) => {
                self.complain(&error);
                self.ask_for_missing_arguments();
            }
        }
    }

    pub fn ask_for_missing_arguments(&mut self) {
        if self.overlay.is_some() || self.views.is_editing() {
            return;
        }
        if let Some(parameters) = self.program.unmatched_parameters() {
            self.ask(PromptKind::Arguments(parameters), &self.program.arguments());
        }
    }

    pub(super) fn rename(&mut self, offset: usize, new: &str) {
        match self.program.rename(offset, new) {
            Ok(places) => {
                self.run_edits(&format!("Renamed in {}; Ctrl-S saves", counted(places, "place")))
            }
            Err(refusal) => {
                if let Active::Contours(contours) = &mut self.views.active {
                    contours.mark_refusal(&refusal);
                }
                self.complain(&refusal);
            }
        }
    }
}
