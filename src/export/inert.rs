//! JSON whose strings can neither end the element that holds them nor reorder the page's text.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{CharEscape, CompactFormatter, Formatter, Serializer};

use crate::syntax::Diagnostic;
use crate::syntax::text::{printable, visible};

pub fn json(value: &impl Serialize) -> Result<String, Diagnostic> {
    let mut bytes = vec![];
    let written = value.serialize(&mut Serializer::with_formatter(&mut bytes, HtmlSafe));
    written.map_err(|error| Diagnostic::internal(&error.to_string()))?;
    String::from_utf8(bytes).map_err(|error| Diagnostic::internal(&error.to_string()))
}

/// Replaces each unsafe character by exactly one other, so that offsets into the text stay true.
struct HtmlSafe;

impl Formatter for HtmlSafe {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        out.write_all(printable(text).replace('<', "\\u003c").as_bytes())
    }

    fn write_char_escape<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        escape: CharEscape,
    ) -> io::Result<()> {
        let control = match escape {
            CharEscape::AsciiControl(byte) => char::from(byte),
            CharEscape::Backspace => '\x08',
            CharEscape::FormFeed => '\x0c',
            harmless => return CompactFormatter.write_char_escape(out, harmless),
        };
        write!(out, "{}", visible(control))
    }
}
