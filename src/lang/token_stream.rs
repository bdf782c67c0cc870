//! A parser's place among the tokens of a file, and its errors.

use std::borrow::Cow;
use std::rc::Rc;

use super::token::{Splitter, Token, TokenKind, normalized};
use super::{integers, suspects};
use crate::syntax::{
    Datum, Diagnostic, FileId, MAX_NESTING, Name, Problem, SourceFile, Span, Symbol, Tree, text,
};

/// The tokens of a file, without its comments, for a parser to take one by one.
pub struct Tokens {
    source: Rc<SourceFile>,
    file: FileId,
    tokens: Vec<Token>,
    next: usize,
    depth: usize,
    split: Splitter,
}

impl Tokens {
    pub fn new(tree: &Tree, file: FileId, split: Splitter) -> Result<Self, Diagnostic> {
        let source = tree.sources.file(file).clone();
        let mut tokens = split(&source.text);
        tokens.retain(|token| token.class != TokenKind::Comment);
        for token in &tokens {
            if let TokenKind::Broken(problem, message) = token.class {
                let error = Diagnostic::new(problem, message).within(&source, token.range.clone());
                return Err(suspects::explain(error, suspects::quote(&source, &tokens, split)));
            }
        }
        Ok(Tokens { source, file, tokens, next: 0, depth: 0, split })
    }

    /// The class of the next token, or `None` at the end.
    pub fn class(&self) -> Option<TokenKind> {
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
        let range = self.tokens.get(self.next).map_or(end..end, |token| token.range.clone());
        Span::new(self.file, range)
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
        if self.class() != Some(TokenKind::Word) {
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

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    pub fn depth(&self) -> usize {
        self.depth
    }

    pub fn ascend_to(&mut self, depth: usize) {
        self.depth = depth;
    }
}
