//! The commands that set where a run stops, and that run there.

use super::args::Args;
use super::frontend::{Frontend, Outcome, Refusal};
use super::key::Key;
use super::row::{Command, Group, PLAIN};
use crate::debugger::location::{LineSpec, expected_a_line};
use crate::debugger::movement;
use crate::debugger::reply::Stop;
use crate::debugger::run::Direction::{self, Backward, Forward};

pub(super) const GROUP: Group = Group { title: "Stopping", commands: COMMANDS };

const COMMANDS: &[Command] = &[
    Command {
        name: "continue",
        aliases: &["c"],
        usage: "[N]",
        keys: &[Key::Char('c').runs()],
        help: "Run to the next breakpoint or watch, or the Nth, else to the end",
        handler: |frontend, args| run_to_stop(frontend, args, Forward),
        ..PLAIN
    },
    Command {
        name: "reverse-continue",
        aliases: &["rc"],
        usage: "[N]",
        keys: &[Key::Char('C').runs()],
        help: "Run back to the previous one, or the Nth, else to the start",
        handler: |frontend, args| run_to_stop(frontend, args, Backward),
        ..PLAIN
    },
    Command {
        name: "break",
        aliases: &["b"],
        usage: "PLACE [if COND]",
        keys: &[Key::Char('b').runs()],
        help: "Stop at [FILE:]LINE[:COL], or where NAME is called or bound; the key toggles one at the cursor",
        handler: set_breakpoint,
        ..PLAIN
    },
    Command {
        name: "watch",
        usage: "NAME",
        keys: &[Key::Char('w').prompts()],
        help: "Stop just after set! assigns a variable of that name",
        handler: |frontend, args| {
            let name = args.name()?;
            frontend.in_session(|session| session.breakpoints.watch(session.main.tree(), name))
        },
        ..PLAIN
    },
    Command {
        name: "catch",
        keys: &[Key::Char('!').runs()],
        help: "Stop just before each raise or error, whether or not it is handled",
        handler: |frontend, _| {
            frontend.in_session(|session| Ok(session.breakpoints.catch(session.main.tree())))
        },
        ..PLAIN
    },
    Command {
        name: "until",
        usage: "[PLACE]",
        keys: &[Key::Char('u').runs()],
        help: "Run to a line, or to the cursor",
        handler: |frontend, args| until(frontend, args, Forward),
        ..PLAIN
    },
    Command {
        name: "reverse-until",
        usage: "[PLACE]",
        keys: &[Key::Char('U').runs()],
        help: "Run back to a line, or to the cursor",
        handler: |frontend, args| until(frontend, args, Backward),
        ..PLAIN
    },
    Command {
        name: "delete",
        aliases: &["d"],
        usage: "[K]",
        help: "Remove breakpoint K, or all of them",
        handler: |frontend, args| {
            let number = args.optional_number()?;
            frontend.in_session(|session| match number {
                Some(number) => session.breakpoints.delete(number),
                None => Ok(session.breakpoints.delete_all()),
            })
        },
        ..PLAIN
    },
    Command {
        name: "breakpoints",
        keys: &[Key::Char('B').runs()],
        help: "List the breakpoints with their hit counts",
        handler: |frontend, _| {
            frontend.in_session(|session| Ok(session.breakpoints.listing(session.main.tree())))
        },
        ..PLAIN
    },
];

fn run_to_stop(frontend: &mut dyn Frontend, args: Args, direction: Direction) -> Outcome {
    let count = args.count()?;
    frontend.travel(|session, keep_going| {
        let mut stop = Stop::Arrived;
        for _ in 0..count {
            stop = session.run_to_breakpoint(direction, keep_going)?;
            if !matches!(stop, Stop::Breakpoints(_)) {
                break;
            }
        }
        Ok(stop)
    })
}

fn set_breakpoint(frontend: &mut dyn Frontend, args: Args) -> Outcome {
    frontend.require_program()?;
    let Some(words) = args.optional_text() else {
        if frontend.screen().is_none() {
            return Err(expected_a_line().into());
        }
        return frontend.on_screen(|screen| screen.toggle_breakpoint_at_cursor());
    };
    let (place, condition) = match words.split_once(char::is_whitespace) {
        Some((place, rest)) => (place, Some(condition_in(rest)?)),
        None => (words, None),
    };
    frontend.in_session(|session| session.breakpoints.set(session.main.loaded(), place, condition))
}

/// Reads `if COND`.
fn condition_in(words: &str) -> Result<&str, Refusal> {
    match words.trim().strip_prefix("if") {
        Some(condition) if condition.starts_with([' ', '\t', '(']) => Ok(condition.trim()),
        _ => Err(Refusal::Usage),
    }
}

fn until(frontend: &mut dyn Frontend, args: Args, direction: Direction) -> Outcome {
    frontend.require_program()?;
    let Some(place) = args.optional_text() else {
        let location = frontend.screen().ok_or_else(expected_a_line)?.location_at_cursor()?;
        return frontend.move_run(|run, keep_going| {
            Ok(movement::run_to_location(run, direction, location, keep_going))
        });
    };
    let line = LineSpec::parse(place).ok_or_else(expected_a_line)?;
    frontend.move_run(|run, keep_going| {
        let location = line.resolve(run.tree())?;
        Ok(movement::run_to_location(run, direction, location, keep_going))
    })
}
