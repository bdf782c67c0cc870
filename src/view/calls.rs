//! The calls that are waiting for a value, as opposed to the chain of frames.

use super::{Viewer, Wording, redex_span};
use crate::machine::{ActivationKind, FrameId, Location, Machine};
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
}

/// The levels from `first` on, innermost first: at most `most` of them.
pub fn levels(viewer: &Viewer, machine: &Machine, first: usize, most: usize) -> Vec<Level> {
    let nodes = &machine.program().tree.nodes;
    let mut calls =
        machine.activations().filter(|activation| activation.kind == ActivationKind::Call);

    // The innermost level has come to the redex, and each other one to the call inside it.
    let mut env = machine.env();
    let mut at = redex_span(machine);
    let mut levels = vec![];
    for number in 0..first.saturating_add(most) {
        let call = calls.next();
        if number >= first {
            let title = match call.and_then(|call| machine.call_frame(call.frame)) {
                Some(frame) => title(viewer, machine, frame),
                None => "top level".into(),
            };
            levels.push(Level { title, env, frame: viewer.frame_name(machine, env), at });
        }
        let Some(call) = call else { break };
        env = call.returns_to;
        at = Some(nodes[call.site].span);
    }
    levels
}

/// `size tree=(a b)`.
fn title(viewer: &Viewer, machine: &Machine, frame: FrameId) -> String {
    const MOST_ARGUMENTS: usize = 8;
    const LONGEST_VALUE: usize = 24;
    let mut title = viewer.frame_label(machine, frame).to_string();
    let shown = machine.scope_of_frame(frame).parameters.min(MOST_ARGUMENTS);
    for slot in 0..shown as u32 {
        let name = machine.program().tree.symbol_of(machine.variable_at(frame, slot));
        let value = machine.load(Location::Slot(frame, slot));
        title +=
            &format!(" {name}={}", viewer.word(machine, value, Wording::Described(LONGEST_VALUE)));
    }
    title
}
