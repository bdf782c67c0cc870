//! `stepex` without a subcommand: the debugger, on screen or in batch mode.

use std::io::IsTerminal;

use clap::ArgMatches;

use super::console::{CliError, Console};
use super::definition::{ProgramWords, ScreenSettings, Settings};
use super::input;
use crate::debugger::{Output, Reply, Session, Status, commands};
use crate::machine::Model;
use crate::syntax::{Diagnostic, Problem, text};
use crate::{files, tui};

pub fn main(
    words: &ProgramWords,
    settings: &Settings,
    screen: &ScreenSettings,
    matches: &ArgMatches,
    out: &mut Console,
) -> Result<(), CliError> {
    let file = words.file.as_deref().filter(|_| settings.text.is_empty());
    let link = file.map(|file| input::link(file, settings)).transpose()?.flatten();
    let model = link.as_ref().map_or(settings.model(), |link| link.model);
    // A link's step is counted in the link's own model.
    let mut lines = Vec::from_iter(link.as_ref().map(|link| format!("goto {}", link.step)));
    if settings.model_or(model) != model {
        lines.push(if model == Model::Env { "model subst" } else { "model env" }.into());
    }
    lines.extend(settings.tried.iter().map(|text| format!("try {text}")));
    lines.extend(command_lines(screen, matches)?);
    if screen.batch {
        let loader = input::required(words, settings)?;
        let session = Session::load(&loader, model, None)?;
        input::tell_remarks(session.main.loaded());
        return batch(session, &lines, screen.base.as_deref(), out);
    }
    let launch = tui::Launch {
        model,
        options: settings.options(),
        commands: lines,
        predicts: screen.predict,
        compare: screen.compare(),
        theme: screen.theme.clone(),
        is_ascii: screen.ascii,
        base: screen.base.clone(),
        draft_folder: files::disk::draft_folder(),
    };
    let may_begin = link.is_none() && words.arguments.is_empty() && require_terminal().is_ok();
    let program = match file.filter(|_| may_begin).and_then(|file| input::new_file(file, settings))
    {
        None => input::optional(words, settings)?,
        new => new,
    };
    let start = match (program, link) {
        (Some((loader, _)), Some(link)) if settings.input.is_none() => {
            Some(tui::Start::link(loader, &link, &launch)?)
        }
        (Some((loader, origin)), _) => Some(tui::Start::program(loader, origin, &launch)?),
        (None, _) => None,
    };
    if let Err(no_terminal) = require_terminal() {
        let mistake = start.as_ref().and_then(tui::Start::error).cloned();
        return Err(mistake.unwrap_or(no_terminal).into());
    }
    Ok(tui::run(start, launch)?)
}

pub fn require_terminal() -> Result<(), Diagnostic> {
    let help = "stepex trace prints the steps, and --batch runs debugger commands";
    let need = if !std::io::stdout().is_terminal() {
        "a terminal"
    } else if tui::TerminalKind::of_environment() == tui::TerminalKind::Dumb {
        "a terminal that can move its cursor, and TERM says that this one cannot"
    } else {
        return Ok(());
    };
    Err(Diagnostic::invalid(format!("the debugger needs {need}")).help(help))
}

/// The lines of `--ex` and `-x`, in the order in which they were given.
fn command_lines(screen: &ScreenSettings, matches: &ArgMatches) -> Result<Vec<String>, CliError> {
    let positions = |id| matches.indices_of(id).into_iter().flatten();
    let mut texts: Vec<_> = positions("ex").zip(screen.ex.iter().cloned()).collect();
    for (position, path) in positions("script").zip(&screen.script) {
        texts.push((position, input::read(path)?));
    }
    texts.sort_by_key(|&(position, _)| position);
    Ok(texts.iter().flat_map(|(_, text)| text.split(['\r', '\n'])).map(String::from).collect())
}

/// A wrong command is reported and the rest still run, as with gdb's `-ex`.
fn batch(
    mut session: Session,
    lines: &[String],
    base: Option<&str>,
    out: &mut Console,
) -> Result<(), CliError> {
    let mut outcome = Ok(());
    for line in lines {
        let reply = commands::execute(&mut session, line).and_then(|reply| match reply {
            Reply::File(file) => file.write().map(|()| Reply::Nothing),
            Reply::Share(share) => Ok(Output::Link(share.address(base)?).into()),
            other => Ok(other),
        });
        match reply {
            Ok(Reply::Quit) => break,
            Ok(Reply::Status(Status::Trying { remark: Some(remark) })) => {
                out.remark(&format!("note: {remark}"))
            }
            Ok(Reply::Nothing | Reply::Status(_) | Reply::File(_) | Reply::Share(_)) => {}
            Ok(Reply::Output(output)) => {
                out.line(&output.to_string())?;
                out.flush()?;
            }
            Ok(Reply::Failure(failure)) => out.report(&failure),
            Err(error) => {
                let message = format!("{}: {}", text::cut(line.trim(), 60), error.message);
                out.report(&Diagnostic { message, ..error });
                outcome = Err(CliError::Reported(Problem::Invalid));
            }
        }
    }
    // The process is about to end, and freeing a large program node by node would only delay that.
    std::mem::forget(session);
    outcome
}
