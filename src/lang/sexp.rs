//! Bracketed text, as Bindex and Scheme write it.

use std::rc::Rc;

use super::token::{CURLY_QUOTE_MISTAKE, CURLY_QUOTES, TokenKind, normalized};
use super::token_stream::Tokens;
use crate::syntax::{Datum, Diagnostic, LetterCase, Name, Span, Symbol, Template};

#[derive(Clone)]
pub struct Sexp {
    pub span: Span,
    pub item: Item,
    /// The template that made this S-expression, if any. `span` is then that of the macro's use.
    pub template: Option<Template>,
}

/// The content of an S-expression. Parts are shared, so a template can repeat one at no cost.
#[derive(Clone)]
pub enum Item {
    Word(Symbol),
    Atom(Datum),
    /// The items, and what follows the dot if there is one.
    List(Rc<[Sexp]>, Option<Rc<Sexp>>),
    Vector(Rc<[Sexp]>),
}

impl Sexp {
    fn written(span: Span, item: Item) -> Sexp {
        Sexp { span, item, template: None }
    }

    /// An S-expression that has `item`, and the span and template of `self`.
    pub fn with(&self, item: Item) -> Sexp {
        Sexp { span: self.span, template: self.template, item }
    }

    /// Where the S-expression was written: in a macro's template, if a macro made it.
    pub fn written_at(&self) -> Span {
        self.template.map_or(self.span, |template| template.span)
    }

    /// How many steps of macro expansion have led to this S-expression.
    pub fn expansion_depth(&self) -> usize {
        self.template.map_or(0, |template| template.depth)
    }

    /// The first item of a list, with or without a dot.
    pub fn first(&self) -> Option<&Sexp> {
        if let Item::List(items, _) = &self.item { items.first() } else { None }
    }

    pub fn children(&self) -> impl Iterator<Item = &Sexp> {
        let (items, tail) = match &self.item {
            Item::List(items, tail) => (&items[..], tail.as_deref()),
            Item::Vector(items) => (&items[..], None),
            _ => (&[][..], None),
        };
        items.iter().chain(tail)
    }

    pub fn name(&self) -> Option<Name> {
        match self.item {
            Item::Word(symbol) => Some(Name { symbol, span: self.written_at() }),
            _ => None,
        }
    }

    /// The text of a word, or `""` for anything else.
    pub fn word(&self) -> &'static str {
        self.name().map_or("", |name| name.symbol.as_str())
    }

    pub fn list(&self) -> Option<&[Sexp]> {
        match &self.item {
            Item::List(items, None) => Some(items),
            _ => None,
        }
    }

    /// The items of a list, if all of them are names.
    pub fn names(&self) -> Option<Vec<Name>> {
        self.list()?.iter().map(Sexp::name).collect()
    }

    /// The word that a list starts with, or `""` if there is none.
    pub fn head(&self) -> &'static str {
        self.list().and_then(<[Sexp]>::first).map_or("", Sexp::word)
    }
}

/// Turns the text of a number or another literal into its value.
pub type AtomReader<'a> = &'a dyn Fn(&str, TokenKind) -> Result<Datum, Diagnostic>;

/// Turns the text of a word into the symbol that it spells.
pub type NameReader<'a> = &'a dyn Fn(&str, LetterCase) -> Result<Symbol, Diagnostic>;

/// Builds S-expressions from tokens. Only Scheme has tokens for dots, marks and vectors.
pub struct Parser<'a> {
    tokens: Tokens,
    atom: AtomReader<'a>,
    pub name: NameReader<'a>,
    /// The letter case in force at the next token.
    pub case: LetterCase,
    /// Whether `(a . < . b)` is `(< a b)`.
    pub has_infix_dots: bool,
    /// Whether the next token is in code, as opposed to quoted data.
    pub is_in_code: bool,
    /// How many bytes of text the lengths of vectors, as in `#3(0)`, have repeated so far.
    repeated: usize,
}

pub fn read_all(tokens: Tokens, atom: AtomReader) -> Result<Vec<Sexp>, Diagnostic> {
    Parser::new(tokens, atom).all()
}

pub fn read_one(tokens: Tokens, atom: AtomReader) -> Result<Sexp, Diagnostic> {
    Parser::new(tokens, atom).one()
}

