//! The part of the state that built-ins can change besides the heap, such as output and traces.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use super::{Depth, Value, Window};
use crate::syntax::{Code, Diagnostic, NodeId, Singleton};

#[derive(Clone)]
pub struct World {
    pub random: fastrand::Rng,
    /// The end of everything printed so far.
    pub transcript: Rc<String>,
    pub bytes_printed: usize,
    /// How much of the `Input` has been read.
    pub chars_read: usize,
    /// The latest readings, which the screen echoes among the output.
    pub readings: Rc<Vec<Reading>>,
    /// Why the check under way has failed, in a language whose checks give false and go on.
    pub mismatch: Option<Rc<Diagnostic>>,
    pub symbols_made: u64,
    pub window: Window,
    /// The state of tracing, or `None` until the program asks for a trace.
    pub tracing: Option<Rc<Tracing>>,
    /// The built-in parameters that the program has turned on or off.
    pub switches: Rc<BTreeMap<&'static str, bool>>,
    pub evaluation: Evaluation,
}

/// The part of a state that only `eval` uses.
#[derive(Clone, Default)]
pub struct Evaluation {
    /// The code that the next step needs, and the program lacks.
    pub(super) wanted: Option<Rc<Code>>,
    pub(super) generation: usize,
    /// No piece from this one on has had data given to its quotations.
    pub(super) first_unused: usize,
    /// The top level that the program has made the current one.
    pub current: Option<Singleton>,
    pub top_levels_made: u32,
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

/// The seed of `random`, unless the user gives one. A run must draw the same numbers when replayed.
pub const USUAL_SEED: u64 = 1;

/// A stretch of the input, and how many bytes the program had printed when it read that.
#[derive(Clone)]
pub struct Reading {
    pub chars: Range<usize>,
    pub bytes_printed: usize,
}

impl Default for World {
    fn default() -> World {
        World {
            random: fastrand::Rng::with_seed(USUAL_SEED),
            transcript: Rc::default(),
            bytes_printed: 0,
            chars_read: 0,
            readings: Rc::default(),
            mismatch: None,
            symbols_made: 0,
            window: Window::at_event(0),
            switches: Rc::default(),
            tracing: None,
            evaluation: Evaluation::default(),
        }
    }
}

impl World {
    /// The world of a run that goes on from `old`, and has printed and called nothing yet.
    pub(super) fn after(old: &World) -> World {
        let tracing = old.tracing.as_ref().map(|it| it.procedures.clone());
        World {
            random: old.random.clone(),
            chars_read: old.chars_read,
            symbols_made: old.symbols_made,
            window: Window::at_event(old.window.events),
            switches: old.switches.clone(),
            evaluation: old.evaluation.clone(),
            tracing: tracing
                .map(|procedures| Rc::new(Tracing { procedures, ..Tracing::default() })),
            ..World::default()
        }
    }

    /// Moves on by `count` characters of the input.
    pub fn read(&mut self, count: usize) {
        const MOST_KEPT: usize = 100;
        let (chars, bytes_printed) = (self.chars_read..self.chars_read + count, self.bytes_printed);
        self.chars_read = chars.end;
        let readings = Rc::make_mut(&mut self.readings);
        match readings.last_mut() {
            Some(last) if last.bytes_printed == bytes_printed => last.chars.end = chars.end,
            _ => readings.push(Reading { chars, bytes_printed }),
        }
        if readings.len() > 2 * MOST_KEPT {
            readings.drain(..MOST_KEPT);
        }
    }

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
