//! From the terminal's key events to the keys that views and the command table know.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

pub use crate::debugger::commands::Key;

/// Gives nothing for a key that nothing can be bound to, such as F1 or Alt-X.
pub fn of(event: KeyEvent) -> Option<Key> {
    let has_ctrl = event.modifiers.contains(KeyModifiers::CONTROL);
    let has_alt = event.modifiers.contains(KeyModifiers::ALT);
    Some(match event.code {
        // AltGr, which types characters, arrives as Ctrl and Alt together.
        KeyCode::Char(c) if has_ctrl == has_alt => Key::Char(c),
        KeyCode::Char(c) if has_ctrl => Key::Ctrl(c.to_ascii_uppercase()),
        KeyCode::Left => Key::Left,
        KeyCode::Right => Key::Right,
        KeyCode::Up => Key::Up,
        KeyCode::Down => Key::Down,
        KeyCode::PageUp => Key::PageUp,
        KeyCode::PageDown => Key::PageDown,
        KeyCode::Home => Key::Home,
        KeyCode::End => Key::End,
        KeyCode::Tab => Key::Tab,
        KeyCode::BackTab => Key::ShiftTab,
        KeyCode::Enter => Key::Enter,
        KeyCode::Esc => Key::Esc,
        KeyCode::Backspace => Key::Backspace,
        KeyCode::Delete => Key::Delete,
        _ => return None,
    })
}
