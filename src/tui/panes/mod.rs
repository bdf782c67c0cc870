//! The usual view: panes that each show one side of the current moment.
//!
//! A pane scrolls by itself to what the step is about. What the user scrolls is kept as a distance
//! from there, and forgotten at the next movement, so a step looks the same however it was reached.

mod environment;
mod excerpt;
mod layout;
mod lists;
mod pane;
mod source;
mod step;
mod term;

use std::collections::HashMap;

use ratatui::layout::{Position, Rect};

use super::bars::hints::Hint;
use super::border::{Border, Focus};
use super::host::Wheel;
use super::keys::Key;
use super::paint;
use super::player::Player;
use super::request::PaneRequest;
use super::scenes::Shown;
use super::scroll::{COLUMNS_A_KEY, Scroll};
use super::sheet::Sheet;
use crate::debugger::commands::Arrow;
use crate::debugger::{Direction, Session, Stride};
use crate::machine::Model;
pub use layout::Share;
use layout::{Extent, Needs};
use pane::{Content, Hit, Hits, Pane};
use source::SourcePane;
pub use step::sentences;

#[derive(Default)]
pub struct Panes {
    pub source: SourcePane,
    focus: Pane,
    is_zoomed: bool,
    /// How far the user has scrolled each pane but Source, which keeps its own scroll.
    scroll: HashMap<Pane, Scroll>,
    /// The selected binding of the Environment pane, counted along the chain of frames.
    binding: usize,
    other_model: OtherModel,
    hits: Hits,
    /// The panes that have something to show, in the order in which Tab visits them.
    offered: Vec<Pane>,
}

/// When the model that is not being stepped has a pane.
#[derive(Default)]
enum OtherModel {
    #[default]
    IfWide,
    Always,
    Never,
}

impl Panes {
    pub fn toggle_zoom(&mut self) {
        self.is_zoomed = !self.is_zoomed;
    }

    pub fn toggle_images(&mut self) {
        self.is_zoomed = !(self.is_zoomed && self.focus == Pane::Images);
        self.focus = if self.is_zoomed { Pane::Images } else { Pane::Source };
    }

    /// Whether the other model has a pane too. Compared runs leave no room for one.
    pub fn shows_both_models(&self, session: &Session, screen: Rect) -> bool {
        const WIDE: u16 = 120;
        match self.other_model {
            _ if session.comparison.is_some() => false,
            OtherModel::IfWide => screen.width >= WIDE,
            OtherModel::Always => true,
            OtherModel::Never => false,
        }
    }

    pub fn toggle_both_models(&mut self, session: &Session, screen: Rect) {
        let is_shown = self.shows_both_models(session, screen);
        self.other_model = if is_shown { OtherModel::Never } else { OtherModel::Always };
    }

    /// The selected binding, while the Environment pane has the keys.
    pub fn selected_binding(&self) -> Option<usize> {
        (self.focus == Pane::Environment).then_some(self.binding)
    }

    /// Goes back to showing what the step is about.
    pub fn follow_step(&mut self) {
        self.source.follow_step();
        self.scroll.clear();
    }

    pub fn forget_cursor(&mut self) {
        self.source.forget_cursor();
        self.follow_step();
    }

    pub fn reset(&mut self) {
        self.is_zoomed = false;
        self.focus = Pane::Source;
        self.forget_cursor();
    }

