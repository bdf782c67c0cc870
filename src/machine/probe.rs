//! How others watch a run without being part of its state.

use super::*;
use crate::syntax::{GlobalId, NodeId, ScopeId, Symbol};

/// A variable's storage, named in a way that collection does not change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Global(GlobalId),
    Slot { frame_number: u64, slot: u32 },
}

#[derive(Clone, Copy, Debug)]
pub enum Event<'a> {
    /// Evaluation has come to this expression.
    Reached(NodeId),
    /// A frame was made, for a call of this procedure if there is one.
    Framed {
        scope: ScopeId,
        number: u64,
        callee: Option<ClosureId>,
    },
    Defined {
        place: Place,
        name: Symbol,
        value: Value,
    },
    Assigned {
        place: Place,
        name: Symbol,
    },
    /// A value is handed to the top of a stack of this height.
    Delivered {
        height: usize,
    },
    /// A call, or the like, has begun on a stack that was this high.
    Entered {
        height: usize,
    },
    /// A step has put a value at this index of the value stack.
    Produced {
        index: usize,
        value: Value,
    },
    Displayed(&'a str),
    /// A top-level form has finished; its value's line is empty if it prints none.
    Finished {
        line: &'a str,
    },
}

pub trait Probe {
    fn notice(&mut self, event: Event, heap: &Heap);

    /// Whether the steps of a small expression may be taken without any events.
    fn may_skip(&self, _node: NodeId) -> bool {
        true
    }

    /// Whether the run should pause at the next redex.
    fn is_triggered(&self) -> bool {
        false
    }
}

/// Watches nothing, and costs nothing.
impl Probe for () {
    #[inline]
    fn notice(&mut self, _: Event, _: &Heap) {}
}
