//! The pictures of a program's files, and how an imported file is saved as text beside them.

use std::path::{Path, PathBuf};

use super::wxme;
use crate::picture::Pasted;

/// The pictures in one of DrRacket's files, or the one that a PNG or JPEG file is.
pub(super) fn pictures_in(bytes: Vec<u8>) -> Result<Vec<Pasted>, &'static str> {
    if wxme::is_wxme(&bytes) {
        return Ok(wxme::import(&bytes)?.pictures);
    }
    let pictures = vec![Pasted::of_file(bytes, 1.0)?];
    Pasted::check_size(&pictures).map(|()| pictures)
}

/// A text that DrRacket can run too, and the files of pictures that it reads.
pub struct PlainCopy {
    pub text: String,
    pub pictures: Vec<(PathBuf, Vec<u8>)>,
}

impl PlainCopy {
    /// `text` as it is to be saved at `path`: each token becomes a `bitmap` of a file beside it. A
    /// picture whose pixels are unknown keeps its token.
    pub fn of(text: &str, pictures: Vec<Pasted>, path: &Path) -> PlainCopy {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let stem = stem.replace(|c: char| !c.is_alphanumeric() && c != '-', "_");
        let mut copy = PlainCopy { text: text.into(), pictures: vec![] };
        for (number, picture) in (1..).zip(pictures) {
            let token = picture.token(number);
            if picture.bytes.is_empty() || !copy.text.contains(&token) {
                continue;
            }
            let name = format!("{stem}-{number}.{}", picture.extension());
            let expression = match picture.scale() {
                1.0 => format!("(bitmap \"{name}\")"),
                scale => format!("(scale 1/{scale} (bitmap \"{name}\"))"),
            };
            copy.text = copy.text.replace(&token, &expression);
            copy.pictures.push((path.with_file_name(name), picture.bytes));
        }
        let has_images =
            ["2htdp/image", "\"image.rkt\"", "\"image.ss\""].iter().any(|it| text.contains(it));
        if !copy.pictures.is_empty() && !has_images {
            copy.text += "\n(require 2htdp/image)\n";
        }
        copy
    }
}
