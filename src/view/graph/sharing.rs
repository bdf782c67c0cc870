//! Which pointers are written out, and not drawn.
//!
//! A recursion over a list leaves a frame at each pair, and an arrow from each of them would bury
//! the picture. So a frame that only waits writes what it shares with an older frame, as in
//! `items: (2 3)`, and so do finished frames once they are many. The current chain and the frames
//! that procedures keep have all their arrows.

use foldhash::HashSet;

use super::{Content, FrameNumber, Graph, Standing};

const MOST_ARROWS_FROM_FINISHED: usize = 10;

/// Replaces the shared pointers of waiting frames by text.
pub(super) fn write_out(graph: &mut Graph) {
    let mut is_older = vec![false; graph.objects.len()];
    let mut shared = vec![];
    for (index, frame) in graph.frames.iter().enumerate() {
        let is_own = |object: usize| {
            graph.objects[object].as_code().is_some_and(|it| it.frame == frame.number)
        };
        for (position, slot) in frame.slots.iter().enumerate() {
            let object = slot.cell.target().filter(|&object| is_older[object] && !is_own(object));
            shared.extend(
                object.and_then(|it| graph.words.get(&it)).map(|words| (index, position, words)),
            );
        }
        graph.mark_from(frame.targets(), &mut is_older);
    }

    let in_play = frames_in_play(graph);
    let is_finished = |index: usize| graph.frames[index].standing == Standing::Finished;
    let are_few = shared.iter().filter(|it| is_finished(it.0)).count() <= MOST_ARROWS_FROM_FINISHED;
    for (index, position, words) in shared {
        let frame = &mut graph.frames[index];
        let slot = &mut frame.slots[position];
        // The frame keeps its width when it starts or stops waiting.
        slot.expected_width = words.chars().count();
        let has_arrow = in_play.contains(&frame.number)
            || frame.has_all_arrows
            || slot.is_pinned
            || (are_few && frame.standing == Standing::Finished);
        if !has_arrow {
            slot.cell.content = Content::Atom(words.clone());
        }
    }
}

fn frames_in_play(graph: &Graph) -> HashSet<FrameNumber> {
    let kept = graph.objects.iter().filter_map(|object| object.as_code());
    let mut in_play: HashSet<_> = kept.map(|code| code.frame).collect();
    // A frame comes after its parent.
    for frame in graph.frames.iter().rev() {
        if frame.standing == Standing::Current || in_play.contains(&frame.number) {
            in_play.insert(frame.number);
            in_play.extend(frame.parent);
        }
    }
    in_play
}
