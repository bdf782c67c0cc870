//! Tests that take whole programs through the library. Most go through the few helpers here, so that a
//! refactoring breaks few.

#![cfg(test)]

mod calls;
mod checks;
mod commands;
mod contracts;
mod control;
mod datatypes;
mod diagrams;
mod dialects;
mod docs;
mod drracket;
mod fitting;
mod fuzz;
pub mod generate;
mod getting_around;
mod growth;
mod hints;
mod hofl;
mod hunting;
mod images;
mod interpreters;
mod levels;
mod libraries;
mod loops;
pub mod machine;
mod modules;
mod oracles;
mod patterns;
mod predictions;
mod printed_steps;
mod racket;
mod racket_programs;
mod reader;
mod references;
pub mod samples;
mod scheme;
mod scope;
mod screen;
mod searches;
mod sharing;
mod slow_steps;
mod sml;
mod soundness;
mod steps;
mod subcommands;
mod suspects;
mod time_travel;
mod why;
mod worlds;

use serde_json::Value as Json;

use stepex::debugger::{self, Reply, Session};
use stepex::lang::{self, Loader, Options};
use stepex::machine::{Halt, Limits, Machine, Model};
use stepex::syntax::SourceFile;
use stepex::view::{Detail, LastStep, Viewer};

/// The untyped ML has no extension of its own, so `ml` stands for `--lang ml` here.
pub fn loader(extension: &str, text: &str) -> Loader {
    let file = SourceFile::new(format!("program.{extension}"), text);
    let language = if extension == "ml" { lang::named("ml") } else { None };
    Loader::alone(file.clone(), language.unwrap_or_else(|| lang::detect(&file)))
}

fn in_racket(text: &str) -> Loader {
    loader("rkt", &format!("#lang racket {text}"))
}

fn with_options(loader: Loader, change: impl FnOnce(&mut Options)) -> Loader {
    let mut options = loader.options;
    change(&mut options);
    Loader { options, ..loader }
}

fn limited(loader: Loader, steps: u64) -> Loader {
    with_options(loader, |options| options.limits = Limits { steps, ..options.limits })
}

/// The two sides of each line of a table, which ` => ` parts.
fn rows(table: &str) -> impl Iterator<Item = (&str, &str)> {
    table.trim().lines().map(|line| line.trim().rsplit_once(" => ").unwrap())
}

/// What a program prints, then `error: MESSAGE` if it fails or cannot be read.
fn run(loader: &Loader) -> String {
    let loaded = match loader.load() {
        Ok(loaded) => loaded,
        Err(error) => return format!("error: {}", error.message),
    };
    let mut machine = Machine::new(loaded.program, loader.options.limits);
    while machine.halt().is_none() {
        machine.run(u64::MAX, u64::MAX, &mut ());
    }
    match machine.halt() {
        Some(Halt::Failed(error)) => format!("{}error: {}", machine.transcript(), error.message),
        _ => machine.transcript().trim_end().into(),
    }
}

/// Calls `look` at every state of a run, going forward.
pub fn each_state<T>(
    loader: &Loader,
    model: Model,
    mut look: impl FnMut(&Viewer, &mut Machine, &LastStep) -> T,
) -> Vec<T> {
    let viewer = Viewer::new(loader.load().unwrap());
    viewer.require(model).unwrap();
    let mut machine = Machine::new(viewer.loaded.program.clone(), loader.options.limits);
    let (mut last_step, mut seen) = (LastStep::start(&mut machine, model), vec![]);
    loop {
        // A broken machine may loop, and must then fail the test rather than hang it.
        assert!(seen.len() < 20_000, "the run does not end:\n{}", loader.file.text);
        seen.push(look(&viewer, &mut machine, &last_step));
        if machine.halt().is_some() {
            return seen;
        }
        last_step = LastStep::step(&mut machine, model);
    }
}

fn states(loader: &Loader, model: Model) -> Vec<Json> {
    each_state(loader, model, |viewer, machine, last_step| {
        serde_json::from_str(&viewer.state_json(machine, model, last_step)).unwrap()
    })
}

/// Each state's lifted definitions and term, with `«»` around the redex.
fn marked_terms(loader: &Loader, model: Model) -> Vec<String> {
    each_state(loader, model, |viewer, machine, last_step| {
        let definitions = viewer.terms(machine, model, Detail::Screen, last_step).definitions;
        let term = viewer.terms(machine, model, Detail::Full, last_step).term;
        definitions
            .iter()
            .chain([&term])
            .map(|each| each.line.with_brackets())
            .collect::<Vec<_>>()
            .join(" ")
    })
}

fn session(loader: &Loader, model: Model) -> Session {
    Session::load(loader, model, None).unwrap()
}

/// What a command says: its output or status, or `error: MESSAGE`.
fn command(session: &mut Session, line: &str) -> String {
    match debugger::commands::execute(session, line) {
        Ok(Reply::Status(status)) => status.to_string(),
        Ok(Reply::Output(output)) => output.to_string(),
        Ok(Reply::Failure(error)) | Err(error) => format!("error: {}", error.brief()),
        Ok(Reply::File(file)) => file.content,
        Ok(Reply::Share(share)) => share.link.address(""),
        Ok(Reply::Nothing | Reply::Quit) => String::new(),
    }
}

fn state(session: &mut Session) -> Json {
    serde_json::from_str(&command(session, "state")).unwrap()
}

/// The seeds of a fuzz test. `STEPEX_FUZZ` multiplies their number.
pub fn fuzz_cases(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("STEPEX_FUZZ").map_or(1, |factor| factor.parse().unwrap())
}

/// The same cases on every run.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}

/// For what recurses as deeply as the program itself may. A test's own thread has a small stack.
pub fn on_full_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let thread = std::thread::Builder::new().stack_size(stepex::platform::STACK_BYTES);
    std::thread::scope(|scope| thread.spawn_scoped(scope, work).unwrap().join().unwrap())
}
