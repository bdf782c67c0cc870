//! What the user points at in the source: a line, and perhaps one expression on it.

use super::paint::glyphs;
use crate::debugger::{CodeLocation, location_on_line};
use crate::syntax::{Diagnostic, FileId, NodeId, Tree};

#[derive(Clone, Copy)]
pub struct SourceCursor {
    pub file: FileId,
    pub line: usize,
    /// An expression on that line, if one was picked out.
    pub node: Option<NodeId>,
}

impl SourceCursor {
    /// A cursor on another line of the same file, with no expression picked out.
    pub fn on_line(self, line: usize) -> SourceCursor {
        SourceCursor { line, node: None, ..self }
    }

    /// Picks out the nearest expression that starts at or before a column of the screen.
    pub fn at_column(self, tree: &Tree, column: usize) -> Option<SourceCursor> {
        let file = tree.sources.file(self.file);
        let line = file.line_range(self.line)?;
        let mut glyphs = glyphs(&file.text[line.clone()], 0);
        let Some(glyph) = glyphs.find(|glyph| glyph.column + glyph.width > column) else {
            return Some(SourceCursor { node: None, ..self });
        };
        let offset = line.start + glyph.offset;
        let is_before = |&node: &NodeId| tree.nodes[node].span.range().start <= offset;
        let node = self.expressions_on_line(tree).into_iter().rfind(is_before);
        Some(SourceCursor { node, ..self })
    }

    /// Picks out the expression `change` places to the right, or the first if none is picked out.
    pub fn sideways(self, tree: &Tree, change: isize) -> Option<SourceCursor> {
        let nodes = self.expressions_on_line(tree);
        let picked = nodes.iter().position(|&node| Some(node) == self.node);
        let index = picked.map_or(0, |index| index.saturating_add_signed(change));
        Some(SourceCursor { node: Some(*nodes.get(index)?), ..self })
    }

    /// The expression that is picked out, or else the line's first.
    pub fn location(self, tree: &Tree) -> Result<CodeLocation, Diagnostic> {
        let picked = self.node.map(|node| CodeLocation::of(tree, node));
        let missing = || Diagnostic::invalid(format!("no expression starts at line {}", self.line));
        picked.or_else(|| location_on_line(tree, self.file, self.line)).ok_or_else(missing)
    }

    /// The expression that is picked out, or else all of the line's.
    pub fn expressions(self, tree: &Tree) -> Vec<NodeId> {
        self.node.map_or_else(|| self.expressions_on_line(tree), |node| vec![node])
    }

    /// The byte at which the picked expression starts, or else the line.
    pub fn offset(self, tree: &Tree) -> Option<usize> {
        match self.node {
            Some(node) => Some(tree.nodes[node].span.range().start),
            None => Some(tree.sources.file(self.file).line_range(self.line)?.start),
        }
    }

    /// The outermost expression at each place on the line where one starts, from the left.
    fn expressions_on_line(self, tree: &Tree) -> Vec<NodeId> {
        let Some(line) = tree.sources.file(self.file).line_range(self.line) else { return vec![] };
        let is_here = |&id: &NodeId| {
            let node = &tree.nodes[id];
            node.is_written()
                && node.span.file == self.file
                && line.contains(&node.span.range().start)
        };
        let mut nodes: Vec<_> = tree.walk().filter(is_here).collect();
        nodes.sort_by_key(|&id| tree.nodes[id].span.start);
        nodes.dedup_by_key(|&mut id| tree.nodes[id].span.start);
        nodes
    }
}
