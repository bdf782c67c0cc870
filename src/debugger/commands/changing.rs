//! The commands that change the program or how it is run, and general ones such as `help`.

use std::path::Path;

use super::key::Key;
use super::row::{Command, Completer, Group, PLAIN};
use crate::debugger::reply::{Output, Reply};
use crate::lang::Choice;
use crate::machine::{Passing, Scoping};
use crate::syntax::Order;

pub(super) const GROUP: Group = Group { title: "Changing the program", commands: COMMANDS };

const COMMANDS: &[Command] = &[
    Command {
        name: "edit",
        usage: "[FILE]",
        keys: &[Key::Char('e').runs()],
        help: "Edit the program, or one of its files; Esc runs the new one",
        handler: |frontend, args| {
            frontend.on_screen_even_if_broken(|screen| screen.edit(args.optional_text()))
        },
        ..PLAIN
    },
    Command {
        name: "lang",
        usage: "[LANGUAGE]",
        help: "Read the program in another language or dialect",
        handler: |frontend, args| {
            let choice = args.optional_text().map(Choice::named).transpose()?;
            frontend.on_screen_even_if_broken(|screen| screen.set_language(choice))
        },
        completer: Completer::Languages,
        ..PLAIN
    },
    Command {
        name: "save",
        usage: "[FILE]",
        keys: &[Key::Ctrl('S').runs()],
        help: "Save the program, or save it under a new name",
        handler: |frontend, args| {
            let path = args.optional_text().map(Path::new);
            frontend.on_screen_even_if_broken(|screen| screen.save(path))
        },
        ..PLAIN
    },
    Command {
        name: "reload",
        help: "Drop the edits of each file that has changed on disk, or else of all, and read it again",
        handler: |frontend, _| frontend.on_screen_even_if_broken(|screen| screen.reload()),
        ..PLAIN
    },
    Command {
        name: "rerun",
        keys: &[Key::Char('R').runs()],
        help: "Run again from the start, forgetting the input that was typed",
        handler: |frontend, _| {
            if frontend.screen().is_none() {
                return frontend
                    .travel(|session, keep_going| Ok(session.go_to_step(0, keep_going)));
            }
            frontend.on_screen(|screen| screen.rerun())
        },
        ..PLAIN
    },
    Command {
        name: "args",
        usage: "ARG…",
        keys: &[Key::Char('A').prompts_with_arguments()],
        help: "Run again with other arguments",
        handler: |frontend, args| {
            let words = args.optional_text().unwrap_or("");
            frontend.on_screen_even_if_broken(|screen| screen.set_arguments(words))
        },
        ..PLAIN
    },
    Command {
        name: "scope",
        usage: "[static|dynamic]",
        keys: &[Key::Char('S').runs()],
        help: "Run again under the other scope",
        handler: |frontend, args| {
            let choices = [("static", Scoping::Static), ("dynamic", Scoping::Dynamic)];
            let scoping = args.optional_choice(&choices)?;
            frontend.on_screen(|screen| screen.set_scoping(scoping))
        },
        completer: Completer::Words(&["static", "dynamic"]),
        ..PLAIN
    },
    Command {
        name: "unchecked",
        keys: &[Key::Char('K').runs()],
        help: "Step a program that its language would not start",
        handler: |frontend, _| frontend.on_screen_even_if_broken(|screen| screen.run_unchecked()),
        ..PLAIN
    },
    Command {
        name: "pass",
        usage: "[value|name]",
        keys: &[Key::Char('P').runs()],
        help: "Run again with the other way of passing arguments",
        handler: |frontend, args| {
            let choices = [("value", Passing::Value), ("name", Passing::Name)];
            let passing = args.optional_choice(&choices)?;
            frontend.on_screen(|screen| screen.set_passing(passing))
        },
        completer: Completer::Words(&["value", "name"]),
        ..PLAIN
    },
    Command {
        name: "order",
        usage: "[left|right]",
        help: "Run again with Scheme's operands in the other order",
        handler: |frontend, args| {
            let choices = [("left", Order::LeftToRight), ("right", Order::RightToLeft)];
            let order = args.optional_choice(&choices)?;
            frontend.on_screen(|screen| screen.set_order(order))
        },
        completer: Completer::Words(&["left", "right"]),
        ..PLAIN
    },
    Command {
        name: "new",
        usage: "[LANGUAGE]",
        help: "Begin a program",
        handler: |frontend, args| {
            let choice = args.optional_text().map(Choice::named).transpose()?;
            frontend.on_screen_even_if_broken(|screen| screen.begin_program(choice))
        },
        completer: Completer::Languages,
        ..PLAIN
    },
    Command {
        name: "examples",
        keys: &[Key::Char('E').runs()],
        help: "Go to the start screen, with the unsaved, recent and bundled programs",
        handler: |frontend, _| frontend.on_screen_even_if_broken(|screen| screen.choose_example()),
        ..PLAIN
    },
    Command {
        name: "prompt",
        keys: &[Key::Char(':').runs()],
        help: "Type a command",
        handler: |frontend, _| frontend.on_screen_even_if_broken(|screen| screen.open_prompt()),
        ..PLAIN
    },
    Command {
        name: "menu",
        help: "List the hints, with those that do not fit on the bottom line",
        handler: |frontend, _| frontend.on_screen_even_if_broken(|screen| screen.open_menu()),
        ..PLAIN
    },
    Command {
        name: "help",
        keys: &[Key::Char('?').runs()],
        help: "Show this list",
        handler: |_, _| Ok(Output::Help.into()),
        ..PLAIN
    },
    Command {
        name: "quit",
        aliases: &["q"],
        keys: &[Key::Char('q').runs()],
        help: "Leave, asking first about unsaved edits",
        handler: |_, _| Ok(Reply::Quit),
        ..PLAIN
    },
];
