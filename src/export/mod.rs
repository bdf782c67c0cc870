//! The run as one web page. The page holds states that the machine made, and evaluates nothing.

mod inert;
mod states;

pub use states::Excerpt;

use crate::machine::Limits;
use crate::syntax::Diagnostic;
use crate::view::Viewer;

pub fn page(viewer: &Viewer, limits: Limits, excerpt: Excerpt) -> Result<String, Diagnostic> {
    let data = inert::json(&states::record(viewer, limits, excerpt)?)?;
    Ok(include_str!("page.html")
        .replace("/* page.css */", include_str!("page.css"))
        .replace("/* page.js */", include_str!("page.js"))
        .replace("\"the run\"", &data))
}

/// Whether a file that starts with this text is a page, from this release or an earlier one.
pub fn starts_a_page(text: &str) -> bool {
    text.starts_with("<!doctype html>") && text.contains("<title>stepex</title>")
}
