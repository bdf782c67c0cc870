//! The folder of drafts, and the locks by which living editors keep theirs.

use std::fs::{self, File, TryLockError};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};

use super::saving;

/// Where the user's drafts are kept, if there is such a place.
pub fn draft_folder() -> Option<PathBuf> {
    let usual = || Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("stepex"));
    let state = std::env::var_os("STEPEX_STATE_DIR").map(PathBuf::from).or_else(usual)?;
    Some(state.join("drafts"))
}

/// Makes a folder that, on Unix, only the user can look into.
pub fn make_private_folder(folder: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)
}

/// Writes a file of stepex's own.
pub fn keep(path: &Path, text: &str) -> io::Result<()> {
    saving::replace_quickly(path, text.as_bytes())
}

pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect()
}

pub fn remove(path: &Path) {
    // A draft that stays behind is only offered once more.
    let _ = fs::remove_file(path);
}

pub fn random_number() -> u64 {
    RandomState::new().hash_one(std::process::id())
}

/// An editor's lock on its draft. The system releases it when the process ends, in whatever way.
pub struct Lock {
    path: PathBuf,
    _file: Option<File>,
}

impl Lock {
    /// Takes an editor's lock, or gives `None` if another holds it. Where locks do not work it is
    /// granted, since it is better to offer a draft twice than never.
    pub fn take(folder: &Path, editor: &str) -> Option<Lock> {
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
