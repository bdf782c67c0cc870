//! Which values are the same object, and which of them a program can tell from a copy.

use std::collections::BTreeSet;

use super::{Accounts, Heap};
use crate::machine::{Class, Data, Value, identity_of_float};

impl Heap {
    /// Whether two values are the same object, or numbers of the same exactness and size.
    pub fn is_eqv(&self, a: Value, b: Value) -> bool {
        use Value::{Captured, Closure, *};
        let look_alike =
            a == b || matches!((a, b), (Text(x), Text(y)) if self.text(x) == self.text(y));
        if look_alike {
            self.note_identity_of(a);
        }
        match a {
            Float(x) => matches!(b, Float(y) if identity_of_float(x) == identity_of_float(y)),
            Big(_) => matches!(b, Big(_)) && self.number(a) == self.number(b),
            // An object without cells has no address of its own.
            Vector(cells) if cells.len == 0 => matches!(b, Vector(other) if other.len == 0),
            Record(shape, _) if shape.size == 0 => {
                matches!(b, Record(other, _) if other == shape)
            }
            Unassigned | Void | Nil | Bool(_) | Int(_) | Char(_) | Symbol(_) | Builtin(..) => {
                a == b
            }
            Text(_) | Pair(_) | Vector(_) | Record(..) | Promise(_) | Table(_) => a == b,
            Singleton(_) | Stream(_) | Thunk(..) | Captured(_) => a == b,
            // No term shows a signature's wrapper, so it must not change a procedure's identity.
            Closure(_) | Object(..) => self.without_signatures(a) == self.without_signatures(b),
        }
    }

    /// Notes that the program can tell this value from a copy of it.
    #[inline]
    pub fn note_identity_of(&self, value: Value) {
        if let Some(data) = self.data_of(value) {
            self.told_apart.borrow_mut().insert(data);
        }
    }

    pub fn told_apart(&self) -> BTreeSet<Data> {
        self.told_apart.borrow().clone()
    }

    /// The kind of `value`, if a copy would be another object. A named procedure has no kind.
    #[inline]
    pub fn data_of(&self, value: Value) -> Option<Data> {
        use Value::{Captured, Closure, *};
        match value {
            Pair(_) => Some(Data::Pair),
            Text(_) => Some(Data::Text),
            Vector(cells) => (cells.len > 0).then_some(Data::Vector),
            Record(shape, _) => (shape.size > 0).then_some(Data::Record),
            Object(Class::Error | Class::Map | Class::Image, _) | Stream(_) => Some(Data::Record),
            Closure(_)
            | Object(Class::Continuation | Class::Derived | Class::Partial | Class::Monitored, _) => {
                self.owner(value).is_none().then_some(Data::Procedure)
            }
            Object(Class::Contract, _) => Some(Data::Procedure),
            Object(
                Class::Values
                | Class::Reentry
                | Class::Choice
                | Class::Sequence
                | Class::LazyStream,
                _,
            ) => None,
            Promise(_) | Table(_) | Object(..) => Some(Data::Other),
            Unassigned | Void | Nil | Bool(_) | Int(_) | Float(_) | Big(_) | Char(_) => None,
            Symbol(_) | Singleton(_) | Builtin(..) | Thunk(..) | Captured(_) => None,
        }
    }

    /// An object's birth number, which is unique in its arena and lasts from step to step.
    pub fn birth(&self, value: Value) -> Option<u64> {
        let Accounts { cell_births, text_births, closure_births, .. } = &self.accounts;
        if let Value::Text(id) = value {
            return Some(text_births.of(id.0));
        }
        if let Value::Closure(id) = value {
            return Some(closure_births.of(id.0));
        }
        value.cells().map(|cells| cell_births.of(cells.start))
    }
}
