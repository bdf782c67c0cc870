//! The text of a search. It matches in either case, unless it has a capital letter itself.

use std::fmt;
use std::ops::Range;

#[derive(Clone)]
pub struct Sought(String);

impl Sought {
    pub fn new(text: &str) -> Sought {
        Sought(text.into())
    }

    pub fn is_in(&self, text: &str) -> bool {
        !self.places_in(text).is_empty()
    }

    /// The bytes of each match.
    pub fn places_in(&self, text: &str) -> Vec<Range<usize>> {
        // Only ASCII letters are folded, since that leaves every byte in its place.
        let is_exact = self.0.chars().any(char::is_uppercase);
        let text = if is_exact { text.into() } else { text.to_ascii_lowercase() };
        text.match_indices(&self.0).map(|(at, found)| at..at + found.len()).collect()
    }
}

impl fmt::Display for Sought {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}
