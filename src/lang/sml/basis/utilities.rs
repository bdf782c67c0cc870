//! `Fn`, `Either` and `ListMergeSort`, which SML/NJ adds to the Basis. All are rules.

use super::{Entry, helper, rules};

#[rustfmt::skip]
pub const ENTRIES: &[Entry] = &[
    rules("Fn.id", "'a -> 'a", "id x = x"),
    rules("Fn.const", "'a -> 'b -> 'a", "const x _ = x"),
    rules("Fn.apply", "('a -> 'b) * 'a -> 'b", "apply (f, x) = f x"),
    rules("Fn.curry", "('a * 'b -> 'c) -> 'a -> 'b -> 'c", "curry f x y = f (x, y)"),
    rules("Fn.uncurry", "('a -> 'b -> 'c) -> 'a * 'b -> 'c", "uncurry f (x, y) = f x y"),
    rules("Fn.flip", "('a * 'b -> 'c) -> 'b * 'a -> 'c", "flip f (x, y) = f (y, x)"),
    rules("Fn.equal", "''a -> ''a -> bool", "equal x y = x = y"),
    rules("Fn.notEqual", "''a -> ''a -> bool", "notEqual x y = x <> y"),
    rules("Fn.repeat", "int -> ('a -> 'a) -> 'a -> 'a",
        "repeat n f x = if n > 0 then repeat (n - 1) f (f x) else if n = 0 then x else raise Domain"),
    rules("Either.isLeft", "('a, 'b) Either.either -> bool", "isLeft (Either.INL _) = true | isLeft _ = false"),
    rules("Either.isRight", "('a, 'b) Either.either -> bool", "isRight (Either.INR _) = true | isRight _ = false"),
    rules("Either.asLeft", "('a, 'b) Either.either -> 'a option", "asLeft (Either.INL x) = SOME x | asLeft _ = NONE"),
    rules("Either.asRight", "('a, 'b) Either.either -> 'b option", "asRight (Either.INR x) = SOME x | asRight _ = NONE"),
    rules("Either.proj", "('a, 'a) Either.either -> 'a", "proj (Either.INL x) = x | proj (Either.INR x) = x"),
    rules("Either.map", "('a -> 'c) * ('b -> 'd) -> ('a, 'b) Either.either -> ('c, 'd) Either.either",
        "map (f, _) (Either.INL x) = Either.INL (f x) | map (_, g) (Either.INR x) = Either.INR (g x)"),
    rules("Either.app", "('a -> unit) * ('b -> unit) -> ('a, 'b) Either.either -> unit",
        "app (f, _) (Either.INL x) = f x | app (_, g) (Either.INR x) = g x"),
    rules("Either.fold", "('a * 'c -> 'c) * ('b * 'c -> 'c) -> 'c -> ('a, 'b) Either.either -> 'c",
        "fold (f, _) a (Either.INL x) = f (x, a) | fold (_, g) a (Either.INR x) = g (x, a)"),
    rules("Either.partition", "('a, 'b) Either.either list -> 'a list * 'b list",
        "partition all = (List.mapPartial Either.asLeft all, List.mapPartial Either.asRight all)"),
    rules("ListMergeSort.sorted", "('a * 'a -> bool) -> 'a list -> bool",
        "sorted follows (x :: y :: rest) = Bool.not (follows (x, y)) andalso sorted follows (y :: rest) | sorted _ _ = true"),
    rules("ListMergeSort.sort", "('a * 'a -> bool) -> 'a list -> 'a list",
        "sort follows xs = Helper.mergeSort (Helper.order follows, xs)"),
    rules("ListMergeSort.uniqueSort", "('a * 'a -> order) -> 'a list -> 'a list",
        "uniqueSort compare xs = Helper.mergeSort (compare, xs)"),
    helper("Helper.order", "fn follows => fn pair => if follows pair then GREATER else LESS"),
    // SML/NJ 110.79 merges the runs that rise or fall already, and each pass leaves its lists in
    // reverse. That is not stable, and programs see the order that it gives to ties.
    helper("Helper.mergeSort", "fn (f, xs) => Helper.passes (Helper.merging f, Helper.runs (f, EQUAL, [], xs, NONE, []), [])"),
    helper("Helper.runs",
        "fun runs (_, _, [], [], _, done) = done
           | runs (f, _, [], x :: xs, _, done) = runs (f, EQUAL, [x], xs, NONE, done)
           | runs (f, GREATER, y :: run, x :: xs, NONE, done) = runs (f, GREATER, y :: run, x :: xs, SOME (f (x, y)), done)
           | runs (f, way, y :: run, x :: xs, NONE, done) = runs (f, way, y :: run, x :: xs, SOME (f (y, x)), done)
           | runs (f, way, run, _ :: xs, SOME EQUAL, done) = runs (f, way, run, xs, NONE, done)
           | runs (f, EQUAL, run, x :: xs, SOME way, done) = runs (f, way, x :: run, xs, NONE, done)
           | runs (f, way, run, x :: xs, SOME LESS, done) = runs (f, way, x :: run, xs, NONE, done)
           | runs (f, way, run, xs, _, done) = runs (f, way, [], xs, NONE, (if way = GREATER then run else List.rev run) :: done)"),
    helper("Helper.passes",
        "fun pass (_, [], []) = [] | pass (_, xs :: [], []) = xs
           | pass (merge, xs :: ys :: rest, done) = pass (merge, rest, merge (xs, ys) :: done)
           | pass (merge, last, done) = pass (merge, List.revAppend (last, done), [])"),
    helper("Helper.merging", "fn compare => fn (xs, ys) => Helper.merge (compare, xs, ys, NONE)"),
    helper("Helper.merge",
        "fun merge (_, [], ys, _) = ys | merge (_, xs, [], _) = xs
           | merge (f, x :: xs, y :: ys, NONE) = merge (f, x :: xs, y :: ys, SOME (f (x, y)))
           | merge (f, x :: xs, ys, SOME LESS) = x :: merge (f, xs, ys, NONE)
           | merge (f, xs, y :: ys, SOME GREATER) = y :: merge (f, xs, ys, NONE)
           | merge (f, x :: xs, _ :: ys, _) = x :: merge (f, xs, ys, NONE)"),
];
