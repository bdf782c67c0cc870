//! Smaller graphs, for a window that has no room for the whole one.
//!
//! The *folds* of a graph are in one order, from what a reader would miss least. A window takes the
//! fewest that make the picture fit:
//!
//! 1. Long texts are cut, and the procedures that nothing holds go.
//! 2. Finished frames shrink to their names, `finished: E1–E4`, the oldest first.
//! 3. Procedures that are not running shrink to `λ (n)`, the oldest first.
//! 4. The last finished frames follow, and then the running procedures.
//! 5. Large data is written as text, if even the frames would not fit.

use foldhash::HashMap;

use super::{Cell, Content, Emphasis, FrameNumber, Graph, Object, ObjectIndex, Standing, sharing};
use crate::syntax::text;

/// Finished frames fold by batches, so that the picture does not shift at every call.
const FRAMES_A_BATCH: FrameNumber = 4;
/// How many finished frames matter more than the body of a procedure that is not running.
const LATEST_FINISHED: usize = 2;
const FEWEST_OBJECTS_OF_LARGE_DATA: usize = 8;
const LONGEST_TEXT: usize = 30;
const LONGEST_LABEL: usize = 20;
const LONGEST_BODY: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fold {
    LongTexts,
    UnheldProcedures,
    FinishedBefore(FrameNumber),
    Code(ObjectIndex),
    /// The value of a slot of a frame, each by its index.
    Data {
        frame: usize,
        slot: usize,
    },
}

impl Graph {
    pub fn folds(&self) -> Vec<Fold> {
        if self.is_pinned || self.is_of_value {
            return vec![];
        }
        let finished = self.frames.iter().filter(|it| it.standing == Standing::Finished);
        let finished = Vec::from_iter(finished.map(|frame| frame.number));
        let first_late = finished.iter().rev().take(LATEST_FINISHED).next_back().copied();
        let after_batch = |number: FrameNumber| number.next_multiple_of(FRAMES_A_BATCH) + 1;
        let (early, late): (Vec<_>, Vec<_>) =
            finished.into_iter().partition(|&number| Some(after_batch(number)) <= first_late);
        let early = early.into_iter().map(after_batch).map(Fold::FinishedBefore);
        let late = late.into_iter().map(|number| Fold::FinishedBefore(number + 1));

        let slots = || self.frames.iter().flat_map(|frame| &frame.slots);
        let pinned =
            Vec::from_iter(slots().filter(|it| it.is_pinned).filter_map(|it| it.cell.target()));
        let code = |is_running: bool| {
            let is_meant = move |object: &Object| {
                object.as_code().is_some_and(|it| it.is_running == is_running)
            };
            let meant = self.objects.iter().enumerate().filter(move |(_, it)| is_meant(it));
            meant.filter(|(index, _)| !pinned.contains(index)).map(|(index, _)| Fold::Code(index))
        };

        let mut folds = vec![Fold::LongTexts, Fold::UnheldProcedures];
        folds.extend(early.chain(code(false)).chain(late).chain(code(true)));
        folds.dedup();
        folds.extend(self.large_data());
        folds
    }

    /// The large data that the step at hand is not about.
    fn large_data(&self) -> Vec<Fold> {
        let mut folds = vec![];
        for (frame, node) in self.frames.iter().enumerate() {
            for (slot, held) in node.slots.iter().enumerate() {
                let Some(object) = held.cell.target() else { continue };
                let is_wanted = held.is_pinned
                    || (frame > 0 && node.standing == Standing::Current)
                    || (held.cell.emphasis == Emphasis::Changed
                        && node.standing == Standing::Current);
                let mut is_part = vec![false; self.objects.len()];
                self.mark_from([object].into_iter(), &mut is_part);
                let parts = is_part.iter().filter(|&&it| it).count();
                if !is_wanted
                    && node.standing != Standing::Finished
                    && parts >= FEWEST_OBJECTS_OF_LARGE_DATA
                {
                    folds.push(Fold::Data { frame, slot });
                }
            }
        }
        folds
    }

    /// The graph as it is drawn, with these folds.
    pub fn folded(&self, folds: &[Fold]) -> Graph {
        let mut graph = self.clone();
        let mut first_finished = 0;
        for &fold in folds {
            match fold {
                Fold::LongTexts => graph.cut_texts(),
                Fold::UnheldProcedures => {
                    graph.frames.iter_mut().for_each(|it| it.procedure = None)
                }
                Fold::FinishedBefore(number) => first_finished = number,
                Fold::Code(object) => graph.shorten(object),
                Fold::Data { frame, slot } => graph.write_as_text(frame, slot),
            }
        }
        if !folds.is_empty() {
            graph.keep_what_is_reached(first_finished, self);
        }
        sharing::write_out(&mut graph);
        graph
    }

