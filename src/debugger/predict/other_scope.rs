//! What the next step would give under dynamic scope, or in a dynamic run under static scope.
//!
//! The program runs again from its start under both rules, in lockstep. Only if the two are at the
//! same expression at every step does "this step" mean anything in the other run.

use super::{Rival, RivalRule, value_of_next_tick};
use crate::debugger::Session;
use crate::lang::{Loader, Options};
use crate::machine::{Machine, Model, Scoping};
use crate::syntax::Span;
use crate::view::{Viewer, redex_span};

/// A longer replay would hold up the answer.
const MOST_STEPS: u64 = 200_000;

/// The first variable that the two runs find in different frames.
struct Parting {
    step: u64,
    variable: Span,
    /// The frame in which this run finds it, and the frame in which the other does.
    frames: [String; 2],
}

pub(super) fn rival(session: &mut Session) -> Option<Rival> {
    let (viewer, model) = (session.main.viewer.clone(), session.main.model());
    let now = session.main.at_state().clock();
    // A tried expression starts from a state of its own, which the program's text does not give.
    if now.steps(Model::Env) > MOST_STEPS || viewer.loaded.tried().is_some() {
        return None;
    }
    let loader = &session.source().ok()?.loader;
    let scoping = match viewer.loaded.program.scoping {
        Scoping::Static => Scoping::Dynamic,
        Scoping::Dynamic => Scoping::Static,
    };
    let options = Options { scoping, ..loader.options };
    // A program that the other rule cannot start has no answer under it.
    let other = Loader { options, ..loader.clone() }.load().ok()?;
    let mut machines =
        [&viewer.loaded, &other].map(|it| Machine::new(it.program.clone(), options.limits));

    let mut parting = None;
    for step in 0..=now.steps(Model::Env) {
        machines.iter_mut().for_each(|machine| machine.run_to_step(Model::Env, step));
        if redex_span(&machines[0])? != redex_span(&machines[1])? {
            return None;
        }
        parting = parting.or_else(|| parting_at(&viewer, &machines, model));
    }
    let [own, other] = &mut machines;
    let answer = value_of_next_tick(other).filter(|_| own.clock() == now)?;

    let Parting { step, variable, frames: [here, there] } = parting?;
    let name = viewer.loaded.tree().sources.text(variable);
    let when = if step == now.steps(model) { String::new() } else { format!("at step {step} ") };
    let [by_static, by_dynamic] =
        ["from the frame that a procedure remembers", "from the frame of a procedure's caller"];
    let (rival, its_way, rule, way) = match scoping {
        Scoping::Dynamic => ("dynamic", by_dynamic, "Static", by_static),
        Scoping::Static => ("static", by_static, "Dynamic", by_dynamic),
    };
    let words = format!(
        "{answer} is what {rival} scope gives: {when}it looks for {name} {its_way}, and finds it in \
         {there}. {rule} scope looks {way}, and finds it in {here}."
    );
    Some(Rival { rule: RivalRule::OtherScope, answer, words })
}

fn parting_at(viewer: &Viewer, machines: &[Machine; 2], model: Model) -> Option<Parting> {
    let [here, there] = machines.each_ref().map(|it| Some((it, it.sought()?)));
    let found = [here?, there?];
    let [here, there] = found.map(|(machine, location)| machine.place(location));
    let own = &machines[0];
    let node = &own.program().tree.nodes[own.control()?.node];
    (here != there).then_some(())?;
    Some(Parting {
        step: own.clock().steps(model),
        variable: node.reference()?.name.span,
        frames: found.map(|(machine, location)| viewer.frame_name(machine, location.frame())),
    })
}
