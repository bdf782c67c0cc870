//! The commands that show values, frames and calls, and that choose what is in view.

use super::args::Args;
use super::frontend::{Arrow, Frontend, Outcome, Refusal};
use super::key::Key;
use super::row::{Command, Completer, Group, PLAIN};
use crate::debugger::location::LineSpec;
use crate::debugger::reply::Status;
use crate::debugger::run::Direction::{Backward, Forward};
use crate::debugger::{inspect, movement, scene};

pub(super) const GROUP: Group = Group { title: "Looking", commands: COMMANDS };

const COMMANDS: &[Command] = &[
    Command {
        name: "print",
        aliases: &["p"],
        usage: "EXPR",
        keys: &[Key::Char('p').prompts()],
        help: "Evaluate in the selected frame, leaving the run unchanged",
        handler: |frontend, args| {
            let expression = args.text()?;
            frontend.in_session(|session| inspect::print(&mut session.main, expression))
        },
        ..PLAIN
    },
    Command {
        name: "type",
        usage: "EXPR",
        help: "Show the type of an expression of Standard ML",
        handler: |frontend, args| {
            let expression = args.text()?;
            if let Some(loader) = frontend.screen().and_then(|screen| screen.broken_program()) {
                return Ok(inspect::type_in_broken(&loader, expression)?.into());
            }
            frontend.in_session(|session| inspect::type_of(&mut session.main, expression))
        },
        ..PLAIN
    },
    Command {
        name: "origin",
        usage: "NAME",
        keys: &[Key::Char('o').prompts()],
        help: "Go back to just after the step that gave a variable its value",
        handler: |frontend, args| {
            let name = args.name()?;
            frontend.move_run(|run, keep_going| movement::go_to_origin(run, name, keep_going))
        },
        ..PLAIN
    },
    Command {
        name: "pin",
        usage: "EXPR",
        keys: &[Key::Char('i').prompts()],
        help: "Show an expression's value at every step",
        handler: |frontend, args| {
            let expression = args.text()?;
            frontend.in_session(|session| session.pins.add(session.main.loaded(), expression))
        },
        ..PLAIN
    },
    Command {
        name: "unpin",
        usage: "[K]",
        help: "Remove the Kth pinned expression, or all of them",
        handler: unpin,
        ..PLAIN
    },
    Command {
        name: "env",
        help: "Show the chain of frames",
        handler: |frontend, _| {
            frontend.in_session(|session| Ok(inspect::frames(&mut session.main)))
        },
        ..PLAIN
    },
    Command {
        name: "stack",
        aliases: &["bt"],
        help: "Show the calls that are waiting",
        handler: |frontend, _| frontend.in_session(|session| Ok(inspect::stack(&mut session.main))),
        ..PLAIN
    },
    Command {
        name: "up",
        usage: "[N]",
        keys: &[Key::Char('<').runs()],
        help: "Select the call that waits for this one",
        handler: |frontend, args| {
            let count = args.count()?.try_into().unwrap_or(usize::MAX);
            select_call(frontend, |level| level.saturating_add(count))
        },
        ..PLAIN
    },
    Command {
        name: "down",
        usage: "[N]",
        keys: &[Key::Char('>').runs()],
        help: "Select the call that this one waits for",
        handler: |frontend, args| {
            let count = args.count()?.try_into().unwrap_or(usize::MAX);
            select_call(frontend, |level| level.saturating_sub(count))
        },
        ..PLAIN
    },
    Command {
        name: "state",
        help: "Print the state as JSON",
        handler: |frontend, _| {
            frontend.in_session(|session| Ok(scene::state_json(&mut session.main)))
        },
        ..PLAIN
    },
    Command {
        name: "contours",
        keys: &[Key::Char('s').runs()],
        help: "Open the scope view",
        handler: |frontend, _| frontend.on_screen(|screen| screen.toggle_scope_view()),
        ..PLAIN
    },
    Command {
        name: "expand",
        usage: "[PLACE]",
        keys: &[Key::Char('X').runs()],
        help: "Show the steps that expand the macros used on a line, or at the cursor",
        handler: expand,
        ..PLAIN
    },
    Command {
        name: "both",
        keys: &[Key::Char('v').runs()],
        help: "Show or hide the other model beside this one",
        handler: |frontend, _| frontend.on_screen(|screen| screen.toggle_both_models()),
        ..PLAIN
    },
    Command {
        name: "focus",
        usage: "[back]",
        keys: &[Key::Tab.runs(), Key::ShiftTab.runs_with("back")],
        help: "Give the keys to the next pane",
        handler: |frontend, args| {
            let direction = args.optional_choice(&[("next", Forward), ("back", Backward)])?;
            frontend.on_screen(|screen| screen.move_focus(direction.unwrap_or(Forward)))
        },
        ..PLAIN
    },
    Command {
        name: "cursor",
        usage: "up|down|left|right",
        keys: &[
            Key::Up.runs_with("up"),
            Key::Down.runs_with("down"),
            Key::Char('h').runs_with("left"),
            Key::Char('l').runs_with("right"),
        ],
        help: "Move the cursor or the selection in that pane, or scroll it",
        handler: |frontend, args| {
            let arrow = args.choice(&[
                ("up", Arrow::Up),
                ("down", Arrow::Down),
                ("left", Arrow::Left),
                ("right", Arrow::Right),
            ])?;
            frontend.on_screen(|screen| screen.move_cursor(arrow))
        },
        completer: Completer::Words(&["up", "down", "left", "right"]),
        ..PLAIN
    },
    Command {
        name: "open",
        keys: &[Key::Enter.runs()],
        help: "Show the selected variable's value in full, or go to the step that printed the selected line",
        handler: |frontend, _| frontend.on_screen(|screen| screen.open_selected()),
        ..PLAIN
    },
];

/// Shows the macro expansion on a line, or at the cursor, or else at the next step's expression.
fn expand(frontend: &mut dyn Frontend, args: Args) -> Outcome {
    frontend.require_program()?;
    let parse = |place| LineSpec::parse(place).ok_or(Refusal::Usage);
    let line = args.optional_text().map(parse).transpose()?;
    let at_cursor =
        frontend.screen().filter(|_| line.is_none()).map(|screen| screen.location_at_cursor());
    frontend.in_session(|session| {
        let location =
            line.map(|line| line.resolve(session.main.tree())).or(at_cursor).transpose()?;
        inspect::expansion(&mut session.main, location)
    })
}

fn unpin(frontend: &mut dyn Frontend, args: Args) -> Outcome {
    let number = args.optional_number()?;
    frontend.in_session(|session| {
        match number {
            Some(number) => session.pins.remove(number.try_into().unwrap_or(usize::MAX))?,
            None => session.pins.clear(),
        }
        Ok(Status::Done)
    })
}

fn select_call(frontend: &mut dyn Frontend, new_level: impl FnOnce(usize) -> usize) -> Outcome {
    frontend.in_session(|session| {
        let level = new_level(session.main.level());
        Ok(movement::select_call(&mut session.main, level))
    })
}
