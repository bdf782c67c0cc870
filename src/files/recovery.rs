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
//!
//! A program that has no file is known by its name and its text, and `PROGRAM` is a hash of that
//! text. So is every program in a page, where a path says nothing about which file it is. There
//! `BASE` is the text that was last downloaded, so the draft fits that copy too.

use std::cmp::Reverse;
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::disk::{self, Lock};
use super::original_name;
use crate::platform::IS_IN_BROWSER;

/// A hash of a text, to tell later whether a file still holds that text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fingerprint(u64);

impl Fingerprint {
    /// Stands for a text that is not known, and so is never the one on the disk.
    const UNKNOWN: Fingerprint = Fingerprint(0);

    /// FNV-1a. The standard library's hash may change between releases, and drafts must not be lost.
    pub fn of(bytes: &[u8]) -> Fingerprint {
        Fingerprint(bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        }))
    }

    fn parse(digits: &str) -> Option<Fingerprint> {
        u64::from_str_radix(digits, 16).ok().map(Fingerprint)
    }
}

/// What the name of a draft says. Version 1 has neither an editor nor a base.
pub struct Label {
    program: Fingerprint,
    editor: Option<String>,
    base: Option<Fingerprint>,
    pub name: String,
}

impl Label {
    /// The label in a draft's file name, or `None` for a file that is no draft.
    pub fn of(path: &Path) -> Option<Label> {
        let (numbers, name) = path.file_name()?.to_str()?.split_once('-')?;
        let mut numbers = numbers.split('.');
        let base = |digits| Fingerprint::parse(digits).unwrap_or(Fingerprint::UNKNOWN);
        Some(Label {
            program: Fingerprint::parse(numbers.next()?)?,
            editor: numbers.next().map(String::from),
            base: numbers.next().map(base),
            name: name.into(),
        })
    }

    /// The part of the name that all drafts of one program share. It is itself a valid label.
    pub fn key(&self) -> String {
        format!("{:016x}-{}", self.program.0, self.name)
    }
}

/// The drafts of one program, as one editor sees them.
pub struct Drafts {
    folder: Option<PathBuf>,
    /// The program's own file, if it has one.
    file: Option<PathBuf>,
    /// The hashes of the program's path and, below, of its text. At least one is present.
    path: Option<Fingerprint>,
    text: Option<Fingerprint>,
    name: String,
    editor: String,
    lock: Option<Lock>,
    /// This editor's draft, while it has one.
    own: Option<PathBuf>,
}

/// A draft whose editor has gone. While this exists, no other editor is offered it.
pub struct OrphanedDraft {
    pub text: String,
    pub label: Label,
    pub path: PathBuf,
    pub written: SystemTime,
    _lock: Option<Lock>,
}

impl Drafts {
    pub fn of(folder: Option<PathBuf>, file: Option<&Path>, name: &str, text: &str) -> Drafts {
        let hash = |path| Fingerprint::of(disk::full_path(path).as_os_str().as_encoded_bytes());
        let is_harmless = |c: &char| c.is_alphanumeric() || ".-_".contains(*c);
        Drafts {
            folder,
            file: file.map(Path::to_path_buf),
            path: file.map(hash),
            text: (file.is_none() || IS_IN_BROWSER).then(|| Fingerprint::of(text.as_bytes())),
            name: original_name(name).chars().filter(is_harmless).take(40).collect(),
            editor: format!("{:016x}", disk::random_number()),
            lock: None,
            own: None,
        }
    }

    /// Files this editor's drafts under the program that `label` names, which cannot be found.
    /// They go on being offered when that program is opened.
    pub fn adopt(&mut self, label: &Label) {
        (self.path, self.text) = (Some(label.program), None);
    }

    pub fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    pub fn own(&self) -> Option<&Path> {
        self.own.as_deref()
    }

    fn program(&self) -> Fingerprint {
        self.text.or(self.path).unwrap_or(Fingerprint::UNKNOWN)
    }

