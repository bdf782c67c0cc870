//! The start screen and the debugger, one after the other.
//!
//! Whoever owns the event loop, a terminal or a browser, makes three calls on the shell: `handle`
//! an input, `work` for a slice when there is none, and `draw` the screen.

use std::borrow::Cow;
use std::time::Duration;

use ratatui::layout::Rect;

use super::app::{App, Worked};
use super::document::Document;
use super::host::{BufferedHost, Input, Picture};
use super::launch::{Launch, Start};
use super::opening::{Bookmark, Opening};
use super::picker::{self, Picked, Picker, PickerList};
use super::recents::Recent;
use super::request::Exit;
use super::theme::Theme;
use crate::files::disk;
use crate::platform::IS_IN_BROWSER;
use crate::syntax::Diagnostic;

pub struct Shell {
    pub stage: Stage,
    pub launch: Launch,
    /// How to open again the program that is open.
    pub opening: Option<Opening>,
    /// How many times the stage has changed.
    pub visits: u64,
    /// What the program's record among the recent ones was last written from: the keys of its
    /// files' drafts, its settings, and whether it had edits.
    recorded: Option<(Vec<String>, Option<String>, bool)>,
    /// The start screen's theme. While a program is open, the app's theme is in force.
    theme: Theme,
    /// Whether the host shows something other than the screen as it now is.
    is_stale: bool,
}

pub enum Stage {
    Choosing(Box<Picker>),
    Debugging(Box<App>),
    /// Nothing is open: the stage before the first screen, and after the last.
    Empty,
}

impl Shell {
    pub fn new(launch: Launch, theme: Theme) -> Shell {
        Shell {
            stage: Stage::Empty,
            launch,
            opening: None,
            visits: 0,
            recorded: None,
            theme,
            is_stale: true,
        }
    }

    pub fn theme(&self) -> Theme {
        if let Stage::Debugging(app) = &self.stage { app.theme } else { self.theme }
    }

    /// Closes what is open. Its editors let go of their drafts, which can then be offered.
    fn clear(&mut self) {
        if let Stage::Debugging(app) = &mut self.stage {
            app.keep_draft();
        }
        self.theme = self.theme();
        (self.stage, self.opening, self.recorded) = (Stage::Empty, None, None);
        self.visits += 1;
        self.is_stale = true;
    }

    pub fn choose(&mut self, page: PickerList) {
        self.clear();
        self.stage = Stage::Choosing(Box::new(Picker::new(page, self.launch.draft_folder.clone())));
    }

    /// Opens a loaded program. The command line's commands are run on the first program only.
    pub fn open(&mut self, start: Start, host: &mut BufferedHost) {
        self.clear();
        let bookmark = start.bookmark.clone();
        self.opening = start.opening.clone();
        let mut app = start.into_app(self.theme, &self.launch);
        app.start(&bookmark, &std::mem::take(&mut self.launch.commands), host);
        self.stage = Stage::Debugging(Box::new(app));
        self.note_change(host);
    }

    /// Loads and opens a program. If that fails, the screen stays as it is, and says why.
    pub fn visit(
        &mut self,
        opening: &Opening,
        bookmark: Option<Bookmark>,
        host: &mut BufferedHost,
    ) {
        match opening.start(bookmark, &self.launch) {
            Ok(start) => self.open(start, host),
            Err(error) => self.complain(&error),
        }
    }

    /// Opens a start screen's entry. A draft that its program no longer fits or loads opens alone.
    fn open_picked(
        &mut self,
        opening: &Opening,
        bookmark: Option<Bookmark>,
        host: &mut BufferedHost,
    ) {
        self.visit(opening, bookmark.clone(), host);
        let mut drafts = bookmark.iter().flat_map(|bookmark| &bookmark.drafts);
        if let Some(key) = drafts.find(|draft| disk::is_file(draft)).cloned() {
            self.visit(&Opening::Draft { key }, bookmark, host);
        }
    }

    fn complain(&mut self, error: &Diagnostic) {
        match &mut self.stage {
            Stage::Debugging(app) => app.complain(error),
            Stage::Choosing(picker) => picker.complain(error),
            Stage::Empty => {
                self.choose(PickerList::Programs);
                self.complain(error);
            }
        }
    }

    pub fn handle(&mut self, input: Input, host: &mut BufferedHost) {
        match &mut self.stage {
            Stage::Debugging(app) => app.handle(input, host),
            Stage::Choosing(picker) => match picker.handle(input) {
                Some(Picked::Open(place)) => self.open_picked(&place.0, place.1, host),
                Some(Picked::Quit) => self.clear(),
                Some(Picked::Suspend) => host.inner.suspend(),
                None => {}
            },
            Stage::Empty => {}
        }
        self.note_change(host);
    }

    /// Call after any user action: marks the screen stale, updates the record, and acts on an exit.
    pub fn note_change(&mut self, host: &mut BufferedHost) {
        self.is_stale = true;
        self.record();
        let Stage::Debugging(app) = &self.stage else { return };
        match app.exit() {
            None => {}
            // A page has nowhere to quit to.
            Some(Exit::Quit) if !IS_IN_BROWSER => self.clear(),
            Some(Exit::Quit | Exit::StartScreen) => self.choose(PickerList::Programs),
            Some(Exit::New(None)) => self.choose(PickerList::Languages),
            Some(Exit::New(Some(choice))) => {
                self.clear();
                let opening = picker::new_program(choice, self.launch.draft_folder.as_deref());
                self.visit(&opening, None, host);
            }
        }
    }

    /// Brings `opening`, and the program's record among the recent ones, up to date.
    fn record(&mut self) {
        let Stage::Debugging(app) = &self.stage else { return };
        let (Some(documents), Some(opening)) = (app.documents(), &mut self.opening) else { return };
        let keys = Vec::from_iter(documents.iter().map(|document| document.drafts.key()));
        let settings = Bookmark::settings_of(&documents.main().loader);
        let is_unsaved = documents.iter().any(Document::is_unsaved);
        let now = Some((keys.clone(), settings.clone(), is_unsaved));
        if std::mem::replace(&mut self.recorded, now) == self.recorded {
            return;
        }
        *opening = opening.updated(documents);
        let recent =
            Recent { name: documents.main().name(), opening: opening.clone(), settings, keys };
        let is_wanted = is_unsaved || recent.is_users_own();
        if let Some(folder) = self.launch.draft_folder.as_ref().filter(|_| is_wanted) {
            // A failure is ignored: reading needs no record, and a failed draft is reported anyway.
            let _ = recent.record(folder);
        }
    }

    /// How long the loop may wait for an input before `work` has something to do.
    pub fn time_until_work(&self) -> Duration {
        match &self.stage {
            Stage::Debugging(app) => app.time_until_work(),
            Stage::Choosing(_) | Stage::Empty => Duration::from_secs(1),
        }
    }

    pub fn work(&mut self, host: &mut BufferedHost) {
        if let Stage::Debugging(app) = &mut self.stage {
            self.is_stale |= app.work(host) == Worked::Visibly;
        }
    }

    /// Draws the screen, or returns `None` if it has not changed.
    pub fn draw(&mut self, area: Rect) -> Option<Cow<'_, Picture>> {
        if !std::mem::take(&mut self.is_stale) {
            return None;
        }
        match &mut self.stage {
            Stage::Debugging(app) => {
                // The draft is written first, so that killing stepex loses no edit on screen.
                app.keep_draft();
                Some(Cow::Borrowed(app.draw(area)))
            }
            Stage::Choosing(picker) => Some(Cow::Owned(picker.draw(area, &self.theme))),
            Stage::Empty => None,
        }
    }
}
