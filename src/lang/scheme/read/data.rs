//! Text → one datum, for the built-in `read`.

use super::{Cases, Read, quotation};
use crate::lang::Class;
use crate::lang::scheme::dialect::Writing;
use crate::lang::scheme::{sexps, tokens};
use crate::syntax::*;

pub struct FirstDatum {
    /// Absent if the text has only space and comments.
    pub datum: Option<Datum>,
    /// In characters, up to its end.
    pub length: usize,
}

/// The time that this takes does not depend on how much text follows the datum.
pub fn first_datum(writing: Writing, case: LetterCase, text: &[char]) -> Read<FirstDatum> {
    let mut window = 256;
    let source = loop {
        let mut start = String::from_iter(text.iter().take(window));
        let is_all = window >= text.len();
        match end_of_datum(&start) {
            // A token at the edge of the window may go on beyond it.
            Some(end) if end < start.len() || is_all => break start.drain(..end).collect(),
            _ if is_all => break start,
            _ => window *= 2,
        }
    };
    let length = source.chars().count();
    let mut tree = Tree::default();
    let file = tree.sources.add(SourceFile::new("input", source));
    let Some(mut form) = sexps::all(writing, &tree, file)?.pop() else {
        return Ok(FirstDatum { datum: None, length });
    };
    let source = &tree.sources.file(file).text;
    Cases::of(source, case).apply(&mut form, source);
    quotation::require_plain_data(&tree, &form)?;
    Ok(FirstDatum { datum: Some(quotation::datum(&form)), length })
}

/// The byte after the first datum, or after the first token that is surely a mistake.
fn end_of_datum(text: &str) -> Option<usize> {
    let mut depth = 0;
    let mut data_needed = 1;
    for token in tokens::split(text) {
        match token.class {
            Class::Open => depth += 1,
            Class::Close if depth > 0 => depth -= 1,
            Class::Close | Class::Broken(..) => return Some(token.range.end),
            Class::Punctuation if depth == 0 && &text[token.range.clone()] == "#;" => {
                data_needed += 1
            }
            _ => {}
        }
        if depth == 0 && !matches!(token.class, Class::Punctuation | Class::Comment) {
            data_needed -= 1;
            if data_needed == 0 {
                return Some(token.range.end);
            }
        }
    }
    None
}
