//! Characters and strings as Scheme reads and writes them.

use super::dialect::Writing;
use crate::lang::token::normalized;
use crate::syntax::{Diagnostic, LetterCase, Symbol, text};

const MIT_NAMES: &[(&str, char)] = &[
    ("space", ' '),
    ("newline", '\n'),
    ("tab", '\t'),
    ("return", '\r'),
    ("backspace", '\x08'),
    ("null", '\0'),
    ("alarm", '\x07'),
    ("delete", '\x7f'),
    ("escape", '\x1b'),
    ("altmode", '\x1b'),
];

const RACKET_NAMES: &[(&str, char)] = &[
    ("space", ' '),
    ("newline", '\n'),
    ("tab", '\t'),
    ("return", '\r'),
    ("backspace", '\x08'),
    ("nul", '\0'),
    ("vtab", '\x0b'),
    ("page", '\x0c'),
    ("rubout", '\x7f'),
    ("linefeed", '\n'),
    ("null", '\0'),
];

/// The letters that stand for a character after a backslash.
const MIT_LETTERS: &[(char, char)] =
    &[('n', '\n'), ('t', '\t'), ('r', '\r'), ('a', '\x07'), ('b', '\x08')];
const RACKET_LETTERS: &[(char, char)] = &[('e', '\x1b'), ('v', '\x0b'), ('f', '\x0c')];

const BLANKS: [char; 2] = [' ', '\t'];

fn from_digits(digits: &str, radix: u32) -> Option<char> {
    char::from_u32(u32::from_str_radix(digits, radix).ok()?)
}

/// The character that is written with `name` after `#\`. A file with no header may be meant for
/// any Scheme, so it has Racket's names too.
pub fn named_character(name: &str, writing: Writing) -> Option<char> {
    let mut chars = name.chars();
    let mut names =
        RACKET_NAMES.iter().chain(if writing == Writing::Mit { MIT_NAMES } else { &[] });
    match (chars.next()?, chars.as_str()) {
        (only, "") => Some(only),
        ('x', digits) if writing == Writing::Mit => from_digits(digits, 16),
        ('u' | 'U', digits) => from_digits(digits, 16),
        ('0'..='3', _) if name.len() == 3 => from_digits(name, 8),
        _ => names.find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, c)| c),
    }
}

pub fn character(c: char, writing: Writing) -> String {
    let names = if writing == Writing::Mit { MIT_NAMES } else { RACKET_NAMES };
    match names.iter().find(|&&(_, named)| named == c) {
        Some((name, _)) => format!("#\\{name}"),
        None if !text::is_control(c) => format!("#\\{c}"),
        None if writing == Writing::Mit => format!("#\\x{:x}", c as u32),
        None => format!("#\\u{:04X}", c as u32),
    }
}

/// The symbol that a word spells. Letters quoted by bars or a backslash keep their case.
pub fn symbol(word: &str, writing: Writing, case: LetterCase) -> Result<Symbol, Diagnostic> {
    if writing == Writing::Mit && word.starts_with('|') {
        return unescape(&word[1..word.len() - 1], writing).map(|name| Symbol::new(&name));
    } else if writing == Writing::Mit || !word.contains(['|', '\\']) {
        return Ok(case.symbol(&normalized(word)));
    }
    let (mut name, mut chars) = (String::new(), word.chars());
    while let Some(c) = chars.next() {
        match c {
            '|' => name.extend(chars.by_ref().take_while(|&c| c != '|')),
            '\\' => name.extend(chars.next()),
            _ if case == LetterCase::Folded => name.extend(c.to_lowercase()),
            _ => name.push(c),
        }
    }
    Ok(Symbol::new(&name))
}

/// The string that is written with `inside` between its quotation marks.
pub fn unescape(inside: &str, writing: Writing) -> Result<String, Diagnostic> {
    let inside = inside.replace("\r\n", "\n").replace('\r', "\n");
    let mut text = String::new();
    let mut rest = inside.as_str();
    while let Some((before, after)) = rest.split_once('\\') {
        text += before;
        let escaped;
        (escaped, rest) = split_escape(after, writing).ok_or_else(|| {
            let start = String::from_iter(after.chars().take(1));
            Diagnostic::invalid(format!("this has an unknown escape, at `\\{start}`"))
                .help("a backslash itself is written `\\\\`")
        })?;
        text.extend(escaped);
    }
    Ok(text + rest)
}

/// Splits the text after a backslash into the character that it stands for, and the rest. An
/// escaped line end stands for no character.
fn split_escape(text: &str, writing: Writing) -> Option<(Option<char>, &str)> {
    fn code(text: &str, radix: u32, most: usize) -> Option<(Option<char>, &str)> {
        let length = text.chars().take(most).take_while(|c| c.is_digit(radix)).count();
        Some((Some(from_digits(&text[..length], radix)?), &text[length..]))
    }
    let mut chars = text.chars();
    let (first, rest) = (chars.next()?, chars.as_str());
    let mut letters = MIT_LETTERS.iter().chain(RACKET_LETTERS);
    match (writing, first) {
        (Writing::Mit, _)
            if let Some(line) = text.trim_start_matches(BLANKS).strip_prefix('\n') =>
        {
            Some((None, line.trim_start_matches(BLANKS)))
        }
        (Writing::Mit, 'x')
            if let Some(after) =
                rest.trim_start_matches(|c: char| c.is_ascii_hexdigit()).strip_prefix(';') =>
        {
            Some((code(rest, 16, usize::MAX)?.0, after))
        }
        (Writing::Mit, 'e' | 'u' | 'U' | '4'..='7') => Some((Some(first), rest)),
        (_, '\n') => Some((None, rest)),
        (_, 'x') => code(rest, 16, 2),
        (_, 'u') => surrogate_pair(rest).or_else(|| code(rest, 16, 4)),
        (_, 'U') => code(rest, 16, 8),
        (_, '0'..='7') => code(text, 8, 3).filter(|&(c, _)| c <= Some('\u{ff}')),
        _ if let Some(&(_, c)) = letters.find(|&&(letter, _)| letter == first) => {
            Some((Some(c), rest))
        }
        (Writing::Mit, _) | (_, '"' | '\'' | '\\') => Some((Some(first), rest)),
        _ => None,
    }
}

/// Reads a UTF-16 surrogate pair such as `D83D\uDE00`, and returns its character and the rest.
fn surrogate_pair(text: &str) -> Option<(Option<char>, &str)> {
    let (high, rest) = text.split_at_checked(4)?;
    let (low, rest) = rest.strip_prefix("\\u")?.split_at_checked(4)?;
    let halves = [u16::from_str_radix(high, 16).ok()?, u16::from_str_radix(low, 16).ok()?];
    let character = char::decode_utf16(halves).next()?.ok()?;
    (character.len_utf16() == 2).then_some((Some(character), rest))
}

/// `chars` with escapes where needed, and with the quotation mark `mark` at each end.
pub fn quoted(chars: impl Iterator<Item = char>, mark: char, writing: Writing) -> String {
    let own_letters = if writing == Writing::Mit { &[] } else { RACKET_LETTERS };
    let mut out = String::from(mark);
    for c in chars {
        match MIT_LETTERS.iter().chain(own_letters).find(|&&(_, escaped)| escaped == c) {
            Some(&(letter, _)) => out.extend(['\\', letter]),
            None if c == mark || c == '\\' => out.extend(['\\', c]),
            None if !text::is_control(c) => out.push(c),
            None if writing == Writing::Mit => out += &format!("\\x{:x};", c as u32),
            None => out += &format!("\\u{:04X}", c as u32),
        }
    }
    out.push(mark);
    out
}
