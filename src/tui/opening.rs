//! The ways in which a program comes to the screen, and how it is found again.
//!
//! Openings and bookmarks are stored, among the recent programs and in a page's history, so their
//! JSON must stay readable.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::documents::Documents;
use super::launch::{Launch, Start};
use crate::files::recovery::{self, Label};
use crate::files::{self, Origin, bundled, disk};
use crate::lang::{Choice, Loader, Options};
use crate::link::Link;
use crate::machine::Model;
use crate::syntax::Diagnostic;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "from", rename_all = "camelCase")]
pub enum Opening {
    Link {
        fragment: String,
    },
    Example {
        name: String,
    },
    /// A new, empty program. `language` is a word that the `lang` command takes.
    New {
        name: String,
        language: String,
    },
    /// Text that has no file.
    Paste {
        name: String,
        text: String,
    },
    /// A file on disk. If it was saved from a link, `link` still gives its settings.
    File {
        path: PathBuf,
        link: Option<String>,
    },
    /// The files that a page was given, the main one first, each with its text. The page may by now
    /// have lost them, or have others by those names.
    #[cfg(target_family = "wasm")]
    Copies {
        files: Vec<(PathBuf, String)>,
    },
    /// The drafts of a program that is not among the recent ones.
    Draft {
        key: PathBuf,
    },
}

/// Where the user was in a program.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Bookmark {
    /// The language, the arguments and the options, as the fragment of a link with no program.
    pub settings: Option<String>,
    /// The drafts that hold the edits. `step` counts in the edited program.
    pub drafts: Vec<PathBuf>,
    pub typed: Vec<String>,
    pub has_input_ended: bool,
    /// The commands that restore the model, the view, the breakpoints and the pins.
    pub commands: Vec<String>,
    pub step: u64,
    /// The file that is in the editor, and the cursor's byte.
    pub editing: Option<(String, usize)>,
}

impl Opening {
    /// This opening, brought up to date: the program may since have been saved or loaded files.
    pub fn updated(&self, documents: &Documents) -> Opening {
        match documents.main().path() {
            None => self.clone(),
            #[cfg(not(target_family = "wasm"))]
            Some(path) => Opening::File { path: disk::full_path(path), link: None },
            #[cfg(target_family = "wasm")]
            Some(_) if matches!(self, Opening::File { link: Some(_), .. }) => self.clone(),
            #[cfg(target_family = "wasm")]
            Some(_) => {
                let copies = documents
                    .iter()
                    .filter_map(|it| Some((it.path()?.into(), it.saved_text().into())));
                Opening::Copies { files: copies.collect() }
            }
        }
    }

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
            let Link { language, arguments, options, .. } = Link::parse(settings)?;
            let options = Options { limits: loader.options.limits, ..options };
            loader = Loader {
                language: language.unwrap_or(loader.language),
                arguments,
                options,
                ..loader
            };
        }

        let mut start = Start::in_either_model(
            loader,
            origin,
            self.clone(),
            &Launch { model, ..launch.clone() },
        )?;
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
                let path = if crate::platform::IS_IN_BROWSER {
                    path.clone()
                } else {
                    disk::usual_path(path)
                };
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
                let drafts = recovery::leftovers(launch.draft_folder.as_deref(), |it| {
                    it.key() == label.key()
                });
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

fn label_of(key: &Path) -> Result<Label, Diagnostic> {
    Label::of(key).ok_or_else(|| Diagnostic::invalid(format!("{} is no draft", key.display())))
}

impl Bookmark {
    pub fn of_link(link: &Link) -> Bookmark {
        let typed = link.typed_lines().map(String::from).collect();
        Bookmark { typed, step: link.step, ..Bookmark::default() }
    }

    /// A loader's language, arguments and options, in the form of the field `settings`.
    pub fn settings_of(loader: &Loader) -> Option<String> {
        let Loader { language, arguments, options, .. } = loader;
        let link = Link {
            language: Some(*language),
            arguments: arguments.clone(),
            options: *options,
            ..Link::default()
        };
        Some(link.fragment())
    }
}
