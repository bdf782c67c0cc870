//! Which bindings the Environment pane leaves out, so that those that matter are in view.
//!
//! Globals that the current code does not mention go first, whatever the room, unless they are
//! few. Then the others go, by their `Relevance`, until the chain fits. The call's arguments and the
//! redex's variables never go: the layout gives the pane the rows for those.

use crate::view::{FrameView, Relevance};

/// Up to this many unrelated globals are shown, if there is room. A small example keeps them all.
const FEW_UNRELATED: usize = 4;

pub struct Folding {
    /// For each frame, the slots of the bindings that are shown, or `None` if it has no heading.
    pub slots: Vec<Option<Vec<usize>>>,
}

impl Folding {
    pub fn none(chain: &[FrameView]) -> Folding {
        Folding {
            slots: chain
                .iter()
                .map(|frame| Some(Vec::from_iter(0..frame.bindings.len())))
                .collect(),
        }
    }

    /// Folds the chain to `height` rows, or as near to that as it may.
    pub fn to(chain: &[FrameView], height: usize) -> Folding {
        let mut ranked = vec![];
        for (position, frame) in chain.iter().enumerate() {
            let bindings = frame.bindings.iter().enumerate();
            let worth_a_row =
                bindings.filter(|(_, it)| !it.is_generated || it.relevance <= Relevance::InRedex);
            ranked.extend(worth_a_row.map(|(slot, binding)| (binding.relevance, position, slot)));
        }
        ranked.sort_unstable();
        let up_to = |least| ranked.partition_point(|&(relevance, ..)| relevance <= least);
        let (essential, related) = (up_to(Relevance::InRedex), up_to(Relevance::Shadowed));
        let wanted = if ranked.len() - related > FEW_UNRELATED { related } else { ranked.len() };
        ranked.truncate(height.saturating_sub(chain.len()).clamp(essential, wanted));

        let mut slots = vec![vec![]; chain.len()];
        ranked.iter().for_each(|&(_, position, slot)| slots[position].push(slot));
        slots.iter_mut().for_each(|slots| slots.sort_unstable());
        // As a last resort, frames that show nothing lose their headings, from the outermost in.
        let mut excess = (chain.len() + ranked.len()).saturating_sub(height);
        let mut slots = Vec::from_iter(slots.into_iter().map(Some));
        for frame in slots.iter_mut().skip(1).rev() {
            excess -= usize::from(frame.take_if(|slots| excess > 0 && slots.is_empty()).is_some());
        }
        Folding { slots }
    }

    pub fn rows(&self) -> usize {
        self.slots.iter().flatten().map(|slots| 1 + slots.len()).sum()
    }
}
