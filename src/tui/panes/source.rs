//! The Source pane: the program's text, with the redex, the breakpoints and the user's cursor.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::layout::Extent;
use super::pane::{Hit, Hits};
use crate::syntax::{FileId, SourceFile, Span};
use crate::tui::border::{Border, Focus};
use crate::tui::listing::{LineFrom, Listing};
use crate::tui::paint::{Layer, span};
use crate::tui::scenes::Shown;
use crate::tui::source_cursor::SourceCursor;
use crate::view::Outlook;

#[derive(Default)]
pub struct SourcePane {
    cursor: Option<SourceCursor>,
    follows: Follows,
    /// The distances from the rows and the columns that the pane would show by itself.
    scroll: isize,
    sideways: isize,
}

/// What the pane keeps in view.
#[derive(Default, PartialEq, Eq)]
enum Follows {
    #[default]
    Step,
    Cursor,
}

impl SourcePane {
    pub fn has_cursor(&self) -> bool {
        self.cursor.is_some()
    }

    /// The cursor, which starts on the line of the redex, and starts again if the run leaves its
    /// file.
    pub fn cursor(&self, shown: Shown) -> SourceCursor {
        let at_step = match shown.subject() {
            Some(span) => {
                let line = shown.run.tree().sources.position(span).line;
                SourceCursor { file: span.file, line, node: None }
            }
            None => SourceCursor { file: FileId::MAIN, line: 1, node: None },
        };
        match self.cursor {
            Some(cursor) if self.follows == Follows::Cursor || cursor.file == at_step.file => {
                cursor
            }
            _ => at_step,
        }
    }

    /// Where the cursor is or, if the pane follows the run, the redex.
    pub fn place_of_interest(&self, shown: Shown) -> Option<Span> {
        let Some(cursor) = self.followed_cursor() else { return shown.subject() };
        let offset = cursor.offset(shown.run.tree())?;
        Some(Span::new(cursor.file, offset..offset))
    }

    fn followed_cursor(&self) -> Option<SourceCursor> {
        if self.follows == Follows::Cursor { self.cursor } else { None }
    }

    /// Moves the cursor, and keeps it in view.
    pub(super) fn follow(&mut self, cursor: SourceCursor) {
        self.cursor = Some(cursor);
        self.follows = Follows::Cursor;
        self.scroll = 0;
    }

    /// For a click. What was clicked is in view already, and must not move under the pointer.
    pub(super) fn point_at(&mut self, cursor: SourceCursor) {
        self.cursor = Some(cursor);
    }

    pub(super) fn move_lines(&mut self, change: isize, shown: Shown) {
        let cursor = self.cursor(shown);
        let last = shown.run.tree().sources.file(cursor.file).line_count();
        self.follow(cursor.on_line(cursor.line.saturating_add_signed(change).clamp(1, last)));
    }

    pub(super) fn scroll_by(&mut self, rows: isize) {
        self.scroll += rows;
    }

    pub(super) fn scroll_sideways(&mut self, keys: isize) {
        const COLUMNS_A_KEY: isize = 8;
        self.sideways += keys * COLUMNS_A_KEY;
    }

    pub(super) fn follow_step(&mut self) {
        *self = SourcePane { cursor: self.cursor, ..SourcePane::default() };
    }

    pub(super) fn forget_cursor(&mut self) {
        self.cursor = None;
    }

    pub(super) fn draw(
        &mut self,
        cells: &mut Buffer,
        area: Rect,
        shown: Shown,
        focus: Focus,
        hits: &mut Hits,
    ) {
        let theme = shown.theme;
        let page = Page::new(self, shown);
        let file = page.file;
        let tokens = shown.tokens(page.id);
        let listing = Listing { file, tokens: &tokens, highlights: page.highlights(), theme };

        let title = if page.id == FileId::MAIN {
            "Source".into()
        } else {
            format!("Source: {}", file.name)
        };
        let border = Border::draw(cells, area, &title, focus, theme);
        let mut inner = border.inner;
        if border.is_drawn() {
            // The first column of marks stands in the border's margin.
            inner.x -= 1;
            inner.width += 1;
        }
        let top = self.top_line(&page, inner.height.into());
        let left = self.left_column(&page, &listing, inner.width);

        let breakpoint_lines = page.breakpoint_lines();
        let cursor_line = page.cursor.map(|cursor| cursor.line);
        let subject_line = page.subject.map(|span| page.lines_of(span).start);
        for (area, line) in inner.rows().zip(top..=file.line_count()) {
            let stop =
                span(if breakpoint_lines.contains(&line) { "●" } else { " " }, theme.warning);
            let here = if cursor_line == Some(line) {
                span("›", theme.selection.bold())
            } else if subject_line == Some(line) {
                span("▶", theme.strong)
            } else {
                span(" ", Style::new())
            };
            let text = LineFrom { line, left };
            let text_area = listing.draw_numbered(cells, area, text, [stop, here]);
            hits.add(area, Hit::Gutter { line });
            hits.add(text_area, Hit::Text(text));
        }
        border.mark_overflow(cells, top - 1, file.line_count(), theme);
    }

