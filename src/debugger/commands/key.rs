//! Keys, apart from any terminal, and what a key does with its command.

use std::fmt::{self, Display, Formatter};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Char(char),
    /// Ctrl with a letter, which is given as a capital.
    Ctrl(char),
    Left,
    Right,
    Up,
    Down,
    PageUp,
    PageDown,
    Home,
    End,
    Tab,
    ShiftTab,
    Enter,
    Esc,
    Backspace,
    Delete,
}

pub struct Binding {
    pub key: Key,
    pub effect: KeyEffect,
}

#[derive(Clone, Copy)]
pub enum KeyEffect {
    /// Runs the command with this argument.
    Run(&'static str),
    /// Puts the command's name in the prompt.
    Prompt,
    /// Puts the command's name in the prompt, and after it the program's arguments.
    PromptWithArguments,
}

impl Key {
    pub(super) const fn runs(self) -> Binding {
        self.runs_with("")
    }

    pub(super) const fn runs_with(self, argument: &'static str) -> Binding {
        Binding { key: self, effect: KeyEffect::Run(argument) }
    }

    pub(super) const fn prompts(self) -> Binding {
        Binding { key: self, effect: KeyEffect::Prompt }
    }

    pub(super) const fn prompts_with_arguments(self) -> Binding {
        Binding { key: self, effect: KeyEffect::PromptWithArguments }
    }
}

impl Binding {
    /// The argument that the key itself gives the command.
    pub(super) fn argument(&self) -> &'static str {
        match self.effect {
            KeyEffect::Run(argument) => argument,
            KeyEffect::Prompt | KeyEffect::PromptWithArguments => "",
        }
    }
}

impl Display for Key {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let name = match self {
            Key::Char(' ') => "Space",
            Key::Char(c) => return write!(f, "{c}"),
            Key::Ctrl(c) => return write!(f, "Ctrl-{c}"),
            Key::Left => "←",
            Key::Right => "→",
            Key::Up => "↑",
            Key::Down => "↓",
            Key::PageUp => "PageUp",
            Key::PageDown => "PageDown",
            Key::Home => "Home",
            Key::End => "End",
            Key::Tab => "Tab",
            Key::ShiftTab => "Shift-Tab",
            Key::Enter => "Enter",
            Key::Esc => "Esc",
            Key::Backspace => "Backspace",
            Key::Delete => "Delete",
        };
        f.write_str(name)
    }
}
