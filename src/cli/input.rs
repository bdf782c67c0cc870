//! From the words of a command line to a program.

use std::io::Write;
use std::path::Path;

use super::console::{Stop, wrong_usage};
use super::definition::{ProgramWords, Settings};
use crate::files::recovery::{Drafts, Fingerprint};
use crate::files::{self, Origin, bundled, disk};
use crate::lang::{self, Argument, InputSource, Loaded, Loader};
use crate::syntax::{Diagnostic, text};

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
    let chosen = settings.lang.as_ref().and_then(|name| lang::named(&name.to_lowercase()));
    Loader { language: chosen.unwrap_or(detected.language), ..detected }
}

pub fn from_text(text: &str, settings: &Settings) -> (Loader, Origin) {
    (loader("<text>", text.into(), settings), Origin::default())
}

pub fn from_path(path: &Path, settings: &Settings) -> Result<(Loader, Origin), Diagnostic> {
    if path == Path::new("-") {
        let (text, encoding) = files::read_from(std::io::stdin(), "standard input")?;
        return Ok((loader("<stdin>", text, settings), Origin { path: None, encoding }));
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

/// A file that cannot be read may live on in a draft.
fn with_draft(error: Diagnostic, path: &Path) -> Diagnostic {
    let drafts = Drafts::of(disk::draft_folder(), Some(path), "", "");
    match drafts.leftovers(Fingerprint::of(&[])).first() {
        Some(draft) => error.help(format!("a draft of it is in {}", draft.path.display())),
        None => error,
    }
}

/// The program that a command line names, with its arguments, if it names one.
pub fn optional(
    words: &ProgramWords,
    settings: &Settings,
) -> Result<Option<(Loader, Origin)>, Stop> {
    let first = words.file.as_ref().map(|word| word.to_string_lossy());
    let ((mut loader, origin), first) = match (&settings.text[..], &words.file) {
        ([], None) => return Ok(None),
        ([], Some(path)) => (from_path(path, settings)?, None),
        ([text], _) => (from_text(text, settings), first.as_deref()),
        _ => return Err(wrong_usage("-e can be given only once")),
    };
    let arguments = first.into_iter().chain(words.arguments.iter().map(String::as_str));
    if let Some(path) = &settings.input {
        let (text, _) = match path.to_str() {
            Some("-") => files::read_from(std::io::stdin(), "standard input")?,
            _ => files::read(path)?,
        };
        loader.input = InputSource::Text(text.into());
    }
    loader.arguments = arguments.map(Argument::parse).collect::<Result<_, _>>()?;
    Ok(Some((loader, origin)))
}

pub fn required(words: &ProgramWords, settings: &Settings) -> Result<Loader, Stop> {
    let missing = || wrong_usage("expected a program: FILE, - for standard input, or -e TEXT");
    optional(words, settings)?.map(|(loader, _)| loader).ok_or_else(missing)
}
