//! What must always be true of the machine, and what happens when it is not.
//!
//! | Invariant | Checked |
//! |---|---|
//! | Frames nest as the scopes of the text do, under static scope | As each frame is made |
//! | A redex fits its node, and finds the operands that it needs | By each rule |
//! | The operands and sums are exactly those of what waits | Before each collection |
//! | No return waits directly for another body, so tail calls take no room | Before each collection |
//! | A top-level form leaves nothing behind | As each finishes |
//! | Every reference points into the heap | By Rust, at each use |
//!
//! A broken invariant is a bug in stepex, never in the program. It ends the run with an internal
//! error, in place of the step that would have been wrong. History is made of earlier snapshots,
//! so every step before that one can still be seen.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::{FrameId, Machine, NewFrame, Outcome, Program, Purpose, Registers, broken};
use crate::syntax::Enclosure;

thread_local!(static IS_CONTAINING: Cell<bool> = const { Cell::new(false) });

/// Whether a panic now would become an internal error, so that a panic hook should do nothing.
pub fn is_containing_panics() -> bool {
    IS_CONTAINING.get()
}

/// Turns a failed check of Rust's own, such as an index out of bounds, into an internal error.
pub(super) fn containing_panics<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    let outer = IS_CONTAINING.replace(true);
    // Whatever a panic leaves half done is thrown away, by `forget_broken_state` or an undo.
    let outcome = catch_unwind(AssertUnwindSafe(work));
    IS_CONTAINING.set(outer);
    outcome.unwrap_or_else(|panic| {
        let formatted = panic.downcast_ref::<String>().map(String::as_str);
        let literal = panic.downcast_ref::<&str>().copied();
        Err(broken(formatted.or(literal).unwrap_or("the machine panicked")))
    })
}

impl Machine {
    /// Checks that a new frame's parent belongs to the enclosing scope. A variable is found by
    /// counting frames outward, which is right only then.
    #[inline(always)]
    pub(super) fn check_parent(&self, program: &Program, new: NewFrame) -> Outcome<()> {
        let is_right = match program.tree.scopes[new.scope].enclosure {
            Enclosure::TopLevel => new.parent == FrameId::GLOBAL,
            Enclosure::Scope(outer) => {
                new.parent != FrameId::GLOBAL && self.heap.frame(new.parent).scope == outer
            }
            Enclosure::Anything => true,
        };
        if is_right { Ok(()) } else { Err(broken("a frame hangs from the wrong parent")) }
    }

    /// Checks the stacks, in time proportional to what waits, as the collection after it takes.
    pub(super) fn check_continuation(&self) -> Outcome<()> {
        self.continuation.check(self.operands_of_redex(), self.registers.control.redex.sum())
    }

    /// Empties a state that cannot be trusted, so that no view shows it as if it could.
    pub(super) fn forget_broken_state(&mut self) {
        // A trial is about to be undone, which leaves the run's own state as it was.
        if self.purpose != Purpose::Run {
            return;
        }
        self.continuation.clear();
        self.heap.forget_globals();
        self.registers = Registers {
            clock: self.registers.clock,
            form: self.registers.form,
            world: self.registers.world.clone(),
            ..Registers::at_start()
        };
    }
}
