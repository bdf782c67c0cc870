//! The header with which a file names its language: `#lang racket`, its older spelling `#!racket`,
//! or the lines that DrRacket writes for a teaching language.
//!
//!     #reader(lib "htdp-beginner-reader.ss" "lang")
//!     ((modname a) (read-case-sensitive #t) (teachpacks ((lib "image.rkt" "teachpack" "2htdp"))))

use std::rc::Rc;

use super::dialect::{DIALECTS, Dialect, Writing};
pub use super::tokens::header as range_in;
use super::{sexps, tokens};
use crate::lang::sexp::{Item, Sexp};
use crate::syntax::{Datum, Diagnostic, LetterCase, SourceFile, Tree, text};

pub struct Header {
    pub dialect: &'static Dialect,
    /// The names of libraries, such as `2htdp/image`.
    pub teachpacks: Vec<String>,
    /// The letter case in force at the start of the file.
    pub case: LetterCase,
    pub settings: PrintSettings,
}

/// How a teaching language prints results. DrRacket's language dialog offers these choices.
#[derive(Clone, Copy)]
pub struct PrintSettings {
    pub style: OutputStyle,
    /// Whether a ratio prints as `5/4` and not as `1.25`.
    pub keeps_fractions: bool,
    pub shows_sharing: bool,
    /// Whether to print `true`, `false` and `empty` for `#true`, `#false` and `'()`.
    pub names_constants: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OutputStyle {
    Constructor,
    Quasiquote,
    Write,
}

impl PrintSettings {
    pub const USUAL: PrintSettings = PrintSettings {
        style: OutputStyle::Constructor,
        keeps_fractions: false,
        shows_sharing: false,
        names_constants: false,
    };

    /// Reads the header's `htdp-settings` vector, which is shorter in older releases of DrRacket.
    fn of(fields: &[Sexp]) -> PrintSettings {
        let word = |index| fields.get(index).map_or("", |it: &Sexp| it.word());
        let is_on = |index| fields.get(index).and_then(boolean) == Some(true);
        PrintSettings {
            style: match word(1) {
                "quasiquote" => OutputStyle::Quasiquote,
                "write" | "trad-write" => OutputStyle::Write,
                _ => OutputStyle::Constructor,
            },
            keeps_fractions: word(2).starts_with("mixed-fraction"),
            shows_sharing: is_on(3),
            names_constants: is_on(8),
        }
    }
}

fn boolean(form: &Sexp) -> Option<bool> {
    if let Item::Atom(Datum::Bool(truth)) = form.item { Some(truth) } else { None }
}

/// A file's header, if any. Fails if it is malformed or names a language that stepex lacks.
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
        let shows_sharing = language == Some("htdp/asl");
        let settings = PrintSettings { shows_sharing, ..PrintSettings::USUAL };
        return Ok(Header { dialect, teachpacks: vec![], case: dialect.case, settings });
    };
    let dialect = named(operands.split(['"', '.']).nth(1))?;
    let mut tree = Tree::default();
    let file = tree.sources.add(SourceFile::new("header", operands));
    let forms = sexps::all(Writing::Racket, LetterCase::Kept, &tree, file).unwrap_or_default();
    let Some(settings) = forms.get(1).and_then(Sexp::list) else {
        let message = "DrRacket's header is damaged: expected a list of settings";
        let help = format!("`#lang {}` can stand in its place", dialect.headers[0]);
        return Err(Diagnostic::invalid(message).help(help));
    };
    let setting = |name| settings.iter().find(|it| it.head() == name)?.list()?.get(1);
    let teachpacks = setting("teachpacks").and_then(Sexp::list).unwrap_or_default();
    let teachpacks = teachpacks.iter().map(|it| library_name(it.list().unwrap_or_default()));
    let case = match setting("read-case-sensitive").and_then(boolean) {
        Some(false) => LetterCase::Folded,
        _ => LetterCase::Kept,
    };
    let settings = match setting("htdp-settings").map(|it| &it.item) {
        Some(Item::Vector(fields)) => PrintSettings::of(fields),
        _ => PrintSettings::USUAL,
    };
    Ok(Header { dialect, teachpacks: teachpacks.collect(), case, settings })
}

/// The library that a `lib` path names: `2htdp/image` for `(lib "image.rkt" "teachpack" "2htdp")`.
pub fn library_name(parts: &[Sexp]) -> String {
    let mut strings = parts.iter().filter_map(|part| match &part.item {
        Item::Atom(Datum::Text(text)) => Some(&**text),
        _ => None,
    });
    let file = strings.next().map(|file| file.trim_end_matches(".rkt").trim_end_matches(".ss"));
    strings.filter(|&folder| folder != "teachpack").chain(file).collect::<Vec<_>>().join("/")
}
