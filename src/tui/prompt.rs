//! One line of input, with history and completion for commands.

use crossterm::event::{Event, KeyEvent};
use tui_input::backend::crossterm::EventHandler;
use tui_input::{Input, InputRequest};

use crate::debugger::commands::{Completions, completions};
use crate::debugger::predict::Question;

pub enum Purpose {
    Command,
    Guess(Question),
    Arguments,
    FileName,
    /// The byte at which the variable stands.
    NewName(usize),
}

pub struct Prompt {
    pub purpose: Purpose,
    pub label: String,
    pub input: Input,
    /// How far back in the history the line is from; 0 for a line of the user's own.
    age: usize,
    own_line: String,
}

impl Prompt {
    pub fn new(purpose: Purpose, label: impl Into<String>, text: &str) -> Prompt {
        Prompt {
            purpose,
            label: label.into(),
            input: Input::new(text.into()),
            age: 0,
            own_line: String::new(),
        }
    }

    pub fn key(&mut self, key: KeyEvent) {
        self.input.handle_event(&Event::Key(key));
    }

    pub fn paste(&mut self, text: &str) {
        const LONGEST: usize = 4000;
        for c in text.trim().chars().take(LONGEST) {
            self.input.handle(InputRequest::InsertChar(if c.is_whitespace() { ' ' } else { c }));
        }
    }

    /// Moves `change` lines further back in `history`.
    pub fn recall(&mut self, history: &[String], change: isize) {
        if self.age == 0 {
            self.own_line = self.input.value().into();
        }
        self.age = self.age.saturating_add_signed(change).min(history.len());
        self.input =
            Input::new(history.get(history.len() - self.age).unwrap_or(&self.own_line).clone());
    }

    /// Completes the last word as far as it is certain, and gives the choices that are left.
    pub fn complete<'a>(&mut self, names_in_scope: &[&'a str]) -> Vec<&'a str> {
        let line = self.input.value();
        let Completions { start, words } = completions(line, names_in_scope);
        let Some(first) = words.first() else { return words };
        let is_shared = |&end: &usize| {
            first.is_char_boundary(end) && words.iter().all(|word| word.starts_with(&first[..end]))
        };
        let shared = &first[..(0..=first.len()).rfind(is_shared).unwrap_or(0)];
        let space = if words.len() == 1 && start == 0 { " " } else { "" };
        self.input = Input::new(format!("{}{shared}{space}", &line[..start]));
        if words.len() == 1 { vec![] } else { words }
    }
}
