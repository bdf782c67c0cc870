//! Giving up a slow tick halfway, so that the user never has to wait for one.
//!
//! Almost every tick takes nanoseconds, and a run is stopped between two of them. A few take much
//! longer: one that collects a large heap, builds a huge list, or works on huge numbers. Those look
//! up from time to time, and may *abandon* the tick. That leaves the machine in no state of the
//! run, so only a caller that can restore a snapshot allows it.
//!
//! - Work on the heap is abandoned when the user rings an `Alarm`.
//! - Arithmetic cannot look up, so it is done on another thread. See `heap/calculations.rs`.
//!
//! Neither changes what a finished tick does.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A tick that takes as long as this many others is slow.
pub(super) const SLOW_EFFORT: u64 = 500_000;

/// An alarm, which rings while a request to stop is unanswered. Its clones ring with it.
#[derive(Clone, Default)]
pub struct Alarm {
    requests: Arc<AtomicUsize>,
}

impl Alarm {
    pub fn ringing() -> Alarm {
        Alarm { requests: Arc::new(AtomicUsize::new(1)) }
    }

    pub fn ring(&self) {
        self.requests.fetch_add(1, Ordering::Relaxed);
    }

    /// Answers one `ring`.
    pub fn silence(&self) {
        self.requests.fetch_sub(1, Ordering::Relaxed);
    }

    #[inline]
    pub fn is_ringing(&self) -> bool {
        self.requests.load(Ordering::Relaxed) > 0
    }
}

/// Why a tick was left half done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Abandoned {
    Alarm,
    /// The tick needs an answer that is not ready. `Heap::has_calculated` says when to try again.
    Calculating,
}
