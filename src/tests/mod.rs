//! Tests of everything below the screen. They go through the few helpers here, so that a
//! refactoring breaks none. A program is given as `(extension, text)`.

mod commands;
mod docs;
mod fuzz;
mod generate;
mod oracles;
mod scheme;
mod scope;
mod searches;
mod soundness;
mod steps;
mod time_travel;

use serde_json::Value as Json;

use crate::debugger::{self, Reply, Session};
use crate::lang::{self, Options, Recipe};
use crate::machine::{Halt, Limits, Machine, Model};
use crate::syntax::SourceFile;
use crate::view::{Arrival, Detail, Viewer};

pub fn recipe(extension: &str, text: &str) -> Recipe {
    let file = SourceFile::new(format!("program.{extension}"), text);
    Recipe::alone(file.clone(), lang::detect(&file))
}

fn with_options(recipe: Recipe, change: impl FnOnce(&mut Options)) -> Recipe {
    let mut options = recipe.options;
    change(&mut options);
    Recipe { options, ..recipe }
}

fn limited(recipe: Recipe, steps: u64) -> Recipe {
    with_options(recipe, |options| options.limits = Limits { steps, ..options.limits })
}

/// What a program prints, then `error: MESSAGE` if it fails or cannot be read.
fn run(recipe: &Recipe) -> String {
    let loaded = match recipe.load() {
        Ok(loaded) => loaded,
        Err(error) => return format!("error: {}", error.message),
    };
    let mut machine = Machine::new(loaded.program, recipe.options.limits);
    while machine.halt().is_none() {
        machine.run(u64::MAX, u64::MAX, &mut ());
    }
    match machine.halt() {
        Some(Halt::Failed(error)) => format!("{}error: {}", machine.transcript(), error.message),
        _ => machine.transcript().trim_end().into(),
    }
}

/// Calls `look` at every state of a run, going forward.
fn each_state<T>(
    recipe: &Recipe,
    model: Model,
    mut look: impl FnMut(&Viewer, &mut Machine, &Arrival) -> T,
) -> Vec<T> {
    let viewer = Viewer::new(recipe.load().unwrap());
    viewer.require(model).unwrap();
    let mut machine = Machine::new(viewer.loaded.program.clone(), recipe.options.limits);
    let (mut arrival, mut seen) = (Arrival::start(&mut machine, model), vec![]);
    loop {
        seen.push(look(&viewer, &mut machine, &arrival));
        if machine.halt().is_some() {
            return seen;
        }
        arrival = Arrival::step(&mut machine, model);
    }
}

fn states(recipe: &Recipe, model: Model) -> Vec<Json> {
    each_state(recipe, model, |viewer, machine, arrival| {
        serde_json::from_str(&viewer.state_json(machine, model, arrival)).unwrap()
    })
}

/// Each state's lifted definitions and term, with `«»` around the redex.
fn marked_terms(recipe: &Recipe, model: Model) -> Vec<String> {
    each_state(recipe, model, |viewer, machine, arrival| {
        let definitions = viewer.terms(machine, model, Detail::Screen, arrival).definitions;
        let term = viewer.terms(machine, model, Detail::Full, arrival).term;
        definitions
            .iter()
            .chain([&term])
            .map(|each| each.line.with_brackets())
            .collect::<Vec<_>>()
            .join(" ")
    })
}

fn session(recipe: &Recipe, model: Model) -> Session {
    Session::new(recipe.load().unwrap(), recipe.options.limits, model).unwrap()
}

/// What a command says: its output or status, or `error: MESSAGE`.
fn command(session: &mut Session, line: &str) -> String {
    match debugger::parse(line).and_then(|command| session.execute(command.unwrap(), &mut |_| true))
    {
        Ok(Reply::Output(text) | Reply::Status(text)) => text,
        Ok(Reply::Failure(error)) | Err(error) => format!("error: {}", error.brief()),
        Ok(other) => format!("{other:?}"),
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
