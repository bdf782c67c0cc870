//! Lifting: the definitions that stand before the term, under substitution.
//!
//! Some local variables cannot simply be replaced by their values. One that `set!` assigns has no
//! single value, and a recursive procedure would be an endless term. Such a variable becomes a
//! top-level definition, under a name that has the number of its frame:
//!
//!     (let ((n 1)) (set! n 2) n)
//!     (define n_1 1)  (begin (set! n_1 2) n_1)
//!     (define n_1 2)  (begin (void) n_1)
//!
//! Nothing is moved to do this. Reading a term notes each name that it *mentions*, and each of
//! those is then read as a definition, which may mention more. So a definition is listed for just
//! as long as something needs it.
//!
//! The list is cut at 2,000 lifted definitions, and at 16 on screen.

use foldhash::HashMap;

use super::control::unshown;
use super::store::{EvaluationTime, Lifted, Mention};
use super::{Detail, ReadBack};
use crate::lang::{Definitions, Form, Printer, Term, Text};
use crate::machine::{Action, FrameId, Generation, Owner, Value};
use crate::syntax::{BuiltinId, ControlForm, GlobalId, Kind, RecordId, VariableId};
use crate::view::frames::{defined_globals, is_defined};
use crate::view::identity::Identity;

/// Identifies a definition. The list is sorted by key, unless dependencies force another order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Key {
    Builtin(BuiltinId),
    Global {
        form: Option<usize>,
        id: GlobalId,
    },
    /// One form defines all the procedures of a record type.
    Record(RecordId),
    LocalRecord {
        frame_number: u64,
        record: RecordId,
    },
    Lifted {
        frame_number: u64,
        variable: VariableId,
    },
    Object(Option<Identity>),
}

struct Definition {
    term: Term,
    /// Whether the definition evaluates nothing, so that what it names may be defined after it.
    is_inert: bool,
    uses: Vec<Key>,
    /// The objects that must exist before this definition is evaluated.
    needs: Vec<Identity>,
}

impl Definition {
    /// A definition that evaluates nothing and names nothing.
    fn standalone(term: Term) -> Definition {
        Definition { term, is_inert: true, uses: vec![], needs: vec![] }
    }

    /// The definition of a record type whose procedures go by these names.
    fn of_record(record: RecordId, names: Vec<Text>) -> Definition {
        Definition::standalone(Form::new(Kind::Record(record), names, vec![]).into())
    }
}

/// The definitions that have been read. There may be 100,000 globals, which come in order, so
/// hashing them would only scatter them.
#[derive(Default)]
struct DefinitionTable {
    globals: Vec<Option<Box<Definition>>>,
    others: HashMap<Key, Box<Definition>>,
}

impl DefinitionTable {
    fn get(&self, key: Key) -> Option<&Definition> {
        let Key::Global { id, .. } = key else { return self.others.get(&key).map(Box::as_ref) };
        self.globals.get(id.index())?.as_deref()
    }

    fn insert(&mut self, key: Key, definition: Definition) {
        if let Key::Global { id, .. } = key {
            self.globals.resize_with(self.globals.len().max(id.index() + 1), || None);
            self.globals[id.index()] = Some(Box::new(definition));
        } else {
            self.others.insert(key, Box::new(definition));
        }
    }

    fn remove(&mut self, key: Key) -> Option<Box<Definition>> {
        let Key::Global { id, .. } = key else { return self.others.remove(&key) };
        self.globals.get_mut(id.index())?.take()
    }
}

