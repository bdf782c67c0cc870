//! A derivation to print: one state a line, with its redex marked and its rule.
//!
//! ```text
//!    (define (sq n) (* n n))
//! 0  (sq «(+ 20 3)»)           built-in
//! 1  «(sq 23)»                 call
//! 2  ________________________
//! 3  529                       value
//! ```
//!
//! `derivation` turns a run into rows, and the other files only paint rows. A blank state is emptied
//! before any painter sees it, so no format can give it away.

mod derivation;
mod html;
mod latex;
mod markdown;

use std::path::Path;

pub use derivation::Derivation;

/// The words by which a handout is known, so that a new one may replace it.
const SIGNATURE: &str = "A handout made by stepex";

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Html,
    Latex,
    Markdown,
}

impl Format {
    pub fn of_path(path: &Path) -> Option<Format> {
        match path.extension()?.to_str()?.to_lowercase().as_str() {
            "html" | "htm" => Some(Format::Html),
            "tex" => Some(Format::Latex),
            "md" | "markdown" => Some(Format::Markdown),
            _ => None,
        }
    }
}

pub fn document(derivation: &Derivation, format: Format) -> String {
    match format {
        Format::Html => html::document(derivation),
        Format::Latex => latex::document(derivation),
        Format::Markdown => markdown::document(derivation),
    }
}

/// Whether a file that starts with this text is a handout.
pub fn starts_a_handout(start: &str) -> bool {
    start.lines().take(2).any(|line| line.contains(SIGNATURE))
}
