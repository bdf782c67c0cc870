//! Characters and strings as Scheme reads and writes them. Every dialect reads all the names.

use super::dialect::Writing;
use crate::syntax::text;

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
];

/// The letters that stand for a character after a backslash.
const MIT_LETTERS: &[(char, char)] =
    &[('n', '\n'), ('t', '\t'), ('r', '\r'), ('a', '\x07'), ('b', '\x08')];
const RACKET_LETTERS: &[(char, char)] = &[('e', '\x1b'), ('v', '\x0b'), ('f', '\x0c')];

const BLANKS: [char; 2] = [' ', '\t'];

fn from_digits(digits: &str, radix: u32) -> Option<char> {
    char::from_u32(u32::from_str_radix(digits, radix).ok()?)
}

/// The character that is written with `name` after `#\`.
pub fn named_character(name: &str) -> Option<char> {
    let mut chars = name.chars();
    let named =
        || MIT_NAMES.iter().chain(RACKET_NAMES).find(|(known, _)| known.eq_ignore_ascii_case(name));
    match (chars.next()?, chars.as_str()) {
        (only, "") => Some(only),
        ('x' | 'u' | 'U', digits) if let Some(c) = from_digits(digits, 16) => Some(c),
        ('0'..='3', _) if name.len() == 3 => from_digits(name, 8),
        _ => named().map(|&(_, c)| c),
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

/// The string that is written with `inside` between its quotation marks.
pub fn unescape(inside: &str, writing: Writing) -> String {
    let inside = inside.replace("\r\n", "\n").replace('\r', "\n");
    let mut text = String::new();
    let mut rest = inside.as_str();
    while let Some((before, after)) = rest.split_once('\\') {
        text += before;
        let escaped;
        (escaped, rest) = split_escape(after, writing);
        text.extend(escaped);
    }
    text + rest
}

/// The character that the text after a backslash starts with, if any, and the rest of that text.
fn split_escape(text: &str, writing: Writing) -> (Option<char>, &str) {
    fn code(text: &str, radix: u32, most: usize) -> Option<(Option<char>, &str)> {
        let length = text.chars().take(most).take_while(|c| c.is_digit(radix)).count();
        Some((Some(from_digits(&text[..length], radix)?), &text[length..]))
    }
    let mut chars = text.chars();
    let first = chars.next().unwrap_or('\\');
    let rest = chars.as_str();
    let coded = match first {
        _ if writing == Writing::Mit
            && let Some(next_line) = text.trim_start_matches(BLANKS).strip_prefix('\n') =>
        {
            Some((None, next_line.trim_start_matches(BLANKS)))
        }
        '\n' => Some((None, rest)),
        'x' if writing == Writing::Mit
            && let Some((c, after)) = code(rest, 16, 8)
            && let Some(after) = after.strip_prefix(';') =>
        {
            Some((c, after))
        }
        'x' => code(rest, 16, 2),
        'u' => surrogate_pair(rest).or_else(|| code(rest, 16, 4)),
        'U' => code(rest, 16, 8),
        _ => code(text, 8, 3),
    };
    let lettered = MIT_LETTERS.iter().chain(RACKET_LETTERS).find(|&&(letter, _)| letter == first);
    coded.unwrap_or((Some(lettered.map_or(first, |&(_, c)| c)), rest))
}

/// `D83D\uDE00`, which is one character in the two halves that UTF-16 gives it.
fn surrogate_pair(text: &str) -> Option<(Option<char>, &str)> {
    let (high, rest) = text.split_at_checked(4)?;
    let (low, rest) = rest.strip_prefix("\\u")?.split_at_checked(4)?;
    let halves = [u16::from_str_radix(high, 16).ok()?, u16::from_str_radix(low, 16).ok()?];
    let character = char::decode_utf16(halves).next()?.ok()?;
    (character.len_utf16() == 2).then_some((Some(character), rest))
}

/// The characters between two of `mark`.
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