impl ReadBack<'_> {
    /// The definitions to show before the term. Read the term first: its mentions choose them.
    pub(super) fn definitions(&mut self, detail: Detail) -> Vec<Term> {
        /// More definitions than a handout would have.
        const MOST_WITH_LAYOUT: usize = 1000;
        let (most_lifted, most_in_all) = match detail {
            Detail::Full => (2000, usize::MAX),
            Detail::Screen => (16, 16),
        };
        if detail == Detail::Full {
            self.mentions.extend(defined_globals(self.machine).into_iter().map(Mention::Global));
        }

        let mut found = DefinitionTable::default();
        let mut ranked = vec![];
        let mut lifted = 0;
        // Reading a definition adds its own mentions to the end of the list.
        let mut next = 0;
        while let Some(&mention) = self.mentions.get(next) {
            next += 1;
            let key = self.key(mention);
            if found.get(key).is_some() {
                continue;
            }
            let is_listed = match mention {
                Mention::Global(id) => {
                    let is_linked = id.index() < self.machine.heap().global_count();
                    // Another module's `pi` needs a definition once it goes by an alias.
                    let global = &self.tree.globals[id];
                    let is_renamed_constant = global.is_predefined && global.alias.is_some();
                    is_linked
                        && (is_defined(self.machine, id) || is_renamed_constant)
                        && (detail == Detail::Full || !self.is_in_source(id))
                }
                // The variable's definition is still being evaluated, and is read with the term.
                Mention::Lifted(Lifted { value: Value::Unassigned, variable, .. }) => {
                    let is_of_record = self.viewer.names.record_of(variable).is_some();
                    self.machine.program().features.has_control && !is_of_record
                }
                Mention::Lifted(_) | Mention::Builtin(_) | Mention::Object(_) => {
                    lifted += 1;
                    lifted <= most_lifted
                }
            };
            if is_listed && ranked.len() < most_in_all {
                self.room = detail.budget().part;
                let definition = self.definition(mention);
                let is_one_of_many = ranked.len() >= MOST_WITH_LAYOUT;
                found.insert(
                    key,
                    if is_one_of_many { self.compacted(definition) } else { definition },
                );
                ranked.push((self.rank(mention), key));
            }
        }

        // An object may be listed early, and must then find the constructors of its records.
        let has_objects = ranked.iter().any(|(_, key)| matches!(key, Key::Object(_)));
        ranked.sort_by_key(|&(rank, key)| {
            let goes_first =
                matches!(key, Key::Builtin(_)) || (has_objects && matches!(key, Key::Record(_)));
            (!goes_first, rank, key)
        });
        let visibility = self.viewer.loaded.language.traits().definitions;
        let mut listing =
            DefinitionSorter { unlisted: found, visibility, terms: vec![], open: vec![] };
        for (_, key) in ranked {
            listing.list(key);
        }
        listing.terms.append(&mut self.store.finishing);
        listing.terms
    }

    /// Replaces a definition's tree by its text, since the full list may have 100,000. The tree
    /// is kept if the listing may yet join the definition to another.
    fn compacted(&self, definition: Definition) -> Definition {
        let language = self.viewer.loaded.language;
        if language.traits().definitions != Definitions::Mutual {
            return definition;
        }
        let mut out = Printer::default();
        language.print(self.machine.program(), &definition.term, &mut out);
        Definition { term: Term::atom(out.line.text), ..definition }
    }

    /// Where a definition belongs in the list.
    fn rank(&self, mention: Mention) -> Key {
        match mention {
            Mention::Builtin(id) => Key::Builtin(id),
            Mention::Object(object) => Key::Object(Identity::of(object)),
            Mention::Lifted(Lifted { variable, frame_number, .. }) => {
                Key::Lifted { frame_number, variable }
            }
            Mention::Global(id) => {
                let form = self.tree.globals[id].definition.map(|(_, form)| form);
                Key::Global { form, id }
            }
        }
    }

    fn key(&self, mention: Mention) -> Key {
        if let Mention::Global(id) = mention
            && let Some(record) = self.record_of(id)
        {
            return Key::Record(record);
        }
        if let Mention::Lifted(Lifted { variable, frame_number, .. }) = mention
            && let Some((record, _)) = self.viewer.names.record_of(variable)
        {
            return Key::LocalRecord { frame_number, record };
        }
        self.rank(mention)
    }

    /// The record type whose definition gave this global its value.
    fn record_of(&self, id: GlobalId) -> Option<RecordId> {
        let heap = self.machine.heap();
        let Value::Builtin(builtin, Generation::ONLY) = heap.without_signatures(heap.global(id))
        else {
            return None;
        };
        let builtin = self.machine.program().builtin(builtin);
        let Action::Record(shape, _) = builtin.action else { return None };
        (builtin.name == self.tree.globals[id].name).then(|| self.tree.definer_of(shape.id()))
    }

    /// Whether the source shows this global's definition as it stands.
    fn is_in_source(&self, id: GlobalId) -> bool {
        let global = &self.tree.globals[id];
        if global.is_hidden || self.renaming.yields(global.name.as_str()) {
            return false;
        }
        let heap = self.machine.heap();
        if heap.monitored(heap.global(id)).is_some()
            && heap.owner(heap.global(id)) == Some(Owner::Global(id))
        {
            return true;
        }
        let Value::Closure(closure) = heap.global(id) else { return self.record_of(id).is_some() };
        let closure = heap.closure(closure);
        closure.owner == Some(Owner::Global(id)) && closure.env == FrameId::GLOBAL
    }

    fn definition(&mut self, mention: Mention) -> Definition {
        if let Key::Record(record) = self.key(mention) {
            let procedures = self.tree.records[record].procedures.iter();
            let names =
                procedures.map(|it| self.tree.shown_name(&it.reference).as_str().into()).collect();
            return Definition::of_record(record, names);
        }
        if let Mention::Builtin(id) = mention
            && let (builtin, alias) = (self.machine.program().builtin(id), self.builtin_name(id))
            && let Some(import) = self.viewer.loaded.language.import_as(builtin, &alias)
        {
            return Definition::standalone(Term::atom(import));
        }
        if let Key::LocalRecord { frame_number, record } = self.key(mention) {
            let procedures = self.tree.records[record].procedures.iter();
            let variables = procedures.filter_map(|each| each.reference.binder);
            let names = variables.map(|variable| {
                self.viewer.names.subscripted(self.tree, variable, frame_number).into()
            });
            return Definition::of_record(record, names.collect());
        }
        let first_use = self.mentions.len();
        self.store.needed.clear();
        self.store.context = EvaluationTime::default();
        let (name, body) = match mention {
            Mention::Global(id) => {
                self.name_and_body(Owner::Global(id), self.machine.heap().global(id))
            }
            Mention::Lifted(Lifted { variable, frame_number, value }) => {
                self.name_and_body(Owner::Local { variable, frame_number }, value)
            }
            Mention::Builtin(id) => (self.builtin_name(id), self.body_of_builtin(id)),
            Mention::Object(object) => (self.object_name(object), self.object_body(object)),
        };
        let needs = std::mem::take(&mut self.store.needed);
        let uses = self.mentions[first_use..].iter().map(|&used| self.key(used)).collect();
        let is_inert = body.as_form().is_some_and(|form| {
            matches!(
                form.kind,
                Kind::Lambda { .. }
                    | Kind::CaseLambda
                    | Kind::Delay { .. }
                    | Kind::Control(ControlForm::Continuation)
            )
        });
        if let Mention::Object(object) = mention {
            self.finish_object(object);
        }
        let term = Term::definition(name, body);
        if let Some(form) = term.as_form() {
            self.rely_on_keywords(form.kind);
        }
        Definition { term, is_inert, uses, needs }
    }

    fn name_and_body(&mut self, owner: Owner, value: Value) -> (Text, Term) {
        let value = self.machine.heap().without_signatures(value);
        let name = self.defined_name(owner, value);
        // Everywhere else the procedure reads as its name, so its own definition must spell it out.
        if let Value::Closure(id) = value
            && let closure = self.machine.heap().closure(id)
            && closure.owner == Some(owner)
        {
            return (name, self.closed(closure.written(self.tree), closure.env));
        }
        if self.machine.heap().owner(value) == Some(owner) {
            return match self.machine.heap().monitored(value) {
                Some(wrapper) => (name, self.monitored(wrapper)),
                None => (name, self.continuation(value)),
            };
        }
        (name, self.value(if value == Value::Unassigned { Value::Void } else { value }))
    }

    fn body_of_builtin(&mut self, id: BuiltinId) -> Term {
        let builtin = self.machine.program().builtin(id);
        match builtin.definition {
            Some(lambda) => self.closed(lambda, FrameId::GLOBAL),
            // Aliases come first in the list, where the name still has its first meaning.
            None => Term::atom(builtin.name.as_str()),
        }
    }
}

