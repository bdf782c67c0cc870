//! The calls that are waiting for a value, as opposed to the chain of frames.

use super::frames::{name_of_procedure, variables};
use super::{Viewer, Wording, impossible, redex_span};
use crate::machine::{
    ActivationId, ActivationKind, FrameId, Machine, Model, OpenActivation, Value, Wait,
};
use crate::syntax::{NodeId, Pattern, Span, text};

/// A row of the stack: a call, a promise that is being forced, an argument that is being evaluated
/// at its use, or the top level.
#[derive(Clone)]
pub struct Level {
    /// For a call, the procedure and its arguments.
    pub title: String,
    /// The frame in which this row is being evaluated. `frame` is its name.
    pub env: FrameId,
    pub frame: String,
    /// The expression that this row has reached.
    pub at: Option<Span>,
    /// The chain of calls, if the row is a call.
    pub chain: Option<Chain>,
    /// The procedures whose calls this one has replaced by tail calls, oldest first. Only a replay
    /// can tell, so a view leaves it empty.
    pub replaced: Vec<&'static str>,
}

/// A waiting call, with the tail calls that led to it.
#[derive(Clone, Copy)]
pub struct Chain {
    pub activation: ActivationId,
    /// How many calls wait outside the chain.
    pub level: usize,
    /// The number of the latest call's frame, and the expression that made that call.
    pub frame_number: u64,
    pub site: NodeId,
    /// Whether the latest call is also the first, so that it has replaced none.
    pub is_single: bool,
}

fn chain_of(machine: &Machine, row: OpenActivation, level: usize) -> Option<Chain> {
    let frame = machine.heap().frame(machine.call_frame(row.frame)?);
    let (frame_number, site) = (frame.number, frame.site);
    Some(Chain { activation: row.id, level, frame_number, site, is_single: site == row.site })
}

/// The chains of the waiting calls, innermost first.
pub fn chains(machine: &Machine) -> impl Iterator<Item = Chain> {
    let calls = machine.activations().filter(|it| it.kind == ActivationKind::Call);
    let levels = (0..machine.calls_waiting()).rev();
    calls.zip(levels).filter_map(|(row, level)| chain_of(machine, row, level))
}

/// Some consecutive rows of the stack, innermost first.
pub struct Levels {
    pub shown: Vec<Level>,
    /// A line that sums up the rows further out, if there are any.
    pub rest: Option<String>,
}

/// The activations that have a row of the stack. A `let` shares the row of the code around it.
fn rows(machine: &Machine) -> impl Iterator<Item = OpenActivation> {
    machine.activations().filter(|activation| activation.kind != ActivationKind::Let)
}

/// `level`, or the top level's number if the stack is not that deep.
pub fn nearest_level(machine: &Machine, level: usize) -> usize {
    rows(machine).take(level).count()
}

/// At most `most` rows of the stack, from row `first` outward.
pub fn levels(viewer: &Viewer, machine: &Machine, first: usize, most: usize) -> Levels {
    let nodes = &machine.program().tree.nodes;
    let mut rows = rows(machine);
    let mut calls_left = machine.calls_waiting();

    // The innermost row is at the redex. Each outer row is where the row inside it began.
    let mut env = machine.env();
    let mut at = redex_span(machine);
    let mut shown = vec![];
    for number in 0..first.saturating_add(most) {
        let row = rows.next();
        if number >= first {
            let title = row.map_or("top level".into(), |row| title_of_row(viewer, machine, row));
            let call = row.filter(|row| row.kind == ActivationKind::Call);
            let chain = call.and_then(|row| chain_of(machine, row, calls_left - 1));
            let frame = viewer.frame_name(machine, env);
            shown.push(Level { title, env, frame, at, chain, replaced: vec![] });
        }
        let Some(row) = row else { return Levels { shown, rest: None } };
        calls_left -= usize::from(row.kind == ActivationKind::Call);
        env = row.returns_to;
        at = Some(nodes[row.site].span);
    }
    let rest = match calls_left {
        0 => "… and more".into(),
        count => format!("… and {}", text::counted(count, "more call")),
    };
    Levels { shown, rest: Some(rest) }
}

