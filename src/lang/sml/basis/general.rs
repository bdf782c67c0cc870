//! The built-ins for syntax, equality, references, exceptions, `Bool` and `Option`.

use super::arguments::{ArgumentAccess, ValueBuilder, spreading};
use super::{
    ARRAY, ECHO, Entry, Function, Implementation, LACKING, LIST, RAISE, SELECT, UNIT, VALUES,
    VECTOR, constant, entry, lacking, native, raised, rules, sequences, streams,
};
use crate::lang::sml::check::StaticBasis;
use crate::lang::sml::write::{self, Reals};
use crate::machine::{
    ANY, Arity, Call, Cells, Class, Data, Effect, Inspector, MAX_PRINTED, Outcome, Primitive,
    Revisits, Value, broken, fault,
};
use crate::syntax::Datum;

const MANY: Arity = Arity { min: 0, max: ANY };

pub(super) const fn syntax(name: &'static str, arity: Arity, function: Function) -> Entry {
    entry(name, None, Implementation::Syntax(arity, function))
}

pub const ENTRIES: &[Entry] = &[
    syntax(LIST, MANY, |call| call.new_list(call.args)).with_effect(Effect::MakesList),
    syntax(VECTOR, MANY, |call| sequences::new_vector(call, call.args))
        .with_effect(Effect::MakesVector),
    syntax(ARRAY, MANY, |call| sequences::new_array(call, call.args)),
    syntax(UNIT, MANY, |_| Ok(Value::Void)).with_effect(Effect::MakesVoid),
    syntax(VALUES, MANY, |call| Ok(call.heap.bundle(call.args))).with_effect(Effect::MakesValues),
    syntax(SELECT, Arity::exactly(2), select),
    syntax(LACKING, Arity::exactly(1), lacking::refuse_constant),
    syntax(ECHO, Arity::exactly(4), echo),
    syntax("::", Arity { min: 1, max: 2 }, |call| spreading(call, &[2], cons))
        .with_effect(Effect::MakesPair),
    syntax("ref", Arity::exactly(1), |call| Ok(call.heap.add_object(Class::Box, [call.args[0]])))
        .with_effect(Effect::MakesObject),
    entry(RAISE, None, Implementation::Raise).with_effect(Effect::Controls),
    native("=", "''a * ''a -> bool", |call| equal(call).map(Value::Bool)).quickly(Primitive::Equal),
    native("<>", "''a * ''a -> bool", |call| equal(call).map(|is_equal| Value::Bool(!is_equal))),
    native("!", "'a ref -> 'a", |call| Ok(call.heap.cell(cell(call)?))),
    native(":=", "'a ref * 'a -> unit", assign).with_effect(Effect::Mutates(Data::Other)),
    native("before", "'a * unit -> 'a", |call| Ok(call.args[0])),
    native("ignore", "'a -> unit", |_| Ok(Value::Void)),
    rules("o", "('b -> 'c) * ('a -> 'b) -> 'a -> 'c", "(f o g) x = f (g x)"),
    native("exnName", "exn -> string", |call| {
        let qualified = call.constructed(call.args[0])?.0;
        call.new_string(qualified.rsplit('.').next().unwrap_or(qualified))
    }),
    native("exnMessage", "exn -> string", message),
    entry("OS.Process.exit", Some("OS.Process.status -> 'a"), Implementation::Exit)
        .with_effect(Effect::Controls),
    constant("OS.Process.success", "OS.Process.status", || Datum::integer(0)),
    constant("OS.Process.failure", "OS.Process.status", || Datum::integer(1)),
    native("Bool.not", "bool -> bool", |call| Ok(Value::Bool(!call.boolean(0)?)))
        .quickly(Primitive::NotOfBoolean),
    native("Bool.toString", "bool -> string", |call| {
        call.new_string(&call.boolean(0)?.to_string())
    }),
    native("Option.isSome", "'a option -> bool", |call| {
        Ok(Value::Bool(call.content_of_option(call.args[0])?.is_some()))
    }),
    native("Option.isNone", "'a option -> bool", |call| {
        Ok(Value::Bool(call.content_of_option(call.args[0])?.is_none()))
    }),
    native("Option.valOf", "'a option -> 'a", |call| {
        call.content_of_option(call.args[0])?
            .ok_or_else(|| raised("Option", "NONE has no value for valOf to take"))
    }),
    native("Option.getOpt", "'a option * 'a -> 'a", |call| {
        Ok(call.content_of_option(call.args[0])?.unwrap_or(call.args[1]))
    }),
    rules("Option.join", "'a option option -> 'a option", "join NONE = NONE | join (SOME x) = x"),
    rules(
        "Option.filter",
        "('a -> bool) -> 'a -> 'a option",
        "filter f x = if f x then SOME x else NONE",
    ),
    rules(
        "Option.app",
        "('a -> unit) -> 'a option -> unit",
        "app f NONE = () | app f (SOME x) = f x",
    ),
    rules(
        "Option.map",
        "('a -> 'b) -> 'a option -> 'b option",
        "map f NONE = NONE | map f (SOME x) = SOME (f x)",
    ),
    rules(
        "Option.mapPartial",
        "('a -> 'b option) -> 'a option -> 'b option",
        "mapPartial f NONE = NONE | mapPartial f (SOME x) = f x",
    ),
    rules(
        "Option.compose",
        "('a -> 'b) * ('c -> 'a option) -> 'c -> 'b option",
        "compose (f, g) x = Option.map f (g x)",
    ),
    rules(
        "Option.composePartial",
        "('a -> 'b option) * ('c -> 'a option) -> 'c -> 'b option",
        "composePartial (f, g) x = Option.mapPartial f (g x)",
    ),
];

