//! The garbage collector. It slides live objects down in order, so old data keeps its place and
//! snapshots go on sharing its pages.

use super::paged::{Item, Paged};
use super::*;

/// Bytes allocated between collections of a small heap.
const NURSERY_BYTES: usize = 96 << 10;

/// One bit an object, and then the place that each live object moves to.
struct Marks {
    words: Vec<u64>,
    live_before: Vec<u32>,
}

impl Marks {
    fn new(len: usize) -> Self {
        Marks { words: vec![0; len / 64 + 1], live_before: vec![] }
    }

    fn has(&self, index: usize) -> bool {
        self.words[index / 64] & (1 << (index % 64)) != 0
    }

    /// Marks an object, and says whether it was unmarked.
    fn mark(&mut self, index: usize) -> bool {
        let is_new = !self.has(index);
        self.words[index / 64] |= 1 << (index % 64);
        is_new
    }

    fn count(&mut self) {
        let mut total = 0;
        self.live_before.extend(self.words.iter().map(|word| {
            total += word.count_ones();
            total - word.count_ones()
        }));
    }

    fn moved(&self, index: u32) -> u32 {
        let word = index as usize / 64;
        self.live_before[word] + (self.words[word] & ((1 << (index % 64)) - 1)).count_ones()
    }

    fn compact<T: Item + PartialEq>(&self, arena: &mut Paged<T>, update: impl Fn(&T) -> T) {
        let mut len = 0;
        for (word_index, mut word) in self.words.iter().copied().enumerate() {
            while word != 0 {
                let index = word_index * 64 + word.trailing_zeros() as usize;
                word &= word - 1;
                let item = update(&arena[index]);
                if index != len || item != arena[index] {
                    arena.set(len, item);
                }
                len += 1;
            }
        }
        arena.truncate(len);
    }
}

/// What can be reached from some roots.
pub struct Reach {
    cells: Marks,
    frames: Marks,
    closures: Marks,
    blobs: Marks,
    pending: Vec<Cells>,
}

impl Reach {
    pub fn has_frame(&self, frame: FrameId) -> bool {
        frame == FrameId::GLOBAL || self.frames.has(frame.index())
    }

    fn add_frame(&mut self, heap: &Heap, mut frame: FrameId) {
        while frame != FrameId::GLOBAL && self.frames.mark(frame.index()) {
            self.pending.push(heap.frame(frame).slots);
            frame = heap.frame(frame).parent;
        }
    }

    #[inline]
    fn add(&mut self, heap: &Heap, value: Value) {
        match value {
            Value::Big(blob) | Value::Text(blob) => _ = self.blobs.mark(blob.index()),
            Value::Closure(id) if self.closures.mark(id.index()) => {
                self.add_frame(heap, heap.closure(id).env);
            }
            Value::Thunk(_, frame) => self.add_frame(heap, frame),
            _ => self.pending.extend(value.cells()),
        }
    }

    fn follow(&mut self, heap: &Heap) {
        while let Some(cells) = self.pending.pop() {
            for index in cells.range() {
                if !self.cells.mark(index) {
                    break;
                }
                self.add(heap, heap.cells[index]);
            }
        }
    }

    fn moved_frame(&self, frame: FrameId) -> FrameId {
        if frame == FrameId::GLOBAL { frame } else { FrameId(self.frames.moved(frame.0)) }
    }

    fn moved_cells(&self, cells: Cells) -> Cells {
        Cells { start: self.cells.moved(cells.start), ..cells }
    }

