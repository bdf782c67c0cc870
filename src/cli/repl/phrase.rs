//! Splitting input into code and the directives that start with `(#`.

use crate::lang::{Argument, Language, TokenKind};
use crate::syntax::Diagnostic;

pub enum Phrase<'a> {
    Code(&'a str),
    Arguments(Vec<Argument>),
    RunText(&'a str, Vec<Argument>),
    RunFile(&'a str, Vec<Argument>),
    Step(&'a str),
    Quit,
}

/// The first phrase and its length, unless the text is empty or a directive is unfinished.
pub fn first<'a>(
    language: &dyn Language,
    text: &'a str,
) -> Option<(Result<Phrase<'a>, Diagnostic>, usize)> {
    let is_directive = |rest: &str| {
        let word = rest.strip_prefix('(').and_then(|inside| inside.trim_start().strip_prefix('#'));
        let word = word.and_then(|word| word.split(|c: char| !c.is_ascii_lowercase()).next());
        // Where `(#name r)` selects a field, only these words are taken for directives.
        let is_known = |word| ["quit", "step", "args", "run"].contains(&word);
        word.is_some_and(|word| is_known(word) || (word.len() > 2 && !language.has_selectors()))
    };
    let mut starts = groups(language, text).into_iter();
    match starts.find(|&(start, _)| is_directive(&text[start..])) {
        None if text.is_empty() => None,
        None => Some((Ok(Phrase::Code(text)), text.len())),
        Some((start, _)) if !text[..start].trim().is_empty() => {
            Some((Ok(Phrase::Code(&text[..start])), start))
        }
        Some((start, end)) => Some((directive(language, text[start + 1..end? - 1].trim()), end?)),
    }
}

/// The start of each outermost bracket, and its end if it is closed.
fn groups(language: &dyn Language, text: &str) -> Vec<(usize, Option<usize>)> {
    let (mut groups, mut depth) = (vec![], 0usize);
    for token in language.tokens(text) {
        match (token.class, depth, groups.last_mut()) {
            (TokenKind::Open, 0, _) => groups.push((token.range.start, None)),
            (TokenKind::Close, 1, Some((_, end))) => *end = Some(token.range.end),
            _ => {}
        }
        depth = (depth + usize::from(token.class == TokenKind::Open))
            .saturating_sub(usize::from(token.class == TokenKind::Close));
    }
    groups
}

fn directive<'a>(language: &dyn Language, inside: &'a str) -> Result<Phrase<'a>, Diagnostic> {
    let (word, rest) = inside
        .split_at(inside.find(|c: char| c.is_whitespace() || c == '(').unwrap_or(inside.len()));
    let rest = rest.trim();
    match (word, groups(language, rest).first()) {
        ("#quit", _) => Ok(Phrase::Quit),
        ("#step", _) if !rest.is_empty() => Ok(Phrase::Step(rest)),
        ("#args", _) => bindings(rest)
            .map(Phrase::Arguments)
            .ok_or_else(|| Diagnostic::invalid("expected (#args (NAME VALUE) …)")),
        ("#run", Some(&(0, Some(end)))) => {
            Ok(Phrase::RunText(&rest[..end], Argument::parse_all(&rest[end..])?))
        }
        ("#run", _) if !rest.is_empty() => {
            let quoted = rest.strip_prefix('"').and_then(|rest| rest.split_once('"'));
            let (path, arguments) =
                quoted.or_else(|| rest.split_once(char::is_whitespace)).unwrap_or((rest, ""));
            Ok(Phrase::RunFile(path, Argument::parse_all(arguments)?))
        }
        _ => Err(Diagnostic::invalid(
            "expected (#args (NAME VALUE) …), (#run PROGRAM ARG …), (#step E) or (#quit)",
        )),
    }
}

fn bindings(text: &str) -> Option<Vec<Argument>> {
    let binding = |text: &str| {
        let (name, value) =
            text.trim().strip_prefix('(')?.trim().split_once(char::is_whitespace)?;
        Some(Argument { name: Some(name.into()), value: value.trim().into() })
    };
    text.split_terminator(')').map(binding).collect()
}
