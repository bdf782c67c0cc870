//! Run-time values. They are small and copied freely; their parts live in the heap.

use crate::syntax::{
    BuiltinId, NodeId, RecordId, RecordOrigin, Singleton, Symbol, Tree, index_type,
};

/// A run-time value. The tag takes a whole word, so that a value is always copied as two words.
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
    Big(BigId),
    Char(char),
    Symbol(Symbol),
    Singleton(Singleton),
    Text(TextId),
    Pair(Pair),
    Vector(Cells),
    /// The type, and the first cell; the type knows how many fields there are.
    Record(RecordShape, u32),
    /// One cell, which holds a `Thunk` until the promise is forced.
    Promise(u32),
    /// Two cells: a promise of the first item, and one of the rest.
    Stream(u32),
    /// Three cells: a vector of buckets, the number of entries, and the kind of table.
    Table(u32),
    /// The first of as many cells as its class has.
    Object(Class, u32),
    Closure(ClosureId),
    Builtin(BuiltinId, Generation),
    /// An expression that has not been evaluated, and the frame in which it was written.
    Thunk(NodeId, FrameId),
    /// A waiting expression in the heap, with all that waits outside it. No program sees one bare.
    Captured(CapturedId),
}

index_type!(FrameId);
index_type!(ClosureId);
index_type!(BigId);
index_type!(TextId);
index_type!(CapturedId);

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
    pub fn of_promise(start: u32) -> Cells {
        Cells { start, len: 1 }
    }

    pub fn of_stream(start: u32) -> Cells {
        Cells { start, len: 2 }
    }

    pub fn of_table(start: u32) -> Cells {
        Cells { start, len: 3 }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }
}

/// A pair, which is two cells. The flags tell at once how substitution writes it. They describe the
/// pair as it was made, so they hold only in a program that does not mutate pairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pair {
    pub start: u32,
    pub quotable: bool,
    pub proper: bool,
}

impl Pair {
    pub fn cells(self) -> Cells {
        Cells { start: self.start, len: 2 }
    }
}

pub const PAIR_BYTES: usize = 2 * size_of::<Value>();

/// A record type that is defined in a body is a new type each time that the body runs. Its
/// procedures hold the number of the frame that made them, and so does a last cell of each record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Generation(pub u32);

impl Generation {
    /// The generation of every built-in that belongs to no local type.
    pub const ONLY: Generation = Generation(0);

    pub fn as_value(self) -> Value {
        Value::Int(self.0.into())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RecordShape {
    pub record: u16,
    /// How many cells a record has.
    pub size: u16,
}

impl RecordShape {
    pub fn of(tree: &Tree, id: RecordId) -> RecordShape {
        let record = &tree.records[id];
        let has_generation = record.origin == RecordOrigin::Local;
        RecordShape {
            record: id.0 as u16,
            size: (record.fields.len() + usize::from(has_generation)) as u16,
        }
    }

    /// The cells of the record that starts at `start`.
    pub fn cells(self, start: u32) -> Cells {
        Cells { start, len: self.size.into() }
    }

    pub fn id(self) -> RecordId {
        RecordId(self.record.into())
    }
}

/// The kind of a `Value::Object`. Each variant says what the object's cells hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    /// A list of any number of values but one.
    Values,
    /// See `ErrorObject`.
    Error,
    /// The content of a box.
    Box,
    /// A string, how much of it has been read, and whether the port is open.
    InputPort,
    /// The strings that have been written, latest first, and whether the port is open.
    OutputPort,
    /// See `Parameter`.
    Parameter,
    /// See `ContinuationObject`. Two more cells hold the variable whose name it goes by.
    Continuation,
    /// The first thunk of a `dynamic-wind`, which has run and is now only for coming back in.
    Reentry,
    /// See `Choice`.
    Choice,
    /// The name of the built-in that makes it, such as `in-range`, and a list of its arguments.
    Sequence,
    /// See `Derived`.
    Derived,
    /// A car and a cdr. The built-ins on lists do not take it for a pair.
    MutablePair,
    /// A table that never changes. Its cells are those of a `Value::Table`.
    Map,
    /// The call that made the image, and its measures. Only its language looks inside.
    Image,
    /// A curried procedure, and a list of the arguments that it has been given so far.
    Partial,
    /// The vector of an array's items. An array can be changed, and is equal only to itself.
    Array,
    /// A promise of a stream, which is itself a stream.
    LazyStream,
    /// A contract that is no procedure. Its cells are those of a `Derived`.
    Contract,
    /// See `Monitored`. Two more cells hold the variable whose name it goes by.
    Monitored,
}

impl Class {
    pub fn cells(self, start: u32) -> Cells {
        let len = match self {
            Class::Values | Class::Box | Class::Reentry | Class::Array | Class::LazyStream => 1,
            Class::OutputPort | Class::Sequence | Class::Derived | Class::MutablePair => 2,
            Class::Partial | Class::Contract => 2,
            Class::InputPort | Class::Parameter | Class::Map => 3,
            Class::Choice | Class::Continuation => 4,
            Class::Error => 6,
            Class::Monitored => 7,
            Class::Image => 10,
        };
        Cells { start, len }
    }
}

/// The data that a program can change, or tell apart by identity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Data {
    Pair,
    Vector,
    Text,
    Record,
    Procedure,
    /// Boxes, tables, promises, ports and the like, whose identity always matters.
    Other,
}