/// The letter case that a directive asks for, from there to the end of the text.
pub fn case_directive(token: &str) -> Option<LetterCase> {
    match token {
        "#!fold-case" => Some(LetterCase::Folded),
        "#!no-fold-case" => Some(LetterCase::Kept),
        _ => None,
    }
}

/// The marks that abbreviate a list of two, as `'a` does `(quote a)`, each with its keyword.
pub const ABBREVIATIONS: [(&str, &str); 4] =
    [("'", "quote"), ("`", "quasiquote"), (",", "unquote"), (",@", "unquote-splicing")];

impl<'a> Parser<'a> {
    pub fn new(tokens: Tokens, atom: AtomReader<'a>) -> Self {
        let name: NameReader = &|word, case| Ok(case.symbol(&normalized(word)));
        let case = LetterCase::Kept;
        Parser { tokens, atom, name, case, has_infix_dots: false, is_in_code: false, repeated: 0 }
    }

    pub fn all(mut self) -> Result<Vec<Sexp>, Diagnostic> {
        let mut all = vec![];
        while self.next_class()?.is_some() {
            all.push(self.sexp()?);
        }
        Ok(all)
    }

    /// The only S-expression of the text. It is an error if there are more.
    pub fn one(mut self) -> Result<Sexp, Diagnostic> {
        let sexp = self.sexp()?;
        self.next_class()?;
        self.tokens.require_end().map(|()| sexp)
    }

    /// Obeys directives, passes over data that `#;` comments out, and gives the next token's class.
    fn next_class(&mut self) -> Result<Option<TokenKind>, Diagnostic> {
        while self.tokens.class() == Some(TokenKind::Punctuation) {
            if let Some(case) = case_directive(self.tokens.raw()) {
                self.case = case;
                self.tokens.advance();
            } else if self.tokens.raw() == "#;" {
                self.after_mark()?;
            } else {
                break;
            }
        }
        Ok(self.tokens.class())
    }

    fn sexp(&mut self) -> Result<Sexp, Diagnostic> {
        let class = self.next_class()?;
        let Parser { tokens, atom, name, case, is_in_code, .. } = self;
        let item = match class {
            Some(TokenKind::Open) => return self.list(),
            // Racket allows this name, but in code it is surely a quotation pasted from a document.
            Some(TokenKind::Word) if *is_in_code && has_curly_quote(tokens.raw()) => {
                Err(Diagnostic::invalid(CURLY_QUOTE_MISTAKE))
            }
            Some(TokenKind::Word | TokenKind::Keyword) => name(tokens.raw(), *case).map(Item::Word),
            Some(class @ (TokenKind::Number | TokenKind::Literal)) => {
                atom(tokens.raw(), class).map(Item::Atom)
            }
            Some(TokenKind::Punctuation) if tokens.raw() != "." => return self.marked(),
            Some(TokenKind::Close) => {
                let message =
                    format!("expected an expression, but this `{}` closes nothing", tokens.raw());
                return Err(tokens.unbalanced(tokens.error(tokens.span(), message)));
            }
            _ => return Err(tokens.expected("an expression")),
        };
        let item = item.map_err(|error| tokens.here(error))?;
        Ok(Sexp::written(tokens.advance(), item))
    }

    /// Takes a prefix such as `'` or `#;`, and reads the S-expression that it applies to.
    fn after_mark(&mut self) -> Result<Sexp, Diagnostic> {
        self.tokens.descend()?;
        let was_in_code = self.is_in_code;
        self.is_in_code &= !matches!(self.tokens.raw(), "'" | "`" | "#;");
        self.tokens.advance();
        let sexp = self.sexp()?;
        self.is_in_code = was_in_code;
        self.tokens.ascend();
        Ok(sexp)
    }

    fn marked(&mut self) -> Result<Sexp, Diagnostic> {
        let keyword = match &*self.tokens.raw().to_ascii_lowercase() {
            "#ci" => return self.in_case(LetterCase::Folded),
            "#cs" => return self.in_case(LetterCase::Kept),
            "#" => Symbol::new("#\"…\" of byte strings"),
            // A mark that abbreviates nothing, such as Racket's `#&`, is its own keyword.
            mark => {
                Symbol::new(ABBREVIATIONS.iter().find(|it| it.0 == mark).map_or(mark, |it| it.1))
            }
        };
        let mark = Sexp::written(self.tokens.span(), Item::Word(keyword));
        let marked = self.after_mark()?;
        Ok(Sexp::written(mark.span.to(marked.span), Item::List([mark, marked].into(), None)))
    }

