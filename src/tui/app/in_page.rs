//! What a web page asks of the app, and a terminal does not.

use super::App;
use crate::files::disk;
use crate::tui::browser::Controls;
use crate::tui::documents::Documents;
use crate::tui::host::BufferedHost;
use crate::tui::notice::Notice;
use crate::tui::overlay::{Confirm, Overlay};
use crate::tui::request::Exit;

impl App {
    pub fn documents(&self) -> Option<&Documents> {
        self.program.documents.as_ref()
    }

    pub fn controls(&self) -> Controls {
        match (&self.overlay, self.program.document()) {
            (Some(Overlay::Confirm(confirm)), _) => Controls::Asking { answers: confirm.hints() },
            (Some(Overlay::Prompt(prompt)), _) if prompt.is_for_input() => Controls::Inputting,
            (Some(Overlay::Prompt(_)), _) => Controls::Prompting,
            (Some(Overlay::Pager(_) | Overlay::Checks(_)), _) => Controls::Reading,
            (None, Some(document)) if self.views.is_editing() => {
                Controls::Editing { selection: document.buffer.text(document.buffer.selection()) }
            }
            (None, _) => Controls::Stepping,
        }
    }

    pub fn takes_text(&self) -> bool {
        matches!(
            self.controls(),
            Controls::Editing { .. } | Controls::Prompting | Controls::Inputting
        )
    }

    /// Whether the user has yet to say what becomes of some text.
    pub fn is_asking(&self) -> bool {
        matches!(self.overlay, Some(Overlay::Confirm(_)))
    }

    /// A button works whatever is open. It acts on the text as it now is, so the editor closes.
    pub fn run_button(&mut self, line: &str, host: &mut BufferedHost) {
        self.notice = Notice::None;
        self.overlay = None;
        self.chores.is_exploring = true;
        if self.views.is_editing() {
            self.leave_editor();
        }
        self.run_line(line, host);
    }

    pub fn give_lines<'a>(&mut self, lines: impl Iterator<Item = &'a str>) {
        for line in lines {
            self.program.cached.perform(|session| session.give_input(Some(line)));
        }
    }

    pub fn go_to_step(&mut self, step: u64, host: &mut BufferedHost) {
        self.run_line(&format!("goto {step}"), host);
    }

    /// A reload is no reason to ask, unless the file has changed too.
    /// Says whether there were any edits to bring back.
    pub fn recover_edits_of_this_tab(&mut self) -> bool {
        while let Some(Overlay::Confirm(Confirm::Recover { leftover, is_outdated: false, .. })) =
            &self.overlay
            && disk::is_from_this_tab(&leftover.path)
        {
            let leftover = leftover.clone();
            self.overlay = None;
            self.recover(&leftover);
        }
        self.program.is_unsaved()
    }

    /// Asks first if there are unsaved edits.
    pub fn make_way(&mut self) {
        self.notice = Notice::None;
        self.leave(Exit::Examples);
    }

    pub fn run_with_new_files(&mut self) {
        self.chores.is_exploring = true;
        self.notice = Notice::None;
        self.check_disk();
        let news = std::mem::take(&mut self.notice);
        self.run_edits("Running again, with the new files");
        // One of them may clash with unsaved edits.
        if let Notice::Problem(_) = news {
            self.notice = news;
        }
    }

    pub fn tell(&mut self, notice: Notice) {
        self.notice = notice;
    }
}
