//! The program's text between the editor and the disk. Nothing typed is lost.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::buffer::Buffer;
use crate::files::recovery::Draft;
use crate::files::{self, Encoding, Origin};
use crate::lang::Loader;
use crate::syntax::{Diagnostic, SourceFile, Span};

type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let metadata = std::fs::metadata(path).ok().filter(|metadata| metadata.is_file())?;
    Some((metadata.modified().ok()?, metadata.len()))
}

pub struct Document {
    /// The text that was last run, with its arguments and options.
    pub loader: Loader,
    pub buffer: Buffer,
    origin: Origin,
    /// The text as it was last read from the disk or written to it.
    saved: String,
    stamps: Vec<(PathBuf, Stamp)>,
    draft: Draft,
    drafted_version: u64,
}

/// Whether a save may replace text that stepex has not read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Overwrite {
    Ask,
    Allowed,
}

/// Why the text at a path is not ours to replace.
#[derive(Clone, Copy)]
pub enum Clash {
    ChangedOutside,
    OtherFile,
}

pub enum SaveError {
    NeedsName,
    WouldOverwrite(PathBuf, Clash),
    Failed(Diagnostic),
}

/// What has happened on the disk.
#[derive(PartialEq, Eq)]
pub enum News {
    None,
    /// The buffer or a file that it loads has new text.
    Changed,
    Conflict,
}

impl Document {
    pub fn new(loader: Loader, mut origin: Origin) -> Document {
        // A pipe or a device cannot be read again or replaced.
        origin.path = origin.path.filter(|path| path.is_file());
        let buffer = Buffer::new(&loader.file.text);
        let saved = loader.file.text.clone();
        let draft = Draft::of(origin.path.as_deref(), &loader.file.name, &saved);
        Document {
            drafted_version: buffer.version(),
            loader,
            buffer,
            origin,
            saved,
            stamps: vec![],
            draft,
        }
    }

    pub fn encoding(&self) -> Encoding {
        self.origin.encoding
    }

    pub fn is_unsaved(&self) -> bool {
        *self.buffer.rope() != *self.saved
    }

    pub fn has_changed_since_run(&self) -> bool {
        *self.buffer.rope() != *self.loader.file.text
    }

    /// The loader for the text as it is now.
    pub fn edited(&self) -> Loader {
        self.loader.with_text(self.buffer.rope().to_string())
    }

    /// Where an expression of the text that was last run now starts.
    pub fn moved(&self, span: Span, new_text: &str) -> usize {
        let followed = new_text.floor_char_boundary(self.buffer.follow(span.range().start));
        let old = &self.loader.file.text[span.range()];
        // An expression that was cut and put back, or moved, is known by its text.
        let same = new_text
            .match_indices(old)
            .map(|(start, _)| start)
            .min_by_key(|start| start.abs_diff(followed));
        if self.buffer.has_removed(span.range().start) {
            same.unwrap_or(followed)
        } else {
            followed
        }
    }

    /// Edits that an earlier run of stepex left unsaved.
    pub fn recoverable(&self) -> Option<String> {
        let text = self.draft.read()?;
        (text != self.saved).then_some(text)
    }

    pub fn discard_draft(&self) {
        self.draft.remove();
    }

    /// Brings the draft up to date with the buffer.
    pub fn keep_draft(&mut self) -> Result<(), Diagnostic> {
        if self.drafted_version == self.buffer.version() {
            return Ok(());
        }
        // Noted first, so that a failure is reported once an edit, and not at every drawing.
        self.drafted_version = self.buffer.version();
        if !self.is_unsaved() {
            self.discard_draft();
            return Ok(());
        }
        let failed = |error| {
            Diagnostic::invalid(format!(
                "cannot keep a recovery copy of the edits: {}",
                files::reason(&error)
            ))
        };
        self.draft.write(&self.buffer.rope().to_string()).map_err(failed)
    }

    /// Saves, under a new name if one is given, and gives the path that it saved to.
    pub fn save(
        &mut self,
        name: Option<&Path>,
        overwrite: Overwrite,
    ) -> Result<PathBuf, SaveError> {
        let path = name
            .map(files::expand_home)
            .or(self.origin.path.clone())
            .ok_or(SaveError::NeedsName)?;
        let is_own = Some(&path) == self.origin.path.as_ref();
        if overwrite == Overwrite::Ask && path.is_file() {
            if !is_own {
                return Err(SaveError::WouldOverwrite(path, Clash::OtherFile));
            }
            let is_as_saved = files::read(&path).is_ok_and(|(text, _)| text == self.saved);
            if !is_as_saved {
                return Err(SaveError::WouldOverwrite(path, Clash::ChangedOutside));
            }
        }
        let text = self.buffer.rope().to_string();
        let failed = |why: String, help: &str| {
            SaveError::Failed(
                Diagnostic::invalid(format!("cannot save {}: {why}", path.display())).help(help),
            )
        };
        let (encoding, bytes) = match self.origin.encoding.encode(&text) {
            Ok(bytes) => (self.origin.encoding, bytes),
            Err(_) if !is_own => (Encoding::Utf8, text.clone().into()),
            Err(lacking) => {
                return Err(failed(
                    format!("its encoding has no {lacking}"),
                    ":save NEW-NAME writes UTF-8",
                ));
            }
        };
        files::saving::save(&path, &bytes).map_err(|error| {
            failed(
                files::reason(&error),
                "the text is still here; :save NEW-NAME tries another place",
            )
        })?;
        self.discard_draft();
        let name = path.display().to_string();
        self.draft = Draft::of(Some(&path), &name, &text);
        self.loader.file = SourceFile::new(&name, &*self.loader.file.text);
        self.saved = text;
        self.origin = Origin { path: Some(path.clone()), encoding };
        Ok(path)
    }

    /// Replaces the buffer by what is on the disk. This too can be undone.
    pub fn reload(&mut self) -> Result<(), Diagnostic> {
        if let Some(path) = &self.origin.path {
            (self.saved, self.origin.encoding) = files::read(path)?;
        }
        self.buffer.replace_all(&self.saved);
        Ok(())
    }

    /// Looks for changes to this file and those that it loads, and takes them if no edit is lost.
    pub fn check_disk(&mut self, loaded: &[&SourceFile]) -> News {
        let own = self.origin.path.iter().cloned();
        let paths = own.chain(loaded.iter().map(|file| PathBuf::from(&file.name)));
        let stamps: Vec<_> = paths.map(|path| (path.clone(), stamp(&path))).collect();
        if stamps == self.stamps {
            return News::None;
        }
        self.stamps = stamps;

        // A new stamp may be from our own save, so it is the text that decides.
        let differs =
            |path: &Path, known: &str| files::read(path).is_ok_and(|(text, _)| text != known);
        if self.origin.path.as_deref().is_some_and(|path| differs(path, &self.saved)) {
            if self.is_unsaved() {
                return News::Conflict;
            }
            if self.reload().is_ok() {
                return News::Changed;
            }
        }
        let has_changed = loaded.iter().any(|file| differs(file.name.as_ref(), &file.text));
        if has_changed { News::Changed } else { News::None }
    }
}
