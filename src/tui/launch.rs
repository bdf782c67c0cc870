//! What the screen starts with: its settings, and a program, which is loaded from the command line
//! or from an `Opening`.

use std::path::{Path, PathBuf};

use super::app::App;
use super::documents::Documents;
use super::opening::{Bookmark, Opening, label_of};
use super::program::Program;
use super::score::Score;
use super::theme::{THEME_NAMES, Theme};
use crate::debugger::{Aspect, Session};
use crate::files::{self, Origin, bundled, disk, recovery};
use crate::lang::{Choice, InputSource, Loader, Options};
use crate::link::{Input, Link};
use crate::machine::{Events, Model};
use crate::platform::IS_IN_BROWSER;
use crate::syntax::{Diagnostic, SourceFile};

/// What the command line asks of the screen.
#[derive(Clone)]
pub struct Launch {
    pub model: Model,
    /// The options for a program that is chosen on the start screen.
    pub options: Options,
    pub commands: Vec<String>,
    pub predicts: bool,
    pub compare: Option<Aspect>,
    pub theme: String,
    pub is_ascii: bool,
    /// The address of the web page, for links.
    pub base: Option<String>,
    pub draft_folder: Option<PathBuf>,
}

impl Launch {
    pub fn plain(model: Model, options: Options) -> Launch {
        Launch {
            model,
            options,
            commands: vec![],
            predicts: false,
            compare: None,
            theme: THEME_NAMES[0].into(),
            is_ascii: false,
            base: None,
            draft_folder: disk::draft_folder(),
        }
    }
}

/// A program that is ready to be shown.
pub struct Start {
    pub program: Program,
    /// How to open the program again, or `None` for a run from the REPL.
    pub(super) opening: Option<Opening>,
    pub(super) bookmark: Bookmark,
    /// Why the run uses environments, if substitution was asked for and refused.
    pub(super) refusal: Option<Diagnostic>,
}

impl Start {
    /// Opens the command line's program. Fails on an error that no edit could mend, or if the model
    /// that was asked for cannot show the program.
    pub fn program(loader: Loader, origin: Origin, launch: &Launch) -> Result<Start, Diagnostic> {
        let SourceFile { name, text, .. } = &*loader.file.clone();
        let opening = match bundled::named(name) {
            Some(example) if example.text == text => Opening::Example { name: name.clone() },
            _ => Opening::Paste { name: name.clone(), text: text.clone() },
        };
        let start = Start::in_either_model(loader, origin, opening, launch)?;
        for document in start.program.documents.iter().flat_map(Documents::iter) {
            document.drafts.wait_for_closing_editors();
        }
        let unplaced = start.error().filter(|error| error.place.is_none() && !text.is_empty());
        unplaced.or(start.refusal.as_ref()).cloned().map_or(Ok(start), Err)
    }

    /// Opens a link. `loader` is the link's own, with whatever the command line has changed.
    pub fn link(mut loader: Loader, link: &Link, launch: &Launch) -> Result<Start, Diagnostic> {
        if let Input::Typed(_) = link.input {
            loader.input = InputSource::OnDemand;
        }
        let opening = Some(Opening::Link { fragment: link.fragment() });
        let start = Start::program(loader, Origin::default(), launch)?;
        Ok(Start { opening, bookmark: Bookmark::of_link(link), ..start })
    }

    /// A run that cannot be made again from a text, and so cannot be edited.
    pub fn session(session: Session) -> Start {
        let program = Program::new(session, None);
        Start { program, opening: None, bookmark: Bookmark::default(), refusal: None }
    }

    /// Opens a program, with environments and the reason if substitution cannot show it. A program
    /// with a mistake opens too, so that it can be mended.
    fn in_either_model(
        loader: Loader,
        origin: Origin,
        opening: Opening,
        launch: &Launch,
    ) -> Result<Start, Diagnostic> {
        let mut loader = loader.asking_for_input();
        loader.events.go_live();
        let load =
            |loader: &Loader| Session::load_in_either_model(loader, launch.model, launch.compare);
        let documents = Documents::new(loader.clone(), origin, launch.draft_folder.clone());
        let (program, refusal) = match load(&loader) {
            Ok((session, refusal)) => (Program::new(session, Some(documents)), refusal),
            Err(error) => {
                // The screen always has a run. This one is never shown, and only holds the settings.
                let stand_in = load(&Loader { arguments: vec![], ..loader.with_text("0") });
                let (stand_in, _) = stand_in.map_err(|_| error.clone())?;
                (Program::broken(stand_in, documents, error), None)
            }
        };
        Ok(Start { program, opening: Some(opening), bookmark: Bookmark::default(), refusal })
    }

