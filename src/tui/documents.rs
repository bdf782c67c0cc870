//! The program's own file and those that it loads, of which the editor shows one.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::document::{DiskChange, Document};
use crate::files::{self, Origin, disk};
use crate::lang::{Language, Loader};
use crate::syntax::{Diagnostic, Order, SourceFile};

pub struct Documents {
    /// The documents, with the main file's first.
    all: Vec<Document>,
    current: usize,
    draft_folder: Option<PathBuf>,
}

impl Documents {
    pub fn new(loader: Loader, origin: Origin, draft_folder: Option<PathBuf>) -> Documents {
        let main = Document::new(loader, origin, draft_folder.clone());
        Documents { all: vec![main], current: 0, draft_folder }
    }

    pub fn main(&self) -> &Document {
        &self.all[0]
    }

    pub fn main_mut(&mut self) -> &mut Document {
        &mut self.all[0]
    }

    pub fn current(&self) -> &Document {
        &self.all[self.current]
    }

    pub fn current_mut(&mut self) -> &mut Document {
        &mut self.all[self.current]
    }

    pub fn current_index(&self) -> usize {
        self.current
    }

    pub fn set_language(&mut self, language: &'static dyn Language) {
        for Document { loader, .. } in &mut self.all {
            if loader.language.traits().name != language.traits().name {
                // Another language would refuse the old arguments and order of operands.
                (loader.arguments, loader.options.order) = (vec![], Order::LeftToRight);
            }
            loader.language = language;
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Document> {
        self.all.iter()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Document> {
        self.all.iter_mut()
    }

    /// The document of a file that the program loads.
    pub fn loaded(&self, name: &str) -> Option<&Document> {
        self.all[1..].iter().find(|document| document.loader.file.name == name)
    }

    /// Makes the first document that passes `test` the current one, and says whether any did.
    pub fn choose(&mut self, test: impl Fn(&Document) -> bool) -> bool {
        let found = self.all.iter().position(test);
        self.current = found.unwrap_or(self.current);
        found.is_some()
    }

    /// Makes the loaded file of this name the current one, or else the main file.
    pub fn choose_file(&mut self, name: &str) {
        self.current = 0;
        self.choose(|document| document.loader.file.name == name);
    }

    /// Keeps the current document if it is unsaved. Otherwise takes the first that is, or else the
    /// main file.
    pub fn choose_for_saving(&mut self) {
        if !self.current().is_unsaved() {
            self.current = self.all.iter().position(Document::is_unsaved).unwrap_or(0);
        }
    }

    /// Adds a document for a file that the program loads, unless it has one already.
    pub fn add(&mut self, file: &Rc<SourceFile>, language: &'static dyn Language) {
        if self.iter().any(|document| document.loader.file.name == file.name) {
            return;
        }
        let (path, main) = (Path::new(&file.name), &self.main().loader);
        let origin = match disk::is_file(path).then(|| files::read(path)) {
            Some(Ok((text, encoding))) if text == file.text => {
                Origin { path: Some(path.into()), encoding }
            }
            // A link brings its own files, which are not those of the same names on the disk.
            _ if (main.open)(&main.file, &file.name).is_ok_and(|its| Rc::ptr_eq(&its, file)) => {
                Origin::default()
            }
            _ => return,
        };
        let loader = Loader { file: file.clone(), language, ..main.clone() };
        self.all.push(Document::new(loader, origin, self.draft_folder.clone()));
    }

    /// `loader`, with the editor's text in place of the disk's for each file that it loads.
    pub fn with_edits(&self, loader: &Loader) -> Loader {
        let edited: Vec<_> = self.all[1..].iter().map(|document| document.edited().file).collect();
        let from_disk = loader.open.clone();
        let open = move |from: &SourceFile, path: &str| {
            let file = from_disk(from, path)?;
            Ok(edited.iter().find(|edited| edited.name == file.name).cloned().unwrap_or(file))
        };
        Loader { open: Rc::new(open), ..loader.clone() }
    }

    /// Notes that the texts as they are now have been run, the main one by `loader`.
    pub fn note_run(&mut self, loader: Loader) {
        for document in &mut self.all {
            document.loader = document.edited();
            document.buffer.forget_changes();
        }
        self.main_mut().loader = loader;
    }

    /// Updates every document's draft, even if one fails, and returns the first failure.
    pub fn keep_drafts(&mut self) -> Result<(), Diagnostic> {
        let outcomes: Vec<_> = self.all.iter_mut().map(Document::keep_draft).collect();
        outcomes.into_iter().collect()
    }

    /// Replaces the buffers of the files that have changed on the disk or, if none has, all of them.
    /// Gives the names of those whose edits it has dropped.
    pub fn reload(&mut self) -> Result<Vec<String>, Diagnostic> {
        let is_for_all = !self.iter().any(Document::has_changed_on_disk);
        let mut dropped = vec![];
        for document in self.iter_mut().filter(|it| is_for_all || it.has_changed_on_disk()) {
            dropped.extend(document.is_unsaved().then(|| document.name()));
            document.reload()?;
        }
        Ok(dropped)
    }

    pub fn discard_drafts(&mut self) {
        self.all.iter_mut().for_each(Document::discard_draft);
    }

    /// The first change found on disk, with its file's name. Any other waits for the next check.
    pub fn check_disk(&mut self) -> Option<(String, DiskChange)> {
        self.iter_mut().find_map(|it| it.check_disk().map(|news| (it.name(), news)))
    }
}
