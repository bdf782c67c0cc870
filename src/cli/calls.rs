//! `stepex calls`.

use serde::Serialize;

use super::console::{CliError, Console, outcome_of};
use super::definition::{ProgramWords, Settings};
use super::{input, run};
use crate::machine::{Machine, Model};
use crate::syntax::{Diagnostic, Limit, Problem, text};
use crate::view::call_listing::{Call, CallFormatter, Listing};
use crate::view::{Procedures, Selection, to_json};

#[derive(Serialize)]
struct CallJson<'a> {
    depth: usize,
    call: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<&'a str>,
    from: u64,
    to: u64,
    tail: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    resumed: bool,
}

pub fn main(
    words: &ProgramWords,
    settings: &Settings,
    deepest: Option<usize>,
    only: &[String],
    json: bool,
    out: &mut Console,
) -> Result<(), CliError> {
    let (viewer, limits) = input::viewer(words, settings)?;
    let model = settings.model();
    run::require_closed(&viewer.loaded)?;

    let selection =
        Selection { only: Procedures::named(viewer.loaded.tree(), only)?, ..Selection::default() };
    let start = || Machine::new(viewer.loaded.program.clone(), limits);
    let scribe = CallFormatter { viewer: &viewer, longest_value: if json { 1000 } else { 80 } };
    let mut machine = start();
    let mut listing =
        Listing::prepare(scribe, &selection, deepest.unwrap_or(usize::MAX), u64::MAX, &mut machine);
    let outcome = outcome_of(&machine);
    machine = start();
    let mut bytes_printed = 0;
    while let Some(call) = listing.next(&mut machine) {
        let line = if json { as_json(&call, model) } else { call.line() };
        bytes_printed += line.len();
        if bytes_printed > limits.output {
            let limit = text::grouped(limits.output as u64 >> 20);
            let how = format!("has reached the output limit of {limit} MiB");
            return cut_short(Limit::Output, &how, outcome, out);
        }
        out.line(&line)?;
    }
    if listing.is_cut_short() {
        return cut_short(Limit::Memory, "is too deep for the memory limit", outcome, out);
    }
    outcome
}

/// Reports that the tree was cut short. The run's own failure, if any, decides the exit status.
fn cut_short(
    limit: Limit,
    how: &str,
    outcome: Result<(), CliError>,
    out: &mut Console,
) -> Result<(), CliError> {
    let error = Diagnostic::new(Problem::Limit(limit), format!("The tree {how}"));
    out.report(&error.help("--depth N prints only its top"));
    outcome.and(Err(CliError::Reported(Problem::Limit(limit))))
}

fn as_json(call: &Call, model: Model) -> String {
    let ending = call.ending.as_deref();
    to_json(&CallJson {
        depth: call.level,
        call: &call.text,
        value: ending.and_then(|ending| ending.value.as_deref()),
        from: call.began.steps(model),
        to: ending.map_or(call.began, |ending| ending.at).steps(model),
        tail: call.is_tail,
        resumed: call.is_resumed,
    })
}
