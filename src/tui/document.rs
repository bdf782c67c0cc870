//! The program's text between the editor and the disk. Nothing typed is lost.

use std::path::{Path, PathBuf};

use super::buffer::Buffer;
use crate::files::disk::{self, Stamp};
use crate::files::recovery::{Drafts, Fingerprint, OrphanedDraft};
use crate::files::{self, Encoding, Origin, PlainCopy, wxme};
use crate::lang::scheme::pictures;
use crate::lang::{self, Choice, Loader};
use crate::syntax::{Diagnostic, SourceFile, Span};

/// The fingerprint of a file's present contents, or `None` if there is no such file.
fn on_disk(path: &Path) -> Option<Fingerprint> {
    let content = || match files::read(path) {
        Ok((text, _)) => text.into_bytes(),
        Err(_) => format!("{:?}", disk::stamp(path)).into_bytes(),
    };
    disk::is_file(path).then(|| Fingerprint::of(&content()))
}

fn failed(path: &Path, why: &str, help: &str) -> Diagnostic {
    Diagnostic::invalid(format!("cannot save {}: {why}", path.display())).help(help)
}

pub struct Document {
    /// The text that was last run, with its arguments and options.
    pub loader: Loader,
    pub buffer: Buffer,
    origin: Origin,
    /// The text as it was last read from the disk or written to it.
    saved: String,
    /// The fingerprint of the text that the edits started from: `saved`, or an old draft's base.
    base: Fingerprint,
    is_deleted: bool,
    /// Whether the document's file has yet to be made.
    is_new: bool,
    /// The file's stamp at the last check: `None` before any, `Some(None)` if the file was missing.
    stamp: Option<Option<Stamp>>,
    pub drafts: Drafts,
    /// The version of the buffer that the draft is up to date with, if any.
    drafted_version: Option<u64>,
}

/// Whether a save may replace text that stepex has not read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Overwrite {
    Ask,
    /// The user has agreed to lose this text, and no newer one.
    Only(Fingerprint),
}

/// Why the text at a path is not ours to replace.
#[derive(Clone, Copy)]
pub enum SaveConflict {
    ChangedOutside,
    OtherFile,
}

pub enum SaveError {
    NeedsName,
    WouldOverwrite { path: PathBuf, clash: SaveConflict, theirs: Fingerprint },
    Failed(Diagnostic),
}

impl From<Diagnostic> for SaveError {
    fn from(error: Diagnostic) -> SaveError {
        SaveError::Failed(error)
    }
}

/// What has happened to a document's file since the last check.
#[derive(PartialEq, Eq)]
pub enum DiskChange {
    /// The file has changed, and the buffer now has its new text.
    Changed,
    Conflict,
    Deleted,
}

impl Document {
    pub fn new(loader: Loader, mut origin: Origin, draft_folder: Option<PathBuf>) -> Document {
        let is_new = origin.path.as_deref().is_some_and(disk::is_absent);
        origin.path = origin.path.filter(|path| is_new || disk::is_file(path));
        let buffer = Buffer::new(&loader.file.text);
        let saved = loader.file.text.clone();
        Document {
            drafts: Drafts::of(draft_folder, origin.path.as_deref(), &loader.file.name, &saved),
            drafted_version: Some(buffer.version()),
            base: Fingerprint::of(saved.as_bytes()),
            is_deleted: false,
            is_new,
            loader,
            buffer,
            origin,
            saved,
            stamp: None,
        }
    }

    /// The file's name, without its folder.
    pub fn name(&self) -> String {
        Path::new(&self.loader.file.name).file_name().unwrap_or_default().to_string_lossy().into()
    }

    pub fn path(&self) -> Option<&Path> {
        self.origin.path.as_deref()
    }

    pub fn is_new(&self) -> bool {
        self.is_new
    }

    #[cfg(target_family = "wasm")]
    pub fn saved_text(&self) -> &str {
        &self.saved
    }

    pub fn encoding(&self) -> Encoding {
        self.origin.encoding
    }

    pub fn is_unsaved(&self) -> bool {
        self.is_deleted || self.is_edited()
    }