impl Value {
    pub fn builtin(id: BuiltinId) -> Value {
        Value::Builtin(id, Generation::ONLY)
    }

    /// The cells that this value is made of, if any.
    pub fn cells(self) -> Option<Cells> {
        use Value::*;
        match self {
            Pair(pair) => Some(pair.cells()),
            Vector(cells) => Some(cells),
            Record(shape, start) => Some(shape.cells(start)),
            Promise(start) => Some(Cells::of_promise(start)),
            Stream(start) => Some(Cells::of_stream(start)),
            Table(start) => Some(Cells::of_table(start)),
            Object(class, start) => Some(class.cells(start)),
            Unassigned | Void | Nil | Bool(_) | Char(_) | Symbol(_) | Singleton(_) | Text(_) => {
                None
            }
            Int(_) | Float(_) | Big(_) | Closure(_) | Builtin(..) | Thunk(..) | Captured(_) => None,
        }
    }

    #[inline]
    pub fn is_procedure(self) -> bool {
        use Value::*;
        match self {
            Closure(_) | Builtin(..) => true,
            Object(class, _) => {
                matches!(
                    class,
                    Class::Continuation
                        | Class::Parameter
                        | Class::Derived
                        | Class::Partial
                        | Class::Monitored
                )
            }
            Unassigned | Void | Nil | Bool(_) | Char(_) | Symbol(_) | Text(_) => false,
            Int(_) | Float(_) | Big(_) | Singleton(_) | Thunk(..) | Captured(_) => false,
            Pair(_) | Vector(_) | Record(..) | Promise(_) | Stream(_) | Table(_) => false,
        }
    }

    pub fn is_number(self) -> bool {
        matches!(self, Value::Int(_) | Value::Float(_) | Value::Big(_))
    }

    /// Whether a quotation can write this value.
    #[inline]
    pub fn is_quotable(self) -> bool {
        use Value::*;
        match self {
            Pair(pair) => pair.quotable,
            Nil | Bool(_) | Char(_) | Symbol(_) | Text(_) | Int(_) | Float(_) | Big(_) => true,
            Unassigned | Void | Vector(_) | Record(..) | Promise(_) | Table(_) => false,
            Singleton(_) | Stream(_) | Closure(_) | Builtin(..) | Thunk(..) => false,
            Object(..) | Captured(_) => false,
        }
    }

    pub fn is_proper_list(self) -> bool {
        matches!(self, Value::Nil | Value::Pair(Pair { proper: true, .. }))
    }
}

/// A float's bits, so that the two zeros differ. All NaNs are one, as their bits vary by processor.
pub fn identity_of_float(x: f64) -> u64 {
    if x.is_nan() { f64::NAN.to_bits() } else { x.to_bits() }
}

/// A pass of the collector, which is shown each reference and says what it should now be.
pub(super) trait Tracer {
    fn cells(&mut self, cells: Cells) -> Cells;
    fn frame(&mut self, frame: FrameId) -> FrameId;
    fn closure(&mut self, closure: ClosureId) -> ClosureId;
    fn captured(&mut self, link: CapturedId) -> CapturedId;
    fn number(&mut self, number: BigId) -> BigId;
    fn text(&mut self, text: TextId) -> TextId;

    /// Whether the collection is being abandoned, so that the rest need not be shown.
    fn gives_up(&self) -> bool;
}
