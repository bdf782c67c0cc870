//! Looking at the user's place without moving it: values, frames and calls.

use super::expression::{Budget, Expression};
use super::location::{CodeLocation, expected_a_line};
use super::reply::{Call, FilePosition, Output, Reply};
use super::run::Run;
use crate::lang::{Loader, Options};
use crate::machine::MAX_PRINTED;
use crate::syntax::{Checking, Diagnostic, FileId, Span, Tree, Viewpoint};
use crate::view::{LastStep, Level, Levels, Wording, expansions, levels, redex_span};

/// Evaluates `text` in the selected call. It is an error only if `text` cannot be read.
pub(super) fn print(run: &mut Run, text: &str) -> Result<Reply, Diagnostic> {
    const BUDGET: Budget = Budget { steps: 30_000_000, length: MAX_PRINTED };
    let viewer = run.viewer.clone();
    let viewpoint = Viewpoint { place: selected_place(run), is_exact: true };
    let expression = Expression::new(&viewer.loaded, text, Some(viewpoint))?;
    let (machine, frame) = run.at_selected_call();
    let value = match expression.value(machine, frame, BUDGET) {
        Ok(value) => value,
        // Substitution shows names such as n_1, which are in no frame.
        Err(_) if let Some(value) = viewer.value_shown_as(machine, text) => {
            machine.inspector().write(value, MAX_PRINTED)
        }
        Err(error) => {
            let message = format!("{text} failed: {}", error.message);
            return Ok(Reply::Failure(Diagnostic { message, place: None, ..error.diagnostic }));
        }
    };
    Ok(Output::Value { expression: text.into(), value }.into())
}

/// The type that `text` has in the selected call.
pub(super) fn type_of(run: &mut Run, text: &str) -> Result<Output, Diagnostic> {
    let place = selected_place(run);
    type_at(run.tree(), text, place)
}

/// The type of `text` at a program's type error, as far as inference could tell.
pub(super) fn type_in_broken(loader: &Loader, text: &str) -> Result<Output, Diagnostic> {
    let options = Options { checking: Checking::Unchecked, ..loader.options };
    let loaded = Loader { options, ..loader.clone() }.load()?;
    let sources = &loaded.tree().sources;
    let of_error = loader.load().err().and_then(|error| {
        let (file, range) = error.place?;
        Some(Span::new(sources.iter().find(|(_, it)| it.name == file.name)?.0, range))
    });
    type_at(loaded.tree(), text, of_error.unwrap_or_else(|| end_of(loaded.tree())))
}

/// The expression that the selected call has come to.
fn selected_place(run: &mut Run) -> Span {
    let (viewer, level) = (run.viewer.clone(), run.level());
    let selected = levels(&viewer, run.at_place(), level, 1).shown.pop();
    selected.and_then(|call| call.at).unwrap_or_else(|| end_of(run.tree()))
}

fn end_of(tree: &Tree) -> Span {
    let length = tree.sources.file(FileId::MAIN).text.len();
    Span::new(FileId::MAIN, length..length)
}

fn type_at(tree: &Tree, text: &str, place: Span) -> Result<Output, Diagnostic> {
    let no_types = || Diagnostic::invalid("only a program in Standard ML has types");
    let words = tree.typing.statics.as_ref().ok_or_else(no_types)?.type_of(tree, text, place)?;
    Ok(Output::Type { expression: text.into(), words })
}

/// The names that the selected call can see.
pub fn names_in_scope(run: &mut Run) -> Vec<&'static str> {
    let (machine, frame) = run.at_selected_call();
    machine.names_in_scope(frame)
}

/// The name and the whole value of the `index`th binding in the selected call's chain of frames.
pub fn binding_in_full(run: &mut Run, index: usize) -> Option<(String, String)> {
    let viewer = run.viewer.clone();
    let (machine, frame) = run.at_selected_call();
    viewer.binding_in_full(machine, frame, index)
}

/// The selected call's chain of frames.
pub(super) fn frames(run: &mut Run) -> Output {
    const MOST_FRAMES: usize = 1000;
    const LONGEST_VALUE: usize = 1000;
    let viewer = run.viewer.clone();
    let (machine, frame) = run.at_selected_call();
    let wording = Wording::Written(LONGEST_VALUE);
    Output::Frames(viewer.chain(machine, frame, MOST_FRAMES, wording, &LastStep::default()))
}

/// The current call, and those that wait for it.
pub(super) fn stack(run: &mut Run) -> Output {
    const MOST_CALLS: usize = 1000;
    let viewer = run.viewer.clone();
    let selected = run.level();
    let machine = run.at_place();

    let sources = &viewer.loaded.tree().sources;
    let position = |span: Span| FilePosition {
        file: sources.file(span.file).name.clone(),
        position: sources.position(span),
    };
    let call =
        |level: Level| Call { title: level.title, frame: level.frame, at: level.at.map(position) };
    let Levels { shown, rest } = levels(&viewer, machine, 0, MOST_CALLS);
    Output::Stack { calls: shown.into_iter().map(call).collect(), selected, rest }
}

/// The expansion of the macro uses on an expression's line, or else of the use that encloses it.
pub(super) fn expansion(
    run: &mut Run,
    location: Option<CodeLocation>,
) -> Result<Output, Diagnostic> {
    let chosen = location.map(|location| run.tree().nodes[location.chosen].span);
    let span = chosen.or_else(|| redex_span(run.at_place())).ok_or_else(expected_a_line)?;
    let tree = run.tree();
    let line = tree.sources.position(span).line;
    let is_on_line =
        |other: Span| other.file == span.file && tree.sources.position(other).line == line;
    let uses = || tree.macros.steps.iter().map(|step| step.span);
    let around = uses().filter(|other| other.covers(span)).min_by_key(|other| other.range().len());
    let lines = match (uses().any(is_on_line), around) {
        (true, _) => expansions::lines(tree, is_on_line),
        (false, Some(around)) => expansions::lines(tree, |other| other == around),
        (false, None) => {
            return Err(Diagnostic::invalid(format!("no macro is used on line {line}")));
        }
    };
    Ok(Output::Expansion(lines))
}
