//! `stepex diagram`.

use std::path::Path;

use super::console::{CliError, Console, outcome_of, wrong_usage};
use super::definition::{PictureSettings, ProgramWords, Settings};
use super::input;
use crate::debugger::drawing::graph_to_draw;
use crate::diagram::{self, Format};
use crate::files::output::PICTURE;
use crate::machine::Machine;
use crate::view::LastStep;
use crate::view::graph::{Tidy, Tidying};

pub fn main(
    words: &ProgramWords,
    settings: &Settings,
    picture: &PictureSettings,
    out: &mut Console,
) -> Result<(), CliError> {
    let path = Some(picture.output.as_path()).filter(|path| *path != Path::new("-"));
    let format = match (picture.format, path) {
        (Some(format), _) => format,
        (None, None) => Format::Text,
        (None, Some(path)) => Format::of_path(path).ok_or_else(|| {
            wrong_usage("expected --format, or a file that ends in .svg, .tex or .txt")
        })?,
    };
    let (viewer, limits) = input::viewer(words, settings)?;
    let model = settings.model();
    let mut tidying = Tidying::default();
    tidying.subject = picture.of.clone();
    let PictureSettings { show, hide, blank, .. } = picture;
    for (tidy, words) in [(Tidy::Show, show), (Tidy::Hide, hide), (Tidy::Blank, blank)] {
        for word in words {
            tidying.change(&viewer, tidy, word)?;
        }
    }

    let mut machine = Machine::new(viewer.loaded.program.clone(), limits);
    let last_step = match picture.at {
        Some(step) => LastStep::at(&mut machine, model, step),
        None => {
            machine.run_to_step(model, u64::MAX);
            Some(LastStep::default())
        }
    };
    let Some(last_step) = last_step else {
        let end = machine.clock().steps(model);
        return Err(wrong_usage(format!("the run ends at step {end}, before --at")));
    };
    let frame = machine.env();
    let graph = graph_to_draw(&viewer, &mut machine, frame, &last_step, &tidying)?;
    let content = diagram::picture(&graph, format);
    match path {
        Some(path) => PICTURE.write(path, &content)?,
        None => out.bytes(content.as_bytes())?,
    }
    // The picture of a run that has failed is still wanted, but the failure must not go unsaid.
    outcome_of(&machine)
}
