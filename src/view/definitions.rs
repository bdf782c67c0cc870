//! The definitions in force under substitution, in an order in which they make a program.

use std::collections::HashMap;

use super::frames::defined_globals;
use super::read_back::{Detail, Mention, ReadBack};
use crate::lang::{Definitions, Term};
use crate::machine::{Action, FrameId, Location, Owner, Value};
use crate::syntax::*;

/// Definitions are listed in the order of their keys, where nothing forces another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Key {
    Builtin(BuiltinId),
    /// The form that defines it, and the global.
    Global(Option<usize>, GlobalId),
    Record(RecordId),
    Lifted(u64, VariableId),
}

struct Definition {
    term: Term,
    /// Whether evaluating it evaluates nothing, so that what it names may come later.
    is_lambda: bool,
    uses: Vec<Key>,
}

impl ReadBack<'_> {
    /// Call this after reading the term, whose mentions say which lifted definitions matter.
    pub fn definitions(&mut self, detail: Detail) -> Vec<Term> {
        let most = if detail == Detail::Full { 2000 } else { 16 };
        let globals = defined_globals(self.machine);
        if detail == Detail::Full {
            self.mentions.extend(globals.iter().copied().map(Mention::Global));
        }
        let (mut found, mut order) = (HashMap::new(), vec![]);
        let (mut next, mut lifted) = (0, 0);
        while let Some(&mention) = self.mentions.get(next) {
            next += 1;
            let Some(key) = self.key(mention).filter(|key| !found.contains_key(key)) else {
                continue;
            };
            let is_shown = match mention {
                Mention::Global(id) => {
                    let is_defined = globals
                        .binary_search_by_key(&self.rank(id), |&other| self.rank(other))
                        .is_ok();
                    is_defined && (detail == Detail::Full || !self.is_in_source(id))
                }
                Mention::Lifted(_, Value::Unassigned) => false,
                Mention::Lifted(..) | Mention::Builtin(_) => {
                    lifted += 1;
                    lifted <= most
                }
            };
            if is_shown && (detail == Detail::Full || order.len() < most) {
                let first_use = self.mentions.len();
                self.room = detail.room().1;
                let (term, is_lambda) = self.definition(mention, key);
                let uses =
                    self.mentions[first_use..].iter().filter_map(|&used| self.key(used)).collect();
                found.insert(key, Definition { term, is_lambda, uses });
                order.push(if let Mention::Global(id) = mention {
                    (Key::Global(self.rank(id).0, id), key)
                } else {
                    (key, key)
                });
            }
        }
        order.sort();
        let is_in_order = self.viewer.loaded.language.traits().definitions == Definitions::InOrder;
        let mut terms = vec![];
        order.into_iter().for_each(|(_, key)| emit(key, &mut found, is_in_order, &mut terms));
        terms
    }

    fn rank(&self, id: GlobalId) -> (Option<usize>, GlobalId) {
        (self.tree.globals[id].definition.map(|(_, form)| form), id)
    }

    fn key(&self, mention: Mention) -> Option<Key> {
        match mention {
            Mention::Builtin(id) => Some(Key::Builtin(id)),
            Mention::Lifted(Owner::Local(variable, number), _) => {
                Some(Key::Lifted(number, variable))
            }
            Mention::Lifted(..) => None,
            Mention::Global(id) => {
                Some(self.record_of(id).map_or(Key::Global(self.rank(id).0, id), Key::Record))
            }
        }
    }

    /// The record type whose definition gave this global its value.
    fn record_of(&self, id: GlobalId) -> Option<RecordId> {
        let Value::Builtin(builtin) = self.machine.heap().global(id) else { return None };
        let builtin = self.machine.program().builtin(builtin);
        match builtin.action {
            Action::Record(shape, _) if builtin.name == self.tree.globals[id].name => {
                Some(shape.id())
            }
            _ => None,
        }
    }

    /// Whether the source shows this global's definition as it stands.
    fn is_in_source(&self, id: GlobalId) -> bool {
        let heap = self.machine.heap();
        match heap.global(id) {
            Value::Closure(closure) => {
                let closure = heap.closure(closure);
                closure.owner == Owner::Global(id) && closure.env == FrameId::GLOBAL
            }
            _ => self.record_of(id).is_some(),
        }
    }

    fn definition(&mut self, mention: Mention, key: Key) -> (Term, bool) {
        let (program, heap) = (self.machine.program(), self.machine.heap());
        let (name, owner, value) = match (mention, key) {
            (_, Key::Record(record)) => return (Term::form(Kind::Record(record), vec![]), true),
            (Mention::Global(id), _) => {
                (self.global_name(id), Owner::Global(id), self.machine.load(Location::Global(id)))
            }
            (Mention::Lifted(owner, value), _) => (self.lifted_name(owner, value), owner, value),
            (Mention::Builtin(id), _) => (self.builtin_name(id), Owner::None, Value::Builtin(id)),
        };
        let body = match (mention, value) {
            (Mention::Builtin(id), _) => match program.builtin(id).definition {
                Some(lambda) => self.closed(lambda, FrameId::GLOBAL),
                None => Term::atom(program.builtin(id).name.as_str()),
            },
            (_, Value::Closure(id)) if heap.closure(id).owner == owner => {
                self.closed(heap.closure(id).lambda, heap.closure(id).env)
            }
            _ => self.value(value),
        };
        let is_lambda = body.as_form().is_some_and(|form| matches!(form.kind, Kind::Lambda { .. }));
        let target = Name { symbol: Symbol::new(""), span: Span::new(FileId::MAIN, 0..0) };
        (Term::naming(Kind::Define(target.into()), vec![name], vec![body]), is_lambda)
    }
}

/// Lists a definition, after those that it needs.
fn emit(key: Key, found: &mut HashMap<Key, Definition>, is_in_order: bool, terms: &mut Vec<Term>) {
    let Some(Definition { term, is_lambda, uses }) = found.remove(&key) else { return };
    if is_in_order || !is_lambda {
        let is_needed = |used: &Key, found: &HashMap<Key, Definition>| {
            is_in_order || found.get(used).is_some_and(|it| it.is_lambda)
        };
        for used in uses {
            if is_needed(&used, found) {
                emit(used, found, is_in_order, terms);
            }
        }
    }
    terms.push(term);
}
