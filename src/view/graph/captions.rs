//! The body of a procedure as it stands under its bubbles: the student's own lines, moved to the left,
//! without their comments. A comment may be a teacher's note, which would give an answer away.

use crate::lang::{Language, Token, TokenKind};
use crate::syntax::{Sources, Span, text};

const WIDTH: usize = 44;
const MOST_LINES: usize = 30;
const TAB_STOP: usize = 8;
/// More than this cannot be shown, however much of it is space.
const MOST_BYTES: usize = 8000;

/// The lines of the code at `span`, after `opening`, which takes the place of what stands before it.
pub(super) fn lines(
    language: &dyn Language,
    sources: &Sources,
    opening: &str,
    span: Span,
) -> Vec<String> {
    let before = &sources.file(span.file).text[..span.range().start];
    let column = before.chars().rev().take(WIDTH * 4).take_while(|&c| c != '\n').count();
    let margin = " ".repeat(column.saturating_sub(opening.len()));
    let code = format!("{opening}{}", text::cut(sources.text(span), MOST_BYTES));
    let code = format!("{margin}{}", tidied(language, &code, &margin));

    let written = Vec::from_iter(code.lines().filter(|line| !line.trim().is_empty()));
    let least = written.iter().map(|line| indentation(line)).min().unwrap_or(0);
    let mut lines = vec![];
    for (index, line) in written.into_iter().enumerate().take(MOST_LINES + 1) {
        // The first line may stand to the right of the others only because of what came before it.
        let indent = if index == 0 { 0 } else { (indentation(line) - least).min(WIDTH / 2) };
        let line: String = line.trim().replace('\t', " ").chars().map(text::visible).collect();
        wrap(&line, indent, &mut lines);
    }
    if lines.len() > MOST_LINES {
        lines.truncate(MOST_LINES - 1);
        lines.push("…".into());
    }
    lines
}

/// `code` without comments. Each form of a bracketed body gets a line, which starts with `margin`.
fn tidied(language: &dyn Language, code: &str, margin: &str) -> String {
    let (mut kept, mut start, mut depth) = (String::new(), 0, 0);
    for Token { range, class, .. } in language.tokens(code) {
        let (space, written) = (&code[start..range.start], &code[range.clone()]);
        let starts_form = language.traits().is_bracketed && depth == 0 && !space.is_empty();
        if starts_form && !space.contains('\n') {
            kept.extend(["\n", margin]);
        } else {
            kept += space;
        }
        depth += i32::from(class == TokenKind::Open) - i32::from(class == TokenKind::Close);
        kept += match class == TokenKind::Comment {
            false => written,
            true if written.contains('\n') => "\n",
            true => " ",
        };
        start = range.end;
    }
    kept + &code[start..]
}

fn indentation(line: &str) -> usize {
    let next = |column, c| if c == '\t' { (column / TAB_STOP + 1) * TAB_STOP } else { column + 1 };
    line.chars().take_while(|c| c.is_whitespace()).fold(0, next)
}

fn wrap(mut line: &str, first_indent: usize, lines: &mut Vec<String>) {
    let mut indent = first_indent;
    while !line.is_empty() && lines.len() <= MOST_LINES {
        let cells =
            line.char_indices().zip(0..).map(|((offset, _), column)| (offset, column..column + 1));
        let length = text::break_point(line, cells, WIDTH - indent).unwrap_or(line.len());
        lines.push(format!("{}{}", " ".repeat(indent), line[..length].trim_end()));
        (line, indent) = (line[length..].trim_start(), first_indent + 2);
    }
}