    fn cells(&mut self) -> impl Iterator<Item = &mut Cell> {
        let of_objects = self.objects.iter_mut().flat_map(|object| match object {
            Object::Boxes { cells, .. } => Vec::from_iter(cells),
            Object::Table(slots) => slots.iter_mut().map(|slot| &mut slot.cell).collect(),
            Object::Code(_) => vec![],
        });
        let slots = self.frames.iter_mut().flat_map(|frame| &mut frame.slots);
        slots.map(|slot| &mut slot.cell).chain(of_objects)
    }

    fn cut_texts(&mut self) {
        for frame in &mut self.frames {
            frame.label = text::cut(&frame.label, LONGEST_LABEL).into();
        }
        for cell in self.cells() {
            if let Content::Atom(words) = &mut cell.content {
                *words = text::cut(words, LONGEST_TEXT).into();
            }
        }
    }

    fn shorten(&mut self, object: ObjectIndex) {
        let Object::Code(code) = &mut self.objects[object] else { return };
        code.heading = text::cut(&code.heading, LONGEST_TEXT).into();
        let room = LONGEST_BODY.max(code.heading.chars().count());
        let body = text::one_line(&code.body.join(" "), room);
        code.body = vec![if body.chars().count() > room {
            text::cut(&body, room - 1).into()
        } else {
            body
        }];
        code.is_short = true;
    }

    fn write_as_text(&mut self, frame: usize, slot: usize) {
        let cell = &mut self.frames[frame].slots[slot].cell;
        if let Some(words) = cell.target().and_then(|object| self.words.get(&object)) {
            cell.content = Content::Atom(words.clone());
        }
    }

    /// Takes out the finished frames before `first_finished` that nothing leads to, and the objects
    /// of `whole` that the folds have cut off.
    fn keep_what_is_reached(&mut self, first_finished: FrameNumber, whole: &Graph) {
        let mut is_held = vec![false; self.objects.len()];
        let held = whole.frames.iter().flat_map(|frame| frame.targets().chain(frame.procedure));
        whole.mark_from(held, &mut is_held);
        // An object that no frame holds is on its way to a variable.
        let mut objects = Vec::from_iter((0..is_held.len()).filter(|&object| !is_held[object]));
        let mut frames = Vec::from_iter((0..self.frames.len()).filter(|&index| {
            let frame = &self.frames[index];
            frame.standing != Standing::Finished
                || frame.is_pinned
                || frame.number >= first_finished
        }));

        let mut keeps_frame = vec![false; self.frames.len()];
        let mut keeps_object = vec![false; self.objects.len()];
        while !(frames.is_empty() && objects.is_empty()) {
            if let Some(index) = frames.pop()
                && !std::mem::replace(&mut keeps_frame[index], true)
            {
                let frame = &self.frames[index];
                frames.extend(frame.parent.and_then(|parent| self.index_of(parent)));
                objects.extend(frame.targets().chain(frame.procedure));
            }
            if let Some(index) = objects.pop()
                && !std::mem::replace(&mut keeps_object[index], true)
            {
                let object = &self.objects[index];
                frames.extend(object.as_code().and_then(|code| self.index_of(code.frame)));
                objects.extend(object.targets());
            }
        }
        self.name_frames_but(&keeps_frame);
        self.drop_objects_but(&keeps_object);
    }

    /// Replaces each frame that is not kept by its name, in its nearest ancestor that is.
    fn name_frames_but(&mut self, is_kept: &[bool]) {
        // A frame comes after its parent, so names are handed up from the youngest.
        for index in (1..self.frames.len()).rev() {
            if !is_kept[index] {
                let frame = self.frames.remove(index);
                let parent = frame.parent.and_then(|parent| self.index_of(parent)).unwrap_or(0);
                self.frames[parent]
                    .finished
                    .extend(frame.finished.into_iter().chain([frame.number]));
            }
        }
        self.frames.iter_mut().for_each(|frame| frame.finished.sort_unstable());
    }

    fn drop_objects_but(&mut self, is_kept: &[bool]) {
        let kept = (0..is_kept.len()).filter(|&object| is_kept[object]);
        let moved: HashMap<_, _> = kept.enumerate().map(|(new, old)| (old, new)).collect();
        let mut keeps = is_kept.iter();
        self.objects.retain(|_| keeps.next() == Some(&true));
        for cell in self.cells() {
            if let Content::Pointer(object) = &mut cell.content {
                *object = moved[object];
            }
        }
        for frame in &mut self.frames {
            frame.procedure = frame.procedure.map(|object| moved[&object]);
        }
        let words = std::mem::take(&mut self.words).into_iter();
        self.words = words.filter_map(|(old, text)| Some((*moved.get(&old)?, text))).collect();
    }
}
