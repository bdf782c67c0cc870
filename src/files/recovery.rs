//! Drafts: copies of unsaved edits that outlive the process.
//!
//! A draft is a plain UTF-8 file in stepex's state folder. Its name is the program's file name
//! after a hash of its full path, so a person can find it and open it with any editor.

use std::path::{Path, PathBuf};
use std::{fs, io};

pub struct Draft(Option<PathBuf>);

/// FNV-1a. The standard library's hash may change between releases, and drafts must not be lost.
fn stable_hash(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}

fn folder() -> Option<PathBuf> {
    let chosen = std::env::var_os("STEPEX_STATE_DIR").map(PathBuf::from);
    Some(
        chosen
            .or_else(|| Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("stepex")))?
            .join("drafts"),
    )
}

impl Draft {
    /// The draft of a file, or of a program that has none and is known by its name and text.
    pub fn of(path: Option<&Path>, name: &str, text: &str) -> Draft {
        let identity = match path {
            Some(path) => {
                fs::canonicalize(path).unwrap_or(path.into()).into_os_string().into_encoded_bytes()
            }
            None => text.into(),
        };
        let name = Path::new(name).file_name().unwrap_or_default().to_string_lossy();
        let name: String =
            name.chars().filter(|&c| c.is_alphanumeric() || ".-_".contains(c)).take(40).collect();
        Draft(folder().map(|folder| folder.join(format!("{:016x}-{name}", stable_hash(&identity)))))
    }

    pub fn read(&self) -> Option<String> {
        fs::read_to_string(self.0.as_ref()?).ok()
    }

    pub fn write(&self, text: &str) -> io::Result<()> {
        let path = self.0.as_ref().ok_or_else(|| io::Error::other("there is no home folder"))?;
        let mut folders = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut folders, 0o700);
        path.parent().map_or(Ok(()), |folder| folders.recursive(true).create(folder))?;
        // This happens at every key, so it does not wait for the disk.
        super::saving::replace_quickly(path, text.as_bytes())
    }

    pub fn remove(&self) {
        // A draft that stays behind is only offered once more.
        let _ = self.0.as_ref().map(fs::remove_file);
    }
}
