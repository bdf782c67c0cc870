//! Which values are streams. `../builtins/streams.rs` describes the two kinds.

use super::table;
use crate::lang::scheme::arguments::Call;
use crate::lang::scheme::dialect::Writing;
use crate::machine::{Class, Value};
use crate::syntax::Singleton;

pub fn is_empty(value: Value) -> bool {
    matches!(value, Value::Nil | Value::Singleton(Singleton::EmptyStream))
}

pub fn has_promised_tail(c: &Call, value: Value) -> bool {
    matches!(value, Value::Pair(pair) if matches!(c.heap.cdr(pair), Value::Promise(_)))
}

pub fn is_stream(c: &Call, value: Value) -> bool {
    is_empty(value)
        || value.is_proper_list()
        || has_promised_tail(c, value)
        || matches!(value, Value::Stream(_) | Value::Object(Class::LazyStream, _))
        || (c.dialect != Writing::Mit && size_of_set(c, value).is_some())
}

/// The size of an immutable set, which in Racket is also a stream of its members.
pub fn size_of_set(c: &Call, value: Value) -> Option<i64> {
    let set = table::Table::of(c.heap, value).filter(|it| it.kind.is_set() && !it.is_mutable)?;
    Some(set.count)
}
