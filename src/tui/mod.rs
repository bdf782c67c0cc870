//! The full-screen debugger: panes, keys, the editor and themes.

mod app;
mod border;
mod canvas;
mod contours;
mod diagram;
mod document;
mod editor;
mod host;
mod keys;
mod layout;
mod listing;
mod paint;
mod panes;
mod picker;
mod prompt;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;

use app::{App, Exit};
use document::Document;
use host::Host;
pub use theme::THEME_NAMES;
use theme::{Abilities, Theme};

use crate::debugger::{Aspect, Session};
use crate::files::{self, Origin};
use crate::lang::{self, Loader, Options};
use crate::machine::Model;
use crate::syntax::{Diagnostic, SourceFile};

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
pub struct Start {
    session: Session,
    document: Option<Document>,
}

impl Start {
    pub fn program(loader: Loader, origin: Origin, launch: &Launch) -> Result<Start, Diagnostic> {
        let session = Session::load(&loader, launch.model, launch.compare)?;
        Ok(Start { session, document: Some(Document::new(loader, origin)) })
    }

    /// A run that cannot be made again from a text, and so cannot be edited.
    pub fn session(session: Session) -> Start {
        Start { session, document: None }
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

fn show(mut start: Option<Start>, launch: &Launch, host: &mut dyn Host) -> Result<(), Diagnostic> {
    let has_colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let mut theme =
        Theme::named(&launch.theme, Abilities { has_colour, is_ascii: launch.is_ascii })?;
    let (mut picker, mut commands) = (picker::Picker::new(), &launch.commands[..]);
    loop {
        let start = match start.take() {
            Some(start) => start,
            None => {
                let Some(chosen) = picker.choose(host, &theme) else { return Ok(()) };
                let file = SourceFile::new(chosen.name, chosen.text);
                let loader = Loader {
                    options: launch.options,
                    ..Loader::alone(file.clone(), lang::detect(&file))
                };
                let loader = Loader { open: files::opener(), ..loader };
                let session = Session::load(&loader, launch.model, launch.compare)
                    .or_else(|_| Session::load(&loader, Model::Env, launch.compare))?;
                Start { session, document: Some(Document::new(loader, Origin::default())) }
            }
        };
        let mut app = App::new(start, theme, launch.predicts);
        if app.run(std::mem::take(&mut commands), host) == Exit::Quit {
            return Ok(());
        }
        theme = app.theme;
    }
}
