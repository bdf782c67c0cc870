//! The garbage collector: mark what the run can still reach, then slide it down over the rest.
//!
//!     before    a · b · · c d        · is garbage
//!     after     a b c d              every reference to b, c and d is redirected
//!
//! Sliding keeps objects in the order in which they were made. Old data soon stops moving, so its
//! pages stay as they were, and the snapshots of history go on sharing them. An object moves to
//! the count of live objects before it, which the marks alone tell, so no forwarding address has
//! to be stored.
//!
//! A collection is part of the deterministic run: it happens at the same tick in every replay.
//!
//! A collection's time grows with the live data, so a long one can be abandoned (`patience.rs`). It
//! changes addresses, so nothing that outlasts a tick may use an address as an identity.

use super::heap::marks::{Marks, Reachable, is_ringing};
use super::references::Trace;
use super::value::Tracer;
use super::{
    Alarm, BigId, CapturedId, Cells, ClosureId, FrameId, Heap, Machine, Outcome, TextId, Value,
};

/// Bytes allocated between collections of a small heap.
const NURSERY_BYTES: usize = 96 << 10;

/// Collecting a heap of this size takes long enough for a user to notice.
const LARGE_BYTES: usize = 16 << 20;

/// The first pass, which marks what can be reached and changes no reference.
struct Marker<'a> {
    heap: &'a Heap,
    alarm: Option<&'a Alarm>,
    reachable: Reachable,
    /// Cells still to be looked into. Recursion would overflow on a long list.
    pending: Vec<Cells>,
    /// Whether a loop further out is already working through `pending`.
    is_following: bool,
}

impl<'a> Marker<'a> {
    fn new(heap: &'a Heap, alarm: Option<&'a Alarm>) -> Self {
        let reachable = Reachable {
            cells: Marks::new(heap.cells.len()),
            frames: Marks::new(heap.frames.len()),
            closures: Marks::new(heap.closures.len()),
            captured: Marks::new(heap.captured.len()),
            numbers: Marks::new(heap.numbers.len()),
            texts: Marks::new(heap.texts.len()),
        };
        Marker { heap, alarm, reachable, pending: vec![], is_following: false }
    }

    fn follow_pending(&mut self) {
        self.is_following = true;
        while let Some(cells) = self.pending.pop() {
            for index in cells.range() {
                // No two objects share a cell, so one marked cell means that all the rest are.
                if !self.reachable.cells.mark(index) || self.gives_up() {
                    break;
                }
                self.heap.cells[index].traced(self);
            }
        }
        self.is_following = false;
    }
}

impl Tracer for Marker<'_> {
    #[inline]
    fn cells(&mut self, cells: Cells) -> Cells {
        self.pending.push(cells);
        if !self.is_following {
            self.follow_pending();
        }
        cells
    }

    #[inline]
    fn frame(&mut self, first: FrameId) -> FrameId {
        let mut id = first;
        while id != FrameId::GLOBAL && self.reachable.frames.mark(id.index()) {
            let frame = self.heap.frame(id);
            self.cells(frame.slots);
            id = frame.parent;
        }
        first
    }

    #[inline]
    fn closure(&mut self, id: ClosureId) -> ClosureId {
        if self.reachable.closures.mark(id.index()) {
            self.heap.closure(id).traced(self);
        }
        id
    }

    /// Marks a chain by a loop, since it may be millions long. Its extents are among its links.
    fn captured(&mut self, first: CapturedId) -> CapturedId {
        let mut next = Some(first);
        while let Some(id) = next
            && self.reachable.captured.mark(id.index())
            && !self.gives_up()
        {
            let link = self.heap.captured[id.index()];
            link.waiting.traced(self);
            self.cells(link.held);
            next = link.outer;
        }
        first
    }

    #[inline]
    fn number(&mut self, id: BigId) -> BigId {
        self.reachable.numbers.mark(id.index());
        id
    }

    #[inline]
    fn text(&mut self, id: TextId) -> TextId {
        self.reachable.texts.mark(id.index());
        id
    }

    #[inline]
    fn gives_up(&self) -> bool {
        is_ringing(self.alarm)
    }
}

/// The second pass, which redirects each reference to where its object slides.
struct Mover<'a> {
    live: &'a Reachable,
    alarm: Option<&'a Alarm>,
}

impl Tracer for Mover<'_> {
    #[inline]
    fn cells(&mut self, cells: Cells) -> Cells {
        Cells { start: self.live.cells.destination(cells.start), ..cells }
    }

    #[inline]
    fn frame(&mut self, id: FrameId) -> FrameId {
        if id == FrameId::GLOBAL { id } else { FrameId(self.live.frames.destination(id.0)) }
    }

    #[inline]
    fn closure(&mut self, id: ClosureId) -> ClosureId {
        ClosureId(self.live.closures.destination(id.0))
    }

    #[inline]
    fn captured(&mut self, id: CapturedId) -> CapturedId {
        CapturedId(self.live.captured.destination(id.0))
    }

    #[inline]
    fn number(&mut self, id: BigId) -> BigId {
        BigId(self.live.numbers.destination(id.0))
    }

    #[inline]
    fn text(&mut self, id: TextId) -> TextId {
        TextId(self.live.texts.destination(id.0))
    }

    #[inline]
    fn gives_up(&self) -> bool {
        is_ringing(self.alarm)
    }
}

