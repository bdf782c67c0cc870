//! Every view of the command line, on programs of every language.

use crate::{on_full_stack, samples};
use clap::CommandFactory;
use stepex::cli::console::{CliError, Console};
use stepex::cli::definition::Cli;
use stepex::cli::dispatch;
use stepex::syntax::Problem;

const VIEWS: [&str; 13] = [
    "trace --to 150",
    "trace --to 150 --model subst",
    "trace --to 150 --json",
    "trace --to 150 --json --model subst",
    "calls",
    "calls --json --model subst",
    "diagram",
    "diagram --format svg",
    "diagram --format tikz",
    "export --to 40 -o -",
    "export --to 40 -o - --model subst",
    "check",
    "tree",
];

/// All that a command line prints, and the problem with which it stops, if any.
fn printed(words: Vec<&str>) -> (String, Option<Problem>) {
    let file = tempfile::NamedTempFile::new().unwrap();
    let shared = || file.as_file().try_clone().unwrap();
    let mut console = Console::new(shared(), shared());
    let outcome = dispatch(&Cli::command().try_get_matches_from(words).unwrap(), &mut console);
    let problem = match &outcome {
        Ok(()) => None,
        Err(CliError::Error(error)) => Some(error.problem),
        Err(CliError::Reported(problem)) => Some(*problem),
        Err(CliError::Output(error)) => panic!("{error}"),
    };
    console.finish(outcome);
    (std::fs::read_to_string(file.path()).unwrap(), problem)
}

#[test]
fn every_view_shows_every_program() {
    let folder = tempfile::tempdir().unwrap();
    for sample in samples::all() {
        for (name, text) in &sample.files {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        let path = folder.path().join(sample.name());
        for view in VIEWS {
            let mut words = vec!["stepex"];
            words.extend(view.split(' '));
            words.extend(["--max-steps", "5000", path.to_str().unwrap()]);
            words.extend(&sample.arguments);
            words.extend(sample.language().into_iter().flat_map(|name| ["--lang", name]));
            let (text, problem) = on_full_stack(|| printed(words));
            // The program may itself fail, run long or ask for input. No view may refuse it.
            let is_programs = |problem| {
                use Problem::*;
                matches!(problem, Failure | FailedChecks | NeedsInput | InputEnded | Limit(_))
            };
            assert!(
                problem.is_none_or(is_programs) && !text.contains("internal error"),
                "{view} on {:?}:\n{text}",
                sample.files
            );
        }
    }
}
