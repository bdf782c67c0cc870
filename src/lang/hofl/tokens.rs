//! HOFL text → tokens, and the values of its literals.

use crate::lang::integers;
use crate::lang::token::{Scanner, Token, TokenKind, is_plain};
use crate::syntax::{Datum, Diagnostic, Problem};

pub const KEYWORDS: [&str; 21] = [
    "hofl", "valex", "bindex", "intex", "def", "load", "if", "cond", "else", "&&", "||", "bind",
    "bindpar", "bindseq", "bindrec", "abs", "fun", "list", "quote", "sym", "$",
];

/// The characters that have escapes, each with the letter that follows the backslash.
pub const ESCAPES: [(char, char); 4] = [('\n', 'n'), ('\t', 't'), ('\r', 'r'), ('\u{8}', 'b')];

pub fn split(text: &str) -> Vec<Token> {
    Scanner::split(text, |scanner, first| match first {
        '(' | '[' => TokenKind::Open,
        ')' | ']' => TokenKind::Close,
        ';' => scanner.line_comment(),
        '{' => scanner.block_comment("{", "}"),
        '}' => TokenKind::Broken(Problem::Invalid, "this `}` closes no comment"),
        '"' => rest_of_string(scanner),
        '\'' => rest_of_character(scanner),
        _ => {
            scanner.take_while(|c| is_plain(c) && c != '"');
            match scanner.token() {
                word if integers::is_integer(word) => TokenKind::Number,
                "#t" | "#f" | "#e" => TokenKind::Literal,
                word if KEYWORDS.contains(&word) => TokenKind::Keyword,
                _ => TokenKind::Word,
            }
        }
    })
}

fn rest_of_string(scanner: &mut Scanner) -> TokenKind {
    loop {
        match scanner.take() {
            None => return TokenKind::Broken(Problem::Unfinished, "this string is never closed"),
            Some('"') => return TokenKind::Literal,
            Some('\\') => _ = scanner.take(),
            Some(_) => {}
        }
    }
}

fn rest_of_character(scanner: &mut Scanner) -> TokenKind {
    scanner.take_text("\\");
    scanner.take();
    match scanner.take_text("'") {
        true => TokenKind::Literal,
        false => TokenKind::Broken(
            Problem::Invalid,
            "expected one character between these marks, as in 'c'",
        ),
    }
}

pub fn atom(token: &str, class: TokenKind) -> Result<Datum, Diagnostic> {
    match (class, token) {
        (TokenKind::Literal, "#t" | "#f") => Ok(Datum::Bool(token == "#t")),
        (TokenKind::Literal, "#e") => Ok(Datum::NIL),
        (TokenKind::Literal, _) => {
            let characters = unescaped(&token[1..token.len() - 1]);
            match characters.chars().next() {
                Some(only) if token.starts_with('\'') => Ok(Datum::Char(only)),
                _ => Ok(Datum::Text(characters.into())),
            }
        }
        _ => integers::literal(token),
    }
}

fn unescaped(text: &str) -> String {
    let mut characters = text.chars();
    let next = || match characters.next()? {
        '\\' => characters.next().map(|letter| {
            ESCAPES.iter().find(|&&(_, its)| its == letter).map_or(letter, |&(meant, _)| meant)
        }),
        plain => Some(plain),
    };
    std::iter::from_fn(next).collect()
}
