//! What a term must know about the rest of the run, and no text shows. The program is run ahead
//! once, unseen, when a term first needs such a fact.

use std::collections::BTreeSet;
use std::rc::Rc;

use foldhash::HashSet;

use crate::machine::{
    Activation, ActivationKind, Alarm, Data, Event, Halt, Heap, Limits, Machine, Probe, Program,
};
use crate::syntax::Problem;

/// The limit on a rehearsal, about 20 ms. A longer run is assumed to do all that it might.
const MOST_EFFORT: u64 = 2_000_000;
const MOST_BYTES: usize = 32 << 20;

/// The machine at the end of the run, or `None` if the run hits a limit or needs input.
fn rehearse(program: &Rc<Program>, probe: &mut impl Probe) -> Option<Machine> {
    let mut machine =
        Machine::new(program.clone(), Limits { bytes: MOST_BYTES, ..Limits::default() });
    machine.run_impatiently(u64::MAX, MOST_EFFORT, probe, &Alarm::ringing()).ok()?;
    let is_whole = match machine.halt()? {
        Halt::Finished => true,
        Halt::Failed(error) => !matches!(error.problem, Problem::Limit(_) | Problem::NeedsInput),
    };
    is_whole.then_some(machine)
}

/// The kinds of data in which `eq?` or its kin tells an object from a copy of it.
pub fn told_apart(program: &Rc<Program>) -> Option<BTreeSet<Data>> {
    rehearse(program, &mut ()).map(|machine| machine.heap().told_apart())
}

/// Whether a raise or a jump may leave a promise that is being forced, which then starts afresh.
pub fn may_abandon_a_promise(program: &Rc<Program>) -> bool {
    let mut watch = PromiseWatch::default();
    program.features.has_control
        && (rehearse(program, &mut (&mut watch as &mut dyn Probe)).is_none() || watch.has_abandoned)
}

#[derive(Default)]
struct PromiseWatch {
    /// The tick at which each forcing began.
    forcings: HashSet<u64>,
    has_abandoned: bool,
}

impl Probe for PromiseWatch {
    fn notice(&mut self, event: Event, _: &Heap) {
        if let Event::Entered(Activation { id, kind: ActivationKind::Promise, .. }) = event {
            self.forcings.insert(id.tick());
        } else if let Event::Abandoned { activation } = event {
            self.has_abandoned |= self.forcings.contains(&activation.tick());
        }
    }
}
