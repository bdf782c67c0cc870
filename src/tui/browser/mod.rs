//! The debugger in a web page.
//!
//! It runs in a worker, so the page answers whatever the program does. `web/page/worker.js` owns
//! the event loop, and calls the `Debugger` here. Keys come in, and frames go out, as JSON:
//!
//! ```text
//! page ── message ──▶ worker ── handle, work, show ──▶ Debugger ──▶ Shell
//! page ◀── frame ──── worker ◀──────────────────────── Page, the host
//! ```

mod frame;
mod given;
mod message;
mod page;

use std::borrow::Cow;

use serde::Serialize;
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use super::app::App;
use super::host::{BufferedHost, Host, Input};
use super::launch::Launch;
use super::opening::{Bookmark, Opening};
use super::picker;
use super::request::Press;
use super::shell::{Shell, Stage};
use super::theme::{Capabilities, THEME_NAMES, Theme};
use crate::files::disk;
use crate::lang::Options;
use crate::machine::{Limits, Model, WorldEvent};
use message::Message;
use page::{BrowserHost, Worker};

pub use super::controls::{Controls, Mode};

#[wasm_bindgen]
pub struct Debugger {
    shell: Shell,
    page: BrowserHost,
    /// The id of the browser's history entry for what is on screen, and the value that
    /// `Shell::visits` had when the entry was made.
    entry: (String, u64),
    /// The opening and the bookmark that were last sent to the page for `entry`, if any.
    told: Option<(Option<Opening>, Bookmark)>,
}

/// What an entry of the browser's history is to open.
#[derive(Serialize)]
struct Visit<'a> {
    entry: &'a str,
    /// How to open the program. It may hold whole files, so it is left out if it has not changed.
    #[serde(skip_serializing_if = "Option::is_none")]
    opening: Option<&'a Option<Opening>>,
    bookmark: &'a Bookmark,
}

#[wasm_bindgen]
impl Debugger {
    /// `base` is the page's own address, and `theme` the one that the user last had.
    #[wasm_bindgen(constructor)]
    pub fn new(worker: Worker, base: String, theme: &str) -> Result<Debugger, JsError> {
        // A phone closes a tab that takes much more.
        let limits = Limits { bytes: 256 << 20, output: 16 << 20, ..Limits::default() };
        let options = Options { limits, ..Options::default() };
        let launch = Launch { base: Some(base), ..Launch::plain(Model::Env, options) };
        let abilities = Capabilities { has_colour: true, is_ascii: launch.is_ascii };
        let name = if THEME_NAMES.contains(&theme) { theme } else { &launch.theme };
        let theme = Theme::named(name, abilities).map_err(|error| JsError::new(&error.message))?;
        let (shell, page) = (Shell::new(launch, theme), BrowserHost::new(worker));
        Ok(Debugger { shell, page, entry: (String::new(), 0), told: None })
    }

    pub fn handle(&mut self, message: &str) -> Result<(), JsError> {
        match serde_json::from_str(message)? {
            Message::Key(key) => key.stroke().into_iter().for_each(|it| self.give(Input::Key(it))),
            Message::Release(key) => {
                key.stroke().into_iter().for_each(|it| self.give(Input::Release(it.key)))
            }
            Message::Pointer { x, y, action } => {
                self.give(Input::Pointer(WorldEvent::Mouse { x, y, kind: action.into() }))
            }
            Message::Click(click) => self.give(click.into()),
            Message::Wheel(wheel) => self.give(wheel.into()),
            Message::Untype => self.give(Input::Untype),
            Message::Resize { columns, rows } => self.page.resize(columns, rows),
            Message::Paste { text } => match self.app().map(|app| app.mode()) {
                Some(Mode::Editing | Mode::Prompting) => self.give(Input::Paste(text)),
                _ if text.trim().is_empty() => {}
                _ => self.open(&given::pasted(text)),
            },
            Message::Files { paths } => self.take_files(&paths),
            Message::Open { entry, opening, bookmark } => {
                self.shell.choose(picker::PickerList::Programs);
                if let Some(opening) = opening {
                    let host = &mut BufferedHost::new(&mut self.page);
                    self.shell.visit(&opening, bookmark.map(|it| *it), host);
                }
                (self.entry, self.told) = ((entry, self.shell.visits), None);
            }
            Message::Stored => {
                if let Stage::Choosing(picker) = &mut self.shell.stage {
                    picker.refresh();
                }
            }
            Message::Button { line } => match &mut self.shell.stage {
                Stage::Debugging(app) => {
                    app.press(Press::Line(line), &mut BufferedHost::new(&mut self.page))
                }
                Stage::Choosing(picker) if line == "new" => {
                    picker.turn_to(picker::PickerList::Languages)
                }
                Stage::Choosing(picker) => picker.turn_to(picker::PickerList::Programs),
                Stage::Empty => {}
            },
        }
        self.shell.note_change(&mut BufferedHost::new(&mut self.page));
        Ok(())
    }

