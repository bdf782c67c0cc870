//! Environments: chains of frames, and where in them a variable is.
//!
//! Under static scope the resolver has given each local variable an address: a number of frames to
//! go out, and a slot. Under dynamic scope, and for the debugger's expressions, the frames are
//! searched by name. Either way the chain ends at the global frame, which is not in the heap.
//!
//! Some frames are *hidden*: they serve a rewrite rule or a form such as `for`, and no user sees them.

use super::{
    Cells, Frame, FrameId, Holder, Location, Machine, Outcome, Place, Scoping, Value, broken,
};
use crate::syntax::{
    Address, GlobalId, IterationId, Kind, NodeId, Qualified, Reference, Scope, ScopeKind, Symbol,
    TopLevel, VariableId,
};

/// The turns of a loop over sequences that are still to come.
pub struct Remainder {
    pub node: NodeId,
    pub iteration: IterationId,
    pub env: FrameId,
    pub sequences: Cells,
}

/// Chains of frames.
impl Machine {
    pub fn scope_of_frame(&self, frame: FrameId) -> &Scope {
        &self.program.tree.scopes[self.heap.frame(frame).scope]
    }

    /// `frame` and its ancestors, short of the global frame, hidden ones included.
    pub fn ancestry(&self, frame: FrameId) -> impl Iterator<Item = FrameId> {
        let if_local = |frame: FrameId| (frame != FrameId::GLOBAL).then_some(frame);
        std::iter::successors(if_local(frame), move |&frame| {
            if_local(self.heap.frame(frame).parent)
        })
    }

    /// The frame that lies `depth` links out from `frame`.
    #[inline(always)]
    pub(super) fn ancestor(&self, mut frame: FrameId, depth: u32) -> FrameId {
        for _ in 0..depth {
            frame = self.heap.frame(frame).parent;
        }
        frame
    }

    /// The frames of the ancestry that the user can see.
    pub fn chain(&self, frame: FrameId) -> impl Iterator<Item = FrameId> {
        self.ancestry(frame).filter(|&frame| !self.scope_of_frame(frame).is_hidden())
    }

    /// `frame`, or its nearest ancestor that is not hidden.
    pub fn visible(&self, frame: FrameId) -> FrameId {
        self.chain(frame).next().unwrap_or(FrameId::GLOBAL)
    }

    /// The frame of the procedure call that `frame` is part of.
    pub fn call_frame(&self, frame: FrameId) -> Option<FrameId> {
        self.ancestry(frame).find(|&frame| self.scope_of_frame(frame).kind == ScopeKind::Procedure)
    }

    /// What remains of the loop whose hidden frame lies `depth` links out from `frame`.
    pub fn remainder_of_loop(&self, frame: FrameId, depth: u32) -> Option<Remainder> {
        let &Frame { site, parent, slots, .. } = self.heap.frame(self.ancestor(frame, depth));
        let Kind::For(iteration) = self.program.tree.nodes[site].kind else { return None };
        let len = self.program.tree.iterations[iteration].sequences as u32;
        let sequences = Cells { start: slots.start + slots.len - len, len };
        Some(Remainder { node: site, iteration, env: parent, sequences })
    }

    /// `node`, or the user's call that led to it if it is part of a rewrite rule.
    #[inline]
    pub fn site(&self, node: NodeId, env: FrameId) -> NodeId {
        if self.program.is_library(node) && env != FrameId::GLOBAL {
            self.heap.frame(env).site
        } else {
            node
        }
    }
}

/// Finding variables.
impl Machine {
    /// Where an address leads from `frame`, or `None` for a name that was never resolved.
    #[inline(always)]
    pub fn locate(&self, address: Address, frame: FrameId) -> Option<Location> {
        match address {
            Address::Local { depth, slot, .. } => {
                Some(Location::Slot(self.ancestor(frame, depth), slot))
            }
            Address::Hidden(slot) => Some(Location::Slot(frame, slot)),
            Address::Global(global) => Some(Location::Global(global)),
            Address::Search(global) => {
                let name = self.program.tree.globals[global].name;
                // A name that nothing binds ends up at its global, which has no value.
                Some(self.search(name, frame).unwrap_or(Location::Global(global)))
            }
            Address::Unresolved => None,
        }
    }

    #[inline(always)]
    pub(super) fn locate_here(&self, reference: &Reference) -> Outcome<Location> {
        let location = self.locate(reference.address, self.registers.env);
        location.ok_or_else(|| broken("a name was never resolved"))
    }

