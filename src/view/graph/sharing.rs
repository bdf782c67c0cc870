//! Which pointers are written out, and not drawn.
//!
//! A recursion over a list leaves a frame waiting at each pair, and an arrow from each of them would
//! bury the picture. So a frame that only waits writes what it shares with an older frame, as in
//! `items: (2 3)`. The current chain and the frames that procedures keep have all their arrows.

use std::collections::{HashMap, HashSet};

use super::{Content, FrameNumber, Graph, Object, ObjectIndex, Standing, Tidying};

/// Replaces the shared pointers of waiting frames by text. `words` has the text of each object.
pub(super) fn write_out(
    graph: &mut Graph,
    words: &HashMap<ObjectIndex, String>,
    tidying: &Tidying,
) {
    let in_play = frames_in_play(graph);
    let mut is_older = vec![false; graph.objects.len()];
    for frame in &mut graph.frames {
        let has_arrows = in_play.contains(&frame.number) || tidying.has_arrows_from(frame.number);
        let number = frame.number;
        let is_own = |object: ObjectIndex| matches!(graph.objects[object], Object::Code { frame, .. } if frame == number);
        for slot in &mut frame.slots {
            let shared = slot.cell.target().filter(|&object| is_older[object] && !is_own(object));
            let Some(words) = shared.and_then(|object| words.get(&object)) else { continue };
            // The frame keeps its width when it starts or stops waiting.
            slot.expected_width = words.chars().count();
            if !has_arrows {
                slot.cell.content = Content::Atom(words.clone());
            }
        }
        let mut pending: Vec<_> =
            frame.slots.iter().filter_map(|slot| slot.cell.target()).collect();
        while let Some(object) = pending.pop() {
            if !std::mem::replace(&mut is_older[object], true) {
                pending.extend(graph.objects[object].targets());
            }
        }
    }
}

fn frames_in_play(graph: &Graph) -> HashSet<FrameNumber> {
    let kept =
        |object: &Object| if let Object::Code { frame, .. } = object { Some(*frame) } else { None };
    let mut in_play: HashSet<_> = graph.objects.iter().filter_map(kept).collect();
    // A frame comes after its parent.
    for frame in graph.frames.iter().rev() {
        if frame.standing == Standing::Current || in_play.contains(&frame.number) {
            in_play.insert(frame.number);
            in_play.extend(frame.parent);
        }
    }
    in_play
}
