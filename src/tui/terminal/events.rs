//! From crossterm's events to the screen's own.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use crate::tui::host::{Click, Input, Wheel};
use crate::tui::keys::{Held, Key, Keystroke};

/// Gives nothing for a key that nothing can be bound to, such as F1.
pub fn keystroke(event: KeyEvent) -> Option<Keystroke> {
    let held = Held {
        ctrl: event.modifiers.contains(KeyModifiers::CONTROL),
        alt: event.modifiers.contains(KeyModifiers::ALT),
        shift: event.modifiers.contains(KeyModifiers::SHIFT),
    };
    let key = match event.code {
        KeyCode::Char(character) => return Keystroke::of_character(character, held),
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
    };
    Some(Keystroke { key, held })
}

pub fn mouse(event: MouseEvent) -> Option<Input> {
    const WHEEL_ROWS: isize = 3;
    let at = Position::new(event.column, event.row);
    Some(match event.kind {
        MouseEventKind::ScrollUp => Input::Wheel(Wheel { at, rows: -WHEEL_ROWS }),
        MouseEventKind::ScrollDown => Input::Wheel(Wheel { at, rows: WHEEL_ROWS }),
        MouseEventKind::Down(MouseButton::Left) => Input::Click(Click { at, is_drag: false }),
        MouseEventKind::Drag(MouseButton::Left) => Input::Click(Click { at, is_drag: true }),
        _ => return None,
    })
}
