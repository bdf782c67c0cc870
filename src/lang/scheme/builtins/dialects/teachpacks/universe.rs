//! The built-ins of `2htdp/universe`. A world's loop is the rules in `universe.scm`.
//!
//! Each clause of `big-bang` is a call that checks its handler and keeps it. `%#clauses` gathers them
//! into one value, which terms write as the clauses themselves.

use crate::lang::scheme::builtins::higher_order::derived;
use crate::lang::scheme::builtins::{Arguments, Call, Entry, by_rules, entry, truth};
use crate::lang::scheme::values::image::{Image, given};
use crate::lang::scheme::values::procedures::accepts;
use crate::machine::arithmetic::to_float;
use crate::machine::{
    self, ANY, Derived, Effect, Handlers, Outcome, Value, WindowState, WorldEvent, is_key,
    is_mouse_event,
};
use crate::syntax::text;

pub(super) const ENTRIES: &[Entry] = &[
    entry("key-event?", 1, 1, |c| truth(c.string(0).is_ok_and(|text| is_key(&text)))),
    entry("mouse-event?", 1, 1, |c| truth(c.string(0).is_ok_and(|text| is_mouse_event(&text)))),
    entry("key=?", 2, 2, |c| are_same(c, is_key, "a key event, such as \"a\" or \"left\",")),
    entry("mouse=?", 2, 2, |c| {
        are_same(c, is_mouse_event, "a mouse event, such as \"button-down\",")
    }),
    by_rules("%big-bang", 2, 2).with(Effect::RunsWorld),
    by_rules("%checked-world", 2, 2),
    by_rules("animate run-simulation", 1, 1),
    entry("stop-with", 1, 1, |c| derived(c, "stop-with")).with(Effect::MakesObject),
    entry("%#clauses", 0, ANY, keep).with(Effect::MakesObject),
    entry("%to-draw %on-draw %check-with", 1, 1, |c| clause(c, 1, 1)).with(Effect::MakesObject),
    entry("%on-tick", 1, 3, clock).with(Effect::MakesObject),
    entry("%on-key %on-release", 1, 1, |c| clause(c, 1, 2)).with(Effect::MakesObject),
    entry("%on-mouse", 1, 1, |c| clause(c, 1, 4)).with(Effect::MakesObject),
    entry("%stop-when", 1, 2, |c| clause(c, 2, 1)).with(Effect::MakesObject),
    entry("%name %close-on-stop", 1, 1, keep).with(Effect::MakesObject),
    entry("%show-world", 2, 2, |c| show(c, WindowState::Idle)),
    entry("%close-world", 2, 2, |c| show(c, WindowState::Closed)),
    entry("%next-event", 2, 2, without_event),
    entry("%reject-world", 1, 1, |c| {
        Err(c.announce(format!(
            "check-with: the world {} does not pass the check",
            c.inspector().brief(c.args[0])
        )))
    }),
    // The rest serve the rules, and most take the clauses.
    entry("%is-stop", 1, 1, |c| truth(parts(c, c.args[0], "stop-with").is_some())),
    entry("%last-world", 1, 1, |c| {
        Ok(parts(c, c.args[0], "stop-with").map_or(Value::Void, |it| it[0]))
    }),
    entry("%checker", 1, 1, |c| Ok(operand(c, "%check-with", 0).unwrap_or(Value::Bool(false)))),
    entry("%stop-test", 1, 1, |c| Ok(operand(c, "%stop-when", 0).unwrap_or(Value::Bool(false)))),
    entry("%drawer", 1, 1, drawer),
    entry("%last-drawer", 1, 1, |c| {
        let own = operand(c, "%stop-when", 1);
        drawer(c).map(|usual| own.unwrap_or(usual))
    }),
    entry("%is-tick-next", 1, 1, |c| truth(matches!(next(c), Some((WorldEvent::Tick, _))))),
    entry("%is-key-next", 1, 1, |c| {
        truth(matches!(next(c), Some((WorldEvent::Key(_) | WorldEvent::Release(_), _))))
    }),
    entry("%is-mouse-next", 1, 1, |c| {
        truth(matches!(next(c), Some((WorldEvent::Mouse { .. }, _))))
    }),
    entry("%take-event", 1, 1, take_event),
    entry("%event-name", 1, 1, |c| match taken(c) {
        Some(
            WorldEvent::Key(name)
            | WorldEvent::Release(name)
            | WorldEvent::Mouse { kind: name, .. },
        ) => c.make_text(&name),
        _ => Err(machine::broken("an event has no name")),
    }),
    entry("%mouse-x", 1, 1, |c| mouse_place(c, 0)),
    entry("%mouse-y", 1, 1, |c| mouse_place(c, 1)),
];

