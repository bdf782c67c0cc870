//! Scheme text → S-expressions, and S-expressions → data or text.
//!
//! A notation that stepex lacks is read as a list that starts with its mark, so `#&1` is a list of
//! the word `#&` and 1. That leaves the rest of the file readable, and `datum` refuses it by name.

use super::dialect::Writing;
use super::regexp::Regexp;
use super::{escapes, numerals, pictures, tokens};
use crate::lang::sexp::{Item, Parser, Sexp, case_directive};
use crate::lang::token::{CURLY_QUOTE_MISTAKE, TokenKind, normalized};
use crate::lang::token_stream::Tokens;
use crate::syntax::{
    Datum, Diagnostic, FileId, LetterCase, Problem, Singleton, SourceFile, Symbol, Tree,
};

type Read<T> = Result<T, Diagnostic>;

/// Every form of a file. `case` is the letter case in force at its start.
pub fn all(writing: Writing, case: LetterCase, tree: &Tree, file: FileId) -> Read<Vec<Sexp>> {
    parse(writing, case, tree, file, |mut parser| {
        parser.is_in_code = true;
        parser.all()
    })
}

/// The only form of a file. It is an error if there are more.
pub fn one(writing: Writing, case: LetterCase, tree: &Tree, file: FileId) -> Read<Sexp> {
    parse(writing, case, tree, file, |mut parser| {
        parser.is_in_code = true;
        parser.one()
    })
}

fn parse<T>(
    writing: Writing,
    case: LetterCase,
    tree: &Tree,
    file: FileId,
    read: fn(Parser) -> Read<T>,
) -> Read<T> {
    let writing = tokens::lexical_syntax(writing, &tree.sources.file(file).text);
    let split = |writing| Tokens::new(tree, file, tokens::splitter(writing));
    // To Racket, `“a"` is a name and an unclosed string. MIT Scheme's tokens show the real mistake.
    let tokens = split(writing).map_err(|error| {
        split(Writing::Mit).err().filter(|it| it.message == CURLY_QUOTE_MISTAKE).unwrap_or(error)
    })?;
    let atom = |token: &str, class| match token.starts_with(tokens::PICTURE) {
        true => pictures::literal(tree, file, token),
        false => atom(writing, token, class),
    };
    let name = |word: &str, case| escapes::symbol(word, writing, case);
    let mut parser = Parser::new(tokens, &atom);
    parser.name = &name;
    parser.case = case;
    parser.has_infix_dots = matches!(writing, Writing::Racket | Writing::R5rs);
    read(parser)
}

/// The letter case in force after a text, if `case` is in force before it.
pub fn case_at_end(text: &str, case: LetterCase) -> LetterCase {
    if !text.contains("fold-case") {
        return case;
    }
    let tokens = tokens::split(tokens::lexical_syntax(Writing::Mit, text), text);
    tokens.into_iter().rev().find_map(|token| case_directive(&text[token.range])).unwrap_or(case)
}

/// The value of a number, a boolean, a character, a string or a regular expression.
pub(super) fn atom(writing: Writing, token: &str, class: TokenKind) -> Read<Datum> {
    if class == TokenKind::Number {
        let number = numerals::parse(writing, &normalized(token), 10)?;
        let valueless = || Diagnostic::invalid("this is not a number");
        return number.map(Datum::Number).ok_or_else(valueless);
    } else if let Some(name) = token.strip_prefix("#\\") {
        let unknown = || Diagnostic::invalid("expected a character, as in #\\a or #\\space");
        return escapes::named_character(name, writing).map(Datum::Char).ok_or_else(unknown);
    } else if let Some(string) = token.strip_prefix("#rx").or(token.strip_prefix("#px")) {
        let text = escapes::unescape(&string[1..string.len() - 1], Writing::Racket)?;
        let is_perls = token.starts_with("#px");
        // What stepex lacks in a pattern is refused only if the pattern is used.
        return match Regexp::new(&text, is_perls) {
            Err(error) if error.problem != Problem::Unsupported => {
                Err(Diagnostic::invalid(format!("malformed regular expression: {}", error.message)))
            }
            _ => Ok(Datum::Singleton(Singleton::Regexp { text: Symbol::new(&text), is_perls })),
        };
    } else if let Some(here_string) = token.strip_prefix("#<<") {
        let mut lines = here_string.split('\n').map(|line| line.trim_end_matches('\r'));
        let terminator = lines.next();
        let lines: Vec<_> = lines.take_while(|&line| Some(line) != terminator).collect();
        return Ok(Datum::Text(lines.join("\n").into()));
    }
    Ok(match token.as_bytes() {
        [b'#', b't' | b'T', ..] => Datum::Bool(true),
        [b'#', b'f' | b'F', ..] => Datum::Bool(false),
        [b'#', ..] => Datum::Void,
        _ => Datum::Text(escapes::unescape(&token[1..token.len() - 1], writing)?.into()),
    })
}

