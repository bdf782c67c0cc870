//! The environment diagram, with the Step pane under it.

mod frames;
mod objects;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;

use super::bars::hints::Hint;
use super::border::{Border, Focus};
use super::paint::{self, Corner};
use super::panes::{Pane, Panes};
use super::scenes::Shown;
use super::theme::Theme;
use crate::debugger::commands::Arrow;
use crate::syntax::text;
use crate::view::graph::Graph;
use frames::Diagram;

const ROWS_A_KEY: isize = 3;
const COLUMNS_A_KEY: usize = 8;

#[derive(Default)]
pub struct DiagramView {
    /// The distance from the rows that the step would bring into view.
    scroll: isize,
    /// The first column in view.
    left: usize,
}

impl DiagramView {
    pub fn pan(&mut self, arrow: Arrow) {
        match arrow {
            Arrow::Up => self.scroll_by(-ROWS_A_KEY),
            Arrow::Down => self.scroll_by(ROWS_A_KEY),
            Arrow::Left => self.left = self.left.saturating_sub(COLUMNS_A_KEY),
            Arrow::Right => self.left += COLUMNS_A_KEY,
        }
    }

    pub fn scroll_by(&mut self, rows: isize) {
        self.scroll += rows;
    }

    pub fn follow_step(&mut self) {
        self.scroll = 0;
    }

    pub fn draw(&mut self, cells: &mut Buffer, area: Rect, shown: Shown, panes: &mut Panes) {
        let step_rows = match area.height {
            _ if panes.is_zoomed() => 0,
            0..14 => 0,
            14..18 => 4,
            18..30 => 5,
            30.. => 6,
        };
        let heights = [Constraint::Fill(1), Constraint::Length(step_rows)];
        let [picture, step] = Layout::vertical(heights).areas(area);
        if let Some(graph) = &shown.scene.graph {
            self.draw_graph(cells, picture, graph, shown.theme);
        }
        panes.draw_pane(cells, step, Pane::Step, shown);
    }

    fn draw_graph(&mut self, cells: &mut Buffer, area: Rect, graph: &Graph, theme: &Theme) {
        let mut title = String::from("Environment diagram");
        if graph.frames_left_out > 0 {
            let left_out = text::counted(graph.frames_left_out as usize, "older frame");
            title += &format!(", without {left_out}");
        }
        let border = Border::draw(cells, area, &title, Focus::Here, theme);
        let width = usize::from(border.inner.width);
        let height = usize::from(border.inner.height);
        let diagram = frames::draw(graph, theme, width);
        let canvas = &diagram.canvas;

        let natural = natural_top(&diagram, height);
        let top =
            paint::window(canvas.rows.len(), height, natural..natural + height, &mut self.scroll);
        self.left = self.left.min(canvas.width().saturating_sub(width));
        canvas.show(cells, border.inner, Corner { left: self.left, top }, |_| Style::new());
        border.mark_overflow(cells, top, canvas.rows.len(), theme);
    }

    pub fn hints(&self) -> Vec<Hint> {
        let hints = [
            Hint::of_command("step", "step"),
            Hint::of_command("back", "back"),
            Some(Hint::new("↑↓ h l", "scroll")),
            Hint::of_command("diagram", "close"),
            Hint::of_command("zoom", "zoom"),
        ];
        hints.into_iter().flatten().collect()
    }
}

/// The first row to show. The current frame's ancestors are above it, so it goes as low as it can
/// while the variable that the step is about stays in view.
fn natural_top(diagram: &Diagram, height: usize) -> usize {
    let frame = &diagram.anchor;
    let top = frame.end.saturating_sub(height).min(frame.start);
    let Some(variable) = diagram.focus else { return top };
    top.max((variable + 2).saturating_sub(height)).min(variable.saturating_sub(1))
}
