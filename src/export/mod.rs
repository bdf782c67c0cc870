//! The run as one web page. The page holds states that the machine made, and evaluates nothing.

mod calls;
mod diagrams;
mod inert;
mod pictures;
mod pool;
mod sources;
mod states;

use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::GzEncoder;

pub use states::Excerpt;

use crate::machine::Limits;
use crate::syntax::Diagnostic;
use crate::view::Viewer;

/// How many steps a page holds, unless the user asks for more.
pub const MOST_STEPS: u64 = 10_000;

/// A run of more bytes than this is compressed. A smaller run stays as searchable text.
const LONGEST_PLAIN: usize = 1_500_000;

pub fn page(viewer: &Viewer, limits: Limits, excerpt: Excerpt) -> Result<String, Diagnostic> {
    let data = inert::json(&states::record(viewer, limits, excerpt)?)?;
    let data = if data.len() > LONGEST_PLAIN { compressed(&data)? } else { data };
    Ok(include_str!("page.html")
        .replace("/* page.css */", include_str!("page.css"))
        .replace("/* page.js */", include_str!("page.js"))
        .replace("\"the run\"", &data))
}

/// A JSON string that holds `json`, gzipped and in Base64.
fn compressed(json: &str) -> Result<String, Diagnostic> {
    let mut encoder = GzEncoder::new(vec![], Compression::default());
    let bytes = encoder.write_all(json.as_bytes()).and_then(|()| encoder.finish());
    let bytes = bytes.map_err(|error| Diagnostic::internal(&error.to_string()))?;
    Ok(format!("\"{}\"", BASE64_STANDARD.encode(bytes)))
}

/// Whether a file that starts with this text is a page, from this release or an earlier one.
pub fn starts_a_page(text: &str) -> bool {
    text.starts_with("<!doctype html>") && text.contains("<title>stepex</title>")
}
