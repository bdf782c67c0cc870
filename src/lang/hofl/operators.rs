//! HOFL's operators, with the course's words for their errors.

use std::cmp::Ordering;
use std::rc::Rc;

use foldhash::HashSet;

use crate::lang::integers::{self, Operator, arithmetic, function};
use crate::machine::arithmetic::{Operation, compare};
use crate::machine::{
    ANY, Action, Arity, Builtin, Call, Effect, Fault, MAX_PRINTED, Outcome, PAIR_BYTES, Pair,
    Revisits, Value, broken, fault, too_many_digits,
};
use crate::syntax::{BuiltinId, Symbol};

const OPERATORS: &[Operator] = &[
    arithmetic("+", Operation::Add),
    arithmetic("-", Operation::Subtract),
    arithmetic("*", Operation::Multiply),
    arithmetic("/", Operation::FloorQuotient),
    arithmetic("%", Operation::FloorRemainder),
    function("^", 2, power),
    function("min", 2, |c| Ok(c.args[usize::from(order(c)?.is_gt())])),
    function("max", 2, |c| Ok(c.args[usize::from(order(c)?.is_lt())])),
    function("<", 2, |c| truth(order(c)?.is_lt())),
    function("<=", 2, |c| truth(order(c)?.is_le())),
    function("=", 2, |c| truth(order(c)?.is_eq())),
    function("!=", 2, |c| truth(order(c)?.is_ne())),
    function(">=", 2, |c| truth(order(c)?.is_ge())),
    function(">", 2, |c| truth(order(c)?.is_gt())),
    // Booleans.
    function("not", 1, |c| truth(!boolean(c, 0)?)),
    function("and", 2, |c| truth(boolean(c, 0)? & boolean(c, 1)?)),
    function("or", 2, |c| truth(boolean(c, 0)? | boolean(c, 1)?)),
    function("bool=", 2, |c| truth(boolean(c, 0)? == boolean(c, 1)?)),
    // Characters.
    function("char=", 2, |c| truth(character(c, 0)? == character(c, 1)?)),
    function("char<", 2, |c| truth(character(c, 0)? < character(c, 1)?)),
    function("char->int", 1, |c| Ok(Value::Int(u32::from(character(c, 0)?).into()))),
    function("int->char", 1, |c| match integer(c, 0)? {
        Value::Int(code) if let Ok(code) = u8::try_from(code) => Ok(Value::Char(code.into())),
        other => Err(expected(c, "an integer from 0 to 255", other)),
    }),
    function("explode", 1, |c| {
        let letters: Vec<_> = string(c, 0)?.iter().copied().map(Value::Char).collect();
        c.heap.reserve(letters.len(), PAIR_BYTES)?;
        c.heap.long_list_onto(&letters, Value::Nil)
    }),
    function("implode", 1, implode),
    // Strings and symbols.
    function("str=", 2, |c| truth(string(c, 0)? == string(c, 1)?)),
    function("str<", 2, |c| truth(string(c, 0)? < string(c, 1)?)),
    function("strlen", 1, |c| Ok(Value::Int(string(c, 0)?.len() as i64))),
    function("str+", 2, |c| {
        c.heap.reserve(string(c, 0)?.len() + string(c, 1)?.len(), size_of::<char>())?;
        let both = [string(c, 0)?, string(c, 1)?].concat();
        Ok(c.heap.add_text(both))
    }),
    function("toString", 1, |c| display(c, None)),
    function("sym=", 2, |c| truth(symbol(c, 0)? == symbol(c, 1)?)),
    function("sym->string", 1, |c| Ok(c.heap.add_text(symbol(c, 0)?.as_str().chars()))),
    function("string->sym", 1, |c| {
        c.heap.check_size(Symbol::table_bytes(), 1)?;
        Ok(Value::Symbol(Symbol::new(&String::from_iter(string(c, 0)?))))
    }),
    // Lists.
    function("prep", 2, |c| Ok(c.heap.cons(c.args[0], list(c, 1)?))),
    function("head", 1, |c| Ok(c.heap.car(first_pair(c, "Head")?))),
    function("tail", 1, |c| Ok(c.heap.cdr(first_pair(c, "Tail")?))),
    function("empty?", 1, |c| truth(list(c, 0)? == Value::Nil)),
    function("empty", 0, |_| Ok(Value::Nil)),
    function("nth", 2, nth),
    // Any value.
    function("equal?", 2, are_equal),
    function("error", 2, |c| {
        let message = String::from_iter(string(c, 0)?.iter().take(LONGEST_IN_ERROR));
        Err(fault(format!("Hofl Error -- {message}: {}", written(c, c.args[1]))))
    }),
    function("print", 1, |c| display(c, Some(""))),
    function("println", 1, |c| display(c, Some("\n"))),
    function("int?", 1, |c| truth(c.args[0].is_number())),
    function("bool?", 1, |c| truth(matches!(c.args[0], Value::Bool(_)))),
    function("char?", 1, |c| truth(matches!(c.args[0], Value::Char(_)))),
    function("sym?", 1, |c| truth(matches!(c.args[0], Value::Symbol(_)))),
    function("string?", 1, |c| truth(matches!(c.args[0], Value::Text(_)))),
    function("list?", 1, |c| truth(c.args[0].is_proper_list())),
    function("fun?", 1, |c| truth(c.args[0].is_procedure())),
];

/// The built-in `list`, numbered after the operators. It takes any number of operands.
pub const LIST: BuiltinId = BuiltinId(OPERATORS.len() as u32);
const LONGEST_IN_ERROR: usize = 1000;

/// The operator of this name, and how many operands it takes.
pub fn named(name: &str) -> Option<(BuiltinId, usize)> {
    let id = integers::operator_named(OPERATORS, name)?;
    Some((id, OPERATORS[id.index()].operands))
}