    fn in_case(&mut self, case: LetterCase) -> Result<Sexp, Diagnostic> {
        let outer = std::mem::replace(&mut self.case, case);
        let sexp = self.after_mark();
        self.case = outer;
        sexp
    }

    fn list(&mut self) -> Result<Sexp, Diagnostic> {
        let is_vector = self.tokens.raw().starts_with('#');
        let length = self.tokens.raw().trim_matches(|c: char| !c.is_ascii_digit());
        let length = (!length.is_empty()).then(|| length.parse().unwrap_or(usize::MAX));
        let (open, close) = match self.tokens.raw().chars().last() {
            Some('[') => ("[", "]"),
            Some('{') => ("{", "}"),
            _ => ("(", ")"),
        };
        self.tokens.descend()?;
        let start = self.tokens.advance();
        let (was_in_code, repeated_before) = (self.is_in_code, self.repeated);
        self.is_in_code &= !is_vector && !matches!(self.tokens.raw(), "quote" | "quasiquote");
        let (mut items, mut tail) = (vec![], None);
        let mut may_have_dot = !is_vector;
        loop {
            match self.next_class()? {
                None => {
                    let message = format!("this `{open}` is never closed: expected `{close}`");
                    return Err(self.tokens.unbalanced(self.tokens.unfinished(start, message)));
                }
                Some(TokenKind::Close) => break,
                Some(_) if tail.is_some() => break,
                Some(TokenKind::Punctuation)
                    if !items.is_empty() && may_have_dot && self.tokens.take(".") =>
                {
                    may_have_dot = false;
                    let after_dot = self.sexp()?;
                    self.next_class()?;
                    if self.has_infix_dots && self.tokens.take(".") {
                        items.insert(0, after_dot);
                        items.push(self.sexp()?);
                    } else {
                        tail = Some(after_dot);
                    }
                }
                Some(_) => items.push(self.sexp()?),
            }
        }
        let tokens = &mut self.tokens;
        if let Err(error) = tokens.require(close) {
            let help = format!("the `{open}` on line {} is still open", tokens.line_of(start));
            let is_other_bracket = tokens.class() == Some(TokenKind::Close);
            let error =
                if is_other_bracket { error.suspecting(start.range(), help) } else { error };
            return Err(tokens.unbalanced(error));
        }
        tokens.ascend();
        let span = tokens.since(start);
        self.is_in_code = was_in_code;
        if let Some(length) = length {
            self.fill(&mut items, length, span, self.repeated - repeated_before)?;
        }
        let item = match tail {
            _ if is_vector => Item::Vector(items.into()),
            Some(Sexp { item: Item::List(more, tail), .. }) => {
                items.extend_from_slice(&more);
                Item::List(items.into(), tail)
            }
            tail => Item::List(items.into(), tail.map(Rc::new)),
        };
        Ok(Sexp::written(span, item))
    }

    /// Brings a vector to its stated length with copies of its last item, or else with zeros.
    fn fill(
        &mut self,
        items: &mut Vec<Sexp>,
        length: usize,
        span: Span,
        repeated_inside: usize,
    ) -> Result<(), Diagnostic> {
        const MOST_REPEATED: usize = 100_000;
        let Some(copies) = length.checked_sub(items.len()) else {
            return Err(self
                .tokens
                .error(span, format!("this vector has more items than {length}")));
        };
        // Copies of copies multiply, so a short text could otherwise fill all memory.
        let size = items.last().map_or(1, |last| last.span.range().len()) + repeated_inside;
        self.repeated = self.repeated.saturating_add(copies.saturating_mul(size));
        if self.repeated > MOST_REPEATED {
            let message = "the lengths of vectors can repeat at most 100,000 bytes of a file";
            return Err(self.tokens.error(span, message).help("make-vector makes longer ones"));
        }
        let zero = || Sexp::written(span, Item::Atom(Datum::integer(0)));
        items.resize(length, items.last().cloned().unwrap_or_else(zero));
        Ok(())
    }
}

/// Whether a word has a curly quote that is neither between bars nor an apostrophe, as in `don’t`.
fn has_curly_quote(word: &str) -> bool {
    let is_quote = |(at, c)| CURLY_QUOTES.contains(&c) && (at == 0 || c != '’');
    !word.is_ascii() && !word.contains(['|', '\\']) && word.char_indices().any(is_quote)
}
