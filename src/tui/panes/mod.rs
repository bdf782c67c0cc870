//! The panes that show one moment of a run.

pub mod bars;
mod environment;
mod lists;
pub mod source;
mod step;

use std::collections::HashMap;
use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::border::{Border, Focus};
use super::layout::{self, Needs};
use super::paint::{self, Row};
use super::theme::Theme;
use crate::debugger::{Breakpoint, Run, Scene};
use crate::machine::Model;
use crate::syntax::{FileId, NodeId};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Pane {
    #[default]
    Source,
    Step,
    /// The term in the model that is not being stepped.
    OtherStep,
    Environment,
    Sums,
    Pins,
    Stack,
    Output,
}

/// What a click at some place means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hit {
    Pane(Pane),
    Gutter(usize),
    /// A line of the source, and the column of it that is at the left edge.
    Line(usize, usize),
    Binding(usize),
    Level(usize),
    Timeline,
}

/// The user's place in the source.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub file: FileId,
    pub line: usize,
    /// An expression on that line, if one was picked out.
    pub node: Option<NodeId>,
}

/// What the user has done to the panes, and where they were last drawn.
#[derive(Default)]
pub struct Panes {
    pub focus: Pane,
    pub is_zoomed: bool,
    /// Each pane's distance from the rows that it would show by itself.
    pub scroll: HashMap<Pane, isize>,
    pub sideways: isize,
    pub cursor: Option<Cursor>,
    /// Whether the source shows the cursor, in preference to the redex.
    pub follows_cursor: bool,
    pub binding: usize,
    pub hits: Vec<(Rect, Hit)>,
    /// The panes that have something to show, in the order in which Tab visits them.
    pub offered: Vec<Pane>,
}

/// What is drawn.
#[derive(Clone, Copy)]
pub struct Sight<'a> {
    pub run: &'a Run,
    pub breakpoints: &'a [Breakpoint],
    pub scene: &'a Scene,
    pub tokens: &'a source::TokenCache,
    pub theme: &'a Theme,
    /// Whether the next step's value is to be guessed.
    pub hides_answer: bool,
    pub shows_both: bool,
}

/// A pane that is a list of rows.
#[derive(Default)]
struct Content {
    title: String,
    rows: Vec<(Row, Option<Hit>)>,
    /// The rows to keep in view.
    anchor: Range<usize>,
}

impl Content {
    fn push(&mut self, row: impl Into<Row>) {
        self.rows.push((row.into(), None));
    }
}

impl Panes {
    /// Goes back to showing what the step is about.
    pub fn follow_step(&mut self) {
        (self.sideways, self.follows_cursor) = (0, false);
        self.scroll.clear();
    }

    fn focus_of(&self, pane: Pane) -> Focus {
        if self.focus == pane { Focus::Here } else { Focus::Elsewhere }
    }

    pub fn hits_at(&self, at: Position) -> impl Iterator<Item = (Rect, Hit)> {
        self.hits.iter().rev().copied().filter(move |(area, _)| area.contains(at))
    }

    fn content(&self, pane: Pane, sight: Sight, inner: Rect) -> Content {
        let width = inner.width.into();
        match pane {
            Pane::Environment => {
                let selected = (self.focus == pane).then_some(self.binding);
                let may_fold =
                    selected.is_none() && self.scroll.get(&pane).is_none_or(|&scroll| scroll == 0);
                environment::content(
                    sight,
                    width,
                    selected,
                    may_fold.then_some(inner.height.into()),
                )
            }
            Pane::Sums => lists::sums(sight, width),
            Pane::Pins => lists::pins(sight),
            Pane::Stack => lists::stack(sight, width),
            Pane::Output => lists::output(sight, width),
            Pane::Source | Pane::Step | Pane::OtherStep => Content::default(),
        }
    }

    /// `is_half` is for one of two compared runs.
    pub fn draw(&mut self, cells: &mut Buffer, area: Rect, sight: Sight, is_half: bool) {
        let scene = sight.scene;
        let shows_frames =
            scene.model == Model::Env || sight.shows_both || scene.selected_level > 0;
        let sides = [
            (Pane::Environment, shows_frames),
            (Pane::Sums, !scene.sums.is_empty()),
            (Pane::Pins, !scene.pins.is_empty()),
            (Pane::Stack, shows_frames && scene.calls_waiting > 0 && !is_half),
            (Pane::Output, lists::has_output(scene)),
        ];
        let sides: Vec<_> =
            sides.into_iter().filter_map(|(pane, is_shown)| is_shown.then_some(pane)).collect();
        let has_other = scene.other_terms.is_some();
        self.offered = [Pane::Source, Pane::Step]
            .into_iter()
            .chain(has_other.then_some(Pane::OtherStep))
            .chain(sides.iter().copied())
            .collect();
        if !self.offered.contains(&self.focus) && !self.is_zoomed && !is_half {
            self.focus = Pane::Source;
        }
        let rows_of = |pane, width: u16| {
            self.content(pane, sight, Rect::new(0, 0, width.saturating_sub(4), u16::MAX)).rows.len()
        };
        let needs = Needs {
            source: source::extent(sight),
            sides: &sides,
            rows_of: &rows_of,
            has_other,
            is_blackboard: !shows_frames,
            is_half,
        };
        let places =
            if self.is_zoomed { vec![(self.focus, area)] } else { layout::arrange(area, &needs) };
        places
            .into_iter()
            .filter(|(_, area)| !area.is_empty())
            .for_each(|(pane, area)| self.draw_pane(cells, area, pane, sight));
    }

    pub fn draw_pane(&mut self, cells: &mut Buffer, area: Rect, pane: Pane, sight: Sight) {
        self.hits.push((area, Hit::Pane(pane)));
        match pane {
            Pane::Source => return source::draw(self, cells, area, sight),
            Pane::Step | Pane::OtherStep => return step::draw(self, cells, area, pane, sight),
            _ => {}
        }
        let Content { title, rows, anchor } = self.content(pane, sight, Border::around(area).inner);
        let border = Border::draw(cells, area, &title, self.focus_of(pane), sight.theme);
        let inner = border.inner;
        let top = paint::window(
            rows.len(),
            inner.height.into(),
            anchor,
            self.scroll.entry(pane).or_default(),
        );
        for (line, (row, hit)) in inner.rows().zip(&rows[top..]) {
            paint::draw(cells, line, row);
            self.hits.extend(hit.map(|hit| (line, hit)));
        }
        border.mark_overflow(cells, top, rows.len(), sight.theme);
    }
}
