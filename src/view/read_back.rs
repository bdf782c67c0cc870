//! Expressions as they stand now. Substitution is a reading of the machine's state: a variable
//! reads as its value, or as the name under which it was lifted.

use std::collections::{HashMap, HashSet};

use super::Viewer;
use crate::lang::{Form, Printer, Term, Text};
use crate::machine::{FrameId, Location, Machine, Model, Owner, Value};
use crate::syntax::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Every definition, and terms of up to 10,000 characters whole.
    Full,
    /// What is near the redex, and the definitions that the source does not show.
    Screen,
}

impl Detail {
    /// Roughly the characters that a term may take, and that any one part of it may.
    pub(super) fn room(self) -> (isize, isize) {
        match self {
            Detail::Full => (11_000, 11_000),
            Detail::Screen => (1500, 700),
        }
    }
}

pub(super) struct Board {
    pub definitions: Vec<Term>,
    pub term: Term,
    /// Whether the term's outer context was left out.
    pub is_cut: bool,
    pub renamed: Vec<(VariableId, String)>,
    pub mentions: Vec<Mention>,
}

/// Something that a term names and that must therefore be defined.
#[derive(Clone, Copy)]
pub(super) enum Mention {
    Global(GlobalId),
    Lifted(Owner, Value),
    Builtin(BuiltinId),
}

pub(super) struct ReadBack<'a> {
    pub viewer: &'a Viewer,
    pub machine: &'a Machine,
    pub tree: &'a Tree,
    pub model: Model,
    pub room: isize,
    /// The frame of the expression in which values are being written.
    pub frame: FrameId,
    pub mentions: Vec<Mention>,
    /// The names of the scopes entered since the frame that is being read from.
    scopes: Vec<Vec<Text>>,
    /// The binders around the present place that could capture, with their serial numbers.
    watched: Vec<(&'static str, usize)>,
    watched_so_far: Vec<VariableId>,
    captors: Vec<usize>,
    renames: HashMap<usize, String>,
}

/// Reads the whole state. If a binder turns out to capture, reads it again with that one renamed.
pub(super) fn board(
    viewer: &Viewer,
    machine: &Machine,
    model: Model,
    detail: Detail,
    produced: Option<usize>,
) -> Board {
    ReadBack::avoiding_capture(viewer, machine, model, |reading| {
        let (term, pending, is_cut) = reading.current_term(detail, produced);
        let mut definitions =
            if model == Model::Subst { reading.definitions(detail) } else { vec![] };
        definitions.extend(pending);
        let mut renamed: Vec<_> =
            reading.renames.iter().map(|(&serial, name)| (serial, name.clone())).collect();
        renamed.sort();
        let renamed = renamed
            .into_iter()
            .filter_map(|(serial, name)| Some((*reading.watched_so_far.get(serial)?, name)));
        Board {
            definitions,
            term,
            is_cut,
            renamed: renamed.collect(),
            mentions: reading.mentions.clone(),
        }
    })
}

/// A short text of what `read` gives, for a sentence.
pub(super) fn brief(
    viewer: &Viewer,
    machine: &Machine,
    model: Model,
    read: impl Fn(&mut ReadBack) -> Term,
) -> String {
    const LONGEST: usize = 60;
    let term = ReadBack::avoiding_capture(viewer, machine, model, |reading| {
        reading.room = LONGEST as isize;
        read(reading)
    });
    let mut out = Printer::default();
    viewer.loaded.language.print(machine.program(), &term, &mut out);
    text::cut(&out.line.text, LONGEST + 20).into()
}

pub(super) fn brief_value(
    viewer: &Viewer,
    machine: &Machine,
    model: Model,
    value: Value,
) -> String {
    brief(viewer, machine, model, |reading| reading.value(value))
}

impl<'a> ReadBack<'a> {
    fn avoiding_capture<T>(
        viewer: &'a Viewer,
        machine: &'a Machine,
        model: Model,
        read: impl Fn(&mut Self) -> T,
    ) -> T {
        let start = |renames| ReadBack {
            viewer,
            machine,
            tree: &machine.program().tree,
            model,
            room: 0,
            frame: machine.env(),
            mentions: vec![],
            scopes: vec![],
            watched: vec![],
            watched_so_far: vec![],
            captors: vec![],
            renames,
        };
        let mut first = start(HashMap::new());
        let result = read(&mut first);
        if first.captors.is_empty() { result } else { read(&mut start(first.choose_names())) }
    }

    /// A new name for each binder that captured, unlike every lifted name and each other.
    fn choose_names(&mut self) -> HashMap<usize, String> {
        let lifted = self.mentions.iter().filter_map(|mention| match *mention {
            Mention::Lifted(Owner::Local(variable, number), _) => {
                Some((self.tree.symbol_of(variable), number))
            }
            _ => None,
        });
        let mut in_use: HashSet<_> = lifted.collect();
        let (mut chosen, mut latest) = (HashMap::new(), HashMap::new());
        self.captors.sort_unstable();
        for &serial in &self.captors {
            let variable = self.watched_so_far[serial];
            let name = self.tree.symbol_of(variable);
            chosen.entry(serial).or_insert_with(|| {
                let number: &mut u64 = latest.entry(name).or_insert(1);
                while !in_use.insert((name, *number)) {
                    *number += 1;
                }
                self.viewer.names.subscripted(name, *number)
            });
        }
        chosen
    }

    pub fn atom(&mut self, text: impl Into<Text>) -> Term {
        let text = text.into();
        self.room -= text.chars().count() as isize;
        Term::atom(text)
    }

    /// Notes a name that no binder here may capture.
    pub fn expose(&mut self, name: &str) {
        let captors =
            self.watched.iter().filter(|(watched, _)| *watched == name).map(|&(_, serial)| serial);
        self.captors.extend(captors);
        self.watched.retain(|(watched, _)| *watched != name);
    }

