//! Which objects are dimmed, and which are left blank.
//!
//! An object goes with whatever leads to it. A list that only a finished frame holds is dimmed too,
//! and one that only a blank holds would give the answer away.

use super::{Content, FrameNode, Graph, Standing};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    Shown,
    Dimmed,
    Blank,
}

/// Blanks each variable of a finished frame that has the value of a blank variable. Such a frame is the
/// record of how that value was worked out or passed on, and would give it away.
pub(super) fn blank_giveaways(frames: &mut [FrameNode]) {
    let blanks = frames.iter().flat_map(|frame| &frame.slots).filter(|slot| slot.is_blank);
    let answers: Vec<Content> = blanks.map(|slot| slot.cell.content.clone()).collect();
    let finished = frames.iter_mut().filter(|frame| frame.standing == Standing::Finished);
    for slot in finished.flat_map(|frame| &mut frame.slots) {
        slot.is_blank |= !slot.is_pinned && answers.contains(&slot.cell.content);
    }
}

impl Graph {
    /// The presence of each object.
    pub fn presence(&self) -> Vec<Presence> {
        let reached = |is_root: &dyn Fn(&FrameNode, bool) -> bool| {
            let mut is_marked = vec![false; self.objects.len()];
            for frame in &self.frames {
                let slots =
                    frame.slots.iter().filter(|it| is_root(frame, it.is_blank || frame.is_blank));
                self.mark_from(slots.filter_map(|slot| slot.cell.target()), &mut is_marked);
            }
            is_marked
        };
        let by_blank = reached(&|_, is_blank| is_blank);
        let by_written = reached(&|_, is_blank| !is_blank);
        let by_finished = reached(&|frame, _| frame.standing == Standing::Finished);
        let by_live = reached(&|frame, _| frame.standing != Standing::Finished);
        let is_spent = |object: usize| {
            self.objects[object].as_code().is_some_and(|code| !code.is_running)
                && self.frames.iter().any(|frame| frame.procedure == Some(object))
        };
        let of = |object: usize| match () {
            () if by_blank[object] && !by_written[object] => Presence::Blank,
            () if (by_finished[object] && !by_live[object]) || is_spent(object) => Presence::Dimmed,
            () => Presence::Shown,
        };
        (0..self.objects.len()).map(of).collect()
    }
}
