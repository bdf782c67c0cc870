//! The commands that give a world its events, and save them.

use std::path::PathBuf;

use super::row::{Command, Group, PLAIN};
use crate::debugger::reply::Reply;
use crate::debugger::worlds;
use crate::files::output::{EVENTS, Made};
use crate::machine::WorldEvent;

pub(super) const GROUP: Group = Group { title: "Worlds", commands: COMMANDS };

const COMMANDS: &[Command] = &[
    Command {
        name: "event",
        usage: "LINE",
        help: "Give the world its next event: tick [N], key NAME, release NAME, mouse X Y KIND or close",
        handler: |frontend, args| {
            let (event, count) = WorldEvent::parse(args.text()?)?;
            frontend.travel(|session, keep_going| session.give_event(event, count, keep_going))
        },
        ..PLAIN
    },
    Command {
        name: "events",
        usage: "FILE",
        help: "Save the run's events, for --events FILE",
        handler: |frontend, args| {
            let path = PathBuf::from(args.text()?);
            frontend.in_session(|session| {
                let content = worlds::events(&mut session.main).to_string();
                Ok(Reply::File(Made { product: EVENTS, path, content, extent: None }))
            })
        },
        ..PLAIN
    },
];