/// Puts definitions in an order in which they make a program.
struct DefinitionSorter {
    unlisted: DefinitionTable,
    visibility: Definitions,
    terms: Vec<Term>,
    /// Tarjan's stack: the definitions that have been visited and are not yet listed, in order.
    open: Vec<(Key, Term)>,
}

impl DefinitionSorter {
    /// Lists a definition, after those that must come before it.
    ///
    /// Where a definition sees only earlier ones, mutually recursive functions are listed as one.
    /// Tarjan's algorithm for strongly connected components finds them. The result is the
    /// *low link*: the earliest open definition that this one leads back to.
    fn list(&mut self, key: Key) -> Option<usize> {
        // Removing the definition first stops a recursive one from being visited for ever.
        let Some(definition) = self.unlisted.remove(key) else {
            let position = self.open.iter().position(|&(open, _)| open == key);
            return position.filter(|_| self.visibility == Definitions::InOrder);
        };
        let own = self.open.len();
        self.open.push((key, definition.term));
        let mut earliest = usize::MAX;
        for &object in &definition.needs {
            earliest = earliest.min(self.list(Key::Object(Some(object))).unwrap_or(usize::MAX));
        }
        for &used in &definition.uses {
            let must_come_first = match self.visibility {
                Definitions::InOrder => true,
                // Data is spelt out, so all else that it can name is a procedure, which must exist.
                Definitions::Mutual | Definitions::None => {
                    !definition.is_inert
                        && self.unlisted.get(used).is_some_and(|used| used.is_inert)
                }
            };
            if must_come_first {
                earliest = earliest.min(self.list(used).unwrap_or(usize::MAX));
            }
        }
        if earliest < own {
            return Some(earliest);
        }
        // Where each definition sees only those before it, functions alone can form a cycle.
        let is_object = |(key, _): &(Key, Term)| matches!(key, Key::Object(_));
        if earliest == own && self.open[own..].iter().any(is_object) {
            self.terms.push(unshown("data that holds itself"));
            self.terms.extend(self.open.drain(own..).map(|(_, term)| term));
            return None;
        }
        let mut group: Vec<_> = self.open.drain(own..).map(|(_, term)| term).collect();
        self.terms.push(match group.len() {
            1 => group.remove(0),
            _ => Term::form(Kind::Sequence { implicit: true }, group),
        });
        None
    }
}
