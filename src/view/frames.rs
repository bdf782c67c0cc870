//! The chain of frames, and the path of a lookup along it.

use std::collections::HashSet;

use super::{LastStep, Viewer, read_back};
use crate::machine::*;
use crate::syntax::{GlobalId, Kind, NodeId, ScopeKind, Symbol, text};

#[derive(Clone, Debug, serde::Serialize)]
pub struct FrameView {
    pub name: String,
    /// What made it: a keyword, or the name of a procedure.
    pub label: &'static str,
    pub bindings: Vec<Binding>,
    pub lookup: Option<Lookup>,
    pub is_new: bool,
}

/// A frame's part in the lookup or assignment that is about to happen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Lookup {
    Missed,
    Found,
}

#[derive(Clone, Debug, serde::Serialize)]
pub struct Binding {
    pub name: String,
    /// Absent until the variable's definition has run.
    pub value: Option<String>,
    pub is_shadowed: bool,
    pub is_changed: bool,
    pub is_found: bool,
}

/// How values are put into words, and after how many characters they are cut.
#[derive(Clone, Copy)]
pub enum Wording {
    /// As the language writes them.
    Written(usize),
    /// With each procedure's parameters and frame.
    Described(usize),
}

/// The globals that the program has defined, been given or assigned, in the order of the text.
pub(super) fn defined_globals(machine: &Machine) -> Vec<GlobalId> {
    let (program, heap) = (machine.program(), machine.heap());
    let all = (0..).map(GlobalId).zip(&program.tree.globals).take(heap.global_count());
    let defined = all.filter(|&(id, global)| match heap.global(id) {
        Value::Unassigned => false,
        _ if global.definition.is_some_and(|(_, form)| form < machine.form()) => true,
        Value::Builtin(builtin) if program.builtin(builtin).name == global.name => false,
        _ => global.assigned || program.given.iter().any(|(name, _)| *name == global.name),
    });
    let mut ranked: Vec<_> =
        defined.map(|(id, global)| (global.definition.map(|(_, form)| form), id)).collect();
    ranked.sort_unstable();
    ranked.into_iter().map(|(_, id)| id).collect()
}

/// Where the variable that the next step reads or assigns is.
pub(super) fn sought(machine: &Machine) -> Option<Location> {
    let redex = machine.redex()?;
    let is_search = matches!(
        redex.rule,
        Rule::LookUp | Rule::Recall | Rule::Resume | Rule::Unbound | Rule::Assign
    );
    let reference = machine.program().tree.nodes[redex.node].reference().filter(|_| is_search)?;
    Some(machine.locate(reference.address, machine.env()))
}

impl Viewer {
    /// The name of a frame, or of the nearest one above it that is not hidden.
    pub fn frame_name(&self, machine: &Machine, frame: FrameId) -> String {
        match machine.chain(frame).next().map_or(0, |frame| machine.heap().frame(frame).number) {
            0 => self.loaded.language.traits().outermost_frame.into(),
            number => format!("E{number}"),
        }
    }

