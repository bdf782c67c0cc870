//! `stepex expand`.

use super::console::{CliError, Console};
use super::definition::{ProgramWords, Settings};
use super::input;
use crate::view::expansions;

pub fn main(words: &ProgramWords, settings: &Settings, out: &mut Console) -> Result<(), CliError> {
    let loaded = input::noted(input::required(words, settings)?.read()?);
    let lines = expansions::lines(loaded.tree(), |_| true);
    if lines.is_empty() {
        out.remark("note: the program uses no macro");
    }
    lines.iter().try_for_each(|line| out.line(line))
}
