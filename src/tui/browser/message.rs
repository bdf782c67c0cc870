//! What the page sends. `web/page/messages.d.ts` has the same types.

use ratatui::layout::Position;
use serde::Deserialize;

use super::given::Opening;
use crate::tui::host::{self, Input};
use crate::tui::keys::{Held, Key, Keystroke};

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Message {
    Key(PressedKey),
    Click(Click),
    Wheel(Wheel),
    Resize {
        columns: u16,
        rows: u16,
    },
    Paste {
        text: String,
    },
    /// These have just been put on the page's disk.
    Files {
        paths: Vec<String>,
    },
    Open {
        opening: Opening,
    },
    /// One of the page's own buttons, with its command.
    Button {
        line: String,
    },
}

#[derive(Deserialize)]
pub struct PressedKey {
    /// As a browser names it.
    key: String,
    ctrl: bool,
    alt: bool,
    shift: bool,
}

impl PressedKey {
    pub fn input(self) -> Option<Input> {
        let held = Held { ctrl: self.ctrl, alt: self.alt, shift: self.shift };
        let key = match self.key.as_str() {
            "ArrowLeft" => Key::Left,
            "ArrowRight" => Key::Right,
            "ArrowUp" => Key::Up,
            "ArrowDown" => Key::Down,
            "PageUp" => Key::PageUp,
            "PageDown" => Key::PageDown,
            "Home" => Key::Home,
            "End" => Key::End,
            "Tab" if held.shift => Key::ShiftTab,
            "Tab" => Key::Tab,
            "Enter" => Key::Enter,
            "Escape" => Key::Esc,
            "Backspace" => Key::Backspace,
            "Delete" => Key::Delete,
            other => return Keystroke::of_character(other.parse().ok()?, held).map(Input::Key),
        };
        Some(Input::Key(Keystroke { key, held }))
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Click {
    column: u16,
    row: u16,
    is_drag: bool,
}

impl From<Click> for Input {
    fn from(Click { column, row, is_drag }: Click) -> Input {
        Input::Click(host::Click { at: Position::new(column, row), is_drag })
    }
}

#[derive(Deserialize)]
pub struct Wheel {
    column: u16,
    row: u16,
    rows: isize,
}

impl From<Wheel> for Input {
    fn from(Wheel { column, row, rows }: Wheel) -> Input {
        Input::Wheel(host::Wheel { at: Position::new(column, row), rows })
    }
}
