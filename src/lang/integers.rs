//! Integers and their operators, for the languages that have no other numbers.

use std::cmp::Ordering;
use std::rc::Rc;

use dashu_base::{BitTest, Signed, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::token::normalized;
use crate::machine::arithmetic::{Operation, combine, compare};
use crate::machine::{
    Action, Arity, Builtin, Call, Heap, Inspector, Outcome, Primitive, Truth, Value, fault,
    too_many_digits,
};
use crate::syntax::{BuiltinId, Datum, Diagnostic, MAX_DIGITS, Number, text};

pub const ZERO_IS_FALSE: Truth =
    Truth { of_other: |value| Some(value != Value::Int(0)), ..Truth::ONLY_FALSE };

#[derive(Clone, Copy)]
pub struct Operator {
    pub name: &'static str,
    pub operands: usize,
    meaning: Implementation,
}

#[derive(Clone, Copy)]
enum Implementation {
    Arithmetic(Operation),
    Function(fn(&mut Call) -> Outcome<Value>),
}

/// An operator on two integers.
pub const fn arithmetic(name: &'static str, operation: Operation) -> Operator {
    Operator { name, operands: 2, meaning: Implementation::Arithmetic(operation) }
}

pub const fn function(
    name: &'static str,
    operands: usize,
    function: fn(&mut Call) -> Outcome<Value>,
) -> Operator {
    Operator { name, operands, meaning: Implementation::Function(function) }
}

impl Operator {
    fn builtin(self) -> Builtin {
        let doing =
            |native| Builtin::new(self.name, Arity::exactly(self.operands), Action::Native(native));
        match self.meaning {
            Implementation::Function(function) => doing(Rc::new(function)),
            Implementation::Arithmetic(operation) => Builtin {
                operation: Some(operation),
                primitive: Primitive::of(operation),
                ..doing(Rc::new(move |call| binary(call, operation)))
            },
        }
    }
}

pub fn builtins(operators: &[Operator]) -> Vec<Builtin> {
    operators.iter().map(|operator| operator.builtin()).collect()
}

pub fn operator_named(operators: &[Operator], name: &str) -> Option<BuiltinId> {
    let index = operators.iter().position(|operator| operator.name == name)?;
    Some(BuiltinId(index as u32))
}

/// Whether `word` is digits with at most one of `-`, `~` and `+` before them.
pub fn is_integer(word: &str) -> bool {
    let word = normalized(word);
    let digits = word.strip_prefix(['-', '~', '+']).unwrap_or(&word);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

pub fn parse(word: &str) -> Result<IBig, Diagnostic> {
    let word = normalized(word);
    let digits = word.trim_start_matches(['-', '~', '+']);
    if digits.trim_start_matches('0').len() > MAX_DIGITS {
        return Err(too_many_digits().diagnostic);
    }
    let size: IBig = digits.parse().map_err(|_| Diagnostic::invalid("expected an integer"))?;
    Ok(if word.starts_with(['-', '~']) { -size } else { size })
}

pub fn literal(word: &str) -> Result<Datum, Diagnostic> {
    parse(word).map(Datum::integer)
}

/// An integer in decimal. If it is far longer than `limit`, only its last digits are worked out.
pub fn decimal(n: &IBig, limit: usize) -> String {
    const ALWAYS_CONVERTED_DIGITS: usize = 20_000;
    const LAST_DIGITS: usize = 18;
    let digits = (n.bit_len() as f64 * std::f64::consts::LOG10_2) as usize;
    if digits <= limit.max(ALWAYS_CONVERTED_DIGITS) {
        return n.to_string();
    }
    let last = n.unsigned_abs() % UBig::from(10u8).pow(LAST_DIGITS);
    format!("{}…{:0>LAST_DIGITS$}", if n.is_negative() { "-" } else { "" }, last.to_string())
}

/// The text of a value, in a language whose only values are integers and procedures.
pub fn write(inspector: Inspector, value: Value, limit: usize) -> String {
    if let Value::Int(n) = value {
        return n.to_string();
    }
    if let Some(Number::Integer(n)) = inspector.heap.number(value).as_deref() {
        return text::cut(&decimal(n, limit), limit.saturating_add(1)).into();
    }
    // What a declaration leaves behind is written as nothing.
    let Value::Closure(id) = value else { return String::new() };
    match inspector.procedure_name(id) {
        Some(name) => format!("<procedure {name}>"),
        None => "<procedure>".into(),
    }
}

/// An operand as an integer; false and true serve as 0 and 1.
#[inline]
pub fn operand(call: &Call, index: usize) -> Outcome<Value> {
    let value = call.args[index];
    if let Value::Bool(truth) = value {
        return Ok(Value::Int(truth.into()));
    }
    if value.is_number() { Ok(value) } else { Err(call.wrong("an integer", value)) }
}

#[inline]
fn binary(call: &mut Call, operation: Operation) -> Outcome<Value> {
    let (a, b) = (operand(call, 0)?, operand(call, 1)?);
    let failure = match (operation, b) {
        (Operation::FloorQuotient, Value::Int(0)) => "Division",
        (Operation::FloorRemainder, Value::Int(0)) => "Remainder",
        _ => return combine(call.heap, operation, a, b),
    };
    Err(fault(format!("{failure} by 0: {}", call.inspector().write(a, 1000))))
}

/// Whether the order of the two operands passes `test`.
pub fn ordered(call: &Call, test: fn(Ordering) -> bool) -> Outcome<bool> {
    Ok(compare(call.heap, operand(call, 0)?, operand(call, 1)?).is_some_and(test))
}

/// `base` to the power `exponent`, by repeated squaring.
pub fn power(heap: &mut Heap, base: Value, exponent: u64) -> Outcome<Value> {
    let mut result = Value::Int(1);
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        result = combine(heap, Operation::Multiply, result, result)?;
        if exponent >> bit & 1 == 1 {
            result = combine(heap, Operation::Multiply, result, base)?;
        }
    }
    Ok(result)
}
