//! Scheme text → S-expressions.

use super::dialect::Writing;
use super::{escapes, numerals, tokens, write};
use crate::lang::sexp::{ABBREVIATIONS, Item, Parser, Sexp, case_directive};
use crate::lang::token::{Class, Tokens, normalized};
use crate::syntax::{Datum, Diagnostic, FileId, LetterCase, SourceFile, Symbol, Tree};

type Read<T> = Result<T, Diagnostic>;

/// Every form of a file. `case` is the letter case in force at its start.
pub fn all(writing: Writing, case: LetterCase, tree: &Tree, file: FileId) -> Read<Vec<Sexp>> {
    parse(writing, case, tree, file, |parser| parser.all())
}

/// The only form of a file. It is an error if there are more.
pub fn one(writing: Writing, case: LetterCase, tree: &Tree, file: FileId) -> Read<Sexp> {
    parse(writing, case, tree, file, |parser| parser.one())
}

fn parse<T>(
    writing: Writing,
    case: LetterCase,
    tree: &Tree,
    file: FileId,
    read: fn(Parser) -> Read<T>,
) -> Read<T> {
    read(Parser {
        tokens: Tokens::new(tree, file, tokens::split)?,
        atom: &|token, class| atom(writing, token, class),
        name: &|word, case| Ok(name(writing, case, word)),
        case,
    })
}

/// The letter case in force after a text, if `case` is in force before it.
pub fn case_at_end(text: &str, case: LetterCase) -> LetterCase {
    let tokens = if text.contains("fold-case") { tokens::split(text) } else { vec![] };
    tokens.into_iter().rev().find_map(|token| case_directive(&text[token.range])).unwrap_or(case)
}

fn name(writing: Writing, case: LetterCase, word: &str) -> Symbol {
    match word.strip_prefix('|').and_then(|word| word.strip_suffix('|')) {
        Some(inside) if writing == Writing::Mit => Symbol::new(&escapes::unescape(inside, writing)),
        Some(inside) => Symbol::new(inside),
        None => case.symbol(&normalized(word)),
    }
}

/// The value of a number, a boolean, a character or a string.
fn atom(writing: Writing, token: &str, class: Class) -> Result<Datum, Diagnostic> {
    if class == Class::Number {
        let number = numerals::parse(&normalized(token), 10, writing.is_teaching())?;
        return number
            .map(Datum::Number)
            .ok_or_else(|| Diagnostic::invalid("this is not a number"));
    }
    if let Some(name) = token.strip_prefix("#\\") {
        let unknown = || Diagnostic::invalid("expected a character, as in #\\a or #\\space");
        return escapes::named_character(name).map(Datum::Char).ok_or_else(unknown);
    }
    Ok(match token {
        "#t" | "#T" | "#true" => Datum::Bool(true),
        "#f" | "#F" | "#false" => Datum::Bool(false),
        _ if token.starts_with('#') => Datum::Void,
        _ => Datum::Text(escapes::unescape(&token[1..token.len() - 1], writing).into()),
    })
}

/// What a quotation of `form` gives. Fails if a part is in a notation that stepex lacks.
pub fn datum(tree: &Tree, form: &Sexp) -> Read<Datum> {
    let data = |items: &[Sexp]| items.iter().map(|item| datum(tree, item)).collect::<Read<_>>();
    Ok(match &form.item {
        Item::Word(symbol) => {
            // Only the text tells the mark `#&` from the symbol `|#&|`.
            let written = tree.sources.text(form.template.map_or(form.span, |it| it.span));
            let is_mark = written.starts_with('#')
                && !written.starts_with("#:")
                && !written.starts_with("#%");
            if is_mark || numerals::is_complex(written) {
                let lacking = Diagnostic::unsupported(&format!("the notation {symbol}"));
                return Err(lacking.at(&tree.sources, form.span));
            }
            // A macro's alias is an uninterned twin of its name, and quotation strips the renaming.
            Datum::Symbol(Symbol::new(symbol.as_str()))
        }
        Item::Atom(atom) => atom.clone(),
        Item::Vector(items) => Datum::Vector(data(items)?),
        Item::List(items, None) => Datum::List(data(items)?, None),
        Item::List(items, Some(tail)) => Datum::List(data(items)?, Some(datum(tree, tail)?.into())),
    })
}

