//! A link to one moment of one program's run.
//!
//!     https://example.edu/stepex/#v=2&name=f.scm&program=(%2B%201%202)&step=1&sum=51e53b9b
//!
//! All of it stands after the `#`, which a browser never sends to a server. It holds whatever
//! decides the run, so that step 12 is the same step for whoever opens it. It holds no commands.
//! `docs/browser.md` lists the fields. People keep links, so no field may change its meaning.

mod fragment;
mod read;
mod write;

use std::path::{Component, Path};

pub use fragment::fragment_in;

use crate::lang::{Argument, Language, Options};
use crate::machine::{Events, Model};

pub struct Link {
    pub main: NamedText,
    /// The files that the program loads or reads, each by its path from the main file's folder.
    pub others: Vec<NamedText>,
    /// The paths of those among `others` that are loaded after the main file, in order.
    pub further: Vec<String>,
    /// The language, or `None` if it can be detected from the main file.
    pub language: Option<&'static dyn Language>,
    pub arguments: Vec<Argument>,
    /// The run's options. The limits are not in the link, and are left to whoever opens it.
    pub options: Options,
    pub input: Input,
    pub events: Events,
    pub model: Model,
    pub step: u64,
}

impl Default for Link {
    fn default() -> Link {
        Link {
            main: NamedText { name: "program".into(), text: String::new() },
            others: vec![],
            further: vec![],
            language: None,
            arguments: vec![],
            options: Options::default(),
            input: Input::Typed(String::new()),
            events: Events::default(),
            model: Model::Env,
            step: 0,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct NamedText {
    pub name: String,
    pub text: String,
}

/// The program's standard input.
#[derive(Debug, PartialEq)]
pub enum Input {
    Whole(String),
    /// The lines so far. The program may ask for more.
    Typed(String),
}

/// A name without its folder, which would tell of its owner's machine.
pub fn last_part(name: &str) -> &str {
    name.rsplit(['/', '\\']).next().unwrap_or(name)
}

/// Where `path` leads from the file `asker`, worked out from the text without looking at the disk.
pub fn beside(asker: &str, path: &str) -> String {
    let joined = Path::new(asker).with_file_name(path);
    let mut parts = vec![];
    for component in joined.components() {
        match component {
            Component::Normal(part) => parts.push(part.to_string_lossy()),
            Component::ParentDir if parts.last().is_some_and(|last| last != "..") => {
                parts.pop();
            }
            Component::ParentDir => parts.push("..".into()),
            Component::CurDir | Component::RootDir | Component::Prefix(_) => {}
        }
    }
    parts.join("/")
}
