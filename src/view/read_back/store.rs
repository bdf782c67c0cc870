//! What a term mentions and so must define, and above all the objects whose identity matters.
//!
//! A term copies a value to each place that uses it. That is untrue of a pair that may change, since
//! `(set-car! p 9)` must change every copy. So such an object is lifted, as an assigned variable is:
//!
//!     (let ((p (cons 1 2))) (set-car! p 9) (car p))
//!     (define pair_1 (cons 1 2))  (begin (set-car! pair_1 9) (car pair_1))
//!     (define pair_1 (cons 9 2))  (begin (void) (car pair_1))
//!     (car (cons 9 2))
//!
//! An object needs a name only if writing it out would make it more than once: the state mentions
//! it twice, or inside a procedure, whose body may be evaluated often. That is known only once the
//! whole state has been read, so one pass finds what is *shared*, and a later one uses the names.
//! `identity.rs` says which kinds of data this is done for.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::ReadBack;
use super::cycles::Cycles;
use crate::lang::{Term, Text};
use crate::machine::{Class, Model, Value};
use crate::syntax::{BuiltinId, GlobalId, VariableId};
use crate::view::Viewer;
use crate::view::identity::Identity;

/// Something that a term names, and that must therefore be defined.
#[derive(Clone, Copy)]
pub enum Mention {
    Global(GlobalId),
    Lifted(Lifted),
    /// A built-in that goes by an alias.
    Builtin(BuiltinId),
    /// Data whose identity matters.
    Object(Value),
}

/// A local variable that substitution shows as a definition.
#[derive(Clone, Copy)]
pub struct Lifted {
    pub variable: VariableId,
    pub frame_number: u64,
    pub value: Value,
}

impl Lifted {
    pub fn name(self, viewer: &Viewer) -> String {
        viewer.names.subscripted(viewer.loaded.tree(), self.variable, self.frame_number)
    }
}

pub type Shared = HashSet<Identity>;

#[derive(Default)]
pub(super) struct Sharing {
    /// The shared objects, or `None` in the pass that is finding them.
    known: Option<Rc<Shared>>,
    seen: HashSet<Identity>,
    found: Shared,
    pub context: EvaluationTime,
    /// The objects that must exist before the definition being read is evaluated.
    pub needed: Vec<Identity>,
    /// The statements that finish the objects, such as those that close cycles.
    pub finishing: Vec<Term>,
    /// What has become of the expression of each named promise that is being forced.
    pub forcing: HashMap<Identity, Term>,
    pub cycles: Cycles,
}

/// When the place that is being read would be evaluated, if the state were run as a program.
#[derive(Clone, Copy, Default)]
pub(super) struct EvaluationTime {
    pub is_later: bool,
    pub is_repeated: bool,
}

/// When an object needs a name. A shared object always has one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Naming {
    Always,
    /// The object also needs a name where its term may be evaluated more than once.
    IfRepeated,
    /// Only sharing needs a name: like a quotation, the term gives the same object each time.
    IfShared,
}

impl EvaluationTime {
    pub const IN_PROCEDURE: EvaluationTime = EvaluationTime { is_later: true, is_repeated: true };
}

impl Sharing {
    pub fn unknown() -> Sharing {
        Sharing::default()
    }

    pub fn knowing(shared: Rc<Shared>) -> Sharing {
        Sharing { known: Some(shared), ..Sharing::default() }
    }

    pub fn has_met_object(&self) -> bool {
        !self.seen.is_empty()
    }

    pub fn into_shared(self) -> Shared {
        self.found
    }

    /// Whether an object has a name, as far as is known.
    pub fn is_shared(&self, object: Identity) -> bool {
        match &self.known {
            Some(shared) => shared.contains(&object),
            None => self.seen.contains(&object),
        }
    }

    /// Notes a mention of an object that is written out where it stands.
    pub fn see(&mut self, object: Identity) {
        self.seen.insert(object);
    }
}

impl ReadBack<'_> {
    /// The identity of an object, if it matters to this term.
    pub(super) fn identity(&self, value: Value) -> Option<Identity> {
        let data = self.machine.heap().data_of(value).filter(|_| self.model == Model::Subst)?;
        Identity::of(value).filter(|_| self.viewer.has_identity(data))
    }

    /// The name of an object, or `None` if it can be written out here.
    pub(super) fn name_if_lifted(&mut self, value: Value, naming: Naming) -> Option<Term> {
        let object = self.identity(value)?;
        let store = &mut self.store;
        let is_shared = store.is_shared(object);
        let was_seen = !store.seen.insert(object);
        let is_repeated = naming == Naming::IfRepeated && store.context.is_repeated;
        if !is_shared && !is_repeated && naming != Naming::Always {
            return None;
        }
        // The pass that finds sharing must read an object's parts once: here or in a definition.
        if store.known.is_some() || !was_seen {
            self.mentions.push(Mention::Object(value));
        }
        store.found.insert(object);
        if !store.context.is_later {
            store.needed.push(object);
        }
        let name = self.object_name(value);
        Some(self.atom(name))
    }

    pub(super) fn object_name(&self, value: Value) -> Text {
        use Value::*;
        let birth = self.machine.heap().birth(value).unwrap_or_default();
        let (stem, number) = match value {
            // `birth` counts cells, and a pair takes two.
            Pair(_) => ("pair", birth / 2),
            Vector(_) => ("vector", birth),
            Text(_) => ("string", birth),
            Record(..) => ("record", birth),
            Promise(_) => ("promise", birth),
            Stream(_) => ("stream", birth),
            Closure(_) => ("procedure", birth),
            Object(Class::Continuation, _) => ("continuation", birth),
            Table(_) | Object(..) => {
                (self.outline_of_recipe(value).map_or("object", |it| it.stem), birth)
            }
            Unassigned | Void | Nil | Bool(_) | Int(_) | Float(_) | Big(_) | Char(_) => {
                ("object", birth)
            }
            Symbol(_) | Singleton(_) | Builtin(..) | Thunk(..) | Captured(_) => ("object", birth),
        };
        self.viewer.names.of_object(stem, number + 1).into()
    }

    /// Reads a part that would be evaluated at another time than what is around it.
    pub(super) fn in_context<T>(
        &mut self,
        context: EvaluationTime,
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.store.context;
        self.store.context.is_later |= context.is_later;
        self.store.context.is_repeated |= context.is_repeated;
        let result = read(self);
        self.store.context = outer;
        result
    }
}
