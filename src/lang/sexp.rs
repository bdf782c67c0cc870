//! Bracketed text, as Bindex and Scheme write it.

use super::token::{Class, Tokens};
use crate::syntax::{Datum, Diagnostic, Name, Span, Symbol, Template};

#[derive(Clone)]
pub struct Sexp {
    pub span: Span,
    pub item: Item,
    /// Present if a macro has made it. Its span is then that of the use.
    pub template: Option<Template>,
}

#[derive(Clone)]
pub enum Item {
    Word(Symbol),
    Atom(Datum),
    /// The items, and what follows the dot if there is one.
    List(Vec<Sexp>, Option<Box<Sexp>>),
    Vector(Vec<Sexp>),
}

impl Sexp {
    fn written(span: Span, item: Item) -> Sexp {
        Sexp { span, item, template: None }
    }

    pub fn name(&self) -> Option<Name> {
        match self.item {
            Item::Word(symbol) => {
                Some(Name { symbol, span: self.template.map_or(self.span, |it| it.span) })
            }
            _ => None,
        }
    }

    /// The text of a word, or nothing.
    pub fn word(&self) -> &'static str {
        self.name().map_or("", |name| name.symbol.as_str())
    }

    pub fn list(&self) -> Option<&[Sexp]> {
        match &self.item {
            Item::List(items, None) => Some(items),
            _ => None,
        }
    }

    /// The word that a list starts with, or nothing.
    pub fn head(&self) -> &'static str {
        self.list().and_then(<[Sexp]>::first).map_or("", Sexp::word)
    }
}

/// Turns the text of a number or another literal into its value.
pub type AtomReader<'a> = &'a dyn Fn(&str, Class) -> Result<Datum, Diagnostic>;

pub fn read_all(mut tokens: Tokens, atom: AtomReader) -> Result<Vec<Sexp>, Diagnostic> {
    let mut all = vec![];
    while skip_commented(&mut tokens, atom)?.is_some() {
        all.push(read(&mut tokens, atom)?);
    }
    Ok(all)
}

pub fn read_one(mut tokens: Tokens, atom: AtomReader) -> Result<Sexp, Diagnostic> {
    let sexp = read(&mut tokens, atom)?;
    tokens.require_end().map(|()| sexp)
}

/// Passes over data that `#;` comments out, and gives the class of the next token.
fn skip_commented(tokens: &mut Tokens, atom: AtomReader) -> Result<Option<Class>, Diagnostic> {
    while tokens.class() == Some(Class::Punctuation) && tokens.take("#;") {
        tokens.descend()?;
        read(tokens, atom)?;
        tokens.ascend();
    }
    Ok(tokens.class())
}

fn read(tokens: &mut Tokens, atom: AtomReader) -> Result<Sexp, Diagnostic> {
    let class = skip_commented(tokens, atom)?;
    let start = tokens.span();
    let item = match class {
        Some(Class::Open) => return read_list(tokens, atom),
        Some(Class::Word) => Item::Word(word(&tokens.text(), atom)),
        Some(Class::Keyword) => Item::Word(Symbol::new(&tokens.text())),
        Some(class @ (Class::Number | Class::Literal)) => {
            Item::Atom(atom(tokens.raw(), class).map_err(|error| tokens.here(error))?)
        }
        Some(Class::Punctuation) if tokens.raw() != "." => return read_quoted(tokens, atom),
        Some(Class::Close) => {
            let message =
                format!("expected an expression, but this `{}` closes nothing", tokens.raw());
            return Err(tokens.unbalanced(tokens.error(start, message)));
        }
        _ => return Err(tokens.expected("an expression")),
    };
    Ok(Sexp::written(tokens.advance(), item))
}

/// What a backslash between bars means is for the language to say.
fn word(text: &str, atom: AtomReader) -> Symbol {
    let Some(inside) = text.strip_prefix('|').and_then(|text| text.strip_suffix('|')) else {
        return Symbol::new(text);
    };
    match atom(text, Class::Word) {
        Ok(Datum::Symbol(symbol)) => symbol,
        _ => Symbol::new(inside),
    }
}

fn read_quoted(tokens: &mut Tokens, atom: AtomReader) -> Result<Sexp, Diagnostic> {
    let keyword = match tokens.raw() {
        "'" => "quote",
        "`" => "quasiquote",
        "," => "unquote",
        ",@" => "unquote-splicing",
        // Another mark, such as Racket's `#'`, is its own keyword.
        other => other,
    };
    let item = Item::Word(Symbol::new(keyword));
    tokens.descend()?;
    let mark = Sexp::written(tokens.advance(), item);
    let quoted = read(tokens, atom)?;
    tokens.ascend();
    Ok(Sexp::written(mark.span.to(quoted.span), Item::List(vec![mark, quoted], None)))
}

fn read_list(tokens: &mut Tokens, atom: AtomReader) -> Result<Sexp, Diagnostic> {
    let is_vector = tokens.raw().starts_with('#');
    let (open, close) = match tokens.raw().trim_start_matches('#') {
        "[" => ("[", "]"),
        "{" => ("{", "}"),
        _ => ("(", ")"),
    };
    tokens.descend()?;
    let start = tokens.advance();
    let (mut items, mut tail) = (vec![], None);
    loop {
        match skip_commented(tokens, atom)? {
            None => {
                let message = format!("this `{open}` is never closed: expected `{close}`");
                return Err(tokens.unbalanced(tokens.unfinished(start, message)));
            }
            Some(Class::Close) => break,
            Some(_) if tail.is_some() => break,
            Some(Class::Punctuation) if !items.is_empty() && !is_vector && tokens.take(".") => {
                tail = Some(read(tokens, atom)?);
            }
            Some(_) => items.push(read(tokens, atom)?),
        }
    }
    if let Err(error) = tokens.require(close) {
        let help = format!("the `{open}` on line {} is still open", tokens.line_of(start));
        let is_other_bracket = tokens.class() == Some(Class::Close);
        let error = if is_other_bracket { error.suspecting(start.range(), help) } else { error };
        return Err(tokens.unbalanced(error));
    }
    tokens.ascend();
    let item = match tail {
        _ if is_vector => Item::Vector(items),
        Some(Sexp { item: Item::List(more, tail), .. }) => {
            items.extend(more);
            Item::List(items, tail)
        }
        tail => Item::List(items, tail.map(Box::new)),
    };
    Ok(Sexp::written(tokens.since(start), item))
}
