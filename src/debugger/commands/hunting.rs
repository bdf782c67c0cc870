//! The commands that lead from a wrong result to its cause.

use super::args::Args;
use super::frontend::{Frontend, Outcome};
use super::key::Key;
use super::row::{Command, Group, PLAIN};
use crate::debugger::reply::{Output, Reply, Status, Stop};
use crate::debugger::run::Audience;
use crate::debugger::{call_tree, coverage, inspect};
use crate::syntax::Diagnostic;
use crate::view::Procedures;

pub(super) const GROUP: Group = Group { title: "Finding a cause", commands: COMMANDS };

const COMMANDS: &[Command] = &[
    Command {
        name: "why",
        usage: "[EXPR]",
        keys: &[Key::Char('y').prompts()],
        help: "Go to the step that computed this value, or the step's own, and list the way there",
        handler: |frontend, args| {
            frontend.travel(|session, keep_going| session.ask_why(args.optional_text(), keep_going))
        },
        ..PLAIN
    },
    Command {
        name: "try",
        usage: "EXPR",
        keys: &[Key::Char('Y').prompts()],
        help: "Step an expression in the selected frame, as a run of its own",
        handler: |frontend, args| {
            let expression = args.text()?;
            frontend.travel(|session, keep_going| session.try_expression(expression, keep_going))
        },
        ..PLAIN
    },
    Command {
        name: "leave",
        keys: &[Key::Char('Q').runs()],
        help: "Go back from a try to the program's run, as it was",
        handler: |frontend, _| frontend.in_session(|session| session.leave()),
        ..PLAIN
    },
    Command {
        name: "watch-data",
        usage: "EXPR",
        keys: &[Key::Char('D').prompts()],
        help: "Stop just after any change to this data, or to what it holds",
        handler: |frontend, args| {
            let expression = args.text()?;
            frontend.in_session(|session| {
                let watched = inspect::object(&mut session.main, expression)?;
                Ok(session.breakpoints.watch_data(session.main.tree(), expression, watched))
            })
        },
        ..PLAIN
    },
    Command {
        name: "skip",
        usage: "NAME|FILE…",
        help: "Pass over these procedures in one step, and fold them in the tree",
        handler: skip,
        ..PLAIN
    },
    Command {
        name: "unskip",
        usage: "[NAME|FILE…]",
        help: "Step into them again, or into all",
        handler: unskip,
        ..PLAIN
    },
    Command {
        name: "only",
        usage: "[NAME…]",
        help: "Keep the tree and stride calls to these procedures, or show all again",
        handler: |frontend, args| {
            frontend.in_session(|session| {
                session.selection.only = Procedures::named(session.main.tree(), &args.words())?;
                Ok(Status::Showing(session.selection.only.words.clone()))
            })
        },
        ..PLAIN
    },
    Command {
        name: "coverage",
        help: "Mark what the whole run never evaluates, or stop; in batch mode, print it",
        handler: coverage,
        ..PLAIN
    },
    Command {
        name: "search",
        aliases: &["/"],
        usage: "[TEXT]",
        keys: &[Key::Char('/').prompts()],
        help: "Find this, or the last text again, in the source, tree, output or environment",
        handler: search,
        ..PLAIN
    },
];

fn skip(frontend: &mut dyn Frontend, args: Args) -> Outcome {
    args.text()?;
    frontend.in_session(|session| {
        let words = [&session.selection.skipped.words[..], &args.words()].concat();
        session.selection.skipped = Procedures::named(session.main.tree(), &words)?;
        Ok(Status::Skipping(session.selection.skipped.words.clone()))
    })
}

fn unskip(frontend: &mut dyn Frontend, args: Args) -> Outcome {
    frontend.in_session(|session| {
        let (mut words, dropped) = (session.selection.skipped.words.clone(), args.words());
        if let Some(other) = dropped.iter().find(|word| !words.contains(word)) {
            return Err(Diagnostic::invalid(format!("{other} is not skipped")));
        }
        words.retain(|word| !dropped.is_empty() && !dropped.contains(word));
        session.selection.skipped = Procedures::named(session.main.tree(), &words)?;
        Ok(Status::Skipping(words))
    })
}

fn coverage(frontend: &mut dyn Frontend, _: Args) -> Outcome {
    frontend.travel(|session, keep_going| {
        if session.main.audience == Audience::Screen && session.gaps.take().is_some() {
            return Ok(Reply::from(Status::GapsUnmarked));
        }
        if session.main.loaded().tried().is_some() {
            return Err(Diagnostic::invalid(
                "coverage is of the program's own run; leave this try first",
            ));
        }
        let Ok(gaps) = coverage::of_run(&mut session.main, keep_going) else {
            return Ok(Stop::Interrupted.into());
        };
        let lines = gaps.iter().map(|&gap| coverage::gap_line(session.main.tree(), gap)).collect();
        session.gaps = Some(gaps);
        Ok(Output::Gaps(lines).into())
    })
}

fn search(frontend: &mut dyn Frontend, args: Args) -> Outcome {
    let mut among_calls = None;
    frontend.on_screen(|screen| among_calls = screen.search(args.optional_text()))?;
    let Some(sought) = among_calls else { return Ok(Reply::Nothing) };
    frontend.travel(|session, keep_going| {
        match call_tree::find_call(&mut session.main, &session.selection, &sought, keep_going) {
            Ok(Some(call)) => Ok(session.go_to_moment(call, keep_going)),
            Ok(None) => Err(Diagnostic::invalid(format!("no call in the tree has {sought}"))),
            Err(_) => Ok(Stop::Interrupted),
        }
    })
}
