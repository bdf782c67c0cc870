//! `Vector` and `Array`. A function may change an array while it goes over it, so the rules for
//! arrays fetch each item only when its turn comes.

use super::arguments::{ArgumentAccess, ValueBuilder};
use super::{Entry, Function, at_once, helper, lists, native, rules};
use crate::machine::{Call, Cells, Class, Data, Effect, Outcome, Value};

const ITEMS: Function = |call| call.new_list(&contents(call, call.args[0])?);

pub const ENTRIES: &[Entry] = &[
    native("vector", "'a list -> 'a vector", |call| new_vector(call, &call.items(call.args[0])?)),
    native("Vector.fromList", "'a list -> 'a vector", |call| {
        new_vector(call, &call.items(call.args[0])?)
    }),
    native("Vector.length", "'a vector -> int", length),
    native("Vector.sub", "'a vector * int -> 'a", item),
    native("Vector.update", "'a vector * int * 'a -> 'a vector", |call| {
        let mut items = contents(call, call.args[0])?;
        let index = call.index(1, items.len())?;
        items[index] = call.args[2];
        new_vector(call, &items)
    }),
    native("Vector.concat", "'a vector list -> 'a vector", |call| {
        let mut items = vec![];
        for vector in call.items(call.args[0])? {
            items.extend(contents(call, vector)?);
            call.heap.check_size(items.len(), size_of::<Value>())?;
        }
        new_vector(call, &items)
    }),
    native("Vector.toList", "'a vector -> 'a list", ITEMS),
    native("Array.toList", "'a array -> 'a list", ITEMS),
    at_once("AtOnce.items", ITEMS),
    at_once("AtOnce.indexes", |call| lists::below(call, cells(call, call.args[0])?.len as usize)),
    rules(
        "Vector.tabulate",
        "int * (int -> 'a) -> 'a vector",
        "tabulate (n, f) = Vector.fromList (List.map f (AtOnce.below n))",
    ),
    rules(
        "Vector.map",
        "('a -> 'b) -> 'a vector -> 'b vector",
        "map f v = Vector.fromList (List.map f (AtOnce.items v))",
    ),
    rules(
        "Vector.mapi",
        "(int * 'a -> 'b) -> 'a vector -> 'b vector",
        "mapi f v = Vector.fromList (ListPair.map f (AtOnce.indexes v, AtOnce.items v))",
    ),
    rules(
        "Vector.app",
        "('a -> unit) -> 'a vector -> unit",
        "app f v = List.app f (AtOnce.items v)",
    ),
    rules(
        "Vector.appi",
        "(int * 'a -> unit) -> 'a vector -> unit",
        "appi f v = ListPair.app f (AtOnce.indexes v, AtOnce.items v)",
    ),
    rules(
        "Vector.foldl",
        "('a * 'b -> 'b) -> 'b -> 'a vector -> 'b",
        "foldl f a v = List.foldl f a (AtOnce.items v)",
    ),
    rules(
        "Vector.foldr",
        "('a * 'b -> 'b) -> 'b -> 'a vector -> 'b",
        "foldr f a v = List.foldr f a (AtOnce.items v)",
    ),
    rules(
        "Vector.foldli",
        "(int * 'a * 'b -> 'b) -> 'b -> 'a vector -> 'b",
        "foldli f a v = ListPair.foldl f a (AtOnce.indexes v, AtOnce.items v)",
    ),
    rules(
        "Vector.foldri",
        "(int * 'a * 'b -> 'b) -> 'b -> 'a vector -> 'b",
        "foldri f a v = ListPair.foldr f a (AtOnce.indexes v, AtOnce.items v)",
    ),
    rules(
        "Vector.find",
        "('a -> bool) -> 'a vector -> 'a option",
        "find f v = List.find f (AtOnce.items v)",
    ),
    rules(
        "Vector.findi",
        "(int * 'a -> bool) -> 'a vector -> (int * 'a) option",
        "findi f v = List.find f (ListPair.zip (AtOnce.indexes v, AtOnce.items v))",
    ),
    rules(
        "Vector.exists",
        "('a -> bool) -> 'a vector -> bool",
        "exists f v = List.exists f (AtOnce.items v)",
    ),
    rules(
        "Vector.all",
        "('a -> bool) -> 'a vector -> bool",
        "all f v = List.all f (AtOnce.items v)",
    ),
    // Array
    native("Array.array", "int * 'a -> 'a array", |call| {
        let (size, fill) = (call.size(0)?, call.args[1]);
        let vector = call.heap.long_vector(size, |_, _| fill)?;
        Ok(call.heap.add_object(Class::Array, [vector]))
    }),
    native("Array.fromList", "'a list -> 'a array", |call| {
        new_array(call, &call.items(call.args[0])?)
    }),
    native("Array.vector", "'a array -> 'a vector", |call| {
        new_vector(call, &contents(call, call.args[0])?)
    }),
    native("Array.length", "'a array -> int", length),
    native("Array.sub", "'a array * int -> 'a", item),
    native("Array.update", "'a array * int * 'a -> unit", update)
        .with_effect(Effect::Mutates(Data::Other)),
    helper("Helper.item", "fn a => fn i => Array.sub (a, i)"),
    helper("Helper.indexed", "fn a => fn i => (i, Array.sub (a, i))"),
    helper("Helper.folding", "fn a => fn (i, b) => (Array.sub (a, i), b)"),
    helper("Helper.foldingIndexed", "fn a => fn (i, b) => (i, Array.sub (a, i), b)"),
    helper("Helper.store", "fn a => fn f => fn i => Array.update (a, i, f i)"),
    rules(
        "Array.tabulate",
        "int * (int -> 'a) -> 'a array",
        "tabulate (n, f) = Array.fromList (List.map f (AtOnce.below n))",
    ),
    rules(
        "Array.app",
        "('a -> unit) -> 'a array -> unit",
        "app f a = List.app (f o Helper.item a) (AtOnce.indexes a)",
    ),
    rules(
        "Array.appi",
        "(int * 'a -> unit) -> 'a array -> unit",
        "appi f a = List.app (f o Helper.indexed a) (AtOnce.indexes a)",
    ),
    rules(
        "Array.modify",
        "('a -> 'a) -> 'a array -> unit",
        "modify f a = List.app (Helper.store a (f o Helper.item a)) (AtOnce.indexes a)",
    ),
    rules(
        "Array.modifyi",
        "(int * 'a -> 'a) -> 'a array -> unit",
        "modifyi f a = List.app (Helper.store a (f o Helper.indexed a)) (AtOnce.indexes a)",
    ),
    rules(
        "Array.foldl",
        "('a * 'b -> 'b) -> 'b -> 'a array -> 'b",
        "foldl f b a = List.foldl (f o Helper.folding a) b (AtOnce.indexes a)",
    ),
    rules(
        "Array.foldr",
        "('a * 'b -> 'b) -> 'b -> 'a array -> 'b",
        "foldr f b a = List.foldr (f o Helper.folding a) b (AtOnce.indexes a)",
    ),
    rules(
        "Array.foldli",
        "(int * 'a * 'b -> 'b) -> 'b -> 'a array -> 'b",
        "foldli f b a = List.foldl (f o Helper.foldingIndexed a) b (AtOnce.indexes a)",
    ),
    rules(
        "Array.foldri",
        "(int * 'a * 'b -> 'b) -> 'b -> 'a array -> 'b",
        "foldri f b a = List.foldr (f o Helper.foldingIndexed a) b (AtOnce.indexes a)",
    ),
    rules(
        "Array.exists",
        "('a -> bool) -> 'a array -> bool",
        "exists f a = List.exists (f o Helper.item a) (AtOnce.indexes a)",
    ),
    rules(
        "Array.all",
        "('a -> bool) -> 'a array -> bool",
        "all f a = List.all (f o Helper.item a) (AtOnce.indexes a)",
    ),
];

