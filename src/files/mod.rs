//! Program files as people save them: reading, saving, recovery, and the bundled programs.

pub mod bundled;
pub mod disk;
mod encoding;
pub mod output;
mod pictures;
pub mod recovery;
pub mod wxme;

use std::io::{self, Read};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::rc::Rc;

pub use encoding::Encoding;
pub use pictures::PlainCopy;

use crate::lang::{self, Loader, Opener, Options};
use crate::picture::{PICTURES_OF, Pasted};
use crate::syntax::{Diagnostic, MAX_SOURCE_BYTES, SourceFile};

/// Where a program's text came from, and so how it is saved.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Origin {
    /// The program's file, or `None` for a bundled program, standard input and `-e`.
    pub path: Option<PathBuf>,
    pub encoding: Encoding,
}

pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    let words = text.split(" (os error").next().unwrap_or_default().trim_end_matches('.');
    words.chars().take(1).flat_map(char::to_lowercase).chain(words.chars().skip(1)).collect()
}

pub fn read(path: &Path) -> Result<(String, Encoding), Diagnostic> {
    let name = path.display().to_string();
    encoding::decode(&bytes_at(path, &name)?).map_err(|why| unreadable(&name, why))
}

pub fn read_from(reader: impl Read, name: &str) -> Result<(String, Encoding), Diagnostic> {
    encoding::decode(&bytes_from(reader, name)?).map_err(|why| unreadable(name, why))
}

fn read_pictures(path: &Path) -> Result<Vec<Pasted>, Diagnostic> {
    let name = path.display().to_string();
    pictures::pictures_in(bytes_at(path, &name)?).map_err(|why| unreadable(&name, why))
}

/// The bytes of the file at `path`, if there is one that can be read.
pub fn bytes(path: &Path) -> Option<Vec<u8>> {
    bytes_at(path, "").ok()
}

fn bytes_at(path: &Path, name: &str) -> Result<Vec<u8>, Diagnostic> {
    bytes_from(disk::open(path).map_err(|error| unreadable(name, &reason(&error)))?, name)
}

fn bytes_from(reader: impl Read, name: &str) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = vec![];
    let read = reader.take(MAX_SOURCE_BYTES + 1).read_to_end(&mut bytes);
    read.map_err(|error| unreadable(name, &reason(&error)))?;
    if bytes.len() as u64 > MAX_SOURCE_BYTES {
        return Err(unreadable(name, "it is larger than the source size limit of 16 MiB"));
    }
    Ok(bytes)
}

fn unreadable(name: &str, why: &str) -> Diagnostic {
    Diagnostic::invalid(format!("cannot read {name}: {why}"))
}

/// A loader for a program whose name or text tells its language, and which may load files.
pub fn loader(name: &str, text: impl Into<String>, options: Options) -> Loader {
    let file = SourceFile::new(name, text);
    Loader { options, open: opener(), ..Loader::alone(file.clone(), lang::detect(&file)) }
}

/// Opens the files that a program loads, each relative to the file that names it.
pub fn opener() -> Opener {
    Rc::new(|from: &SourceFile, relative: &str| {
        let holder = relative.strip_suffix(PICTURES_OF);
        // Each file gets one name, so that a file loaded twice or in a cycle is noticed.
        let path =
            disk::usual_path(&Path::new(&from.name).with_file_name(holder.unwrap_or(relative)));
        // Programs write `/`, which Windows takes too.
        let name = path.display().to_string().replace(MAIN_SEPARATOR, "/");
        Ok(match holder {
            Some(_) => SourceFile::new(name + PICTURES_OF, Pasted::to_text(&read_pictures(&path)?)),
            None => SourceFile::new(name, read(&path)?.0),
        })
    })
}

/// Opens what a link's program asks for and the link lacks. Anyone may have written that program, so
/// it gets none of the user's files, but for those that they have given to the page.
pub fn opener_for_links() -> Opener {
    if crate::platform::IS_IN_BROWSER {
        return opener();
    }
    Rc::new(|_, path: &str| Err(unreadable(path, "the link does not hold it")))
}

/// A file's name, without its folder or the number that a browser gives to a second download:
/// `hw4.rkt`, for `Downloads/hw4 (1).rkt`.
pub fn original_name(path: &str) -> String {
    let name = crate::link::last_part(path);
    let (stem, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
    let before_number =
        stem.strip_suffix(')').map(|it| it.trim_end_matches(|c: char| c.is_ascii_digit()));
    let stem = before_number.and_then(|it| it.strip_suffix('(')).map_or(stem, str::trim_end);
    format!("{stem}{extension}")
}
