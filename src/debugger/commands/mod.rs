//! The one table of commands. Keys, the prompt, completion, batch mode, the hint bar, the help and
//! the docs all come from it.
//!
//! A command is one row, in the file of its group. To add one, add a row.

mod args;
mod changing;
mod drawing;
mod frontend;
mod hunting;
mod key;
mod looking;
mod moving;
mod presenting;
mod row;
mod sharing;
mod stopping;
mod tasks;
mod worlds;

use foldhash::HashSet;

use args::Args;
pub use frontend::{Action, Arrow, Frontend, Screen};
pub use key::{Binding, Key, KeyEffect};
use row::Completer;
pub use row::{Command, Group};
pub use tasks::TASKS;

use super::reply::{Reply, Status};
use crate::lang::CHOICES;
use crate::syntax::{Diagnostic, text};
use frontend::Refusal;

/// The groups of commands, in the order of the help.
pub const GROUPS: [Group; 9] = [
    moving::GROUP,
    stopping::GROUP,
    looking::GROUP,
    hunting::GROUP,
    worlds::GROUP,
    drawing::GROUP,
    presenting::GROUP,
    sharing::GROUP,
    changing::GROUP,
];

pub fn all() -> impl Iterator<Item = &'static Command> {
    GROUPS.into_iter().flat_map(|group| group.commands)
}

fn named(word: &str) -> Option<&'static Command> {
    all().find(|command| command.name == word || command.aliases.contains(&word))
}

/// Every key, with the command that it is bound to.
pub fn bindings() -> impl Iterator<Item = (&'static Command, &'static Binding)> {
    all().flat_map(|command| command.keys.iter().map(move |binding| (command, binding)))
}

/// The first key that runs `line`, or that puts it in the prompt.
pub fn key_for(line: &str) -> Option<Key> {
    let (word, argument) = split(line);
    let binding = named(word)?.keys.iter().find(|binding| binding.argument() == argument)?;
    Some(binding.key)
}

/// Carries out a line. A blank line and a `#` comment do nothing.
pub fn execute(frontend: &mut dyn Frontend, line: &str) -> Result<Reply, Diagnostic> {
    let (word, argument) = split(line);
    if word.is_empty() || word.starts_with('#') {
        return Ok(Reply::Nothing);
    }
    let Some(command) = named(word) else {
        let unknown = Diagnostic::invalid(format!("there is no command {}", text::cut(word, 40)));
        let names = all().map(|command| command.name);
        return Err(unknown.help("help lists the commands").suggesting(word, names));
    };
    run(frontend, command, argument)
}

pub fn run(
    frontend: &mut dyn Frontend,
    command: &Command,
    argument: &str,
) -> Result<Reply, Diagnostic> {
    let is_surplus = command.usage.is_empty() && !argument.is_empty();
    let outcome = if is_surplus {
        Err(Refusal::Usage)
    } else if frontend.program_can_run() && frontend.program_has_eval() {
        frontend.keeping_up_with_eval(|frontend| (command.handler)(frontend, Args(argument)))
    } else {
        (command.handler)(frontend, Args(argument))
    };
    match outcome {
        Ok(reply) => Ok(reply),
        Err(Refusal::Usage) => Err(Diagnostic::invalid(format!("expected {}", command.synopsis()))),
        Err(Refusal::NeedsScreen) => Err(Diagnostic::invalid("this command needs the screen")),
        Err(Refusal::ProgramCannotRun) => Ok(Status::ProgramCannotRun.into()),
        Err(Refusal::Error(error)) => Err(error),
    }
}

/// The command that resumes `line` once the input that it waited for has come. `continue` and
/// `goto end` run on, and any other movement takes the one step that reads.
pub fn sequel_of(line: &str) -> &'static str {
    let (word, argument) = split(line);
    match (named(word).map(|command| command.name), argument) {
        (Some("continue"), _) => "continue",
        (Some("goto"), "end") => "goto end",
        _ => "step",
    }
}

/// A line's first word, and the rest.
fn split(line: &str) -> (&str, &str) {
    let line = line.trim();
    if let Some(text) = line.strip_prefix('/') {
        return ("/", text.trim());
    }
    let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    (word, rest.trim())
}

/// What the last word of a line could become.
#[derive(Debug, PartialEq)]
pub struct Completions<'a> {
    /// The byte at which that word starts.
    pub start: usize,
    pub words: Vec<&'a str>,
}

pub fn completions<'a>(line: &str, names_in_scope: &[&'a str]) -> Completions<'a> {
    let is_in_word = |c: char| !c.is_whitespace() && !"()[]{}'`,".contains(c);
    let start = line.trim_end_matches(is_in_word).len();
    let (before, partial) = line.split_at(start);
    let mut words = match before.split_whitespace().next() {
        None => all().map(|command| command.name).collect(),
        Some(word) => match named(word).map(|command| command.completer) {
            Some(Completer::Words(words)) => words.to_vec(),
            Some(Completer::Languages) => CHOICES.iter().map(|choice| choice.word).collect(),
            Some(Completer::Names) | None => names_in_scope.to_vec(),
        },
    };
    // A shadowed name is in scope twice.
    let mut seen = HashSet::default();
    words.retain(|word| word.starts_with(partial) && seen.insert(*word));
    Completions { start, words }
}
