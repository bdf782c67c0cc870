//! `racket/list` and `racket/vector`. Those that call a procedure step by `more_lists.scm`.

use std::cmp::Ordering;

use crate::lang::scheme::builtins::Type::{
    Any, Combiner, Lacking, List, Natural, Procedure, ProcedureOf,
};
use crate::lang::scheme::builtins::{Arguments, Call, Entry, by_rules, entry, lists, truth};
use crate::lang::scheme::values::Equivalence;
use crate::machine::{ANY, Effect, Outcome, PAIR_BYTES, Value};

pub(super) const ENTRIES: &[Entry] = &[
    entry("append*", 1, ANY, |c| lists::appended(c, &c.spread()?)),
    entry("add-between", 2, 2, |c| {
        let spaced = c.list(0)?.into_iter().flat_map(|item| [c.args[1], item]);
        c.make_list(&spaced.skip(1).collect::<Vec<_>>())
    }),
    entry("take-right", 2, 2, |c| lists::tail_at(c, count_before_right(c)?)),
    entry("drop-right", 2, 2, |c| lists::sublist(c, 0, count_before_right(c)?)),
    entry("list-set", 3, 3, |c| {
        let index = c.count(1)?;
        let rest = c.heap.cdr(lists::pair_at(c, index)?);
        let mut items =
            Vec::from_iter(c.heap.pairs(c.args[0]).take(index).map(|it| c.heap.car(it)));
        items.push(c.args[2]);
        c.heap.long_list_onto(&items, rest)
    }),
    entry("inclusive-range", 2, 3, |c| lists::range(c, Ordering::is_le)),
    entry("indexes-of", 2, 3, |c| {
        let mut indexes = vec![];
        for (index, item) in (0..).map(Value::Int).zip(c.list(0)?) {
            indexes
                .extend(Equivalence::Equal.holds(c.inspector(), item, c.args[1])?.then_some(index));
        }
        c.make_list(&indexes)
    })
    .with(Effect::ComparesParts)
    .taking(&[List, Any, Lacking]),
    entry("list-prefix?", 2, 3, |c| {
        let (prefix, start) = (c.args[0], Vec::from_iter(c.items(1)?.take(c.length(0)?)));
        let start = c.make_list(&start)?;
        truth(Equivalence::Equal.holds(c.inspector(), prefix, start)?)
    })
    .with(Effect::ComparesParts)
    .taking(&[List, List, Lacking]),
    entry("check-duplicates", 1, 2, |c| {
        let first_repeat = lists::firsts_and_repeats(c)?.repeats.first().copied();
        Ok(first_repeat.unwrap_or(Value::Bool(false)))
    })
    .with(Effect::ComparesParts)
    .taking(&[List, Lacking]),
    entry("shuffle", 1, 1, |c| {
        let mut items = c.list(0)?;
        c.world.random.shuffle(&mut items);
        c.make_list(&items)
    }),
    entry("cartesian-product", 0, ANY, product),
    entry("permutations", 1, 1, permutations),
    entry("combinations", 1, 2, combinations),
    entry("%grouped", 2, 2, grouped).with(Effect::ComparesParts),
    by_rules("split-at split-at-right", 2, 2),
    by_rules("takef dropf splitf-at", 2, 2).taking(&[Any, Procedure]),
    by_rules("index-where indexes-where", 2, 2).taking(&[List, ProcedureOf(1)]),
    by_rules("list-update", 3, 3).taking(&[List, Natural, ProcedureOf(1)]),
    by_rules("remf remf*", 2, 2).taking(&[ProcedureOf(1), List]),
    by_rules("assf", 2, 2).taking(&[ProcedureOf(1), Any]),
    by_rules("group-by", 2, 3).taking(&[ProcedureOf(1), List, Lacking]).with(Effect::ComparesParts),
    // Vectors.
    entry("vector-empty?", 1, 1, |c| truth(c.vector(0)?.len == 0)),
    by_rules("vector-take vector-drop", 2, 2),
    by_rules("vector-sort", 2, 5).taking(&[Any, ProcedureOf(2), Lacking]),
    by_rules("vector-member", 2, 2).with(Effect::ComparesParts),
    by_rules("vector-filter vector-filter-not vector-argmin vector-argmax", 2, 2)
        .taking(&[ProcedureOf(1), Any]),
    by_rules("vector-count", 2, ANY).taking(&[Combiner, Any, Lacking]),
];