pub fn builtins() -> Vec<Builtin> {
    let mut builtins = integers::builtins(OPERATORS);
    // In Bindex's arithmetic a boolean would pass for 0 or 1.
    for builtin in builtins.iter_mut().filter(|builtin| builtin.operation.is_some()) {
        builtin.guard = Some(Rc::new(|c| integer(c, 0).and(integer(c, 1))));
    }
    let make_list = Action::Native(Rc::new(|c| Ok(c.heap.list(c.args))));
    // No variable may hide `list`, so the built-in has a name that no variable can have.
    let list = Builtin::new("(list)", Arity { min: 0, max: ANY }, make_list);
    builtins.push(Builtin { shown_as: Symbol::new("list"), effect: Effect::MakesList, ..list });
    builtins
}

fn truth(value: bool) -> Outcome<Value> {
    Ok(Value::Bool(value))
}

fn written(c: &Call, value: Value) -> String {
    c.inspector().write(value, LONGEST_IN_ERROR)
}

fn expected(c: &Call, what: &str, got: Value) -> Fault {
    fault(format!("Expected {what} but got: {}", written(c, got)))
}

fn integer(c: &Call, index: usize) -> Outcome<Value> {
    let value = c.args[index];
    if value.is_number() { Ok(value) } else { Err(expected(c, "an integer", value)) }
}

fn boolean(c: &Call, index: usize) -> Outcome<bool> {
    match c.args[index] {
        Value::Bool(truth) => Ok(truth),
        other => Err(expected(c, "a boolean", other)),
    }
}

fn character(c: &Call, index: usize) -> Outcome<char> {
    match c.args[index] {
        Value::Char(letter) => Ok(letter),
        other => Err(expected(c, "a char", other)),
    }
}

fn string<'a>(c: &'a Call, index: usize) -> Outcome<&'a [char]> {
    match c.args[index] {
        Value::Text(id) => Ok(c.heap.text(id)),
        other => Err(expected(c, "a string", other)),
    }
}

fn symbol(c: &Call, index: usize) -> Outcome<Symbol> {
    match c.args[index] {
        Value::Symbol(symbol) => Ok(symbol),
        other => Err(expected(c, "a symbol", other)),
    }
}

fn list(c: &Call, index: usize) -> Outcome<Value> {
    let value = c.args[index];
    if value.is_proper_list() { Ok(value) } else { Err(expected(c, "a list", value)) }
}

fn first_pair(c: &Call, wanted: &str) -> Outcome<Pair> {
    match list(c, 0)? {
        Value::Pair(pair) => Ok(pair),
        _ => Err(fault(format!("{wanted} of an empty list"))),
    }
}

fn order(c: &Call) -> Outcome<Ordering> {
    compare(c.heap, integer(c, 0)?, integer(c, 1)?)
        .ok_or_else(|| broken("two integers have no order"))
}

fn power(c: &mut Call) -> Outcome<Value> {
    let (base, exponent) = (integer(c, 0)?, integer(c, 1)?);
    if compare(c.heap, exponent, Value::Int(0)) == Some(Ordering::Less) {
        let exponent = written(c, exponent).replace('-', "~");
        return Err(fault(format!("Exponentiation by negative power: {exponent}")));
    }
    let Value::Int(exponent) = exponent else { return Err(too_many_digits()) };
    integers::power(c.heap, base, exponent.unsigned_abs())
}

fn implode(c: &mut Call) -> Outcome<Value> {
    let items = c.heap.long_items(list(c, 0)?)?.unwrap_or_default();
    let letter = |item| if let Value::Char(letter) = item { Some(letter) } else { None };
    let letters: Option<Vec<_>> = items.into_iter().map(letter).collect();
    Ok(c.heap.add_text(letters.ok_or_else(|| fault("Non-char in implode"))?))
}

fn nth(c: &mut Call) -> Outcome<Value> {
    let position = integer(c, 0)?;
    let mut pairs = c.heap.pairs(list(c, 1)?);
    match position {
        Value::Int(position @ 1..)
            if let Ok(index) = usize::try_from(position - 1)
                && let Some(pair) = pairs.nth(index) =>
        {
            c.heap.charge(index / 2);
            Ok(c.heap.car(pair))
        }
        _ => Err(fault(format!("nth -- out-of-bounds index {}", written(c, position)))),
    }
}

/// Gives the operand as a string. With an `ending`, also prints the string and the ending.
fn display(c: &mut Call, ending: Option<&str>) -> Outcome<Value> {
    let text = c.inspector().write(c.args[0], MAX_PRINTED);
    if let Some(ending) = ending {
        *c.output += &format!("{text}{ending}");
    }
    Ok(c.heap.add_text(text.chars()))
}

fn are_equal(c: &mut Call) -> Outcome<Value> {
    let heap = &*c.heap;
    let (mut pending, mut revisits) = (vec![(c.args[0], c.args[1])], Revisits::default());
    let mut itself = HashSet::default();
    while let Some(values) = pending.pop() {
        match values {
            (Value::Pair(a), Value::Pair(b)) => {
                // A list is compared even with itself, since a function in it is an error.
                let is_new = revisits.are_new(heap, a.cells(), b.cells())?;
                if is_new || (a == b && itself.insert(a.start)) {
                    pending.extend([(heap.cdr(a), heap.cdr(b)), (heap.car(a), heap.car(b))]);
                }
            }
            (Value::Closure(_), Value::Closure(_)) => {
                return Err(fault("equal? cannot compare two functions"));
            }
            (Value::Text(a), Value::Text(b)) if heap.text(a) == heap.text(b) => {}
            (a, b) if heap.is_eqv(a, b) => {}
            _ => return truth(false),
        }
    }
    truth(true)
}
