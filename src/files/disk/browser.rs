//! A page's files: copies of those that the user has given it, and drafts. `web/page/disk.js` holds
//! them. A page cannot write the user's own files, so what is saved is also downloaded.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, UNIX_EPOCH};

use super::Stamp;
use crate::link;

mod page {
    use wasm_bindgen::prelude::wasm_bindgen;

    #[wasm_bindgen(raw_module = "./disk.js")]
    extern "C" {
        pub fn paths() -> Vec<String>;
        pub fn read(path: &str) -> Option<Vec<u8>>;
        pub fn length(path: &str) -> Option<u32>;
        /// In milliseconds since 1970.
        pub fn modified(path: &str) -> Option<f64>;
        #[wasm_bindgen(js_name = isFromThisTab)]
        pub fn is_from_this_tab(path: &str) -> bool;
        pub fn write(path: &str, bytes: &[u8]);
        pub fn remove(path: &str);
        pub fn download(name: &str, bytes: &[u8]);
    }

    #[wasm_bindgen]
    extern "C" {
        #[wasm_bindgen(js_namespace = Math)]
        pub fn random() -> f64;
    }
}

pub fn open(path: &Path) -> io::Result<impl Read> {
    let missing = || io::Error::other("this page does not have it; open it, or drop it here");
    page::read(&path.to_string_lossy()).map(io::Cursor::new).ok_or_else(missing)
}

/// Keeps a copy, and downloads nothing.
fn keep(path: &Path, bytes: &[u8]) {
    page::write(&path.to_string_lossy(), bytes);
}

pub fn save(path: &Path, bytes: &[u8]) -> io::Result<()> {
    keep(path, bytes);
    deliver(path, bytes)
}

pub fn deliver(path: &Path, bytes: &[u8]) -> io::Result<()> {
    page::download(link::last_part(&path.to_string_lossy()), bytes);
    Ok(())
}

pub fn place_for(name: &str) -> Option<PathBuf> {
    Some(name.into())
}

pub fn is_file(path: &Path) -> bool {
    stamp(path).is_some()
}

/// The browser finds a free name for each download.
pub fn would_replace(_path: &Path) -> bool {
    false
}

pub fn stamp(path: &Path) -> Option<Stamp> {
    let path = path.to_string_lossy();
    let modified = UNIX_EPOCH + Duration::from_millis(page::modified(&path)? as u64);
    Some(Stamp { modified, length: page::length(&path)?.into() })
}

/// A file picker tells no folders, so a file of the right name stands in for one that is missing or
/// older.
pub fn usual_path(path: &Path) -> PathBuf {
    let wanted = link::beside("", &path.to_string_lossy());
    let without_folder = link::last_part(&wanted);
    let is_newer = page::modified(without_folder) > page::modified(&wanted);
    if is_newer { without_folder.into() } else { wanted.into() }
}

pub fn full_path(path: &Path) -> PathBuf {
    path.into()
}

pub fn expand_home(path: &Path) -> PathBuf {
    path.into()
}

pub fn draft_folder() -> Option<PathBuf> {
    Some("/drafts".into())
}

pub fn make_private_folder(_folder: &Path) -> io::Result<()> {
    Ok(())
}

pub fn write_draft(path: &Path, text: &str) -> io::Result<()> {
    keep(path, text.as_bytes());
    Ok(())
}

/// Whether it was written in this tab, before the page was loaded again.
pub fn is_from_this_tab(path: &Path) -> bool {
    page::is_from_this_tab(&path.to_string_lossy())
}

pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    page::paths().into_iter().map(PathBuf::from).filter(|path| path.starts_with(folder)).collect()
}

pub fn remove(path: &Path) {
    page::remove(&path.to_string_lossy());
}

pub fn random_number() -> u64 {
    (page::random() * u64::MAX as f64) as u64
}

/// It is always granted. A tab has its own copy of its draft, which no other can take from it.
pub struct Lock;

impl Lock {
    pub fn take(_folder: &Path, _editor: &str) -> Option<Lock> {
        Some(Lock)
    }
}