/// The length of the list in the first argument, less the count in the second.
fn count_before_right(c: &Call) -> Outcome<usize> {
    let mut length = 0usize;
    c.heap.walk(c.args[0], |_| length += 1);
    let count = c.count(1)?;
    length.checked_sub(count).ok_or_else(|| lists::too_short(c, count))
}

/// A list of the lists that `next` gives. Fails if they pass the memory limit.
fn list_of_rows(c: &mut Call, mut next: impl FnMut() -> Option<Vec<Value>>) -> Outcome<Value> {
    let mut rows = vec![];
    while let Some(row) = next() {
        c.heap.heed_alarm_at(rows.len())?;
        c.heap.check_growth()?;
        c.heap.check_size(rows.len(), PAIR_BYTES)?;
        rows.push(c.make_list(&row)?);
    }
    c.make_list(&rows)
}

/// `cartesian-product`. The indexes advance as an odometer's wheels do, the last one fastest.
fn product(c: &mut Call) -> Outcome<Value> {
    let lists = (0..c.args.len()).map(|index| c.list(index)).collect::<Outcome<Vec<_>>>()?;
    let mut wheels = lists.iter().all(|list| !list.is_empty()).then(|| vec![0; lists.len()]);
    list_of_rows(c, || {
        let mut now = wheels.take()?;
        let row = lists.iter().zip(&now).map(|(list, &index)| list[index]).collect();
        if let Some(turning) = (0..now.len()).rfind(|&wheel| now[wheel] + 1 < lists[wheel].len()) {
            now[turning] += 1;
            now[turning + 1..].fill(0);
            wheels = Some(now);
        }
        Some(row)
    })
}

/// The permutations of a list in Racket's order, in which the first items change fastest.
fn permutations(c: &mut Call) -> Outcome<Value> {
    let items = c.list(0)?;
    let mut order = Some(Vec::from_iter(0..items.len()));
    list_of_rows(c, || {
        let mut now = order.take()?;
        let row = now.iter().map(|&index| items[index]).collect();
        if let Some(rise) = (1..now.len()).find(|&at| now[at - 1] < now[at]) {
            let next_below = (0..rise).find(|&at| now[at] < now[rise])?;
            now.swap(next_below, rise);
            now[..rise].reverse();
            order = Some(now);
        }
        Some(row)
    })
}

/// The combinations of a list: in lexicographic order given a size, or else by counting in binary.
fn combinations(c: &mut Call) -> Outcome<Value> {
    let items = c.list(0)?;
    let size = match c.args {
        [_] | [_, Value::Bool(false)] => None,
        _ => Some(c.count(1)?),
    };
    let first_size = size.unwrap_or(0);
    let mut chosen = (first_size <= items.len()).then(|| Vec::from_iter(0..first_size));
    list_of_rows(c, || {
        let mut now = chosen.take()?;
        let row = now.iter().map(|&index| items[index]).collect();
        if let Some(size) = size {
            let movable = (0..size).rfind(|&at| now[at] < items.len() - size + at);
            chosen = movable
                .map(|at| now[..at].iter().copied().chain(now[at] + 1..).take(size).collect());
        } else if let lowest_absent =
            (0..).zip(&now).take_while(|&(at, &index)| at == index).count()
            && lowest_absent < items.len()
        {
            now.splice(..lowest_absent, [lowest_absent]);
            chosen = Some(now);
        }
        Some(row)
    })
}

/// Given a list of keys and a list of items, groups the items by key, in order of appearance.
fn grouped(c: &mut Call) -> Outcome<Value> {
    let mut groups: Vec<Vec<Value>> = vec![];
    for (group, item) in lists::classes(c, &c.list(0)?)?.into_iter().zip(c.list(1)?) {
        groups.resize(groups.len().max(group + 1), vec![]);
        groups[group].push(item);
    }
    let mut groups = groups.into_iter();
    list_of_rows(c, || groups.next())
}