fn are_same(c: &Call, is_event: fn(&str) -> bool, expected: &'static str) -> Outcome<Value> {
    let event = |index| {
        let text = c.string(index).ok().filter(|text| is_event(text));
        text.ok_or_else(|| c.wrong(expected, c.args[index]))
    };
    truth(event(0)? == event(1)?)
}

fn keep(c: &mut Call) -> Outcome<Value> {
    derived(c, &format!("%{}", c.name))
}

/// A clause whose first `handlers` operands must be functions of `arity` arguments.
fn clause(c: &mut Call, handlers: usize, arity: usize) -> Outcome<Value> {
    match c.args.iter().take(handlers).find(|&&it| !accepts(c.inspector(), it, arity)) {
        Some(&wrong) => {
            let (arguments, got) = (text::counted(arity, "argument"), c.inspector().brief(wrong));
            Err(c
                .announce(format!("{}: expected a function of {arguments}, but got {got}", c.name)))
        }
        None => keep(c),
    }
}

fn clock(c: &mut Call) -> Outcome<Value> {
    if let Some(&rate) = c.args.get(1).filter(|&&it| real(c, it).is_none_or(|it| it <= 0.0)) {
        return Err(c.wrong("a positive number of seconds", rate));
    } else if let Some(&limit) = c.args.get(2).filter(|it| !matches!(it, Value::Int(1..))) {
        return Err(c.wrong("a positive number of ticks", limit));
    }
    clause(c, 1, 1)
}

fn real(c: &Call, value: Value) -> Option<f64> {
    c.heap.number(value).map(|it| to_float(&it))
}

/// The arguments from which the built-in `name` has made `value`, if it has.
fn parts(c: &Call, value: Value, name: &str) -> Option<Vec<Value>> {
    let Derived { maker, arguments } = c.heap.derived(value)?;
    c.heap.items(arguments).filter(|_| c.program.builtin(maker).name.as_str() == name)
}

/// An operand of the clause `name`, among the clauses that are the call's last argument.
fn operand(c: &Call, name: &str, index: usize) -> Option<Value> {
    let clauses = parts(c, *c.args.last()?, "%#clauses")?;
    clauses.into_iter().find_map(|clause| parts(c, clause, name))?.get(index).copied()
}

fn handlers(c: &Call) -> Handlers {
    const USUAL_SECONDS: f64 = 1.0 / 28.0;
    let has = |name| operand(c, name, 0).is_some();
    let seconds = || operand(c, "%on-tick", 1).and_then(|it| real(c, it)).unwrap_or(USUAL_SECONDS);
    Handlers {
        clock: has("%on-tick").then(seconds),
        key: has("%on-key"),
        release: has("%on-release"),
        mouse: has("%on-mouse"),
    }
}

/// The function that draws the world. The window is set up for these clauses too.
fn drawer(c: &mut Call) -> Outcome<Value> {
    let title = operand(c, "%name", 0).and_then(|it| given::word(c.heap, it)).map(Into::into);
    (c.world.window.title, c.world.window.handlers) = (title, handlers(c));
    operand(c, "%to-draw", 0)
        .or(operand(c, "%on-draw", 0))
        .ok_or_else(|| machine::broken("a world has no to-draw"))
}

