//! What the screen does during a long run: it shows how far the run has come, and listens.

use std::time::{Duration, Instant};

use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::{Clear, Widget};

use super::host::{BufferedHost, Input, Picture};
use super::keys::{self, Key};
use super::paint::{self, span};
use super::theme::Theme;
use crate::syntax::text::grouped;

const REDRAW_INTERVAL: Duration = Duration::from_millis(80);

pub struct Progress<'a, 'host> {
    host: &'a mut BufferedHost<'host>,
    /// The screen as it was when the run began. Only its last two lines change.
    before: &'a Picture,
    theme: &'a Theme,
    drawn: Instant,
    is_stopped: bool,
}

impl<'a, 'host> Progress<'a, 'host> {
    pub fn new(host: &'a mut BufferedHost<'host>, before: &'a Picture, theme: &'a Theme) -> Self {
        Progress { host, before, theme, drawn: Instant::now(), is_stopped: false }
    }

    /// Says whether a run that has come to `step` may go on.
    pub fn goes_on(&mut self, step: u64) -> bool {
        while !self.is_stopped
            && let Some(input) = self.host.inner.input(Duration::ZERO)
        {
            self.handle(input);
        }
        if self.drawn.elapsed() >= REDRAW_INTERVAL {
            self.draw(step);
            self.drawn = Instant::now();
        }
        !self.is_stopped
    }

    fn handle(&mut self, input: Input) {
        match input {
            Input::Key(event) => match keys::of(event) {
                Some(Key::Esc | Key::Ctrl('C')) => {
                    self.host.typed_ahead.clear();
                    self.is_stopped = true;
                }
                Some(Key::Ctrl('Z')) => self.host.inner.suspend(),
                // After `:`, a `q` is text for the prompt.
                Some(Key::Char('q')) if self.host.typed_ahead.is_empty() => self.stop_for(input),
                _ => self.keep_for_later(input),
            },
            Input::Closed => self.stop_for(input),
            Input::Paste(_) | Input::PastedKey { .. } => self.keep_for_later(input),
            // By the time that the run ends, something else may be under the pointer.
            Input::Mouse(_) | Input::Resized => {}
        }
    }

    fn stop_for(&mut self, input: Input) {
        self.host.typed_ahead.push_front(input);
        self.is_stopped = true;
    }

    fn keep_for_later(&mut self, input: Input) {
        self.host.typed_ahead.push_back(input);
    }

    fn draw(&mut self, step: u64) {
        let theme = self.theme;
        let mut cells = self.before.cells.clone();
        let area = cells.area;
        let bars = Rect { y: area.height.saturating_sub(2), height: area.height.min(2), ..area };
        Clear.render(bars, &mut cells);
        cells.set_style(bars, theme.base);
        let status = Line::from(vec![
            span(format!(" step {}", grouped(step)), theme.base.bold()),
            span("  Running…", theme.warning),
        ]);
        let hint = Line::from(vec![span(" Esc", theme.strong), span(" stop here", theme.faint)]);
        paint::draw_rows(&mut cells, bars, &[status, hint]);
        theme.finish(&mut cells);
        self.host.inner.show(&Picture { cells, cursor: None });
    }
}
