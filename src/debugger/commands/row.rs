//! What a row of the table holds.

use super::args::Args;
use super::frontend::{Frontend, Outcome};
use super::key::Binding;
use crate::syntax::Diagnostic;

pub struct Group {
    pub title: &'static str,
    pub commands: &'static [Command],
}

pub struct Command {
    pub name: &'static str,
    /// gdb's short names.
    pub aliases: &'static [&'static str],
    /// What follows the name, for people to read. If it is empty, any argument is refused.
    pub usage: &'static str,
    pub keys: &'static [Binding],
    pub help: &'static str,
    /// Carries out the command. It reads its arguments first, so that a wrong line changes nothing.
    pub(super) handler: fn(&mut dyn Frontend, Args) -> Outcome,
    pub(super) completer: Completer,
}

/// A command with no aliases, arguments or keys. Each row gives its own name, help and handler.
pub(super) const PLAIN: Command = Command {
    name: "",
    aliases: &[],
    usage: "",
    keys: &[],
    help: "",
    handler: |_, _| Err(Diagnostic::internal("a command has no handler").into()),
    completer: Completer::Names,
};

/// What Tab offers after a command's name.
#[derive(Clone, Copy)]
pub(super) enum Completer {
    /// The names in scope at the user's place.
    Names,
    Languages,
    Words(&'static [&'static str]),
}

impl Command {
    /// The name and the usage, as in `step [N]`.
    pub fn synopsis(&self) -> String {
        format!("{} {}", self.name, self.usage).trim_end().into()
    }

    pub fn key_names(&self) -> Vec<String> {
        self.keys.iter().map(|binding| binding.key.to_string()).collect()
    }
}
