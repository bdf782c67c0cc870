//! What the screen does and asks so that no edit is lost: saving, reloading, leaving and recovering.

use std::path::Path;
use std::rc::Rc;

use super::{App, Worked};
use crate::files::recovery::OrphanedDraft;
use crate::platform::IS_IN_BROWSER;
use crate::syntax::text::listed;
use crate::tui::document::{DiskChange, Document, SaveError};
use crate::tui::documents::Documents;
use crate::tui::notice::Notice;
use crate::tui::overlay::{Confirm, Overlay, PromptKind};
use crate::tui::request::{Exit, Save};

impl App {
    /// Saves the editor's file or, out of the editor, each file that has edits. If the user must
    /// answer a question first, `then` is kept with the question until the save is tried again.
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
                // Saving puts files in the place of pasted pictures, and the run must follow.
                if !is_editing && self.program.has_edits_to_run() && self.program.error.is_none() {
                    self.run_edits("");
                }
                self.notice = Notice::Status(format!("Saved {}", path.display()));
                if self.program.is_unsaved() && !is_editing {
                    return self.save_document(Save { then, ..Save::IN_PLACE });
                }
                self.exit = then;
            }
            Err(SaveError::NeedsName) => self.ask(PromptKind::FileName { then }, ""),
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
        // An open question is about the present text, so a change on disk waits for the answer.
        if self.overlay.is_some() {
            return Worked::Unseen;
        }
        let Some((name, news)) = self.program.documents.as_mut().and_then(Documents::check_disk)
        else {
            return Worked::Unseen;
        };
        let mut warn = |words| self.notice = Notice::Problem(format!("{name} {words}"));
        match news {
            DiskChange::Changed => self.run_edits("The file changed, and was reloaded"),
            DiskChange::Deleted => warn("was deleted; its text is still here, and Ctrl-S saves it"),
            DiskChange::Conflict => {
                warn("changed on disk; your unsaved edits are kept, and :reload drops them")
            }
        }
        Worked::Visibly
    }

    /// Leaves, asking first about unsaved edits. A web page does not ask: it keeps their draft.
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

    pub(super) fn drop_leftover(&mut self, leftover: &OrphanedDraft) {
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

    pub(super) fn recover(&mut self, leftover: &OrphanedDraft) {
        self.take_back(leftover);
        // Another of the program's files may have a draft too.
        if !matches!(self.notice, Notice::Problem(_)) {
            self.offer_recovery();
        }
    }

    /// Puts an abandoned draft's text in the current document, and runs it.
    pub(super) fn take_back(&mut self, leftover: &OrphanedDraft) {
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
