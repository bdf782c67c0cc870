//! What a search can look for in the machine's reports, and the probe that watches for it.

use std::rc::Rc;

use foldhash::HashSet;

use crate::machine::{ActivationId, CheckNumber, Depth, Event, Heap, Place, Probe, Value, Watched};
use crate::syntax::{GlobalId, Kind, NodeId, Symbol, Tree};
use crate::view::Procedures;

pub(super) enum Trigger {
    Reached(NodeId),
    ReachedAny(Vec<NodeId>),
    /// For `break NAME`: a frame of one of `scopes` is made, a value of one of `globals` is called,
    /// one of `calls` is made, or one of `names` is defined as something other than a procedure.
    Named {
        names: HashSet<Symbol>,
        /// For each scope, whether its frames fire the trigger.
        scopes: Vec<bool>,
        globals: Vec<GlobalId>,
        calls: HashSet<NodeId>,
    },
    Assigned(Symbol),
    /// A variable gets a value in any way.
    Written(Place),
    /// Any variable is assigned, or any data is changed in place.
    Overwritten,
    /// The frame with this number is made.
    Framed(u64),
    /// An activation ends, with a value or without.
    Ended(ActivationId),
    /// The user's call of a built-in is unfolded, at this depth of the continuation.
    Unfolded(Depth),
    /// A value comes to what was waiting at this depth, or to something further out.
    Plugged(Depth),
    /// Any call makes its frame, or ends.
    CallOrReturn,
    /// One of these procedures is called, with this many calls waiting if that matters.
    CallOf(Rc<Procedures>, Option<usize>),
    DataChanged(Rc<Watched>),
    Printed,
    /// Anything happens that the diagram shows.
    Change,
    /// An error or a value is raised. The user wants the moment before this tick.
    Raised,
    FormFinished,
    CheckBegan(CheckNumber),
    CheckEnded(CheckNumber),
}

impl Trigger {
    fn fires(&self, event: Event, heap: &Heap) -> bool {
        match *self {
            Trigger::Reached(wanted) => matches!(event, Event::Reached(node) if node == wanted),
            Trigger::ReachedAny(ref wanted) => {
                matches!(event, Event::Reached(node) if wanted.contains(&node))
            }
            Trigger::Named { ref names, ref scopes, ref globals, ref calls } => {
                let is_held =
                    |value| globals.iter().any(|&id| heap.unmonitored(heap.global(id)) == value);
                if let Event::Framed { frame, callee } = event {
                    return scopes[frame.scope.index()]
                        || callee.map(Value::Closure).is_some_and(is_held);
                }
                if let Event::Calling { call, operator } = event {
                    let operator = heap.unmonitored(operator);
                    // A closure stops in its frame. What `o` or `compose` has made gets no frame.
                    return match matches!(operator, Value::Builtin(..)) || !is_held(operator) {
                        true => calls.contains(&call),
                        false => !matches!(operator, Value::Closure(_)),
                    };
                }
                matches!(event, Event::Defined { name, value, .. } if !value.is_procedure() && names.contains(&name))
            }
            Trigger::Assigned(wanted) => {
                matches!(event, Event::Assigned { name, .. } if name == wanted)
            }
            Trigger::Written(wanted) => {
                if let Event::Defined { place, .. } | Event::Assigned { place, .. } = event {
                    return place == wanted;
                }
                // A parameter gets its value as its frame is made.
                let Place::Slot { frame_number, .. } = wanted else { return false };
                Trigger::Framed(frame_number).fires(event, heap)
            }
            Trigger::Overwritten => matches!(event, Event::Assigned { .. } | Event::Mutated),
            Trigger::Framed(wanted) => {
                matches!(event, Event::Framed { frame, .. } if frame.number == wanted)
            }
            Trigger::Ended(wanted) => {
                let (Event::Returned { activation } | Event::Abandoned { activation }) = event
                else {
                    return false;
                };
                activation == wanted
            }
            Trigger::Unfolded(wanted) => {
                matches!(event, Event::Unfolded { depth, is_users_call: true } if depth == wanted)
            }
            Trigger::Plugged(deepest) => {
                matches!(event, Event::Plugged { depth } if depth <= deepest)
            }
            Trigger::CallOrReturn => matches!(event, Event::CallBegan(_) | Event::CallEnded { .. }),
            Trigger::CallOf(ref procedures, level) => matches!(event, Event::CallBegan(call)
                if level.is_none_or(|level| level == call.level) && procedures.has(heap, &call)),
            Trigger::DataChanged(ref watched) => {
                matches!(event, Event::Mutated | Event::Assigned { .. }) && watched.is_changed()
            }
            Trigger::Printed => matches!(event, Event::Displayed(_) | Event::Finished { .. }),
            Trigger::Change => matches!(
                event,
                Event::Framed { .. }
                    | Event::Returned { .. }
                    | Event::Abandoned { .. }
                    | Event::Defined { .. }
                    | Event::Assigned { .. }
                    | Event::MadeProcedure
                    | Event::Mutated
            ),
            Trigger::Raised => matches!(event, Event::Raised(_)),
            Trigger::FormFinished => matches!(event, Event::Finished { .. }),
            Trigger::CheckBegan(wanted) => {
                matches!(event, Event::CheckBegan { number, .. } if number == wanted)
            }
            Trigger::CheckEnded(wanted) => {
                matches!(event, Event::CheckEnded { number, .. } if number == wanted)
            }
        }
    }
}

