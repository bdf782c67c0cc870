//! The graph that the diagram shows: that of the whole state, or of one value that the user names.

use super::expression::Expression;
use crate::machine::{FrameId, Machine};
use crate::syntax::Diagnostic;
use crate::view::graph::{Graph, Tidying, graph, graph_of_value};
use crate::view::{LastStep, Viewer};

/// The expression is evaluated for every key, so it gets as few steps as a pin.
const MOST_STEPS: u64 = 200_000;

/// The graph of the machine's state. Fails if the expression to draw has no value in `frame`.
pub fn graph_to_draw(
    viewer: &Viewer,
    machine: &mut Machine,
    frame: FrameId,
    last_step: &LastStep,
    tidying: &Tidying,
) -> Result<Graph, Diagnostic> {
    let Some(text) = &tidying.subject else {
        return Ok(graph(viewer, machine, last_step, tidying));
    };
    let expression = Expression::new(&viewer.loaded, text, None)?;
    let draw = |machine: &Machine, value| {
        graph_of_value(viewer, machine, last_step, tidying, (text, Ok(value)))
    };
    expression.read_in_state(machine, frame, MOST_STEPS, draw).map_err(|error| error.diagnostic)
}

/// The graph for the screen, where an expression may well have no value at some steps.
pub(super) fn graph_or_reason(
    viewer: &Viewer,
    machine: &mut Machine,
    frame: FrameId,
    last_step: &LastStep,
    tidying: &Tidying,
) -> Graph {
    graph_to_draw(viewer, machine, frame, last_step, tidying).unwrap_or_else(|error| {
        let name = tidying.subject.as_deref().unwrap_or_default();
        graph_of_value(viewer, machine, last_step, tidying, (name, Err(&error.message)))
    })
}
