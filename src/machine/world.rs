//! The part of the state that built-ins can change besides the heap, such as output and traces.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::{Depth, Value};
use crate::syntax::NodeId;

#[derive(Clone)]
pub struct World {
    pub random: fastrand::Rng,
    /// The end of everything printed so far.
    pub transcript: Rc<String>,
    pub bytes_printed: usize,
    /// How much of the `Input` has been read.
    pub chars_read: usize,
    pub symbols_made: u64,
    /// The state of tracing, or `None` until the program asks for a trace.
    pub tracing: Option<Rc<Tracing>>,
    /// The built-in parameters that the program has turned on or off.
    pub switches: Rc<BTreeMap<&'static str, bool>>,
}

#[derive(Clone, Default)]
pub struct Tracing {
    /// The `Heap::birth` of each traced procedure, in the order in which they were asked for.
    pub procedures: Vec<u64>,
    /// The traced calls that have not returned, outermost first.
    pub(super) calls: Vec<TracedCall>,
    /// The calls that are gaining defaults, which a trace leaves out. Each is known by its depth and
    /// its node, and has the number of operands that it was given.
    pub(super) given: Vec<(Depth, NodeId, usize)>,
}

#[derive(Clone)]
pub struct TracedCall {
    /// How many calls of any procedure are around this call. A tail call has its caller's level.
    pub(super) level: usize,
    /// How many traced calls are around this call.
    pub depth: usize,
    /// The procedure and its arguments, in the language's words.
    pub text: Rc<str>,
}

/// What a trace prints, for a language to put into words.
pub enum Traced<'a> {
    Call(&'a TracedCall),
    /// A call and its tail calls, which all have this value.
    Return(&'a [TracedCall], Value),
}

impl Default for World {
    fn default() -> World {
        // Every run draws the same numbers, or it could not be replayed.
        const SEED: u64 = 1;
        World {
            random: fastrand::Rng::with_seed(SEED),
            transcript: Rc::default(),
            bytes_printed: 0,
            chars_read: 0,
            symbols_made: 0,
            switches: Rc::default(),
            tracing: None,
        }
    }
}

impl World {
    pub(super) fn print(&mut self, text: &str) {
        const KEPT_BYTES: usize = 16 << 10;
        self.bytes_printed = self.bytes_printed.saturating_add(text.len());
        let transcript = Rc::make_mut(&mut self.transcript);
        transcript.push_str(text);
        if transcript.len() > 2 * KEPT_BYTES {
            let kept = &transcript[transcript.ceil_char_boundary(transcript.len() - KEPT_BYTES)..];
            *transcript = format!("…{kept}");
        }
    }

    pub fn is_at_line_start(&self) -> bool {
        self.transcript.is_empty() || self.transcript.ends_with('\n')
    }
}
