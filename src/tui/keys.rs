//! A key as it was pressed, whether in a terminal or in a browser.

pub use crate::debugger::commands::Key;

/// The modifier keys that are held down during a keystroke.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Modifiers {
    pub ctrl: bool,
    pub alt: bool,
    pub shift: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Keystroke {
    pub key: Key,
    pub held: Modifiers,
}

impl Keystroke {
    /// The keystroke for a character, or `None` if no command can be bound to it, as for Alt-X.
    pub fn of_character(character: char, held: Modifiers) -> Option<Keystroke> {
        let key = match (held.ctrl, held.alt) {
            // AltGr, which types characters, arrives as Ctrl and Alt together.
            (false, false) | (true, true) => Key::Char(character),
            (true, false) => Key::Ctrl(character.to_ascii_uppercase()),
            (false, true) => return None,
        };
        Some(Keystroke { key, held })
    }

    /// Whether an arrow or a deletion reaches over a whole word.
    pub fn is_by_word(self) -> bool {
        self.held.ctrl || self.held.alt
    }
}

impl From<Key> for Keystroke {
    fn from(key: Key) -> Keystroke {
        Keystroke { key, held: Modifiers::default() }
    }
}
