//! Scheme text → tokens.
//!
//! MIT Scheme and Racket split some texts differently, and each dialect follows its reference:
//!
//! | Text | MIT Scheme | Racket |
//! |---|---|---|
//! | `a\ b` | Two names | One name, with a space in it |
//! | `#\x41` | The character `A` | The character `x`, and a number |
//! | `1/2e2` | A name | A number |

use std::ops::Range;

use super::dialect::Writing;
use super::numerals;
use crate::lang::token::{
    CURLY_QUOTE_MISTAKE, CURLY_QUOTES, Scanner, Splitter, Token, TokenKind, is_plain, is_space,
    normalized,
};
use crate::syntax::Problem;

/// The start of the token of a pasted picture.
pub const PICTURE: &str = "⟨picture ";
/// The start of the token of any other part of a file that DrRacket has saved.
pub const UNKNOWN_PART: &str = "⟨DrRacket's ";

pub fn is_keyword(word: &str) -> bool {
    matches!(word, "define" | "define-record-type" | "define-struct" | "struct" | "set!")
        || matches!(word, "lambda" | "λ" | "named-lambda")
        || matches!(word, "let" | "let*" | "letrec" | "letrec*" | "local" | "do" | "begin")
        || matches!(word, "if" | "cond" | "else" | "=>" | "case" | "and" | "or" | "when" | "unless")
        || matches!(word, "quote" | "quasiquote" | "unquote" | "unquote-splicing")
        || matches!(word, "cons-stream" | "delay" | "provide" | "require" | "check-error")
}

/// The lexical syntax to read a text with: the one its header asks for, or else the dialect's.
pub fn lexical_syntax(writing: Writing, text: &str) -> Writing {
    match header(text) {
        // MIT Scheme's lexical syntax is that of R7RS.
        Some(range) if text[range.clone()].ends_with("r7rs") => Writing::Mit,
        Some(_) if writing == Writing::Mit => Writing::Racket,
        _ => writing,
    }
}

pub fn splitter(writing: Writing) -> Splitter {
    match writing {
        Writing::Mit => |text| split(Writing::Mit, text),
        _ => |text| split(Writing::Racket, text),
    }
}

/// The tokens of a text. Its header counts as one comment.
pub fn split(writing: Writing, text: &str) -> Vec<Token> {
    let header = header(text);
    let tokens = Scanner::tokens(text, |scanner, first| match &header {
        Some(range) if range.start == scanner.start() => {
            scanner.take_text(&text[range.start + 1..range.end]);
            TokenKind::Comment
        }
        _ => token(writing, scanner, first),
    });
    tokens.collect()
}

/// The range of a text's `#lang`, `#reader` or `#!` header. Only comments can come before it.
pub fn header(text: &str) -> Option<Range<usize>> {
    let mut tokens = Scanner::tokens(text, |scanner, first| token(Writing::Racket, scanner, first));
    let first = tokens.find(|token| token.class != TokenKind::Comment)?;
    (first.class == MISPLACED_HEADER).then_some(first.range)
}

/// The class of a header, unless `header` finds it at the start of its text.
const MISPLACED_HEADER: TokenKind = TokenKind::Broken(
    Problem::Invalid,
    "this names a language, so it must come before all of a file's code",
);

/// Whether a character can continue a name.
pub fn is_in_word(c: char) -> bool {
    is_plain(c) && !"\"'`,".contains(c) || CURLY_QUOTES.contains(&c)
}

