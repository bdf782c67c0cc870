//! Following one object through a run, to tell when it, or anything that it holds, is changed.

use std::cell::Cell;
use std::rc::Rc;

use super::{Holder, Journal, Observers};
use crate::machine::heap::marks::{Marks, Reachable};
use crate::machine::{Cells, ClosureId, Heap, Machine, Pair, TextId, Value};

/// An object's address, and a moment at which it has that address. It holds until a collection.
#[derive(Clone, Copy)]
pub struct Anchor {
    pub object: Value,
    pub tick: u64,
    /// Whether the object is only made after `tick`, so that it has no earlier address.
    pub is_first: bool,
}

impl Anchor {
    /// The anchor at `start`, or the object's first if that is later. The journal goes from `start`
    /// to this anchor's tick.
    pub fn before(mut self, journal: &Journal, start: u64) -> Anchor {
        for epoch in journal.ended.iter().rev() {
            match moved(self.object, &epoch.live, Marks::origin) {
                Some(earlier) => self.object = earlier,
                None => return Anchor { tick: epoch.tick, is_first: true, ..self },
            }
        }
        Anchor { tick: start, ..self }
    }
}

/// `object` at the address that `address` gives for its own.
#[allow(clippy::wildcard_enum_match_arm, reason = "no other value can be watched")]
fn moved(
    object: Value,
    live: &Reachable,
    address: impl Fn(&Marks, u32) -> Option<u32>,
) -> Option<Value> {
    let cell = |start| address(&live.cells, start);
    Some(match object {
        Value::Text(id) => Value::Text(TextId(address(&live.texts, id.0)?)),
        Value::Closure(id) => Value::Closure(ClosureId(address(&live.closures, id.0)?)),
        Value::Pair(pair) => Value::Pair(Pair { start: cell(pair.start)?, ..pair }),
        Value::Vector(cells) => Value::Vector(Cells { start: cell(cells.start)?, ..cells }),
        Value::Record(shape, start) => Value::Record(shape, cell(start)?),
        Value::Promise(start) => Value::Promise(cell(start)?),
        Value::Stream(start) => Value::Stream(cell(start)?),
        Value::Table(start) => Value::Table(cell(start)?),
        Value::Object(class, start) => Value::Object(class, cell(start)?),
        _ => return None,
    })
}

/// An object that the debugger watches.
pub struct Watched {
    pub anchor: Cell<Anchor>,
    /// The tick of the collection that drops the object, once that is known.
    pub gone_at: Cell<Option<u64>>,
    is_changed: Cell<bool>,
}

impl Watched {
    pub fn new(anchor: Anchor) -> Rc<Watched> {
        Rc::new(Watched {
            anchor: Cell::new(anchor),
            gone_at: Cell::new(None),
            is_changed: Cell::new(false),
        })
    }

    /// Whether the program's latest change of data or of a variable was to this object.
    pub fn is_changed(&self) -> bool {
        self.is_changed.get()
    }
}

/// A watched object, while the machine runs.
pub(super) struct Watch {
    watched: Rc<Watched>,
    /// The object's address, or `None` once it has been collected.
    object: Option<Value>,
    /// The tick from which the address holds, while that is still to come.
    awaited: Option<u64>,
    /// All that the object holds, if that has been found since it last may have changed.
    parts: Option<Reachable>,
}

impl Watch {
    pub fn begin_change(&self) {
        self.watched.is_changed.set(false);
    }

    pub fn note_write(&mut self, heap: &Heap, holder: Holder, new: Value) {
        let (None, Some(object)) = (self.awaited, self.object) else { return };
        if !matches!(holder, Holder::Cell(_) | Holder::Text(_))
            || (self.parts.is_none() && !heap.has_object(object))
        {
            return;
        }
        let parts = self.parts.get_or_insert_with(|| heap.reachable_from(object));
        if let Holder::Text(id) = holder
            && parts.texts.has(id.index())
        {
            self.watched.is_changed.set(true);
        } else if let Holder::Cell(cell) = holder
            && parts.cells.has(cell as usize)
        {
            self.watched.is_changed.set(true);
            if heap.has_object(new) || heap.has_object(heap.cell(cell)) {
                self.parts = None;
            }
        }
    }

    pub fn note_collection(&mut self, tick: u64, live: &Reachable) {
        self.parts = None;
        if self.awaited.is_some() {
            self.awaited.take_if(|awaited| *awaited <= tick);
            return;
        }
        let slid =
            |marks: &Marks, index| marks.has(index as usize).then(|| marks.destination(index));
        let Some(object) = self.object else { return };
        self.object = moved(object, live, slid);
        if self.object.is_none() {
            self.watched.gone_at.set(Some(tick));
        }
    }
}

impl Machine {
    /// Watches objects from here on. Unless one is gone, its anchor must be at this tick, or be its
    /// first and at a later one.
    pub fn begin_watching(&mut self, all: &[Rc<Watched>]) {
        let now = self.clock().ticks;
        let watch = |watched: &Rc<Watched>| {
            let Anchor { object, tick, .. } = watched.anchor.get();
            let is_gone = watched.gone_at.get().is_some_and(|gone_at| gone_at <= now);
            let (object, awaited) = ((!is_gone).then_some(object), (tick > now).then_some(tick));
            Watch { watched: watched.clone(), object, awaited, parts: None }
        };
        let observers = Observers { journal: None, watches: all.iter().map(watch).collect() };
        self.heap.observers = (!all.is_empty()).then(|| Box::new(observers));
    }

    /// Brings the anchor of each watched object that is still there to this tick.
    pub fn move_anchors(&self) {
        for watch in self.heap.observers.iter().flat_map(|observers| &observers.watches) {
            if let (Some(object), None) = (watch.object, watch.awaited) {
                watch.watched.anchor.set(Anchor {
                    object,
                    tick: self.clock().ticks,
                    is_first: false,
                });
            }
        }
    }

    pub fn end_watching(&mut self) {
        self.heap.observers = None;
    }
}
