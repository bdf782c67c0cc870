//! The chain of frames, and the path of a lookup along it.

use foldhash::HashSet;

use super::{LastStep, Viewer, Wording};
use crate::machine::{Frame, FrameId, Location, Machine, Value};
use crate::syntax::{GlobalId, ScopeKind, Symbol, Tree};

#[derive(Clone, Debug, serde::Serialize)]
pub struct FrameView {
    pub name: String,
    /// What made the frame: a keyword, or the name of a procedure.
    pub label: &'static str,
    pub bindings: Vec<Binding>,
    pub lookup: Option<Lookup>,
    pub is_new: bool,
    #[serde(skip)]
    pub is_global: bool,
}

/// How much a variable matters to the step at hand, from most to least.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relevance {
    /// The step looks the variable up, or the last step has changed it.
    InStep,
    /// An argument of the current call.
    Argument,
    InRedex,
    /// A procedure that the redex mentions by its own name, which says nearly all.
    CalledInRedex,
    /// A local variable that holds data, or a global one that the current code mentions.
    #[default]
    Data,
    Procedure,
    Shadowed,
    /// A global that the current code does not mention.
    Unrelated,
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
    /// The value in words, or `None` until the variable's definition has run.
    pub value: Option<String>,
    /// A shorter wording of the value, if it is a closure: `λ in E1`.
    #[serde(skip)]
    pub procedure_in_brief: Option<String>,
    /// The name of the procedure that the value is, if that is not this variable's.
    #[serde(skip)]
    pub procedure_name: Option<Symbol>,
    #[serde(skip)]
    pub relevance: Relevance,
    /// Whether the value is one of the procedures that a structure's definition makes.
    #[serde(skip)]
    pub is_generated: bool,
    pub is_shadowed: bool,
    pub is_changed: bool,
    pub is_found: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub name: Symbol,
    pub location: Location,
}

/// The globals that the program has defined, been given or assigned, in the order of the text.
pub(super) fn defined_globals(machine: &Machine) -> Vec<GlobalId> {
    let globals = &machine.program().tree.globals;
    let all = (0..machine.heap().global_count() as u32).map(GlobalId);
    let mut defined: Vec<_> = all.filter(|&id| is_defined(machine, id)).collect();
    defined.sort_by_key(|&id| globals[id].definition.map(|(_, form)| form));
    defined
}

pub(super) fn is_defined(machine: &Machine, id: GlobalId) -> bool {
    let program = machine.program();
    let global = &program.tree.globals[id];
    let value = machine.heap().global(id);
    if value == Value::Unassigned {
        return false;
    }
    if global.definition.is_some_and(|(_, form)| form < machine.form()) {
        return true;
    }
    // A built-in that still has its own name would only crowd the global frame.
    let is_untouched =
        matches!(value, Value::Builtin(builtin, _) if program.builtin(builtin).name == global.name);
    !is_untouched && (global.assigned || program.is_given(global.name))
}

pub(super) fn name_of_procedure(machine: &Machine, value: Value) -> Option<Symbol> {
    let Value::Closure(id) = value else { return None };
    machine.inspector().procedure_name(id)
}

/// The frames from `start` outward, the outermost included.
fn frames_from(machine: &Machine, start: FrameId) -> impl Iterator<Item = FrameId> {
    // The frame of a program's parameters takes the place of the global one.
    let global = (machine.outermost() == FrameId::GLOBAL).then_some(FrameId::GLOBAL);
    machine.chain(start).chain(global)
}

/// The variables of a frame, in order.
pub(super) fn variables(machine: &Machine, frame: FrameId) -> Vec<Variable> {
    let tree = &machine.program().tree;
    if frame == FrameId::GLOBAL {
        let variable =
            |id: GlobalId| Variable { name: tree.globals[id].name, location: Location::Global(id) };
        return defined_globals(machine).into_iter().map(variable).collect();
    }
    let scope = machine.heap().frame(frame).scope;
    let has_value =
        |slot: usize| machine.load(Location::Slot(frame, slot as u32)) != Value::Unassigned;
    let mut shown = vec![];
    for (&id, slot) in tree.scopes[scope].variables.iter().zip(0..) {
        let name = tree.symbol_of(id);
        // An inner definition hides the parameter of the same name, once that definition has run.
        let has_given_way =
            tree.variables[id].overridden && tree.slot_named(scope, name).is_some_and(has_value);
        if !has_given_way {
            shown.push(Variable { name, location: Location::Slot(frame, slot) });
        }
    }
    shown
}

