//! What the screen does during a long run: it shows how far the run has come, and listens.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::{Clear, Widget};

use crate::syntax::text::grouped;
use crate::tui::host::{Host, Input, Picture};
use crate::tui::keys;
use crate::tui::paint::{self, span};
use crate::tui::theme::Theme;

const REDRAW_INTERVAL: Duration = Duration::from_millis(80);
const MOST_TYPED_AHEAD: usize = 256;

pub struct Progress<'a> {
    host: &'a mut dyn Host,
    before: &'a Picture,
    theme: &'a Theme,
    typed_ahead: &'a mut VecDeque<Input>,
    drawn: Instant,
    is_stopped: bool,
}

impl<'a> Progress<'a> {
    pub fn new(
        host: &'a mut dyn Host,
        before: &'a Picture,
        theme: &'a Theme,
        typed_ahead: &'a mut VecDeque<Input>,
    ) -> Self {
        Progress { host, before, theme, typed_ahead, drawn: Instant::now(), is_stopped: false }
    }

    pub fn goes_on(&mut self, step: u64) -> bool {
        while !self.is_stopped
            && let Some(input) = self.host.input(Duration::ZERO)
        {
            let key = if let Input::Key(key) = input { keys::name(key) } else { String::new() };
            // After `:`, the keys are text for the prompt.
            let is_quit = key == "q" && self.typed_ahead.is_empty();
            match input {
                _ if key == "Esc" || key == "Ctrl-C" => {
                    self.typed_ahead.clear();
                    self.is_stopped = true;
                }
                _ if key == "Ctrl-Z" => self.host.suspend(),
                _ if is_quit || matches!(input, Input::Closed) => {
                    self.typed_ahead.push_front(input);
                    self.is_stopped = true;
                }
                Input::Key(_) | Input::Paste(_) if self.typed_ahead.len() < MOST_TYPED_AHEAD => {
                    self.typed_ahead.push_back(input)
                }
                _ => {}
            }
        }
        if self.drawn.elapsed() >= REDRAW_INTERVAL {
            self.draw(step);
            self.drawn = Instant::now();
        }
        !self.is_stopped
    }

    fn draw(&mut self, step: u64) {
        let mut picture = Picture { cursor: None, ..self.before.clone() };
        let area = picture.cells.area;
        let bars = Rect { y: area.height.saturating_sub(2), height: area.height.min(2), ..area };
        Clear.render(bars, &mut picture.cells);
        picture.cells.set_style(bars, self.theme.base);
        let status = Line::from(vec![
            span(format!(" step {}", grouped(step)), self.theme.base.bold()),
            span("  Running…", self.theme.warning),
        ]);
        let hint =
            Line::from(vec![span(" Esc", self.theme.strong), span(" stop here", self.theme.faint)]);
        paint::draw_rows(&mut picture.cells, bars, &[status, hint]);
        self.theme.finish(&mut picture.cells);
        self.host.show(&picture);
    }
}
