//! `stepex export`.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::console::{Console, Stop, wrong_usage};
use super::definition::{ProgramWords, Settings, StepRange};
use super::input;
use crate::export::{self, Excerpt};
use crate::files;
use crate::syntax::Diagnostic;
use crate::view::Viewer;

const MOST_STEPS: u64 = 10_000;

pub fn main(
    words: &ProgramWords,
    settings: &Settings,
    range: StepRange,
    output: &Path,
    out: &mut Console,
) -> Result<(), Stop> {
    let (loader, model) = (input::required(words, settings)?, settings.model());
    let viewer = Viewer::new(input::noted(loader.load()?));
    viewer.require(model)?;
    let real = |path: &Path| std::fs::canonicalize(path).ok();
    if viewer
        .loaded
        .tree()
        .sources
        .iter()
        .any(|(_, file)| real(output).is_some_and(|page| Some(page) == real(file.name.as_ref())))
    {
        return Err(wrong_usage(format!(
            "{} is part of the program: choose another name for the page",
            output.display()
        )));
    }
    if !may_replace(output) {
        let message =
            format!("{} exists, and is not a page that stepex exported", output.display());
        return Err(Diagnostic::invalid(message)
            .help("choose another name, or remove it first")
            .into());
    }
    let limits = range.limits(loader.options.limits, settings.step_limit(MOST_STEPS))?;
    let page = export::page(&viewer, limits, Excerpt { model, from: range.from, to: range.to })?;
    if output == Path::new("-") {
        return out.bytes(page.as_bytes());
    }
    let failed = |error| {
        wrong_usage(format!("cannot write {}: {}", output.display(), files::reason(&error)))
    };
    files::saving::save(output, page.as_bytes()).map_err(failed)
}

/// Whether writing to `output` can lose nothing but an earlier export.
fn may_replace(output: &Path) -> bool {
    const BYTES_READ: u64 = 1024;
    if output == Path::new("-") || !output.exists() || files::saving::is_stream(output) {
        return true;
    }
    let mut start = vec![];
    let read = File::open(output).and_then(|file| file.take(BYTES_READ).read_to_end(&mut start));
    read.is_ok() && (start.is_empty() || export::starts_a_page(&String::from_utf8_lossy(&start)))
}