impl Viewer {
    /// The name of a frame, or of the nearest one above it that is not hidden.
    pub fn frame_name(&self, machine: &Machine, frame: FrameId) -> String {
        let visible = machine.chain(frame).next();
        match visible.map(|frame| machine.heap().frame(frame).number) {
            None | Some(Frame::UNNUMBERED) => self.loaded.language.traits().outermost_frame.into(),
            Some(number) => format!("E{number}"),
        }
    }

    pub(super) fn frame_label(&self, machine: &Machine, frame: FrameId) -> &'static str {
        if frame == FrameId::GLOBAL {
            return "global";
        }
        let scope = machine.scope_of_frame(frame);
        match scope.label.as_str() {
            Tree::NO_LABEL if scope.kind == ScopeKind::Procedure => "λ",
            label => label,
        }
    }

    /// The alias under which a global is shown while a later global of the same name hides it.
    pub(super) fn alias_of(&self, machine: &Machine, location: Location) -> Option<&str> {
        let Location::Global(id) = location else { return None };
        let alias = self.names.alias(id)?;
        machine.is_hidden(id).then_some(alias)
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
        // The chain of a call that is waiting has no part in the lookup.
        let sought = if start == machine.env() { machine.sought() } else { None };
        // A built-in is found in the global frame, though that frame's view does not list it.
        let ends_in_global = sought.is_some_and(|at| {
            at.frame() == FrameId::GLOBAL && machine.load(at) != Value::Unassigned
        });

        let mut is_searching = sought.is_some();
        let mut inner_names = HashSet::default();
        let mut views = vec![];
        for frame in frames_from(machine, start).take(most) {
            let variables = variables(machine, frame);
            let binding = |&Variable { name, location }: &Variable| {
                let alias = self.alias_of(machine, location);
                let value = machine.load(location);
                Binding {
                    name: alias.unwrap_or(name.as_str()).into(),
                    value: (value != Value::Unassigned).then(|| self.word(machine, value, wording)),
                    procedure_in_brief: self.procedure_in_brief(machine, value),
                    procedure_name: name_of_procedure(machine, value).filter(|&its| its != name),
                    relevance: Relevance::default(),
                    is_generated: matches!(value, Value::Builtin(id, _) if machine.program().builtin(id).name == name),
                    is_shadowed: alias.is_none() && inner_names.contains(&name),
                    is_changed: last_step.changed.contains(&machine.place(location)),
                    is_found: sought == Some(location),
                }
            };
            let bindings: Vec<_> = variables.iter().map(binding).collect();
            inner_names.extend(variables.iter().map(|variable| variable.name));

            let is_global = frame == FrameId::GLOBAL;
            let is_found =
                (is_global && ends_in_global) || bindings.iter().any(|binding| binding.is_found);
            let lookup = if is_found { Lookup::Found } else { Lookup::Missed };
            views.push(FrameView {
                name: self.frame_name(machine, frame),
                label: self.frame_label(machine, frame),
                bindings,
                lookup: is_searching.then_some(lookup),
                is_global,
                is_new: !is_global
                    && last_step.new_frames.contains(&machine.heap().frame(frame).number),
            });
            is_searching &= !is_found;
        }
        views
    }

    /// The name and the value of the `index`th binding along a chain.
    pub fn binding_at(
        &self,
        machine: &Machine,
        start: FrameId,
        index: usize,
    ) -> Option<(Symbol, Value)> {
        let mut all = frames_from(machine, start).flat_map(|frame| variables(machine, frame));
        let Variable { name, location } = all.nth(index)?;
        Some((name, machine.load(location)))
    }
}