/// Puts an image in the window, and gives the world back.
fn show(c: &mut Call, state: WindowState) -> Outcome<Value> {
    let [picture, world] = [c.args[0], c.args[1]];
    if Image::of(c.inspector(), picture).is_none() {
        return Err(c.announce(format!(
            "to-draw: expected its function to give an image, but got {}",
            c.inspector().brief(picture)
        )));
    }
    let window = &mut c.world.window;
    if window.state != WindowState::Handling {
        window.ticks = 0;
    }
    (window.state, window.picture, window.drawn_at) = (state, picture, c.steps);
    window.frames += 1;
    Ok(world)
}

/// The next event for this world, and its index. A tick past a limit closes the world.
fn next(c: &Call) -> Option<(WorldEvent, u64)> {
    let (log, window) = (c.program.input.log(), &c.world.window);
    let (event, index) = log.events.next(window.events, handlers(c))?;
    let own_limit = operand(c, "%on-tick", 2).and_then(|it| real(c, it)).map(|it| it as u64);
    let is_over =
        [own_limit, log.events.tick_limit()].into_iter().flatten().any(|it| window.ticks >= it);
    Some((
        if is_over && *event == WorldEvent::Tick { WorldEvent::Close } else { event.clone() },
        index,
    ))
}

/// Takes the next event, and gives its handler.
fn take_event(c: &mut Call) -> Outcome<Value> {
    let missing = || machine::broken("an event has no handler");
    let (event, index) = next(c).ok_or_else(missing)?;
    let clause = match event {
        WorldEvent::Tick => "%on-tick",
        WorldEvent::Key(_) => "%on-key",
        WorldEvent::Release(_) => "%on-release",
        WorldEvent::Mouse { .. } | WorldEvent::Close => "%on-mouse",
    };
    let window = &mut c.world.window;
    (window.state, window.events) = (WindowState::Handling, index + 1);
    window.ticks += u64::from(event == WorldEvent::Tick);
    operand(c, clause, 0).ok_or_else(missing)
}

fn taken(c: &Call) -> Option<WorldEvent> {
    c.program.input.log().events.get(c.world.window.events.checked_sub(1)?).cloned()
}

fn mouse_place(c: &mut Call, axis: usize) -> Outcome<Value> {
    let Some(WorldEvent::Mouse { x, y, .. }) = taken(c) else {
        return Err(machine::broken("an event has no place"));
    };
    Ok(Value::Int([x, y][axis]))
}

/// With no event to handle, the world waits for one or is closed, and gives its last state.
fn without_event(c: &mut Call) -> Outcome<Value> {
    let (close, log) = (next(c), c.program.input.log());
    if close.is_none() && log.events.is_live {
        return Err(machine::needs_input());
    }
    let has_own_limit = operand(c, "%on-tick", 2) == Some(Value::Int(c.world.window.ticks as i64));
    let window = &mut c.world.window;
    window.state = if close.is_some() && !log.events.is_endless() {
        WindowState::Closed
    } else {
        WindowState::RunOut
    };
    // A clock that never stops has as many ticks for the next world.
    if let Some((_, index)) = close.filter(|_| !log.events.is_endless()) {
        window.events = index + 1;
    }
    if log.events.is_endless() && log.events.most_ticks.is_none() && !has_own_limit {
        window.cut_after = Some(window.ticks);
    }
    Ok(c.args[0])
}

/// What the built-ins of a world's loop do, in words. `show` writes some of their arguments.
pub fn sentence_for(
    builtin: &str,
    arguments: &[Value],
    show: &dyn Fn(&[Value]) -> String,
) -> Option<String> {
    Some(match (builtin, arguments) {
        ("big-bang" | "checked-world", &[world, _]) => {
            format!("Go on with the world {}", show(&[world]))
        }
        ("#clauses", _) => "Gather the world's clauses".into(),
        ("show-world", [_, _]) => "Show this image in the world's window".into(),
        ("close-world", &[_, world]) => {
            format!("Show this last image, and end with the world {}", show(&[world]))
        }
        ("next-event", &[world, _]) => {
            format!(
                "Give the world {} to the handler of the next event; with none, the world waits or ends",
                show(&[world])
            )
        }
        _ => return None,
    })
}
