//! What the handlers of a world program need of `2htdp/universe`. Nothing here runs a world.

use crate::lang::scheme::builtins::{Arguments, Call, Entry, entry, truth};
use crate::machine::{Outcome, Value};

pub(super) const ENTRIES: &[Entry] = &[
    entry("key-event?", 1, 1, |c| truth(c.string(0).is_ok_and(|text| is_key(&text)))),
    entry("mouse-event?", 1, 1, |c| truth(c.string(0).is_ok_and(|text| is_mouse_event(&text)))),
    entry("key=?", 2, 2, |c| are_same(c, is_key, "a key event, such as \"a\" or \"left\",")),
    entry("mouse=?", 2, 2, |c| {
        are_same(c, is_mouse_event, "a mouse event, such as \"button-down\",")
    }),
];

fn is_key(text: &str) -> bool {
    const NAMED: &str = "left right up down home end prior next insert escape shift rshift control \
        rcontrol capital menu pause start cancel clear select print execute snapshot help numlock \
        scroll add subtract multiply divide decimal separator numpad-enter wheel-up wheel-down \
        wheel-left wheel-right";
    let is_numbered = |stem, numbers: std::ops::RangeInclusive<u8>| {
        text.strip_prefix(stem)
            .is_some_and(|rest| numbers.into_iter().any(|n| rest == n.to_string()))
    };
    text.chars().count() == 1
        || NAMED.split(' ').any(|name| name == text)
        || is_numbered("f", 1..=24)
        || is_numbered("numpad", 0..=9)
}

fn is_mouse_event(text: &str) -> bool {
    matches!(text, "button-down" | "button-up" | "drag" | "move" | "enter" | "leave")
}

fn are_same(c: &Call, is_event: fn(&str) -> bool, expected: &'static str) -> Outcome<Value> {
    let event = |index| {
        let text = c.string(index).ok().filter(|text| is_event(text));
        text.ok_or_else(|| c.wrong(expected, c.args[index]))
    };
    truth(event(0)? == event(1)?)
}
