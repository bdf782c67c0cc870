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

use std::fs::{self, File, TryLockError};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::saving;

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

/// Where the user's drafts are kept, if there is such a place.
pub fn folder() -> Option<PathBuf> {
    let usual = || Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("stepex"));
    let state = std::env::var_os("STEPEX_STATE_DIR").map(PathBuf::from).or_else(usual)?;
    Some(state.join("drafts"))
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
            Some(path) => full_path(path).into_os_string().into_encoded_bytes(),
            None => text.into(),
        };
        let name = Path::new(name).file_name().unwrap_or_default().to_string_lossy();
        let is_harmless = |c: &char| c.is_alphanumeric() || ".-_".contains(*c);
        Drafts {
            folder,
            file: file.map(Path::to_path_buf),
            program: format!("{:016x}", Fingerprint::of(&identity).0),
            name: name.chars().filter(is_harmless).take(40).collect(),
            editor: format!("{:016x}", RandomState::new().hash_one(std::process::id())),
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
        let mut folders = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut folders, 0o700);
        folders.recursive(true).create(&folder)?;
        if self.lock.is_none() {
            self.lock = Lock::take(&folder, &self.editor);
        }
        let Drafts { program, editor, name, .. } = self;
        let path = folder.join(format!("{program}.{editor}.{:016x}-{name}", base.0));
        saving::replace_quickly(&path, text.as_bytes())?;
        match self.own.replace(path.clone()) {
            Some(earlier) if earlier != path => remove(&earlier),
            _ => {}
        }
        Ok(())
    }

    pub fn remove_own(&mut self) {
        self.own.take().inspect(|path| remove(path));
        self.lock = None;
    }

    /// Newest first. `on_disk` is the program's present text.
    pub fn leftovers(&self, on_disk: Fingerprint) -> Vec<Leftover> {
        let entries = self.folder.iter().flat_map(fs::read_dir).flatten().flatten();
        let mut found: Vec<_> =
            entries.filter_map(|entry| self.leftover(entry.path(), on_disk)).collect();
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
        Some(Leftover { text: fs::read_to_string(&path).ok()?, base, path, written, _lock: lock })
    }
}

impl Leftover {
    pub fn remove(&self) {
        remove(&self.path);
    }
}

fn remove(path: &Path) {
    // A draft that stays behind is only offered once more.
    let _ = fs::remove_file(path);
}

fn modified(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).and_then(|found| found.modified()).ok()
}

/// A file that has been deleted keeps the path that it had.
fn full_path(path: &Path) -> PathBuf {
    let by_folder =
        || Some(fs::canonicalize(saving::folder_of(path)).ok()?.join(path.file_name()?));
    fs::canonicalize(path).ok().or_else(by_folder).unwrap_or(path.into())
}

/// The system lets go of it when its process ends, however that happens.
struct Lock {
    path: PathBuf,
    _file: Option<File>,
}

impl Lock {
    /// Gives nothing if another holds it. Where locks do not work it is granted, since it is
    /// better to offer a draft twice than never.
    fn take(folder: &Path, editor: &str) -> Option<Lock> {
        let path = folder.join(format!(".{editor}.lock"));
        let file = File::options().create(true).write(true).truncate(false).open(&path).ok();
        match file.as_ref().map(File::try_lock) {
            Some(Err(TryLockError::WouldBlock)) => None,
            _ => Some(Lock { path, _file: file }),
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        remove(&self.path);
    }
}
