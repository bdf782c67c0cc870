//! What a search can look for, and the probe that watches the machine for it.

use crate::machine::{Event, Heap, Place, Probe, Value};
use crate::syntax::{GlobalId, NodeId, Symbol, Tree};

pub(super) enum Trigger {
    Reached(NodeId),
    /// A frame of one of these scopes, a call of what one of these globals holds, or the
    /// definition of the name as something other than a procedure.
    Named {
        name: Symbol,
        scopes: Vec<bool>,
        globals: Vec<GlobalId>,
    },
    Assigned(Symbol),
    /// A variable gets a value in any way.
    Written(Place),
    Framed(u64),
    /// A value comes to a stack that is at most this high.
    Delivered(usize),
    Entered(usize),
    FormFinished,
}

impl Trigger {
    fn fires(&self, event: Event, heap: &Heap) -> bool {
        match (self, event) {
            (Trigger::Reached(wanted), Event::Reached(node)) => *wanted == node,
            (Trigger::Named { scopes, globals, .. }, Event::Framed { scope, callee, .. }) => {
                let is_held = |callee| {
                    globals.iter().any(|&global| heap.global(global) == Value::Closure(callee))
                };
                scopes[scope.index()] || callee.is_some_and(is_held)
            }
            (Trigger::Named { name: wanted, .. }, Event::Defined { name, value, .. }) => {
                *wanted == name && !value.is_procedure()
            }
            (Trigger::Assigned(wanted), Event::Assigned { name, .. }) => *wanted == name,
            (
                Trigger::Written(wanted),
                Event::Defined { place, .. } | Event::Assigned { place, .. },
            ) => *wanted == place,
            (
                Trigger::Written(Place::Slot { frame_number: wanted, .. })
                | Trigger::Framed(wanted),
                Event::Framed { number, .. },
            ) => *wanted == number,
            (Trigger::Delivered(highest), Event::Delivered { height }) => height <= *highest,
            (Trigger::Entered(wanted), Event::Entered { height }) => *wanted == height,
            (Trigger::FormFinished, Event::Finished { .. }) => true,
            _ => false,
        }
    }
}

/// A probe for triggers. The frequent events are turned away by one test each.
pub(super) struct Trap<'a> {
    triggers: &'a [Trigger],
    /// By node: whether it is watched, and whether it or anything in it is.
    nodes: Vec<bool>,
    around_nodes: Vec<bool>,
    watches_frames: bool,
    watches_stack: bool,
    /// The indexes of the triggers that the latest tick fired.
    fired: Vec<usize>,
}

impl<'a> Trap<'a> {
    pub fn new(triggers: &'a [Trigger], tree: &Tree) -> Self {
        let mut trap = Trap {
            triggers,
            nodes: vec![false; tree.nodes.len()],
            around_nodes: vec![],
            watches_frames: false,
            watches_stack: false,
            fired: vec![],
        };
        for trigger in triggers {
            match trigger {
                Trigger::Reached(node) => trap.nodes[node.index()] = true,
                Trigger::Named { .. } | Trigger::Written(_) | Trigger::Framed(_) => {
                    trap.watches_frames = true
                }
                Trigger::Delivered(_) | Trigger::Entered(_) => trap.watches_stack = true,
                Trigger::Assigned(_) | Trigger::FormFinished => {}
            }
        }
        for (node, &is_watched) in tree.nodes.iter().zip(&trap.nodes) {
            let has_watched = node.children.iter().any(|child| trap.around_nodes[child.index()]);
            trap.around_nodes.push(is_watched || has_watched);
        }
        trap
    }

    /// The indexes of the triggers that have fired since this was last asked.
    pub fn take_fired(&mut self) -> Vec<usize> {
        std::mem::take(&mut self.fired)
    }

    #[inline(never)]
    fn test(&mut self, event: Event, heap: &Heap) {
        for (index, trigger) in self.triggers.iter().enumerate() {
            if trigger.fires(event, heap) {
                self.fired.push(index);
            }
        }
    }
}

impl Probe for Trap<'_> {
    #[inline(always)]
    fn notice(&mut self, event: Event, heap: &Heap) {
        let may_fire = match event {
            Event::Reached(node) => self.nodes[node.index()],
            Event::Framed { .. } => self.watches_frames,
            Event::Delivered { .. } | Event::Entered { .. } => self.watches_stack,
            Event::Produced { .. } | Event::Displayed(_) => false,
            Event::Defined { .. } | Event::Assigned { .. } | Event::Finished { .. } => true,
        };
        if may_fire {
            self.test(event, heap);
        }
    }

    #[inline]
    fn may_skip(&self, node: NodeId) -> bool {
        !self.around_nodes[node.index()] && !self.watches_stack && self.fired.is_empty()
    }

    #[inline]
    fn is_triggered(&self) -> bool {
        !self.fired.is_empty()
    }
}
