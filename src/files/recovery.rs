//! Drafts: copies of unsaved edits that outlive the process.
//!
//! A draft is a plain UTF-8 file in stepex's state folder, so a person can find it and open it with
//! any editor. All else is in its name, as three numbers and the program's file name:
//!
//!     PROGRAM.EDITOR.BASE-homework.scm      version 2
//!     PROGRAM-homework.scm                  version 1, which is still read
//!
//! `PROGRAM` is a hash of the program's full path, and `BASE` one of the text that was edited.
//! `EDITOR` is random, so that two editors of one file each have their own draft. While an editor
//! lives it holds a lock on `.EDITOR.lock`, and its draft is offered to no other.

use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::disk::{self, Lock};

/// Stands for a text, to tell later whether a file still holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fingerprint(u64);

impl Fingerprint {
    /// That of a text which is not known, and so is never the one on the disk.
    const UNKNOWN: Fingerprint = Fingerprint(0);

    /// FNV-1a. The standard library's hash may change between releases, and drafts must not be lost.
    pub fn of(bytes: &[u8]) -> Fingerprint {
        Fingerprint(bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        }))
    }
}

/// The drafts of one program, as one editor sees them.
pub struct Drafts {
    folder: Option<PathBuf>,
    /// The program's own file, if it has one.
    file: Option<PathBuf>,
    program: String,
    name: String,
    editor: String,
    lock: Option<Lock>,
    /// This editor's draft, while it has one.
    own: Option<PathBuf>,
}

/// A draft whose editor has gone. While this exists, no other editor is offered it.
pub struct Leftover {
    pub text: String,
    pub base: Fingerprint,
    pub path: PathBuf,
    written: SystemTime,
    _lock: Option<Lock>,
}

impl Drafts {
    /// The drafts of a file, or of a program that has none and is known by its name and text.
    pub fn of(folder: Option<PathBuf>, file: Option<&Path>, name: &str, text: &str) -> Drafts {
        let identity = match file {
            Some(path) => disk::full_path(path).into_os_string().into_encoded_bytes(),
            None => text.into(),
        };
        let name = Path::new(name).file_name().unwrap_or_default().to_string_lossy();
        let is_harmless = |c: &char| c.is_alphanumeric() || ".-_".contains(*c);
        Drafts {
            folder,
            file: file.map(Path::to_path_buf),
            program: format!("{:016x}", Fingerprint::of(&identity).0),
            name: name.chars().filter(is_harmless).take(40).collect(),
            editor: format!("{:016x}", disk::random_number()),
            lock: None,
            own: None,
        }
    }

    pub fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    pub fn write(&mut self, text: &str, base: Fingerprint) -> io::Result<()> {
        let folder =
            self.folder.clone().ok_or_else(|| io::Error::other("there is no home folder"))?;
        disk::make_private_folder(&folder)?;
        if self.lock.is_none() {
            self.lock = Lock::take(&folder, &self.editor);
        }
        let Drafts { program, editor, name, .. } = self;
        let path = folder.join(format!("{program}.{editor}.{:016x}-{name}", base.0));
        disk::write_draft(&path, text)?;
        match self.own.replace(path.clone()) {
            Some(earlier) if earlier != path => disk::remove(&earlier),
            _ => {}
        }
        Ok(())
    }

    pub fn remove_own(&mut self) {
        self.own.take().inspect(|path| disk::remove(path));
        self.lock = None;
    }

    /// Newest first. `on_disk` is the program's present text.
    pub fn leftovers(&self, on_disk: Fingerprint) -> Vec<Leftover> {
        let paths = self.folder.iter().flat_map(|folder| disk::files_in(folder));
        let mut found: Vec<_> = paths.filter_map(|path| self.leftover(path, on_disk)).collect();
        found.sort_by_key(|leftover| std::cmp::Reverse(leftover.written));
        found
    }

    fn leftover(&self, path: PathBuf, on_disk: Fingerprint) -> Option<Leftover> {
        let (numbers, _) =
            path.file_name()?.to_str()?.strip_prefix(&self.program)?.split_once('-')?;
        let written = modified(&path)?;
        let (base, lock) = match numbers.strip_prefix('.').and_then(|rest| rest.split_once('.')) {
            Some((editor, _)) if editor == self.editor => return None,
            Some((editor, base)) => {
                let base = u64::from_str_radix(base, 16).map_or(Fingerprint::UNKNOWN, Fingerprint);
                (base, Some(Lock::take(self.folder()?, editor)?))
            }
            // Version 1 names no base, so only the times can tell whether the file has changed.
            None if self.file.as_deref().and_then(modified) > Some(written) => {
                (Fingerprint::UNKNOWN, None)
            }
            None => (on_disk, None),
        };
        let text = disk::open(&path).and_then(io::read_to_string).ok()?;
        Some(Leftover { text, base, path, written, _lock: lock })
    }
}

impl Leftover {
    pub fn remove(&self) {
        disk::remove(&self.path);
    }
}

fn modified(path: &Path) -> Option<SystemTime> {
    disk::stamp(path).map(|stamp| stamp.modified)
}
