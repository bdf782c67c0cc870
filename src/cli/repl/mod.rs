//! `stepex repl`.

mod lines;
mod phrase;

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use lines::{Line, Lines};
use phrase::Phrase;

use super::console::{CliError, Console, outcome_of};
use super::definition::{ProgramWords, Settings};
use super::run::{Piece, Printed, require_closed};
use super::{debug, input};
use crate::advice::advised;
use crate::debugger::Session;
use crate::lang::{Argument, Definitions, LANGUAGES, Loaded, Loader};
use crate::machine::{Halt, Machine};
use crate::syntax::{Diagnostic, Echo, Limit, Problem, SourceFile, text};
use crate::{files, tui};

struct Repl<'a> {
    settings: &'a Settings,
    out: &'a mut Console,
    /// An empty program with the variables of `#args`.
    loader: Loader,
    /// In a language with definitions: what has been entered so far, and the machine that ran it.
    memory: Option<(Loaded, Machine)>,
    interrupted: Arc<AtomicBool>,
}

pub fn main(words: &ProgramWords, settings: &Settings, out: &mut Console) -> Result<(), CliError> {
    let first = input::optional(words, settings)?.map(|(loader, _)| loader);
    let mut loader = input::loader("<repl>", String::new(), settings);
    match &first {
        Some(first) => (loader.language, loader.open) = (first.language, first.open.clone()),
        None if settings.lang.is_none() => loader.language = LANGUAGES[0],
        None => {}
    }
    let language = loader.language;
    loader.options.echo = Echo::AtPrompt;
    let interrupted = Arc::default();
    signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&interrupted))?;
    let mut repl = Repl { settings, out, loader, memory: None, interrupted };
    if let Some(first) = first {
        repl.start_from(first)?;
    }
    let mut lines = Lines::new(language.traits().name);
    let mut text = String::new();
    loop {
        match lines.read(text.is_empty(), repl.out)? {
            Line::Text(line) => text += &line,
            Line::Interrupted => text.clear(),
            Line::End if text.is_empty() => return repl.out.line(""),
            Line::End => {
                return repl.out.line("Error: the input ends in the middle of an expression");
            }
        }
        while let Some((phrase, length)) = phrase::first(language, &text) {
            match phrase.map_err(CliError::from).and_then(|phrase| repl.perform(phrase)) {
                Ok(true) => {}
                Ok(false) => return repl.out.line("Moriturus te saluto!"),
                Err(CliError::Error(error))
                    if error.problem == Problem::Unfinished && length == text.len() =>
                {
                    break;
                }
                Err(CliError::Error(error)) => {
                    repl.out.line(&format!("Error: {}", advised(&error).brief()))?
                }
                Err(other) => return Err(other),
            }
            lines.remember(text.drain(..length).as_str());
        }
        if text.is_empty() {
            repl.out.line("")?;
        }
    }
}

/// After an internal error the machine has forgotten its definitions, and at the memory limit it is full.
fn is_fatal(error: &Diagnostic) -> bool {
    matches!(error.problem, Problem::Internal | Problem::Limit(Limit::Memory))
}

