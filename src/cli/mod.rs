//! The command line: one file a subcommand.

mod alpha;
mod calls;
mod check;
mod console;
mod debug;
mod definition;
mod diagram;
mod expand;
mod export;
mod input;
mod rename;
mod repl;
mod run;
#[cfg(test)]
mod tests;
mod trace;
mod tree;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};
use console::{Console, Stop};
use definition::{Cli, Subcommand};

use crate::syntax::Echo;

pub fn main() -> ExitCode {
    let mut console = Console::standard();
    let outcome = match Cli::command().try_get_matches() {
        Ok(matches) => dispatch(&matches, &mut console),
        Err(error) => return console::usage_error(&error),
    };
    console.finish(outcome)
}

fn dispatch(matches: &clap::ArgMatches, out: &mut Console) -> Result<(), Stop> {
    let Cli { subcommand, program, settings, screen } =
        Cli::from_arg_matches(matches).map_err(|error| console::wrong_usage(error.to_string()))?;
    crate::files::disk::survive_size_limit()?;
    match subcommand {
        None => debug::main(&program, &settings, &screen, matches, out),
        Some(Subcommand::Run { program, echo }) => {
            run::main(&program, &settings, if echo { Echo::InFile } else { Echo::Silent }, out)
        }
        Some(Subcommand::Trace { program, range, json }) => {
            trace::main(&program, &settings, range, json, out)
        }
        Some(Subcommand::Check { program, json }) => check::main(&program, &settings, json, out),
        Some(Subcommand::Tree(program)) => tree::main(&program, &settings, out),
        Some(Subcommand::Expand(program)) => expand::main(&program, &settings, out),
        Some(Subcommand::Alpha { files }) => alpha::main(&files, &settings, out),
        Some(Subcommand::Rename { words }) => rename::main(&words, &settings, out),
        Some(Subcommand::Repl) => repl::main(&settings, out),
        Some(Subcommand::Export { program, range, output }) => {
            export::main(&program, &settings, range, &output, out)
        }
        Some(Subcommand::Calls { program, depth, json }) => {
            calls::main(&program, &settings, depth, json, out)
        }
        Some(Subcommand::Diagram { program, picture }) => {
            diagram::main(&program, &settings, &picture, out)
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
