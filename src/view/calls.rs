//! The calls that are waiting for a value, as opposed to the chain of frames.

use super::{Viewer, Wording, redex_span};
use crate::machine::{FrameId, Location, Machine, Wait};
use crate::syntax::Span;

/// The current call, a call that waits for it, or the top level.
#[derive(Clone)]
pub struct Level {
    /// The procedure and its arguments.
    pub title: String,
    /// The frame in which this call is being evaluated, and its name.
    pub env: FrameId,
    pub frame: String,
    /// The expression that it has come to.
    pub at: Option<Span>,
    /// The height of the stack below this call's return, if it has one.
    pub height: Option<usize>,
}

/// The levels from `first` on, innermost first: at most `most` of them.
pub fn levels(viewer: &Viewer, machine: &Machine, first: usize, most: usize) -> Vec<Level> {
    let (stack, nodes) = (machine.stack(), &machine.program().tree.nodes);
    let returns =
        stack.iter().enumerate().rev().filter(|(_, waiting)| waiting.wait == Wait::CallBody);
    let (mut env, mut at) = (machine.env(), redex_span(machine));
    let mut found = vec![];
    for (number, call) in
        returns.map(Some).chain([None]).enumerate().take(first.saturating_add(most))
    {
        if number >= first {
            let frame = call.and_then(|(_, waiting)| machine.call_frame(waiting.env));
            let title = frame.map_or("top level".into(), |frame| title(viewer, machine, frame));
            let height = call.map(|(height, _)| height);
            found.push(Level { title, env, frame: viewer.frame_name(machine, env), at, height });
        }
        if let Some((height, waiting)) = call {
            env = height.checked_sub(1).map_or(machine.outermost(), |below| stack[below].env);
            at = Some(nodes[waiting.node].span);
        }
    }
    found
}

fn title(viewer: &Viewer, machine: &Machine, frame: FrameId) -> String {
    let tree = &machine.program().tree;
    let scope = &tree.scopes[machine.heap().frame(frame).scope];
    let arguments = (0..scope.parameters.min(8) as u32).map(|slot| {
        let value =
            viewer.word(machine, machine.load(Location::Slot(frame, slot)), Wording::Described(24));
        format!(" {}={value}", tree.symbol_of(machine.variable_at(frame, slot)))
    });
    viewer.frame_label(machine, frame).to_string() + &arguments.collect::<String>()
}