    pub fn key(&self) -> String {
        Label { program: self.program(), editor: None, base: None, name: self.name.clone() }.key()
    }

    pub fn write(&mut self, text: &str, base: Fingerprint) -> io::Result<()> {
        let folder =
            self.folder.clone().ok_or_else(|| io::Error::other("there is no home folder"))?;
        disk::make_private_folder(&folder)?;
        if self.lock.is_none() {
            self.lock = Lock::take(&folder, &self.editor);
        }
        let (program, Drafts { editor, name, .. }) = (self.program().0, &self);
        let path = folder.join(format!("{program:016x}.{editor}.{:016x}-{name}", base.0));
        disk::keep(&path, text)?;
        if let Some(earlier) = self.own.replace(path.clone()).filter(|earlier| *earlier != path) {
            disk::remove(&earlier);
        }
        Ok(())
    }

    pub fn remove_own(&mut self) {
        self.own.take().inspect(|path| disk::remove(path));
        self.lock = None;
    }

    fn fits(&self, label: &Label) -> bool {
        // Many files start as the same text, but a download is the user's own under any name.
        let is_of_text = |text| {
            if label.program == text { label.name == self.name } else { label.base == Some(text) }
        };
        label.editor.as_ref() != Some(&self.editor)
            && (self.path == Some(label.program) || self.text.is_some_and(is_of_text))
    }

    pub fn leftovers(&self) -> Vec<OrphanedDraft> {
        leftovers(self.folder(), |label| self.fits(label))
    }

    /// An editor whose terminal has just been closed takes a moment to let go of its draft, which
    /// would then not be offered. This waits that long, if any draft is held.
    pub fn wait_for_closing_editors(&self) {
        const PAUSE: Duration = Duration::from_millis(10);
        const MOST_PAUSES: usize = 15;
        let paths = self.folder().map(disk::files_in).unwrap_or_default();
        let count =
            paths.iter().filter_map(|path| Label::of(path)).filter(|it| self.fits(it)).count();
        for _ in (0..MOST_PAUSES).take_while(|_| count > 0 && self.leftovers().len() < count) {
            std::thread::sleep(PAUSE);
        }
    }

    /// The text that a leftover's edits started from. `on_disk` is the program's present text.
    pub fn base_of(&self, leftover: &OrphanedDraft, on_disk: Fingerprint) -> Fingerprint {
        match leftover.label.base {
            Some(base) => base,
            // Version 1 names no base, so only the times can tell whether the file has changed.
            None if self.file.as_deref().and_then(modified) > Some(leftover.written) => {
                Fingerprint::UNKNOWN
            }
            None => on_disk,
        }
    }

    /// Whether the program's text has changed since a leftover's edits were begun.
    pub fn has_outdated(&self, leftover: &OrphanedDraft, on_disk: Fingerprint) -> bool {
        leftover.label.program != on_disk && self.base_of(leftover, on_disk) != on_disk
    }
}

/// The drafts in a folder that are wanted and that no editor holds, newest first.
pub fn leftovers(folder: Option<&Path>, is_wanted: impl Fn(&Label) -> bool) -> Vec<OrphanedDraft> {
    let leftover = |path: PathBuf| {
        let label = Label::of(&path).filter(&is_wanted)?;
        let lock = match &label.editor {
            Some(editor) => Some(Lock::take(folder?, editor)?),
            None => None,
        };
        let text = disk::open(&path).and_then(io::read_to_string).ok()?;
        Some(OrphanedDraft { text, label, written: modified(&path)?, path, _lock: lock })
    };
    let mut found =
        Vec::from_iter(folder.into_iter().flat_map(disk::files_in).filter_map(leftover));
    found.sort_by_key(|leftover| Reverse(leftover.written));
    found
}

impl OrphanedDraft {
    pub fn remove(&self) {
        disk::remove(&self.path);
    }
}

pub fn modified(path: &Path) -> Option<SystemTime> {
    disk::stamp(path).map(|stamp| stamp.modified)
}
