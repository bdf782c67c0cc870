//! Which variables of the global frame are drawn, and in what order.

use foldhash::HashSet;

use super::Builder;
use crate::machine::{FrameId, Location};
use crate::syntax::{GlobalId, Kind, NodeId};
use crate::view::frames::{Variable, variables};

/// Room is kept for globals that are not yet defined, unless a program has more globals than this.
const MOST_GLOBALS_AWAITED: usize = 24;
/// With more globals than this a program is large, and its diagram keeps to the current chain.
const MOST_GLOBALS: usize = 40;

impl Builder<'_> {
    /// The global variables, with those not yet defined. Procedures come first.
    pub fn globals(&self) -> Vec<Variable> {
        let mut variables = variables(self.machine, FrameId::GLOBAL);
        let tree = self.viewer.loaded.tree();
        let is_written = |id: GlobalId| {
            self.definition(id)
                .is_some_and(|node| !matches!(tree.nodes[node].kind, Kind::Record(_)))
        };
        let written: Vec<_> =
            (0..tree.globals.len() as u32).map(GlobalId).filter(|&id| is_written(id)).collect();
        if written.len() <= MOST_GLOBALS_AWAITED {
            for id in written {
                let location = Location::Global(id);
                if variables.iter().all(|variable| variable.location != location) {
                    variables.push(Variable { name: tree.globals[id].name, location });
                }
            }
        }
        // A structure's many procedures would crowd out what the program is about.
        variables.retain(|variable| match variable.location {
            Location::Global(id) => self.definition(id).is_none() || is_written(id),
            Location::Slot(..) => true,
        });
        variables.sort_by_key(|variable| {
            let Location::Global(id) = variable.location else { return (true, None) };
            let form = tree.globals[id].definition.map(|(_, form)| form);
            (self.defining_lambda(variable.location).is_none(), form)
        });
        variables
    }

    /// The top-level form that defines a global.
    fn definition(&self, global: GlobalId) -> Option<NodeId> {
        let tree = self.viewer.loaded.tree();
        let (_, form) = tree.globals[global].definition?;
        Some(tree.forms.get(form)?.node)
    }

    pub fn defining_lambda(&self, location: Location) -> Option<NodeId> {
        let Location::Global(global) = location else { return None };
        let nodes = &self.viewer.loaded.tree().nodes;
        let definition = &nodes[self.definition(global)?];
        let Kind::Define(_) = definition.kind else { return None };
        matches!(nodes[definition.body()].kind, Kind::Lambda { .. }).then(|| definition.body())
    }

    /// In a large program, the globals that the current chain's code names, or that have just changed.
    pub fn related_globals(&self, globals: &[Variable]) -> Option<HashSet<GlobalId>> {
        const MOST_NODES: usize = 5000;
        if globals.len() <= MOST_GLOBALS || self.tidying.shows_unrelated {
            return None;
        }
        let (machine, tree) = (self.machine, self.viewer.loaded.tree());
        let outer = machine.chain(machine.env()).filter(|&frame| frame != FrameId::GLOBAL).last();
        let form = tree.forms.get(machine.form()).or(tree.forms.last()).map(|form| form.node);
        let code =
            outer.and_then(|it| self.viewer.binder_of(machine.heap().frame(it).scope)).or(form);
        let nodes = code.into_iter().flat_map(|code| tree.descendants(code)).take(MOST_NODES);
        let mut related: HashSet<_> =
            nodes.filter_map(|node| tree.nodes[node].reference()?.global()).collect();
        for &Variable { name, location } in globals {
            if let Location::Global(id) = location
                && (self.last_step.changed.contains(&machine.place(location))
                    || self.tidying.pins_name(name.as_str())
                    || self.tidying.blanks_name(name.as_str()))
            {
                related.insert(id);
            }
        }
        Some(related)
    }
}
