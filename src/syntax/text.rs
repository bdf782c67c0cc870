//! Text that is safe to show.

use std::borrow::Cow;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

/// Whether a terminal would act on this character rather than show it.
pub fn is_control(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `c`, or one visible character in place of a control character, so that columns still line up.
pub fn visible(c: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match c {
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + c as u32).unwrap_or('?'),
        _ if is_control(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

/// `text` with every control character but newline and tab made visible.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_kept = |c: char| matches!(c, '\n' | '\t') || !is_control(c);
    if text.chars().all(is_kept) {
        return text.into();
    }
    text.chars().map(|c| if is_kept(c) { c } else { visible(c) }).collect()
}

/// Whether `text` is all printable ASCII, so that each byte is one column.
pub fn is_plain(text: &str) -> bool {
    text.bytes().all(|byte| matches!(byte, b' '..=b'~'))
}

/// The columns that `text` takes. Most text is plain, and needs no look at Unicode's tables.
pub fn columns(text: &str) -> usize {
    if is_plain(text) { text.len() } else { text.width() }
}

/// At most `limit` characters of `text`, then `…` if there were more.
pub fn cut(text: &str, limit: usize) -> Cow<'_, str> {
    match text.char_indices().nth(limit) {
        Some((end, _)) => format!("{}…", &text[..end]).into(),
        None => text.into(),
    }
}

/// The first `limit` characters of `text`, with each run of white space as one space.
pub fn one_line(text: &str, limit: usize) -> String {
    let spaced = text.split_whitespace().flat_map(|word| " ".chars().chain(word.chars()));
    cut(&spaced.skip(1).take(limit + 1).collect::<String>(), limit).into()
}

/// How many bytes of `code` go in a row, or `None` if all fit. The break is at the space that has
/// the fewest brackets open, among the spaces that leave the row at least half full. `cells` has
/// the offset and the columns of each character.
pub fn break_point(
    code: &str,
    cells: impl Iterator<Item = (usize, Range<usize>)>,
    room: usize,
) -> Option<usize> {
    let mut depth = 0_i32;
    let mut best = None;
    for (offset, columns) in cells {
        match code.as_bytes()[offset] {
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth -= 1,
            b' ' | b'\t' if !code[..offset].trim_start().is_empty() => {
                let rank = (2 * columns.start >= room).then_some(-depth);
                best = best.max(Some((rank, offset)));
            }
            _ => {}
        }
        if columns.end > room {
            return Some(best.map_or(offset, |(_, offset)| offset));
        }
    }
    None
}

/// The items as an English list: "a", "a and b", "a, b and c".
pub fn listed(items: &[String]) -> String {
    match items {
        [] => "nothing".into(),
        [only] => only.clone(),
        [first @ .., last] => format!("{} and {last}", first.join(", ")),
    }
}

/// A count with its noun: "1 argument", "2 arguments".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}

/// A count in plain digits below 10,000, and in groups of three from there.
pub fn grouped(count: u64) -> String {
    fn groups(count: u64) -> String {
        match count {
            ..1000 => count.to_string(),
            _ => format!("{},{:03}", groups(count / 1000), count % 1000),
        }
    }
    if count < 10_000 { count.to_string() } else { groups(count) }
}

/// `1st`, `12th`, `22nd` and so on.
pub fn ordinal(n: usize) -> String {
    let digit = if (11..=13).contains(&(n % 100)) { 0 } else { n % 10 };
    format!("{n}{}", ["th", "st", "nd", "rd"].get(digit).unwrap_or(&"th"))
}

#[test]
fn an_ordinal_goes_by_its_last_two_digits() {
    assert_eq!(
        [1, 4, 12, 21, 23, 111].map(ordinal),
        ["1st", "4th", "12th", "21st", "23rd", "111th"]
    );
}
