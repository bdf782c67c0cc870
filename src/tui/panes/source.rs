//! The Source pane: the program's text, with the redex, the breakpoints and the user's cursor.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::excerpt::{RowKind, SourceRow, Text};
use super::pane::{Hit, Hits};
use crate::lang::Token;
use crate::syntax::{FileId, Problem, SourceFile, Span};
use crate::tui::border::{Border, Focus};
use crate::tui::listing::{LineFrom, Listing};
use crate::tui::paint::{self, Layer, span};
use crate::tui::scenes::Shown;
use crate::tui::scroll::Scroll;
use crate::tui::sheet::Sheet;
use crate::tui::source_cursor::SourceCursor;
use crate::view::Outlook;

#[derive(Default)]
pub struct SourcePane {
    cursor: Option<SourceCursor>,
    follows: Follows,
    /// How far the user has scrolled, down and sideways, from where the pane would be by itself.
    scroll: Scroll,
    sideways: Scroll,
    /// What a search has found, which is marked until the run moves.
    found: Option<Span>,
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
        let is_kept =
            |cursor: &SourceCursor| self.follows == Follows::Cursor || cursor.file == at_step.file;
        self.cursor.filter(is_kept).unwrap_or(at_step)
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
        self.scroll = Scroll::default();
    }

    /// Marks the next of `places` after the last one found or the cursor, or else the first, and
    /// moves the cursor there. Says whether there is any.
    pub(super) fn show_next(&mut self, places: impl Iterator<Item = Span>, shown: Shown) -> bool {
        let (tree, cursor) = (shown.run.tree(), self.cursor(shown));
        let is_on_line =
            |it: &Span| it.file == cursor.file && tree.sources.position(*it).line == cursor.line;
        let after_found = self.found.filter(is_on_line).map(|it| it.range().start + 1);
        let from = (cursor.file, after_found.or(cursor.offset(tree)).unwrap_or(0));
        let start = |place: &Span| (place.file, place.range().start);
        let Some(next) = places.min_by_key(|it| (start(it) < from, start(it))) else {
            return false;
        };
        self.follow(SourceCursor {
            file: next.file,
            line: tree.sources.position(next).line,
            node: None,
        });
        self.found = Some(next);
        true
    }

    /// Moves the cursor for a click, without scrolling: the text must not move under the pointer.
    pub(super) fn point_at(&mut self, cursor: SourceCursor) {
        self.cursor = Some(cursor);
    }

    pub(super) fn move_lines(&mut self, change: isize, shown: Shown) {
        let cursor = self.cursor(shown);
        let last = shown.run.tree().sources.file(cursor.file).line_count();
        self.follow(cursor.on_line(cursor.line.saturating_add_signed(change).clamp(1, last)));
    }

    pub(super) fn scroll(&self) -> Scroll {
        self.scroll
    }

    pub(super) fn scroll_by(&mut self, rows: isize) {
        self.scroll.add(rows);
    }

    pub(super) fn scroll_sideways(&mut self, columns: isize) {
        self.sideways.add(columns);
    }

    pub(super) fn follow_step(&mut self) {
        *self = SourcePane { cursor: self.cursor, ..SourcePane::default() };
    }

    pub(super) fn forget_cursor(&mut self) {
        self.cursor = None;
    }

    pub(super) fn draw(
        &mut self,
        cells: &mut Sheet,
        area: Rect,
        shown: Shown,
        focus: Focus,
        hits: &mut Hits,
    ) {
        let theme = shown.theme;
        let page = ShownFile::new(self, shown);
        let file = page.file;
        let tokens = shown.tokens(page.id);
        let listing = Listing { file, tokens: &tokens, highlights: page.highlights(), theme };

        let is_main = page.id == FileId::MAIN;
        let title = if is_main { "Source".into() } else { format!("Source: {}", file.name) };
        let border = Border::draw(cells, area, &title, focus, theme);
        let mut inner = border.inner;
        if border.is_drawn() {
            // The first column of marks stands in the border's margin.
            inner.x -= 1;
            inner.width += 1;
        }
        cells.amend(area, |region| (region.area, region.gutter) = (inner, listing.gutter()));
        let width = inner.width.saturating_sub(listing.gutter()).into();
        let text = page.text(&tokens, width, inner.height.into());
        let pieces = self.pieces(&page, &text);
        let left = self.left_column(&page, &listing, inner.width);

        let sideways = self.sideways.of_mut(shown.side);
        let mut most_hidden = 0;

        let breakpoint_lines = page.breakpoint_lines();
        let cursor_line = page.cursor.map(|cursor| cursor.line);
        let subject_lines = page.subject.map_or(0..0, |span| page.lines_of(span));
        let gap_lines = Vec::from_iter(page.gaps().map(|span| page.lines_of(span).start));
        for (area, piece) in inner.rows().zip(&pieces) {
            let line = piece.line;
            let stop = match () {
                () if breakpoint_lines.contains(&line) => span("●", theme.warning),
                () if gap_lines.contains(&line) => span("○", theme.warning),
                () => span(" ", Style::new()),
            };
            let here = if cursor_line == Some(line) {
                span("›", theme.selection.bold())
            } else if subject_lines.contains(&line) {
                span(if subject_lines.start == line { "▶" } else { "▌" }, theme.strong)
            } else {
                span(" ", Style::new())
            };
            hits.add(area, Hit::Gutter { line });
            let room = match piece.place {
                RowKind::First => listing.draw_gutter(cells, area, Some(line), [stop, here]),
                RowKind::Continued(indent) => {
                    let room = listing.draw_gutter(cells, area, None, Default::default());
                    let indent = room.width.min(indent as u16);
                    Rect { x: room.x + indent, width: room.width - indent, ..room }
                }
                RowKind::Scrolled => {
                    most_hidden = most_hidden.max(piece.bytes.len());
                    let shown = LineFrom { line, left };
                    let room = listing.draw_numbered(cells, area, shown, [stop, here]);
                    hits.add(room, Hit::Text(shown));
                    continue;
                }
            };
            let mut row = listing.coloured(line, piece.bytes.clone());
            row.push_span(span(if piece.is_folded { " …" } else { "" }, theme.faint));
            // Only a comment is wider than its row, and only it scrolls sideways.
            let hidden = row.width().saturating_sub(room.width.into());
            most_hidden = most_hidden.max(hidden);
            let skip = hidden.min((*sideways).max(0) as usize);
            paint::draw_scrolled(cells, room, &row, skip);
            let left = listing.column(piece.bytes.start) + skip;
            hits.add(room, Hit::Text(LineFrom { line, left }));
        }
        *sideways = (*sideways).min(most_hidden as isize);

        let is_left_out = |lines: Range<usize>| lines.take(100).any(|line| text.rows_of(line) > 0);
        let above = pieces.first().is_some_and(|first| is_left_out(1..first.line));
        let below =
            pieces.last().is_some_and(|last| is_left_out(last.line + 1..file.line_count() + 1));
        border.mark_edges(cells, above, below, theme);
        cells.amend(area, |region| region.scrolls |= most_hidden > 0);
    }

    /// The rows to draw. The file is folded around the step until the user scrolls or moves the
    /// cursor. The scroll is clamped to the ends of the file.
    fn pieces(&mut self, page: &ShownFile, text: &Text) -> Vec<SourceRow> {
        let last_line = page.file.line_count();
        let cursor_line = self.followed_cursor().map(|cursor| cursor.line);
        let subject = page.subject.or_else(|| page.forms().last());
        let lines = subject.map_or(last_line..last_line + 1, |span| page.lines_of(span));
        let scroll = self.scroll.of_mut(page.shown.side);
        if cursor_line.is_none() && *scroll == 0 {
            return text.folded(lines, &page.forms_near(subject, text.height));
        }
        let line = cursor_line.unwrap_or(lines.start);
        let last_top = text.top_that_ends_with(last_line);
        let natural =
            natural_top(line, text.height).max(text.top_that_ends_with(line)).min(last_top);
        text.unfolded(paint::scrolled(natural, 1..=last_top, scroll))
    }

    /// The first column to show of a line that is too long to break, and so scrolls sideways.
    fn left_column(&mut self, page: &ShownFile, listing: &Listing, width: u16) -> usize {
        let room = usize::from(width.saturating_sub(listing.gutter()));
        let followed = if self.followed_cursor().is_some() {
            page.picked().or(page.found)
        } else {
            page.subject
        };
        let natural = followed.map_or(0, |span| natural_left(page.columns_of(span, listing), room));
        paint::scrolled(natural, 0..=usize::MAX, self.sideways.of_mut(page.shown.side))
    }
}

