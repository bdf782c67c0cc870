//! Clicks become selections: of a word by two, of a line by three, and up to a place by Shift.

use ratatui::layout::Position;
use web_time::{Duration, Instant};

use super::motion;
use crate::tui::buffer::Buffer;
use crate::tui::host::Click;

/// A terminal does not count clicks, so two at one place within this time are a double one.
const DOUBLE_CLICK: Duration = Duration::from_millis(450);

#[derive(Default)]
pub struct Pointer {
    /// The place and time of the last click, and how many in a row have been there.
    last: Option<(Position, Instant, u8)>,
}

impl Pointer {
    /// `offset` is the byte that is drawn under the click.
    pub fn click(&mut self, buffer: &mut Buffer, click: Click, offset: usize) {
        let here = self.last.filter(|&(at, ..)| at == click.at);
        // A hand that trembles must not undo a double click.
        if click.is_drag && here.is_some() {
            return;
        }
        if click.is_drag || click.has_shift {
            self.last = None;
            return buffer.select_to(offset);
        }
        let recent = here.filter(|(_, time, _)| time.elapsed() <= DOUBLE_CLICK);
        let count = recent.map_or(1, |(.., count)| count % 3 + 1);
        self.last = Some((click.at, Instant::now(), count));

        buffer.move_to(offset);
        let start_of = |line| buffer.rope().line_to_byte(line);
        let selection = match count {
            2 => motion::word(buffer),
            3 => start_of(buffer.line())..start_of(buffer.line() + 1),
            _ => return,
        };
        buffer.move_to(selection.start);
        buffer.select_to(selection.end);
    }

    pub fn forget(&mut self) {
        self.last = None;
    }
}
