//! What program is meant by the text or the files that a page is given.

use std::cmp::Reverse;
use std::path::Path;

use crate::files::{self, recovery};
use crate::lang::{self, Choice, LANGUAGES};
use crate::link;
use crate::syntax::SourceFile;
use crate::tui::documents::Documents;
use crate::tui::opening::Opening;

/// Opens a pasted link or program. A program's extension fixes its language against later edits.
pub fn pasted(text: String) -> Opening {
    if let Some(fragment) = link::fragment_in(&text) {
        return Opening::Link { fragment: fragment.into() };
    }
    let language = lang::detect(&SourceFile::new("pasted", text.as_str()));
    Opening::Paste { name: format!("pasted.{}", Choice::of(language).extension), text }
}

/// The file to open among several that came together: the one that loads the others. Gives `None`
/// if they only add to the program that is already open.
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
        // Of two downloads of one file, the later has the later work.
        let is_copy = |other: &String| files::original_name(other) == files::original_name(path);
        let age = |path: &String| recovery::modified(Path::new(path));
        let is_outdated = others().any(|(other, _)| is_copy(other) && age(other) > age(path));
        (!is_program(path), is_loaded, Reverse(loads), is_outdated)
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
    [link::last_part(path), &files::original_name(path)].into_iter().any(|name| {
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
        let endings = [format!("\"{name}\""), format!("/{name}\""), format!("load \"{stem}\"")];
        endings.iter().any(|ending| text.contains(ending))
    })
}
