//! `List` and `ListPair`.

use super::arguments::{ArgumentAccess, ValueBuilder, count};
use super::{Entry, at_once, helper, native, raised, rules};
use crate::machine::{Call, Fault, Outcome, PAIR_BYTES, Pair, Primitive, Value};

pub const ENTRIES: &[Entry] = &[
    native("List.null", "'a list -> bool", |call| Ok(Value::Bool(first_pair(call)?.is_none()))),
    native("List.hd", "'a list -> 'a", |call| Ok(call.heap.car(first_pair(call)?.ok_or_else(|| empty(call))?))).quickly(Primitive::First),
    native("List.tl", "'a list -> 'a list", |call| Ok(call.heap.cdr(first_pair(call)?.ok_or_else(|| empty(call))?))).quickly(Primitive::Rest),
    native("List.last", "'a list -> 'a", |call| call.items(call.args[0])?.pop().ok_or_else(|| empty(call))),
    native("List.length", "'a list -> int", |call| Ok(count(call.items(call.args[0])?.len()))),
    native("List.getItem", "'a list -> ('a * 'a list) option", |call| {
        let parts = first_pair(call)?.map(|pair| call.new_pair(call.heap.car(pair), call.heap.cdr(pair)));
        call.new_option(parts.transpose()?)
    }),
    native("List.nth", "'a list * int -> 'a", |call| {
        let Value::Pair(pair) = dropped(call)? else { return Err(call.out_of_range(1)) };
        Ok(call.heap.car(pair))
    }),
    native("List.take", "'a list * int -> 'a list", |call| {
        dropped(call)?;
        let pairs = call.heap.pairs(call.args[0]).take(call.index(1, usize::MAX)?);
        call.new_list(&Vec::from_iter(pairs.map(|pair| call.heap.car(pair))))
    }),
    native("List.drop", "'a list * int -> 'a list", |call| dropped(call)),
    native("List.rev", "'a list -> 'a list", |call| call.new_list(&reversed(call)?)),
    native("List.@", "'a list * 'a list -> 'a list", |call| onto(call, &call.items(call.args[0])?, call.args[1])),
    native("List.revAppend", "'a list * 'a list -> 'a list", |call| onto(call, &reversed(call)?, call.args[1])),
    native("List.concat", "'a list list -> 'a list", |call| {
        reversed(call)?.into_iter().try_fold(Value::Nil, |rest, list| {
            call.heap.check_growth()?;
            onto(call, &call.items(list)?, rest)
        })
    }),
    rules("List.map", "('a -> 'b) -> 'a list -> 'b list", "map f [] = [] | map f (x :: xs) = f x :: map f xs"),
    rules("List.app", "('a -> unit) -> 'a list -> unit", "app f [] = () | app f (x :: xs) = (f x; app f xs)"),
    rules("List.foldl", "('a * 'b -> 'b) -> 'b -> 'a list -> 'b", "foldl f a [] = a | foldl f a (x :: xs) = foldl f (f (x, a)) xs"),
    rules("List.foldr", "('a * 'b -> 'b) -> 'b -> 'a list -> 'b", "foldr f a [] = a | foldr f a (x :: xs) = f (x, foldr f a xs)"),
    rules("List.filter", "('a -> bool) -> 'a list -> 'a list",
        "filter f [] = [] | filter f (x :: xs) = if f x then x :: filter f xs else filter f xs"),
    rules("List.find", "('a -> bool) -> 'a list -> 'a option", "find f [] = NONE | find f (x :: xs) = if f x then SOME x else find f xs"),
    rules("List.exists", "('a -> bool) -> 'a list -> bool", "exists f [] = false | exists f (x :: xs) = f x orelse exists f xs"),
    rules("List.all", "('a -> bool) -> 'a list -> bool", "all f [] = true | all f (x :: xs) = f x andalso all f xs"),
    rules("List.mapPartial", "('a -> 'b option) -> 'a list -> 'b list",
        "mapPartial f xs = List.map Option.valOf (List.filter Option.isSome (List.map f xs))"),
    rules("List.partition", "('a -> bool) -> 'a list -> 'a list * 'a list",
        "partition f [] = ([], []) | partition f (x :: xs) = Helper.sort (x, f x, partition f xs)"),
    helper("Helper.sort", "fn (x, passes, (yes, no)) => if passes then (x :: yes, no) else (yes, x :: no)"),
    rules("List.collate", "('a * 'a -> order) -> 'a list * 'a list -> order",
        "collate f ([], []) = EQUAL | collate f ([], _) = LESS | collate f (_, []) = GREATER
        | collate f (x :: xs, y :: ys) = Helper.unlessDecided (f (x, y), collate f, (xs, ys))"),
    helper("Helper.unlessDecided", "fn (order, next, rest) => if order = EQUAL then next rest else order"),
    rules("List.tabulate", "int * (int -> 'a) -> 'a list", "tabulate (n, f) = List.map f (AtOnce.below n)"),
    at_once("AtOnce.below", |call| below(call, call.size(0)?)),
    rules("List.concatMap", "('a -> 'b list) -> 'a list -> 'b list", "concatMap f xs = List.concat (List.map f xs)"),
    rules("List.mapi", "(int * 'a -> 'b) -> 'a list -> 'b list", "mapi f xs = ListPair.map f (AtOnce.places xs, xs)"),
    rules("List.appi", "(int * 'a -> unit) -> 'a list -> unit", "appi f xs = ListPair.app f (AtOnce.places xs, xs)"),
    rules("List.foldli", "(int * 'a * 'b -> 'b) -> 'b -> 'a list -> 'b", "foldli f a xs = ListPair.foldl f a (AtOnce.places xs, xs)"),
    rules("List.foldri", "(int * 'a * 'b -> 'b) -> 'b -> 'a list -> 'b", "foldri f a xs = ListPair.foldr f a (AtOnce.places xs, xs)"),
    rules("List.findi", "(int * 'a -> bool) -> 'a list -> (int * 'a) option", "findi f xs = List.find f (ListPair.zip (AtOnce.places xs, xs))"),
    rules("List.splitAt", "'a list * int -> 'a list * 'a list", "splitAt (xs, n) = (List.take (xs, n), List.drop (xs, n))"),
    at_once("AtOnce.places", |call| below(call, call.items(call.args[0])?.len())),
    native("ListPair.zip", "'a list * 'b list -> ('a * 'b) list", zip),
    native("ListPair.zipEq", "'a list * 'b list -> ('a * 'b) list", |call| {
        match call.items(call.args[0])?.len() == call.items(call.args[1])?.len() {
            true => zip(call),
            false => Err(raised("ListPair.UnequalLengths", "one list is longer than the other")),
        }
    }),
    native("ListPair.unzip", "('a * 'b) list -> 'a list * 'b list", |call| {
        let pairs = call.items(call.args[0])?.into_iter().map(|pair| call.tuple(pair, 2).map(|it| (it[0], it[1])));
        let (firsts, seconds): (Vec<_>, Vec<_>) = pairs.collect::<Outcome<_>>()?;
        let (firsts, seconds) = (call.new_list(&firsts)?, call.new_list(&seconds)?);
        call.new_pair(firsts, seconds)
    }),
    rules("ListPair.map", "('a * 'b -> 'c) -> 'a list * 'b list -> 'c list",
        "map f (x :: xs, y :: ys) = f (x, y) :: map f (xs, ys) | map f _ = []"),
    rules("ListPair.mapEq", "('a * 'b -> 'c) -> 'a list * 'b list -> 'c list",
        "mapEq f (x :: xs, y :: ys) = f (x, y) :: mapEq f (xs, ys) | mapEq f ([], []) = []
        | mapEq f _ = raise ListPair.UnequalLengths"),
    rules("ListPair.app", "('a * 'b -> unit) -> 'a list * 'b list -> unit",
        "app f (x :: xs, y :: ys) = (f (x, y); app f (xs, ys)) | app f _ = ()"),
    rules("ListPair.appEq", "('a * 'b -> unit) -> 'a list * 'b list -> unit",
        "appEq f (x :: xs, y :: ys) = (f (x, y); appEq f (xs, ys)) | appEq f ([], []) = ()
        | appEq f _ = raise ListPair.UnequalLengths"),
    rules("ListPair.foldl", "('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c",
        "foldl f a (x :: xs, y :: ys) = foldl f (f (x, y, a)) (xs, ys) | foldl f a _ = a"),
    rules("ListPair.foldr", "('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c",
        "foldr f a (x :: xs, y :: ys) = f (x, y, foldr f a (xs, ys)) | foldr f a _ = a"),
    rules("ListPair.foldlEq", "('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c",
        "foldlEq f a (x :: xs, y :: ys) = foldlEq f (f (x, y, a)) (xs, ys) | foldlEq f a ([], []) = a
        | foldlEq f a _ = raise ListPair.UnequalLengths"),
    rules("ListPair.foldrEq", "('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c",
        "foldrEq f a (x :: xs, y :: ys) = f (x, y, foldrEq f a (xs, ys)) | foldrEq f a ([], []) = a
        | foldrEq f a _ = raise ListPair.UnequalLengths"),
    rules("ListPair.exists", "('a * 'b -> bool) -> 'a list * 'b list -> bool",
        "exists f (x :: xs, y :: ys) = f (x, y) orelse exists f (xs, ys) | exists f _ = false"),
    rules("ListPair.all", "('a * 'b -> bool) -> 'a list * 'b list -> bool",
        "all f (x :: xs, y :: ys) = f (x, y) andalso all f (xs, ys) | all f _ = true"),
    rules("ListPair.allEq", "('a * 'b -> bool) -> 'a list * 'b list -> bool",
        "allEq f (x :: xs, y :: ys) = f (x, y) andalso allEq f (xs, ys) | allEq f ([], []) = true | allEq f _ = false"),
];

fn first_pair(call: &Call) -> Outcome<Option<Pair>> {
    match call.args[0] {
        Value::Nil => Ok(None),
        Value::Pair(pair) => Ok(Some(pair)),
        other => Err(call.wrong("a list", other)),
    }
}

fn empty(call: &Call) -> Fault {
    raised("Empty", format!("{} needs a list that is not empty", call.name))
}

/// The first argument, without as many items as the second says.
fn dropped(call: &Call) -> Outcome<Value> {
    first_pair(call)?;
    (0..call.index(1, usize::MAX)?).try_fold(call.args[0], |list, _| {
        let Value::Pair(pair) = list else { return Err(call.out_of_range(1)) };
        call.heap.work(1).map(|()| call.heap.cdr(pair))
    })
}

fn reversed(call: &Call) -> Outcome<Vec<Value>> {
    Ok(call.items(call.args[0])?.into_iter().rev().collect())
}

fn onto(call: &mut Call, items: &[Value], tail: Value) -> Outcome<Value> {
    if !tail.is_proper_list() {
        return Err(call.wrong("a list", tail));
    }
    call.heap.reserve(items.len(), PAIR_BYTES)?;
    call.heap.long_list_onto(items, tail)
}

/// The list `[0, 1, …, end - 1]`.
pub fn below(call: &mut Call, end: usize) -> Outcome<Value> {
    call.heap.check_size(end, PAIR_BYTES)?;
    call.new_list(&Vec::from_iter((0..end).map(count)))
}

fn zip(call: &mut Call) -> Outcome<Value> {
    let pairs = call.items(call.args[0])?.into_iter().zip(call.items(call.args[1])?);
    call.heap.check_size(pairs.len(), 2 * PAIR_BYTES)?;
    let pairs: Vec<_> =
        pairs.map(|(first, second)| call.new_pair(first, second)).collect::<Outcome<_>>()?;
    call.new_list(&pairs)
}
