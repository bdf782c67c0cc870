//! Finding the objects that a value holds twice, which get a label such as `#0=` or a name in a
//! `shared` expression.
//!
//! Racket numbers all the objects in the order of printing, and names a shared one by its number.
//! So `(list l l)` is `(shared ((-1- (list 1))) (list -1- -1-))`: object 0 is the outer pair.

use std::mem::{Discriminant, discriminant};

use foldhash::{HashMap, HashSet};

use super::{Job, Style, Writer};
use crate::lang::scheme::values::table::{Table, sort_by_key};
use crate::machine::{Class, Heap, Inspector, Pair, Value};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Identity<'a> {
    /// The kind of an object, and its address among objects of that kind.
    Place(Discriminant<Value>, u32),
    /// Racket makes one object of all the literal strings that have the same characters.
    Literal(&'a [char]),
}

/// A value's identity, or `None` if it never gets a name, as with a number or an empty string.
fn identity(heap: &Heap, value: Value) -> Option<Identity<'_>> {
    let place = if let Value::Text(id) = value {
        match heap.text(id) {
            [] => return None,
            text if heap.is_literal(value) => return Some(Identity::Literal(text)),
            _ => id.0,
        }
    } else if let Value::Closure(id) = value {
        id.0
    } else if let Value::Builtin(id, _) = value {
        id.0
    } else {
        value.cells().filter(|cells| cells.len > 0)?.start
    };
    Some(Identity::Place(discriminant(&value), place))
}

#[derive(Default)]
pub struct Sharing<'a> {
    shared: HashMap<Identity<'a>, (usize, Value)>,
    /// The pairs that lead to a shared tail. They print with `cons`, as `list` cannot name a tail.
    before_shared_tail: HashSet<u32>,
}

impl<'a> Sharing<'a> {
    /// Finds the shared objects among the first `limit` that printing reaches.
    pub fn within(inspector: Inspector<'a>, value: Value, limit: usize) -> Self {
        let heap = inspector.heap;
        let (mut sharing, mut numbers, mut pairs) =
            (Sharing::default(), HashMap::default(), vec![]);
        let mut pending = vec![value];
        while let Some(value) = pending.pop()
            && numbers.len() <= limit
        {
            let Some(identity) = identity(heap, value) else { continue };
            if let Some(&number) = numbers.get(&identity) {
                sharing.shared.insert(identity, (number, value));
                continue;
            }
            numbers.insert(identity, numbers.len());
            pending.extend(printed_parts(inspector, value, limit).into_iter().rev());
            pairs.extend(if let Value::Pair(pair) = value { Some(pair) } else { None });
        }
        for pair in pairs.into_iter().rev() {
            if let tail @ Value::Pair(next) = heap.cdr(pair)
                && (sharing.name_of(heap, tail).is_some() || sharing.has_shared_tail(next))
            {
                sharing.before_shared_tail.insert(pair.cells().start);
            }
        }
        sharing
    }

    pub fn name_of(&self, heap: &'a Heap, value: Value) -> Option<usize> {
        self.shared.get(&identity(heap, value)?).map(|&(number, _)| number)
    }

    pub fn has_shared_tail(&self, pair: Pair) -> bool {
        self.before_shared_tail.contains(&pair.cells().start)
    }
}

pub(super) fn is_container(value: Value) -> bool {
    matches!(value, Value::Pair(_) | Value::Vector(_) | Value::Record(..) | Value::Table(_))
        || matches!(value, Value::Object(Class::Box | Class::MutablePair, _))
}

pub(super) fn printed_parts(inspector: Inspector, value: Value, limit: usize) -> Vec<Value> {
    let heap = inspector.heap;
    let cells = if let Some(table) = Table::of(heap, value) {
        let mut entries: Vec<_> = table.all(heap).take(limit).collect();
        sort_by_key(heap, &mut entries);
        return entries.iter().flat_map(|&it| table.parts_of(heap, it)).copied().collect();
    } else if let Value::Record(shape, start) = value {
        Some(inspector.fields(shape, start))
    } else {
        value.cells().filter(|_| is_container(value))
    };
    cells.iter().flat_map(|&cells| heap.cells(cells)).take(limit).copied().collect()
}

impl Writer<'_> {
    /// Gives each shared part of `value` a name in a `shared`, if `value` is written as an
    /// expression, or else a label.
    pub(super) fn show_sharing(&mut self, value: Value, style: Style) {
        let sharing = Sharing::within(self.inspector, value, self.limit);
        let mut shared: Vec<_> = sharing.shared.values().copied().collect();
        if style != Style::Expression {
            // R7RS's `write-shared` labels only pairs and vectors.
            shared.retain(|&(_, object)| {
                matches!(object, Value::Pair(_) | Value::Vector(_))
                    || style != Style::Shared && is_container(object)
            });
            let starts = shared.iter().filter_map(|(_, object)| Some(object.cells()?.start));
            self.labels = starts.map(|start| (start, Default::default())).collect();
        } else if !shared.is_empty() {
            // Racket sorts the names as text, so `-11-` comes before `-4-`.
            shared.sort_by_cached_key(|(number, _)| number.to_string());
            self.jobs.insert(0, Job::Text(")"));
            self.then("(shared (", [Job::Text(") ")]);
            for (index, &(_, object)) in shared.iter().enumerate().rev() {
                let open = Job::Text(if index == 0 { "(" } else { " (" });
                let (name, definition) = (Job::Value(object, style), Job::Definition(object));
                self.then("", [open, name, Job::Text(" "), definition, Job::Text(")")]);
            }
            self.sharing = sharing;
        }
        shared.iter().for_each(|&(_, object)| self.inspector.heap.note_identity_of(object));
    }
}
