//! What the machine is taking steps for, and how a trial's steps are undone.

/// Why the machine is taking steps. Only the steps of the run itself are kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Run,
    /// To learn what the next step does.
    Preview,
    /// To evaluate an expression for the debugger, or a contract's predicate.
    Trial(Undoing),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Undoing {
    ByLog,
    BySnapshot,
}
