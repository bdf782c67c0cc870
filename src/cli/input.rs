//! From the words of a command line to a program.

use std::io::Write;
use std::path::Path;

use super::console::{CliError, wrong_usage};
use super::definition::{ProgramWords, Settings};
use crate::files::recovery::Drafts;
use crate::files::{self, Origin, bundled, disk};
use crate::lang::{self, Argument, InputSource, Language, Loaded, Loader};
use crate::link::{self, Input, Link};
use crate::machine::Limits;
use crate::syntax::{Diagnostic, text};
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
    let arguments = arguments.map(Argument::parse).collect::<Result<Vec<_>, _>>()?;
    // A link brings arguments of its own.
    if !arguments.is_empty() {
        loader.arguments = arguments;
    }
    Ok(Some((loader, origin)))
}

/// A viewer of the required program, and its limits. Fails if the chosen model cannot show it.
pub fn viewer(words: &ProgramWords, settings: &Settings) -> Result<(Viewer, Limits), CliError> {
    let loader = required(words, settings)?;
    let viewer = Viewer::new(noted(loader.load()?));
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
