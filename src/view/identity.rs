//! The kinds of data whose identity matters to a program.
//!
//! Identity matters if the program mutates the data, which its text shows. It also matters if `eq?`
//! or its kin tells an object from a copy. Most programs that use `eq?` only ever give it
//! symbols, and their terms should stay plain. No text shows that, so the program is run once.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::rehearsal::told_apart;
use crate::machine::{ClosureId, Data, Program, TextId, Value};

/// An object's address, which tells objects apart in one state. In each arena, older sorts first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Identity {
    Text(TextId),
    Closure(ClosureId),
    Cells(u32),
}

impl Identity {
    pub fn of(value: Value) -> Option<Identity> {
        if let Value::Text(id) = value {
            return Some(Identity::Text(id));
        }
        if let Value::Closure(id) = value {
            return Some(Identity::Closure(id));
        }
        value.cells().map(|cells| Identity::Cells(cells.start))
    }
}

pub fn data_with_identity(program: &Rc<Program>) -> BTreeSet<Data> {
    let features = &program.features;
    let mut data = features.changes.clone();
    data.insert(Data::Other);
    if !features.compares.is_subset(&data) {
        data.extend(told_apart(program).unwrap_or_else(|| features.compares.clone()));
    }
    // No quotation can hold a string that has a name, so the pairs around it may need names too.
    data.extend(data.contains(&Data::Text).then_some(Data::Pair));
    data
}
