//! Scheme text → tokens.

use std::ops::Range;

use super::numerals;
use crate::lang::token::{Class, Scanner, Token, is_plain, normalized};
use crate::syntax::Problem;

pub fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "define"
            | "lambda"
            | "λ"
            | "let"
            | "let*"
            | "letrec"
            | "letrec*"
            | "do"
            | "if"
            | "cond"
            | "else"
            | "=>"
            | "case"
            | "and"
            | "or"
            | "when"
            | "unless"
            | "begin"
            | "set!"
            | "quote"
            | "quasiquote"
            | "unquote"
            | "unquote-splicing"
            | "cons-stream"
            | "delay"
            | "local"
            | "define-record-type"
            | "define-struct"
            | "struct"
            | "provide"
            | "require"
            | "check-error"
            | "named-lambda"
    )
}

/// A program may well define one of these for itself, and then has it throughout.
fn is_rarer_keyword(word: &str) -> bool {
    super::read::shape_of(word).is_some()
        || super::read::is_loop(word)
        || super::read::shape_of_match(word).is_some()
        || matches!(
            word,
            "define-values"
                | "define-datatype"
                | "cases"
                | "struct-copy"
                | "fluid-let"
                | "define-syntax"
                | "define-syntax-rule"
                | "let-syntax"
                | "letrec-syntax"
                | "syntax-rules"
        )
}

/// `#0=` or `#0#`, which name a part of a datum and refer to it.
fn is_label(word: &str, end: char) -> bool {
    let digits = word.strip_prefix('#').and_then(|rest| rest.strip_suffix(end));
    digits.is_some_and(|digits| {
        !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
    })
}

fn is_in_word(c: char) -> bool {
    is_plain(c) && !"\"`,".contains(c) || c == '’'
}

/// The `#lang` or `#reader` line of a file. It reads as a comment.
pub fn header(text: &str) -> Option<Range<usize>> {
    if !text.contains("#lang") && !text.contains("#reader") {
        return None;
    }
    let comments = split(text).into_iter().take_while(|token| token.class == Class::Comment);
    comments.map(|token| token.range).find(|range| is_header(&text[range.clone()]))
}

fn is_header(text: &str) -> bool {
    text.starts_with("#lang") || text.starts_with("#reader")
}

pub fn split(text: &str) -> Vec<Token> {
    Scanner::split(text, |scanner, first| match first {
        '(' | '[' | '{' => Class::Open,
        ')' | ']' | '}' => Class::Close,
        ';' => scanner.line_comment(),
        '\'' | '`' => Class::Punctuation,
        ',' => {
            scanner.take_text("@");
            Class::Punctuation
        }
        '"' => {
            delimited(scanner, '"', Class::Literal, "this string is never closed: expected `\"`")
        }
        '|' => delimited(scanner, '|', Class::Word, "this name is never closed: expected `|`"),
        '#' => after_hash(scanner),
        _ => {
            scanner.take_while(is_in_word);
            match &*normalized(scanner.token()) {
                "." => Class::Punctuation,
                word if numerals::is_number(word) => Class::Number,
                word if is_keyword(word) || is_rarer_keyword(word) => Class::Keyword,
                _ => Class::Word,
            }
        }
    })
}

fn delimited(scanner: &mut Scanner, end: char, class: Class, unclosed: &'static str) -> Class {
    loop {
        match scanner.take() {
            None => return Class::Broken(Problem::Unfinished, unclosed),
            Some('\\') => _ = scanner.take(),
            Some(c) if c == end => return class,
            Some(_) => {}
        }
    }
}

fn after_hash(scanner: &mut Scanner) -> Class {
    if scanner.take_text("|") {
        return scanner.block_comment("#|", "|#");
    } else if scanner.take_text("(") || scanner.take_text("[") {
        return Class::Open;
    } else if [";", "'", "`", ",@", ",", "&", "ci", "cs"].iter().any(|mark| scanner.take_text(mark))
    {
        return Class::Punctuation;
    } else if scanner.take_text("\\") {
        if scanner.take().is_some_and(char::is_alphanumeric) {
            scanner.take_while(char::is_alphanumeric);
        }
        return Class::Literal;
    } else if scanner.take_text("lang") {
        // Code may follow on the same line, as it does after `-e`.
        scanner.take_while(|c| c == ' ' || c == '\t' || c == '\u{a0}');
        scanner.take_text("planet ");
        scanner.take_while(is_in_word);
        return Class::Comment;
    } else if ["reader", "!/", "! "].iter().any(|start| scanner.take_text(start)) {
        return scanner.line_comment();
    }
    scanner.take_while(is_in_word);
    match scanner.token() {
        "#t" | "#f" | "#T" | "#F" | "#true" | "#false" | "#!default" | "#!unspecific" => {
            Class::Literal
        }
        "#!r6rs" => Class::Comment,
        "#!fold-case" | "#!no-fold-case" => Class::Punctuation,
        word if numerals::is_number(&normalized(word)) => Class::Number,
        word if word.starts_with("#:") || word.starts_with("#%") => Class::Word,
        "#!optional" | "#!rest" | "#!eof" => Class::Word,
        // These mark the literal that follows, as `'` does.
        "#" | "#rx" | "#px" | "#rx#" | "#px#" if scanner.rest().starts_with('"') => {
            Class::Punctuation
        }
        word if is_label(word, '=') => Class::Punctuation,
        word if is_label(word, '#') => Class::Word,
        "#hash" | "#hasheq" | "#hasheqv" | "#s" | "#u8" => Class::Punctuation,
        _ => Class::Broken(Problem::Invalid, "this use of `#` is not supported"),
    }
}
