//! The usual view: panes that each show one side of the current moment.
//!
//! A pane scrolls by itself to what the step is about. What the user scrolls is kept as a distance
//! from there, and forgotten at the next movement, so a step looks the same however it was reached.

mod environment;
mod excerpt;
mod folding;
mod layout;
mod lists;
mod output;
mod pane;
mod selecting;
mod source;
mod step;
mod sums;
mod term;
mod world;

use foldhash::HashMap;
use ratatui::layout::{Position, Rect};

use super::bars::hints::Hint;
use super::border::{Border, Focus};
use super::host::Wheel;
use super::keys::Key;
use super::paint;
use super::player::Player;
use super::scenes::Shown;
use super::scroll::Scroll;
use super::sheet::Sheet;
use crate::debugger::{Direction, Session, Stride};
use crate::machine::Model;
use folding::Folding;
pub use layout::Share;
use layout::{Extent, Needs};
use pane::{Content, Hit, Hits, Pane};
use source::SourcePane;
use step::Reach;
pub use step::sentences;

#[derive(Default)]
pub struct Panes {
    pub source: SourcePane,
    focus: Pane,
    is_zoomed: bool,
    /// Whether a world is being played, and so has the whole screen.
    pub is_playing: bool,
    world: Option<world::Placed>,
    /// How far the user has scrolled each pane but Source, which keeps its own scroll.
    scroll: HashMap<Pane, Scroll>,
    /// The selected binding of the Environment pane, counted along the chain of frames.
    binding: usize,
    /// The selected line of the Output pane, as `output` counts it, if that is not the last.
    line: Option<usize>,
    /// Whether the user has closed the Why pane at this hop.
    is_trail_closed: bool,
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

    /// Goes back to showing what the step is about.
    pub fn follow_step(&mut self) {
        self.source.follow_step();
        self.scroll.clear();
        (self.line, self.is_trail_closed) = (None, false);
    }

    pub fn forget_cursor(&mut self) {
        self.source.forget_cursor();
        self.follow_step();
    }

    pub fn reset(&mut self) {
        self.is_zoomed = false;
        self.focus = Pane::Source;
        self.forget_cursor();
        self.is_trail_closed = true;
    }

    pub fn show_trail(&mut self) {
        (self.focus, self.is_zoomed, self.is_trail_closed) = (Pane::Why, false, false);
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

    /// The point of a world's picture that was last drawn at a place.
    pub fn point_in_world(&self, at: Position) -> Option<[i64; 2]> {
        self.world?.point_at(at)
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
        let has_trail = shown.trail.is_some() && !self.is_trail_closed;
        self.offered.extend(has_trail.then_some(Pane::Why));
        // An empty pane keeps the focus if it is zoomed, or if a compared run may be showing it.
        if !self.offered.contains(&self.focus) && !self.is_zoomed && share == Share::Whole {
            self.focus = Pane::Source;
        }

        let rows_of = |pane, width: u16| {
            let unbounded = Rect::new(0, 0, width.saturating_sub(4), u16::MAX);
            if pane == Pane::Images {
                return lists::height_of_images(shown, unbounded);
            } else if pane == Pane::World {
                return world::height(shown, unbounded);
            }
            self.content(pane, shown, unbounded).map_or(0, |content| content.rows.len())
        };
        let source_rows = |width| source::rows(shown, width, area.height.into());
        let needs = Needs {
            source: Extent { columns: source::columns(shown), rows: &source_rows },
            sides: &sides,
            rows_of: &rows_of,
            least_rows: if sides.first() == Some(&Pane::Environment) {
                Folding::to(&shown.scene.chain, 0).rows()
            } else {
                0
            },
            has_other,
            is_blackboard: !shows_frames(shown),
            has_images: shown.run.viewer.has_images,
            share,
        };
        let places = if self.is_playing {
            vec![(Pane::World, area)]
        } else if self.is_zoomed {
            vec![(self.focus, area)]
        } else if has_trail {
            let (above, trail) = layout::split_bottom(area, rows_of(Pane::Why, area.width));
            [layout::arrange(above, &needs), vec![(Pane::Why, trail)]].concat()
        } else {
            layout::arrange(area, &needs)
        };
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
        } else if pane == Pane::World {
            self.world = world::draw(cells, area, shown, focus);
            return;
        }
        let content = self.content(pane, shown, Border::around(area).inner);
        let scroll = self.scroll.entry(pane).or_default().of_mut(shown.side);
        let Some(Content { title, rows, anchor }) = content else {
            let reach = if self.is_zoomed { Reach::Whole } else { Reach::CurrentCall };
            let words = step::draw(cells, area, pane, shown, focus, reach, scroll);
            if let Some(result) = selecting::result(shown.scene) {
                self.hits.add(words, Hit::Printed(result));
            }
            return;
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
            Pane::Sums => sums::content(shown, width),
            Pane::Pins => lists::pins(shown, width),
            Pane::Stack => lists::stack(shown, width),
            Pane::Output => output::content(shown, width, self.selected_line(shown.scene)),
            Pane::Why => lists::trail(shown),
            Pane::Source | Pane::Step | Pane::OtherStep | Pane::World => return None,
        })
    }

    /// The panes' hints, the most useful first, since the last are dropped on a narrow screen.
    pub fn hints(&self, session: &Session, player: &Player) -> Vec<Hint> {
        let command = Hint::command;
        let viewer = &session.main.viewer;
        let has_cursor = self.focus == Pane::Source && self.source.has_cursor();
        let has_breakpoints = !session.breakpoints.all().is_empty();
        let is_trying = viewer.loaded.tried().is_some();
        let always = true;
        let candidates = [
            (always, command("step", "step")),
            (always, command("back", "back")),
            (player.is_playing(), Hint::keys(&[Key::Char('+'), Key::Char('-')], "pace")),
            (player.is_playing(), command("play", "pause")),
            (viewer.has_worlds && !player.is_playing(), command("play", "play")),
            (session.comparison.is_some(), command("part", "where they part")),
            (session.stride != Stride::All || viewer.has_worlds, command("stride", "stride")),
            (self.focus == Pane::Why, Hint::keys(&[Key::Up, Key::Down], "hop")),
            (self.focus == Pane::Output, command("open", "go to its step")),
            (is_trying, command("leave", "leave")),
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
            (always, command("why", "why")),
            (always, command("diagram", "diagram")),
            (always, command("calls", "calls")),
            (always, command("contours", "scope")),
            (always, command("edit", "edit")),
            (always, command("next", "over")),
            (!has_cursor, command("break", "break")),
            (always, command("print", "print")),
            (!is_trying, command("try", "try")),
            (always, command("search", "search")),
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
    let has_variables =
        scene.chain.iter().any(|frame| !frame.is_global || !frame.bindings.is_empty());
    // Between events there is nothing to look at but the picture.
    let is_between_events = scene.world.as_ref().is_some_and(|world| !world.is_handling);
    let has_frames = has_frames && !is_between_events;
    let candidates = [
        (Pane::Environment, has_frames && has_variables),
        (Pane::World, scene.world.is_some()),
        (Pane::Images, scene.images.is_some() && !is_between_events),
        (Pane::Sums, !scene.sums.is_empty() || scene.finished_sum.is_some()),
        (Pane::Pins, !scene.pins.is_empty()),
        (Pane::Stack, has_frames && has_calls && share == Share::Whole),
        (Pane::Output, output::is_shown(scene)),
    ];
    candidates.into_iter().filter(|&(_, is_shown)| is_shown).map(|(pane, _)| pane).collect()
}