    pub fn move_focus(&mut self, direction: Direction) {
        let count = self.offered.len();
        if count == 0 {
            return;
        }
        let index = self.offered.iter().position(|&pane| pane == self.focus).unwrap_or(0);
        let next = match direction {
            Direction::Forward => index + 1,
            Direction::Backward => index + count - 1,
        };
        self.focus = self.offered[next % count];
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
            pane => self.scroll_by(pane, change),
        }
        None
    }

    /// Whether a pane was last drawn at a place.
    pub fn is_at(&self, at: Position) -> bool {
        self.hits.pane_at(at).is_some()
    }

    pub fn wheel(&mut self, Wheel { at, rows, columns }: Wheel) {
        let Some(pane) = self.hits.pane_at(at) else { return };
        self.scroll_by(pane, rows);
        if pane == Pane::Source {
            self.source.scroll_sideways(columns);
        }
    }

    /// Whether the focus can go to another pane without coming round to the other end.
    #[cfg(target_family = "wasm")]
    pub fn has_pane_beyond_focus(&self, direction: Direction) -> bool {
        let end = if direction == Direction::Forward {
            self.offered.last()
        } else {
            self.offered.first()
        };
        end != Some(&self.focus) && self.offered.contains(&self.focus)
    }

    /// How many panes the user has scrolled away from where they would be by themselves.
    pub fn scrolled_count(&self) -> usize {
        let scrolls = self.scroll.values().copied().chain([self.source.scroll()]);
        scrolls.map(Scroll::sides_scrolled).sum()
    }

    fn scroll_by(&mut self, pane: Pane, rows: isize) {
        match pane {
            Pane::Source => self.source.scroll_by(rows),
            _ => self.scroll.entry(pane).or_default().add(rows),
        }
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
                return Some(PaneRequest::OpenSelectedValue);
            }
            Hit::Binding(index) => {
                self.focus = Pane::Environment;
                self.binding = index;
            }
            Hit::Call { level } => {
                self.focus = Pane::Stack;
                return Some(PaneRequest::SelectCall(level));
            }
        }
        None
    }

    /// Forgets where the panes were. Compared runs then each draw theirs.
    pub fn begin_drawing(&mut self) {
        self.hits = Hits::default();
    }

    pub fn draw(&mut self, cells: &mut Sheet, area: Rect, shown: Shown, share: Share) {
        let sides = side_panes(shown, share);
        let has_other = shown.scene.other_terms.is_some();
        self.offered = vec![Pane::Source, Pane::Step];
        self.offered.extend(has_other.then_some(Pane::OtherStep));
        self.offered.extend(&sides);
        // An empty pane keeps the focus if it is zoomed, or if a compared run may be showing it.
        if !self.offered.contains(&self.focus) && !self.is_zoomed && share == Share::Whole {
            self.focus = Pane::Source;
        }

        let rows_of = |pane, width: u16| {
            let unbounded = Rect::new(0, 0, width.saturating_sub(4), u16::MAX);
            if pane == Pane::Images {
                return lists::height_of_images(shown, unbounded);
            }
            self.content(pane, shown, unbounded).map_or(0, |content| content.rows.len())
        };
        let source_rows = |width| source::rows(shown, width, area.height.into());
        let needs = Needs {
            source: Extent { columns: source::columns(shown), rows: &source_rows },
            sides: &sides,
            rows_of: &rows_of,
            has_other,
            is_blackboard: !shows_frames(shown),
            has_images: shown.run.viewer.has_images,
            share,
        };
        let places =
            if self.is_zoomed { vec![(self.focus, area)] } else { layout::arrange(area, &needs) };
        for (pane, area) in places {
            if !area.is_empty() {
                let focus = if self.focus == pane { Focus::Here } else { Focus::Elsewhere };
                self.draw_pane(cells, area, pane, shown, focus);
            }
        }
    }

    /// Draws the source and the step, and gives the room that is left for a diagram or a tree.
    pub fn draw_beside_picture(
        &mut self,
        cells: &mut Sheet,
        area: Rect,
        shown: Shown,
        share: Share,
    ) -> Rect {
        if self.is_zoomed {
            return area;
        }
        let rows = |width| source::rows(shown, width, area.height.into());
        let source = Extent { columns: source::columns(shown), rows: &rows };
        let (places, picture) = layout::beside_picture(area, &source, share);
        for (pane, area) in places {
            self.draw_pane(cells, area, pane, shown, Focus::Elsewhere);
        }
        picture
    }

    fn draw_pane(&mut self, cells: &mut Sheet, area: Rect, pane: Pane, shown: Shown, focus: Focus) {
        self.hits.add(area, Hit::Pane(pane));
        if pane == Pane::Source {
            return self.source.draw(cells, area, shown, focus, &mut self.hits);
        }
        let content = self.content(pane, shown, Border::around(area).inner);
        let scroll = self.scroll.entry(pane).or_default().of_mut(shown.side);
        let Some(Content { title, rows, anchor }) = content else {
            return step::draw(cells, area, pane, shown, focus, scroll);
        };

        let border = Border::draw(cells, area, &title, focus, shown.theme);
        let top = paint::window(rows.len(), border.inner.height.into(), anchor, scroll);
        for (line, (row, hit)) in border.inner.rows().zip(&rows[top..]) {
            paint::draw(cells, line, row);
            if let Some(hit) = hit {
                self.hits.add(line, *hit);
            }
        }
        border.mark_overflow(cells, top, rows.len(), shown.theme);
    }

    /// The rows of a pane that is a list, or `None` for the source and the terms.
    fn content(&self, pane: Pane, shown: Shown, inner: Rect) -> Option<Content> {
        let width = inner.width.into();
        Some(match pane {
            Pane::Environment => {
                // A user who selects or scrolls is looking for something, so nothing is folded.
                let selected = self.selected_binding();
                let is_scrolled =
                    self.scroll.get(&pane).is_some_and(|scroll| scroll.of(shown.side) != 0);
                let fold_to = (selected.is_none() && !is_scrolled).then_some(inner.height.into());
                environment::content(shown, width, selected, fold_to)
            }
            Pane::Images => lists::images(shown, inner),
            Pane::Sums => lists::sums(shown, width),
            Pane::Pins => lists::pins(shown),
            Pane::Stack => lists::stack(shown, width),
            Pane::Output => lists::output(shown, width),
            Pane::Source | Pane::Step | Pane::OtherStep => return None,
        })
    }

    /// The panes' hints, the most useful first, since the last are dropped on a narrow screen.
    pub fn hints(&self, session: &Session, player: &Player) -> Vec<Hint> {
        let command = Hint::command;
        let viewer = &session.main.viewer;
        let has_cursor = self.focus == Pane::Source && self.source.has_cursor();
        let has_breakpoints = !session.breakpoints.all().is_empty();
        let always = true;
        let candidates = [
            (always, command("step", "step")),
            (always, command("back", "back")),
            (player.is_playing(), Hint::keys(&[Key::Char('+'), Key::Char('-')], "pace")),
            (player.is_playing(), command("play", "pause")),
            (session.comparison.is_some(), command("part", "where they part")),
            (session.stride != Stride::All, command("stride", "stride")),
            (self.is_zoomed, command("zoom", "unzoom")),
            (viewer.has_images && !self.is_zoomed, command("images", "images")),
            (has_cursor, command("break", "breakpoint")),
            (has_cursor, command("until", "run here")),
            (self.focus == Pane::Environment, command("open", "open")),
            (self.focus == Pane::Stack, Hint::keys(&[Key::Up, Key::Down], "select")),
            (viewer.loaded.program.features.has_checks, command("checks", "checks")),
            (!viewer.notes.is_empty(), command("next-note", "next note")),
            (has_breakpoints, command("continue", "continue")),
            (has_breakpoints, command("reverse-continue", "reverse")),
            (viewer.obstacle.is_none(), command("model", "model")),
            (always, command("goto end", "run")),
            (always, command("diagram", "diagram")),
            (always, command("calls", "calls")),
            (always, command("contours", "scope")),
            (always, command("edit", "edit")),
            (always, command("next", "over")),
            (!has_cursor, command("break", "break")),
            (always, command("print", "print")),
            (!has_breakpoints, command("continue", "continue")),
            (always, command("lang", "language")),
            (always, command("focus", "pane")),
            (always, command("prompt", "command")),
        ];
        candidates.into_iter().filter_map(|(applies, hint)| applies.then_some(hint)).collect()
    }
}

/// Whether frames are shown. Substitution has none, but shows a selected call's variables.
fn shows_frames(shown: Shown) -> bool {
    shown.scene.model == Model::Env || shown.shows_both_models || shown.scene.selected_level > 0
}

/// The smaller panes that have something to show, the most important first.
fn side_panes(shown: Shown, share: Share) -> Vec<Pane> {
    let (scene, has_frames) = (shown.scene, shows_frames(shown));
    let has_calls = scene.levels.shown.len() > 1 || !scene.held.is_empty();
    let candidates = [
        (Pane::Environment, has_frames),
        // When Step is the main pane, Images keeps its room, so that the term does not jump about.
        (Pane::Images, scene.images.is_some() || (shown.run.viewer.has_images && !has_frames)),
        (Pane::Sums, !scene.sums.is_empty()),
        (Pane::Pins, !scene.pins.is_empty()),
        (Pane::Stack, has_frames && has_calls && share == Share::Whole),
        (Pane::Output, lists::has_output(scene)),
    ];
    candidates.into_iter().filter(|&(_, is_shown)| is_shown).map(|(pane, _)| pane).collect()
}
