//! The program on screen: its text, its session, and running it again after a change.

use super::document::{Document, News};
use super::scenes::CachedSession;
use crate::debugger::Session;
use crate::lang::rename::rename;
use crate::lang::{Argument, Loaded, Loader};
use crate::machine::Model;
use crate::syntax::{Diagnostic, FileId, Symbol};

pub struct Program {
    pub cached: CachedSession,
    /// A run from the REPL has none.
    pub document: Option<Document>,
    /// Why the edited text cannot run. The session is then that of the last text that could.
    pub error: Option<Diagnostic>,
}

/// What could not be kept when a program was run again.
pub struct Losses {
    /// Why substitution gave way to environments.
    pub model: Option<Diagnostic>,
    pub breakpoints: usize,
}

impl Program {
    pub fn new(session: Session, document: Option<Document>) -> Program {
        Program { cached: CachedSession::new(session), document, error: None }
    }

    pub fn session(&self) -> &Session {
        self.cached.session()
    }

    pub fn session_mut(&mut self) -> &mut Session {
        self.cached.session_mut()
    }

    pub fn loaded(&self) -> &Loaded {
        self.session().main.loaded()
    }

    /// The document, for a command that cannot do without one.
    pub fn editable(&mut self) -> Result<&mut Document, Diagnostic> {
        self.document.as_mut().ok_or_else(no_document)
    }

    pub fn is_unsaved(&self) -> bool {
        self.document.as_ref().is_some_and(Document::is_unsaved)
    }

    /// Whether the editor's text is other than the one that the session runs.
    pub fn has_edits_to_run(&self) -> bool {
        self.error.is_some() || self.document.as_ref().is_some_and(Document::has_changed_since_run)
    }

    /// Runs the editor's text. If it cannot run, gives nothing, and `error` says why until it can.
    pub fn run_edits(&mut self) -> Option<Losses> {
        let loader = self.document.as_ref()?.edited();
        match self.run_again(loader) {
            Ok(losses) => Some(losses),
            Err(error) => {
                self.error = Some(error);
                None
            }
        }
    }

    /// Starts over with a new program, which takes over the breakpoints and pins. If that fails,
    /// everything stays as it was.
    pub fn run_again(&mut self, loader: Loader) -> Result<Losses, Diagnostic> {
        let document = self.document.as_mut().ok_or_else(no_document)?;
        let old = self.cached.session();
        let model = old.main.model();
        let aspect = old.comparison.as_ref().map(|comparison| comparison.aspect);
        let mut losses = Losses { model: None, breakpoints: 0 };
        let mut session = match Session::load(&loader, model, aspect) {
            Ok(session) => session,
            Err(refusal) if model == Model::Subst => {
                losses.model = Some(refusal);
                Session::load(&loader, Model::Env, aspect)?
            }
            Err(error) => return Err(error),
        };
        losses.breakpoints = session.inherit(old, |span| document.moved(span, &loader.file.text));

        document.loader = loader;
        document.buffer.forget_changes();
        self.cached = CachedSession::new(session);
        self.error = None;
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
        let document = self.editable()?;
        let renaming = rename(&document.edited(), offset, new)?;
        document.buffer.end_step();
        // From the end, so that each replacement leaves the earlier offsets true.
        for span in renaming.replaced.iter().rev() {
            document.buffer.replace(span.range(), new);
        }
        document.buffer.end_step();
        Ok(renaming.replaced.len())
    }

    pub fn check_disk(&mut self) -> News {
        let Some(document) = &mut self.document else { return News::None };
        let tree = self.cached.session().main.tree();
        let others = tree.user_files().filter(|&id| id != FileId::MAIN);
        let loaded: Vec<_> = others.map(|id| &**tree.sources.file(id)).collect();
        document.check_disk(&loaded)
    }
}

fn no_document() -> Diagnostic {
    Diagnostic::invalid("this run comes from the REPL, so it cannot be changed here")
}
