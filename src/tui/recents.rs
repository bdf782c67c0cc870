//! The programs that were opened lately, and those that have drafts.
//!
//! Each has a file of JSON in the folder `recent`, beside the drafts, so that two stepexes at once
//! never write the same list. A record only says how to open a program. No edit is in it, so to
//! lose one loses no work: its drafts are then offered by themselves.

use std::cmp::Reverse;
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::opening::Opening;
use crate::files::disk;
use crate::files::recovery::{Label, modified};

const MOST_KEPT: usize = 12;
/// The most bytes in one record. A browser has about 5 MB for all the records and drafts.
const LARGEST: usize = 200_000;

#[derive(Serialize, Deserialize)]
pub struct Recent {
    pub name: String,
    pub opening: Opening,
    /// The language, the arguments and the options, as in `Bookmark::settings`.
    pub settings: Option<String>,
    /// The key of each file's drafts, the main file's first.
    pub keys: Vec<String>,
}

pub struct Record {
    pub recent: Recent,
    pub opened: SystemTime,
    path: PathBuf,
}

fn folder_beside(drafts: &Path) -> PathBuf {
    drafts.with_file_name("recent")
}

/// The records of recent programs, the latest first.
pub fn all(drafts: &Path) -> Vec<Record> {
    let record = |path: PathBuf| {
        let json = disk::open(&path).and_then(io::read_to_string).ok()?;
        Some(Record { recent: serde_json::from_str(&json).ok()?, opened: modified(&path)?, path })
    };
    let mut all =
        Vec::from_iter(disk::files_in(&folder_beside(drafts)).into_iter().filter_map(record));
    all.sort_by_key(|record| Reverse(record.opened));
    all
}

impl Recent {
    /// Whether the program belongs under Recent. Examples, new programs and drafts go elsewhere.
    pub fn is_users_own(&self) -> bool {
        !matches!(
            self.opening,
            Opening::Example { .. } | Opening::New { .. } | Opening::Draft { .. }
        )
    }

    /// Writes this record, and keeps only the latest `MOST_KEPT` of the records that have no draft.
    pub fn record(&self, drafts: &Path) -> io::Result<()> {
        let (folder, json) = (folder_beside(drafts), serde_json::to_string(self)?);
        let Some(key) = self.keys.first().filter(|_| json.len() <= LARGEST) else { return Ok(()) };
        disk::make_private_folder(&folder)?;
        disk::keep(&folder.join(format!("{key}.json")), &json)?;

        let labels = disk::files_in(drafts).into_iter().filter_map(|path| Label::of(&path));
        let drafted = Vec::from_iter(labels.map(|label| label.key()));
        let is_spare =
            |record: &Record| !record.recent.keys.iter().any(|key| drafted.contains(key));
        let spare = all(drafts).into_iter().filter(is_spare);
        spare.skip(MOST_KEPT).for_each(|it| disk::remove(&it.path));
        Ok(())
    }
}
