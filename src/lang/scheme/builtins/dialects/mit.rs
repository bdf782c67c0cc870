//! MIT Scheme's built-ins, where they are not the plain ones.

use std::cmp::Ordering;

use crate::lang::scheme::builtins::Type::{Any, Changeable, Lacking, List, Promise};
use crate::lang::scheme::builtins::numbers::{self, NotANumber};
use crate::lang::scheme::builtins::{
    Arguments, Call, Entry, control, entry, lacking, narrowed, output, printing, strings, tables,
};
use crate::machine::{ANY, Action, Effect, Value};

pub const ENTRIES: &[Entry] = &[
    narrowed("= < > <= >=", 0, ANY),
    narrowed("string=? string<? string>? string<=? string>=?", 2, ANY),
    narrowed("string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?", 2, ANY),
    narrowed("char=? char<? char>? char<=? char>=?", 2, ANY),
    narrowed("char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=?", 2, ANY),
    narrowed("symbol<?", 2, 2),
    narrowed("any every", 2, ANY).taking(&[Any, List]),
    narrowed("sort merge-sort", 2, 3).taking(&[Any, Any, Lacking]),
    narrowed("string-prefix? string-suffix?", 2, 4).taking(&[Any, Any, Lacking]),
    narrowed("string->symbol", 1, 3).taking(&[Any, Lacking]),
    narrowed("open-input-string", 1, 3).taking(&[Any, Lacking]),
    narrowed("list-copy", 1, 3).taking(&[Any, Lacking]),
    narrowed("string-set!", 3, 3).taking(&[Changeable, Any]),
    narrowed("string-fill!", 2, 4).taking(&[Changeable, Any]),
    narrowed("string-copy!", 3, 5).taking(&[Changeable, Any]),
    // Several values can go anywhere, as one object.
    entry("values", 0, ANY, |c| Ok(c.heap.bundle(c.args))).with(Effect::MakesValues),
    narrowed("force", 1, 1).taking(&[Promise]),
    entry("apply", 1, ANY, |c| match c.args {
        [_] => c.make_list(c.args),
        _ => control::spread(c),
    })
    .then(Action::Apply),
    entry("min", 1, ANY, |c| numbers::extreme(c, Ordering::Less, NotANumber::IsPassedOver)),
    entry("max", 1, ANY, |c| numbers::extreme(c, Ordering::Greater, NotANumber::IsPassedOver)),
    entry("random", 1, 2, |c| match c.args {
        [limit] | [limit, Value::Bool(false)] => numbers::random_below(c, *limit),
        _ => Err(c.wrong("a random state", c.args[1])),
    }),
    entry("string", 0, ANY, |c| {
        let shown = |c: &Call, value| match value {
            Value::Bool(false) => Ok(String::new()),
            _ => Ok(printing::displayed(c, value)),
        };
        strings::joined(c, c.args, shown)
    }),
    entry("format", 1, ANY, |c| match c.args {
        [Value::Bool(true), _, ..] => output::put(c, &output::formatted(c, 1)?),
        [Value::Bool(false), _, ..] => c.make_text(&output::formatted(c, 1)?),
        _ => c.make_text(&output::formatted(c, 0)?),
    }),
    entry("hash-table-count", 1, 2, |c| match c.args {
        [_] => tables::count(c),
        _ => Err(lacking(c, "a predicate")),
    }),
];