    /// The nearest variable of this name, from `frame` outward.
    pub fn search(&self, name: Symbol, frame: FrameId) -> Option<Location> {
        for frame in self.ancestry(frame) {
            // A chain can be a million frames long, and the debugger must still answer key presses.
            self.heap.charge(1);
            if let Some(slot) = self.program.tree.slot_named(self.heap.frame(frame).scope, name) {
                return Some(Location::Slot(frame, slot as u32));
            }
        }
        self.global_seen_from(name, frame).map(Location::Global)
    }

    /// The global that `name` means in `frame`. Of several with one name, static scope sees the one
    /// that was in force where the code of `frame` was written.
    fn global_seen_from(&self, name: Symbol, frame: FrameId) -> Option<GlobalId> {
        let tree = &self.program.tree;
        let has_namesakes = tree.globals_named(name).nth(1).is_some();
        let is_plain = !has_namesakes && tree.modules.links.is_empty();
        if is_plain || (has_namesakes && self.program.scoping == Scoping::Dynamic) {
            return self.visible_global(name);
        }
        let form = self.form_of(frame);
        if let Some(&TopLevel { namespace, .. }) = tree.forms.get(form).or(tree.forms.last())
            && let Some(&global) = tree.modules.links.get(&Qualified { namespace, name })
        {
            return self.has_value(global).then_some(global);
        }
        let is_seen = |&id: &GlobalId| tree.globals[id].visible_from <= form && self.has_value(id);
        tree.globals_named(name).filter(is_seen).last().or_else(|| self.visible_global(name))
    }

    /// The top-level form that holds the code of `frame`.
    pub fn form_of(&self, frame: FrameId) -> usize {
        let written_in = self.ancestry(frame).find_map(|frame| self.scope_of_frame(frame).form);
        written_in.unwrap_or(self.registers.form)
    }

    /// The latest global of this name that has a value.
    pub fn visible_global(&self, name: Symbol) -> Option<GlobalId> {
        self.program.tree.globals_named(name).filter(|&id| self.has_value(id)).last()
    }

    /// Whether a global is hidden, as a first `val x` is by a second in ML.
    pub fn is_hidden(&self, id: GlobalId) -> bool {
        let globals = &self.program.tree.globals;
        let mut later = std::iter::successors(globals[id].successor, |&it| globals[it].successor);
        globals[id].is_hidden || later.any(|it| self.has_value(it))
    }

    fn has_value(&self, global: GlobalId) -> bool {
        self.heap.global(global) != Value::Unassigned
    }

    /// The names that have a meaning in `frame`, nearest first.
    pub fn names_in_scope(&self, frame: FrameId) -> Vec<&'static str> {
        const FRAMES_SEARCHED: usize = 1000;
        let tree = &self.program.tree;
        let mut names = vec![];
        for frame in self.chain(frame).take(FRAMES_SEARCHED) {
            let variables = &self.scope_of_frame(frame).variables;
            names.extend(variables.iter().map(|&variable| tree.symbol_of(variable).as_str()));
        }
        let defined = tree.globals.iter().filter(|global| global.definition.is_some());
        names.extend(defined.map(|global| global.name.as_str()));

        // A hash table has no order of its own, and suggestions must not vary from run to run.
        let mut predefined: Vec<_> =
            self.program.predefined.keys().map(|name| name.as_str()).collect();
        predefined.sort_unstable();
        names.extend(predefined);
        names
    }
}

/// Reading and writing variables.
impl Machine {
    #[inline(always)]
    pub fn load(&self, location: Location) -> Value {
        match location {
            Location::Global(global) => self.heap.global(global),
            Location::Slot(frame, slot) => {
                self.heap.cell(self.heap.frame(frame).slots.start + slot)
            }
        }
    }

    #[inline]
    pub(super) fn store(&mut self, location: Location, value: Value) {
        match location {
            Location::Global(global) => {
                self.heap.note_write(Holder::Global(global), value);
                self.heap.globals.set(global.index(), value)
            }
            Location::Slot(frame, slot) => {
                let cell = self.heap.frame(frame).slots.start + slot;
                self.heap.note_write(Holder::Cell(cell), value);
                self.heap.cells.set(cell as usize, value);
            }
        }
    }

    #[inline]
    pub fn place(&self, location: Location) -> Place {
        match location {
            Location::Global(global) => Place::Global(global),
            Location::Slot(frame, slot) => {
                Place::Slot { frame_number: self.heap.frame(frame).number, slot }
            }
        }
    }

    pub fn variable_at(&self, frame: FrameId, slot: u32) -> VariableId {
        self.scope_of_frame(frame).variables[slot as usize]
    }
}