    pub(super) fn frame_label(&self, machine: &Machine, frame: FrameId) -> &'static str {
        if frame == FrameId::GLOBAL {
            return "global";
        }
        let scope = &machine.program().tree.scopes[machine.heap().frame(frame).scope];
        if scope.kind == ScopeKind::Procedure && scope.label.as_str().is_empty() {
            "λ"
        } else {
            scope.label.as_str()
        }
    }

    /// The name under which a global is shown while a later one has taken its own.
    pub(super) fn alias_of(&self, machine: &Machine, location: Location) -> Option<&str> {
        let Location::Global(id) = location else { return None };
        let name = machine.program().tree.globals[id].name;
        self.names.alias(id).filter(|_| machine.visible_global(name) != Some(id))
    }

    /// The frames from `start` outward, the outermost included.
    pub(super) fn frames_from(machine: &Machine, start: FrameId) -> impl Iterator<Item = FrameId> {
        let global = (machine.outermost() == FrameId::GLOBAL).then_some(FrameId::GLOBAL);
        machine.chain(start).chain(global)
    }

    /// The variables of a frame, in order, without those that have lost their name for good.
    pub(super) fn variables(&self, machine: &Machine, frame: FrameId) -> Vec<(Symbol, Location)> {
        let tree = &machine.program().tree;
        if frame == FrameId::GLOBAL {
            return defined_globals(machine)
                .into_iter()
                .map(|id| (tree.globals[id].name, Location::Global(id)))
                .collect();
        }
        let scope = machine.heap().frame(frame).scope;
        let has_value =
            |slot: usize| machine.load(Location::Slot(frame, slot as u32)) != Value::Unassigned;
        let slots = tree.scopes[scope].variables.iter().map(|&id| &tree.variables[id]).zip(0..);
        let shown = slots.filter(|(variable, _)| {
            !variable.overridden
                || !tree.slot_named(scope, variable.name.symbol).is_some_and(has_value)
        });
        shown.map(|(variable, slot)| (variable.name.symbol, Location::Slot(frame, slot))).collect()
    }

    /// At most `most` frames of the chain that starts at `start`.
    pub fn chain(
        &self,
        machine: &Machine,
        start: FrameId,
        most: usize,
        wording: Wording,
        last_step: &LastStep,
    ) -> Vec<FrameView> {
        let sought = sought(machine).filter(|_| start == machine.env());
        let (mut is_searching, mut seen) = (sought.is_some(), HashSet::new());
        let view = |frame: FrameId| {
            let variables = self.variables(machine, frame);
            let binding = |&(name, location): &(Symbol, Location)| {
                let hidden = self.alias_of(machine, location);
                let value =
                    Some(machine.load(location)).filter(|&value| value != Value::Unassigned);
                Binding {
                    name: hidden.unwrap_or(name.as_str()).into(),
                    value: value.map(|value| self.word(machine, value, wording)),
                    is_shadowed: hidden.is_none() && seen.contains(&name),
                    is_changed: last_step.changed.contains(&machine.place(location)),
                    is_found: sought == Some(location),
                }
            };
            let bindings: Vec<_> = variables.iter().map(binding).collect();
            seen.extend(variables.iter().map(|&(name, _)| name));
            let is_found = bindings.iter().any(|binding| binding.is_found)
                || frame == FrameId::GLOBAL
                    && sought.is_some_and(|at| {
                        matches!(at, Location::Global(_)) && machine.load(at) != Value::Unassigned
                    });
            let lookup =
                is_searching.then_some(if is_found { Lookup::Found } else { Lookup::Missed });
            is_searching &= !is_found;
            let is_new = frame != FrameId::GLOBAL
                && last_step.new_frames.contains(&machine.heap().frame(frame).number);
            FrameView {
                name: self.frame_name(machine, frame),
                label: self.frame_label(machine, frame),
                bindings,
                lookup,
                is_new,
            }
        };
        Self::frames_from(machine, start).take(most).map(view).collect()
    }

    /// The name and the whole value of the `index`th binding along a chain.
    pub fn binding_in_full(
        &self,
        machine: &Machine,
        start: FrameId,
        index: usize,
    ) -> Option<(String, String)> {
        const LONGEST: usize = 100_000;
        let (name, location) = Self::frames_from(machine, start)
            .flat_map(|frame| self.variables(machine, frame))
            .nth(index)?;
        let tree = self.loaded.tree();
        let text = match machine.load(location) {
            Value::Unassigned => "not yet defined".into(),
            value @ Value::Closure(id) => {
                let source = tree.sources.text(tree.nodes[machine.heap().closure(id).lambda].span);
                format!(
                    "{}\n\n{}",
                    self.word(machine, value, Wording::Described(LONGEST)),
                    text::cut(source, LONGEST)
                )
            }
            value => self.word(machine, value, Wording::Described(LONGEST)),
        };
        Some((name.to_string(), text))
    }

    pub fn word(&self, machine: &Machine, value: Value, wording: Wording) -> String {
        let (tree, inspector) = (&machine.program().tree, machine.inspector());
        let is_static = machine.program().scoping == Scoping::Static;
        let place = |env| {
            if is_static { format!(" in {}", self.frame_name(machine, env)) } else { String::new() }
        };
        match (value, wording) {
            (Value::Thunk(node, _), Wording::Written(limit)) => {
                text::one_line(tree.sources.text(tree.nodes[node].span), limit)
            }
            (Value::Thunk(node, env), Wording::Described(_)) => {
                let expression = read_back::brief(self, machine, Model::Env, |reading| {
                    reading.closed(node, env)
                });
                format!("{expression} unevaluated{}", place(env))
            }
            (Value::Closure(id), Wording::Described(_)) => {
                let Closure { lambda, env, .. } = *inspector.heap.closure(id);
                format!("λ ({}){}", self.parameters(lambda), place(env))
            }
            (Value::Builtin(id), Wording::Described(_)) => {
                format!("built-in {}", machine.program().builtin(id).name)
            }
            (Value::Void, Wording::Described(_)) => self.void_text(machine),
            (_, Wording::Written(limit) | Wording::Described(limit)) => {
                inspector.write(value, limit)
            }
        }
    }

    pub(super) fn parameters(&self, lambda: NodeId) -> String {
        let tree = self.loaded.tree();
        let Some(scope) = tree
            .scope_of(lambda)
            .filter(|_| matches!(tree.nodes[lambda].kind, Kind::Lambda { .. }))
        else {
            return String::new();
        };
        let mut names: Vec<_> = scope.variables[..scope.parameters]
            .iter()
            .map(|&id| tree.symbol_of(id).as_str())
            .collect();
        if scope.has_rest {
            names.insert(names.len() - 1, ".");
        }
        names.join(" ")
    }
}
