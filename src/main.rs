//! stepex: a terminal debugger that shows how a program evaluates, one small step at a time.
//! `docs/architecture.md` is the map of these modules.

mod advice;
mod cli;
mod debugger;
mod export;
mod files;
mod history;
mod lang;
mod machine;
mod syntax;
#[cfg(test)]
mod tests;
mod tui;
mod view;

use std::process::ExitCode;

/// Readers and printers recurse over the syntax tree, whose depth is limited to fit in this.
const STACK_BYTES: usize = 256 << 20;

fn main() -> ExitCode {
    const PANICKED: u8 = 101;
    match std::thread::Builder::new().stack_size(STACK_BYTES).spawn(cli::main) {
        Ok(thread) => thread.join().unwrap_or(ExitCode::from(PANICKED)),
        Err(error) => {
            eprintln!("error: stepex cannot get the memory to start: {error}");
            ExitCode::from(3)
        }
    }
}
