//! The ways in which a page is given a program.

use std::cmp::Reverse;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::files::{self, Origin, bundled};
use crate::lang::{self, LANGUAGES, Loader, Options};
use crate::link::{self, Link};
use crate::machine::Limits;
use crate::syntax::{Diagnostic, SourceFile};
use crate::tui::documents::Documents;

/// The page stores this to open it again after a reload, so its JSON must stay readable.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "from", rename_all = "camelCase")]
pub enum Opening {
    Link {
        fragment: String,
    },
    Example {
        name: String,
    },
    /// One on the page's disk. If it was saved from a link, that still gives its settings.
    File {
        path: String,
        link: Option<String>,
    },
    Paste {
        name: String,
        text: String,
    },
}

pub struct Program {
    pub loader: Loader,
    pub origin: Origin,
    /// It says where in the run to start.
    pub link: Option<Link>,
}

impl Opening {
    /// A program is named after its language, so that edits cannot change that. A link is followed.
    pub fn pasted(text: String) -> Opening {
        if let Some((page, fragment)) = text.trim().split_once('#')
            && page.starts_with("http")
            && Link::parse(fragment).is_ok()
        {
            return Opening::Link { fragment: fragment.into() };
        }
        let language = lang::detect(&SourceFile::new("pasted", text.as_str()));
        let extension = language.traits().extensions.first().copied().unwrap_or("txt");
        Opening::Paste { name: format!("pasted.{extension}"), text }
    }

    /// The fragment of the link that the program first came from, if it did.
    pub fn into_link(self) -> Option<String> {
        match self {
            Opening::Link { fragment } => Some(fragment),
            Opening::File { link, .. } => link,
            Opening::Example { .. } | Opening::Paste { .. } => None,
        }
    }

    pub fn program(&self, limits: Limits) -> Result<Program, Diagnostic> {
        let options = Options { limits, ..Options::default() };
        let plain = |name: &str, text: &str| Program {
            loader: files::loader(name, text, options),
            origin: Origin::default(),
            link: None,
        };
        Ok(match self {
            Opening::Link { fragment } => {
                let link = Link::parse(fragment)?;
                let loader = link.loader(limits, files::opener());
                Program { loader, origin: Origin::default(), link: Some(link) }
            }
            Opening::Example { name } => {
                let missing = || Diagnostic::invalid(format!("there is no example {name}"));
                plain(name, bundled::named(name).ok_or_else(missing)?.text)
            }
            Opening::File { path, link } => {
                let (text, encoding) = files::read(Path::new(path))?;
                let mut loader = files::loader(path, text, options);
                if let Some(fragment) = link {
                    let of_link = Link::parse(fragment)?.loader(limits, files::opener());
                    loader = Loader { file: loader.file, ..of_link };
                }
                Program { loader, origin: Origin { path: Some(path.into()), encoding }, link: None }
            }
            Opening::Paste { name, text } => plain(name, text),
        })
    }
}

/// Of files that came together, the one that loads the others. Gives nothing if they are all for
/// the program that is open.
pub fn main_file(paths: &[String], open_program: Option<&Documents>) -> Option<String> {
    let text_of = |path: &String| files::read(Path::new(path)).map(|(text, _)| text);
    let texts: Vec<_> = paths.iter().map(|path| text_of(path).unwrap_or_default()).collect();
    let is_for_open_program = |path: &&String| {
        let mut documents = open_program.into_iter().flat_map(Documents::iter);
        documents.any(|document| names(&document.buffer.rope().to_string(), path))
    };
    let fitness = |&(path, text): &(&String, &String)| {
        let others = || paths.iter().zip(&texts).filter(|&(other, _)| other != path);
        let is_loaded = others().any(|(_, other)| names(other, path));
        let loads = others().filter(|(other, _)| names(text, other)).count();
        (!is_program(path), is_loaded, Reverse(loads))
    };
    let has_new_program = paths.iter().any(|path| is_program(path) && !is_for_open_program(&path));
    if !has_new_program && paths.iter().any(|path| is_for_open_program(&path)) {
        return None;
    }
    let (main, _) = paths.iter().zip(&texts).min_by_key(fitness)?;
    Some(main.clone())
}

fn is_program(path: &str) -> bool {
    let extension = Path::new(path).extension().unwrap_or_default().to_ascii_lowercase();
    let mut known = LANGUAGES.iter().flat_map(|language| language.traits().extensions);
    known.any(|known| extension == *known)
}

/// Whether a string in `text` ends with the file's name. Scheme may leave off the extension.
fn names(text: &str, path: &str) -> bool {
    let name = link::last_part(path);
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    let endings = [format!("\"{name}\""), format!("/{name}\""), format!("load \"{stem}\"")];
    endings.iter().any(|ending| text.contains(ending))
}
