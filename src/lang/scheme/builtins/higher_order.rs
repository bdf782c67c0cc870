//! The built-ins that call a procedure on each item. They take their steps by `rewrites.scm`, whose
//! helpers are the names here that start with `%`.

use std::cmp::Ordering;

use super::lists::{sublist, tail_at};
use super::{Arguments, Call, Entry, by_rules, entry, id, truth};
use crate::machine::arithmetic::compare;
use crate::machine::{ANY, Derived, Outcome, Value};

pub const ENTRIES: &[Entry] = &[
    by_rules("map for-each append-map filter-map count list-index", 2, ANY),
    by_rules("andmap ormap every any", 2, ANY),
    by_rules("vector-map vector-for-each string-map string-for-each", 2, ANY),
    by_rules("fold-left fold-right foldl foldr fold", 3, ANY),
    by_rules("reduce reduce-left reduce-right %merge %unlike", 3, 3),
    by_rules("filter filter-not remove find findf memf argmin argmax", 2, 2),
    by_rules("find-tail take-while drop-while", 2, 2),
    by_rules("partition %partition", 2, 2),
    by_rules("sort quicksort merge-sort", 2, 2),
    by_rules("build-list list-tabulate make-initialized-list", 2, 2),
    by_rules("build-vector make-initialized-vector build-string", 2, 2),
    entry("%all-pairs?", 1, ANY, |c| {
        truth(lists(c)?.iter().all(|list| matches!(list, Value::Pair(_))))
    }),
    entry("%ends-next?", 1, ANY, |c| {
        let tails =
            lists(c)?.into_iter().map(|list| list.cells().map(|pair| c.heap.cells(pair)[1]));
        truth(tails.collect::<Option<Vec<_>>>().is_some_and(|tails| tails.contains(&Value::Nil)))
    }),
    entry("%xcons", 2, 2, |c| Ok(c.heap.cons(c.args[1], c.args[0]))),
    entry("%cars", 1, ANY, |c| parts(c, 0)),
    entry("%cdrs", 1, ANY, |c| parts(c, 1)),
    entry("%passed", 2, 2, |c| selected(c, |verdict| verdict != Value::Bool(false))),
    entry("%not-passed", 2, 2, |c| selected(c, |verdict| verdict == Value::Bool(false))),
    entry("%argmin", 2, 2, |c| best(c, Ordering::Less)),
    entry("%argmax", 2, 2, |c| best(c, Ordering::Greater)),
    entry("%first-half", 1, 1, |c| sublist(c, 0, c.length(0)? / 2)),
    entry("%second-half", 1, 1, |c| tail_at(c, c.length(0)? / 2)),
];

/// Given a list of verdicts and a list of items, the items whose verdicts pass `is_wanted`.
fn selected(c: &mut Call, is_wanted: fn(Value) -> bool) -> Outcome<Value> {
    let pairs = c.list(0)?.into_iter().zip(c.list(1)?);
    let items: Vec<_> =
        pairs.filter(|&(verdict, _)| is_wanted(verdict)).map(|(_, item)| item).collect();
    c.make_list(&items)
}

/// Given a list of keys and a list of items, the first item with the least or the greatest key.
fn best(c: &mut Call, beyond: Ordering) -> Outcome<Value> {
    let mut best: Option<(Value, Value)> = None;
    for (key, item) in c.list(0)?.into_iter().zip(c.list(1)?) {
        if !key.is_number() {
            return Err(c.wrong("a number from its procedure", key));
        }
        if best.is_none_or(|(best_key, _)| compare(c.heap, key, best_key) == Some(beyond)) {
            best = Some((key, item));
        }
    }
    best.map(|(_, item)| item).ok_or_else(|| c.wrong("a list that is not empty", c.args[1]))
}

/// The lists that a rule passes: a few as arguments, and any others in a last list of lists.
fn lists(c: &Call) -> Outcome<Vec<Value>> {
    let lists = c.spread()?;
    match lists.iter().find(|list| !matches!(list, Value::Pair(_) | Value::Nil)) {
        Some(&other) => Err(c.wrong("a list", other)),
        None => Ok(lists),
    }
}

/// A list of the cars (`offset` 0) or the cdrs (`offset` 1) of the `lists` that are not empty.
fn parts(c: &mut Call, offset: u32) -> Outcome<Value> {
    let cells = lists(c)?.into_iter().filter_map(Value::cells);
    let parts: Vec<_> = cells.map(|cells| c.heap.cell(cells.start + offset)).collect();
    c.make_list(&parts)
}

/// The procedure that `maker` makes of this call's arguments.
pub fn derived(c: &mut Call, maker: &str) -> Outcome<Value> {
    let arguments = c.make_list(c.args)?;
    Ok(c.heap.add_derived(Derived { maker: id(maker)?, arguments }))
}
