//! The commonest built-ins, on the commonest values.

use crate::machine::arithmetic::Operation;
use crate::machine::{Heap, Pair, Value};

/// A language may say that one of its built-ins does this to small integers or to pairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Add,
    Subtract,
    Multiply,
    Equal,
    Less,
    Greater,
    Car,
    Cdr,
    /// These two are for lists only.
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
            Divide | FloorQuotient | FloorRemainder | Quotient | Remainder => None,
        }
    }

    /// Gives nothing where the built-in itself must decide.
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
            Add | Subtract | Multiply | Equal | Less | Greater => None,
        }
    }

    #[inline(always)]
    pub(super) fn on_integers(self, a: i64, b: i64) -> Option<Value> {
        use Primitive::*;
        match self {
            Add => a.checked_add(b).map(Value::Int),
            Subtract => a.checked_sub(b).map(Value::Int),
            Multiply => a.checked_mul(b).map(Value::Int),
            Equal => Some(Value::Bool(a == b)),
            Less => Some(Value::Bool(a < b)),
            Greater => Some(Value::Bool(a > b)),
            Car | Cdr | First | Rest | IsNull | IsPair | Not | NotOfBoolean => None,
        }
    }
}