impl Repl<'_> {
    /// Runs a program, and keeps the definitions that it makes, even if it then fails.
    fn start_from(&mut self, mut loader: Loader) -> Result<(), CliError> {
        loader.options.echo = Echo::InFile;
        let mut loaded = input::noted(loader.load()?);
        let mut machine = Machine::new(loaded.program.clone(), loader.options.limits.shared(3));
        match self.run(&mut machine) {
            Err(CliError::Error(error)) if is_fatal(&error) => return Err(error.into()),
            Err(CliError::Error(error)) => {
                self.out.line(&format!("Error: {}", advised(&error).brief()))?
            }
            other => other?,
        }
        if loaded.language.traits().definitions != Definitions::None {
            // `eval` may have added to the program.
            loaded.program = machine.program().clone();
            Rc::make_mut(&mut loaded.program).tree.typing.echo = Echo::AtPrompt;
            self.memory = Some((loaded, machine));
        }
        Ok(())
    }

    /// Carries out a phrase, and says whether the REPL should go on.
    fn perform(&mut self, phrase: Phrase) -> Result<bool, CliError> {
        let finished = |error| Diagnostic { problem: Problem::Invalid, ..advised(&error) };
        match phrase {
            Phrase::Quit => return Ok(false),
            Phrase::Code(code) => self.evaluate(code)?,
            Phrase::Arguments(arguments) => {
                let loader = Loader { arguments, ..self.loader.clone() };
                loader.load()?;
                (self.loader, self.memory) = (loader, None);
            }
            Phrase::RunText(code, arguments) => {
                self.run_program(self.loader.with_text(code), arguments)?
            }
            Phrase::RunFile(path, arguments) => {
                let path = files::disk::expand_home(path.as_ref());
                let (text, _) = files::read(&path)?;
                let loader = input::loader(&path.to_string_lossy(), text, self.settings);
                self.run_program(loader, arguments)?;
            }
            Phrase::Step(code) => self.open_debugger(code).map_err(finished)?,
        }
        Ok(true)
    }

    fn run_program(&mut self, loader: Loader, arguments: Vec<Argument>) -> Result<(), CliError> {
        let loaded = Loader { arguments, ..loader }
            .load()
            .map_err(|error| Diagnostic { problem: Problem::Invalid, ..error })?;
        require_closed(&loaded)?;
        self.run(&mut Machine::new(loaded.program, self.loader.options.limits))
    }

    /// The program that `code` makes with what came before, and a machine about to run `code`.
    fn prepare(&mut self, code: &str) -> Result<(Loaded, Machine), Diagnostic> {
        let Some((before, machine)) = &mut self.memory else {
            let loaded = self.loader.with_text(code).load()?;
            // Each phrase runs on a fork, beside the machine before it and their shared snapshot.
            let limits = self.loader.options.limits.shared(3);
            return Ok((loaded.clone(), Machine::new(loaded.program, limits)));
        };
        let loaded = before.followed_by(SourceFile::new("<repl>", code), &self.loader.open)?;
        let mut machine = machine.fork();
        machine.resume(loaded.program.clone(), before.tree().forms.len());
        Ok((loaded, machine))
    }

    fn evaluate(&mut self, code: &str) -> Result<(), CliError> {
        let (loaded, mut machine) = self.prepare(code)?;
        let outcome = self.run(&mut machine);
        // An ML declaration that fails must not hide the variable that it was to replace.
        let is_kept = match loaded.language.traits().definitions {
            Definitions::None => false,
            Definitions::InOrder => outcome.is_ok(),
            Definitions::Mutual => true,
        };
        // The machine from before this phrase is kept in the place of one that is of no more use.
        let is_broken = matches!(&outcome, Err(CliError::Error(error)) if is_fatal(error));
        if is_kept && !is_broken {
            self.memory = Some((Loaded { program: machine.program().clone(), ..loaded }, machine));
        }
        outcome
    }

    fn run(&mut self, machine: &mut Machine) -> Result<(), CliError> {
        let minus = self.loader.language.traits().repl_minus.to_string();
        self.interrupted.store(false, Ordering::Relaxed);
        while machine.halt().is_none() && !self.interrupted.load(Ordering::Relaxed) {
            for piece in Printed::next_slice(machine, None) {
                match piece {
                    Piece::Text(text) => {
                        self.out.bytes(text::printable(&text.replace('-', &minus)).as_bytes())?
                    }
                    Piece::FailedCheck(failure) => {
                        self.out.line(&format!("Error: {}", failure.brief()))?
                    }
                }
            }
            self.out.flush()?;
        }
        if !machine.transcript().is_empty() && !machine.transcript().ends_with('\n') {
            self.out.line("")?;
        }
        match machine.halt() {
            None => Err(Diagnostic::new(Problem::Failure, "Interrupted").into()),
            // Each failed check has been printed already.
            Some(Halt::Failed(error)) if error.problem == Problem::FailedChecks => Ok(()),
            Some(_) => outcome_of(machine),
        }
    }

    fn open_debugger(&mut self, code: &str) -> Result<(), Diagnostic> {
        let launch = tui::Launch::plain(self.settings.model(), self.loader.options);
        let (loaded, machine) = self.prepare(code)?;
        let start = match self.memory {
            Some(_) => tui::Start::session(Session::on(machine, loaded, launch.model)?),
            None => {
                tui::Start::program(self.loader.with_text(code), files::Origin::default(), &launch)?
            }
        };
        debug::require_terminal()?;
        tui::run(Some(start), launch)
    }
}
