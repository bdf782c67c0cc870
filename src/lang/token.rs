//! Tokens, and the scanning that all languages share.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use super::{integers, suspects};
use crate::syntax::{
    Datum, Diagnostic, FileId, MAX_NESTING, Name, Problem, SourceFile, Span, Symbol, Tree, text,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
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
    pub class: Class,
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
    pub fn split(text: &'a str, rest_of_token: impl Fn(&mut Self, char) -> Class) -> Vec<Token> {
        let tokens = Scanner::tokens(text, |scanner, first| match CURLY_QUOTES.contains(&first) {
            true => Class::Broken(Problem::Invalid, CURLY_QUOTE_MISTAKE),
            false => rest_of_token(scanner, first),
        });
        tokens.collect()
    }

    /// Like `split`, but lazy, and passes curly quotes to `rest_of_token` instead of refusing them.
    pub fn tokens(
        text: &'a str,
        rest_of_token: impl Fn(&mut Self, char) -> Class,
    ) -> impl Iterator<Item = Token> {
        let mut scanner = Scanner { text, start: 0, at: 0 };
        std::iter::from_fn(move || {
            scanner.take_while(is_space);
            scanner.start = scanner.at;
            let class = match scanner.take()? {
                c if text::is_control(c) => {
                    Class::Broken(Problem::Invalid, "a control character cannot stand here")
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

    pub fn line_comment(&mut self) -> Class {
        self.take_while(|c| c != '\n' && c != '\r');
        Class::Comment
    }

    /// Takes the rest of a comment that may nest, whose opener has been taken.
    pub fn block_comment(&mut self, open: &str, close: &str) -> Class {
        let mut depth = 1;
        while depth > 0 {
            if self.take_text(close) {
                depth -= 1;
            } else if self.take_text(open) {
                depth += 1;
            } else if self.take().is_none() {
                return Class::Broken(Problem::Unfinished, "this comment is never closed");
            }
        }
        Class::Comment
    }
}

/// The tokens of a file, without its comments, for a parser to take one by one.
pub struct Tokens {
    source: Rc<SourceFile>,
    file: FileId,
    tokens: Vec<Token>,
    next: usize,
    depth: usize,
    split: Splitter,
}

/// A language's way of splitting text into tokens.
pub type Splitter = fn(&str) -> Vec<Token>;

impl Tokens {
    pub fn new(tree: &Tree, file: FileId, split: Splitter) -> Result<Self, Diagnostic> {
        let source = tree.sources.file(file).clone();
        let mut tokens = split(&source.text);
        tokens.retain(|token| token.class != Class::Comment);
        for token in &tokens {
            if let Class::Broken(problem, message) = token.class {
                let error = Diagnostic::new(problem, message).within(&source, token.range.clone());
                return Err(suspects::explain(error, suspects::quote(&source, &tokens, split)));
            }
        }
        Ok(Tokens { source, file, tokens, next: 0, depth: 0, split })
    }

    /// The class of the next token, or `None` at the end.
    pub fn class(&self) -> Option<Class> {
        self.tokens.get(self.next).map(|token| token.class)
    }

    /// The next token as it is written, or `""` at the end.
    pub fn raw(&self) -> &str {
        &self.source.text[self.span().range()]
    }

    /// The token after the next, as it is written, or `""` at the end.
    pub fn following(&self) -> &str {
        self.tokens.get(self.next + 1).map_or("", |token| &self.source.text[token.range.clone()])
    }

    pub fn text(&self) -> Cow<'_, str> {
        normalized(self.raw())
    }

    /// The span of the next token, or an empty one after the last.
    pub fn span(&self) -> Span {
        let end = self.tokens.last().map_or(0, |token| token.range.end);
        Span::new(
            self.file,
            self.tokens.get(self.next).map_or(end..end, |token| token.range.clone()),
        )
    }

    pub fn line_of(&self, span: Span) -> usize {
        self.source.position(span.range().start).line
    }

    /// The span from `start` to the end of the token taken last.
    pub fn since(&self, start: Span) -> Span {
        let end = self.tokens[..self.next].last().map_or(0, |token| token.range.end);
        Span { end: start.start.max(end as u32), ..start }
    }

    pub fn advance(&mut self) -> Span {
        let span = self.span();
        self.next = self.tokens.len().min(self.next + 1);
        span
    }

    pub fn take(&mut self, text: &str) -> bool {
        let is_next = self.text() == text;
        self.next += usize::from(is_next);
        is_next
    }

    pub fn require(&mut self, text: &str) -> Result<(), Diagnostic> {
        if self.take(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn require_end(&self) -> Result<(), Diagnostic> {
        self.class().map_or(Ok(()), |_| Err(self.expected("the end of the expression")))
    }

    pub fn name(&mut self) -> Result<Name, Diagnostic> {
        if self.class() != Some(Class::Word) {
            return Err(self.expected("a name"));
        }
        Ok(Name { symbol: Symbol::new(&self.text()), span: self.advance() })
    }

    /// The value of the next token, which is an integer.
    pub fn integer(&self) -> Result<Datum, Diagnostic> {
        integers::literal(self.raw()).map_err(|error| self.here(error))
    }

    /// Places an error at the next token.
    pub fn here(&self, error: Diagnostic) -> Diagnostic {
        error.within(&self.source, self.span().range())
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        match self.class() {
            Some(_) => {
                let found = text::cut(self.raw(), 40);
                self.error(self.span(), format!("expected {what} but found `{found}`"))
            }
            None => self.unfinished(self.span(), format!("expected {what} but the text ends")),
        }
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::invalid(message).within(&self.source, span.range())
    }

    pub fn unfinished(&self, span: Span, message: String) -> Diagnostic {
        Diagnostic { problem: Problem::Unfinished, ..self.error(span, message) }
    }

    /// Adds the likely place of the mistake to an error about unbalanced brackets.
    pub fn unbalanced(&self, error: Diagnostic) -> Diagnostic {
        let suspect = suspects::quote(&self.source, &self.tokens, self.split)
            .or_else(|| suspects::bracket(&self.source, &self.tokens));
        suspects::explain(error, suspect)
    }

    /// Goes one level deeper, within the nesting limit. `ascend` comes back.
    pub fn descend(&mut self) -> Result<(), Diagnostic> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(self.error(self.span(), Tree::TOO_DEEP));
        }
        Ok(())
    }

    pub fn depth(&self) -> usize {
        self.depth
    }

    pub fn ascend_to(&mut self, depth: usize) {
        self.depth = depth;
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }
}

/// Refuses a list of binders in which a name stands twice.
pub fn require_distinct(tree: &Tree, names: &[Name]) -> Result<(), Diagnostic> {
    let mut seen = std::collections::HashSet::new();
    match names.iter().find(|name| !seen.insert(name.symbol)) {
        Some(name) => Err(tree.error(name.span, format!("{} is bound twice here", name.symbol))),
        None => Ok(()),
    }
}