impl Heap {
    /// All that `value` holds, however deep, or leads to through the frames of procedures.
    pub(super) fn reachable_from(&self, value: Value) -> Reachable {
        let mut marker = Marker::new(self, None);
        value.traced(&mut marker);
        self.charge(self.cells.len() / 64);
        marker.reachable
    }
}

impl Machine {
    fn mark_from_roots<'a>(&'a self, alarm: Option<&'a Alarm>) -> Marker<'a> {
        let mut marker = Marker::new(&self.heap, alarm);
        self.registers.traced(&mut marker);
        self.continuation.trace(&mut marker);
        self.heap.globals.trace(&mut marker);
        self.heap.constants.trace(&mut marker);
        marker
    }

    /// Collects, and fails if what is left is past the memory limit.
    #[cold]
    pub(super) fn collect(&mut self) -> Outcome<()> {
        let is_large = self.bytes() >= LARGE_BYTES;
        let alarm = self.heap.alarm.clone().filter(|_| is_large);
        let heed_alarm = |heap: &Heap| if is_large { heap.heed_alarm() } else { Ok(()) };

        let mut marker = self.mark_from_roots(alarm.as_ref());
        // The diagram still draws the frames that have just finished.
        for frame in self.registers.recent_frames {
            marker.frame(frame);
        }
        heed_alarm(&self.heap)?;
        let mut live = marker.reachable;
        let Reachable { cells, frames, closures, captured, numbers, texts } = &mut live;
        for marks in [cells, frames, closures, captured, numbers, texts] {
            marks.count_live();
        }
        self.slide(&live, alarm.as_ref());
        // Until the arenas are cut, an abandoned collection has little that needs restoring.
        heed_alarm(&self.heap)?;
        live.cells.cut(&mut self.heap.cells);
        live.frames.cut(&mut self.heap.frames);
        live.closures.cut(&mut self.heap.closures);
        live.captured.cut(&mut self.heap.captured);
        live.numbers.cut(&mut self.heap.numbers);
        live.texts.cut(&mut self.heap.texts);
        if let Some(observers) = &mut self.heap.observers {
            observers.note_collection(self.registers.clock.ticks, live);
        }

        if is_large {
            self.registers.last_slow_tick = self.registers.clock;
        }
        self.release_spare();
        self.schedule_collection()
    }

    /// Gives back the room that the arenas once needed, if together they have more than the limit.
    /// Each may have had its peak at another time.
    pub(super) fn release_spare(&mut self) {
        if self.heap.capacity() + self.continuation.capacity() > self.heap.accounts.limit {
            self.heap.release_spare();
            self.continuation.release_spare();
        }
    }

    fn slide(&mut self, live: &Reachable, alarm: Option<&Alarm>) {
        let mover = &mut Mover { live, alarm };
        let heap = &mut self.heap;
        heap.accounts.last_set_cell = None;
        live.cells.update(&mut heap.accounts.cell_births, heap.cells.len());
        live.texts.update(&mut heap.accounts.text_births, heap.texts.len());
        live.closures.update(&mut heap.accounts.closure_births, heap.closures.len());
        heap.accounts.later_cells.slide(&live.cells);
        heap.accounts.later_texts.slide(&live.texts);
        live.cells.compact(&mut heap.cells, alarm, |value| value.retraced(mover));
        live.frames.compact(&mut heap.frames, alarm, |frame| frame.retraced(mover));
        live.closures.compact(&mut heap.closures, alarm, |closure| closure.retraced(mover));
        live.captured.compact(&mut heap.captured, alarm, |link| link.retraced(mover));
        live.numbers.compact(&mut heap.numbers, alarm, |_| None);
        live.texts.compact(&mut heap.texts, alarm, |_| None);
        heap.slide_serials(live);

        heap.globals.retrace(mover);
        heap.constants.retrace(mover);
        self.continuation.retrace(mover);
        self.registers = self.registers.traced(mover);
        for frame in &mut self.registers.recent_frames {
            *frame = mover.frame(*frame);
        }
    }

    /// Lets the heap about double before the next collection, which keeps the cost of collecting
    /// in proportion to what is allocated.
    fn schedule_collection(&mut self) -> Outcome<()> {
        let waiting = self.continuation.bytes();
        let live = self.heap.bytes() + waiting;
        let limit = self.heap.accounts.limit;

        // A small heap may grow more, since its collections are frequent and its memory is cheap.
        let growth = live + live.saturating_mul(2).min(3 * NURSERY_BYTES);
        // Near the limit, the next collection comes just after a growing program has passed it.
        let room = limit.saturating_sub(live).saturating_add(live / 16);
        self.heap.accounts.live = live;
        self.heap.accounts.continuation_counted = waiting;
        self.heap.accounts.grant(NURSERY_BYTES + growth.min(room));
        self.heap.charge(live / 64);
        if live > limit { Err(self.heap.out_of_memory()) } else { Ok(()) }
    }
}
