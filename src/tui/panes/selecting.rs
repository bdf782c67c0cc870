//! What the user picks in the panes, by the arrows, a click or a search, and what that asks for.

use ratatui::layout::Position;

use super::pane::{Hit, Pane};
use super::{Panes, environment, output};
use crate::debugger::commands::Arrow;
use crate::debugger::{Scene, Sought};
use crate::syntax::Span;
use crate::tui::request::PaneRequest;
use crate::tui::scenes::Shown;
use crate::tui::scroll::COLUMNS_A_KEY;
use crate::view::Outlook;

/// The line of output that the program's result is, once the run has ended with one.
pub(super) fn result(scene: &Scene) -> Option<usize> {
    output::last_line(scene)
        .filter(|_| matches!(&scene.outlook, Outlook::Value(answer) if !answer.is_void))
}

impl Panes {
    /// The selected binding, while the Environment pane has the keys.
    pub(super) fn selected_binding(&self) -> Option<usize> {
        (self.focus == Pane::Environment).then_some(self.binding)
    }

    /// Up and down act on the focused pane. Only the source has anything to do sideways.
    pub fn move_cursor(&mut self, arrow: Arrow, shown: Shown) -> Option<PaneRequest> {
        let change = match arrow {
            Arrow::Up | Arrow::Left => -1,
            Arrow::Down | Arrow::Right => 1,
        };
        if matches!(arrow, Arrow::Left | Arrow::Right) {
            match self.source.cursor(shown).sideways(shown.run.tree(), change) {
                Some(cursor) => {
                    self.source.follow(cursor);
                    self.focus = Pane::Source;
                }
                None => self.source.scroll_sideways(change * COLUMNS_A_KEY),
            }
            return None;
        }
        match self.focus {
            Pane::Source => self.source.move_lines(change, shown),
            Pane::Environment => {
                let count: usize = shown.scene.chain.iter().map(|frame| frame.bindings.len()).sum();
                self.binding =
                    self.binding.saturating_add_signed(change).min(count.saturating_sub(1));
            }
            Pane::Stack => {
                let level = shown.run.level().saturating_add_signed(change);
                return Some(PaneRequest::SelectCall(level));
            }
            Pane::Output => {
                let line = self.selected_line(shown.scene)?;
                self.line = output::line_beside(shown.scene, line, change).or(Some(line));
                self.scroll.remove(&Pane::Output);
            }
            Pane::Why => {
                let (trail, hop) = shown.trail?;
                let next = hop.checked_add_signed(change).filter(|&next| next < trail.hops.len());
                return next.map(PaneRequest::GoToHop);
            }
            pane => self.scroll_by(pane, change),
        }
        None
    }

    pub fn click(&mut self, at: Position, shown: Shown) -> Option<PaneRequest> {
        let (area, hit) = self.hits.at(at).next()?;
        match hit {
            Hit::Pane(pane) => self.focus = pane,
            Hit::Gutter { line } => {
                let cursor = self.source.cursor(shown).on_line(line);
                return Some(PaneRequest::ToggleBreakpoint(cursor));
            }
            Hit::Text(text) => {
                let line = self.source.cursor(shown).on_line(text.line);
                self.source.point_at(line.at_column(shown.run.tree(), text.column_at(area, at.x))?);
                self.focus = Pane::Source;
            }
            Hit::Binding(index) if self.selected_binding() == Some(index) => {
                return Some(PaneRequest::OpenBinding(index));
            }
            Hit::Binding(index) => {
                self.focus = Pane::Environment;
                self.binding = index;
            }
            Hit::Printed(count) => return Some(PaneRequest::GoToOutput(count)),
            Hit::Hop(index) => {
                self.focus = Pane::Why;
                return Some(PaneRequest::GoToHop(index));
            }
            Hit::Call { level } => {
                self.focus = Pane::Stack;
                return Some(PaneRequest::SelectCall(level));
            }
        }
        None
    }

    /// The selected line of output, while the Output pane has the keys.
    pub(super) fn selected_line(&self, scene: &Scene) -> Option<usize> {
        self.line.or(output::last_line(scene)).filter(|_| self.focus == Pane::Output)
    }

    /// What Enter asks for: the selected binding in full, or the step of a line or of the result.
    pub fn open(&self, shown: Shown) -> Option<PaneRequest> {
        let printed =
            || self.selected_line(shown.scene).or(result(shown.scene)).map(PaneRequest::GoToOutput);
        self.selected_binding().map(PaneRequest::OpenBinding).or_else(printed)
    }

    /// Selects the next match in the focused pane or, if that has no search, in the source. Fails
    /// with the name of what was searched.
    pub fn search(&mut self, sought: &Sought, shown: Shown) -> Result<(), &'static str> {
        let (scene, tree) = (shown.scene, shown.run.tree());
        self.scroll.remove(&self.focus);
        match self.focus {
            Pane::Environment => {
                self.binding = environment::find(&scene.chain, sought, self.binding)
                    .ok_or("the environment")?
            }
            Pane::Output => {
                self.line =
                    Some(output::find(scene, sought, self.line.unwrap_or(0)).ok_or("the output")?)
            }
            _ => {
                let in_file = |file| {
                    let places = sought.places_in(&tree.sources.file(file).text);
                    places.into_iter().map(move |bytes| Span::new(file, bytes))
                };
                if !self.source.show_next(tree.user_files().flat_map(in_file), shown) {
                    return Err("the source");
                }
                self.focus = Pane::Source;
            }
        }
        Ok(())
    }

    /// Moves the source's cursor to the next expression that is never evaluated, if one is marked.
    pub fn show_next_gap(&mut self, shown: Shown) -> bool {
        let has_gap = self.source.show_next(shown.gaps.iter().copied(), shown);
        if has_gap {
            self.focus = Pane::Source;
        }
        has_gap
    }
}
