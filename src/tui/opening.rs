//! The ways in which a program comes to the screen, and where the user was in it.
//!
//! Openings and bookmarks are stored, among the recent programs and in a page's history, so their
//! JSON must stay readable.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::documents::Documents;
use crate::files::recovery::Label;
use crate::lang::Loader;
use crate::link::Link;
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
    /// The events that a world has been given, as a file of them has them.
    pub events: String,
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
            Some(path) => Opening::File { path: crate::files::disk::full_path(path), link: None },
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
}

pub(super) fn label_of(key: &Path) -> Result<Label, Diagnostic> {
    Label::of(key).ok_or_else(|| Diagnostic::invalid(format!("{} is no draft", key.display())))
}

impl Bookmark {
    pub fn of_link(link: &Link) -> Bookmark {
        let typed = link.typed_lines().map(String::from).collect();
        Bookmark { typed, step: link.step, ..Bookmark::default() }
    }

    /// A loader's language, arguments and options, in the form of the field `settings`.
    pub fn settings_of(loader: &Loader) -> Option<String> {
        let Loader { language, arguments, options, further, .. } = loader;
        let (language, arguments) = (Some(*language), arguments.clone());
        Some(
            Link {
                language,
                arguments,
                options: *options,
                further: further.clone(),
                ..Link::default()
            }
            .fragment(),
        )
    }
}
