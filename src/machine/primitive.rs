//! The commonest built-ins, on the commonest values.

use super::arithmetic::{Operation, small};
use super::{Heap, Pair, Value};

/// An operation on small integers or pairs, which a language may declare a built-in to perform.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Add,
    Subtract,
    Multiply,
    Quotient,
    Remainder,
    FloorQuotient,
    FloorRemainder,
    Equal,
    Less,
    Greater,
    AtMost,
    AtLeast,
    IsZero,
    IsEven,
    IsOdd,
    Car,
    Cdr,
    /// `First` and `Rest` take only proper lists.
    First,
    Rest,
    IsNull,
    IsPair,
    Not,
    NotOfBoolean,
}

impl Primitive {
    pub const fn of(operation: Operation) -> Option<Primitive> {
        use Operation::*;
        match operation {
            Add => Some(Primitive::Add),
            Subtract => Some(Primitive::Subtract),
            Multiply => Some(Primitive::Multiply),
            Quotient => Some(Primitive::Quotient),
            Remainder => Some(Primitive::Remainder),
            FloorQuotient => Some(Primitive::FloorQuotient),
            FloorRemainder => Some(Primitive::FloorRemainder),
            Divide => None,
        }
    }

    /// The primitive's result, or `None` where the built-in's own code must decide.
    #[inline(always)]
    pub(super) fn apply(self, heap: &Heap, arguments: &[Value]) -> Option<Value> {
        match *arguments {
            [only] => self.on_one(heap, only),
            [Value::Int(a), Value::Int(b)] => self.on_integers(a, b),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn on_one(self, heap: &Heap, value: Value) -> Option<Value> {
        use Primitive::*;
        match self {
            Car | Cdr => {
                let Value::Pair(pair) = value else { return None };
                Some(if self == Car { heap.car(pair) } else { heap.cdr(pair) })
            }
            First | Rest => {
                let Value::Pair(pair @ Pair { proper: true, .. }) = value else { return None };
                Some(if self == First { heap.car(pair) } else { heap.cdr(pair) })
            }
            NotOfBoolean => {
                let Value::Bool(truth) = value else { return None };
                Some(Value::Bool(!truth))
            }
            IsNull => Some(Value::Bool(matches!(value, Value::Nil))),
            IsPair => Some(Value::Bool(matches!(value, Value::Pair(_)))),
            Not => Some(Value::Bool(matches!(value, Value::Bool(false)))),
            IsZero | IsEven | IsOdd => {
                let Value::Int(n) = value else { return None };
                let is_even = n % 2 == 0;
                Some(Value::Bool(if self == IsZero { n == 0 } else { is_even == (self == IsEven) }))
            }
            Add | Subtract | Multiply | Equal | Less | Greater | AtMost | AtLeast => None,
            Quotient | Remainder | FloorQuotient | FloorRemainder => None,
        }
    }

    #[inline(always)]
    pub(super) fn on_integers(self, a: i64, b: i64) -> Option<Value> {
        use Primitive::*;
        match self {
            Add => a.checked_add(b).map(Value::Int),
            Subtract => a.checked_sub(b).map(Value::Int),
            Multiply => a.checked_mul(b).map(Value::Int),
            Quotient => small(Operation::Quotient, a, b).map(Value::Int),
            Remainder => small(Operation::Remainder, a, b).map(Value::Int),
            FloorQuotient => small(Operation::FloorQuotient, a, b).map(Value::Int),
            FloorRemainder => small(Operation::FloorRemainder, a, b).map(Value::Int),
            Equal => Some(Value::Bool(a == b)),
            Less => Some(Value::Bool(a < b)),
            Greater => Some(Value::Bool(a > b)),
            AtMost => Some(Value::Bool(a <= b)),
            AtLeast => Some(Value::Bool(a >= b)),
            IsZero | IsEven | IsOdd => None,
            Car | Cdr | First | Rest | IsNull | IsPair | Not | NotOfBoolean => None,
        }
    }
}