/// For each node, whether a run has yet to reach it, and whether the fast path must leave it alone.
#[derive(Default)]
pub(super) struct Unreached {
    pub nodes: Vec<bool>,
    pub holders: Vec<bool>,
}

/// The probe of a search. It turns away each of the frequent events by a single test, so a search
/// that finds nothing is about as fast as a plain run.
pub(super) struct Trap<'a> {
    triggers: &'a [Trigger],
    /// For each node, whether a trigger fires when it is reached.
    is_watched: Vec<bool>,
    /// For each node, whether it or any node inside it is watched.
    holds_watched: Vec<bool>,
    watches_frames: bool,
    watches_returns: bool,
    watches_depth: bool,
    watches_operators: bool,
    /// The program, if a node is to be watched only until it is reached, as for coverage.
    covered: Option<&'a Tree>,
    /// A probe that is told of what is printed, and of checks.
    listener: Option<&'a mut dyn Probe>,
    /// The indexes of the triggers that the latest tick fired.
    fired: Vec<usize>,
}

impl<'a> Trap<'a> {
    pub fn new(triggers: &'a [Trigger], tree: &Tree) -> Self {
        let mut trap = Trap {
            triggers,
            is_watched: vec![false; tree.nodes.len()],
            holds_watched: vec![],
            watches_frames: false,
            watches_returns: false,
            watches_depth: false,
            watches_operators: false,
            covered: None,
            listener: None,
            fired: vec![],
        };
        for trigger in triggers {
            match trigger {
                Trigger::Reached(node) => trap.is_watched[node.index()] = true,
                Trigger::ReachedAny(nodes) => {
                    nodes.iter().for_each(|node| trap.is_watched[node.index()] = true)
                }
                Trigger::Named { globals, calls, .. } => {
                    trap.watches_frames = true;
                    trap.watches_operators |= !globals.is_empty() || !calls.is_empty();
                }
                Trigger::Written(_) | Trigger::Framed(_) | Trigger::CallOf(..) => {
                    trap.watches_frames = true
                }
                Trigger::Ended(_) => trap.watches_returns = true,
                Trigger::CallOrReturn | Trigger::Change => {
                    trap.watches_frames = true;
                    trap.watches_returns = true;
                }
                Trigger::Unfolded(_) | Trigger::Plugged(_) => trap.watches_depth = true,
                Trigger::Assigned(_) | Trigger::Raised | Trigger::FormFinished => {}
                Trigger::CheckBegan(_) | Trigger::CheckEnded(_) => {}
                Trigger::DataChanged(_) | Trigger::Overwritten | Trigger::Printed => {}
            }
        }
        // A node's children come before it, so they are done by the time that it is.
        for (node, &is_watched) in tree.nodes.iter().zip(&trap.is_watched) {
            let has_watched_child =
                node.children.iter().any(|child| trap.holds_watched[child.index()]);
            trap.holds_watched.push(is_watched || has_watched_child);
        }
        trap
    }

