//! The run as one web page. The page holds states that the machine made, and evaluates nothing.

mod states;

pub use states::Excerpt;

use crate::machine::Limits;
use crate::syntax::Diagnostic;
use crate::view::{Viewer, to_json};

pub fn page(viewer: &Viewer, limits: Limits, excerpt: Excerpt) -> Result<String, Diagnostic> {
    // With `<` escaped, no text of the program can end the element that holds the data.
    let data = to_json(&states::record(viewer, limits, excerpt)?).replace('<', "\\u003c");
    Ok(include_str!("page.html")
        .replace("/* page.css */", include_str!("page.css"))
        .replace("/* page.js */", include_str!("page.js"))
        .replace("\"the run\"", &data))
}

/// Whether a file that starts with this text is a page, from this release or an earlier one.
pub fn starts_a_page(text: &str) -> bool {
    text.starts_with("<!doctype html>") && text.contains("<title>stepex</title>")
}
