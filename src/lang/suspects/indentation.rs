//! How well the brackets of a text agree with its indentation.
//!
//! A line that starts inside a list is indented past that list's bracket, and not past the bracket
//! of a list that has just ended:
//!
//!     (let ((a 1)            (cond ((< n 0)
//!           (b 2)                   -1))
//!       (+ a b))                   (else 1))
//!
//! On the left, the third line is too shallow to be among the bindings. On the right, it is too
//! deep to come after the `cond`.

use crate::lang::token::{Token, TokenKind};
use crate::syntax::SourceFile;

const TAB_WIDTH: usize = 8;

/// A token as it lies on the page.
#[derive(Clone, Copy)]
pub struct PlacedToken {
    pub role: Role,
    pub line: usize,
    pub column: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Open(BracketKind),
    Close(BracketKind),
    /// A word that belongs at the head of a list.
    Keyword,
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BracketKind {
    Round,
    Square,
    Curly,
    /// The shape of a bracket that a repair has added, which matches every other.
    Any,
}

pub fn pieces(file: &SourceFile, tokens: &[Token]) -> Vec<PlacedToken> {
    let mut pieces = Vec::with_capacity(tokens.len());
    let (mut line, mut column, mut offset) = (0, 0, 0);
    for token in tokens {
        for c in file.text[offset..token.range.start].chars() {
            match c {
                '\r' | '\n' => (line, column) = (line + 1, 0),
                '\t' => column += TAB_WIDTH - column % TAB_WIDTH,
                _ => column += 1,
            }
        }
        offset = token.range.start;
        let role = role(token, &file.text[token.range.clone()]);
        pieces.push(PlacedToken { role, line, column });
    }
    pieces
}

fn role(token: &Token, written: &str) -> Role {
    let shape = match written.chars().last() {
        Some('[' | ']') => BracketKind::Square,
        Some('{' | '}') => BracketKind::Curly,
        _ => BracketKind::Round,
    };
    match token.class {
        TokenKind::Open => Role::Open(shape),
        TokenKind::Close => Role::Close(shape),
        TokenKind::Keyword => Role::Keyword,
        _ => Role::Other,
    }
}

/// What is wrong with the look of a text.
#[derive(Default)]
pub struct Oddities {
    /// The index of each piece that contradicts the brackets.
    pub misfits: Vec<usize>,
    /// Lines that line up with nothing, and keywords that head nothing. Good code has a few.
    pub blemishes: usize,
}

/// A list that has been opened and not yet closed.
struct OpenList {
    shape: BracketKind,
    column: usize,
    /// The columns at which its items so far start.
    items: Vec<usize>,
}

impl OpenList {
    fn lines_up_with(&self, column: usize) -> bool {
        const BODY_INDENTS: [usize; 2] = [2, 4];
        self.items.contains(&column) || BODY_INDENTS.contains(&(column - self.column))
    }
}

pub fn oddities(pieces: &[PlacedToken]) -> Oddities {
    let mut found = Oddities::default();
    let mut open: Vec<OpenList> = vec![];
    let mut column_of_ended = None;
    for (index, piece) in pieces.iter().enumerate() {
        if let Role::Close(shape) = piece.role {
            let ended = open.pop();
            let is_pair = |list: &OpenList| {
                list.shape == shape || [list.shape, shape].contains(&BracketKind::Any)
            };
            if !ended.as_ref().is_some_and(is_pair) {
                found.misfits.push(index);
            }
            column_of_ended = ended.map(|list| list.column);
            continue;
        }

        let starts_line = index > 0 && pieces[index - 1].line != piece.line;
        // One column more is allowed for a quotation mark, and for a clause in square brackets.
        let is_too_deep = column_of_ended.take().is_some_and(|ended| piece.column > ended + 1);
        match open.last_mut() {
            Some(list) => {
                if starts_line && (piece.column <= list.column || is_too_deep) {
                    found.misfits.push(index);
                } else if starts_line && !list.lines_up_with(piece.column) {
                    found.blemishes += 1;
                }
                if piece.role == Role::Keyword && !list.items.is_empty() {
                    found.blemishes += 1;
                }
                list.items.push(piece.column);
            }
            None if index > 0 && piece.column > pieces[0].column => found.misfits.push(index),
            None => {}
        }
        if let Role::Open(shape) = piece.role {
            open.push(OpenList { shape, column: piece.column, items: vec![] });
        }
    }
    found
}
