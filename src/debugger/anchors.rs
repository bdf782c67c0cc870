//! Finding an object again at another moment of the run, by when collections may have moved it.

use std::rc::Rc;

use super::run::Run;
use crate::history::{Interrupted, KeepGoing, Target};
use crate::machine::{Journal, Watched};

/// What the ticks after `from` and up to `to` write, and how their collections move things.
pub(super) fn journal_of(
    run: &mut Run,
    from: u64,
    to: u64,
    keep_going: KeepGoing,
) -> Result<Journal, Interrupted> {
    run.at(Target::Tick(from)).begin_journal();
    let outcome = run.history().run(to, &mut (), keep_going);
    let journal = run.history().machine_mut().end_journal();
    // History restores an earlier state when it abandons a tick, and the stretch is then unfinished.
    outcome.and(journal.ok_or(Interrupted))
}

/// Brings an object's anchor to tick `to`, or as near as the object's life allows.
pub(super) fn move_anchor(
    run: &mut Run,
    watched: &Rc<Watched>,
    to: u64,
    keep_going: KeepGoing,
) -> Result<(), Interrupted> {
    if watched.gone_at.get().is_some_and(|gone_at| gone_at <= to) {
        return Ok(());
    }
    if let from = watched.anchor.get().tick
        && from < to
    {
        run.at(Target::Tick(from)).begin_watching(std::slice::from_ref(watched));
        let outcome = run.history().run(to, &mut (), keep_going);
        let machine = run.history().machine_mut();
        if outcome.is_ok() {
            machine.move_anchors();
        }
        machine.end_watching();
        return outcome;
    }
    while let anchor = watched.anchor.get()
        && anchor.tick > to
        && !anchor.is_first
    {
        let start = run.history().checkpoint_before(anchor.tick).max(to);
        let journal = journal_of(run, start, anchor.tick, keep_going)?;
        watched.anchor.set(anchor.before(&journal, start));
    }
    Ok(())
}
