//! What the screen does during a long run: it shows the step count, and watches for keys.

use web_time::{Duration, Instant};

use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::{Clear, Widget};

use super::host::{BufferedHost, Input, Picture};
use super::keys::Key;
use super::paint::{self, Row, span};
use super::sheet::Sheet;
use super::theme::Theme;
use crate::advice::PATIENCE;
use crate::machine::{Machine, Model, Runaway};
use crate::syntax::text::grouped;

const REDRAW_INTERVAL: Duration = Duration::from_millis(80);

pub struct Progress<'a, 'host> {
    host: &'a mut BufferedHost<'host>,
    /// The screen as it was when the run began. Only its last lines change.
    before: &'a Picture,
    theme: &'a Theme,
    model: Model,
    /// Whether the run is known to end, in which case it is never reported as endless.
    is_end_known: bool,
    started: Instant,
    drawn: Instant,
    runaway: Option<Runaway>,
    is_stopped: bool,
}

impl<'a, 'host> Progress<'a, 'host> {
    pub fn new(
        host: &'a mut BufferedHost<'host>,
        before: &'a Picture,
        theme: &'a Theme,
        model: Model,
        is_end_known: bool,
    ) -> Self {
        let now = Instant::now();
        Progress {
            host,
            before,
            theme,
            model,
            is_end_known,
            started: now,
            drawn: now,
            runaway: None,
            is_stopped: false,
        }
    }

    /// Takes any waiting input, redraws if that is due, and says whether the run may go on.
    pub fn goes_on(&mut self, machine: &Machine) -> bool {
        while !self.is_stopped
            && let Some(input) = self.host.inner.input(Duration::ZERO)
        {
            self.handle(input);
        }
        if self.is_stopped || self.drawn.elapsed() >= REDRAW_INTERVAL {
            if !self.is_end_known && self.started.elapsed() >= PATIENCE {
                self.runaway = machine.runaway();
            }
            self.draw(machine.clock().steps(self.model));
            self.drawn = Instant::now();
        }
        !self.is_stopped
    }

    pub fn runaway_when_stopped(self) -> Option<Runaway> {
        self.runaway.filter(|_| self.is_stopped)
    }

    fn handle(&mut self, input: Input) {
        match input {
            _ if input.is_stop() => {
                self.host.typed_ahead.clear();
                self.is_stopped = true;
            }
            Input::Key(stroke) => match stroke.key {
                Key::Ctrl('Z') => self.host.inner.suspend(),
                // After `:`, a `q` is text for the prompt.
                Key::Char('q') if self.host.typed_ahead.is_empty() => self.stop_for(input),
                _ => self.host.typed_ahead.push_back(input),
            },
            Input::Closed => self.stop_for(input),
            Input::Paste(_)
            | Input::PastedKey { .. }
            | Input::Untype
            | Input::Release(_)
            | Input::Pointer(_) => self.host.typed_ahead.push_back(input),
            // By the time that the run ends, something else may be under the pointer.
            Input::Click(_) | Input::Wheel(_) | Input::Resized => {}
        }
    }

    fn stop_for(&mut self, input: Input) {
        self.host.typed_ahead.push_front(input);
        self.is_stopped = true;
    }

    fn runaway_rows(&self, width: u16) -> Vec<Row> {
        let Some(runaway) = &self.runaway else { return vec![] };
        let room = width.saturating_sub(2).into();
        let mut rows = paint::wrap_text(&runaway.to_string(), self.theme.warning, room);
        paint::indent(&mut rows, 1);
        rows
    }

    fn draw(&mut self, step: u64) {
        let theme = self.theme;
        // The window may have been resized since the run began.
        let area = self.host.inner.area();
        let mut cells = Sheet::blank(area, theme.base);
        cells.say("Running. Escape stops.");
        let old = self.before.cells.area;
        let above_bars = Rect { height: old.height.saturating_sub(2), ..old };
        for position in above_bars.intersection(area).positions() {
            cells[position] = self.before.cells[position].clone();
        }
        let status = Line::from(vec![
            span(format!(" step {}", grouped(step)), theme.base.bold()),
            span("  Running…", theme.warning),
        ]);
        let hint = Line::from(vec![span(" Esc", theme.strong), span(" stop here", theme.faint)]);
        let mut rows = self.runaway_rows(area.width);
        rows.extend([status, hint]);

        let height = area.height.min(rows.len() as u16);
        let bars = Rect { y: area.height - height, height, ..area };
        Clear.render(bars, &mut cells);
        cells.set_style(bars, theme.base);
        paint::draw_rows(&mut cells, bars, &rows);
        theme.finish(&mut cells);
        self.host.inner.show(&Picture { cells, cursor: None });
    }
}
