//! Finding, defining and assigning variables.

use super::*;
use crate::syntax::{Address, GlobalId, Kind, NodeId, Reference, ScopeKind, Symbol, VariableId};

/// Where a variable is stored at this moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    Global(GlobalId),
    Slot(FrameId, u32),
}

impl Machine {
    /// `frame` and its ancestors, short of the global frame, hidden ones included.
    pub fn ancestry(&self, frame: FrameId) -> impl Iterator<Item = FrameId> {
        let local = |frame: FrameId| (frame != FrameId::GLOBAL).then_some(frame);
        std::iter::successors(local(frame), move |&frame| local(self.heap.frame(frame).parent))
    }

    /// The frames of the chain that starts at `frame`, as the user knows them.
    pub fn chain(&self, frame: FrameId) -> impl Iterator<Item = FrameId> {
        let scopes = &self.program.tree.scopes;
        self.ancestry(frame).filter(|&frame| !scopes[self.heap.frame(frame).scope].is_hidden())
    }

    pub fn visible(&self, frame: FrameId) -> FrameId {
        self.chain(frame).next().unwrap_or(FrameId::GLOBAL)
    }

    /// The frame of the procedure call that `frame` is part of.
    pub fn call_frame(&self, frame: FrameId) -> Option<FrameId> {
        let scopes = &self.program.tree.scopes;
        let is_call =
            |&frame: &FrameId| scopes[self.heap.frame(frame).scope].kind == ScopeKind::Procedure;
        self.ancestry(frame).find(is_call)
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

    #[inline(always)]
    pub fn locate(&self, address: Address, mut frame: FrameId) -> Location {
        match address {
            Address::Local { depth, slot, .. } => {
                for _ in 0..depth {
                    frame = self.heap.frame(frame).parent;
                }
                Location::Slot(frame, slot)
            }
            Address::Hidden(slot) => Location::Slot(frame, slot),
            Address::Global(global) => Location::Global(global),
            Address::Search(global) => {
                let name = self.program.tree.globals[global].name;
                self.search(name, frame).unwrap_or(Location::Global(global))
            }
            Address::Unresolved => Location::Slot(frame, 0),
        }
    }

    /// The nearest variable of this name, from `frame` outward.
    pub fn search(&self, name: Symbol, frame: FrameId) -> Option<Location> {
        let tree = &self.program.tree;
        let local = self.ancestry(frame).find_map(|frame| {
            self.heap.charge(1);
            let slot = tree.slot_named(self.heap.frame(frame).scope, name)?;
            Some(Location::Slot(frame, slot as u32))
        });
        local.or_else(|| self.global_seen_from(name, frame).map(Location::Global))
    }

    /// Of several globals with one name, static scope sees the one in force where the code of
    /// `frame` was written.
    fn global_seen_from(&self, name: Symbol, frame: FrameId) -> Option<GlobalId> {
        let tree = &self.program.tree;
        if self.program.scoping == Scoping::Dynamic || tree.globals_named(name).nth(1).is_none() {
            return self.visible_global(name);
        }
        let form = self
            .ancestry(frame)
            .find_map(|frame| tree.scopes[self.heap.frame(frame).scope].form)
            .unwrap_or(self.now.form);
        let is_seen = |&id: &GlobalId| {
            tree.globals[id].visible_from <= form && self.heap.global(id) != Value::Unassigned
        };
        tree.globals_named(name).filter(is_seen).last().or_else(|| self.visible_global(name))
    }

    /// The latest global of this name that has a value.
    pub fn visible_global(&self, name: Symbol) -> Option<GlobalId> {
        let has_value = |&global: &GlobalId| self.heap.global(global) != Value::Unassigned;
        self.program.tree.globals_named(name).filter(has_value).last()
    }

    #[inline]
    pub fn load(&self, location: Location) -> Value {
        match location {
            Location::Global(global) => self.heap.global(global),
            Location::Slot(frame, slot) => {
                self.heap.cell(self.heap.frame(frame).slots.start + slot)
            }
        }
    }

    pub fn place(&self, location: Location) -> Place {
        match location {
            Location::Global(global) => Place::Global(global),
            Location::Slot(frame, slot) => {
                Place::Slot { frame_number: self.heap.frame(frame).number, slot }
            }
        }
    }

    pub(super) fn store_at(&mut self, location: Location, value: Value) {
        match location {
            Location::Global(global) => self.heap.globals.set(global.index(), value),
            Location::Slot(frame, slot) => {
                let cell = self.heap.frame(frame).slots.start + slot;
                self.heap.cells.set(cell as usize, value);
            }
        }
    }

    /// A variable's value, and the rule by which it is fetched if that is a step of either model.
    #[inline(always)]
    pub(super) fn look_up(
        &self,
        program: &Program,
        reference: &Reference,
        is_operator: bool,
    ) -> (Value, Option<Rule>) {
        let location = self.locate(reference.address, self.now.env);
        let value = self.load(location);
        let rule = match (reference.address, value) {
            (Address::Hidden(_), _) => return (value, None),
            (_, Value::Unassigned) => Rule::Unbound,
            (_, Value::Thunk(..)) => Rule::Resume,
            (Address::Local { lifted: false, .. }, _) => Rule::LookUp,
            _ => {
                let is_own_name = self.is_name_of(program, location, value);
                if is_operator && value.is_procedure() && matches!(location, Location::Global(_)) {
                    return (value, (!is_own_name).then_some(Rule::Unalias));
                }
                if is_own_name { Rule::LookUp } else { Rule::Recall }
            }
        };
        (value, Some(rule))
    }

    /// Whether substitution writes `value`, which is at `location`, as that variable's name.
    #[inline(always)]
    pub fn is_name_of(&self, program: &Program, location: Location, value: Value) -> bool {
        match (value, location) {
            (Value::Builtin(builtin), Location::Global(id)) => {
                let global = &program.tree.globals[id];
                global.name == program.builtin(builtin).name
                    && !global.assigned
                    && self.now.defining != Some(id)
            }
            (Value::Closure(closure), _) => {
                self.heap.closure(closure).owner == self.owner_at(location)
            }
            _ => false,
        }
    }

    /// The variable at `location`, as the owner of a procedure.
    #[inline(always)]
    pub fn owner_at(&self, location: Location) -> Owner {
        match location {
            Location::Global(global) => Owner::Global(global),
            Location::Slot(frame, slot) => {
                Owner::Local(self.variable_at(frame, slot), self.heap.frame(frame).number)
            }
        }
    }

    pub fn variable_at(&self, frame: FrameId, slot: u32) -> VariableId {
        self.program.tree.scopes[self.heap.frame(frame).scope].variables[slot as usize]
    }

    /// Lets an unnamed procedure at `location` go by that variable's name, if it will keep it.
    pub(super) fn adopt(&mut self, location: Location) {
        let Value::Closure(closure) = self.load(location) else { return };
        let (tree, owner) = (&self.program.tree, self.owner_at(location));
        let is_stable = match owner {
            Owner::Global(global) => !tree.globals[global].assigned,
            Owner::Local(id, _) => !tree.variables[id].assigned && !tree.variables[id].overridden,
            Owner::None => false,
        };
        if is_stable && self.heap.closure(closure).owner == Owner::None {
            self.set_owner(closure, owner);
        }
    }

    /// Stops the procedure at `location` from going by that variable's name.
    pub(super) fn disown(&mut self, location: Location) {
        if let Value::Closure(closure) = self.load(location)
            && self.heap.closure(closure).owner == self.owner_at(location)
        {
            self.set_owner(closure, Owner::None);
        }
    }

    fn set_owner(&mut self, id: ClosureId, owner: Owner) {
        self.heap.closures.set(id.index(), Closure { owner, ..*self.heap.closure(id) });
    }

    pub(super) fn define(&mut self, target: &Reference, value: Value, probe: &mut impl Probe) {
        let location = self.locate(target.address, self.now.env);
        self.store_at(location, value);
        self.adopt(location);
        let (place, name) = (self.place(location), target.name.symbol);
        probe.notice(Event::Defined { place, name, value }, &self.heap);
    }

    pub(super) fn assign(&mut self, target: &Reference, probe: &mut impl Probe) -> Outcome<()> {
        let location = self.locate(target.address, self.now.env);
        if self.load(location) == Value::Unassigned {
            return Err(self.no_value(target));
        }
        // Only a form added later, as the REPL adds them, can assign a procedure's own name.
        self.disown(location);
        self.store_at(location, self.top());
        let (place, name) = (self.place(location), target.name.symbol);
        probe.notice(Event::Assigned { place, name }, &self.heap);
        Ok(())
    }

    /// The error for a variable that has no value.
    #[cold]
    pub(super) fn no_value(&self, reference: &Reference) -> Fault {
        let (program, name) = (&self.program, reference.name.symbol);
        let Location::Global(global) = self.locate(reference.address, self.now.env) else {
            return fault(format!("{name} is used before its definition"));
        };
        let unbound = fault(format!("Unbound variable: {name}"));
        if let Some((_, form)) = program.tree.globals[global].definition {
            let node = &program.tree.nodes[program.tree.forms[form].node];
            let line = program.tree.sources.position(node.span).line;
            let what = if matches!(node.kind, Kind::Record(_)) { "its type" } else { "it" };
            return unbound
                .help(format!("{what} is used before its definition on line {line}"))
                .into();
        }
        let names = self.names_in_scope(self.now.env);
        let unbound = unbound.suggesting(name.as_str(), names);
        program.notation.lacks(&program.tree, name).unwrap_or(unbound).into()
    }

    /// The names that have a meaning in `frame`, nearest first.
    pub fn names_in_scope(&self, frame: FrameId) -> Vec<&'static str> {
        const FRAMES_SEARCHED: usize = 1000;
        let tree = &self.program.tree;
        let scopes = self.chain(frame).take(FRAMES_SEARCHED).map(|id| self.heap.frame(id).scope);
        let locals = scopes.flat_map(|id| &tree.scopes[id].variables).map(|&v| tree.symbol_of(v));
        let globals = tree.globals.iter().filter(|g| g.definition.is_some()).map(|g| g.name);
        let mut predefined: Vec<_> = self.program.predefined.keys().map(|s| s.as_str()).collect();
        predefined.sort_unstable();
        locals.chain(globals).map(Symbol::as_str).chain(predefined).collect()
    }
}