    /// The first line to show. The user's scroll is cut back to what has an effect.
    fn top_line(&mut self, page: &Page, height: usize) -> usize {
        let last_top = (page.file.line_count() + 1).saturating_sub(height).max(1);
        let natural = if let Some(cursor) = self.followed_cursor() {
            natural_top(cursor.line..cursor.line + 1, 1..usize::MAX, height)
        } else if let Some(subject) = page.subject {
            natural_top(page.lines_of(subject), page.lines_of(page.form_around(subject)), height)
        } else {
            // The run has ended.
            last_top
        };
        let natural = natural.clamp(1, last_top);
        let top = natural.saturating_add_signed(self.scroll).clamp(1, last_top);
        self.scroll = top as isize - natural as isize;
        top
    }

    fn left_column(&mut self, page: &Page, listing: &Listing, width: u16) -> usize {
        let room = usize::from(width.saturating_sub(listing.gutter()));
        let followed = if self.followed_cursor().is_some() { page.picked() } else { page.subject };
        let natural = followed.map_or(0, |span| natural_left(page.columns_of(span, listing), room));
        let left = natural.saturating_add_signed(self.sideways);
        self.sideways = left as isize - natural as isize;
        left
    }
}

/// The file that the pane shows, and what is marked in it.
struct Page<'a> {
    shown: Shown<'a>,
    id: FileId,
    file: &'a SourceFile,
    subject: Option<Span>,
    cursor: Option<SourceCursor>,
}

impl<'a> Page<'a> {
    fn new(pane: &SourcePane, shown: Shown<'a>) -> Page<'a> {
        let id = match pane.followed_cursor() {
            Some(cursor) => cursor.file,
            None => file_of_step(shown),
        };
        Page {
            shown,
            id,
            file: shown.run.tree().sources.file(id),
            subject: shown.subject().filter(|span| span.file == id),
            cursor: pane.cursor.filter(|cursor| cursor.file == id),
        }
    }

    /// The expression that the cursor picks out.
    fn picked(&self) -> Option<Span> {
        Some(self.shown.run.tree().nodes[self.cursor?.node?].span)
    }

    fn highlights(&self) -> Vec<Layer> {
        let Shown { scene, theme, .. } = self.shown;
        let mut highlights = vec![];
        if let Some(subject) = self.subject {
            let style = if scene.selected_level > 0 {
                theme.selection.underlined()
            } else if matches!(scene.outlook, Outlook::Error(_)) {
                theme.error_mark
            } else {
                theme.redex
            };
            highlights.push((subject.range(), style));
        }
        if let Some(picked) = self.picked() {
            highlights.push((picked.range(), Style::new().underlined().bold()));
        }
        highlights
    }

    fn breakpoint_lines(&self) -> Vec<usize> {
        let tree = self.shown.run.tree();
        let marks = self.shown.breakpoints.iter().flat_map(|each| each.marks(tree));
        marks.filter(|span| span.file == self.id).map(|span| self.lines_of(span).start).collect()
    }

    /// The top-level form that `span` is in, or else `span` itself.
    fn form_around(&self, span: Span) -> Span {
        let tree = self.shown.run.tree();
        let mut forms = tree.forms.iter().map(|form| tree.nodes[form.node].span);
        forms.find(|form| form.covers(span)).unwrap_or(span)
    }

    fn lines_of(&self, span: Span) -> Range<usize> {
        let range = span.range();
        self.file.position(range.start).line..self.file.position(range.end).line + 1
    }

    /// The columns of the part of `span` that is on its first line.
    fn columns_of(&self, span: Span, listing: &Listing) -> Range<usize> {
        let range = span.range();
        let line_end = self.file.line_range(self.lines_of(span).start).map_or(0, |line| line.end);
        listing.column(range.start)..listing.column(range.end.min(line_end))
    }
}

fn file_of_step(shown: Shown) -> FileId {
    shown.subject().map_or(FileId::MAIN, |span| span.file)
}

/// The room that the step's file would like, with its gutter.
pub(super) fn extent(shown: Shown) -> Extent {
    const LINES_MEASURED: usize = 200;
    let file = shown.run.tree().sources.file(file_of_step(shown));
    let rows = file.line_count();
    let lines = (1..=rows.min(LINES_MEASURED)).filter_map(|line| file.line_range(line));
    let longest = lines.map(|range| range.len()).max().unwrap_or(0);
    let gutter = rows.to_string().len() + 3;
    Extent { columns: gutter + longest, rows }
}

/// The first line to show so that `lines` are in view. It depends only on the step, and stays put
/// within a top-level form that fits.
fn natural_top(lines: Range<usize>, form: Range<usize>, height: usize) -> usize {
    if form.len() <= height {
        return form.start.saturating_sub((height - form.len()) / 2);
    }
    // A longer form moves by half a pane at a time, and not at every step.
    let half = (height / 2).max(1);
    let on_grid = form.start + (lines.start - form.start).saturating_sub(height / 4) / half * half;
    on_grid.max(lines.end.saturating_sub(height)).min(lines.start)
}

/// The first column to show so that `columns` are in view, or their start if they cannot all be.
fn natural_left(columns: Range<usize>, room: usize) -> usize {
    let Range { start, end } = columns;
    let is_too_wide = end.saturating_sub(start) >= room;
    if end < room || (is_too_wide && start < room / 2) {
        return 0;
    }
    (end + 2).saturating_sub(room).min(start.saturating_sub(1))
}
