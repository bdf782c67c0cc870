//! Which procedure is to blame when a run does not end.
//!
//! The innermost call is often an innocent helper, and the outermost is `main`. The suspect is the
//! innermost call that has already lasted a good part of the run. If the stack is too deep to look
//! through, it is the procedure that fills the top of it.

use std::collections::BTreeMap;

use super::{ActivationKind, FrameId, Location, Machine};
use crate::syntax::{NodeId, ScopeId, text};

const MOST_CALLS_SEARCHED: usize = 2000;
const CALLS_SHOWN: usize = 3;

pub struct Runaway {
    pub name: &'static str,
    pub calls_waiting: usize,
    /// The expression that made the suspect's latest call.
    pub site: NodeId,
    /// The arguments of the suspect's latest calls, oldest first, each as `n = 3, k = 0`.
    latest_calls: Vec<String>,
}

impl Runaway {
    pub fn question(&self) -> String {
        format!("does {} ever stop?", self.name)
    }

    /// `1200 calls waiting`, if there are enough to be worth a mention.
    pub fn depth(&self) -> Option<String> {
        const SUSPICIOUS_CALLS: usize = 1000;
        let calls = text::grouped(self.calls_waiting as u64);
        (self.calls_waiting > SUSPICIOUS_CALLS).then(|| format!("{calls} calls waiting"))
    }

    pub fn repetition(&self) -> Option<String> {
        let has_arguments = self.latest_calls.iter().any(|call| !call.is_empty());
        has_arguments.then(|| format!("its latest calls had {}", self.latest_calls.join("; ")))
    }
}

/// The question and its evidence, for a run that is still going.
impl std::fmt::Display for Runaway {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let facts: Vec<_> = self.depth().into_iter().chain(self.repetition()).collect();
        write!(f, "Does {} ever stop?", self.name)?;
        if facts.is_empty() { Ok(()) } else { write!(f, " ({})", facts.join("; ")) }
    }
}

impl Machine {
    /// The procedure to blame, or `None` if none is repeating itself or has been running for long.
    pub fn runaway(&self) -> Option<Runaway> {
        const LONG_RUN: u64 = 10_000;
        let suspect = self.suspect()?;
        let scope = self.heap.frame(suspect).scope;

        let mut latest: Vec<_> = self.recent_frames().chain([suspect]).collect();
        latest.retain(|&frame| self.heap.frame(frame).scope == scope);
        latest.sort_by_key(|&frame| self.heap.frame(frame).number);
        latest.dedup();
        if latest.len() == 1 && self.clock().ticks < LONG_RUN {
            return None;
        }
        // The suspect's own frame may be from long before the others.
        if latest.len() > 1 && !self.recent_frames().any(|frame| frame == suspect) {
            latest.remove(0);
        }
        let shown = &latest[latest.len().saturating_sub(CALLS_SHOWN)..];
        Some(Runaway {
            name: match self.program.tree.scopes[scope].label.as_str() {
                crate::syntax::Tree::NO_LABEL => "this procedure",
                "do" => "the do loop",
                name => name,
            },
            calls_waiting: self.calls_waiting(),
            site: self.heap.frame(*shown.last()?).site,
            latest_calls: shown.iter().map(|&frame| self.arguments_in_words(frame)).collect(),
        })
    }

    /// The frame of one of the suspect's calls.
    fn suspect(&self) -> Option<FrameId> {
        let now = self.clock().ticks;
        let calls = self.activations().filter(|activation| activation.kind == ActivationKind::Call);
        let mut seen: BTreeMap<ScopeId, Vec<FrameId>> = BTreeMap::new();
        for call in calls.take(MOST_CALLS_SEARCHED) {
            let Some(frame) = self.call_frame(call.frame) else { continue };
            if now.saturating_sub(call.id.tick()) >= now / 8 {
                return Some(frame);
            }
            seen.entry(self.heap.frame(frame).scope).or_default().push(frame);
        }
        let commonest = seen.into_values().max_by_key(Vec::len)?;
        (commonest.len() > 1).then(|| commonest[0])
    }

    fn arguments_in_words(&self, frame: FrameId) -> String {
        const MOST_ARGUMENTS: usize = 3;
        const LONGEST_VALUE: usize = 16;
        let argument = |slot| {
            let name = self.program.tree.symbol_of(self.variable_at(frame, slot));
            let value = self.load(Location::Slot(frame, slot));
            format!("{name} = {}", self.inspector().write(value, LONGEST_VALUE))
        };
        let count = self.scope_of_frame(frame).parameters.min(MOST_ARGUMENTS) as u32;
        (0..count).map(argument).collect::<Vec<_>>().join(", ")
    }
}