    #[inline]
    fn moved(&self, value: Value) -> Value {
        match value {
            Value::Big(blob) => Value::Big(BlobId(self.blobs.moved(blob.0))),
            Value::Text(blob) => Value::Text(BlobId(self.blobs.moved(blob.0))),
            Value::Pair(pair) => Value::Pair(Pair { start: self.cells.moved(pair.start), ..pair }),
            Value::Vector(cells) => Value::Vector(self.moved_cells(cells)),
            Value::Record(shape, start) => Value::Record(shape, self.cells.moved(start)),
            Value::Promise(start) => Value::Promise(self.cells.moved(start)),
            Value::Table(start) => Value::Table(self.cells.moved(start)),
            Value::Closure(id) => Value::Closure(ClosureId(self.closures.moved(id.0))),
            Value::Thunk(node, frame) => Value::Thunk(node, self.moved_frame(frame)),
            _ => value,
        }
    }
}

fn update_roots<T: Item + PartialEq>(roots: &mut Paged<T>, update: impl Fn(&T) -> T) {
    for index in 0..roots.len() {
        let item = update(&roots[index]);
        if item != roots[index] {
            roots.set(index, item);
        }
    }
}

impl Machine {
    /// Everything that the rest of the run could use.
    pub fn reach(&self) -> Reach {
        let heap = &self.heap;
        let mut reach = Reach {
            cells: Marks::new(heap.cells.len()),
            frames: Marks::new(heap.frames.len()),
            closures: Marks::new(heap.closures.len()),
            blobs: Marks::new(heap.blobs.len()),
            pending: vec![],
        };
        let values = [&*self.values, &heap.globals, &heap.constants, &[self.now.answer]];
        for &value in values.into_iter().flatten() {
            reach.add(heap, value);
            reach.follow(heap);
        }
        let waiting = self.stack.iter().map(|waiting| waiting.env);
        for frame in waiting.chain([self.now.env, self.now.outermost]) {
            reach.add_frame(heap, frame);
            reach.follow(heap);
        }
        reach
    }

    /// Collects, and fails if what is left is past the memory limit.
    #[cold]
    pub(super) fn collect(&mut self) -> Outcome<()> {
        let mut reach = self.reach();
        self.now.recent.iter().for_each(|&frame| reach.add_frame(&self.heap, frame));
        reach.follow(&self.heap);
        let Reach { cells, frames, closures, blobs, .. } = &mut reach;
        [cells, frames, closures, blobs].into_iter().for_each(Marks::count);
        self.slide(&reach);

        let stacks = self.stack.bytes() + self.values.bytes();
        let live = self.heap.bytes() + stacks;
        let accounts = &mut self.heap.accounts;
        // Near the limit, the next collection comes just after a growing program has passed it.
        let room = accounts.limit.saturating_sub(live).saturating_add(live / 8);
        // Headroom counts only the heap, and a deep stack grows along with it.
        let room = if stacks > live / 4 { room / 2 } else { room };
        accounts.live = live;
        accounts.headroom = (NURSERY_BYTES + live.min(room)) as isize;
        self.heap.charge(live / 64);
        if live > self.heap.accounts.limit { Err(self.heap.out_of_memory()) } else { Ok(()) }
    }

    fn slide(&mut self, reach: &Reach) {
        let heap = &mut self.heap;
        reach.cells.compact(&mut heap.cells, |&value| reach.moved(value));
        reach.blobs.compact(&mut heap.blobs, Clone::clone);
        reach.frames.compact(&mut heap.frames, |frame| Frame {
            parent: reach.moved_frame(frame.parent),
            slots: reach.moved_cells(frame.slots),
            ..*frame
        });
        reach.closures.compact(&mut heap.closures, |closure| Closure {
            env: reach.moved_frame(closure.env),
            ..*closure
        });
        for roots in [&mut self.values, &mut heap.globals, &mut heap.constants] {
            update_roots(roots, |&value| reach.moved(value));
        }
        update_roots(&mut self.stack, |each| Waiting { env: reach.moved_frame(each.env), ..*each });
        let now = &mut self.now;
        now.answer = reach.moved(now.answer);
        for frame in now.recent.iter_mut().chain([&mut now.env, &mut now.outermost]) {
            *frame = reach.moved_frame(*frame);
        }
    }
}
