//! Writing a page or a picture, which replaces nothing but an earlier one.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::{disk, reason};
use crate::machine::WorldEvent;
use crate::syntax::Diagnostic;

/// A kind of file that stepex makes.
#[derive(Clone, Copy)]
pub struct Product {
    /// The kind's name in messages, as in "a page that stepex exported".
    pub description: &'static str,
    /// Whether a file that starts with this text is of this kind.
    pub is_start: fn(&str) -> bool,
    /// The extensions that the file's name may have, or `None` if the user chooses the format.
    pub extensions: Option<&'static [&'static str]>,
}

pub const PICTURE: Product = Product {
    description: "a picture that stepex drew",
    is_start: crate::diagram::starts_a_picture,
    extensions: None,
};

pub const PAGE: Product = Product {
    description: "a page that stepex exported",
    is_start: crate::export::starts_a_page,
    extensions: Some(&["html", "htm"]),
};

pub const EVENTS: Product = Product {
    description: "a file of events",
    is_start: |text| text.lines().next().is_some_and(|line| WorldEvent::parse(line).is_ok()),
    extensions: None,
};

/// A product that has yet to be written.
pub struct Made {
    pub product: Product,
    pub path: PathBuf,
    pub content: String,
    /// Which steps the file holds, if it does not hold the whole run.
    pub extent: Option<String>,
}

impl Made {
    pub fn write(&self) -> Result<(), Diagnostic> {
        self.product.write(&self.path, &self.content)
    }
}

impl Product {
    /// Fails if `path` names another format, or if writing to it could lose anything else.
    pub fn require_room(self, path: &Path) -> Result<(), Diagnostic> {
        const BYTES_READ: u64 = 1024;
        if let Some((given, own)) = path.extension().zip(self.extensions)
            && !own.iter().any(|own| given.eq_ignore_ascii_case(own))
        {
            let message = format!("{} would be {}", path.display(), self.description);
            let error =
                Diagnostic::invalid(format!("{message}, so its name must end in .{}", own[0]));
            return Err(error.help("a browser can print the page to PDF"));
        }
        if !disk::would_replace(path) {
            return Ok(());
        }
        let mut start = vec![];
        let read = disk::open(path).and_then(|file| file.take(BYTES_READ).read_to_end(&mut start));
        if read.is_ok() && (start.is_empty() || (self.is_start)(&String::from_utf8_lossy(&start))) {
            return Ok(());
        }
        let message = format!("{} exists, and is not {}", path.display(), self.description);
        Err(Diagnostic::invalid(message).help("choose another name, or remove it first"))
    }

    pub fn write(self, path: &Path, content: &str) -> Result<(), Diagnostic> {
        self.require_room(path)?;
        disk::deliver(path, content.as_bytes()).map_err(|error| {
            Diagnostic::invalid(format!("cannot write {}: {}", path.display(), reason(&error)))
        })
    }
}
