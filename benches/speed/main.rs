//! Measures the release binary beside its peers, checks every answer, and prints Markdown.
//! `cargo bench` runs it all; `cargo bench -- keys scaling` runs those parts.
#![allow(clippy::unwrap_used, clippy::panic, reason = "a benchmark that goes wrong should stop")]

mod browser;
mod features;
mod hunting;
mod peers;
mod process;
mod scaling;
mod screen;
mod stopping;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/binary/pty.rs"]
mod terminal;
mod time_travel;
mod typed;
mod worlds;

use std::path::Path;

type Part = fn(&Path);

const PARTS: [(&str, Part); 17] = [
    ("running", peers::running),
    ("features", features::running),
    ("showing", features::showing),
    ("starting", features::starting),
    ("browser", browser::beside_native),
    ("stepper", peers::stepper),
    ("jumps", time_travel::jumps),
    ("searches", time_travel::searches),
    ("hunting", hunting::hunting),
    ("keys", screen::keys),
    ("tree", screen::tree),
    ("stopping", stopping::stopping),
    ("worlds", worlds::playing),
    ("opening", screen::opening),
    ("typed", typed::opening),
    ("scaling", scaling::tenfold),
    ("scopes", scaling::scope_view),
];

fn main() {
    let chosen: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let folder = tempfile::tempdir().unwrap();
    for (_, part) in
        PARTS.iter().filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|word| word == name))
    {
        part(folder.path());
        println!();
    }
}

fn table(headings: &[&str]) {
    println!("| {} |\n|{}", headings.join(" | "), "---|".repeat(headings.len()));
}