    pub fn expose_keywords(&mut self, kind: Kind) {
        if !self.watched.is_empty() && kind != (Kind::Sequence { implicit: true }) {
            self.viewer
                .loaded
                .language
                .keywords(kind)
                .iter()
                .for_each(|keyword| self.expose(keyword));
        }
    }

    /// An expression whose variables are those of the frame `env`.
    pub fn closed(&mut self, id: NodeId, env: FrameId) -> Term {
        let outer = std::mem::take(&mut self.scopes);
        let term = self.expression(id, env);
        self.scopes = outer;
        term
    }

    pub fn expression(&mut self, id: NodeId, env: FrameId) -> Term {
        match &self.tree.nodes[id].kind {
            _ if self.room <= 0 => Term::elided(),
            Kind::Literal(constant) => self.value(self.machine.heap().constant(*constant)),
            Kind::Variable(reference) => self.variable(reference, env),
            _ => self.rest_of_form(id, env, vec![], 0),
        }
    }

    /// A node with `parts` in place of its children before `next`.
    pub fn rest_of_form(
        &mut self,
        id: NodeId,
        env: FrameId,
        mut parts: Vec<Term>,
        next: usize,
    ) -> Term {
        let node = &self.tree.nodes[id];
        self.room -= 1;
        self.expose_keywords(node.kind);
        let is_list = matches!(
            node.kind,
            Kind::Call | Kind::Sequence { .. } | Kind::Cond | Kind::Case | Kind::And | Kind::Or
        );
        let outside = node.children.len() - usize::from(node.scope.is_some());
        for (index, &child) in node.children[..outside].iter().enumerate().skip(next) {
            let is_last_shown = is_list && self.room <= 0 && index > 0;
            parts.push(self.expression(child, env));
            if is_last_shown {
                break;
            }
        }
        let mut form = Form { kind: node.kind, names: vec![], has_rest: false, parts };
        if let Some(scope) = self.tree.scope_of(id) {
            let first_serial = self.watched_so_far.len();
            let names: Vec<_> =
                scope.variables.iter().map(|&variable| self.binder(variable)).collect();
            self.scopes.push(names);
            form.parts.push(self.expression(node.body(), env));
            form.names = self.scopes.pop().unwrap_or_default();
            form.names.truncate(scope.parameters);
            form.has_rest = scope.has_rest;
            self.watched.retain(|&(_, serial)| serial < first_serial);
        } else if let Some(target) = node.reference() {
            form.names.push(self.name(target, env));
        }
        form.into()
    }

    fn binder(&mut self, variable: VariableId) -> Text {
        let name = self.tree.symbol_of(variable);
        if self.model == Model::Env || !self.viewer.names.is_risky(name) {
            return name.as_str().into();
        }
        let serial = self.watched_so_far.len();
        self.watched_so_far.push(variable);
        self.watched.push((name.as_str(), serial));
        self.renames.get(&serial).map_or(name.as_str().into(), |fresh| fresh.clone().into())
    }

    /// Where a variable is, unless it is bound inside the expression that is being read.
    fn location(&self, address: Address, env: FrameId) -> Option<Location> {
        match address {
            Address::Local { depth, slot, lifted } => {
                let depth = depth.checked_sub(self.scopes.len() as u32)?;
                Some(self.machine.locate(Address::Local { depth, slot, lifted }, env))
            }
            Address::Hidden(_) if !self.scopes.is_empty() => None,
            _ => Some(self.machine.locate(address, env)),
        }
    }

    fn variable(&mut self, reference: &Reference, env: FrameId) -> Term {
        let is_replaced = match reference.address {
            Address::Hidden(_) => true,
            Address::Local { lifted, .. } => !lifted && self.model == Model::Subst,
            _ => false,
        };
        if is_replaced && let Some(location) = self.location(reference.address, env) {
            return self.value(self.machine.load(location));
        }
        let (name, before) = (self.name(reference, env), reference.name.symbol.as_str());
        // Both readings must take the same room, or they would leave out different parts.
        self.room -= before.chars().count() as isize;
        Term::atom(name)
    }

    /// What a variable that stays a variable is called.
    fn name(&mut self, reference: &Reference, env: FrameId) -> Text {
        let written = reference.name.symbol.as_str().into();
        if self.model == Model::Env {
            return written;
        }
        match (self.location(reference.address, env), reference.address) {
            (Some(Location::Global(global)), _) => self.global_name(global),
            (Some(location), _) => {
                self.lifted_name(self.machine.owner_at(location), self.machine.load(location))
            }
            (None, Address::Local { depth, slot, .. }) => {
                self.scopes[self.scopes.len() - 1 - depth as usize][slot as usize].clone()
            }
            (None, _) => written,
        }
    }

    pub fn lifted_name(&mut self, owner: Owner, value: Value) -> Text {
        let Owner::Local(variable, number) = owner else { return "".into() };
        self.mentions.push(Mention::Lifted(owner, value));
        self.viewer.names.subscripted(self.tree.symbol_of(variable), number).into()
    }

    pub fn global_name(&mut self, id: GlobalId) -> Text {
        let (global, value) = (&self.tree.globals[id], self.machine.heap().global(id));
        self.mentions.push(Mention::Global(id));
        if global.successor.is_some()
            && self.machine.visible_global(global.name).is_some_and(|visible| visible > id)
        {
            match (self.viewer.names.alias(id), value) {
                (Some(alias), _) => return alias.to_string().into(),
                (None, Value::Builtin(builtin)) => return self.builtin_name(builtin),
                (None, _) => {}
            }
        }
        self.expose(global.name.as_str());
        global.name.as_str().into()
    }
}
