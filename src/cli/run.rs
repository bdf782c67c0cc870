//! `stepex run`.

use std::io::{BufRead, IsTerminal, Read};
use std::rc::Rc;
use std::time::Instant;

use super::console::{CliError, Console, wrong_usage};
use super::definition::{ProgramWords, Settings};
use super::input;
use crate::advice::PATIENCE;
use crate::debugger::coverage::{Coverage, gap_line};
use crate::files::reason;
use crate::lang::Loaded;
use crate::machine::{Event, Halt, Heap, Machine, Model, Probe, Scoping, Skim, Verdict};
use crate::syntax::occurrences::Use;
use crate::syntax::{Diagnostic, Echo, Limit, Problem, text};
use crate::view::Viewer;

pub fn main(
    words: &ProgramWords,
    settings: &Settings,
    echo: Echo,
    lists_gaps: bool,
    out: &mut Console,
) -> Result<(), CliError> {
    let mut loader = input::required(words, settings)?.asking_for_input();
    loader.options.echo = echo;
    let loaded = input::load(&loader, settings, read_some)?;
    if settings.model() == Model::Subst {
        Viewer::new(loaded.clone()).require(Model::Subst)?;
    }
    require_closed(&loaded)?;
    if lists_gaps && settings.tried.is_some() {
        return Err(wrong_usage(
            "--coverage is of the program's own run, and so does not go with --try",
        ));
    }
    let mut coverage = lists_gaps.then(|| Coverage::new(loaded.tree()));
    let mut machine = Machine::new(loaded.program, loader.options.limits);
    let is_watched = std::io::stderr().is_terminal();
    let mut started = Instant::now();
    let mut next_report = PATIENCE;
    while machine.halt().is_none() {
        if is_watched && started.elapsed() >= next_report {
            next_report = 2 * started.elapsed();
            out.remark(&progress(&machine));
        }
        for piece in Printed::next_slice(&mut machine, coverage.as_mut()) {
            match piece {
                Piece::Text(text) => out.bytes(text.as_bytes())?,
                Piece::FailedCheck(failure) => out.report(&failure),
            }
        }
        out.flush()?;
        if machine.is_waiting_for_input() {
            read_some(&machine)?;
            machine.retry_input();
            // Time spent waiting for the user is no sign of a runaway.
            started = Instant::now();
        }
    }
    let tree = &machine.program().tree;
    for gap in coverage.iter().flat_map(|coverage| coverage.gaps(tree)) {
        out.remark(&gap_line(tree, gap));
    }
    conclude(&machine, out)
}

/// Gives the program the whole lines that are ready, or else waits for one.
fn read_some(machine: &Machine) -> Result<(), Diagnostic> {
    let input = &machine.program().input;
    let room = (machine.limits().bytes / size_of::<char>()).saturating_sub(input.log().text.len());
    let mut stdin = std::io::stdin().lock().take(room as u64);
    let mut read = || {
        let mut bytes = stdin.fill_buf()?.to_vec();
        stdin.consume(bytes.len());
        if !bytes.is_empty() && !bytes.ends_with(b"\n") {
            stdin.read_until(b'\n', &mut bytes)?;
        }
        Ok(bytes)
    };
    let unreadable =
        |error| Diagnostic::invalid(format!("cannot read the input: {}", reason(&error)));
    let bytes = read().map_err(unreadable)?;
    if bytes.len() == room {
        let message = "The input is larger than the memory limit";
        return Err(Diagnostic::new(Problem::Limit(Limit::Memory), message));
    }
    input.add(&String::from_utf8_lossy(&bytes));
    if !bytes.ends_with(b"\n") {
        input.close();
    }
    Ok(())
}

/// The note that a run is still going. It has its own line, as the output may share the terminal.
fn progress(machine: &Machine) -> String {
    let is_in_line = !machine.transcript().is_empty() && !machine.transcript().ends_with('\n');
    let line_break = if is_in_line && std::io::stdout().is_terminal() { "\n" } else { "" };
    let steps = text::grouped(machine.clock().steps(machine.limits().model));
    let suspicion = machine.runaway().map(|runaway| format!(" {runaway}")).unwrap_or_default();
    format!("{line_break}note: still running after {steps} steps; Ctrl-C stops it.{suspicion}")
}

/// Says how the run has ended, and what has come of its checks.
fn conclude(machine: &Machine, out: &mut Console) -> Result<(), CliError> {
    if let Some(ticks) = machine.world().window.cut_after {
        let ticks = text::counted(ticks as usize, "tick");
        out.remark(&format!(
            "note: the world was closed after {ticks}; --ticks N or --events FILE gives it others"
        ));
    }
    let checks = machine.checks();
    let Some(Halt::Failed(error)) = machine.halt() else {
        if checks.begun > 0 {
            out.remark(&checks.to_string());
        }
        return Ok(());
    };
    if error.problem == Problem::FailedChecks {
        out.remark(&checks.to_string());
    } else {
        out.report(error);
        if checks.failed > 0 {
            out.remark(&format!("{checks} before the run stopped"));
        }
    }
    Err(CliError::Reported(error.problem))
}

/// In a language that runs only closed programs, refuses one that is not.
pub fn require_closed(loaded: &Loaded) -> Result<(), Diagnostic> {
    if !loaded.language.traits().must_be_closed || loaded.program.scoping == Scoping::Dynamic {
        return Ok(());
    }
    let mut free = loaded.survey(|survey| survey.all());
    free.retain(|occurrence| occurrence.usage == Use::Free);
    let Some(first) = free.first() else { return Ok(()) };
    let names: std::collections::BTreeSet<_> =
        free.iter().map(|each| each.name.symbol.to_string()).collect();
    let verb = if names.len() == 1 { "is" } else { "are" };
    let message =
        format!("the program is not closed: {} {verb} free", text::listed(&Vec::from_iter(names)));
    let error =
        Diagnostic::new(Problem::Failure, message).at(&loaded.tree().sources, first.name.span);
    Err(error
        .help(format!("an argument such as {}=1 gives a free variable a value", first.name.symbol)))
}

/// Gathers what a program prints, and its failures, in order.
pub struct Printed(Vec<Piece>);

pub enum Piece {
    Text(String),
    FailedCheck(Rc<Diagnostic>),
}

impl Printed {
    /// Runs for a few milliseconds, and gives what was printed.
    pub fn next_slice(machine: &mut Machine, coverage: Option<&mut Coverage>) -> Vec<Piece> {
        const EFFORT: u64 = 1 << 20;
        let mut printed = Printed(vec![]);
        match coverage {
            Some(coverage) => coverage.run(machine, EFFORT, &mut printed),
            None => machine.run(u64::MAX, EFFORT, &mut Skim::output(&mut printed)),
        }
        printed.0
    }
}

impl Probe for Printed {
    fn notice(&mut self, event: Event, _: &Heap) {
        if let Event::Displayed(text) | Event::Finished { line: text } = event {
            match self.0.last_mut() {
                Some(Piece::Text(so_far)) => *so_far += text,
                _ => self.0.push(Piece::Text(text.into())),
            }
        } else if let Event::CheckEnded { verdict: Verdict::Failed(failure), .. } = event {
            self.0.push(Piece::FailedCheck(failure.clone()));
        }
    }
}
