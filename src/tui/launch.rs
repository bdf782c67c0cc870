//! What the screen starts with: its settings, and a program.

use super::app::App;
use super::documents::Documents;
use super::program::Program;
use super::score::Score;
use super::theme::{THEME_NAMES, Theme};
use crate::debugger::{Aspect, Session};
use crate::files::bundled::Bundled;
use crate::files::{self, Origin, disk};
use crate::lang::{Loader, Options};
use crate::machine::Model;
use crate::syntax::Diagnostic;

/// What the command line asks of the screen.
#[derive(Clone)]
pub struct Launch {
    pub model: Model,
    /// For a program chosen on screen.
    pub options: Options,
    pub commands: Vec<String>,
    pub predicts: bool,
    pub compare: Option<Aspect>,
    pub theme: String,
    pub is_ascii: bool,
    /// The address of the web page, for links.
    pub base: Option<String>,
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
            base: None,
        }
    }
}

/// A program that is ready to be shown.
pub struct Start(pub(super) Program);

impl Start {
    /// It is an error if the model that was asked for cannot show it.
    pub fn program(loader: Loader, origin: Origin, launch: &Launch) -> Result<Start, Diagnostic> {
        match Start::in_either_model(loader, origin, launch)? {
            (_, Some(refusal)) => Err(refusal),
            (start, None) => Ok(start),
        }
    }

    /// A program that substitution cannot show gets environments, and the reason. One with a
    /// mistake in its text opens too, so that it can be mended.
    pub(super) fn in_either_model(
        loader: Loader,
        origin: Origin,
        launch: &Launch,
    ) -> Result<(Start, Option<Diagnostic>), Diagnostic> {
        let loader = loader.asking_for_input();
        let load =
            |loader: &Loader| Session::load_in_either_model(loader, launch.model, launch.compare);
        let documents = Documents::new(loader.clone(), origin, disk::draft_folder());
        match load(&loader) {
            Ok((session, refusal)) => Ok((Start(Program::new(session, Some(documents))), refusal)),
            Err(error) if error.place.is_some() => {
                // The screen always has a run. This one is never shown, and only holds the settings.
                let stand_in = load(&Loader { arguments: vec![], ..loader.with_text("0") });
                let (stand_in, _) = stand_in.map_err(|_| error.clone())?;
                Ok((Start(Program::broken(stand_in, documents, error)), None))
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
    pub(super) fn example(example: Bundled, launch: &Launch) -> Result<Start, Diagnostic> {
        let loader = files::loader(example.name, example.text, launch.options);
        let (start, _) = Start::in_either_model(loader, Origin::default(), launch)?;
        Ok(start)
    }

    pub(super) fn into_app(self, theme: Theme, launch: &Launch) -> App {
        App::new(self.0, theme, launch.predicts.then(Score::default), launch.base.clone())
    }
}
