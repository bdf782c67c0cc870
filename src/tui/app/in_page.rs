//! What a web page asks of the app, and a terminal does not.

use super::App;
use crate::debugger::Direction;
use crate::files::original_name;
use crate::tui::browser::{Controls, Mode};
use crate::tui::document::Document;
use crate::tui::documents::Documents;
use crate::tui::notice::Notice;
use crate::tui::overlay::Overlay;
use crate::tui::views::Active;

impl App {
    pub fn mode(&self) -> Mode {
        match &self.overlay {
            Some(Overlay::Confirm(_)) => Mode::Asking,
            Some(Overlay::Prompt(_)) => Mode::Prompting,
            Some(
                Overlay::Pager(_) | Overlay::Value(_) | Overlay::Checks(_) | Overlay::Chooser(_),
            ) => Mode::Reading,
            None if self.game.is_some() => Mode::Playing,
            None if self.views.is_editing() => Mode::Editing,
            None => Mode::Stepping,
        }
    }

    /// The controls of the screen as it was last drawn.
    pub fn controls(&mut self) -> Controls {
        let mut controls = Controls::new(self.mode(), self.hints());
        if let (Mode::Editing, Some(document)) = (controls.mode, self.program.document()) {
            controls.selection = document.buffer.text(document.buffer.selection());
        }
        if controls.mode == Mode::Stepping && self.has_timeline() {
            let runs = self.program.cached.shown(self.scene_options(), &self.theme);
            controls.timeline = Some(self.timeline.extent(runs));
            let has_pane = |direction| {
                matches!(self.views.active, Active::Panes)
                    && self.views.panes.has_pane_beyond_focus(direction)
            };
            controls.takes_tab = [Direction::Forward, Direction::Backward].map(has_pane);
        }
        controls
    }

    pub fn run_with_new_files(&mut self, paths: &[String]) {
        self.chores.is_exploring = true;
        self.notice = Notice::None;
        self.check_disk();
        let news = std::mem::take(&mut self.notice);
        self.run_edits("Running again, with the new files");
        // A new file may clash with unsaved edits, and that warning must stay.
        if let Notice::Problem(_) = news {
            self.notice = news;
        }
        let of_link =
            self.documents().into_iter().flat_map(Documents::iter).filter(|it| it.path().is_none());
        let is_given = |name: &String| paths.iter().any(|path| original_name(path) == *name);
        let shadowing = of_link.map(Document::name).find(is_given);
        if let Some(name) = shadowing {
            let words = format!("The link's own {name} is still used; to change it, edit it here");
            self.notice = Notice::Problem(words);
        }
    }

    /// Shows `words` as the status, unless there is a notice or an overlay already.
    pub fn remark(&mut self, words: String) {
        if matches!(self.notice, Notice::None) && self.overlay.is_none() {
            self.notice = Notice::Status(words);
        }
    }
}