    #[wasm_bindgen(js_name = millisecondsUntilWork)]
    pub fn milliseconds_until_work(&self) -> f64 {
        self.shell.time_until_work().as_secs_f64() * 1000.0
    }

    pub fn work(&mut self) {
        self.shell.work(&mut BufferedHost::new(&mut self.page));
    }

    pub fn show(&mut self) -> Result<(), JsError> {
        // An edit is remembered before it is seen, so that no reload can come between the two.
        self.app().map(App::keep_draft);
        // A browser would refuse to have its history rewritten at every tick of a world.
        if self.app().is_none_or(|app| app.mode() != Mode::Playing) {
            self.remember()?;
        }
        let Some(picture) = self.shell.draw(self.page.area()).map(Cow::into_owned) else {
            return Ok(());
        };
        let controls = match &mut self.shell.stage {
            Stage::Debugging(app) => app.controls(),
            Stage::Choosing(picker) => Controls::new(Mode::Choosing, picker.hints()),
            Stage::Empty => Controls::default(),
        };
        self.page
            .show_with(&picture, &Controls { theme: Some(self.shell.theme().name), ..controls });
        Ok(())
    }
}

impl Debugger {
    fn app(&mut self) -> Option<&mut App> {
        match &mut self.shell.stage {
            Stage::Debugging(app) => Some(app),
            Stage::Choosing(_) | Stage::Empty => None,
        }
    }

    fn give(&mut self, input: Input) {
        self.shell.handle(input, &mut BufferedHost::new(&mut self.page));
    }

    fn take_files(&mut self, paths: &[String]) {
        let open_program = self.app().and_then(|app| app.documents());
        match (given::main_file(paths, open_program), self.app()) {
            (Some(path), _) => self.open(&Opening::File { path: path.into(), link: None }),
            (None, Some(app)) => app.run_with_new_files(paths),
            (None, None) => {}
        }
    }

    /// Opens a program, and says how to get back to the previous one, in case this was a mistake.
    fn open(&mut self, opening: &Opening) {
        let displaced = self.app().and_then(|app| Some(app.documents()?.main().name()));
        self.shell.visit(opening, None, &mut BufferedHost::new(&mut self.page));
        if let Some((name, app)) = displaced.zip(self.app()) {
            app.remark(format!("The browser's Back returns to {name}"));
        }
    }

    /// Tells the page what a reload is to open, if that has changed.
    fn remember(&mut self) -> Result<(), JsError> {
        if self.entry.1 != self.shell.visits {
            self.entry = (format!("{:x}", disk::random_number()), self.shell.visits);
            self.told = None;
        }
        let bookmark = self.app().map(|app| app.bookmark()).unwrap_or_default();
        let now = &self.shell.opening;
        let opening =
            Some(now).filter(|now| self.told.as_ref().is_none_or(|(told, _)| told != *now));
        if opening.is_some() || self.told.as_ref().is_some_and(|(_, told)| *told != bookmark) {
            let visit = Visit { entry: &self.entry.0, opening, bookmark: &bookmark };
            self.page.worker.remember(&serde_json::to_string(&visit)?);
            self.told = Some((now.clone(), bookmark));
        }
        Ok(())
    }
}
