//! Finding where two runs of one program first differ, by stepping them in lockstep.

use crate::history::{Interrupted, KeepGoing};
use crate::machine::{Control, Halt, LaterRedex, Machine, Model, Redex, StrategyRedex, Value};
use crate::syntax::Span;

/// What a user can see a run doing in one state.
#[derive(PartialEq)]
enum Observation {
    Step {
        redex: Span,
        /// Whether the redex is a variable whose expression is still to be evaluated.
        is_unevaluated: bool,
        /// The latest value found, if it is one that can be compared.
        latest: Option<String>,
    },
    /// The run has ended, with this value or this error.
    Ended(String),
}

fn doing(machine: &Machine, compares_values: bool) -> Observation {
    let inspector = machine.inspector();
    if let Some(Halt::Failed(error)) = machine.halt() {
        return Observation::Ended(error.message.clone());
    }
    let Some(Control { node, redex }) = machine.control() else {
        return Observation::Ended(inspector.brief(machine.answer()));
    };
    let is_unevaluated =
        matches!(redex, Redex::Later(LaterRedex::Strategy(StrategyRedex::Argument { .. })));
    // The same procedure may print differently in the two runs.
    let is_comparable = |value: &Value| {
        compares_values && !value.is_procedure() && !matches!(value, Value::Thunk(..))
    };
    Observation::Step {
        redex: machine.program().tree.nodes[node].span,
        is_unevaluated,
        latest: machine.latest_value().filter(is_comparable).map(|value| inspector.brief(value)),
    }
}

/// The first state in which two fresh machines are at different redexes or have found different
/// values, if there is one.
pub fn first_parting(
    mut machines: [Machine; 2],
    model: Model,
    pace: KeepGoing,
) -> Result<Option<u64>, Interrupted> {
    const STEPS_A_TURN: u64 = 4096;
    for machine in &mut machines {
        machine.skip_to_step_of(model, &mut ());
    }
    // Under two orders one redex has different operands done, so only the redexes are compared.
    let [order, other_order] =
        machines.each_ref().map(|machine| machine.program().tree.options.order);
    let compares_values = order == other_order;
    loop {
        let [first, second] = &mut machines;
        let step = first.clock().steps(model);
        if doing(first, compares_values) != doing(second, compares_values) {
            return Ok(Some(step));
        }
        if first.halt().is_some() {
            return Ok(None);
        }
        if step % STEPS_A_TURN == 0 && !pace(first) {
            return Err(Interrupted);
        }
        first.step(model, &mut ());
        second.step(model, &mut ());
    }
}
