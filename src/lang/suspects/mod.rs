//! Where a bracket or a quotation mark went wrong, which is seldom where the reader notices it.
//!
//! Both are found in one way: try each small repair, and keep the one that leaves the text looking
//! most like a program. A suspect is only ever advice. It never changes how a text is read.

mod brackets;
mod indentation;

use std::cmp::Reverse;
use std::ops::Range;

pub use brackets::bracket;

use super::token::{Splitter, Token, TokenKind};
use crate::syntax::{Diagnostic, SourceFile};

pub struct Suspect {
    range: Range<usize>,
    help: String,
}

pub fn explain(error: Diagnostic, suspect: Option<Suspect>) -> Diagnostic {
    match suspect {
        Some(Suspect { range, help }) => error.suspecting(range, help),
        None => error,
    }
}

/// A missing `"` turns the rest of the text inside out, so that code becomes strings of several
/// lines. The suspect is the string which, if it ended with its line, would leave fewest of those.
pub fn quote(file: &SourceFile, tokens: &[Token], split: Splitter) -> Option<Suspect> {
    const MOST_TRIED: usize = 8;
    let tried = long_strings(&file.text, tokens).take(MOST_TRIED).enumerate();
    let repairs = tried.filter_map(|(long_before, string)| {
        let start = string.range.start;
        let line_end = start + file.text[start..].find(['\r', '\n'])?;
        let rest = &file.text[line_end..];
        let tokens_after = split(rest);
        let is_mended =
            !tokens_after.iter().any(|token| matches!(token.class, TokenKind::Broken(..)));
        let long_after = long_strings(rest, &tokens_after).count();
        is_mended.then_some((long_before + long_after, start..line_end))
    });
    // Of equally good repairs the latest wins, since the text before it may well be right.
    let (_, range) = repairs.min_by_key(|(long_left, range)| (*long_left, Reverse(range.start)))?;
    let line = file.position(range.start).line;
    Some(Suspect { range, help: format!("line {line} probably lacks a `\"`") })
}

/// The strings that run past the end of their line.
fn long_strings<'a>(text: &'a str, tokens: &'a [Token]) -> impl Iterator<Item = &'a Token> {
    tokens.iter().filter(|token| {
        let written = &text[token.range.clone()];
        written.starts_with('"') && written.contains(['\r', '\n'])
    })
}
