//! Racket's regular expressions, on strings. `#rx` has the syntax of `egrep`, and `#px` adds Perl's
//! classes, counts and back-references.
//!
//!     (a|bc)+d  →  parse.rs  →  a `Pattern`  →  compile.rs  →  instructions  →  search.rs
//!
//! A value holds only its text, and is compiled each time that it is used.

mod compile;
mod parse;
mod pattern;
pub mod search;

use std::ops::Range;

use crate::syntax::Diagnostic;
use compile::Instruction;

pub struct Regexp {
    instructions: Vec<Instruction>,
    /// How many groups there are, with the whole match as group 0.
    pub groups: usize,
    /// Whether a match can depend on what its groups hold, and not only on where it has got to.
    reads_groups: bool,
}

/// What each group has matched. Group 0, the whole match, always has.
pub type Groups = Vec<Option<Range<usize>>>;

impl Regexp {
    /// Fails with Racket's words for the mistake, or with what stepex lacks.
    pub fn new(text: &str, is_perls: bool) -> Result<Regexp, Diagnostic> {
        let parse::Parsed { pattern, groups, reads_groups } = parse::parse(text, is_perls)?;
        Ok(Regexp { instructions: compile::compile(&pattern)?, groups, reads_groups })
    }
}

/// The pattern that matches just `text`.
pub fn quoted(text: &str) -> String {
    let escaped = |c| r"\.*+?|^$()[]{}".contains(c).then_some('\\').into_iter().chain([c]);
    text.chars().flat_map(escaped).collect()
}
