//! The program on screen: its text, its session, and running it again after a change.

use super::document::Document;
use super::documents::Documents;
use super::scenes::CachedSession;
use crate::debugger::Session;
use crate::files::bundled;
use crate::lang::rename::rename;
use crate::lang::{self, Argument, Language, Loaded, Loader, Title};
use crate::syntax::{Diagnostic, FileId, Span, Symbol};

pub struct Program {
    pub cached: CachedSession,
    /// The program's files, or `None` for a run from the REPL.
    pub documents: Option<Documents>,
    /// Why the edited text cannot run. The session is then that of the last text that could.
    pub error: Option<Diagnostic>,
    /// The language of the text that was last run, or tried.
    pub title: Title,
}

/// What could not be kept when a program was run again.
pub struct Losses {
    /// Why substitution gave way to environments.
    pub model: Option<Diagnostic>,
    pub breakpoints: usize,
    pub attempt: Option<EndedTry>,
}

pub enum EndedTry {
    /// The expression needs no frame, so it can be tried in the new run.
    ToRepeat(String),
    /// The expression was tried in a frame of the old run.
    Lost,
}

impl Program {
    pub fn new(session: Session, documents: Option<Documents>) -> Program {
        let loaded = session.main.loaded();
        let title = match documents.as_ref().map(|documents| &documents.main().loader) {
            Some(loader) => Title::of(loader.language, &loader.file.text),
            None => Title::of(loaded.language, ""),
        };
        let cached = CachedSession::new(session);
        let mut program = Program { cached, documents, error: None, title };
        program.add_loaded_files();
        program
    }

    /// A program that has yet to run for the first time.
    pub fn broken(stand_in: Session, documents: Documents, error: Diagnostic) -> Program {
        let mut program = Program { error: Some(error), ..Program::new(stand_in, Some(documents)) };
        program.add_loaded_files();
        program
    }

    /// Gives a document to each file that the run has loaded, and to the one that has the error.
    fn add_loaded_files(&mut self) {
        let Some(documents) = &mut self.documents else { return };
        let loaded = self.cached.session().own_run().loaded();
        let tree = loaded.tree();
        let others = tree.user_files().filter(|&id| id != FileId::MAIN);
        let broken = self.error.as_ref().and_then(Diagnostic::place_to_mend).map(|(file, _)| file);
        for file in others.map(|id| tree.sources.file(id)).chain(broken) {
            documents.add(file, loaded.language);
        }
    }

    /// The document that the editor shows.
    pub fn document(&self) -> Option<&Document> {
        self.documents.as_ref().map(Documents::current)
    }

    pub fn document_mut(&mut self) -> Option<&mut Document> {
        self.documents.as_mut().map(Documents::current_mut)
    }

    pub fn broken_document(&self) -> Option<&Document> {
        let documents = self.documents.as_ref()?;
        let place = self.error.as_ref()?.place_to_mend();
        Some(place.and_then(|(file, _)| documents.loaded(&file.name)).unwrap_or(documents.main()))
    }

    /// Makes the file with the error the current document, and returns the byte to mend.
    pub fn turn_to_error(&mut self) -> Option<usize> {
        let (file, offset) = self.error.as_ref()?.place_to_mend()?;
        self.documents.as_mut()?.choose_file(&file.name);
        Some(offset)
    }

    /// Makes one of the run's files the current document.
    pub fn turn_to(&mut self, file: FileId) {
        let sources = &self.cached.session().main.tree().sources;
        if let Some(documents) = &mut self.documents {
            documents.choose_file(&sources.file(file).name);
        }
    }

    pub fn session(&self) -> &Session {
        self.cached.session()
    }

    pub fn session_mut(&mut self) -> &mut Session {
        self.cached.session_mut()
    }

    /// The program, without any expression that is being tried.
    pub fn loaded(&self) -> &Loaded {
        self.session().own_run().loaded()
    }

    /// The documents, for a command that cannot do without them.
    pub fn editable(&mut self) -> Result<&mut Documents, Diagnostic> {
        self.documents.as_mut().ok_or_else(no_document)
    }

    fn any_document(&self, test: fn(&Document) -> bool) -> bool {
        self.documents.iter().flat_map(Documents::iter).any(test)
    }

