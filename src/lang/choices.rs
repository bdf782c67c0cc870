//! The languages and dialects that a user can choose, for a new program or with `lang`.

use super::scheme::{self, MIT};
use super::{Language, bindex, eopl, hofl, ml, sml};
use crate::syntax::{Diagnostic, text};

pub struct Choice {
    /// The word for this choice in the commands `lang` and `new`.
    pub word: &'static str,
    pub title: &'static str,
    pub language: &'static dyn Language,
    /// What follows `#lang`, for a dialect that a file asks for by that line.
    header: Option<&'static str>,
    pub extension: &'static str,
}

const fn plain(
    word: &'static str,
    title: &'static str,
    language: &'static dyn Language,
    extension: &'static str,
) -> Choice {
    Choice { word, title, language, header: None, extension }
}

const fn dialect(word: &'static str, title: &'static str, header: &'static str) -> Choice {
    Choice { word, title, language: &MIT, header: Some(header), extension: "rkt" }
}

pub const CHOICES: &[Choice] = &[
    plain("scheme", "Scheme", &MIT, "scm"),
    dialect("racket", "Racket", "racket"),
    dialect("bsl", "Beginning Student", "htdp/bsl"),
    dialect("bsl+", "Beginning Student with List Abbreviations", "htdp/bsl+"),
    dialect("isl", "Intermediate Student", "htdp/isl"),
    dialect("isl+", "Intermediate Student with lambda", "htdp/isl+"),
    dialect("asl", "Advanced Student", "htdp/asl"),
    dialect("sicp", "#lang sicp", "sicp"),
    dialect("r5rs", "R5RS", "r5rs"),
    dialect("racket-eopl", "#lang eopl", "eopl"),
    plain("sml", "Standard ML", &sml::Sml, "sml"),
    plain("ml", "Untyped ML", &ml::Ml, "sml"),
    plain("bindex", "Bindex", &bindex::Bindex, "bdx"),
    plain("hofl", "HOFL", &hofl::Hofl, "hfl"),
    plain("eopl", "EoPL's LET and PROC", &eopl::Eopl, "eopl"),
];

impl Choice {
    pub fn named(word: &str) -> Result<&'static Choice, Diagnostic> {
        CHOICES.iter().find(|choice| choice.word.eq_ignore_ascii_case(word)).ok_or_else(|| {
            let error =
                Diagnostic::invalid(format!("there is no language {}", text::cut(word, 40)));
            error.help("lang lists them").suggesting(word, CHOICES.iter().map(|it| it.word))
        })
    }

    /// The choice that is `language` with no header. A test makes sure that every language has one.
    pub fn of(language: &dyn Language) -> &'static Choice {
        Choice::named(language.traits().name).unwrap_or(&CHOICES[0])
    }

    /// `text` with this choice's `#lang` line, or with none, in place of any header that it has.
    pub fn heading(&self, text: &str) -> String {
        let line = self.header.map_or(String::new(), |name| format!("#lang {name}"));
        match scheme::header::range_in(text) {
            Some(old) => format!("{}{line}{}", &text[..old.start], &text[old.end..]),
            None if line.is_empty() => text.into(),
            None => format!("{line}{}{text}", if text.contains("\r\n") { "\r\n" } else { "\n" }),
        }
    }
}

/// What the language or dialect in force is called.
#[derive(Clone, Copy)]
pub struct Title {
    pub long: &'static str,
    pub short: &'static str,
}

impl Title {
    pub fn of(language: &dyn Language, text: &str) -> Title {
        let long = language.dialect(text).map_or(Choice::of(language).title, Language::title);
        let choice = CHOICES.iter().find(|choice| choice.title == long);
        Title { long, short: choice.map_or(long, |choice| choice.word) }
    }
}
