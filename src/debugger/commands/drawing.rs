//! The commands that draw the run, and tidy the drawing.

use std::path::Path;

use super::args::Args;
use super::frontend::{Frontend, Outcome};
use super::key::Key;
use super::row::{Command, Completer, Group, PLAIN};
use crate::debugger::reply::{Output, Reply, Status};
use crate::debugger::scene;
use crate::diagram::{self, Format};
use crate::files::output::{Made, PICTURE};
use crate::history::Target;
use crate::syntax::Diagnostic;
use crate::view::call_listing::{CallFormatter, Listing};
use crate::view::graph::Tidy;

pub(super) const GROUP: Group = Group { title: "Drawing", commands: COMMANDS };

const COMMANDS: &[Command] = &[
    Command {
        name: "diagram",
        usage: "[EXPR]",
        keys: &[Key::Char('d').runs()],
        help: "Open the environment diagram, or draw one value's boxes and pointers",
        handler: diagram,
        ..PLAIN
    },
    Command {
        name: "calls",
        keys: &[Key::Char('T').runs()],
        help: "Open the tree of calls; in batch mode, print its first 1,000",
        handler: calls,
        ..PLAIN
    },
    Command {
        name: "hide",
        usage: "NAME|FRAME|finished",
        keys: &[Key::Char('H').prompts()],
        help: "Leave a variable, or what is in a frame, out of the diagram",
        handler: |frontend, args| tidy(frontend, args, Tidy::Hide),
        ..PLAIN
    },
    Command {
        name: "blank",
        usage: "NAME|FRAME|arrows",
        help: "Leave a value, what is in a frame, or the arrows for a student to fill in",
        handler: |frontend, args| tidy(frontend, args, Tidy::Blank),
        ..PLAIN
    },
    Command {
        name: "show",
        usage: "NAME|FRAME|finished|arrows|all",
        keys: &[Key::Char('V').prompts()],
        help: "Put it back, or draw it whole even if there is no room",
        handler: |frontend, args| tidy(frontend, args, Tidy::Show),
        ..PLAIN
    },
    Command {
        name: "picture",
        usage: "FILE",
        keys: &[Key::Char('W').prompts()],
        help: "Save the diagram as .svg, .tex or .txt",
        handler: picture,
        completer: Completer::Words(&[]),
        ..PLAIN
    },
];

fn diagram(frontend: &mut dyn Frontend, args: Args) -> Outcome {
    let subject = args.optional_text();
    let has_screen = frontend.screen().is_some();
    let reply = frontend.in_session(|session| {
        let mut tidying = session.tidying.clone();
        tidying.subject = subject.map(String::from);
        if !has_screen {
            let picture = diagram::picture(
                &scene::graph_at_place(&mut session.main, &tidying)?,
                Format::Text,
            );
            return Ok(Reply::Output(Output::Picture(picture.lines().map(String::from).collect())));
        }
        if let Some(text) = subject {
            session.main.loaded().with_expression(text, None)?;
        }
        session.tidying = tidying;
        Ok(Reply::Nothing)
    })?;
    match subject {
        _ if !has_screen => Ok(reply),
        Some(_) => frontend.on_screen(|screen| screen.open_diagram()),
        None => frontend.on_screen(|screen| screen.toggle_diagram()),
    }
}

fn calls(frontend: &mut dyn Frontend, _: Args) -> Outcome {
    const MOST_PRINTED: u64 = 1000;
    if frontend.screen().is_some() {
        return frontend.on_screen(|screen| screen.toggle_calls());
    }
    frontend.in_session(|session| {
        let viewer = session.main.viewer.clone();
        let start = session.main.at(Target::Tick(0));
        let scribe = CallFormatter { viewer: &viewer, longest_value: 80 };
        let mut listing = Listing::prepare(
            scribe,
            &session.selection,
            usize::MAX,
            MOST_PRINTED,
            &mut start.fork(),
        );
        let mut machine = start.fork();
        let calls = std::iter::from_fn(|| listing.next(&mut machine)).collect();
        Ok(Output::Calls { calls, has_more: listing.is_cut_short() })
    })
}

fn tidy(frontend: &mut dyn Frontend, args: Args, tidy: Tidy) -> Outcome {
    let words = args.text()?;
    frontend.in_session(|session| {
        let mut tidying = session.tidying.clone();
        for word in words.split_whitespace() {
            tidying.change(&session.main.viewer, tidy, word)?;
        }
        session.tidying = tidying;
        Ok(if tidy == Tidy::Show { Status::Done } else { Status::Hid(words.into()) })
    })
}

fn picture(frontend: &mut dyn Frontend, args: Args) -> Outcome {
    let path = Path::new(args.text()?);
    let format = Format::of_path(path)
        .ok_or_else(|| Diagnostic::invalid("expected a file that ends in .svg, .tex or .txt"))?;
    frontend.in_session(|session| {
        let graph = scene::graph_at_place(&mut session.main, &session.tidying)?;
        let content = diagram::picture(&graph, format);
        Ok(Reply::File(Made { product: PICTURE, path: path.into(), content, extent: None }))
    })
}
