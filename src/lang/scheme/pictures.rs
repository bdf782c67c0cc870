//! The tokens that stand for what DrRacket has put among a program's text.

use std::rc::Rc;

pub use super::tokens::PICTURE;
use super::tokens::UNKNOWN_PART;
use crate::lang::Opener;
use crate::picture::{PICTURES_OF, Pasted};
use crate::syntax::{
    Datum, Diagnostic, FileId, PastedPicture, Singleton, SourceFile, Symbol, Tree,
};

/// The pictures that are pasted into a file.
pub fn pictures_of(source: &SourceFile, open: &Opener) -> Result<Vec<Pasted>, Diagnostic> {
    let own_name = source.name.rsplit(['/', '\\']).next().unwrap_or_default();
    Pasted::from_text(&open(source, &format!("{own_name}{PICTURES_OF}"))?.text)
        .map_err(Diagnostic::invalid)
}

/// Adds a file's pictures to the tree. If they cannot be had, `literal` reports any that is used.
pub fn add_pictures(tree: &mut Tree, file: FileId, open: &Opener) {
    let source = tree.sources.file(file).clone();
    if source.text.contains(PICTURE) {
        for (number, picture) in (1..).zip(pictures_of(&source, open).unwrap_or_default()) {
            tree.pictures.push(PastedPicture {
                file,
                token: Symbol::new(&picture.token(number)),
                picture: Rc::new(picture),
            });
        }
    }
}

/// The value of a picture's token in `file`. An expression of the debugger's means the main file's.
pub fn literal(tree: &Tree, file: FileId, token: &str) -> Result<Datum, Diagnostic> {
    let has_own = tree.pictures.iter().any(|it| it.file == file);
    let file =
        if has_own || tree.sources.file(file).name != "expression" { file } else { FileId::MAIN };
    let index = tree.pictures.iter().position(|it| it.file == file && it.token.as_str() == token);
    let missing = || {
        Diagnostic::invalid("this picture is not in the file").help(
            "its pixels are in the file that DrRacket saved, which must be opened by its name",
        )
    };
    Ok(Datum::Singleton(Singleton::Picture(index.ok_or_else(missing)? as u32)))
}

/// The refusal of a word, if it stands for a part that stepex lacks.
pub fn refusal(word: &str) -> Option<Diagnostic> {
    let part = word.strip_prefix(UNKNOWN_PART)?.trim_end_matches('⟩');
    Some(Diagnostic::unsupported(&format!("DrRacket's {part}")))
}