/// The datum that quoting `form` gives. Fails if a part is in a notation that stepex lacks.
pub fn datum(tree: &Tree, form: &Sexp) -> Read<Datum> {
    let data = |items: &[Sexp]| items.iter().map(|item| datum(tree, item)).collect::<Read<_>>();
    Ok(match &form.item {
        Item::Word(symbol) => {
            // Only the text tells the mark `#&` from the symbol `|#&|`.
            let written = tree.sources.text(form.template.map_or(form.span, |it| it.span));
            if let Some(refusal) = pictures::refusal(written) {
                return Err(refusal.at(&tree.sources, form.span));
            }
            let is_mark = written.starts_with('#') && !written.starts_with("#%");
            if is_mark || numerals::is_complex(written) {
                let lacking = Diagnostic::unsupported(&format!("the notation {symbol}"));
                return Err(lacking.at(&tree.sources, form.span));
            }
            // Quotation strips a macro's marks from a name, and leaves the ordinary symbol.
            Datum::Symbol(Symbol::new(symbol.as_str()))
        }
        Item::Atom(atom) => atom.clone(),
        Item::Vector(items) => Datum::Vector(data(items)?),
        Item::List(items, None) => Datum::List(data(items)?, None),
        Item::List(items, Some(tail)) => Datum::List(data(items)?, Some(datum(tree, tail)?.into())),
    })
}

pub struct FirstDatum {
    /// `None` if the text has only space and comments.
    pub datum: Option<Datum>,
    /// The number of characters from the start of the text to the end of the datum.
    pub length: usize,
}

/// Reads the first datum of `text`, in a time that does not depend on how much text follows.
pub fn first_datum(writing: Writing, case: LetterCase, text: &[char]) -> Read<FirstDatum> {
    let mut window = 256;
    let source: String = loop {
        let mut start = String::from_iter(text.iter().take(window));
        let is_all = window >= text.len();
        match end_of_datum(writing, &start) {
            // A token at the edge of the window may go on beyond it.
            Some(end) if end < start.len() || is_all => break start.drain(..end).collect(),
            _ if is_all => break start,
            _ => window *= 2,
        }
    };
    if tokens::header(&source).is_some() {
        return Err(Diagnostic::invalid("only a file can name its language"));
    }
    let length = source.chars().count();
    let mut tree = Tree::default();
    let file = tree.sources.add(SourceFile::new("input", source));
    let form = parse(writing, case, &tree, file, |parser| parser.all())?.pop();
    let datum = form.map(|form| datum(&tree, &form));
    Ok(FirstDatum { datum: datum.transpose()?, length })
}

/// The byte after the first datum, or after the first token that is surely a mistake.
fn end_of_datum(writing: Writing, text: &str) -> Option<usize> {
    let mut depth = 0;
    let mut data_needed = 1;
    for token in tokens::split(writing, text) {
        match token.class {
            TokenKind::Open => depth += 1,
            TokenKind::Close if depth > 0 => depth -= 1,
            TokenKind::Close | TokenKind::Broken(..) => return Some(token.range.end),
            TokenKind::Punctuation if depth == 0 && &text[token.range.clone()] == "#;" => {
                data_needed += 1
            }
            _ => {}
        }
        if depth == 0 && !matches!(token.class, TokenKind::Punctuation | TokenKind::Comment) {
            data_needed -= 1;
            if data_needed == 0 {
                return Some(token.range.end);
            }
        }
    }
    None
}