/// The file that the pane shows, and what is marked in it.
struct ShownFile<'a> {
    shown: Shown<'a>,
    id: FileId,
    file: &'a SourceFile,
    subject: Option<Span>,
    cursor: Option<SourceCursor>,
    found: Option<Span>,
}

impl<'a> ShownFile<'a> {
    fn new(pane: &SourcePane, shown: Shown<'a>) -> ShownFile<'a> {
        let of_step = || shown.subject().map_or(FileId::MAIN, |span| span.file);
        ShownFile::of(
            pane.followed_cursor().map_or_else(of_step, |cursor| cursor.file),
            pane,
            shown,
        )
    }

    /// The file that decides the pane's size. A tried expression does not, since it is soon left.
    fn measured(shown: Shown<'a>) -> ShownFile<'a> {
        let tried = shown.run.loaded().tried().map(|(_, file)| file);
        let file = shown.subject().map(|span| span.file).filter(|&file| Some(file) != tried);
        ShownFile::of(file.unwrap_or(FileId::MAIN), &SourcePane::default(), shown)
    }

    fn of(id: FileId, pane: &SourcePane, shown: Shown<'a>) -> ShownFile<'a> {
        ShownFile {
            found: pane.found.filter(|span| span.file == id),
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

    fn gaps(&self) -> impl Iterator<Item = Span> {
        self.shown.gaps.iter().copied().filter(|gap| gap.file == self.id)
    }

    fn highlights(&self) -> Vec<Layer> {
        const MOST_LINES_COLOURED: usize = 2;
        let Shown { scene, theme, .. } = self.shown;
        let mut highlights = Vec::from_iter(
            self.gaps().map(|gap| (gap.range(), theme.warning.not_bold().underlined())),
        );
        if let Some(subject) = self.subject {
            let style = if scene.selected_level > 0 {
                theme.selection.underlined()
            } else if matches!(&scene.outlook, Outlook::Error(error) if error.problem != Problem::NeedsInput)
            {
                theme.error_mark
            } else {
                theme.redex
            };
            // A block of colour would drown the code, so the gutter marks a long redex's other lines.
            let (mut range, lines) = (subject.range(), self.lines_of(subject));
            if lines.len() > MOST_LINES_COLOURED {
                range.end = self.file.line_range(lines.start).map_or(range.end, |line| line.end);
            }
            highlights.push((range, style));
        }
        highlights.extend(self.found.map(|found| (found.range(), theme.selection.bold())));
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

    fn text(&self, tokens: &'a [Token], width: usize, height: usize) -> Text<'a> {
        let comments = self.shown.run.viewer.notes.iter().flat_map(|note| &note.comments);
        let notes = comments.filter(|span| span.file == self.id).map(|span| span.range()).collect();
        Text { file: self.file, tokens, notes, width, height }
    }

    /// The top-level forms of this file, in order.
    fn forms(&self) -> impl Iterator<Item = Span> {
        let tree = self.shown.run.tree();
        let spans = tree.forms.iter().map(|form| tree.nodes[form.node].span);
        spans.filter(|span| span.file == self.id)
    }

    /// The lines of at most `count` forms on either side of `subject`.
    fn forms_near(&self, subject: Option<Span>, count: usize) -> Vec<Range<usize>> {
        let mut forms: Vec<_> = self.forms().collect();
        // Some dialects run their checks last, wherever those stand.
        forms.sort_by_key(|form| form.start);
        let own = forms
            .partition_point(|form| subject.is_some_and(|subject| form.start <= subject.start));
        let near = &forms[own.saturating_sub(count + 1)..forms.len().min(own + count)];
        near.iter().map(|&form| self.lines_of(form)).collect()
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

/// The width that the code of the step's file needs, with its gutter.
pub(super) fn columns(shown: Shown) -> usize {
    const LINES_MEASURED: usize = 200;
    let page = ShownFile::measured(shown);
    let tokens = shown.tokens(page.id);
    let line_count = page.file.line_count();
    let text = page.text(&tokens, usize::MAX, 0);
    let widths = (1..=line_count.min(LINES_MEASURED)).map(|line| text.code_width(line));
    line_count.to_string().len() + 3 + widths.max().unwrap_or(0)
}

/// The rows that the file takes in a pane of this width. The count may stop once past `most`.
pub(super) fn rows(shown: Shown, width: u16, most: usize) -> usize {
    let page = ShownFile::measured(shown);
    let tokens = shown.tokens(page.id);
    let line_count = page.file.line_count();
    let margins = line_count.to_string().len() + 6;
    let text = page.text(&tokens, usize::from(width).saturating_sub(margins), 0);
    (1..=line_count).take(2 * most).map(|line| text.rows_of(line)).sum()
}

/// The first line to show so that `line` is in view. It moves by half a pane at a time.
fn natural_top(line: usize, height: usize) -> usize {
    let half = (height / 2).max(1);
    1 + (line - 1).saturating_sub(height / 4) / half * half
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
