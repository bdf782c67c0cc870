//! The part of the state that built-ins can change, besides the heap.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::Tracing;

#[derive(Clone)]
pub struct World {
    pub random: fastrand::Rng,
    /// The end of everything printed so far.
    pub transcript: Rc<String>,
    pub bytes_printed: usize,
    /// How much of the `Input` has been read.
    pub chars_read: usize,
    pub symbols_made: u64,
    /// Absent until the program asks for a trace.
    pub tracing: Option<Rc<Tracing>>,
    /// The built-in parameters that the program has turned on or off.
    pub switches: Rc<BTreeMap<&'static str, bool>>,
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
