//! From the words of a command line to a program.

use std::io::Write;
use std::path::Path;

use super::console::{CliError, wrong_usage};
use super::definition::{ProgramWords, Settings};
use crate::debugger::trying;
use crate::files::recovery::Drafts;
use crate::files::{self, Origin, bundled, disk};
use crate::lang::{self, Argument, InputSource, Language, Loaded, Loader};
use crate::link::{self, Input, Link};
use crate::machine::{Events, Limits, Machine};
use crate::syntax::{Diagnostic, SourceFile, text};
use crate::view::Viewer;

fn note(words: &str) {
    let _ = writeln!(std::io::stderr(), "note: {}", text::printable(words));
}

/// Tells the user anything that they should know about how the program was read.
pub fn tell_remarks(loaded: &Loaded) {
    loaded.tree().remarks.iter().for_each(|remark| note(remark));
}

pub fn noted(loaded: Loaded) -> Loaded {
    tell_remarks(&loaded);
    loaded
}

pub fn loader(name: &str, text: String, settings: &Settings) -> Loader {
    let detected = files::loader(name, text, settings.options());
    Loader { language: chosen_language(settings).unwrap_or(detected.language), ..detected }
}

fn chosen_language(settings: &Settings) -> Option<&'static dyn Language> {
    lang::named(&settings.lang.as_ref()?.to_lowercase())
}

pub fn from_text(text: &str, settings: &Settings) -> (Loader, Origin) {
    (loader("<text>", text.into(), settings), Origin::default())
}

pub fn from_path(path: &Path, settings: &Settings) -> Result<(Loader, Origin), Diagnostic> {
    if path == Path::new("-") {
        let (text, encoding) = files::read_from(std::io::stdin(), "standard input")?;
        return Ok((loader("<stdin>", text, settings), Origin { path: None, encoding }));
    }
    if let Some(link) = link(path, settings)? {
        let mut loader = link.loader(settings.options().limits, files::opener_for_links());
        if let Input::Typed(lines) = link.input {
            let has_lines = !lines.is_empty();
            loader.input =
                if has_lines { InputSource::Text(lines.into()) } else { InputSource::Nothing };
        }
        return Ok((loader, Origin::default()));
    }
    let name = path.display().to_string();
    if let Some(program) = bundled::named(&name).filter(|_| !path.exists()) {
        note(&format!("there is no file {name} here, so this is the bundled program"));
        return Ok((loader(program.name, program.text.into(), settings), Origin::default()));
    }
    let (text, encoding) = files::read(path).map_err(|error| with_draft(error, path))?;
    encoding.remark().inspect(|remark| note(remark));
    Ok((loader(&name, text, settings), Origin { path: Some(path.into()), encoding }))
}

/// The link, if `word` is one. An option that was given overrides the link's own.
pub fn link(word: &Path, settings: &Settings) -> Result<Option<Link>, Diagnostic> {
    let Some(fragment) = word.to_str().and_then(link::fragment_in) else { return Ok(None) };
    let link = Link::parse(fragment)?;
    let options = settings.options_over(link.options);
    Ok(Some(Link { language: chosen_language(settings).or(link.language), options, ..link }))
}

/// The empty program of a file that is not there, if one could be made in that place.
pub fn new_file(path: &Path, settings: &Settings) -> Option<(Loader, Origin)> {
    let name = path.to_str()?;
    let folder = Path::new(".").join(path.parent()?);
    let can_be_made = disk::is_absent(path) && folder.is_dir() && !name.ends_with('/');
    if !can_be_made || name == "-" || bundled::named(name).is_some() {
        return None;
    }
    let origin = Origin { path: Some(path.into()), ..Origin::default() };
    Some((loader(name, String::new(), settings), origin))
}

/// A file that cannot be read may live on in a draft.
fn with_draft(error: Diagnostic, path: &Path) -> Diagnostic {
    let drafts = Drafts::of(disk::draft_folder(), Some(path), "", "");
    match drafts.leftovers().first() {
        Some(draft) => error.help(format!("a draft of it is in {}", draft.path.display())),
        None => error,
    }
}

/// Whether a word after the first names a file, and is no argument for the program.
fn is_file(word: &str) -> bool {
    let has_extension =
        word.rsplit_once('.').is_some_and(|(_, it)| it.starts_with(char::is_alphabetic));
    Argument::parse(word).is_err() && (has_extension || Path::new(word).is_file())
}

