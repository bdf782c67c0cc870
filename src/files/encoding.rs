//! Bytes ⇄ text. Line ends stay as they are, so only the encoding has to be remembered.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use super::wxme;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    codec: &'static encoding_rs::Encoding,
    /// Whether the file starts with a byte-order mark. If not, the codec is a guess.
    has_mark: bool,
    /// Whether the text is imported from DrRacket's own format, which stepex never writes.
    pub is_imported: bool,
}

impl Default for Encoding {
    fn default() -> Encoding {
        Encoding { codec: UTF_8, has_mark: false, is_imported: false }
    }
}

pub fn decode(bytes: &[u8]) -> Result<(String, Encoding), &'static str> {
    if wxme::is_wxme(bytes) {
        return Ok((
            wxme::import(bytes)?.text,
            Encoding { is_imported: true, ..Encoding::default() },
        ));
    }
    let marked = encoding_rs::Encoding::for_bom(bytes).map(|(codec, _)| codec);
    let codec = marked.unwrap_or_else(|| {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(bytes, true);
        detector.guess(None, Utf8Detection::Allow)
    });
    let (text, is_damaged) = codec.decode_with_bom_removal(bytes);
    if text.contains('\0') {
        Err(
            "it is a binary file, or text in UTF-32 or in UTF-16 with no byte-order mark: save it as UTF-8",
        )
    } else if text.starts_with("{\\rtf") {
        Err("it is in Rich Text Format: save it as plain text")
    } else if is_damaged {
        Err("it is a binary file, or its bytes do not fit the encoding that it declares")
    } else {
        Ok((text.into_owned(), Encoding { codec, has_mark: marked.is_some(), is_imported: false }))
    }
}

impl Encoding {
    /// What the user should know, if the file is in an encoding from before Unicode.
    pub fn remark(self) -> Option<String> {
        let is_legacy = !self.has_mark && self.codec != UTF_8;
        is_legacy
            .then(|| format!("the file is not in UTF-8, and was read as {}", self.codec.name()))
    }

    /// Encodes `text`, or fails with the first character that this encoding lacks.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, char> {
        let Encoding { codec, has_mark, .. } = self;
        let text = if has_mark { &format!("\u{feff}{text}") } else { text };
        // encoding_rs reads UTF-16, but does not write it.
        if codec == UTF_16LE || codec == UTF_16BE {
            let to_bytes = if codec == UTF_16BE { u16::to_be_bytes } else { u16::to_le_bytes };
            return Ok(text.encode_utf16().flat_map(to_bytes).collect());
        }
        let is_lacking = |c: &char| !c.is_ascii() && codec.encode(c.encode_utf8(&mut [0; 4])).2;
        text.chars().find(is_lacking).map_or_else(|| Ok(codec.encode(text).0.into()), Err)
    }
}
