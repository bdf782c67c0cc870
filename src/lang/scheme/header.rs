//! The header with which a file names its language: `#lang racket`, its older spelling `#!racket`,
//! or the lines that DrRacket writes for a teaching language.
//!
//!     #reader(lib "htdp-beginner-reader.ss" "lang")
//!     ((modname a) (read-case-sensitive #t) (teachpacks ((lib "image.rkt" "teachpack" "2htdp"))))

use std::rc::Rc;

use super::dialect::{DIALECTS, Dialect, Writing};
use super::{sexps, tokens};
use crate::lang::sexp::{Item, Sexp};
use crate::syntax::{Datum, Diagnostic, LetterCase, SourceFile, Tree, text};

pub struct Header {
    pub dialect: &'static Dialect,
    /// The names of libraries, such as `2htdp/image`.
    pub teachpacks: Vec<String>,
    /// The letter case in force at the start of the file.
    pub case: LetterCase,
}

/// A file's header, if it has one. Fails if that is malformed, or names a language that stepex lacks.
pub fn of(file: &Rc<SourceFile>) -> Result<Option<Header>, Diagnostic> {
    let Some(range) = tokens::header(&file.text) else { return Ok(None) };
    parse(&file.text[range.clone()]).map(Some).map_err(|error| error.within(file, range))
}

/// The dialect that a text asks for, if it has a header that stepex can obey.
pub fn dialect_of(text: &str) -> Option<&'static Dialect> {
    parse(&text[tokens::header(text)?]).ok().map(|header| header.dialect)
}

fn parse(header: &str) -> Result<Header, Diagnostic> {
    let named = |name: Option<&str>| {
        let dialect =
            DIALECTS.iter().find(|it| name.is_some_and(|name| it.headers.contains(&name)));
        dialect.ok_or_else(|| Diagnostic::unsupported(&text::one_line(header, 60)))
    };
    let Some(operands) = header.strip_prefix("#reader") else {
        // The language may have a version, as in `#lang planet neil/sicp:1:17`.
        let language = header.trim_start_matches("#!").split_whitespace().last();
        let language = language.and_then(|it| it.split(':').next());
        let dialect = named(language)?;
        return Ok(Header { dialect, teachpacks: vec![], case: dialect.case });
    };
    let dialect = named(operands.split(['"', '.']).nth(1))?;
    let mut tree = Tree::default();
    let file = tree.sources.add(SourceFile::new("header", operands));
    let forms = sexps::all(Writing::Racket, LetterCase::Kept, &tree, file).unwrap_or_default();
    let Some(settings) = forms.get(1).and_then(Sexp::list) else {
        return Err(Diagnostic::invalid(
            "DrRacket's header is damaged: expected a list of settings",
        )
        .help(format!("`#lang {}` can stand in its place", dialect.headers[0])));
    };
    let setting = |name| settings.iter().find(|it| it.head() == name)?.list()?.get(1);
    let teachpacks = setting("teachpacks").and_then(Sexp::list).unwrap_or_default();
    let teachpacks = teachpacks.iter().map(|it| library_name(it.list().unwrap_or_default()));
    // Only DrRacket's own window obeys `htdp-settings`: `racket FILE` prints as the level does.
    let case = match setting("read-case-sensitive").map(|it| &it.item) {
        Some(Item::Atom(Datum::Bool(false))) => LetterCase::Folded,
        _ => LetterCase::Kept,
    };
    Ok(Header { dialect, teachpacks: teachpacks.collect(), case })
}

/// `2htdp/image`, for the parts of `(lib "image.rkt" "teachpack" "2htdp")`.
pub fn library_name(parts: &[Sexp]) -> String {
    let mut strings = parts.iter().filter_map(|part| match &part.item {
        Item::Atom(Datum::Text(text)) => Some(&**text),
        _ => None,
    });
    let file = strings.next().map(|file| file.trim_end_matches(".rkt").trim_end_matches(".ss"));
    strings.filter(|&folder| folder != "teachpack").chain(file).collect::<Vec<_>>().join("/")
}
