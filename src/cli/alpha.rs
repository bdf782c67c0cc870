//! `stepex alpha`.

use std::path::PathBuf;

use super::console::{CliError, Console, wrong_usage};
use super::definition::Settings;
use super::input;
use crate::syntax::alpha::first_difference;
use crate::syntax::{Diagnostic, Problem};

pub fn main(files: &[PathBuf], settings: &Settings, out: &mut Console) -> Result<(), CliError> {
    let from_files = files.iter().map(|path| input::from_path(path, settings));
    let programs =
        from_files.chain(settings.text.iter().map(|text| Ok(input::from_text(text, settings))));
    let loaded = programs.map(|program| program?.0.read_whole()).collect::<Result<Vec<_>, _>>()?;
    let [left, right] = &loaded[..] else { return Err(wrong_usage("expected two programs")) };
    let [one, other] = [left, right].map(|loaded| loaded.language.traits().name);
    if one != other {
        let message = format!("the programs differ: one is {one} and the other is {other}");
        let error = Diagnostic::new(Problem::Failure, message);
        return Err(error.help("--lang reads both as one language").into());
    }
    let Some(difference) = first_difference(left.tree(), right.tree()) else {
        return out.line("The programs differ at most in the names of bound variables.");
    };
    let places = [(left, difference.left), (right, difference.right)];
    let messages = [
        format!("the programs differ: {}", difference.reason),
        "the other program has this instead".into(),
    ];
    let places = places.into_iter().filter_map(|(loaded, span)| Some((loaded, span?)));
    for ((loaded, span), message) in places.zip(messages) {
        out.report(&Diagnostic::new(Problem::Failure, message).at(&loaded.tree().sources, span));
    }
    Err(CliError::Reported(Problem::Failure))
}
