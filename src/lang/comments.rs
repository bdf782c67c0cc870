//! Comments that say something to stepex: `args:` and `note:`.

use std::ops::Range;

use super::{Language, TokenKind};
use crate::syntax::SourceFile;

/// The comments of a file that start with `label`: the bytes of each, and its text after the label.
pub fn labelled<'a>(
    language: &dyn Language,
    file: &'a SourceFile,
    label: &str,
) -> Vec<(Range<usize>, &'a str)> {
    if !file.text.contains(label) {
        return vec![];
    }
    let comments =
        language.tokens(&file.text).into_iter().filter(|token| token.class == TokenKind::Comment);
    let labelled = comments.filter_map(|token| {
        let comment = &file.text[token.range.clone()];
        let blocks = [("(*", "*)"), ("#|", "|#"), ("{", "}")];
        let inside =
            blocks.iter().find_map(|(open, close)| comment.strip_prefix(open)?.strip_suffix(close));
        let words = inside.unwrap_or(comment).trim_start_matches([';', '%', '*']).trim();
        Some((token.range, words.strip_prefix(label)?.trim()))
    });
    labelled.collect()
}
