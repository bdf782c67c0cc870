//! The part of the continuation that lies in the heap.
//!
//! Capturing *moves* each waiting expression from the stack into the heap, as a link of a chain
//! that never changes. A continuation is then just its innermost link, and the machine's own is the
//! stack on top of such a chain:
//!
//!     before      stack  c b a     rest  nothing
//!     captured    stack            rest  c → b → a     k is c
//!     later       stack  e d       rest  b → a         c has had its value
//!     k called    stack            rest  c → b → a
//!
//! When a value comes up and the stack is empty, one link is copied back. So a capture costs only
//! what has begun to wait since the last one, and a call of a continuation costs nothing more,
//! however deep they are. A program that captures nothing never has a chain.
//!
//! An extent, such as a handler or a `parameterize`, is captured as soon as it begins. Its link is
//! its identity, and each link knows the nearest extent outside it.

use super::{Continuation, Home, Layer};
use crate::machine::heap::{Captured, Height};
use crate::machine::paged::Item;
use crate::machine::purpose::Undoing;
use crate::machine::{CapturedId, Depth, Heap, Machine, Outcome, Purpose, Waiting, broken};

impl Item for Captured {}

impl Heap {
    pub(in crate::machine) fn link(&self, id: CapturedId) -> &Captured {
        &self.captured[id.index()]
    }

    pub fn layer(&self, id: CapturedId) -> Layer<'_> {
        let Captured { waiting: Waiting { node, env, wait }, held, height, .. } = *self.link(id);
        let depth = Depth(height.layers as usize);
        Layer { node, env, wait, evaluated: self.cells(held), depth, home: Home::Heap(id) }
    }

    /// The waiting expressions of a chain, innermost first.
    pub fn layers(&self, first: Option<CapturedId>) -> impl Iterator<Item = Layer<'_>> {
        std::iter::successors(first, |&id| self.link(id).outer).map(|id| self.layer(id))
    }

    /// The waiting expressions of a chain that are extents, innermost first.
    pub fn extents(&self, first: Option<CapturedId>) -> impl Iterator<Item = Layer<'_>> {
        let outward = |&id: &CapturedId| {
            self.charge(1);
            self.link(id).extent
        };
        std::iter::successors(self.nearest_extent(first), outward).map(|id| self.layer(id))
    }

    fn nearest_extent(&self, first: Option<CapturedId>) -> Option<CapturedId> {
        let link = self.link(first?);
        if link.waiting.wait.is_extent() { first } else { link.extent }
    }
}

impl Continuation {
    /// The chain that waits outside the stack.
    #[inline]
    pub fn rest(&self) -> Option<CapturedId> {
        self.rest
    }

    /// Drops the stack, and makes `chain` all that waits.
    pub fn reinstate(&mut self, heap: &Heap, chain: Option<CapturedId>) {
        self.clear();
        self.rest = chain;
        self.beneath = chain.map_or(Height::default(), |id| heap.link(id).height);
        self.calls = self.beneath.calls as usize;
    }

    /// Copies the innermost link back to the stack, which must hold nothing.
    #[cold]
    pub fn reload(&mut self, heap: &Heap) {
        let Some(id) = self.rest else { return };
        let link = heap.link(id);
        self.reinstate(heap, link.outer);
        self.push_operands(heap.cells(link.held).iter().copied());
        self.push(link.waiting);
    }
}

impl Machine {
    /// Moves all that waits into the heap, and gives the chain. The redex must have been used up.
    pub(in crate::machine) fn capture(&mut self) -> Outcome<Option<CapturedId>> {
        // A log of writes could not put the stack back, so such a trial must start again.
        if self.purpose == Purpose::Trial(Undoing::ByLog) {
            self.heap.accounts.headroom = -1;
            return Err(self.heap.out_of_memory());
        }
        let Machine { continuation, heap, .. } = self;
        let mut chain = continuation.rest;
        let mut height = continuation.beneath;
        let mut operands = continuation.operands.iter().copied();
        for &waiting in continuation.waiting.iter() {
            let held = heap.allocate(operands.by_ref().take(waiting.operands_held() as usize));
            height.layers += 1;
            height.calls += u32::from(waiting.is_call());
            height.operands += held.len;
            let extent = heap.nearest_extent(chain);
            heap.captured.push(Captured { waiting, held, outer: chain, extent, height });
            chain = Some(CapturedId(heap.captured.len() as u32 - 1));
        }
        if operands.next().is_some() || !continuation.sums.is_empty() {
            return Err(broken("a continuation was captured with values that nothing holds"));
        }
        heap.spend(continuation.waiting.len() * size_of::<Captured>());
        heap.charge(continuation.waiting.len());
        continuation.reinstate(heap, chain);
        Ok(chain)
    }
}
