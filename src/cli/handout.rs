//! `stepex handout`.

use std::ops::RangeInclusive;
use std::path::Path;

use super::console::{CliError, Console, outcome_of, wrong_usage};
use super::definition::{HandoutSettings, ProgramWords, Settings, StepRange};
use super::input;
use crate::debugger::{Direction, Extras, Session, Stride};
use crate::files::output::Product;
use crate::handout::{self, Derivation, Format};
use crate::machine::Machine;
use crate::syntax::{Diagnostic, Problem};
use crate::view::Outlook;

const MOST_STATES: usize = 2000;

const HANDOUT: Product = Product {
    description: "a handout that stepex made",
    is_start: handout::starts_a_handout,
    extensions: None,
};

pub fn main(
    words: &ProgramWords,
    settings: &Settings,
    range: StepRange,
    choices: &HandoutSettings,
    out: &mut Console,
) -> Result<(), CliError> {
    let path = Some(choices.output.as_path()).filter(|path| *path != Path::new("-"));
    let format = match (choices.format, path) {
        (Some(format), _) => format,
        (None, None) => Format::Markdown,
        (None, Some(path)) => Format::of_path(path).ok_or_else(|| {
            wrong_usage("expected --format, or a file that ends in .html, .tex or .md")
        })?,
    };
    let (viewer, limits) = input::viewer(words, settings)?;
    let model = settings.model();
    let session = Session::new(viewer.loaded.clone(), limits, model)?;
    let steps = steps_to_show(session, range, choices.stride())?;

    let mut machine = Machine::new(viewer.loaded.program.clone(), limits);
    let mut derivation = Derivation::of(&viewer, &mut machine, model, &steps);
    for blanks in &choices.blank {
        leave_blank(&mut derivation, blanks)?;
    }
    let content = handout::document(&derivation, format);
    match path {
        Some(path) => HANDOUT.write(path, &content)?,
        None => out.bytes(content.as_bytes())?,
    }
    // The derivation of an error is still wanted, but the failure must not go unsaid.
    outcome_of(&machine)
}

/// The steps at which the debugger would stop, from the start of `range` to its end.
fn steps_to_show(
    mut session: Session,
    range: StepRange,
    stride: Stride,
) -> Result<Vec<u64>, CliError> {
    let last = range.last()?;
    session.stride = stride;
    session.go_to_step(range.from, &mut |_| true);
    let mut steps = vec![session.main.step()];
    if steps[0] < range.from {
        return Err(wrong_usage(format!("the run ends at step {}, before --from", steps[0])));
    }
    let model = session.main.model();
    while steps.len() <= MOST_STATES {
        let is_in_range = &mut |machine: &Machine| machine.clock().steps(model) <= last;
        session.take_strides(Direction::Forward, 1, is_in_range);
        let step = session.main.step().min(last);
        if steps.last() >= Some(&step) {
            return match session.scene(Extras::default()).outlook {
                Outlook::Error(error)
                    if step < last && matches!(error.problem, Problem::Limit(_)) =>
                {
                    Err((*error).clone().into())
                }
                _ => Ok(steps),
            };
        }
        steps.push(step);
    }
    let message = format!("a handout holds at most {MOST_STATES} states");
    let help = "--from and --to choose a part of the run, and --stride takes longer steps";
    Err(Diagnostic::invalid(message).help(help).into())
}

fn leave_blank(derivation: &mut Derivation, steps: &RangeInclusive<u64>) -> Result<(), CliError> {
    let mut chosen = derivation.states.iter_mut().filter(|it| steps.contains(&it.step)).peekable();
    if chosen.peek().is_none() {
        return Err(wrong_usage(format!("--blank: the handout has no state {}", steps.start())));
    }
    chosen.for_each(|state| state.blank());
    Ok(())
}
