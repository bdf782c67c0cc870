//! The source with a box around each scope.

use std::ops::Range;

use ratatui::style::Style;

use crate::syntax::{FileId, Scope, ScopeKind, Tree, text};
use crate::tui::canvas::Canvas;
use crate::tui::paint::width;
use crate::tui::theme::Theme;

/// Contours deeper than this are not drawn; their text still is.
const DEEPEST: usize = 16;
/// Lines wrap at this column or the pane's width, whichever is more, and indentation is capped.
/// Otherwise nested scopes would fill a rectangle that grows with the square of their text.
const NARROWEST_WRAP: usize = 100;
const DEEPEST_INDENT: usize = 60;
const LONGEST_TEXT: usize = 256 << 10;

pub fn draw(tree: &Tree, room: usize, theme: &Theme) -> Canvas {
    let is_drawn = |scope: &&Scope| !scope.is_hidden() && scope.region.file == FileId::MAIN;
    let is_named = |scope: &&Scope| {
        scope.kind != ScopeKind::Let
            || scope.variables.iter().any(|&id| !tree.variables[id].implicit)
    };
    let mut scopes: Vec<_> =
        tree.walk().filter_map(|id| tree.scope_of(id)).filter(is_drawn).filter(is_named).collect();
    scopes.sort_by_key(|scope| (scope.region.start, std::cmp::Reverse(scope.region.end)));
    let text = &tree.sources.file(FileId::MAIN).text;
    let outliner = Outliner { tree, text, theme, wrap_column: room.max(NARROWEST_WRAP) };
    outliner.block(0..text.floor_char_boundary(LONGEST_TEXT), &scopes, 0, room)
}

struct Outliner<'a> {
    tree: &'a Tree,
    text: &'a str,
    theme: &'a Theme,
    wrap_column: usize,
}

/// A drawing under construction, in which boxes stand in the lines of the text.
#[derive(Default)]
struct Flow {
    done: Canvas,
    line: Canvas,
    x: usize,
    y: usize,
}

impl Flow {
    fn new_line(&mut self, indent: usize) {
        self.done.rows.append(&mut self.line.rows);
        self.x = indent;
        self.y = 0;
    }

    fn add_box(&mut self, boxed: Canvas) {
        if self.y == 0 {
            self.line.rows.insert(0, vec![]);
            self.y = 1;
        }
        let width = boxed.width();
        let height = boxed.rows.len();
        self.line.paste(self.x, self.y - 1, boxed);
        self.x += width;
        self.y = self.y + height - 3;
    }
}

impl Outliner<'_> {
    fn column(&self, offset: usize) -> usize {
        width(&self.text[self.text[..offset].rfind(['\r', '\n']).map_or(0, |at| at + 1)..offset])
    }

    /// Draws a range of the text; `scopes` are those inside it, outer before inner.
    fn block(
        &self,
        range: Range<usize>,
        mut scopes: &[&Scope],
        depth: usize,
        room: usize,
    ) -> Canvas {
        let later_lines = self.text[range.clone()].split(['\r', '\n']).skip(1);
        let margin = later_lines
            .filter(|line| !line.trim().is_empty())
            .map(|line| width(&line[..line.len() - line.trim_start().len()]))
            .fold(self.column(range.start), usize::min);
        let mut flow = Flow::default();
        let mut at = range.start;
        let mut indent = 0;
        while let [scope, rest @ ..] = scopes
            && depth < DEEPEST
            && scope.region.range().end <= range.end
        {
            let region = scope.region.range();
            let (inner, after) =
                rest.split_at(rest.partition_point(|other| other.region.start < scope.region.end));
            scopes = after;
            if region.start >= at {
                self.add_text(&mut flow, at..region.start, margin, &mut indent);
                let room_inside = room.saturating_sub(4 + indent);
                let inside = self.block(region.clone(), inner, depth + 1, room_inside);
                let boxed = self.boxed(scope, inside, depth);
                if flow.x > indent + 2 && flow.x + boxed.width() > room {
                    flow.new_line(indent + 2);
                }
                flow.add_box(boxed);
                at = region.end;
            }
        }
        self.add_text(&mut flow, at..range.end, margin, &mut indent);
        flow.new_line(0);
        flow.done
    }

    fn add_text(&self, flow: &mut Flow, range: Range<usize>, margin: usize, indent: &mut usize) {
        let mut start = range.start;
        for (index, piece) in self.text[range].split(['\r', '\n']).enumerate() {
            let shown = if index == 0 { piece } else { piece.trim_start() };
            if index > 0 {
                *indent = width(&piece[..piece.len() - shown.len()])
                    .saturating_sub(margin)
                    .min(DEEPEST_INDENT);
                flow.new_line(*indent);
            }
            let mut offset = start + piece.len() - shown.len();
            for word in shown.split_inclusive([' ', ')']) {
                if flow.x > self.wrap_column {
                    flow.new_line(*indent);
                }
                flow.x = flow.line.source_text(flow.x, flow.y, word, Style::new(), Some(offset));
                offset += word.len();
            }
            start += piece.len() + 1;
        }
    }

    fn boxed(&self, scope: &Scope, inside: Canvas, depth: usize) -> Canvas {
        let style =
            [self.theme.accent, self.theme.keyword.not_bold(), self.theme.literal][depth % 3];
        let names: Vec<_> =
            scope.variables.iter().map(|&id| self.tree.symbol_of(id).as_str()).collect();
        let label = if names.is_empty() {
            String::new()
        } else {
            format!(" {} ", text::cut(&names.join(" "), 40))
        };
        let mut boxed = Canvas::default();
        let right = (inside.width() + 3).max(width(&label) + 1);
        let bottom = inside.rows.len().max(1) + 1;
        // The contents go in before the outline, since `paste` would erase the right wall.
        boxed.paste(2, 1, inside);
        boxed.outline(0..=right, 0..=bottom, style);
        boxed.text(1, 0, &label, style.bold());
        boxed
    }
}
