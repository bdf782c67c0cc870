//! What the screen does and asks when the program changes: its text, its options or its file.

use std::path::Path;
use std::rc::Rc;

use super::{App, Worked};
use crate::IS_IN_BROWSER;
use crate::files::recovery::Leftover;
use crate::lang::{Argument, Choice, Loader, Options};
use crate::syntax::text::{counted, listed};
use crate::tui::document::{Document, News, SaveError};
use crate::tui::documents::Documents;
use crate::tui::notice::Notice;
use crate::tui::overlay::{Chooser, Confirm, Overlay, Purpose};
use crate::tui::program::Losses;
use crate::tui::request::{Exit, Save};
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

    /// A dialect is chosen by the `#lang` line, so this may edit the text.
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

    /// A newcomer types their own program over an example, whose language they did not choose.
    fn follow_typed_language(&mut self) {
        if let Some(language) = self.program.language_typed_over_example()
            && let Some(documents) = &mut self.program.documents
        {
            documents.set_language(language);
            self.run_edits(&format!("Read as {}", Choice::of(language).title));
        }
    }

    /// Runs the editor's text, and says `status` if nothing is lost by it.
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
            Notice::Status(format!(
                "{} had no place left",
                counted(losses.breakpoints, "breakpoint")
            ))
        } else {
            Notice::status(status)
        };
        self.ask_for_missing_arguments();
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
            self.ask(Purpose::Arguments(parameters), &self.program.arguments());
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

    /// Saves the editor's file or, out of the editor, each file that has edits. A save that needs
    /// an answer first hands `then` to its question, which hands it back.
    pub(super) fn save_document(&mut self, Save { path, overwrite, then }: Save) {
        if IS_IN_BROWSER {
            return self.download(path.as_deref());
        }
        let is_editing = self.views.is_editing();
        let documents = match self.program.editable() {
            Ok(documents) => documents,
            Err(error) => return self.complain(&error),
        };
        if !is_editing {
            documents.choose_for_saving();
        }
        match documents.current_mut().save(path.as_deref(), overwrite) {
            Ok(path) => {
                self.notice = Notice::Status(format!("Saved {}", path.display()));
                if self.program.is_unsaved() && !is_editing {
                    return self.save_document(Save { then, ..Save::IN_PLACE });
                }
                self.exit = then;
            }
            Err(SaveError::NeedsName) => self.ask(Purpose::FileName { then }, ""),
            Err(SaveError::WouldOverwrite { path, clash, theirs }) => {
                self.confirm(Confirm::Overwrite { path, clash, theirs, then })
            }
            Err(SaveError::Failed(error)) => self.complain(&error),
        }
    }

    /// Downloads the editor's file or, out of the editor, each file that has edits.
    fn download(&mut self, name: Option<&Path>) {
        let Some(documents) = &mut self.program.documents else { return };
        if !self.views.is_editing() {
            documents.choose_for_saving();
        }
        let (current, is_for_all) =
            (documents.current_index(), !self.views.is_editing() && name.is_none());
        let is_wanted = |(index, document): &(usize, &mut Document)| {
            *index == current || is_for_all && document.is_unsaved()
        };
        let wanted = documents.iter_mut().enumerate().filter(is_wanted);
        let names = wanted.map(|(_, document)| Ok(document.download(name)?.display().to_string()));
        let names = match names.collect::<Result<Vec<_>, _>>() {
            Ok(names) => names,
            Err(error) => return self.complain(&error),
        };
        let kept = if self.program.is_unsaved() { "; the edits also stay here" } else { "" };
        self.notice = Notice::Status(format!("Downloading {}{kept}", listed(&names)));
    }

    pub(super) fn reload_document(&mut self) {
        match self.program.editable().and_then(Documents::reload) {
            Ok(dropped) if dropped.is_empty() => self.run_edits("Reloaded"),
            Ok(dropped) => self.run_edits(&format!(
                "Reloaded {}; Ctrl-Z in the editor brings the edits back",
                listed(&dropped)
            )),
            Err(error) => self.complain(&error),
        }
    }

    pub(super) fn check_disk(&mut self) -> Worked {
        // An open question is about the program as it is, so the news waits for the answer.
        if self.overlay.is_some() {
            return Worked::Unseen;
        }
        let Some((name, news)) = self.program.documents.as_mut().and_then(Documents::check_disk)
        else {
            return Worked::Unseen;
        };
        match news {
            News::Changed => self.run_edits("The file changed, and was reloaded"),
            News::Deleted => {
                let words = "was deleted; its text is still here, and Ctrl-S saves it";
                self.notice = Notice::Problem(format!("{name} {words}"));
            }
            News::Conflict => {
                let words = "changed on disk; your unsaved edits are kept, and :reload drops them";
                self.notice = Notice::Problem(format!("{name} {words}"));
            }
        }
        Worked::Visibly
    }

    /// A page cannot save, so it has nothing to ask: the draft stays, and the start screen lists it.
    pub(super) fn leave(&mut self, exit: Exit) {
        if self.program.is_unsaved() && !IS_IN_BROWSER {
            return self.confirm(Confirm::Leave(exit));
        }
        self.keep_draft();
        self.exit = Some(exit);
    }

    /// Brings the recovery copy of the edits up to date.
    pub fn keep_draft(&mut self) {
        if let Some(documents) = &mut self.program.documents
            && let Err(error) = documents.keep_drafts()
        {
            self.complain(&error);
        }
    }

    pub(super) fn drop_edits(&mut self, exit: Exit) {
        if let Some(documents) = &mut self.program.documents {
            documents.discard_drafts();
        }
        self.exit = Some(exit);
    }

    pub(super) fn drop_leftover(&mut self, leftover: &Leftover) {
        if let Some(document) = self.program.document_mut() {
            document.drop_leftover(leftover);
        }
        self.notice = Notice::status("Dropped; Ctrl-Y in the editor brings them back");
        self.ask_for_missing_arguments();
        self.offer_recovery();
    }

    pub(super) fn offer_recovery(&mut self) {
        let Some(documents) = &mut self.program.documents else { return };
        if !documents.choose(|it| !it.is_unsaved() && !it.recoverable().is_empty()) {
            return;
        }
        let document = documents.current();
        let Some(leftover) = document.recoverable().into_iter().next() else { return };
        let question = Confirm::Recover {
            name: document.name(),
            is_outdated: document.has_outdated(&leftover),
            leftover: Rc::new(leftover),
        };
        // A notice would stand in the question's place.
        self.notice = Notice::None;
        self.confirm(question);
    }

    pub(super) fn recover(&mut self, leftover: &Leftover) {
        self.take_back(leftover);
        // Another of the program's files may have a draft too.
        if !matches!(self.notice, Notice::Problem(_)) {
            self.offer_recovery();
        }
    }

    /// Puts a leftover's text in the current document, and runs it.
    pub(super) fn take_back(&mut self, leftover: &Leftover) {
        let kept =
            self.program.editable().and_then(|documents| documents.current_mut().recover(leftover));
        self.run_edits("The edits are back; Ctrl-S saves them");
        self.follow_typed_language();
        if let Err(error) = kept {
            self.complain(&error);
        }
    }

    fn confirm(&mut self, question: Confirm) {
        self.overlay = Some(Overlay::Confirm(question));
    }
}
