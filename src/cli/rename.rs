//! `stepex rename`.

use std::io::IsTerminal;
use std::path::PathBuf;

use super::console::{CliError, Console, wrong_usage};
use super::definition::Settings;
use super::input;
use crate::lang::rename::rename;
use crate::syntax::{Position, text};

pub fn main(words: &[PathBuf], settings: &Settings, out: &mut Console) -> Result<(), CliError> {
    let ((loader, _), place, new) = match (words, &settings.text[..]) {
        ([path, place, new], []) => (input::from_path(path, settings)?, place, new),
        ([place, new], [text]) => (input::from_text(text, settings), place, new),
        _ => return Err(wrong_usage("expected FILE LINE:COL NEW")),
    };
    let place = place.to_string_lossy();
    let position: Position = place.parse().map_err(wrong_usage)?;
    let missing = || wrong_usage(format!("{} has no character at {place}", loader.file.name));
    let offset = loader.file.offset(position).ok_or_else(missing)?;
    let renamed = rename(&loader, offset, &new.to_string_lossy())?.text;
    match std::io::stdout().is_terminal() {
        true => out
            .bytes(text::printable(&renamed.replace("\r\n", "\n").replace('\r', "\n")).as_bytes()),
        false => out.bytes(renamed.as_bytes()),
    }
}