fn title_of_row(viewer: &Viewer, machine: &Machine, row: OpenActivation) -> String {
    let site = &machine.program().tree.nodes[row.site];
    match (row.kind, machine.call_frame(row.frame), site.reference()) {
        (ActivationKind::Promise, ..) => "a promise".into(),
        (ActivationKind::Argument, _, Some(variable)) => {
            format!("the expression of {}", variable.name.symbol)
        }
        (ActivationKind::Argument, _, None) => "an argument".into(),
        (ActivationKind::Call | ActivationKind::Let, Some(frame), _) => {
            title(viewer, machine, frame)
        }
        (ActivationKind::Call | ActivationKind::Let, None, _) => impossible("a call has no frame"),
    }
}

/// A continuation that the user can see, and the calls that wait in it.
#[derive(Clone)]
pub struct HeldContinuation {
    /// The variable that holds the continuation, or `None` if it is found only in the redex.
    pub name: Option<&'static str>,
    /// The continuation as a term, with `□` in its hole.
    pub context: String,
    /// The title and the frame of each waiting call, innermost first.
    pub calls: Vec<(String, String)>,
    pub has_more_calls: bool,
}

/// The nearest few continuations in the variables from `frame` outward, or in the redex.
pub fn held(viewer: &Viewer, machine: &Machine, frame: FrameId) -> Vec<HeldContinuation> {
    const MOST_HELD: usize = 3;
    const MOST_CALLS: usize = 5;
    const MOST_SEARCHED: usize = 50;
    if !machine.program().features.has_control {
        return vec![];
    }
    let heap = machine.heap();
    let frames = machine.chain(frame).take(MOST_SEARCHED).chain([FrameId::GLOBAL]);
    let named = frames.flat_map(|frame| variables(machine, frame));
    let named =
        named.map(|variable| (Some(variable.name.as_str()), machine.load(variable.location)));
    let in_redex = machine.values_of_redex(MOST_SEARCHED).into_iter().map(|value| (None, value));

    let mut seen = vec![];
    let mut all = vec![];
    for (name, value) in named.chain(in_redex) {
        let Some(continuation) = heap.continuation(value) else { continue };
        if seen.contains(&value) || seen.len() == MOST_HELD {
            continue;
        }
        seen.push(value);
        let layers = heap.layers(continuation.waiting).take(MOST_SEARCHED * MOST_CALLS);
        let returns = layers
            .filter(|layer| matches!(layer.wait, Wait::Return { kind: ActivationKind::Call, .. }));
        let frames = returns.filter_map(|layer| machine.call_frame(layer.env)).take(MOST_CALLS + 1);
        let mut calls: Vec<_> = frames
            .map(|frame| (title(viewer, machine, frame), viewer.frame_name(machine, frame)))
            .collect();
        let has_more_calls = calls.len() > MOST_CALLS;
        calls.truncate(MOST_CALLS);
        let context = viewer.subject(machine, Model::Env).brief_context(continuation.waiting);
        all.push(HeldContinuation { name, context, calls, has_more_calls });
    }
    all
}

/// A call's procedure and arguments, as in `size tree=(a b)`. An argument that a pattern takes apart
/// has no name.
fn title(viewer: &Viewer, machine: &Machine, frame: FrameId) -> String {
    const MOST_ARGUMENTS: usize = 8;
    const LONGEST_VALUE: usize = 24;
    let (tree, scope) = (&machine.program().tree, machine.scope_of_frame(frame));
    let slots = machine.heap().cells(machine.heap().frame(frame).slots);
    let clause = viewer.binder_of(machine.heap().frame(frame).scope);
    let arguments: Vec<(Option<usize>, Value)> = match clause.and_then(|it| tree.patterns_of(it)) {
        Some(patterns) if scope.is_curried => {
            let slot =
                |it: &Pattern| if let Pattern::Variable(slot) = it { Some(*slot) } else { None };
            patterns
                .each
                .iter()
                .map(slot)
                .zip(slots[scope.variables.len()..].iter().copied())
                .collect()
        }
        _ => (0..scope.parameters).map(|slot| (Some(slot), slots[slot])).collect(),
    };

    let mut title = viewer.frame_label(machine, frame).to_string();
    for (slot, value) in arguments.into_iter().take(MOST_ARGUMENTS) {
        let name = slot.map(|slot| format!("{}=", tree.symbol_of(scope.variables[slot])));
        let value = match name_of_procedure(machine, value) {
            Some(procedure) => procedure.to_string(),
            None => viewer.word(machine, value, Wording::Described(LONGEST_VALUE)),
        };
        title += &format!(" {}{value}", name.unwrap_or_default());
    }
    title
}
