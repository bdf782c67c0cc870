//! Changing the program on screen: its text, its arguments, its options and its file.

use std::path::Path;

use crossterm::event::KeyEvent;

use super::{App, Confirm, Notice, Overlay, Score, View};
use crate::debugger::Session;
use crate::lang::rename::rename;
use crate::lang::{Argument, Loader, Options};
use crate::machine::Model;
use crate::syntax::{Diagnostic, FileId, text};
use crate::tui::contours::Contours;
use crate::tui::document::{Document, News, SaveError};
use crate::tui::panes::source::TokenCache;
use crate::tui::prompt::Purpose;

impl App {
    fn document(&mut self) -> Option<&mut Document> {
        if self.document.is_none() {
            self.notice = Notice::Problem(
                "this run comes from the REPL, so it cannot be changed here".into(),
            );
        }
        self.document.as_mut()
    }

    pub(super) fn open_editor(&mut self) {
        let offset = match &self.broken {
            Some(error) => error.place.as_ref().map_or(0, |(_, range)| range.start),
            None => self.offset_of_interest(),
        };
        let Some(Document { buffer, .. }) = self.document() else { return };
        let rope = buffer.rope();
        (buffer.cursor, buffer.anchor) =
            (rope.char_to_byte(rope.byte_to_char(offset.min(rope.len_bytes()))), None);
        buffer.end_step();
        (self.view, self.next_play) = (View::Editor, None);
    }

    pub(super) fn editor_key(&mut self, key: KeyEvent, name: &str) {
        let Some(document) = &mut self.document else { return };
        match name {
            "Ctrl-S" => self.save(None, false),
            "Esc" => {
                self.view = View::Panes;
                if self.broken.is_some() || *document.buffer.rope() != *document.loader.file.text {
                    self.run_edited("");
                }
            }
            _ => self.editor.key(&mut document.buffer, document.loader.language, key),
        }
    }

    /// Runs the buffer's text. If it cannot run, the screen shows why until it can.
    fn run_edited(&mut self, status: &str) {
        let Some(loader) = self.document.as_ref().map(Document::edited) else { return };
        self.broken = self.run_again(loader, status).err();
        if self.broken.is_some() && !matches!(self.view, View::Editor) {
            self.view = View::Panes;
        }
    }

    /// Starts over with a new program, which takes over the breakpoints and pins.
    fn run_again(&mut self, loader: Loader, status: &str) -> Result<(), Diagnostic> {
        let Some(document) = &mut self.document else { return Ok(()) };
        let (model, aspect) =
            (self.session.main.model(), self.session.comparison.as_ref().map(|each| each.aspect));
        let (mut runs, refusal) = match Session::load(&loader, model, aspect) {
            Err(refusal) if model == Model::Subst => {
                (Session::load(&loader, Model::Env, aspect)?, Some(refusal.message))
            }
            runs => (runs?, None),
        };
        let lost = runs.inherit(&self.session, |span| document.moved(span, &loader.file.text));
        document.loader = loader;
        document.buffer.forget_changes();
        (self.session, self.broken, self.scenes, self.tokens) =
            (runs, None, None, TokenCache::default());
        (self.panes.cursor, self.next_play) = (None, None);
        self.panes.follow_step();
        self.score = self.score.take().map(|_| Score::new());
        if matches!(self.view, View::Contours(_)) {
            self.view = View::Contours(Box::new(Contours::new(
                self.session.main.viewer.loaded.clone(),
                self.offset_of_interest(),
            )));
        }
        self.notice = match (refusal, lost) {
            (Some(why), _) => Notice::Problem(why),
            (None, 1..) => {
                Notice::Status(format!("{} had no place left", text::counted(lost, "breakpoint")))
            }
            (None, 0) => Notice::Status(status.into()),
        };
        self.ask_for_missing_arguments();
        Ok(())
    }

    pub(super) fn change_options(&mut self, change: impl FnOnce(&mut Options)) {
        let Some(mut loader) = self.document().map(|document| document.edited()) else { return };
        change(&mut loader.options);
        self.run_again(loader, "Running again from the start")
            .unwrap_or_else(|error| self.complain(&error));
    }

