//! Which language a file is in.

use std::rc::Rc;

use super::bindex::Bindex;
use super::eopl::Eopl;
use super::hofl::Hofl;
use super::sml::Sml;
use super::{LANGUAGES, Language, Loader, Reader, TokenKind, integers, scheme};
use crate::syntax::SourceFile;

/// The language of a file, judged by its extension, in any letter case, or else by its text.
pub fn detect(file: &Rc<SourceFile>) -> &'static dyn Language {
    let extension = file.name.rsplit_once('.').map_or("", |(_, end)| end).to_lowercase();
    let owns = |language: &&dyn Language| language.traits().extensions.contains(&&*extension);
    LANGUAGES.iter().copied().find(owns).unwrap_or_else(|| from_text(file))
}

pub fn from_text(file: &Rc<SourceFile>) -> &'static dyn Language {
    let text = file.text.as_str();
    if text.trim().is_empty() {
        return &scheme::MIT;
    }
    let reads = |language| Loader::alone(file.clone(), language).is_in_its_language();
    let Clues { heads, outside, words } = Clues::of(text);
    let has_any =
        |found: &[&str], wanted: &str| wanted.split(' ').any(|word| found.contains(&word));
    if matches!(heads.first(), Some(&("hofl" | "valex"))) {
        return &Hofl;
    }
    let has_ml_keyword = has_any(&outside, "val fun fn datatype structure signature exception");
    if has_ml_keyword && reads(&Sml) {
        return &Sml;
    }
    let has_header = text.contains("#lang") || scheme::header::dialect_of(text).is_some();
    if has_header || has_any(&heads, "define lambda λ") && reads(&scheme::MIT) {
        return &scheme::MIT;
    }
    let is_infix = has_any(&outside, "let letrec val fun fn if proc not + - * / % = < > <= >= <>")
        || has_any(&outside, "div mod andalso orelse and or add1 sub1 zero? ~ ,")
        || has_any(&heads, "fn proc") | has_any(&words, "then in")
        || text.contains("(*") && text.contains("*)")
        || heads.iter().any(|word| integers::is_integer(word))
            && has_any(&words, "+ - * / div mod = <")
        || outside.iter().any(|word| word.starts_with(|c: char| c.is_ascii_digit()));
    let has_tilde = words.iter().any(|word| word.starts_with('~') && integers::is_integer(word));
    if has_any(&heads, "bindex sigmex intex bind sigma %")
        || has_tilde && !is_infix && reads(&Bindex)
    {
        return &Bindex;
    }
    let is_scheme = reads(&scheme::MIT);
    let others: &[&'static dyn Language] = match is_infix {
        true if has_any(&words, "proc add1 sub1 zero?") || text.contains('%') => &[&Eopl, &Sml],
        true => &[&Sml, &Eopl],
        false => &[&Bindex, &Sml, &Eopl],
    };
    match others.iter().copied().find(|&language| (is_infix || !is_scheme) && reads(language)) {
        Some(language) => language,
        None if has_ml_keyword => &Sml,
        None if has_any(&outside, "let letrec proc") => &Eopl,
        None => &scheme::MIT,
    }
}

/// The words of a text, read as Scheme.
#[derive(Default)]
struct Clues<'a> {
    words: Vec<&'a str>,
    /// The words and numbers that follow an opening bracket.
    heads: Vec<&'a str>,
    /// The words and marks that stand in no bracket.
    outside: Vec<&'a str>,
}

impl<'a> Clues<'a> {
    fn of(text: &'a str) -> Self {
        let (mut clues, mut depth) = (Clues::default(), 0usize);
        let (mut is_head, mut quoted_at) = (false, None);
        for token in scheme::MIT.tokens(text) {
            let word = &text[token.range];
            match token.class {
                TokenKind::Open => depth += 1,
                TokenKind::Close => depth = depth.saturating_sub(1),
                TokenKind::Punctuation if word == "'" => {
                    quoted_at.get_or_insert(depth);
                    continue;
                }
                TokenKind::Comment | TokenKind::Literal => {}
                _ if quoted_at.is_some() => {}
                class => {
                    clues.words.push(word);
                    clues.heads.extend(is_head.then_some(word));
                    let is_outside = depth == 0 && class != TokenKind::Number;
                    clues.outside.extend(is_outside.then_some(word));
                }
            }
            is_head = token.class == TokenKind::Open;
            quoted_at = quoted_at.filter(|&at| depth > at);
        }
        clues
    }
}