pub struct FirstDatum {
    /// Absent if the text has only space and comments.
    pub datum: Option<Datum>,
    /// In characters, up to its end.
    pub length: usize,
}

/// The time that this takes does not depend on how much text follows the datum.
pub fn first_datum(writing: Writing, case: LetterCase, text: &[char]) -> Read<FirstDatum> {
    let mut window = 256;
    let source = loop {
        let mut start = String::from_iter(text.iter().take(window));
        let is_all = window >= text.len();
        match end_of_datum(&start) {
            // A token at the edge of the window may go on beyond it.
            Some(end) if end < start.len() || is_all => break start.drain(..end).collect(),
            _ if is_all => break start,
            _ => window *= 2,
        }
    };
    let length = source.chars().count();
    let mut tree = Tree::default();
    let file = tree.sources.add(SourceFile::new("input", source));
    let datum = all(writing, case, &tree, file)?.pop().map(|form| datum(&tree, &form));
    Ok(FirstDatum { datum: datum.transpose()?, length })
}

/// The byte after the first datum, or after the first token that is surely a mistake.
fn end_of_datum(text: &str) -> Option<usize> {
    let mut depth = 0;
    let mut data_needed = 1;
    for token in tokens::split(text) {
        match token.class {
            Class::Open => depth += 1,
            Class::Close if depth > 0 => depth -= 1,
            Class::Close | Class::Broken(..) => return Some(token.range.end),
            Class::Punctuation if depth == 0 && &text[token.range.clone()] == "#;" => {
                data_needed += 1
            }
            _ => {}
        }
        if depth == 0 && !matches!(token.class, Class::Punctuation | Class::Comment) {
            data_needed -= 1;
            if data_needed == 0 {
                return Some(token.range.end);
            }
        }
    }
    None
}

/// A form on one line, cut with `…` after about `limit` bytes. `name_of` says how to show a word.
pub fn text_of(
    form: &Sexp,
    writing: Writing,
    limit: usize,
    name_of: &dyn Fn(Symbol) -> Symbol,
) -> String {
    let mut writer = Writer { name_of, writing, limit, text: String::new() };
    writer.write(form);
    if writer.text.len() > limit { writer.text + "…" } else { writer.text }
}

struct Writer<'a> {
    name_of: &'a dyn Fn(Symbol) -> Symbol,
    writing: Writing,
    limit: usize,
    text: String,
}

impl Writer<'_> {
    fn write(&mut self, form: &Sexp) {
        let atom = |datum: &Datum| write::datum_atom(self.writing, LetterCase::Kept, datum);
        match &form.item {
            _ if self.text.len() > self.limit => {}
            Item::Word(word) => self.text += &atom(&Datum::Symbol((self.name_of)(*word))),
            Item::Atom(datum) => self.text += &atom(datum),
            Item::List(items, None)
                if let [keyword, inner] = &items[..]
                    && let Some((mark, _)) =
                        ABBREVIATIONS.iter().find(|it| it.1 == keyword.word()) =>
            {
                self.text += mark;
                self.write(inner);
            }
            Item::List(items, tail) => self.bracketed("(", items, tail.as_deref()),
            Item::Vector(items) => self.bracketed("#(", items, None),
        }
    }

    fn bracketed(&mut self, open: &str, items: &[Sexp], tail: Option<&Sexp>) {
        self.text += open;
        let spaced =
            items.iter().enumerate().map(|(index, item)| (if index == 0 { "" } else { " " }, item));
        for (before, item) in spaced.chain(tail.map(|tail| (" . ", tail))) {
            if self.text.len() > self.limit {
                return;
            }
            self.text += before;
            self.write(item);
        }
        if self.text.len() <= self.limit {
            self.text.push(')');
        }
    }
}