    fn is_edited(&self) -> bool {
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
    pub fn moved(&self, span: Span) -> usize {
        let new_text = self.buffer.rope().to_string();
        let followed = new_text.floor_char_boundary(self.buffer.follow(span.range().start));
        let old = &self.loader.file.text[span.range()];
        // An expression that was cut and put back, or moved, is known by its text.
        let same = new_text.match_indices(old).map(|(start, _)| start);
        let nearest = same.min_by_key(|start| start.abs_diff(followed));
        nearest.filter(|_| self.buffer.has_removed(span.range().start)).unwrap_or(followed)
    }

    /// The edits that earlier editors left unsaved, the latest first.
    pub fn recoverable(&self) -> Vec<OrphanedDraft> {
        let (saved, unsaved): (Vec<_>, Vec<_>) =
            self.drafts.leftovers().into_iter().partition(|leftover| leftover.text == self.saved);
        saved.iter().for_each(OrphanedDraft::remove);
        unsaved
    }

    /// Whether the file has changed since the edits in `leftover` were begun.
    pub fn has_outdated(&self, leftover: &OrphanedDraft) -> bool {
        self.drafts.has_outdated(leftover, Fingerprint::of(self.saved.as_bytes()))
    }

    /// Takes over an abandoned draft, which is deleted only once this editor's draft has its text.
    pub fn recover(&mut self, leftover: &OrphanedDraft) -> Result<(), Diagnostic> {
        self.buffer.replace_all(&leftover.text);
        // An undo that is meant for a word would otherwise take back all the edits, and their draft.
        self.buffer.forget_history();
        self.base = self.drafts.base_of(leftover, Fingerprint::of(self.saved.as_bytes()));
        self.keep_draft()?;
        leftover.remove();
        Ok(())
    }

    /// Deletes an abandoned draft. One wrong key can do that, so redo still brings its text back.
    pub fn drop_leftover(&mut self, leftover: &OrphanedDraft) {
        self.buffer.replace_all(&leftover.text);
        self.buffer.undo();
        leftover.remove();
    }

    pub fn discard_draft(&mut self) {
        self.drafts.remove_own();
    }

    /// Brings the draft up to date with the buffer.
    pub fn keep_draft(&mut self) -> Result<(), Diagnostic> {
        if self.drafted_version == Some(self.buffer.version()) {
            return Ok(());
        }
        // Noted first, so that a failure is reported once an edit, and not at every drawing.
        self.drafted_version = Some(self.buffer.version());
        if !self.is_unsaved() {
            self.discard_draft();
            return Ok(());
        }
        let failed = |error| {
            let why = files::reason(&error);
            Diagnostic::invalid(format!("cannot keep a recovery copy of the edits: {why}"))
        };
        self.drafts.write(&self.buffer.rope().to_string(), self.base).map_err(failed)
    }

    /// Saves, under a new name if one is given, and gives the path that it saved to.
    pub fn save(
        &mut self,
        name: Option<&Path>,
        overwrite: Overwrite,
    ) -> Result<PathBuf, SaveError> {
        let path =
            name.map(disk::expand_home).or(self.origin.path.clone()).ok_or(SaveError::NeedsName)?;
        let is_own = Some(&path) == self.origin.path.as_ref();
        if files::bytes(&path).is_some_and(|bytes| wxme::is_wxme(&bytes)) {
            let why = "DrRacket saved it with pictures or boxes, which stepex cannot write";
            let refusal = || {
                failed(&path, why, ":save NEW-NAME writes text, with the pictures beside it").into()
            };
            return Err(if name.is_none() { SaveError::NeedsName } else { refusal() });
        }
        let PlainCopy { text, pictures } = self.plain_copy(&path)?;
        let ours = Fingerprint::of(text.as_bytes());
        if let Some(theirs) = on_disk(&path) {
            let is_known = is_own && (theirs == self.base || theirs == ours);
            if !is_known && overwrite != Overwrite::Only(theirs) {
                let clash =
                    if is_own { SaveConflict::ChangedOutside } else { SaveConflict::OtherFile };
                return Err(SaveError::WouldOverwrite { path, clash, theirs });
            }
        }
        let (encoding, bytes) = self.encode(&text, &path, is_own)?;
        let help = "the text is still here; :save NEW-NAME tries another place";
        let is_taken = |(path, bytes): &&(PathBuf, Vec<u8>)| {
            !disk::is_absent(path) && files::bytes(path).as_ref() != Some(bytes)
        };
        if let Some((taken, _)) = pictures.iter().find(is_taken) {
            return Err(failed(taken, "another file has that picture's name", help).into());
        }
        for (path, bytes) in pictures.iter().chain([&(path.clone(), bytes)]) {
            disk::save(path, bytes).map_err(|error| failed(path, &files::reason(&error), help))?;
        }
        if !pictures.is_empty() {
            self.buffer.replace_all(&text);
        }
        (self.is_deleted, self.is_new) = (false, false);
        self.loader.file = SourceFile::new(path.display().to_string(), &*self.loader.file.text);
        self.saved = text;
        self.origin = Origin { path: Some(path.clone()), encoding };
        self.start_afresh();
        Ok(path)
    }

    /// Downloads the text, and returns the file's name. A page cannot tell whether a download has
    /// arrived, so the edits stay unsaved, and their draft stays until that file is opened.
    pub fn download(&mut self, name: Option<&Path>) -> Result<PathBuf, Diagnostic> {
        let mut path = name.map_or_else(|| self.name_for_language(), Path::to_path_buf);
        if self.origin.encoding.is_imported && name.is_none() {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            path = path.with_file_name(format!("{stem}-text.rkt"));
        }
        let PlainCopy { text, pictures } = self.plain_copy(&path)?;
        let (_, bytes) = self.encode(&text, &path, name.is_none())?;
        for (path, bytes) in pictures.iter().chain([&(path.clone(), bytes)]) {
            disk::deliver(path, bytes)
                .map_err(|error| failed(path, &files::reason(&error), "the text is still here"))?;
        }
        self.base = Fingerprint::of(text.as_bytes());
        self.drafted_version = None;
        Ok(path)
    }

    /// The text to save at `path`, with files in place of the pictures that were pasted into it.
    fn plain_copy(&self, path: &Path) -> Result<PlainCopy, Diagnostic> {
        let (text, Loader { file, open, language, .. }) =
            (self.buffer.rope().to_string(), &self.loader);
        if !text.contains(pictures::PICTURE) {
            return Ok(PlainCopy { text, pictures: vec![] });
        }
        let copy =
            PlainCopy::of(&text, pictures::pictures_of(file, open).unwrap_or_default(), path);
        let mut words =
            language.tokens(&copy.text).into_iter().map(|token| &copy.text[token.range]);
        match words.find(|word| word.starts_with(pictures::PICTURE)) {
            Some(token) => {
                let why = format!("the pixels of {token} are not known");
                Err(failed(
                    path,
                    &why,
                    "write an expression in its place; the edits stay in their draft",
                ))
            }
            None => Ok(copy),
        }
    }

    /// The document's name, with its extension changed if that is needed to tell the language.
    fn name_for_language(&self) -> PathBuf {
        let (name, language) = (PathBuf::from(self.name()), self.loader.language);
        let is_evident = lang::detect(&self.edited().file).traits().name == language.traits().name;
        if is_evident { name } else { name.with_extension(Choice::of(language).extension) }
    }

    /// Encodes `text` as the file was. Only a copy under another name may fall back to UTF-8.
    fn encode(
        &self,
        text: &str,
        path: &Path,
        is_own: bool,
    ) -> Result<(Encoding, Vec<u8>), Diagnostic> {
        match self.origin.encoding.encode(text) {
            Ok(bytes) if self.origin.encoding.is_imported => Ok((Encoding::default(), bytes)),
            Ok(bytes) => Ok((self.origin.encoding, bytes)),
            Err(_) if !is_own => Ok((Encoding::default(), text.into())),
            Err(lacking) => {
                let why = format!("its encoding has no {lacking}");
                Err(failed(path, &why, ":save NEW-NAME writes UTF-8"))
            }
        }
    }

    /// Makes `saved` the text that further edits start from.
    fn start_afresh(&mut self) {
        self.discard_draft();
        let folder = self.drafts.folder().map(Path::to_path_buf);
        self.drafts = Drafts::of(folder, self.path(), &self.loader.file.name, &self.saved);
        self.base = Fingerprint::of(self.saved.as_bytes());
        self.drafted_version = None;
    }

    pub fn has_changed_on_disk(&self) -> bool {
        self.path().is_some_and(|path| files::read(path).is_ok_and(|(text, _)| text != self.saved))
    }

    /// Replaces the buffer by what is on the disk, as an edit that can be undone.
    pub fn reload(&mut self) -> Result<(), Diagnostic> {
        if let Some(path) = self.origin.path.as_ref().filter(|_| !self.is_new) {
            (self.saved, self.origin.encoding) = files::read(path)?;
        }
        self.buffer.replace_all(&self.saved);
        self.start_afresh();
        Ok(())
    }

    /// Looks for a change to the file, and reloads it unless that would lose edits.
    pub fn check_disk(&mut self) -> Option<DiskChange> {
        let path = self.origin.path.as_deref()?;
        let now = disk::stamp(path);
        self.is_new &= now.is_none();
        if self.is_new || self.stamp.replace(now) == Some(now) {
            return None;
        }
        if now.is_none() != self.is_deleted {
            self.is_deleted = now.is_none();
            self.drafted_version = None;
        }
        if self.is_deleted {
            return Some(DiskChange::Deleted);
        }

        // A new stamp may be from our own save, so it is the text that decides.
        if !self.has_changed_on_disk() {
            return None;
        }
        if self.is_edited() {
            return Some(DiskChange::Conflict);
        }
        self.reload().ok().map(|()| DiskChange::Changed)
    }
}
