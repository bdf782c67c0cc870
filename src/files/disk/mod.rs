//! Where files are kept. Nothing else in `files/` or `tui/` touches a file by itself.

mod system;

use std::time::SystemTime;

pub use system::*;

/// What tells that a file has been written, without reading it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    pub modified: SystemTime,
    pub length: u64,
}
