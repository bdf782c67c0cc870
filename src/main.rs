//! stepex: a terminal debugger that shows how a program evaluates, one small step at a time.
//! `docs/architecture.md` is the map of these modules.

#![cfg_attr(
    target_family = "wasm",
    allow(dead_code, unused_imports, reason = "some of each folder serves only the command line")
)]

mod advice;
#[cfg(not(target_family = "wasm"))]
mod cli;
mod debugger;
mod diagram;
mod export;
mod files;
mod history;
mod lang;
mod link;
// A new kind of node, redex or value must fail to compile until every match handles it.
#[deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]
mod machine;
#[cfg(not(target_family = "wasm"))]
mod memory;
mod picture;
#[deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]
mod syntax;
#[cfg(test)]
mod tests;
mod tui;
mod view;

use std::process::ExitCode;

const IS_IN_BROWSER: bool = cfg!(target_family = "wasm");

/// Readers and printers recurse over the syntax tree, whose depth is limited to fit in this.
const STACK_BYTES: usize = 256 << 20;

/// The exit status of a bug in stepex, which is also that of a Rust program that panics.
const INTERNAL_ERROR: u8 = 101;

/// The page goes on from here by calling `tui::browser`.
#[cfg(target_family = "wasm")]
fn main() {}

#[cfg(not(target_family = "wasm"))]
fn main() -> ExitCode {
    let report_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        // The machine reports its own, as the last step of the run.
        if !machine::is_containing_panics() {
            report_panic(panic);
        }
    }));
    match std::thread::Builder::new().stack_size(STACK_BYTES).spawn(cli::main) {
        Ok(thread) => thread.join().unwrap_or(ExitCode::from(INTERNAL_ERROR)),
        Err(error) => {
            eprintln!("error: stepex cannot get the memory to start: {error}");
            ExitCode::from(3)
        }
    }
}
