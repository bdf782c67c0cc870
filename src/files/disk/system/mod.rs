//! The operating system's files.

mod drafts;
mod saving;

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub use drafts::{Lock, draft_folder, files_in, keep, make_private_folder, random_number, remove};
pub use saving::{save, survive_size_limit};

use super::Stamp;

pub fn open(path: &Path) -> io::Result<impl Read> {
    File::open(path)
}

/// Writes a page or a picture.
pub fn deliver(path: &Path, bytes: &[u8]) -> io::Result<()> {
    save(path, bytes)
}

/// Whether `path` is a regular file. A pipe or a device cannot be read again or replaced.
pub fn is_file(path: &Path) -> bool {
    path.is_file()
}

pub fn is_absent(path: &Path) -> bool {
    matches!(path.try_exists(), Ok(false))
}

/// Whether writing to `path` would take the place of something.
pub fn would_replace(path: &Path) -> bool {
    path.exists() && !saving::is_stream(path)
}

pub fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = fs::metadata(path).ok().filter(|metadata| metadata.is_file())?;
    Some(Stamp { modified: metadata.modified().ok()?, length: metadata.len() })
}

/// The one name of a file, however it is reached. It is relative if it can be.
pub fn usual_path(path: &Path) -> PathBuf {
    // On Windows, the standard library's real paths start with `\\?\`, which no user would know.
    let here = std::env::current_dir().and_then(dunce::canonicalize).unwrap_or_default();
    let real = dunce::canonicalize(path).unwrap_or(path.into());
    real.strip_prefix(here).unwrap_or(&real).into()
}

/// A file's canonical absolute path. A file that has been deleted keeps the path that it had.
pub fn full_path(path: &Path) -> PathBuf {
    let by_folder =
        || Some(fs::canonicalize(saving::folder_of(path)).ok()?.join(path.file_name()?));
    fs::canonicalize(path).ok().or_else(by_folder).unwrap_or(path.into())
}

/// `path` with a leading `~` as the home folder, for names that no shell has seen.
pub fn expand_home(path: &Path) -> PathBuf {
    match (path.strip_prefix("~"), dirs::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path.into(),
    }
}
