//! A page's files: copies of those that the user has given it, and drafts. `web/page/disk.js` holds
//! them. A page cannot write the user's own files, and can only offer a download.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, UNIX_EPOCH};

use super::Stamp;
use crate::files::original_name;
use crate::link;

mod page {
    use wasm_bindgen::prelude::wasm_bindgen;

    #[wasm_bindgen(raw_module = "./disk.js")]
    extern "C" {
        pub fn paths() -> Vec<String>;
        pub fn read(path: &str) -> Option<Vec<u8>>;
        pub fn length(path: &str) -> Option<u32>;
        /// When the file was last written, in milliseconds since 1970.
        pub fn modified(path: &str) -> Option<f64>;
        #[wasm_bindgen(js_name = isHeld)]
        pub fn is_held(editor: &str) -> bool;
        pub fn release(editor: &str);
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

/// Writes a file of the page's own, and downloads nothing.
pub fn keep(path: &Path, text: &str) -> io::Result<()> {
    page::write(&path.to_string_lossy(), text.as_bytes());
    Ok(())
}

pub fn save(_path: &Path, _bytes: &[u8]) -> io::Result<()> {
    Err(io::Error::other("a page cannot write a file"))
}

pub fn deliver(path: &Path, bytes: &[u8]) -> io::Result<()> {
    page::download(link::last_part(&path.to_string_lossy()), bytes);
    Ok(())
}

/// Always false: a file that the page lacks may well be on the user's disk.
pub fn is_absent(_path: &Path) -> bool {
    false
}

pub fn is_file(path: &Path) -> bool {
    stamp(path).is_some()
}

/// Always false: the browser finds a free name for each download.
pub fn would_replace(_path: &Path) -> bool {
    false
}

pub fn stamp(path: &Path) -> Option<Stamp> {
    let path = path.to_string_lossy();
    let modified = UNIX_EPOCH + Duration::from_millis(page::modified(&path)? as u64);
    Some(Stamp { modified, length: page::length(&path)?.into() })
}

/// The page's name for a file. A file picker hides folders, and a browser numbers a second
/// download, so a picked file that once had the right name stands in for a missing or older one.
pub fn usual_path(path: &Path) -> PathBuf {
    let wanted = link::beside("", &path.to_string_lossy());
    let stands_in =
        |path: &String| !path.contains('/') && original_name(path) == link::last_part(&wanted);
    let age = |path: &String| page::modified(path).map(|time| time as u64);
    // Of files that are equally new, the last is taken.
    let candidates = page::paths().into_iter().filter(stands_in).chain([wanted.clone()]);
    candidates.max_by_key(age).unwrap_or_default().into()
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

pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    page::paths().into_iter().map(PathBuf::from).filter(|path| path.starts_with(folder)).collect()
}

pub fn remove(path: &Path) {
    page::remove(&path.to_string_lossy());
}

pub fn random_number() -> u64 {
    (page::random() * u64::MAX as f64) as u64
}

/// An editor's hold on its draft, from the first write until this is dropped or the tab closes.
pub struct Lock(String);

impl Lock {
    pub fn take(_folder: &Path, editor: &str) -> Option<Lock> {
        (!page::is_held(editor)).then(|| Lock(editor.into()))
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        page::release(&self.0);
    }
}
