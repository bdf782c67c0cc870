//! The commands for showing a run to a class.

use super::args::Args;
use super::frontend::{Frontend, Outcome, Refusal};
use super::key::Key;
use super::row::{Command, Completer, Group, PLAIN};
use crate::debugger::movement;
use crate::debugger::run::Direction::{Backward, Forward};
use crate::syntax::Diagnostic;

pub(super) const GROUP: Group = Group { title: "Presenting", commands: COMMANDS };

const COMMANDS: &[Command] = &[
    Command {
        name: "zoom",
        keys: &[Key::Char('z').runs()],
        help: "Fill the screen with the focused pane",
        handler: |frontend, _| frontend.on_screen(|screen| screen.toggle_zoom()),
        ..PLAIN
    },
    Command {
        name: "images",
        keys: &[Key::Char('I').runs()],
        help: "Fill the screen with the images of each step",
        handler: |frontend, _| frontend.on_screen(|screen| screen.toggle_images()),
        ..PLAIN
    },
    Command {
        name: "play",
        keys: &[Key::Char('a').runs()],
        help: "Take steps automatically, or stop",
        handler: |frontend, _| frontend.on_screen(|screen| screen.toggle_play()),
        ..PLAIN
    },
    Command {
        name: "faster",
        keys: &[Key::Char('+').runs()],
        help: "Play faster",
        handler: |frontend, _| frontend.on_screen(|screen| screen.play_faster()),
        ..PLAIN
    },
    Command {
        name: "slower",
        keys: &[Key::Char('-').runs()],
        help: "Play more slowly",
        handler: |frontend, _| frontend.on_screen(|screen| screen.play_slower()),
        ..PLAIN
    },
    Command {
        name: "next-note",
        keys: &[Key::Char(']').runs()],
        help: "Run to the next note",
        handler: |frontend, _| {
            frontend.move_run(|run, keep_going| movement::run_to_note(run, Forward, keep_going))
        },
        ..PLAIN
    },
    Command {
        name: "prev-note",
        keys: &[Key::Char('[').runs()],
        help: "Run back to the previous note",
        handler: |frontend, _| {
            frontend.move_run(|run, keep_going| movement::run_to_note(run, Backward, keep_going))
        },
        ..PLAIN
    },
    Command {
        name: "predict",
        keys: &[Key::Char('g').runs()],
        help: "Ask for each value before it is shown, or stop asking",
        handler: |frontend, _| frontend.on_screen(|screen| screen.toggle_predict()),
        ..PLAIN
    },
    Command {
        name: "part",
        keys: &[Key::Char('x').runs()],
        help: "Go to the first step at which two compared runs part",
        handler: part,
        ..PLAIN
    },
    Command {
        name: "theme",
        usage: "[dark|light|contrast]",
        keys: &[Key::Char('t').runs()],
        help: "Change the colours",
        handler: |frontend, args| {
            frontend.on_screen_even_if_broken(|screen| screen.set_theme(args.optional_text()))
        },
        completer: Completer::Words(&["dark", "light", "contrast"]),
        ..PLAIN
    },
    Command {
        name: "ascii",
        help: "Draw with ASCII characters only, or stop",
        handler: |frontend, _| frontend.on_screen_even_if_broken(|screen| screen.toggle_ascii()),
        ..PLAIN
    },
];

fn part(frontend: &mut dyn Frontend, _: Args) -> Outcome {
    // Only the screen compares runs.
    if frontend.screen().is_none() {
        return Err(Refusal::NeedsScreen);
    }
    frontend.travel(|session, keep_going| {
        session.go_to_parting(keep_going).ok_or_else(|| {
            let error = Diagnostic::invalid("only one run is shown");
            error.help("--compare scope, pass or order shows two")
        })
    })
}
