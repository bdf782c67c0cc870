//! `stepex export`.

use std::path::Path;

use super::console::{CliError, Console, wrong_usage};
use super::definition::{ProgramWords, Settings, StepRange};
use super::input;
use crate::export::{self, Excerpt, MOST_STEPS};
use crate::files::output::PAGE;
use crate::syntax::{Diagnostic, Problem};

pub fn main(
    words: &ProgramWords,
    settings: &Settings,
    range: StepRange,
    output: &Path,
    out: &mut Console,
) -> Result<(), CliError> {
    let (viewer, limits) = input::viewer(words, settings)?;
    let model = settings.model();
    let real = |path: &Path| std::fs::canonicalize(path).ok();
    let is_output = |name: &str| real(output).is_some_and(|page| Some(page) == real(name.as_ref()));
    if viewer.loaded.tree().sources.iter().any(|(_, file)| is_output(&file.name)) {
        let advice = "choose another name for the page";
        return Err(wrong_usage(format!("{} is part of the program: {advice}", output.display())));
    }
    let is_printed = output == Path::new("-");
    if !is_printed {
        PAGE.require_room(output)?;
    }
    let limits = range.limits(limits, settings.step_limit(MOST_STEPS))?;
    let page = export::page(&viewer, limits, Excerpt { model, from: range.from, to: range.to })
        .map_err(with_advice)?;
    if is_printed { out.bytes(page.as_bytes()) } else { Ok(PAGE.write(output, &page)?) }
}

fn with_advice(error: Diagnostic) -> Diagnostic {
    let Problem::Limit(_) = error.problem else { return error };
    error.help("--from and --to choose a part of the run, and --max-steps N raises the limit")
}
