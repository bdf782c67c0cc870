//! Bytes ⇄ text. Line ends stay as they are, so only the encoding has to be remembered.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Utf8,
    Utf8WithMark,
    Utf16 {
        is_big_endian: bool,
        has_mark: bool,
    },
    /// One from before Unicode. A file does not say which, so this is a guess.
    Legacy(&'static encoding_rs::Encoding),
}

const MARK: char = '\u{feff}';

/// In a legacy encoding, bytes seldom happen to spell a character of UTF-8.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let valid =
        bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii());
    valid.count() >= bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

/// A few accents are too little to go by, and are taken as Western. Whole words of high bytes are
/// another alphabet.
fn guess_legacy(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    const SHORTEST_WORD: usize = 3;
    const NO_BREAK_SPACE: u8 = 0xa0;
    let is_high_letter = |&byte: &u8| !byte.is_ascii() && byte != NO_BREAK_SPACE;
    if !bytes.windows(SHORTEST_WORD).any(|word| word.iter().all(is_high_letter)) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let survives_saving = *guess.encode(&guess.decode_without_bom_handling(bytes).0).0 == *bytes;
    if survives_saving { guess } else { WINDOWS_1252 }
}

pub fn decode(bytes: &[u8]) -> Result<(String, Encoding), &'static str> {
    let zeros =
        |parity: usize| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let is_unmarked_utf16 = |parity| {
        bytes.len().is_multiple_of(2)
            && zeros(parity) > bytes.len() / 4
            && zeros(1 - parity) <= bytes.len() / 64
    };
    let encoding = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err("it is in UTF-32: save it as UTF-8");
        }
        [0xef, 0xbb, 0xbf, ..] => Encoding::Utf8WithMark,
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => {
            Encoding::Utf16 { is_big_endian: bytes[0] == 0xfe, has_mark: true }
        }
        _ if is_unmarked_utf16(0) || is_unmarked_utf16(1) => {
            Encoding::Utf16 { is_big_endian: zeros(0) > zeros(1), has_mark: false }
        }
        _ if str::from_utf8(bytes).is_ok() => Encoding::Utf8,
        _ if is_mostly_utf8(bytes) => {
            return Err(
                "it is a binary file, or UTF-8 mixed with another encoding: save it again as UTF-8",
            );
        }
        _ => Encoding::Legacy(guess_legacy(bytes)),
    };
    let codec = match encoding {
        Encoding::Utf8 | Encoding::Utf8WithMark => encoding_rs::UTF_8,
        Encoding::Utf16 { is_big_endian, .. } => {
            if is_big_endian {
                UTF_16BE
            } else {
                UTF_16LE
            }
        }
        Encoding::Legacy(codec) => codec,
    };
    let (text, is_damaged) = codec.decode_with_bom_removal(bytes);
    let controls = text.chars().filter(|&c| c.is_control() && !c.is_whitespace()).count();
    if text.starts_with("#reader(lib\"read.ss\"\"wxme\")") || text.starts_with("WXME0") {
        Err(
            "DrRacket saved it with embedded pictures or comment boxes: remove them, or use File > Save Other > Save Definitions As Text",
        )
    } else if text.contains('\0')
        || matches!(encoding, Encoding::Legacy(_)) && controls > text.len() / 16
    {
        Err("it is a binary file, not a program's text")
    } else if text.starts_with("{\\rtf") {
        Err("it is in Rich Text Format: save it as plain text")
    } else if is_damaged {
        Err("it is a binary file, or its bytes do not fit the encoding that it declares")
    } else {
        Ok((text.into_owned(), encoding))
    }
}

impl Encoding {
    /// What the user should know, if the encoding had to be guessed.
    pub fn remark(self) -> Option<String> {
        let Encoding::Legacy(codec) = self else { return None };
        Some(format!("the file is not in UTF-8, and was read as {}", codec.name()))
    }

    /// Fails with the first character that this encoding lacks.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, char> {
        match self {
            Encoding::Utf8 => Ok(text.into()),
            Encoding::Utf8WithMark => Ok(format!("{MARK}{text}").into()),
            Encoding::Utf16 { is_big_endian, has_mark } => {
                let units = has_mark.then_some(MARK as u16).into_iter().chain(text.encode_utf16());
                Ok(units
                    .flat_map(if is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes })
                    .collect())
            }
            Encoding::Legacy(codec) => {
                let is_lacking =
                    |c: &char| !c.is_ascii() && codec.encode(c.encode_utf8(&mut [0; 4])).2;
                text.chars().find(is_lacking).map_or_else(|| Ok(codec.encode(text).0.into()), Err)
            }
        }
    }
}
