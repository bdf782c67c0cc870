//! The full-screen debugger.
//!
//! The screen is made of components. Each owns its state, handles its own input and draws itself.
//! What a component cannot do alone, such as moving the run or saving the file, it hands back as a
//! `Request`.
//!
//! | Files | Their job |
//! |---|---|
//! | `event_loop` | Waits on a `Host`, and calls the app's `handle`, `work` and `draw` |
//! | `app` | Routes input, carries out commands and requests, and composes the screen |
//! | `views` | What fills the middle: `panes`, `diagram`, `calls`, `contours` or `editor` |
//! | `overlay` | What takes the keys ahead of the view: the prompt, the pager or a question |
//! | `bars` | The lines above and below: header, caption, timeline and hints |
//! | `program` | The `documents` and their session, and running it again after a change |
//! | `scenes` | The scenes that views draw, made only when what they depend on changes |
//! | `paint`, `border`, `listing`, `canvas`, `theme` | Drawing |

mod app;
mod bars;
mod border;
mod buffer;
mod calls;
mod canvas;
mod contours;
mod diagram;
mod document;
mod documents;
mod editor;
mod event_loop;
mod gallery;
mod host;
mod keys;
mod listing;
mod notice;
mod overlay;
mod paint;
mod panes;
mod picker;
mod player;
mod program;
mod progress;
mod request;
mod scenes;
mod score;
mod source_cursor;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod views;

use app::App;
use documents::Documents;
use host::Host;
use picker::Picker;
use program::Program;
use request::Exit;
pub use terminal::TerminalKind;
pub use theme::THEME_NAMES;
use theme::{Abilities, Theme};

use crate::debugger::{Aspect, Session};
use crate::files::bundled::Bundled;
use crate::files::{self, Origin, disk};
use crate::lang::{self, Loader, Options};
use crate::machine::Model;
use crate::syntax::{Diagnostic, Problem, SourceFile};

/// What the command line asks of the screen.
pub struct Launch {
    pub model: Model,
    /// For a program chosen on screen.
    pub options: Options,
    pub commands: Vec<String>,
    pub predicts: bool,
    pub compare: Option<Aspect>,
    pub theme: String,
    pub is_ascii: bool,
}

impl Launch {
    pub fn plain(model: Model, options: Options) -> Launch {
        let theme = THEME_NAMES[0].into();
        Launch {
            model,
            options,
            commands: vec![],
            predicts: false,
            compare: None,
            theme,
            is_ascii: false,
        }
    }
}

/// A program that is ready to be shown.
pub struct Start(Program);

impl Start {
    /// A program with a mistake in its text opens too, so that it can be mended.
    pub fn program(loader: Loader, origin: Origin, launch: &Launch) -> Result<Start, Diagnostic> {
        let loader = loader.asking_for_input();
        let load = |loader: &Loader| Session::load(loader, launch.model, launch.compare);
        let documents = Documents::new(loader.clone(), origin, disk::draft_folder());
        match load(&loader) {
            Ok(session) => Ok(Start(Program::new(session, Some(documents)))),
            Err(error) if error.place.is_some() && error.problem != Problem::NeedsEnvironments => {
                // The screen always has a run. This one is never shown, and only holds the settings.
                let stand_in = load(&Loader { arguments: vec![], ..loader.with_text("0") });
                let stand_in = stand_in.map_err(|_| error.clone())?;
                Ok(Start(Program::broken(stand_in, documents, error)))
            }
            Err(error) => Err(error),
        }
    }

    /// Why the program cannot run as it is.
    pub fn error(&self) -> Option<&Diagnostic> {
        self.0.error.as_ref()
    }

    /// A run that cannot be made again from a text, and so cannot be edited.
    pub fn session(session: Session) -> Start {
        Start(Program::new(session, None))
    }

    /// An example that substitution cannot show opens with environments.
    fn example(example: Bundled, launch: &Launch) -> Result<Start, Diagnostic> {
        let file = SourceFile::new(example.name, example.text);
        let alone = Loader::alone(file.clone(), lang::detect(&file));
        let loader =
            Loader { options: launch.options, open: files::opener(), ..alone }.asking_for_input();
        let session = Session::load(&loader, launch.model, launch.compare)
            .or_else(|_| Session::load(&loader, Model::Env, launch.compare))?;
        Ok(Start(Program::new(
            session,
            Some(Documents::new(loader, Origin::default(), disk::draft_folder())),
        )))
    }

    fn into_app(self, theme: Theme, launch: &Launch) -> App {
        App::new(self.0, theme, launch.predicts.then(score::Score::default))
    }
}

/// Without a program, starts by offering the bundled ones.
pub fn run(start: Option<Start>, launch: &Launch) -> Result<(), Diagnostic> {
    let unusable =
        |error| Diagnostic::invalid(format!("cannot use the terminal: {}", files::reason(&error)));
    let mut terminal = terminal::Terminal::open().map_err(unusable)?;
    let outcome = show(start, launch, &mut terminal);
    terminal.close();
    outcome
}

fn show(mut given: Option<Start>, launch: &Launch, host: &mut dyn Host) -> Result<(), Diagnostic> {
    let kind = TerminalKind::of_environment();
    let is_ascii = launch.is_ascii || !kind.has_box_characters();
    let abilities = Abilities { has_colour: kind.has_colour(), is_ascii };
    let mut theme = Theme::named(&launch.theme, abilities)?;
    let mut picker = Picker::new();
    let mut commands = &launch.commands[..];
    loop {
        let start = match given.take() {
            Some(start) => start,
            None => match event_loop::choose(&mut picker, &theme, host) {
                Some(example) => Start::example(example, launch)?,
                None => return Ok(()),
            },
        };
        let mut app = start.into_app(theme, launch);
        if event_loop::run(&mut app, commands, host) == Exit::Quit {
            return Ok(());
        }
        // The theme goes on to the next program, and the command line's commands do not.
        theme = app.theme;
        commands = &[];
    }
}
