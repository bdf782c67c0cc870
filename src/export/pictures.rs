//! A program's images, as PNG files inside the page.

use std::collections::VecDeque;
use std::rc::Rc;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Serialize;

use super::pool::Pool;
use crate::picture::{Drawing, Exhibit};

const MOST_PIXELS_ACROSS: usize = 640;
/// Past this many bytes, new pictures are left out, so that a browser can still open the page.
const MOST_BYTES: usize = 30 << 20;
/// How many recent images are cached. One stays in sight for some steps, and is painted once.
const REMEMBERED: usize = 16;

#[derive(Serialize)]
pub struct Picture {
    caption: String,
    /// An index into the pool of PNG files, or `None` if the picture is left out.
    png: Option<usize>,
}

#[derive(Default)]
pub struct Pictures {
    /// The PNG files, in Base64.
    pub pngs: Pool<String>,
    bytes: usize,
    recent: VecDeque<(Rc<Drawing>, Option<usize>)>,
}

impl Pictures {
    pub fn add(&mut self, Exhibit { caption, drawing }: Exhibit) -> Picture {
        match drawing.and_then(|drawing| self.png_of(drawing)) {
            None => Picture { caption: format!("{caption}: {}", Exhibit::TOO_LARGE), png: None },
            png => Picture { caption, png },
        }
    }

    fn png_of(&mut self, drawing: Rc<Drawing>) -> Option<usize> {
        if let Some(&(_, png)) = self.recent.iter().find(|(known, _)| *known == drawing) {
            return png;
        }
        let png = self.painted(&drawing);
        self.recent.push_front((drawing, png));
        self.recent.truncate(REMEMBERED);
        png
    }

    fn painted(&mut self, drawing: &Drawing) -> Option<usize> {
        if self.bytes > MOST_BYTES {
            return None;
        }
        let pixmap =
            drawing.preview(drawing.zoom_to_fit(MOST_PIXELS_ACROSS, MOST_PIXELS_ACROSS))?;
        let png = BASE64_STANDARD.encode(pixmap.encode_png().ok()?);
        self.bytes += png.len();
        Some(self.pngs.add(png))
    }
}
