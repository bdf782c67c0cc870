//! A link's fields ⇄ the text after its `#`, in a form that survives mail and chat.
//!
//!     name=f.scm&program=…&step=1                    version 1, and links written by hand
//!     v=2&name=f.scm&program=…&step=1&sum=1f0c33aa   version 2
//!     v=2&z=…&step=1&sum=1f0c33aa                    version 2, compressed
//!
//! A link is cut from its end, so the `v` at its start promises the `sum` at its end. That is a
//! CRC-32 of the fields. `z` holds fields as JSON pairs, deflated, in Base64. The model and the
//! step are neither summed nor compressed, so that a teacher can change them by hand.

use std::io::Read;

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD as BASE64;
use flate2::read::{DeflateDecoder, DeflateEncoder};
use flate2::{Compression, Crc};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::syntax::{Diagnostic, MAX_SOURCE_BYTES};

pub type Field = (String, String);

/// Brackets are escaped too, since mail and chat programs end a link at one.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_');
/// The longest link that is left uncompressed, which is what a chat message can hold.
const LONGEST_PLAIN: usize = 2000;
/// The fields whose values are words or numbers. Punctuation after one is from a sentence.
const WORDS: [&str; 9] =
    ["sum", "step", "model", "lang", "scope", "pass", "order", "case", "types"];

/// The part after the `#`, if `text` is an address and nothing else.
pub fn fragment_in(text: &str) -> Option<&str> {
    let address = text.trim().trim_start_matches(['<', '(', '"']);
    let is_address = ["http://", "https://"].iter().any(|scheme| address.starts_with(scheme));
    is_address.then(|| address.split_once('#').map_or("", |(_, fragment)| fragment))
}

/// The address `page` with `fields` as its fragment, compressed if it would be long.
pub fn write(page: &str, fields: Vec<Field>) -> String {
    let (moment, program): (Vec<_>, Vec<_>) = fields.into_iter().partition(is_of_moment);
    let written = |program: &[Field]| {
        let encoded =
            |(key, value): &Field| format!("&{key}={}", utf8_percent_encode(value, ESCAPED));
        let fields: String = program.iter().chain(&moment).map(encoded).collect();
        format!("{page}#v=2{fields}&sum={}", sum_of(program))
    };
    let plain = written(&program);
    if plain.len() <= LONGEST_PLAIN {
        return plain;
    }
    deflate(&program).map_or(plain, |packed| written(&[("z".into(), packed)]))
}

pub fn read(fragment: &str) -> Result<Vec<Field>, Diagnostic> {
    let is_summed = fragment.starts_with("v=2&") || fragment == "v=2";
    if !is_summed && fragment.starts_with("v=") {
        return Err(damaged("its version is unknown: it was cut short, or made by a later stepex"));
    }
    let cut_short = || damaged("it was cut short; ask for the whole link");
    if is_summed && !fragment.contains("&sum=") {
        return Err(cut_short());
    }
    let pairs = fragment.split('&').filter_map(|field| field.split_once('='));
    let fields = pairs.map(decode).collect::<Result<Vec<_>, _>>()?;
    if !is_summed {
        return Ok(fields);
    }

    let sum = fields.iter().find(|(key, _)| key == "sum").map_or("", |(_, sum)| sum);
    let program = fields[1..].iter().take_while(|(key, _)| key != "sum");
    let wanted = sum_of(program.filter(|field| !is_of_moment(field)));
    if sum.len() < wanted.len() {
        return Err(cut_short());
    } else if !sum.starts_with(&wanted) {
        return Err(damaged("some of its characters were changed or lost on the way"));
    }
    let packed = fields.iter().find(|(key, _)| key == "z");
    let unpacked = packed.map(|(_, packed)| inflate(packed)).transpose()?;
    Ok(unpacked.into_iter().flatten().chain(fields).collect())
}

fn decode((key, encoded): (&str, &str)) -> Result<Field, Diagnostic> {
    let value = percent_decode_str(encoded).decode_utf8();
    let value = value.map_err(|_| damaged("its text is not UTF-8"))?;
    let is_stray = |c: char| WORDS.contains(&key) && !c.is_alphanumeric();
    Ok((key.into(), value.trim_end_matches(is_stray).into()))
}

fn is_of_moment((key, _): &Field) -> bool {
    key == "model" || key == "step"
}

fn sum_of<'a>(fields: impl IntoIterator<Item = &'a Field>) -> String {
    let mut crc = Crc::new();
    for (key, value) in fields {
        crc.update(format!("{key}={value}&").as_bytes());
    }
    format!("{:08x}", crc.sum())
}

fn deflate(fields: &[Field]) -> std::io::Result<String> {
    let (json, mut bytes) = (serde_json::to_vec(fields)?, vec![]);
    DeflateEncoder::new(&json[..], Compression::best()).read_to_end(&mut bytes)?;
    Ok(BASE64.encode(bytes))
}

/// Unpacks the `z` field. It stops at the size limit, so a short link cannot fill the memory.
fn inflate(packed: &str) -> Result<Vec<Field>, Diagnostic> {
    let unreadable = || damaged("its compressed part cannot be read");
    let (bytes, mut json) = (BASE64.decode(packed).map_err(|_| unreadable())?, vec![]);
    let mut inflated = DeflateDecoder::new(&bytes[..]).take(MAX_SOURCE_BYTES + 1);
    inflated.read_to_end(&mut json).map_err(|_| unreadable())?;
    if json.len() as u64 > MAX_SOURCE_BYTES {
        let message = "this link holds more than the source size limit of 16 MiB";
        return Err(Diagnostic::invalid(message));
    }
    serde_json::from_slice(&json).map_err(|_| unreadable())
}

pub fn damaged(why: &str) -> Diagnostic {
    Diagnostic::invalid(format!("this link is damaged: {why}"))
}
