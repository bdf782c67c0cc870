//! The status line: the step, why the run stopped, and a track that stands for the whole run.

use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

use crate::debugger::Mark;
use crate::machine::Clock;
use crate::syntax::text::{cut, grouped};
use crate::tui::paint::{self, Row, span};
use crate::tui::request::Request;
use crate::tui::scenes::{Shown, ShownRuns};
use crate::tui::sheet::Sheet;

const SHORTEST_TRACK: u16 = 6;

#[derive(Default)]
pub struct Timeline {
    /// Where the track was last drawn. It is empty if there was no room.
    track: Rect,
    /// Where each mark and its name were drawn.
    marks: Vec<(Rect, Clock)>,
}

impl Timeline {
    pub fn contains(&self, at: Position) -> bool {
        self.track.contains(at)
    }

    /// The row of the track, the step that is shown, and the last step on the track.
    #[cfg(target_family = "wasm")]
    pub fn extent(&self, runs: ShownRuns) -> (u16, u64, u64) {
        let shown = leader(runs);
        (self.track.y, shown.scene.step, last_step(shown))
    }

    /// Jumps to a mark or a breakpoint's hit if one is drawn at `x`, and else to the step of that place.
    pub fn click(&self, x: u16, runs: ShownRuns) -> Request {
        let is_clicked = |area: &Rect| area.contains(Position::new(x, self.track.y));
        if let Some(&(_, moment)) = self.marks.iter().rfind(|(area, _)| is_clicked(area)) {
            return Request::GoToMoment(moment);
        }
        let last = runs.each().map(last_step).fold(0, u64::max);
        let model = runs.main.scene.model;
        for hit in runs.main.breakpoints.iter().flat_map(|each| each.hits()) {
            if self.x_of_step(hit.steps(model), last) == x {
                return Request::GoToHit(hit);
            }
        }
        // Rounding up gives a step that is drawn at `x`, and not just to the left of it.
        let scaled = u128::from(x - self.track.x) * u128::from(last);
        Request::GoToStep(scaled.div_ceil(u128::from(self.track.width - 1)) as u64)
    }

    pub fn draw(&mut self, cells: &mut Sheet, area: Rect, runs: ShownRuns, reason: &str) {
        let shown = leader(runs);
        let words = words(shown, reason);
        paint::draw(cells, area, &words);

        let used = words.width().min(area.width.into()) as u16;
        cells.name("Timeline", Rect { width: used, ..area });
        let width = (area.width - used).saturating_sub(1);
        if width < SHORTEST_TRACK || area.is_empty() {
            self.track = Rect::ZERO;
            return;
        }
        self.track = Rect { x: area.x + used, width, ..area };
        self.draw_track(cells, shown, runs.main);
    }

    fn draw_track(&mut self, cells: &mut Sheet, shown: Shown, main: Shown) {
        let Shown { scene, theme, .. } = shown;
        let y = self.track.y;
        let last = last_step(shown);
        let now = self.x_of_step(scene.step, last);
        let ahead = if shown.run.total().is_some() { "─" } else { "┄" };
        for x in self.track.left()..now {
            cells[(x, y)].set_symbol("━").set_style(theme.accent);
        }
        for x in now..self.track.right() {
            cells[(x, y)].set_symbol(ahead).set_style(theme.border);
        }
        self.draw_marks(cells, main, last);
        for hit in shown.breakpoints.iter().flat_map(|each| each.hits()) {
            let x = self.x_of_step(hit.steps(scene.model), last);
            cells[(x, y)].set_symbol("◆").set_style(theme.warning.not_dim());
        }
        cells[(now, y)].set_symbol("●").set_style(theme.strong.not_dim());
    }

    /// Draws each mark, with its name after or else before it, if that covers no mark or name.
    fn draw_marks(&mut self, cells: &mut Sheet, shown: Shown, last: u64) {
        const LONGEST_NAME: usize = 10;
        let style = shown.theme.keyword.not_dim();
        let x_of = |mark: &Mark| self.x_of_step(mark.at.steps(shown.scene.model), last);
        let sign_of = |mark: &Mark| (Rect { x: x_of(mark), width: 1, ..self.track }, mark.at);
        let signs: Vec<_> = shown.marks.iter().map(sign_of).collect();
        self.marks = signs.clone();
        for (mark, (sign, _)) in shown.marks.iter().zip(signs) {
            paint::draw(cells, sign, &paint::row("▼", style));
            let name = paint::row(cut(&mark.name, LONGEST_NAME).into_owned(), style);
            let width = name.width() as u16;
            let places =
                [sign.right(), sign.x.saturating_sub(width)].map(|x| Rect { x, width, ..sign });
            let is_free = |area: &Rect| {
                self.track.intersection(*area) == *area
                    && !self.marks.iter().any(|(other, _)| other.intersects(*area))
            };
            if let Some(area) = places.into_iter().find(is_free) {
                paint::draw(cells, area, &name);
                self.marks.push((area, mark.at));
            }
        }
    }

    fn x_of_step(&self, step: u64, last: u64) -> u16 {
        let scaled = u128::from(step) * u128::from(self.track.width - 1);
        self.track.x + (scaled / u128::from(last.max(step).max(1))) as u16
    }
}

/// The run that the timeline shows. Of two, it is the one that is further on, or else the longer.
fn leader(runs: ShownRuns) -> Shown {
    let progress = |shown: Shown| (shown.scene.step, shown.run.total());
    match runs.second {
        Some((second, _)) if progress(second) > progress(runs.main) => second,
        _ => runs.main,
    }
}

/// The last step on the track: the end, or as far as the run is known.
fn last_step(shown: Shown) -> u64 {
    shown.run.total().unwrap_or(shown.scene.frontier).max(shown.scene.step)
}

fn words(shown: Shown, reason: &str) -> Row {
    let theme = shown.theme;
    let step = grouped(shown.scene.step);
    let total = shown.run.total().map_or(String::new(), |total| format!(" of {}", grouped(total)));
    // Room for the longest step number keeps the track from moving as the number grows.
    let padding = " ".repeat(grouped(last_step(shown)).len() - step.len() + 2);
    let reason = if reason.is_empty() { String::new() } else { format!("{reason}  ") };
    Line::from(vec![
        span(format!(" step {step}"), theme.base.bold()),
        span(total + &padding, theme.faint),
        span(reason, theme.warning),
    ])
}
