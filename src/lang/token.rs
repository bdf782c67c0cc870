//! Tokens, and the scanning that all languages share. Parsers take them from `token_stream.rs`.

use std::borrow::Cow;
use std::ops::Range;

use crate::syntax::{Diagnostic, Name, Problem, Tree, text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Open,
    Close,
    Word,
    Keyword,
    Number,
    /// A string, a character or a boolean.
    Literal,
    /// An operator, a separator or a quotation mark.
    Punctuation,
    Comment,
    /// Text that is an error, and what to say about it.
    Broken(Problem, &'static str),
}

#[derive(Clone, Debug)]
pub struct Token {
    pub class: TokenKind,
    pub range: Range<usize>,
}

pub const CURLY_QUOTES: [char; 5] = ['‘', '’', '“', '”', '„'];
pub const CURLY_QUOTE_MISTAKE: &str =
    "this is a curly quote, as word processors write them: use \" or ' instead";
const DASHES: [char; 2] = ['−', '–'];

pub fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}' | '\u{1a}')
}

pub fn is_minus(c: char) -> bool {
    c == '-' || DASHES.contains(&c)
}

/// Whether a character can be part of a word in a language of brackets and spaces.
pub fn is_plain(c: char) -> bool {
    !is_space(c) && !text::is_control(c) && !CURLY_QUOTES.contains(&c) && !"()[]{};".contains(c)
}

/// A word with its typographic minus signs and dashes, as pasted from slides, turned into `-`.
pub fn normalized(word: &str) -> Cow<'_, str> {
    if word.is_ascii() { word.into() } else { word.replace(DASHES, "-").into() }
}

pub struct Scanner<'a> {
    text: &'a str,
    start: usize,
    at: usize,
}

impl<'a> Scanner<'a> {
    /// Splits `text`. `rest_of_token` is given each token's first character, and takes the rest.
    pub fn split(
        text: &'a str,
        rest_of_token: impl Fn(&mut Self, char) -> TokenKind,
    ) -> Vec<Token> {
        let tokens = Scanner::tokens(text, |scanner, first| match CURLY_QUOTES.contains(&first) {
            true => TokenKind::Broken(Problem::Invalid, CURLY_QUOTE_MISTAKE),
            false => rest_of_token(scanner, first),
        });
        tokens.collect()
    }

    /// Like `split`, but lazy, and passes curly quotes to `rest_of_token` instead of refusing them.
    pub fn tokens(
        text: &'a str,
        rest_of_token: impl Fn(&mut Self, char) -> TokenKind,
    ) -> impl Iterator<Item = Token> {
        let mut scanner = Scanner { text, start: 0, at: 0 };
        std::iter::from_fn(move || {
            scanner.take_while(is_space);
            scanner.start = scanner.at;
            let class = match scanner.take()? {
                c if text::is_control(c) => {
                    TokenKind::Broken(Problem::Invalid, "a control character cannot stand here")
                }
                c => rest_of_token(&mut scanner, c),
            };
            Some(Token { class, range: scanner.start..scanner.at })
        })
    }

    /// The offset at which the token being taken starts.
    pub fn start(&self) -> usize {
        self.start
    }

    pub fn token(&self) -> &'a str {
        &self.text[self.start..self.at]
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn take(&mut self) -> Option<char> {
        let c = self.rest().chars().next()?;
        self.at += c.len_utf8();
        Some(c)
    }

    pub fn take_text(&mut self, text: &str) -> bool {
        let is_next = self.rest().starts_with(text);
        self.at += if is_next { text.len() } else { 0 };
        is_next
    }

    pub fn take_while(&mut self, test: impl Fn(char) -> bool) {
        self.at += self.rest().find(|c| !test(c)).unwrap_or(self.rest().len());
    }

    /// Takes at most `most` digits, and says how many there were.
    pub fn take_digits(&mut self, radix: u32, most: usize) -> usize {
        let count = self.rest().chars().take(most).take_while(|c| c.is_digit(radix)).count();
        self.at += count;
        count
    }

    pub fn is_before_digit(&self) -> bool {
        self.rest().starts_with(|c: char| c.is_ascii_digit())
    }

    pub fn line_comment(&mut self) -> TokenKind {
        self.take_while(|c| c != '\n' && c != '\r');
        TokenKind::Comment
    }

    /// Takes the rest of a comment that may nest, whose opener has been taken.
    pub fn block_comment(&mut self, open: &str, close: &str) -> TokenKind {
        let mut depth = 1;
        while depth > 0 {
            if self.take_text(close) {
                depth -= 1;
            } else if self.take_text(open) {
                depth += 1;
            } else if self.take().is_none() {
                return TokenKind::Broken(Problem::Unfinished, "this comment is never closed");
            }
        }
        TokenKind::Comment
    }
}

/// A language's way of splitting text into tokens.
pub type Splitter = fn(&str) -> Vec<Token>;

/// Refuses a list of binders in which a name stands twice.
pub fn require_distinct(tree: &Tree, names: &[Name]) -> Result<(), Diagnostic> {
    let mut seen = foldhash::HashSet::default();
    match names.iter().find(|name| !seen.insert(name.symbol)) {
        Some(name) => Err(tree.error(name.span, format!("{} is bound twice here", name.symbol))),
        None => Ok(()),
    }
}
