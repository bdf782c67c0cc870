//! From crossterm's events to the screen's own.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use crate::tui::host::{Click, Input, Wheel};
use crate::tui::keys::{Key, Keystroke, Modifiers};

/// The keystroke for a key event, or `None` if no command can be bound to it, as for F1.
pub fn keystroke(event: KeyEvent) -> Option<Keystroke> {
    let held = Modifiers {
        ctrl: event.modifiers.contains(KeyModifiers::CONTROL),
        alt: event.modifiers.contains(KeyModifiers::ALT),
        shift: event.modifiers.contains(KeyModifiers::SHIFT),
    };
    let key = match event.code {
        // An Enter that is typed before the screen has opened arrives as a line feed.
        KeyCode::Char('j') if held.ctrl => return Some(Key::Enter.into()),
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
    const NOTCH: isize = 3;
    let at = Position::new(event.column, event.row);
    let has_shift = event.modifiers.contains(KeyModifiers::SHIFT);
    let wheel = |rows, columns| Input::Wheel(Wheel { at, rows, columns });
    let click = |is_drag| Input::Click(Click { at, is_drag, has_shift });
    Some(match event.kind {
        MouseEventKind::ScrollUp => wheel(-NOTCH, 0),
        MouseEventKind::ScrollDown => wheel(NOTCH, 0),
        MouseEventKind::ScrollLeft => wheel(0, -NOTCH),
        MouseEventKind::ScrollRight => wheel(0, NOTCH),
        MouseEventKind::Down(MouseButton::Left) => click(false),
        MouseEventKind::Drag(MouseButton::Left) => click(true),
        _ => return None,
    })
}
