//! What the screen needs from the world: a place to draw, and input.

use std::collections::VecDeque;
use std::time::Duration;

use ratatui::layout::{Position, Rect};

use super::keys::{Key, Keystroke};
use super::sheet::Sheet;
use crate::machine::{Alarm, WorldEvent};

#[derive(Clone, Debug)]
pub enum Input {
    Key(Keystroke),
    /// A key has come up. Only a page can tell.
    Release(Key),
    /// The page's pointer has done something over a world's picture.
    Pointer(WorldEvent),
    Click(Click),
    Wheel(Wheel),
    Paste(String),
    /// Enter or Tab within pasted text. The editor takes it as `text`, and does not indent.
    PastedKey {
        key: Keystroke,
        text: &'static str,
    },
    /// An input method takes back the last code point that it typed.
    Untype,
    Resized,
    /// The terminal is gone, or a signal has asked the process to end.
    Closed,
}

impl Input {
    /// Whether this input stops a run that is under way.
    pub fn is_stop(&self) -> bool {
        matches!(self, Input::Key(Keystroke { key: Key::Esc | Key::Ctrl('C'), .. }))
    }

    pub fn is_quit(&self) -> bool {
        matches!(self, Input::Key(Keystroke { key: Key::Char('q'), .. }))
    }
}

#[derive(Clone, Default)]
pub struct Picture {
    pub cells: Sheet,
    pub cursor: Option<Position>,
}

pub trait Host {
    fn area(&mut self) -> Rect;

    fn show(&mut self, picture: &Picture);

    /// The next input, if one comes within `wait`.
    fn input(&mut self, wait: Duration) -> Option<Input>;

    /// A flag that is set while a key that stops a run waits for `input`, if the host can tell.
    fn alarm(&self) -> Alarm {
        Alarm::default()
    }

    /// Hands the terminal back to the shell until the process is continued.
    fn suspend(&mut self);

    /// Puts a link where it can be copied, as it cannot in a pane. Returns a message saying where.
    fn hand_over(&mut self, link: &str) -> &'static str;
}

/// A host, with the inputs that came during a long run and have yet to be handled.
pub struct BufferedHost<'a> {
    pub inner: &'a mut dyn Host,
    pub typed_ahead: VecDeque<Input>,
}

impl<'a> BufferedHost<'a> {
    pub fn new(inner: &'a mut dyn Host) -> Self {
        BufferedHost { inner, typed_ahead: VecDeque::new() }
    }

    pub fn next_input(&mut self, wait: Duration) -> Option<Input> {
        self.typed_ahead.pop_front().or_else(|| self.inner.input(wait))
    }
}

/// The left button, pressed or dragged at a place on the screen.
#[derive(Clone, Copy, Debug)]
pub struct Click {
    pub at: Position,
    pub is_drag: bool,
    pub has_shift: bool,
}

/// A turn of the wheel, or a swipe, over a place on the screen.
#[derive(Clone, Copy, Debug)]
pub struct Wheel {
    pub at: Position,
    /// The rows to scroll down by; negative for upward.
    pub rows: isize,
    /// The columns to scroll right by; negative for leftward.
    pub columns: isize,
}