fn token(writing: Writing, scanner: &mut Scanner, first: char) -> TokenKind {
    match first {
        '(' | '[' | '{' => TokenKind::Open,
        ')' | ']' | '}' => TokenKind::Close,
        ';' => scanner.line_comment(),
        '\'' | '`' => TokenKind::Punctuation,
        ',' => {
            scanner.take_text("@");
            TokenKind::Punctuation
        }
        '"' => string(scanner),
        '#' => after_hash(writing, scanner),
        '⟨' if take_stand_in(scanner, PICTURE) => TokenKind::Literal,
        '⟨' if take_stand_in(scanner, UNKNOWN_PART) => TokenKind::Word,
        _ if writing == Writing::Mit && CURLY_QUOTES.contains(&first) => {
            TokenKind::Broken(Problem::Invalid, CURLY_QUOTE_MISTAKE)
        }
        _ if !take_word(writing, scanner, first) => UNFINISHED_NAME,
        _ => match &*normalized(scanner.token()) {
            "." => TokenKind::Punctuation,
            word if numerals::is_number(writing, word) => TokenKind::Number,
            word if numerals::is_extflonum(writing, word) => {
                TokenKind::Broken(Problem::Unsupported, "an extflonum is not supported by stepex")
            }
            word if is_keyword(word) => TokenKind::Keyword,
            _ => TokenKind::Word,
        },
    }
}

/// Takes the rest of a token that has this `start`, if one is under way.
fn take_stand_in(scanner: &mut Scanner, start: &str) -> bool {
    let is_taken = scanner.take_text(start.trim_start_matches('⟨'));
    if is_taken {
        scanner.take_while(|c| c != '⟩' && c != '\n');
        scanner.take_text("⟩");
    }
    is_taken
}

const UNFINISHED_NAME: TokenKind =
    TokenKind::Broken(Problem::Unfinished, "this name is never closed: it has a lone `|` or `\\`");

/// Takes text through the first `end` that no backslash escapes. Returns whether it found one.
fn take_through(scanner: &mut Scanner, end: char) -> bool {
    while let Some(c) = scanner.take() {
        if c == end {
            return true;
        } else if c == '\\' {
            scanner.take();
        }
    }
    false
}

/// Takes the rest of a name or a number. Returns false if a `|` or a `\` in it is left open.
fn take_word(writing: Writing, scanner: &mut Scanner, first: char) -> bool {
    let mut taken = first;
    loop {
        let is_closed = match (writing, taken) {
            (Writing::Mit, '|') if scanner.token() == "|" => return take_through(scanner, '|'),
            (Writing::Mit, _) => true,
            (_, '|') => {
                scanner.take_while(|c| c != '|');
                scanner.take().is_some()
            }
            (_, '\\') => scanner.take().is_some(),
            _ => true,
        };
        match scanner.rest().chars().next() {
            Some(next) if is_in_word(next) => taken = next,
            _ => return is_closed,
        }
        scanner.take();
    }
}

/// Takes the rest of a string, after its opening quotation mark.
fn string(scanner: &mut Scanner) -> TokenKind {
    match take_through(scanner, '"') {
        true => TokenKind::Literal,
        false => {
            TokenKind::Broken(Problem::Unfinished, "this string is never closed: expected `\"`")
        }
    }
}

