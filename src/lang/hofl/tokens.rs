//! HOFL text → tokens, and the values of its literals.

use crate::lang::integers;
use crate::lang::token::{Class, Scanner, Token, is_plain};
use crate::syntax::{Datum, Diagnostic, Problem};

pub const KEYWORDS: [&str; 21] = [
    "hofl", "valex", "bindex", "intex", "def", "load", "if", "cond", "else", "&&", "||", "bind",
    "bindpar", "bindseq", "bindrec", "abs", "fun", "list", "quote", "sym", "$",
];

/// The characters that have escapes, each with the letter that follows the backslash.
pub const ESCAPES: [(char, char); 4] = [('\n', 'n'), ('\t', 't'), ('\r', 'r'), ('\u{8}', 'b')];

pub fn split(text: &str) -> Vec<Token> {
    Scanner::split(text, |scanner, first| match first {
        '(' | '[' => Class::Open,
        ')' | ']' => Class::Close,
        ';' => scanner.line_comment(),
        '{' => scanner.block_comment("{", "}"),
        '}' => Class::Broken(Problem::Invalid, "this `}` closes no comment"),
        '"' => rest_of_string(scanner),
        '\'' => rest_of_character(scanner),
        _ => {
            scanner.take_while(|c| is_plain(c) && c != '"');
            match scanner.token() {
                word if integers::is_integer(word) => Class::Number,
                "#t" | "#f" | "#e" => Class::Literal,
                word if KEYWORDS.contains(&word) => Class::Keyword,
                _ => Class::Word,
            }
        }
    })
}

fn rest_of_string(scanner: &mut Scanner) -> Class {
    loop {
        match scanner.take() {
            None => return Class::Broken(Problem::Unfinished, "this string is never closed"),
            Some('"') => return Class::Literal,
            Some('\\') => _ = scanner.take(),
            Some(_) => {}
        }
    }
}

fn rest_of_character(scanner: &mut Scanner) -> Class {
    scanner.take_text("\\");
    scanner.take();
    match scanner.take_text("'") {
        true => Class::Literal,
        false => {
            Class::Broken(Problem::Invalid, "expected one character between these marks, as in 'c'")
        }
    }
}

pub fn atom(token: &str, class: Class) -> Result<Datum, Diagnostic> {
    match (class, token) {
        (Class::Literal, "#t" | "#f") => Ok(Datum::Bool(token == "#t")),
        (Class::Literal, "#e") => Ok(Datum::NIL),
        (Class::Literal, _) => {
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