/// The path that leads to `file` from the folder of `main`, where both are as the user gave them.
fn from_folder_of(main: &str, file: &str) -> String {
    let [main, file] = [main, file].map(|path| disk::full_path(Path::new(path)));
    let shared = main
        .ancestors()
        .skip(1)
        .enumerate()
        .find_map(|(up, it)| Some((up, file.strip_prefix(it).ok()?)));
    match shared {
        Some((up, rest)) => "../".repeat(up) + &rest.to_string_lossy(),
        None => file.to_string_lossy().into(),
    }
}

/// The program that a command line names, with its arguments, if it names one.
pub fn optional(
    words: &ProgramWords,
    settings: &Settings,
) -> Result<Option<(Loader, Origin)>, CliError> {
    let first = words.file.as_ref().map(|word| word.to_string_lossy());
    let ((mut loader, origin), first) = match (&settings.text[..], &words.file) {
        ([], None) => return Ok(None),
        ([], Some(path)) => (from_path(path, settings)?, None),
        ([text], _) => (from_text(text, settings), first.as_deref()),
        _ => return Err(wrong_usage("-e can be given only once")),
    };
    let arguments = first.into_iter().chain(words.arguments.iter().map(String::as_str));
    if let Some(path) = &settings.input {
        loader.input = InputSource::Text(read(path)?.into());
    }
    if let Some(path) = &settings.events {
        loader.events = Events::parse(&SourceFile::new(path.display().to_string(), read(path)?))?;
    }
    loader.events.most_ticks = settings.ticks.or(loader.events.most_ticks);
    let (files, arguments): (Vec<_>, Vec<_>) = arguments.partition(|word| is_file(word));
    for file in files {
        loader.further.push(from_folder_of(&loader.file.name, file));
    }
    let arguments = arguments.into_iter().map(Argument::parse).collect::<Result<Vec<_>, _>>()?;
    // A link brings arguments of its own.
    if !arguments.is_empty() {
        loader.arguments = arguments;
    }
    Ok(Some((loader, origin)))
}

fn end_input(machine: &Machine) -> Result<(), Diagnostic> {
    machine.program().input.close();
    Ok(())
}

/// Loads a program. For `--try` it is run unseen, and `feed` is called whenever it waits for input.
pub fn load(
    loader: &Loader,
    settings: &Settings,
    feed: impl Fn(&Machine) -> Result<(), Diagnostic>,
) -> Result<Loaded, Diagnostic> {
    let loaded = noted(loader.load()?);
    let Some(text) = &settings.tried else { return Ok(loaded) };
    trying::check_after_program(&loaded, text)?;
    let mut machine = Machine::new(loaded.program.clone(), loader.options.limits);
    while machine.halt().is_none() {
        machine.run(u64::MAX, u64::MAX, &mut ());
        if machine.is_waiting_for_input() {
            feed(&machine)?;
            machine.retry_input();
        }
    }
    let loaded = Loaded { program: machine.program().clone(), ..loaded };
    let (tried, remark) = trying::after_program(&loaded, text, &mut machine)?;
    remark.inspect(|remark| note(remark));
    Ok(tried)
}

/// A viewer of the required program, and its limits. Fails if the chosen model cannot show it.
pub fn viewer(words: &ProgramWords, settings: &Settings) -> Result<(Viewer, Limits), CliError> {
    let loader = required(words, settings)?;
    let start = |it: &Loaded| Machine::new(it.program.clone(), loader.options.limits);
    let viewer = Viewer::new(load(&loader, settings, end_input)?.foreseen(start, u64::MAX, None));
    viewer.require(settings.model())?;
    Ok((viewer, loader.options.limits))
}

/// The text of a file or, for `-`, of standard input.
pub fn read(path: &Path) -> Result<String, Diagnostic> {
    let (text, _) = match path.to_str() {
        Some("-") => files::read_from(std::io::stdin(), "standard input")?,
        _ => files::read(path)?,
    };
    Ok(text)
}

pub fn required(words: &ProgramWords, settings: &Settings) -> Result<Loader, CliError> {
    let missing = || wrong_usage("expected a program: FILE, - for standard input, or -e TEXT");
    optional(words, settings)?.map(|(loader, _)| loader).ok_or_else(missing)
}