    pub fn is_unsaved(&self) -> bool {
        self.any_document(Document::is_unsaved)
    }

    /// Whether the editor's text is other than the one that the session runs.
    pub fn has_edits_to_run(&self) -> bool {
        self.error.is_some() || self.any_document(Document::has_changed_since_run)
    }

    /// Runs the editor's text. If it cannot run, returns `None` and sets `error` to the reason.
    pub fn run_edits(&mut self) -> Option<Losses> {
        // The game that was played is kept, so that it can be played again on the mended program.
        let events = self.loaded().program.input.log().events.clone();
        let loader = Loader { events, ..self.documents.as_ref()?.main().edited() };
        self.title = Title::of(loader.language, &loader.file.text);
        match self.run_again(loader) {
            Ok(losses) => Some(losses),
            Err(error) => {
                self.error = Some(error);
                self.add_loaded_files();
                None
            }
        }
    }

    /// The language of a program that has been typed over an example in another one.
    pub fn language_typed_over_example(&self) -> Option<&'static dyn Language> {
        let main = self.documents.as_ref()?.main();
        let is_example = main.path().is_none() && bundled::named(&main.name()).is_some();
        let edited = is_example.then(|| main.edited())?;
        let language = lang::from_text(&edited.file);
        let (old, new) = (edited.language.traits(), language.traits());
        // A language of brackets reads `x + 1` with no error, as three expressions.
        let is_misread = self.error.is_some() || old.is_bracketed && !new.is_bracketed;
        let reads = || Loader { language, ..edited.clone() }.read().is_ok();
        (old.name != new.name && is_misread && reads()).then_some(language)
    }

    /// Starts over with a new program, which takes over the breakpoints and pins. If that fails,
    /// everything stays as it was.
    pub fn run_again(&mut self, loader: Loader) -> Result<Losses, Diagnostic> {
        let documents = self.documents.as_mut().ok_or_else(no_document)?;
        let edited = documents.with_edits(&loader);
        let old = self.cached.session();
        let model = old.main.model();
        let aspect = old.comparison.as_ref().map(|comparison| comparison.aspect);
        let (mut session, refusal) = Session::load_in_either_model(&edited, model, aspect)?;
        let moved = |span: Span| {
            let document = match span.file {
                FileId::MAIN => Some(documents.main()),
                other => documents.loaded(&old.main.tree().sources.file(other).name),
            };
            document.map_or(span.range().start, |document| document.moved(span))
        };
        let ended =
            |_| old.to_try_again().map_or(EndedTry::Lost, |text| EndedTry::ToRepeat(text.into()));
        let attempt = old.main.loaded().tried().map(ended);
        let losses = Losses { model: refusal, breakpoints: session.inherit(old, moved), attempt };

        documents.note_run(loader);
        self.cached = CachedSession::new(session);
        self.error = None;
        self.add_loaded_files();
        Ok(losses)
    }

    /// The arguments in force, as the user would type them.
    pub fn arguments(&self) -> String {
        let words: Vec<_> = self.loaded().arguments.iter().map(Argument::to_string).collect();
        words.join(" ")
    }

    /// The program's parameters, if it has not been given one argument for each.
    pub fn unmatched_parameters(&self) -> Option<Vec<Symbol>> {
        let loaded = self.loaded();
        let parameters = loaded.parameters()?;
        (parameters.len() != loaded.program.arguments.len()).then_some(parameters)
    }

    /// Renames the variable at byte `offset`, as one step to undo. Gives the number of places.
    pub fn rename(&mut self, offset: usize, new: &str) -> Result<usize, Diagnostic> {
        let document = self.editable()?.main_mut();
        let renaming = rename(&document.edited(), offset, new)?;
        document.buffer.end_step();
        // From the end, so that each replacement leaves the earlier offsets true.
        for span in renaming.replaced.iter().rev() {
            document.buffer.replace(span.range(), new);
        }
        document.buffer.end_step();
        Ok(renaming.replaced.len())
    }
}

fn no_document() -> Diagnostic {
    Diagnostic::invalid("this run comes from the REPL, so it cannot be changed here")
}
