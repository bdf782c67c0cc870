//! Standard output, errors and the exit status.

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use crate::advice::advised;
use crate::files::reason;
use crate::machine::{Halt, Machine};
use crate::picture::blocks::{self, Cell, Painted, Room};
use crate::syntax::{Diagnostic, Problem, text};

/// Why a subcommand did not succeed.
pub enum CliError {
    Error(Diagnostic),
    /// The trouble has been described already.
    Reported(Problem),
    Output(io::Error),
}

impl From<Diagnostic> for CliError {
    fn from(diagnostic: Diagnostic) -> CliError {
        CliError::Error(diagnostic)
    }
}

impl From<io::Error> for CliError {
    fn from(error: io::Error) -> CliError {
        CliError::Output(error)
    }
}

pub fn wrong_usage(message: impl Into<String>) -> CliError {
    Diagnostic::invalid(message).into()
}

/// The error with which a machine has halted, if it has.
pub fn outcome_of(machine: &Machine) -> Result<(), CliError> {
    match machine.halt() {
        Some(Halt::Failed(diagnostic)) => Err((**diagnostic).clone().into()),
        _ => Ok(()),
    }
}

/// Prints clap's help, or its complaint, which may quote an argument.
pub fn usage_error(error: &clap::Error) -> ExitCode {
    let has_controls =
        std::env::args_os().any(|word| word.to_string_lossy().chars().any(text::is_control));
    let _ = match has_controls && error.use_stderr() {
        true => write!(io::stderr(), "{}", text::printable(&error.to_string())),
        false => error.print(),
    };
    ExitCode::from(error.exit_code() as u8)
}

fn is_closed_pipe(error: &io::Error) -> bool {
    const WINDOWS_PIPE_NOT_CONNECTED: i32 = 233;
    error.kind() == io::ErrorKind::BrokenPipe
        || cfg!(windows) && error.raw_os_error() == Some(WINDOWS_PIPE_NOT_CONNECTED)
}

/// A diagnostic's images, drawn in characters with ANSI colours.
fn pictures(diagnostic: &Diagnostic) -> String {
    const ROOM: Room = Room { columns: 78, rows: 14 };
    let styled = |cell: Cell| {
        let Painted { letter, colours } = cell.in_colour();
        let style = colours.map_or(anstyle::Style::new(), |[ink, paper]| ink.on(paper));
        format!("{style}{letter}{style:#}")
    };
    let line = |cells: Vec<Cell>| cells.into_iter().map(styled).collect::<String>() + "\n";
    blocks::gallery(&diagnostic.exhibits, ROOM).into_iter().map(line).collect()
}

pub struct Console {
    out: BufWriter<Box<dyn Write>>,
    errors: Box<dyn Write>,
    pub has_colour: bool,
}

impl Console {
    pub fn standard() -> Console {
        let has_colour =
            anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never;
        Console { has_colour, ..Console::new(io::stdout().lock(), anstream::stderr()) }
    }

    pub fn new(out: impl Write + 'static, errors: impl Write + 'static) -> Console {
        let out = BufWriter::with_capacity(1 << 16, Box::new(out) as _);
        Console { out, errors: Box::new(errors), has_colour: false }
    }

    pub fn bytes(&mut self, bytes: &[u8]) -> Result<(), CliError> {
        Ok(self.out.write_all(bytes)?)
    }

    /// Prints a line in which nothing can act on the terminal.
    pub fn line(&mut self, line: &str) -> Result<(), CliError> {
        Ok(writeln!(self.out, "{}", text::printable(line))?)
    }

    pub fn flush(&mut self) -> Result<(), CliError> {
        Ok(self.out.flush()?)
    }

    pub fn report(&mut self, diagnostic: &Diagnostic) {
        // With standard error gone too, the exit status is all that is left to say it.
        let _ = self.out.flush();
        let _ = writeln!(self.errors, "{}", advised(diagnostic).render());
        if anstream::AutoStream::choice(&io::stderr()) != anstream::ColorChoice::Never {
            let _ = write!(self.errors, "{}", pictures(diagnostic));
        }
    }

    pub fn warn(&mut self, warning: &Diagnostic) {
        let _ = self.out.flush();
        let _ = writeln!(self.errors, "{}", warning.render_as_warning());
    }

    /// Writes a line on standard error that is no complaint.
    pub fn remark(&mut self, line: &str) {
        let _ = self.out.flush();
        let _ = writeln!(self.errors, "{}", text::printable(line));
    }

    pub fn finish(mut self, outcome: Result<(), CliError>) -> ExitCode {
        let problem = match outcome.and_then(|()| self.flush()) {
            Ok(()) => return ExitCode::SUCCESS,
            Err(CliError::Output(error)) if is_closed_pipe(&error) => return ExitCode::SUCCESS,
            Err(CliError::Output(error)) => {
                let message = format!("cannot write the output: {}", reason(&error));
                self.report(&Diagnostic::invalid(message));
                Problem::Invalid
            }
            Err(CliError::Error(diagnostic)) => {
                self.report(&diagnostic);
                diagnostic.problem
            }
            Err(CliError::Reported(problem)) => problem,
        };
        ExitCode::from(match problem {
            Problem::Failure | Problem::FailedChecks | Problem::Exit => 1,
            Problem::NeedsInput | Problem::InputEnded => 1,
            Problem::Invalid | Problem::Unfinished | Problem::IllTyped | Problem::Rejected => 2,
            Problem::Unsupported | Problem::NeedsEnvironments => 2,
            Problem::Limit(_) => 3,
            Problem::Internal => crate::platform::INTERNAL_ERROR,
        })
    }
}
