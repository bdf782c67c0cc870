//! Lines of input: with editing and history at a terminal, plain from a pipe.

use std::io::{BufRead, IsTerminal, Read, stdin, stdout};

use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use crate::cli::console::{CliError, Console};

const LONGEST_LINE: u64 = 16 << 20;

pub enum Line {
    Text(String),
    Interrupted,
    End,
}

pub struct Lines {
    prompt: String,
    editor: Option<DefaultEditor>,
}

impl Lines {
    pub fn new(language: &str) -> Lines {
        let is_interactive = stdin().is_terminal() && stdout().is_terminal();
        let editor = is_interactive.then(DefaultEditor::new).and_then(Result::ok);
        Lines { prompt: format!("{language}> "), editor }
    }

    /// Reads a line. `is_first` is false while an expression goes on from the line before.
    pub fn read(&mut self, is_first: bool, out: &mut Console) -> Result<Line, CliError> {
        let Some(editor) = &mut self.editor else {
            out.bytes(if is_first { self.prompt.as_bytes() } else { b"" })?;
            out.flush()?;
            let mut bytes = vec![];
            stdin().lock().take(LONGEST_LINE).read_until(b'\n', &mut bytes)?;
            return Ok(if bytes.is_empty() {
                Line::End
            } else {
                Line::Text(String::from_utf8_lossy(&bytes).into())
            });
        };
        out.flush()?;
        let prompt = if is_first { self.prompt.clone() } else { " ".repeat(self.prompt.len()) };
        Ok(match editor.readline(&prompt) {
            Ok(line) => Line::Text(line + "\n"),
            Err(ReadlineError::Interrupted) => Line::Interrupted,
            Err(_) => Line::End,
        })
    }

    pub fn remember(&mut self, phrase: &str) {
        if let Some(editor) = &mut self.editor {
            // The history is in memory, and adding to it cannot fail.
            let _ = editor.add_history_entry(phrase.trim());
        }
    }
}
