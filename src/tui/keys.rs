//! The names by which the command table knows keys.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

/// The character that a key types, if it types one. AltGr arrives as Ctrl and Alt together.
pub fn typed(key: KeyEvent) -> Option<char> {
    let is_plain =
        key.modifiers.contains(KeyModifiers::CONTROL) == key.modifiers.contains(KeyModifiers::ALT);
    key.code.as_char().filter(|_| is_plain)
}

pub fn name(key: KeyEvent) -> String {
    let name = match key.code {
        KeyCode::Char(c) if typed(key).is_none() => {
            let modifier =
                if key.modifiers.contains(KeyModifiers::CONTROL) { "Ctrl" } else { "Alt" };
            return format!("{modifier}-{}", c.to_ascii_uppercase());
        }
        KeyCode::Char(' ') => "Space",
        KeyCode::Char(c) => return c.into(),
        KeyCode::Right => "→",
        KeyCode::Left => "←",
        KeyCode::Up => "↑",
        KeyCode::Down => "↓",
        KeyCode::PageUp => "PageUp",
        KeyCode::PageDown => "PageDown",
        KeyCode::Home => "Home",
        KeyCode::End => "End",
        KeyCode::Tab => "Tab",
        KeyCode::BackTab => "Shift-Tab",
        KeyCode::Enter => "Enter",
        KeyCode::Esc => "Esc",
        KeyCode::Backspace => "Backspace",
        KeyCode::Delete => "Delete",
        _ => "",
    };
    name.into()
}
