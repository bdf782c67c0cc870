//! The program's files, with their syntax colours.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::lang::TokenKind;
use crate::syntax::{FileId, Span};
use crate::view::Viewer;

#[derive(Serialize)]
pub struct File {
    pub name: String,
    text: String,
    /// The coloured ranges of the text, in order, in UTF-16 units.
    colours: Vec<(usize, usize, Colour)>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Colour {
    Keyword,
    Literal,
    Comment,
    /// A comment that is shown as a caption, and is folded away in the source.
    Note,
}

/// The range of a span in UTF-16 units, which is how a page counts.
pub fn units(viewer: &Viewer, span: Span) -> [usize; 2] {
    let rope = &viewer.loaded.tree().sources.file(span.file).rope;
    [span.start, span.end].map(|byte| rope.char_to_utf16_cu(rope.byte_to_char(byte as usize)))
}

pub fn files(viewer: &Viewer) -> Vec<File> {
    let tree = viewer.loaded.tree();
    let (mut files, shown) = (vec![], BTreeSet::from_iter(tree.shown_files()));
    for (id, file) in tree.sources.iter() {
        let text = if shown.contains(&id) { file.text.as_str() } else { "" };
        // The page is handed to others, so it does not say where the file was kept.
        let name = std::path::Path::new(&file.name).file_name().unwrap_or_default();
        let colours = colours(viewer, id, text);
        files.push(File { name: name.to_string_lossy().into(), text: text.into(), colours });
    }
    files
}

fn colours(viewer: &Viewer, file: FileId, text: &str) -> Vec<(usize, usize, Colour)> {
    let is_note = |span| viewer.notes.iter().any(|note| note.comments.contains(&span));
    let mut colours = vec![];
    for token in viewer.loaded.language.tokens(text) {
        let span = Span::new(file, token.range);
        let colour = match token.class {
            TokenKind::Keyword => Colour::Keyword,
            TokenKind::Number | TokenKind::Literal => Colour::Literal,
            TokenKind::Comment if is_note(span) => Colour::Note,
            TokenKind::Comment => Colour::Comment,
            _ => continue,
        };
        let [start, end] = units(viewer, span);
        colours.push((start, end, colour));
    }
    colours
}