    /// Why the program cannot run as it is.
    pub fn error(&self) -> Option<&Diagnostic> {
        self.program.error.as_ref()
    }

    pub fn into_app(self, theme: Theme, launch: &Launch) -> App {
        let score = launch.predicts.then(Score::default);
        let mut app = App::new(self.program, theme, score, launch.base.clone());
        self.refusal.inspect(|refusal| app.complain(refusal));
        app
    }
}

impl Opening {
    /// Loads the program. With no bookmark, a link opens at its step, a new program in the editor.
    pub fn start(&self, bookmark: Option<Bookmark>, launch: &Launch) -> Result<Start, Diagnostic> {
        let (mut loader, origin, link) = self.read(launch)?;
        let model =
            link.as_ref().filter(|_| bookmark.is_none()).map_or(launch.model, |it| it.model);
        let mut bookmark = bookmark.unwrap_or_else(|| match (self, &link) {
            (_, Some(link)) => Bookmark::of_link(link),
            (Opening::New { name, .. }, _) => {
                Bookmark { editing: Some((name.clone(), usize::MAX)), ..Bookmark::default() }
            }
            _ => Bookmark::default(),
        });
        if let Some(settings) = &bookmark.settings {
            let Link { language, arguments, options, further, .. } = Link::parse(settings)?;
            let options = Options { limits: loader.options.limits, ..options };
            let language = language.unwrap_or(loader.language);
            loader = Loader { language, arguments, options, further, ..loader };
        }

        if !bookmark.events.is_empty() {
            loader.events = Events::parse(&SourceFile::new("events", bookmark.events.as_str()))?;
        }

        let launch = Launch { model, ..launch.clone() };
        let mut start = Start::in_either_model(loader, origin, self.clone(), &launch)?;
        if let (Opening::Draft { key }, Some(documents)) = (self, &mut start.program.documents) {
            documents.main_mut().drafts.adopt(&label_of(key)?);
        }
        // A link's step counts in the link's own model, so it is dropped if that model is refused.
        if model == Model::Subst && start.refusal.is_some() {
            bookmark.step = 0;
        }
        Ok(Start { bookmark, ..start })
    }

    fn read(&self, launch: &Launch) -> Result<(Loader, Origin, Option<Link>), Diagnostic> {
        let options = launch.options;
        let plain = |name: &str, text: &str| files::loader(name, text, options);
        let of_link = |link: &Link| link.loader(options.limits, files::opener_for_links());
        let loader = match self {
            Opening::Link { fragment } => {
                let link = Link::parse(fragment)?;
                return Ok((of_link(&link), Origin::default(), Some(link)));
            }
            Opening::Example { name } => {
                let missing = || Diagnostic::invalid(format!("there is no example {name}"));
                plain(name, bundled::named(name).ok_or_else(missing)?.text)
            }
            Opening::New { name, language } => {
                let choice = Choice::named(language)?;
                Loader { language: choice.language, ..plain(name, &choice.heading("")) }
            }
            Opening::Paste { name, text } => plain(name, text),
            Opening::File { path, link } => {
                let path = if IS_IN_BROWSER { path.clone() } else { disk::usual_path(path) };
                let (mut loader, origin) = read_file(&path, options)?;
                if let Some(fragment) = link {
                    loader = Loader { file: loader.file, ..of_link(&Link::parse(fragment)?) };
                }
                return Ok((loader, origin, None));
            }
            #[cfg(target_family = "wasm")]
            Opening::Copies { files } => {
                for (path, text) in files {
                    // The page's own copy is better, since it has the file's encoding.
                    if !files::read(path).is_ok_and(|(held, _)| held == *text) {
                        disk::keep(path, text)
                            .map_err(|error| Diagnostic::invalid(files::reason(&error)))?;
                    }
                }
                let main =
                    files.first().ok_or_else(|| Diagnostic::invalid("there is no file to open"))?;
                return read_file(&main.0, options).map(|(loader, origin)| (loader, origin, None));
            }
            Opening::Draft { key } => {
                let label = label_of(key)?;
                let folder = launch.draft_folder.as_deref();
                let drafts = recovery::leftovers(folder, |it| it.key() == label.key());
                plain(&label.name, drafts.first().map_or("", |draft| &draft.text)).with_text("")
            }
        };
        Ok((loader, Origin::default(), None))
    }
}

/// Reads a program's file. A file that does not exist reads as empty, so that it can be begun.
fn read_file(path: &Path, options: Options) -> Result<(Loader, Origin), Diagnostic> {
    let (text, encoding) =
        if disk::is_absent(path) { Default::default() } else { files::read(path)? };
    let loader = files::loader(&path.to_string_lossy(), text, options);
    Ok((loader, Origin { path: Some(path.into()), encoding }))
}