    pub(super) fn arguments_in_force(&self) -> String {
        self.session
            .main
            .viewer
            .loaded
            .arguments
            .iter()
            .map(Argument::to_string)
            .collect::<Vec<_>>()
            .join(" ")
    }

    pub(super) fn change_arguments(&mut self, words: &str) {
        let Some(loader) = self.document().map(|document| document.edited()) else { return };
        if let Err(error) = Argument::parse_all(words)
            .and_then(|arguments| self.run_again(Loader { arguments, ..loader }, ""))
        {
            self.complain(&error);
            self.ask_for_missing_arguments();
        }
    }

    pub fn ask_for_missing_arguments(&mut self) {
        let loaded = &self.session.main.viewer.loaded;
        let is_free_to_ask = self.overlay.is_none() && !matches!(self.view, View::Editor);
        if let Some(names) = loaded
            .parameters()
            .filter(|names| is_free_to_ask && names.len() != loaded.program.arguments.len())
        {
            let wanted = text::listed(&names.iter().map(ToString::to_string).collect::<Vec<_>>());
            let label = format!("Arguments for {}: ", text::cut(&wanted, 40));
            self.ask(Purpose::Arguments, label, &self.arguments_in_force());
        }
    }

    pub(super) fn rename(&mut self, offset: usize, new: &str) {
        let Some(document) = self.document() else { return };
        match rename(&document.edited(), offset, new) {
            Ok(renaming) => {
                document.buffer.end_step();
                renaming
                    .replaced
                    .iter()
                    .rev()
                    .for_each(|span| document.buffer.replace(span.range(), new));
                document.buffer.end_step();
                self.run_edited(&format!(
                    "Renamed in {}; Ctrl-S saves",
                    text::counted(renaming.replaced.len(), "place")
                ));
            }
            Err(refusal) => {
                if let View::Contours(contours) = &mut self.view {
                    contours.captured = refusal.place.as_ref().map(|(_, range)| range.clone());
                }
                self.complain(&refusal);
            }
        }
    }

    pub(super) fn save(&mut self, name: Option<&Path>, may_overwrite: bool) {
        let Some(document) = self.document() else { return };
        match document.save(name, may_overwrite) {
            Ok(done) => {
                (self.notice, self.exit) = (Notice::Status(done), self.exit_after_save.take())
            }
            Err(SaveError::NeedsName) => self.ask(Purpose::FileName, "Save as: ", ""),
            Err(SaveError::WouldOverwrite(path, why)) => {
                self.overlay = Some(Overlay::Confirm(Confirm::Overwrite(path, why)))
            }
            Err(SaveError::Failed(error)) => {
                self.exit_after_save = None;
                self.complain(&error);
            }
        }
    }

    pub(super) fn reload(&mut self) {
        match self.document().map(Document::reload) {
            Some(Ok(())) => self.run_edited("Reloaded"),
            Some(Err(error)) => self.complain(&error),
            None => {}
        }
    }

    /// Says whether anything on screen has changed.
    pub(super) fn check_disk(&mut self) -> bool {
        let Some(document) = self.document.as_mut().filter(|_| self.overlay.is_none()) else {
            return false;
        };
        let tree = self.session.main.tree();
        let loaded: Vec<_> = tree
            .user_files()
            .filter(|&id| id != FileId::MAIN)
            .map(|id| &**tree.sources.file(id))
            .collect();
        match document.check_disk(&loaded) {
            News::None => return false,
            News::Changed => self.run_edited("The file changed, and was reloaded"),
            News::Conflict => {
                self.notice = Notice::Problem(
                    "the file changed on disk; your unsaved edits are kept, and :reload drops them"
                        .into(),
                );
            }
        }
        true
    }

    pub(super) fn keep_draft(&mut self) {
        if let Some(Err(error)) = self.document.as_mut().map(Document::keep_draft) {
            self.complain(&error);
        }
    }

    pub(super) fn offer_recovery(&mut self) {
        if let Some(text) = self.document.as_ref().and_then(Document::recoverable) {
            self.overlay = Some(Overlay::Confirm(Confirm::Recover(text)));
        }
    }

    pub(super) fn recover(&mut self, text: &str) {
        self.document.iter_mut().for_each(|document| document.buffer.replace_all(text));
        self.run_edited("The edits are back; Ctrl-S saves them");
    }
}
