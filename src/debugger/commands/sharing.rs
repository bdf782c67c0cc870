//! The commands that hand a run on to someone else.

use std::path::{Path, PathBuf};

use super::args::Args;
use super::frontend::{Frontend, Outcome, Refusal};
use super::key::Key;
use super::row::{Command, Completer, Group, PLAIN};
use crate::debugger::reply::{Reply, Share};
use crate::debugger::source::Source;
use crate::debugger::worlds;
use crate::export::{self, Excerpt, MOST_STEPS};
use crate::files::output::{Made, PAGE};
use crate::syntax::Diagnostic;
use crate::syntax::text::grouped;

pub(super) const GROUP: Group = Group { title: "Sharing", commands: COMMANDS };

const COMMANDS: &[Command] = &[
    Command {
        name: "share",
        usage: "[--base URL]",
        keys: &[Key::Char('L').runs()],
        help: "Give a link that opens this step in a browser",
        handler: share,
        completer: Completer::Words(&[]),
        ..PLAIN
    },
    Command {
        name: "export",
        usage: "[FILE]",
        keys: &[Key::Char('O').prompts()],
        help: "Save the run as one web page",
        handler: export,
        completer: Completer::Words(&[]),
        ..PLAIN
    },
];

fn share(frontend: &mut dyn Frontend, args: Args) -> Outcome {
    let words: Vec<_> = args.optional_text().unwrap_or("").split_whitespace().collect();
    let base = match words[..] {
        [] => None,
        ["--base", base] => Some(base.to_string()),
        [word] if let Some(base) = word.strip_prefix("--base=") => Some(base.to_string()),
        _ => return Err(Refusal::Usage),
    };
    if let Some(loader) = frontend.screen().and_then(|screen| screen.broken_program()) {
        let link = Source::link_to_error(&loader);
        return Ok(Reply::Share(Box::new(Share { link, base })));
    }
    frontend.in_session(|session| {
        if session.main.loaded().tried().is_some() {
            return Err(
                Diagnostic::invalid("a link cannot hold a try").help("leave it, or use export")
            );
        }
        // The files that the run has yet to read belong in the link too.
        while session.main.explore() {}
        let events = worlds::events(&mut session.main);
        let link = session.source()?.link(&session.main, events);
        Ok(Reply::Share(Box::new(Share { link, base })))
    })
}

/// Of a long run, the page holds the stretch that the user is in.
fn export(frontend: &mut dyn Frontend, args: Args) -> Outcome {
    let given = args.optional_text().map(PathBuf::from);
    frontend.in_session(|session| {
        let loader = &session.source()?.loader;
        let own_name = Path::new(&loader.file.name).file_name().unwrap_or_default();
        let path = given.unwrap_or_else(|| Path::new(own_name).with_extension("html"));
        let limits = loader.options.limits;

        let run = &mut session.main;
        while run.explore() {}
        let from = run.step().saturating_sub(1) / MOST_STEPS * MOST_STEPS;
        let to = from + MOST_STEPS;
        let last = run.last_step_so_far().map_or(to, |last| last.min(to));
        let is_whole = from == 0 && run.total() == Some(last);
        let extent = (!is_whole).then(|| format!("steps {} to {}", grouped(from), grouped(last)));
        let excerpt = Excerpt { model: run.model(), from, to: Some(to) };
        let content = export::page(&run.viewer, limits, excerpt)?;
        Ok(Reply::File(Made { product: PAGE, path, content, extent }))
    })
}
