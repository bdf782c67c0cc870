//! Run-time values. They are small and copied freely; their parts live in the heap.

use crate::syntax::{BuiltinId, NodeId, RecordId, Symbol, index_type};

index_type!(FrameId);
index_type!(ClosureId);
index_type!(BlobId);

impl FrameId {
    /// The frame of the top-level definitions, which is not in the heap.
    pub const GLOBAL: FrameId = FrameId(u32::MAX);
}

/// Consecutive cells of the heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cells {
    pub start: u32,
    pub len: u32,
}

impl Cells {
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }
}

/// Two cells. The flags describe the pair as it was made, so they hold only in a program that
/// does not mutate pairs; they let the machine tell at once how substitution writes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pair {
    pub start: u32,
    pub quotable: bool,
    pub proper: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u64)]
pub enum Value {
    /// The content of a variable whose definition has not run yet.
    Unassigned,
    Void,
    Nil,
    Bool(bool),
    Int(i64),
    Float(f64),
    /// An integer that does not fit `Int`, or a ratio.
    Big(BlobId),
    Char(char),
    Symbol(Symbol),
    Text(BlobId),
    Pair(Pair),
    Vector(Cells),
    /// The type, and the first cell; the type knows how many fields there are.
    Record(RecordShape, u32),
    /// One cell, which holds a `Thunk` until the promise is forced.
    Promise(u32),
    /// Three cells: a vector of buckets, the number of entries, and whether keys are `equal?`.
    Table(u32),
    Closure(ClosureId),
    Builtin(BuiltinId),
    /// An expression that has not been evaluated, and the frame in which it was written.
    Thunk(NodeId, FrameId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RecordShape {
    pub record: u16,
    pub fields: u16,
}

impl RecordShape {
    pub fn id(self) -> RecordId {
        RecordId(self.record.into())
    }
}

impl Value {
    /// The cells that this value is made of, if any.
    pub fn cells(self) -> Option<Cells> {
        match self {
            Value::Pair(Pair { start, .. }) => Some(Cells { start, len: 2 }),
            Value::Table(start) => Some(Cells { start, len: 3 }),
            Value::Vector(cells) => Some(cells),
            Value::Record(shape, start) => Some(Cells { start, len: shape.fields.into() }),
            Value::Promise(start) => Some(Cells { start, len: 1 }),
            _ => None,
        }
    }

    pub fn is_procedure(self) -> bool {
        matches!(self, Value::Closure(_) | Value::Builtin(_))
    }

    pub fn is_number(self) -> bool {
        matches!(self, Value::Int(_) | Value::Float(_) | Value::Big(_))
    }

    /// Whether a quotation can write this value.
    pub fn is_quotable(self) -> bool {
        match self {
            Value::Pair(pair) => pair.quotable,
            Value::Nil | Value::Bool(_) | Value::Char(_) | Value::Symbol(_) | Value::Text(_) => {
                true
            }
            _ => self.is_number(),
        }
    }

    pub fn is_proper_list(self) -> bool {
        matches!(self, Value::Nil | Value::Pair(Pair { proper: true, .. }))
    }
}
