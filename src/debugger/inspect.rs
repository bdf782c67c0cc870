//! Looking at the user's place without moving it: values, frames and calls.

use std::rc::Rc;

use super::expression::{Expression, written};
use super::location::{CodeLocation, expected_a_line};
use super::reply::{Call, FilePosition, Output, Reply};
use super::run::{Audience, Run};
use super::tail_calls::name_replaced;
use crate::lang::{Loader, Options};
use crate::machine::{Anchor, Inspector, MAX_PRINTED, Watched};
use crate::syntax::{Checking, Diagnostic, Span, Tree, Viewpoint};
use crate::view::{LastStep, Level, Levels, ValueTree, Wording, expansions, levels, redex_span};

/// The most steps that the user's expression may take, to be printed or asked about.
pub(super) const MOST_STEPS: u64 = 30_000_000;

fn in_selected_call(run: &mut Run, text: &str) -> Result<Expression, Diagnostic> {
    let viewpoint = selected_viewpoint(run);
    Expression::new(run.loaded(), text, Some(viewpoint))
}

/// The error of the user's expression `text`, for a reply.
pub(super) fn failure_of(text: &str, error: Diagnostic) -> Diagnostic {
    Diagnostic { message: format!("{text} failed: {}", error.message), place: None, ..error }
}

/// Evaluates `text` in the selected call. It is an error only if `text` cannot be read.
pub(super) fn print(run: &mut Run, text: &str) -> Result<Reply, Diagnostic> {
    let (viewer, is_on_screen) = (run.viewer.clone(), run.audience == Audience::Screen);
    let expression = in_selected_call(run, text)?;
    let (machine, frame) = run.at_selected_call();
    let output = |inspector: Inspector, value| Output::Value {
        expression: text.into(),
        value: written(inspector, value, MAX_PRINTED),
        tree: is_on_screen.then(|| viewer.value_tree(inspector, value)).flatten(),
    };
    Ok(match expression.read(machine, frame, MOST_STEPS, output) {
        Ok(output) => output.into(),
        // Substitution shows names such as n_1, which are in no frame.
        Err(_) if let Some(value) = viewer.value_shown_as(machine, text) => {
            output(machine.inspector(), value).into()
        }
        Err(error) => Reply::Failure(failure_of(text, error.diagnostic)),
    })
}

/// The object that `text` has for its value in the selected call, for `watch-data`.
pub(super) fn object(run: &mut Run, text: &str) -> Result<Rc<Watched>, Diagnostic> {
    let expression = in_selected_call(run, text)?;
    let (machine, frame) = run.at_selected_call();
    let object = expression.object(machine, frame, MOST_STEPS);
    let Some(object) = object.map_err(|error| failure_of(text, error.diagnostic))? else {
        let error =
            Diagnostic::invalid(format!("{text} is none of the program's data that could change"));
        return Err(error.help("watch NAME stops when a variable is assigned"));
    };
    Ok(Watched::new(Anchor { object, tick: machine.clock().ticks, is_first: false }))
}

/// The type that `text` has in the selected call.
pub(super) fn type_of(run: &mut Run, text: &str) -> Result<Output, Diagnostic> {
    let viewpoint = selected_viewpoint(run);
    type_at(run.tree(), text, viewpoint)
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
    type_at(loaded.tree(), text, Viewpoint::at(of_error.unwrap_or_else(|| loaded.end())))
}

/// The expression that the selected call has come to.
pub(super) fn selected_place(run: &mut Run) -> Span {
    let (viewer, level) = (run.viewer.clone(), run.level());
    let selected = levels(&viewer, run.at_place(), level, 1).shown.pop();
    selected.and_then(|call| call.at).unwrap_or_else(|| run.loaded().end())
}

pub(super) fn selected_viewpoint(run: &mut Run) -> Viewpoint {
    let place = selected_place(run);
    let (machine, frame) = run.at_selected_call();
    Viewpoint { form: Some(machine.form_of(frame)), ..Viewpoint::at(place) }
}

fn type_at(tree: &Tree, text: &str, viewpoint: Viewpoint) -> Result<Output, Diagnostic> {
    let no_types = || Diagnostic::invalid("only a program in Standard ML has types");
    let words =
        tree.typing.statics.as_ref().ok_or_else(no_types)?.type_of(tree, text, viewpoint)?;
    Ok(Output::Type { expression: text.into(), words })
}

/// The names that the selected call can see.
pub fn names_in_scope(run: &mut Run) -> Vec<&'static str> {
    let (machine, frame) = run.at_selected_call();
    machine.names_in_scope(frame)
}

/// The name, the whole value and any tree of the `index`th binding in the selected call's chain.
pub fn binding_in_full(run: &mut Run, index: usize) -> Option<(String, String, Option<ValueTree>)> {
    let viewer = run.viewer.clone();
    let (machine, frame) = run.at_selected_call();
    let (name, value) = viewer.binding_at(machine, frame, index)?;
    let tree = viewer.value_tree(machine.inspector(), value);
    Some((name.to_string(), viewer.in_full(machine, value), tree))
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
    let Levels { mut shown, rest } = levels(&viewer, run.at_place(), 0, MOST_CALLS);
    name_replaced(run, &mut shown);

    let sources = &viewer.loaded.tree().sources;
    let position = |span: Span| FilePosition {
        file: sources.file(span.file).name.clone(),
        position: sources.position(span),
    };
    let call = |Level { title, frame, at, replaced, .. }| Call {
        title,
        frame,
        at: at.map(position),
        replaced,
    };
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
