//! What the interpreters that courses hand out are written with.

mod eval;
mod plai;
pub mod regexps;
pub mod sllgen;

use super::modules::{files_of, with_files};
use super::*;

/// Programs in the form of `modules.txt`, which Racket confirms. `error: ` marks those that it refuses.
pub fn tables() -> String {
    [&sllgen::table(), &plai::table(), include_str!("eval.txt"), include_str!("regexps.txt")]
        .concat()
}

#[test]
fn each_program_of_the_tables_prints_what_it_says() {
    for (text, expected) in rows(&tables()) {
        assert_eq!(run(&with_files(&files_of(text))).replace('\n', "¶"), expected, "{text}");
    }
}

/// All that the run has printed, up to the user's place.
fn output(session: &mut Session) -> String {
    session.scene(Default::default()).transcript.to_string()
}

/// The text that a program's error underlines, and its help.
fn blamed(program: &Loader) -> (String, String) {
    let error = program.load().err().unwrap();
    let (file, range) = error.place.as_ref().unwrap();
    (file.text[range.clone()].into(), error.help.clone().unwrap_or_default())
}
