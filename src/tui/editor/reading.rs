//! The buffer's text as its language reads it, for colours, brackets and errors.

use std::ops::Range;
use std::rc::Rc;

use crate::lang::Token;
use crate::syntax::{Diagnostic, SourceFile};
use crate::tui::document::Document;

/// The most bytes that are checked for errors during typing. A longer text is checked when run.
const LONGEST_CHECKED: usize = 256 << 10;

pub struct Reading {
    /// The version of the buffer that was read.
    version: u64,
    pub file: Rc<SourceFile>,
    pub tokens: Vec<Token>,
    pub error: Option<Diagnostic>,
}

impl Reading {
    fn of(document: &Document) -> Reading {
        let loader = document.edited();
        let text = &loader.file.text;
        let error = if text.len() <= LONGEST_CHECKED { loader.read().err() } else { None };
        let tokens = loader.language.tokens(text);
        Reading { version: document.buffer.version(), file: loader.file, tokens, error }
    }

    /// Where the error is, unless it is in a file that this one loads.
    pub fn error_range(&self) -> Option<Range<usize>> {
        let (file, range) = self.error.as_ref()?.place.as_ref()?;
        (file.text == self.file.text).then(|| range.clone())
    }
}

/// The latest reading, kept until the buffer changes.
#[derive(Default)]
pub struct ReadingCache(Option<Reading>);

impl ReadingCache {
    pub fn of(&mut self, document: &Document) -> &Reading {
        self.0.take_if(|reading| {
            reading.version != document.buffer.version()
                || reading.file.name != document.loader.file.name
        });
        self.0.get_or_insert_with(|| Reading::of(document))
    }
}
