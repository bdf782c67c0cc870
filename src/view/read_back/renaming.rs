//! Capture-avoiding substitution: renaming a binder that would capture a name.
//!
//! Substitution copies a value into the scope of binders that it was not written under. If the
//! value mentions a global, a built-in or a keyword that one of them also binds, the term would
//! mean something else. With `(define (k) 1)`:
//!
//!     ((lambda (g) (lambda (k) (g))) (lambda () (k)))
//!     (lambda (k)   ((lambda () (k))))       wrong: the inner k has been captured
//!     (lambda (k_1) ((lambda () (k))))       right
//!
//! Local variables cannot be captured: a value's own have been replaced, or lifted under names
//! that no program uses. So only binders named like something outside need watching.
//!
//! Whether a binder captures is known only once its body has been read, and by then its name has
//! been written. So there are two passes. The first *watches* each such binder while inside it, and
//! notes a capture whenever the term *relies on* the outer meaning of its name. If there was any,
//! the second pass writes those binders under fresh names.
//!
//! One binder of the source can stand in a term many times, and capture in only some of them, so
//! each is known by its serial number: the order in which the pass comes to it. That works only if
//! both passes read exactly the same parts, so a fresh name must take the room of the old one.
//! A capture in a part that was left out is not seen, and does no harm to what is shown.
//!
//! A global can capture too, if it is named like a keyword: after `(define (and a b) …)`, a rule of
//! `every` still writes the form `and`. The second pass then gives that global another name.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::Mention;
use crate::lang::Text;
use crate::syntax::{Symbol, VariableId};
use crate::view::Viewer;

/// A binder that a term shows under another name.
#[derive(Clone)]
pub struct Renamed {
    pub variable: VariableId,
    pub fresh: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Serial(usize);

#[derive(Default)]
pub(super) struct Renaming {
    /// Each binder watched so far, by serial number.
    binders: Vec<VariableId>,
    /// The binders around the present place that have captured nothing yet.
    watched: Vec<(Serial, &'static str)>,
    capturing: BTreeSet<Serial>,
    /// The keywords that the term needs and that a global is named like.
    contested: HashSet<&'static str>,
    /// For the second pass: the binders' new names and, below, the globals that take an alias.
    fresh: BTreeMap<Serial, Renamed>,
    yielding: HashSet<&'static str>,
}

impl Renaming {
    /// The serial number of the next binder, by which to leave its scope.
    pub fn next_serial(&self) -> Serial {
        Serial(self.binders.len())
    }

    /// Enters the scope of a binder that could capture, and gives the name to write it with.
    pub fn watch(&mut self, variable: VariableId, name: &'static str) -> Text {
        let serial = self.next_serial();
        self.binders.push(variable);
        self.watched.push((serial, name));
        match self.fresh.get(&serial) {
            Some(renamed) => renamed.fresh.clone().into(),
            None => name.into(),
        }
    }

    /// Leaves the scopes of the binders from `first` on.
    pub fn leave_from(&mut self, first: Serial) {
        self.watched.retain(|&(serial, _)| serial < first);
    }

    pub fn is_watching(&self) -> bool {
        !self.watched.is_empty()
    }

    /// Notes that the term, at this place, needs `name` to mean what it means at top level.
    pub fn rely_on(&mut self, name: &str) {
        // Every binder of the name is marked: if only the nearest were renamed, the next captures.
        let captors = self.watched.extract_if(.., |(_, watched)| *watched == name);
        self.capturing.extend(captors.map(|(serial, _)| serial));
    }

    pub fn contest(&mut self, keyword: &'static str) {
        self.contested.insert(keyword);
    }

    /// Whether the global of this name must take an alias, because the term needs the keyword.
    pub fn yields(&self, name: &str) -> bool {
        self.yielding.contains(name)
    }

    /// The second pass's renaming, with a fresh name for each capture, or `None` if there was none.
    pub fn for_second_pass(&self, mentions: &[Mention], viewer: &Viewer) -> Option<Renaming> {
        if self.capturing.is_empty() && self.contested.is_empty() {
            return None;
        }
        let tree = viewer.loaded.tree();
        // Lifted names are subscripted in the same way, so those in this term are taken.
        let mut taken: HashSet<(Symbol, u64)> = HashSet::default();
        for mention in mentions {
            if let Mention::Lifted(lifted) = mention {
                taken.insert((viewer.names.stem(tree, lifted.variable), lifted.frame_number));
            }
        }

        let mut next_subscripts: HashMap<Symbol, u64> = HashMap::default();
        let mut second = Renaming { yielding: self.contested.clone(), ..Renaming::default() };
        for &serial in &self.capturing {
            if second.fresh.contains_key(&serial) {
                continue;
            }
            let name = viewer.names.stem(tree, self.binders[serial.0]);
            let subscript = next_subscripts.entry(name).or_insert(1);
            while !taken.insert((name, *subscript)) {
                *subscript += 1;
            }
            for serial in self.renamed_together(serial, viewer) {
                let variable = self.binders[serial];
                let fresh = viewer.names.subscripted(tree, variable, *subscript);
                second.fresh.insert(Serial(serial), Renamed { variable, fresh });
            }
        }
        Some(second)
    }

    /// The serial numbers to rename with a binder: its own, or all its structure's, which adjoin.
    fn renamed_together(&self, Serial(serial): Serial, viewer: &Viewer) -> Range<usize> {
        let variable = self.binders[serial];
        let structure = viewer.names.structure_in_name(viewer.loaded.tree(), variable);
        match structure.zip(viewer.names.record_of(variable)) {
            Some(((record, _), (_, index))) => {
                serial - index..serial - index + record.procedures.len()
            }
            None => serial..serial + 1,
        }
    }

    /// The binders that this pass has written under fresh names, in order.
    pub fn renamed(&self) -> Vec<Renamed> {
        self.fresh.range(..self.next_serial()).map(|(_, renamed)| renamed.clone()).collect()
    }
}