pub fn new_vector(call: &mut Call, items: &[Value]) -> Outcome<Value> {
    call.heap.long_vector(items.len(), |_, index| items[index])
}

pub fn new_array(call: &mut Call, items: &[Value]) -> Outcome<Value> {
    let vector = new_vector(call, items)?;
    Ok(call.heap.add_object(Class::Array, [vector]))
}

fn cells(call: &Call, sequence: Value) -> Outcome<Cells> {
    if let Value::Vector(cells) = sequence {
        return Ok(cells);
    }
    call.heap.array(sequence).ok_or_else(|| call.wrong("a vector or an array", sequence))
}

fn contents(call: &Call, sequence: Value) -> Outcome<Vec<Value>> {
    Ok(call.heap.cells(cells(call, sequence)?).to_vec())
}

fn length(call: &mut Call) -> Outcome<Value> {
    Ok(Value::Int(cells(call, call.args[0])?.len.into()))
}

fn cell_at_index(call: &Call, cells: Cells) -> Outcome<u32> {
    Ok(cells.start + call.index(1, cells.len as usize)? as u32)
}

fn item(call: &mut Call) -> Outcome<Value> {
    Ok(call.heap.cell(cell_at_index(call, cells(call, call.args[0])?)?))
}

fn update(call: &mut Call) -> Outcome<Value> {
    let cells =
        call.heap.array(call.args[0]).ok_or_else(|| call.wrong("an array", call.args[0]))?;
    call.heap.set_cell(cell_at_index(call, cells)?, call.args[2]);
    Ok(Value::Void)
}
