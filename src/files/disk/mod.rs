//! Where files are kept. Nothing else in `files/` or `tui/` touches a file by itself.
//!
//! `system` and `browser` offer the same functions, and a build has one of the two.

#[cfg(target_family = "wasm")]
mod browser;
#[cfg(not(target_family = "wasm"))]
mod system;

use std::time::SystemTime;

#[cfg(target_family = "wasm")]
pub use browser::{
    Lock, deliver, draft_folder, expand_home, files_in, full_path, is_absent, is_file, keep,
    make_private_folder, open, random_number, remove, save, stamp, usual_path, would_replace,
};
#[cfg(not(target_family = "wasm"))]
pub use system::{
    Lock, deliver, draft_folder, expand_home, files_in, full_path, is_absent, is_file, keep,
    make_private_folder, open, random_number, remove, save, stamp, survive_size_limit, usual_path,
    would_replace,
};

/// A file's time and length, which show that it has been written without reading it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    pub modified: SystemTime,
    pub length: u64,
}