fn after_hash(writing: Writing, scanner: &mut Scanner) -> TokenKind {
    let mut take_any = |texts: &[&str]| texts.iter().any(|text| scanner.take_text(text));
    if take_any(&["|"]) {
        return scanner.block_comment("#|", "|#");
    } else if take_any(&[
        ";", "'", "`", ",@", ",", "&", "ci", "cI", "Ci", "CI", "cs", "cS", "Cs", "CS",
    ]) {
        return TokenKind::Punctuation;
    } else if take_any(&["!/", "! "]) {
        return scanner.line_comment();
    } else if take_any(&["\\"]) {
        take_character(writing, scanner);
        return TokenKind::Literal;
    } else if take_any(&["<<"]) {
        return here_string(scanner);
    } else if take_any(&["lang"]) {
        // Code may follow on the same line, as it does after `-e`.
        scanner.take_while(|c| c == ' ' || c == '\t' || c == '\u{a0}');
        scanner.take_text("planet ");
        scanner.take_while(is_in_word);
        return MISPLACED_HEADER;
    } else if take_any(&["reader"]) {
        // DrRacket names a reader, and then gives it a list of settings.
        take_list(scanner);
        take_list(scanner);
        return MISPLACED_HEADER;
    }
    let has_digits = scanner.take_digits(10, usize::MAX) > 0;
    // To MIT Scheme, `#[compound-procedure 12]` is no vector, but an object that it has printed.
    let openers: &[_] = if writing == Writing::Mit { &["("] } else { &["(", "[", "{"] };
    if openers.iter().any(|open| scanner.take_text(open)) {
        return TokenKind::Open;
    } else if has_digits && scanner.take_text("=") {
        // `#0=` labels a part of a datum, and `#0#` refers to that part.
        return TokenKind::Punctuation;
    } else if has_digits && scanner.take_text("#") {
        return TokenKind::Word;
    } else if !take_word(writing, scanner, '#') {
        return UNFINISHED_NAME;
    }
    let (word, next) = (normalized(scanner.token()), scanner.rest().chars().next());
    match &*word.to_ascii_lowercase() {
        "#t" | "#f" | "#!unspecific" => TokenKind::Literal,
        long @ ("#true" | "#false") if word == long || writing == Writing::Mit => {
            TokenKind::Literal
        }
        "#!r6rs" => TokenKind::Comment,
        "#!fold-case" | "#!no-fold-case" => TokenKind::Punctuation,
        "#!optional" | "#!rest" | "#!key" | "#!aux" | "#!eof" | "#!default" => TokenKind::Word,
        word if word.starts_with("#:") || word.starts_with("#%") => TokenKind::Word,
        word if numerals::is_number(writing, word) => TokenKind::Number,
        word if numerals::is_complex(word) => TokenKind::Word,
        "#rx" | "#px" if !word.contains(char::is_uppercase) && scanner.take_text("\"") => {
            string(scanner)
        }
        // These prefixes apply to the literal that follows, as `'` does.
        "#" | "#rx#" | "#px#" if next == Some('"') => TokenKind::Punctuation,
        "#hash" | "#hasheq" | "#hasheqv" | "#hashalw" | "#s" | "#u8" | "#fl" | "#fx"
            if matches!(next, Some('(' | '[' | '{')) =>
        {
            TokenKind::Punctuation
        }
        word if word.starts_with("#!") => MISPLACED_HEADER,
        _ => TokenKind::Broken(Problem::Unsupported, "this use of `#` is not supported"),
    }
}

/// Takes the next list, if a list comes next. Its strings may have brackets in them.
fn take_list(scanner: &mut Scanner) {
    scanner.take_while(is_space);
    let mut depth = usize::from(scanner.take_text("("));
    while depth > 0 {
        match scanner.take() {
            Some('(') => depth += 1,
            Some(')') => depth -= 1,
            // The module is named after its file, so the name may be quoted with bars.
            Some(quote @ ('"' | '|')) => _ = take_through(scanner, quote),
            Some(_) => {}
            None => return,
        }
    }
}

/// Takes what follows `#\`.
fn take_character(writing: Writing, scanner: &mut Scanner) {
    let Some(first) = scanner.take() else { return };
    match (writing, first) {
        (Writing::Mit, _) if is_in_word(first) && first != '#' => scanner.take_while(is_in_word),
        (Writing::Mit, _) => {}
        (_, '0'..='7') => _ = scanner.take_digits(8, 2),
        (_, 'u') => _ = scanner.take_digits(16, 4),
        (_, 'U') => _ = scanner.take_digits(16, 8),
        _ if first.is_alphabetic() => scanner.take_while(char::is_alphabetic),
        _ => {}
    }
}

/// Takes a here string, which runs from the line after `#<<END` up to a line that is just `END`.
fn here_string(scanner: &mut Scanner) -> TokenKind {
    let mut lines = scanner.rest().split('\n').map(|line| {
        scanner.take_text(line);
        scanner.take_text("\n");
        line.trim_end_matches('\r')
    });
    match lines.next() {
        Some(terminator) if lines.any(|line| line == terminator) => TokenKind::Literal,
        _ => TokenKind::Broken(
            Problem::Unfinished,
            "this string is never closed: expected a line with just the text that follows `#<<`",
        ),
    }
}