    /// A trap that never fires, and strikes each node that is reached off `unreached`.
    pub fn covering(tree: &'a Tree, unreached: Unreached, listener: &'a mut dyn Probe) -> Self {
        let Unreached { nodes: is_watched, holders: holds_watched } = unreached;
        let (covered, listener) = (Some(tree), Some(listener));
        Trap { is_watched, holds_watched, covered, listener, ..Trap::new(&[], &Tree::default()) }
    }

    pub fn into_unreached(self) -> Unreached {
        Unreached { nodes: self.is_watched, holders: self.holds_watched }
    }

    /// Whether a trigger may fire at `node`, which is watched or holds a node that is.
    #[inline(never)]
    fn reach(&mut self, id: NodeId) -> bool {
        let Some(tree) = self.covered else { return self.is_watched[id.index()] };
        let node = &tree.nodes[id];
        // The fast path takes a small call whole, so it is held off until all the parts are reached.
        self.holds_watched[id.index()] = matches!(node.kind, Kind::Call | Kind::Operator(_))
            && node.children.iter().any(|child| self.holds_watched[child.index()]);
        self.is_watched[id.index()] = false;
        false
    }

    /// The indexes of the triggers that have fired since this was last asked.
    pub fn take_fired(&mut self) -> Vec<usize> {
        std::mem::take(&mut self.fired)
    }

    #[inline(never)]
    fn test(&mut self, event: Event, heap: &Heap) {
        if let Some(listener) = &mut self.listener {
            listener.notice(event, heap);
        }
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
            Event::Reached(node) => self.holds_watched[node.index()] && self.reach(node),
            Event::Framed { .. } | Event::CallBegan(_) => self.watches_frames,
            Event::MadeProcedure => self.watches_frames,
            Event::Mutated | Event::Displayed(_) => true,
            Event::Calling { .. } => self.watches_operators,
            Event::CallEnded { .. } => self.watches_returns,
            Event::Returned { .. } | Event::Abandoned { .. } => self.watches_returns,
            Event::Unfolded { .. } | Event::Plugged { .. } => self.watches_depth,
            Event::Defined { .. } | Event::Assigned { .. } | Event::Finished { .. } => true,
            Event::CheckBegan { .. } | Event::CheckEnded { .. } | Event::Raised(_) => true,
            Event::Step(_) | Event::Entered(_) | Event::Matched(_) | Event::Named(_) => false,
            Event::Produced { .. } => false,
        };
        if may_fire {
            self.test(event, heap);
        }
    }

    #[inline]
    fn wants_steps(&self) -> bool {
        false
    }

    #[inline]
    fn wants_operators(&self) -> bool {
        self.watches_operators
    }

    #[inline]
    fn follows_calls(&self) -> bool {
        self.watches_returns || self.watches_depth
    }

    /// Once a trigger has fired, the run must pause at the very next redex.
    #[inline]
    fn may_skip(&self, node: NodeId) -> bool {
        self.fired.is_empty() && !self.holds_watched[node.index()]
    }

    #[inline]
    fn may_skip_control(&self) -> bool {
        self.fired.is_empty() && !self.follows_calls()
    }

    #[inline]
    fn is_triggered(&self) -> bool {
        !self.fired.is_empty()
    }
}
