//! A picture that a program has been given: pasted into its file, or read from a file of its own.
//!
//! A program's files travel as text, in links and exported pages too. So its pictures are handed to
//! it as text, one a line: the width, the height, the baseline, and the file's bytes in Base64.

use std::cell::OnceCell;
use std::rc::Rc;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use tiny_skia::{IntSize, Pixmap};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::Point;

/// What follows a file's path, to ask for the text of the pictures in that file.
pub const PICTURES_OF: &str = "#pictures";
/// The most pixels that one file's pictures may have together. They take 128 MiB.
const MOST_PIXELS: u64 = 32 << 20;
const PNG_MARK: &[u8] = b"\x89PNG\r\n\x1a\n";

#[derive(Debug, PartialEq)]
pub struct Pasted {
    pub size: Point,
    pub baseline: f64,
    /// A PNG or JPEG file, or nothing if only the picture's size is known.
    pub bytes: Vec<u8>,
    /// Most pictures are in comments and never drawn, so each is decoded when first needed.
    pixels: OnceCell<Option<Rc<Pixmap>>>,
}

impl Pasted {
    /// The picture in a PNG or JPEG file, each unit of which is `scale` pixels wide.
    pub fn of_file(bytes: Vec<u8>, scale: f64) -> Result<Pasted, &'static str> {
        let [width, height] =
            pixel_size(&bytes).ok_or("a picture is damaged, or is neither PNG nor JPEG")?;
        let size = Point::new(width.into(), height.into()).map(|it| (it / scale.max(1.0)).ceil());
        Ok(Pasted { bytes, ..Pasted::of_size(size, size.y) })
    }

    pub fn of_size(size: Point, baseline: f64) -> Pasted {
        Pasted { size, baseline, bytes: vec![], pixels: OnceCell::new() }
    }

    /// The picture's pixels, unless they are unknown or damaged.
    pub fn pixels(&self) -> Option<Rc<Pixmap>> {
        self.pixels.get_or_init(|| decoded(&self.bytes).map(Rc::new)).clone()
    }

    pub fn extension(&self) -> &'static str {
        if self.bytes.starts_with(PNG_MARK) { "png" } else { "jpg" }
    }

    /// How many of the file's pixels a unit of the picture is wide.
    pub fn scale(&self) -> f64 {
        pixel_size(&self.bytes).map_or(1.0, |[width, _]| (f64::from(width) / self.size.x).round())
    }

    /// What stands in a program's text for the picture of this number.
    pub fn token(&self, number: usize) -> String {
        let Point { x, y } = self.size.map(f64::round_ties_even);
        format!("⟨picture {number}: {x}×{y}⟩")
    }

    /// Fails if the pictures claim more pixels than may be decoded.
    pub fn check_size(all: &[Pasted]) -> Result<(), &'static str> {
        let sizes = all.iter().filter_map(|it| pixel_size(&it.bytes));
        let pixels =
            sizes.fold(0u64, |sum, [x, y]| sum.saturating_add(u64::from(x) * u64::from(y)));
        if pixels > MOST_PIXELS {
            Err("its pictures are past the limit of 32 million pixels")
        } else {
            Ok(())
        }
    }

    pub fn to_text(all: &[Pasted]) -> String {
        let line = |Pasted { size, baseline, bytes, .. }: &Pasted| {
            format!("{} {} {baseline} {}\n", size.x, size.y, BASE64_STANDARD.encode(bytes))
        };
        all.iter().map(line).collect()
    }

    /// Reads what `to_text` has written. The text may be from a link, and so from anyone.
    pub fn from_text(text: &str) -> Result<Vec<Pasted>, &'static str> {
        let picture = |line: &str| {
            let mut words = line.split(' ');
            let mut length =
                || words.next()?.parse().ok().filter(|it: &f64| it.is_finite() && *it >= 0.0);
            let bare = Pasted::of_size(Point::new(length()?, length()?), length()?);
            Some(Pasted { bytes: BASE64_STANDARD.decode(words.next()?).ok()?, ..bare })
        };
        let all =
            text.lines().map(picture).collect::<Option<Vec<_>>>().ok_or("a picture is damaged")?;
        Pasted::check_size(&all).map(|()| all)
    }
}

fn jpeg_decoder(bytes: &[u8]) -> JpegDecoder<ZCursor<&[u8]>> {
    let options = DecoderOptions::default().jpeg_set_out_colorspace(ColorSpace::RGBA);
    JpegDecoder::new_with_options(ZCursor::new(bytes), options)
}

/// The width and the height that a file's header claims.
fn pixel_size(bytes: &[u8]) -> Option<[u32; 2]> {
    const AT_WIDTH: usize = 16;
    if bytes.starts_with(PNG_MARK) {
        let number = |at: usize| Some(u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?));
        return Some([number(AT_WIDTH)?, number(AT_WIDTH + 4)?]);
    }
    let mut decoder = jpeg_decoder(bytes);
    decoder.decode_headers().ok()?;
    decoder.info().map(|info| [info.width.into(), info.height.into()])
}

fn decoded(bytes: &[u8]) -> Option<Pixmap> {
    if bytes.starts_with(PNG_MARK) {
        return Pixmap::decode_png(bytes).ok();
    }
    let [width, height] = pixel_size(bytes)?;
    Pixmap::from_vec(jpeg_decoder(bytes).decode().ok()?, IntSize::from_wh(width, height)?)
}
