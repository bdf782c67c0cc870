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

use wasm_bindgen::prelude::{JsError, wasm_bindgen};

pub use frame::Controls;
use given::Opening;
use message::Message;
use page::{Page, Worker};

use super::app::App;
use super::host::{BufferedHost, Input};
use super::launch::{Launch, Start};
use super::notice::Notice;
use super::shell::{Shell, Stage};
use super::theme::{Abilities, Theme};
use crate::lang::Options;
use crate::machine::{Limits, Model};
use crate::syntax::Diagnostic;

#[wasm_bindgen]
pub struct Debugger {
    shell: Shell,
    page: Page,
    /// What the page gave to make the program that is open. The list of examples gives nothing.
    opening: Option<Opening>,
    /// What is to open once the user has said what becomes of their edits.
    waiting: Option<Opening>,
    /// What the page would open if it were loaded again.
    remembered: Option<Opening>,
}

#[wasm_bindgen]
impl Debugger {
    /// `base` is the page's own address.
    #[wasm_bindgen(constructor)]
    pub fn new(worker: Worker, base: String) -> Result<Debugger, JsError> {
        // A phone closes a tab that takes much more.
        let limits = Limits { bytes: 256 << 20, output: 16 << 20, ..Limits::default() };
        let options = Options { limits, ..Options::default() };
        let launch = Launch { base: Some(base), ..Launch::plain(Model::Env, options) };
        let abilities = Abilities { has_colour: true, is_ascii: launch.is_ascii };
        let theme =
            Theme::named(&launch.theme, abilities).map_err(|error| JsError::new(&error.message))?;
        Ok(Debugger {
            shell: Shell::new(launch, theme),
            page: Page::new(worker),
            opening: None,
            waiting: None,
            remembered: None,
        })
    }

    pub fn handle(&mut self, message: &str) -> Result<(), JsError> {
        match serde_json::from_str(message)? {
            Message::Key(key) => key.input().into_iter().for_each(|input| self.give(input)),
            Message::Click(click) => self.give(click.into()),
            Message::Wheel(wheel) => self.give(wheel.into()),
            Message::Resize { columns, rows } => self.page.resize(columns, rows),
            Message::Paste { text } if self.app().is_some_and(|app| app.takes_text()) => {
                self.give(Input::Paste(text))
            }
            Message::Paste { text } if text.trim().is_empty() => {}
            Message::Paste { text } => self.open_in_turn(Opening::pasted(text)),
            Message::Files { paths } => self.take_files(&paths),
            Message::Open { opening } => self.open_in_turn(opening),
            Message::Button { line } => {
                self.give_up_waiting();
                if let Stage::Debugging(app) = &mut self.shell.stage {
                    app.run_button(&line, &mut BufferedHost::new(&mut self.page));
                }
            }
        }
        self.shell.note_change();
        self.move_on();
        self.remember()
    }

    #[wasm_bindgen(js_name = millisecondsUntilWork)]
    pub fn milliseconds_until_work(&self) -> f64 {
        self.shell.time_until_work().as_secs_f64() * 1000.0
    }

    pub fn work(&mut self) {
        self.shell.work(&mut BufferedHost::new(&mut self.page));
    }

    pub fn show(&mut self) {
        self.page.controls = self.app().map_or(Controls::Choosing, |app| app.controls());
        self.shell.show(&mut BufferedHost::new(&mut self.page));
        // Any frame before the next call here is of a run's progress.
        self.page.controls = Controls::Running;
    }
}

impl Debugger {
    fn app(&mut self) -> Option<&mut App> {
        match &mut self.shell.stage {
            Stage::Debugging(app) => Some(app),
            Stage::Choosing | Stage::Ended => None,
        }
    }

    fn give(&mut self, input: Input) {
        self.shell.handle(input, &mut BufferedHost::new(&mut self.page));
    }

    fn take_files(&mut self, paths: &[String]) {
        let open_program = self.app().and_then(|app| app.documents());
        match (given::main_file(paths, open_program), self.app()) {
            (Some(path), _) => self.open_in_turn(Opening::File { path, link: None }),
            (None, Some(app)) => app.run_with_new_files(),
            (None, None) => {}
        }
    }

    fn open_in_turn(&mut self, opening: Opening) {
        self.waiting = Some(opening);
        if let Some(app) = self.app() {
            app.make_way();
        }
    }

    /// The address may by now hold a link that is not to be opened, so the page is told again.
    fn give_up_waiting(&mut self) {
        if self.waiting.take().is_some() {
            self.remembered = None;
        }
    }

    /// Opens what is waiting, if the way is clear.
    fn move_on(&mut self) {
        if let Some(app) = self.app() {
            if !app.is_asking() {
                self.give_up_waiting();
            }
            return;
        }
        // A page has nowhere to quit to.
        self.shell.stage = Stage::Choosing;
        self.opening = self.waiting.take();
        if let Some(opening) = self.opening.clone()
            && let Err(error) = self.open(&opening)
        {
            self.opening = None;
            self.shell.picker.complain(&error);
        }
    }

    fn open(&mut self, opening: &Opening) -> Result<(), Diagnostic> {
        let usual = &self.shell.launch;
        let given::Program { loader, origin, link } = opening.program(usual.options.limits)?;
        let model = link.as_ref().map_or(usual.model, |link| link.model);
        let launch = Launch { model, ..usual.clone() };
        let (start, refusal) = Start::in_either_model(loader, origin, &launch)?;

        let mut host = BufferedHost::new(&mut self.page);
        self.shell.open(start, &mut host);
        let Stage::Debugging(app) = &mut self.shell.stage else { return Ok(()) };
        // A link's step is one of the link's own text, in the link's own model.
        let is_edited = app.recover_edits_of_this_tab();
        match (refusal, link) {
            (Some(refusal), _) => app.tell(Notice::of_error(&refusal)),
            (None, Some(link)) if !is_edited => {
                app.give_lines(link.typed_lines());
                if link.step > 0 {
                    app.go_to_step(link.step, &mut host);
                }
            }
            (None, _) => {}
        }
        Ok(())
    }

    /// Tells the page what a reload is to open, if that has changed.
    fn remember(&mut self) -> Result<(), JsError> {
        let opening = self.opening.clone();
        let main = self.app().and_then(|app| Some(app.documents()?.main()));
        let now = main.map(|main| match (main.path(), opening) {
            (Some(path), opening) => Opening::File {
                path: path.to_string_lossy().into(),
                link: opening.and_then(Opening::into_link),
            },
            (None, Some(opening)) => opening,
            (None, None) => Opening::Example { name: main.name() },
        });
        if now == self.remembered {
            return Ok(());
        }
        self.page.worker.remember(&serde_json::to_string(&now)?);
        self.remembered = now;
        Ok(())
    }
}
