//! Where two runs of one program part.

use crate::history::{Interrupted, Pace};
use crate::machine::{Halt, Machine, Model, Rule, Value};
use crate::syntax::Span;

/// What a user can see a run doing in one state.
#[derive(PartialEq)]
enum Doing {
    /// The redex, and the latest value if it is one that can be compared.
    Step(Option<Span>, bool, Option<String>),
    Ended(String),
}

fn doing(machine: &Machine) -> Doing {
    match (machine.halt(), machine.redex()) {
        (Some(Halt::Failed(diagnostic)), _) => Doing::Ended(diagnostic.message.clone()),
        (Some(Halt::Finished), _) => Doing::Ended(machine.inspector().brief(machine.answer())),
        (None, redex) => {
            let span = redex.map(|redex| machine.program().tree.nodes[redex.node].span);
            let latest = machine
                .values()
                .last()
                .filter(|value| !value.is_procedure() && !matches!(value, Value::Thunk(..)));
            Doing::Step(
                span,
                redex.is_some_and(|redex| redex.rule == Rule::Resume),
                latest.map(|&value| machine.inspector().brief(value)),
            )
        }
    }
}

/// The first state in which two fresh machines are at different redexes or have found different
/// values, if there is one.
pub fn first_parting(
    mut machines: [Machine; 2],
    model: Model,
    pace: Pace,
) -> Result<Option<u64>, Interrupted> {
    const STEPS_A_TURN: u64 = 4096;
    machines.iter_mut().for_each(|machine| machine.skip_to_step_of(model, &mut ()));
    for step in 0.. {
        if doing(&machines[0]) != doing(&machines[1]) {
            return Ok(Some(step));
        } else if machines[0].halt().is_some() {
            break;
        } else if step % STEPS_A_TURN == 0 && !pace(machines[0].clock()) {
            return Err(Interrupted);
        }
        machines.iter_mut().for_each(|machine| machine.step(model, &mut ()));
    }
    Ok(None)
}