fn cons(call: &mut Call) -> Outcome<Value> {
    let (item, list) = (call.args[0], call.args[1]);
    if list.is_proper_list() {
        Ok(call.heap.cons(item, list))
    } else {
        Err(call.wrong("a list on its right", list))
    }
}

fn select(call: &mut Call) -> Outcome<Value> {
    let &[Value::Symbol(label), record] = call.args else {
        return Err(broken("a selector has no label"));
    };
    let lacking = || fault(format!("{} has no field {label}", call.inspector().brief(record)));
    call.inspector().field(record, label).ok_or_else(lacking)
}

/// Prints `val NAME = VALUE : TYPE`, on a line of its own.
fn echo(call: &mut Call) -> Outcome<Value> {
    let &[name, value, Value::Int(number), words] = call.args else {
        return Err(broken("an echo lacks a part"));
    };
    let mask =
        StaticBasis::of(&call.program.tree).and_then(|it| it.mask_of_binding(number as usize));
    let mask = mask.ok_or_else(|| broken("an echo has no binding"))?;
    let start = if call.world.is_at_line_start() { "" } else { "\n" };
    let value = write::text(call.inspector(), value, mask, Reals::Rounded, MAX_PRINTED);
    *call.output +=
        &format!("{start}val {} = {value} : {}\n", call.string(name)?, call.string(words)?);
    Ok(Value::Void)
}

fn cell(call: &Call) -> Outcome<u32> {
    match call.args[0] {
        Value::Object(Class::Box, cell) => Ok(cell),
        other => Err(call.wrong("a reference", other)),
    }
}

fn assign(call: &mut Call) -> Outcome<Value> {
    call.heap.set_cell(cell(call)?, call.args[1]);
    Ok(Value::Void)
}

fn message(call: &mut Call) -> Outcome<Value> {
    let message = match call.constructed(call.args[0])? {
        ("Fail", Some(text @ Value::Text(_))) => format!("Fail: {}", call.string(text)?),
        ("Div", None) => "divide by zero".into(),
        ("Domain", None) => "domain error".into(),
        ("Overflow", None) => "overflow".into(),
        ("Size", None) => "size".into(),
        ("Subscript", None) => "subscript out of bounds".into(),
        ("Match", None) => "nonexhaustive match failure".into(),
        ("Bind", None) => "nonexhaustive binding failure".into(),
        ("IO.Io" | "OS.SysErr", _) => streams::message(call, call.args[0])?,
        (name, _) => name.into(),
    };
    call.new_string(&message)
}

fn equal(call: &Call) -> Outcome<bool> {
    are_equal(call.inspector(), call.args[0], call.args[1])
}

/// Standard ML's `=`: compares values part by part, but references and arrays by identity.
pub fn are_equal(inspector: Inspector, a: Value, b: Value) -> Outcome<bool> {
    use Value::*;
    let heap = inspector.heap;
    let (mut next, mut pending, mut revisits) = (Some((a, b)), vec![], Revisits::default());
    while let Some((a, b)) = next {
        let mut by_parts = |a: Cells, b: Cells| {
            if a.len == b.len && a != b && revisits.are_new(heap, a, b)? {
                pending
                    .extend(heap.cells(a).iter().copied().zip(heap.cells(b).iter().copied()).rev());
            }
            Outcome::Ok(a.len == b.len)
        };
        let may_be_equal = match (a, b) {
            (Int(a), Int(b)) => a == b,
            (Int(_) | Big(_), Int(_) | Big(_)) => heap.is_eqv(a, b),
            (Text(a), Text(b)) => heap.text(a) == heap.text(b),
            (Pair(a), Pair(b)) => by_parts(a.cells(), b.cells())?,
            (Vector(a), Vector(b)) => by_parts(a, b)?,
            (Record(shape, a), Record(other, b)) => {
                shape == other && by_parts(shape.cells(a), shape.cells(b))?
            }
            (Void, Void)
            | (Bool(_), Bool(_))
            | (Char(_), Char(_))
            | (Nil | Pair(_), Nil | Pair(_)) => a == b,
            (Symbol(_) | Record(..), Symbol(_) | Record(..)) => a == b,
            (Object(Class::Box | Class::Array, _), Object(..)) => a == b,
            _ => {
                let [a, b] = [a, b].map(|it| inspector.brief(it));
                return Err(fault(format!("{a} and {b} cannot be compared for equality")));
            }
        };
        if !may_be_equal {
            return Ok(false);
        }
        next = pending.pop();
    }
    Ok(true)
}
