//! The text that a built-in prints for a value, and the parameters that say how it is printed.

use std::rc::Rc;

use super::{Call, Entry, Writing, entry, lacking, truth};
use crate::lang::scheme::write::{self, PrintFlags, Style};
use crate::machine::{Effect, MAX_PRINTED, Outcome, Value, World};

const AS_EXPRESSION: &str = "print-as-expression";
const PAIR_BRACES: &str = "print-pair-curly-braces";
const MUTABLE_PAIR_BRACES: &str = "print-mpair-curly-braces";
const STRUCTURES: &str = "print-struct";
const LONG_BOOLEANS: &str = "print-boolean-long-form";

pub(super) const ENTRIES: &[Entry] = &[
    entry(AS_EXPRESSION, 0, 1, parameter).with(Effect::Setting),
    entry(PAIR_BRACES, 0, 1, parameter).with(Effect::Setting),
    entry(MUTABLE_PAIR_BRACES, 0, 1, parameter).with(Effect::Setting),
    entry(LONG_BOOLEANS, 0, 1, parameter).with(Effect::Setting),
    entry(STRUCTURES, 0, 1, |c| match c.args {
        [Value::Bool(false)] => Err(lacking(c, "#f")),
        [_] => Ok(Value::Void),
        _ => truth(true),
    }),
];

pub fn displayed(c: &Call, value: Value) -> String {
    written(c, value, Style::Display)
}

pub fn written(c: &Call, value: Value, style: Style) -> String {
    if style == Style::Expression {
        return write::result(of_call(c), c.dialect, c.inspector(), value);
    }
    write::in_manner(of_call(c), c.dialect, c.inspector(), value, style, MAX_PRINTED)
}

fn parameter(c: &mut Call) -> Outcome<Value> {
    let name = c.name.as_str();
    let &[new] = c.args else { return truth(is_on_in(c, name)) };
    let new = new != Value::Bool(false);
    // These parameters are made for Racket's pairs and printer, not for the other dialects'.
    if (c.dialect != Writing::Racket && new != is_on_in(c, name)) || c.setting(name).is_some() {
        return Err(lacking(c, "this value, in this place,"));
    }
    Rc::make_mut(&mut c.world.switches).insert(name, new);
    Ok(Value::Void)
}

fn is_on(writing: Writing, world: &World, name: &str) -> bool {
    world.switches.get(name).copied().unwrap_or(match name {
        AS_EXPRESSION => writing.prints_expressions(),
        MUTABLE_PAIR_BRACES => writing != Writing::R5rs,
        _ => false,
    })
}

fn is_on_in(c: &Call, name: &str) -> bool {
    c.setting(name).map_or_else(|| is_on(c.dialect, c.world, name), |it| it != Value::Bool(false))
}

fn manner(is_on: impl Fn(&str) -> bool) -> PrintFlags {
    PrintFlags {
        as_expression: is_on(AS_EXPRESSION),
        pair_braces: is_on(PAIR_BRACES),
        mutable_pair_braces: is_on(MUTABLE_PAIR_BRACES),
        long_booleans: is_on(LONG_BOOLEANS),
        labels_images: true,
        ..PrintFlags::OF_THE_DEBUGGER
    }
}

pub fn of_call(c: &Call) -> PrintFlags {
    manner(|name| is_on_in(c, name))
}

pub fn at_top_level(writing: Writing, world: &World) -> PrintFlags {
    manner(|name| is_on(writing, world, name))
}
