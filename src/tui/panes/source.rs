//! The Source pane.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{Hit, Pane, Panes, Sight};
use crate::debugger::Scene;
use crate::lang::{Loaded, Token};
use crate::syntax::{FileId, Span};
use crate::tui::border::Border;
use crate::tui::listing::{LineFrom, Listing};
use crate::tui::paint::span;
use crate::view::Outlook;

#[derive(Default)]
pub struct TokenCache(RefCell<HashMap<FileId, Rc<[Token]>>>);

impl TokenCache {
    fn of(&self, loaded: &Loaded, file: FileId) -> Rc<[Token]> {
        let split = || loaded.language.tokens(&loaded.tree().sources.file(file).text).into();
        self.0.borrow_mut().entry(file).or_insert_with(split).clone()
    }
}

/// The expression that the pane is about: the redex, or the place of the selected call.
pub fn subject(scene: &Scene) -> Option<Span> {
    match &scene.outlook {
        _ if scene.selected_level > 0 => {
            scene.levels.get(scene.selected_level - scene.first_level)?.at
        }
        Outlook::Step { redex, .. } => Some(*redex),
        Outlook::Error(_) => scene.failed_at,
        Outlook::Value(_) => None,
    }
}

/// The columns and rows that the main file would like, with its gutter.
pub fn extent(sight: Sight) -> (usize, usize) {
    const LINES_MEASURED: usize = 200;
    let file = sight
        .run
        .viewer
        .loaded
        .tree()
        .sources
        .file(subject(sight.scene).map_or(FileId::MAIN, |span| span.file));
    let lengths = (1..=file.line_count().min(LINES_MEASURED))
        .filter_map(|line| file.line_range(line))
        .map(|range| range.len());
    (lengths.max().unwrap_or(0) + file.line_count().to_string().len() + 3, file.line_count())
}

/// The first line to show. It depends only on the step, and stays put within a top-level form
/// that fits.
fn natural_top(lines: Range<usize>, form: Range<usize>, height: usize) -> usize {
    if form.len() <= height {
        return form.start.saturating_sub((height - form.len()) / 2);
    }
    let half = (height / 2).max(1);
    let on_grid = form.start + (lines.start - form.start).saturating_sub(height / 4) / half * half;
    on_grid.max(lines.end.saturating_sub(height)).min(lines.start)
}

pub fn draw(panes: &mut Panes, cells: &mut Buffer, area: Rect, sight: Sight) {
    let (loaded, theme) = (&sight.run.viewer.loaded, sight.theme);
    let (tree, subject) = (loaded.tree(), subject(sight.scene));
    let followed = panes.cursor.filter(|_| panes.follows_cursor);
    let id = followed
        .map(|cursor| cursor.file)
        .or(subject.map(|span| span.file))
        .unwrap_or(FileId::MAIN);
    let (file, tokens) = (tree.sources.file(id), sight.tokens.of(loaded, id));
    let (subject, cursor) =
        (subject.filter(|span| span.file == id), panes.cursor.filter(|cursor| cursor.file == id));
    let picked = cursor.and_then(|cursor| cursor.node).map(|node| tree.nodes[node].span);
    let look = match sight.scene.outlook {
        _ if sight.scene.selected_level > 0 => theme.selection.underlined(),
        Outlook::Error(_) => theme.error_mark,
        _ => theme.redex,
    };
    let highlights = subject
        .map(|span| (span.range(), look))
        .into_iter()
        .chain(picked.map(|span| (span.range(), Style::new().underlined().bold())));
    let listing = Listing { file, tokens: &tokens, highlights: highlights.collect(), theme };

    let title = if id == FileId::MAIN { "Source".into() } else { format!("Source: {}", file.name) };
    let border = Border::draw(cells, area, &title, panes.focus_of(Pane::Source), theme);
    let framed = border.inner;
    let inner = if framed == area {
        area
    } else {
        Rect { x: framed.x - 1, width: framed.width + 1, ..framed }
    };
    let (height, room) =
        (usize::from(inner.height), usize::from(inner.width.saturating_sub(listing.gutter())));
    let lines_of = |span: Span| {
        file.position(span.range().start).line..file.position(span.range().end).line + 1
    };
    let is_around = |form: &Span| subject.is_some_and(|span| form.covers(span));
    let form = tree.forms.iter().map(|form| tree.nodes[form.node].span).find(is_around);
    let natural = match (followed, subject) {
        (Some(cursor), _) => natural_top(cursor.line..cursor.line + 1, 1..usize::MAX, height),
        (None, Some(span)) => natural_top(lines_of(span), lines_of(form.unwrap_or(span)), height),
        (None, None) => usize::MAX,
    };
    let last_top = (file.line_count() + 1).saturating_sub(height).max(1);
    let (natural, scroll) =
        (natural.clamp(1, last_top), panes.scroll.entry(Pane::Source).or_default());
    let top = natural.saturating_add_signed(*scroll).clamp(1, last_top);
    *scroll = top as isize - natural as isize;

    let natural_left = if followed.is_some() { picked } else { subject }.map_or(0, |span| {
        let line_end = file.line_range(lines_of(span).start).map_or(0, |line| line.end);
        let (start, end) =
            (listing.column(span.range().start), listing.column(span.range().end.min(line_end)));
        let is_seen = end < room || end - start >= room && start < room / 2;
        if is_seen { 0 } else { (end + 2).saturating_sub(room).min(start.saturating_sub(1)) }
    });
    let left = natural_left.saturating_add_signed(panes.sideways);
    panes.sideways = left as isize - natural_left as isize;

    let stops = sight.breakpoints.iter().flat_map(|each| each.marks(tree));
    let breakpoints: Vec<_> =
        stops.filter(|span| span.file == id).map(|span| lines_of(span).start).collect();
    for (area, line) in inner.rows().zip(top..=file.line_count()) {
        let stop = span(if breakpoints.contains(&line) { "●" } else { " " }, theme.warning);
        let here = match (cursor, subject) {
            (Some(cursor), _) if cursor.line == line => span("›", theme.selection.bold()),
            (_, Some(subject)) if lines_of(subject).start == line => span("▶", theme.strong),
            _ => span(" ", Style::new()),
        };
        let text_area = listing.draw_numbered(cells, area, LineFrom { line, left }, [stop, here]);
        panes.hits.extend([(area, Hit::Gutter(line)), (text_area, Hit::Line(line, left))]);
    }
    border.mark_overflow(cells, top - 1, file.line_count(), theme);
}
