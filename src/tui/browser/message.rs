//! What the page sends. `web/page/messages.d.ts` has the same types.

use ratatui::layout::Position;
use serde::Deserialize;

use crate::tui::controls::NAMED_KEYS;
use crate::tui::host::{self, Input};
use crate::tui::keys::{Key, Keystroke, Modifiers};
use crate::tui::opening::{Bookmark, Opening};

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Message {
    Key(PressedKey),
    /// A key has come up, while a world has the keys.
    Release(PressedKey),
    /// The pointer has done something at this point of a world's picture.
    Pointer {
        x: i64,
        y: i64,
        action: String,
    },
    Click(Click),
    Wheel(Wheel),
    Resize {
        columns: u16,
        rows: u16,
    },
    Paste {
        text: String,
    },
    /// Files that have just been put on the page's virtual disk.
    Files {
        paths: Vec<String>,
    },
    Untype,
    /// Another tab has changed the drafts or the recent programs.
    Stored,
    /// The browser has come to an entry of its history. With no opening, that is the start screen.
    Open {
        entry: String,
        opening: Option<Opening>,
        bookmark: Option<Box<Bookmark>>,
    },
    /// One of the page's own buttons, with its command.
    Button {
        line: String,
    },
}

#[derive(Deserialize)]
pub struct PressedKey {
    /// The browser's name for the key, such as `ArrowLeft`.
    key: String,
    ctrl: bool,
    alt: bool,
    shift: bool,
}

impl PressedKey {
    pub fn stroke(self) -> Option<Keystroke> {
        let held = Modifiers { ctrl: self.ctrl, alt: self.alt, shift: self.shift };
        Some(match NAMED_KEYS.into_iter().find(|(name, _)| *name == self.key) {
            Some((_, Key::Tab)) if held.shift => Keystroke { key: Key::ShiftTab, held },
            Some((_, key)) => Keystroke { key, held },
            None => Keystroke::of_character(self.key.parse().ok()?, held)?,
        })
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Click {
    column: u16,
    row: u16,
    is_drag: bool,
    has_shift: bool,
}

impl From<Click> for Input {
    fn from(Click { column, row, is_drag, has_shift }: Click) -> Input {
        Input::Click(host::Click { at: Position::new(column, row), is_drag, has_shift })
    }
}

#[derive(Deserialize)]
pub struct Wheel {
    column: u16,
    row: u16,
    rows: isize,
    columns: isize,
}

impl From<Wheel> for Input {
    fn from(Wheel { column, row, rows, columns }: Wheel) -> Input {
        Input::Wheel(host::Wheel { at: Position::new(column, row), rows, columns })
    }
}
