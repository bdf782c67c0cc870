//! The command line: one file a subcommand.

mod alpha;
mod calls;
mod check;
pub mod console;
mod debug;
pub mod definition;
mod diagram;
mod expand;
mod export;
mod handout;
mod input;
mod rename;
mod repl;
mod run;
mod trace;
mod tree;

use crate::platform::{INTERNAL_ERROR, STACK_BYTES};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};
use console::{CliError, Console};
use definition::{Cli, Subcommand};

use crate::syntax::Echo;

/// Runs the command on a thread with a large stack.
pub fn main() -> ExitCode {
    let report_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        // The machine reports its own, as the last step of the run.
        if !crate::machine::is_containing_panics() {
            report_panic(panic);
        }
    }));
    match std::thread::Builder::new().stack_size(STACK_BYTES).spawn(run_command) {
        Ok(thread) => thread.join().unwrap_or(ExitCode::from(INTERNAL_ERROR)),
        Err(error) => {
            eprintln!("error: stepex cannot get the memory to start: {error}");
            ExitCode::from(3)
        }
    }
}

fn run_command() -> ExitCode {
    let mut console = Console::standard();
    let outcome = match Cli::command().try_get_matches() {
        Ok(matches) => dispatch(&matches, &mut console),
        Err(error) => return console::usage_error(&error),
    };
    console.finish(outcome)
}

pub fn dispatch(matches: &clap::ArgMatches, out: &mut Console) -> Result<(), CliError> {
    let Cli { subcommand, program, settings, screen } =
        Cli::from_arg_matches(matches).map_err(|error| console::wrong_usage(error.to_string()))?;
    crate::files::disk::survive_size_limit()?;
    if settings.tried.is_some() && subcommand.as_ref().is_some_and(|it| !it.steps_a_program()) {
        return Err(console::wrong_usage(
            "--try is for the debugger, run, trace, calls, diagram, handout and export",
        ));
    }
    match subcommand {
        None => debug::main(&program, &settings, &screen, matches, out),
        Some(Subcommand::Run { program, echo, coverage }) => {
            let echo = if echo { Echo::InFile } else { Echo::Silent };
            run::main(&program, &settings, echo, coverage, out)
        }
        Some(Subcommand::Trace { program, range, json }) => {
            trace::main(&program, &settings, range, json, out)
        }
        Some(Subcommand::Check { program, json }) => check::main(&program, &settings, json, out),
        Some(Subcommand::Tree(program)) => tree::main(&program, &settings, out),
        Some(Subcommand::Expand(program)) => expand::main(&program, &settings, out),
        Some(Subcommand::Alpha { files }) => alpha::main(&files, &settings, out),
        Some(Subcommand::Rename { words }) => rename::main(&words, &settings, out),
        Some(Subcommand::Repl(program)) => repl::main(&program, &settings, out),
        Some(Subcommand::Export { program, range, output }) => {
            export::main(&program, &settings, range, &output, out)
        }
        Some(Subcommand::Calls { program, depth, only, json }) => {
            calls::main(&program, &settings, depth, &only, json, out)
        }
        Some(Subcommand::Diagram { program, picture }) => {
            diagram::main(&program, &settings, &picture, out)
        }
        Some(Subcommand::Handout { program, range, choices }) => {
            handout::main(&program, &settings, range, &choices, out)
        }
        Some(Subcommand::Completions { shell }) => {
            let mut script = vec![];
            clap_complete::generate(shell, &mut Cli::command(), "stepex", &mut script);
            out.bytes(&script)
        }
        Some(Subcommand::Man) => {
            let mut page = vec![];
            clap_mangen::Man::new(Cli::command()).render(&mut page)?;
            out.bytes(&page)
        }
    }
}
