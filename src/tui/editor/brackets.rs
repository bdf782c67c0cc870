//! Matching brackets, and the indentation that follows from them.

use std::ops::Range;

use crate::lang::{Language, Token, TokenKind};
use crate::tui::buffer::Buffer;
use crate::tui::paint::width;

/// The bracket at or just before `cursor`, and its partner.
pub fn pair_at(tokens: &[Token], cursor: usize) -> Option<[Range<usize>; 2]> {
    let mut open = vec![];
    let mut just_before = None;
    for token in tokens {
        if token.class == TokenKind::Open {
            open.push(token.range.clone());
        } else if token.class == TokenKind::Close
            && let Some(partner) = open.pop()
        {
            let pair = [partner, token.range.clone()];
            if pair.iter().any(|range| range.start == cursor) {
                return Some(pair);
            }
            if just_before.is_none() && pair.iter().any(|range| range.end == cursor) {
                just_before = Some(pair);
            }
        }
    }
    just_before
}

/// The column for a line that follows `before`, if an open bracket decides it.
fn column_inside_brackets(language: &dyn Language, before: &str) -> Option<usize> {
    let mut tokens = language.tokens(before);
    tokens.retain(|token| token.class != TokenKind::Comment);
    let mut open = vec![];
    for (index, token) in tokens.iter().enumerate() {
        match token.class {
            TokenKind::Open => open.push(index),
            TokenKind::Close => _ = open.pop(),
            _ => {}
        }
    }
    let column = |token: &Token| {
        let line_start = before[..token.range.start].rfind(['\r', '\n']).map_or(0, |at| at + 1);
        width(&before[line_start..token.range.start])
    };
    let is_aligned = |head: &Token| {
        head.class == TokenKind::Word
            || matches!(&before[head.range.clone()], "if" | "cond" | "and" | "or")
    };
    Some(match &tokens[open.pop()?..] {
        [_, head, first, ..]
            if is_aligned(head)
                && !before[head.range.end..first.range.start].contains(['\r', '\n']) =>
        {
            column(first)
        }
        [bracket, head, ..] if matches!(head.class, TokenKind::Word | TokenKind::Keyword) => {
            column(bracket) + 2
        }
        inside => column(&inside[0]) + 1,
    })
}

/// Indents a line. A negative `shift` moves it left. Otherwise a bracketed language follows its
/// brackets, and any other adds `shift` columns or, if that is 0, copies the line above.
pub fn indent(buffer: &mut Buffer, language: &dyn Language, line: usize, shift: isize) {
    let leading =
        |text: &str| text[..text.len() - text.trim_start_matches([' ', '\t']).len()].to_string();
    let line = line.min(buffer.rope().len_lines() - 1);
    let (start, text) = buffer.line_text(line);
    let old = leading(&text);
    let columns = if shift < 0 {
        width(&old).saturating_add_signed(shift)
    } else if language.traits().is_bracketed {
        // Outside every bracket, a line starts a top-level form.
        column_inside_brackets(language, &buffer.text(0..start)).unwrap_or(0)
    } else if shift == 0 {
        let (_, above) = buffer.line_text(line.saturating_sub(1));
        width(&leading(&above))
    } else {
        width(&old).saturating_add_signed(shift)
    };
    let past_indentation =
        if buffer.line() == line { buffer.cursor.saturating_sub(start + old.len()) } else { 0 };
    buffer.replace(start..start + old.len(), &" ".repeat(columns));
    buffer.cursor += past_indentation;
}
